"""A slow, plain valuation: one contract, one year and one term at a time.

It follows docs/methods.md and calls nothing in the engine. A case serves only as a holder of
the params. Time is a count of months from January of year 0.
"""

import copy
import math
import re
from collections import defaultdict
from types import SimpleNamespace

DELINQUENT, INACTIVE, UNKNOWN = 1, 2, -1


def contracts_of(census):
    columns = {name: column.tolist() for name, column in vars(census).items()}
    return [
        SimpleNamespace(**{name: column[row] for name, column in columns.items()})
        for row in range(len(census.count))
    ]


def rate(rates, year):
    return rates.root.get(year, rates.root["ultimate"])


def evaluate(formula, amount, is_cap=False):
    """`amount` prices a base from its name, the payout named, the percentage and `is_cap`."""
    if isinstance(formula, dict):
        ((pick, options),) = formula.items()
        limits = pick == "lesser_of" and bool(re.search("balance|paid_in", str(options)))
        values = [evaluate(option, amount, limits) for option in options]
        return max(values) if pick == "greater_of" else min(values)
    percent, base, payout = re.fullmatch(r"(?:(.+)% of )?(\w+)(?: at (.+))?", formula).groups()
    base = {"tuition_value": "tuition", "account_balance": "balance"}.get(base, base)
    share = None if percent is None else float(percent) / 100
    return 0 if base == "nothing" else amount(base, payout, share, is_cap)


