"""What a table's headings and notes say of its numbers is obeyed, or the table is refused."""

import io

import openpyxl
import pytest
from pytest import approx

import cadnav
from cadnav import Hull, InputError

X, Z = [0, 6, 12, 18, 24], [0, 1.5, 3]
Y = [[2, 2.5, 3], [3, 3.5, 4], [3, 3.5, 4], [1.5, 2, 2.5], [0, 0.25, 0.5]]
NUMBERS = range(5)
BOAT = ",x,0,10,20\n{0},Sheer,{1},{1},{1}\n,Chine,1,1,1\n,Keel,{2},{2},{2}\n{3},Sheer,4,4,4\n,Chine,3,3,3\n"


def rows(corner="x \\ z", x=X, y=Y, z=Z):
    return [[corner, *z], *([at, *row] for at, row in zip(x, y, strict=True))]


def table(*arguments, delimiter=",", **named):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows(*arguments, **named))


def boat(heights="Heights", breadths="Half-breadths", sheer=4, keel=0):
    return BOAT.format(heights, sheer, keel, breadths)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in sheets.items():
        page = book.create_sheet(title)
        for line in lines:
            page.append(line)
    book.save(data := io.BytesIO())
    return data.getvalue()


def figures(hull):
    wet = hull.immersed(2)
    return wet.volume, wet.centre.x - hull.bounds.xmin


