"""How one length can be written: 2.5, 2,5 m, 2½", 2'-6" or 2-6-0."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from cadnav.units import METRES_IN

LONGEST = 80  # characters; a longer cell is neither a length nor a label
FEET_AND_INCHES = "feet and inches"  # a unit that leaves a plain number beside it in doubt
FRACTION = "fractions"  # the unit of a cell such as 25% or 0.25T
METRES = {**METRES_IN, FEET_AND_INCHES: METRES_IN["ft"]}

_UNITS = {
    FEET_AND_INCHES: r"(?:feet|ft)\.?(?:[-,/&]|\s|and){1,5}(?:inches|ins?)",
    "mm": r"mm|millimet(?:re|er)s?",
    "cm": r"cm|centimet(?:re|er)s?",
    "m": r"m|met(?:re|er)s?",
    "ft": r"ft|feet|foot",
    "in": r"ins?|inch(?:es)?",
}
UNIT = rf"(?:{'|'.join(_UNITS.values())})(?![^\W_]|/[a-z])"
_SIGNS = str.maketrans({"\u2212": "-", "–": "-", "′": "'", "’": "'", "″": '"', "”": '"', "\u2044": "/", "．": "."})
_PLAIN = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?"
_GROUPED = r"[1-9]\d{0,2}(?:[., ]\d{3})+(?:[.,]\d*)?"
_FRACTION = r"(?:(?P<whole>\d+)[ -]?)??(?P<part>[¼-¾⅐-⅞]|(?<!\d)\d{1,2}/[1-9]\d?)"
_LENGTH = re.compile(rf"(?P<sign>[+-]?)(?:(?P<digits>{_PLAIN}|{_GROUPED})|{_FRACTION}) ?(?P<unit>{UNIT}|'|\"|'')?\.?")
_PERCENTAGE = re.compile(r"(-?\d{1,3}(?:[.,]\d+)?) ?%")
_OF_DIMENSION = re.compile(r"(-?[0-2](?:[.,]\d+)?) ?(?:T|L(?:pp|bp|PP|BP)?)")
_EIGHTHS = re.compile(r"(-?)(\d{1,3})( ?- ?|[.,])(\d\d?)\3([0-7]) ?([+-]?)")
_FEET = re.compile(r"(-?)(\d+) ?(?:'|ft\.?) ?-? ?(\d.*)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_BLANK = re.compile(r"[-–—\u2212]{0,3}|[xX×]")
_WRITTEN = re.compile(r"\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?0?\d\d?)?\s*")


class Settled(str):
    """A number whose decimal sign is known to be a point, whatever the table's is."""


class Length(NamedTuple):
    digits: str
    unit: str  # empty if the number stands alone

    @property
    def value(self) -> float:
        """Taking a comma or a point as the decimal sign."""
        return float(self.digits.replace(",", "."))

    @property
    def may_be_thousands(self) -> bool:
        return not isinstance(self.digits, Settled) and bool(_THOUSANDS.fullmatch(self.digits))


def is_blank(text: str) -> bool:
    """Whether a cell says that there is no hull."""
    return bool(_BLANK.fullmatch(text))


def unit_named(word: str) -> str:
    """The usual name of a unit; empty if the word is none."""
    word = {"'": "ft", '"': "in", "''": "in"}.get(word, word.lower())
    return next((unit for unit, names in _UNITS.items() if re.fullmatch(names, word)), "")


@lru_cache(maxsize=1 << 16, typed=True)
def length(text: str) -> Length | None:
    """The number in a cell and the unit beside it, if it holds nothing else."""
    if isinstance(text, Settled):
        return Length(text, "")
    if len(text) > LONGEST:
        return None
    text = " ".join(text.translate(_SIGNS).split())
    for pattern, whole in ((_PERCENTAGE, 100.0), (_OF_DIMENSION, 1.0)):
        if match := pattern.fullmatch(text):
            return Length(Settled(repr(float(match[1].replace(",", ".")) / whole)), FRACTION)
    text = text.lower()
    if match := _EIGHTHS.fullmatch(text):
        sign, feet, _, inches, eighths, over = match.groups()
        return _feet(sign, feet, int(inches) + (int(eighths) + {"+": 0.5, "-": -0.5, "": 0.0}[over]) / 8.0)
    if (match := _FEET.fullmatch(text)) and (rest := typed(match[3])) and rest.unit in ("", "in") and rest.value < 100:
        return _feet(match[1], match[2], rest.value)
    if not (match := _LENGTH.fullmatch(text)):
        return None
    unit = unit_named(match["unit"]) if match["unit"] else ""
    if match["digits"]:
        return Length(match["sign"] + match["digits"].replace(" ", ""), unit)
    above, _, below = match["part"].partition("/")
    part = int(above) / int(below) if below else unicodedata.numeric(above)
    return Length(Settled(f"{match['sign']}{int(match['whole'] or 0) + part!r}"), unit) if part < 1.0 else None


def typed(text: str) -> Length | None:
    """A length among words, where either decimal sign may be used so long as it cannot part thousands."""
    found = length(text.strip())
    if not found or found.digits.count(",") + found.digits.count(".") > 1:
        return None
    if found.may_be_thousands and "," in found.digits:
        return None
    return Length(Settled(found.digits.replace(",", ".")), found.unit)


def _feet(sign: str, feet: str, inches: float) -> Length:
    return Length(Settled(repr((-1.0 if sign else 1.0) * (int(feet) + inches / 12.0))), FEET_AND_INCHES)


def plain_numbers(texts: Sequence[str]) -> list[float]:
    """Finite numbers as a program writes them; nothing if any is not one."""
    if not all(len(text) <= LONGEST and _WRITTEN.fullmatch(text) for text in texts):
        return []
    return [float(text) for text in texts]
