"""Rows under a table that have numbers but are no offsets, such as the area of each waterline or a second table."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from cadnav.files.offsets.labels import group, is_derived, is_label, label, line_kind, unit_alone
from cadnav.files.offsets.numbers import LONGEST, length, typed
from cadnav.files.offsets.sheet import FAILED, Row, Sheet
from cadnav.hull.source import Account

TOTAL_TOLERANCE = 0.005  # totals may be rounded
MIN_ROWS_SUMMED = 3

_PROFILE = re.compile(r"\b(?:stem|stern|bow|bulb|aft|fore|fwd|forward)\W{1,3}(?:profile|contour|ending)s?\b", re.I)
_PART_OF_HULL = re.compile(
    r"\b(?:bulb\w*|stem\w*|stern\w*|bow|transom|aft|fore\w*|fwd|end|tip|nose|station|frame)\b", re.I
)
_WORDS = re.compile(r"[^\W\d]{3}")


def split_footer(
    sheet: Sheet, rows: Sequence[Row], start: int, account: Account, *, are_stations: bool, are_lines: bool = False
) -> tuple[list[Row], list[Row]]:
    """Part the rows of a table from those under it, and name the latter in the account.

    Args:
        sheet: The sheet that holds the table.
        rows: All rows with numbers, under the header.
        start: The first column beyond the rows' labels.
        account: Gains a note of the rows that are not read, and a warning if one might hold offsets.
        are_stations: Whether the table's rows are known to be stations or points.
        are_lines: Whether they are known to be lines, such as the sheer. If neither is known, their names tell.

    Returns:
        The table's rows, and those under it.
    """
    last_numbered = next((k for k in reversed(range(len(rows))) if _is_numbered(rows[k], start)), -1)
    if last_numbered == len(rows) - 1:
        return list(rows), []
    has_lines = False
    if not are_stations:
        has_lines = are_lines or last_numbered < 0 or any(_names_line(_name(row, start)) for row in rows)
    end = len(rows)
    is_totalled = not _name(rows[-1], start) and _is_total(rows[-1], rows[:-1])
    if is_totalled:
        end -= 1
    while end > max(last_numbered + 1, 1) and _is_no_offset(_name(rows[end - 1], start), has_lines):
        end -= 1

    footer = list(rows[end:])
    names = [_name(row, start) or "totals" for row in footer]
    if footer:
        places = [f"{name!r} ({sheet.row_word} {row.line})" for name, row in zip(names, footer, strict=True)]
        account.notes.append("rows under the table that were not read: " + ", ".join(places))
    profiles = [name for name in names if _PROFILE.search(name)]
    if profiles:
        account.assumptions.append(_without_profiles(profiles))
    for name, row in zip(names, footer, strict=True):
        if not (is_derived(name) or name in profiles or (is_totalled and row is rows[-1])):
            account.warnings.append(
                f"{sheet.line(row.line)}: the row {name!r} was not read; if it holds offsets, label it with its "
                "position, and if not, begin it with #"
            )
    return list(rows[:end]), footer


def numbered_notes(rows: Sequence[Row]) -> list[Row]:
    """The last rows, if they are notes numbered from 1 that an empty row or a title parts from the table.

    Args:
        rows: All rows under the table's header.
    """
    first = len(rows)
    while first > 0 and _is_prose(rows[first - 1]):
        first -= 1
    for index in range(max(first, 1), len(rows)):
        if length(rows[index].texts[0]):
            is_apart = index > first or rows[index].line > rows[index - 1].line + 1
            return list(rows[index:]) if is_apart and rows[index].texts[0] in ("1", "1.", "1.0") else []
    return []


def _is_prose(row: Row) -> bool:
    """Whether a row holds words, after a number if it has one."""
    texts = row.texts[1:] if length(row.texts[0]) else row.texts
    if not texts or label(texts[0]) or FAILED.fullmatch(texts[0]):
        return False
    return bool(_WORDS.search(texts[0])) and sum(length(text) is not None for text in texts) < 2


def _is_total(row: Row, above: Sequence[Row]) -> bool:
    """Whether each cell of a row is the sum of the column above it."""
    if len(above) < MIN_ROWS_SUMMED:
        return False
    for column in row.filled:
        total = typed(row.cells[column])
        numbers = [typed(other.cell(column).text) for other in above]
        column_sum = sum(number.value for number in numbers if number)
        if not total or not math.isclose(total.value, column_sum, rel_tol=TOTAL_TOLERANCE):
            return False
    return True


def without_second_table(sheet: Sheet, rows: Sequence[Row], tops: Sequence[Row], account: Account) -> list[Row]:
    """Leave out another table that follows a grid after an empty row, and name it in the account.

    Args:
        sheet: The sheet that holds the grid.
        rows: All rows under the grid's header.
        tops: The rows of that header, which may be repeated further down.
        account: Gains a note, and a warning unless the other table is known to hold no offsets.

    Returns:
        The rows above the other table, and any words among or under it, which may give the units.
    """
    for index in range(1, len(rows)):
        is_after_gap = rows[index].line > rows[index - 1].line + 1
        if not (is_after_gap and _begins_table(rows[index : index + 3], tops)):
            continue
        if any(_names_line(row.texts[0]) for row in rows[: index + 1]):
            break  # a boatbuilder's table is in several parts
        name = ", ".join(rows[index].texts)[:40]
        place = f"{sheet.row_word} {rows[index].line}"
        account.notes.append(f"a second table was not read: {name!r}, from {place}")
        if _PROFILE.search(name):
            account.assumptions.append(_without_profiles([name]))
        elif not any(is_derived(text) for row in rows[index : index + 2] for text in row.texts):
            account.warnings.append(
                f"{sheet.name}, {place}: a second table, {name!r}, was not read; if it holds offsets, join it to the "
                "first, and if not, begin its rows with #"
            )
        return [*rows[:index], *(row for row in rows[index:] if len(row.texts) == 1 and not label(row.texts[0]))]
    return list(rows)


def _begins_table(rows: Sequence[Row], tops: Sequence[Row]) -> bool:
    """Whether rows begin with the title of a profile, or with headings of their own over a row of numbers."""
    has_title = len(rows[0].texts) == 1
    if has_title and len(rows) > 1 and _PROFILE.search(rows[0].texts[0]):
        return any(sum(length(text) is not None for text in row.texts) > 1 for row in rows[1:])
    if has_title:
        rows = rows[1:]
    if len(rows) < 2:
        return False
    headings, numbers = rows[:2]
    if any(headings.cells == top.cells for top in tops) or headings.filled != numbers.filled:
        return False
    are_words = not any(is_label(text) or unit_alone(text) for text in headings.texts)
    return are_words and len(set(headings.texts)) == len(headings.texts) > 1 and all(map(length, numbers.texts))


def _without_profiles(names: Sequence[str]) -> str:
    return f"the stations alone give the hull's ends, without {' or '.join(map(repr, names))}"


def _name(row: Row, start: int) -> str:
    return " ".join(text for text in row.cells[:start] if text)


def _is_numbered(row: Row, start: int) -> bool:
    return any(label(text) for text in row.cells[:start])


def _names_line(name: str) -> bool:
    if is_derived(name) or _PROFILE.search(name):
        return False
    return line_kind(name) is not None or bool(group(name))


def _is_no_offset(name: str, has_lines: bool) -> bool:
    """A row that may be a station with no position, a mistyped number or a named line stays in the table."""
    if len(name) > LONGEST or FAILED.fullmatch(name) or length(name):
        return False
    if is_derived(name):
        return True
    if has_lines:
        return False
    if _PROFILE.search(name):
        return True
    return bool(_WORDS.search(name)) and not re.search(r"\d", name) and not _PART_OF_HULL.search(name)
