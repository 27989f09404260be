"""Monotone cubic interpolation, and chains of Bézier cubics, on arrays."""

from __future__ import annotations

import numpy as np

from cadnav.units import Flags, Floats, Ints


def _column(values: Floats, like: Floats) -> Floats:
    return values.reshape(-1, *[1] * (like.ndim - 1))


def secants(knots: Floats, values: Floats) -> Floats:
    """The mean slope over each interval; `values` has the knots on its first axis."""
    return np.diff(values, axis=0) / _column(np.diff(knots), values)


def slope_limits(knots: Floats, values: Floats, factor: float) -> tuple[Floats, Floats]:
    """The range of slopes at each knot that have the sign of both secants and at most `factor` their size.

    With a factor of up to three, the poles of each cubic lie between its end values.
    """
    mean = secants(knots, values)
    before, after = np.concatenate([mean[:1], mean]), np.concatenate([mean, mean[-1:]])
    return factor * np.minimum(np.maximum(before, after), 0.0), factor * np.maximum(np.minimum(before, after), 0.0)


def straight_runs(knots: Floats, values: Floats) -> tuple[Flags, Flags]:
    """Which knots end, and which begin, three points in a line. The last axis holds one point's coordinates."""
    mean = secants(knots, values)
    size = np.abs(mean[1:]).max(axis=-1, keepdims=True)
    through = (np.abs(np.diff(mean, axis=0)) <= 1e-9 * size).all(axis=-1, keepdims=True)
    none = np.zeros((2, *through.shape[1:]), dtype=bool)
    return np.concatenate([none, through]), np.concatenate([through, none])


def monotone_slopes(knots: Floats, values: Floats) -> Floats:
    """Slopes for a piecewise cubic that never overshoots `values[knot, ..., coordinate]`.

    Steffen's (1990): the slope of the parabola through three points, held to twice the smaller secant. Unlike
    the harmonic mean of the usual PCHIP, it reproduces a parabola. Three points in a line stay a line.
    """
    mean = secants(knots, values)
    if len(knots) == 2:
        return np.concatenate([mean, mean])
    step = _column(np.diff(knots), values)
    bend = np.diff(mean, axis=0) / (step[:-1] + step[1:])
    slopes = np.concatenate(
        [mean[:1] - bend[:1] * step[:1], mean[:-1] + bend * step[:-1], mean[-1:] + bend[-1:] * step[-1:]]
    )
    ends, begins = straight_runs(knots, values)
    slopes = np.where(ends & ~begins, np.concatenate([mean[:1], mean]), slopes)
    slopes = np.where(begins & ~ends, np.concatenate([mean, mean[-1:]]), slopes)
    return np.clip(slopes, *slope_limits(knots, values, 2.0))


def hermite(knots: Floats, values: Floats, leaving: Floats, arriving: Floats) -> Floats:
    """Poles `[interval, 4, ...]` from the slopes with which each interval is left and reached."""
    third = _column(np.diff(knots) / 3.0, values)
    return np.stack([values[:-1], values[:-1] + third * leaving, values[1:] - third * arriving, values[1:]], axis=1)


def evaluate(poles: Floats, t: Floats) -> Floats:
    """Cubic k of `poles[k, 4, ...]` at `t[k]`. Ends and constants come out exact."""
    t = _column(t, poles[:, 0])
    s = 1.0 - t
    near = np.where(t < 0.5, poles[:, 0], poles[:, 3])
    a, b, c, d = (poles[:, k] - near for k in range(4))
    return near + (s * s * (s * a + 3.0 * t * b) + t * t * (3.0 * s * c + t * d))


def derivative(poles: Floats, t: Floats) -> Floats:
    """The slope of cubic k of `poles[k, 4, ...]` at `t[k]`."""
    t = _column(t, poles[:, 0])
    a, b, c = (poles[:, k + 1] - poles[:, k] for k in range(3))
    return 3.0 * ((1.0 - t) ** 2 * a + 2.0 * (1.0 - t) * t * b + t * t * c)


def locate(knots: Floats, at: Floats) -> tuple[Ints, Floats]:
    """The interval that holds each of `at`, and the fraction along it."""
    index = np.clip(np.searchsorted(knots, at, side="right") - 1, 0, len(knots) - 2)
    return index, (at - knots[index]) / (knots[index + 1] - knots[index])


def subdivide(knots: Floats, poles: Floats, finer: Floats) -> Floats:
    """The same chain over the knots `finer`, which hold all of the old ones that lie in their range."""
    index, a = locate(knots, finer[:-1])
    b = (finer[1:] - knots[index]) / (knots[index + 1] - knots[index])
    own = poles[index]
    first, last, third = evaluate(own, a), evaluate(own, b), _column((b - a) / 3.0, own[:, 0])
    parts = np.stack([first, first + third * derivative(own, a), last - third * derivative(own, b), last], axis=1)
    return np.where(_column((a == 0.0) & (b == 1.0), own), own, parts)


def flatten(poles: Floats, pieces: int) -> Floats:
    """Points `[k, pieces + 1, ...]` at equal steps along each cubic of `poles[k, 4, ...]`."""
    return np.stack([evaluate(poles, np.full(len(poles), t)) for t in np.linspace(0.0, 1.0, pieces + 1)], axis=1)


def straight(start: Floats, end: Floats) -> Floats:
    """The poles of straight lines, on a new last axis."""
    return np.stack([start, start + (end - start) / 3.0, end - (end - start) / 3.0, end], axis=-1)


def smooth_joints(knots: Floats, poles: Floats) -> Flags:
    """Whether `poles[3n + 1, ..., (y, z)]` has one tangent, in length too, at each of its inner knots."""
    step = np.diff(knots).reshape(-1, *[1] * (poles.ndim - 1))
    between = (poles[2:-2:3] * step[1:] + poles[4::3] * step[:-1]) / (step[:-1] + step[1:])
    return np.all(np.abs(between - poles[3:-1:3]) <= 1e-12 * np.abs(poles).max(), axis=-1)


def join(cubics: Floats) -> Floats:
    """Cubics `[n, 4, ...]` as one chain of 3n + 1 poles."""
    return np.concatenate([cubics[:, :3].reshape(-1, *cubics.shape[2:]), cubics[-1:, 3]])


def split(poles: Floats) -> Floats:
    """A chain of 3n + 1 poles as cubics `[n, 4, ...]`."""
    return np.stack([poles[:-1:3], poles[1::3], poles[2::3], poles[3::3]], axis=1)
