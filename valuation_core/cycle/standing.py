"""What can be said of an issued year without running its notebooks."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation_core.errors import UserError
from valuation_core.inputs.records.figures import changed_figures
from valuation_core.inputs.records.issued import Standing, changed_inputs
from valuation_core.inputs.settings import Settings

if TYPE_CHECKING:
    from valuation_core.api.valuation import Valuation

NO_OPINION = (
    "Warning: the letter gives no opinion on the assumptions. To give one, add "
    "`opinion: {assumptions: reasonable}` (or reasonable_with_exceptions, or not_assessed) "
    "to valuation.yaml"
)


def lacks_opinion(settings: Settings) -> bool:
    return not (settings.valuation.opinion or settings.valuation.illustrates)


def standing_in_words(valuation: "Valuation") -> Iterator[str]:
    """How today's report stands against any that was issued."""
    from valuation_core.publish.wording import reworded

    now, settings = valuation.standing, valuation.settings
    ready = f"{settings.plan_id} {settings.year} is ready to build"
    if now.revisions:
        last, causes = now.revisions[-1], list(now.differences)
        if names := reworded(settings, last, settings.valuation.report.sections):
            causes.append(f"The wording has changed: {', '.join(names)}.")
        figures = changed_figures(last.results, valuation.results())
        if causes and last.printed and not figures:
            yield from causes
            yield "No figure has moved. If any printed word differs, the build will be a draft."
            yield f"{ready}."
            return
        if figures and not causes:
            causes = ["The inputs are as issued, but this release computes other figures."]
        now = now.differing([*causes, *figures])
    if now.warning:
        yield now.warning
    report = settings.valuation.report
    if not now.revisions and report.date and report.signatories and lacks_opinion(settings):
        yield f"{NO_OPINION} before you issue."
    yield f"{ready} ({now.label.lower()})."


def require_rollable(settings: Settings, now: Standing) -> None:
    """Next year must start from the issued figures. A change in plan.yaml may be meant for it."""
    if now.state != "changed":
        return
    from valuation_core.api.valuation import Valuation

    last, terms = now.revisions[-1], settings.workspace.shown(settings.plan_folder / "plan.yaml")
    if changed_inputs(settings, last) == [terms]:
        return
    if figures := changed_figures(last.results, Valuation(settings).results()):
        warning = now.differing([*now.differences, *figures]).warning
        raise UserError.at("", f"{warning}\nOr restore the inputs. Then roll the year.")
