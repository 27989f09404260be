"""The solids, by OpenCascade's own measures and booleans."""

import itertools
import json

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from hulls import from_sections, published
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from oracles import volume_and_centre
from pytest import approx
from vessels import BARGE, ODD, STRUCTURE, write

import cadnav
from cadnav.files.cad import read_step
from cadnav.files.step import _encoded
from cadnav.structure import Bulkhead, Cutout, Deck, Floors, Frames, Holes, House, Stiffeners, Strake, Structure, Wall

pytestmark = pytest.mark.filterwarnings("ignore:.*no strake", "ignore:the hull has a flat end")


@pytest.fixture(scope="module")
def forebody():
    """Every kind of part, on the round bilge of the Series 60 up to its stem."""
    span, bulbs = {"span": (96, "end")}, Stiffeners("HP 200x10", spacing=2.5)
    members = [
        Strake("Bottom", 13, between=("keel", "z=2"), longitudinals=bulbs, **span),
        Strake("Side", 12, between=("z=2", "deck edge"), frames=Frames("T 400x10+150x14"), **span),
        Strake(
            "Deck", 9, between=("deck edge", "deck centre"), cutouts=Cutout(x=(98, 101), y=(-2, 2), radius=0.5), **span
        ),
        Deck("Flat", 8, z=5, frames=Frames("L 150x90x9"), girders=Stiffeners("T 300x10+150x12", y=2), **span),
        Wall("Girder", 12, y=0, z=("shell", 6), holes=Holes(diameter=0.8, spacing=8), **span),
        Floors("Floor", 10, top=1.5, holes=Holes(diameter=0.5, spacing=2), flange=(100, 10), **span),
        Bulkhead(
            "Peak",
            9,
            at=115,
            stiffeners=Stiffeners("L 150x90x9", spacing=2),
            girders=Stiffeners("T 500x10+150x12", z=8),
        ),
        House("House", 6, span=(104, 108), y=2, z=13),
    ]
    return Structure(published("series60"), members, frame_spacing=8, material="A")


def test_each_part_is_one_valid_solid_of_its_mass(forebody):
    solids = forebody.solids()
    assert list(solids.by_name) == [part.name for part in forebody.masses.parts]
    assert all(isinstance(solid, cq.Solid) and solid.isValid() for solid in solids.by_name.values())
    measured = [volume_and_centre(solid) for solid in solids.by_name.values()]
    assert [each[0] for each in measured] == approx([part.volume for part in forebody.masses.parts], rel=2e-3)
    assert np.array([each[1] for each in measured]) == approx(
        np.array([p.centre for p in forebody.masses.parts]), abs=0.01
    )
    assert (solids.masses.mass, *solids.masses.centre) == approx((forebody.mass, *forebody.centre), rel=1e-4, abs=1e-5)


def test_the_shell_lies_on_the_outside_of_the_moulded_surface(forebody):
    hull, plate = forebody.hull.solid.Shells()[0], forebody.solids().by_name["Side P"]
    distances = sorted(hull.distance(vertex) for vertex in plate.Vertices())
    assert distances == approx([0] * 4 + [0.012] * 4, abs=2e-3)
    assert plate.BoundingBox().xmax > 121.92


def cut_through(solids, x):
    """The area, neutral axis and inertia of a plane cut."""
    plane = cq.Face.makePlane(60, 60, (x, 0, 0), (1, 0, 0))
    faces = [solid.intersect(plane) for solid in solids if (box := solid.BoundingBox()).xmin < x < box.xmax]
    found = GProp_GProps()
    BRepGProp.SurfaceProperties_s(cq.Compound.makeCompound(faces).wrapped, found, 1e-7)
    return found.Mass(), found.CentreOfMass().Z(), found.MatrixOfInertia().Value(2, 2)


@pytest.mark.parametrize("x", [99.3, 117.1])
def test_the_thin_walled_section_is_a_cut_through_the_solids(forebody, x):
    section = forebody.section(x)
    assert (section.area, section.neutral_axis, section.inertia) == approx(
        cut_through(forebody.solids().by_name.values(), x), rel=3e-3
    )


