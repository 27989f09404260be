"""A table of offsets, checked and in metres."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import shapely

from cadnav.errors import InputError, finite, located
from cadnav.units import Floats

# Lengths below this, in metres, are rounding. OpenCascade cannot build on anything much finer.
SAME = 1e-6
# No vessel reaches this far from its origin, in metres, and beyond it rounding exceeds OpenCascade's tolerance.
FARTHEST = 1e6
DECK_SLOPE = 0.25  # the steepest camber that still counts as a deck
MAX_DIP = 0.02  # of a section's height; points that run further back down the centreline are out of order
# A loft of this size takes some twenty seconds.
MOST_STATIONS, MOST_IN_STATION, MOST_POINTS, MOST_MARKS = 5000, 2000, 250_000, 50
MOST_STEPS, MOST_ZIGZAG = 200, 4_000_000


@dataclass(frozen=True)
class Station:
    """The port half of one section, from the keel to the deck."""

    x: float
    points: tuple[tuple[float, float], ...]  # (y, z)
    marks: tuple[str, ...]  # one a point; empty where the point is no knuckle
    place: str  # where it was given, for messages

    @property
    def outline(self) -> Floats:
        """The points, with a level line to the centreline from the first and the last."""
        return np.array([(0.0, self.points[0][1]), *self.points, (0.0, self.points[-1][1])])

    @property
    def has_breadth(self) -> bool:
        return any(y > 0.0 for y, _ in self.points)

    @property
    def closed_rail(self) -> int | None:
        """The index of the rail, where the bulwarks of the two sides have met on the centreline; else None.

        From that marked point the section runs back down the centreline to the marked foot of the bulwark.
        """
        if not any(self.marks):
            return None
        y, z = np.array(self.points).T
        first = len(y) - int(np.argmax(np.r_[y[::-1] > 0.0, True]))
        if first == len(y):
            return None
        rail = first + int(np.argmax(z[first:]))
        foot = rail + int(np.argmin(z[rail:]))
        if z[0] <= z[foot] < z[rail] and self.marks[rail] and self.marks[foot]:
            return rail
        return None

    @property
    def outline_to_rail(self) -> Floats:
        """The outline, without the inside of bulwarks that have met on the centreline."""
        rail = self.closed_rail
        return self.outline if rail is None else self.outline[: rail + 2]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.place}: the station at x = {self.x:g} {problem}")


@dataclass(frozen=True)
class Offsets:
    """Stations from aft to forward. `waterlines` is empty unless those of a grid hold every inner point.

    A list of points may have waterlines too. `is_tabulated` says that the table itself was a grid.
    """

    stations: tuple[Station, ...]
    waterlines: tuple[float, ...]
    is_tabulated: bool = False

    @property
    def between_steps(self) -> list[list[Station]]:
        """The stations from each end or step to the next. One that is given twice alike is listed once."""
        groups = [[self.stations[0]]]
        for aft, fore in pairwise(self.stations):
            if aft.x != fore.x:
                groups[-1].append(fore)
            elif aft.points != fore.points:
                groups.append([fore])
        return groups


def signed_area(points: Floats) -> Floats:
    """The area inside `points[..., corner, (y, z)]`, positive if they run anticlockwise."""
    y, z = points[..., 0], points[..., 1] - points[..., :1, 1]
    return 0.5 * np.sum(y * np.roll(z, -1, axis=-1) - z * np.roll(y, -1, axis=-1), axis=-1)


def is_level_edge(points: Floats) -> bool:
    """Whether a section's `points[k, (y, z)]` have breadth but no height, as where a scow's bottom meets its deck."""
    return bool(points[:, 0].any() and np.ptp(points[:, 1]) <= SAME)


def first_gap(points: Floats) -> tuple[int, ...]:
    """Where a run of zeros parts a section's `points[k, (y, z)]`, as between a bulb and the stem over it.

    Returns:
        The indices of the first and the last zero of the first such run; empty if the section is in one piece.
    """
    wide = np.flatnonzero(points[:, 0] > 0.0)
    for before, after in pairwise(wide.tolist()):
        if after - before > 2:
            return before + 1, after - 1
    return ()


def leading_zeros(points: Floats) -> Floats:
    """The heights of those `points[k, (y, z)]` that lie on the centreline before the first that has breadth."""
    wide = np.flatnonzero(points[:, 0] > 0.0)
    return points[: wide[0], 1] if len(wide) else points[:, 1]


def to_unit_box(points: Floats) -> Floats:
    """`points[corner, (y, z)]` stretched to run from 0 to 1 both ways, so that shapes of any size compare."""
    return (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), SAME)


def check_counts(stations: int, in_station: int, points: int, marks: int = 0) -> None:
    """Refuse offsets too many to loft in good time."""
    for count, most, what in (
        (stations, MOST_STATIONS, "stations"),
        (in_station, MOST_IN_STATION, "points in one station"),
        (points, MOST_POINTS, "points"),
        (marks, MOST_MARKS, "marked lines"),
    ):
        if count > most:
            raise InputError(f"there are {count:,} {what}, over the limit of {most:,}; thin them out")


def grid_offsets(
    x: Sequence[float],
    z: Sequence[float],
    half_breadths: Iterable[Sequence[float | None]],
    scale: float = 1.0,
    places: Sequence[str] | None = None,
    heading: str = "",
) -> Offsets:
    """Offsets from a row of half-breadths for each x, with None where a waterline has no value."""
    with located(heading):
        heights = [_length(height, "a waterline's z", scale) for height in z]
        _check_waterlines(heights)
    rows = [list(row) for row in half_breadths]
    if len(rows) != len(x):
        raise InputError(f"there are {len(x)} stations but {len(rows)} rows of half-breadths; give one row a station")
    with located(heading):
        check_counts(len(x), len(z), len(x) * len(z))
    stations = []
    for number, (at, row) in enumerate(zip(x, rows, strict=True)):
        place = places[number] if places else f"row {number + 1}"
        with located(place):
            if len(row) != len(heights):
                raise InputError(f"{len(row)} half-breadths for {len(heights)} waterlines; give one for each")
            points = [
                (_half_breadth(y, f"the half-breadth at z = {height:g}", scale), height)
                for y, height in zip(row, heights, strict=True)
                if y is not None
            ]
            points.sort(key=lambda point: point[1])
            stations.append(Station(_length(at, "x", scale), tuple(points), ("",) * len(points), place))
    return Offsets(_checked(stations), tuple(sorted(heights)), is_tabulated=True)


def point_offsets(rows: Iterable[Sequence[Any]], scale: float = 1.0, places: Sequence[str] | None = None) -> Offsets:
    """Offsets from rows of x, y, z and an optional mark, station by station."""
    points = []
    for number, row in enumerate(rows):
        place = places[number] if places else f"point {number + 1}"
        with located(place):
            if not hasattr(row, "__len__") or len(row) not in (3, 4):
                raise InputError(f"{row!r} is no point; give x, y, z and, for a knuckle, a mark")
            x, y, z = (_length(row[0], "x", scale), _half_breadth(row[1], "y", scale), _length(row[2], "z", scale))
        mark = str(row[3]).strip() if len(row) == 4 and row[3] is not None else ""
        points.append(Station(x, ((y, z),), (mark,), place))
    groups = [list(group) for _, group in groupby(points, key=lambda point: point.x)]
    for (a, *more), (b, *others) in pairwise(groups):
        if not (more or others) and abs(a.x - b.x) < 1e-3:
            raise InputError(f"{b.place}: x is {b.x:.10g}, after {a.x:.10g}; give all the points of a station one x")
    with located(points[0].place if points else ""):
        marks = {point.marks[0] for point in points} - {""}
        check_counts(len(groups), max(map(len, groups), default=0), len(points), len(marks))
    return section_offsets(
        [
            Station(run[0].x, tuple(p.points[0] for p in run), tuple(p.marks[0] for p in run), run[0].place)
            for group in groups
            for run in _sections_in(group)
        ]
    )


def station_at(x: float, points: Iterable[Sequence[float]], marks: Iterable[str], place: str) -> Station:
    """A station from its (y, z) in metres, each checked."""
    with located(place):
        checked = tuple((_half_breadth(y, "a half-breadth", 1.0), _length(z, "a height", 1.0)) for y, z in points)
        return Station(_length(x, "x", 1.0), checked, tuple(marks), place)


def section_offsets(stations: Sequence[Station], waterlines: Sequence[float] = ()) -> Offsets:
    """Offsets from stations in order of x. Any `waterlines` hold all but the first and last point of each."""
    turned = [_without_dips(_keel_first(station)) if station.points else station for station in stations]
    for end, inner in ((0, 1), (-1, -2)) if len(turned) > 1 else ():
        turned[end] = _marked_like(turned[end], turned[inner])
    checked = _checked(turned)
    return Offsets(checked, tuple(waterlines) or _shared_waterlines(checked), is_tabulated=bool(waterlines))


def _length(value: Any, what: str, scale: float) -> float:
    metres = finite(value, what) * scale
    if abs(metres) > FARTHEST:
        raise InputError(f"{what} is {metres:g} m, beyond the limit of {FARTHEST:g} m; check the value and the units")
    return metres + 0.0


def _half_breadth(value: Any, what: str, scale: float) -> float:
    y = _length(value, what, scale)
    if y < -SAME:
        raise InputError(f"{what} is {value:g}; give half-breadths, zero or more, as the other side is mirrored")
    return y if y > SAME else 0.0


def _check_waterlines(heights: list[float]) -> None:
    if len(heights) < 2:
        raise InputError(f"the table has {len(heights)} waterline(s); give at least two")
    way = np.sign(heights[-1] - heights[0])
    for before, after in pairwise(heights):
        if (after - before) * way <= SAME:
            raise InputError(f"the waterline z = {after:g} follows z = {before:g}; give each once, in order")


def _sections_in(points: list[Station]) -> list[list[Station]]:
    """Split the points at one x where they drop back to begin another section.

    A section begins as the first did: with the same mark, on the centreline, or at the same height. Any
    other drop is part of the section, so that rows out of order are refused rather than read as a step.
    """
    (first_y, first_z), first_mark = points[0].points[0], points[0].marks[0]
    starts = [0]
    for k in range(2, len(points) - 1):
        (y, z), (next_y, next_z) = points[k].points[0], points[k + 1].points[0]
        if first_mark:
            again = points[k].marks[0] == first_mark
        elif first_y == 0.0:
            again = y == 0.0 and (next_y > 0.0 or next_z > z)
        else:
            from_top = points[k - 1].points[0][1] == max(p.points[0][1] for p in points[:k])
            again = z == first_z and (from_top or y == first_y)
        if again and z < points[k - 1].points[0][1] and any(point.has_breadth for point in points[starts[-1] : k]):
            starts.append(k)
    return [points[a:b] for a, b in pairwise([*starts, len(points)])]


def _keel_first(station: Station) -> Station:
    if station.points[0][1] > station.points[-1][1] and signed_area(station.outline) <= 0.0:
        return replace(station, points=station.points[::-1], marks=station.marks[::-1])
    return station


def _without_dips(station: Station) -> Station:
    """A station whose points on the centreline never run back down by a little. Such a dip encloses nothing.

    The point that stands too far is moved onto the one from which the section leaves the centreline, or rejoins it.
    """
    y, z = np.array(station.points).T
    wide = np.flatnonzero(y > 0.0)
    if not len(wide) or station.closed_rail is not None:
        return station
    level = z.copy()
    below = slice(0, wide[0])
    above = slice(wide[-1] + 1, len(z))
    level[below] = np.minimum.accumulate(z[below][::-1])[::-1]
    level[above] = np.maximum.accumulate(z[above])
    if np.array_equal(level, z) or np.abs(level - z).max() > MAX_DIP * np.ptp(z):
        return station
    return replace(station, points=tuple(zip(y.tolist(), level.tolist(), strict=True)))


def _marked_like(end: Station, inner: Station) -> Station:
    """An end of no height has no up or down of its own, so its marks run as its neighbour's do."""
    own = [mark for mark in end.marks if mark and mark in inner.marks]
    if len({z for _, z in end.points}) == 1 and len(own) > 1 and own[::-1] == sorted(own, key=inner.marks.index):
        return replace(end, points=end.points[::-1], marks=end.marks[::-1])
    return end


