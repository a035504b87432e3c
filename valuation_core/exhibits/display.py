"""How an exhibit leaves a notebook cell: as data, which each output draws in its own way."""

import json
import re
from dataclasses import is_dataclass
from typing import Any

MIME = "application/vnd.prepaid.exhibits.v1+json"
# What comes with text pasted from Word, a PDF or a database, and which fonts or XML refuse.
_HYPHENS = re.compile("[\x1e\u2010\u2011]")
_SPACES = re.compile("[\x0b\x0c\x1c\x1d\x85\u2000-\u2006\u2008-\u200a\u2028\u2029]")
_FIXED_SPACES = re.compile("[\u2007\u202f]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u2060\ud800-\udfff\ufeff\ufffe\uffff]")


class Displayed:
    """Base of everything that a notebook cell can show."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        exhibits = self if isinstance(self, tuple) else [self]
        return {MIME: {"exhibits": _printable(json.loads(json.dumps(exhibits, default=_plain)))}}

    def __repr__(self) -> str:
        if isinstance(self, tuple):
            return f"<{', '.join(repr(each)[1:-1] for each in self) or 'No exhibits'}>"
        id, title = getattr(self, "id", ""), getattr(self, "title", "")
        return f"<{' '.join(filter(None, (type(self).__name__, id, title and repr(title))))}>"


def printable(text: str) -> str:
    """The text as its author saw it, without characters that some output would refuse."""
    text = _FIXED_SPACES.sub("\N{NO-BREAK SPACE}", _SPACES.sub(" ", _HYPHENS.sub("-", text)))
    return _INVISIBLE.sub("", text)


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_printable(each) for each in value]
    return printable(value) if isinstance(value, str) else value


def _plain(value: Any) -> Any:
    """An exhibit's parts as mappings, and NumPy's numbers as Python's."""
    return vars(value) if is_dataclass(value) else value.tolist()
