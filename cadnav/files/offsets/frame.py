"""A table with labels along two sides, turned so that each row is a station."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from cadnav.errors import InputError
from cadnav.files.offsets import header
from cadnav.files.offsets.footer import numbered_notes, split_footer, without_second_table
from cadnav.files.offsets.header import CERTAIN, NUMERIC, Header
from cadnav.files.offsets.labels import group, heading, is_label, label, line_kind, parts, unit_alone
from cadnav.files.offsets.numbers import length, typed
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.sheet import Cell, Row, Sheet, check_cells
from cadnav.hull.source import Account

ALONG, UP = {"x", "station", "frame"}, {"z", "waterline", "buttock"}


@dataclass(frozen=True)
class Frame:
    """The first `top` rows and `left` columns of `cells` are labels. They share the corner."""

    cells: Sequence[Sequence[Cell]]
    top: int
    left: int

    @property
    def turned(self) -> Frame:
        return Frame(list(zip(*self.cells, strict=True)), self.left, self.top)

    @property
    def corner(self) -> list[Cell]:
        return [cell for row in self.cells[: self.top] for cell in row[: self.left] if cell.text]

    @property
    def above(self) -> list[Sequence[Cell]]:
        """The rows of labels, without the corner."""
        return [row[self.left :] for row in self.cells[: self.top]]

    @property
    def values(self) -> list[Sequence[Cell]]:
        return [row[self.left :] for row in self.cells[self.top :]]


def framed(sheet: Sheet, found: Header, account: Account) -> tuple[Frame, list[Row]]:
    """The table as it lies on its sheet, and the titles and notes.

    A heading that has a row to itself, such as "Heights", goes into an added first column, beside the next row.
    """
    tops, start, notes = _tops(sheet, found)
    end = max(row.filled[-1] for row in tops) + 1
    body: list[Row] = []
    groups = {}
    under_header = [row for row in sheet.rows if row.line > tops[-1].line]
    numbered = numbered_notes(under_header)
    notes += numbered
    under_header = under_header[: len(under_header) - len(numbered)]
    for row in without_second_table(sheet, under_header, tops, account):
        side = " ".join(row.cells[:start]).strip()
        is_again = any(row.cells[start:end] == top.cells[start:end] for top in tops) and not is_label(side)
        if not body and header.is_units(row):
            tops.append(row)
        elif (is_again and group(side)) or any(row.cells == top.cells for top in tops) or header.is_note(row):
            notes.append(row)
            if group(words := side if is_again else " ".join(row.cells).strip()):
                groups[len(body)] = words
        else:
            body.append(row)
    corner = " ".join(tops[0].cells[:start]).strip()
    body, footer = split_footer(
        sheet, body, start, account, are_stations=_puts_stations_down(corner), are_lines=bool(groups)
    )
    for row in body:
        _check_width(sheet, row, end)
        if any(row.cells[end:]):
            notes.append(Row(row.line, row.cells[end:]))
    notes = sorted([*notes, *footer], key=lambda row: row.line)
    if not body:
        raise InputError(f"{sheet.name}: there are no offsets under the header on line {tops[0].line}; add them")
    if groups and group(title := " ".join(sheet.rows[found.at - 1].cells).strip()) == "z" and found.at:
        groups.setdefault(0, title)
    rows = [*tops, *body]
    check_cells(sheet.name, len(rows) * end)
    used = sorted({column for row in rows for column in row.filled if column < end})
    cells = [[Cell(groups.get(k, ""), row.line, 0), *map(row.cell, used)] for k, row in enumerate(rows, -len(tops))]
    frame = Frame(cells, len(tops), 1 + sum(column < start for column in used))
    _check_left(frame, sheet)
    return frame, notes


def _tops(sheet: Sheet, found: Header) -> tuple[list[Row], int, list[Row]]:
    """The rows of the header, the first column beyond its corner, and the titles above."""
    first, below = sheet.rows[found.at], sheet.rows[found.at + 1 : found.at + 4]
    if found.doubt == NUMERIC:
        first = Row(first.line, [""] * (first.filled[0] + 1) + first.cells[first.filled[0] + 1 :])
    elif found.doubt != CERTAIN and header.lacks_corner(first, below):
        first = Row(first.line, ["", *first.cells])
    start = header.first_label(first)
    if found.doubt == CERTAIN:
        start = min(start, first.filled[-1], *(k for k in first.filled[1:] if not heading(first.cells[k]).kind))
    tops, titles = [first], header.titles(sheet, found.at)
    if titles and titles[-1].line == first.line - 1 and _heads_above(titles[-1], first, start):
        tops.insert(0, titles.pop())
        start = min(start, header.first_label(tops[0]))
    tops += takewhile(lambda row: _heads_below(row, first, start), below[:-1])
    return tops, start, titles


def _check_width(sheet: Sheet, row: Row, end: int) -> None:
    for column in row.filled:
        if column >= end and length(row.cells[column]):
            raise header.stray(sheet, row, column)
    if len(row.cells) < end and sheet.delimiter:
        raise InputError(
            f"{sheet.line(row.line)}: the row has {len(row.cells)} cells but the header {end}; give each column "
            "a cell, blank or a dash where it has no value"
        )


def _check_left(frame: Frame, sheet: Sheet) -> None:
    """Numbers beside the labels must be headed as labels. They may be offsets whose own heading is mistyped."""
    before: list[str] = []
    for column in frame.turned.cells[: frame.left]:
        heads, texts = column[: frame.top], [cell.text for cell in column[frame.top :] if cell.text]
        is_heights = any(heading(text).kind == "waterline" for text in before) and not any(cell.text for cell in heads)
        is_headed = is_heights or any(heading(cell.text).kind or heading(cell.text).unit for cell in heads)
        if before and not is_headed and any(map(length, texts)):
            name = " ".join(cell.text for cell in heads).strip()[:40]
            raise InputError(
                f"{sheet.place(heads[-1])}: {f'the heading {name!r} is not known' if name else 'a heading is blank'}; "
                "head each column with its station or waterline, or with x or z if it holds their positions"
            )
        before += [text for text in texts if not group(text)]


def _heads_above(row: Row, first: Row, start: int) -> bool:
    """Whether the row over the header groups or names its columns, rather than being a title."""
    labels = [text for text in row.cells[start:] if text]
    if not labels or len(row.cells) > len(first.cells) + 4 or header.is_units(row):
        return False
    if any(re.search(r"\d", text) and not is_label(text) for text in row.cells):
        return False
    if all(group(text) or line_kind(text) is not None or heading(text).kind == "waterline" for text in labels):
        return all(heading(text).kind for text in row.cells[:start] if text)
    whole = row.filled[-1] == first.filled[-1] and all(row.cells[k] for k in first.filled if k >= start)
    known = all(heading(text).kind in ALONG | UP | {"aside"} for text in row.cells[:start] if text)
    return whole and (known or (all(map(is_label, labels)) and not all(map(length, labels))))


def _heads_below(row: Row, first: Row, start: int) -> bool:
    """Whether a row under the header gives the positions of what it names, or says more of it."""
    corner, labels = [text for text in row.cells[:start] if text], [text for text in row.cells[start:] if text]
    if not labels or any(is_label(text) or not (heading(text).kind or unit_alone(text)) for text in corner):
        return False
    if 2 * sum(bool(is_label(text) or group(text)) for text in labels) <= len(labels) or row.cells == first.cells:
        return False
    return bool(corner) or not all(length(text) for text in first.cells[start:] if text) or not any(map(length, labels))


def _puts_stations_down(corner: str) -> bool:
    """Whether a corner says x \\ z, or the same of ratios."""
    told = [heading(part) for part in parts(corner)]
    if [each.kind for each in told] != ["x", "z"]:
        return False
    return bool(header.CORNER.fullmatch(corner)) or any(each.is_ratio for each in told)


def check_numeric_corner(sheet: Sheet, found: Header, given: str | None, account: Account) -> None:
    """A first row that begins with 0 is a header only if that 0 cannot be the first of the stations.

    Args:
        sheet: The sheet that holds the table.
        found: Its header, which is of numbers alone.
        given: The option `stations`. By giving it, the user says that the table has labels along two sides.
        account: Gains the assumption.
    """
    row = sheet.rows[found.at]
    column = [other.cell(row.filled[0]).text for other in sheet.rows[found.at :]]
    if given is None and length(column[0]) and header.is_monotonic([text for text in column if length(text)]):
        raise InputError(
            f"{sheet.line(row.line)}: no header was found, as this row may be the station at x = 0. If it is a header "
            "with 0 in its corner, give the option stations; if not, add one of x \\ z and each waterline's height"
        )
    account.assumptions.append(f"{sheet.row_word} {row.line} is the header, with {column[0]!r} for an empty corner")


def check_last_rows(frame: Frame, sheet: Sheet, options: TableOptions) -> None:
    """For a table that could not be read: name any row under its stations that is no station.

    Such a row hides which way the stations run, so the first error may have named something else.

    Args:
        frame: The table as it lies on its sheet.
        sheet: The sheet that holds it.
        options: The user's options, of which `stations` is used.
    """
    names = [[cell.text for cell in row[: frame.left] if cell.text] for row in frame.cells]
    end = len(names)
    while end > frame.top and not any(map(label, names[end - 1])):
        end -= 1
    has_heights = any(heading(text).kind == "z" for own in names[frame.top :] for text in own)
    corner = " ".join(cell.text for cell in frame.corner)
    if not frame.top + 1 < end < len(names) or has_heights or _puts_stations_down(corner):
        return
    try:
        if not stations_down(Frame(frame.cells[:end], frame.top, frame.left), sheet, options, Account()):
            return
    except InputError:
        return
    name = " ".join(names[end])[:40]
    problem = f"the row {name!r} under the stations has no position" if name else "the row has numbers but no label"
    cure = "if it is a station, give its number or its x"
    if line_kind(name) is not None:
        cure = f"give that line as two columns, '{name} half-breadth' and '{name} height'"
    raise InputError(
        f"{sheet.line(frame.cells[end][0].line)}: {problem}; {cure}, or begin the row with # to leave it out"
    ) from None


def stations_down(frame: Frame, sheet: Sheet, options: TableOptions, account: Account) -> bool:
    """Whether each row is a station: by the labels, the corner, the user's word, or else the shape."""
    place, corner = sheet.line(frame.cells[0][0].line), " ".join(cell.text for cell in frame.corner)
    votes = _lines_less_stations(frame) - _lines_less_stations(frame.turned)
    said = _by_corner(frame)
    given = options.stations
    if _puts_stations_down(corner):
        certain: bool | None = True
    else:
        certain = votes > 0 if votes else said if re.match(r"z\b.*\bx\b", corner.lower()) else None
    if given is not None:
        if certain is not None and certain != (given == "down"):
            raise InputError(f"{place}: by its labels the stations do not run {given}; leave out the option stations")
        return given == "down"
    if certain is not None:
        return certain
    if header.CORNER.fullmatch(" ".join(cell.text for cell in frame.corner if not unit_alone(cell.text))):
        return True
    seen = _by_shape(frame, are_ratios=options.dimensions is not None)
    if said is None and seen is None and re.match(r"x\b", corner.lower()):
        account.assumptions.append(f"the stations run down the table, under {corner!r}")
        return True
    if {said, seen} in ({None}, {True, False}):
        raise InputError(
            f"{place}: {f'the corner {corner!r}' if corner else 'a blank corner'} leaves it open whether each row or "
            "each column is a station; give the option stations, as 'down' or 'across'"
        )
    if said is None:
        account.assumptions.append(f"the stations run {'down' if seen else 'across'} the table, by the shape it gives")
    return bool(said or seen)


