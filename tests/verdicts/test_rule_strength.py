"""The hull girder under IACS UR S11 and S7, against the closed forms of a box."""

from functools import cache

import pytest
from hulls import level_load, rectangle
from pytest import approx

import cadnav
from cadnav import Rule
from cadnav.structure import Bulkhead, Cutout, Strake, Zone

LENGTH, BREADTH, DEPTH = 120.0, 18.0, 10.0
# By hand, for these dimensions and a block coefficient of 1: C = 8.335.
HOGGING, SAGGING = 410_484, 404_003  # kN·m
LEAST_MODULUS, LEAST_INERTIA = 3.6728, 13.222  # m³ and m⁴
WAVE_SHEAR = 9182  # kN, where its factor is 1
RULE = Rule()


@cache
def hull():
    points = [(x, *point) for x in (0, LENGTH) for point in rectangle(BREADTH / 2, 0, DEPTH)]
    return cadnav.Hull.from_points(points, perpendiculars=(0, LENGTH), smooth=False)


@cache
def box_girder(thickness, material="A", side_material=None, **deck):
    members = [
        Strake("Bottom", thickness, between=("keel", "bottom edge")),
        Strake("Side", thickness, between=("bottom edge", "deck edge"), material=side_material),
        Strake("Deck", thickness, between=("deck edge", "deck centre"), **deck),
        Bulkhead("End", 1, at=[0, LENGTH]),
    ]
    return cadnav.Structure(hull(), members, frame_spacing=10, material=material)


def inertia(thickness):
    return thickness / 1e3 * (BREADTH * DEPTH**2 / 2 + DEPTH**3 / 6)


def analysed(structure, rule=RULE, cargo=(), **more):
    weights = [level_load(hull(), 4, z=4), *cargo]
    return cadnav.analyse(cadnav.Vessel(hull=hull(), structure=structure, weights=weights, rule=rule, **more))


def criteria(results):
    return {each.name: each for each in results.criteria}


def test_a_box_with_no_still_water_load():
    results = analysed(box_girder(20))
    bending, shear, modulus, second_moment = results.criteria
    first_moment = 0.02 * (BREADTH * DEPTH / 2 + DEPTH**2 / 4)
    assert (bending.value, bending.limit) == approx((HOGGING / (inertia(20) / 5) / 1e3, 175), rel=5e-3)
    assert (shear.value, shear.limit) == approx((1.016 * WAVE_SHEAR * first_moment / inertia(20) / 40, 110), rel=5e-3)
    assert (modulus.value, modulus.limit) == approx((inertia(20) / 5, LEAST_MODULUS), rel=5e-3)
    assert (second_moment.value, second_moment.limit) == approx((inertia(20), LEAST_INERTIA), rel=5e-3)
    assert (results.verdict.outcome, results.warnings) == ("passed", ())


def test_a_hull_that_is_strong_only_in_still_water_fails():
    cargo = [cadnav.Weight.uniform(name="Cargo", mass=2000, span=(40, 80), z=4)]
    results = analysed(box_girder(15), cargo=cargo, limits=cadnav.Limits(bending_stress=175))
    still_water = 2000 * 9.80665 * (LENGTH - 40) / 8
    bending = criteria(results)["still-water plus wave bending stress"]
    assert bending.value == approx((still_water + SAGGING) / (inertia(15) / 5) / 1e3, rel=5e-3)
    assert (bending.x, bending.case) == (approx(60, abs=0.1), "As loaded, with the rule's sagging moment")
    assert [each.passed for each in results.criteria] == [True, False, True, False, True]
    assert (results.passed, results.verdict.outcome) == (False, "failed")


def test_without_a_rule_only_the_listed_cases_are_judged():
    results = analysed(box_girder(15), rule=None, limits=cadnav.Limits(bending_stress=175))
    strength = results.verdict.parts[0]
    assert results.passed
    assert strength.judged == ("the given limits on the bending stress, in only the listed cases: in still water",)
    assert "no [rule]" in str(strength)
    assert "any wave load" in str(strength)


def test_a_load_without_a_limit_is_named_as_not_judged():
    results = analysed(box_girder(15), rule=None, limits=cadnav.Limits(hogging=1e9))
    assert "the sagging moment and the shear force, for which no limit is given" in results.verdict.parts[0].not_judged


def test_a_weak_section_near_midships_is_found():
    modulus = criteria(analysed(box_girder(20, zones=Zone(12, span=(40, 46)))))["section modulus amidships"]
    assert not modulus.passed
    assert 40 < modulus.x < 46


def test_a_strip_of_deck_between_hatches_does_not_meet_the_least_inertia():
    hatches = tuple(Cutout(x=span, y=(-8.5, 8.5)) for span in ((30, 58), (62, 90)))
    structure = box_girder(20, cutouts=hatches)
    assert structure.section(60).inertia > LEAST_INERTIA
    assert not criteria(analysed(structure))["moment of inertia amidships"].passed


def test_a_material_factor_does_not_strengthen_mild_steel():
    rule = Rule(material_factor=0.72)
    assert analysed(box_girder(15, "AH36"), rule).passed
    found = criteria(analysed(box_girder(15, "AH36", side_material="A"), rule))
    assert found["section modulus amidships for the material AH36"].passed
    assert not found["section modulus amidships for the material A"].passed
    assert found["still-water plus wave bending stress for the material A"].limit == 175


def test_aluminium_is_not_allowed_the_stress_of_steel():
    with pytest.warns(cadnav.CadnavWarning, match="UR S11 is for steel, but the hull girder has 5083-H116"):
        results = analysed(box_girder(20, "5083-H116"))
    assert results.criteria[0].limit < 175


def test_a_rule_length_that_is_too_short_gives_no_plain_pass():
    with pytest.warns(cadnav.CadnavWarning, match="the rule length is 100, but the hull has 120"):
        results = analysed(box_girder(15), Rule(length=100, block=1))
    assert results.verdict.parts[0].outcome == "passed with reservations"
