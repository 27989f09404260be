"""Which points of neighbouring stations lie on one line along the hull.

All stations share one set of knots round the section, and every point takes a knot of its own. The number of
knots depends on the fullest station, not on the number of stations.
"""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from cadnav.hull.outline import Outline
from cadnav.units import Floats, Ints

# Knots for each point of the fullest station, where the stations do not correspond point by point.
SPARE = 3

Place = tuple[Ints, Ints]  # a station's points in order, and the knot of each


def match(outlines: Sequence[Outline], waterlines: Sequence[float]) -> tuple[Floats, list[Place]]:
    """The shared knots and, for each station, its points in order with the knot of each."""
    girths = [outline.girths for outline in outlines]
    lines = _line_girths(outlines, girths)
    if not waterlines:
        lines = _with_corner_lines(lines, outlines, girths)
    knots = [0.0]
    pairs: list[list[tuple[int, int]]] = [[(0, 0)] for _ in outlines]
    for start, end in pairwise(lines):
        if np.all(end == start):
            continue
        inside = [np.flatnonzero((s > a) & (s < b)) for s, a, b in zip(girths, start, end, strict=True)]
        heights = [outline.points[own, 1] for outline, own in zip(outlines, inside, strict=True)]
        if waterlines:
            for outline, own, matched in zip(outlines, inside, heights, strict=True):
                if 1 in own:  # the point next to the keel, which is then the first of these
                    matched[0] = _height_to_match(outline, waterlines)
            fractions, taken = _by_waterline(heights, np.array(waterlines))
        else:
            shares = [(s[own] - a) / (b - a) for s, own, a, b in zip(girths, inside, start, end, strict=True)]
            fractions, taken = share_out(shares, heights, list(end > start))
        first = len(knots)
        knots.extend(knots[-1] + np.max(end - start) * np.r_[fractions, 1.0])
        for found, s, own, slots, b in zip(pairs, girths, inside, taken, end, strict=True):
            found.extend(zip(own, first + slots, strict=True))
            found.extend((point, len(knots) - 1) for point in np.flatnonzero(s == b).tolist())
    return np.array(knots), [(np.array(found)[:, 0], np.array(found)[:, 1]) for found in pairs]


def level_stem(stem: Outline, own: Place, inner: Outline, theirs: Place) -> tuple[Outline, Place]:
    """An end with no breadth, drawn anew so that each corner of the next station runs to it at its own height.

    A share of the girth would carry a bilge part of the way up the stem, and leave the bow hollow. The stem's ends
    and its lines stay where they are, as do its points that already face one as high.
    """
    had = {knot: stem.points[k, 1] for k, knot in zip(*own, strict=True)}
    facing = {knot: inner.points[k, 1] for k, knot in zip(*theirs, strict=True)}
    held = {0, len(stem.points) - 1, *stem.lines.values()}
    kept = {knot: had[knot] for k, knot in zip(*own, strict=True) if k in held or had[knot] == facing.get(knot)}
    corners = [knot for k, knot in zip(*theirs, strict=True) if inner.corners[k] and knot not in kept]
    if not corners or len(stem.points) == 1:
        return stem, own
    knots = np.array(sorted([*kept, *corners]))
    ceiling = np.minimum.accumulate([kept.get(knot, np.inf) for knot in knots[::-1]])[::-1]
    wanted = np.maximum.accumulate(np.minimum([kept[k] if k in kept else facing[k] for k in knots], ceiling))
    z, order = np.unique(wanted, return_inverse=True)
    sharp = np.zeros(len(z), dtype=bool)
    sharp[order[[knot not in kept or stem.corners[own[0][own[1] == knot]].any() for knot in knots]]] = True
    return Outline(stem.station, np.column_stack([np.zeros(len(z)), z]), sharp, {}), (order, knots)


