"""Sections that each begin with a line of their own: the x, the count of points, and perhaps a name.

    12.5,3,Frame 25
    0,0
    4,0.5
    4.2,3

They are rewritten as a list of points, and read as one.
"""

from __future__ import annotations

from dataclasses import replace

from cadnav.errors import InputError
from cadnav.files.offsets.header import is_note, is_point_count, is_point_pair
from cadnav.files.offsets.sheet import Row, Sheet


def as_points(sheet: Sheet, start: int) -> Sheet:
    """Put each section's x in front of its points.

    Args:
        sheet: The rows of the file.
        start: The index of the row that begins the first section.

    Returns:
        A sheet with the same titles and notes, whose other rows are x, half-breadth and height.

    Raises:
        InputError: A section has more or fewer points than its count.
    """
    rows = sheet.rows[:start]
    head = sheet.rows[start]
    remaining = 0
    for row in sheet.rows[start:]:
        if remaining and is_point_pair(row):
            rows.append(Row(row.line, [head.texts[0], *row.texts]))
            remaining -= 1
        elif not remaining and is_point_count(row):
            head = row
            remaining = _count(head)
        elif not remaining and is_note(row):
            rows.append(row)
        else:
            wanted = "a half-breadth and a height" if remaining else "the next section's x and count of points"
            raise InputError(
                f"{sheet.line(row.line)}: {' '.join(row.texts)[:40]!r} is not {wanted}; check this line, and the "
                f"count of {_count(head)} points on line {head.line}"
            )
    if remaining:
        raise InputError(
            f"{sheet.line(head.line)}: this section has {_count(head) - remaining} of its {_count(head)} points when "
            "the file ends; correct the count, or check that none of the file is missing"
        )
    return replace(sheet, rows=rows)


def _count(head: Row) -> int:
    return int(float(head.texts[1]))
