"""Last year as its own files give it: its record if it was issued, and else its params."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from valuation_core.errors import UserError
from valuation_core.inputs.data.census_file import CensusFile, read_census
from valuation_core.inputs.load import Inputs
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.records.issued import Revision, standing
from valuation_core.inputs.settings import Settings
from valuation_core.studies.gain_loss.year_end import as_issued


class _Valuation(Protocol):
    @property
    def inputs(self) -> Inputs: ...
    @property
    def year_end(self) -> YearEnd: ...


@dataclass(frozen=True)
class LastYear:
    """Nothing is read or valued until it is asked for."""

    this_year: Settings
    issued: Revision | None
    value: Callable[[Settings], _Valuation]

    def year_end(self) -> YearEnd | None:
        if self.issued:
            return as_issued(self.issued)
        return self._draft.year_end if self._draft else None

    def census(self) -> CensusFile | None:
        """None if it is gone or unreadable, which is a doubt: an issued year needs no census."""
        if self._draft:
            return self._draft.inputs.census
        last = self.this_year.last_year
        source = last.valuation.data.census if last else None
        if last and source and last.has_files(source):
            with suppress(UserError):
                return read_census(last, source)
        return None

    def revalued(self) -> YearEnd | None:
        """The first release's record, as this one would have made it from the same inputs."""
        issued, last = self.issued, self.this_year.last_year
        if not (issued and issued.year_end and last) or issued.year_end.names_its_simulation:
            return None
        return self.value(last).year_end if standing(last).state == "issued" else None

    @cached_property
    def _draft(self) -> _Valuation | None:
        """As its params give it today, if it was never issued."""
        last = self.this_year.last_year
        is_draft = last and last.valuation.has_benefits and not self.issued
        return self.value(last) if last and is_draft else None
