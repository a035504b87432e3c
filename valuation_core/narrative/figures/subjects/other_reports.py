"""What this report takes from others: published results, and quoted figures."""

from valuation_core.exhibits.catalog.replication import has_published
from valuation_core.exhibits.words import Text, listed
from valuation_core.inputs.records.published import read_published
from valuation_core.narrative.figures.naming import FalseClaim, existing, fact, figure
from valuation_core.studies.valuation import Valuation


@fact
def compares_published(v: Valuation) -> bool:
    """Another report's results are given for comparison."""
    return has_published(v)


@fact
def reconciles_published(v: Valuation) -> bool:
    """The other report's printed cash flows are reconciled to its liability."""
    document = read_published(v.settings)
    return bool(document and (flows := document.value.printed_flows) and flows.reconciliation)


class _Quoted(Text):
    """Prints as the list of its names, each of which is an attribute."""

    def __getattr__(self, name: str) -> Text:
        raise FalseClaim.at("", f"quotes {name}, which is not under `quoted` in valuation.yaml.")


@figure
def quoted(v: Valuation) -> str:
    """Figures from elsewhere, given under `quoted` in valuation.yaml: `f.quoted.<name>`."""
    given = existing(v.params.quoted or None, "a quoted figure", "valuation.yaml has no `quoted`")
    names = _Quoted(listed(given))
    vars(names).update({name: Text(text) for name, text in given.items()})
    return names


@fact
def prints_replication(v: Valuation) -> bool:
    """The report has the appendix that compares it with a published one."""
    return v.has_section("replication")
