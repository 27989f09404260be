"""Where a level line lies inside each section of a hull."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cadnav.hull import contours
from cadnav.hull.model import Hull
from cadnav.units import Floats


class Waterline(NamedTuple):
    """Where a level line lies inside one section: from each of `starts` to each of `ends`, in order of y."""

    starts: Floats
    ends: Floats
    gaps: Floats  # the breadth between each part and the next; 0 if there is hull beneath, as between bulwarks

    @property
    def breadth(self) -> float:
        return float(np.sum(self.ends - self.starts))

    @property
    def gap(self) -> float:
        """The breadth of the sea that has hull on both sides of it."""
        return float(np.sum(self.gaps))

    def closes(self, other: Waterline) -> bool:
        """Whether this section has hull at the middle of the other section's widest gap."""
        widest = np.argmax(other.gaps)
        middle = (other.starts[widest + 1] + other.ends[widest]) / 2.0
        return bool(np.any((self.starts < middle) & (middle < self.ends)))


class HullSection:
    """One section of a hull, as short straight edges that run anticlockwise."""

    def __init__(self, curves: Floats, tolerance: float) -> None:
        self._first = curves[:, :-1].reshape(-1, 2)
        self._second = curves[:, 1:].reshape(-1, 2)
        self._tolerance = tolerance

    def waterline(self, z: float) -> Waterline:
        crosses = (self._first[:, 1] < z) != (self._second[:, 1] < z)
        first = self._first[crosses]
        second = self._second[crosses]
        rise = second[:, 1] - first[:, 1]
        y = first[:, 0] + (z - first[:, 1]) / rise * (second[:, 0] - first[:, 0])
        # A falling edge enters the hull. Moving it outwards joins two halves that meet on the centreline.
        order = np.argsort(y + np.sign(rise) * self._tolerance)
        y = y[order]
        inside = np.cumsum(-np.sign(rise[order])) > 0.0
        was_inside = np.r_[False, inside][:-1]
        ends = y[was_inside & ~inside]
        starts = y[inside & ~was_inside][: len(ends)]
        has_breadth = ends - starts > self._tolerance
        starts = starts[has_breadth]
        ends = ends[has_breadth]
        gaps = starts[1:] - ends[:-1]
        for k in range(len(gaps)):
            if self._has_hull_beneath(ends[k] + gaps[k] / 2.0 + self._tolerance, z):
                gaps[k] = 0.0
        return Waterline(starts, ends, gaps)

    def _has_hull_beneath(self, y: float, z: float) -> bool:
        crosses = (self._first[:, 0] < y) != (self._second[:, 0] < y)
        first = self._first[crosses]
        run, rise = (self._second[crosses] - first).T
        return bool(np.any(first[:, 1] + (y - first[:, 0]) / run * rise < z))


def hull_sections(hull: Hull, x: Floats) -> list[HullSection]:
    """The sections of a hull at each x, m."""
    ordered, position = np.unique(x, return_inverse=True)
    index, curves = contours.sections(hull._body, ordered)
    tolerance = 1e-6 * (hull.bounds.ymax - hull.bounds.ymin)
    return [HullSection(curves[index == k], tolerance) for k in position]
