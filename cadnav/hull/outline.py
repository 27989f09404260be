"""One station made ready for the loft: closed to the centreline, with its corners, and then as a curve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from cadnav.hull import curves
from cadnav.hull.offsets import DECK_SLOPE, SAME, Station, first_gap, to_unit_box
from cadnav.hull.profile import profile_ranges
from cadnav.units import Flags, Floats, Ints

# Lines that the table implies without marking them. The space keeps them apart from users' marks.
BOTTOM_EDGE, TOP_EDGE = " edge of the bottom", " edge of the deck"
GAP_FOOT, GAP_HEAD = " foot of the gap", " head of the gap"  # of a section in two pieces, as a bulb under a raked stem

# An unmarked point is a corner if it turns this far between two straight runs, or at the end of one.
TURN_BETWEEN_STRAIGHTS, TURN_AFTER_STRAIGHT = np.radians(15.0), np.radians(45.0)
TURN_AT_AN_EDGE = np.radians(60.0)  # or this far at the edge of the bottom or the deck
NO_THICKNESS = 0.02  # of a section's half-breadth; a part this thin is a post, whatever its shape
STUB = 0.1  # of the length of the chord next to it
NARROW_END = 0.25  # of the half-breadth of the next station


@dataclass(frozen=True, eq=False)
class Outline:
    """Distinct points from the centreline at the keel to the centreline at the deck."""

    station: Station
    points: Floats  # [point, (y, z)]
    corners: Flags
    lines: dict[str, int]  # the point at which each line along the hull crosses, in order

    @property
    def order(self) -> list[tuple[str, str]]:
        """Pairs of lines, the first before the second. An implied line on a marked point may be either side."""
        marked = [name for name in self.lines if name in self.station.marks]
        return [
            *pairwise(marked),
            *(
                (name, other) if self.lines[name] < at else (other, name)
                for name in sorted(self.lines.keys() - marked)
                for other, at in self.lines.items()
                if at != self.lines[name]
            ),
        ]

    @property
    def girths(self) -> Floats:
        """The distance to each point along the chords."""
        return _girths(self.points)

    @property
    def gap(self) -> tuple[int, ...]:
        """The first and the last point of a run on the centreline between two pieces; empty if there is no such run."""
        return first_gap(self.points)


def outlines(stations: Sequence[Station], smooth: bool, is_grid: bool) -> list[Outline]:
    """The outlines of the stations between two ends or steps."""
    ranges = profile_ranges(stations, is_grid)
    shapes = [_outline(station, kept, smooth) for station, kept in zip(stations, ranges, strict=True)]
    for end, implied in ((-1, TOP_EDGE), (0, BOTTOM_EDGE)):
        if name := _edge_line(stations, end, implied):
            shapes = _with_edge(shapes, name, end, is_grid)
    return shapes if is_grid else _with_gap_lines(shapes)


def inboard_and_level(points: Floats) -> Flags:
    """Whether each chord between `points[k, (y, z)]` runs inboard no more steeply than a deck."""
    dy, dz = np.diff(points, axis=0).T
    return np.abs(dz) <= -DECK_SLOPE * dy


def _edge_line(stations: Sequence[Station], end: int, implied: str) -> str:
    """The name of the line through unmarked first or last points off the centreline; empty if there are none."""
    marks = {station.marks[end] for station in stations if station.points[end][0] > 0.0}
    if "" not in marks:
        return ""
    named = marks - {""}
    return named.pop() if len(named) == 1 else implied


def _outline(station: Station, kept: tuple[float, float], smooth: bool) -> Outline:
    points = station.outline
    on_centreline = points[:, 0] == 0.0
    points[on_centreline, 1] = np.clip(points[on_centreline, 1], *kept)
    distinct = np.r_[True, np.abs(np.diff(points, axis=0)).max(axis=1) > SAME]
    index = np.cumsum(distinct) - 1
    points = points[distinct]

    lines = {mark: int(index[k + 1]) for k, mark in enumerate(station.marks) if mark}
    corners = _sharp(points, smooth)
    corners[[0, index[1], index[-2], -1, *lines.values()]] = True
    return Outline(station, points, corners, lines)


def _with_edge(shapes: list[Outline], name: str, end: int, is_grid: bool) -> list[Outline]:
    """Add the edge of the bottom (`end` 0) or of the deck (-1) to every station that does not mark it.

    It lies where the level run from the centreline ends. In a list of points, a station with no such run, as
    with deadrise or camber, has it at the point most like the edge of the station beside it.
    """
    # Within this function, points and their indices count from that end of each section.
    points = [shape.points[::-1] if end else shape.points for shape in shapes]
    first_marks = []
    edges = []
    for shape, own in zip(shapes, points, strict=True):
        marked = {mark: len(own) - 1 - index if end else index for mark, index in shape.lines.items()}
        first_mark = min((index for index in marked.values() if index > 0), default=len(own) - 1)
        first_marks.append(first_mark)
        edges.append(marked.get(name, min(_level_run(own), first_mark)))

    for station, guide in [] if is_grid else _outwards_from(np.flatnonzero(edges), len(shapes)):
        own = points[station]
        has_breadth = shapes[station].station.has_breadth
        if name in shapes[station].lines or not has_breadth or own[1, 0] == 0.0:
            continue  # the edge is marked, or it runs to the end of a stem or post
        edge = to_unit_box(points[guide])[edges[guide]]
        if not end and edges[guide] < first_marks[guide] < len(points[guide]) - 1:
            # Under a marked chine, the flat of a narrow stem is the half-siding of the keel, and no bottom.
            edge[0] *= min(points[guide][:, 0].max() / (NARROW_END * own[:, 0].max()), 1.0)
        apart = to_unit_box(own)[: first_marks[station] + 1] - edge
        edges[station] = int(np.argmin(np.hypot(*apart.T)))

    if end:
        edges = [len(own) - 1 - edge for own, edge in zip(points, edges, strict=True)]
    return [_with_line(shape, name, edge, is_grid) for shape, edge in zip(shapes, edges, strict=True)]


def _outwards_from(known: Ints, count: int) -> list[tuple[int, int]]:
    """The stations that are not `known`, the nearest first, each with its neighbour on the side of a known one."""
    if not len(known):
        return []
    to_known = {station: int(known[np.argmin(np.abs(known - station))]) - station for station in range(count)}
    ordered = sorted(to_known, key=lambda station: abs(to_known[station]))
    return [(station, station + int(np.sign(to_known[station]))) for station in ordered if to_known[station]]


def _with_gap_lines(shapes: list[Outline]) -> list[Outline]:
    """Add lines along the foot and the head of a gap in the sections, so that each piece is joined to its own kind.

    Where one piece has closed to a point or a line on the centreline, the gap carries on along the rest of that run.
    """
    gaps = [shape.gap for shape in shapes]
    found = list(gaps)
    for k, shape in enumerate(shapes):
        beside = [other for other in (k - 1, k + 1) if 0 <= other < len(shapes) and gaps[other]]
        if beside and not gaps[k] and shape.station.has_breadth:
            foot, head = shapes[beside[0]].points[list(gaps[beside[0]]), 1]
            found[k] = _gap_in_post(shape.points, foot, head)
    first = 0  # each run of stations with a gap has lines of its own, which are named after its first station
    for k, gap in enumerate(found):
        if not gap:
            first = k + 1
        for name, point in zip((GAP_FOOT, GAP_HEAD), gap, strict=False):
            shapes[k] = _with_line(shapes[k], f"{name} from x = {shapes[first].station.x:g}", point, is_grid=False)
    return shapes


def _gap_in_post(points: Floats, foot: float, head: float) -> tuple[int, ...]:
    """The points of a post that continue a gap between two heights at the next station; empty if no post does."""
    z = points[:, 1]
    wide = np.flatnonzero(points[:, 0] > 0.0)
    top_of_lower_post = int(wide[0]) - 1
    foot_of_upper_post = int(wide[-1]) + 1
    if z[0] <= foot < z[top_of_lower_post]:
        return int(np.flatnonzero(z[:top_of_lower_post] <= foot)[-1]), top_of_lower_post
    if z[foot_of_upper_post] < head <= z[-1]:
        return foot_of_upper_post, foot_of_upper_post + int(np.argmax(z[foot_of_upper_post:] >= head))
    return ()


def _with_line(shape: Outline, name: str, at: int, is_grid: bool) -> Outline:
    if name in shape.lines:
        return shape
    corners = shape.corners.copy()
    corners[at] |= not is_grid and _turns(shape.points)[at] > TURN_AT_AN_EDGE
    lines = dict(sorted([*shape.lines.items(), (name, at)], key=lambda line: line[1]))
    return replace(shape, corners=corners, lines=lines)


def _level_run(points: Floats) -> int:
    """How many points follow the first, outboard at its own height."""
    return int(np.argmin(np.r_[(points[1:, 1] == points[0, 1]) & (np.diff(points[:, 0]) > 0.0), False]))


def _turns(points: Floats) -> Floats:
    """The angle between the chords at each point; none at the ends."""
    chords = np.diff(points, axis=0) @ np.array([1.0, 1.0j])
    return np.r_[0.0, np.abs(np.angle(chords[1:] * chords[:-1].conj())), 0.0]


def _girths(points: Floats) -> Floats:
    return np.r_[0.0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]


def _sharp(points: Floats, smooth: bool) -> Flags:
    """The points that are corners by their geometry alone."""
    sharp = np.ones(len(points), dtype=bool)
    if len(points) < 3:
        return sharp
    chords = np.diff(points, axis=0)
    before, after = chords[:-1], chords[1:]
    turn = _turns(points)[1:-1]
    if not smooth:
        sharp[1:-1] = turn > 1e-9
        return sharp
    ends, begins = (run[1:-1, 0] for run in curves.straight_runs(_girths(points), points))
    on_deck = np.logical_and.accumulate(inboard_and_level(points)[::-1])[::-1]
    sharp[1:-1] = (
        np.all(before * after <= 0.0, axis=1)  # no tangent here could avoid an overshoot
        | (ends & begins & (turn > TURN_BETWEEN_STRAIGHTS))
        | ((ends | begins) & (turn > TURN_AFTER_STRAIGHT))
        | (on_deck[1:] & (turn > TURN_AT_AN_EDGE))
    )
    sharp[_end_of_post(points, turn)] = True
    upside_down = points[::-1] * (1.0, -1.0)
    sharp[-1 - _end_of_post(upside_down, turn[::-1])] = True
    return sharp


def _end_of_post(points: Floats, turn: Floats) -> int:
    """The index of the corner at which a section leaves a post at its bottom; or that of its first point, if none.

    A post counts as a straight run, even if it has only two points or a little thickness. A stub of a post is too short
    to set a tangent.
    """
    neck = int(np.argmax(points[:, 0] > NO_THICKNESS * points[:, 0].max())) - 1
    is_corner = False
    if neck > 0:
        post, body = np.diff(points[neck - 1 : neck + 2], axis=0)
        is_stub = np.hypot(*post) < STUB * np.hypot(*body)
        is_corner = post[1] > abs(post[0]) and (turn[neck - 1] > TURN_AFTER_STRAIGHT or is_stub)
    return neck if is_corner else 0


def section_curve(outline: Outline, order: Ints, at: Floats, by_height: bool) -> Floats:
    """Poles `[interval, 4, (y, z)]` of the curve that passes point `order[k]` at the parameter `at[k]`.

    Tangents come from the station's own points: as y against z if `by_height`, else against chord length.
    The parameter sets only their lengths. A point named twice is a stretch of no length.
    """
    points = outline.points[order]
    leaving = curves.secants(at, points)
    arriving = leaving.copy()
    twice = order[:-1] == order[1:]
    breaks = np.flatnonzero(outline.corners[order] | np.r_[twice, True] | np.r_[True, twice])
    for first, last in pairwise(breaks):
        if last - first > 1:
            run = slice(first, last + 1)
            slopes = _tangents(points[run], at[run], by_height)
            leaving[first:last], arriving[first:last] = slopes[:-1], slopes[1:]
    return curves.hermite(at, points, leaving, arriving)


def _tangents(points: Floats, at: Floats, by_height: bool) -> Floats:
    own = points[:, 1] if by_height else _girths(points)
    speed = curves.monotone_slopes(at, own[:, None])
    speed[[0, -1], 0] = curves.secants(at, own)[[0, -1]]
    slopes = curves.monotone_slopes(own, points) * speed
    # Shorten, without turning it, any tangent that could overshoot.
    low, high = curves.slope_limits(at, points, 2.5)
    allowed = np.divide(np.clip(slopes, low, high), slopes, out=np.ones_like(slopes), where=slopes != 0.0)
    return slopes * allowed.min(axis=1, keepdims=True)
