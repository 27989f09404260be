"""The port side of the moulded hull as polygons at any x, with the lines along it that strakes are laid between."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely

from cadnav.errors import InputError, suggest
from cadnav.hull import curves
from cadnav.hull.loft import Block
from cadnav.hull.model import Hull
from cadnav.hull.named_lines import named_lines, passing_lines
from cadnav.hull.sliced import sliced
from cadnav.structure.grid import NEAR
from cadnav.units import Flags, Floats, Ints, read_only

CHORD = 1e-4  # of the hull's breadth or depth: how far a flat piece of plate may stand from the surface
CREASE = np.radians(15.0)  # a plate does not bend round a sharper corner
MOST_CREASES = 16
FEWEST_STATIONS = 40

_PLANE = re.compile(r"(deck\s+y|y|z)\s*=\s*([-+]?[0-9]*\.?[0-9]+)")

Edge = Callable[[Floats, Floats], Floats]  # from the points and girths of sections, the girth of a line in each


class Length:
    """The hull between two ends or steps.

    Args:
        block: Its loft.
        size: The greater of the hull's breadth and depth, m.
        is_faceted: Whether the loft was taken from a mesh.
        deck_mark: The mark that is the deck edge, if one is.
        passing: The lines of other lengths that pass over or under this one, each with the line that stands in for it.

    Attributes:
        stations: Close enough for straight lines between them.
        strips: The points round a section at which the surface has a corner, or leaves the centreline.
        lines: The point round a section on each named line.
    """

    def __init__(self, block: Block, size: float, is_faceted: bool, deck_mark: str, passing: dict[str, str]) -> None:
        self.block, self.tolerance = block, CHORD * size
        self._sections, self._rooms = dict[bytes, tuple[Floats, Floats]](), dict[float, Any]()
        self.aft, self.fore = float(block.x[0]), float(block.x[-1])
        across = np.moveaxis(curves.split(block.poles.swapaxes(0, 1)), 1, 0)
        pieces = self._pieces(_bulge(across).max(axis=1))
        self._segment = np.repeat(np.arange(len(pieces)), pieces)
        knots = np.r_[0, np.cumsum(pieces)]
        share = (np.arange(knots[-1]) - knots[self._segment]) / pieces[self._segment]
        inner = curves.evaluate(np.moveaxis(across, 0, 1)[self._segment], share)
        along = np.concatenate([inner.swapaxes(0, 1), block.poles[:, -1:]], axis=1)
        self._poles = np.ascontiguousarray(curves.split(along))
        steps = np.ceil(np.diff(block.x) * FEWEST_STATIONS / (self.fore - self.aft)).astype(np.int64)
        steps = np.maximum(steps, self._pieces(np.abs(np.diff(self._poles, 2, axis=1)).max(axis=(1, 2, 3))))
        between = [np.linspace(a, b, n + 1)[:-1] for a, b, n in zip(block.x, block.x[1:], steps, strict=False)]
        self.stations = np.r_[np.concatenate(between), self.fore]
        self._void = block.void[:, self._segment]
        self.lines = {name: int(knots[knot]) for name, knot in named_lines(block, deck_mark).items()}
        self._edges = self.lines | {name: self.lines[stand_in] for name, stand_in in passing.items()}
        corners = knots[1:-1][self._creased(is_faceted)[knots[1:-1] - 1]]
        self.strips = np.unique(np.r_[0, corners, self.lines.get("deck edge", 0), knots[-1]])

    def _pieces(self, bend: Floats) -> Ints:
        """The chords that each cubic needs, from the greatest second difference of its poles."""
        return np.maximum(np.ceil(np.sqrt(0.75 * bend / self.tolerance)), 1).astype(np.int64)

    def _creased(self, is_faceted: bool) -> Flags:
        chords = _chords(self._points(self.stations[1:-1]))
        real = np.abs(chords) > 1e-6
        latest = np.maximum.accumulate(np.where(real, np.arange(real.shape[1]), 0), axis=1)
        before = np.take_along_axis(chords * real, latest, axis=1)[:, :-1]
        sharp = (np.abs(np.angle(chords[:, 1:] * before.conj())) > CREASE) & real[:, 1:] & (before != 0.0)
        smooth = np.repeat(_tangent_joints(self.block), np.bincount(self._segment))[:-1]
        central = self._void & np.all(self._poles[:, :, :-1, 0] == 0.0, axis=1)
        creased = sharp.any(axis=0) & ~smooth
        if is_faceted or creased.sum() > MOST_CREASES:  # only a few edges of facets are lines along the hull
            creased &= (sharp.mean(axis=0) > 0.5) | np.isin(np.arange(len(creased)) + 1, list(self.lines.values()))
        return creased | np.any(central[:, 1:] != central[:, :-1], axis=0) & real.any(axis=0)[1:]

    def sections(self, x: Floats) -> tuple[Floats, Floats]:
        """The points `[x, point, (y, z)]` from the keel to the middle of the deck, and the girth to each."""
        if (key := x.tobytes()) not in self._sections:
            points = self._points(x)
            girths = np.zeros(points.shape[:2])
            np.cumsum(np.abs(_chords(points)), axis=1, out=girths[:, 1:])
            self._sections[key] = read_only(points), read_only(girths)
        return self._sections[key]

    def _points(self, x: Floats) -> Floats:
        interval, share = curves.locate(self.block.x, x)
        t, s = share[:, None, None], 1.0 - share[:, None, None]
        basis = np.concatenate([s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t], axis=2)
        return (basis @ self._poles[interval].reshape(len(x), 4, -1)).reshape(len(x), -1, 2)

    def is_real(self, x: Floats, first: int, last: int) -> Flags:
        """Whether the strip between two points bounds anything at each x, or just beside it."""
        real = np.asarray(~self._void[:, first:last].all(axis=1))
        return real[curves.locate(self.block.x, x - 1e-9)[0]] | real[curves.locate(self.block.x, x + 1e-9)[0]]

    def rooms(self, x: Floats) -> Any:
        """The inside of the port half at each x."""
        if len(new := np.array([at for at in x.tolist() if at not in self._rooms])):
            points = self._points(new) if self._poles.shape[2] > 2 else np.zeros((len(new), 4, 2))
            rooms = shapely.polygons(joined(shapely.linearrings, points, 4))
            odd = ~shapely.is_valid(rooms)
            rooms[odd] = shapely.make_valid(rooms[odd], method="structure", keep_collapsed=False)
            self._rooms.update(zip(new.tolist(), rooms, strict=True))
        return np.array([self._rooms[at] for at in x.tolist()], dtype=object)

    def edge(self, given: object) -> Edge:
        """A named line, or where the sections cross a plane. Where they do not, it lies at their keel or deck edge."""
        if isinstance(given, str) and given in self._edges:
            return lambda _, girths: girths[:, self._edges[given]]
        if not (isinstance(given, str) and (plane := _PLANE.fullmatch(given.strip()))):
            raise InputError(
                f"{given!r} is no line on the hull, nor a plane such as 'z=2'; {suggest(given, self._edges)}"
            )
        sheer = self.lines.get("deck edge", self.lines["deck centre"])
        part = np.s_[: sheer - 1 : -1] if plane[1].startswith("deck") else np.s_[: sheer + 1]
        axis, value = int(plane[1] == "z"), float(plane[2])
        return lambda points, girths: first_crossing(points[:, part, axis], girths[:, part], value)


def _chords(points: Floats) -> Any:
    """From each of `points[line, point, (y, z)]` to the next, as complex numbers."""
    plane = np.ascontiguousarray(points).view(complex)[..., 0]
    return plane[:, 1:] - plane[:, :-1]


def joined(make: Callable[..., Any], points: Floats, fewest: int) -> Any:
    """Lines or rings through `points[line, point, (y, z)]`, without those that are repeated or run straight through."""
    chords, kept = _chords(points), np.ones(points.shape[:2], dtype=bool)
    turns = chords[:, 1:] * chords[:, :-1].conj()
    kept[:, 1:-1] = (chords[:, :-1] != 0.0) & (np.abs(turns.imag) >= 1e-12 * turns.real)
    kept[kept.sum(axis=1) < fewest] = True
    return make(points[kept], indices=np.nonzero(kept)[0])


def first_crossing(values: Floats, girths: Floats, value: float | Floats) -> Floats:
    """The girth at which each row of `values` first reaches `value`; the row's last, if it never does."""
    excess = values - np.reshape(value, (-1, 1))
    reached, row = excess >= -1e-9, np.arange(len(values))
    k = np.where(reached.any(axis=1), np.argmax(reached, axis=1), values.shape[1] - 1)
    before = np.maximum(k - 1, 0)
    rise = excess[row, k] - excess[row, before]
    back = np.divide(excess[row, k], rise, out=np.zeros(len(k)), where=reached[row, k] & (rise > 0.0))
    return girths[row, k] - np.maximum(back, 0.0) * (girths[row, k] - girths[row, before])


