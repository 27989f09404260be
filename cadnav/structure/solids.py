"""Each part as an OpenCascade solid, checked and measured."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NoReturn, cast

import cadquery as cq
import numpy as np
import shapely

from cadnav.errors import SolveError
from cadnav.hull import display
from cadnav.hull.cutting import measure
from cadnav.hull.model import handle
from cadnav.progress import Progress, steps
from cadnav.structure.brep import Builder, Corner, Path
from cadnav.structure.colours import colours
from cadnav.structure.mass import Masses
from cadnav.structure.parts import Part
from cadnav.structure.shapes import Bar, Gap, Slab
from cadnav.units import Floats

STRAIGHT = 2e-4  # m; a station this near to the line between its neighbours adds nothing
GRID = 1e-6  # m, to which the corners of a transverse part are rounded
GENTLE = 0.35  # radians; edges that turn by less make one face
AGREE = 0.02  # how far a solid's volume may stand from that of its part, besides the volume below
TRIFLE = 2e-6  # m³


class SolidsByName(Mapping[str, cq.Solid]):
    """A read-only mapping. Each look-up gives a new handle, so that moving a solid in place leaves the part alone."""

    def __init__(self, solids: Mapping[str, cq.Solid]) -> None:
        self._solids = dict(solids)

    def __getitem__(self, name: str) -> cq.Solid:
        return cast(cq.Solid, handle(self._solids[name]))

    def __iter__(self) -> Iterator[str]:
        return iter(self._solids)

    def __len__(self) -> int:
        return len(self._solids)

    def _refuse(self, *arguments: object) -> NoReturn:
        raise TypeError(
            "by_name is read-only, because a changed solid would not be weighed or checked; give the member a Cutout, "
            "or take a copy of your own with dict(by_name)"
        )

    __setitem__ = __delitem__ = _refuse

    def copy(self) -> dict[str, cq.Solid]:
        """An ordinary dict, which can be changed."""
        return dict(self)

    def __or__(self, other: Mapping[str, cq.Solid]) -> dict[str, cq.Solid]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, cq.Solid]) -> dict[str, cq.Solid]:
        return {**other, **self}

    def __repr__(self) -> str:
        return f"<{len(self)} solids by name>"


@dataclass(frozen=True, eq=False)
class Solids(display.Shown):
    """A structure's solids, and the masses measured on them.

    Attributes:
        by_name: The solid of each part, in metres. It is read-only; `dict(by_name)` gives a copy that can be changed.
        masses: As OpenCascade measures the solids.
    """

    by_name: Mapping[str, cq.Solid] = field(repr=False)
    masses: Masses

    def shapes(self) -> dict[str, cq.Assembly]:
        paints = {group: cq.Color(*rgb) for group, rgb in colours(part.group for part in self.masses.parts).items()}
        groups = {group: cq.Assembly(name=group) for group in paints}
        for part in self.masses.parts:
            groups[part.group].add(self.by_name[part.name], name=part.name, color=paints[part.group])
        return groups


def build(parts: Sequence[Part], progress: Progress | None) -> tuple[list[cq.Solid], Floats]:
    """The solids, and the volume and moments `[part, 4]` of each."""
    solids: list[cq.Solid] = []
    sums = np.zeros((len(parts), 4))
    for k, part in enumerate(steps(parts, "Building solids", progress)):
        shape, original = part._piece.shape, part._piece.image_of
        if original is not None:
            solids.append(solids[original].mirror("XZ").Solids()[0])
            sums[k] = sums[original] * (1.0, 1.0, -1.0, 1.0)
            continue
        where = "near x = {:.4g}, y = {:.4g}, z = {:.4g} m".format(*part.centre)
        made = _bar(shape) if isinstance(shape, Bar) else _slab(shape)
        pieces = made.Solids() if made is not None else []
        if len(pieces) > 1:
            raise SolveError(
                f"the part {part.name!r}, {where}, is parted by its cutouts; give each length a plate of its own"
            )
        volume, centre = (
            measure(pieces[0], 1e-7, may_be_swept=False) if pieces and pieces[0].isValid() else (0.0, part.centre)
        )
        if not (volume > 0.0 and abs(volume - part.volume) <= AGREE * part.volume + TRIFLE):
            raise SolveError(
                f"the part {part.name!r}, {where}, cannot be built as a valid solid of {part.volume:.4g} m³; "
                "move its edges or end its span a little sooner"
            )
        solids.append(pieces[0])
        sums[k] = volume * np.array([1.0, *centre])
    return solids, sums


def _needed(at: Floats, points: Floats) -> list[int]:
    """The rows of `points` without which some point would move by more than `STRAIGHT` (Douglas and Peucker)."""
    points, kept, spans = points.reshape(len(at), -1), [0, len(at) - 1], [(0, len(at) - 1)]
    while spans:
        a, b = spans.pop()
        share = (at[a:b] - at[a])[:, None] / (at[b] - at[a])
        off = np.abs(points[a:b] - points[a] - share * (points[b] - points[a])).max(axis=1)
        if off[k := int(np.argmax(off))] > STRAIGHT:
            kept.append(a + k)
            spans += [(a, a + k), (a + k, b)]
    return sorted(kept)


def _bar(bar: Bar) -> cq.Shape | None:
    rails, builder = bar.rails[_needed(bar.x, bar.rails)], Builder()
    if bar.is_plate:
        rails = rails[:, _needed(np.arange(float(rails.shape[1])), rails.swapaxes(0, 1))]
    along, middle = np.diff(rails.mean(axis=2), axis=0), rails[:-1]
    if np.sum(np.cross(np.diff(middle.mean(axis=2), axis=1), np.diff(middle, axis=2)[:, 1:, 0]) * along[:, 1:]) < 0.0:
        rails = rails[:, :, ::-1]
    ring = np.concatenate([rails[:, :, 0], rails[:, ::-1, 1]], axis=1)  # anticlockwise, seen from ahead
    if bar.is_plate:
        count = rails.shape[1]
        sides = [ring[:, :count], ring[:, count - 1 : count + 1], ring[:, count:], ring[:, [-1, 0]]]
        builder.sheet(rails[0].swapaxes(0, 1))
        builder.sheet(rails[-1])
    else:
        ring = ring[:, np.abs(ring - np.roll(ring, 1, axis=1)).max(axis=(0, 2)) > 1e-9]
        sides = [ring[:, [k - 1, k]] for k in range(ring.shape[1])]
        builder.flat((-1.0, 0.0, 0.0), _paths(ring[0, ::-1].tolist()))
        builder.flat((1.0, 0.0, 0.0), _paths(ring[-1].tolist()))
    for side in sides:
        builder.sheet(side.swapaxes(0, 1))
    solid = builder.solid()
    tools = [tool for gap in bar.gaps for tool in _tools(gap, rails.reshape(-1, 3))]
    try:
        return solid.cut(*tools) if solid is not None and tools else solid
    except ValueError:  # CadQuery's word for a boolean that failed
        return None


def _paths(corners: Sequence[Sequence[float]]) -> list[Path]:
    return list(pairwise(map(tuple, [*corners, corners[0]])))


def _tools(gap: Gap, points: Floats) -> list[cq.Shape]:
    """Prisms through a plate."""
    through = 3 - gap.axis
    low, high = points.min(axis=0), points.max(axis=0)
    tools: list[cq.Shape] = []
    for outline in shapely.get_parts(gap.outline):
        if outline.intersects(shapely.box(low[0], low[gap.axis], high[0], high[gap.axis])):
            corners = np.insert(np.array(outline.exterior.coords), through, low[through] - 0.1, axis=1)
            way = np.eye(3)[through] * (high[through] - low[through] + 0.2)
            tools.append(cq.Solid.extrudeLinear(cq.Wire.makePolygon(corners.tolist()), [], tuple(way)))
    return tools


def _slab(slab: Slab) -> cq.Shape | None:
    """Each cell of the outline is a prism. Where two cells meet, only the longer one's excess shows."""
    layers, builder = slab.layers, Builder()
    outlines = (
        [shapely.simplify(shape, GRID) for shape, _ in layers] if len(layers) == 1 else [shape for shape, _ in layers]
    )
    lines = shapely.union_all([shape.boundary for shape in map(_areal, outlines)], grid_size=GRID)
    cells = []
    for cell in shapely.orient_polygons(shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))):
        shares = [(cell & shape).area / cell.area for shape, _ in layers]
        if sum(shares) > 0.5:
            rings = [list(pairwise(ring.coords)) for ring in shapely.get_rings(cell)]
            cells.append((rings, layers[int(np.argmax(shares))][1]))
    reach = {edge: ends for rings, ends in cells for ring in rings for edge in ring}
    levels: dict[Any, set[float]] = {}
    for (start, _), ends in reach.items():
        levels.setdefault(start, set()).update(ends)
    meeting = Counter(point for edge in {frozenset(edge) for edge in reach} for point in edge)
    for rings, (aft, fore) in cells:
        chains = [_chains(ring, meeting) for ring in rings]
        builder.flat((1.0, 0.0, 0.0), *([_at(fore, chain) for chain in ring] for ring in chains))
        builder.flat((-1.0, 0.0, 0.0), *([_at(aft, chain[::-1]) for chain in ring[::-1]] for ring in chains))
        for chain in (chain for ring in chains for chain in ring):
            a, b, hidden = chain[0], chain[-1], reach.get((chain[1], chain[0]), (fore, fore))
            for x0, x1 in ((aft, min(fore, hidden[0])), (max(aft, hidden[1]), fore)):
                if x1 > x0 and len(chain) > 2:
                    builder.sheet(np.array([_at(x0, chain), _at(x1, chain)]).swapaxes(0, 1))
                elif x1 > x0:
                    up, down = (sorted(x for x in levels[end] if x0 <= x <= x1) for end in (b, a))
                    corners = [*((x, *b) for x in up), *((x, *a) for x in down[::-1])]
                    builder.flat((0.0, b[1] - a[1], a[0] - b[0]), _paths(corners))
    return builder.solid()


def _at(x: float, chain: Sequence[Corner]) -> Path:
    return tuple((x, *point) for point in chain)


def _chains(ring: Sequence[tuple[Corner, Corner]], meeting: Mapping[Corner, int]) -> list[list[Corner]]:
    """The edges of a ring, with those that bend gently joined. An edge that reaches a junction stays alone."""
    points = [start for start, _ in ring]
    chords = np.array([end for _, end in ring]) @ (1.0, 1.0j) - np.array(points) @ (1.0, 1.0j)
    junction = np.array([meeting[point] > 2 for point in points])
    gentle = np.abs(np.angle(chords * np.roll(chords, 1).conj())) < GENTLE
    breaks = np.flatnonzero(~gentle | junction | np.roll(junction, 1) | np.roll(junction, -1)).tolist()
    if len(breaks) < 2:  # a round hole is two halves
        first = breaks[0] if breaks else points.index(min(points))
        breaks = [first, first + len(points) // 2]
    return [(points * 3)[a : b + 1] for a, b in pairwise([*breaks, breaks[0] + len(points)])]


def _areal(shape: Any) -> Any:
    return shapely.MultiPolygon([part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 0.0])
