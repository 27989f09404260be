"""What programs and spreadsheets leave in a table: numbers in its corner, rows under it, merged and hidden cells."""

import io
import zipfile

import openpyxl
import pytest
from pytest import approx

from cadnav import CadnavWarning, InputError

ROWS = [["x \\ z", 0, 1, 2], *([x, 2, 3, 4] for x in (0, 10, 20, 30))]
VOLUME = 360
FOOT = 0.3048


def text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def workbook(rows, merged=(), hidden=()):
    book = openpyxl.Workbook()
    page = book.active
    for row in rows:
        page.append(row)
    for cells in merged:
        page.merge_cells(cells)
    for name in hidden:
        (page.row_dimensions if isinstance(name, int) else page.column_dimensions)[name].hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def changed(data, replacements):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            contents = source.read(name)
            for old, new in replacements.items():
                contents = contents.replace(old, new)
            copy.writestr(name, contents)
    return out.getvalue()


GRID = text(ROWS)
HALVES = "0,0,0.5,1,1.5,2\n" + "".join(f"{x},2,2.5,3,3.5,4\n" for x in (0, 10, 20, 30))
NUMERIC_CORNERS = {
    "0": GRID.replace("x \\ z", "0"),
    "half metres": HALVES,
    "NaN": GRID.replace("x \\ z", "NaN"),
    "as NumPy writes it": text([[f"{cell:.6e}" for cell in row] for row in [[0, 0, 1, 2], *ROWS[1:]]], " "),
    "two waterlines": "0,0,2\n0,2,4\n10,2,4\n30,2,4\n",
    "from the bow": text([[0, 0, 1, 2], *ROWS[:0:-1]]),
    "across": "0,0,10,20,30\n0,2,2,2,2\n0.8,2.8,2.8,2.8,2.8\n2,4,4,4,4\n",
    "under a title": "Barge\n" + HALVES.replace(",", ";").replace(".", ","),
    "in a workbook": workbook([[], [None, 0, 0, 1, 2], *([None, *row] for row in ROWS[1:])]),
}


@pytest.mark.parametrize("name", NUMERIC_CORNERS)
def test_a_number_in_the_corner(read, name):
    hull = read(NUMERIC_CORNERS[name])
    assert hull.volume == approx(VOLUME)
    assert any("for an empty corner" in each for each in hull.assumptions)


def test_a_first_row_that_may_be_a_station_is_no_header_unless_the_user_says_so(read):
    table = "0,0,1,2\n5,2,3,4\n20,2,3,4\n35,2,3,4\n"
    with pytest.raises(InputError, match=r"line 1: .* may be the station at x = 0.* give the option stations"):
        read(table)
    assert read(table, stations="down").volume == approx(VOLUME)


def test_a_numbering_under_a_corner_of_zero_needs_its_spacings(read):
    with pytest.raises(InputError, match="give station_spacing and waterline_spacing"):
        read("0,0,1,2\n" + "".join(f"{k},2,3,4\n" for k in range(11)))


POINTS = "x,y,z\n0,2,0\n0,4,2\n30,2,0\n30,4,2\n"
UNDER = {
    "a profile and a length": (GRID, "Stem profile,0.4,0.9,1.3\nWaterline length,30,30,30\n"),
    "a blank corner": (text([["", 0, 0.8, 2], *([x, 2, 2.8, 4] for x in (0, 30))]), "Stern profile,0.4,0.9,1.3\n"),
    "Simpson's rule": (GRID, "Waterplane area (m2),120,180,240\nSM,1,4,1\nLCF,15,15,15\n"),
    "across": ("z \\ x,0,10,30\n0,2,2,2\n2,4,4,4\n", "Sectional area,12,12,12\n"),
    "named lines": (
        ",x,0,10,30\nHeights,Sheer,2,2,2\n,Chine,0,0,0\nHalf-breadths,Sheer,4,4,4\n,Chine,2,2,2\n",
        ",Girth,9,9,9\n",
    ),
    "points": (POINTS, "Centre of volume,15,0,1.1\n"),
}


@pytest.mark.parametrize("name", UNDER)
def test_rows_under_the_table_are_named_and_not_read(read, name):
    table, footer = UNDER[name]
    hull = read(table + footer)
    assert hull.volume == approx(VOLUME)
    (note,) = [note for note in hull.notes if "not read" in note]
    for number, row in enumerate(footer.splitlines(), table.count("\n") + 1):
        assert f"{row.strip(',').partition(',')[0]!r} (line {number})" in note


@pytest.mark.parametrize(
    "second",
    [
        "Stem profile\nz,x\n0,28\n1,29\n",
        "Stem profile\nz,0,1,2\nx,28,29,30\n",
        "Hydrostatics\nDraft,Volume,LCB,KB\n1,150,15,0.5\n",
    ],
)
def test_a_second_table_is_named_and_not_read_but_a_note_under_it_is(read, second):
    hull = read(f"{GRID}\n{second}All dimensions in feet\n")
    assert hull.volume == approx(VOLUME * FOOT**3)
    assert f"a second table was not read: {second.splitlines()[0]!r}, from line 7" in hull.notes


