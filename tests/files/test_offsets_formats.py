"""The files of FREE!ship and GHS, against closed forms."""

import numpy as np
import pytest
import shapely
from pytest import approx

import cadnav
from cadnav import Hull, InputError

FOOT = 0.3048


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "lines.txt").write_text(content)
        return Hull.read(tmp_path / "lines.txt", **options)

    return read


def freeship(curves, unit=0):
    return f"{unit}\n" + "".join("".join(f" {x}\t{y} {z}\n" for x, y, z in curve) + "\n" for curve in curves) + "EOF\n"


VEE = [[(x, -0.00002, 0), (x, 2, 3)] for x in (0, 10)]


def test_freeship_sections_in_metres_and_in_feet(read):
    assert read(freeship(VEE)).volume == approx(60)
    assert read(freeship(VEE, unit=1)).volume == approx(60 * FOOT**3)


@pytest.mark.parametrize(("keel", "sheer"), [(10, 13), (13, 10)], ids=["raked", "tumbled home"])
def test_chines_that_end_apart_are_joined_by_a_flat_end(read, keel, sheer):
    hull = read(freeship([[(0, 2, 0), (keel, 2, 0)], [(sheer, 2, 3), (0, 2, 3)]]))
    assert hull.volume == approx(4 * 3 * 11.5, rel=1e-12)
    assert hull.solid.isValid()


def test_chines_that_end_apart_on_the_centreline_make_a_stem(read):
    """The sections are triangles, and ahead of the keel's end they shrink to a point."""
    hull = read(freeship([[(0, 0, 0), (9, 0, 0)], [(0, 4, 3), (12, 0, 3)]]))
    assert hull.volume == approx(3 * (4 + 1) / 2 * 9 + 3 * 1 * 3 / 3, rel=1e-12)
    assert hull.solid.isValid()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (freeship(VEE).replace("2 3", "2 three", 1), {}, "line 3: .* is no point"),
        (freeship(VEE).replace("-2e-05", "-0.2"), {}, "line 2: a half-breadth is -0.2"),
        (freeship([*VEE, [(10, 0, 0), (12, 0, 3)]]), {}, "line 8: this curve runs another way"),
        (freeship([[(0, 0, 0), (9, 0, 0)], [(0, 1, 1), (9, 1, 1), (8, 1, 2)]]), {}, "line 5: .* turns back"),
        (freeship(VEE), {"units": "ft"}, "its first line says m"),
        (freeship(VEE), {"station_spacing": 2}, "station_spacing does not apply"),
    ],
    ids=range(6),
)
def test_a_bad_freeship_file(read, content, options, message):
    with pytest.raises(InputError, match=f"lines.txt.*{message}"):
        read(content, **options)


def test_a_freeship_file_cut_short_warns(read):
    with pytest.warns(cadnav.CadnavWarning, match="does not end with EOF"):
        read(freeship(VEE).removesuffix("EOF\n"))


def shape(name, *sections):
    rows = "".join(f"{x},{len(points)}\n" + "".join(f"{y},{z},0,0\n" for y, z in points) for x, points in sections)
    return f"*\n{name}\n{len(sections)}\n{rows}0,0,0\n"


def prism(name, points, start=0, end=100):
    return shape(name, (start, points), (end, points))


def component(name, of, side=1, effect=1, shift="0,0,0"):
    return f"**\n{name}\n{side}\n{effect}\n{shift}\n{of}\n"


def part(name, *members, kind=1):
    return f"***\n{name}\nSEA WATER\n{kind}\n1.025\n0,0,0\n{len(members)}\n" + "".join(f"{each}\n" for each in members)


def ghs(*records):
    return "Barge\n\\a comment\nL:100\nP:M\n" + "".join(records) + "****\n"


def box(y0, y1, z0, z1):
    return [(y1, z0), (y1, z1), (y0, z1), (y0, z0)]


