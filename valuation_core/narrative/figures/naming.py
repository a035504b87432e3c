"""How a figure or a fact gets its name, and how a name carries its claim."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

from valuation_core.errors import UserError
from valuation_core.exhibits.words import Text, dollars, millions, percent
from valuation_core.studies.valuation import Valuation

T = TypeVar("T")
F = TypeVar("F", bound=Callable[[Valuation], object])


class FalseClaim(UserError, AttributeError):
    """A name that does not exist for this valuation, because what it says is not so."""


class Numeral(Text):
    """A number as it prints. As plain text, twice it would print it twice, and "$9" > "$10"."""

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError(
            f'"{self}" is text, ready to print. Calculate with a number, such as v.liability or '
            "f.liability.value, and then give it a format: millions(v.liability * 2)."
        )

    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __sub__ = __rsub__ = _refuse
    __lt__ = __le__ = __gt__ = __ge__ = __neg__ = __abs__ = __round__ = __pow__ = _refuse

    def __add__(self, other: object) -> str:
        if isinstance(other, Numeral) or not isinstance(other, str):
            self._refuse()
        return f"{self}{other}"

    def __radd__(self, other: object) -> str:
        return f"{other}{self}" if isinstance(other, str) else self._refuse()


class Amount(Numeral):
    """A figure as prose gives it. `exact` has every digit, and `value` is the number."""

    exact: Text
    value: float

    @classmethod
    def of(cls, value: float, shown: str, exact: str) -> "Amount":
        amount = cls(shown)
        amount.value, amount.exact = float(value), Text(exact)
        return amount


def money(value: float) -> Amount:
    """$63.0 million, and exactly $62,998,536."""
    return Amount.of(value, millions(value), dollars(value))


def share(value: float, places: int = 1) -> Amount:
    """52.7%, and exactly 52.67%."""
    return Amount.of(value, percent(value, places), percent(value, max(places, 2)))


def claim(holds: object, speaks_of: str, but: str) -> None:
    """Stop a sentence that has become false: "speaks of a deficit, but the plan now has ..."."""
    if not holds:
        raise FalseClaim.at("", f"speaks of {speaks_of}, but {but}.")


def existing(value: T | None, speaks_of: str, but: str) -> T:
    """The claim that something exists, such as last year's results."""
    claim(value is not None, speaks_of, but)
    assert value is not None
    return value


@dataclass(frozen=True)
class Named:
    """A figure, which prints, or a fact, which is true or false."""

    compute: Callable[[Valuation], object]
    is_fact: bool

    @property
    def meaning(self) -> str:
        return " ".join((inspect.getdoc(self.compute) or "").split())

    def value(self, v: Valuation) -> Any:
        try:
            value = self.compute(v)
        except UserError as error:
            # An audit may have nothing to value. For any other plan, that is a fault to report.
            if not isinstance(error, FalseClaim) and v.params.has_benefits:
                raise
            if self.is_fact:  # so that a condition can be asked of any plan
                return False
            raise FalseClaim(*error.problems) from None
        if self.is_fact:
            return bool(value)
        if isinstance(value, Text) and type(value) is not Text:
            return value
        return Numeral(value) if re.match(r"\W*\d", str(value)) else Text(value)


NAMES: dict[str, Named] = {}


def figure(compute: F) -> F:
    """Make a function of the valuation `f.<its name>`. It gives text, a year or an `Amount`."""
    return _register(compute, is_fact=False)


def fact(compute: F) -> F:
    """Make a function of the valuation a name for `only_if`. A false claim makes it false."""
    return _register(compute, is_fact=True)


def _register(compute: F, is_fact: bool) -> F:
    if (name := compute.__name__) in NAMES:
        raise ValueError(f"{name} already names a figure in {NAMES[name].compute.__module__}")
    NAMES[name] = Named(compute, is_fact)
    return compute
