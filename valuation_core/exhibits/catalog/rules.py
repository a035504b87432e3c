"""The benefit rules in plain words, written from the objects that the engine uses."""

import re
from collections.abc import Callable, Iterable, Iterator

from valuation_core.exhibits.words import counted, dollars, listed, rate
from valuation_core.inputs.params.formulas import Amount, Formula
from valuation_core.inputs.params.plan import Plan, Terms
from valuation_core.model.case import Case

_BASES = {
    "tuition": "tuition",
    "balance": "the account balance",
    "balance_at_fund_return": "the account balance at the fund’s return",
    "paid_in": "the amount paid in",
    "nothing": "nothing",
}
_NOT_TUITION = re.compile(r"\b(fees?|dorm\w*|housing|residence|rooms?|meals?|books?)\b", re.I)


def in_sentence(label: str) -> str:
    """A label without its opening capital, unless it is a name."""
    return label if any(map(str.isupper, label[1:])) else label.lower()


def is_tuition(plan: Plan, payout: str) -> bool:
    """A payout is taken to be tuition unless its label names fees, housing or the like alone."""
    label = plan.payouts[payout].label
    return "tuition" in label.lower() or not _NOT_TUITION.search(label)


def payout_in_words(plan: Plan, payout: str) -> str:
    """university tuition; dormitory benefits"""
    label = in_sentence(plan.payouts[payout].label)
    if re.search("tuition|benefit", label, re.I):
        return label
    return f"{label} {'tuition' if is_tuition(plan, payout) else 'benefits'}"


def loads_in_words(plan: Plan, loads: dict[str, float]) -> str:
    """3% on university tuition and 1% on dormitory benefits"""
    given = [f"{rate(x)} on {payout_in_words(plan, name)}" for name, x in loads.items() if x]
    return listed(given or ["None"])


def limits_benefit(case: Case) -> bool:
    """Whether a floor or a cap bears on what a year of use pays."""
    return any(not isinstance(each.formula, Amount) for each in case.assumptions.outcomes)


def formula_in_words(plan: Plan, formula: Formula) -> str:
    """the lesser of 101% of tuition and the greater of the account balance and ..."""
    if isinstance(formula, Amount):
        share = "" if formula.share is None else f"{rate(formula.share)} of "
        if not formula.payout:
            return share + _BASES[formula.base]
        if formula.payout in plan.payouts and not is_tuition(plan, formula.payout):
            return share + payout_in_words(plan, formula.payout)
        level = _payouts(plan, [formula.payout])
        return f"{share}the {level}{'' if 'tuition' in level.lower() else ' level of tuition'}"
    # With the inner choices last, it is plain where each begins.
    options = sorted(formula.of, key=lambda each: not isinstance(each, Amount))
    words = [formula_in_words(plan, each) for each in options]
    inner = sum(not isinstance(each, Amount) for each in options)
    if inner > 1:
        words[-inner:] = (f"({text})" for text in words[-inner:])
    picks = ("greater", "greatest") if formula.pick == "greater_of" else ("lesser", "least")
    return f"the {picks[len(words) > 2]} of {listed(words)}"


def types_in_words(plan: Plan, codes: Iterable[str]) -> str:
    """A whole group of contract types goes by its heading."""
    codes, types = list(codes), plan.contract_types
    left_out = {kind.group for code, kind in types.items() if code not in codes}
    names = (
        kind.group if kind.group and kind.group not in left_out else kind.full_label
        for code, kind in types.items()
        if code in codes
    )
    labels = list(dict.fromkeys(names))
    return "; ".join(labels) if any("," in label for label in labels) else listed(labels)


def _payouts(plan: Plan, codes: Iterable[str]) -> str:
    return listed(in_sentence(plan.payouts[c].label) if c in plan.payouts else c for c in codes)


def _after_entrance(years: int | None) -> str:
    return f"{counted(years, 'year')} after entrance" if years else "never"


_TERMS: dict[str, Callable[[Plan, Terms], str]] = {
    "What unused units pay": lambda plan, x: formula_in_words(plan, x.refund_formula),
    "What a cancellation pays": lambda plan, x: formula_in_words(plan, x.cancellation_formula),
    "Benefits expire": lambda _, x: _after_entrance(x.expires_after_years),
    "Value is frozen": lambda _, x: _after_entrance(x.value_frozen_after_years),
    "Fiscal year of closure": lambda _, x: str(x.closes or "never"),
    "Part terms carry over": lambda _, x: "yes" if x.part_terms_carry_over else "no",
    "Also paid with each term": lambda plan, x: _payouts(plan, x.also_pays) or "nothing",
}


