"""The deck edge, found alike on a loft and on a CadQuery shape."""

import math

import cadquery as cq
import pytest
from hulls import box, from_sections, published
from pytest import approx

import cadnav
from cadnav.structure import Strake

SIDE = [(0, 0), (5, 0), (5, 4)]
SECTIONS = {
    "camber": [*SIDE, (2.5, 4.15), (0, 4.2)],
    "trunk": [*SIDE, (4, 4), (4, 5), (0, 5)],
    "hopper": [*SIDE, (4, 4), (4, 0.5), (0, 0.5)],
    "fender": [(0, 0), (5, 0), (5, 1), (5.2, 1), (5.2, 1.2), (5, 1.2), (5, 4), (0, 4)],
}


@pytest.mark.parametrize("name", SECTIONS)
def test_the_deck_edge_is_the_top_of_the_side(name):
    lofted = from_sections((0, SECTIONS[name]), (40, SECTIONS[name]))
    for hull in (lofted, cadnav.Hull.from_shape(lofted.solid)):
        assert hull.immersed(3).freeboard == approx(1)


def test_a_crest_between_the_corners_of_a_shape():
    for hull in (box(), cadnav.Hull.from_shape(box().solid)):
        assert hull.immersed(8, wave=cadnav.Wave(6, 100, 50)).freeboard == approx(-1, abs=1e-3)


def test_the_low_end_of_a_sheer():
    shape = cq.Workplane("XZ").polyline([(0, 0), (40, 0), (40, 6), (0, 3)]).close().extrude(5, both=True)
    assert cadnav.Hull.from_shape(shape).immersed(4).freeboard == approx(-1)


@pytest.mark.parametrize(("name", "deck"), [("series60", 10.452), ("pnv2433", 24), ("bar1", 5.5), ("wolver2", 1.95)])
def test_published_hulls(name, deck):
    assert published(name).immersed(1).freeboard == approx(deck - 1)


def test_the_gunwale_of_an_open_boat():
    shell = cq.Workplane().box(20, 6, 2).faces(">Z").shell(-0.02)
    assert cadnav.Hull.from_shape(shell).immersed(0).freeboard == approx(1)


def test_a_round_pontoon_has_none():
    assert cadnav.Hull.from_shape(cq.Workplane("YZ").circle(2).extrude(20)).immersed(0).freeboard is None


def test_the_top_of_a_submerged_hull_is_no_deck():
    def bar(y, breadth, low, high):
        return cq.Workplane().box(60, breadth, high - low, centered=(False, True, False)).translate((0, y, low))

    swath = bar(0, 14, 6, 8)
    for y in (-5, 5):
        swath = swath.union(bar(y, 1, 1, 7)).union(bar(y, 4, 0, 2))
    assert cadnav.Hull.from_shape(swath).immersed(3).freeboard == approx(5)


def test_an_open_hold_warns_that_it_floods():
    hold = SECTIONS["hopper"]
    with pytest.warns(cadnav.CadnavWarning, match=r"open hold or well at x = [56]\..* down to z = 0.5 m"):
        lofted = from_sections((0, SIDE), (5, SIDE), (5, hold), (35, hold), (35, SIDE), (40, SIDE))
    with pytest.warns(cadnav.CadnavWarning, match="open hold or well"):
        cadnav.Hull.from_shape(lofted.solid)


BULWARK = [
    (0, 0),
    (4, 0.3, "chine"),
    (4.2, 4, "sheer"),
    (4.2, 5, "rail"),
    (4.19, 5, "cap"),
    (4.19, 4, "foot"),
    (0, 4.15),
]
TO_THE_RAIL = [(0, 0), (4, 0.3, "chine"), (4.2, 4, "main"), (4.2, 5, "top")]


@pytest.mark.parametrize("marked", [True, False])
def test_freeboard_is_to_the_deck_behind_a_bulwark(marked):
    section = BULWARK if marked else [point[:2] for point in BULWARK]
    lofted = from_sections((0, section), (24, section), smooth=marked)
    for hull in (lofted, cadnav.Hull.from_shape(lofted.solid)):
        assert hull.immersed(2.5).freeboard == approx(1.5)
    assert lofted.deck_edge[:, 1].max() == approx(4.2)
    assert lofted.assumptions == from_sections((0, SIDE), (24, SIDE)).assumptions


def test_bulwarks_may_meet_at_a_stem():
    stem = [(0, 0), (0, 1, "chine"), (0, 4.4, "sheer"), (0, 5.4, "rail"), (0, 5.4, "cap"), (0, 4.4, "foot")]
    hull = from_sections((0, BULWARK), (18, BULWARK), (24, stem))
    assert hull.deck_edge[:, 2].max() == approx(4.4)
    assert hull.bounds.zmax == 5.4
    assert cadnav.check_hull(hull, [(2.0,), (4.6, 2.0, 10.0)]).faults == ()


