"""How the rows that are not data are worded. Both Python and Arrow read these patterns."""

BARE_TOTAL = r"(?:grand |sub[- ]?|report |overall )?totals?[ :*]*"
TOTAL = rf"{BARE_TOTAL}(?: (?:all|of|for) .*| \w+|\(.*\))?[ :*]*|weighted average.*"
SHARES = r"(?:percent(?:age)?|%) of total"
OTHER_TOTAL = r"(?:sub)?totals?[ :,].*|.* (?:sub)?totals?:?|sum|all(?: \w+)?"
RULE = "[-=_+: \u2500-\u257f]"
MARKED = rf"[*#†‡¹²³].*|//.*|[(\[][0-9a-z][)\]] .*|[-=_]{{3,}}.*|{RULE}{{3,}}"
ROW_COUNT = r"\(?([0-9,]+) (?:row|record)\(?s?\)?(?: \w+){0,2}[.)]?(?: \([0-9.]+ sec\))?"
_FROM_DATABASE = r"(?:sql|mysql|sqlite|db2 =)>.*|(?:time|elapsed|completion time): +[0-9].*|\\\."
NOTE = rf"(?:(?:foot)?notes?|sources?):.*|{ROW_COUNT}|{_FROM_DATABASE}"
ANNOUNCED = (
    r"(?:(?:foot)?notes?|(?:data )?sources?|prepared|printed|generated|exported|created|run date"
    r"|run on|as of|page|end of|confidential)(?:[ :].*)?"
)
