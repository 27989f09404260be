"""CadQuery's own objects going into cadnav, and cadnav's solids coming out."""

import json
import pickle

import cadquery as cq
import pytest
from hulls import box
from pytest import approx

import cadnav
import cadnav.plugin
from cadnav.structure import Bulkhead, Strake, Structure


def bed():
    return cq.Workplane().box(8, 2, 1)


def read_back(model, folder):
    """The file's assembly, in mm."""
    cadnav.write_step(model, folder / "model.step")
    return cq.Assembly.importStep(str(folder / "model.step"))


def names(assembly):
    return {name.rpartition("/")[2] for name, _ in assembly.traverse()}


@pytest.mark.parametrize(
    "make_model",
    [
        bed,
        lambda: cq.Workplane().pushPoints([(-2, 0), (2, 0)]).box(4, 2, 1, combine=False),
        lambda: cq.Assembly().add(bed(), name="bed"),
        lambda: cq.Assembly(bed()),
        lambda: cadnav.Hull.from_shape(bed()).shapes(),
        lambda: {"bed": bed(), "nothing": cq.Workplane()},
    ],
)
def test_any_cadquery_model_is_written_at_true_size(tmp_path, make_model):
    shape = read_back(make_model(), tmp_path).toCompound()
    assert shape.BoundingBox().xlen == approx(8000)
    assert shape.Volume() == approx(16e9)


def test_an_assembly_keeps_its_names_places_and_colours(tmp_path):
    engine = cq.Assembly(name="engine", color=cq.Color(1, 0, 0), loc=cq.Location((10, 0, 0)))
    engine.add(bed(), name="bed", loc=cq.Location((0, 0, 2)))
    found = read_back({"outfit": cq.Assembly().add(engine), "afloat": box().immersed(5)}, tmp_path)
    assert {"outfit", "engine", "bed", "afloat", "hull", "water"} <= names(found)

    (placed,) = [(shape.moved(place), colour) for shape, name, place, colour in found if "engine" in name]
    assert placed[0].Center().toTuple() == approx((10_000, 0, 2000), abs=1e-6)
    assert placed[1].toTuple() == approx((1, 0, 0, 1))
    assert engine.children[0].color is None


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (cq.Workplane(), "this Workplane holds no shapes"),
        (cq.Assembly(), "this Assembly holds no shapes"),
        ({}, "this dict holds no shapes"),
        ("hull.csv", "a str cannot be written as STEP"),
        ({"mass": 5.0}, "'mass': a float cannot be written as STEP"),
    ],
)
def test_a_model_without_shapes_is_refused(tmp_path, model, cause):
    with pytest.raises(cadnav.InputError, match=cause):
        cadnav.write_step(model, tmp_path / "model.step")
    assert list(tmp_path.iterdir()) == []


def test_as_hull_takes_units_and_options():
    drawn = cq.Workplane().box(8000, 2000, 1000)
    hull = drawn.as_hull(units="mm", baseline="keel", perpendiculars=(-3, 3), name="Pontoon")
    assert hull.volume == approx(16)
    assert hull.bounds.zmin == approx(0)
    assert (hull.length, hull.name) == (6, "Pontoon")


def test_one_reading_of_a_stack_does_not_stand_for_another():
    drawn = bed()
    volumes = [drawn.as_hull(units).volume for units in ("ft", "m", "ft", "m")]
    assert volumes == approx([16 * 0.3048**3, 16] * 2)


@pytest.fixture(scope="module")
def structure():
    members = [
        Strake("Shell", 8, between=("keel", "deck centre")),
        Bulkhead("End", 8, at=0),
        Bulkhead("Bow", 8, at=100),
    ]
    return Structure(box(), members, frame_spacing=25, material="A", allowances={"welds": 0.02})


def test_a_part_cannot_be_replaced_or_moved_in_place(structure):
    by_name = structure.solids().by_name
    with pytest.raises(TypeError, match=r"read-only.*Cutout"):
        by_name["End"] = bed().val()
    with pytest.raises(TypeError, match="read-only"):
        del by_name["End"]

    centre = by_name["End"].Center()
    by_name["End"].move(x=5)
    assert by_name["End"].Center() == centre


def test_the_solids_can_be_copied_and_pickled(structure):
    solids = structure.solids()
    for copy in (dict(solids.by_name), solids.by_name.copy(), solids.by_name | {}, {} | solids.by_name):
        assert copy.pop("End").isSame(solids.by_name["End"])
    assert list(pickle.loads(pickle.dumps(solids)).by_name) == list(solids.by_name)


def test_a_structures_other_dicts_are_read_only_too(structure):
    again = pickle.loads(pickle.dumps(structure))
    for table in (structure.allowances, structure.profiles, structure.masses.allowances, again.allowances):
        with pytest.raises(TypeError, match="read-only"):
            table["paint"] = 0.01
        with pytest.raises(TypeError, match="read-only"):
            table.update(paint=0.01)
    assert json.dumps(again.allowances | {"paint": 0.01}) == '{"welds": 0.02, "paint": 0.01}'
