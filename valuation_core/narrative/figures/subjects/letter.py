"""What the letter discloses: standing, opinion, sources and limits."""

from valuation_core.exhibits.words import is_covered, long_date
from valuation_core.inputs.params.opinion import Opinion
from valuation_core.narrative.figures.naming import claim, existing, fact, figure
from valuation_core.studies.valuation import Valuation


def _sentences(*texts: str) -> str:
    """What the actuary typed in the params, with each sentence given its full stop."""
    given = (" ".join(text.split()) for text in texts if text.strip())
    return " ".join(x if x.rstrip('”")')[-1:] in tuple(".!?") else f"{x}." for x in given)


def _opinion(v: Valuation) -> Opinion:
    return existing(v.params.opinion, "the actuary's opinion", "valuation.yaml gives none")


@fact
def is_revision(v: Valuation) -> bool:
    """This report has been issued in place of an earlier one."""
    return v.standing.state == "issued" and v.standing.revision > 1


@fact
def differs_from_issued(v: Valuation) -> bool:
    """This is a draft of a report that has been issued, and is no longer the same."""
    return v.standing.state == "changed"


@figure
def revision(v: Valuation) -> int:
    """The number of this revision."""
    claim(is_revision(v), "a revision", "this report is not one")
    return v.standing.revision


@figure
def revision_reason(v: Valuation) -> str:
    """Why this revision was issued, with its full stop."""
    return _sentences(v.standing.revisions[revision(v) - 1].reason)


@figure
def earlier_issue_date(v: Valuation) -> str:
    """The date of the issued report that this one replaces, or would replace."""
    claim(is_revision(v) or differs_from_issued(v), "an earlier issue", "this replaces none")
    return long_date(v.standing.revisions[-2 if is_revision(v) else -1].date)


@fact
def is_illustration(v: Valuation) -> bool:
    """The report is built from another's published figures, and gives no opinion."""
    return bool(v.params.illustrates)


@figure
def illustrated_report(v: Valuation) -> str:
    """The publication from which an illustration takes its data and assumptions."""
    return existing(v.params.illustrates or None, "an illustration", "this report is not one")


@fact
def has_estimates(v: Valuation) -> bool:
    """Some inputs were not available, and have been estimated."""
    return bool(v.params.estimated_inputs)


@fact
def is_signed(v: Valuation) -> bool:
    """The params name who signs the letter, and the report is no illustration."""
    return bool(v.params.report.signatories) and not is_illustration(v)


@fact
def has_opinion(v: Valuation) -> bool:
    """The params give the actuary's opinion on the assumptions, or decline to."""
    return v.params.opinion is not None


@fact
def found_reasonable(v: Valuation) -> bool:
    """The actuary finds the assumptions reasonable, without exception."""
    return _opinion(v).assumptions == "reasonable"


@fact
def has_exceptions(v: Valuation) -> bool:
    """The actuary finds the assumptions reasonable, with stated exceptions."""
    return _opinion(v).assumptions == "reasonable_with_exceptions"


@fact
def not_assessed(v: Valuation) -> bool:
    """The actuary has not assessed the assumptions."""
    return _opinion(v).assumptions == "not_assessed"


@figure
def exceptions(v: Valuation) -> str:
    """The actuary's sentences on each exception to the opinion."""
    claim(has_exceptions(v), "exceptions to the opinion", "it now has none")
    return _sentences(*_opinion(v).exceptions)


@fact
def says_why_not(v: Valuation) -> bool:
    """The params say why the assumptions were not assessed."""
    return bool(_opinion(v).reason.strip())


@figure
def why_not_assessed(v: Valuation) -> str:
    """The actuary's sentence on why the assumptions were not assessed."""
    claim(says_why_not(v), "why the assumptions were not assessed", "`opinion` gives no reason")
    return _sentences(_opinion(v).reason)


@fact
def is_sound(v: Valuation) -> bool:
    """Total assets at least equal the liability, and the fund pays every benefit when due."""
    funds = v.combined.total.funds if v.combined else (v,)
    return all(is_covered(each.surplus) and each.depletion_year is None for each in funds)


@fact
def law_asks_soundness(v: Valuation) -> bool:
    """The plan's law asks for a finding of actuarial soundness."""
    return bool(v.plan.soundness_law)


@figure
def soundness_law(v: Valuation) -> str:
    """The law that asks for a finding of actuarial soundness."""
    return existing(v.plan.soundness_law or None, "a law on soundness", "plan.yaml names none")


@figure
def data_supplier(v: Valuation) -> str:
    """Who supplied the contract and financial data."""
    return v.params.data.supplied_by


@fact
def has_limitations(v: Valuation) -> bool:
    """The params state limits of the model that are particular to this plan."""
    return bool(_sentences(*v.params.limitations))


@figure
def limitations(v: Valuation) -> str:
    """The sentences in the params on the limits of the model for this plan."""
    claim(has_limitations(v), "limits of the model", "valuation.yaml has no `limitations`")
    return _sentences(*v.params.limitations)


@fact
def prints_projection_appendix(v: Valuation) -> bool:
    """The report has the appendix of projections under other assumptions."""
    return v.has_section("scenario_projections")
