"""STEP and IGES, and the open shapes that they hold."""

import math
import re

import cadquery as cq
import numpy as np
import pytest
from hulls import box
from meshes import block
from OCP.IGESControl import IGESControl_Writer
from OCP.Interface import Interface_Static
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from oracles import volume_and_centre
from pytest import approx

import cadnav
from cadnav import CadnavWarning, Hull, InputError
from cadnav.files.cad import read_solid
from cadnav.files.step import quiet
from cadnav.hull import facets, sewing


def save(shape, path):
    """A shape in metres, in true millimetres."""
    if path.suffix == ".igs":
        with quiet():
            writer = IGESControl_Writer("MM", 0)
            writer.AddShape(shape.scale(1000).wrapped)
            writer.Write(str(path))
    else:
        cadnav.write_step(shape, path)
    return path


def half_pipe():
    """A quarter of a cylinder of radius 2 with its two ends: the port side of a trough, open on top."""
    quarter = cq.Solid.makeCylinder(2, 30, (0, 0, 2), (1, 0, 0)).intersect(cq.Solid.makeBox(30, 2, 2))
    faces = [face for face in quarter.Faces() if face.Center().y > 1e-6 and face.Center().z < 2 - 1e-6]
    return cq.Compound.makeCompound([cq.Face(faces[0].wrapped.Reversed()), *faces[1:], faces[1].copy()])


def sheered():
    """One curved face from keel to sheer, with a stem at each end."""

    def point(x, t):
        return cq.Vector(x, 2 * (1 - (x / 10) ** 2) * t * (2 - t), t * (1.5 + x * x / 200))

    return cq.Face.makeSplineApprox(
        [[point(x, t) for t in np.linspace(0, 1, 9)] for x in np.linspace(-10, 10, 21)], 1e-6
    )


SHEERED = 2 * 2 * (2 / 3) * (1.5 * 40 / 3 + (2000 / 3 - 400) / 200)


@pytest.mark.parametrize("name", ["hull.step", "hull.igs"])
def test_a_solid_comes_back_at_true_size(tmp_path, name):
    hull = Hull.read(save(box().solid, tmp_path / name))
    assert (hull.volume, *hull.bounds) == approx((20000, *box().bounds), abs=1e-6)
    assert "in mm (as it declares)" in hull.notes[0]
    assert len(hull.solid.Faces()) == 6


def test_plating_with_its_thickness_floats_only_if_it_is_sealed(tmp_path):
    outside = cq.Workplane().box(20, 6, 3)
    assert Hull.from_shape(outside.cut(cq.Workplane().box(19.9, 5.9, 2.9))).volume == approx(360)
    with pytest.warns(CadnavWarning, match="0.05 m thick on average, like plating"):
        Hull.read(save(outside.faces(">Z").shell(-0.05).val(), tmp_path / "boat.step"))


@pytest.mark.parametrize("name", ["hull.step", "hull.igs"])
def test_an_open_half_with_mixed_and_doubled_faces(tmp_path, name):
    hull = Hull.read(save(half_pipe(), tmp_path / name))
    segment = 4 * math.acos(0.9) - 1.8 * math.sqrt(4 - 1.8**2)
    assert (hull.volume, hull.immersed(0.2).volume) == approx((60 * math.pi, 30 * segment), rel=1e-4)
    assert hull.immersed(2).wetted_area == approx(64 * math.pi, rel=1e-4)
    assert re.search("1 doubled faces.*port half is mirrored.*open deck", " ".join(hull.notes))
    check = cadnav.check_hull(hull, [(0.5,), (1, 1, 50)])
    assert check.passed
    assert 0 < check.error < 1e-4


def test_a_deck_with_sheer_is_closed_across():
    side = sheered()
    ShapeFix_ShapeTolerance().SetTolerance(side.wrapped, 0.1)  # as where a file's two curves for an edge disagree
    hull = Hull.from_shape(side, bow="-x")
    assert ShapeAnalysis_ShapeTolerance().Tolerance(hull.solid.wrapped, 1) < 1e-3
    assert (hull.volume, volume_and_centre(hull.solid)[0]) == approx((SHEERED, SHEERED), rel=2e-5)
    assert hull.solid.isValid()
    assert len(hull.solid.Faces()) < 10


