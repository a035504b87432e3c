"""A key's meaning is the docstring beneath its field."""

from pydantic import Field

from valuation_core.files.fields import Params
from valuation_core.files.meanings import meanings


class Fee(Params):
    """This describes the block, and no key."""

    name: str = ""
    amount: float = 0
    """Dollars
    a year."""
    start: int = Field(0, alias="from")
    """The first year."""


class MonthlyFee(Fee):
    amount: float = 0
    """Dollars a month."""


def test_meanings_go_by_the_key_that_is_written():
    assert meanings(Fee) == {"amount": "Dollars\na year.", "from": "The first year."}


def test_a_block_inherits_meanings_and_may_replace_one():
    assert meanings(MonthlyFee) == {"amount": "Dollars a month.", "from": "The first year."}
