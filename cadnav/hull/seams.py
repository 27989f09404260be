"""Where two lengths of a loft meet at a step, and where a bottom meets a deck at a level edge.

The two sides of such a seam divide it differently. Each is cut here wherever the other has a joint or crosses it, so
that the solid can be put together from shared edges. A boolean would do the same, but fails where curves coincide.
All curves are cubics `[4, (y, z)]` that never turn back in y or in z, as those of the loft are.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cadnav.hull import curves
from cadnav.hull.roots import rising_zero
from cadnav.units import Floats

TOUCHING = 5e-8  # m; half of OpenCascade's tolerance
ROUNDING = 1e-13
# The shares of their common stretch at which two cubics are compared, to find where they change sides. They crowd
# towards the ends, as two curves that leave one point together can cross very close to it.
_NEAR_START = 0.5 ** np.arange(5, 17)
CROSSING_SAMPLES = np.unique(np.r_[np.linspace(0.0, 1.0, 17), _NEAR_START, 1.0 - _NEAR_START])


class Piece(NamedTuple):
    """A part of a section within one cubic."""

    start: float  # the parameter round the section
    end: float
    poles: Floats
    first: int  # the number of the point at each end; points that touch have one number
    last: int

    @property
    def bounds_area(self) -> bool:
        """False for a piece of no length, or one that runs along the centreline."""
        return self.first != self.last and bool(self.poles[:, 0].any())


class Run(NamedTuple):
    """A piece on the outline of a face. One that closes the outline along the centreline has no section."""

    piece: Piece
    forward: bool
    section: int | None

    @property
    def ends(self) -> tuple[int, int]:
        """The numbers of the points from which and to which the outline runs."""
        if self.forward:
            return self.piece.first, self.piece.last
        return self.piece.last, self.piece.first


class Seam:
    """The port sections on the two sides of a step, or the one section of a level edge, cut into matching pieces.

    Args:
        sections: For each, its knots and its cubics `[segment, 4, (y, z)]`; the aft one first.

    Attributes:
        pieces: Those of each section, from the keel to the deck.
        points: The (y, z) of each numbered point.
    """

    def __init__(self, *sections: tuple[Floats, Floats]) -> None:
        self.points = np.zeros((0, 2))
        self._cubics = [cubics for _, cubics in sections]
        cuts = [_joints_on(own, other) for own, other in zip(self._cubics, self._cubics[::-1], strict=True)]
        if len(sections) == 2:
            for aft, fore in _overlapping(*self._cubics):
                for on_aft, on_fore in _crossings(self._cubics[0][aft], self._cubics[1][fore]):
                    cuts[0][aft].append(on_aft)
                    cuts[1][fore].append(on_fore)
        self.pieces = [list(self._cut(*section, own)) for section, own in zip(sections, cuts, strict=True)]

    def _cut(self, knots: Floats, cubics: Floats, cuts: Sequence[list[float]]) -> Iterator[Piece]:
        for start, end, cubic, inner in zip(knots[:-1], knots[1:], cubics, cuts, strict=True):
            shares = [0.0]
            numbers = [self._number(cubic[0])]
            last = self._number(cubic[3])
            for share in sorted(inner):
                number = self._number(_point(cubic, share))
                if number not in (numbers[-1], last):
                    shares.append(share)
                    numbers.append(number)
            parts = curves.subdivide(np.array([0.0, 1.0]), cubic[None], np.array([*shares, 1.0]))
            at = [*(start + share * (end - start) for share in shares), end]
            for span, poles, ends in zip(pairwise(at), parts, pairwise([*numbers, last]), strict=True):
                yield Piece(*span, poles, *ends)

    def _number(self, point: Floats) -> int:
        touching = np.flatnonzero(np.linalg.norm(self.points - point, axis=1) <= TOUCHING)
        if len(touching):
            return int(touching[0])
        self.points = np.vstack([self.points, point])
        return len(self.points) - 1

    def twins(self) -> Iterator[tuple[Piece, Piece]]:
        """Pairs of pieces that are one edge. At a step they run the same way, and at a level edge opposite ways."""
        is_step = len(self.pieces) == 2
        for piece in self.pieces[0]:
            twin = _twin(piece, self.pieces[-1], same_way=is_step)
            if twin is not None and (is_step or piece.start < twin.start):
                yield piece, twin

    def step_faces(self, section: int) -> list[list[Run]]:
        """The anticlockwise outlines of what one port section of a step covers and the other does not."""
        other = 1 - section
        outside = [piece for piece in self._unshared(section) if not self._is_inside(piece, other)]
        inside = [piece for piece in self._unshared(other) if self._is_inside(piece, section)]
        runs = [Run(piece, True, section) for piece in outside] + [Run(piece, False, other) for piece in inside]
        paths = self._paths(runs)
        closed = [path for path in paths if path[0].ends[0] == path[-1].ends[1]]
        unclosed = [path for path in paths if path[0].ends[0] != path[-1].ends[1]]
        return [*closed, *self._closed_on_centreline(unclosed)]

    def _unshared(self, section: int) -> list[Piece]:
        others = self.pieces[1 - section]
        return [piece for piece in self.pieces[section] if piece.bounds_area and _twin(piece, others, True) is None]

    def _is_inside(self, piece: Piece, section: int) -> bool:
        """Whether a line outboard from the middle of a piece crosses a section an odd number of times."""
        if _twin(piece, self.pieces[section], same_way=False) is not None:
            return False
        y, z = _point(piece.poles, 0.5)
        cubics = self._cubics[section]
        spanning = cubics[(cubics[:, 0, 1] <= z) != (cubics[:, 3, 1] <= z)]
        return sum(_point(cubic, _share_at(cubic, 1, z))[0] > y for cubic in spanning) % 2 == 1

    def _paths(self, runs: list[Run]) -> list[list[Run]]:
        """Chain the runs. Where the two sections touch, an outline turns from one onto the other."""
        following = {}
        for index, run in enumerate(runs):
            point = run.ends[1]
            leaving = [k for k, other in enumerate(runs) if other.ends[0] == point]
            turning = [k for k in leaving if runs[k].section != run.section]
            if turning or (leaving and self.points[point, 0] > 0.0):
                following[index] = (turning or leaving)[0]
        unused = set(range(len(runs)))
        starts = sorted(unused - set(following.values()))
        paths = []
        for start in [*starts, *range(len(runs))]:
            path = []
            while start in unused:
                unused.remove(start)
                path.append(runs[start])
                start = following.get(start, -1)
            if path:
                paths.append(path)
        return paths

    def _closed_on_centreline(self, paths: list[list[Run]]) -> Iterator[list[Run]]:
        """Close each path that rises. One that falls within its height is the outline of a hole in its face."""
        z = self.points[:, 1]
        paths = sorted(paths, key=lambda path: -z[path[0].ends[0]])
        falling = [path for path in paths if z[path[0].ends[0]] > z[path[-1].ends[1]]]
        for path in paths:
            foot, head = path[0].ends[0], path[-1].ends[1]
            if z[foot] > z[head]:
                continue
            outline = list(path)
            for hole in falling:
                if z[foot] < z[hole[0].ends[0]] < z[head]:
                    outline += [self._down_centreline(outline[-1].ends[1], hole[0].ends[0]), *hole]
            yield [*outline, self._down_centreline(outline[-1].ends[1], foot)]

    def _down_centreline(self, first: int, last: int) -> Run:
        poles = curves.straight(self.points[first], self.points[last]).T
        return Run(Piece(0.0, 1.0, poles, first, last), True, None)


def _twin(piece: Piece, others: Sequence[Piece], same_way: bool) -> Piece | None:
    ends = (piece.first, piece.last) if same_way else (piece.last, piece.first)
    poles = piece.poles if same_way else piece.poles[::-1]
    if piece.bounds_area:
        for other in others:
            if (other.first, other.last) == ends and np.abs(other.poles - poles).max() <= TOUCHING:
                return other
    return None


def _point(cubic: Floats, share: float) -> Floats:
    return curves.evaluate(cubic[None], np.array([share]))[0]


def _share_at(cubic: Floats, axis: int, value: float) -> float:
    """The parameter at which a cubic reaches a value of y (axis 0) or z (axis 1); or that of its nearer end."""
    a, b, c, d = (cubic[:, axis] - value).tolist()
    if a * d >= 0.0:
        return 0.0 if abs(a) <= abs(d) else 1.0

    def excess(t: float) -> float:
        s = 1.0 - t
        return s * s * (s * a + 3.0 * t * b) + t * t * (3.0 * s * c + t * d)

    return _zero_between(excess, 0.0, 1.0)


def _zero_between(function: Callable[[float], float], start: float, end: float) -> float:
    """Where a nearly straight function, of opposite signs at two parameters, is zero."""
    slope = (function(end) - function(start)) / (end - start)
    sign = math.copysign(1.0, slope)

    def rising(share: float) -> tuple[float, float, float]:
        return sign * function(share), abs(slope), share

    return rising_zero(rising, (start + end) / 2.0, (start, end), ROUNDING, ROUNDING, bracketed=True)


def _longer_axis(cubic: Floats) -> int:
    return int(np.argmax(np.abs(cubic[3] - cubic[0])))


def _overlapping(cubics: Floats, others: Floats) -> list[list[int]]:
    """The pairs of indices of cubics whose boxes touch."""
    beyond = cubics.min(axis=1)[:, None] - others.max(axis=1)
    short = others.min(axis=1) - cubics.max(axis=1)[:, None]
    apart = np.maximum(beyond, short)
    is_real = [np.ptp(own, axis=1).any(axis=1) & own[..., 0].any(axis=1) for own in (cubics, others)]
    return np.argwhere((apart.max(axis=2) <= TOUCHING) & np.outer(*is_real)).tolist()


def _joints_on(cubics: Floats, others: Floats) -> list[list[float]]:
    """For each cubic, the parameters at which the ends of the others lie on it."""
    cuts: list[list[float]] = [[] for _ in cubics]
    for own, other in _overlapping(cubics, others):
        axis = _longer_axis(cubics[own])
        for joint in others[other, ::3]:
            share = _share_at(cubics[own], axis, joint[axis])
            if np.linalg.norm(_point(cubics[own], share) - joint) <= TOUCHING:
                cuts[own].append(share)
    return cuts


def _crossings(cubic: Floats, other: Floats) -> Iterator[tuple[float, float]]:
    """The parameter on each of two cubics wherever they cross."""
    axis = _longer_axis(other)

    def facing(share: float) -> float:
        return _share_at(other, axis, _point(cubic, share)[axis])

    def gap(share: float) -> float:
        return float(_point(cubic, share)[1 - axis] - _point(other, facing(share))[1 - axis])

    if cubic[0, axis] == cubic[3, axis]:
        first, last = 0.0, 1.0
    else:
        first, last = sorted(_share_at(cubic, axis, end) for end in other[::3, axis])
    if first == last:
        return
    gaps = [(share, gap(share)) for share in first + (last - first) * CROSSING_SAMPLES]
    clear = [(share, size) for share, size in gaps if abs(size) > TOUCHING]
    for (before, gap_before), (after, gap_after) in pairwise(clear):
        if gap_before * gap_after < 0.0:
            share = _zero_between(gap, before, after)
            if np.linalg.norm(_point(cubic, share) - _point(other, facing(share))) <= TOUCHING:
                yield share, facing(share)
