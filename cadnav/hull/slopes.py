"""The slopes with which the lines of a loft pass each station."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from cadnav.hull import curves
from cadnav.hull.offsets import is_level_edge
from cadnav.units import Flags, Floats

# Waterlines that close this many times less steeply after a station than before it have all but ended at that station.
MAX_RUN_OUT = 0.1
FULL_POST = 0.05  # of the section's height; a shorter post counts in proportion


def slopes_along(
    x: Floats, knots: Floats, sections: Floats, corners: Collection[float], fin_ends: Collection[int]
) -> tuple[Floats, Floats]:
    """The slopes along x with which every pole leaves one station and arrives at the next.

    A line passes a station without a corner, except where the table asks for one, and at a post or the end of a fin.
    The waterlines end at a post, so the shape beyond it must not bend them.

    Args:
        x: The stations, m.
        knots: The parameter round the section.
        sections: `[station, pole, (y, z)]`, m.
        corners: The x of the stations that were given twice.
        fin_ends: The indices of the stations at which a fin ends.

    Returns:
        The leaving and the arriving slopes, each `[interval, pole, (y, z)]`.
    """
    leaving = np.zeros_like(sections[1:])
    arriving = np.zeros_like(leaving)
    from_aft = _post_weights(x, sections)
    from_forward = _post_weights(-x[::-1], sections[::-1])[::-1]
    profile_corners = np.maximum(from_aft, from_forward)
    profile_corners[list(fin_ends)] = 1.0

    breaks = [0, *(k for k in range(1, len(x) - 1) if x[k] in corners), len(x) - 1]
    for first, last in pairwise(breaks):
        slopes = _through(x[first : last + 1], knots, sections[first : last + 1])
        leaving[first:last] = slopes[:-1]
        arriving[first:last] = slopes[1:]
        inner = [k for k in range(first + 1, last) if profile_corners[k] > 0.0]
        for k in inner:
            aft = slice(max(k - 2, first), k + 1)
            forward = slice(k, min(k + 2, last) + 1)
            at_end = _through(x[aft], knots, sections[aft])[-1]
            at_start = _through(x[forward], knots, sections[forward])[0]
            arriving[k - 1] += (from_aft[k], profile_corners[k]) * (at_end - arriving[k - 1])
            leaving[k] += (from_forward[k], profile_corners[k]) * (at_start - leaving[k])
    return leaving, arriving


def _post_weights(x: Floats, sections: Floats) -> Floats:
    """How far each station is a post at which waterlines from the stations before it end, from 0 to 1.

    The weight falls gradually as the post gains thickness, so that a small change in an offset changes little.
    """
    weights = np.zeros(len(x))
    segments = curves.split(sections.swapaxes(0, 1))  # [segment, 4, station, (y, z)]
    breadths = segments[..., 0].max(axis=1).T
    heights = np.abs(segments[:, 3, :, 1] - segments[:, 0, :, 1]).T
    closing = -curves.secants(x, breadths)
    ends_here = (breadths[2:] == 0.0) & (closing[:-1] > 0.0)
    run_out = np.divide(closing[1:], closing[:-1], out=np.full(ends_here.shape, np.inf), where=ends_here)
    post_heights = np.sum(np.maximum(1.0 - run_out / MAX_RUN_OUT, 0.0) * heights[1:-1], axis=1)
    strongest = np.maximum(1.0 - run_out.min(axis=1) / MAX_RUN_OUT, 0.0)
    weights[1:-1] = np.minimum(strongest, post_heights / (FULL_POST * heights[1:-1].sum(axis=1)))
    return weights


def _through(x: Floats, knots: Floats, sections: Floats) -> Floats:
    """The slope along x of every pole `[station, pole, (y, z)]`, on lines that have no corner."""
    slopes = curves.monotone_slopes(x, sections[..., None])[..., 0]
    # Two sides that meet at a stem do so at an angle, as do a bottom and a deck that meet at a level edge.
    # A cusp of no thickness would defeat OpenCascade.
    mean = curves.secants(x, sections)
    for end in (0, -1):
        y = sections[end, :, 0]
        closed = np.column_stack([y == 0.0, np.full(len(y), is_level_edge(sections[end]))])
        cusp = closed & (np.abs(slopes[end]) < np.abs(mean[end]) / 4.0)
        slopes[end, cusp] = mean[end, cusp] / 4.0
    joints = curves.smooth_joints(knots, sections.swapaxes(0, 1)).T
    _keep_smooth(slopes, *curves.slope_limits(x, sections, 2.5), knots, joints)
    return _keep_flat(slopes, sections, joints)


def _keep_smooth(slopes: Floats, low: Floats, high: Floats, knots: Floats, joints: Flags) -> None:
    """Keep each smooth joint in line with the poles on either side, all three within their limits."""
    step = np.diff(knots)[:, None]
    b = step[:-1] / (step[:-1] + step[1:])
    a = 1.0 - b
    before, on, after = np.s_[:, 2:-2:3], np.s_[:, 3:-1:3], np.s_[:, 4::3]
    middle = np.clip(slopes[on], a * low[before] + b * low[after], a * high[before] + b * high[after])
    first = slopes[before] + middle - (a * slopes[before] + b * slopes[after])
    first = np.clip(first, (middle - b * high[after]) / a, (middle - b * low[after]) / a)
    first = np.clip(first, low[before], high[before])
    last = np.clip((middle - a * first) / b, low[after], high[after])
    for where, wanted in ((before, first), (on, middle), (after, last)):
        slopes[where] = np.where(joints[..., None], wanted, slopes[where])


def _keep_flat(slopes: Floats, sections: Floats, joints: Flags) -> Floats:
    """A segment that is level, upright or closed at two stations in a row stays so: its poles share a slope."""
    flat = np.all(curves.split(np.moveaxis(sections, 1, 0)) == np.moveaxis(sections[:, :-1:3], 1, 0)[:, None], axis=1)
    held = np.zeros_like(flat)  # [segment, station, (y, z)]
    held[:, 1:] |= flat[:, 1:] & flat[:, :-1]
    held[:, :-1] |= flat[:, 1:] & flat[:, :-1]
    tied = np.repeat(held, 3, axis=0)  # pole k to pole k + 1
    tied[3::3] |= held[:-1] & joints.T[..., None]
    tied[2:-1:3] |= held[1:] & joints.T[..., None]
    starts = np.concatenate([np.ones_like(tied[:1]), ~tied]).transpose(1, 2, 0).ravel()
    values = slopes.transpose(0, 2, 1).ravel()
    index = np.flatnonzero(starts)
    gentlest = np.clip(0.0, np.minimum.reduceat(values, index), np.maximum.reduceat(values, index))
    return gentlest[np.cumsum(starts) - 1].reshape(len(slopes), 2, -1).transpose(0, 2, 1)
