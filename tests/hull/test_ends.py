"""Stems, bulbs, stern posts and steps: zeros lie on the profile, and a small change in one changes little."""

import dataclasses

import numpy as np
import pytest
from hulls import from_sections, rectangle
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import volume_and_centre
from pytest import approx

import cadnav
from cadnav.hull import contours, lines
from cadnav.structure import Bulkhead, Strake

WATERLINES = [0, 1, 2, 3, 4, 6, 8]
AFT_OF_BULB = {
    0: [4, 5, 5.5, 6, 6, 6, 6],
    20: [5, 6, 6, 6, 6, 6, 6],
    40: [5, 6, 6, 6, 6, 6, 6],
    48: [3.2, 4.4, 4.7, 4.8, 4.9, 5.2, 5.5],
    54: [1.2, 2.4, 2.7, 2.7, 2.6, 3, 3.6],
}


def bulb_rows(stem=0.0, no_hull=None):
    """A bulb ahead of an upright stem at x = 60, whose half-breadth is `stem`."""
    return AFT_OF_BULB | {
        60: [0, 0.8, 1, 0.8, stem, stem, stem],
        61.5: [0, 0.5, 0.7, 0.5, 0, no_hull, no_hull],
        62.5: [no_hull, 0, 0.1, 0, no_hull, no_hull, no_hull],
    }


def as_grid(rows):
    return cadnav.Hull.from_grid(list(rows), WATERLINES, rows.values())


def as_points(rows, mark=""):
    points = [(x, y, z) for x, row in rows.items() for y, z in zip(row, WATERLINES, strict=True) if y is not None]
    return cadnav.Hull.from_points([(*point, mark if point[2] == 8 else "") for point in points])


def as_marked_points(rows):
    return as_points(rows, "sheer")


def heights(hull, x):
    """The bottom and the top of the section at x."""
    z = contours.sections(hull._body, np.array([float(x)]))[1][..., 1]
    return z.min(), z.max()


def chine_boat(stem_head, forefoot=0.0):
    rows = {0: (1.85, 0.5, 2), 4: (1.9, 0.55, 2.05), 8: (1.75, 0.7, 2), 11: (1.2, 0.9, 1.55)}
    sections = [(x, [(0, 0), (y, z, "chine"), (sheer, 2, "sheer")]) for x, (y, z, sheer) in rows.items()]
    return from_sections(*sections, (14, [(0, forefoot), (0, 1.1, "chine"), (0, stem_head, "sheer")]))


@pytest.mark.parametrize("rise", [0.01, 0.2])
def test_a_stem_head_may_rise_over_the_last_sheer(rise):
    level, risen = chine_boat(2.0), chine_boat(2.0 + rise)
    assert risen.bounds.zmax == 2.0 + rise
    assert 2.0 < heights(risen, 13.9)[1] < 2.0 + rise
    deck_forward = 2 * 1.55 * 3
    assert 0 < risen.volume - level.volume < rise * deck_forward


def test_a_forefoot_may_drop_under_the_last_keel():
    dropped = chine_boat(2.0, forefoot=-0.01)
    assert dropped.bounds.zmin == -0.01
    assert dropped.volume == approx(chine_boat(2.0).volume, rel=1e-3)


def test_a_stem_head_in_the_deck_column_of_a_grid(tmp_path):
    path = tmp_path / "hull.csv"
    rows = ["0,2,3,3.2,3.3,3.2", "10,3,3.8,4,4,3", "25,1,1.9,2.3,2.8,3.5", "30,0,0,0,0,3.9"]
    path.write_text("\n".join(["x \\ z,0,1,2,Deck half-breadth,Deck height", *rows]))
    hull = cadnav.Hull.read(path, units="m")
    assert hull.bounds.zmax == 3.9
    assert heights(hull, 30 - 1e-6) == approx((0, 3.9), abs=1e-5)


