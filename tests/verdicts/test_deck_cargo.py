"""Weights on deck reach the frames, or the verdict says that they do not."""

from functools import cache

import pytest
from hulls import box, level_load
from pytest import approx

import cadnav
from cadnav.frames import Cuts, analyse_frame, cut_frames
from cadnav.structure import Bulkhead, Deck, Frames, Strake

HULL = (40.0, 10.0, 4.0)
BEAMS = Frames("T 300x8+100x10")
CARGO = cadnav.Weight.uniform(name="Cargo", mass=600, span=(10, 30), z=5)
PRESSURE = 600 * 9.80665 / (20 * 10)  # kPa


@cache
def barge(beams=BEAMS):
    members = [
        Strake("Shell", 10, between=("keel", "deck edge"), frames=Frames("T 700x12+250x20")),
        Strake("Deck", 10, between=("deck edge", "deck centre"), frames=beams),
        Deck("Tween deck", 8, z=2, span=(28, 40), frames=BEAMS),
        Bulkhead("End", 8, at=[0, 40]),
    ]
    return cadnav.Structure(box(*HULL), members, frame_spacing=2, material="A")


def frame(weight, at="#10", structure=None, **cuts):
    state = cadnav.equilibrium(box(*HULL), [level_load(box(*HULL), 1, z=1, name="Lightship"), weight])
    (cut,) = cut_frames(structure or barge(), state, Cuts(at, sides="held", **cuts))
    return cut


def deck_load(cut):
    """The whole load on the deck beam, kN."""
    result = analyse_frame(cut)
    loads = [load for load in cut.cases[0].loads if getattr(load, "member", "").startswith("Deck")]
    return sum(sum(load.normal) / 2 * result.member(load.member).length for load in loads)


@pytest.mark.filterwarnings("ignore::cadnav.CadnavWarning")
@pytest.mark.parametrize(
    ("cuts", "pressure"),
    [
        ({}, PRESSURE),
        ({"decks": {"Deck": "Cargo"}}, PRESSURE),
        ({"decks": {"Deck": 5}}, PRESSURE),
        ({"decks": {"Deck": 40}}, 40),
        ({"deck_cargo": False}, 0),
        ({"at": "#2"}, 0),
    ],
)
def test_deck_cargo_loads_the_deck_once(cuts, pressure):
    assert deck_load(frame(CARGO, **cuts)) == approx(pressure * 10 * 2, rel=1e-3)


def test_a_frame_that_fails_under_it_names_the_assumption():
    with pytest.warns(cadnav.CadnavWarning, match="it fails, and its loads include the weight 'Cargo', spread"):
        result = analyse_frame(frame(CARGO))
    assert not result.passed


def test_a_light_load_on_deck_is_only_an_assumption():
    result = analyse_frame(frame(cadnav.Weight.uniform(name="House", mass=20, span=(15, 25), z=6)))
    assert result.verdict.outcome == "passed"
    assert "the weight 'House' stands on the weather deck, and is spread evenly across it" in result.assumptions


def test_the_verdict_names_the_weights_that_load_no_frame():
    verdict = analyse_frame(frame(CARGO, deck_cargo=False)).verdict
    assert "the local load of the weight 'Lightship', the weight 'Cargo', which no frame carries" in verdict.not_judged


@pytest.mark.parametrize(
    ("weight", "beams", "message"),
    [
        (cadnav.Weight(name="Module", mass=300, x=20, z=6), BEAMS, "loads no deck, as it has no span"),
        (cadnav.Weight.uniform(mass=60, span=(29, 35), z=3), BEAMS, "lies over the deck 'Tween deck' but loads no"),
        (CARGO, (), "loads no deck, as the weather deck under it has no frames"),
    ],
)
def test_a_heavy_weight_that_loads_no_deck_warns(weight, beams, message):
    with pytest.warns(cadnav.CadnavWarning) as caught:
        result = analyse_frame(frame(weight, structure=barge(beams)))
    assert any(message in str(each.message) for each in caught)
    assert result.verdict.outcome != "passed"