def _line_order(outlines: Sequence[Outline], girths: list[Floats]) -> list[str]:
    """The names of the lines, from the keel to the deck."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for outline in outlines:
        for name in outline.lines:
            sorter.add(name)
        for before, after in outline.order:
            sorter.add(after, before)
    try:
        sorter.prepare()
    except CycleError as error:
        steps = list(pairwise(error.args[1]))
        holders = [[outline for outline in outlines if step in outline.order] for step in steps]
        (a, b), rare = min(zip(steps, holders, strict=True), key=lambda entry: len(entry[1]))
        raise rare[0].station.error(
            f"has {a.strip()!r} before {b.strip()!r}, the other way round from other stations, so those lines "
            "cross; give the marks in one order from keel to deck"
        ) from None
    # Lines that never share a station, as at the stern and at the bow, are ordered by their place round the girth.
    shares: dict[str, float] = {}
    for outline, girth in zip(outlines, girths, strict=True):
        shares |= {name: girth[point] / girth[-1] for name, point in outline.lines.items() if girth[-1] > 0.0}
    order: list[str] = []
    ready: list[str] = []
    while sorter.is_active():
        ready += sorter.get_ready()
        first = min(ready, key=lambda name: shares.get(name, 0.0))
        ready.remove(first)
        order.append(first)
        sorter.done(first)
    return order


def _line_girths(outlines: Sequence[Outline], girths: list[Floats]) -> Floats:
    """The girth `[line, station]` at which each line crosses, from the keel to the middle of the deck.

    Where a station lacks a mark, the line keeps the share of the girth that it has at the nearest one with it.
    Between two stations with it, the share changes gradually from one to the other.
    """
    marked = [
        [
            s[outline.lines[name]] if name in outline.lines else np.nan
            for outline, s in zip(outlines, girths, strict=True)
        ]
        for name in _line_order(outlines, girths)
    ]
    lines = np.array([np.zeros(len(girths)), *marked, [s[-1] for s in girths]])
    for k in range(1, len(lines) - 1):
        known = np.flatnonzero(~np.isnan(lines[k]))
        for station in np.flatnonzero(np.isnan(lines[k])).tolist():
            after = int(np.searchsorted(known, station))
            beside = known[max(after - 1, 0) : after + 1]
            guides = [_girth_like(lines, k, station, guide) for guide in beside]
            girth = float(np.interp(station, beside, guides))
            low, high = lines[k - 1, station], np.nanmin(lines[k + 1 :, station])
            lines[k, station] = _onto_point(girth, girths[station], low, high)
    return lines


def _girth_like(lines: Floats, line: int, station: int, guide: int) -> float:
    """The girth of a line at a station, if it lies between its neighbouring lines as it does at the station `guide`."""
    own = lines[line + 1 :, station]
    theirs = lines[line + 1 :, guide]
    next_shared = np.flatnonzero(~np.isnan(own + theirs))[0]
    whole = theirs[next_shared] - lines[line - 1, guide]
    share = (lines[line, guide] - lines[line - 1, guide]) / whole if whole > 0.0 else 0.5
    low = lines[line - 1, station]
    high = np.nanmin(own)
    if share >= 1.0:
        return float(high)
    return float(min(low + share * (own[next_shared] - low), high))


def _onto_point(girth: float, girths: Floats, low: float, high: float) -> float:
    """Move a line that nearly meets a free point onto it, rather than leave a sliver between them."""
    free = girths[(girths > low) & (girths < high)]
    if not len(free) or girth in (low, high):
        return girth
    nearest = free[np.argmin(np.abs(free - girth))]
    after = np.searchsorted(girths, girth)
    return float(nearest) if abs(nearest - girth) < (girths[after] - girths[after - 1]) / 3.0 else girth


def _with_corner_lines(lines: Floats, outlines: Sequence[Outline], girths: list[Floats]) -> Floats:
    """Unmarked corners form lines too, wherever every station has the same number between two lines."""
    found = [lines[0]]
    for start, end in pairwise(lines):
        corners = [
            s[outline.corners & (s > a) & (s < b)]
            for outline, s, a, b in zip(outlines, girths, start, end, strict=True)
        ]
        counts = {len(own) for own, outline in zip(corners, outlines, strict=True) if outline.station.has_breadth}
        if len(counts) == 1 and (count := counts.pop()):
            guide = next(k for k, own in enumerate(corners) if len(own) == count)
            shares = (corners[guide] - start[guide]) / (end[guide] - start[guide])
            filled = [
                own if len(own) == count else a + shares * (b - a)
                for own, a, b in zip(corners, start, end, strict=True)
            ]
            found.extend(np.array(filled).T)
        found.append(end)
    return np.array(found)


def _height_to_match(outline: Outline, waterlines: Sequence[float]) -> float:
    """The waterline that the second point of a station in a grid lies on; normally its own.

    A zero just over the keel is matched nearly as the keel is, so that the hull does not jump as the keel passes it.
    """
    (_, keel), (y, z) = outline.points[:2].tolist()
    below = [height for height in waterlines if height < z]
    if y > 0.0 or not below or keel <= below[-1]:
        return z
    return below[0] + (z - below[0]) * (z - keel) / (z - below[-1])


def _by_waterline(heights: list[Floats], waterlines: Floats) -> tuple[Floats, list[Ints]]:
    """In a grid, each waterline is a line along the hull."""
    used = np.unique(np.concatenate(heights))
    if not len(used):
        return used, [np.zeros(0, dtype=np.int64)] * len(heights)
    low, high = waterlines[waterlines < used[0]][-1], waterlines[waterlines > used[-1]][0]
    return (used - low) / (high - low), [np.searchsorted(used, own) for own in heights]


def share_out(shares: list[Floats], heights: list[Floats], is_open: list[bool]) -> tuple[Floats, list[Ints]]:
    """Knots between 0 and 1 for points at these shares of a girth, and the knot that each point takes."""
    most = max(len(own) for own in shares)
    counted = [k for k, wide in enumerate(is_open) if wide]
    if all(len(shares[k]) == most for k in counted):
        table = np.array([shares[k] for k in counted])
        level = (
            all(np.array_equal(heights[k], heights[counted[0]]) for k in counted)
            and np.ptp(np.r_[heights[counted[0]], 0.0]) > 0
        )
        if level or np.all(np.abs(np.diff(table, axis=0)) < 0.25 / (most + 1)):
            return table.mean(axis=0), [np.arange(len(own)) for own in shares]
    pooled = np.sort(np.concatenate(shares))
    knots = pooled[np.r_[True, np.diff(pooled) > 1e-4]]
    if not most <= len(knots) <= SPARE * most:
        even = np.linspace(0.0, 1.0, SPARE * most + 2)
        knots = (0.8 * np.quantile(np.r_[0.0, pooled, 1.0], even) + 0.2 * even)[1:-1]
    return knots, [_nearest_distinct(own, knots) for own in shares]


def _nearest_distinct(shares: Floats, knots: Floats) -> Ints:
    rank = np.arange(len(shares))
    nearest = np.searchsorted((knots[:-1] + knots[1:]) / 2.0, shares)
    return np.clip(np.maximum.accumulate(nearest - rank), 0, len(knots) - len(shares)) + rank
