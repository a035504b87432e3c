"""Failures that the user can mend, reported without a traceback."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

OUT_OF_MEMORY = (
    "The computer ran out of memory. Close other programs, or use a computer with more. "
    "Fewer simulated paths, or a census saved as CSV without its unused columns, need less."
)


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


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, comes from a lack of memory."""
    if error is None:
        return False
    return (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or (isinstance(error, ImportError) and "failed to map segment" in str(error))
        or (isinstance(error, RuntimeError) and "can't start new thread" in str(error))
        or is_out_of_memory(error.__cause__ or error.__context__)
    )


@contextmanager
def reading(where: str) -> Iterator[None]:
    """Report a file that the system will not let the block read."""
    try:
        yield
    except OSError as error:
        raise UserError.at(where, f"cannot be read ({error.strerror}).") from None


def newer_format(where: str, stated: int) -> UserError:
    """For a file that a later release stored."""
    return UserError.at(where, f"has format {stated}. Upgrade prepaid to read it.")


def suggest(name: str, valid: Iterable[str], otherwise: str = "") -> str:
    """A sentence naming the nearest valid name. If none is near, `otherwise`, or all of them."""
    names = list(valid)
    if nearest := get_close_matches(name, names, n=1):
        return f"Did you mean {nearest[0]}?"
    if otherwise:
        return otherwise
    return f"Choose from: {', '.join(names)}." if names else "None is defined."