def test_a_deck_strake_lies_inside_a_bulwark():
    hull = from_sections((0, BULWARK), (24, BULWARK))
    deck = Strake("Deck", 10, between=("deck edge", "deck centre"))
    with pytest.warns(cadnav.CadnavWarning):  # a deck alone is no whole structure
        mass = cadnav.Structure(hull, [deck], frame_spacing=1, material="A").mass
    assert mass == approx(24 * 2 * 4.193 * 0.010 * 7.85, rel=2e-3)


@pytest.mark.parametrize("named", ["main", "z=4"])
def test_the_user_may_name_the_deck_edge(named):
    assert from_sections((0, TO_THE_RAIL), (24, TO_THE_RAIL)).immersed(2.5).freeboard == approx(2.5)
    hull = from_sections((0, TO_THE_RAIL), (24, TO_THE_RAIL), deck_edge=named)
    assert hull.immersed(2.5).freeboard == approx(1.5)
    assert hull.scaled(depth=10).immersed(5).freeboard == approx(3)
    assert hull.immersed(2.5, wave=cadnav.Wave(1, 24, 11)).freeboard == approx(1, abs=1e-3)


def test_the_height_of_the_deck_of_a_shape():
    pontoon = cq.Workplane("YZ").circle(2).extrude(20)
    edge = cadnav.Hull.from_shape(pontoon, deck_edge="z=1").deck_edge
    assert edge[:, 2] == approx(1)
    assert (edge[:, 1].min(), edge[:, 1].max()) == approx((-(3**0.5), 3**0.5), rel=1e-3)


def test_marks_tell_a_deck_from_a_rail():
    section = [(0, 0), (4, 0.3, "chine"), (4.2, 4, "deck"), (4.2, 5, "bulwark top")]
    hull = from_sections((0, section), (24, section))
    assert hull.immersed(2.5).freeboard == approx(1.5)
    assert "the deck edge is the line 'deck'" in hull.assumptions[0]
    assert "the space inside the bulwark is buoyant" in hull.assumptions[1]


def test_a_spray_rail_and_a_rubbing_rail_are_no_bulwarks():
    section = [(0, 0), (3, 0.3, "spray rail"), (4, 1, "chine"), (4.2, 3.8, "rub rail"), (4.2, 4, "sheer")]
    hull = from_sections((0, section), (24, section), smooth=False)
    assert hull.immersed(2.5).freeboard == approx(1.5)
    assert len(hull.assumptions) == 1


@pytest.mark.parametrize(
    ("named", "message"),
    [("mian", "no mark of the offsets.*'main'"), ("z=50", "between z = 0 and 5 m"), (4, "a plane such as 'z=4'")],
)
def test_a_deck_edge_that_is_not_there_is_refused(named, message):
    with pytest.raises(cadnav.InputError, match=message):
        from_sections((0, TO_THE_RAIL), (24, TO_THE_RAIL), deck_edge=named)


def test_the_deck_edge_runs_to_the_stem_head():
    hull = from_sections((0, SIDE), (30, SIDE), (40, [(0, 0), (0, 4)]))
    assert hull.immersed(2, trim=3).freeboard == approx((2 - 20 * math.tan(math.radians(3))), rel=2e-3)


def test_a_hull_lists_its_lines():
    lofted = from_sections((0, TO_THE_RAIL), (24, TO_THE_RAIL), deck_edge="main")
    assert lofted.lines == ("keel", "chine", "main", "deck edge", "top", "deck centre")
    assert {"keel", "deck edge", "deck centre"} <= set(cadnav.Hull.from_shape(box().solid).lines)
    twins = cq.Workplane().pushPoints([(0, -3), (0, 3)]).box(20, 2, 2)
    assert cadnav.Hull.from_shape(twins).lines == ()


def test_a_rounded_gunwale_has_a_deck_edge():
    section = [(0, 0), (5, 0), (5, 2.7), (4.9, 2.9), (4.7, 3), (0, 3.15)]
    assert from_sections((0, section), (30, section)).immersed(2).freeboard == approx(1)
    filleted = cq.Workplane().box(30, 10, 6).edges("|X").fillet(0.3)
    assert cadnav.Hull.from_shape(filleted).immersed(2).freeboard == approx(1, abs=0.02)


def test_a_narrow_side_deck_is_a_deck():
    section = [(0, 0), (5, 0), (5, 3), (4.6, 3), (4.6, 4), (0, 4)]
    lofted = from_sections((0, section), (30, section))
    for hull in (lofted, cadnav.Hull.from_shape(lofted.solid)):
        assert hull.immersed(2).freeboard == approx(1)