@pytest.mark.parametrize("no_hull", [None, 0])
@pytest.mark.parametrize("make", [as_grid, as_points, as_marked_points])
def test_a_bulb_adds_to_the_hull_and_leaves_the_deck_alone(make, no_hull):
    rows = bulb_rows(no_hull=no_hull)
    hull = make(rows)
    cut_at_stem = make({x: row for x, row in rows.items() if x <= 60})
    assert heights(hull, 58)[1] == heights(hull, 59.999)[1] == approx(8)
    assert heights(hull, 60.001)[1] == approx(4, abs=0.01)
    assert hull.immersed(9).section_area(58) == approx(cut_at_stem.immersed(9).section_area(58), rel=5e-3)
    assert hull.volume > cut_at_stem.volume
    at_stem, between, at_next = hull.immersed(9).section_area([60, 60.7, 61.5])
    assert at_next < between < at_stem
    assert hull.immersed(5).freeboard == approx(3)
    assert cadnav.check_hull(hull, []).faults == ()


@pytest.mark.parametrize("no_hull", [None, 0])
@pytest.mark.parametrize("make", [as_grid, as_points, as_marked_points])
def test_a_stem_of_a_millimetre_is_much_like_one_of_no_breadth(make, no_hull):
    sharp, blunt = make(bulb_rows(0.0, no_hull)), make(bulb_rows(0.001, no_hull))
    assert blunt.volume == approx(sharp.volume, abs=0.001 * sharp.immersed(9).wetted_area)
    # Over a bulb, zeros beside a stem of any breadth become offsets, where before they stood for no hull.
    x = np.linspace(50, 62.4 if no_hull is None else 60, 30)
    assert blunt.immersed(9).section_area(x) == approx(sharp.immersed(9).section_area(x), abs=0.1)


@pytest.mark.parametrize("counter", [[(0, 2.4), (1.5, 3), (2, 4)], [(1, 2.4), (1.8, 3), (2, 4)]])
@pytest.mark.parametrize("thickness", [0.0, 0.001])
def test_a_stern_post_ends_under_its_counter(counter, thickness):
    post = [(0, 0), (thickness, 0), (thickness, 2), (2, 3), (2.5, 4)]
    full = [(0, 0), (1.5, 0.4), (2.7, 2), (3, 3), (3, 4)]
    hull = from_sections((0, counter), (2, post), (6, full), (20, full))
    assert heights(hull, 2.001)[0] == approx(0)
    for x in (0.5, 1.0, 1.9):
        keel = 2.4 - 0.2 * x
        assert hull.immersed(keel - 0.01).section_area(x) <= 2 * thickness * keel
        assert hull.immersed(keel + 0.1).section_area(x) > 2 * thickness * keel
    assert cadnav.check_hull(hull, []).faults == ()


def test_zeros_that_stand_for_no_hull_are_blanks():
    x, z = [0, 20, 24, 27, 30], [0, 1, 2, 3, 4]
    full = [0, 2, 2.6, 2.9, 3]
    filled = cadnav.Hull.from_grid(x, z, [full, full, [0, 0, 1, 2, 2.5], [0, 0, 0, 1, 1.5], [0, 0, 0, 0, 0.3]])
    blank = [full, full, [None, 0, 1, 2, 2.5], [None, None, 0, 1, 1.5], [None, None, None, 0, 0.3]]
    assert filled.volume == approx(cadnav.Hull.from_grid(x, z, blank).volume, rel=1e-12)
    check = cadnav.check_hull(filled, [])
    assert check.passed
    assert check.zeros_skipped == 6
    assert any("6 zeros" in text for text in check.verdict.not_judged)


def test_a_stem_in_steps_is_listed_as_an_assumption():
    rows = [[2] * 7, [1] * 7, [0, 0, 0, 0.2, 0.3, 0.5, 0.7], [0, 0, 0, 0, 0, 0.1, 0.3], [0] * 7]
    hull = cadnav.Hull.from_grid([0, 10, 12, 13, 14], WATERLINES, rows)
    assert any("rises in steps at x = 12, 13" in text for text in hull.assumptions)
    assert not any("in steps" in text for text in as_grid(bulb_rows()).assumptions)


