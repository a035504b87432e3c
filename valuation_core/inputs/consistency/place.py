"""A key in a params file, and the faults that any block can have there."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from valuation_core.errors import Problems, suggest
from valuation_core.files.fields import Params
from valuation_core.files.yaml.document import Document
from valuation_core.files.yaml.messages import explain
from valuation_core.inputs.params.assumptions import P, overlay
from valuation_core.inputs.params.rates import Rates


@dataclass(frozen=True)
class Place:
    """A key in a params file, at which problems can be recorded."""

    document: Document[Any]
    problems: Problems
    keys: tuple[str | int, ...] = ()

    def __truediv__(self, key: str | int) -> "Place":
        return Place(self.document, self.problems, (*self.keys, key))

    def refuse(self, message: str) -> None:
        dotted = ".".join(map(str, self.keys))
        self.problems.add(self.document.locate(*self.keys), f"{dotted}: {message}")

    def name_in(self, name: str, valid: Iterable[str], noun: str) -> None:
        if name not in (names := list(valid)):
            self.refuse(f"{name} is not one of the {noun}. {suggest(name, names)}")

    def keys_in(self, given: Iterable[str], valid: Iterable[str], noun: str) -> None:
        for name in given:
            (self / name).name_in(name, valid, noun)

    def keys_match(self, given: Iterable[str], valid: Iterable[str], noun: str) -> None:
        self.keys_in(given, valid, noun)
        if missing := [name for name in valid if name not in given]:
            self.refuse(f"has nothing for {', '.join(missing)}. Give each of the {noun}.")

    def starts_in(self, rates: Rates | None, year: int) -> None:
        if rates and rates.select and (first := min(rates.select)) != year:
            self.refuse(f"the select rates begin with {first}, but must begin with {year}.")

    def after(self, fiscal_years: Iterable[int], year: int) -> None:
        for passed in (each for each in fiscal_years if each <= year):
            (self / passed).refuse(f"has passed. Use fiscal {year + 1} or later, or remove it.")

    def overlaid(self, base: P, changes: Mapping[str, Any]) -> P | None:
        try:
            return overlay(base, changes)
        except ValidationError as error:
            self.refuse_invalid(error, type(base))
            return None

    def refuse_invalid(self, error: ValidationError, model: type[Params]) -> None:
        node = self.document.root
        for key in self.keys:
            node = node.parts.get(str(key), node)
        for keys, message in explain(error, model, node):
            Place(self.document, self.problems, (*self.keys, *keys)).refuse(message)
