"""The data: what was not read, what was assumed, and what the review found."""

from valuation_core.exhibits.words import counted, dollars, listed, number
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.doubts.doubt import Doubt, Kind
from valuation_core.studies.valuation import Valuation


@fact
def has_unread_data(v: Valuation) -> bool:
    """A column or sheet that resembles one of ours is neither mapped nor listed under `ignore`."""
    return bool(v.doubts.of(Kind.NEAR_MATCH))


@figure
def unread_data(v: Valuation) -> str:
    """Those columns and sheets by name: the columns “Status Code” and “Units Purchased”."""
    claim(has_unread_data(v), "data that were not read", "all are now mapped or ignored")
    phrases = []
    for key, noun in (("unread_columns", "column"), ("unread_sheet", "sheet")):
        found = [name for doubt in v.doubts.found if doubt.key == key for name in doubt.names]
        if names := [f"“{name}”" for name in dict.fromkeys(found)]:
            phrases.append(f"the {noun}{'s' * (len(names) > 1)} {listed(names)}")
    return listed(phrases)


@fact
def unread_data_matter(v: Valuation) -> bool:
    """Reading those columns is known to change the liability."""
    return _at_stake(v.doubts.of(Kind.NEAR_MATCH)) >= HALF_A_DOLLAR


@figure
def liability_if_read(v: Valuation) -> Amount:
    """The liability with those columns read as what they resemble."""
    claim(unread_data_matter(v), "unread data that change the liability", "none is known to")
    return money(v.liability + sum(x.size.change for x in v.doubts.of(Kind.NEAR_MATCH) if x.size))


@fact
def has_guesses(v: Valuation) -> bool:
    """A gap in the data could be read in more than one way, and nothing settles which."""
    return bool(v.doubts.of(Kind.GUESS))


@figure
def guesses(v: Valuation) -> str:
    """A sentence on each such gap, with the liability on its other reading."""
    claim(has_guesses(v), "gaps in the data", "none is left unsettled")
    sentences = []
    for doubt in v.doubts.of(Kind.GUESS):
        sentences.append(doubt.text)
        if size := doubt.size:
            sentences.append(
                f"{size.reading}, the liability would be {money(v.liability + size.change)}."
            )
    return " ".join(sentences)


@fact
def has_doubts(v: Valuation) -> bool:
    """Something was left unread or assumed, or an apparent error has a size."""
    return bool(v.doubts.printed)


@fact
def doubts_are_sized(v: Valuation) -> bool:
    """At least one of those has been valued on another reading."""
    return any(doubt.size for doubt in v.doubts.printed)


@fact
def records_tested(v: Valuation) -> bool:
    """The census has the columns for at least one test of its records."""
    return bool(v.data_review.findings)


@fact
def has_faulty_records(v: Valuation) -> bool:
    """The data review found an apparent error in some record."""
    return bool(v.data_review.faults)


@figure
def faulty_records(v: Valuation) -> str:
    """How many records have an apparent error: seven records."""
    claim(has_faulty_records(v), "faulty records", "the review now finds none")
    return counted(v.data_review.faulty_rows, "record")


@fact
def faults_matter(v: Valuation) -> bool:
    """Correcting the faulty records could change the liability."""
    return has_faulty_records(v) and _at_stake(v.doubts.of(Kind.FINDING)) >= HALF_A_DOLLAR


@figure
def faults_size(v: Valuation) -> Amount:
    """How far correcting them could move the liability, with no error offsetting another."""
    claim(faults_matter(v), "errors that could change the liability", "none now could")
    return money(_at_stake(v.doubts.of(Kind.FINDING)))


@figure
def faults_share(v: Valuation) -> Amount:
    """That amount as a share of the liability: 0.4%, or less than 0.1%."""
    part = faults_size(v).value / v.liability
    return share(part) if part >= 0.001 else Amount.of(part, "less than 0.1%", share(part, 4))


@fact
def totals_stated(v: Valuation) -> bool:
    """Some total was stated that the detail can be checked against."""
    return bool(v.data_review.agreements)


@fact
def totals_disagree(v: Valuation) -> bool:
    """A stated total differs from the detail behind it."""
    return bool(v.data_review.disagreements)


@figure
def disagreeing_totals(v: Valuation) -> str:
    """How many stated totals differ from the detail: three totals."""
    claim(totals_disagree(v), "totals that disagree", "all now agree")
    return counted(len(v.data_review.disagreements), "total")


@figure
def widest_disagreement(v: Valuation) -> str:
    """The gap that is the largest share of its total, and where: $900, in the amount paid in."""
    claim(totals_disagree(v), "totals that disagree", "all now agree")
    total = max(
        v.data_review.disagreements, key=lambda x: abs(x.difference) / max(abs(x.stated), 1)
    )
    gap = abs(total.difference)
    size = dollars(gap) if total.in_dollars else number(gap, 0 if gap >= 1 else 2)
    return f"{size}, in the {total.label.split(',')[0].lower()}"


@fact
def is_reconciled(v: Valuation) -> bool:
    """Both years' censuses have ids, so each contract is followed from one to the other."""
    return v.data_review.reconciliation is not None


@fact
def cannot_reconcile(v: Valuation) -> bool:
    """There is a census and an earlier valuation, but not both years' records with ids."""
    return bool(v.prior and v.inputs.census and not is_reconciled(v))


@fact
def leaves_contracts_unexplained(v: Valuation) -> bool:
    """The reconciliation of contracts needs a balancing line."""
    matched = existing(v.data_review.reconciliation, "a reconciliation", "there is none")
    return bool(abs(matched.lines["unexplained"]).max() >= 0.5)


def _at_stake(doubts: list[Doubt]) -> float:
    return sum(abs(doubt.size.change) for doubt in doubts if doubt.size)
