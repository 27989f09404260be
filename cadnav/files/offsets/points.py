"""A list of section points, one to a row."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import groupby, pairwise

from cadnav.errors import InputError, located, suggest
from cadnav.files.offsets import header, ratios, remarks
from cadnav.files.offsets.bow import way_to_bow
from cadnav.files.offsets.counted import as_points
from cadnav.files.offsets.footer import numbered_notes, split_footer
from cadnav.files.offsets.header import ABSENT, CERTAIN, COUNTED, Header
from cadnav.files.offsets.labels import heading, unit_alone
from cadnav.files.offsets.lengths import Lengths, Series
from cadnav.files.offsets.numbers import length
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.ruler import Ruler, check_spaced
from cadnav.files.offsets.sheet import Cell, Row, Sheet
from cadnav.hull.offsets import check_counts, point_offsets
from cadnav.hull.source import Account, Source

_LAYOUT = "a list of section points"
_COUNTED_LAYOUT = "sections that each begin with their x and count of points"
_COLUMNS = ("x", "y", "z", "mark")
_STAND_INS = {"x": ("x", "station", "frame"), "y": ("y",), "z": ("z", "waterline")}


def read_points(sheet: Sheet, found: Header, units: str | None, options: TableOptions, account: Account) -> Source:
    layout = _COUNTED_LAYOUT if found.doubt == COUNTED else _LAYOUT
    options.refuse(sheet.name, layout, "stations", "lines")
    notes = header.titles(sheet, found.at)
    if found.doubt == COUNTED:
        sheet = as_points(sheet, found.at)
        rest = sheet.rows[found.at :]
        names = None
    elif found.doubt == ABSENT:
        rest = sheet.rows[found.at :]
        names = _from_comment(sheet, rest[0])
    else:
        rest = sheet.rows[found.at + 1 :]
        names = sheet.rows[found.at]
    bare = names is None
    names = names or Row(rest[0].line, [""] * rest[0].filled[0] + list(_COLUMNS))
    under = Row(0, [])
    body: list[Row] = []
    numbered = numbered_notes(rest)
    notes += numbered
    for row in rest[: len(rest) - len(numbered)]:
        if not body and header.is_units(row):
            under = row
        else:
            (notes if row.cells == names.cells or header.is_note(row) else body).append(row)
    if not body:
        raise InputError(f"{sheet.name}: there are no offsets under the header on line {names.line}; add them")
    with located(sheet.name):
        check_counts(0, 0, len(body))
    first = names.filled[0]
    if heading(names.cells[first]).kind in ("x", "y", "z"):
        body, footer = split_footer(sheet, body, first + 1, account, are_stations=True)
        notes += footer
    headed = set(names.filled)
    for row in body:
        for column in row.filled:
            if column not in headed or (bare and column > names.filled[2] and length(row.cells[column])):
                raise header.stray(sheet, row, column)
    constant = _constant_columns(names, body)
    columns = _columns(sheet, names, constant, account)
    captions = [f"{names.cells[k]}: {text}" for k, text in constant.items() if k not in columns.values()]
    told = {axis: heading(names.cells[columns[axis]]) for axis in "xyz"}
    series = {
        axis: Series(
            axis,
            [row.cell(k) for row in body],
            told[axis].unit or unit_alone(under.cell(k).text),
            told[axis].kind != axis,
        )
        for axis, k in columns.items()
        if axis in told
    }
    series["x"] = series["x"]._replace(cells=_filled_down(series["x"].cells))
    lengths = Lengths(sheet, list(series.values()), "\n".join([sheet.words(notes), *captions]), units, options.decimal)
    headings = "\n".join(names.cells[columns[axis]] for axis in "xyz")
    remarks.check_halves(sheet.name, lengths.words, headings)
    kinds = {axis: "" if bare and axis == "x" else told[axis].kind for axis in "xyz"}
    x, y, z = _coordinates(series, kinds, headings.split("\n"), lengths, options, account)
    marks = [row.cell(columns["mark"]).text if "mark" in columns else "" for row in body]
    if bare:
        _check_order(sheet, body[0], x, y, z)
        account.assumptions.append("with no header, the columns are x, half-breadth and height")
    order = _by_station(x, z)
    offsets = point_offsets(
        [(x[k], y[k], z[k], marks[k]) for k in order], 1.0, [sheet.line(body[k].line) for k in order]
    )
    account.notes += header.note_skipped(sheet, notes)
    stations = [k for k in names.filled if heading(names.cells[k]).kind in ("station", "frame")]
    named = [[row.cell(k) for k in stations] for row in body]
    words = f"{headings}\n{lengths.words}"
    bow = way_to_bow(sheet.name, named, x, words, account)
    by_names_alone = bow == "-x" and way_to_bow(sheet.name, [()] * len(x), x, words, Account()) != bow
    if found.doubt == CERTAIN and by_names_alone and told["x"].bow == "+x":
        account.warnings.append(
            f"{sheet.name}: x is taken to run forward, but the stations' names say aft; if so, give bow as -x"
        )
        bow = None
    ratios.check_size(lengths, offsets, account)
    return lengths.source(offsets, bow or (None if bare else told["x"].bow), layout, account)


def _by_station(x: list[float], z: list[float]) -> Sequence[int]:
    """The order in which to take the rows. A list that goes waterline by waterline is sorted."""
    by_waterline = sorted(z) in (z, z[::-1]) and sum(1 for _ in groupby(x)) > len(set(x))
    return sorted(range(len(x)), key=x.__getitem__) if by_waterline else range(len(x))


def _from_comment(sheet: Sheet, first: Row) -> Row | None:
    """A header written as a comment just above the first row, as NumPy does."""
    words = re.findall(r"[^\s,;|]+(?: ?[(\[]\w+[)\]])?", sheet.comments.get(first.line - 1, ""))
    return (
        Row(first.line - 1, [""] * first.filled[0] + words) if len(words) < 5 and header.names_points(words) else None
    )


def _constant_columns(names: Row, body: Sequence[Row]) -> dict[int, str]:
    """By column, any text that every row repeats, such as the name of the boat. It cannot mark a knuckle."""
    constant = {}
    for column in names.filled:
        text = body[0].cell(column).text
        if text and all(row.cell(column).text == text for row in body):
            constant[column] = text
    return constant


def _columns(sheet: Sheet, names: Row, constant: Collection[int], account: Account) -> dict[str, int]:
    """The columns of x, y, z and any marks. Another that might hold the marks is refused."""
    place, texts = sheet.line(names.line), {k: names.cells[k].lower() for k in names.filled}
    columns = {}
    for name in _COLUMNS:
        exact = [
            k
            for k, text in texts.items()
            if text == name or ((match := header.COORDINATE.fullmatch(text)) and match[1] == name)
        ]
        by_kind = ([k for k, text in texts.items() if heading(text).kind == kind] for kind in _STAND_INS.get(name, ()))
        found = exact or next(filter(None, by_kind), [])
        found = [k for k in found if not heading(texts[k]).is_ratio] or found
        if len(found) > 1:
            raise InputError(f"{place}: the column {name!r} comes twice; keep one")
        if found:
            columns[name] = found[0]
            header.check_heading(texts[found[0]], place)
        elif name != "mark":
            raise InputError(f"{place}: no column is {name!r}; head the columns with x,y,z,mark")
    if re.search("breadth|width|beam", text := texts[columns["y"]]) and not re.search(r"half|½|1/2|/ ?2|y", text):
        raise InputError(f"{place}: {text!r} may be the whole breadth or half of it; give half-breadths, headed y")
    others = {k: text for k, text in texts.items() if k not in columns.values()}
    for k, text in others.items():
        told = heading(text)
        is_known = told.is_ratio or told.kind in ("station", "frame", "waterline", "aside")
        if not (is_known or k in constant or "mark" in columns):
            raise InputError(
                f"{place}: the column {text!r} is not known; {suggest(text, _COLUMNS)} (head it 'remarks' to have it "
                "passed over, but if it names several hulls, keep the rows of one)"
            )
    if others:
        account.notes.append("columns not read: " + ", ".join(others.values()))
    return columns


def _filled_down(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Where each station is written once only, it holds for the rows below."""
    if not cells[0].text or any(a.text and a.text == b.text for a, b in pairwise(cells)):
        return cells
    filled = [cells[0]]
    for cell in cells[1:]:
        filled.append(cell if cell.text else cell._replace(text=filled[-1].text))
    return filled


