"""Where a table is, and how its owner's headings and codes map to ours."""

import os
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    GetJsonSchemaHandler,
    field_validator,
    model_validator,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from valuation_core.files.fields import Params


def _as_cell(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _each(names: str | tuple[str, ...]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else names


def _each_once(names: str | tuple[str, ...]) -> str | tuple[str, ...]:
    if not names or not all(_each(names)):
        raise ValueError("This is empty. Give a name, or a list of names.")
    spellings = [os.path.normpath(name) for name in _each(names)]
    for name in spellings:
        if spellings.count(name) > 1:
            raise ValueError(f"{name} is listed twice, and would be counted twice. Remove one.")
    return names


Cell = Annotated[str, BeforeValidator(_as_cell, json_schema_input_type=str | float | bool)]
_ONE_OR_LIST = BeforeValidator(_as_list, json_schema_input_type=Cell | tuple[Cell, ...])
Cells = Annotated[tuple[Cell, ...], Field(min_length=1), _ONE_OR_LIST]
Names = Annotated[Cell | tuple[Cell, ...], AfterValidator(_each_once)]


class TableSource(Params):
    """A table: its file's name alone, or a block that also says how to read it."""

    file: Names
    """A text, workbook or Parquet file, which may be compressed, from the folder of the file that
    names it. The rows of a list of files are read as one table."""
    sheet: Names | None = None
    """The sheet or sheets to read, when more than one has the table's headings."""
    columns: dict[str, Names] = Field(default_factory=dict)
    """The file's heading for each of our columns, such as `id: Acct No`. The columns of a list are
    joined for an id, and added for a number."""
    codes: dict[str, dict[Cell, Cell]] = Field(default_factory=dict)
    """For each column, the file's codes and ours, such as `status: {A: active}`."""
    where: dict[Cell, Cells] = Field(default_factory=dict)
    """Keeps only the rows with this value, or one of these, under each of the file's headings."""
    ignore: Annotated[tuple[Cell, ...], _ONE_OR_LIST] = ()
    """Headings and sheets that are left unread on purpose, though they resemble ours."""
    encoding: str | None = None
    """The file's encoding, such as mac-roman, if it is not UTF-8, UTF-16 or Windows-1252."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, when the numbers do not show it."""
    date_order: Literal["month_first", "day_first", "year_first", "julian"] | None = None
    """How to read 01/02/2024 or 120315, when the other dates do not show it."""

    @property
    def files(self) -> tuple[str, ...]:
        return _each(self.file)

    @property
    def file_names(self) -> str:
        return ", ".join(self.files)

    @property
    def sheets(self) -> tuple[str, ...]:
        return _each(self.sheet or ())

    def headings_of(self, name: str) -> tuple[str, ...]:
        """The file's headings for one of our columns."""
        return _each(self.columns.get(name, name))

    @model_validator(mode="before")
    @classmethod
    def _from_file_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str | list) else value

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(
                f"{name} is not an encoding. Write one like utf-8, windows-1252 or mac-roman."
            ) from None
        return name

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        """Let editors accept the bare file name, or a list of them, too."""
        described = handler(schema)
        handler.resolve_ref_schema(described)["type"] = ["object", "string", "array"]
        return described
