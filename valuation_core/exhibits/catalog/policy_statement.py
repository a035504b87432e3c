"""The funding policy in words."""

from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.studies.valuation import Valuation


def policy_provisions(v: Valuation) -> Table | None:
    """Every provision of the funding policy."""
    if not (v.plan.funding_policy and v.plan.funding_policy.provisions):
        return None
    table = TableBuilder([Column("Subject"), Column("Provision")])
    for subject, text in v.plan.funding_policy.provisions.items():
        table.line(subject, text)
    return table.table("policy-provisions", "The funding policy")
