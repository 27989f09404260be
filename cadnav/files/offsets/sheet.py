"""Rows of cells, and how the lines of a text file are parted into them."""

from __future__ import annotations

import csv
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from cadnav.errors import InputError
from cadnav.files.offsets.numbers import LONGEST, UNIT, is_blank, length

MOST_CELLS, LONGEST_LINE = 2_000_000, 130_000
DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}

_ERROR = r"#(?:DIV/0!|N/[AVD]\b|[A-ZÀ-Ý¡¿]{2,20}[!?]|#{3,99}\s{0,99}(?:[,;\t|]\s{0,99}[-.,]{0,99}[\d#]))"
# What a program writes where it has no number. A row that begins with one is neither a comment nor a note.
FAILED = re.compile(rf"{_ERROR}.*|#+|=[\w($+-].*|(?i:nan|[+-]?inf|n/?a|null|none)")
COMMENT = re.compile(rf'\s*"?(?!{_ERROR})#')
_REMARK = re.compile(r"\s#\s")
_ROW = re.compile(r'[\s"]*+(#?)-?\d[\d.,/¼-¾]*?[\s",;|]++[-+.\dx]')

_PREFIX = r"\b(?:w\.?l|stn?|sta|station|fr|frame|butt|buttock|[xz] ?=)\.? (?=[-.,]?\d)"
_ONE_CELL = re.compile(r"(?<!\s)\s*[\\/]\s*|(?<!\s)\s+[(\[]|\b(?:half|deck|sheer|keel) (?=half|breadth|height)", re.I)
_IF_REPEATED = (re.compile(_PREFIX, re.I), re.compile(rf"(?<=\d) {UNIT}", re.I))
_FIRST_LABEL = re.compile(rf"^\s*{_PREFIX}(?=\S+  )", re.I)

Span = tuple[int, int]


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> Cell:
        return Cell(self.cells[column] if column < len(self.cells) else "", self.line, column)

    @property
    def filled(self) -> list[int]:
        return [column for column, text in enumerate(self.cells) if text]

    @property
    def texts(self) -> list[str]:
        """The cells that hold anything."""
        return [text for text in self.cells if text]


