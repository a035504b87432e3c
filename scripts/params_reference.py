"""Write the JSON Schemas in params/ and docs/params.md from the params models.

python -m scripts.params_reference
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema
from pydantic_core.core_schema import ModelSchema

from valuation_core.files.fields import Params
from valuation_core.files.meanings import meanings
from valuation_core.inputs.params.plan import Plan
from valuation_core.inputs.params.year import ValuationParams

ROOT = Path(__file__).parent.parent
Schema = dict[str, Any]
SCHEMAS: dict[str, type[Params]] = {
    "plan.schema.json": Plan,
    "valuation.schema.json": ValuationParams,
}

_INTRODUCTION = """\
# Params reference

<!-- Written by `python -m scripts.params_reference` from the models in valuation_core/inputs. -->

A plan has one [`plan.yaml`](#planyaml), and a [`valuation.yaml`](#valuationyaml) for each year.
An unknown key is refused, and so is the value `TODO`. [The census and other tables](census.md)
gives the columns of the files that `valuation.yaml` names.

| Value | Written as |
|---|---|
| amount | `1250000`, `1,250,000`, `$1,250,000` or `(1,250)`; with no commas inside `[ ]` or `{ }` |
| rate, share, ratio | `3.3%` or `0.033`. A share is from 0% to 100% |
| rates | One rate, or select years and then the rest: `{2026: 3.3%, 2027: 2.5%, ultimate: 2%}` |
| date | `2026-09-15` |
| formula | An amount, or the greater or lesser of several: see [Recipes](recipes.md) |
| map | Names or years of your own, each with a value: `{university: 11800, college: 4600}` |

An editor that uses the YAML language server completes and checks both files from
`params/plan.schema.json` and `params/valuation.schema.json`, which each file's first line names.
"""
_PLAIN = {
    "string": "text",
    "integer": "whole number",
    "number": "number",
    "boolean": "true or false",
}


def generated() -> dict[Path, str]:
    """The text of each file."""
    texts = {ROOT / "params" / name: _schema_text(model) for name, model in SCHEMAS.items()}
    pages = [line for text in texts.values() for line in _file(json.loads(text))]
    return texts | {ROOT / "docs" / "params.md": "\n".join([_INTRODUCTION, *pages])}


class _WithMeanings(GenerateJsonSchema):
    def model_schema(self, schema: ModelSchema) -> Schema:
        block = super().model_schema(schema)
        for key, meaning in meanings(schema["cls"]).items():
            block["properties"][key]["description"] = meaning
        return block


def _schema_text(model: type[Params]) -> str:
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **model.model_json_schema(schema_generator=_WithMeanings),
    }
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


def _file(schema: Schema) -> Iterator[str]:
    """A table for the file, then one for each block in the order first mentioned.

    A block that is only part of an earlier one refers to that, so that a key is described once.
    """
    names: list[str] = []
    yield from [f"## {schema['description']}", "", *_table(schema, names)]
    tables: dict[str, list[str]] = {}
    for name in names:  # each table may add to the list
        block = schema["$defs"][name]
        table = _table(block, names)
        if larger := next((each for each in tables if set(table) < set(tables[each])), None):
            keys = ", ".join(f"`{key}`" for key in block["properties"])
            table = [f"It takes these keys of [{larger}](#{larger.lower()}): {keys}.", ""]
        tables[name] = table
        yield from [f"### {name}", "", _sentence(block), "", *table]


def _table(block: Schema, names: list[str]) -> list[str]:
    rows = ["| Key | Value | Default | Meaning |", "|---|---|---|---|"]
    for key, field in block["properties"].items():
        default = "required" if key in block.get("required", ()) else _default(field)
        meaning = _sentence(field) or "See its own table."
        rows.append(f"| `{key}` | {_kind(field, names)} | {default} | {meaning} |")
    return [*rows, ""]


def _sentence(schema: Schema) -> str:
    return " ".join(schema.get("description", "").split()).replace("|", "\\|")


def _default(field: Schema) -> str:
    value = field.get("default")
    if isinstance(value, dict):
        value = value.get("ultimate")
    if value in (None, "", []):
        return ""
    text = json.dumps(value).replace('"', "")
    return f"`{text}`"


def _kind(field: Schema, names: list[str]) -> str:
    if "$ref" in field:
        name = field["$ref"].rpartition("/")[2]
        if name == "Rates":
            return "rates"
        if name not in names:
            names.append(name)
        return f"[{name}](#{name.lower()})"
    if "anyOf" in field:
        forms = (_kind(form, names) for form in field["anyOf"] if form.get("type") != "null")
        # A heading or code is read as text, even where YAML would make it a number or a truth.
        return " or ".join(dict.fromkeys(forms)).replace("text or number or true or false", "text")
    if choices := field.get("enum", [field["const"]] if "const" in field else None):
        return " or ".join(f"`{choice}`" for choice in choices)
    if "format" in field:
        return str(field["format"])
    if field["type"] == "array":
        return f"list of {_kind(field['items'], names)}"
    if field["type"] == "object":
        if not isinstance(values := field.get("additionalProperties"), dict):
            return "block"
        keys = field.get("propertyNames", {})
        by = f", from {_kind(keys, names)}" if "enum" in keys else ""
        return f"map to {_kind(values, names)}{by}"
    low, high = field.get("minimum"), field.get("maximum")
    if (low, high) == (1900, 2200):
        return "year"
    limits = "" if low is None else f" from {low:,}" + ("" if high is None else f" to {high:,}")
    return _PLAIN[field["type"]] + limits


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8", newline="\n")
