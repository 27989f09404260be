"""Tables as people keep them: each gives the clean table's hull, or names the option that would settle it."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from pytest import approx

import cadnav
from cadnav import Hull, InputError

X, Z = [0, 7.5, 15, 22.5, 30, 37.5], [0, 1.5, 3]
Y = [[None, 1.25, 2], [2, 2.75, 3], [3, 3.5, 3.75], [3, 3.5, 3.75], [1.5, 2.25, 2.5], [None, 0.25, 0.5]]
NUMBERS = range(6)
SPACED = {"station_spacing": 7.5, "waterline_spacing": 1.5}
FOOT, INCH = 0.3048, 0.0254


def figures(hull):
    wet = hull.immersed(0.6 * hull.bounds.zmax, 1, 10)
    return (hull.volume, wet.volume, wet.centre.x - hull.bounds.xmin, *wet.centre[1:])


CLEAN = figures(Hull.from_grid(X, Z, Y))


def grid(corner="x \\ z", x=X, z=Z, y=Y, scale=1):
    return [[corner, *z], *([at, *(each and each * scale for each in row)] for at, row in zip(x, y, strict=True))]


def across(rows):
    return list(zip(*rows, strict=True))


def text(rows, delimiter=",", blank="", width=0):
    cells = (
        [blank if cell is None else cell if isinstance(cell, str) else f"{cell:g}" for cell in row] for row in rows
    )
    quoted = ([f'"{cell}"' if delimiter == "," and "," in cell else cell for cell in row] for row in cells)
    return "".join(delimiter.join(cell.rjust(width) for cell in row) + "\n" for row in quoted)


def beside(first, rows):
    return [[cell, *row] for cell, row in zip(first, rows, strict=True)]


WL = ["WL 0", "WL 1", "WL 2"]
NAMED = beside(["Station", "", "AP", 1, 2, 3, 4, "FP"], [["x", *WL], *grid("")])
IN_MM = grid(x=[1000 * x for x in X], z=[0, 1500, 3000], scale=1000)
TABLES = {
    "z \\ x": (text(across(grid("z \\ x"))), {}),
    "blank corner": (text(grid("")), {}),
    "blank corner, across": (text(across(grid(""))), {}),
    "blank corner trimmed away": (text(grid("", NUMBERS, WL), "\t").lstrip(), SPACED),
    "foreign corner": (text(grid("Spant")), {}),
    "x, across by option": (text(across(grid("x"))), {"stations": "across"}),
    "Station over distances": (text(grid("Station", [x + 0.1 for x in X])), {}),
    "Station, across": (text(across(grid("Station", NUMBERS))), {"station_spacing": "750 cm", "units": "m"}),
    "STN/WL": (text(grid("STN/WL", NUMBERS, ["0m", "1.5m", "3.00m"])), {"station_spacing": 7.5}),
    "z=": (text(grid("x", z=["z=0", "z=1.5", "z = 3"])), {}),
    "numbered waterlines": (text(grid("", NUMBERS, ["Base", "WL-1", "WL-2"])), SPACED),
    "half stations": (text(grid("St", ["St 0", "St ½", "St 1", "St 1 1/2", "St 2", "St 2½"])), {"station_spacing": 15}),
    "spacings in a title": (
        "Stations 7.5 m apart, waterline spacing = 1.5 m\n" + text(grid("Station", NUMBERS, WL)),
        {},
    ),
    "spacings in rows below": (
        text([*grid("Station", NUMBERS, WL), [], ["Station spacing", 7.5, "m"], ["WL interval (m)", 1.5]]),
        {},
    ),
    "a spacing beside distances": ("Station spacing 7.5 m\n" + text(grid("Station")), {}),
    "frames": ("Frame spacing: 0.5 m\n" + text(grid("Frame", range(0, 76, 15))), {}),
    "perpendiculars": (text(grid("Station", ["AP", 1, 2, 3, 4, "FP"])), {"station_spacing": 7.5}),
    "numbered from the bow": (text(grid("Station", ["FP", 1, 2, 3, 4, "5 (AP)"], y=Y[::-1])), {"station_spacing": 7.5}),
    "distance from the bow": (text(grid("Distance aft of FP (m)", y=Y[::-1])), {}),
    "names beside positions": (text(NAMED), {}),
    "names beside positions, across": (text(across(NAMED)), {}),
    "lettered waterlines": (text([["Station", "A", "B", "C"], *grid("Height", NUMBERS)]), {"station_spacing": 7.5}),
    "waterlines downwards": (text([[row[0], *row[:0:-1]] for row in grid()]), {}),
    "a run by commas": (text(grid("Stn", [0, 1, "2,3", 4, 5], y=Y[:3] + Y[4:])), {"station_spacing": 7.5}),
    "a run by a dash, bow first": (
        text(grid("Stn", [5, 4, "2-3", 1, 0], y=(Y[:3] + Y[4:])[::-1])),
        {"station_spacing": 7.5},
    ),
    "dashes": (text(grid(), blank="-"), {}),
    "aligned": ("Lines of a tug, drawn in 1998\n" + text(grid(), " ", width=7), {}),
    "aligned labels": (text(grid("", [f"St {k}" for k in NUMBERS], WL), " ", width=7), SPACED),
    "Markdown": (text([["", *row, ""] for row in [grid()[0], [":--"] * 4, *grid()[1:]]], "|"), {}),
    "remarks and a spacer": (
        text([[*row[:2], "", *row[2:], "faired" if k else "Remarks"] for k, row in enumerate(grid())]),
        {},
    ),
    "numbered notes": (text(grid()) + "Notes:\n1. Offsets are moulded\n2) Scale 1:50\n2024-05-01\n", {}),
    "mm in a title": ("Table of offsets (mm)\n" + text(IN_MM), {}),
    "mm in a note": (text(IN_MM) + "All dimensions are in millimetres.\n", {}),
    "mm under m": ("Half-breadths in mm\n" + text(grid("x (m) \\ z (m)", scale=1000)), {}),
    "mm in a title over m": ("Offsets in mm\n" + text(grid("x (m)", z=["0 m", "1.5 m", "3 m"], scale=1000)), {}),
    "mm given under m": (text(grid("x (m) \\ z (m)", scale=1000)), {"units": "mm"}),
    "a row of units": (
        text([grid("x", z=["0m", "1.5m", "3m"])[0], ["m", "mm", "mm", "mm"], *grid(scale=1000)[1:]]),
        {},
    ),
    "units in cells": (
        text([grid()[0]] + [[row[0], *(y and f"{100 * y:g} cm" for y in row[1:])] for row in grid()[1:]]).replace(
            "x \\ z", "x (m) \\ z (m)"
        ),
        {},
    ),
    "thousands": (
        text([[f"{cell:,g}" if isinstance(cell, int | float) else cell for cell in row] for row in IN_MM], "\t"),
        {"units": "mm", "decimal": "."},
    ),
    "decimal commas under typed labels": (
        text(grid("x", z=["z=0", "z=1:5", "z=3"]), ";").replace(".", ",").replace(":", "."),
        {},
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_grid_as_people_keep_it(read, name):
    content, options = TABLES[name]
    assert figures(read(content, **options)) == approx(CLEAN, rel=1e-9)


def test_the_account_says_how_a_numbered_table_was_read(read):
    hull = read(TABLES["spacings in a title"][0])
    assert "the stations are numbered, 7.5 m apart (from its notes), with number 0 at x = 0" in hull.notes
    assert "the bow is towards +x" in hull.assumptions
    assert not any("bow" in each for each in read(text(NAMED)).assumptions)


def test_a_run_of_stations_makes_a_parallel_body(read):
    hull = read('STN/WL,0m,2m\n0,0,0\n1,3,3\n"2,3,4",3,3\n5-8,3,3\n9,0,0\n', station_spacing=10, smooth=False)
    assert (hull.volume, "10 stations, joined by straight lines" in hull.notes) == (approx(12 * 80), True)


BOX = "x \\ z,0,2\n0,3,3\n10,3,3\n"
REFUSED = [
    (text(grid("", NUMBERS, WL)), {}, "give station_spacing and waterline_spacing"),
    (text(grid("Station", range(0, 60, 10))), {}, r"stations \('0' to '50'\) are numbered.* give station_spacing,"),
    (text(grid("x", z=WL)), {}, "give waterline_spacing"),
    ("Station spacing 7.5 m aft and 5 m forward\n" + text(grid("Station", NUMBERS)), {}, "column headed x"),
    (text(grid("Station", NUMBERS)), {"station_spacing": "24 ft"}, "give the table's units"),
    (text(grid("Station", [0, 1, 2, 3, 4, "Stem"])), {"station_spacing": 7.5}, "line 7: nothing says where 'Stem'"),
    (text(grid("x", z=[0, 1.5, "DWL"])), {}, "line 1: 'DWL' has no height"),
    (text(grid("Station", z=["A", 1.5, 3])), {}, "line 1: the heading 'A' is not known"),
    (text(grid(z=["O", 1.5, 3])), {}, "line 1: a waterline's z is 'O'"),
    (text(across(grid("z \\ x", ["#REF!", *X[1:]]))), {}, "line 1: the heading '#REF!' is not known"),
    (text(NAMED).replace(",1.5,3\n", ",,3\n", 1), {}, "line 1: 'WL 1' is a number among distances"),
    (text(grid(z=WL)), {}, "the waterlines .* are numbered"),
    (text(grid("Station", [0, 1, 2, 3, "1e999", "FP"])), {}, "line 6: a station is inf"),
    (text(grid("x/L")), {}, "is a ratio"),
    (text(grid("x (yd)")), {}, "the unit 'yd' is not known"),
    (text([*grid(), ["Bulb", 0.2, None, None]]), {}, "line 8: x is 'Bulb'"),
    (text(grid()).replace("2.75", "2/8/2006"), {}, "line 3: .* has made a date of it"),
    (text(grid()).replace("2.75", "275cm"), {}, "line 3: a length is '275cm'"),
    (",0,3,6\n0,2,2,2\n4,2,2,2\n8,2,2,2\n", {}, "give the option stations"),
    ("Stn;0m;2m\n0;1,5;2\n1,2;3;3\n3;1;1\n", {"station_spacing": 5}, "line 3: '1,2' may be one station or two"),
    ("x \\ z\t0\t2,000\n0\t950\t1,250\n10,000\t950\t1,250\n", {"units": "mm"}, "'1,250' .* give the option decimal"),
    (BOX, {"station_spacing": 2}, "station_spacing does not apply"),
    (BOX, {"waterline_spacing": 2}, "waterline_spacing does not apply"),
    (BOX, {"stations": "across"}, "do not run across"),
    (BOX, {"sheet": "Lines"}, "sheet does not apply"),
    (BOX, {"lines": ["chine"]}, "lines does not apply"),
    (BOX, {"lines": "chine"}, "lines is 'chine'; give a list"),
    (BOX, {"stations": "acros"}, "did you mean 'across'"),
    (BOX, {"decimal": ";"}, "decimal ';' is not known"),
    (BOX, {"station_spacing": "wide"}, "station_spacing is 'wide'"),
    (BOX, {"waterline_spacing": -1}, "waterline_spacing is -1"),
    ("0 0 1\n0 1 2\n0 2 2.5\n10 0 2\n10 1 3\n10 2 3.5\n", {}, "may be x, y, z or x, z, y"),
    ("x,breadth,height\n0,2,0\n0,2,1\n9,2,0\n9,2,1\n", {}, "the whole breadth or half"),
    ("station,y,z\n0,2,0\n0,2,1\n1,2,0\n1,2,1\n", {}, "give station_spacing"),
    (b"\xd0\xcf\x11\xe0" + bytes(99), {}, r"an \.xls workbook.* save it as plain \.xlsx"),
]


@pytest.mark.parametrize(("content", "options", "message"), REFUSED, ids=[case[2] for case in REFUSED])
def test_what_is_in_doubt_is_refused_with_its_cure(read, content, options, message):
    with pytest.raises(InputError, match=f"lines.csv.*{message}"):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Offsets in feet\n" + BOX, {"units": "m"}, "its notes say ft"),
        (text(grid("Station")), {"station_spacing": 7.5}, "already step by 7.5"),
        ("x,y,z,station\n0,2,0,FP\n0,2,1,FP\n9,2,0,AP\n9,2,1,AP\n", {}, "give bow as -x"),
        (
            "x,0,1,Deck breadth,Deck height\n0,2,2,4,3\n9,2,2,4,3\n",
            {"smooth": False},
            "check that it is a half-breadth",
        ),
        ("Station,x,0m,1m,Deck y,Deck z\n0,0,2,2,2,3\n1,9,2,2,,\n", {}, "line 3: .* has no deck"),
    ],
)
def test_what_is_read_against_other_evidence_warns(read, content, options, message):
    with pytest.warns(cadnav.CadnavWarning, match=message):
        read(content, **options)


SECTION = [(0, 0), (4, 1), (5, 4.5)]
POINTS = [(x, y, z) for x in (0, 30) for y, z in SECTION]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (
            text(
                [
                    ("Distance from AP (m)", "Half-breadth (mm)", "Height (mm)"),
                    *((x, 1000 * y, 1000 * z) for x, y, z in POINTS),
                ]
            ),
            {},
        ),
        (
            text([("Height", "Station", "Half breadth"), *((z, x / 30, y) for x, y, z in POINTS)], " ", width=14),
            {"station_spacing": 30},
        ),
        (text([("x", "y", "z"), *((None if y else x, y, z) for x, y, z in POINTS)]), {}),
        (text(POINTS, " "), {}),
        ("# x z y\n" + text([(x, z, y) for x, y, z in POINTS], " "), {}),
    ],
    ids=["everyday names", "numbered stations", "x once a station", "no header", "header in a comment"],
)
def test_a_list_of_points_as_people_keep_it(read, content, options):
    assert read(content, smooth=False, **options).volume == approx(30 * (4 * 1 + 9 * 3.5), rel=1e-12)


@pytest.mark.parametrize(
    ("cell", "inches"),
    [("2-8-6", 32.75), ("2-8-6+", 32.8125), ("2-8-6-", 32.6875), ("1-14-0", 26), ("2'-6\"", 30), ("2' 6 1/2\"", 30.5)],
)
def test_feet_and_inches(read, cell, inches):
    hull = read(f"x \\ z\t0\t3-0-0\n0\t{cell}\t{cell}\n20'\t{cell}\t{cell}\n")
    assert hull.volume == approx(20 * FOOT * 3 * FOOT * 2 * inches * INCH, rel=1e-12)


@pytest.mark.parametrize(
    "head",
    [
        "x,0,1,4,Deck half-breadth,Deck height\n",
        "x,Half-breadths,,,Deck,\n,0,1,4,Breadth,Height\n",
        "x,Half-breadths,,,,Heights\n,0,1,4,Deck,Deck\n",
    ],
)
def test_a_deck_in_the_last_columns_closes_each_section(read, head):
    hull = read(head + "0,2,2,2.5,2,3\n10,2,2,2,2,5\n", smooth=False)
    assert hull.volume == approx(4 * 4 * 10, rel=1e-12)
    assert "1 offsets below the keel or above the sheer are not read" in hull.notes


SKIFF = """Stations are 5' apart,,,,
,,stem,1,transom
,from stem,0,60,120
Heights,sheer,3-0-0,3-0-0,3-0-0
,coaming,x,3-2-0,x
,chine,1-0-0,1-0-0,1-0-0
,keel,0-6-0,0-6-0,0-6-0
Half-breadths,chine,1-0-0,2-0-0,2-0-0
,coaming,x,1-0-0,x
,sheer,1-0-0,3-0-0,3-0-0
"""


def test_a_boatbuilders_table(read):
    hull = read(SKIFF, smooth=False)
    assert hull.volume == approx((5 * (4.5 + 11) / 2 + 5 * 11) * FOOT**3, rel=1e-12)
    assert hull.immersed(9).section_area(hull.bounds.xmax) == approx(4.5 * FOOT**2)
    assert "these lines are no part of the shell: coaming" in hull.assumptions
    assert read(SKIFF, smooth=False, lines=["Chine", "sheer"]).volume == approx(85 * FOOT**3, rel=1e-12)


def test_heights_and_half_breadths_each_under_their_own_header(read):
    stacked = "x (ft),0,10\nSheer,3-0-0,3-0-0\nChine,1-0-0,1-0-0\n"
    stacked = f"Heights\n{stacked}Half-breadths\n{stacked}"
    assert read(stacked).volume == approx(10 * 8 * FOOT**3)


def test_heights_measured_down_from_a_base_above_the_boat(read):
    upturned = SKIFF.replace("3-0-0,3-0-0,3-0-0", "1-0-0,1-0-0,1-0-0", 1).replace("0-6-0", "3-6-0")
    hull = read(upturned.replace(",chine,1-0-0,1-0-0,1-0-0", ",chine,3-0-0,3-0-0,3-0-0"), baseline="keel")
    assert figures(hull) == approx(figures(read(SKIFF, baseline="keel")))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (SKIFF.partition("\n")[2], {}, "'60' has no unit.* give the units"),
        (SKIFF.replace("coaming", "riser"), {}, "'riser' may or may not be on the shell; give the option lines"),
        (SKIFF, {"lines": ["chien", "sheer"]}, "did you mean 'chine'"),
        (SKIFF, {"lines": ["sheer", "chine"]}, "the chine lies below the sheer"),
        (SKIFF, {"units": "m"}, "the units were given as 'm'"),
        (SKIFF.replace("2-0-0,2-0-0", "x,2-0-0"), {}, "column 4: at x = 1.524 the chine has a height or"),
        (SKIFF.replace("3-2-0", "3-2-9"), {}, "line 5: .* is '3-2-9'"),
        (SKIFF.replace(",keel", ",Butt 1"), {}, "the buttocks .* are numbered"),
        (SKIFF + "Feet-inches-sixteenths\n", {}, "sixteenths"),
    ],
)
def test_a_boatbuilders_table_in_doubt(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_buttocks_and_waterlines_make_a_round_bilge(read):
    rows = {
        "Heights above base": None, "Sheer": "4-0-0", 'Buttock 24"': "1-0-0", 'Buttock 12"': "0-3-0", "Keel": "0-0-0",
        "Half-breadths": None, "Sheer ": "3-0-0", 'WL 24"': "2-9-0", 'WL 6"': "1-6-0",
        "Diagonals": None, "A": "3-1-0",
    }  # fmt: skip
    table = text([("Station", 0, 1, 2), *((name, *[cell] * 3) for name, cell in rows.items())], "\t")
    points = [(0, 0, "keel"), (1, 0.25), (1.5, 0.5), (2, 1), (2.75, 2), (3, 4, "sheer")]
    clean = Hull.from_points([(x, *point) for x in (0, 6, 12) for point in points], "ft")
    assert figures(read(table, station_spacing="6 ft")) == approx(figures(clean), rel=1e-9)


def workbook(merge=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    if merge:
        page.merge_cells(merge)
    book.save(data := io.BytesIO())
    return data.getvalue()


def changed(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


def with_cell(value):
    rows = grid()
    rows[2][2] = value
    return workbook(Lines=rows)


def test_a_workbook(read):
    titled = [["Tug 12", None, datetime.date(2024, 5, 1)], [], *([None, *row] for row in grid())]
    hull = read(workbook("A1:B1", Cover=[["LBP", 37.5]], Lines=titled))
    assert figures(hull) == approx(CLEAN, rel=1e-12)
    assert "on the sheet 'Lines'" in hull.notes[0]
    for data in (with_cell(" 2,75 "), changed(with_cell("=B3+0.75"), b"<v />", b"<v>2.75</v>")):
        assert figures(read(data)) == approx(CLEAN, rel=1e-12)
    assert read(workbook(Old=grid(scale=2), New=grid()), sheet="new").volume == approx(CLEAN[0])


def test_a_merged_number_holds_for_all_its_cells(read):
    assert read(workbook("B2:D3", Lines=[["x", 0, 1, 2], [0, 3], [10]])).volume == approx(120)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (with_cell("=B3+0.75"), {}, "sheet 'Lines', cell C3: .* the formula has no result"),
        (changed(with_cell("=B3+0.75"), b"<v />", b"<v>0</v>"), {}, "cell C3: .* the formula has no result"),
        (with_cell("#REF!"), {}, "cell C3: .* is '#REF!'"),
        (with_cell(datetime.date(2006, 2, 8)), {}, "cell C3: .* '2006-02-08'; .* format the cells as text"),
        (workbook(Old=grid(), New=grid()), {}, "'Old', 'New' each hold a table; name one with the option sheet"),
        (workbook(Lines=grid()), {"sheet": "Line"}, "did you mean 'Lines'"),
        (workbook(Cover=[["Tug"]]), {}, "no header was found in the sheets 'Cover'"),
        (changed(workbook(Lines=grid()), b"<sheetData>", b"<sheetData>" + bytes(51_000_000)), {}, "unpacks to"),
        (changed(workbook("B2:C2", Lines=grid(y=[[1] * 3] * 6)), b"B2:C2", b"B2:XFD999999"), {}, "more cells than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_workbook_in_doubt(read, data, options, message):
    with pytest.raises(InputError, match=message):
        read(data, **options)


def test_the_public_grid(public):
    with pytest.raises(InputError, match="give station_spacing and waterline_spacing"):
        Hull.read(public / "grid_offsets.tsv")
    wet = Hull.read(public / "grid_offsets.tsv", station_spacing=7.3, waterline_spacing=1.5).immersed(9)
    assert (wet.volume, wet.centre.x) == (approx(24570, rel=0.005), approx(75.2, abs=0.1))  # by Simpson's rule


def test_the_public_sharpie(public):
    hull = Hull.read(public / "sharpie_ft_in_8ths.csv")
    assert (hull.length, hull.bounds.ymax, hull.bounds.xmax) == approx((14 * FOOT, 29.125 * INCH, 0))
    assert hull.solid.isValid()
