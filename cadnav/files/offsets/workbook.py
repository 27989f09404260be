"""The sheets of an XLSX workbook, as rows of text."""

from __future__ import annotations

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from cadnav.errors import InputError, listed, suggest
from cadnav.files.offsets.formulas import work_out
from cadnav.files.offsets.header import MOST_TITLES
from cadnav.files.offsets.numbers import Settled, length
from cadnav.files.offsets.sheet import COMMENT, Row, Sheet, check_cells, hash_labelled

MOST_UNPACKED, MOST_SHEETS = 50_000_000, 200
ROUNDING = 1e-9  # a formula whose result is smaller than this gives 0

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Other programs' files are ZIP archives too. Each is known by a member that it always has.
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument (.ods) file",
    "xl/workbook.bin": "a binary (.xlsb) workbook",
    "Index/Document.iwa": "a file of Apple's Numbers",
    "word/document.xml": "a Word document",
}
# A strict workbook (ISO/IEC 29500) uses these namespaces in place of the usual ones, which are all that openpyxl knows.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}

# openpyxl does not give these when it reads a sheet row by row.
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")
_ROW_OR_COLUMN = re.compile(rb"<(?:\w{1,9}:)?(row|col)\s([^<>]{0,999})>")
_ATTRIBUTE = re.compile(rb"""\b(r|min|max|hidden)=["'](\w{1,9})["']""")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class _Formula(NamedTuple):
    cells: list[str]  # of its row
    column: int
    text: str


def is_workbook(data: bytes) -> bool:
    """Whether a file begins as a workbook does, new or old."""
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(name: str, data: bytes, wanted: str | None) -> dict[str, Sheet]:
    """Read the sheets of a workbook.

    Args:
        name: The file's name, for messages.
        data: Its contents.
        wanted: The title of one sheet, or None for all that are not hidden.

    Returns:
        The sheets by their titles.
    """
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{name}: this is an .xls workbook, or one with a password; save it as plain .xlsx or CSV")
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and drawings that openpyxl passes over
            return _sheets(name, data, wanted)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"{name}: this is not a text file, nor an XLSX workbook that can be opened ({str(error)[:80]}); "
            "save it again as .xlsx or CSV"
        ) from error


def _sheets(name: str, data: bytes, wanted: str | None) -> dict[str, Sheet]:
    import openpyxl

    _check_archive(name, zipfile.ZipFile(io.BytesIO(data)))
    data = _with_usual_namespaces(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    entries = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False, keep_links=False)
    pages = visible = [page for page in values.worksheets if page.sheet_state == "visible"]
    if wanted is not None:
        pages = [page for page in values.worksheets if page.title.strip().lower() == wanted.strip().lower()]
        if not pages:
            raise InputError(f"{name}: there is no sheet {wanted!r}; {suggest(wanted, values.sheetnames)}")
    if len(pages) > MOST_SHEETS:
        raise InputError(f"{name}: it has more sheets than the limit of {MOST_SHEETS}; name one with the option sheet")

    sheets = {}
    count = 0
    words = {page.title: _words(page) for page in visible[:MOST_SHEETS]}
    for page in pages:
        xml = archive.read(page._worksheet_path)
        rows, formulas, count = _rows(name, page, entries[page.title], count)
        if _never_worked_out(formulas, rows, archive):
            for formula in formulas:
                formula.cells[formula.column] = formula.text
        count = _spread_merged(name, xml, rows, count)
        texts = [(line, " ".join(row.cells)) for line, row in rows.items()]
        labelled = hash_labelled([text for _, text in texts])
        comments = {line: text for k, (line, text) in enumerate(texts) if k not in labelled and _is_comment(rows[line])}
        others = [text for title, text in words.items() if title != page.title]
        sheets[page.title] = Sheet(
            name=f"{name}, sheet {page.title!r}",
            rows=[rows[line] for line in sorted(rows.keys() - comments)],
            comments=comments,
            elsewhere="\n".join([page.title.replace("_", " "), *others]),
            notes=tuple(_notes_on_hidden(xml, rows)),
        )
    return sheets


def _check_archive(name: str, archive: zipfile.ZipFile) -> None:
    members = archive.namelist()
    for member, kind in _OTHER_ARCHIVES.items():
        if member in members:
            raise InputError(f"{name}: this is {kind}; save it as .xlsx or CSV")
    if "[Content_Types].xml" not in members:
        raise InputError(f"{name}: this is a ZIP archive, not a workbook; unpack it, and name the hull's file")
    unpacked = sum(entry.file_size for entry in archive.infolist())
    if unpacked > MOST_UNPACKED:
        raise InputError(
            f"{name}: it unpacks to {unpacked:,} bytes, over the limit of {MOST_UNPACKED:,}; copy the offsets to "
            "a workbook of their own"
        )


