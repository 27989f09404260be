"""Cracks, holes, doubled faces, open feet and wells: each is closed and reported, or refused with its cause."""

import re
from itertools import pairwise

import cadquery as cq
import numpy as np
import pytest
from meshes import block, boat_side, sheet, shuffled, stl_text, without
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from pytest import approx

import cadnav
from cadnav import CadnavWarning, Hull, InputError
from cadnav.hull import closing
from cadnav.hull.mesh import area_vectors, mesh_volume
from cadnav.hull.source import Account

BARGE = block((0, -5, 0), (40, 5, 4))
MAY_WARN = pytest.mark.filterwarnings("ignore::cadnav.errors.CadnavWarning")  # as the volume in doubt decides


@pytest.fixture
def read(tmp_path):
    def read(corners, **options):
        (tmp_path / "hull.stl").write_text(stl_text(corners))
        return Hull.read(tmp_path / "hull.stl", "m", **options)

    return read


def said(hull):
    return "\n".join(hull.notes + hull.warnings)


def annulus(outer, inner):
    """The triangles between two rings of as many points."""
    return sheet(np.array([[*outer, outer[0]], [*inner, inner[0]]], dtype=float))


def rectangle(x, y, z):
    return [(x[0], y[0], z), (x[1], y[0], z), (x[1], y[1], z), (x[0], y[1], z)]


def holed_barge(length, breadth):
    """With a hole in its bottom."""
    hole = rectangle((10, 10 + length), (-breadth / 2, breadth / 2), 0)
    return np.vstack([without(BARGE, z=0), annulus(rectangle((0, 40), (-5, 5), 0), hole)])


def trough(gap, sides):
    """Half of a cylinder of radius 1 and length 40, open on top, in two lengths that are meshed apart."""
    parts = []
    for (end, crack), count in zip([(0, 20 - gap / 2), (40, 20 + gap / 2)], sides, strict=True):
        angles = np.linspace(0, np.pi, count + 1)
        rings = [[(x, np.cos(angle), 1 - np.sin(angle)) for angle in angles] for x in (end, crack)]
        parts.append(sheet(np.array([[(end, 0, 1)] * len(angles), *rings])))
    return shuffled(np.vstack(parts))


@MAY_WARN
@pytest.mark.parametrize("gap", [0.004, 0.06, -0.02])
@pytest.mark.parametrize("sides", [(240, 241), (240, 60)])
def test_a_crack_is_closed_however_fine_the_mesh(read, gap, sides):
    hull = read(trough(gap, sides))
    wet = hull.immersed(1)
    assert wet.volume == approx(20 * np.pi, rel=3e-4)
    assert wet.wetted_area == approx(41 * np.pi, rel=2e-3)  # so neither length has an end of its own
    assert re.search(rf"cracks up to {abs(gap)}\d* m wide are closed, .* m³ could depend on that", said(hull))


def test_an_overlap_along_a_straight_edge_still_makes_a_solid(read):
    hull = read(trough(-0.02, (12, 13)), max_gap=0.1)
    assert hull.solid.isValid()
    assert hull.solid.Volume() == approx(hull.volume)


def notched_barge(width):
    """Open on top, with a crack in each side from the deck half way down."""
    corners = without(block((0, -5, 0), (40, 5, 4), splits=2), z=4)
    is_forward = corners[..., 0].mean(axis=1, keepdims=True) > 20
    corners[..., 0] += width * (is_forward & (corners[..., 0] == 20) & (corners[..., 2] > 2))
    return corners


@pytest.mark.parametrize(("width", "max_gap"), [(0.01, None), (0.2, 1)])
def test_a_crack_down_from_an_open_deck_makes_no_slot_across_the_hull(read, width, max_gap):
    wet = read(notched_barge(width), max_gap=max_gap).immersed(3.5)
    assert (wet.volume, wet.wetted_area) == approx((1400, 750))


def test_a_notch_that_is_too_wide_for_a_crack_warns(read):
    with pytest.warns(CadnavWarning, match="narrow notch at x = 20, .* slot across the hull"):
        assert read(notched_barge(0.2)).volume == approx(1600 - 0.2 * 1.5 * 10)


