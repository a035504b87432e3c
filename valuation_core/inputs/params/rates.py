"""Select-and-ultimate rates."""

from typing import Any, Literal

from pydantic import ConfigDict, RootModel, field_validator

from valuation_core.files.fields import Rate, parse_rate

_ByYear = dict[int | Literal["ultimate"], Rate]


class Rates(RootModel[_ByYear]):
    """One rate for every year, or a rate for each select year and then an `ultimate` one."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @field_validator("root", mode="before", json_schema_input_type=Rate | dict[str, Rate])
    @classmethod
    def _by_year(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            parse_rate(value)
            return {"ultimate": value}
        example = "as in {2026: 3.3%, 2027: 2.5%, ultimate: 2%}"
        for key in value:
            if key != "ultimate" and not str(key).isdigit():
                raise ValueError(f"{key} is neither a year nor `ultimate`. Write them {example}.")
        if "ultimate" not in value:
            raise ValueError(f"has no rate for later years. Add `ultimate`, {example}.")
        years = {int(key) for key in value if key != "ultimate"}
        if years and (gaps := set(range(min(years), max(years))) - years):
            raise ValueError(f"skips {min(gaps)}. Give a rate for each select year.")
        return value

    @classmethod
    def level(cls, rate: float) -> "Rates":
        return _unchecked({"ultimate": rate})

    @property
    def ultimate(self) -> float:
        return self.root["ultimate"]

    @property
    def select(self) -> dict[int, float]:
        return dict(sorted((y, rate) for y, rate in self.root.items() if isinstance(y, int)))

    def at(self, year: int) -> float:
        return self.root.get(year, self.ultimate)

    def over(self, first_year: int, years: int) -> list[float]:
        return [self.at(first_year + k) for k in range(years)]

    def since(self, first_year: int) -> "Rates":
        """The same rates without the select years that have passed."""
        kept = {y: rate for y, rate in self.root.items() if isinstance(y, str) or y >= first_year}
        return _unchecked(kept)

    def shifted(self, by: float, first_year: int, years: int | None = None) -> "Rates":
        """Add to the rate in every year, or only in the first few."""
        if years is None:
            return _unchecked({y: rate + by for y, rate in self.root.items()})
        moved: _ByYear = {y: self.at(y) + by for y in range(first_year, first_year + years)}
        return _unchecked(self.root | moved)


def _unchecked(by_year: _ByYear) -> Rates:
    """Rates that were computed, to which the checks on typed ones do not apply."""
    return Rates.model_construct(root=by_year)
