import dataclasses
import math

import numpy as np
import pytest
from hulls import TABLES, box, chine_prism, published, stepped
from hypothesis import given
from hypothesis import strategies as st
from oracles import normal, volume_and_centre
from pytest import approx
from scipy.integrate import quad

import cadnav

hulls = st.sampled_from(sorted(TABLES)).map(published)
shares, trims, heels = st.floats(0.1, 0.9), st.floats(-4, 4), st.floats(-180, 180)


def test_a_level_box():
    wet = box().immersed(4.0)
    assert (wet.volume, wet.waterplane_area, wet.wetted_area) == approx((8000, 2000, 2000 + 4 * 240), rel=1e-13)
    assert wet.centre == approx((50, 0, 2), abs=1e-12)
    assert wet.waterplane_centre == approx((50, 0, 4), abs=1e-12)
    assert wet.waterplane_inertia == approx((100 * 20**3 / 12, 20 * 100**3 / 12, 0), abs=1e-6)
    assert wet.freeboard == approx(6)


def test_signs_of_trim_and_heel():
    wet = box().immersed(5.0, trim=1.0, heel=10.0)
    along, across = math.tan(math.radians(1)) / math.cos(math.radians(10)), math.tan(math.radians(10))
    assert wet.volume == approx(10_000, rel=1e-13)
    assert wet.centre[:2] == approx((50 + along * 100**2 / 60, -across * 20**2 / 60), rel=1e-12)
    assert wet.waterplane_area == approx(2000 / normal(1, 10)[2], rel=1e-12)


def test_sections_at_and_beyond_the_ends():
    wet = box().immersed(4.0)
    assert wet.section_area([[-1, 0], [100, 101]]).tolist() == [[0, approx(80)], [approx(80), 0]]
    assert isinstance(wet.section_area(50), float)


@pytest.mark.parametrize("draft", [-3.0, 0.0])
def test_dry(draft):
    wet = published("series60").immersed(draft)
    assert (wet.volume, wet.waterplane_area, wet.wetted_area, wet.section_area(60)) == (0, 0, 0, 0)
    assert all(map(math.isnan, wet.centre))
    assert wet.solid.Solids() == []


def test_sunk():
    hull = published("bar1")
    wet = hull.immersed(40.0, 3, 50)
    volume, centre = volume_and_centre(hull.solid)
    assert (wet.volume, *wet.centre, wet.waterplane_area) == approx((volume, *centre, 0), abs=1e-6)
    assert wet.solid.isSame(hull.solid)


@pytest.mark.parametrize(
    ("hull", "attitude", "volume", "waterplane"),
    [
        (box, (10, 0, 0), 20_000, 2000),  # on the deck
        (box, (0, 0, 180), 20_000, 2000),  # on the bottom, capsized
        (box, (10, 0, 180), 0, 0),
        (box, (3, 0, 90), 10_000, 1000),  # on the centre plane
        (box, (5, 0, math.degrees(math.atan(0.5))), 10_000, 100 * math.hypot(20, 10)),  # through two edges
        (chine_prism, (1, 0, 0), 120, 240),
        (chine_prism, (0, 0, math.degrees(math.atan(0.25))), 0, 0),  # on one side of the bottom
        (stepped, (2, 0, 0), 2400, 1200),
        (stepped, (8, 0, 0), 2880 + 9600, 480 + 1200),
    ],
)
def test_water_exactly_on_an_edge_or_a_flat(hull, attitude, volume, waterplane):
    wet = hull().immersed(*attitude)
    assert (wet.volume, wet.waterplane_area) == approx((volume, waterplane), rel=1e-11, abs=1e-9)
    assert volume_and_centre(wet.solid)[0] == approx(volume, rel=1e-7, abs=1e-9)


@given(hulls, shares, trims, heels)
def test_the_two_sides_of_a_plane_make_the_whole(hull, share, trim, heel):
    draft = share * hull.bounds.zmax
    under, over, whole = (hull.immersed(draft, trim, heel), hull.immersed(draft, -trim, heel + 180), hull.immersed(1e3))
    assert under.volume + over.volume == approx(whole.volume, rel=1e-8)
    assert under.wetted_area + over.wetted_area == approx(whole.wetted_area, rel=1e-6)
    moments = under.volume * np.array(under.centre) + over.volume * np.array(over.centre)
    assert moments / whole.volume == approx(whole.centre, abs=1e-8 * hull.length)
    assert under.waterplane_area == approx(over.waterplane_area, rel=1e-6)


@given(hulls, shares, trims, st.floats(-70, 70))
def test_the_waterplane_is_the_rate_of_the_volume_and_its_moments(hull, share, trim, heel):
    draft, step = share * hull.bounds.zmax + 1e-3, 1e-5 * hull.bounds.zmax
    low, wet, high = (hull.immersed(draft + k * step, trim, heel) for k in (-1, 0, 1))
    layer = high.volume - low.volume
    assert layer / (2 * step * normal(trim, heel)[2]) == approx(wet.waterplane_area, rel=1e-4)
    centre = (high.volume * np.array(high.centre) - low.volume * np.array(low.centre)) / layer
    assert centre == approx(wet.waterplane_centre, abs=1e-4 * hull.length)