def _bulge(cubics: Floats) -> Floats:
    """The greater second difference of each of `cubics[4, ..., (y, z)]`, square to its chord."""
    poles = cubics @ np.array([1.0, 1.0j])
    return np.abs((np.diff(poles, 2, axis=0) * np.exp(-1.0j * np.angle(poles[3] - poles[0]))).imag).max(axis=0)


def _tangent_joints(block: Block) -> Flags:
    """Whether the surface surely runs on without a corner at the end of each segment."""
    poles = block.poles @ np.array([1.0, 1.0j])
    before, after = poles[:, 3:-1:3] - poles[:, 2:-2:3], poles[:, 4::3] - poles[:, 3:-1:3]
    lost = (np.abs(before) < 1e-9) != (np.abs(after) < 1e-9)
    return np.r_[~np.any(lost | (np.abs(np.angle(after * before.conj())) > CREASE), axis=0), False]


def lengths_of(hull: Hull) -> list[Length]:
    """The hull's lengths between its ends and steps, from aft."""
    blocks = sliced(hull).blocks
    deck_mark = hull._deck.mark
    return [
        Length(block, hull._body.size, not hull._blocks, deck_mark, passing)
        for block, passing in zip(blocks, passing_lines(blocks, deck_mark), strict=True)
    ]


def room_at(lengths: Sequence[Length], x: float, way: float = 1.0) -> Any:
    """The inside of the port half; at a step, on the side towards `way`."""
    length = next((each for each in lengths[:: int(way)] if each.aft <= x + way * NEAR <= each.fore), None)
    return shapely.Polygon() if length is None else length.rooms(np.array([x]))[0]
