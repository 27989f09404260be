"""Vessels that the rule for planing monohulls, or the layout of plates, does not cover."""

from functools import cache

import pytest
from hulls import TABLES, box, chine_prism, from_sections, published

import cadnav
from cadnav.floating.arrangement import is_multihull
from cadnav.scantlings import Craft, Override, check_scantlings
from cadnav.structure import Bulkhead, Deck, Frames, House, Slope, Stiffeners, Strake, Wall

CATAMARAN = [(0, 1.4), (1.5, 1.4, "a"), (1.5, 0, "b"), (3, 0, "chine"), (3, 2.2, "sheer"), (0, 2.2)]
TRIMARAN = [(0, 0), (1, 0), (1, 1.4), (2.5, 1.4), (2.5, 0.3), (3, 0.3), (3, 2.2), (0, 2.2)]
TUNNELS = [(0, 0), (1.5, 0, "a"), (1.5, 1.5, "b"), (2.5, 1.5, "c"), (2.5, 0, "d"), (5, 0, "e"), (5, 3, "sheer"), (0, 3)]
CAMBERED = [(0, 0), (4, 0, "chine"), (4, 4, "sheer"), (2, 4.12), (0, 4.16)]


def prism(section, length=20):
    return from_sections((0, section), (length, section), smooth=False)


def plated(hull, *members, **framing):
    shell = Strake("Shell", 8, between=("keel", "deck centre"), **framing)
    ends = Bulkhead("End", 8, at=hull.bounds[:2])
    return cadnav.Structure(hull, [shell, ends, *members], frame_spacing=2, material="A")


@pytest.mark.parametrize(("section", "draft"), [(CATAMARAN, 0.7), (CATAMARAN, 1.6), (TRIMARAN, 0.8)])
def test_a_multihull_is_recognised(section, draft):
    assert is_multihull(prism(section), draft)


@pytest.mark.parametrize("name", TABLES)
def test_no_published_hull_is_a_multihull(name):
    hull = published(name)
    assert not any(is_multihull(hull, share * hull.bounds.zmax) for share in (0.1, 0.3, 0.6))


def test_twin_skegs_are_not_a_multihull():
    ahead = [(0, 0), (1.5, 0, "a"), (1.6, 0, "b"), *CATAMARAN[3:]]
    assert not is_multihull(from_sections((0, CATAMARAN), (5, ahead), (20, ahead), smooth=False), 0.7)


def test_the_rules_for_monohulls_warn_of_a_multihull():
    hull = prism(CATAMARAN)
    with pytest.warns(cadnav.CadnavWarning):
        verdict = check_scantlings(plated(hull, frames=Frames("FB 100x8")), Craft(speed=25, displacement=40)).verdict
    assert any("the hull is a multihull" in text for text in verdict.reservations)
    assert "the wet deck" in verdict.not_judged[0]
    with pytest.warns(cadnav.CadnavWarning):
        assert "multihull" in cadnav.rule_moments(hull, cadnav.Rule(draft=0.7)).warnings[-1]


@cache
def planing_hull():
    framing = {"frames": Frames("FB 100x8")}
    members = [
        Strake("Shell", 8, between=("keel", "deck edge"), **framing),
        Strake("Deck", 8, between=("deck edge", "deck centre"), **framing),
        Bulkhead("End", 8, at=[0, 30]),
    ]
    return cadnav.Structure(chine_prism(), members, frame_spacing=3, material="A")


@pytest.mark.filterwarnings("ignore::cadnav.CadnavWarning")
@pytest.mark.parametrize(("mass", "cargo", "warns"), [(150, None, True), (150, 2.5, False), (10, None, False)])
def test_deck_cargo_that_the_scantlings_do_not_know(mass, cargo, warns):
    structure = planing_hull()
    weights = [structure.weight, cadnav.Weight.uniform(name="Pipes", mass=mass, span=(12, 18), z=4.5)]
    curves = cadnav.load_curves(cadnav.equilibrium(structure.hull, weights))
    overrides = [Override("Deck", cargo=cargo)] if cargo else []
    found = check_scantlings(structure, Craft(speed=20, overrides=overrides), curves)
    assert any("'Pipes'" in text and "loads no deck" in text for text in found.verdict.reservations) == warns


@pytest.mark.parametrize(
    ("member", "message"),
    [
        (Wall("Bulwark", 7, y=3.9, z=(4, 5)), "0.99. m of it lies above the deck.* House"),
        (Wall("Coaming", 16, y=2, z=(4, 5.6)), "1.48 m of it lies above the deck.* House"),
        (Wall("Coaming", 16, y=2, z=(3.2, 5)), "above the deck"),
        (Wall("Bulwark", 7, y=3.9, z=(4, 5), side="starboard"), "above the deck"),
        (Wall("Skeg", 20, y=0, z=(-0.6, 0.1)), "0.6 m of it lies below the bottom.* Strake"),
        (Slope("Bulwark", 7, start=(3.9, 3.9), end=(3.7, 5)), "above the deck"),
        (Bulkhead("Breakwater", 7, at=15, z=(4, 5)), "above the deck"),
        (Deck("Sponson", 7, z=3, y=(3.9, 5)), "outside the hull's side"),
    ],
)
def test_a_plate_that_is_trimmed_away_warns(member, message):
    with pytest.warns(cadnav.CadnavWarning, match=f"'{member.name}' is trimmed to the inside of the hull.*{message}"):
        plated(prism(CAMBERED), member)


@pytest.mark.parametrize(
    "member",
    [
        Wall("Bulkhead", 7, y=2, z=(0, 5)),
        Wall("Wing tank", 7, y=3, z=(2.5, 99)),
        Wall("Wing tank", 7, y=3, z=(2.5, 4.16)),
        Wall("Girder", 7, y=0, z=("shell", 1)),
        Deck("Stringer", 7, z=2, y=(3, 10)),
    ],
)
def test_generous_limits_do_not_warn(member):
    assert plated(prism(CAMBERED), member).warnings == ()


def test_a_girder_from_the_baseline_in_a_v_bottom_does_not_warn():
    assert plated(chine_prism(), Wall("Girder", 7, y=3, z=(0, 1.2))).warnings == ()


def test_the_house_that_the_warning_offers_makes_a_bulwark():
    opening = cadnav.structure.Cutout(x=(0.01, 19.99), y=(-3.89, 3.89))
    structure = plated(box(20.0, 8.0, 4.0), House("Bulwark", 7, y=3.9, z=5, cutouts=opening))
    sides = sum(part.mass for part in structure.masses.parts if part.name.startswith("Bulwark side"))
    assert sides == pytest.approx(2 * 20 * 1 * 0.007 * 7.85, rel=0.01)


def test_a_deck_that_a_tunnel_splits_warns_until_each_piece_is_given():
    stiffeners = Stiffeners("FB 80x6", spacing=0.4)
    with pytest.warns(cadnav.CadnavWarning, match="splits the deck 'Flat'.* 38% of the plate has none"):
        plated(prism(TUNNELS), Deck("Flat", 6, z=1, longitudinals=stiffeners))
    inner = Deck("Inner", 6, z=1, y=("centre", 2), longitudinals=stiffeners)
    outer = Deck("Outer", 6, z=1, y=(2, "shell"), longitudinals=stiffeners)
    assert plated(prism(TUNNELS), inner, outer).warnings == ()
