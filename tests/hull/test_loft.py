import pickle

import cadquery as cq
import numpy as np
import pytest
from hulls import TABLES, box, chine_prism, from_sections, published, rectangle, stepped, wigley
from hypothesis import given
from hypothesis import strategies as st
from oracles import volume_and_centre
from pytest import approx

import cadnav
from cadnav.hull import contours

coarse = pytest.mark.filterwarnings("ignore:smooth curves", "ignore:the hull is hollow")


def assert_sound(hull, tolerance=1e-7):
    """One valid solid of the kernel's volume, with every given offset on a section of the surface."""
    assert isinstance(hull.solid, cq.Solid)
    assert hull.solid.isValid()
    assert volume_and_centre(hull.solid)[0] == approx(hull.volume, rel=tolerance)
    for block in hull._blocks:
        for k, outline in enumerate(block.outlines):
            joints = block.poles[3 * k, ::3]
            for point in outline.station.points:
                assert point[0] == 0 or np.abs(joints - point).max(axis=1).min() < 1e-9


def assert_no_overshoot(hull):
    """Between two stations, the surface stays in the box of their offsets."""
    for block in hull._blocks:
        for aft, fore in zip(block.outlines, block.outlines[1:], strict=False):
            given = np.vstack([aft.station.outline, fore.station.outline])
            x = np.linspace(aft.station.x, fore.station.x, 9)[1:-1]
            points = (np.abs(contours.sections(hull._body, x)[1][..., 0]), contours.sections(hull._body, x)[1][..., 1])
            for values, limits in zip(points, given.T, strict=True):
                assert limits.min() - 1e-9 <= values.min() <= values.max() <= limits.max() + 1e-9


@pytest.mark.parametrize("smooth", [True, False])
@pytest.mark.parametrize("name", TABLES)
def test_published_hulls_loft_soundly(name, smooth):
    assert_sound(published(name, smooth))
    assert_no_overshoot(published(name, smooth))


@pytest.mark.parametrize("make", [box, wigley, stepped, chine_prism])
def test_plain_hulls_loft_soundly(make):
    assert_sound(make())
    assert_no_overshoot(make())


def test_a_box_has_six_flat_faces():
    assert [face.geomType() for face in box().solid.Faces()] == ["PLANE"] * 6


def test_a_box_keeps_its_corners_without_marks():
    section = [(0, 0), (5, 0), (10, 0), (10, 4), (10, 10)]
    assert from_sections((0, section), (30, section), (100, section)).volume == approx(20_000, rel=1e-13)


@coarse
def test_a_mark_keeps_a_knuckle_that_would_be_rounded():
    rounded = from_sections(*((x, [(0, 0), (4, 1), (5, 4)]) for x in (0, 30)))
    assert chine_prism().volume == approx(30 * (4 + 27), rel=1e-13)
    assert rounded.volume > 1.02 * chine_prism().volume


def test_the_parallel_middle_body_and_its_side_stay_flat():
    wet = published("series60").immersed(8.0)
    assert wet.section_area(np.linspace(61, 67, 7)) == approx(wet.section_area(60.96), rel=1e-13)
    more = published("series60").immersed(9.0).section_area(np.linspace(43, 79, 20)) - wet.section_area(
        np.linspace(43, 79, 20)
    )
    assert more == approx(17.42, rel=1e-12)


def test_the_sections_of_a_round_bilge_have_no_kinks():
    x = np.array([20.0, 33.3, 100.0])
    cubics = published("series60")._body.slices(x, x > 0).cubics
    side = cubics[(cubics[:, 0].min(axis=1) > 0) & (np.ptp(cubics[:, 1], axis=1) > 0)]
    joints = 0
    for before in side:
        for after in side[np.all(side[:, :, 0] == before[:, 3], axis=1)]:
            a, b = before[:, 3] - before[:, 2], after[:, 1] - after[:, 0]
            assert a / np.hypot(*a) == approx(b / np.hypot(*b), abs=1e-9)
            joints += 1
    assert joints == 3 * 6


def test_a_step_is_a_true_step():
    wet = stepped().immersed(5.0)
    assert wet.volume == approx(40 * 12 * 3 + 60 * 20 * 5, rel=1e-13)
    assert wet.section_area([39.999999, 40.0]) == approx([36, 100])
    assert wet.wetted_area == approx(40 * 18 + 60 * 30 + 36 + (100 - 36) + 100, rel=1e-12)


