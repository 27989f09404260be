"""The words of a table: its headings, and the labels of its stations and lines."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from cadnav.files.offsets.numbers import LONGEST, UNIT, Length, length, typed, unit_named

_STATION = r"st|stns?|sta|stat|stations?|sections?|sec|ord|ordinat[ae]s?|spant(?:en)?|spt|couples?|cuadernas?"
_FRAME = r"fr|frs|frames?"
_WATERLINE, _BUTTOCK = r"[dl]?w[./]? ?ls?|water ?lines?", r"b|bt|btk|butts?|buttocks?"
_HALF_BREADTH = r"(?:half ?)?(?:breadth|width|beam)s?|hb"
_HEIGHT = r"heights?|ht|hgt"

# In order of precedence.
_HEADINGS = {
    "x": r"x",
    "y": rf"y|{_HALF_BREADTH}|offsets?|transverse|from (?:cl|cent(?:re|er) ?line)",
    "z": rf"z|{_HEIGHT}|vertical|above|elevation",
    "x ": r"dist|distances?|pos|positions?|location|length|longitudinal|(?:from|of) (?:ap|fp|bow|stem|stern|transom)",
    "station": _STATION,
    "frame": _FRAME,
    "waterline": rf"{_WATERLINE}|drafts?|draughts?",
    "aside": r"id|no|nr|num|numbers?|index|points?|names?|remarks?|notes?|comments?|totals?|sum",
}
_PREFIXES = {"station": _STATION, "frame": _FRAME, "waterline": _WATERLINE, "buttock": _BUTTOCK, "x": "x", "z": "z"}
_PREFIX = re.compile("|".join(rf"(?<![a-z])(?P<{kind}>{words})(?![a-z])" for kind, words in _PREFIXES.items()))
_END = re.compile(
    r"(?<![a-z])(?:(?P<aft>a\.?p\.?|stern|transom)|(?P<fore>f\.?p\.?|bow|stem)|(?:a?mid ?ships?))(?![a-z])"
)
_NUMBER = r"\d{1,4}(?:\.\d+|[¼-¾])?"
_RUN = re.compile(rf"{_NUMBER}(?: ?(?:[-–~]|to) ?{_NUMBER}|(?: ?(?:[,;&]|and) ?{_NUMBER})+)")

# A ratio is written x/L, x_over_L, 2y/B, y/(B/2), y/0.5B, z (% of T), x_norm and so on.
_DIMENSIONS = {
    "L": r"l_?(?:pp|bp|wl|oa)?|length",
    "B": r"b_?(?:wl|max)?|beam|breadth",
    "T": r"[tdh]|draft|draught|depth",
}
_DIMENSION = (
    r"(?:the )?\(?(?P<before>(?:0?[.,]5|½|half)[ *_-]?)?"
    rf"(?:{'|'.join(f'(?P<{symbol}>{names})' for symbol, names in _DIMENSIONS.items())})"
    r"(?![a-z])(?P<after> ?/ ?2\b)?\)?"
)
# A stroke before a whole word parts two headings, as in the corner "x / draft".
_OVER = r" ?/ ?(?! ?[a-z]{5})|[ _]over[ _]|_(?=[lbt]\b)"
_QUOTIENT = re.compile(rf"(?<![a-z0-9])(?P<twice>2[ *]?)?(?P<axis>[xyz])(?:{_OVER}){_DIMENSION}", re.IGNORECASE)
_SHARE = re.compile(
    r"(?:%|(?<![a-z])(?:per ?cent\w{0,4}|pct|frac(?:tions?)?|ratios?|norm(?:ali[sz]ed)?|non-?dim\w{0,8})(?![a-z]))"
    rf"(?: ?(?:of )?{_DIMENSION})?",
    re.IGNORECASE,
)
# What is worked out from offsets, and often stands beside or under them.
_DERIVED = re.compile(
    r"\b(?:areas?|volumes?|displacements?|girths?|moments?|levers?|products?|functions?|multipliers?|simpson\w*"
    r"|coeff\w*|inertia|entrance|(?:water ?line|wl) length|length of (?:the )?(?:water ?line|wl)"
    r"|max(?:imum)? (?:half|breadth|beam)\w*|sm|lcb|lcf|vcb|kb|[bk]m[tl]?|tpc|mct|awp|c[bpmw]|cwp)\b"
)

# The named lines of a hull, from the keel up, and those that are no part of its shell.
KEEL, RABBET, BOTTOM, SIDE, SHEER, OTHER = range(6)
_LINES = {
    OTHER: r"coaming|skeg|rudder|cent(?:re|er) ?board|cabin|cockpit|bulwark|rail|crown|camber|diag(?:onal)?s?"
    r"|deck (?:at )?(?:cl|cent(?:re|er)(?: ?line)?)",
    SHEER: r"sheer(?:line)?|gunwale|gunnel|deck",
    RABBET: r"rabbet|rebate|fairbody",
    KEEL: r"keel|profile|cent(?:re|er) ?line",
    SIDE: r"chines?|knuckles?|plank|strake|seam|^line",
    BOTTOM: r"bottom",
}


class Heading(NamedTuple):
    kind: str  # a key of `_HEADINGS`, or empty
    unit: str
    bow: str | None  # the way to the bow, of a distance along the hull
    is_ratio: bool = False


class Ratio(NamedTuple):
    """A heading of non-dimensional offsets."""

    text: str
    axis: str
    dimension: str  # "L", "B", "T" or "D"; empty if it names none
    is_half: bool  # the ratio is of half that dimension
    is_percentage: bool


class Label(NamedTuple):
    kind: str  # a key of `_PREFIXES`, or empty
    length: Length | None = None
    end: str = ""  # "aft" or "fore"
    run: str = ""  # several stations, as in 4-6 or 4,5,6

    @property
    def numbers(self) -> list[float]:
        """The stations of the run, ascending."""
        if not self.run:
            return []
        ends = sorted(found.value for number in re.findall(_NUMBER, self.run) if (found := length(number)))
        between = range(math.floor(ends[0]) + 1, math.ceil(ends[-1])) if re.search("[-–~]|to", self.run) else ()
        return sorted([*ends, *map(float, between)])


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+", _plain(text.replace("%", " percent").replace("½", "half "))))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    """What a row or a column holds, by its name."""
    if len(text) > LONGEST:
        return Heading("", "", None)
    words = _words(re.sub(r"(?<=\b[a-z])\.", "", text.lower()))
    kind = next((kind for kind, names in _HEADINGS.items() if re.search(rf"\b(?:{names})\b", words)), "").strip()
    unit = re.search(rf"(?<![^\W_])(?!in [a-z]){UNIT}", _plain(text))
    bow = "+x" if re.search(r"\bx\b|\b(?:fwd|forward) of|from (?:ap|aft|stern|transom)", words) else None
    if re.search(r"\baft of|\babaft|from (?:fp|bow|stem)", words):
        bow = "-x"
    ratios = _ratios(text, kind)
    if ratios:
        return Heading(kind if kind in ("station", "waterline") else ratios[0].axis, "", bow, is_ratio=True)
    return Heading(kind, unit_named(unit[0]) if unit else "", bow)


def ratios_in(text: str) -> list[Ratio]:
    """The ratios that a heading names."""
    told = heading(text)
    return _ratios(text, told.kind) if told.is_ratio else []


def quotients_in(text: str) -> list[Ratio]:
    """Each ratio such as x/L or 2y/B in the text."""
    return [_ratio(match, match["axis"].lower()) for match in _QUOTIENT.finditer(text)]


def _ratios(text: str, kind: str) -> list[Ratio]:
    """`kind` is what the heading holds by its other words."""
    quotients = quotients_in(text)
    share = _SHARE.search(text)
    if quotients or not share or length(text) or _DERIVED.search(_words(text)):
        return quotients
    by_dimension = next((axis for axis, symbol in zip("xyz", _DIMENSIONS, strict=True) if share[symbol]), "")
    axis = {"station": "x", "waterline": "z", "x": "x", "y": "y", "z": "z"}.get(kind, by_dimension)
    return [_ratio(share, axis)] if axis else []


def _ratio(match: re.Match[str], axis: str) -> Ratio:
    dimension = next((symbol for symbol in _DIMENSIONS if match[symbol]), "")
    if dimension == "T" and (match["T"] == "D" or match["T"].lower() in ("h", "depth")):
        dimension = "D"  # a small d is the draft
    is_percentage = match[0].lower().startswith(("%", "per", "pct"))
    is_half = bool(match["before"] or match["after"] or match.groupdict().get("twice"))
    text = match[0] if "(" in match[0] else match[0].removesuffix(")")
    return Ratio(text, axis, dimension, is_half, is_percentage)


def parts(text: str) -> list[str]:
    """The two headings in a cell such as `x \\ z`, `STN/WL` or `x/L \\ z/T`, or else the one."""
    masked = text
    for pattern in (_QUOTIENT, _SHARE) if len(text) <= LONGEST else ():
        masked = pattern.sub(lambda match: "_" * len(match[0]), masked)
    stroke = re.search(r"[\\/|]", masked)
    if not stroke:
        return [text]
    halves = [text[: stroke.start()], text[stroke.end() :]]
    return halves if all(heading(half).kind for half in halves) else [text]


def is_derived(text: str) -> bool:
    """Whether a name is that of something worked out from the offsets, such as an area."""
    has_number = re.search(r"\d", re.sub(r"(?:m|ft|in)\^?[234]\b", "", text))  # other than the power of a unit
    return len(text) <= LONGEST and not has_number and bool(_DERIVED.search(_words(text)))


def unit_alone(text: str) -> str:
    """The unit in a cell that holds nothing else."""
    return unit_named(text.strip("()[]. ")) if text[:1] not in "'\"" and len(text) < LONGEST else ""


@lru_cache(maxsize=1 << 16, typed=True)
def label(text: str) -> Label | None:
    """A station, a waterline or a buttock, by its number, its position or its name."""
    rest = " ".join(text.lower().split())
    if len(text) > LONGEST or not rest:
        return None
    if bare := _numbered(Label(""), text):
        return bare
    if re.fullmatch(r"#-?\d[\d.,/¼-¾]*", rest):
        return _numbered(Label("frame"), rest[1:])
    if re.fullmatch(r"b[./]?l\.?|base ?(?:line)?", rest):
        return Label("waterline", length("0"))
    kind = end = ""
    if named := _END.search(rest):
        kind, end, rest = "station", named.lastgroup or "", f"{rest[: named.start()]} {rest[named.end() :]}"
    if prefix := _PREFIX.search(rest):
        kind = str(prefix.lastgroup)
        after = re.sub(r"^\.?(?: ?no\.?)?" + "-?" * (kind not in "xz"), "", rest[prefix.end() :])
        rest = f"{rest[: prefix.start()]} {after}"
    rest = rest.strip(" =:#_/()[]").removesuffix(" -")
    if not kind or not rest:
        return Label(kind, end=end) if named or (prefix and prefix[0][0] in "dl") else None
    found = _numbered(Label(kind, end=end), rest)
    if found and found.length and not found.length.may_be_thousands and (typed_in := typed(rest)):
        return found._replace(length=typed_in)
    return found


def _numbered(named: Label, text: str) -> Label | None:
    """`4,5,6` is a run of stations, though it could be feet, inches and eighths."""
    found = named._replace(length=length(text), run=text if _RUN.fullmatch(text) else "")
    if found.run.count(",") > 1 and {b - a for a, b in pairwise(found.numbers)} == {1.0}:
        return found._replace(length=None)
    return found if found.length or found.run else None


@lru_cache(maxsize=4096)
def line_kind(text: str) -> int | None:
    """Which of a hull's lines a name is; None if it is not known."""
    words = _words(text) if len(text) <= LONGEST else ""
    return next((kind for kind, names in _LINES.items() if re.search(rf"(?<![a-z])(?:{names})\b", words)), None)


def line_name(text: str) -> str:
    """The name of a line, without the words that say whether this is its height or its half-breadth."""
    for ratio in ratios_in(text):
        text = text.replace(ratio.text, " ")
    words = " ".join(re.findall(r"[^\W_]+", _plain(text)))
    return " ".join(
        re.sub(rf"\b(?:{_HALF_BREADTH}|{_HEIGHT}|[yz]|half|of|at|above \w+|from \w+|{UNIT})\b", "", words).split()
    )


def is_label(text: str) -> bool:
    return label(text) is not None or line_kind(text) is not None


def group(text: str) -> str:
    """ "y", "z" or "diagonal" for a heading over several lines, such as "Heights above base"; else empty."""
    if re.fullmatch(r"diagonals\W*", text, re.IGNORECASE):
        return "diagonal"
    if re.fullmatch(r"buttocks\W*", text, re.IGNORECASE):
        return "z"
    kind = heading(text).kind
    return kind if kind in ("y", "z") and not is_label(re.sub(r"(?i)cent(re|er) ?line", "", text)) else ""
