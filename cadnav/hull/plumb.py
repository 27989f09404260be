"""A body sounded by plumb lines: where it passes through itself, and where it would hold rain."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cadnav.hull import contours
from cadnav.hull.patches import Patches
from cadnav.units import Floats, Ints

ALONG, ACROSS = 128, 64
MOST_FOLDED = 1e-4  # of the volume
LEAST_WELL, SHALLOWEST_WELL = 0.01, 0.3  # of the volume, and of the depth


class Soundings(NamedTuple):
    """Each crossing of the surface, in order up each line. The line at `x[i]` and `y[j]` is number i ACROSS + j."""

    x: Floats
    y: Floats
    line: Ints
    z: Floats
    winding: Ints  # how often the space just over the crossing is enclosed

    @classmethod
    def of(cls, body: Patches) -> Soundings:
        x0, x1, y0, y1, _, _ = body.bounds
        x, y = (a + (b - a) * (np.arange(n) + 0.4142) / n for a, b, n in ((x0, x1, ALONG), (y0, y1, ACROSS)))
        index, points = contours.sections(body, x)
        start, end = points[:, :-1].reshape(-1, 2), points[:, 1:].reshape(-1, 2)
        first, last = np.searchsorted(y, np.sort([start[:, 0], end[:, 0]], axis=0))
        chord = np.repeat(np.arange(len(start)), last - first)
        across = np.arange(len(chord)) + (last - np.cumsum(last - first))[chord]
        (ya, za), (yb, zb) = start[chord].T, end[chord].T
        line, z = index[chord // (points.shape[1] - 1)] * ACROSS + across, za + (zb - za) * (y[across] - ya) / (yb - ya)
        entering = np.where(yb > ya, 1, -1)
        order = np.lexsort((z, line))
        order = order[np.bincount(line, entering)[line[order]] == 0]  # a line may slip through a hairline crack
        return cls(x, y, line[order], z[order], np.cumsum(entering[order]))

    @property
    def tops(self) -> Floats:
        """The highest z of the body on each line `[i, j]`; minus infinity beside it."""
        tops = np.full(ALONG * ACROSS, -np.inf)
        np.maximum.at(tops, self.line, self.z)
        return tops.reshape(ALONG, ACROSS)

    @property
    def lengths(self) -> Floats:
        """From each crossing but the last to the next on its line; zero at the top of a line."""
        return np.diff(self.z) * (np.diff(self.line) == 0)

    @property
    def inside(self) -> float:
        """The length of all the lines within the body."""
        return float(self.lengths @ (self.winding[:-1] > 0))

    def folds(self) -> tuple[float, str]:
        """The share of the volume that is counted twice or with the wrong sign, and where that is."""
        winding = self.winding[:-1]
        folded = np.abs(winding - (winding > 0)) * self.lengths
        if self.inside <= 0.0 or not folded.any():
            return 0.0, ""
        return folded.sum() / self.inside, self.place(self.line[:-1][folded > 1e-3 * folded.max()])

    def top_near(self, points: Floats) -> Floats:
        i, j = (np.searchsorted((at[1:] + at[:-1]) / 2.0, points[:, k]) for k, at in enumerate((self.x, self.y)))
        return self.tops[i, j]

    def place(self, lines: Ints) -> str:
        x, y = self.x[lines // ACROSS], self.y[lines % ACROSS]
        return f"at x = {x.min():.4g} to {x.max():.4g}, y = {y.min():z.3g} to {y.max():z.3g} m"


def doubts(body: Patches) -> Iterator[str]:
    found, depth = Soundings.of(body), body.bounds.zmax - body.bounds.zmin
    if (inside := found.inside) <= 0.0:
        return
    share, where = found.folds()
    if share > MOST_FOLDED:
        yield (
            f"the surface passes through itself {where}, which puts about {share:.2%} of its volume in doubt, "
            f"more than {MOST_FOLDED:.2%}; mend it in the CAD program"
        )
    rain = _rain(tops := found.tops).ravel()
    if rain.sum() > LEAST_WELL * inside and len(deep := np.flatnonzero(rain > SHALLOWEST_WELL * depth)):
        yield (
            f"the hull has an open hold or well {found.place(deep)}, down to z = {tops.ravel()[deep].min():.4g} m, "
            "in which the water is taken to stand as high as outside; if it stays dry, give the hull a deck over it"
        )


def _rain(tops: Floats) -> Floats:
    """The depth of water that would stand on each line. It runs off by diagonals too."""
    level = np.where(np.isfinite(tops), tops.max(), tops)
    while True:
        wide = np.pad(level, 1, constant_values=-np.inf)
        around = np.minimum.reduce([wide[i : i + ALONG, j : j + ACROSS] for i in range(3) for j in range(3)])
        if np.array_equal(lower := np.maximum(tops, around), level):
            return np.subtract(level, tops, out=np.zeros_like(tops), where=np.isfinite(tops))
        level = lower