def test_a_wider_crack_is_refused_with_the_max_gap_that_closes_it(read):
    cracked = trough(0.3, (40, 41))
    with pytest.raises(
        InputError, match=r"at x = 19.85 to 20.15, .* a crack 0.3 m wide, .* give max_gap = 0.3\d$"
    ) as no:
        read(cracked)
    for max_gap in float(str(no.value).split()[-1]), 5, 1e6:
        with pytest.warns(CadnavWarning, match=r"cracks up to 0.3 m .* about 0.28 m³ could depend on that, .* 0.44%"):
            assert read(cracked, max_gap=max_gap).volume == approx(20 * np.pi, rel=2e-3)


@pytest.mark.parametrize("max_gap", [0, 0.003])
def test_max_gap_also_narrows_what_is_closed(read, max_gap):
    with pytest.raises(InputError, match=f"a crack 0.004 m wide, which is more than max_gap = {max_gap};"):
        read(trough(0.004, (40, 40)), max_gap=max_gap)
    assert read(without(BARGE, z=4), max_gap=max_gap).volume == approx(1600)


@pytest.mark.parametrize("max_gap", [-1, float("nan"), float("inf"), "wide", True])
def test_max_gap_is_a_length(read, max_gap):
    with pytest.raises(InputError, match="max_gap is"):
        read(BARGE, max_gap=max_gap)


def test_a_small_hole_is_closed_with_a_warning(read):
    with pytest.warns(CadnavWarning, match=r"1 hole.* 0.6 m across at x = 10 to 10.6, .* about 0.22 m³ could depend"):
        assert read(holed_barge(0.6, 0.6)).immersed(2).volume == approx(800)


@pytest.mark.parametrize(("length", "breadth"), [(2, 2), (20, 0.6)])
def test_a_wide_or_long_hole_needs_max_gap(read, length, breadth):
    with pytest.raises(InputError, match=f"a hole {breadth} m wide, .* give max_gap"):
        read(holed_barge(length, breadth))
    with pytest.warns(CadnavWarning, match="1 hole"):
        assert read(holed_barge(length, breadth), max_gap=1.1 * breadth).volume == approx(1600)


@pytest.mark.parametrize("max_gap", [5, 11, 1000])
@pytest.mark.parametrize("side", [{"z": 0}, {"y": 5}])
def test_no_max_gap_makes_up_a_missing_side(read, side, max_gap):
    with pytest.raises(InputError, match="has an opening"):
        read(without(BARGE, **side), max_gap=max_gap)


@pytest.mark.parametrize("inset", [0, 0.05])
@pytest.mark.parametrize("seed", range(3))
def test_a_bottom_that_is_meshed_twice_counts_once(read, inset, seed):
    second = annulus(rectangle((inset, 40), (-5, 5), 0), [(13, 1, 0)] * 4)
    corners = shuffled(np.vstack([without(BARGE, z=4), second]), seed)
    wet = read(corners).immersed(2)
    assert (wet.volume, wet.wetted_area) == approx((800, 600))


@MAY_WARN
@pytest.mark.parametrize("foot", [4, 3, 4.0001, 4.02])
@pytest.mark.parametrize("breadth", [6, 10])
def test_a_column_with_an_open_foot(read, foot, breadth):
    column = without(block((15, -breadth / 2, foot), (25, breadth / 2, 9)), z=foot)
    hull = read(shuffled(np.vstack([BARGE, column])))
    wet = hull.immersed(6)
    assert (wet.volume, wet.wetted_area) == approx((1600 + 20 * breadth, 1240 - 6 * breadth))
    assert "lies on or in another body, and is closed there" in said(hull)


def test_a_column_that_is_open_at_both_ends(read):
    column = without(without(block((15, -3, 4), (25, 3, 30)), z=4), z=30)
    platform = block((14, -4, 30), (26, 4, 31))
    assert read(np.vstack([column, platform, BARGE])).volume == approx(1600 + 60 * 26 + 96)


@pytest.mark.parametrize(("low", "high"), [((15, -3, 4), (25, 8, 9)), ((15, -3, 5), (25, 3, 9))])
def test_a_foot_that_overhangs_or_floats_is_refused(read, low, high):
    with pytest.raises(InputError, match=r"has an opening at x = 15 to 25"):
        read(np.vstack([BARGE, without(block(low, high), z=low[2])]))


