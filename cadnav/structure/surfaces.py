"""Where each plate along the hull lies in any section, on the port side, and the bars of its plating."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from cadnav.errors import InputError
from cadnav.structure.grid import NEAR, Curve
from cadnav.structure.kernels import chords_inside, points_at
from cadnav.structure.moulded import Edge, Length
from cadnav.structure.shapes import Bar, Gap
from cadnav.units import Flags, Floats, Ints

NARROWEST = 2e-3  # m; a plate that tapers to nothing ends at about this width
SHORTEST = 4e-3  # m; no station is added nearer than this to another


class Trace(NamedTuple):
    """A plate's moulded line in several sections. Its stiffeners are on the left, with y to the right and z up.

    The plate lies between the girths `low` and `high`, and spacings are measured from `datum`.
    """

    points: Floats  # [section, point, (y, z)]
    girths: Floats
    low: Floats
    high: Floats
    datum: Floats

    def at(self, girths: Floats) -> Floats:
        """The points `[section, k, (y, z)]` at `girths[section, k]`."""
        return points_at(*(np.array(each, order="C") for each in (self.points, self.girths, girths)))

    @property
    def line(self) -> Floats:
        """The points of the plate itself."""
        return self.at(np.clip(self.girths, self.low[:, None], np.maximum(self.high, self.low)[:, None]))


class Surface(ABC):
    """One plate over one length of the hull.

    Attributes:
        stations: From its aft end to its forward one, with every frame.
        inside: Its stiffeners and frames are inside the hull.
    """

    inside = True
    central = False
    gaps: tuple[Gap, ...] = ()

    def __init__(self, length: Length, span: tuple[float, float], thickness: float, knees: Floats) -> None:
        self.length, self.thickness = length, thickness
        self.aft, self.fore = span
        self.stations = merged(np.array(span), knees, length.stations, within=span)

    @abstractmethod
    def trace(self, x: Floats) -> Trace: ...

    @abstractmethod
    def plating(self) -> Iterator[Bar]: ...

    def rooms(self, x: Floats) -> Any:
        """Where its stiffeners and frames may be."""
        return self.length.rooms(x) if self.inside else np.full(len(x), shapely.box(0.0, -1e4, 1e4, 1e4))

    def _refined(self, probe: Callable[[Floats], tuple[Ints, Floats]]) -> Iterator[tuple[Floats, int]]:
        """Runs of stations with one count of pieces, other than none. `probe` gives that count, and their edges."""
        x = self.stations
        for _ in range(5):
            count, edges = probe(x)
            edges, step = edges.reshape(len(x), -1), np.diff(x)
            share = (step[:-1] / (step[:-1] + step[1:]))[:, None]
            bent = np.abs(edges[:-2] + share * (edges[2:] - edges[:-2]) - edges[1:-1]).max(axis=1)
            bent = (bent > 8.0 * self.length.tolerance) & (count[1:-1] > 0) & (count[:-2] == count[2:])
            split = ((count[1:] != count[:-1]) | np.r_[bent, False] | np.r_[False, bent]) & (step > 4.0 * SHORTEST)
            if not split.any():
                break
            x = np.union1d(x, x[:-1][split, None] + step[split, None] * np.array([0.25, 0.5, 0.75]))
        else:
            count = probe(x)[0]
        for first, last in pairwise(np.r_[0, np.flatnonzero(np.diff(count)) + 1, len(x)]):
            if count[first] and last - first > 1:
                yield x[first:last], int(count[first])


def merged(*preferred: Floats, within: tuple[float, float]) -> Floats:
    """The x of all the lists that lie in a span. One too near to that of an earlier list is left out."""
    kept = np.unique(preferred[0])
    for more in preferred[1:]:
        more = more[(more > within[0]) & (more < within[1])]
        if len(more := more[kept.searchsorted(more - SHORTEST) == kept.searchsorted(more + SHORTEST, "right")]):
            kept = np.union1d(kept, more)
    return kept


class Shell(Surface):
    """The moulded surface between two lines, less what `earlier` strakes have taken."""

    def __init__(
        self,
        length: Length,
        span: tuple[float, float],
        thickness: float,
        knees: Floats,
        edges: tuple[Edge, Edge],
        earlier: Sequence[tuple[str, tuple[Edge, Edge]]],
        from_centre: bool,
    ) -> None:
        super().__init__(length, span, thickness, knees)
        self.edges, self.earlier, self.from_centre = edges, earlier, from_centre

    def trace(self, x: Floats) -> Trace:
        points, girths = self.length.sections(x)
        first, last = (edge(points, girths) for edge in self.edges)
        low, high = first, np.maximum(first, last)
        for name, edges in (*self.earlier, *reversed(self.earlier[:-1])):
            start, end = (edge(points, girths) for edge in edges)
            if np.any((low + NEAR < start) & (start + NEAR < end) & (end + NEAR < high)):
                raise InputError(f"the strake {name!r} lies in the middle of it; lay one strake on each side of that")
            low = np.where((start <= low + NEAR) & (end > low), np.minimum(end, high), low)
            high = np.where((end >= high - NEAR) & (start < high), np.maximum(start, low), high)
        return Trace(points, girths, low, high, girths[:, -1] if self.from_centre else first)

    def plating(self) -> Iterator[Bar]:
        """One bar for each stretch between the hull's corners."""
        whole = self.trace(self.stations)
        for first, last in pairwise(self.length.strips.tolist()):
            if np.any(
                np.minimum(whole.high, whole.girths[:, last]) - np.maximum(whole.low, whole.girths[:, first]) > NEAR
            ):
                yield from self._strip(first, last)

    def _strip(self, first: int, last: int) -> Iterator[Bar]:
        def across(x: Floats, columns: int) -> tuple[Trace, Floats]:
            trace = self.trace(x)
            low, high = np.maximum(trace.low, trace.girths[:, first]), np.minimum(trace.high, trace.girths[:, last])
            return trace, np.linspace(low, high, columns, axis=1)

        def probe(x: Floats) -> tuple[Ints, Floats]:
            trace, girths = across(x, 2)
            exists = (girths[:, 1] - girths[:, 0] > NARROWEST) & self.length.is_real(x, first, last)
            return exists.astype(np.int64), trace.at(girths)

        for x, _ in self._refined(probe):
            trace, girths = across(x, 2)
            passed = np.sum((trace.girths > girths[:, :1] + NEAR) & (trace.girths < girths[:, 1:] - NEAR), axis=1).max()
            girths = np.linspace(girths[:, 0], girths[:, 1], 2 + min(2 * int(passed), 200), axis=1)
            inner = _with_x(x, trace.at(girths))
            normals = np.cross(np.gradient(inner, axis=1), np.gradient(inner, x, axis=0))
            normals /= np.linalg.norm(normals, axis=2, keepdims=True)
            yield Bar(x, np.stack([inner, inner + self.thickness * normals], axis=2), True, self.gaps, is_shell=True)