def amended_terms(plan: Plan, before: Terms, after: Terms) -> Iterator[tuple[str, str, str]]:
    """Each term that differs: its label, what it was and what it is."""
    for label, words in _TERMS.items():
        changes: dict[tuple[str, str], list[str]] = {}
        for code in plan.contract_types:
            old, new = (words(plan, terms.of(code)) for terms in (before, after))
            changes.setdefault((old, new), []).append(code)
        for (old, new), codes in changes.items():
            if old != new:
                whose = f" ({types_in_words(plan, codes)})" if len(changes) > 1 else ""
                yield label + whose, old, new
    for code in plan.payouts:
        caps = (terms.growth_caps.get(code) for terms in (before, after))
        old, new = ("none" if cap is None else str(rate(cap)) for cap in caps)
        if old != new:
            yield f"Cap on the yearly rise ({_payouts(plan, [code])})", old, new


def benefit_rules(case: Case) -> dict[str, str]:
    """Sentences on each contract term that the valuation applies, by heading."""
    rules = {
        "Fees paid together": _by_type(case, _fees),
        "Cap on growth": " ".join(_growth_caps(case)),
        "Cancellation benefit": _by_type(case, _cancellation),
        "Refund benefit": _by_type(case, _refund),
        "Time limits": _by_type(case, _time_limits),
    }
    return {heading: text for heading, text in rules.items() if text}


def _by_type(case: Case, sentences: Callable[[Case, Terms], Iterator[str]]) -> str:
    """Where types differ, each rule is headed by the types that have it."""
    holders: dict[str, list[str]] = {}
    for code in case.plan.contract_types:
        holders.setdefault(" ".join(sentences(case, case.terms.of(code))), []).append(code)
    if len(holders) == 1:
        return next(iter(holders))
    *few, most = sorted(holders, key=lambda text: len(holders[text]))
    names = {text: types_in_words(case.plan, codes) for text, codes in holders.items()}
    if all(few) and len(holders[most]) > 2:
        names[most] = "All other contracts"
    return " ".join(f"{names[text]}: {text}" for text in (*few, most) if text)


def _fees(case: Case, terms: Terms) -> Iterator[str]:
    if terms.also_pays:
        fees = _payouts(case.plan, terms.also_pays)
        noun = "benefits" if terms.also_pays[1:] else "benefit"
        yield f"Each term drawn also pays the same share of a year of the {fees} {noun}."


def _growth_caps(case: Case) -> Iterator[str]:
    for code, cap in case.terms.growth_caps.items():
        yield (
            f"The {_payouts(case.plan, [code])} benefit rises by at most {rate(cap)} a year, "
            "and catches up in years when the charge rises by less."
        )
        if (paid := case.tuition_paid.get(code, case.tuition[code])) < case.tuition[code]:
            yield f"It is now {dollars(paid)}, against {dollars(case.tuition[code])} charged."


def _cancellation(case: Case, terms: Terms) -> Iterator[str]:
    formula = terms.cancellation_formula
    if not case.schedule and (case.assumptions.cancellation_rates or formula != Amount("balance")):
        yield f"A cancellation before entrance pays {_refunded(case, formula)}."
        yield from _unfinished(case, formula)


def _refund(case: Case, terms: Terms) -> Iterator[str]:
    formula, assumed = terms.refund_formula, case.assumptions
    unused = assumed.leaves_units or assumed.refunds.dormant or any(assumed.refunds.rates)
    ends = terms.closes or terms.expires_after_years
    if not case.schedule and (unused or ends or formula != Amount("balance")):
        yield f"For benefits left unused, the plan pays {_refunded(case, formula)}."
        if ends or any(assumed.refunds.rates):
            yield from _unfinished(case, formula)


def _refunded(case: Case, formula: Formula) -> str:
    """To say that a refund "pays tuition" would suggest that it goes to a school."""
    plain = formula == Amount("tuition")
    return "the value of the unused tuition" if plain else formula_in_words(case.plan, formula)


def _unfinished(case: Case, formula: Formula) -> Iterator[str]:
    paying = case.census is not None and case.census.payments_remaining.any()
    if "tuition" in formula.bases and (paying or case.contract_payments is not None):
        yield (
            "A contract that is still being paid for gets tuition only on the share paid, "
            "or its balance if that is more."
        )


def _time_limits(case: Case, terms: Terms) -> Iterator[str]:
    if years := terms.value_frozen_after_years:
        yield f"A contract’s value stops growing {_after_entrance(years)}."
    if years := terms.expires_after_years:
        fate = "refunded" if terms.refund_formula.bases else "forfeited"
        yield f"Benefits expire {_after_entrance(years)}, and what is left is then {fate}."
    if terms.closes:
        yield f"Whatever remains is refunded in fiscal {terms.closes}."