def test_the_lines_plan_shows_the_gap_over_a_bulb():
    def section(half_bulb, foot, deck):
        return [(0, 0), (half_bulb, 0.6), (half_bulb, 1.4), (0, 2), (0, foot), (deck, 6)]

    full = [(0, 0), (2, 0.6), (2, 1.4), (2, 2), (2, 3), (3, 6)]
    sections = (0, full), (20, section(0.6, 3, 2)), (22, section(0.4, 4, 1)), (23, [(0, 1), (0, 5), (0.5, 6)])
    hull = from_sections(*sections, (24, [(0, 6)]), smooth=False)
    assert hull.immersed(2.9).section_area([21, 22.5]) == approx(hull.immersed(2).section_area([21, 22.5]))
    profile = np.vstack(lines.lines_of(hull, np.array([10.0])).profile)
    assert not np.any((profile[:, 0] > 22.2) & (profile[:, 1] > 2.1) & (profile[:, 1] < 3.9))
    assert np.abs(profile - (22, 4)).sum(axis=1).min() < 1e-6


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_a_small_change_in_the_offsets_makes_a_small_change_in_the_hull(seed):
    random, change = np.random.default_rng(seed), 1e-3
    rows = bulb_rows()
    moved = {x: [y if y is None else y + random.uniform(0, change) for y in row] for x, row in rows.items()}
    whole = as_grid(rows).immersed(9)
    assert as_grid(moved).volume == approx(whole.volume, abs=2 * change * whole.wetted_area)


def test_a_dip_on_the_centreline_encloses_nothing():
    section = [(0, 0), (0, 0.5), (0, 1.01), (0, 1), (2, 1), (4, 1), (4, 2), (4, 3)]
    hull = from_sections(*((x, section) for x in (0, 10, 20, 30)))
    assert hull.immersed(2).volume == approx(240, rel=1e-12)
    with pytest.raises(cadnav.InputError, match="crosses itself"):
        from_sections(*((x, [(0, 0), (0, 2), (0, 1), (4, 1), (4, 3)]) for x in (0, 10)))


ROUND = [(3 * np.sin(a), 3 - 3 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 8)]
ROUND_AGAIN = [(3 * np.sin(a), 3 - 3 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 11)]
STEPS = {
    "a forecastle on the same offsets": (ROUND, [*ROUND, (3, 5)]),
    "a forecastle on other offsets": (ROUND, [*ROUND_AGAIN, (3, 5)]),
    "a poop": ([*ROUND, (3, 4), (3, 5)], ROUND),
    "a box inside a box": (rectangle(3, 0, 4), rectangle(1, 1, 2)),
    "boxes that cross": (rectangle(3, 1, 2), rectangle(1, 0, 4)),
    "a notch in the bottom": ([(0, 1), (1, 1), (1, 0), (3, 0), (3, 4)], rectangle(3, 0, 4)),
    "a V on the keel of a box": (rectangle(3, 0, 4), [(0, 0), (2, 2)]),
    "a round bilge in a box": (rectangle(3, 0, 3), ROUND),
    "sides with other points": ([(0, 0), (3, 0), (3, 0.7), (3, 1), (3, 4)], [(0, 0), (1, 0), (3, 0), (3, 2.5), (3, 5)]),
}


@pytest.mark.parametrize("name", STEPS)
def test_a_step_makes_one_valid_solid(name):
    aft, fore = STEPS[name]
    hull = from_sections((0, aft), (10, aft), (10, fore), (20, fore))
    assert hull.solid.isValid()
    assert volume_and_centre(hull.solid)[0] == approx(hull.volume, rel=1e-9)
    assert hull.solid.Area() == approx(hull.immersed(9).wetted_area, rel=1e-4)
    wet = hull.immersed(2.2, 2, 15)
    assert volume_and_centre(wet.solid)[0] == approx(wet.volume, rel=1e-5)


@pytest.mark.parametrize("line", ["deck edge", "sheer", "z=8"])
def test_a_bulb_given_as_a_step_is_plated(line):
    box = [(0, 0), (6, 0), (6, 8, "sheer")]
    bulb = [(0, 0), (1, 2), (0, 4)]
    hull = from_sections((0, box), (40, box), (60, [*bulb, (0, 8, "sheer")]), (60, bulb), (62, [(0, 2)]), smooth=False)
    members = [Strake("Shell", 10, between=("keel", line)), Strake("Deck", 10, between=(line, "deck centre"))]
    members += [Bulkhead("Transom", 10, at=0), Bulkhead("Stem", 10, at=60)]
    masses = cadnav.Structure(hull, members, frame_spacing=1, material="A").masses.by_group
    per_area = 0.010 * 7.85
    deck = 12 * 40 + 12 * 20 / 2
    assert masses["decks"].mass == approx(deck * per_area, rel=0.01)
    assert masses["shell"].mass == approx((hull.immersed(9).wetted_area - deck - 12 * 8) * per_area, rel=0.01)


