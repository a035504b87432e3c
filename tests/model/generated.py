"""Synthetic plans with any mix of rules, for Hypothesis."""

import datetime
import math
from dataclasses import replace

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from tests.model.cases import CONTRACT_TYPES, PAYMENT_PLANS, TUITION, case
from valuation_core.inputs.data.census import UNKNOWN, Census

YEAR = 2031
YEAR_ENDS = ((6, 30), (12, 31), (9, 30), (8, 31), (3, 31), (2, 28), (10, 15))
TERM_MONTHS = ([2, 6], [0], [3], [2.5, 7.5], [1, 5, 9])


def examples(number):
    """The same plans on every run."""
    return settings(
        max_examples=number,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def cases(steady=False):
    """With `steady`, only those rules under which a year later is the same valuation moved on."""
    return st.randoms(use_true_random=True).map(lambda random: _Generator(random, steady).case())


class _Generator:
    def __init__(self, random, steady):
        self.random, self.steady = random, steady
        self.pick, self.whole = random.choice, random.randint
        self.unit = self.pick([1, 2, 31, 100])
        self.pace = self.pick([None, None, self.unit * self.pick([0.6, 1.5, 2])])
        # At another pace, what falls short of a full term changes from year to year.
        self.in_full_terms = not (steady and self.pace)

    def maybe(self, value, otherwise=None):
        return self.pick([value, otherwise])

    def unsteady(self, value, otherwise=None):
        return otherwise if self.steady else self.maybe(value, otherwise)

    def percent(self, low, high):
        return f"{self.random.uniform(low, high):.2f}%"

    def rates(self, low, high, first_year=YEAR + 1):
        select = range(first_year, first_year + self.whole(0, 3))
        return {year: self.percent(low, high) for year in (*select, "ultimate")}

    def by_payout(self, draw):
        return {payout: draw() for payout in TUITION if self.maybe(True)}

    def shares(self, most):
        cuts = sorted(self.pick(range(0, 101, 10)) for _ in range(self.whole(0, most - 1)))
        return [f"{b - a}%" for a, b in zip([0, *cuts], [*cuts, 100], strict=True)]

    def amount(self):
        named = f"tuition at {self.pick(list(TUITION))}"
        bases = ["tuition", "tuition", named, "balance", "paid_in"]
        base = self.pick([*bases, *([] if self.steady else ["balance_at_fund_return"])])
        return self.pick([base, base, f"{self.whole(40, 180)}% of {base}"])

    def formula(self, depth=2):
        if not depth or self.maybe(True):
            return self.amount()
        options = [self.formula(depth - 1) for _ in range(self.pick([2, 2, 3]))]
        return {self.pick(["greater_of", "lesser_of"]): options}

    def contract_terms(self):
        return {
            "refund": self.pick(["tuition_value", "account_balance", "nothing", self.formula()]),
            "cancellation": self.pick(["balance", "tuition", "nothing", self.formula()]),
            "expires_after_years": self.maybe(self.whole(1, 12)),
            "value_frozen_after_years": self.unsteady(self.whole(1, 8)),
            "part_terms_carry_over": self.in_full_terms and self.maybe(True, False),
        }

    def terms(self, closes):
        by_type = {}
        for name, years in CONTRACT_TYPES.items() if self.maybe(True) else ():
            own = self.contract_terms() | {"also_pays": [p for p in TUITION if p not in years]}
            by_type[name] = {key: value for key, value in own.items() if self.whole(0, 2) == 0}
        caps = self.maybe(self.by_payout(lambda: self.percent(0, 6)), {})
        return self.contract_terms() | {
            "closes": closes,
            "growth_caps": caps,
            "contract_types": by_type,
        }

    def outcomes(self, types=()):
        old = ["tuition", "balance", *([] if self.steady else ["balance_at_fund_return"])]
        for share in self.shares(3):
            pays = self.maybe(self.pick(old), self.formula())
            cap = self.pick([None, 0.5, 1, 1.77]) if pays in old[1:] else None
            yield {"label": "", "share": share, "pays": pays, "cap": cap, "types": types}

    def case(self):
        closes = self.maybe(YEAR + self.whole(2 if self.steady else 1, 14))
        terms = self.terms(closes)
        below = {p: TUITION[p] * 0.93 for p in terms["growth_caps"] if self.unsteady(True)}
        rows = [self.contract() for _ in range(self.whole(1, 6))]
        # Neighbors fall in one cohort, where their amounts must still be kept apart.
        rows += [row | self.amounts(row["units_bought"]) for row in rows if self.maybe(True)]
        found = case(
            Census.of(**{name: [row[name] for row in rows] for name in rows[0]}),
            assets=self.whole(0, 500_000),
            terms=terms,
            units_per_year=self.unit,
            date=datetime.date(YEAR, *self.pick(YEAR_ENDS)),
            **self.economy(),
            **self.behavior(closes),
        )
        return replace(found, tuition_paid=below)

    def economy(self):
        months = {kind: self.pick([0, 3, 6, 12]) for kind in ("refunds", "expenses")}
        return {
            "investment_return": self.rates(-2, 9),
            "tuition_growth": {i: self.rates(-1, 8, YEAR + 2) for i in ("university", "college")},
            "bias_load": self.by_payout(lambda: self.percent(-3, 10)),
            "crediting_rate": self.maybe(self.rates(0, 5), 0),
            "inflation": self.rates(0, 4),
            "expenses": {
                "administrative": self.maybe({YEAR + 2: 900, YEAR + 6: 300}, {}),
                "one_time": self.maybe({YEAR + self.whole(1, 3): 700}, {}),
                "tuition_load": self.maybe(self.percent(0, 6), 0),
                "per_contract": self.maybe(60, 0),
                "per_paying_contract": self.maybe(25, 0),
                "growth_over_inflation": self.percent(-1, 1),
                "investment": self.maybe(self.percent(0, 1), 0),
            },
            "timing": months
            | {
                "tuition": self.pick(TERM_MONTHS),
                "contract_payments": self.pick([0, 5.5, 12]),
                "interest": self.pick(["compound", "simple"]),
            },
        }

    def behavior(self, closes):
        bands = [{"up_to_years": size, "rates": self.shares(5)} for size in (1, 2.5, None)]
        overdue = [*(self.percent(0, 100) for _ in range(self.whole(0, 3))), "100%"]
        dormant = {"share": self.percent(0, 100), "anniversary": self.whole(0, 10)}
        names = list(CONTRACT_TYPES)
        by_type = [*self.outcomes(names[::2]), *self.outcomes(names[1::2])]
        part_terms = self.by_payout(lambda: self.unit * self.pick([0.2, 0.39]))
        cancellation_rates = {
            name: [self.percent(0, 12) for _ in range(self.whole(1, 5))] for name in PAYMENT_PLANS
        }
        within = self.maybe(True, False)
        # A refund that waits for the contract's years to run out would be past due by then.
        may_wait = closes and not (self.steady and within)
        return {
            "utilization": {
                "share_using": self.unsteady(self.percent(0, 100), 1),
                "units_per_year": self.by_payout(lambda: self.unit * self.pick([0.7, 0.83, 1.2])),
                "units_drawn_per_year": self.pace,
                "part_term_units": part_terms if self.in_full_terms else {},
                "within_contract_years": within,
                "start_rates": self.maybe(bands, []),
                "overdue_start_rates": self.unsteady(overdue, []),
            },
            "refunds": {
                "rates": self.maybe([self.percent(0, 30) for _ in range(self.whole(1, 5))], []),
                "after_years": self.maybe(self.whole(1, 9)) if closes else self.whole(1, 9),
                "past_due": self.maybe("at_closure", "next_year") if may_wait else "next_year",
                "dormant": self.unsteady(dormant),
            },
            "outcomes": self.pick([[], list(self.outcomes()), by_type]),
            "cancellation_rates": self.maybe(cancellation_rates, {}),
            "forfeiture_rate": self.maybe(self.percent(0, 3), 0),
            "catch_up": self.maybe(True, False),
        }

    def contract(self):
        kind = self.whole(0, len(CONTRACT_TYPES) - 1)
        bought = self.unit * self.pick([0.5, 1, 2, 2.5, 3.37, 4, 5])
        entrance = YEAR + self.pick([self.whole(-10, 0), self.whole(-2, 2), self.whole(0, 12)])
        used = [0, self.unsteady(math.nan, 0)]
        if entrance <= YEAR + 1:
            used += [bought * self.pick([0.25, 0.5, self.random.random(), 1, 1.1])]
        elif self.whole(0, 3) == 0:
            used += [self.unit * self.pick([0.1, 0.4])]
        return {
            "contract_type": kind,
            "entrance_year": entrance,
            "units_bought": bought,
            "units_used": self.pick(used),
            "status": self.whole(0, 2),
            "payment_plan": self.whole(UNKNOWN, len(PAYMENT_PLANS) - 1),
            "years_since_purchase": self.whole(UNKNOWN, 6),
            "payments_remaining": self.pick([0, self.whole(1, 9), self.whole(1, 40)]),
            **self.amounts(bought),
        }

    def amounts(self, bought):
        def dollars():
            return self.random.uniform(0, 14_000) * bought / self.unit

        return {
            "count": self.pick([1, 1, 2, 7, 0]),
            "paid_in": dollars(),
            "account_balance": self.maybe(dollars(), math.nan),
            "frozen_value": dollars(),
            "installment": self.maybe(self.random.uniform(20, 500), 0),
        }