HALF = prism("half", [(0, 0), (10, 0), (10, 8), (0, 8)])
BARGE = HALF + component("HULL", "half", side=0)
BULB = [(0, 0), (2, 1), (0, 2), (0, 4), (3, 8), (0, 8)]
BODIES = {  # the records, the volume, and its centre in cadnav's axes; all in feet
    "a half": (BARGE + part("HULL", "HULL"), 16000, (-50, 0, 4)),
    "whole and shifted": (
        prism("s", box(-10, 10, 0, 8)) + component("H", "s", shift="-100,0,1") + part("HULL", "H"), 16000, (50, 0, 5),
    ),
    "tanks and windage": (
        BARGE + component("T", "half", effect=0.98) + part("TANK", "T", kind=4) + "0\n" + part("HULL", "HULL")
        + part("MAST", "T", kind=10) + "*CRT\n1,Vent\n1,2,3\n",
        16000, (-50, 0, 4),
    ),
    "a bulb": (prism("s", BULB) + component("H", "s", side=0) + part("HULL", "H"), 1600, (-50, 0, 5.25)),
    "a deducted well": (
        BARGE + prism("w", box(2, 6, 0, 4), 0, 50) + component("W", "w", effect=-1) + part("HULL", "HULL", "W"),
        15200, (-(16000 * 50 - 800 * 25) / 15200, 800 * 4 / 15200, (16000 * 4 - 800 * 2) / 15200),
    ),
    "shifted demi-hulls": (
        HALF + component("S", "half", 0, shift="0,30,0") + component("P", "half", 0, shift="0,-30,0")
        + part("HULL", "S", "P"),
        32000, (-50, 0, 4),
    ),
    "a mirrored demi-hull": (
        prism("s", box(20, 30, 0, 8)) + component("S", "s") + component("P", "s", -1) + part("A", "S") + part("B", "P"),
        16000, (-50, 0, 4),
    ),
    "pointed demi-hulls as one half": (
        shape("s", (0, [(25, 4)]), (60, [*box(20, 30, 0, 8), (30, 0)])) + component("C", "s", 0) + part("HULL", "C"),
        3200, (-45, 0, 4),
    ),
    "a tunnel": (
        prism("s", [(0, 4), (6, 4), (6, 0), (10, 0), (10, 8), (0, 8)]) + component("H", "s", 0) + part("HULL", "H"),
        11200, (-50, 0, (160 * 4 - 48 * 2) / 112),
    ),
    "lopsided": (prism("s", box(-4, 10, 0, 8)) + component("H", "s") + part("HULL", "H"), 11200, (-50, -3, 4)),
}  # fmt: skip


@pytest.mark.parametrize("name", BODIES)
def test_ghs_bodies(read, name):
    records, volume, centre = BODIES[name]
    wet = read(ghs(records)).immersed(9)
    assert (wet.volume, *wet.centre) == approx((volume * FOOT**3, *(FOOT * np.array(centre))), rel=1e-9, abs=1e-9)


def test_ghs_names_the_parts_passed_over(read):
    assert "parts not read: TANK (tank), MAST (windage)" in read(ghs(BODIES["tanks and windage"][0])).notes


def test_ghs_names_its_critical_points_and_says_that_they_are_no_openings(read):
    hull = read(ghs(BODIES["tanks and windage"][0]))
    assert any(
        "critical points not read" in note and "'Vent' at (-0.305, -0.610, 0.914)" in note for note in hull.notes
    )
    assert any("no critical point of lines.txt is an opening" in text for text in hull.assumptions)


def test_ghs_components_that_overlap_count_once_and_warn(read):
    with pytest.warns(cadnav.CadnavWarning, match="as they overlap"):
        hull = read(ghs(BARGE, component("TOP", "half", 0, shift="0,0,4"), part("HULL", "HULL", "TOP")))
    assert hull.volume == approx(24000 * FOOT**3)


GOOD = ghs(BARGE, part("HULL", "HULL"))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (GOOD.removesuffix("****\n"), {}, r"ends before the \*\*\*\*"),
        (GOOD.replace("100,4", "100,9"), {}, "line 19: .* is not a point's y and z"),
        (GOOD.replace("100,4", "-100,4"), {}, "line 13: .* out of order"),
        (GOOD.replace("10,0,0,0\n10,8", "10,8,0,0\n12,0"), {}, "line 8: this section crosses itself"),
        (GOOD.replace("0\n1\n0,0,0\nhalf", "0\n0.5\n0,0,0\nhalf"), {}, "line 20: HULL has an effectiveness of 0.5"),
        (GOOD.replace("0,0,0\nhalf", "0,0,0\nhalt"), {}, "did you mean 'half'"),
        (ghs(BARGE, part("TANK", "HULL", kind=4)), {}, "no part that displaces"),
        (
            ghs(BARGE, prism("v", box(2, 6, 1, 4), 10, 20), component("V", "v", effect=-1), part("HULL", "HULL", "V")),
            {},
            "wholly inside the hull",
        ),
        (GOOD, {"units": "m"}, "always in feet"),
    ],
    ids=range(9),
)
def test_a_bad_ghs_file(read, content, options, message):
    with pytest.raises(InputError, match=f"lines.txt.*{message}"):
        read(content, **options)


@pytest.mark.parametrize(
    ("name", "length"), [("freeship_round_hull.txt", 15.3543), ("freeship_chines.txt", 15.242 * FOOT)]
)
def test_the_public_freeship_files(public, name, length):
    hull = Hull.read(public / name)
    assert hull.length == approx(length, abs=1e-4)
    assert hull.solid.isValid()


def test_the_public_ghs_file_holds_what_its_own_sections_add_up_to(public):
    """GHS takes the area as linear between sections, and aims at 0.3 % of the volume."""
    rows, x, areas = iter((public / "hull_30fr.gf").read_text().splitlines()[6:]), [], []
    for _ in range(30):
        at, count = next(rows).split(",")
        points = [tuple(map(float, next(rows).split(","))) for _ in range(int(count))]
        x.append(float(at) * FOOT)
        areas.append(shapely.Polygon(points).area * FOOT**2 if len(points) > 1 else 0.0)
    hull = Hull.read(public / "hull_30fr.gf")
    assert hull.immersed(20).section_area(-np.array(x)) == approx(areas, rel=1e-3, abs=1e-9)
    assert hull.volume == approx(np.trapezoid(areas, x), rel=3e-3)