def test_a_planing_step_keeps_its_chine():
    def section(keel):
        return [(0, keel, "keel"), (1.2, keel + 0.4, "chine"), (1.4, 1.5, "sheer")]

    hull = from_sections((0, section(0.1)), (3, section(0.1)), (3, section(0)), (6, section(0)), (9, [(0, 1.5)]))
    assert_sound(hull)
    assert hull.immersed(0.4).section_area([2.0, 4.0]) == approx([0.3 * 0.9, 0.4 * 1.2])


def test_a_station_given_twice_is_a_corner_along_the_hull():
    full, end = rectangle(5, 0, 4), rectangle(5, 3, 4)
    hull = from_sections((0, end), (6, full), (6, full), (30, full), (30, full), (40, end))
    assert_sound(hull)
    assert hull.volume == approx(10 * (4 * 24 + 2.5 * 16), rel=1e-13)


def test_point_counts_may_differ():
    def half_circle(count):
        return [(5 * np.sin(a), 5 - 5 * np.cos(a)) for a in np.linspace(0, np.pi / 2, count)]

    hull = from_sections(*((10 * k, half_circle(count)) for k, count in enumerate((9, 14, 7, 21, 11))))
    assert_sound(hull)
    assert hull.volume == approx(40 * np.pi * 12.5, rel=1e-3)


BILGE = [(4.707, 0.293), (5, 1), (5, 4)]


@pytest.mark.parametrize("smooth", [True, False])
@pytest.mark.parametrize(
    ("aft", "fore"),
    [
        ([(0, 0), (5, 0), (5, 4)], [(2, 0), (5, 0), (5, 4)]),
        ([(4, 0), *BILGE], [(0, 0), (4, 0.05), *BILGE]),
        ([(5, 0), (5, 4)], [(0, 0), (5, 0.1), (5, 4)]),
        ([(0, 0), (5, 0), (5, 4)], [(0, 0), (5, 0), (5, 4), (0, 4.1)]),
        ([(5, 0), (5, 4)], [(0, 0, "keel"), (5, 0.1), (5, 4), (2, 4.1), (0, 4.12, "centre")]),
    ],
)
def test_a_flat_runs_into_deadrise_or_camber_without_a_hollow(aft, fore, smooth):
    hull = from_sections((0, aft), (20, fore), (40, fore), smooth=smooth)
    for draft in (1, 5):
        first, between, second = hull.immersed(draft).section_area([0, 10, 20])
        assert min(first, second) - 1e-9 <= between <= max(first, second) + 1e-9
    assert_sound(hull)


def test_points_that_do_not_correspond_warn():
    aft, fore = [(0, 0), (1, 0, "line"), (5, 0), (5, 4)], [(0, 0), (5, 0), (5, 3, "line"), (5, 4)]
    with pytest.warns(cadnav.CadnavWarning, match="hollow between the stations at x = 0 and 20 m"):
        from_sections((0, aft), (20, fore))


@pytest.mark.parametrize("smooth", [True, False])
def test_a_scow_ends_in_level_edges(smooth):
    rake = [None, None, None, 4]
    grid = cadnav.Hull.from_grid([0, 5, 25, 30], [0, 1, 2, 3], [rake, [4] * 4, [4] * 4, rake], smooth=smooth)
    vee = [(0, 0), (2, 0.3), (4, 1, "chine"), (4, 3, "deck"), (1.5, 3.2), (0, 3.25)]
    points = from_sections((0, vee), (20, vee), (25, [(0, 3), (3, 3)]), smooth=smooth)
    for hull in (grid, points):
        assert_sound(hull)
        assert_no_overshoot(hull)
        wet = hull.immersed(2, 3, 10)
        assert volume_and_centre(wet.solid)[0] == approx(wet.volume, rel=1e-5)
    assert (grid.volume > 601) if smooth else (grid.volume == approx(24 * 25))


@pytest.mark.parametrize("bow", [[None, None, 0], [None, 0, 0], [None, None, 0.3]])
def test_a_grid_may_end_in_a_point_a_stem_or_an_edge(bow):
    assert_sound(cadnav.Hull.from_grid([0, 10, 20, 24], [0, 1, 3], [[2, 3, 3], [2, 3, 3], [0, 1, 2], bow]))


def test_a_chine_may_fade_out():
    sharp, smooth = [(0, 0), (4, 1, "c"), (5, 4)], [(0, 0), (2, 0.6), (3.6, 1.8), (4.5, 4)]
    assert_sound(from_sections((0, sharp), (8, sharp), (16, smooth), (22, [(0, 1), (1, 2), (2, 4)]), (25, [(0, 4)])))


def test_straight_lines_give_the_prismoid():
    hull = from_sections((0, rectangle(2, 0, 3)), (10, rectangle(5, 0, 6)), (20, rectangle(2, 0, 3)), smooth=False)
    assert hull.volume == approx(20 / 6 * (12 + 4 * 7 * 4.5 + 60), rel=1e-13)