class Reference:
    """Values a case. `payments` holds (kind, fiscal year, fraction of that year, dollars)."""

    def __init__(self, case):
        self.case, self.plan = case, case.plan
        self.assumed, self.timing = case.assumptions, case.assumptions.timing
        self.first_year = case.date.year + 1
        month, day = case.date.month, case.date.day
        days = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month - 1]
        self.now = 12 * case.date.year + month - 1 + (1 if day == days else day / 31)
        self.terms_a_year = len(self.timing.tuition)
        self.next_term = (case.date.year - 2, 0)
        while self.has_passed(self.next_term):
            self.next_term = self.after(self.next_term)

        self.payments, self.units = [], defaultdict(float)
        self.open, self.paying = defaultdict(float), defaultdict(float)
        for contract in contracts_of(case.census):
            if contract.count:
                self.follow(contract)
        busy = [year for year, count in self.open.items() if count]
        busy += [year for _, year, _, dollars in self.payments if dollars]
        self.years = range(self.first_year, max(busy, default=self.first_year) + 1)
        self.charge_expenses()

    # The calendar. A term is (the year in which its academic year begins, its number).

    def month_of(self, term):
        return 12 * term[0] + 6 + self.timing.tuition[term[1]]

    def has_passed(self, term):
        return self.month_of(term) < self.now

    def fiscal_year(self, term):
        return self.first_year + math.floor((self.month_of(term) - self.now) / 12)

    def after(self, term):
        year, number = term
        return (year, number + 1) if number + 1 < self.terms_a_year else (year + 1, 0)

    # Prices.

    def tuition(self, payout, academic_year):
        dollars = self.case.tuition[payout]
        growth = self.assumed.tuition_growth[self.plan.payouts[payout].index]
        for year in range(self.next_term[0] + 1, academic_year + 1):
            dollars *= 1 + rate(growth, year + 1)
        return dollars

    def level_paid(self, payout, academic_year):
        cap = self.case.terms.growth_caps.get(payout)
        if cap is None:
            return self.tuition(payout, academic_year)
        paid = min(self.case.tuition_paid.get(payout, math.inf), self.case.tuition[payout])
        for year in range(self.next_term[0] + 1, academic_year + 1):
            paid = min(self.tuition(payout, year), paid * (1 + cap))
        return paid

    def grown(self, rates, fiscal_year):
        """$1 from the valuation date to the start of a fiscal year."""
        return math.prod(1 + rate(rates, year) for year in range(self.first_year, fiscal_year))

    def last_year_of_growth(self, contract):
        return contract.entrance_year + (self.terms.value_frozen_after_years or math.inf) - 1

    def pay(self, kind, fiscal_year, dollars):
        self.payments.append((kind, fiscal_year, getattr(self.timing, kind) / 12, dollars))

    # Before entrance.

    def adopt_rules(self, contract):
        """The terms and outcomes of this contract's type."""
        kind = list(self.plan.contract_types)[contract.contract_type]
        terms = self.case.terms.model_dump()
        self.terms = SimpleNamespace(**terms | terms["contract_types"].get(kind, {}))
        outcomes = [each.model_dump() | {"share": each.share} for each in self.assumed.outcomes]
        self.outcomes = [each for each in outcomes if kind in (each["types"] or [kind])]
        self.closes = self.terms.closes or math.inf
        self.expires = contract.entrance_year + (self.terms.expires_after_years or math.inf)
        self.ends = max(min(self.closes, self.expires), self.first_year)

    def follow(self, contract):
        self.adopt_rules(contract)
        used = 0 if math.isnan(contract.units_used) else contract.units_used
        contract.remaining = contract.held = max(contract.units_bought - used, 0)
        contract.owed = self.installments(contract)
        contract.due = {year: due for year, due in contract.owed.items() if year <= self.ends}
        enters = self.first_year if used else self.fiscal_year((contract.entrance_year, 0))
        terms, count, year = self.terms_left(contract, used), contract.count, self.first_year
        while (year < enters or year in contract.due) and year <= self.ends:
            self.pay("contract_payments", year, count * contract.due.get(year, 0))
            if year < enters:
                cancelled = count * self.cancellation_rate(contract, year)
                forfeited = (count - cancelled) * self.assumed.forfeiture_rate
                self.pay_back(contract, terms, year, cancelled, cancels=True)
                self.units["forfeited"] += forfeited * contract.remaining
                self.close(year, forfeited)
                count -= cancelled + forfeited
            year += 1
        if terms:
            self.study(contract, terms, count)

    def account(self, contract, base, units, year, cancels=False):
        """What is behind some units at the start of a year, or on cancelling during it."""
        due = {y: dollars for y, dollars in contract.due.items() if y <= year or not cancels}
        if base == "paid_in":
            return (contract.paid_in + sum(due.values())) * units / contract.units_bought
        rates = self.assumed.crediting_rate if base == "balance" else self.assumed.investment_return
        balance = contract.account_balance
        if math.isnan(balance):
            balance = contract.paid_in * contract.held / contract.units_bought
        for earlier in range(self.first_year, year):
            balance = balance * (1 + rate(rates, earlier)) + due.pop(earlier, 0)
        for later, dollars in due.items():
            discount = self.grown(rates, year) / self.grown(rates, later + 1)
            balance += dollars * (1 if cancels else discount)
        return balance * units / contract.held

    def payments_a_year(self, contract):
        if contract.payment_plan == UNKNOWN:
            return 12
        return list(self.plan.payment_plans.values())[contract.payment_plan].per_year

    def payments_owed(self, contract):
        amount, number = contract.installment, contract.payments_remaining
        if self.assumed.catch_up and contract.status == DELINQUENT:
            end_of_june, room = 12 * contract.entrance_year + 6, 1
            while self.now + (room + 1) * 12 / self.payments_a_year(contract) <= end_of_june:
                room += 1
            if number > room:
                amount, number = amount * number / room, room
        return amount, number

    def installments(self, contract):
        amount, number = self.payments_owed(contract)
        by_year = defaultdict(float)
        for n in range(number):
            by_year[self.first_year + n // self.payments_a_year(contract)] += amount
        return dict(by_year) if amount else {}

    def cancellation_rate(self, contract, year):
        if not self.assumed.cancellation_rates or contract.payment_plan == UNKNOWN:
            return 0
        rates = self.assumed.cancellation_rates[
            list(self.plan.payment_plans)[contract.payment_plan]
        ]
        duration = contract.years_since_purchase + year - self.first_year
        if contract.years_since_purchase == UNKNOWN or duration >= len(rates):
            return rates[-1]
        return rates[duration]

    def close(self, last_year, count):
        for year in range(self.first_year, last_year + 1):
            self.open[year] += count

    # From entrance on.

    def terms_left(self, contract, used):
        """A list of (payout, units, share of a full term's tuition)."""
        years = list(self.plan.contract_types.values())[contract.contract_type].years
        utilization, terms, carried = self.assumed.utilization, [], 0
        for payout, years_bought in years.items():
            bought = contract.units_bought * years_bought / sum(years.values())
            units, used, carried = max(bought - used, 0) + carried, max(used - bought, 0), 0
            full = self.units_a_year(payout) / self.terms_a_year
            rest = units
            while rest > full * (1 - 1e-9):
                rest -= full
            rest = rest if rest > full * 1e-9 else 0
            if self.terms.part_terms_carry_over and payout != list(years)[-1]:
                units, carried, rest = units - rest, rest, 0
            # At any pace, the terms together cost what they would at full time.
            cost = (units - rest) / full
            cost += min(rest / utilization.part_term_units.get(payout, full), 1)
            pace = (utilization.units_drawn_per_year or 0) / self.terms_a_year or full
            while units > pace * (1 + 1e-9):
                terms.append((payout, pace, pace / full))
                units, cost = units - pace, cost - pace / full
            if units > pace * 1e-9:
                terms.append((payout, units, max(cost, 0)))
        return terms

    def units_a_year(self, payout):
        return self.assumed.utilization.units_per_year.get(payout, self.plan.unit.per_year)

    def study(self, contract, terms, count):
        dormancy = self.assumed.refunds.dormant
        idle = contract.units_used == 0 or contract.status == INACTIVE
        if dormancy and idle and self.has_passed((contract.entrance_year, 0)):
            year = self.fiscal_year((contract.entrance_year + dormancy.anniversary, 0))
            year = min(max(year, self.first_year), self.ends)
            self.wait(contract, terms, year, count * dormancy.share)
            count *= 1 - dormancy.share
        using = count * self.assumed.utilization.share_using
        self.wait(contract, terms, self.refund_year(contract), count - using)
        for chance, start in self.starts(contract, terms):
            if chance * using:
                self.draw(contract, terms, start, chance * using)

    def refund_rate(self, contract, year):
        rates = self.assumed.refunds.rates
        since = year - self.fiscal_year((contract.entrance_year, 0))
        if not rates or (since < 0 and not contract.units_used > 0):
            return 0
        return rates[min(max(since, 0), len(rates) - 1)]

    def staying(self, contract, terms, years, count):
        """What the yearly refunds leave of a count, over years in which these terms are held."""
        for year in years:
            if leaving := count * self.refund_rate(contract, year):
                self.pay_back(contract, terms, year, leaving)
                count -= leaving
        return count

    def wait(self, contract, terms, year, count):
        if not count:  # a plan that refunds nobody need have no last year
            return
        count = self.staying(contract, terms, range(self.first_year, year + 1), count)
        self.pay_back(contract, terms, year, count)

    def refund_year(self, contract):
        refunds = self.assumed.refunds
        if refunds.after_years is None:
            return self.ends
        year = contract.entrance_year + refunds.after_years
        if year < self.first_year:
            return self.ends if refunds.past_due == "at_closure" else self.first_year
        return min(year, self.ends)

    def may_draw(self, contract, term):
        years = math.ceil(contract.units_bought / self.plan.unit.per_year - 1e-9)
        late = term[0] >= contract.entrance_year + years
        if late and self.assumed.utilization.within_contract_years:
            return False
        return self.fiscal_year(term) <= min(self.closes, self.expires)

    def starts(self, contract, terms):
        """A list of (chance, first term)."""
        utilization = self.assumed.utilization
        if contract.units_used > 0:
            first, *_ = list(self.plan.contract_types.values())[contract.contract_type].years
            fall, a_year = (contract.entrance_year, 0), self.units_a_year(first) * (1 - 1e-9)
            waits = contract.units_used < a_year and not self.has_passed(fall)
            return [(1, fall if waits else self.next_term)]
        rates = [1]
        for band in reversed(utilization.start_rates):
            largest = (band.up_to_years or math.inf) * self.plan.unit.per_year
            if contract.units_bought <= largest + 1e-9:
                rates = band.rates
        starts = []
        for delay, chance in enumerate(rates):
            start = last = (contract.entrance_year + delay, 0)
            if math.isnan(contract.units_used):
                for _ in terms[1:]:
                    last = self.after(last)
                possible = not self.has_passed(last) or not self.may_draw(contract, last)
            else:
                possible = not self.has_passed(start)
            if possible and chance:
                starts.append((chance, start))
        missed = contract.units_used == 0 and self.has_passed((contract.entrance_year, 0))
        if starts and not (missed and utilization.overdue_start_rates):
            total = sum(chance for chance, _ in starts)
            return [(chance / total, start) for chance, start in starts]
        year, waiting, starts = self.next_term[0] + (self.next_term[1] > 0), 1, []
        for chance in utilization.overdue_start_rates or [1]:
            starts.append((waiting * chance, (year, 0)))
            year, waiting = year + 1, waiting * (1 - chance)
        return starts

    def draw(self, contract, terms, term, count):
        terms, paying, year = list(terms), {}, self.first_year - 1
        while terms and self.may_draw(contract, term) and self.has_passed(term):
            terms, term = terms[1:], self.after(term)
        contract = copy.copy(contract)
        contract.held = sum(units for _, units, _ in terms)
        while terms and self.may_draw(contract, term):
            count = self.staying(
                contract, terms, range(year + 1, self.fiscal_year(term) + 1), count
            )
            payout, units, cost = terms.pop(0)
            year, at = self.fiscal_year(term), (self.month_of(term) - self.now) % 12 / 12
            dollars = count * self.benefit(contract, payout, units, cost, term)
            self.payments.append(("tuition", year, at, dollars))
            load = self.assumed.expenses.tuition_load
            self.payments.append(("expenses", year, at, load * dollars))
            self.units["paid"] += count * units
            paying[year] = count
            term = self.after(term)
        for year_paid, number in paying.items():
            self.paying[year_paid] += number
        if not terms:
            self.close(year, count)
            return
        last_chance = self.next_term
        while self.may_draw(contract, self.after(last_chance)):
            last_chance = self.after(last_chance)
        due = max(self.refund_year(contract), self.fiscal_year(last_chance))
        count = self.staying(contract, terms, range(year + 1, due + 1), count)
        self.pay_back(contract, terms, due, count)

    def tuition_value(self, contract, payout, named, years, units, academic_year, loads):
        """Of so many years of a payout and its fees, or of the payout named in their place."""
        if self.last_year_of_growth(contract) < self.next_term[0]:
            return contract.frozen_value * units / contract.held
        priced = min(academic_year, self.last_year_of_growth(contract))
        return years * self.a_year(payout, named, priced, loads)

    def a_year(self, payout, named, academic_year, loads):
        payouts = [named] if named else [payout, *self.terms.also_pays]
        return sum(self.level_paid(p, academic_year) * (1 + loads.get(p, 0)) for p in payouts)

    def benefit(self, contract, payout, units, cost, term):
        """What one term pays, averaged over the outcomes."""

        def amount(base, named, share, is_cap):
            times, years = 1 if share is None else share, units / self.units_a_year(payout)
            if base != "tuition":
                return times * self.account(contract, base, units, self.fiscal_year(term))
            if share is None and not named:
                years, loads = cost / self.terms_a_year, self.assumed.bias_load
                return self.tuition_value(contract, payout, None, years, units, term[0], loads)
            if is_cap:
                return times * years * self.a_year(payout, named, term[0], {})
            return times * self.tuition_value(contract, payout, named, years, units, term[0], {})

        dollars = 0
        for outcome in self.outcomes or [{"share": 1, "pays": "tuition", "cap": None}]:
            pays = outcome["pays"]
            if outcome["cap"]:
                pays = {"lesser_of": [pays, f"{outcome['cap']} of tuition"]}
            dollars += outcome["share"] * evaluate(pays, amount)
        return dollars

    def pay_back(self, contract, terms, year, count, cancels=False):
        """A cancellation, or the refund of the terms that are left."""
        if not count:
            return
        self.close(year, count)
        units = sum(its_units for _, its_units, _ in terms)
        last_paid = year if cancels else self.ends
        unpaid = sum(dollars for y, dollars in contract.owed.items() if y > last_paid)

        def amount(base, named, share, _):
            times = 1 if share is None else share
            if base != "tuition":
                return times * self.account(contract, base, units, year, cancels)
            academic_year = self.next_term[0] + year - self.first_year
            value = times * sum(
                self.tuition_value(
                    contract, payout, named, n / self.plan.unit.per_year, n, academic_year, {}
                )
                for payout, n, _ in terms
            )
            if not unpaid:
                return value
            price = contract.paid_in + sum(contract.owed.values())
            paid_for = max(units - contract.units_bought * unpaid / price, 0)
            balance = self.account(contract, "balance", units, year, cancels)
            return max(value * paid_for / units, balance)

        formula = self.terms.cancellation if cancels else self.terms.refund
        self.units["forfeited" if formula == "nothing" else "refunded"] += count * units
        self.pay("refunds", year, count * evaluate(formula, amount))

    # Expenses and the fund.

    def charge_expenses(self):
        expenses, prices = self.assumed.expenses, 1
        for year in self.years:
            growth = 1 + rate(self.assumed.inflation, year) + expenses.growth_over_inflation
            costs = expenses.per_contract * self.open[year]
            costs += expenses.per_paying_contract * self.paying[year]
            self.pay("expenses", year, costs * prices * growth ** (self.timing.expenses / 12))
            self.pay("expenses", year, self.budget(year) + expenses.one_time.get(year, 0))
            prices *= growth

    def budget(self, year):
        given = self.assumed.expenses.administrative
        if not given:
            return 0
        before = max((y for y in given if y <= year), default=min(given))
        after = min((y for y in given if y >= year), default=max(given))
        slope = (given[after] - given[before]) / (after - before) if after > before else 0
        return given[before] + slope * (year - before)

    def paid(self, kind):
        return [sum(p[3] for p in self.payments if p[:2] == (kind, year)) for year in self.years]

    def at_year_end(self, year, at):
        i = rate(self.assumed.investment_return, year)
        return 1 + i * (1 - at) if self.timing.interest == "simple" else (1 + i) ** (1 - at)

    def balances(self, assets):
        net_income = defaultdict(float)
        for kind, year, at, dollars in self.payments:
            sign = 1 if kind == "contract_payments" else -1
            net_income[year] += sign * dollars * self.at_year_end(year, at)
        balances = [assets]
        for year in self.years:
            fee = self.assumed.expenses.investment * max(assets, 0)
            assets = assets * self.at_year_end(year, 0) + net_income[year]
            assets -= fee * self.at_year_end(year, self.timing.expenses / 12)
            balances.append(assets)
        return balances

    def pv_contract_payments(self):
        returns = self.assumed.investment_return
        return sum(
            dollars * self.at_year_end(year, at) / self.grown(returns, year + 1)
            for kind, year, at, dollars in self.payments
            if kind == "contract_payments"
        )

    def liability(self):
        """Search for the assets that run out with the last payment."""
        low, high = -1e10, 1e10
        while high - low > 1e-4:
            middle = (low + high) / 2
            low, high = (middle, high) if self.balances(middle)[-1] < 0 else (low, middle)
        return low + self.pv_contract_payments()