def test_an_unknown_second_table_warns_and_adds_no_station(read):
    with pytest.warns(CadnavWarning, match="line 7: a second table, 'Masts', was not read"):
        assert read(GRID + "\nMasts\nx,y,z,t\n40,3,2,1\n").volume == approx(VOLUME)


@pytest.mark.parametrize("between", ["", "Forebody\n", "Forebody\nx \\ z,0,1,2\n", "Forebody,continued\n"])
def test_a_table_goes_on_after_an_empty_row(read, between):
    assert read(GRID.replace("20,2", f"\n{between}20,2")).volume == approx(VOLUME)


def test_an_unknown_row_under_the_table_warns(read):
    with pytest.warns(CadnavWarning, match="line 6: the row 'Vorsteven' was not read; if it holds offsets"):
        assert read(GRID + "Vorsteven,0,0.5,1\n").volume == approx(VOLUME)


@pytest.mark.parametrize("rows", ["4O,1,2,3\n", "Bulb tip,0.2,0.3,0\n", "Area,1,2,3\n40,1,2,3\n", "#REF!,1,2,3\n"])
def test_a_row_that_may_be_a_station_or_is_among_them_is_refused(read, rows):
    with pytest.raises(InputError, match="line 6: x is"):
        read(GRID + rows)


def test_a_column_of_areas_is_named_and_not_read(read):
    hull = read(text([*row, 12 if k else "Area"] for k, row in enumerate(ROWS)))
    assert (hull.volume, "not read: Area" in hull.notes) == (approx(VOLUME), True)


def test_a_waterline_with_no_offsets_is_named(read):
    hull = read(text([*row, "" if k else 3] for k, row in enumerate(ROWS)))
    assert "the waterlines with no offsets at all are left out: 3" in hull.assumptions


def test_labels_with_points_over_offsets_with_commas(read):
    assert read("x \\ z;0;1.5\n0;2,5;2,5\n7.5;2,5;2,5\n").volume == approx(5 * 1.5 * 7.5)


@pytest.mark.parametrize("content", ["x,y\n0,1\n0,2\n9,1\n", "boat,x/L,y/B\nA,0,0.1\nA,0,0.5\nA,1,0.5\n"])
def test_a_list_of_points_that_lacks_a_column_says_so(read, content):
    with pytest.raises(InputError, match="line 1: no column is 'z'"):
        read(content)


def test_a_column_with_one_value_is_not_read_but_its_unit_is(read):
    hull = read("boat,unit," + POINTS.replace("\n", "\nA,ft,", 4))
    assert (hull.volume, "columns not read: boat, unit" in hull.notes) == (approx(VOLUME * FOOT**3), True)


def test_a_list_of_several_hulls_is_refused(read):
    with pytest.raises(InputError, match=r"the column 'boat' is not known.* if it names several hulls"):
        read("boat," + POINTS.replace("\n", "\nA,", 4) + "B,0,1,0\n")


@pytest.mark.parametrize(
    "note",
    [
        '"# Frames at 30.3"" centres"',
        'Frames at 30.3" centres',
        "A 40' launch",
        "40ft launch",
        "Frames 30 in apart",
        "Plank 1¼″",
    ],
)
def test_a_note_with_an_amount_in_feet_or_inches_asks_for_the_unit(read, note):
    with pytest.raises(InputError, match="but no units were given; give the units"):
        read(f"{GRID}{note}\n")
    assert read(f"{GRID}{note}\n", units="ft").volume == approx(VOLUME * FOOT**3)


@pytest.mark.parametrize(
    "note",
    [
        '"# Drawn, faired, in 1998"',
        '# Hull "No 5"',
        "Tug 'Mk 2'",
        "Built 1998 in Norway",
        "A 1990's tug",
        "Deadrise 12°30'",
    ],
)
def test_a_quote_is_no_inch_mark(read, note):
    assert read(f"{GRID}{note}\n").volume == approx(VOLUME)


SECTIONS = "0,3,secNo1\n0,0\n2,0\n4,2\n\n30,2,secNo2\n2,0\n4,2\n"


