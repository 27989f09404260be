"""The wave moments of IACS UR S11, against figures worked by hand."""

import pytest
from hulls import box, from_sections, level_load, published, rectangle
from pytest import approx

import cadnav
from cadnav import Rule


@pytest.mark.parametrize(("length", "coefficient"), [(200, 9.75), (275, 10.625), (325, 10.75), (500, 9.75)])
def test_the_wave_coefficient(length, coefficient):
    assert cadnav.rule_moments(box(length, 30, 20), Rule(block=0.8)).coefficient == approx(coefficient)


def test_a_ship_of_200_metres():
    rule = cadnav.rule_moments(box(210, 30, 20), Rule(length=200, block=0.8, material_factor=0.78))
    assert (rule.hogging, rule.sagging, rule.least_modulus) == approx((1_778_400, -1_930_500, 13.689))
    assert (rule.allowable_bending, rule.allowable_shear) == approx((224.36, 141.03), abs=0.005)
    assert rule.factor([0, 10, 50, 90, 140, 175, 210]) == approx([0, 0, 0.5, 1, 1, 0.5, 0])


def test_the_block_coefficient_comes_from_the_hull():
    rule = Rule(draft=6.968, length=121.92)
    assert cadnav.rule_moments(published("series60"), rule).block == approx(0.700, abs=0.003)


def test_the_wave_shear_and_the_least_inertia():
    rule = cadnav.rule_moments(box(120, 18, 10), Rule(block=0.7))
    positive, negative = rule.wave_shear([0, 30, 60, 96, 120])
    assert positive == approx([0, 6008, 5293, 7562, 0], abs=1)
    assert negative == approx([0, -6957, -5293, -6530, 0], abs=1)
    assert rule.least_inertia == approx(10.889, abs=1e-3)


def overhanging(**options):
    """A hull of 150 m whose waterline at z = 5 runs from x = 5 to 140."""
    ends = rectangle(10, 10, 12)
    middle = rectangle(10, 0, 12)
    return from_sections((0, ends), (10, middle), (130, middle), (150, ends), smooth=False, **options)


def test_with_no_perpendiculars_the_rule_length_is_on_the_waterline():
    rule = cadnav.rule_moments(overhanging(), Rule(draft=5))
    assert (rule.length, rule.aft + rule.length) == approx((0.97 * 135, 140), abs=1e-3)
    assert rule.block == approx((120 + 135) / 2 / (0.97 * 135), abs=1e-4)
    assert "97 % of the waterline's 135 m (IACS UR S2" in rule.assumptions[0]


def test_perpendiculars_give_the_rule_length():
    rule = cadnav.rule_moments(overhanging(perpendiculars=(8, 140)), Rule(draft=5))
    assert (rule.length, rule.aft) == (132, 8)


@pytest.mark.parametrize("rule", [None, Rule(block=0.9)])
def test_a_vessel_takes_the_waterline_from_its_deepest_condition(rule):
    hull = overhanging()
    load = cadnav.Weight(mass=1.025 * 127.5 * 20 * 5, x=71, z=5, span=(0, 150))
    assert cadnav.analyse(cadnav.Vessel(hull=hull, weights=[load], rule=rule)).rule.length == approx(130.95, abs=0.01)


@pytest.mark.parametrize(
    ("size", "block", "message"),
    [
        ((60, 8, 5), 0.7, "the length is 60 m, not 90 to 500 m"),
        ((200, 30, 20), 0.5, "0.500, below 0.6"),
        ((100, 25, 12), 0.7, "L/B is 4.00, not above 5"),
        ((200, 30, 10), 0.7, "B/D is 3.00, not below 2.5"),
    ],
)
def test_outside_its_range_it_warns_with_value_and_limit(size, block, message):
    with pytest.warns(cadnav.CadnavWarning, match=message):
        assert cadnav.rule_moments(box(*size), Rule(block=block)).block == max(block, 0.6)


def test_a_small_craft_has_no_rule_moments_unasked():
    hull = box(30.0, 5.0, 3.0)
    assert cadnav.analyse(cadnav.Vessel(hull=hull, weights=[level_load(hull, 1, z=1)])).rule is None


def test_it_needs_a_draft_or_a_block_coefficient():
    with pytest.raises(cadnav.InputError, match="or a block coefficient"):
        cadnav.rule_moments(box(), Rule())
