"""What the titles and notes beside a table say of its units and of what it measures."""

from __future__ import annotations

import re

from cadnav.errors import InputError
from cadnav.files.offsets.numbers import UNIT, unit_named

_SUBJECTS = {
    "x": r"stations?|distances?|positions?|x",
    "y": r"half[- ]?(?:breadth|width|beam)s?|breadths|widths|y",
    "z": r"heights?|water ?lines?|z",
    "": r"offsets?|dimensions?|values|lengths|measurements|figures|co-?ordinates|ordinates|units?|table|lines|all",
}
_SUBJECT = "|".join(_SUBJECTS.values())
_FILLER = (
    r"are|is|and|given|shown|expressed|measured|decimal|above|from|to|of|the|base|baseline|ap|fp|cent(?:re|er) ?line"
    r"|mou?lded|inside|outside|plating|plank(?:ing)?|shell"
)
GAP = r"[ \t,;:=|]{1,9}"
_STATEMENT = re.compile(
    rf"(?:\b(?P<subjects>(?:{_SUBJECT})(?:{GAP}(?:{_SUBJECT}|{_FILLER})\b){{0,8}})|^[\W_]{{0,9}}?)"
    rf"(?:(?:{GAP})?(?:\bin |[(\[](?:in )?)|(?:(?<=unit)|(?<=units)){GAP}| ?[:=] ?)(?!in [a-z])(?P<unit>{UNIT})",
    re.MULTILINE,
)
_MENTION = re.compile(
    r"\b(mm|cm|ft|feet|inches|(milli|centi)met(re|er)s?"
    r"|imperial|(english|british|us|customary) units|pieds|fu(ß|ss))\b",
    re.IGNORECASE,
)
# An amount in feet or inches: 30.3", 40', 40ft or 30 in apart. Minutes of an angle and the 1990's are none.
_IMPERIAL_AMOUNT = re.compile(
    r"(?<![\w.°'′])(?<!° )\d[\d./¼-¾]{0,12}"
    r"""(?:["″”]|['′’](?!s\b)|[ -]?(?:ft|foot|inch)\b|in\b| in\b(?=[.,;)]| ?$| (?:apart|cent|spac)))""",
    re.IGNORECASE | re.MULTILINE,
)
_QUOTED = re.compile(r"""(?<![\w"'.¼-¾])(?:["“][^"”\n]{1,80}["”]|['‘][^'’\n]{1,80}['’])""")

_RATIO = re.compile(
    rf"(?:\b(?:{_SUBJECT})\b[^\n;\d]{{0,40}}?|^\W{{0,9}}(?:as |in )?(?:an? )?(?!% (?!of)))"
    r"(?:%(?!\w)|\bper ?cent|\b(?:fraction|ratio|proportion)s? (?:of|to) (?!an inch|inch|a foot)|\bdivided by [a-z])"
    r"|(?<!from )\b(?:non-?dimensional|dimensionless|normali[sz]ed (?:by|to|offsets|half)"
    r"|(?:2 ?)?y ?/ ?\(?(?:0?\.5 ?)?b\b)",
    re.MULTILINE,
)
_WIDTH = r"(?:breadth|width|beam)"
_HALF = re.compile(r"half|½|1/2|/ ?2\b|\b(?:hb|cl|y)\b|cent(?:re|er) ?line")
_WHOLE = re.compile(
    rf"\b(?:full|whole|total)[- ](?:mou?lded )?{_WIDTH}(?P<many>s)?\b(?P<amount>(?=[^\n\d]{{0,20}}\d))?"
)
_DENIED = re.compile(r"\b(?:not|for|get|gives?|obtain|half(?: of)?) (?:the )?(?:full|whole|total)\b|\bnot half")
_FROM_WATERLINE = re.compile(
    r"\b(?:heights?|depths?|z)\b[^\n;\d]{0,30}\b(?:from|above|below|to) (?:the )?"
    r"(?:[dl]\.?w\.?l|(?:load |design )?water ?line|wl)\b(?![ .-]{0,2}\d)"
)


def said_to_be_ratios(words: str, headings: str) -> str:
    """Any heading or note that calls the offsets non-dimensional."""
    match = _RATIO.search(f"{headings.lower()}\n{_current(words)}")
    return _line_of(match) if match else ""


def check_halves(name: str, words: str, headings: str) -> None:
    """Refuse offsets that are said to be breadths from side to side."""
    words = _DENIED.sub("", _current(words))
    headings = _DENIED.sub("", headings.lower())
    in_notes = (m for m in _WHOLE.finditer(words) if m["many"] or (m["amount"] is None and not _HALF.search(words)))
    if match := _WHOLE.search(headings) or next(in_notes, None):
        raise InputError(
            f"{name}: {_line_of(match)!r} says that the breadths are whole; halve them, and call them half-breadths"
        )


def doubtful_breadths(words: str, headings: str) -> str:
    """A heading or a title that speaks of breadths, if nothing says that they are halves."""
    words, headings = words.lower(), headings.lower()
    match = re.search(rf"\b{_WIDTH}", headings) or re.search(r"\b(?:breadths|widths)\b", words)
    return _line_of(match) if match and not _HALF.search(f"{headings}\n{words}") else ""


def from_waterline(words: str) -> str:
    """Any words that measure the heights from where the hull floats."""
    return match[0] if (match := _FROM_WATERLINE.search(words.lower())) else ""


def _line_of(match: re.Match[str]) -> str:
    before, after = match.string[: match.end()], match.string[match.end() :]
    return (before.rpartition("\n")[2][-60:] + after.partition("\n")[0][:30]).strip(" ,;|\t")


def _current(words: str) -> str:
    """Without the lines that tell what the table once was."""
    return "\n".join(line for line in words.lower().split("\n") if not re.search("convert|original", line))


def stated_units(words: str) -> dict[str, set[str]]:
    """The units that the words give to "x", "y" and "z", and under "" to the whole table."""
    found: dict[str, set[str]] = {axis: set() for axis in _SUBJECTS}
    for match in _STATEMENT.finditer(_current(words)):
        axes = [axis for axis in "xyz" if re.search(rf"\b(?:{_SUBJECTS[axis]})\b", match["subjects"] or "")]
        for axis in axes or [""]:
            found[axis].add(unit_named(match["unit"]))
    return found


def mentioned_unit(words: str) -> str:
    """Any unit but metres that the words name, as in "40 ft workboat", or mark, as in 30"."""
    unquoted = _QUOTED.sub(lambda quoted: quoted[0][1:-1], words)
    match = _MENTION.search(words) or _IMPERIAL_AMOUNT.search(unquoted)
    return match[0] if match else ""
