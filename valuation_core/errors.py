"""Failures that the user can mend, reported without a traceback."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One fault: where it is, and what to do about it."""

    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}  {self.message}" if self.where else self.message


class UserError(Exception):
    """One or more problems in the params, the data or the notebooks."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, where: str, message: str) -> "UserError":
        return cls(Problem(where, message))


class Problems:
    """Gathers problems so that the user sees them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, where: str, message: str) -> None:
        self.found.append(Problem(where, message))

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Keep the problems that the block raises, and carry on after it."""
        try:
            yield
        except UserError as error:
            self.found.extend(error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise UserError(*dict.fromkeys(self.found))


def suggest(name: str, valid: Iterable[str]) -> str:
    """A sentence naming the nearest valid name, or all of them if none is near."""
    names = list(valid)
    if nearest := get_close_matches(name, names, n=1):
        return f"Did you mean {nearest[0]}?"
    return f"Choose from: {', '.join(names)}." if names else "None is defined."
