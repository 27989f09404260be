"""What the notes beside a table say of the spacing of its stations, frames, waterlines or buttocks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from cadnav.files.offsets.numbers import METRES, UNIT, Length, typed, unit_named
from cadnav.files.offsets.remarks import GAP

MAX_RATIO = 5.0  # of two spacings in one hull; a length that differs more is something else
CONVERSION_TOLERANCE = 0.05  # a spacing may be repeated roughly in another unit, as in 6 m (20 ft)
MAX_STATEMENT = 300  # characters

_SPACED = {
    "station": r"stations?|stns?\.?",
    "frame": "frames?",
    "waterline": r"water ?lines?|wls?",
    "buttock": "buttocks?",
}
_INCHES = r"\d[\d./¼-¾]{0,20}(?: \d\d?/\d\d?)?"
_AMOUNT = (
    rf"""\d[\d.,/¼-¾]{{0,12}}(?<![.,])(?:['′] ?-? ?{_INCHES}"""
    rf"""| ?(?:ft\.?|feet|foot)[ ,-]{{0,3}}{_INCHES}(?= ?(?:in|["″”]))"""
    rf"""|-\d\d?-\d| \d/\d)?(?: ?(?:{UNIT}|["″”'′]))?"""
)
_LEFT_OVER = re.compile(rf"[ +-]{{1,3}}\d[\d./]{{0,20}} ?(?:{UNIT}|[,;\t]|$)")  # the rest of an amount in two parts
_OTHER_KIND = re.compile(r"(?:\b(?:half|quarter|sub|intermediate|end|web|1/[24])|[¼½])[- ]?$")
_UNEVEN = re.compile(r"\b(?:aft|fwd|forward|except|between|then|ends|from|elsewhere)\b|^ ?(?:[/%*x×]|and \d|or \d|l\b)")

_NUMBERED = r"(?:\b(?:frames?|frs?|stations?|stns?|st|water ?lines?|wls?)\.? ?|#)"
# The stretch over which a spacing holds: "fr 0-40", "0 to 40" or "forward of station 4".
_STRETCH = re.compile(
    rf"(?:{_NUMBERED}|(?<![\d.'′-]))-?\d+ ?(?:[-–]|to) ?{_NUMBERED}?\d+(?![\d.-]?\d| ?{UNIT})"
    rf"|\b(?:of|to|from|after|beyond|abaft|before|until|above|below) {_NUMBERED}\d+"
    rf"|{_NUMBERED}\d+ ?(?:[-–]|to\b|onwards?\b)"
)
_CLAUSE_END = re.compile(r"[;\t\n|()]|(?<!\d),|,(?!\d{1,2}\b(?![-–]))|\b(?:and|then|but|except)\b")
_PLACE_WORDS = re.compile(
    r"\b(?:aft|after|fwd|forward|fore|ap|fp|bow|stern|ends?|a?midships?|peaks?|(?:fore|after)peak|holds?|cargo|engine"
    r"|machinery|room|elsewhere|otherwise|generally|thereafter|onwards?|apart|is|at|in|of|to|up|for|from|between|the)\b"
)


class UnevenSpacing(NamedTuple):
    """Notes that give more than one spacing."""

    text: str
    ratios: list[float]  # each different spacing over the largest


def stated_spacing(words: str, kind: str) -> Length | None:
    """The spacing of the stations, frames, waterlines or buttocks, if the words give just one."""
    name, words = _SPACED[kind], words.lower()
    before = _opening(name)
    patterns = (
        rf"{before}(?: ?[(\[](?P<unit>{UNIT})[)\]])?(?:{GAP}(?:is|of|at)\b)?{GAP}(?P<amount>{_AMOUNT})"
        rf"(?![\d.]\d)(?:[\t,;|](?P<after>{UNIT}))?",
        rf"\b(?:{name}) (?:are )?(?:at |every )?(?P<amount>{_AMOUNT}) (?:apart|intervals|cent(?:re|er)s|spacing)",
    )
    found = set()
    for match in (match for pattern in patterns for match in re.finditer(pattern, words)):
        if _is_of_other_kind(match):
            continue
        amount = _amount(match["amount"])
        rest = words[match.end() : match.end() + 40].partition("\n")[0]
        if not amount or amount.value <= 0.0 or _UNEVEN.search(rest) or _LEFT_OVER.match(rest):
            return None
        unit = match.groupdict().get("unit") or match.groupdict().get("after") or ""
        found.add(amount._replace(unit=amount.unit or unit_named(unit)))
    return found.pop() if len(found) == 1 else None


def uneven_spacing(words: str, kind: str) -> UnevenSpacing | None:
    """Any notes that give several spacings, as "Frame spacing: 600 mm fr 0-40; 500 mm fr 40-60" does.

    Args:
        words: The titles, notes and comments.
        kind: "station", "frame", "waterline" or "buttock".
    """
    name, words = _SPACED[kind], words.lower()
    opening = rf"{_opening(name)}|\b(?:{name}) (?:are )?(?:at |every )?(?={_AMOUNT} (?:apart|cent(?:re|er)s))"
    matches = [match for match in re.finditer(opening, words) if not _is_of_other_kind(match)]
    amounts = [amount for match in matches for amount in _amounts_in(words[match.end() : match.end() + MAX_STATEMENT])]
    usual_unit = next((amount.unit for amount in amounts if amount.unit), "m")
    sizes: list[float] = []
    for amount in amounts:
        size = amount.value * METRES[amount.unit or usual_unit]
        tolerance = 1e-6 if amount.unit in ("", usual_unit) else CONVERSION_TOLERANCE
        ratio = size / sizes[0] if sizes else 1.0
        is_another = 1.0 / MAX_RATIO <= ratio <= MAX_RATIO and not math.isclose(ratio, 1.0, rel_tol=tolerance)
        if is_another or not sizes:
            sizes.append(size)
    if len(sizes) < 2:
        return None
    lines = [words[match.start() :].partition("\n")[0][:80].strip(" ,;|\t") for match in matches[:3]]
    text = "; ".join(line for line in lines if not any(line in other for other in lines if other != line))
    return UnevenSpacing(text, [size / max(sizes) for size in sizes])


def _amounts_in(statement: str) -> Iterator[Length]:
    """The lengths that follow "station spacing", up to the first clause that speaks of anything else."""
    is_first = True
    for clause in _CLAUSE_END.split(statement):
        rest, stretches = _STRETCH.subn(" : ", clause)
        if re.search(rf"\d ?{UNIT} \d", re.sub(r"\b(?:ft|feet|foot)\b", "", rest)):
            return  # one length in two parts, such as 5 m 20 cm
        texts = re.findall(_AMOUNT, rest)
        rest = re.sub(rf"{_AMOUNT}|\b{UNIT}", " ", rest)
        if re.search(r"[^\W\d]", _PLACE_WORDS.sub("", rest)):
            return
        for amount in map(_amount, texts):
            if (
                amount
                and amount.unit in (*METRES, "")
                and amount.value > 0.0
                and (amount.unit or stretches or is_first)
            ):
                is_first = False
                yield amount


def _opening(name: str) -> str:
    """A pattern for words such as "station spacing"."""
    return rf"(?:\b(?:{name})[ _](?:are )?(?:spacing|interval|spaced)|\b(?:spacing|interval) (?:of|between) (?:{name}))"


def _is_of_other_kind(match: re.Match[str]) -> bool:
    """Whether a spacing is that of half stations, web frames or the like."""
    return bool(_OTHER_KIND.search(match.string[max(match.start() - 20, 0) : match.start()]))


def _amount(text: str) -> Length | None:
    return typed(re.sub(r"(?:feet|foot|ft\.?),?(?=.*\d)", "ft", text))
