"""A table of stations against lines: a grid of half-breadths, or a boatbuilder's heights and widths."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from cadnav.errors import InputError, listed, located
from cadnav.files.offsets import builder, ratios, remarks
from cadnav.files.offsets.bow import way_to_bow
from cadnav.files.offsets.frame import ALONG, UP, Frame, check_last_rows, check_numeric_corner, framed, stations_down
from cadnav.files.offsets.header import NUMERIC, Header, check_heading, note_skipped
from cadnav.files.offsets.labels import heading, label, line_kind, parts, unit_alone
from cadnav.files.offsets.lengths import Lengths, Series
from cadnav.files.offsets.lines import ASIDE, BUTTOCK, NAMED, UNPLACED, WATERLINE, Line, read_lines
from cadnav.files.offsets.numbers import is_blank, length
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.ruler import Ruler, check_spaced
from cadnav.files.offsets.sheet import Cell, Row, Sheet
from cadnav.files.offsets.slips import SLIP
from cadnav.hull.offsets import check_counts, grid_offsets
from cadnav.hull.source import Account, Source

MAX_BLANKS_NAMED = 5


def read_grid(sheet: Sheet, found: Header, units: str | None, options: TableOptions, account: Account) -> Source:
    if found.doubt == NUMERIC:
        check_numeric_corner(sheet, found, options.stations, account)
    frame, notes = framed(sheet, found, account)
    try:
        return _read_frame(sheet, found, frame, notes, units, options, account)
    except InputError:
        check_last_rows(frame, sheet, options)
        raise


def _read_frame(
    sheet: Sheet,
    found: Header,
    frame: Frame,
    notes: Sequence[Row],
    units: str | None,
    options: TableOptions,
    account: Account,
) -> Source:
    down = stations_down(frame, sheet, options, account)
    frame = frame if down else frame.turned
    for cell in frame.corner:
        for part in parts(cell.text):
            check_heading(part, sheet.place(cell))
    lines = list(read_lines(frame, sheet))
    levels = {kind: [line for line in lines if line.kind == kind] for kind in (WATERLINE, BUTTOCK)}
    said = _corner_units(frame)
    stations, head, bow = _stations(frame, sheet, said["x"], account)
    heights = Series("z", [line.label for line in levels[WATERLINE]], said["z"], True)
    breadths = Series("y", [line.label for line in levels[BUTTOCK]], "", True)
    every = [heights, stations, breadths, Series("y", (), said["y"]), *(line.values for line in lines)]
    lengths = Lengths(sheet, every, sheet.words(notes), units, options.decimal)
    headings = _headings(frame)
    words = "\n".join([*headings, lengths.words])
    _check_breadths(sheet, headings, lengths.words, bool(levels[WATERLINE]), account)
    rulers = [
        Ruler("station", stations, head, lengths, options),
        Ruler(WATERLINE, heights, _waterline_head(frame, levels[WATERLINE]), lengths, options),
        Ruler(BUTTOCK, breadths, "y" * any(line.measured for line in levels[BUTTOCK]), lengths, options),
    ]
    ratios.scale_ratios(lengths, headings, dict(zip("xzy", rulers, strict=True)), options, account)
    if found.doubt == NUMERIC and not rulers[0].is_station_numbering:
        rulers[1].take_as_distances()  # a program that gives each station's x gives each waterline's z too
    check_spaced(rulers, lengths)
    runs, z, y = (ruler.metres(account) for ruler in rulers)
    at = dict(zip((line.label for own in levels.values() for line in own), (own[0] for own in z + y), strict=True))

    rows = [k for k, run in enumerate(runs) for _ in run]
    x = [each for run in runs for each in run]
    with located(sheet.name):
        check_counts(len(x), len(lines), len(x) * len(lines))
    names = [frame.cells[frame.top + k][: frame.left] for k in rows]
    places = [_place(sheet, stations.cells[k], down) for k in rows]
    read = [line for line in lines if line.values.cells]
    columns = [_column(line, at.get(line.label), runs, lengths) for line in read]
    values = [[column[k] for column in columns] for k in rows]
    if any(line.kind in (NAMED, BUTTOCK) for line in lines):
        layout = "a table of heights and half-breadths"
        ups = [each for line, own in zip(read, columns, strict=True) if line.values.axis == "z" for each in own if each]
        if (datum := remarks.from_waterline(words)) and min([*ups, *(own[0] for own in z)], default=-1.0) >= 0.0:
            raise InputError(
                f"{sheet.name}: it says {datum!r}, but no height is negative; give those below the waterline a minus "
                "sign, or measure all from a baseline"
            )
        offsets = builder.sections(sheet, read, at, list(zip(x, values, places, strict=True)), options.lines, account)
    else:
        layout = "a grid of half-breadths"
        options.refuse(sheet.name, layout, "lines")
        first = sheet.place(lines[0].label)
        offsets = grid_offsets(x, [own[0] for own in z], values, 1.0, places, first)
    if not levels[WATERLINE]:
        options.refuse(sheet.name, "a table with no waterlines", "waterline_spacing")
    level = [(at[line.label], line, own) for line, own in zip(read, columns, strict=True) if line.kind == WATERLINE]
    level.sort(key=lambda each: each[0])
    account.warnings += _slips(sheet, level, runs)
    if not any(line.kind in (NAMED, BUTTOCK) for line in lines):
        account.warnings += _forgotten_cells(sheet, level, runs)
    _account_for(lines, names, sheet, account)
    account.notes += note_skipped(sheet, notes)
    bow = way_to_bow(sheet.name, _numbers(names, stations, head), x, words, account) or bow
    ratios.check_size(lengths, offsets, account)
    return lengths.source(offsets, bow, layout + ", stations across" * (not down), account)


def _headings(frame: Frame) -> list[str]:
    """The words over the table. A column of x/L is not read if one of x stands beside it."""
    headings = [part for row in frame.cells[: frame.top] for cell in row for part in parts(cell.text)]
    along = [text for text in headings if heading(text).kind == "x"]
    if all(heading(text).is_ratio for text in along):
        return headings
    return [text for text in headings if not (text in along and heading(text).is_ratio)]


def _numbers(names: Sequence[Sequence[Cell]], stations: Series, head: str) -> Sequence[Sequence[Cell]]:
    """The stations' names and numbers without their distances, which a note on "station 10" does not mean."""
    distances = {cell for cell in stations.cells if length(cell.text)} if head == "x" else set()
    return [[cell for cell in own if cell not in distances] for own in names]