def _shared_waterlines(stations: Sequence[Station]) -> tuple[float, ...]:
    """The heights of a list of points that is a grid in all but its layout."""
    heights = tuple(z for _, z in stations[0].points)
    same = all(tuple(z for _, z in station.points) == heights and not any(station.marks) for station in stations)
    return heights if same and all(b - a > SAME for a, b in pairwise(heights)) else ()


def _checked(stations: list[Station]) -> tuple[Station, ...]:
    """The stations from aft, without the empty ones beyond the ends."""
    if stations and stations[0].x > stations[-1].x:
        stations = stations[::-1]
    for aft, fore in pairwise(stations):
        if fore.x != aft.x and fore.x - aft.x <= SAME:
            raise fore.error(f"stands next to x = {aft.x:g}, out of order; list the stations in order of x")
    full = [k for k, station in enumerate(stations) if station.has_breadth]
    if not full:
        raise InputError(f"{stations[0].place + ': ' if stations else ''}no station has any breadth; give the offsets")
    for station in stations[full[0] : full[-1]]:
        if not station.has_breadth:
            raise station.error("has no breadth, which parts the hull in two; give its offsets or remove it")
    stations = [station for station in stations[max(full[0] - 1, 0) : full[-1] + 2] if station.points]
    if stations[0].x == stations[-1].x:
        raise stations[0].error("is the only one; give at least two")
    for end, inner in ((stations[0], stations[1]), (stations[-1], stations[-2])):
        if end.x == inner.x:
            raise end.error("has two sections, a step with no hull beyond it; keep one")
    for first, third in zip(stations, stations[2:], strict=False):
        if first.x == third.x:
            raise third.error("has three sections; a step takes two, in the order of the table")
    _check_effort(stations)
    for station in stations:
        _check_section(station, at_end=station.x in (stations[0].x, stations[-1].x))
    return tuple(stations)


