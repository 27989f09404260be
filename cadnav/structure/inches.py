"""Recognising a profile's size that is written in inches, so that it is never taken for millimetres."""

from __future__ import annotations

import re

from cadnav.errors import InputError
from cadnav.units import metres_in

_LETTERS = re.compile(r"(fb|hp|l|t) ?(?=[\d.])")
_INCH_MARK = re.compile(r""" ?(?:"|''|″|”|inches|inch|in)""")
_DECIMAL = re.compile(r"\d*\.?\d+")
_FRACTION = re.compile(r"(?:(\d{1,2})[ -])?(\d{1,2})/(2|4|8|16|32)")


def refuse_inches(given: str, text: str, *, max_depth: float) -> None:
    """Refuse a size such as "L 4x3x5/16", and say what it is in mm.

    A size is in inches if it is marked so, or if it has a thickness under one and a depth of one or more. A depth under
    one is a size in metres.

    Args:
        given: The size as the user wrote it.
        text: The same in lower case, with a plain x and no spaces round its signs.
        max_depth: The greatest depth at which a size without marks is taken to be in inches.
    """
    letters = _LETTERS.match(text)
    if not letters:
        return
    unmarked, marks = _INCH_MARK.subn("", text[letters.end() :])
    words = re.split("([x+])", unmarked)  # the sizes, with the signs between them
    sizes = [_inches(word) for word in words[::2]]
    if len(sizes) < 2 or not all(sizes):
        return
    if marks or min(sizes) < 1.0 <= sizes[0] <= max_depth:
        words[::2] = [f"{round(1e3 * size * metres_in('in'), 1):g}" for size in sizes]
        in_mm = f"{letters[1].upper()} {''.join(words)}"
        raise InputError(f"the profile {given!r} seems to be in inches, but sizes are in mm; write {in_mm!r}")


def _inches(word: str) -> float:
    """The value of "4", "0.375", "5/16" or "3-1/2". Anything else, such as the two thicknesses "9/14", gives zero."""
    if _DECIMAL.fullmatch(word):
        return float(word)
    fraction = _FRACTION.fullmatch(word)
    if not fraction:
        return 0.0
    whole, numerator, denominator = map(int, fraction.groups("0"))
    return whole + numerator / denominator if numerator < denominator else 0.0