def _lines_less_stations(frame: Frame) -> int:
    """How many more of the labels above name a line than a station."""
    count = 0
    for cell in (cell for row in frame.above for cell in row if cell.text):
        if named := label(cell.text):
            count += (named.kind in UP) - (named.kind in ALONG or not (named.kind or named.length))
        else:
            count += line_kind(cell.text) is not None
    return count


def _by_corner(frame: Frame) -> bool | None:
    """`a \\ b` heads the rows with a and the columns with b. Headings side by side each head a column."""
    for row in frame.cells[: frame.top]:
        kinds = [heading(part).kind for cell in row[: frame.left] for part in parts(cell.text)]
        kinds = [kind for kind in kinds if kind in ALONG | UP]
        if len(kinds) > 1:
            return kinds[0] in ALONG
    return None


def _by_shape(frame: Frame, *, are_ratios: bool) -> bool | None:
    """A hull widens from keel to deck, but swells and narrows along its length; and it is longer than deep."""
    values = np.array([[found.value if (found := typed(cell.text)) else 0.0 for cell in row] for row in frame.values])
    if np.abs(values).max(initial=0.0) < 1e12:
        down, across = (
            (np.abs(steps.sum(axis=0)).sum() + 1e-9) / (np.abs(steps).sum() + 1e-9)
            for steps in (np.diff(values, axis=0), np.diff(values.T, axis=0))
        )
        if max(down, across) > 0.8 and min(down, across) < 0.5:
            return bool(across > down)
    if are_ratios:
        return None
    spans = []
    for side in (frame.turned, frame):
        numbers = [found.value for cell in side.above[-1] if (found := typed(cell.text))]
        if len(numbers) < 2 or (all(abs(b - a) == 1.0 for a, b in pairwise(numbers)) and len(numbers) > 12):
            return None
        spans.append(max(numbers) - min(numbers))
    return spans[0] > spans[1] if max(spans) > 4.0 * min(spans) and max(spans) < 100.0 * min(spans) else None
