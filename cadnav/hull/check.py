"""A hull's solid beside its offsets, and the kernel's volumes beside those of three other methods."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
import trimesh

from cadnav.hull import cutting, facets, foreign, topology
from cadnav.hull.fidelity import fidelity
from cadnav.hull.model import Hull, checked_hull
from cadnav.hull.offsets import SAME, Offsets
from cadnav.hull.water import AnyWave, Water, Wave
from cadnav.progress import Progress, steps
from cadnav.units import Floats, Point
from cadnav.verdict import Verdict

CURVED, FLAT_FACED = 1e-5, 1e-7  # how far the kernel may stand from OpenCascade
MOST_CUT = 2000  # triangles of a mesh that OpenCascade is asked to cut
MESH_DEFLECTION = 5e-3  # of the hull's volume over its area
MAX_DISTANCE = 10.0 * SAME  # m, from an offset to the solid


class Attitude(NamedTuple):
    """The arguments of `Hull.immersed`."""

    draft: float
    trim: float = 0.0
    heel: float = 0.0
    wave: AnyWave | None = None


@dataclass(frozen=True)
class Volumes:
    """One immersed volume by each method, m³. None where a method does not apply or gave no sound answer."""

    attitude: Attitude
    kernel: float
    opencascade: float | None
    mesh: float
    trapezoid: float | None

    def error(self, other: float | None) -> float | None:
        """How far another volume stands from the kernel's, as a share of the larger."""
        return None if other is None else (other - self.kernel) / (max(self.kernel, other) or 1.0)


@dataclass(frozen=True)
class HullCheck:
    """What `check_hull` found.

    Attributes:
        valid: The solid is valid; for a large mesh, which is given none, it is closed.
        distance: The greatest from any of `points` offsets to the solid, m.
        judge: "OpenCascade", or for a large mesh "trimesh", which judges still water alone.
        farthest: The offset that lies at `distance`.
        zeros_skipped: The number of zeros in the table that stand for no hull, and are not among `points`.
        height_faults: Where the solid's top or bottom leaves the heights of the stations on either side.
    """

    valid: bool
    distance: float | None
    points: int
    triangles: int
    tolerance: float
    volumes: tuple[Volumes, ...]
    judge: str = "OpenCascade"
    farthest: Point | None = None
    zeros_skipped: int = 0
    height_faults: tuple[str, ...] = ()

    @property
    def _judged(self) -> list[tuple[Volumes, float | None]]:
        if self.judge == "trimesh":
            return [(row, row.error(row.mesh)) for row in self.volumes if not row.attitude.wave]
        return [(row, row.error(row.opencascade)) for row in self.volumes]

    @property
    def error(self) -> float | None:
        """The largest share by which the judge's volume differs. For a foreign surface, that is its mesh's error."""
        return max((abs(error) for _, error in self._judged if error is not None), default=None)

    @property
    def faults(self) -> tuple[str, ...]:
        found = [] if self.valid else ["the solid is not valid"]
        if self.distance is not None and self.distance > MAX_DISTANCE:
            found.append(f"an offset lies {self.distance:.2g} m from the solid")
        found += self.height_faults
        for row, error in self._judged:
            where = "at draft {:.4g} m, trim {:g}° and heel {:g}°".format(*row.attitude)
            if error is None:
                found.append(f"{where}, OpenCascade found no two parts that add up to the whole")
            elif abs(error) > (limit := max(self.tolerance, CURVED if row.attitude.wave else 0.0)):
                found.append(f"{where}, {self.judge} differs by {error:.1e}, over the limit of {limit:.0e}")
        return tuple(found)

    @property
    def passed(self) -> bool:
        return not self.faults

    @property
    def verdict(self) -> Verdict:
        """What the check compared, and what it did not."""
        judged = ["that the mesh is closed" if self.judge == "trimesh" else "that the solid is valid"]
        not_judged = ["whether the input describes the hull that was meant; look at the lines plan"]
        if self.distance is None:
            not_judged.append("offsets and profile, as the hull was not lofted from a table")
        else:
            judged.append(f"the distance from the solid to all {self.points:,} offsets of the hull and its profile")
            judged.append("the top and the bottom of the solid between each two stations")
        if self.zeros_skipped:
            not_judged.append(f"{self.zeros_skipped:,} zeros with no breadth next to them, which stand for no hull")
        if self._judged:
            judged.append(f"the kernel's volume against {self.judge}, at {len(self._judged)} attitudes")
        if len(self._judged) < len(self.volumes):
            not_judged.append("the volume in a wave")
        return Verdict(
            subject="the hull's solid", passed=self.passed, judged=tuple(judged), not_judged=tuple(not_judged)
        )


