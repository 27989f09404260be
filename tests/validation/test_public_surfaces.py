"""Other people's meshes and surfaces, against the figures that go with them."""

import json
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest
import shapely
import trimesh
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from pytest import approx
from scipy.interpolate import NdBSpline

import cadnav
from cadnav.files.cad import read_iges

HEELS = [10, 20, 30, 40, 50, 60]


@pytest.fixture(scope="module")
def dtmb(public):
    return cadnav.Hull.read(public / "dtmb5415.stl")


def test_the_hydrostatics_of_dtmb_5415(dtmb):
    (row,) = cadnav.hydrostatics(dtmb, 6.15).rows
    assert (row.volume, row.wetted_area) == approx((8386.5, 2985.4), abs=0.05)
    assert (row.lcb, row.kb, row.kmt - 7.555) == approx((70.282, 3.663, 1.930), abs=5e-4)


def test_the_righting_levers_of_dtmb_5415(dtmb):
    gz = cadnav.gz_curve(dtmb, [cadnav.Weight(mass=8635, x=71.67, z=7.555)], HEELS).gz
    assert gz == approx([0.325, 0.652, 0.971, 1.060, 0.911, 0.613], abs=0.003)  # this mesh, by two programs
    assert gz == approx([0.339, 0.674, 0.993, 1.077, 0.924, 0.625], abs=0.03)  # Ariffin (2017), with GHS


def test_the_wigley_surface(public):
    assert cadnav.Hull.read(public / "wigley.iges").immersed(0).volume == approx(0.04340, rel=2e-3)


def volume_below_zero(face, count=301):
    """Twice the integral of y over the profile, on a plain grid of the face's own parameters."""
    surface = BRepAdaptor_Surface(face.wrapped)
    u0, u1, v0, v1 = face.uvBounds()
    grid = np.array(
        [[surface.Value(u, v).Coord() for v in np.linspace(v0, v1, count)] for u in np.linspace(u0, u1, count)]
    )
    grid[..., 2] = np.minimum(grid[..., 2], 0)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return abs(np.sum(np.cross(c - a, d - b)[..., 1] * (a + b + c + d)[..., 1] / 4))


def test_the_series_60_surface(public):
    hull = cadnav.Hull.read(public / "series_60.iges", bow="-x", baseline="keel")
    volume = hull.immersed(6.527).volume
    assert volume == approx(7695, rel=1e-3)
    assert volume == approx(volume_below_zero(read_iges(public / "series_60.iges").shape), rel=1e-4)


def spline_volume(path, draft, count=1500):
    """The volume of a half hull's IGES faces and their image, from their control points, by the midpoint rule.

    SciPy evaluates the splines, so neither OpenCascade's mesh nor its quadrature has a part in this.
    """
    volume = 0.0
    for face in read_iges(path).shape.Faces():
        surface = BRep_Tool.Surface_s(face.wrapped)
        rows, columns = range(1, surface.NbUPoles() + 1), range(1, surface.NbVPoles() + 1)
        poles = [[(*surface.Pole(i, j).Coord(), 1.0) for j in columns] for i in rows]
        weights = np.array([[[surface.Weight(i, j)] for j in columns] for i in rows])
        knots = np.array(list(surface.UKnotSequence())), np.array(list(surface.VKnotSequence()))
        spline = NdBSpline(knots, poles * weights, (surface.UDegree(), surface.VDegree()))

        u0, u1, v0, v1 = face.uvBounds()
        u, v = np.meshgrid(np.linspace(u0, u1, count + 1), np.linspace(v0, v1, count + 1))
        weighted = spline(np.stack([u, v], axis=2))
        grid = weighted[..., :3] / weighted[..., 3:]
        a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
        depths = np.maximum(draft - (a + b + c + d)[..., 2] / 4, 0)
        kept = shapely.contains_xy(trimmed_region(face), (u[1:, 1:] + u[:-1, :-1]) / 2, (v[1:, 1:] + v[:-1, :-1]) / 2)
        volume += abs(np.sum(np.cross(c - a, d - b)[..., 2] * depths * kept))
    return volume


def trimmed_region(face):
    """The part of its surface's parameters that a face covers."""
    points = []
    for edge in face.outerWire():
        curve = BRepAdaptor_Curve2d(edge.wrapped, face.wrapped)
        line = [curve.Value(t).Coord() for t in np.linspace(curve.FirstParameter(), curve.LastParameter(), 200)]
        points += line[::-1] if edge.wrapped.Orientation().name == "TopAbs_REVERSED" else line
    return shapely.make_valid(shapely.Polygon(points))


def outer_volume(path, draft, step):
    """Twice the greatest y of a mesh, summed over a grid from z = 0 up. Cracks are interpolated along waterlines.

    This needs no joined faces and no normals, and counts a doubled or overlapping face once.
    """
    triangles = trimesh.load(path, process=False, force="mesh").triangles
    aft, fore = triangles[..., 0].min(), triangles[..., 0].max()
    x = np.arange(aft - step, fore + step, step) + 0.4142 * step
    z, height = np.linspace(draft, 0, 400, endpoint=False, retstep=True)
    z = (z + height / 2)[::-1]
    breadths = np.full((len(x), len(z)), np.nan)
    for triangle in triangles:
        profile = np.column_stack([triangle[:, [0, 2]], np.ones(3)])
        if abs(np.linalg.det(profile)) > 1e-12:
            i, j = (slice(*np.searchsorted(at, np.sort(profile[:, k])[[0, 2]])) for k, at in enumerate((x, z)))
            inverse = np.linalg.inv(profile)
            shares = x[i, None, None] * inverse[0] + z[j, None] * inverse[1] + inverse[2]
            hit = np.where((shares >= 0).all(axis=2), shares @ triangle[:, 1], np.nan)
            breadths[i, j] = np.fmax(breadths[i, j], hit)
    waterlines = [np.interp(x, x[hit], row[hit], 0, 0) for row in breadths.T if (hit := np.isfinite(row)).any()]
    return 2 * np.sum(waterlines) * step * abs(height)


