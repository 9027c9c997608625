"""Units that a file states apart from their numbers. Passed over, they would leave the numbers in the wrong unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from .names import snake
from .units import NUMBER, Kind, kind_of, squash

# Units of a recorded signal that is no stress.
_SIGNAL_UNITS = ("kn", "knm", "lb", "lbf", "kip", "mv", "microstrain", "με", "μm m", "um m")
_ALSO_WORDS = ("in", "m", "pa", "foot", "meter", "degree")  # PA is a welding position
_UNIT_WORDS = ("unit", "units", "einheit")


def is_unit(text: str, announced: bool = True) -> bool:
    """A spelling that is also an ordinary word counts only where a unit has been announced."""
    if squash(text) in _ALSO_WORDS:
        return announced
    return kind_of(text) not in (None, NUMBER) or snake(text).replace("_", " ") in _SIGNAL_UNITS


def holds_units(header: str, cells: Sequence[str]) -> bool:
    """Whether a column has nothing but units. Split at its blanks, the row `0.1 mm,4.2` has the cell `mm,4.2`."""
    announced = not header or not set(_UNIT_WORDS).isdisjoint(snake(header).split("_"))
    return any(cells) and all(is_unit(re.split("[,;|]", cell)[0], announced) for cell in cells if cell)


def named_units(remarks: Iterable[str]) -> list[str]:
    """The units that titles and comments name with no number before them, as in `Stresses in ksi`."""
    found = [
        word.strip("()[].")
        for remark in remarks
        for before, word in pairwise(["", *re.findall(r"[^\s,;:=|\"#]+", remark)])
        if not before[-1:].isdigit() and is_unit(word, snake(before) in ("in", *_UNIT_WORDS) or word[0] in "([")
    ]
    return list(dict.fromkeys(found))


def doubt(named: Iterable[str], kind: Kind, assumed: str, signal: bool = False) -> str:
    """Why bare numbers cannot be taken in the assumed unit, or an empty text. A signal may also be in kN, say."""
    for unit in named:
        other = kind_of(unit)
        if (other is kind and kind.factor(unit) != kind.factor(assumed)) or (signal and other is None):
            return f"would be read in {assumed}, but the file's title or comment says {unit}: put the unit in a header"
    return ""