def check_hull(hull: Hull, attitudes: Sequence[Attitude] | None = None, progress: Progress | None = None) -> HullCheck:
    """Compare a hull's solid with its offsets, and the kernel's immersed volumes with those of other methods.

    The other methods are an OpenCascade boolean, a mesh, and the trapezoidal rule.

    Args:
        hull: The hull to check.
        attitudes: Tuples of draft, trim, heel and wave. By default they run from upright to capsized.
        progress: Called with the work in hand, the count done and the total.

    Returns:
        The distances in m and the volumes in m³, with any faults and a verdict.
    """
    corners = checked_hull(hull)._mesh
    solid = hull.solid if corners is None or len(corners) <= MOST_CUT else None
    if corners is None:
        corners = facets.triangles(hull.solid, MESH_DEFLECTION * hull.volume / hull._body.whole.wetted)
    rows = []
    chosen = _attitudes(hull) if attitudes is None else [Attitude(*each) for each in attitudes]
    whole = cutting.measure(solid)[0] if solid is not None and chosen else hull.volume
    for attitude in steps(chosen, "Cutting", progress):
        wet = hull.immersed(*attitude)
        by_boolean = None if solid is None else _boolean(hull, wet._water, whole)
        by_rule = _trapezoid(hull._offsets, wet._water) if hull._offsets else None
        rows.append(Volumes(attitude, wet.volume, by_boolean, _meshed(corners, wet._water), by_rule))
    if solid is None:
        closed = not any(map(len, topology.rims(topology.welded(corners))))
        return HullCheck(closed, None, 0, len(corners), FLAT_FACED, tuple(rows), "trimesh")
    flat = all(face.geomType() == "PLANE" for face in solid.Faces())
    tolerance = FLAT_FACED if flat else CURVED if hull._offsets else foreign.PROMISE
    found = HullCheck(solid.isValid(), None, 0, len(corners), tolerance, tuple(rows))
    if hull._offsets is None:
        return found
    fit = fidelity(hull._offsets, solid, corners, progress)
    return replace(
        found,
        distance=fit.distance,
        points=fit.measured,
        farthest=fit.farthest,
        zeros_skipped=fit.skipped,
        height_faults=fit.height_faults,
    )


def _attitudes(hull: Hull) -> list[Attitude]:
    keel, depth = hull.bounds.zmin, hull.bounds.zmax - hull.bounds.zmin
    trim = round(math.degrees(0.3 * depth / hull.length), 2)
    wave = Wave(min(hull.length / 20.0, depth / 2.0), hull.length, hull.midships)
    return [
        Attitude(keel + 0.25 * depth),
        Attitude(keel + 0.65 * depth),
        Attitude(keel + 0.5 * depth, min(trim, 20.0)),
        Attitude(keel + 0.6 * depth, -min(trim, 20.0), 25.0),
        Attitude(keel + 0.5 * depth, 0.0, 70.0),
        Attitude(keel + 0.5 * depth, 0.0, 180.0),
        Attitude(keel + 0.5 * depth, wave=wave),
        Attitude(keel + depth),
    ]


def _boolean(hull: Hull, water: Water, whole: float) -> float | None:
    """The wet part's volume, once it and the dry part add up. Water that had to move is averaged both ways."""
    found: dict[float, float] = {}
    tolerance = CURVED if hull._shape is None else foreign.PROMISE
    for moved, wet, block in cutting.parts(hull.solid, hull.bounds, water):
        volume = cutting.measure(wet)[0]
        try:
            dry = cutting.measure(hull.solid.cut(block))[0]
        except ValueError:
            continue
        if abs(volume + dry - whole) <= tolerance * whole and _both_sides(hull, water, volume, dry):
            found[moved] = volume
            if -moved in found:
                return (volume + found[-moved]) / 2.0
    return None


def _both_sides(hull: Hull, water: Water, wet: float, dry: float) -> bool:
    """A cut that did nothing leaves one part empty, which adds up too. So water well inside must leave two."""
    share = hull._body.under(water).volume / hull.volume
    return min(wet, dry) > 0.0 or not CURVED < share < 1.0 - CURVED


def _meshed(corners: Floats, water: Water) -> float:
    """Slice with trimesh. Sliding each vertex down by the water's height levels a wave and keeps all volumes."""
    vertices, faces = corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3)
    aft, fore = vertices[:, 0].min(), vertices[:, 0].max()
    if water.wave is not None:
        vertices, faces = _slabs(vertices, faces, np.linspace(aft, fore, 65)[1:-1])
    sin, cos = math.sin(water.heel), math.cos(water.heel)
    x, y, z = vertices.T
    levelled = np.column_stack([x, y * cos - z * sin, y * sin + z * cos - water.level(aft, fore).at(x)])
    vertices, faces, _ = trimesh.intersections.slice_faces_plane(
        levelled, faces, np.array([0.0, 0.0, -1.0]), np.zeros(3)
    )
    # The missing lid lies in a plane through the origin, so it would add nothing.
    return float(np.linalg.det(vertices[faces]).sum() / 6.0)


def _slabs(vertices: Floats, faces: np.ndarray, cuts: Floats) -> tuple[Floats, np.ndarray]:
    """The same mesh with no triangle across any of the x in `cuts`."""
    done = []
    for x in cuts:
        astern, ahead = (
            trimesh.intersections.slice_faces_plane(vertices, faces, np.array([way, 0.0, 0.0]), np.array([x, 0.0, 0.0]))
            for way in (-1.0, 1.0)
        )
        done.append(astern[0][astern[1]])
        vertices, faces = ahead[:2]
    corners = np.concatenate([*done, vertices[faces]]).reshape(-1, 3)
    return corners, np.arange(len(corners)).reshape(-1, 3)


def _trapezoid(offsets: Offsets, water: Water) -> float:
    """Straight lines between the offsets, and between the areas of the stations."""
    x = np.array([station.x for station in offsets.stations])
    sin, cos = math.sin(water.heel), math.cos(water.heel)
    areas = []
    for station, level in zip(offsets.stations, water.level(x[0], x[-1]).at(x), strict=True):
        ring = np.vstack([station.outline, station.outline[::-1] * (-1.0, 1.0)]) @ np.array([[cos, sin], [-sin, cos]])
        far = np.abs(ring).max() + abs(level) + 1.0
        areas.append(
            shapely.intersection(shapely.make_valid(shapely.Polygon(ring)), shapely.box(-far, -far, far, level)).area
        )
    return float(np.trapezoid(areas, x))