def _check_breadths(sheet: Sheet, headings: Sequence[str], notes: str, has_waterlines: bool, account: Account) -> None:
    """A beam is from side to side, and a breadth may be. That of a deck is judged against any waterlines."""
    remarks.check_halves(sheet.name, notes, "\n".join(headings))
    kept = [text for text in headings if not has_waterlines or line_kind(text) is None]
    if has_waterlines and len(kept) < len(headings):
        kept = [text for text in kept if not re.fullmatch(r"(?i)breadth|width|beam", text)]
    if said := remarks.doubtful_breadths(notes, "\n".join(kept)):
        doubt = f"{sheet.name}: {said!r} may be the whole breadth or half of it; give half-breadths, and call them so"
        if "beam" in said:
            raise InputError(doubt)
        if "width" in said:  # as boatbuilders call their half-breadths
            account.assumptions.append(f"{said!r} means half-breadths")
        else:
            account.warnings.append(doubt)


def _slips(
    sheet: Sheet, waterlines: Sequence[tuple[float, Line, list[float | None]]], runs: list[list[float]]
) -> list[str]:
    """A warning, if a half-breadth is far from all those round it. A hull narrows at its ends, so dips there pass."""
    if not waterlines:
        return []
    y = np.array([own for _, _, own in waterlines], dtype=float)
    wide = np.pad(y, 1, constant_values=np.nan)
    beside = np.array([wide[1:-1, :-2], wide[1:-1, 2:], wide[:-2, 1:-1], wide[2:, 1:-1]])
    spike = (y > SLIP * np.fmax.reduce(beside)) & (np.sum(beside > 0.0, axis=0) > 1)
    dip = (SLIP * y < np.fmin.reduce(beside)) & np.all(beside[:2] > 0.0, axis=0)
    found = np.argwhere(spike | dip)
    if not len(found):
        return []
    level, station = found[0]
    z, line, _ = waterlines[level]
    cell = line.values.cells[station]
    return [
        f"{sheet.place(cell)}: the half-breadth at x = {runs[station][0]:g}, z = {z:g} is {cell.text!r}, far "
        f"{'more' if spike[level, station] else 'less'} than all those round it; check its decimal point"
        + f", and {len(found) - 1} more like it"
        * (len(found) > 1)
    ]


def _forgotten_cells(
    sheet: Sheet, waterlines: Sequence[tuple[float, Line, list[float | None]]], runs: list[list[float]]
) -> list[str]:
    """A warning for each empty cell that notches the deck or the bottom, as both stations beside it have breadth there.

    A dash is taken to be meant.
    """
    warnings = []
    for station in range(1, len(runs) - 1):
        x = runs[station][0]
        if runs[station - 1][-1] == x or runs[station][-1] == runs[station + 1][0]:
            continue  # a step
        given = [z for z, _, values in waterlines if values[station] is not None]
        for z, line, values in waterlines:
            cell = line.values.cells[station]
            if cell.text or not (values[station - 1] and values[station + 1]) or given[0] < z < given[-1]:
                continue
            warnings.append(
                f"{sheet.place(cell)}: the half-breadth at x = {x:g}, z = {z:g} is blank, but the stations on both "
                f"sides have one, so the {'deck' if z > given[-1] else 'bottom'} has a notch; fill it in, or write a "
                "dash if there is no hull"
            )
            break
    return warnings[:MAX_BLANKS_NAMED]