def test_no_steel_is_counted_twice():
    bars, span = Stiffeners("T 100x10+60x10", spacing=2.9), {"span": (24.5, 26.5)}
    members = [
        Strake("Bottom", 12, between=("keel", "C1"), longitudinals=bars, frames=Frames("T 200x10+200x10"), **span),
        Strake("Side", 8, between=("C1", "deck edge"), frames=Frames("L 150x90x9"), **span),
        Deck("Flat", 8, z=2.5, frames=Frames("FB 150x10"), **span),
        Wall("Centre", 10, y=0, z=("shell", 4), **span),
        Bulkhead("Bulkhead", 6, at=26, stiffeners=Stiffeners("T 100x8+50x8", y=2.5)),
    ]
    structure = Structure(published("bar1"), members, frame_spacing=1, material="A")
    solids = [(solid, solid.BoundingBox()) for solid in structure.solids().by_name.values()]
    solids = [(solid, box) for solid, box in solids if box.ymax > 1e-6]  # the other side is the image of this
    shared = sum(
        volume_and_centre(a.intersect(b))[0]
        for (a, own), (b, other) in itertools.combinations(solids, 2)
        if not own.wrapped.IsOut(other.wrapped)
    )
    assert structure.masses.overlap == approx(2 * 0.008 * 0.01, rel=1e-3)
    assert shared - structure.masses.overlap == approx(0, abs=1e-4 * structure.masses.volume)


def test_a_stringer_meets_a_bulkhead_girder_of_its_own_size():
    ring, section = Stiffeners("T 200x8+100x10", z=2), [(0, 0), (2, 0.35, "chine"), (2.2, 3), (0, 3)]
    members = [Strake("Side", 8, between=("chine", "deck edge"), girders=ring), Bulkhead("End", 8, at=6, girders=ring)]
    structure = Structure(from_sections((0, section), (20, section)), members, frame_spacing=5, material="A")
    assert structure.solids().masses.mass == approx(structure.mass, rel=1e-5)


def test_a_plate_that_its_cutout_parts_is_named():
    deck = Deck("Flat", 8, z=3, span=(5, 9), cutouts=Cutout(x=(6, 7), y=(-9, 9)))
    with pytest.raises(cadnav.SolveError, match=r"the part 'Flat P', near .* is parted by its cutouts"):
        Structure(published("bar1"), [deck], frame_spacing=1, material="A").solids()


def test_step_reads_back_whole(forebody, tmp_path):
    cadnav.write_step(forebody, tmp_path / "fore.step")
    solids = read_step(tmp_path / "fore.step").shape.Solids()
    assert len(solids) == len(forebody.masses.parts)
    assert sum(volume_and_centre(solid)[0] for solid in solids) == approx(forebody.solids().masses.volume, rel=1e-5)


def test_a_vessel_with_a_structure(tmp_path):
    text = (BARGE + "bending_stress = 1\n" + STRUCTURE).replace('"Shell"', json.dumps(ODD, ensure_ascii=False))
    text += '[[tanks]]\nname = "Ballast"\ncompartment = "Void"\ndensity = 1\nfill = 1\n'
    results = cadnav.analyse(cadnav.read_vessel(write(tmp_path, text)))
    structure, out = results.vessel.structure, tmp_path / "out"
    masses = {item.load.name: item.mass for item in results.cases[0].state.items}
    assert (masses["Structure"], masses["Ballast"]) == approx((structure.mass, 500))
    assert [(each.name, each.passed) for each in results.criteria[:-4]] == [
        ("hogging moment", True),
        ("bending stress", False),
    ]

    cadnav.write_results(results, out)
    summary = json.loads((out / "results.json").read_text())["structure"]
    assembly = cq.Assembly.importStep(str(out / "structure.step"), unit="M")
    solids = [part for group in assembly.children for part in group.children]
    assert [group.name for group in assembly.children] == [group["name"] for group in summary["groups"]]
    assert (len(solids), sum(part.obj.Volume() for part in solids)) == approx((summary["parts"], summary["volume_m3"]))
    assert all(part.color for part in solids)
    assert _encoded(f"{ODD} girder 1") in (out / "structure.step").read_text().replace("\n", "")
    page = (out / "report.html").read_text("utf-8")
    assert ("Bill of materials" in page, "data:image/png" in page, "<script>" in page) == (True, True, False)
    assert "'=Ação" in (out / "parts.csv").read_text("utf-8-sig")
    assert (
        len(ezdxf.readfile(out / "midship.dxf").modelspace().query("LWPOLYLINE")) == 2 * 3 + 1
    )  # plates, and the keel


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("y = 0, material", "yy = 0, material", r"'Shell'\): .*girders.*the key 'yy' is not known; did you mean 'y'"),
        ("every = 3", "every = 0", r"\[\[structure.strakes\]\] 1 \('Shell'\): .*frames.*every is 0"),
        ("thickness = 20", "thickness = '20'", "thickness is '20'; give a number"),
        ('at = "#5"', 'at = "5"', r"\[structure\]: .*'5' is not a frame such as '#12'"),
        ('"FB 500x20"', '"FB 500"', "the strake 'Shell': .*FB 500"),
    ],
)
def test_a_fault_in_the_file_names_its_table(tmp_path, old, new, message):
    with pytest.raises(cadnav.InputError, match=f"barge.toml: .*{message}"):
        cadnav.read_vessel(write(tmp_path, BARGE + STRUCTURE.replace(old, new)))