KVLCC2 = 311_869  # m³ at 20.8 m, by `outer_volume`. The ship has 312,622, and this mesh is coarse.


@pytest.mark.parametrize("max_gap", [None, 0.033, 0.1, 1.7, 1000])
def test_no_max_gap_gives_a_wrong_kvlcc2(public, max_gap):
    if max_gap in (0.033, 0.1):
        with pytest.raises(cadnav.InputError, match=r"x = 7.2696 .* a hole 1.6 m wide, .* give max_gap = 1.7"):
            cadnav.Hull.read(public / "kvlcc2.stl", max_gap=max_gap)
        return
    with pytest.warns(cadnav.CadnavWarning, match="the widest 1.6 m across at x = 7.2696"):  # the shaft boss
        hull = cadnav.Hull.read(public / "kvlcc2.stl", max_gap=max_gap)
    assert hull.immersed(20.8).volume == approx(KVLCC2, rel=5e-5)


@pytest.mark.survey
def test_the_volume_of_kvlcc2_without_closing_it(public):
    assert outer_volume(public / "kvlcc2.stl", 20.8, 0.05) == approx(KVLCC2, rel=5e-5)


def test_the_wamit_tanker(public):
    wet = cadnav.Hull.read(public / "tanker.gdf").immersed(0)
    assert (wet.volume, wet.waterplane_area) == approx((92_310, 10_222), rel=1e-4)  # by WAMIT
    assert (wet.centre.x, wet.centre.z) == approx((3.926, -4.816), abs=0.005)


def test_the_polygons_of_cheetah(public):
    rows = [line.split() for line in (public / "cheetah.obj").read_text().splitlines()]
    points = np.array([row[1:] for row in rows if row[:1] == ["v"]], dtype=float)
    volume = 0.0
    for row in rows:
        if row[:1] == ["f"]:  # the mean of the fans from each of its corners
            ring = points[[int(word.partition("/")[0]) - 1 for word in row[1:]]]
            volume += ring.mean(axis=0) @ np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 6
    assert cadnav.Hull.read(public / "cheetah.obj").volume == approx(volume, rel=1e-5)


@pytest.mark.survey
@pytest.mark.parametrize(
    ("name", "drafts", "tolerance"),
    [
        ("vela_enave.iges", [-0.2, 0, 1], 2e-5),  # one edge has a tolerance of 85 mm
        ("singolo.iges", [-0.04, 0, 0.05], 3e-4),  # its faces miss each other by 0.3 mm, in a breadth of 280
    ],
)
def test_a_surface_with_loose_edges_against_its_own_splines(public, name, drafts, tolerance):
    hull = cadnav.Hull.read(public / name)
    for draft in drafts:
        assert hull.immersed(draft).volume == approx(spline_volume(public / name, draft), rel=tolerance)


def command(*words):
    done = subprocess.run([sys.executable, "-m", "cadnav", *map(str, words), "--json"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


class Case(NamedTuple):
    draft: float
    volume: float  # under that draft, by the independent methods above or as published
    tolerance: float
    lighter_draft: float  # at which the vessel is floated
    bow: str = "+x"


CASES = {
    "cheetah.obj": Case(21.548, 116_220, 1e-5, 8),
    "dtmb5415.stl": Case(6.15, 8386.5, 1e-5, 6),
    "kvlcc2.stl": Case(20.8, KVLCC2, 5e-5, 20),
    "series_60.iges": Case(0, 7695, 1e-3, -1, "-x"),
    "singolo.iges": Case(0, 0.079326, 3e-4, -0.01),
    "tanker.gdf": Case(0, 92_310, 1e-4, -3),
    "vela_enave.iges": Case(0, 5.63414, 2e-5, -0.05, "-x"),
    "wigley.iges": Case(0, 0.04340, 2e-3, -0.01),
}
VESSEL = """\
format = 1
[hull]
file = {file}
bow = "{bow}"
[[weights]]
name = "Ship"
mass = {displacement_t}
x = {lcb_m}
span = {span}
z = {kb_m}
[[conditions]]
name = "Afloat"
"""


@pytest.mark.survey
@pytest.mark.parametrize("name", CASES)
def test_each_command_on_each_file(public, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)  # the commands write their results there
    case = CASES[name]
    file = public / name
    table = command("hydrostatics", file, f"--bow={case.bow}", f"--drafts={case.lighter_draft},{case.draft}")
    lighter, deeper = table["hydrostatics"]
    assert deeper["volume_m3"] == approx(case.volume, rel=case.tolerance)
    assert command("check", file, f"--bow={case.bow}")["passed"]

    length = table["hull"]["length_pp_m"]
    span = [lighter["lcb_m"] - 0.4 * length, lighter["lcb_m"] + 0.4 * length]
    vessel = tmp_path / "vessel.toml"
    vessel.write_text(VESSEL.format(file=json.dumps(str(file)), bow=case.bow, span=span, **lighter))
    (state,) = command("run", vessel, "--out", tmp_path / "out")["conditions"]
    assert (state["draft_m"], state["trim_deg"]) == approx((case.lighter_draft, 0), abs=1e-4)
    assert state["gm_m"] == approx(lighter["bmt_m"], rel=1e-4)
    assert abs(state["moment_residual_kNm"]) < 1e-6 * max(state["max_hog_kNm"], -state["max_sag_kNm"])
