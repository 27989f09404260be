"""A table of offsets in a text file or a workbook: where it is, and which layout it has."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

from cadnav.errors import InputError
from cadnav.files.offsets.beside import without_particulars
from cadnav.files.offsets.grid import read_grid
from cadnav.files.offsets.header import (
    CERTAIN,
    MOST_TITLES,
    NUMERIC,
    POSSIBLE,
    Header,
    check_no_column_lacks,
    find_header,
)
from cadnav.files.offsets.labels import heading, is_label
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.points import read_points
from cadnav.files.offsets.sheet import DELIMITERS, Sheet, parted, uncommented
from cadnav.files.offsets.slips import slips
from cadnav.files.offsets.workbook import read_workbook
from cadnav.hull.offsets import Offsets
from cadnav.hull.source import Account, Source

_CURE = (
    "Head a list of points with x,y,z,mark. Head a grid with x \\ z and then the height of each waterline, "
    "and begin each of its rows with a station's x"
)


def from_text(path: Path, text: str, units: str | None, options: TableOptions, account: Account) -> Source:
    """The delimiter is the one that gives the least doubtful header."""
    name = str(path)
    options.refuse(name, "a text file", "sheet")
    lines, comments = uncommented(name, text)
    filled = list(islice((k for k, line in enumerate(lines, 1) if line), 3 * MOST_TITLES))
    if not filled:
        raise InputError(f"{name}: the file is empty. {_CURE}")
    found: list[tuple[Header, str]] = []
    tops = []
    mixed = set()  # the delimiters that leave another inside the header's cells, as decimal commas do
    for delimiter in DELIMITERS:
        top = parted(name, lines[: filled[-1]], comments, delimiter)
        tops.append(top)
        if header := find_header(top):
            if delimiter == " " and any(other.doubt < NUMERIC for other, _ in found) and _is_prose(top, header):
                break
            found.append((header, delimiter))
            if set(";\t|") & set("".join(top.rows[header.at].cells)):
                mixed.add(delimiter)
            if header.doubt == CERTAIN:
                break
    if not found:
        check_no_column_lacks(tops)
        if len(filled) == 1:
            raise InputError(f"{name}: no header was found over rows of offsets, as the file has one line. {_CURE}")
        raise InputError(f"{name}: no header was found; the file begins {lines[filled[0] - 1].strip()[:40]!r}. {_CURE}")
    header, delimiter = min(found, key=lambda each: (each[0].doubt, each[1] in mixed))
    sheet = parted(name, lines, comments, delimiter, gaps=not header.is_list)
    try:
        return _read(path, sheet, header, f"parted by {DELIMITERS[delimiter]}", units, options, account)
    except InputError:
        if header.doubt >= POSSIBLE:  # a row of points may have been taken for the header
            check_no_column_lacks([sheet])
        raise


def _is_prose(sheet: Sheet, header: Header) -> bool:
    """Whether spaces have parted the words of one heading or note, as in `x from AP`."""
    return not all(is_label(text) or heading(text).kind for text in sheet.rows[header.at].cells if text)


def from_workbook(path: Path, data: bytes, units: str | None, options: TableOptions, account: Account) -> Source:
    """The sheet is the only one that holds a table, unless the user names it."""
    sheets = read_workbook(str(path), data, options.sheet)
    found = {title: header for title, sheet in sheets.items() if (header := find_header(sheet))}
    if not found:
        check_no_column_lacks(sheets.values())
        raise InputError(f"{path}: no header was found in the sheets {', '.join(map(repr, sheets))}. {_CURE}")
    if len(found) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(repr, found))} each hold a table; name one with the option sheet"
        )
    title, header = found.popitem()
    return _read(path, sheets[title], header, f"on the sheet {title!r}", units, options, account)


def _read(
    path: Path, sheet: Sheet, header: Header, how: str, units: str | None, options: TableOptions, account: Account
) -> Source:
    own = Account()
    sheet = without_particulars(sheet, header)
    source = (read_points if header.is_list else read_grid)(sheet, header, units, options, own)
    layout, _, rest = own.notes[0].partition(", ")
    account.notes += [f"{path.name} read as {layout}, {how}, {rest}", *sheet.notes, *own.notes[1:]]
    account.assumptions += own.assumptions + [f"{path.name} is in metres"] * source.unit_assumed
    assert isinstance(source.geometry, Offsets)
    account.warnings += [*own.warnings, *slips(source.geometry)]
    return source
