"""Numbers as they are written in every locale, with or without a unit."""

from __future__ import annotations

import re
import unicodedata
from math import isfinite

_GAP = "[ '’]"
_EXPONENT = r"(?:[eE][+-]?\d+)?"
# These leave no doubt about the decimal mark. They are also given to Arrow, so they keep to plain RE2.
_NOT_GROUPED = r"(?:0?{0}\d+|\d{{4,}}{0}\d+|\d+{0}(?:\d{{1,2}}|\d{{4,}})|\d+{0}\d+[eE][+-]?\d+|\d+(?:{1}\d{{3}})+{0}\d+|\d+(?:{1}\d{{3}}){{2,}})"
SHOWS_POINT = "^[+−-]?" + _NOT_GROUPED.format(r"\.", ",") + r"(?:[eE][+-]?\d+)?(?:\s*[^\d.,/:\s-].*)?$"
SHOWS_COMMA = "^[+−-]?" + _NOT_GROUPED.format(",", r"\.") + r"(?:[eE][+-]?\d+)?(?:\s*[^\d.,/:\s-].*)?$"

_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_FORMS = [
    (
        re.compile(rf"(?:\d+|[1-9]\d{{0,2}}(?:(?:{_GAP}|{group})\d{{3}})+|(?={mark}\d))(?:{mark}\d*)?", re.ASCII),
        mark[-1],
    )
    for mark, group in ((r"\.", ","), (",", r"\."))
]
_FRACTION = re.compile(r"([+-]?)(?:(\d{1,9})[ -])?(\d{1,9})/([1-9]\d{0,8})\s*([^\d.,/].*)?", re.ASCII | re.DOTALL)
_DECIMAL = re.compile(rf"([+-]?) ?([\d.,](?:[\d.,]|{_GAP}(?=\d))*)({_EXPONENT})\s*(.*)", re.ASCII | re.DOTALL)


def _digits(body: str, decimal: str) -> str:
    """`decimal` is the mark that the rest of the file uses, "" if nothing shows it, or "?" if a point is in doubt too."""
    either = _EITHER.fullmatch(body)
    if either:
        if decimal == "?" or (not decimal and either[1] == ","):
            whole, part = body.replace(either[1], ""), body.replace(",", ".")
            raise ValueError(f"is ambiguous, as nothing else shows the decimal mark: write {whole} or {part}0")
        return body.replace(either[1], "." if either[1] == (decimal or ".") else "")
    for form, mark in _FORMS:
        if form.fullmatch(body):
            return re.sub(rf"[^\d{mark}]", "", body).replace(",", ".")
    raise ValueError("is not a number")


def split_quantity(text: str, decimal: str = "") -> tuple[float, str]:
    """The number and the unit of a text such as `3/8 in` or `1.250,5 N/mm²`. A ValueError says what is wrong."""
    text = re.sub("(?<=\\d)(?=[¼-¾⅐-⅞])", " ", text.strip())
    text = re.sub("[^²³¹⁰-⁹º″˚]+", lambda run: unicodedata.normalize("NFKC", run[0]), text)
    text = text.replace("−", "-").replace("–", "-").replace("⁄", "/")
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, above, below, unit = fraction.groups()
        return (-1 if sign == "-" else 1) * (int(whole or 0) + int(above) / int(below)), unit or ""
    found = _DECIMAL.fullmatch(text)
    if not found or re.match(r"[\d/:+-]", found[4]):
        raise ValueError("is not a number")
    sign, body, exponent, unit = found.groups()
    value = float(sign + _digits(body, body[-4] if exponent and _EITHER.fullmatch(body) else decimal) + exponent)
    if not isfinite(value):
        raise ValueError("is too large")
    return value, unit


def is_number(text: str) -> bool:
    try:
        return not split_quantity(text, ".")[1]
    except ValueError:
        return False