def _with_x(x: Floats, points: Floats) -> Floats:
    return np.concatenate(
        [np.broadcast_to(x.reshape(-1, *[1] * (points.ndim - 1)), (*points.shape[:-1], 1)), points], -1
    )


Line = Callable[[Floats], tuple[Floats, Floats, Floats]]  # at each x: its start (y, z), its end, and the datum's girth


class Flat(Surface):
    """A plate that is straight in every section. One `inside` the hull is trimmed to it."""

    def __init__(
        self,
        length: Length,
        span: tuple[float, float],
        thickness: float,
        knees: Floats,
        line: Line,
        *,
        inside: bool = True,
        central: bool = False,
    ) -> None:
        super().__init__(length, span, thickness, knees)
        self.line, self.inside, self.central = line, inside, central

    def _pieces(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The line's start and way, the girths `[x, piece, 2]` of its pieces, padded with NaN, and its datum."""
        start, end, datum = self.line(x)
        whole = np.linalg.norm(end - start, axis=1)
        way = (end - start) / np.maximum(whole, 1e-12)[:, None]
        if not self.inside:
            return start, way, np.column_stack([0.0 * whole, whole])[:, None], datum
        middle = start + way[:, ::-1] * (1.0, -1.0) * (0.0 if self.central else self.thickness / 2.0)
        return start, way, chords_inside(self.length.sections(x)[0], middle, way, whole, NARROWEST), datum

    def widths(self) -> Floats:
        """Of its pieces at its stations, `[station, piece]`, m. A piece that a station lacks has no width."""
        pieces = self._pieces(self.stations)[2]
        return np.nan_to_num(pieces[..., 1] - pieces[..., 0])

    def extents(self, axis: int) -> Floats:
        """The least and the greatest y (axis 0) or z (axis 1) at its stations, as it was given and as it is trimmed.

        Returns:
            `[(given, trimmed), station, (least, greatest)]`, m. It is NaN where nothing is left of the plate.
        """
        start, way, pieces, _ = self._pieces(self.stations)
        end = self.line(self.stations)[1]
        girths = np.column_stack([pieces[:, 0, 0], np.fmax.reduce(pieces[..., 1], axis=1)])
        given = np.column_stack([start[:, axis], end[:, axis]])
        trimmed = start[:, axis, None] + girths * way[:, axis, None]
        return np.sort([given, trimmed], axis=2)

    def trace(self, x: Floats) -> Trace:
        """Of its longest piece."""
        start, way, pieces, datum = self._pieces(x)
        pieces = np.nan_to_num(pieces)
        low, high = pieces[np.arange(len(x)), np.argmax(pieces[..., 1] - pieces[..., 0], axis=1)].T
        ends = np.column_stack([low, np.maximum(high, low + 1e-9)])
        return Trace(
            start[:, None] + ends[..., None] * way[:, None], ends - ends[:, :1], 0.0 * low, high - low, datum - low
        )

    def plating(self) -> Iterator[Bar]:
        def probe(x: Floats) -> tuple[Ints, Floats]:
            pieces = self._pieces(x)[2]
            return np.sum(pieces[..., 1] - pieces[..., 0] > NARROWEST, axis=1), np.nan_to_num(pieces[:, 0])

        for x, count in self._refined(probe):
            start, way, pieces, _ = self._pieces(x)
            right = way[:, ::-1] * (1.0, -1.0)
            for piece in range(count):
                face = start[:, None] + pieces[:, piece, :, None] * way[:, None]
                drift = np.einsum("ijk,ik->ij", np.gradient(face, x, axis=0), right)
                depth = self.thickness * np.hypot(1.0, drift)[..., None] * right[:, None]
                yield Bar(x, _with_x(x, np.stack([face, face + depth], axis=2)), True, self.gaps)


def through(start: tuple[Curve, Curve], end: tuple[Curve, Curve], datum: tuple[int, Curve] | None = None) -> Line:
    """The line between two points. Spacings run from its start, or from where it has this y (0) or z (1)."""

    def line(x: Floats) -> tuple[Floats, Floats, Floats]:
        a, b = (np.column_stack([y(x), z(x)]) for y, z in (start, end))
        if datum is None:
            return a, b, np.zeros(len(x))
        axis, curve = datum
        return a, b, (curve(x) - a[:, axis]) * np.sign(b[:, axis] - a[:, axis])

    return line


def runs(valid: Flags) -> list[tuple[int, int]]:
    """The first index of each run of true values, and the one after its last."""
    edges = np.flatnonzero(np.diff(np.concatenate([[False], valid, [False]]))).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