def lofted_without(hull, dropped):
    """A hull with the table of `hull`, whose surface was lofted without some offsets, given as (x, z)."""
    rows = [
        (station.x, y, z, mark)
        for station in hull._offsets.stations
        for (y, z), mark in zip(station.points, station.marks, strict=True)
        if (station.x, z) not in dropped
    ]
    return dataclasses.replace(cadnav.Hull.from_points(rows), _offsets=hull._offsets)


def test_the_check_fails_a_loft_that_drops_the_stem_head():
    check = cadnav.check_hull(lofted_without(chine_boat(2.01), {(14, 2.01)}), [])
    assert not check.passed
    assert check.farthest == (14, 0, 2.01)
    assert check.distance > 0.5
    assert check.height_faults[0].startswith("the top of the solid at x = 13.85 m is at z = 1.")
    assert check.height_faults[0].endswith("where the offsets give 2 to 2.01 m")
    assert check.verdict.outcome == "failed"


def test_the_check_fails_a_loft_whose_deck_dives_to_the_bulb():
    check = cadnav.check_hull(lofted_without(as_points(bulb_rows()), {(60, 6), (60, 8)}), [])
    assert check.farthest == (60, 0, 8)
    assert check.height_faults[0].endswith("where the offsets give 8 m")


def test_the_check_fails_a_solid_that_holds_every_offset_but_not_the_bottom():
    box = rectangle(5, 0, 4)
    table = from_sections((0, box), (40, box))
    hollowed = from_sections((0, box), (20, rectangle(5, 1, 4)), (40, box), smooth=False)
    check = cadnav.check_hull(dataclasses.replace(hollowed, _offsets=table._offsets), [])
    assert check.distance < 1e-9
    assert check.faults == ("the bottom of the solid at x = 20 m is at z = 1 m, where the offsets give 0 m",)


def test_the_check_measures_every_offset():
    x, z = np.linspace(0, 50, 30), np.linspace(0, 4, 20)
    hull = cadnav.Hull.from_grid(x, z, 1 + np.outer(np.sin(x / 20), np.sqrt(1 + z)))
    check = cadnav.check_hull(hull, [])
    assert check.points == 600
    assert check.passed


def test_a_list_of_points_padded_with_zeros_has_a_fair_profile():
    def section(keel, padded):
        return [*((0, z) for z in (0, 0.5, 1, 1.5) if padded and z < keel), (0, keel), (2, 3, "chine"), (2.5, 4)]

    keels = {0: 1.9, 2: 1.2, 4: 0.7, 6: 0.4, 20: 0.4}
    padded, plain = (from_sections(*((x, section(z, pad)) for x, z in keels.items())) for pad in (True, False))
    assert padded.volume == approx(plain.volume, rel=1e-12)
    assert cadnav.check_hull(padded, []).faults == ()


def test_a_stern_boss_and_a_bulb_leave_the_middle_body_alone():
    def parted(foot, head):
        return [(0, 0), (0.4, foot / 2), (0, foot), (0, head), (3, 7), (4, 10)]

    full = [(5 * np.sin(a), 10 - 10 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 9)]
    middle = [(x, full) for x in range(10, 60, 10)]
    hull = from_sections((0, parted(1, 2)), *middle, (60, parted(4, 6)), smooth=False)
    areas = hull.immersed(11).section_area(np.linspace(10, 50, 17))
    assert areas == approx(areas[0], rel=1e-9)


def test_zeros_above_the_deck_make_no_roof():
    def coaster(no_hull):
        well = [5.5, 6.5, 6.5, 6.5, 6.5, 6.5, no_hull]
        rows = [[4, 5, 6, 6, 6, 6, no_hull], well, well, [0.3, 0.8, 1, 1.2, 1.5, 2.5, no_hull], [0] * 6 + [no_hull]]
        return cadnav.Hull.from_grid([0, 20, 50, 70, 75], WATERLINES, rows)

    filled = coaster(0)
    assert filled.volume == coaster(None).volume
    assert filled.bounds.zmax == 6
    assert filled.immersed(4.5).freeboard == approx(1.5)
    assert "the zeros above the last half-breadth of 4 stations" in filled.assumptions[0]


