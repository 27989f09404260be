"""The lines plan as points, and the sections that a table of offsets holds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from cadnav.errors import InputError
from cadnav.hull import contours
from cadnav.units import Floats, round_values

if TYPE_CHECKING:
    from cadnav.hull.model import Hull

Curves = dict[float, list[Floats]]  # by the place of each plane, its lines `[point, 2]`

GIRTH_STEPS = 30  # the least number of steps round a section in a list of points
TOLERANCE = 1e-4  # of the hull's size: how far a section may stray from the chords between those points


class Lines(NamedTuple):
    """The port side: `stations` in y and z, `waterlines` in x and y, `buttocks` in x and z, and each view's outline."""

    stations: Curves
    waterlines: Curves
    buttocks: Curves
    profile: list[Floats]
    plan: list[Floats]


def lines_of(hull: Hull, x: Floats, waterlines: Floats | None = None, buttocks: Floats | None = None) -> Lines:
    """By default the waterlines and buttocks are at round values."""
    body = hull._body
    _, _, _, side, keel, deck = hull.bounds
    waterlines = round_values(keel, deck, 8) if waterlines is None else waterlines
    if buttocks is None:
        buttocks = round_values(0.0, side, 5) if side > 0.0 else np.zeros(0)
    index, points = contours.sections(body, x)
    edges, along, low, high, widest = contours.edges(hull._blocks), *contours.silhouette(body)
    profile = np.column_stack([np.r_[along, along[::-1], along[0]], np.r_[low, high[::-1], low[0]]])
    outline = _unbroken(profile)
    if any(station.gap for block in hull._blocks for station in block.outlines):
        # The highest and the lowest points would hide the gap over a bulb, which the centre plane shows.
        outline = [line for _, cut in contours.cuts(body, 0, np.zeros(1)) for line in _joined(cut)]
    plan = np.column_stack([np.r_[along[0], along, along[-1], along[0]], np.r_[0.0, widest, 0.0, 0.0]])
    return Lines(
        {at: _joined(points[index == k], 0) for k, at in enumerate(x.tolist())},
        {at: _joined(cut, 1) for at, cut in contours.cuts(body, 1, waterlines)},
        {at: _joined(cut) for at, cut in contours.cuts(body, 0, buttocks)},
        [*outline, *(edge[:, ::2] for edge in edges)],
        [*_unbroken(plan), *(edge[:, :2] for edge in edges)],
    )


def _unbroken(line: Floats) -> list[Floats]:
    """The parts of a line between its gaps."""
    runs = np.split(line, np.flatnonzero(np.diff(np.isnan(line[:, 1]))) + 1)
    return [run for run in runs if len(run) > 1 and not np.isnan(run[0, 1])]


def _joined(pieces: Floats, y: int | None = None) -> list[Floats]:
    """Many short lines, joined where they meet. Those to starboard go, if `y` names that coordinate."""
    if not len(pieces):
        return []
    lines, far = shapely.multilinestrings(pieces.round(7)), 2.0 * np.abs(pieces).max() + 1.0
    if y is not None:
        lines = shapely.clip_by_rect(lines, -far * (y == 1), -far * (y == 0), far, far)
    whole = shapely.simplify(shapely.line_merge(lines), 1e-6 * np.ptp(pieces))
    return [np.array(line.coords) for line in shapely.get_parts(whole)]


def half_sections(hull: Hull, x: Floats, cure: str) -> Iterator[Floats]:
    """Points `[k, (y, z)]` from the centreline at the keel to the centreline at the deck, at each x.

    `cure` ends the message for a hull that has no such sections.
    """
    size = hull._body.size
    index, points = contours.sections(hull._body, x, 32)
    for k, at in enumerate(x.tolist()):
        pieces = points[index == k]
        if not len(pieces):
            raise InputError(f"the hull has a gap at x = {at:g}{cure}")
        whole = shapely.build_area(shapely.union_all(shapely.linestrings(pieces), grid_size=1e-8 * size))
        if whole.area <= 1e-5 * size * size:  # a stem, or a level edge
            y, z = pieces.reshape(-1, 2).T
            yield np.unique([(0.0, z.min()), (y.max() * (np.ptp(z) <= 1e-6), z.max())], axis=0)
            continue
        port = shapely.intersection(whole, shapely.box(0.0, whole.bounds[1] - 1.0, 9e9, whole.bounds[3] + 1.0))
        sides = [_side(part, 1e-4 * size * size) for part in shapely.get_parts(port) if part.area > 0.0]
        if abs(2.0 * port.area - whole.area) > 1e-3 * size * size or not sides or any(s is None for s in sides):
            raise InputError(f"the section at x = {at:g} is not one symmetric shape on the centreline{cure}")
        yield np.vstack(sorted((side for side in sides if side is not None), key=lambda side: side[0, 1]))


def _side(half: shapely.Polygon, pinhole: float) -> Floats | None:
    """The outline of half a section, less the centreline; None if it has a hole or stands off the centreline."""
    ring = np.array(shapely.geometry.polygon.orient(half).exterior.coords)[:-1]
    central = np.flatnonzero(ring[:, 0] == 0.0)
    if len(central) < 2 or shapely.Polygon(half.exterior).area - half.area > pinhole:
        return None
    first, last = (central[pick(ring[central, 1])] for pick in (np.argmin, np.argmax))
    return np.roll(ring, -first, axis=0)[: (last - first) % len(ring) + 1]


def thinned(section: Floats, size: float) -> Floats:
    """Few enough points for a table, with the corners kept."""
    if len(section) < 3:
        return section
    line = shapely.simplify(shapely.linestrings(section), TOLERANCE * size)
    return np.array(shapely.segmentize(line, line.length / GIRTH_STEPS).coords)


def half_breadths(section: Floats, heights: Floats) -> list[float | None]:
    """The greatest y of a section at each height; None where it has none."""
    (y0, z0), (y1, z1) = section[:-1].T, section[1:].T
    found: list[float | None] = []
    for z in heights.tolist():
        across = (z0 - z) * (z1 - z) < 0.0
        y = y0[across] + (y1 - y0)[across] * (z - z0[across]) / (z1 - z0)[across]
        found.append(max([*y.tolist(), *section[np.abs(section[:, 1] - z) <= 1e-6, 0].tolist()], default=None))
    return found
