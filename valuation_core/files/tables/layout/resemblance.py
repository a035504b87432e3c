"""Which of our columns a file's own heading seems to mean.

A heading is reduced to ideas: "Semesters Used" and "UNITS_REDEEMED" are both units and used.
"""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches

from valuation_core.files.tables.codes import heading_key

_WORDS_FOR = {
    "units": "unit semester sem credit hour hr term quarter certificate share",
    "bought": "purchased purchase purch pur prch sold contracted original orig issued issue sale "
    "acquired owned",
    "used": "use usage redeemed redemption distributed distribution dist disbursed utilized "
    "consumed taken withdrawn spent drawn",
    "remaining": "remain rem rmn left unused outstanding available avail unredeemed unpaid due",
    "balance": "bal",
    "value": "val",
    "status": "stat sts standing",
    "type": "typ product prod kind category",
    "plan": "option opt schedule method mode",
    "date": "dt dte day on",
    "year": "yr",
    "birth": "born bday brth",
    "entrance": "entry entering enter matriculation matric matr college graduation grad",
    "enrollment": "enrolment enroll enrolled enrl",
    "students": "fte headcount undergraduate",
    "start": "begin first",
    "effective": "eff application signed opened open",
    "payment": "pay pmt pymt pymnt paymt",
    "installment": "instalment instl inst",
    "monthly": "periodic regular annual mthly",
    "months": "mo",
    "paid": "pd received",
    "contributions": "contributed contrib deposit principal premium",
    "frozen": "freeze locked",
    "count": "cnt qty quantity frequency",
    "number": "no num nbr nr",
    "id": "identifier key ref reference",
    "contracts": "accounts",
    "account": "acct acc acnt contract cntr agreement policy",
    "grade": "grd",
    "school": "institution university campus instnm",
    "tuition": "",
    "fees": "",
    "fiscal": "fy fye",
    "academic": "ay",
    "refunds": "",
    "participants": "",
    "name": "",
}
_SHORTHAND = {"dob": "birth date", "pey": "entrance year", "eey": "entrance year"}
_FILLERS = (
    "the of to in at as and for per total tot current curr cur code cd amount amt dollar ytd "
    "ltd cumulative cum net expected exp projected proj anticipated estimated est beneficiary "
    "bene benef ben student child level desc description hs high fall"
)
# Each set of ideas, apart from a column's own name, that means the column.
_MEANINGS = {
    "id": ("account", "account number", "account id"),
    "type": ("plan", "plan type", "plan name", "type name", "tuition plan"),
    "purchase_date": ("bought date", "account date", "effective date", "enrollment date"),
    "entrance_year": (
        "entrance", "entrance date", "enrollment year", "start year", "used year", "entrance units",
    ),
    "birth_date": ("birth",),
    "payment_plan": ("payment type", "installment plan"),
    "count": ("number", "contracts", "number contracts", "count contracts"),
    "units_bought": ("units", "units number", "units count", "year bought"),
    "units_used": ("used", "units paid", "year used"),
    "units_remaining": ("remaining", "units balance", "year remaining"),
    "paid_in": ("contributions", "contributions paid", "payment paid"),
    "account_balance": ("balance", "account value", "refunds value"),
    "frozen_value": ("frozen", "frozen balance"),
    "installment": ("payment", "monthly payment", "monthly installment", "installment payment"),
    "payments_remaining": ("installment remaining", "months remaining"),
    "school": ("school name", "name"),
    "tuition": ("tuition fees",),
    "enrollment": ("students",),
    "participants": ("plan students",),
    "fiscal_year": ("fiscal", "year"),
    "academic_year": ("academic", "year"),
}  # fmt: skip
# With one of these, a heading is about something else: "Purchaser DOB", "Unit Price".
_ELSEWHERE = (
    "purchaser owner buyer parent spouse successor address mail email phone city state county "
    "country zip ssn price cost rate percent last prior previous flag place bank discount"
)
_NEARLY = 0.82

_IDEAS = {word: idea for idea, words in _WORDS_FOR.items() for word in (idea, *words.split())}
_IDEAS |= dict.fromkeys(_FILLERS.split(), "") | dict.fromkeys(_ELSEWHERE.split(), "elsewhere")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")


def resembled(heading: str, names: Iterable[str]) -> str | None:
    """The name that the heading most likely means, if any."""
    ideas = _ideas(heading)
    scores = {name: _score(heading, ideas, name) for name in names}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] else None


def _score(heading: str, ideas: frozenset[str], name: str) -> float:
    if "elsewhere" in ideas - _ideas(name):
        return 0
    score = 0.0
    for meaning in filter(None, map(_ideas, (name, *_MEANINGS.get(name, ())))):
        others = ideas - meaning - {"account"}
        # Two ideas together are evidence enough to bear a word that we do not know.
        bearable = len(meaning - {"account"}) > 1 and not others & (_WORDS_FOR.keys() - {"number"})
        if meaning <= ideas and (not others or bearable):
            score = max(score, 1 + len(meaning) - len(others) / 10)
    ours, theirs = heading_key(name), heading_key(heading)
    spelling = SequenceMatcher(None, ours, theirs).ratio()
    is_slip = spelling >= _NEARLY or sorted(ours) == sorted(theirs)
    is_known = all(idea in _WORDS_FOR for idea in ideas)
    return score + spelling if score or (is_slip and not is_known) else 0


def _ideas(heading: str) -> frozenset[str]:
    text = re.sub(r"(?i)\bd\.o\.b\b", "dob", heading.replace("#", " number "))
    text = re.sub(r"(?i)to[ _-]?date", "", text)
    words = " ".join(_SHORTHAND.get(w.lower(), w.lower()) for w in _WORD.findall(text)).split()
    return frozenset(idea for word in words for idea in _ideas_in(word) if idea)


def _ideas_in(word: str) -> list[str]:
    if (idea := _known(word)) is not None:
        return [idea]
    for cut in range(2, len(word) - 1):  # run together, as in ACCTSTATUS
        first, second = _known(word[:cut]), _known(word[cut:])
        if first is not None and second is not None:
            return [first, second]
    near = get_close_matches(word, _IDEAS, n=1, cutoff=_NEARLY) if len(word) > 4 else []
    return [_IDEAS[near[0]] if near else word]


def _known(word: str) -> str | None:
    forms = (word, word.removesuffix("s"), f"{word}s")
    return next((_IDEAS[form] for form in forms if form in _IDEAS), None)