def test_order_and_units_do_not_matter():
    x, z, y = [0, 10, 20, 30], [0, 1, 3], np.array([[0.5, 1, 2], [2, 3, 3.2], [1.5, 2.5, 3], [0, 0, 0.1]])
    plain = cadnav.Hull.from_grid(x, z, y).immersed(1.7, 1, 10)
    turned = cadnav.Hull.from_grid(np.flip(x) / 0.3048, np.flip(z) / 0.3048, np.flip(y) / 0.3048, units="ft").immersed(
        1.7, 1, 10
    )
    assert (turned.volume, *turned.centre) == approx((plain.volume, *plain.centre), rel=1e-10)


def test_a_hull_pickles_without_its_solid():
    hull = published("bar1")
    assert hull.solid.isValid()
    data = pickle.dumps(hull)
    assert b"cadquery" not in data
    assert pickle.loads(data).immersed(2, 1, 5).volume == hull.immersed(2, 1, 5).volume


@coarse
@given(st.integers(0, 2**32))
def test_any_rough_grid_lofts_soundly(seed):
    random = np.random.default_rng(seed)
    x, z = (np.cumsum(random.uniform(0.3, 3, random.integers(2, 7))) * size for size in (5, 1))
    y = np.round(random.uniform(0.2, 6, (len(x), len(z))), random.integers(0, 3)).astype(object)
    for row in y:  # an overhang, drawn with zeros or with blanks
        row[: random.integers(0, len(z) - 1)] = 0.0 if random.random() < 0.5 else None
        row[-1] = max(row[-1], 1.0)
    hull = cadnav.Hull.from_grid(x, z, y, smooth=random.random() < 0.8)
    assert_sound(hull, 1e-6)
    assert_no_overshoot(hull)


@coarse
@given(st.integers(0, 2**32))
def test_any_rough_list_of_points_lofts_soundly(seed):
    random, sections = np.random.default_rng(seed), []
    for x in np.cumsum(random.uniform(1, 10, random.integers(2, 7))):
        count = random.integers(2, 8)
        points = np.cumsum(random.uniform(0.05, 1.5, (count, 2)), axis=0).round(2).tolist()
        if random.random() < 0.6:
            points[random.integers(0, count - 1)].append("chine")
        sections.append((x, [(0, round(points[0][1] - random.choice([0, 0.3]), 2)), *points]))
    hull = from_sections(*sections, smooth=random.random() < 0.8)
    assert_sound(hull, 1e-6)
    assert_no_overshoot(hull)


SQUARE = rectangle(2, 0, 2)


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (
            [(0, SQUARE), (5, [(0, 0), (3, 2), (3, 0.5), (1, 3)])],
            r"point 5: the station at x = 5 crosses itself near y = ",
        ),
        ([(0, SQUARE), (5, [(0, 0), (float("nan"), 1), (2, 2)])], r"point 6: y is nan"),
        ([(0, SQUARE), (5, [(0, 0), (-2, 1), (2, 2)])], r"point 6: y is -2; give half-breadths"),
        ([(0, SQUARE)], "only one; give at least two"),
        ([], "no station has any breadth"),
        ([(0, SQUARE), (9, SQUARE), (5, SQUARE), (12, SQUARE)], "x = 5 .* out of order"),
        ([(0, SQUARE), (5, [(0, 0), (0, 2)]), (9, SQUARE)], "parts the hull in two"),
        ([(0, SQUARE), (5, SQUARE), (5, rectangle(2, -5, -1)), (9, rectangle(2, -5, -1))], "do not overlap"),
        (
            [(0, [(0, 0), (1, 1, "a"), (2, 2, "b"), (2, 3)]), (5, [(0, 0), (1, 1, "b"), (2, 2, "a"), (2, 3)])],
            "lines cross",
        ),
    ],
)
def test_bad_offsets_are_refused(sections, message):
    with pytest.raises(cadnav.InputError, match=message):
        from_sections(*sections)


def test_a_line_that_is_marked_only_at_the_ends_leaves_no_dent_amidships():
    def half_circle(marked):
        angles = np.linspace(0, np.pi / 2, 21)
        return [(5 * np.sin(a), 5 - 5 * np.cos(a), "line" if k == marked else "") for k, a in enumerate(angles)]

    hull = from_sections((0, half_circle(2)), *((x, half_circle(None)) for x in range(1, 20)), (20, half_circle(16)))
    assert hull.immersed(9).section_area(np.arange(20) + 0.5) == approx(12.5 * np.pi, rel=5e-3)
