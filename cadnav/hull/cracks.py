"""Cracks between the sheets of a mesh, bridged by thin triangles.

No given point moves, so only the volume next to a crack can depend on the repair. The sheets are first turned to face
the same way. A crack then has free edges that run in opposite directions on its two sides. It is closed as a zip is:
from its tips, and from a first bridge between two such edges. The narrowest place is always closed first.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from cadnav.hull import topology
from cadnav.hull.mesh import area_vectors
from cadnav.hull.repairs import Fault, Repair, RepairLog
from cadnav.hull.sheets import sheets, unit_normals
from cadnav.hull.topology import Surface
from cadnav.units import Flags, Floats, Ints

ALONGSIDE = 0.7  # the cosine of the angle within which the two sides of a crack run
BLUNTEST_TIP = -0.5  # the cosine of 120°. One of the two corners beside a bridge is always sharper than that.
BACKWARDS = -0.5  # the cosine beyond which a bridge would lie on the faces that it starts from
CAP = 0.4  # the cosine within which a bridge would stand square on both faces, as a deck does on the two sides
WIDEST_CAP = 2e-3  # of the hull's size. A wider opening between two sides is for a lid to close.
STRIP_HEIGHT = 3.0  # of a strip's width: the greatest height of a face in it, where the strip tapers
NEAREST = 3  # the edges beside each edge that are considered

_Edge = tuple[int, int]
_Triangle = tuple[int, int, int]


class _Pairs(NamedTuple):
    """Free edges that lie alongside each other, by their numbers among the free edges."""

    shorter: Ints
    longer: Ints
    distance: Floats


def bridged(surface: Surface, gap: float, log: RepairLog, fixed: Flags | None = None) -> Surface:
    """Close the cracks of a mesh.

    Args:
        surface: A welded mesh, whose faces may point either way.
        gap: The widest crack to close, m.
        log: Takes the repair.
        fixed: Marks the points between which an edge must stay free, as on the centre plane of a half hull.

    Returns:
        The same faces, followed by the bridges.
    """
    points = surface.points
    free, start, end = surface.free_edges()
    if fixed is not None:
        loose = ~(fixed[start] & fixed[end])
        free, start, end = free[loose], start[loose], end[loose]
    if not len(free):
        return surface
    face = free // 3
    all_sheets = sheets(surface)
    sheet = all_sheets.of_face[face]
    ends = np.column_stack([start, end])
    corners = points[surface.faces[face]]
    normals = unit_normals(corners)
    widest_cap = WIDEST_CAP * np.ptp(points, axis=0).max()
    pairs = _pairs(points[ends], corners, sheet, gap, widest_cap)

    is_reversed = all_sheets.is_reversed[face]
    runs = (points[end] - points[start]) * np.where(is_reversed, -1.0, 1.0)[:, None]
    is_reversed ^= _sheets_to_turn(runs, sheet, pairs, gap)[sheet]
    ends[is_reversed] = ends[is_reversed, ::-1]
    normals[is_reversed] *= -1.0
    runs = points[ends[:, 1]] - points[ends[:, 0]]
    opposed = np.sum(runs[pairs.shorter] * runs[pairs.longer], axis=1) < 0.0

    front = _Front(surface, ends, normals, sheet)
    front.close(_Pairs(*(column[opposed] for column in pairs)), gap, widest_cap)
    if not front.bridges:
        return surface
    bridges = np.array(front.bridges)
    widths = np.array(front.widths)
    doubt = np.linalg.norm(area_vectors(points[bridges]), axis=1) @ widths
    log.repairs.append(Repair(Fault.CRACK, points[bridges[widths.argmax()]], widths.max(), doubt))
    return Surface(points, np.vstack([surface.faces, bridges]))


def _pairs(edges: Floats, faces: Floats, sheet: Ints, gap: float, widest_cap: float) -> _Pairs:
    """The edges `[edge, (start, end), (x, y, z)]` whose middles lie within `gap` beside a longer edge.

    `faces` holds the corners of each edge's face, and `sheet` the number of its sheet.
    """
    middles = edges.mean(axis=1)
    runs = edges[:, 1] - edges[:, 0]
    lengths = np.linalg.norm(runs, axis=1)
    directions = runs / lengths[:, None]
    longer, shorter = topology.points_within(middles, middles, np.hypot(lengths / 2.0, gap))
    is_pair = (longer != shorter) & (lengths[shorter] <= lengths[longer])
    is_pair &= np.abs(np.sum(directions[shorter] * directions[longer], axis=1)) > ALONGSIDE
    longer, shorter = longer[is_pair], shorter[is_pair]

    offsets = middles[shorter] - middles[longer]
    along = np.sum(offsets * directions[longer], axis=1)
    across = offsets - along[:, None] * directions[longer]
    distance = np.linalg.norm(across, axis=1)
    # The two edges of a narrow strip have the strip between them. An overlap differs in that its faces reach farther.
    outwards = np.cross(directions, unit_normals(faces))
    heights = 2.0 * np.linalg.norm(area_vectors(faces), axis=1) / lengths
    is_strip = (sheet[longer] == sheet[shorter]) & (np.sum(across * outwards[longer], axis=1) < BACKWARDS * distance)
    is_strip &= np.minimum(heights[longer], heights[shorter]) < STRIP_HEIGHT * distance
    in_line = np.abs(np.sum(across * outwards[[longer, shorter]], axis=2)).max(axis=0)
    is_lid = (in_line < CAP * distance) & (distance > widest_cap)
    kept = np.flatnonzero((distance <= gap) & (np.abs(along) <= lengths[longer] / 2.0) & ~is_strip & ~is_lid)
    kept = kept[np.lexsort((distance[kept], shorter[kept]))]
    ranks = np.arange(len(kept)) - np.searchsorted(shorter[kept], shorter[kept])
    kept = kept[ranks < NEAREST]
    return _Pairs(shorter[kept], longer[kept], distance[kept])


def _sheets_to_turn(runs: Floats, sheet: Ints, pairs: _Pairs, gap: float) -> Flags:
    """Which sheets to turn, so that the edges on the two sides of each crack run in opposite directions.

    Each pair of edges has a vote, which counts more if they are long and close. The clearest results are taken first.
    """
    cosines = np.sum(runs[pairs.shorter] * runs[pairs.longer], axis=1)
    weights = np.linalg.norm(runs[pairs.shorter], axis=1) / (pairs.distance + 0.01 * gap) ** 2
    between = np.sort([sheet[pairs.shorter], sheet[pairs.longer]], axis=0).T
    neighbours, numbers = np.unique(between, axis=0, return_inverse=True)
    votes = np.bincount(numbers.ravel(), weights * np.sign(cosines), len(neighbours))

    count = int(sheet.max()) + 1
    sides = DisjointSet(range(2 * count))  # the front of each sheet, then the back of each
    for k in np.argsort(-np.abs(votes), kind="stable"):
        own, other = neighbours[k].tolist()
        alike, unlike = (other + count, other) if votes[k] > 0.0 else (other, other + count)
        if own != other and not sides.connected(own, unlike):
            sides.merge(own, alike)
            sides.merge(own + count, unlike)
    return np.array([sides[front] > sides[front + count] for front in range(count)])


class _Front:
    """The edges that are still free while bridges are added. Each runs as it does in its face."""

    def __init__(self, surface: Surface, ends: Ints, normals: Floats, sheet: Ints) -> None:
        self.bridges: list[_Triangle] = []
        self.widths: list[float] = []
        self._widest: dict[int, float] = {}  # the widest bridge that may start from each point
        self._normals = normals
        self._sheet = sheet
        loose = np.unique(ends)
        self._points = dict(zip(loose.tolist(), surface.points[loose].tolist(), strict=True))
        self._given: list[_Edge] = [(start, end) for start, end in ends.tolist()]
        self._numbers = {edge: number for number, edge in enumerate(self._given)}
        self._neighbours: dict[int, list[int]] = defaultdict(list)  # along the given free edges
        self._after: dict[int, set[int]] = defaultdict(set)
        self._before: dict[int, set[int]] = defaultdict(set)
        for start, end in self._given:
            self._neighbours[start].append(end)
            self._neighbours[end].append(start)
            self._after[start].add(end)
            self._before[end].add(start)
        all_edges = np.column_stack(surface.edges[:2])
        self._joined = set(map(frozenset, all_edges[np.isin(all_edges, loose).all(axis=1)].tolist()))
        self._queue: list[tuple[float, tuple[_Triangle, ...]]] = []

    def close(self, pairs: _Pairs, gap: float, widest_cap: float) -> None:
        """Add bridges, the narrowest first: up to `gap` wide beside the `pairs`, and up to `widest_cap` elsewhere."""
        self._widest = dict.fromkeys(self._points, min(gap, widest_cap))
        for shorter, longer, distance in zip(*(column.tolist() for column in pairs), strict=True):
            a, b = self._given[shorter]
            c, d = self._given[longer]
            self._widest |= dict.fromkeys((a, b, c, d), gap)
            if len({a, b, c, d}) == 4:
                heapq.heappush(self._queue, (distance, ((b, a, d), (d, c, b))))
        self._offer_tips(self._points)
        while self._queue:
            width, triangles = heapq.heappop(self._queue)
            if self._fits(triangles):
                for triangle in triangles:
                    self._add(triangle, width)
                self._offer_tips({corner for triangle in triangles for corner in triangle})

    def _is_free(self, start: int, end: int) -> bool:
        return end in self._after[start]

    def _fits(self, triangles: Sequence[_Triangle]) -> bool:
        """Whether the edges that they were offered for are still free, and no edge would get a third face."""
        covered = 2 if len(triangles) == 1 else 1
        for triangle in triangles:
            for rank, (start, end) in enumerate(_sides(triangle)):
                if not self._is_free(end, start) and (rank < covered or frozenset((start, end)) in self._joined):
                    return False
        return True

    def _add(self, triangle: _Triangle, width: float) -> None:
        self.bridges.append(triangle)
        self.widths.append(width)
        for start, end in _sides(triangle):
            if self._is_free(end, start):
                self._after[end].remove(start)
                self._before[start].remove(end)
            else:
                self._after[start].add(end)
                self._before[end].add(start)
                self._joined.add(frozenset((start, end)))

    def _offer_tips(self, corners: Iterable[int]) -> None:
        for tip in corners:
            for first in self._before[tip]:
                for last in self._after[tip] - {first}:
                    width = self._tip_width(first, tip, last)
                    if width <= min(self._widest[first], self._widest[last]):
                        heapq.heappush(self._queue, (width, ((last, tip, first),)))

    def _tip_width(self, first: int, tip: int, last: int) -> float:
        """The width of the crack that ends at `tip` between two free edges; infinite if they are no crack."""
        a, b, c = (self._points[corner] for corner in (first, tip, last))
        first_length = math.dist(a, b)
        last_length = math.dist(c, b)
        if _dot(a, c, origin=b) < BLUNTEST_TIP * first_length * last_length:
            return math.inf
        edges = [self._numbers.get((first, tip), -1), self._numbers.get((tip, last), -1)]
        if min(edges) >= 0 and self._sheet[edges[0]] == self._sheet[edges[1]]:
            normal = unit_normals(np.array([[c, b, a]]))[0]
            if (self._normals[edges] @ normal).max() < BACKWARDS:  # it is a corner of the sheet itself
                return math.inf
        near, far = (first, last) if first_length <= last_length else (last, first)
        return min(
            _distance_to_segment(self._points[near], self._points[far], self._points[neighbour])
            for neighbour in self._neighbours[far]
        )


def _sides(triangle: _Triangle) -> tuple[_Edge, _Edge, _Edge]:
    a, b, c = triangle
    return (a, b), (b, c), (c, a)


def _dot(a: Sequence[float], b: Sequence[float], origin: Sequence[float]) -> float:
    return sum((p - o) * (q - o) for p, q, o in zip(a, b, origin, strict=True))


def _distance_to_segment(point: Sequence[float], start: Sequence[float], end: Sequence[float]) -> float:
    share = min(max(_dot(point, end, origin=start) / _dot(end, end, origin=start), 0.0), 1.0)
    return math.dist(point, [a + share * (b - a) for a, b in zip(start, end, strict=True)])
