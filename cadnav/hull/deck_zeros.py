"""Zeros that a grid writes above the deck, where it means that there is no hull.

Taken as offsets, they would make a pitched roof that adds to the hull's buoyancy and freeboard.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cadnav.hull.offsets import Offsets, Station
from cadnav.hull.source import Account

MAX_CAMBER = 0.1  # the slope from the last half-breadth to the zero above it; a gentler slope is the camber of a deck
FULL_BREADTH = 0.8  # of the section's half-breadth; a top that is narrower than this is closing, as a bulb does
WIDE_SECTION = 0.5  # of the hull's half-breadth


def without_zeros_over_deck(offsets: Offsets, account: Account) -> Offsets:
    """The offsets of a grid, with the zeros above its deck read as blanks.

    A grid has such zeros if the side of a wide section rises at full breadth, and the next waterline is zero.

    Args:
        offsets: Any table. One that was not given as a grid is returned as it is.
        account: Receives an assumption if any zeros are dropped.
    """
    if not offsets.is_tabulated:
        return offsets
    stations = list(offsets.stations)
    widest = max(y for station in stations for y, _ in station.points)
    tops = {index: top for index, station in enumerate(stations) if (top := _top_under_roof(station)) is not None}
    sides = [stations[index].points[top - 1 : top + 1] for index, top in tops.items()]
    decks = [z for (under, _), (y, z) in sides if y >= WIDE_SECTION * widest and under >= FULL_BREADTH * y]
    if not decks:
        return offsets

    decked = [index for index, top in tops.items() if stations[index].points[top][1] >= min(decks)]
    for index in decked:
        stations[index] = _up_to(stations[index], stations[index].points[tops[index]][1])
    for end, inner in ((0, 1), (len(stations) - 1, len(stations) - 2)):
        if inner in decked and not stations[end].has_breadth:
            stations[end] = _up_to(stations[end], stations[inner].points[-1][1])
    account.assumptions.append(
        f"the zeros above the last half-breadth of {len(decked)} stations, from x = {stations[decked[0]].x:g} to "
        f"{stations[decked[-1]].x:g} m, mean that there is no hull; the deck is flat at that half-breadth"
    )
    return replace(offsets, stations=tuple(stations))


def _top_under_roof(station: Station) -> int | None:
    """The index of the last point with breadth, if it has nearly the full breadth and a zero stands well above it."""
    if station.points[-1][0] > 0.0:
        return None
    y, z = np.array(station.points).T
    top = int(np.flatnonzero(y > 0.0).max(initial=0))
    if 0 < top < len(y) - 1 and y[top] >= FULL_BREADTH * y.max() and z[top + 1] - z[top] > MAX_CAMBER * y[top]:
        return top
    return None


def _up_to(station: Station, height: float) -> Station:
    count = max(sum(z <= height for _, z in station.points), 1)
    return replace(station, points=station.points[:count], marks=station.marks[:count])
