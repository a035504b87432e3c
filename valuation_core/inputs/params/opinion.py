"""The signing actuary's opinion. It is theirs to give, so nothing here has a default finding."""

from typing import Literal, Self

from pydantic import model_validator

from valuation_core.files.fields import Params


class Opinion(Params):
    """What the letter says of the assumptions."""

    assumptions: Literal["reasonable", "reasonable_with_exceptions", "not_assessed"]
    """The finding on the assumptions, one by one and taken together."""
    exceptions: tuple[str, ...] = ()
    """With `reasonable_with_exceptions`, a sentence on each: which assumption, and why."""
    reason: str = ""
    """With `not_assessed`, a sentence on why they were not."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        qualified = self.assumptions == "reasonable_with_exceptions"
        if qualified and not any(text.strip() for text in self.exceptions):
            raise ValueError(
                "has exceptions, but states none. Add a sentence on each, as in "
                '`exceptions: ["The assumed return is above the adviser’s outlook."]`.'
            )
        if self.exceptions and not qualified:
            raise ValueError("states exceptions. Write `assumptions: reasonable_with_exceptions`.")
        if self.reason and self.assumptions != "not_assessed":
            raise ValueError("has a `reason`, which goes only with `not_assessed`. Remove it.")
        return self
