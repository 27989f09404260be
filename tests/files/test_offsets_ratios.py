"""Non-dimensional offsets, in every layout, give the hull of the same offsets in metres."""

import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cadnav import CadnavWarning, Hull, InputError

L, B, T = 48.0, 9.0, 3.0
X, Z = [0, 0.2, 0.4, 0.6, 0.8, 1], [0, 0.5, 1, 1.5]
Y = [
    [0.1, 0.3, 0.5, 0.6],
    [0.5, 0.7, 0.8, 0.9],
    [0.8, 0.9, 1, 1],
    [0.7, 0.9, 1, 1],
    [0.3, 0.5, 0.6, 0.7],
    [0, 0, 0.1, 0.2],
]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("ratios") / "lines.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Hull.read(path, **options)

    return read


def times(factor, values):
    return [times(factor, value) if isinstance(value, list) else round(factor * value, 12) for value in values]


def figures(hull):
    wet = hull.immersed(hull.bounds.zmin + 0.8 * T, heel=10)
    return hull.volume, wet.volume, wet.centre.x - hull.bounds.xmin, wet.centre.y


CLEAN = figures(Hull.from_grid(times(L, X), times(T, Z), times(B / 2, Y)))


def rows(corner="x \\ z", x=X, z=Z, y=Y):
    return [[corner, *z], *([at, *row] for at, row in zip(x, y, strict=True))]


def text(table, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in table)


def grid(*arguments, **named):
    return text(rows(*arguments, **named))


def points(header, x=X, z=Z, y=Y, before=""):
    lines = [
        f"{before}{at},{half},{height}"
        for at, row in zip(x, y, strict=True)
        for half, height in zip(row, z, strict=True)
    ]
    return "\n".join([header, *lines]).lstrip() + "\n"


def percent(values):
    return [percent(value) if isinstance(value, list) else f"{100 * value:g}%" for value in values]


def workbook(table):
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


COUNTED = "".join(f"{at},4\n" + text(zip(row, Z, strict=True)) for at, row in zip(X, Y, strict=True))
SAID = {
    "x/L \\ z/T": grid("x/L \\ z/T"),
    "x/L": grid("x/L", y=times(0.5, Y)),
    "across": text(zip(*rows("z/T \\ x/L"), strict=True)),
    "from midships": grid("2x/L \\ z/T", x=[round(2 * x - 1, 9) for x in X]),
    "down from the waterline": grid("x/Lpp \\ z/d", z=[z - 1 for z in Z]),
    "a title": "Non-dimensional offsets\n" + grid(),
    "percentages": "Offsets in % of B/2\n" + grid(x=times(100, X), z=times(100, Z), y=times(100, Y)),
    "percentages in the corner": grid("x (% L) \\ z (% T)", times(100, X), times(100, Z), times(50, Y)),
    "per cent signs": grid("Station", percent(X), percent(Z), percent(Y)),
    "0.5T": grid("Station", range(0, 11, 2), [f"{z}T" for z in Z]),
    "ten stations": "Half-breadths as y/(B/2)\n" + grid("Stn/WL", range(0, 11, 2)),
    "named waterlines": "Non-dimensional\n" + grid("Station", range(0, 21, 4), [f"{z} WL" for z in Z]),
    "perpendiculars": "Non-dimensional\n" + grid("Station", ["0 (AP)", 1, 2, 3, 4, "5 (FP)"]),
    "half-breadths alone": "Half-breadths as a fraction of the half-beam\n" + grid(x=times(L, X), z=times(T, Z)),
    "under metres": "Half-breadths as 2y/B\n" + grid("x (m) \\ z (m)", times(L, X), times(T, Z)),
    "a workbook": workbook(rows("x/L \\ z/T")),
    "points": points("x/L,2y/B,z/T"),
    "points of a named boat": points("boat,x_over_L,y_over_B,z_over_T", y=times(0.5, Y), before="A,"),
    "points over the length": points("x/L,y/L,z/L", y=times(B / 2 / L, Y), z=times(T / L, Z)),
    "points by station": points("Station,y/(B/2),z/T", x=range(6)),
    "points parted by spaces": points("X/Lpp,Y/0.5B,Z/T").replace(",", " "),
}
UNSAID = {
    "a grid": grid(),
    "a grid of percentages": grid(x=times(100, X), z=times(100, Z), y=times(100, Y)),
    "numbered stations": grid("Station / z", range(0, 11, 2)),
    "points": points("x,y,z", y=times(0.5, Y)),
    "bare points": points(""),
    "counted sections": COUNTED,
}
TABLES = SAID | {f"{name}, unsaid": content for name, content in UNSAID.items()}
# These make a hull without the dimensions, which its user may then scale or stretch.
READABLE = {"points over the length", *(f"{name}, unsaid" for name in UNSAID if name != "numbered stations")}