def _with_usual_namespaces(data: bytes) -> bytes:
    """A strict workbook as an ordinary one. Any other is returned as it is."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not any(_STRICT in archive.read(member) for member in archive.namelist() if member.endswith(".rels")):
        return data
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as ordinary:
        for member in archive.namelist():
            contents = archive.read(member)
            for strict, usual in _USUAL_NAMESPACES.items():
                contents = contents.replace(strict, usual)
            ordinary.writestr(member, contents)
    return copy.getvalue()


def _rows(name: str, values: Any, entries: Any, count: int) -> tuple[dict[int, Row], list[_Formula], int]:
    """The rows that hold anything, their formulas, and the count of cells so far.

    A formula with no stored result stands in its cell as it was entered.
    """
    values.reset_dimensions()
    entries.reset_dimensions()
    rows = {}
    formulas = []
    for line, (shown, entered) in enumerate(zip(values.iter_rows(), entries.iter_rows(), strict=True), 1):
        count += 1 + len(shown)
        check_cells(name, count)
        cells = [_text(cell.value) for cell in shown]
        for column, cell in enumerate(entered):
            if cell.data_type == "f":
                text = cell.value if isinstance(cell.value, str) else "=an array"
                formulas.append(_Formula(cells, column, text))
                if not cells[column] and shown[column].data_type == "n":
                    cells[column] = text
        if any(cells):
            rows[line] = Row(line, cells)
    return rows, formulas, count


def _never_worked_out(formulas: list[_Formula], rows: dict[int, Row], archive: zipfile.ZipFile) -> bool:
    """Whether every formula has the result 0 only because the program that wrote the workbook works none out."""
    if any(formula.cells[formula.column] != "0" for formula in formulas):
        return False
    are_all_plain = True
    for formula in formulas:
        result = work_out(formula.text, rows)
        if result is None:
            are_all_plain = False
        elif abs(result) > ROUNDING:
            return True
    return not (are_all_plain or _is_calculated(archive))


def _is_calculated(archive: zipfile.ZipFile) -> bool:
    """Whether a spreadsheet program saved the workbook. It names itself, and does not ask for a first calculation."""
    settings = b"".join(archive.read(member) for member in archive.namelist() if member.endswith("/workbook.xml"))
    return b"fileVersion" in settings and not _TO_BE_CALCULATED.search(settings)


def _spread_merged(name: str, xml: bytes, rows: dict[int, Row], count: int) -> int:
    """Copy each merged number, even one stored as text, into the cells that it covers. Returns the count of cells.

    A row or a column with nothing of its own is left empty. Merging only makes its neighbour higher or wider.
    """
    from openpyxl.utils import range_boundaries

    columns = {column for row in rows.values() for column in row.filled}
    for merged in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(merged.decode())
        text = rows[top].cell(left - 1).text if top in rows else ""
        if not length(text):
            continue
        count += right * abs(bottom - top + 1)
        check_cells(name, count)
        for line, column in product(range(top, bottom + 1), range(left - 1, right)):
            if line in rows and column in columns:
                cells = rows[line].cells
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
    return count


def _notes_on_hidden(xml: bytes, rows: dict[int, Row]) -> Iterator[str]:
    """Name the hidden rows and columns that hold anything. They are read like the others."""
    from openpyxl.utils import get_column_letter

    if b"hidden=" not in xml:
        return
    filled_columns = sorted({column + 1 for row in rows.values() for column in row.filled})
    hidden: dict[str, list[str]] = {"rows": [], "columns": []}
    for tag, text in _ROW_OR_COLUMN.findall(xml):
        attributes = dict(_ATTRIBUTE.findall(text))
        if attributes.get(b"hidden") not in (b"1", b"true"):
            continue
        if tag == b"col":
            span = range(int(attributes.get(b"min", 0)), int(attributes.get(b"max", 0)) + 1)
            hidden["columns"] += [get_column_letter(column) for column in filled_columns if column in span]
        elif int(attributes.get(b"r", 0)) in rows:
            hidden["rows"].append(attributes[b"r"].decode())
    for kind, names in hidden.items():
        if names:
            yield f"hidden {kind} are read like the others: {listed(names)}"


def _words(page: Any) -> str:
    """The text in the top left of a sheet."""
    page.reset_dimensions()
    rows = page.iter_rows(max_row=MOST_TITLES, max_col=26, values_only=True)
    return "\n".join(value for row in rows for value in row if isinstance(value, str))


def _is_comment(row: Row) -> bool:
    first = row.cells[row.filled[0]]
    return bool(COMMENT.match(first) and first.strip("#"))


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return Settled(repr(value))
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return "" if value is None else str(value).strip()
