"""Parts of a section that the next station lacks: a post, a skeg, a bulb, or the stem over a bulb.

Such a part is called a fin here, and the point at which it meets the rest of the section is its neck. The keel, or the
top, of the next station continues from the neck. The lines of the fin all run to that one point, so that a fin of no
thickness ends exactly at its station, and a thin one adds next to nothing beyond it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cadnav.hull.matching import Place
from cadnav.hull.offsets import SAME
from cadnav.hull.outline import NO_THICKNESS, Outline
from cadnav.units import Floats, Ints

# As shares of the half-breadth of the rest of the section:
MAX_FIN_THICKNESS = 0.25  # also as a share of the fin's own height
MAX_WAIST = 0.5  # also as a share of the half-breadth of the bulb

MIN_FIN_HEIGHT = 0.02  # of the height of the section
MIN_FLARE_AT_NECK = np.radians(20.0)  # a section that widens more evenly than this is a V, and has no fin
SNAP = 0.25  # a point takes an existing knot that lies within this share of the way to the next point


class Fin(NamedTuple):
    """A fin that ends at a station."""

    station: int  # the last station that has it
    neck: int  # the index of the neck among that station's points
    direction: int  # 1 if the stations forward lack the fin, and -1 if those aft do
    is_on_top: bool


class _Path(NamedTuple):
    """A station's points in order, and the parameter round the section at which the loft passes each."""

    order: Ints
    at: Floats


def find_fins(outlines: Sequence[Outline]) -> list[Fin]:
    """The fins that end at any of these stations, which lie between two ends or steps."""
    return [*_fins(outlines, is_on_top=False), *_fins(outlines, is_on_top=True)]


def end_fins(
    fins: Sequence[Fin], outlines: Sequence[Outline], knots: Floats, places: Sequence[Place], is_grid: bool
) -> tuple[Floats, list[Place]]:
    """Match the stations beyond each fin with the rest of the section alone.

    Args:
        fins: From `find_fins`.
        outlines: The stations between two ends or steps.
        knots, places: From `match`.
        is_grid: Whether the waterlines are the lines along the hull.

    Returns:
        The knots, with any that had to be added, and the new place of each station.
    """
    if not fins:
        return knots, list(places)
    paths = [_Path(order, knots[at]) for order, at in places]
    for fin in fins:
        own = paths[fin.station]
        at_neck = own.at[own.order == fin.neck]
        neck = float(at_neck.min() if fin.is_on_top else at_neck.max())
        for station in _stations_without(fin, fins, outlines, is_grid):
            paths[station] = _without_fin(outlines[station], paths[station], neck, fin.is_on_top, knots, is_grid)
            knots = np.union1d(knots, paths[station].at)
    return knots, [(path.order, np.searchsorted(knots, path.at)) for path in paths]


def _from_fin(outline: Outline, is_on_top: bool) -> Floats:
    """The points of a section, turned upside down if need be so that the fin is at the bottom."""
    return outline.points[::-1] * (1.0, -1.0) if is_on_top else outline.points


def _fins(outlines: Sequence[Outline], is_on_top: bool) -> Iterator[Fin]:
    sections = [_from_fin(outline, is_on_top) for outline in outlines]
    for station, points in enumerate(sections):
        for direction in (-1, 1):
            if not 0 <= station + direction < len(sections):
                continue
            if outlines[station].gap and outlines[station + direction].gap:
                continue  # both are in two pieces, and each piece carries on
            neck = _neck(points, keel_beside=sections[station + direction][0, 1])
            if neck is not None:
                yield Fin(station, len(points) - 1 - neck if is_on_top else neck, direction, is_on_top)


