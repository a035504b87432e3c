"""A case a year on, had everything gone as assumed. Counts become fractions.

The year's events come from the plain calculation, not from the engine.
"""

import copy
from dataclasses import fields, replace

from tests.model.reference import UNKNOWN, Reference, rate
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.assets import Assets


class _Year(Reference):
    """Notes, as it follows each contract, what is left of it at the end of the first year."""

    def __init__(self, case):
        self.rows = []
        super().__init__(case)

    def follow(self, contract):
        noted = len(self.rows)
        super().follow(contract)
        if not contract.remaining:
            self.note(contract, contract.count, 0)
        elif self.is_a_purchaser(contract):
            staying = 1 - self.cancellation_rate(contract, self.first_year)
            del self.rows[noted:]
            self.note(contract, contract.count * staying * (1 - self.assumed.forfeiture_rate), 0)

    def is_a_purchaser(self, contract):
        enters = self.fiscal_year((contract.entrance_year, 0))
        return not contract.units_used and enters > self.first_year

    def draw(self, contract, terms, term, count):
        before = len(self.payments)
        super().draw(contract, terms, term, count)
        dates = [payment[:2] for payment in self.payments[before:]]
        drawn = sum(units for _, units, _ in terms[: dates.count(("tuition", self.first_year))])
        leaving = count * self.refund_rate(contract, self.first_year)
        all_refunded = dates.count(("refunds", self.first_year)) > bool(leaving)
        over = all_refunded or drawn > contract.remaining - 1e-9
        self.note(contract, count - leaving, contract.units_bought if over else drawn)
        if leaving:
            self.note(contract, leaving, contract.units_bought)

    def note(self, contract, count, drawn):
        """A contract with no units left stays in the census, for it may still owe installments."""
        row, due = copy.copy(contract), dict(contract.due)
        row.paid_in += due.pop(self.first_year, 0)
        row.count, row.units_used = count, contract.units_used + drawn
        if row.years_since_purchase != UNKNOWN:
            row.years_since_purchase += 1
        row.installment, number = self.payments_owed(contract)
        row.payments_remaining = max(number - self.payments_a_year(contract), 0)
        row.payments_remaining *= self.ends > self.first_year

        # What is left of the account, less the part that later installments will supply.
        crediting, left = self.assumed.crediting_rate, 0
        if contract.remaining:
            left = self.account(contract, "balance", max(contract.held - drawn, 0), self.first_year)
        for year, dollars in due.items():
            left -= dollars / self.grown(crediting, year + 1)
        row.account_balance = left * (1 + rate(crediting, self.first_year))
        self.rows.append(row)


def a_year_later(case):
    """Next year's case, and its asset statement."""
    year, assumed = _Year(case), case.assumptions
    census = Census.of(**{f.name: [getattr(r, f.name) for r in year.rows] for f in fields(Census)})
    flows = {k: year.paid(k)[0] for k in ("tuition", "refunds", "expenses", "contract_payments")}
    flows["investment_expenses"] = assumed.expenses.investment * case.assets
    net_cash_flow = 2 * flows["contract_payments"] - sum(flows.values())
    assets = year.balances(case.assets)[1]
    flows["investment_income"] = assets - case.assets - net_cash_flow
    statement = Assets.model_validate(
        {"market_value": assets, "opening": case.assets, "flows": flows}
    )

    growth = 1 + rate(assumed.inflation, year.first_year) + assumed.expenses.growth_over_inflation
    costs = {
        k: getattr(assumed.expenses, k) * growth for k in ("per_contract", "per_paying_contract")
    }
    later = replace(
        case.assuming(expenses=assumed.expenses.model_copy(update=costs)),
        date=case.date.replace(year=year.first_year),
        tuition={payout: year.tuition(payout, year.next_term[0] + 1) for payout in case.tuition},
        tuition_paid={p: year.level_paid(p, year.next_term[0] + 1) for p in case.terms.growth_caps},
        assets=assets,
        census=census,
    )
    return later, statement
