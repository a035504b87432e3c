"""Each year's census and basis, and the pairs of them that can be studied."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from valuation_core.errors import Problems, UserError
from valuation_core.inputs.load import Inputs, read_tables
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.records.issued import read_revisions
from valuation_core.inputs.settings import Settings
from valuation_core.model.case import Case
from valuation_core.studies.tuition import current_tuition

_READ_AHEAD = 2
_NO_IDS = "has no ids by which to follow contracts"


@dataclass(frozen=True, eq=False)
class Year:
    """One valuation in the workspace."""

    settings: Settings
    issued: YearEnd | None = None

    @property
    def year(self) -> int:
        return self.settings.year

    @property
    def lack(self) -> str:
        """Why it has no census to read, if that is so."""
        source = self.settings.valuation.data.census
        if source is None:
            return f"{self.year} was valued without a census"
        if self.settings.has_files(source):
            return ""
        if self.issued:
            return f"{self.year} was issued, and its census is no longer in the workspace"
        return f"the census of {self.year} is not in the workspace"

    def read(self) -> Inputs:
        """An issued year needs only its census, since the record has the rest."""
        problems = Problems()
        inputs = read_tables(self.settings, problems)
        if inputs.census is None or not self.issued:
            problems.raise_any()
        return inputs

    @cached_property
    def basis(self) -> Case:
        """The assumptions, terms and tuition then in force: as issued, if it was."""
        settings, levels = self.settings, self.settings.valuation.tuition
        case = Case(
            settings.plan, settings.date, settings.terms, settings.valuation.assumptions, {}
        )
        if x := self.issued:
            case = replace(case, terms=x.terms, assumptions=x.assumptions)
            tuition, paid = x.tuition, x.tuition_paid
        else:
            tuition = {name: x.value for name, x in levels.items() if x.value}
            paid = {name: x.paid for name, x in levels.items() if x.paid}
            if len(tuition) < len(levels):
                tuition = _from_schools(settings)
        # A payout or an index that the plan has gained since then had no units to price.
        rates = case.assumptions.tuition_growth
        growth = dict.fromkeys(case.plan.tuition_indexes, next(iter(rates.values()))) | rates
        tuition = dict.fromkeys(case.plan.payouts, 0.0) | tuition
        return replace(case, tuition=tuition, tuition_paid=paid).assuming(tuition_growth=growth)


def _from_schools(settings: Settings) -> dict[str, float]:
    """Without reading the census."""
    document = settings.valuation_document
    bare = document.value.model_copy(update={"data": type(document.value.data)()})
    problems = Problems()
    inputs = read_tables(
        replace(settings, valuation_document=replace(document, value=bare)), problems
    )
    problems.raise_any()
    return current_tuition(inputs)


def years_to(settings: Settings) -> list[Year]:
    """Oldest first, ending with the valuation's own."""
    records = {
        year: read_revisions(path, settings.workspace, year)[-1].year_end
        for year, path in settings.issued_files().items()
    }
    earlier = (Year(each, records.get(each.year)) for each in settings.earlier_years)
    return [*earlier, Year(settings)]


def pairs(
    years: list[Year], own: Callable[[], Inputs], left_out: dict[int, str]
) -> Iterator[tuple[Year, Inputs, Year, Inputs]]:
    """Consecutive censuses with ids, oldest first. `left_out` gets each other fiscal year."""
    by_year, possible = {each.year: each for each in years}, []
    for fiscal_year in range(years[0].year + 1, years[-1].year + 1):
        before, after = by_year.get(fiscal_year - 1), by_year.get(fiscal_year)
        if before is None or after is None:
            left_out[fiscal_year] = f"{fiscal_year - bool(after)} has no valuation here"
        elif lack := before.lack or after.lack:
            left_out[fiscal_year] = lack
        else:
            possible.append((before, after))
    needed = list(dict.fromkeys(chain.from_iterable(possible)))
    read = _ahead(lambda each: own() if each is years[-1] else each.read(), needed)
    held: dict[Year, Inputs] = {}
    copies: set[Year] = set()
    for before, after in possible:
        held = {before: held[before] if before in held else next(read)}
        held[after] = next(read)
        if _is_a_copy(held[after], held[before]):
            copies.add(after)
        if bare := [x.year for x in held if (file := held[x].census) and "id" not in file.table]:
            left_out[after.year] = f"the census of {bare[0]} {_NO_IDS}"
        elif copied := [x.year for x in held if x in copies]:
            left_out[after.year] = f"the census of {copied[0]} is the same as the year before's"
        else:
            yield before, held[before], after, held[after]


def _is_a_copy(this: Inputs, last: Inputs) -> bool:
    """No row has moved, though some were in use or being paid for."""
    assert this.census and last.census
    now, was = this.census.census, last.census.census
    facts = ("status", "units_bought", "units_used", "paid_in", "payments_remaining")
    if not all(np.array_equal(getattr(now, x), getattr(was, x), equal_nan=True) for x in facts):
        return False
    return bool((was.in_force & ((was.units_used > 0) | (was.payments_remaining > 0))).any())


def _ahead(read: Callable[[Year], Inputs], years: list[Year]) -> Iterator[Inputs]:
    """Each year's tables in turn. The next are read meanwhile, but few, to spare memory."""
    with ThreadPoolExecutor(_READ_AHEAD) as threads:
        waiting = deque(threads.submit(read, each) for each in years[:_READ_AHEAD])
        for each in years[_READ_AHEAD:]:
            waiting[0].result()
            waiting.append(threads.submit(read, each))
            yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def nothing_to_study(years: list[Year], left_out: dict[int, str]) -> UserError:
    own = years[-1]
    reasons = list(dict.fromkeys(left_out[year] for year in sorted(left_out))) or [
        own.lack or f"this workspace has only the census of {own.year}"
    ]
    mend = (
        f"Give {own.year - 1} and {own.year} a folder each, with its valuation.yaml and a census "
        "that has an `id` column (name yours under `columns`)."
    )
    if left_out.get(own.year, "").endswith(_NO_IDS):
        reasons = [left_out[own.year]]
        mend = "Give each year's census an `id` column, or name yours under `columns`."
    return UserError.at(
        own.settings.locate("data", "census"),
        f"An experience study needs the censuses of two consecutive years, but "
        f"{'; and '.join(reasons)}. {mend}",
    )