class Cell(NamedTuple):
    text: str
    line: int
    column: int


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything but a comment, with their cells trimmed."""

    name: str  # the file, and in a workbook the sheet
    rows: list[Row]
    comments: dict[int, str]  # by line
    delimiter: str = ""  # none in a workbook
    elsewhere: str = ""  # in a workbook, the sheet's name and the words on the other sheets
    notes: tuple[str, ...] = ()  # for the account of how it was read

    @property
    def row_word(self) -> str:
        return "line" if self.delimiter else "row"

    def line(self, number: int) -> str:
        return f"{self.name}, {self.row_word} {number}"

    def place(self, cell: Cell) -> str:
        if self.delimiter:
            return self.line(cell.line)
        from openpyxl.utils import get_column_letter

        return f"{self.name}, cell {get_column_letter(cell.column + 1)}{cell.line}"

    def words(self, notes: Sequence[Row]) -> str:
        """The text beside the table: these rows, and the comments."""
        lines = [*((self.delimiter or "\t").join(row.cells) for row in notes), *self.comments.values()]
        return re.sub(r"[^\S\t\n]+", " ", "\n".join(lines))


def check_cells(name: str, count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"{name}: there are more cells than the limit of {MOST_CELLS:,}; keep only the offsets")


def hash_labelled(lines: Sequence[str]) -> set[int]:
    """The indices of rows labelled as `#10`. Among rows that begin with a plain number, such a one is a comment."""
    rows = {k: match[1] for k, line in enumerate(lines) if (match := _ROW.match(line))}
    hashed = {k for k, sign in rows.items() if sign}
    return hashed if len(hashed) > 1 >= len(rows) - len(hashed) else set()


def uncommented(name: str, text: str) -> tuple[list[str], dict[int, str]]:
    """The lines without their `#` comments, and those by line."""
    check_cells(name, text.count("\n"))
    lines, comments = text.split("\n"), {}
    labelled = hash_labelled([line[:LONGEST] for line in lines]) if "#" in text else set()
    for k, line in enumerate(lines):
        if len(line) > LONGEST_LINE:
            raise InputError(f"{name}, line {k + 1} is over the limit of {LONGEST_LINE:,} characters; is it a table?")
        if "#" in line and (match := (k not in labelled and COMMENT.match(line)) or _REMARK.search(line)):
            comment = line[match.end() :]
            if '"' in match[0]:  # a spreadsheet has quoted the cell, and its closing quote is no inch mark
                comment = re.sub(r'""|"', lambda quotes: quotes[0][1:], comment)
            lines[k] = line[: match.start()]
            comments[k + 1] = comment.replace('""', '"')
        if not lines[k].strip(" ,;\t|"):
            lines[k] = ""
    return lines, comments


def parted(name: str, lines: Sequence[str], comments: dict[int, str], delimiter: str, gaps: bool = True) -> Sheet:
    """The sheet that these lines make with one delimiter. With `gaps`, a gap in aligned text is a blank cell."""
    check_cells(name, sum(len(line.split(delimiter.strip(" ") or None)) for line in lines))
    if delimiter == " ":
        spaced = list(_spaced(lines))
        return Sheet(name, _aligned(name, spaced) if gaps else [row for row, _ in spaced], comments, delimiter)
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1  # where the row begins; an open quote carries it over several lines
    try:
        for cells in reader:
            if cells:
                rows.append(Row(line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line} cannot be split into cells ({error}); look for a stray quote") from None
    return Sheet(name, [row for row in rows if any(row.cells)], comments, delimiter)


def _spaced(lines: Sequence[str]) -> Iterator[tuple[Row, list[Span]]]:
    """Cells parted by spaces, and where each stands in its line."""
    for number, line in enumerate(lines, 1):
        found = list(re.finditer(r'"([^"]*)"(?!\S)|(\S+)', _joined(line.expandtabs())))
        cells = [(match[1] or match[2] or "").replace("\0", " ").strip() for match in found]
        if any(cells):
            yield Row(number, cells), [match.span() for match in found]


def _aligned(name: str, spaced: list[tuple[Row, list[Span]]]) -> list[Row]:
    """Each cell in the column that it stands in, if every row of numbers keeps to the columns of the fullest."""
    rows = [row for row, _ in spaced]
    table = [
        spans
        for row, spans in spaced
        if 2 * sum(bool(length(text)) or is_blank(text) for text in row.cells) > len(row.cells)
    ]
    width = max(map(len, table), default=0)
    full = list(zip(*(spans for spans in table if len(spans) == width), strict=True))
    starts, ends = [min(a for a, _ in column) for column in full], [max(b for _, b in column) for column in full]
    padded = any(b[0] - a[1] > 1 for spans in table for a, b in pairwise(spans))
    if not (padded and all(_columns(spans, starts, ends) for spans in table)):
        return rows
    check_cells(name, len(rows) * width)
    for k, (row, spans) in enumerate(spaced):
        if columns := _columns(spans, starts, ends):
            by_column = dict(zip(columns, row.cells, strict=True))
            rows[k] = Row(row.line, [by_column.get(column, "") for column in range(width)])
    return rows


def _joined(line: str) -> str:
    """The line with NUL for each space inside a label, such as `x \\ z`, `WL 1` or `1.5 m`."""
    if line.lower() == line.upper() and "/" not in line:
        return line
    for pattern in (_ONE_CELL, _FIRST_LABEL, *(each for each in _IF_REPEATED if len(each.findall(line)) > 1)):
        line = pattern.sub(lambda match: _held(match[0], match.start()), line)
    return line


def _held(text: str, start: int) -> str:
    indent = 0 if start else len(text) - len(text.lstrip())
    return text[:indent] + re.sub(r"\s", "\0", text[indent:])


def _columns(spans: list[Span], starts: list[int], ends: list[int]) -> list[int]:
    """The column that each span overlaps; nothing unless each has one to itself."""
    found: list[int] = []
    for start, end in spans:
        k = bisect_right(ends, start)
        if k == len(ends) or end <= starts[k] or k in found[-1:] or (k + 1 < len(ends) and end > starts[k + 1]):
            return []
        found.append(k)
    return found
