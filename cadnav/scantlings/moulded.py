"""Where the moulded hull's bottom, side and deck lie in any section."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import shapely

from cadnav.hull.knuckles import is_chine, rabbet
from cadnav.hull.model import Hull
from cadnav.structure.moulded import Length, lengths_of


class Outline(NamedTuple):
    """The port half of a section from the keel, and the girth to its chine and to its deck edge, where it has them."""

    points: Any
    line: Any
    chine: float | None
    deck_edge: float | None

    @property
    def deck(self) -> float:
        """The z on the centreline."""
        return float(self.points[-1, 1])

    @property
    def keel(self) -> float:
        """Of the bottom, without any skeg or box keel."""
        return float(self.points[rabbet(self.points) :, 1].min())


class Moulded:
    def __init__(self, hull: Hull) -> None:
        self._lengths = lengths_of(hull)
        self._chines = [_chine(length, hull.midships) for length in self._lengths]
        self._outlines = dict[float, Outline]()
        self.ends = [length.aft for length in self._lengths]  # of the stern, and of each step

    def at(self, x: float) -> Outline:
        if x not in self._outlines:
            k = max(int(np.searchsorted(self.ends, x, side="right")) - 1, 0)
            length = self._lengths[k]
            (points,), (girths,) = length.sections(np.array([min(max(x, length.aft), length.fore)]))
            lines = (None if j is None else float(girths[j]) for j in (self._chines[k], length.lines.get("deck edge")))
            self._outlines[x] = Outline(points, shapely.linestrings(points), *lines)
        return self._outlines[x]


def _chine(length: Length, midships: float) -> int | None:
    """The highest corner in the lower part of the section at which a shallow bottom turns up."""
    inset = 0.25 * (length.fore - length.aft)
    (points,), _ = length.sections(np.array([min(max(midships, length.aft + inset), length.fore - inset)]))
    chords = np.diff(points, axis=0) @ np.array([1.0, 1.0j])
    real = np.flatnonzero(np.abs(chords) > 1e-6)
    for k in length.strips[-2:0:-1].tolist():
        if 0 < (j := int(np.searchsorted(real, k))) < len(real):
            below, above = np.angle(chords[real[j - 1 : j + 1]])
            if is_chine(points, k, below, above):
                return k
    return None
