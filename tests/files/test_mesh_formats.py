"""WAMIT GDF, PLY, glTF and gzip, faces that are not triangles, and the formats that are refused by name."""

import base64
import gzip
import json
import random
import warnings

import numpy as np
import pytest
import trimesh
from meshes import block, obj_text, stl_bytes
from pytest import approx

from cadnav import CadnavWarning, Hull, InputError

BARGE = block((0, -5, 0), (40, 5, 4))
POINTS = [(0, -5, 0), (40, -5, 0), (40, 5, 0), (0, 5, 0), (0, -5, 4), (40, -5, 4), (40, 5, 4), (0, 5, 4)]
QUADS = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
# The forward quarter to port of a box of 40 x 10 m, under a waterline at z = 0.
QUARTER = [
    [(0, 0, -2), (0, 5, -2), (20, 5, -2), (20, 0, -2)],
    [(0, 5, -2), (0, 5, 0), (20, 5, 0), (20, 5, -2)],
    [(20, 0, -2), (20, 5, -2), (20, 5, 0), (20, 0, 0)],
]


@pytest.fixture
def read(tmp_path):
    def read(content, name, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Hull.read(tmp_path / name, **options)

    return read


def gdf(panels=QUARTER, scales="1.0 9.80665 ULEN GRAV", symmetry="1 1 ISX ISY", between="\n"):
    rows = [between.join("{} {} {}".format(*corner) for corner in panel) for panel in panels]
    return "\n".join(["A box", scales, symmetry, f"{len(panels)} NPAN", *rows, ""])


def ply(points=POINTS, faces=QUADS, form="ascii"):
    header = (
        f"ply\ncomment by hand\nformat {form} 1.0\nelement vertex {len(points)}\nproperty float x\nproperty float y\n"
        f"property float z\nelement face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    if form == "ascii":
        rows = [*points, *((len(face), *face) for face in faces)]
        return (header + "".join(" ".join(map(str, row)) + "\n" for row in rows)).encode()
    order = "<" if "little" in form else ">"
    rows = [bytes([len(face)]) + np.array(face, f"{order}i4").tobytes() for face in faces]
    return header.encode() + np.array(points, f"{order}f4").tobytes() + b"".join(rows)


def obj(points, faces):
    text = "".join("v {} {} {}\n".format(*point) for point in points)
    return text + "".join("f " + " ".join(str(k + 1) for k in face) + "\n" for face in faces)


def gltf(nodes=({"mesh": 0},), roots=(0,), uri=None, **more):
    """A scene whose one mesh is a cube of 1 m about the origin."""
    return json.dumps(
        {
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": roots}],
            "nodes": nodes,
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
            "accessors": [{"bufferView": 0, "componentType": 5126, "count": 36, "type": "VEC3"}],
            "bufferViews": [{"buffer": 0, "byteLength": len(CUBE)}],
            "buffers": [{"byteLength": len(CUBE), "uri": uri or f"data:;base64,{base64.b64encode(CUBE).decode()}"}],
            **more,
        }
    )


def glb(corners):
    return trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners)).export(file_type="glb")


CUBE = block((-0.5,) * 3, (0.5,) * 3).astype("<f4").tobytes()
Y_UP = BARGE[..., [0, 2, 1]] * (1, 1, -1)
STRETCHED = [{"mesh": 0, "scale": [40, 4, 10], "translation": [20, 2, 0]}]


@pytest.mark.parametrize(
    "content",
    [
        gdf(),
        gdf(between=" "),
        gdf(between=", ").replace("20 ", "2.0D+01 "),
        gdf(scales="40.0 9.81"),  # ULEN does not scale the panels
        gdf().replace("A box", ""),
        gdf(np.array(QUARTER) / 0.3048, scales="1 32.174"),
        gdf([*QUARTER, *(np.array(QUARTER) * (-1, 1, 1))], symmetry="0 1"),
        gdf([*QUARTER, *(np.array(QUARTER) * (1, -1, 1))], symmetry="1 0"),
        gdf([*QUARTER, [(0, 0, 0), (0, 4, 0), (19, 4, 0), (19, 0, 0)]]),  # a panel on the free surface
        gdf([*QUARTER[1:], *np.array(QUARTER[0])[[(0, 1, 2, 2), (0, 0, 2, 3)]]]),  # triangles
    ],
    ids=range(10),
)
def test_wamit_panels(read, content):
    hull = read(content, "box.GDF")
    wet = hull.immersed(0)
    assert (wet.volume, wet.wetted_area, *hull.bounds) == approx((800, 600, -20, 20, -5, 5, -2, 0))
    assert "has its deck where the panels of box.GDF end" in hull.assumptions[0]