def _check_effort(stations: list[Station]) -> None:
    """Each step is a loft of its own, and the search for crossings grows as the square of a section's reversals."""
    steps = [fore for aft, fore in pairwise(stations) if aft.x == fore.x and aft.points != fore.points]
    if len(steps) > MOST_STEPS:
        raise steps[MOST_STEPS].error(f"is over the limit of {MOST_STEPS} steps; fair the smaller ones")
    ways = [np.diff(station.outline, axis=0) for station in stations]
    turns = np.array([np.sum(np.any(own[1:] * own[:-1] < 0.0, axis=1)) for own in ways])
    if np.sum(turns**2) > MOST_ZIGZAG:
        raise stations[int(np.argmax(turns))].error(
            f"turns back {turns.max()} times, and with the rest is over the limit of zigzag; fair the offsets"
        )


def _check_section(station: Station, at_end: bool) -> None:
    marks = [mark for mark in station.marks if mark]
    for mark in marks:
        if marks.count(mark) > 1:
            raise station.error(
                f"has the mark {mark!r} twice; give each knuckle line its own mark, "
                "or for a step start both sections on the centreline"
            )
    outline = station.outline_to_rail
    if not station.has_breadth and np.all(outline == outline[0]):
        return
    if is_level_edge(outline):
        if not at_end or np.ptp(outline[:, 1]) > 0.0:
            raise station.error(f"has breadth but no height, all at z = {outline[0, 1]:g}; give a point above or below")
    elif not shapely.is_simple(shapely.linestrings(outline)) or np.any(np.diff(outline[outline[:, 0] == 0.0, 1]) < 0.0):
        y, z = _crossing(outline)
        raise station.error(f"crosses itself near y = {y:g}, z = {z:g}; list its points in order from keel to deck")


def _crossing(outline: Floats) -> Floats:
    """A point where an outline, closed along the centreline, meets itself."""
    outline = outline[np.r_[True, np.diff(outline, axis=0).any(axis=1)]]
    edges = shapely.linestrings(np.stack([outline[:-1], outline[1:]], axis=1))
    for a, b in zip(*shapely.STRtree(edges).query(edges, predicate="intersects"), strict=True):
        common = shapely.intersection(edges[a], edges[b])
        if b > a + 1 or (b == a + 1 and common.length > 0.0):
            return np.array(common.centroid.coords[0])
    return outline[-1]