def _coordinates(
    series: dict[str, Series],
    kinds: dict[str, str],
    headings: Sequence[str],
    lengths: Lengths,
    options: TableOptions,
    account: Account,
) -> list[list[float]]:
    """x, y and z in metres. Stations and waterlines may be given by number."""
    rulers = {}
    for axis, kind in (("x", "station"), ("z", "waterline")):
        if kinds[axis] == axis:
            options.refuse(lengths.sheet.name, f"a list that gives {axis}", f"{kind}_spacing")
        else:
            distinct = list({cell.text: cell for cell in series[axis].cells}.values())
            rulers[axis] = distinct, Ruler(kind, series[axis]._replace(cells=distinct), kinds[axis], lengths, options)
    by_axis = {axis: ruler for axis, (_, ruler) in rulers.items()}
    ratios.scale_ratios(lengths, headings, by_axis, options, account)
    check_spaced(list(by_axis.values()), lengths)
    placed = {}
    for axis, (distinct, ruler) in rulers.items():
        for cell, run in zip(distinct, ruler.metres(account), strict=True):
            if len(run) > 1:
                raise InputError(
                    f"{lengths.sheet.place(cell)}: {cell.text!r} is several stations; list each one's points"
                )
            placed[axis, cell.text] = run[0]
    return [
        [placed[axis, cell.text] if axis in rulers else lengths.read(cell, own, axis) for cell in own.cells]
        for axis, own in series.items()
    ]


def _check_order(sheet: Sheet, first: Row, x: list[float], y: list[float], z: list[float]) -> None:
    """Refuse columns that look more like x, z, y: the second is the same at each station, or rises more steadily."""
    runs = [list(run) for _, run in groupby(zip(x, y, z, strict=True), key=lambda point: point[0])]
    repeats = [len({tuple(point[k] for point in run) for run in runs}) == 1 for k in (1, 2)]
    turns = [sum(_turns_back(run, k) for run in runs) for k in (1, 2)]
    closes = [sum(run[0][k] == run[-1][k] for run in runs) for k in (1, 2)]
    if repeats == [True, False] or (turns[1] > turns[0] and closes[1] >= closes[0]) or closes[1] > max(closes[0], 2):
        raise InputError(
            f"{sheet.line(first.line)}: the columns may be x, y, z or x, z, y; add a header that names them"
        )


def _turns_back(section: Sequence[tuple[float, float, float]], column: int) -> bool:
    """Whether a column both rises and falls along a section, leaving out its steps along the centreline."""
    steps = [after[column] - before[column] for before, after in pairwise(section) if before[1] or after[1]]
    return min(steps, default=0.0) < 0.0 < max(steps, default=0.0)
