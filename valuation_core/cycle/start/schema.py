"""JSON Schemas of the two params files, from which editors complete and check them."""

import json

from valuation_core.files.fields import Params
from valuation_core.inputs.params.plan import Plan
from valuation_core.inputs.params.year import ValuationParams

SCHEMAS: dict[str, type[Params]] = {
    "plan.schema.json": Plan,
    "valuation.schema.json": ValuationParams,
}
"""By the name of the file in params/."""


def schema_text(model: type[Params]) -> str:
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **model.model_json_schema(),
    }
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"
