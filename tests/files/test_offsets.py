"""Reading tables of offsets: each form gives the clean file's hull, or a message that names the place."""

import pytest
from hulls import TABLES, published
from pytest import approx

import cadnav
from cadnav import Hull, InputError

GRID = "x \\ z,0,1.5,3\n0,1.25,2,2.5\n10,2,3,3.5\n20,,1,2\n"
POINTS = "x,y,z,mark\n0,0,0,\n0,4,1,chine\n0,5,4.5,\n30,0,0,\n30,4,1,chine\n30,5,4.5,\n"


def figures(hull):
    wet = hull.immersed(0.6 * hull.bounds.zmax, 1, 10)
    return (hull.volume, wet.volume, *wet.centre)


def upside_down(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *rows[::-1]])


FORMS = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "a Windows title": lambda text: ("Balizas do rebocador nº 2\r\n\r\n" + text.replace("\n", "\r\n")).encode("cp1252"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "padding": lambda text: text.replace(",", " , "),
    "empty rows and columns": lambda text: "".join(f",{line},,\n,,,,\n" for line in text.splitlines()),
    "comments": lambda text: f"########\n#faired\n{text}# checked\nDrawn by the yard\n",
    "capitals": str.upper,
    "bow first": upside_down,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("table", [GRID, POINTS], ids=["grid", "points"])
def test_a_table_as_people_save_it(read, table, form):
    assert figures(read(FORMS[form](table))) == approx(figures(read(table)), rel=1e-12)


def test_a_list_of_points_has_its_closed_form_volume(read):
    assert read(POINTS).volume == approx(30 * (4 * 1 + 9 * 3.5), rel=1e-12)


def test_units_scale_the_hull_and_are_reported(read):
    metres = read(POINTS)
    assert "lines.csv is in metres" in metres.assumptions
    headed = POINTS.replace("x,y,z", "x (ft),y (ft),z (ft)"), POINTS.replace("mark", "mark\n[ft],[ft],[ft],")
    for feet in (read(POINTS, "ft"), *map(read, headed)):
        assert feet.volume == approx(0.3048**3 * metres.volume)
        assert "in ft" in feet.notes[0]
        assert not any("metres" in text for text in feet.assumptions)


@pytest.mark.parametrize(
    ("content", "units", "message"),
    [
        (GRID.replace("3.5", "nan"), None, "line 3: the half-breadth at x = 10, z = 3 is 'nan'; give a plain, finite"),
        (GRID.replace("3.5", "3.5m"), None, "line 3: .* is '3.5m'"),
        (GRID.replace("3.5", "1e999"), None, "line 3: .* is inf"),
        (GRID.replace("3.5", "-3.5"), None, "line 3: .* is -3.5; give half-breadths"),
        (GRID.replace("3.5", "3,5"), None, "line 3 has '5' in column 5"),
        (GRID.replace(",3.5", ""), None, "line 3: the row has 3 cells but the header 4"),
        (GRID.replace("10,", "1O,"), None, "line 3: x is '1O'"),
        (GRID.replace("10,", "30,"), None, "line 4: .* out of order"),
        (GRID.replace("1.5,3", "3,1.5"), None, "line 1: the waterline z = 1.5 follows z = 3"),
        (GRID.replace(",", ";").replace("3.5", "3,5"), None, "line 3: .* '3,5', but other numbers have '.'"),
        (POINTS.replace("\n0,4,", "\n#DIV/0!,4,"), None, "line 3: x is '#DIV/0!'"),
        (POINTS.replace("\n0,4,1,", "\n#REF!,#REF!,#REF!,"), None, "line 3: x is '#REF!'"),
        (POINTS.replace("\n0,4,", "\n######,4,"), None, "line 3: x is '######'"),
        (POINTS.replace("\n0,4,1,", "\nn/a,n/a,n/a,"), None, "line 3: x is 'n/a'"),
        (GRID + "Converted from offsets in feet\n", None, "says 'feet' but no units were given"),
        ("Plating in mm\n" + GRID, None, "says 'mm' but no units were given"),
        (GRID.partition("\n")[2], None, "no header was found"),
        (GRID.partition("\n")[0], None, "no offsets under the header"),
        (POINTS.replace("mark", "marc"), None, "line 1: the column 'marc' is not known; did you mean 'mark'"),
        (POINTS.replace("x,y,z", "x_m,y_m,z_m"), "ft", "the header is in m but the units were given as 'ft'"),
        (POINTS.replace("x,y,z", "x_m,y_mm,z_mm"), None, "half-breadths in mm, heights in mm the hull is 30 × 0.01"),
        (POINTS.replace("\n0,5,4.5,", "\n0,5,4.5,\n0,1,0.1,\n0,1,5,"), None, "line 2: .* x = 0 crosses itself near"),
        (POINTS, "feet", "the unit 'feet' is not known"),
        ("", None, "the file is empty"),
        (b"PK\x03\x04\x00\x00binary", None, "not a text file"),
    ],
)
def test_a_bad_table_names_the_file_the_place_and_the_value(read, content, units, message):
    with pytest.raises(InputError, match=f"lines.csv.*{message}"):
        read(content, units)


def test_units_beside_the_waterlines(read):
    assert read(GRID.replace("0,1.5,3", "z=0 ft,1.5ft,3 ft")).volume == approx(0.3048**3 * read(GRID).volume)


def test_other_columns_are_passed_over_and_named(read):
    hull = read("".join(f"{'Station' if k == 0 else 'AP'},{row}\n" for k, row in enumerate(POINTS.splitlines())))
    assert hull.volume == read(POINTS).volume
    assert "columns not read: station" in hull.notes


def test_a_chine_that_has_lost_its_mark_warns(read):
    with pytest.warns(cadnav.CadnavWarning, match="more than 5%; mark any chines"):
        read(TABLES["bar1"].read_text().replace("C1", ""))


def test_a_missing_file_suggests_its_neighbour():
    with pytest.raises(InputError, match=r"no such file; did you mean 'offsets\.csv'"):
        Hull.read(TABLES["bar1"].with_name("ofsets.csv"))


def test_a_blank_between_values_is_passed_over_and_one_at_an_end_is_no_hull(read):
    hull = read("x \\ z,0,1,2,3\n0,,2,,2\n10,,2,,2\n")
    assert (hull.bounds.zmin, hull.volume) == approx((1, 4 * 2 * 10))
    assert published("pnv2433").immersed(10).section_area(5) == 0
