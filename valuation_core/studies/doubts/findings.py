"""What the data review found, with the dollars at stake."""

from collections.abc import Iterator

from valuation_core.inputs.data.census import Status
from valuation_core.studies.data_review.review import Finding
from valuation_core.studies.doubts.doubt import Doubt, Kind, Size
from valuation_core.studies.doubts.evidence import Evidence


def findings(evidence: Evidence) -> Iterator[Doubt]:
    for finding in evidence.review.findings.values():
        if len(finding.rows):
            kind = Kind.FINDING if finding.is_fault else Kind.LOOK
            where = finding.file.table.locate_rows(finding.rows)
            yield Doubt(finding.key, kind, where, finding.label, size=_size(evidence, finding))
    file = evidence.review.file
    last = evidence.settings.last_year if file and "id" in file.table else None
    source = last.valuation.data.census if last else None
    if last and source and last.has_files(source) and not evidence.review.last_file:
        text = "Last year’s census can no longer be read, so this year’s is not compared with it."
        mend = f"`prepaid check {last.plan_id} {last.year}` says why."
        yield Doubt("last_census", Kind.LOOK, last.shown(source), text, mend)
    for total in evidence.review.disagreements:
        text = f"{total.label}: {total.found:,.2f}, but stated as {total.stated:,.2f}"
        yield Doubt(f"total_{total.key}", Kind.FINDING, "", text)


def _size(evidence: Evidence, finding: Finding) -> Size | None:
    """The likeliest correction. Where none suggests itself, all that the records are worth."""
    file, rows, size = finding.file, finding.rows, evidence.size_of_rows
    match finding.key:
        case "duplicate_id" | "like_purchases":
            accounts = file.accounts
            first = accounts.first_alike if accounts.sells_units else accounts.first_with_id
            return evidence.size_without("Without the repeats", rows[first[rows] != rows])
        case "use_disagrees":
            used = file.census.units_bought[rows] - file.table["units_remaining"][rows]
            return size("If the balance is right", rows, units_used=used)
        case "depleted_early":
            return size("If they are still in force", rows, status=Status.ACTIVE)
        case "vanished":
            return evidence.size_of_adding("If they are still in force", file.census[rows])
        case "use_fell" if matched := evidence.review.reconciliation:
            fell = matched.before.units_used[matched.last_row[rows]] - matched.now.units_used[rows]
            used = file.census.units_used[rows] + fell
            return size("If last year’s use is right", rows, units_used=used)
        case "overdrawn":  # nothing is left to value, on either reading
            return None
    return evidence.size_without("Without them", rows) if finding.is_fault else None
