"""Remarks on form coefficients that mean little.

Cb, Cp, Cm and Cw compare a hull with the box round it. That describes one hull with one waterplane. It does not
describe a hull with a deep keel or a moonpool, several hulls, or a pontoon under columns. The form is judged on an even
keel at each draft, whatever the trims of the table.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from cadnav.floating.waterlines import HullSection, Waterline, hull_sections
from cadnav.hull.model import Hull

SECTIONS = 101  # along the hull
KEEL_LEVELS = 200  # the heights at which the breadth of the midship section is measured

# The limits are judgement. They pass a V bottom, a bar keel, a raked keel, a sonar dome and a pusher's notch.
MIN_DRAFT = 0.05  # of the depth at midships; a lighter draft shows only the unevenness of the bottom
MAX_KEEL_BREADTH = 0.15  # of the greatest breadth; the part of the midship section that is narrower is keel
MIN_KEEL_DEPTH = 0.25  # of the depth at midships, for a keel that passes through midships
MIN_FIN_DEPTH = 0.4  # of the depth at midships, for a keel that lies aft or forward of midships
MIN_OPENING = 0.02  # of the waterplane's area, or of its breadth at midships
MIN_GAP = 0.15  # between hulls, on the same two measures
MAX_FULLNESS = 1.15  # a Cm or a Cb over this shows a body that is much larger than its waterline
MIN_IMMERSION = 0.25  # of the depth; at a lighter draft, any hull may have a very short waterline
MAX_SHORT_WATERLINE = 0.4  # of the length overall


def form_remarks(hull: Hull, drafts: Iterable[float], keel: float, deck: float) -> tuple[str, ...]:
    """Say why the form coefficients of a hull mean little.

    Args:
        hull: The hull.
        drafts: The drafts of the table, each as a z in m.
        keel: The z of the keel at midships, m.
        deck: The z of the deck at side at midships, m.

    Returns:
        One remark for each cause, with the drafts at which it holds. An ordinary hull has none.
    """
    edges = np.linspace(hull.bounds.xmin, hull.bounds.xmax, SECTIONS + 1)
    *sections, midship = hull_sections(hull, np.r_[(edges[:-1] + edges[1:]) / 2.0, hull.midships])
    levels = sorted({draft for draft in drafts if abs(draft - keel) > MIN_DRAFT * (deck - keel)})
    drafts_by_remark: dict[str, list[float]] = {}
    for draft in levels:
        waterlines = [section.waterline(draft) for section in sections]
        remark = _on_gaps(waterlines, midship.waterline(draft))
        if remark is None and draft - keel > MIN_IMMERSION * (deck - keel):
            remark = _on_fullness(hull, draft, keel, waterlines)
        if remark is not None:
            drafts_by_remark.setdefault(remark, []).append(draft)

    remarks = []
    on_keel = _on_keel(hull, midship, keel, deck)
    if on_keel is not None:
        remarks.append(on_keel)
    for remark, concerned in drafts_by_remark.items():
        if len(concerned) == len(levels):
            remarks.append(remark)
        elif len(concerned) == 1:
            remarks.append(f"at a draft of {concerned[0]:g} m, {remark}")
        else:
            remarks.append(f"at drafts from {concerned[0]:g} to {concerned[-1]:g} m, {remark}")
    return tuple(remarks)


def _on_keel(hull: Hull, midship: HullSection, keel: float, deck: float) -> str | None:
    """The remark on a keel that is narrow and deep."""
    depth = deck - keel
    heights = keel + depth * np.arange(1, KEEL_LEVELS + 1) / KEEL_LEVELS
    breadths = np.array([midship.waterline(z).breadth for z in heights.tolist()])
    keel_depth = heights[np.argmax(breadths >= MAX_KEEL_BREADTH * breadths.max())] - keel
    if keel_depth > MIN_KEEL_DEPTH * depth:
        return (
            f"the hull has a narrow keel about {keel_depth:.2g} m deep; the form coefficients Cb and Cm are on the "
            "draft to the bottom of that keel, so they are low and say little about the body above it"
        )
    below = keel - hull.bounds.zmin
    if below > MIN_FIN_DEPTH * depth:
        return (
            f"the hull has a deep keel or an appendage that reaches {below:.2g} m below the bottom at midships; the "
            "form coefficients Cb and Cp count its volume but not its depth, so they say little about the hull's form"
        )
    return None


def _on_gaps(waterlines: list[Waterline], midship: Waterline) -> str | None:
    """The remark on a waterplane that has an opening, or that is in several parts."""
    gaps = np.array([waterline.gap for waterline in waterlines])
    whole = gaps.sum() + sum(waterline.breadth for waterline in waterlines)
    gap_at_midships = midship.gap / (midship.gap + midship.breadth) if midship.gap else 0.0

    enclosed = 0.0
    changes = np.flatnonzero(np.diff(np.r_[False, gaps > 0.0, False]))
    for first, beyond in changes.reshape(-1, 2).tolist():
        closed_aft = first > 0 and waterlines[first - 1].closes(waterlines[first])
        closed_forward = beyond < len(waterlines) and waterlines[beyond].closes(waterlines[beyond - 1])
        if closed_aft and closed_forward:
            enclosed += gaps[first:beyond].sum()

    is_opening = enclosed > 0.5 * gaps.sum()
    if enclosed > MIN_OPENING * whole or (is_opening and gap_at_midships > MIN_OPENING):
        return (
            "the waterplane has an opening, such as a moonpool or a well; the form coefficients leave out the water "
            "in it, so they say little about the hull's outer form"
        )
    if gaps.sum() > MIN_GAP * whole or gap_at_midships > MIN_GAP:
        return (
            "the waterline crosses two or more hulls, or the two sides of a tunnel; the form coefficients are on the "
            "sum of their breadths, without the gap, and cannot be compared with those of a monohull"
        )
    return None


def _on_fullness(hull: Hull, draft: float, keel: float, waterlines: list[Waterline]) -> str | None:
    """The remark on a body that is much wider or longer than its waterline."""
    breadths = np.array([waterline.breadth for waterline in waterlines])
    crossed = np.flatnonzero(breadths)
    if not len(crossed):
        return None
    wet = hull.immersed(draft)
    rectangle = breadths.max() * (draft - keel)
    share_of_length = (crossed[-1] - crossed[0] + 1) / SECTIONS
    box = rectangle * share_of_length * (hull.bounds.xmax - hull.bounds.xmin)
    is_wider = wet.section_area(hull.midships) > MAX_FULLNESS * rectangle
    is_longer = share_of_length < MAX_SHORT_WATERLINE and wet.volume > MAX_FULLNESS * box
    if is_wider or is_longer:
        return (
            "the hull is much larger under water than at its waterline, as a pontoon under a column is; the form "
            "coefficients are on the size of the waterline, so they may exceed 1 and say little about the hull's form"
        )
    return None
