"""A structure on a mesh or a CAD solid."""

import cadquery as cq
import pytest
from hulls import published
from pytest import approx

import cadnav
from cadnav import CadnavWarning, Hull, InputError
from cadnav.structure import Bulkhead, Strake, Structure

pytestmark = pytest.mark.filterwarnings("ignore:the hull has a flat end")
STRAKES = [Strake("Shell", 10, between=("keel", "deck edge")), Strake("Deck", 10, between=("deck edge", "deck centre"))]


def block(length, breadth, depth, x=0, z=0):
    return cq.Workplane().box(length, breadth, depth, centered=(False, True, False)).translate((x, 0, z))


def laid(hull, *members):
    return Structure(hull, members, frame_spacing=1, material="A")


def areas(structure):
    found = {}
    for part in structure.masses.parts:
        found[part.member] = found.get(part.member, 0) + 100 * part.volume
    return found


def test_a_mesh_has_the_chine_of_its_offsets(tmp_path):
    cadnav.write_stl(published("bar1"), tmp_path / "bar1.stl")
    lofted, meshed = (
        laid(hull, Strake("Bottom", 10, between=("keel", line)), Strake("Rest", 10, between=(line, "deck centre")))
        for hull, line in ((published("bar1"), "C1"), (Hull.read(tmp_path / "bar1.stl"), "chine"))
    )
    assert areas(meshed) == approx(areas(lofted), rel=3e-3)
    assert len(meshed.masses.parts) == 6


def test_a_forecastle_is_a_step():
    hull = Hull.from_shape(block(40, 10, 3).union(block(10, 10, 2, 30, 3)))
    structure = laid(hull, *STRAKES, Bulkhead("Break", 10, at=30, stiffened="forward"))
    assert areas(structure) == approx({"Shell": 400 + 240 + 40, "Deck": 400, "Break": 50})


def test_a_tunnel_is_plated_over():
    hull = Hull.from_shape(block(40, 10, 3).cut(cq.Workplane("XZ").center(35, 1).circle(0.4).extrude(9, both=True)))
    with pytest.warns(CadnavWarning, match="a hole right through it between x = 34.6 and 35"):
        structure = laid(hull, *STRAKES)
    assert (areas(structure), structure.section(35).area) == (approx({"Shell": 640, "Deck": 400}), approx(0.26))
    with pytest.raises(InputError, match="over 10% of its length"):
        laid(Hull.from_shape(block(40, 10, 3).cut(block(9, 20, 1, 20, 1))), *STRAKES)


def test_the_gap_over_a_bulb_is_no_tunnel():
    rake = cq.Workplane("XZ").polyline([(0, 0), (34, 0), (34, 1.5), (40, 2.8), (40, 3), (0, 3)]).close()
    structure = laid(Hull.from_shape(rake.extrude(5, both=True).union(block(4, 2, 1, 34))), *STRAKES)
    assert structure.section(36).keel == approx(-0.005, abs=1e-4)


def test_a_loft_that_misses_the_surface_warns(monkeypatch):
    monkeypatch.setattr("cadnav.hull.sliced.LEAST_STEP", 9)
    monkeypatch.setattr("cadnav.hull.sliced.SLICES", 9)
    with pytest.warns(CadnavWarning, match=r"whose surface is -\d\.\d% from the hull's own.*near x = 2"):
        laid(Hull.from_shape(block(40, 10, 3).union(block(10, 10, 2, 30, 3))), *STRAKES)


def test_twin_hulls_are_refused():
    twins = block(40, 2, 3).translate((0, 4, 0)).add(block(40, 2, 3).translate((0, -4, 0)))
    with pytest.raises(InputError, match=r"needs a single, symmetric hull: .*export one hull"):
        laid(Hull.from_shape(twins), *STRAKES)