@pytest.mark.parametrize("name", TABLES)
def test_ratios_ask_for_the_dimensions_and_are_then_read(read, name):
    message = "lines.csv.*give the option dimensions.*L, B and T"
    with pytest.warns(CadnavWarning, match=message) if name in READABLE else pytest.raises(InputError, match=message):
        read(TABLES[name])
    hull = read(TABLES[name], dimensions=(L, B, T))
    assert figures(hull) == approx(CLEAN, rel=1e-9)
    assert ("lines.csv is in metres" in hull.assumptions) == (name == "half-breadths alone")


def test_a_boatbuilders_table_of_ratios(read):
    table = ",x/L,0,0.5,1\nHeights,Sheer,2,2,2\n,Keel,0,0,0\nHalf-breadths,Sheer,1,1,1\n"
    assert read(table, dimensions=(L, B, T)).volume == approx(L * B * 2 * T / 2)


def test_the_account_says_what_each_number_is_a_ratio_of(read):
    hull = read(points("x/L,y,z/T"), dimensions=(L, B, T))
    assert (
        "distances along the hull as fractions of L = 48 m, half-breadths as fractions of B/2 = 4.5 m" in hull.notes[0]
    )
    assert [text for text in hull.assumptions if "by the range" in text] == [
        "the half-breadths are fractions of B/2 = 4.5 m, by the range of their numbers"
    ]


def test_half_breadths_in_metres_at_stations_that_are_ratios(read):
    hull = read(grid("x/L \\ z", z=times(0.4, Z), y=times(1.2, Y)), dimensions=(8, 2.4, 0.4))
    assert hull.bounds == approx((0, 8, -1.2, 1.2, 0, 0.6))


def with_deck(corner, breadth, height, z=(0, 1)):
    """A box with half-breadths of B/2. The deck's two columns are each a heading and a value."""
    body = ([x, 1, 1, breadth[1], height[1]] for x in (0, 0.5, 1))
    return text([[corner, *z, breadth[0], height[0]], *body])


@pytest.mark.parametrize(
    ("breadth", "height"),
    [
        (("Deck half-breadth (m)", B / 2), ("Deck height (m)", 4 * T)),
        (("Deck half-breadth", f"{B / 2} m"), ("Deck height (mm)", 4000 * T)),
        (("Deck half-breadth (2y/B)", 1), ("Deck height (z/T)", 4)),
    ],
)
def test_each_column_keeps_its_own_unit_among_ratios(read, breadth, height):
    hull = read(with_deck("x/L \\ z/T", breadth, height), dimensions=(L, B, T))
    assert hull.volume == approx(L * B * 4 * T)


def test_waterlines_that_would_be_above_the_deck_as_ratios_are_lengths(read):
    table = with_deck("x/L \\ z", ("Deck half-breadth", 1), ("Deck height (m)", 4), z=(1, 3))
    assert read(table, dimensions=(L, B, T)).volume == approx(L * B * 3)


def test_ratios_of_the_depth_say_what_it_was_taken_as(read):
    hull = read(grid("x/L \\ z/D"), dimensions=(L, B, T))
    assert "heights as fractions of D = 3 m" in hull.notes[0]
    assert any(text.startswith("the depth D was taken as 3 m") for text in hull.assumptions)


@pytest.mark.parametrize("ratio", ["z/D", "% T"])
def test_heights_with_two_scales_are_refused(read, ratio):
    table = with_deck("x/L \\ z/T", ("Deck half-breadth", 1), (f"Deck height ({ratio})", 1))
    with pytest.raises(InputError, match=f"both as 'z/T' and as '{ratio}'"):
        read(table, dimensions=(L, B, T))


def test_the_dimensions_are_in_the_units_given(read):
    assert figures(read(grid(), dimensions=[1000 * L, 1000 * B, 1000 * T], units="mm")) == approx(CLEAN)


def test_the_baseline_is_a_ratio_like_the_heights(read):
    assert read(SAID["down from the waterline"], dimensions=(L, B, T), baseline=-1).bounds.zmin == approx(0)


@pytest.mark.parametrize("spacing", [T / 2, "150 cm", "0.5T", "50%"])
def test_numbered_waterlines_still_need_their_spacing(read, spacing):
    table = grid("Stn/WL", range(6), range(4))
    with pytest.raises(InputError, match="give waterline_spacing"):
        read(table, dimensions=(L, B, T))
    assert figures(read(table, dimensions=(L, B, T), waterline_spacing=spacing)) == approx(CLEAN)


