"""Lofts beside the forms that their tables were taken from."""

import numpy as np
import pytest
import shapely
from forms import BOTTOMS, BOWS, LAYOUTS, STERNS, TOPSIDES, random_form
from oracles import volume_and_centre
from pytest import approx

import cadnav
from cadnav.hull import contours

VOLUME = 0.005  # of the volume; what 10 to 20 stations and 7 to 12 waterlines can be asked to hold
DECK = 0.005  # of the depth
PROFILE = 0.03  # of the depth, where the table gives the height of the keel and of each turn in the profile

QUICK = [
    ("upright", "raked transom", "forecastle", "chine", "points"),
    ("raked", "skeg", "flush", "flat", "grid"),
    ("clipper", "counter", "bulwark", "round", "marked points"),
    ("bulb", "counter and stern post", "flush", "flat", "grid of zeros"),
    ("bulb under a raked stem", "transom", "forecastle", "round", "marked points"),
]


def lofted_heights(hull, x):
    """The lowest and the highest z of the loft at each x."""
    index, points = contours.sections(hull._body, np.clip(x, hull.bounds.xmin, hull.bounds.xmax), 4)
    low, high = np.full((2, len(x)), np.nan)
    np.fmin.at(low, index, points[..., 1].min(axis=1))
    np.fmax.at(high, index, points[..., 1].max(axis=1))
    return low, high


def true_heights(form, x):
    """The same for the form, with NaN where it has no breadth."""
    z = np.linspace(1e-6, 1.0, 400) * form.deck(x)[:, None]
    z = np.where(form.y(x[:, None], z) > 0.0, z, np.nan)
    high = np.where(x < form.length, form.top_of_side(x), np.fmax.reduce(z, axis=1))
    return np.fmin.reduce(z, axis=1), high


def outline(x, low, high):
    points = np.column_stack([np.r_[x, x[::-1]], np.r_[low, high[::-1]]])
    return shapely.LinearRing(points[~np.isnan(points[:, 1])])


def assert_matches(form, folder):
    """Any warning fails the test, by the settings of pytest."""
    hull = form.hull(folder)
    draft = 0.6 * form.depth
    assert hull.volume == approx(form.volume(), rel=VOLUME)
    assert hull.immersed(draft).volume == approx(form.volume(draft), rel=VOLUME)
    assert hull.immersed(draft).freeboard == approx(form.depth - draft, abs=DECK * form.depth)

    x = np.linspace(0.0, form.foremost, 800)[1:-1]
    low, high = lofted_heights(hull, x)
    on_deck = (x < form.length - 1e-3) & (np.abs(x - form.forecastle_front) > 1e-3)
    assert high[on_deck] == approx(form.top_of_side(x[on_deck]), abs=DECK * form.depth)

    # A grid cannot say where between two waterlines the profile turns. One of zeros does not give the keel either.
    spacing = form.depth / form.points
    allowed = {"grid": spacing, "grid of zeros": 1.5 * spacing}.get(form.layout, PROFILE * form.depth)
    assert shapely.hausdorff_distance(outline(x, low, high), outline(x, *true_heights(form, x))) < allowed

    assert cadnav.check_hull(hull, []).faults == ()
    return hull


def test_the_quick_cases_cover_every_family():
    for families, used in zip((BOWS, STERNS, TOPSIDES, BOTTOMS, LAYOUTS), zip(*QUICK, strict=True), strict=True):
        assert set(used) == set(families)


@pytest.mark.parametrize(("bow", "stern", "topside", "bottom", "layout"), QUICK)
def test_a_hull_lofts_to_its_form(bow, stern, topside, bottom, layout, tmp_path):
    hull = assert_matches(random_form(1, bow=bow, stern=stern, topside=topside, bottom=bottom, layout=layout), tmp_path)
    assert volume_and_centre(hull.solid)[0] == approx(hull.volume, rel=1e-6)


@pytest.mark.survey
@pytest.mark.parametrize("seed", range(300))
def test_any_hull_lofts_to_its_form(seed, tmp_path):
    assert_matches(random_form(seed), tmp_path)
