"""The knuckles of a hull that has no marks, followed from section to section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cadnav.hull.offsets import Station
from cadnav.units import Floats

KNUCKLE, FADED = math.radians(15.0), math.radians(2.0)  # the least turn half way along, and where it is lost
STEEPEST_BOTTOM = math.radians(50.0)
WIDEST_KEEL = 0.25  # of the half-breadth
MOST = 6  # more than these are the facets of a round bilge


def is_chine(points: Floats, k: int, below: float, above: float) -> bool:
    """Whether a shallow bottom turns up at a point of a section, which has these slopes beside it."""
    y, z = points.T
    is_low, is_keel = z[k] <= z.min() + 0.7 * np.ptp(z), y[k] <= WIDEST_KEEL * y.max()
    return is_low and not is_keel and abs(below) <= STEEPEST_BOTTOM < above and above - below >= KNUCKLE


def rabbet(points: Floats) -> int:
    """The point of a section at which its bottom starts: over any skeg or box keel, or else on the centreline."""
    y = points[: points[:, 0].argmax() + 1, 0]
    real = np.flatnonzero(np.linalg.norm(np.diff(points[: len(y)], axis=0), axis=1) > 1e-6)
    steep = (_slopes(points)[real] > STEEPEST_BOTTOM) & (y[real + 1] > 1e-6)
    tops = real[1:][steep[:-1] & ~steep[1:]]
    return int(np.r_[np.flatnonzero(y <= 1e-6), tops[y[tops] <= WIDEST_KEEL * y[-1]]].max(initial=0))


def marked(stations: Sequence[Station]) -> list[Station]:
    """With the corners under the sheer of the middle section marked: "chine", and "knuckle 1" onwards from the keel."""
    x = np.array([station.x for station in stations])
    middle = int(np.argmin(np.abs(x - (x[0] + x[-1]) / 2.0)))
    points, marks = np.array(stations[middle].points), [list(station.marks) for station in stations]
    corners = np.flatnonzero(np.abs(_turns(stations[middle])) >= KNUCKLE).tolist()
    if not 0 < len(corners) <= MOST:
        return list(stations)
    slopes = _slopes(points)
    chine = next((k for k in corners[::-1] if is_chine(points, k, slopes[k - 1], slopes[k])), None)
    names = {k: f"knuckle {n}" for n, k in enumerate((k for k in corners if k != chine), 1)}
    for way in (np.s_[middle:], np.s_[middle::-1]):
        lowest = [0] * len(stations[way])
        for corner in corners:
            for j, k in enumerate(_followed(stations[way], corner, lowest)):
                marks[way][j][k], lowest[j] = names.get(corner, "chine"), k
    return [replace(station, marks=tuple(own)) for station, own in zip(stations, marks, strict=True)]


def _slopes(points: Floats) -> Floats:
    return np.arctan2(*np.diff(points, axis=0).T[::-1])


def _turns(station: Station) -> Floats:
    """At each point; none on the centreline, nor from the sheer onwards."""
    points = np.array(station.points)
    turns = np.zeros(len(points))
    turns[1:-1] = (np.diff(_slopes(points)) + np.pi) % (2.0 * np.pi) - np.pi
    turns[station.marks.index("sheer") if "sheer" in station.marks else len(turns) :] = 0.0
    return turns * (points[:, 0] > 0.0)


def _followed(stations: Sequence[Station], first: int, lowest: Sequence[int]) -> Iterator[int]:
    """The point of each station, beyond its `lowest`, on the line from `first`, until that line fades."""
    yield first
    last, turn, drift = np.array(stations[0].points[first]), _turns(stations[0])[first], np.zeros(2)
    for j in range(1, len(stations)):
        points, turns, run = np.array(stations[j].points), _turns(stations[j]), abs(stations[j].x - stations[j - 1].x)
        off = np.linalg.norm(points - (last + drift * run), axis=1)
        off[np.sign(turn) * turns < max(abs(turn) / 3.0, FADED)] = off[: lowest[j] + 1] = np.inf
        if off[k := int(np.argmin(off))] > 2.0 * run + 0.01 * np.ptp(points, axis=0).max():
            return
        last, turn, drift = points[k], turns[k], (points[k] - last) / run
        yield k
