"""Where a table begins on its sheet, and which of the rows round it are data."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cadnav.errors import InputError, suggest
from cadnav.files.offsets.labels import group, heading, is_label, label, line_kind, unit_alone
from cadnav.files.offsets.numbers import FEET_AND_INCHES, is_blank, length, typed
from cadnav.files.offsets.sheet import FAILED, Row, Sheet
from cadnav.units import METRES_IN

MOST_TITLES = 100
# A header in these words is beyond doubt, whatever stands above it.
_UNIT = r"(?:[\s_(\[]+[a-z]+[)\]]?)?"
COORDINATE = re.compile(rf"([xyz]){_UNIT}", re.IGNORECASE)
CORNER = re.compile(rf"x{_UNIT}(?:\s*[\\/]\s*z{_UNIT})?", re.IGNORECASE)
# How sure a header is. The last three have no words: a grid of numbers alone, sections that each begin with their x and
# their count of points, and a bare list of points.
CERTAIN, LIKELY, POSSIBLE, NUMERIC, COUNTED, ABSENT = range(6)
_NO_UNITS = ("coord", "coordinate", "value", "axis", "fwd", "forward", "aft", "up", "port")

_NOTE = re.compile(r"[^\w.]*[^\W\d]|[-=_`: ]{3,}$|\d\d?[.)](?:$| +[^\W\d])")
_PARTICULAR = re.compile(
    r"\b(?:spacing|interval|apart|lbp|lpp|loa|length|breadth|beam|depth|draft|draught|scale|date|rev|page)\b", re.I
)
_MISTYPED = re.compile(r"\d[-\d./,+]*")
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum)\W*", re.IGNORECASE)


class Header(NamedTuple):
    doubt: int  # from CERTAIN to ABSENT
    at: int  # the index of its row
    is_list: bool


def find_header(sheet: Sheet) -> Header | None:
    """The first of the rows most like a header."""
    found: list[Header] = []
    for index, row in enumerate(sheet.rows[:MOST_TITLES]):
        below = sheet.rows[index + 1 : index + 4]
        texts = [text for text in row.cells if text]
        if {match[1].lower() for text in texts if (match := COORDINATE.fullmatch(text))} >= set("xyz"):
            return Header(CERTAIN, index, True)
        if CORNER.fullmatch(texts[0]) and any(re.search(r"\d", text) for text in texts[1:]):
            return Header(CERTAIN, index, False)
        if not found and _heads_numbers(sheet, index):
            return Header(NUMERIC, index, False)
        has_numbers = any(_count_lengths(other.cells) >= 2 for other in below)
        if has_numbers and names_points(texts) and set(below[0].filled) <= set(row.filled):
            found.append(Header(LIKELY, index, True))
        elif has_numbers and (doubt := _heads_grid(row, below)):
            found.append(Header(doubt, index, False))
        elif not found and _begins_section(sheet, index):
            found.append(Header(COUNTED, index, True))
        elif not found and below and _is_point(texts) and next(filter(None, below[0].cells)) == texts[0]:
            found.append(Header(ABSENT, index, True))
    return min(found, default=None)


def _heads_numbers(sheet: Sheet, index: int) -> bool:
    """Whether a row heads a grid whose corner holds 0 or NaN, as a program that writes only numbers leaves it."""
    row = sheet.rows[index]
    corner = typed(row.texts[0])
    if len(row.texts) < 3 or not (row.texts[0].lower() == "nan" or (corner and corner.value == 0.0)):
        return False
    column = row.filled[0]
    below = [other for other in sheet.rows[index + 1 : index + MOST_TITLES] if length(other.cell(column).text)]
    if lacks_corner(row, below) or any(other.filled[0] < column for other in below):
        return False  # the 0 is the first waterline, beside a blank corner
    beside = [other.cells[column] for other in below]
    least_rows = 3 if len(row.texts) == 3 else 2  # fewer may be a list of points
    if len(beside) < least_rows or below[0] != sheet.rows[index + 1] or not _is_first_with_numbers(sheet, index):
        return False
    return is_monotonic(row.texts[1:]) and is_monotonic(beside)


def is_monotonic(texts: Sequence[str]) -> bool:
    """Whether these are all numbers, and each is greater than the last or each is less."""
    numbers = [typed(text.replace(",", ".")) for text in texts]
    values = [number.value for number in numbers if number]
    steps = [after - before for before, after in pairwise(values)]
    return len(values) == len(texts) and (all(step > 0.0 for step in steps) or all(step < 0.0 for step in steps))


def _is_first_with_numbers(sheet: Sheet, index: int) -> bool:
    return not any(length(row.texts[0]) and _count_lengths(row.cells) >= 2 for row in sheet.rows[:index])


def _begins_section(sheet: Sheet, index: int) -> bool:
    row = sheet.rows[index]
    if not is_point_count(row):
        return False
    points = sheet.rows[index + 1 : index + 1 + min(2, int(float(row.texts[1])))]
    return bool(points) and all(map(is_point_pair, points)) and _is_first_with_numbers(sheet, index)


def is_point_count(row: Row) -> bool:
    """Whether a row may begin a section, with its x, its count of points and perhaps a name."""
    texts = row.texts
    if len(texts) < 2 or _count_lengths(texts[2:]) > 1 or not length(texts[0]):
        return False
    return bool(re.fullmatch(r"[1-9][0-9]{0,5}(?:\.0+)?", texts[1]))


def is_point_pair(row: Row) -> bool:
    """Whether a row holds two numbers and nothing else."""
    return len(row.texts) == _count_lengths(row.texts) == 2


def _is_point(texts: Sequence[str]) -> bool:
    return len(texts) in (3, 4) and _count_lengths(texts[:3]) == _count_lengths(texts) == 3


def names_points(texts: Sequence[str]) -> bool:
    kinds = {heading(text).kind for text in texts}
    return not any(map(is_label, texts)) and bool(
        kinds & {"x", "station", "frame"} and "y" in kinds and kinds & {"z", "waterline"}
    )


def check_no_column_lacks(sheets: Iterable[Sheet]) -> None:
    """Refuse a list of points whose header names only two of x, y and z, over rows of two numbers."""
    for sheet in sheets:
        for index, row in enumerate(sheet.rows[:MOST_TITLES]):
            axes = [heading(text).kind for text in row.texts if heading(text).kind in ("x", "y", "z")]
            if len(axes) != 2 or axes[0] == axes[1] or any(map(is_label, row.texts)):
                continue
            below = sheet.rows[index + 1 : index + 4]
            if [_count_lengths(other.cells) for other in below] == [2, 2, 2]:
                (lacking,) = set("xyz") - set(axes)
                raise InputError(
                    f"{sheet.line(row.line)}: no column is {lacking!r}; head the columns with x,y,z,mark"
                ) from None


def first_label(row: Row) -> int:
    """The column of the first station or line that a row names."""
    return next((column for column in row.filled if is_label(row.cells[column])), len(row.cells))


def lacks_corner(row: Row, below: Sequence[Row]) -> bool:
    """Whether a header is one cell short, as when its blank corner was trimmed away."""
    return is_label(row.cells[0]) and all(len(other.cells) == len(row.cells) + 1 for other in below[:2])


def _heads_grid(row: Row, below: Sequence[Row]) -> int | None:
    start = first_label(row)
    corner, labels = [text for text in row.cells[:start] if text], [text for text in row.cells[start:] if text]
    count = sum(map(is_label, labels))
    if count < 2 or 3 * count < 2 * sum(not heading(text).kind or is_label(text) for text in labels) or len(corner) > 3:
        return None
    kinds = {heading(part).kind for text in corner for part in re.split(r"[\\/]", text)}
    if not length(labels[0]) and length(labels[1]) and not kinds & {"x", "station", "frame"}:
        first = label(labels[0])
        if not first or (first.length and labels[0][-1].isdigit()):
            return None  # a line and its offsets
    if not corner:
        has_labels_left = start > 0 and all(any(other.cells[:start]) for other in below[1:2] or below)
        is_short = lacks_corner(row, below) and not all(map(is_note, below))
        return LIKELY if has_labels_left or is_short else None
    return LIKELY if kinds - {"", "aside"} else POSSIBLE


def _count_lengths(texts: Sequence[str]) -> int:
    return sum(length(text) is not None for text in texts)


def titles(sheet: Sheet, index: int) -> list[Row]:
    """The rows above the header."""
    for row in sheet.rows[:index]:
        if length(row.cells[row.filled[0]]) and _count_lengths(row.cells) >= 3:
            raise InputError(
                f"{sheet.name}: there are rows of numbers above the header on line {sheet.rows[index].line}; move it up"
            )
    return sheet.rows[:index]


def is_note(row: Row) -> bool:
    """Words, not a mistyped row of data."""
    texts = [text for text in row.cells if text]
    if FAILED.fullmatch(texts[0]) or (len(texts) > 2 and length(texts[0]) and length(texts[1])):
        return False
    if not _NOTE.match(texts[0]):
        return all(map(is_blank, texts)) or (len(texts) == 1 and not is_label(texts[0]))
    lengths = [found for text in texts[1:] if (found := length(text))]
    named = label(texts[0]) or group(texts[0]) or any(line_kind(text) is not None for text in texts[:2])
    if not lengths:
        return not (named and any(_MISTYPED.fullmatch(text) or FAILED.fullmatch(text) for text in texts))
    if _TOTAL.fullmatch(texts[0]):
        return True
    words = sum(not length(text) and not is_blank(text) for text in texts)
    if len(lengths) < 3 and (_PARTICULAR.search(" ".join(texts[:2])) or (len(texts) == 2 and lengths[0].unit == "mm")):
        return True
    if named or len(lengths) > 2:
        return words > len(lengths) + (2 if named else 4)
    return 2 * words > len(texts) or all(found.unit not in ("", FEET_AND_INCHES) for found in lengths)


def is_units(row: Row) -> bool:
    """Whether a row holds units and nothing else."""
    texts = [text for text in row.cells if text.strip("()[]-")]
    return bool(texts) and all(map(unit_alone, texts))


def stray(sheet: Sheet, row: Row, column: int) -> InputError:
    """The error for a cell in a column that has no heading."""
    cure = "give each row the header's columns"
    if sheet.delimiter == "," and all(row.cells[row.filled[0] : column]):
        cure += ", and quote numbers with decimal commas"
    else:
        cure += ", and move anything that is no part of the table above it"
    return InputError(
        f"{sheet.line(row.line)} has {row.cells[column][:40]!r} in column {column + 1}, which has no heading; {cure}"
    )


def note_skipped(sheet: Sheet, notes: Sequence[Row]) -> list[str]:
    lines = ", ".join(str(row.line) for row in notes[:30]) + " and more" * (len(notes) > 30)
    return [f"taken as titles or notes: {sheet.row_word} {lines}"] * bool(notes)


def check_heading(text: str, place: str) -> None:
    """Refuse a heading whose numbers are in no unit that is known."""
    told = heading(text)
    if told.is_ratio:
        return
    other = re.fullmatch(r"[xyz][\s_(\[]+([a-z]+)[)\]]?|.*[(\[](yds?|yards?|km|dm)[)\]]", text.strip().lower())
    if other and not told.unit and not heading(word := other[1] or other[2]).kind and word not in _NO_UNITS:
        raise InputError(f"{place}: the unit {word!r} is not known; {suggest(word, METRES_IN)}")