def test_a_gravity_in_no_known_unit_leaves_the_unit_assumed(read):
    assert "box.gdf is in metres" in read(gdf(scales="1 1"), "box.gdf").assumptions


MIXED = [*QUADS[1:], (3, 2, 1), (3, 1, 0)]
SAMPLES = {
    "text.ply": ply(),
    "mixed.ply": ply(faces=MIXED),
    "windows.ply": ply().decode().replace("\n", "\r\n\r\n").encode("utf-8-sig"),
    "little.ply": ply(form="binary_little_endian"),
    "big.ply": ply(form="binary_big_endian"),
    "hull.gltf": gltf(STRETCHED).encode(),
    "hull.glb": glb(Y_UP),
    "hull.stl.gz": gzip.compress(stl_bytes(BARGE), mtime=0),
    "hull.OBJ.GZ": gzip.compress(obj_text(BARGE).encode(), mtime=0),
    "hull.ply.gz": gzip.compress(ply(), mtime=0),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_gives_the_barge(read, name):
    hull = read(SAMPLES[name], name)
    assert (hull.volume, *hull.bounds) == approx((1600, 0, 40, -5, 5, 0, 4))
    assert (f"{name} is in metres" in hull.assumptions) == (".gl" not in name)


def test_gltf_nodes_are_nested_and_may_share_a_mesh(read):
    quarter_turn = [0, 0.5**0.5, 0, 0.5**0.5]  # about y, which takes z to x
    mirrored = np.array([[-2, 0, 0, -4], [0, 3, 0, 0], [0, 0, 30, 0], [0, 0, 0, 1]])
    nodes = [
        {"children": [1, 2], "rotation": quarter_turn, "translation": [15, 1.5, 0]},
        {"mesh": 0, "scale": [2, 3, 20], "translation": [4, 0, 0]},
        {"mesh": 0, "matrix": mirrored.T.ravel().tolist()},
        {"mesh": 0, "scale": [99, 99, 99]},  # in no scene
    ]
    hull = read(gltf(nodes), "twins.gltf", half=False)
    assert (hull.volume, *hull.bounds) == approx((300, 0, 30, -5, 5, 0, 3), abs=1e-9)
    assert hull.immersed(1).centre.y == approx(4 * (40 - 60) / 100)  # the shorter hull is to port


def test_the_axes_and_the_unit_of_gltf_can_be_overruled(read):
    assert read(glb(1000 * BARGE), "hull.glb", up="+z", units="mm").bounds == approx((0, 40, -5, 5, 0, 4))


def test_gltf_reads_its_coordinates_only_from_its_own_folder(read, tmp_path):
    (tmp_path / "the cube.bin").write_bytes(CUBE)
    assert read(gltf(STRETCHED, uri="the%20cube.bin"), "hull.gltf").volume == approx(1600)
    (tmp_path / "inner").mkdir()
    with pytest.raises(InputError, match="which is not a file in its folder"):
        read(gltf(STRETCHED, uri="../the cube.bin"), "inner/hull.gltf")


@pytest.mark.parametrize("start", range(4))
@pytest.mark.parametrize(("name", "write"), [("hull.obj", obj), ("hull.ply", ply)])
def test_a_warped_quadrilateral_is_a_ruled_surface(read, name, write, start):
    points = [*POINTS[:2], (40, 5, 1), *POINTS[3:]]  # one corner of the bottom is raised by 1 m
    hull = read(write(points, [np.roll(QUADS[0], start), *QUADS[1:]]), name)
    assert hull.immersed(2).volume == approx(800 - 400 / 4)
    assert "1 face(s) that are not flat are split at their centres" in hull.notes


def test_a_warped_face_of_many_corners_warns(read):
    points = [*POINTS, (20, 5, 2)]
    faces = [(3, 8, 2, 1, 0), *QUADS[1:4], (2, 8, 3, 7, 6), QUADS[5]]
    with pytest.warns(CadnavWarning, match=r"1 face\(s\) of 5 corners are far from flat"):
        read(obj(points, faces), "hull.obj")


def test_faces_that_share_corners_nearly_in_a_line(read):
    points = [*POINTS, (-6e-6, -3, 4.000006), (-4e-6, -1, 4.000004), (0, 0, 4), (-4e-6, 1, 4.000004), (-6e-6, 3, 4)]
    faces = [(10, 11, 12, 7, 3, 0, 4, 8, 9), (10, 9, 8, 4, 5, 6, 7, 12, 11), QUADS[0], *QUADS[2:5]]
    hull = read(obj(points, faces), "hull.obj")
    assert hull.immersed(2).volume == approx(800)
    assert len(hull.notes) == 1


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("hull.3dm", "x", "a Rhino model.* STEP or IGES"),
        ("hull.fbm", "x", "FREE!ship or DELFTship.* IGES or STL"),
        ("hull.msd", "x", "Maxsurf Modeler, export the hull as IGES"),
        ("hull.FCStd", "x", "in FreeCAD, .* as STEP"),
        ("hull.dxf", "x", "a DXF drawing.* table of offsets"),
        ("hull.step.gz", "x", "only a mesh is read from gzip"),
        ("hull.stl.gz", SAMPLES["hull.stl.gz"][:-30], "gzip file is damaged or cut short"),
        ("hull.gdf", "box\n", "too short for WAMIT GDF"),
        ("hull.gdf", gdf(scales="ULEN GRAV"), "line 2 has 'ULEN GRAV'"),
        ("hull.gdf", gdf(symmetry="0 2"), "line 3 has '0 2'.* each 0 or 1"),
        ("hull.gdf", gdf().replace("3 NPAN", "2 1"), "line 4 .* higher-order method"),
        ("hull.gdf", gdf().replace("3 NPAN", "4"), "NPAN is 4, but the file ends after 3 panels"),
        ("hull.gdf", gdf().replace("3 NPAN", "2"), "line 13 .* after the last of 2 panels"),
        ("hull.gdf", gdf().replace("0 5 0", "0 five 0"), "line 10 has '0 five 0'"),
        ("hull.gdf", gdf().replace("0 5 0", "0,0 5,0 0,0"), "twelve numbers with decimal points|after the last"),
        ("hull.gdf", gdf(np.array(QUARTER) - (0, 1, 0)), "ISY is 1, but the panels run from y = -1 to 4"),
        ("hull.ply", "solid", "this is not PLY"),
        ("hull.ply", ply(faces=[]), "it has no faces"),
        ("hull.ply", ply()[:-20], "declares 6 faces, but it holds 4"),
        ("hull.ply", ply(faces=[*QUADS, (0, 1, -1)]), "names vertex -1, but there are 8"),
        ("hull.ply", ply(faces=MIXED, form="binary_little_endian"), "faces differ in their number of corners"),
        ("hull.gltf", "{", "not glTF 2, or it is damaged"),
        ("hull.glb", SAMPLES["hull.glb"][:-9], "not glTF 2, or it is damaged"),
        ("hull.gltf", gltf(roots=[]), "it has no faces"),
        ("hull.gltf", gltf(uri="hull.bin"), "coordinates are in 'hull.bin'"),
        ("hull.gltf", gltf(extensionsRequired=["KHR_draco_mesh_compression"]), "Draco compression"),
        ("hull.gltf", gltf([{"mesh": 0, "skin": 0}]), "node 0 is deformed"),
        ("hull.gltf", gltf([{"children": [1, 1]}, {"mesh": 0}]), "node 1 has 2 parents"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_refusal_names_the_file_and_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*({message})"):
        read(content, name)


def test_a_gzip_file_is_not_unpacked_past_the_limit(read, monkeypatch):
    monkeypatch.setattr("cadnav.files.meshes.MAX_BYTES", 500)
    with pytest.raises(InputError, match="unpacks to over 500 bytes"):
        read(SAMPLES["hull.stl.gz"], "hull.stl.gz")


WORDS = [
    b"",
    b"-",
    b"0",
    b"1",
    b"7",
    b"99999999999",
    b"1e300",
    b"nan",
    b".",
    b",",
    b" ",
    b"\n",
    b"[",
    b"}",
    b'"',
    b"\xff",
]


@pytest.mark.parametrize("count", [30, pytest.param(2000, marks=pytest.mark.survey)])
@pytest.mark.parametrize("name", ["hull.gdf", "mixed.ply", "little.ply", "hull.gltf", "hull.glb", "hull.stl.gz"])
def test_damaged_bytes_give_a_hull_or_an_input_error(read, name, count):
    chance = random.Random(name)
    refusals = []
    for _ in range(count):
        data = SAMPLES.get(name) or gdf().encode()
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data))
            word = chance.choice([*WORDS, chance.randbytes(4)])
            data = data[:at] + word + data[at + chance.choice([0, 1, len(word)]) :]
        try:
            with warnings.catch_warnings(action="ignore", category=CadnavWarning):
                assert 0 < read(data, name).volume < float("inf")
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(name in refusal for refusal in refusals)