def moonpool_barge(top):
    well = [rectangle((17, 23), (-2, 2), z) for z in (0, top)]
    sides = without(without(BARGE, z=0), z=4)
    return np.vstack([sides, annulus(rectangle((0, 40), (-5, 5), 0), well[0]), annulus(*well)])


@pytest.mark.parametrize("sheer", [0, 1])
def test_a_moonpool_stays_open_through_an_open_deck(read, sheer):
    corners = moonpool_barge(4)
    corners[..., 2] *= 1 + sheer * corners[..., 0] / 160 + sheer * (corners[..., 0] == 17) / 100
    hull = read(shuffled(corners))
    wet = hull.immersed(2)
    assert (wet.volume, wet.waterplane_inertia.transverse) == approx((752, (40 * 10**3 - 6 * 4**3) / 12))
    assert hull.immersed(9).volume == approx(376 * (4 + sheer / 2), rel=2e-3)
    assert "is left open through the deck" in said(hull)


def test_a_trunk_that_ends_far_below_an_open_deck_is_refused(read):
    with pytest.raises(InputError, match="opening at x = 17 to 23, y = -2 to 2, z = 2 m"):
        read(moonpool_barge(2))


def test_a_mended_hull_that_passes_through_itself_is_refused(read):
    folded = holed_barge(0.6, 0.6)
    folded[..., 2] *= 1 - 1.2 * folded[..., 0] / 40  # the deck dives through the bottom
    with pytest.raises(InputError, match="once closed it passes through itself"):
        read(folded)


def test_a_mended_hull_must_account_for_its_faces(read):
    plate = sheet(np.array([[(0, 0, -1), (0, 0, -4)], [(40, 0, -1), (40, 0, -4)]], dtype=float))
    with pytest.raises(InputError, match=r"faces at x = 0 to 40, y = 0, z = -4 to -1 m cannot be joined to the rest"):
        read(np.vstack([holed_barge(0.6, 0.6), plate]))


@MAY_WARN
def test_a_keel_that_stands_off_the_centre_plane(read):
    side = boat_side()
    hull = read(side + np.array([0, 0.015, 0]))
    exact = read(side)
    profile = np.abs(area_vectors(side)[:, 1]).sum()
    assert hull.volume == approx(exact.volume + 0.03 * profile, rel=1e-6)


@MAY_WARN
@pytest.mark.parametrize("jitter", [1e-3, 1e-2])
def test_triangles_that_share_no_corner(read, jitter):
    corners = block((0, -5, 0), (40, 5, 4), splits=2)
    corners += np.random.default_rng(2).uniform(-jitter, jitter, corners.shape)
    assert read(shuffled(corners)).volume == approx(1600, rel=jitter / 5)


def faces_of(solid, *left_out):
    """The faces of a solid, without those whose centres are given."""
    centres = [cq.Vector(centre) for centre in left_out]
    return [face for face in solid.Faces() if all((face.Center() - centre).Length > 1e-6 for centre in centres)]


def test_max_gap_closes_a_crack_between_cad_faces():
    aft = faces_of(cq.Solid.makeBox(19.9, 10, 4, (0, -5, 0)), (19.9, 0, 2))
    fore = faces_of(cq.Solid.makeBox(19.9, 10, 4, (20.1, -5, 0)), (20.1, 0, 2))
    shape = cq.Compound.makeCompound(aft + fore)
    with pytest.raises(InputError, match=r"a crack 0.2 m wide, .* give max_gap = 0.2\d"):
        Hull.from_shape(shape)
    with pytest.warns(CadnavWarning, match="cracks up to 0.2 m wide are closed"):
        hull = Hull.from_shape(shape, max_gap=0.25)
    assert (hull.immersed(2).volume, hull.immersed(2).wetted_area) == approx((800, 600))
    assert cadnav.check_hull(hull, [(2, 1, 10)]).passed


def test_a_moonpool_in_cad_faces_makes_a_solid():
    solid = cq.Solid.makeBox(40, 10, 4, (0, -5, 0)).cut(cq.Solid.makeCylinder(2, 4, (20, 0, 0)))
    hull = Hull.from_shape(cq.Compound.makeCompound(faces_of(solid, (20, 0, 4))))
    assert hull.immersed(2).volume == approx(800 - 8 * np.pi, rel=1e-5)
    assert len(hull.solid.Faces()) == 7


