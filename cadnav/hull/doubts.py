"""Signs that a loft, though sound, is not the hull that its table meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cadnav.hull.loft import Block, sampled
from cadnav.hull.offsets import signed_area
from cadnav.units import Floats

MOST_SWELL, MOST_HOLLOW = 0.05, 0.02  # shares of the largest section's area


def doubts(blocks: Sequence[Block], is_grid: bool) -> Iterator[str]:
    """Warnings for the user. In a grid, the waterlines leave no doubt about which points correspond."""
    drawn = [sampled(block.poles[::3], 4) for block in blocks]
    largest = max(signed_area(sections).max() for sections in drawn)
    for block, sections in zip(blocks, drawn, strict=True):
        areas = signed_area(sections)
        if areas.max() <= 0.0:
            continue
        swell = (areas - [signed_area(outline.points) for outline in block.outlines]) / largest
        if abs(swell[k := np.argmax(np.abs(swell))]) > MOST_SWELL:
            yield (
                f"smooth curves change the section at x = {block.x[k]:g} m from straight lines between its offsets "
                f"by {swell[k]:+.1%} of the largest area, more than {MOST_SWELL:.0%}; mark any chines, add points, "
                "or turn smoothing off"
            )
        if is_grid:
            continue
        lost = hollows(sections) * areas.max() / largest
        if lost[k := np.argmax(lost)] > MOST_HOLLOW:
            yield (
                f"the hull is hollow between the stations at x = {block.x[k]:g} and {block.x[k + 1]:g} m, by "
                f"{lost[k]:.1%} of the largest area, more than {MOST_HOLLOW:.0%}; give the points that correspond "
                "the same mark, or add a station between them"
            )


def stepped_profile(blocks: Sequence[Block], is_grid: bool) -> Iterator[str]:
    """An assumption for a grid whose zeros make posts at stations in a row, where a rake was probably meant."""
    for block in blocks if is_grid else ():
        has_post = np.array([len(each.points) > 1 and each.points[1, 0] == 0.0 for each in block.outlines])
        keels = np.array([each.points[0, 1] for each in block.outlines])
        in_a_row = has_post[1:] & has_post[:-1] & (keels[1:] != keels[:-1])
        stairs = block.x[np.r_[in_a_row, False] | np.r_[False, in_a_row]]
        if len(stairs):
            yield (
                "each waterline ends at its first zero, so the profile rises in steps at "
                f"x = {', '.join(f'{x:g}' for x in stairs)} m; for a fair profile, add a column of keel heights"
            )


def hollows(sections: Floats) -> Floats:
    """The area lost half way between each two of `sections[k, point, (y, z)]`, as a share of the largest.

    Between convex sections whose points correspond well, the root of the area never sags (Brunn and Minkowski).
    """
    size = np.sqrt(np.maximum(signed_area(sections), 0.0))
    return (((size[:-1] + size[1:]) / 2.0) ** 2 - signed_area((sections[:-1] + sections[1:]) / 2.0)) / size.max() ** 2