@given(hulls, shares, trims, heels, st.booleans())
def test_section_areas_add_up_to_the_volume(hull, share, trim, heel, in_wave):
    wave = cadnav.Wave(hull.length / 25, 0.8 * hull.length, 3.0, "trochoid") if in_wave else None
    wet = hull.immersed(share * hull.bounds.zmax, trim, heel, wave)
    x = np.linspace(*hull.bounds[:2], 4001)
    assert np.trapezoid(wet.section_area(x), x) == approx(wet.volume, abs=3e-6 * hull.volume)


@pytest.mark.parametrize("shape", ["sine", "trochoid"])
def test_a_wave_keeps_its_mean_level_and_its_crest(shape):
    wet = box().immersed(5.0, wave=cadnav.Wave(4.0, 50.0, 30.0, shape))
    lift = math.pi * 4 / 50 if shape == "trochoid" else 0  # π r² / λ
    assert wet.volume == approx(10_000, rel=1e-8)
    assert wet.section_area([30, 55]) == approx([20 * (7 + lift), 20 * (3 + lift)], rel=1e-8)


def test_a_wave_stands_in_earth_axes():
    """Under a large trim, a wave added along the hull's z would be 0.3 % out."""
    trim, wave = math.radians(8), cadnav.Wave(6.0, 80.0, 40.0)
    wet = box(depth=40.0).immersed(20.0, 8, wave=wave)
    for along in (-25.0, 0.0, 13.0, 47.0):
        up = 3 * math.cos(2 * math.pi * along / 80)
        x = 40 + along * math.cos(trim) - up * math.sin(trim)
        z = 20 - 10 * math.tan(trim) + along * math.sin(trim) + up * math.cos(trim)
        assert wet.section_area(x) == approx(20 * z, rel=1e-7)


def test_a_short_wave_that_leaves_the_bottom_and_covers_the_deck():
    def depth(x):
        return np.clip(0.4 + 0.6 * math.cos(2 * math.pi * (x - 1) / 9), 0, 0.8)

    expected = 20 * sum(quad(depth, a, a + 0.5, epsabs=1e-11)[0] for a in np.arange(0, 100, 0.5))
    assert box(depth=0.8).immersed(0.4, wave=cadnav.Wave(1.2, 9, 1)).volume == approx(expected, rel=1e-7)


def test_a_profile_is_the_wave_that_it_samples():
    hull, x = published("series60"), np.linspace(0, 121.92, 241)
    profile = cadnav.WaveProfile(x, 3 * np.cos(2 * np.pi * (x - 60.96) / 121.92))
    expected = hull.immersed(6, 0.5, 5, cadnav.Wave(6, 121.92, 60.96))
    assert hull.immersed(6, 0.5, 5, profile).volume == approx(expected.volume, rel=1e-6)


def test_the_immersed_solid_in_a_wave():
    wet = published("pusher").immersed(2.5, 1, 12, cadnav.Wave(1.3, 26, 10, "trochoid"))
    volume, centre = volume_and_centre(wet.solid)
    assert wet.solid.isValid()
    assert (volume, *centre) == approx((wet.volume, *wet.centre), rel=1e-5)


def test_a_breaking_wave_warns_with_value_and_limit():
    with pytest.warns(cadnav.CadnavWarning, match=r"0\.200 of its length.*0\.143"):
        box().immersed(5, wave=cadnav.Wave(4, 20, 0))


def test_results_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        box().immersed(5).volume = 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: box().immersed(math.nan), "the draft is nan"),
        (lambda: box().immersed(5, trim=90), "the trim is 90°"),
        (lambda: box().immersed(5, wave=3), "give a Wave"),
        (lambda: box().immersed(5).section_area(math.inf), "x is inf"),
        (lambda: box().immersed(5, wave=cadnav.WaveProfile([0, 60], [0, 1])), "extend it over the whole hull"),
        (lambda: cadnav.Wave(-1, 10, 0), "height is -1"),
        (lambda: cadnav.Wave(1, 0, 0), "length is 0"),
        (lambda: cadnav.Wave(1, 10, 0, "trocoid"), "did you mean 'trochoid'"),
        (lambda: cadnav.Wave(4, 10, 0, "trochoid"), "loops over itself"),
        (lambda: cadnav.WaveProfile([0, 5, 4], [0, 1, 2]), "x = 4 follows 5"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(cadnav.InputError, match=message):
        call()


def test_a_profile_warns_if_it_is_as_steep_as_a_breaking_wave():
    box().immersed(5, wave=cadnav.WaveProfile([0, 50, 100], [0, 14, 0]))
    with pytest.warns(cadnav.CadnavWarning, match="from x = 0 m the profile's height is 0.150 of its wave length"):
        box().immersed(5, wave=cadnav.WaveProfile([0, 50, 100], [0, 15, 0]))