def _corner_units(frame: Frame) -> dict[str, str]:
    """A unit with no word beside it is that of the row of heights that it begins, or else of the stations."""
    said = dict.fromkeys("xyz", "")
    for k, row in enumerate(frame.cells[: frame.top]):
        numbered = k > 0 and any(label(cell.text) for cell in row[frame.left :])
        for told in (heading(part) for cell in row[: frame.left] for part in parts(cell.text)):
            axis = (
                "x" if told.kind in ALONG else "z" if told.kind in UP else "y" if told.kind == "y" else "xz"[numbered]
            )
            said[axis] = said[axis] or told.unit
    return said


def _stations(frame: Frame, sheet: Sheet, unit: str, account: Account) -> tuple[Series, str, str | None]:
    """The column that places the stations, the kind of its heading, and the way to the bow if that gives it."""
    columns = []
    for column in frame.turned.cells[: frame.left]:
        told = [heading(part) for cell in column[: frame.top] for part in parts(cell.text)]
        cells = column[frame.top :]
        unit = unit or next(filter(None, (unit_alone(cell.text) for cell in cells)), "")
        if any(label(cell.text) for cell in cells):
            kinds = [each.kind for each in told]
            rank = next((k for k, kind in enumerate(("x", "station", "frame", "aside")) if kind in kinds), 4)
            columns.append((rank, cells, told))
    if not columns:
        raise InputError(
            f"{sheet.place(frame.values[0][0])}: the stations have no labels; give each its x or its number"
        )
    rank, cells, told = min(columns, key=lambda column: (column[0], any(each.is_ratio for each in column[2])))
    for own in (column[1] for column in columns if column[1] is not cells):
        for cell in own:
            if (found := label(cell.text)) and found.run and not found.length:
                raise InputError(
                    f"{sheet.place(cell)}: {cell.text!r} is several stations with one x; give each its own"
                )
        account.notes.append(f"the labels from {own[0].text!r} to {own[-1].text!r} do not place the stations")
    if rank > 2:  # one word in the corner may stand over either set of labels
        told = [heading(part) for cell in frame.corner for part in parts(cell.text)]
    head = next((kind for kind in ("x", "station", "frame") if any(each.kind == kind for each in told)), "")
    if not head and any(re.match(r"(?i)(?:no|nr|num|numbers?)\b|n[°º]|#", cell.text) for cell in frame.corner):
        head = "station"
    return Series("x", cells, unit, True), head, next(filter(None, (each.bow for each in told)), None)


def _waterline_head(frame: Frame, waterlines: Sequence[Line]) -> str:
    """Plain numbers beside a corner that says x alone are heights."""
    kinds = {heading(part).kind for cell in frame.corner for part in parts(cell.text)}
    named = WATERLINE in kinds or any(
        found.kind == WATERLINE for line in waterlines if (found := label(line.label.text))
    )
    if "z" in kinds or any(line.measured for line in waterlines) or ("x" in kinds and not named):
        return "z"
    return WATERLINE * named


def _place(sheet: Sheet, cell: Cell, down: bool) -> str:
    return sheet.place(cell) + f", column {cell.column + 1}" * bool(sheet.delimiter and not down)


def _column(line: Line, at: float | None, runs: list[list[float]], lengths: Lengths) -> list[float | None]:
    what = "half-breadth" if line.values.axis == "y" else "height"
    where = f"on the {line.name}" if at is None else f"{'z' if line.kind == WATERLINE else 'y'} = {at:g}"
    return [
        None if is_blank(cell.text) else lengths.read(cell, line.values, f"the {what} at x = {run[0]:g}, {where}")
        for cell, run in zip(line.values.cells, runs, strict=True)
    ]


def _account_for(lines: Sequence[Line], names: Sequence[Sequence[Cell]], sheet: Sheet, account: Account) -> None:
    """Say what was passed over. A waterline with no height is refused unless a named line closes the top."""
    for line in lines:
        if line.kind == UNPLACED:
            doubt = (
                f"{sheet.place(line.label)}: {line.name!r} has no height; put that beside it, as in '{line.name} 1.5 m'"
            )
            if not any(other.kind == NAMED for other in lines):
                raise InputError(doubt)
            account.warnings.append(f"{doubt}, or it stays unread")
    empty = [line.name for line in lines if line.kind == WATERLINE and not any(cell.text for cell in line.values.cells)]
    if empty:
        account.assumptions.append(f"the waterlines with no offsets at all are left out: {listed(empty)}")
    if aside := [line.name for line in lines if line.kind == ASIDE]:
        account.notes.append("not read: " + ", ".join(aside))
    if ends := [cell.text for cells in names for cell in cells if cell.text.lower() in ("stem", "transom")]:
        account.assumptions.append(f"the offsets under {' and '.join(ends)} lie at one x, with no rake")
