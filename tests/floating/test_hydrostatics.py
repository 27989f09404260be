import math
import pickle

import cadquery as cq
import numpy as np
import pytest
from hulls import RHO, box, chine_prism, from_sections, published, wigley
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import cadnav
from cadnav import InputError, hydrostatics


def holds(row, rel=1e-10, **expected):
    assert {name: getattr(row, name) for name in expected} == approx(expected, rel=rel, abs=1e-9)


def test_a_box():
    (row,) = hydrostatics(box(), [0, 4]).rows
    holds(row, volume=8000, displacement=8200, lcb=50, tcb=0, kb=2, lcf=50, bmt=400 / 48, bml=10000 / 48)
    holds(row, kmt=2 + 400 / 48, kml=2 + 10000 / 48, tpc=20.5, mct=8200 / 48, wetted_area=2960, waterplane_area=2000)
    holds(row, length=100, breadth=20, cb=1, cp=1, cm=1, cw=1, draft=4, trim=0)


def test_a_trimmed_box():
    slope = math.tan(math.radians(2))
    level, row = hydrostatics(box(), [4], [0, 2], 1.0, stations=[0, 25, 100]).rows
    holds(row, displacement=8000, lcb=50 + 10000 * slope / 48, kb=2 + (100 * slope) ** 2 / 96, tpc=level.tpc, trim=2)
    holds(row, length=100 * math.hypot(1, slope), bmt=400 / 48 * math.hypot(1, slope))
    assert row.section_areas == approx(20 * (4 + slope * np.array([-50, -25, 50])))


def test_the_wigley_hull():
    (row,) = hydrostatics(wigley(), 6.25).rows
    holds(row, rel=1e-7, cb=4 / 9, cp=2 / 3, cm=2 / 3, cw=2 / 3, kb=0.625 * 6.25, bmt=3 * 100 / (35 * 6.25))
    holds(row, rel=1e-7, bml=3 * 10000 / (40 * 6.25), length=100, breadth=10)


def test_twin_hulls():
    twins = cadnav.Hull.from_shape(cq.Solid.makeBox(20, 2, 3, (0, 3, 0)), half=True)
    holds(hydrostatics(twins, 1).rows[0], bmt=2 * (20 * 8 / 12 + 40 * 16) / 80, breadth=4, cb=1)


def test_a_cylinder_has_its_metacentre_on_its_axis():
    table = hydrostatics(cadnav.Hull.from_shape(cq.Solid.makeCylinder(2, 30, (0, 0, 2), (1, 0, 0))))
    assert len(table.rows) > 10
    assert [row.kmt for row in table.rows] == approx([2] * len(table.rows), rel=1e-3)


def test_the_coefficients_are_on_the_waterline_unless_perpendiculars_are_given():
    sections = (0, [(5, 0), (5, 4)]), (30, [(5, 0), (5, 4)]), (40, [(5, 3), (5, 4)])
    table = hydrostatics(from_sections(*sections, smooth=False), 1)
    holds(table.rows[0], rel=1e-5, length=30 + 10 / 3, cw=1, cb=(30 + 5 / 3) / (30 + 10 / 3))
    assert "waterline's length" in table.assumptions[1]
    table = hydrostatics(from_sections(*sections, smooth=False, perpendiculars=(0, 30)), 1, density=1)
    holds(table.rows[0], cb=(30 + 5 / 3) / 30)
    assert table.assumptions == ()


def test_a_keel_off_the_baseline_is_said_and_the_coefficients_allow_for_it():
    table = hydrostatics(cadnav.Hull.from_grid([0, 100], [-6, 4], [[10, 10]] * 2), 0)
    holds(table.rows[0], kb=-3, cb=1)
    assert "keel at midships is at z = -6 m" in table.assumptions[-1]


def test_bonjean_curves():
    table = pickle.loads(pickle.dumps(hydrostatics(chine_prism())))
    z = table.heights
    areas = np.where(z < 1, 4 * z**2, 4 + 8 * (z - 1) + (z - 1) ** 2 / 3)
    assert (z[0], z[-1], len(table.stations)) == (0, 4, 21)
    assert table.bonjean == approx(np.tile(areas[:, None], 21))


@given(draft=st.floats(2, 9), trim=st.floats(-1, 1))
def test_tpc_and_mct_are_the_slopes_that_they_claim_to_be(draft, trim):
    hull = published("series60")
    less, row, more = hydrostatics(hull, [draft - 1e-4, draft, draft + 1e-4], trim).rows
    assert row.tpc == approx((more.displacement - less.displacement) / 0.02, rel=1e-5)
    weight = cadnav.Weight(mass=row.displacement, x=row.lcb + 1e-4, z=row.kb)
    turn = math.radians(cadnav.equilibrium(hull, [weight]).trim - trim)
    assert row.mct == approx(row.displacement * 1e-4 / (100 * hull.length * turn), rel=1e-3)
    assert row.displacement == RHO * row.volume


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drafts": [4, 4000]}, "at a draft of 4000 m the hull is under water; give drafts as a z in metres"),
        ({"drafts": 0}, "the hull is dry"),
        ({"drafts": []}, "the list for a draft is empty"),
        ({"drafts": "4"}, "a draft is '4'"),
        ({"trims": [math.nan]}, "a trim is nan"),
        ({"density": 1025}, "in t/m³"),
        ({"stations": [50, 120]}, "x = 120 is off the hull"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        hydrostatics(box(), **options)


def test_the_capacity_table_of_a_pair_of_wing_tanks():
    tank = cadnav.Tank(density=0.85, span=(10, 30), section=[(6, -2), (12, -2), (12, 5), (6, 5)], mirror="pair")
    rows = tank.capacity_table(box(), [1, 2.5, 99])
    assert [(row.side, row.sounding) for row in rows] == [(s, d) for s in ("port", "starboard") for d in (1, 2.5, 5)]
    holds(rows[1], ullage=2.5, volume=200, fill=0.5, mass=170, free_surface_moment=0.85 * 20 * 64 / 12)
    assert (*rows[1].centre, rows[4].centre.y) == approx((20, 8, 1.25, -8))
    holds(rows[2], ullage=0, fill=1, free_surface_moment=0)


def test_a_sounding_is_from_the_true_bottom_of_a_clipped_tank():
    tank = cadnav.Hold(density=1, span=(0, 10), section=[(2, -5), (9, -5), (9, 1), (2, 1)])
    half, full = tank.capacity_table(chine_prism(), 0.25)
    assert (half.level, half.volume, full.sounding, full.volume) == approx((0.75, 1.25, 0.5, 5), rel=1e-4)
    assert half.free_surface_moment == 0


def test_the_default_drafts_end_at_the_deck_and_not_at_the_rail_of_a_bulwark():
    section = [(0, 0), (5, 0), (5, 5), (4.9, 5), (4.9, 4), (0, 4)]
    table = hydrostatics(from_sections((0, section), (40, section), smooth=False))
    assert 3.7 < table.rows[-1].draft <= 4
    assert table.form_remarks == ()
