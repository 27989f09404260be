"""Features of a vessel that some methods do not cover: several hulls, and weights that stand on deck."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from cadnav.floating.load import Load
from cadnav.floating.waterlines import hull_sections
from cadnav.floating.weight import Weight
from cadnav.hull.model import Hull

SECTIONS = 40  # along the hull, in which a gap between hulls is looked for
MIN_GAP = 0.1  # of a section's breadth; a narrower gap is a reverse chine or the tunnel of a propeller
# For each share of the draft, the share of that waterline's length over which a multihull has a gap. Twin skegs, a
# moonpool and a pusher's notch are shorter. The lower waterline finds a catamaran whose wet deck is under water.
MIN_GAP_LENGTH = {1.0: 1.0 / 3.0, 0.5: 0.6}
DECK_TOLERANCE = 1e-3  # of the hull's depth: a centre this little below the deck is on it


def is_multihull(hull: Hull, waterline: float) -> bool:
    """Whether the hull floats on two or more bodies that lie side by side.

    Args:
        hull: The hull.
        waterline: The z of the water on an even keel, m.
    """
    aft, fore, _, _, keel, _ = hull.bounds
    x = aft + (fore - aft) * (np.arange(SECTIONS) + 0.5) / SECTIONS
    sections = hull_sections(hull, x)
    for share, min_length in MIN_GAP_LENGTH.items():
        cuts = [section.waterline(keel + share * (waterline - keel)) for section in sections]
        has_gap = [cut.gap > MIN_GAP * (cut.gap + cut.breadth) for cut in cuts if cut.breadth]
        if has_gap and np.mean(has_gap) >= min_length:
            return True
    return False


def weights_on_deck(hull: Hull, loads: Iterable[Load]) -> list[Weight]:
    """The weights whose centre is at or above the weather deck at side, and which therefore stand on that deck.

    Args:
        hull: The hull.
        loads: What is on board in one or more conditions.

    Returns:
        Each such weight once. One that hangs outboard is left out.
    """
    weights = dict.fromkeys(load for load in loads if isinstance(load, Weight) and load.mass > 0.0)
    tolerance = DECK_TOLERANCE * (hull.bounds.zmax - hull.bounds.zmin)
    return [each for each in weights if not each.outboard and each.z >= deck_at_side(hull, each.x) - tolerance]


def deck_at_side(hull: Hull, x: float) -> float:
    """The z of the weather deck at side at an x, m; or that of the hull's top if the hull has no deck edge."""
    edge = hull._deck_edge
    if not len(edge):
        return hull.bounds.zmax
    edge = edge[np.argsort(edge[:, 0])]
    return float(np.interp(x, edge[:, 0], edge[:, 2]))
