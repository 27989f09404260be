"""What each column of a table is: a waterline, a buttock, or the heights or half-breadths of a named line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cadnav.errors import InputError
from cadnav.files.offsets.frame import Frame
from cadnav.files.offsets.labels import (
    OTHER,
    group,
    heading,
    is_derived,
    label,
    line_kind,
    line_name,
    parts,
    unit_alone,
)
from cadnav.files.offsets.lengths import Series
from cadnav.files.offsets.sheet import Cell, Sheet

WATERLINE, BUTTOCK, NAMED, UNPLACED, ASIDE = "waterline", "buttock", "named", "unplaced", "aside"


class Line(NamedTuple):
    kind: str
    name: str
    label: Cell  # of a waterline or a buttock, the one that holds its number
    values: Series
    measured: bool = False  # that number stands beside a name, and so is a distance


def read_lines(frame: Frame, sheet: Sheet) -> Iterator[Line]:
    """A heading over several lines, such as "Heights", holds until the next. So does the name of a line."""
    heads = list(zip(*frame.above, strict=True))
    wide = [cell.text for own in heads for cell in own[:-1] if group(cell.text)]
    over = next((cell.text for cell in frame.corner if wide and group(cell.text)), "")
    has_both = {group(text) for text in (over, *wide)} >= {"y", "z"}
    corners = [row[: frame.left] for row in frame.cells[: frame.top]]
    z_rows = [
        k for k, row in enumerate(corners) if any(heading(p).kind == "z" for cell in row for p in parts(cell.text))
    ]
    name = ""
    for own, cells in zip(heads, zip(*frame.values, strict=True), strict=True):
        over = next((cell.text for cell in own[:-1] if group(cell.text)), over)
        words = [cell for cell in own if cell.text and not group(cell.text) and not unit_alone(cell.text)]
        told = [heading(cell.text) for cell in own if not label(cell.text)] + [heading(over)]
        unit = next((each.unit for each in told if each.unit), "")
        axis = next((each.kind for each in told if each.kind in ("y", "z")), group(over))
        numbered = _numbered(own, z_rows)
        name = line_name(words[0].text) or words[0].text if words else name if group(own[-1].text) else ""
        first = words[0] if words else own[-1]
        is_derived_from_lines = is_derived(first.text) and line_kind(first.text) is None
        is_aside = heading(first.text).kind == "aside" or is_derived_from_lines
        if axis == "diagonal" or (is_aside and not numbered):
            yield Line(ASIDE, first.text, first, Series("y", ()))
        elif numbered and line_kind(first.text) != OTHER:
            kinds = {found.kind for cell in words if (found := label(cell.text))}
            is_height = group(over) == "z" and (has_both or BUTTOCK in over.lower()) and "water" not in over.lower()
            kind = BUTTOCK if BUTTOCK in kinds or (is_height and WATERLINE not in kinds) else WATERLINE
            values = Series("z" if kind == BUTTOCK else "y", cells, "" if axis == "z" and kind == WATERLINE else unit)
            yield Line(kind, numbered.text, numbered, values, len({cell.text for cell in words}) > 1)
        elif label(first.text) and line_kind(first.text) is None and label(first.text) == (WATERLINE, None, "", ""):
            yield Line(UNPLACED, first.text, first, Series("y", ()))
        elif name and (axis or line_kind(name) is not None):
            yield Line(NAMED, name, first, Series(axis or "y", cells, unit))
        else:
            raise InputError(
                f"{sheet.place(first)}: a waterline's z is {repr(first.text[:40]) if first.text else 'blank'}; give a "
                "plain, finite number, or name a line and say which it holds, as in 'deck height'"
            )


def _numbered(labels: Sequence[Cell], z_rows: list[int]) -> Cell | None:
    """The label that best gives a line's position: one headed z, or else a bare number, or else the last."""
    ranked = [
        (k in z_rows, not found.kind, k)
        for k, cell in enumerate(labels)
        if (found := label(cell.text)) and found.length
    ]
    return labels[max(ranked)[2]] if ranked else None