def _neck(points: Floats, keel_beside: float) -> int | None:
    """The top of a fin at the bottom of a section, if the next station's keel lies above the middle of the fin."""
    y, z = points.T
    if keel_beside <= z[0] + SAME or len(points) < 3:
        return None
    height = z - z[0]
    thickness = np.maximum.accumulate(y)
    rest = np.r_[np.maximum.accumulate(y[::-1])[::-1][1:], 0.0]
    flare = np.r_[np.arctan2(np.diff(y), np.diff(z)), 0.0] - np.arctan2(y, height)

    is_post = thickness <= NO_THICKNESS * rest
    is_skeg = (thickness <= MAX_FIN_THICKNESS * np.minimum(rest, height)) & (flare > MIN_FLARE_AT_NECK)
    is_narrowest = np.r_[False, (y[1:-1] <= y[:-2]) & (y[1:-1] <= y[2:]), False]
    is_waist = is_narrowest & (y <= MAX_WAIST * thickness) & (y < rest)
    is_lacking = (height > MIN_FIN_HEIGHT * np.ptp(z)) & (keel_beside > z[0] + height / 2.0)
    necks = np.flatnonzero((is_post | is_skeg | is_waist) & is_lacking & (rest > 0.0))
    if not len(necks):
        return None
    return int(necks[np.argmin(np.abs(z[necks] - keel_beside))])


def _stations_without(fin: Fin, fins: Sequence[Fin], outlines: Sequence[Outline], is_grid: bool) -> Iterator[int]:
    """The stations beyond a fin, up to the next fin. In a grid they stop where the hull fills the fin's waterlines."""
    with_fins = {
        other.station for other in fins if other.is_on_top == fin.is_on_top and other.direction != fin.direction
    }
    foot = _from_fin(outlines[fin.station], fin.is_on_top)[0, 1]
    neck = outlines[fin.station].points[fin.neck, 1] * (-1.0 if fin.is_on_top else 1.0)
    station = fin.station + fin.direction
    while 0 <= station < len(outlines) and station not in with_fins:
        if is_grid and _from_fin(outlines[station], fin.is_on_top)[0, 1] <= (foot + neck) / 2.0:
            return
        yield station
        station += fin.direction


def _without_fin(outline: Outline, path: _Path, neck: float, is_on_top: bool, knots: Floats, is_grid: bool) -> _Path:
    """A station's path, changed so that it stays at its keel, or its top, for all the lines of the fin."""
    girths = outline.girths
    marked = [point for name, point in outline.lines.items() if name in outline.station.marks]
    # In a grid every point lies on a line along the hull.
    on_lines = np.isin(path.order, list(outline.lines.values())) | is_grid
    is_marked = np.isin(path.order, marked)
    if not is_on_top:
        return _from_neck(path, neck, girths[path.order], on_lines, is_marked, knots)
    inverted = _Path(path.order[::-1], -path.at[::-1])
    inverted = _from_neck(inverted, -neck, -girths[inverted.order], on_lines[::-1], is_marked[::-1], -knots[::-1])
    return _Path(inverted.order[::-1], -inverted.at[::-1] + 0.0)


def _from_neck(
    path: _Path, neck: float, girths: Floats, on_lines: np.ndarray, is_marked: np.ndarray, knots: Floats
) -> _Path:
    """Hold the first point as far as the neck, and share out the points from there to the next line by their girth."""
    keel = path.order[0]
    is_keel = path.order == keel
    in_fin = path.at <= neck
    if path.at[is_keel].max() >= neck or np.any(is_marked & in_fin & ~is_keel):
        return path  # the marks of the table have settled it
    stays = on_lines & ~in_fin
    stays[-1] = True
    first_kept = int(np.argmax(stays))
    _, moved = np.unique(girths[:first_kept], return_index=True)
    moved = moved[~is_keel[moved] & (path.order[moved] != path.order[first_kept])]
    share = (girths[moved] - girths[0]) / (girths[first_kept] - girths[0])
    at = _snapped(np.r_[neck, neck + share * (path.at[first_kept] - neck), path.at[first_kept]], knots)
    order = np.r_[keel, keel, path.order[moved], path.order[first_kept:]]
    return _Path(order, np.r_[path.at[0], at[:-1], path.at[first_kept:]])


def _snapped(at: Floats, knots: Floats) -> Floats:
    """Parameters moved onto the knots that are close to them, which would otherwise bound slivers."""
    nearest = knots[np.argmin(np.abs(at[:, None] - knots), axis=1)]
    steps = np.diff(at)
    room = SNAP * np.minimum(np.r_[0.0, steps], np.r_[steps, 0.0])
    return np.where(np.abs(nearest - at) <= room, nearest, at)