def test_stations_beyond_the_perpendiculars_do_not_count_in_the_length(read):
    hull = read(grid("Stn/WL", [-1, 0, 1, 2, 10, 11]), dimensions=(L, B, T), smooth=False)
    assert hull.bounds[:2] == approx((-0.1 * L, 1.1 * L))
    assert "stations 0 and 10 are L = 48 m apart" in hull.assumptions


def test_a_column_of_ratios_beside_the_distances_is_not_read(read):
    table = rows("x (m)", times(L, X), times(T, Z), times(B / 2, Y))
    assert figures(read(text([ratio, *row] for ratio, row in zip(["x/L", *X], table, strict=True)))) == approx(CLEAN)


@pytest.mark.parametrize(
    ("length", "breadth", "draft"), [(1, 0.16, 0.06), (1, 0.5, 0.2), (2, 1, 0.3), (2, 1, 1), (100, 50, 8)]
)
def test_a_hull_whose_size_is_a_round_number_is_not_taken_for_ratios(read, length, breadth, draft):
    hull = read(grid(x=times(length, X), z=times(draft, Z), y=times(breadth / 2, Y)))
    assert hull.volume == approx(CLEAN[0] * length * breadth * draft / (L * B * T))


def test_given_units_show_that_the_numbers_are_lengths(read):
    assert read(grid(), units="m").bounds.ymax == approx(1)


def test_a_corner_that_names_the_draft_is_no_ratio(read):
    assert figures(read(grid("x / draft", times(L, X), ["0m", "1.5m", "3m", "4.5m"], times(B / 2, Y)))) == approx(CLEAN)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (points("x/L,y/B,z/T"), {"dimensions": (L, B, T)}, "its B was taken as half the breadth"),
        (points("x/L,2y/B,z/T", y=times(0.5, Y)), {"dimensions": (L, B, T)}, "the hull is 48 × 4.5 × 4.5 m, though"),
        (grid("Stn / z", range(6)), {"dimensions": (L, B, T), "station_spacing": 8 / 1.2}, "give any spacing as a"),
    ],
    ids=["y/B reaches 1", "too narrow", "too short"],
)
def test_ratios_in_doubt_warn(read, content, options, message):
    with pytest.warns(CadnavWarning, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "dimensions", "message"),
    [
        (grid(), (L, B), r"dimensions is \(48.0, 9.0\); give three numbers"),
        (grid(), "48,9,3", "dimensions is '48,9,3'; give three numbers"),
        (grid(), 48, "dimensions is 48; give three numbers"),
        (grid(), (L, 0, T), "the breadth B in dimensions is 0"),
        (grid(), (L, B, float("nan")), "the draft T in dimensions is nan"),
        (grid(x=times(L, X), z=times(T, Z), y=times(B / 2, Y)), (L, B, T), "these are lengths; leave it out"),
        (grid(x=times(L, X), z=times(T, Z), y=times(1.2, Y)), (L, B, T), "these are lengths; leave it out"),
        (grid(y=times(7, Y)), (L, B, T), "the half-breadths reach 7, and nothing says what they are ratios of"),
        (grid(z=times(9.1, Z)), (L, B, T), "the heights reach 13.65, and nothing says"),
        (grid() + "Max. half beam,0.7,0.9,1,1\n", (L, B, T), "gives each waterline a greatest half-breadth of its own"),
        ("0\n0 0 0\n0 1 1\n\n1 0 0\n1 1 1\nEOF\n", (L, B, T), "dimensions does not apply to a FREE!ship file"),
    ],
    ids=range(11),
)
def test_dimensions_that_cannot_be_used(read, content, dimensions, message):
    with pytest.raises(InputError, match=f"lines.csv.*{message}"):
        read(content, dimensions=dimensions)


@given(
    name=st.sampled_from(sorted(set(TABLES) - {"half-breadths alone", "under metres", "points over the length"})),
    length=st.floats(3, 400).filter(lambda length: abs(length - 100) > 0.2) | st.sampled_from([10, 20, 60, 100]),
    slenderness=st.floats(2, 12),
    shallowness=st.floats(1.5, 6),
)
def test_the_volume_is_proportional_to_each_dimension(read, name, length, slenderness, shallowness):
    breadth = length / slenderness
    draft = breadth / shallowness
    hull = read(TABLES[name], dimensions=(length, breadth, draft))
    assert hull.volume == approx(CLEAN[0] * length * breadth * draft / (L * B * T), rel=1e-9)
