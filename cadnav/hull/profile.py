"""Which offsets of zero breadth lie on the hull's profile.

A zero is an offset like any other. A run of zeros below or above the part of a section that has breadth is a *post*:
an upright stem, the stem over a bulb, or a stern post under a counter. The loft passes through all of it.

Many tables also write zeros where there is no hull at all. Those are told by their company: the station beside them
has zeros there too. They are read as blanks, because a profile through them would be a staircase.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadnav.hull.offsets import SAME, Station, leading_zeros
from cadnav.units import Flags, Floats


class HeightRange(NamedTuple):
    """The heights at which a station's profile points begin and end, m."""

    low: float
    high: float


def profile_ranges(stations: Sequence[Station], is_grid: bool) -> list[HeightRange]:
    """The heights between which the zeros of each station lie on the hull.

    Args:
        stations: Those between two ends or steps, from aft.
        is_grid: Whether the offsets are tabulated at waterlines.

    Returns:
        One range for each station. Points on the centreline outside that range stand for no hull.
    """
    upright = [station.outline_to_rail for station in stations]
    # The top of a section is the bottom of that section turned upside down.
    inverted = [outline[::-1] * (1.0, -1.0) for outline in upright]
    ranges = []
    for index in range(len(stations)):
        low = _lowest_on_hull(upright, index, is_grid)
        high = -_lowest_on_hull(inverted, index, is_grid)
        if stations[index].closed_rail is not None:
            high = upright[index][-1, 1]
        if low > high:  # an end with no breadth, none of whose points faces the next station
            low = upright[index][0, 1]
            high = upright[index][-1, 1]
        ranges.append(HeightRange(float(low), float(high)))
    return ranges


def has_breadth_at(outline: Floats, heights: Floats) -> Flags:
    """Whether straight lines between a section's points give it any breadth at each of `heights`.

    Args:
        outline: `[point, (y, z)]` from the centreline at the keel to the centreline at the deck, m.
        heights: Values of z, m.
    """
    start, end = outline[:-1], outline[1:]
    is_wide = (start[:, 0] > 0.0) | (end[:, 0] > 0.0)
    lower = np.minimum(start[is_wide, 1], end[is_wide, 1])
    upper = np.maximum(start[is_wide, 1], end[is_wide, 1])
    z = heights[:, None]
    between_points = np.any((z > lower + SAME) & (z < upper - SAME), axis=1)
    at_a_point = np.any(np.abs(z - outline[outline[:, 0] > 0.0, 1]) <= SAME, axis=1)
    return between_points | at_a_point


def is_padded(outline: Floats, neighbours: Sequence[Floats]) -> bool:
    """Whether a section and those beside it all begin with zeros from one height, as some programs write them.

    In a list of points, the last of those zeros is then the point on the profile.
    """
    runs = [leading_zeros(each) for each in (outline, *neighbours)]
    return all(abs(run[0] - outline[0, 1]) <= SAME < np.ptp(run) for run in runs)


def _lowest_on_hull(outlines: Sequence[Floats], index: int, is_grid: bool) -> float:
    """The height of the lowest centreline point of one station that belongs to the hull."""
    zeros = leading_zeros(outlines[index])
    has_breadth = bool(outlines[index][:, 0].any())
    if zeros[-1] - zeros[0] <= SAME:
        return float(zeros[0])

    neighbours = [outlines[other] for other in (index - 1, index + 1) if 0 <= other < len(outlines)]
    if has_breadth and not is_grid and is_padded(outlines[index], neighbours):
        return float(zeros[-1])
    ends_a_waterline = np.any([has_breadth_at(neighbour, zeros) for neighbour in neighbours], axis=0)
    # The last zero is where the section itself leaves the centreline.
    top = zeros[-1] if has_breadth else neighbours[0][-1, 1]
    without_zeros = [neighbour for neighbour in neighbours if np.ptp(leading_zeros(neighbour)) <= SAME]
    keel_runs_in = any(neighbour[0, 1] < (zeros[0] + top) / 2.0 for neighbour in without_zeros)
    zeros_repeat = len(without_zeros) < len(neighbours)

    if is_grid:
        # A keel that rises by one waterline, in a table filled with zeros, is no post.
        is_one_stair = zeros_repeat and not ends_a_waterline[zeros < top].any()
        is_whole_post = keel_runs_in and not is_one_stair
    else:
        is_whole_post = keel_runs_in or not zeros_repeat
    if is_whole_post:
        return float(zeros[0])

    highest = zeros[-1] if has_breadth else np.inf
    return float(np.min(zeros[ends_a_waterline], initial=highest))