def test_a_solid_with_loose_edges_is_meshed_as_finely_as_any():
    ball = cq.Solid.makeSphere(2, angleDegrees1=-90)
    count = len(facets.triangles(ball, 0.01))
    ShapeFix_ShapeTolerance().SetTolerance(ball.wrapped, 0.1)
    assert len(facets.triangles(ball, 0.01)) == approx(count, rel=0.2)


def test_faces_that_cannot_be_sewn_still_give_figures(monkeypatch):
    monkeypatch.setattr(sewing, "solids", lambda *_: [])
    monkeypatch.setattr("cadnav.hull.foreign.AIM", 1e-4)
    hull = Hull.from_shape(sheered())
    assert hull.volume == approx(SHEERED, rel=1e-4)
    assert "within" in hull.notes[-1]
    assert "only their mesh is closed" in hull.notes[-2]


def test_a_closed_half_is_mirrored_from_a_file_but_only_doubted_in_a_script(tmp_path):
    half = cq.Workplane().polyline([(0, 0), (20, 0), (15, 2), (0, 2)]).close().extrude(3).val()
    assert Hull.read(save(half, tmp_path / "half.step")).volume == approx(210)
    assert Hull.from_shape(half, half=True).volume == approx(210)
    with pytest.warns(CadnavWarning, match="looks like one half"):
        assert Hull.from_shape(half).volume == approx(105)


def test_half_solids_that_touch_and_a_whole_rudder(tmp_path):
    half = cq.Workplane().polyline([(0, 0), (20, 0), (15, 2), (0, 2)]).close().extrude(3).val()
    skeg, rudder = cq.Solid.makeBox(4, 0.25, 1, (2, 0, -1)), cq.Solid.makeBox(1, 0.2, 2, (0.5, -0.1, -1))
    hull = Hull.read(save(cq.Compound.makeCompound([half, skeg, rudder]), tmp_path / "half.step"))
    assert (hull.volume, hull.immersed(9).wetted_area) == approx((212.2, hull.solid.Area()))


def test_metres_saved_as_millimetres(tmp_path):
    with quiet():
        box().solid.exportStep(str(tmp_path / "hull.step"))
    with pytest.warns(CadnavWarning, match="measures only 0.1 m; if that is wrong, give its units"):
        Hull.read(tmp_path / "hull.step")
    assert Hull.read(tmp_path / "hull.step", "m").volume == approx(20000)
    with pytest.raises(InputError, match="would measure 100,000 m"):
        Hull.read(save(box().solid, tmp_path / "true.step"), "m")


def test_a_model_is_turned_and_scaled():
    model = cq.Solid.makeBox(5, 1, 0.5, (-5, -0.5, -0.2))
    assert Hull.from_shape(model, scale=20, bow="-x", baseline="keel").bounds == approx(box().bounds, abs=1e-9)


