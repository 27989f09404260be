"""A hull's geometry from a mesh or a CAD shape."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from cadnav.errors import InputError, positive
from cadnav.hull import mesh, plumb
from cadnav.hull.source import Account
from cadnav.units import Floats

if TYPE_CHECKING:
    import cadquery as cq

PLATING = 0.06  # of the breadth or depth; a body that is thinner on average is no hull


def faceted(
    surface: cq.Shape | Floats, half: bool | None, max_gap: float | None, account: Account, *, drawn_here: bool
) -> dict[str, Any]:
    """The private fields of a hull that is made from a shape or a mesh."""
    if not (half is None or isinstance(half, bool)):
        raise InputError(f"half is {half!r}; give true or false")
    if max_gap is not None:
        max_gap = positive(max_gap, "max_gap", or_zero=True)
    if isinstance(surface, np.ndarray):
        from cadnav.hull.closing import closed

        solid, body = None, mesh.Mesh(closed(surface, half, max_gap, account).corners)
    else:
        from cadnav.hull.foreign import hull_of

        solid, body = hull_of(surface, half, max_gap, account, drawn_here=drawn_here)
    _, _, y0, y1, z0, z1 = body.bounds
    if (thickness := 2.0 * body.whole.volume / body.whole.wetted) < PLATING * min(y1 - y0, z1 - z0):
        (account.assumptions if drawn_here else account.warnings).append(
            f"the body is {thickness:.2g} m thick on average, like plating, and only that is buoyant; "
            "give the outer surface alone"
        )
    else:
        account.warnings += plumb.doubts(body)
    return {"_body": body, "_shape": solid}
