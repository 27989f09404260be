"""A block of particulars that stands to the right of a table, past an empty column."""

from __future__ import annotations

from dataclasses import replace

from cadnav.files.offsets.header import COUNTED, Header
from cadnav.files.offsets.labels import is_label
from cadnav.files.offsets.numbers import is_blank, length
from cadnav.files.offsets.sheet import FAILED, Row, Sheet

MAX_NUMBERS = 2  # beside one name; a longer row may hold offsets


def without_particulars(sheet: Sheet, header: Header) -> Sheet:
    """Turn any particulars beside a table into comments, which may still give its units or spacing.

    Args:
        sheet: The sheet that holds the table.
        header: The table's header.

    Returns:
        The sheet without the block, and with a note that names it. The header keeps its index.
    """
    if header.doubt >= COUNTED:
        return sheet
    rows = sheet.rows[header.at :]
    used = {column for row in rows for column in row.filled}
    gaps = [column for column in range(rows[0].filled[0], max(used)) if column not in used and column - 1 in used]
    gap = next((column for column in gaps if _are_particulars(rows, column)), None)
    if gap is None:
        return sheet

    kept = sheet.rows[: header.at]
    comments = dict(sheet.comments)
    names = []
    for row in rows:
        beside = _beyond(row, gap)
        if beside:
            names.append(row.cell(next(column for column in row.filled if column > gap)))
            comments[row.line] = "\t".join([*beside, comments.get(row.line, "")]).strip()
        if any(row.cells[:gap]):
            kept.append(Row(row.line, row.cells[:gap]))
    note = (
        f"a block beside the table was not read as offsets: {names[0].text[:40]!r} and what follows it, from "
        f"{sheet.row_word} {names[0].line}, column {names[0].column + 1}"
    )
    return replace(sheet, rows=kept, comments=comments, notes=(*sheet.notes, note))


def _beyond(row: Row, gap: int) -> list[str]:
    return [text for text in row.cells[gap:] if text]


def _are_particulars(rows: list[Row], gap: int) -> bool:
    """Whether all that lies beyond an empty column is names with their values. The first row is the header."""
    headings = _beyond(rows[0], gap)
    if headings and (is_label(headings[0]) or (len(headings) > 1 and not length(headings[1]))):
        return False  # the table has more columns
    has_value = False
    for row in rows:
        texts = _beyond(row, gap)
        if not texts:
            continue
        numbers = sum(length(text) is not None for text in texts)
        if length(texts[0]) or is_blank(texts[0]) or FAILED.fullmatch(texts[0]) or numbers > MAX_NUMBERS:
            return False
        has_value = has_value or numbers > 0
    return has_value