CLEAN = figures(Hull.from_grid(X, Z, Y))
POINTS = [f"{x},{y},{z}\n" for x, row in zip(X, Y, strict=True) for y, z in zip(row, Z, strict=True)]
FRAMES = [f"#{10 * k}" for k in NUMBERS]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Full breadths in m\n" + table(), {}, "'full breadths in m' says that the breadths are whole"),
        ("# Breadths (moulded; full beam)\n" + table(), {}, "breadths are whole"),
        ("Full breadths (not half-breadths)\nx,y,z\n" + "".join(POINTS), {}, "breadths are whole"),
        (boat(breadths="Full breadths"), {}, "breadths are whole"),
        (boat(breadths="Beam"), {}, "'beam' may be the whole breadth"),
        ("Half-breadths as a fraction of the half-beam\n" + table(), {}, "are ratios"),
        (table() + "Offsets in % of B/2\n", {}, "are ratios"),
        ("Non-dimensional offsets\n" + table(), {}, "are ratios"),
        ("Half station spacing 3 m\n" + table("Station / z", NUMBERS), {}, "give station_spacing"),
        ("Station spacing 5 m 100 cm\n" + table("Station / z", NUMBERS), {}, "give station_spacing"),
        ("Imperial units\n" + table(), {}, "'Imperial' but no units"),
        (workbook(Offsets_ft=rows()), {}, "'ft' but no units"),
        (workbook(Notes=[["All in feet"]], Lines=rows()), {}, "'feet' but no units"),
        (workbook(Notes=[["All in feet"]], Lines=rows()), {"sheet": "Lines"}, "'feet' but no units"),
        (boat("Heights from LWL", sheer=2, keel=2), {}, "no height is negative"),
        (table("No.", range(0, 50, 10)), {}, "give station_spacing"),
        (table("Spant", range(0, 50, 10)), {}, "give station_spacing"),
        (table().replace("12,3,3.5,4", '12,",","'), {}, "line 4"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_is_not_half_breadths_in_metres_is_refused(read, content, options, message):
    with pytest.raises(InputError, match=f"lines.csv.*{message}"):
        read(content, **options)


@pytest.mark.parametrize(
    "note",
    [
        "Full beam 8 m",
        "Half-breadths; double them for full breadths",
        "LCB 2 % of L aft of midships; LCF in % of L",
        "Stations at 25 % of the length",
        "Distance from bow to mast 3 m",
        "Position of aft bulkhead",
        "x measured forward from the aft perpendicular",
        "x from AP (+ fwd; - aft)",
        "x = 0 at AP, frame 12 at the stern",
        "FP is station 6",
        "#6,9,9,9\n#7,9,9,9",
    ],
)
def test_a_note_that_changes_nothing(read, note):
    hull = read(f"{table()}{note}\n")
    assert (figures(hull), hull.warnings) == (approx(CLEAN), ())


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("x measured aft from FP\n" + table(y=Y[::-1]), {}),
        ("x is positive aft\n" + table(y=Y[::-1]), {}),
        ("Origin at the bow\n" + table(y=Y[::-1]), {}),
        ("x measured from FP\n" + table(x=[x - 24 for x in X]), {}),
        ("x positive aft\nx,y,z\n" + "".join(f"-{point}" for point in POINTS), {}),
        (table("x [+aft]", y=Y[::-1]), {}),
        (table("x aft of FP", y=Y[::-1]), {}),
        *(
            (f"{note}\n" + table("Station / z", NUMBERS, Y[::-1]), {"station_spacing": 6})
            for note in ("Station 0 is at the forward perpendicular", "Stations numbered from the bow", "Stn 4 = AP")
        ),
        (table("x from AP (m)"), {}),
        (table("x in m", delimiter="\t"), {}),
        (table("x from AP", delimiter=";", z=["0.00", "1.50", "3.00"]).replace(".", ","), {}),
        ("Station spacing: 19 ft 8.22047 in\n" + table("Station / z", NUMBERS, z=["0m", "1.5m", "3m"]), {}),
        ("Stations 19'-8.2205\" apart\n" + table("Station / z", NUMBERS, z=["0m", "1.5m", "3m"]), {}),
        ("Station spacing 6 m; half station spacing 3 m\n" + table("Station / z", NUMBERS), {}),
        (table("Frame", FRAMES), {"station_spacing": 0.6}),
        (workbook(Lines=rows("Frame", FRAMES)), {"station_spacing": 0.6}),
        ("x,y,z\n" + "".join(POINTS[0::3] + POINTS[1::3] + POINTS[2::3]), {}),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_is_said_is_obeyed(read, content, options):
    assert figures(read(content, **options)) == approx(CLEAN, rel=1e-6)


def test_waterlines_that_step_over_whole_numbers_are_heights(read):
    assert read(table("Station", NUMBERS, z=[0, 0.75, 1.5]), station_spacing=6, stations="down").bounds.zmax == 1.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            table(x=range(0, 125, 25)).replace("50,3,3.5", "50,3,35"),
            "line 4: the half-breadth at x = 50, z = 1.5 is '35', far more",
        ),
        (table().replace("12,3,3.5", "12,3,0.35"), "line 4: .* is '0.35', far less"),
        ("Table of breadths\n" + table(), "may be the whole breadth"),
        (boat(sheer=3, keel=2), "the chine lies below the keel"),
        ("x positive forward\nOrigin at FP\n" + table(), r"towards -x, but 'x positive forward' says \+x"),
    ],
    ids=["spike", "dip", "breadths", "unsigned heights", "two bows"],
)
def test_what_looks_wrong_warns(read, content, message):
    with pytest.warns(cadnav.CadnavWarning, match=message):
        read(content, smooth=False)


@pytest.mark.parametrize("stem", [[0, 5], [0, 0, 5], [0, 1, 4.5, 5]])
@pytest.mark.parametrize("mark", ["", "chine"])
@pytest.mark.parametrize("way", [1, -1])
def test_a_wedge_with_a_plumb_stem_is_not_hollow(stem, mark, way):
    body = [point for x in (0, 30 * way) for point in ((x, 0, 0), (x, 4, 0, mark), (x, 4, 5))]
    hull = Hull.from_points([*body, *((40 * way, 0, z) for z in stem)], smooth=False)
    assert (hull.immersed(2).volume, hull.volume) == approx((560, 1400), rel=1e-12)
    assert hull.solid.isValid()


def test_sections_from_the_deck_down_may_end_in_a_point():
    marks = ("keel", "chine", "deck")
    sections = {0: [(0, 0), (3, 1), (4, 4)], 10: [(0, 0), (3, 1), (4, 4)], 15: [(0, 4)] * 3}
    points = [(x, *point, mark) for x, own in sections.items() for point, mark in zip(own, marks, strict=True)]
    assert Hull.from_points(points[::-1]).volume == approx(Hull.from_points(points).volume, rel=1e-12)