@pytest.mark.parametrize(
    "content",
    [
        SECTIONS,
        SECTIONS.replace(",secNo1", "").replace(",secNo2", "").replace("\n\n", "\n"),
        SECTIONS.replace("secNo", "").replace(",", "  "),
        "Sections of a barge\n" + SECTIONS.replace("secNo", "Frame ").replace(",", "\t") + "END\n",
        workbook([row.split(",") for row in SECTIONS.splitlines()]),
    ],
    ids=["named", "unnamed", "numbered, with spaces", "with a title", "in a workbook"],
)
def test_sections_that_begin_with_their_count_of_points(read, content):
    hull = read(content, smooth=False)
    assert hull.immersed(2).section_area([0, 30]) == approx([12, 12])
    assert "read as sections that each begin with their x and count of points" in hull.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "0,3,sec",
            "0,4,sec",
            "line 6: '30 2 secNo2' is not a half-breadth and a height.* count of 4 points on line 1",
        ),
        (
            "0,3,secNo1\n0,0\n2,0\n4,2",
            "0,2,secNo1\n0,0\n2,0\n4,2.5",
            "line 4: .* is not the next section's x and count",
        ),
        ("30,2,", "30,5,", "line 6: this section has 2 of its 5 points when the file ends"),
        ("4,2\n\n", "4,two\n\n", "line 4: '4 two' is not a half-breadth and a height"),
    ],
)
def test_a_wrong_count_of_points_is_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(SECTIONS.replace(old, new))


def test_a_header_merged_over_two_rows(read):
    data = workbook([ROWS[0], [], *ROWS[1:]], merged=[f"{column}1:{column}2" for column in "ABCD"])
    assert read(data).volume == approx(VOLUME)


def test_cells_merged_only_to_widen_the_columns(read):
    rows = [[each for cell in row for each in (cell, None)] for row in ROWS]
    merged = [f"{left}{line}:{right}{line}" for left, right in ("AB", "CD", "EF", "GH") for line in range(1, 6)]
    assert read(workbook(rows, merged)).volume == approx(VOLUME)


def test_numbered_waterlines_merged_beside_a_heading_of_two_rows_still_need_a_spacing(read):
    rows = [["Stn/WL", 0, 1, 2, "Deck"], [None] * 4 + ["Breadth", "Height"], *([*row, 4, 3] for row in ROWS[1:])]
    with pytest.raises(InputError, match="waterline_spacing"):
        read(workbook(rows, ["A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1"]), station_spacing=1)


@pytest.mark.parametrize("stored", [4, "4", " 4,0 ", "4 m"])
def test_a_merged_number_is_spread_however_it_is_stored(read, stored):
    rows = [ROWS[0], [0, 2, 3, stored], *([x, 2, 3] for x in (10, 20, 30))]
    assert read(workbook(rows, ["D2:D5"]), units="m").volume == approx(VOLUME)


def test_hidden_rows_and_columns_are_read_and_noted(read):
    hull = read(workbook(ROWS, hidden=[3, 5, 9, "C"]))
    assert hull.volume == approx(VOLUME)
    assert [note for note in hull.notes if "hidden" in note] == [
        "hidden rows are read like the others: 3, 5",
        "hidden columns are read like the others: C",
    ]


STORED_ZERO = {b"<v />": b"<v>0</v>"}
SAVED_BY_A_SPREADSHEET = {b'fullCalcOnLoad="1"': b"", b"<workbookPr": b'<fileVersion appName="xl" /><workbookPr'}


def with_formula(formula):
    return workbook([ROWS[0], [formula, 2, 3, 4], *ROWS[2:]])


@pytest.mark.parametrize(
    "formula", ["=0*A3", "=A3-10", "=$A$4-2*A3", "=2*(1-(B2/2)^2)", "=SUM(B2:D2)-9", "=MAX(0,-B2)"]
)
def test_a_formula_that_truly_gives_zero(read, formula):
    assert read(changed(with_formula(formula), STORED_ZERO)).volume == approx(VOLUME)


@pytest.mark.parametrize("formula", ["=A3-5", "=-2^2+4", "=Other!A1", "=1/0", "=ROUND(A3,1)"])
def test_a_zero_that_was_never_worked_out_is_refused(read, formula):
    with pytest.raises(InputError, match=r"cell A2: .* the formula has no result"):
        read(changed(with_formula(formula), STORED_ZERO))


def test_a_spreadsheet_program_is_trusted_with_other_formulas(read):
    data = changed(with_formula("=IF(A3>5,0,1)"), STORED_ZERO | SAVED_BY_A_SPREADSHEET)
    assert read(data).volume == approx(VOLUME)


def test_a_strict_workbook(read):
    usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    names = {
        usual + b"spreadsheetml/2006/main": strict + b"spreadsheetml/main",
        usual + b"officeDocument/2006/relationships": strict + b"officeDocument/relationships",
        usual + b"drawingml/2006/main": strict + b"drawingml/main",
        b"<workbook ": b'<workbook conformance="strict" ',
        b"<workbookPr ": b'<workbookPr dateCompatibility="0" ',
    }
    assert read(changed(workbook(ROWS), names)).volume == approx(VOLUME)


@pytest.mark.parametrize(
    ("member", "message"),
    [("xl/workbook.bin", r"a binary \(.xlsb\) workbook"), ("lines.csv", "a ZIP archive, not a workbook; unpack it")],
)
def test_an_archive_that_is_no_workbook_is_named(read, member, message):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(member, GRID)
    with pytest.raises(InputError, match=message):
        read(data.getvalue())