def test_a_crown_in_a_grid_and_a_roof_in_a_list_of_points_stay():
    cambered = cadnav.Hull.from_grid([0, 10], [0, 4, 4.2], [[5, 5, 0]] * 2, smooth=False)
    roofed = from_sections(*((x, [(5, 0), (5, 4), (0, 6)]) for x in (0, 10)), smooth=False)
    assert (cambered.volume, roofed.volume) == approx((410, 500))


@pytest.mark.parametrize("half_siding", [0.001, 0.02])
def test_a_stem_with_a_half_siding_leaves_the_chine_alone(half_siding):
    def boat(y):
        sections = [(x, [(0, 0), (chine, 0.5, "chine"), (2, 1.5, "sheer")]) for x, chine in ((0, 1.7), (8, 1.2))]
        return from_sections(*sections, (11, [(y, 0.1), (y, 1, "chine"), (y, 2, "sheer")]))

    x = np.array([4, 9, 10])
    gained = boat(half_siding).immersed(0.7).section_area(x) - boat(0).immersed(0.7).section_area(x)
    assert gained == approx(0, abs=2 * half_siding * 0.7)


@pytest.mark.parametrize("post", [[(0, 0), (0, 1), (0, 2)], [(0, 0), (0.001, 1), (0, 2)], [(0, 1.999), (0, 2)]])
def test_the_head_of_a_post_is_a_corner(post):
    body = [(3.4, 3, "knuckle"), (3.8, 3.9)]
    hull, without = (from_sections((0, section), (9, section)) for section in ([*post, *body], [(0, 2), *body]))
    assert hull.immersed(2.8).volume == approx(without.immersed(2.8).volume, abs=9 * 0.004)


def test_a_keel_may_pass_a_waterline_without_a_jump(tmp_path):
    def volume(keel):
        rows = [f"0,,,0,0.9,1.4,1.5,2.7,{keel}", "3,0,0.3,1.1,1.5,1.7,1.8,2.7,0", "9,0,0.3,1.1,1.5,1.7,1.8,2.7,0"]
        path = tmp_path / "hull.csv"
        path.write_text("\n".join(["x \\ z,0,1,1.5,1.75,2.25,Deck half-breadth,Deck height,Keel height", *rows]))
        return cadnav.Hull.read(path, units="m").immersed(1.75).volume

    assert [volume(1.499), volume(1.501)] == approx([volume(1.5)] * 2, rel=1e-3)


def test_a_deck_edge_on_the_side_of_a_forecastle_leaves_no_sliver():
    lower = ROUND[:6]
    deck_edge = (3 * np.sin(1.25), 3 - 3 * np.cos(1.25))
    aft, fore = [*lower, deck_edge], ROUND
    hull = from_sections((0, aft), (10, aft), (10, fore), (20, fore))
    at_step = [face for face in hull.solid.Faces() if all(vertex.X == 10 for vertex in face.Vertices())]
    assert len(at_step) == 1


def test_a_section_with_a_bulwark_may_be_given_twice():
    section = [(4, 0), (4.2, 4, "sheer"), (4.2, 5, "rail"), (4.1, 5, "cap"), (4.1, 4, "foot")]
    hull = from_sections((0, section), (10, section), (10, section), (20, section))
    assert hull.volume == approx(20 * (8.2 * 4 + 0.2))


def test_zeros_may_part_a_boss_from_the_hull():
    with_boss = [0, 0.4, 0, 0, 2, 3]
    hull = cadnav.Hull.from_grid([0, 2, 10], [0, 1, 2, 3, 4, 5], [with_boss, with_boss, [None] * 3 + [0, 2, 3]])
    assert len(hull.solid.Solids()) == 2
    assert volume_and_centre(hull.solid)[0] == approx(hull.volume, rel=1e-7)
    assert cadnav.check_hull(hull, []).faults == ()


def test_a_notch_in_the_keel_may_have_no_breadth():
    full = [0, 1, 2, 3]
    hull = cadnav.Hull.from_grid([0, 5, 10, 15, 20], [0, 1, 2, 3], [full, full, [0, 0, 0, 3], full, full], smooth=False)
    assert hull.immersed(2).section_area(10) == 0
    assert cadnav.check_hull(hull, [(2.5,)]).faults == ()
