"""The sheets, or the files within an archive, that `sheet` asks for."""

from collections.abc import Sequence

from valuation_core.errors import UserError, suggest
from valuation_core.files.tables.codes import Lookup


class Choice:
    """Each of several workbooks need have only some of the names, but each name must be found."""

    def __init__(self, asked: Sequence[str]) -> None:
        self.asked = asked
        self.found: set[str] = set()
        self.offered: list[str] = []

    def among(self, names: Sequence[str], shown_as: str) -> list[str]:
        """Those of a workbook's names that were asked for, of which there must be one if any is."""
        chosen = self.any_of(names)
        if self.asked and not chosen:
            self._refuse(self.asked[0], names, shown_as)
        return chosen

    def any_of(self, names: Sequence[str]) -> list[str]:
        lookup = Lookup(zip(names, names, strict=True))
        found = {asked: name for asked in self.asked if (name := lookup.get(asked))}
        self.found.update(found)
        self.offered += names
        return list(dict.fromkeys(found.values()))

    def check(self, shown_as: str) -> None:
        """Once every file is open."""
        if self.asked and not self.offered:
            message = "This is not a workbook, so it has no sheets. Remove `sheet`."
            raise UserError.at(shown_as, message)
        for asked in self.asked:
            if asked not in self.found:
                self._refuse(asked, self.offered, shown_as)

    def _refuse(self, asked: str, names: Sequence[str], shown_as: str) -> None:
        raise UserError.at(shown_as, f"No sheet is named {asked}. {suggest(asked, names)}")


def more_than_one(noun: str, names: Sequence[str], shown_as: str) -> UserError:
    listed = ", ".join(name if set(name).isdisjoint(",:#[]{}") else f'"{name}"' for name in names)
    return UserError.at(
        shown_as,
        f"More than one {noun} has the table's headings. If each holds some of the rows, read "
        f"them all with `sheet: [{listed}]`. If one holds every row, name it under `sheet` and "
        "the others under `ignore`.",
    )