def test_a_keel_edge_that_wanders_by_micrometres(monkeypatch):
    monkeypatch.setattr("cadnav.hull.foreign.DEFLECTION", 0.01)

    def part(aft, fore, wander=(0, 0, 0)):
        along = np.linspace(aft, fore, 5)
        keel = [cq.Vector(x, y, -0.012 * x * (10 - x)) for x, y in zip(along, [0, *wander, 0], strict=True)]
        sheer = [cq.Vector(x, x * (10 - x) / 25, 1) for x in along[::2]]
        edges = [cq.Edge.makeSpline(line, parameters=np.linspace(0, 1, len(line)).tolist()) for line in (keel, sheer)]
        return cq.Face.makeRuledSurface(*edges)

    side = cq.Compound.makeCompound([part(0, 6), part(6, 6.5, (3e-6, -5e-6, -3e-6)), part(6.5, 10)])
    ShapeFix_ShapeTolerance().SetTolerance(side.wrapped, 5e-6)
    assert Hull.from_shape(side).volume == approx(20 / 3 + 1.6, rel=1e-4)


def ship_patch(lengthwise, girthwise, counts):
    """A part of the port side of a ship of 100 x 20 x 10 m, with a transom at x = 0 and a flat deck."""
    along, girth = np.meshgrid(np.linspace(*lengthwise, counts[0]), np.linspace(*girthwise, counts[1]), indexing="ij")
    angle = girth * np.pi / 2
    half_breadth = 10 * (1 - along**4) * (1 - 0.5 * (1 - along) ** 4)
    return sheet(np.stack([100 * along, half_breadth * np.sin(angle), 10 * (1 - np.cos(angle))], axis=2))


def damaged_ship(seed):
    """A ship in patches with cracks, overlaps, doubles and holes; its volume without those; and a max_gap."""
    chance = np.random.default_rng(seed)
    gap = 10 ** chance.uniform(-3, 0)
    patches = []
    volume = 0.0
    sides = [1] if chance.random() < 0.5 else [1, -1]
    for side in sides:
        for lengthwise in pairwise(np.r_[0, np.sort(chance.choice(np.arange(1, 10), 3, replace=False)) / 10, 1]):
            for girthwise in pairwise([0, chance.uniform(0.2, 0.8), 1]):
                counts = chance.integers(8, 25, 2)
                volume += 2 / len(sides) * volume_beside(ship_patch(lengthwise, girthwise, counts))
                moved = [
                    [
                        edge if edge in (0, 1) else edge + way * chance.uniform(-0.1, 0.5) * gap / size
                        for edge, way in ends
                    ]
                    for ends, size in (
                        (zip(lengthwise, (1, -1), strict=True), 100),
                        (zip(girthwise, (1, -1), strict=True), 16),
                    )
                ]
                patch = ship_patch(*moved, counts) * (1, side, 1)
                if chance.random() < 0.1:
                    patch = np.delete(patch, chance.integers(len(patch)), axis=0)
                if chance.random() < 0.05:
                    patches.append(ship_patch(*moved, counts + 1) * (1, side, 1))
                patches.append(patch)
    max_gap = None if chance.random() < 0.3 else gap * 10 ** chance.uniform(-0.5, 3)
    return shuffled(np.vstack(patches), seed), volume, max_gap


def volume_beside(corners):
    """Between some triangles of one side and the centre plane."""
    return abs(np.sum(area_vectors(corners)[:, 1] * corners[..., 1].mean(axis=1)))


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 200), marks=pytest.mark.survey)])
def test_a_damaged_ship_is_refused_or_is_right_within_the_stated_doubt(seeds):
    closed = 0
    for seed in seeds:
        corners, volume, max_gap = damaged_ship(seed)
        try:
            found = closing.closed(corners, None, max_gap, Account())
        except InputError:
            continue
        closed += 1
        doubt = sum(repair.doubt for repair in found.log.repairs)
        assert mesh_volume(found.corners) == approx(volume, abs=doubt + 5e-4 * volume), seed
    assert closed >= 0.6 * len(seeds)
