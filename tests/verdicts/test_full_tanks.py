"""Nominally full tanks by the IS Code, part B, 3.1.2, and criteria that flooding cuts short."""

import math

import numpy as np
import pytest
from hulls import box
from pytest import approx

import cadnav
from cadnav.floating import full_tanks
from cadnav.floating.balance import Balance

HULL = (60.0, 12.0, 7.0)
# At 98 % and 5° the empty part of the tank's section is a triangle of 1 m², whose hypotenuse is the surface.
SURFACE = math.sqrt(2 / math.tan(math.radians(5))) / math.cos(math.radians(5))
CORRECTION = 0.9 * 40 * SURFACE**3 / 12 / 3000


def loading(z=6.7, fill=1.0, **more):
    section = [(-5, 1), (5, 1), (5, 6), (-5, 6)]
    tank = cadnav.Tank(name="Oil", density=0.9, fill=fill, span=(10, 50), section=section, **more)
    return [cadnav.Weight(mass=1200, x=30, z=z), tank]


def test_a_full_tank_that_could_turn_the_verdict_warns():
    with pytest.warns(cadnav.CadnavWarning, match=r"the tank 'Oil' being full.* 3\.1\.2.*initial GM 0\.094 m"):
        found = cadnav.stability(box(*HULL), loading())
    assert found.verdict.outcome == "passed with reservations"


@pytest.mark.parametrize("given", [{"z": 6.0}, {"z": 4.0}, {"cargo": False}])
def test_any_other_full_tank_does_not(given):
    found = cadnav.stability(box(*HULL), loading(**given))
    assert (found.verdict.outcome, found.warnings) == ("passed", ())


def test_a_cargo_tank_is_corrected():
    solid = cadnav.stability(box(*HULL), loading(cargo=False))
    found = cadnav.stability(box(*HULL), loading(cargo=True))
    assert (found.mass, found.kg, found.gm) == approx((solid.mass, solid.kg, solid.gm - CORRECTION))
    assert not found.passed

    # At 30° the empty triangle lies in the upper corner of the high side. Its centre was at y = 0 and z = 5.95.
    heel = math.radians(30)
    across = math.sqrt(2 / math.tan(heel))
    shift = (5 - across / 3) * math.cos(heel) + (across * math.tan(heel) / 3 - 0.05) * math.sin(heel)
    levers = [np.interp(30, each.curve.heels, each.curve.gz) for each in (solid, found)]
    assert levers[0] - levers[1] == approx(0.9 * 40 * shift / 3000, rel=1e-6)


def test_the_limiting_kg_has_the_correction():
    found = cadnav.stability(box(*HULL), loading(cargo=True))
    z = 6.7 + (found.limiting_kg - found.kg) * 3000 / 1200
    assert [cadnav.stability(box(*HULL), loading(z + step, cargo=True)).passed for step in (-0.01, 0.01)] == [
        True,
        False,
    ]


@pytest.mark.parametrize("seed", range(4))
def test_the_quick_bounds_cover_the_correction(seed):
    random = np.random.default_rng(seed)
    y, z = random.uniform(1, 5.5, (2, 2))
    section = [(-y[0], 0.5), (y[1], 0.5), (y[1], 1 + z[0]), (-y[0], 1 + z[1])]
    tank = cadnav.Tank(density=1, fill=1, span=(15, 40), section=section)
    hull = box(*HULL)
    loads = [cadnav.Weight(mass=1500, x=30, z=2), tank]
    balance = Balance(hull, loads, None, 1.025)
    corrected = full_tanks.correction(hull, balance, [tank]).loads
    losses = cadnav.gz_curve(hull, loads).gz - cadnav.gz_curve(hull, corrected).gz
    assert -1e-9 < losses.min() < losses.max() <= full_tanks.greatest_losses(hull, balance, [tank])[1]


def test_cargo_is_true_or_false():
    with pytest.raises(cadnav.InputError, match="the tank 'Oil': cargo is 'oil'; give true or false"):
        loading(cargo="oil")


@pytest.mark.parametrize(("z", "cut_short"), [(4.36, [0, 1, 2, 3, 4]), (6.0, [1, 2]), (12.0, [])])
def test_criteria_that_flooding_cuts_short_name_the_opening(z, cut_short):
    vent = cadnav.Opening(name="Vent", x=30, y=5.2, z=z, mirror=True)
    found = cadnav.stability(box(60.0, 11.4, 3.6), [cadnav.Weight(mass=1500, x=30, z=2.1)], [vent])
    note = f"cut short at {found.flooding_angle:.1f}°, where the opening 'Vent' floods"
    assert [each.note for each in found.criteria] == [note if k in cut_short else "" for k in range(6)]