def usages(pairs):
    return "".join(
        f"#{9000 + k} = NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{a},#{b},$);\n" for k, (a, b) in enumerate(pairs)
    )


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("hull.step", lambda text: text[: len(text) // 2], "does not end in END-ISO"),
        ("hull.step", lambda text: "nonsense\nEND-ISO-10303-21;", "cannot be read as STEP"),
        ("hull.step", lambda text: text.replace("DATA;", "DATA;\n#0=A" + "(" * 999), "more than 100 brackets deep"),
        ("hull.step", lambda text: text.replace("DATA;", "DATA;" + usages([(1, 2), (2, 1)])), "holds itself"),
        (
            "hull.step",
            lambda text: text.replace("DATA;", "DATA;" + usages([(k, k + 1) for k in range(800, 840)] * 2)),
            "131,072 parts",
        ),
        ("hull.igs", lambda text: text[: len(text) // 2], "lacks the closing line"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, name, damage, message):
    path = save(box().solid, tmp_path / name)
    path.write_text(damage(path.read_text()))
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        Hull.read(path)


def with_an_old_version():
    return [cq.Solid.makeBox(20, breadth, 2, (0, -breadth / 2, 0)) for breadth in (4, 5)]


def test_a_hidden_body_is_left_out_of_iges(tmp_path):
    with quiet():
        writer = IGESControl_Writer("MM", 1)
        for solid in with_an_old_version():
            writer.AddShape(solid.scale(1000).wrapped)
        writer.Write(str(path := tmp_path / "hull.igs"))
    head, _, tail = path.read_text().rpartition("\n     186")
    head, _, entry = head.rpartition("\n     186")
    path.write_text(f"{head}\n     186{entry[:56]}01{entry[58:]}\n     186{tail}")  # the last solid's blank status
    with pytest.warns(CadnavWarning, match="1 hidden item"):
        assert Hull.read(path).volume == approx(160)


def test_a_hidden_body_in_step_warns(tmp_path):
    path = save(cq.Compound.makeCompound(with_an_old_version()), tmp_path / "hull.step")
    style = re.search(r"#(\d+) = STYLED_ITEM", text := path.read_text())[1]
    head, end, tail = text.rpartition("ENDSEC;")
    path.write_text(f"{head}#99999 = INVISIBILITY((#{style}));\n{end}{tail}")
    with pytest.warns(CadnavWarning, match="marks something as hidden, yet all its 2 bodies count"):
        assert Hull.read(path).volume == approx(200)


def test_millimetres_declared_as_metres_warn(tmp_path):
    with pytest.warns(CadnavWarning, match="measures 20,000 m, over 1,000 m"):
        Hull.read(save(with_an_old_version()[0].scale(1000), tmp_path / "hull.step"))


def barge():
    return cq.Solid.makeBox(40, 10, 4, (0, -5, 0))


@pytest.mark.parametrize("name", ["hull.step", "hull.igs"])
def test_a_stray_line_or_point_does_not_place_the_hull(tmp_path, name):
    strays = [cq.Edge.makeLine((0, 0, -3), (40, 30, -3)), cq.Vertex.makeVertex(5000, -70, -9)]
    shape = cq.Compound.makeCompound([barge().translate((0, 7, 2)), *strays])
    options = {"baseline": "keel", "centreline": "middle"}
    for hull in Hull.read(save(shape, tmp_path / name), **options), Hull.from_shape(shape, **options):
        assert hull.bounds == approx((0, 40, -5, 5, 0, 4), abs=1e-6)
        assert not hull.solid.Compounds()


def test_a_hidden_member_of_an_iges_group_warns(tmp_path):
    with quiet():
        writer = IGESControl_Writer("MM", 1)
        writer.AddShape(cq.Compound.makeCompound(with_an_old_version()).scale(1000).wrapped)
        writer.Write(str(path := tmp_path / "hull.igs"))
    lines = path.read_text().splitlines(keepends=True)
    assert any(line.startswith("     402") for line in lines)
    last_solid = [k for k, line in enumerate(lines) if line.startswith("     186")][-2]
    lines[last_solid] = f"{lines[last_solid][:64]}01{lines[last_solid][66:]}"
    path.write_text("".join(lines))
    with pytest.warns(CadnavWarning, match="1 hidden item"):
        assert Hull.read(path).volume == approx(160)


@pytest.mark.parametrize("setting", [0, 1])
def test_reading_leaves_the_settings_of_opencascade_as_they_were(tmp_path, setting):
    paths = [save(barge(), tmp_path / name) for name in ("hull.igs", "hull.step")]
    names = ["read.iges.onlyvisible", "xstep.cascade.unit", "write.step.unit", "write.iges.unit", "read.precision.mode"]
    Interface_Static.SetIVal_s(names[0], setting)
    before = [Interface_Static.CVal_s(name) for name in names]
    try:
        for path in paths:
            Hull.read(path)
            assert [Interface_Static.CVal_s(name) for name in names] == before
    finally:
        Interface_Static.SetIVal_s(names[0], 0)


@pytest.mark.parametrize(("unit", "baseline"), [("MM", 1000), ("IN", 1 / 0.0254), ("KM", 0.001)])
def test_the_baseline_is_in_the_unit_of_an_iges_file(tmp_path, unit, baseline):
    with quiet():
        writer = IGESControl_Writer(unit, 1)
        writer.AddShape(barge().scale(1000).wrapped)
        writer.Write(str(path := tmp_path / "hull.igs"))
    assert Hull.read(path, baseline=baseline).bounds == approx((0, 40, -5, 5, -1, 3), abs=1e-6)


def with_step_unit(path, name, metres):
    """The same numbers, in a unit that is defined by its name and its length. With no name, in no unit."""
    text = path.read_text()
    for unit in re.finditer(r"#(\d+) = \( LENGTH_UNIT.*?;", text, re.DOTALL):
        if name is None:
            text = text.replace(f"(#{unit[1]},", "(")
        else:
            text = text.replace(
                unit[0], f"#{unit[1]} = ( CONVERSION_BASED_UNIT('{name}',#9001) LENGTH_UNIT() NAMED_UNIT(#9003) );"
            )
    definition = (
        f"#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({metres}),#9002);\n"
        "#9002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.) );\n"
        "#9003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
    )
    path.write_text(text.replace("DATA;\n", f"DATA;\n{definition}"))
    return path


@pytest.mark.parametrize(
    ("name", "metres", "said"), [("MILLIMETER", 0.001, "mm"), ("MM", 0.001, "mm"), ("LINE", 0.002, "a unit of 0.002 m")]
)
def test_a_step_unit_counts_by_its_factor_and_not_its_name(tmp_path, name, metres, said):
    path = with_step_unit(save(barge(), tmp_path / "hull.step"), name, metres)
    hull = Hull.read(path, baseline=1000)
    assert hull.bounds[4:] == approx((-1000 * metres, 3000 * metres))
    assert f"in {said} (as it declares)" in hull.notes[0]
    assert Hull.read(path, "cm").length == approx(400)


def test_a_step_file_with_no_unit_is_in_metres_by_assumption(tmp_path):
    path = with_step_unit(save(barge().scale(0.001), tmp_path / "hull.step"), None, 1.0)
    hull = Hull.read(path)
    assert hull.volume == approx(1600)
    assert "hull.step is in metres, since it declares no unit" in hull.assumptions
    assert Hull.read(path, "ft").length == approx(40 * 0.3048)
    with pytest.raises(InputError, match="would measure 40,000 m"):
        Hull.read(with_step_unit(save(barge(), path), None, 1.0))


def tessellated_step(corners):
    """An AP242 file that holds these triangles, in millimetres, and no surface."""
    points = ",".join("({:.6f},{:.6f},{:.6f})".format(*point) for point in 1000 * corners.reshape(-1, 3))
    faces = ",".join(f"({k + 1},{k + 2},{k + 3})" for k in range(0, 3 * len(corners), 3))
    return f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('hull','',(''),(''),'','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1 = APPLICATION_CONTEXT('');
#2 = PRODUCT_CONTEXT('',#1,'mechanical');
#3 = PRODUCT('hull','hull','',(#2));
#4 = PRODUCT_DEFINITION_FORMATION('','',#3);
#5 = PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#6 = PRODUCT_DEFINITION('design','',#4,#5);
#7 = PRODUCT_DEFINITION_SHAPE('','',#6);
#8 = SHAPE_DEFINITION_REPRESENTATION(#7,#9);
#9 = TESSELLATED_SHAPE_REPRESENTATION('',(#10),#13);
#10 = TESSELLATED_SOLID('',(#11),$);
#11 = TRIANGULATED_FACE('',#12,{3 * len(corners)},(),$,(),({faces}));
#12 = COORDINATES_LIST('',{3 * len(corners)},({points}));
#13 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#14,#15,#16)) REPRESENTATION_CONTEXT('','') );
#14 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#15 = ( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) );
#16 = ( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() );
ENDSEC;
END-ISO-10303-21;
"""


def test_tessellated_step_is_read_as_a_mesh(tmp_path):
    path = tmp_path / "hull.step"
    path.write_text(tessellated_step(block((0, -5, 1), (40, 5, 5))))
    hull = Hull.read(path, baseline=1000)
    assert (hull.immersed(2).volume, *hull.bounds) == approx((800, 0, 40, -5, 5, 0, 4))
    assert "read as tessellated STEP, 12 triangles, in mm" in hull.notes[0]
    assert Hull.read(path, "cm").length == approx(400)
    with pytest.raises(InputError, match="it is tessellated, which is read only for a hull"):
        read_solid(path, hull)
    path.write_text(path.read_text().replace("(34,35,36)", "(34,35,99)"))
    with pytest.raises(InputError, match="names a point beyond its 36"):
        Hull.read(path)
