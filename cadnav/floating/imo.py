"""The general criteria of the IMO 2008 Intact Stability Code, part A, 2.2, on a curve of righting levers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cadnav.units import Floats

LEAST_GM = 0.15  # m
LEAST_PEAK_ANGLE = 25.0  # degrees


@dataclass(frozen=True)
class Requirement:
    """A value that must reach a limit.

    Attributes:
        note: Says so if the value is from a curve that was cut short, and names the opening that floods.
    """

    clause: str
    name: str
    unit: str
    value: float
    limit: float
    note: str = ""

    @property
    def margin(self) -> float:
        """The excess over the limit, as a share of it."""
        return self.value / self.limit - 1.0

    @property
    def passed(self) -> bool:
        return self.value >= self.limit


def vanishing(heels: Floats, levers: Floats) -> float | None:
    """The heel at which the first range of positive levers ends; 0 if none begins by 90°, and None if it never ends."""
    noise = 1e-9 * np.abs(levers).max() + 1e-12
    rights = np.flatnonzero(levers > noise)
    if not len(rights) or heels[rights[0]] > 90.0:
        return 0.0
    lost = np.flatnonzero(levers[rights[0] :] < -noise)
    if not len(lost):
        return None
    k = rights[0] + lost[0]
    return float(np.interp(0.0, levers[[k, k - 1]], heels[[k, k - 1]]))


def cut_short(heels: Floats, levers: Floats, flooding: float | None) -> tuple[Floats, Floats]:
    """The curve up to where the ship floods or capsizes. It has no stability beyond."""
    end = min(angle for angle in (heels[-1], flooding, vanishing(heels, levers)) if angle is not None)
    count = np.searchsorted(heels, end)
    return np.r_[heels[:count], end], np.r_[levers[:count], np.interp(end, heels, levers)]


def general_criteria(heels: Floats, levers: Floats, gm: float) -> tuple[Requirement, ...]:
    """For a finely spaced curve from upright, in degrees and metres, that has been cut short."""
    areas = np.r_[0.0, np.cumsum(np.radians(np.diff(heels)) * (levers[:-1] + levers[1:]) / 2.0)]
    to_30, to_40 = np.interp((30.0, 40.0), heels, areas).tolist()
    return (
        Requirement("2.2.1", "area up to 30°", "m·rad", to_30, 0.055),
        Requirement("2.2.1", "area up to 40°", "m·rad", to_40, 0.09),
        Requirement("2.2.1", "area from 30° to 40°", "m·rad", to_40 - to_30, 0.03),
        Requirement("2.2.2", "greatest GZ at 30° or more", "m", float(levers[heels >= 30.0].max(initial=0.0)), 0.2),
        Requirement("2.2.3", "angle of greatest GZ", "°", float(heels[np.argmax(levers)]), LEAST_PEAK_ANGLE),
        Requirement("2.2.4", "initial GM", "m", gm, LEAST_GM),
    )


def has_reserve(heels: Floats, levers: Floats, gm: float, loss: float) -> bool:
    """Whether a curve is sure to meet every criterion if each lever falls by anything from zero to `loss` metres."""
    lowered = levers - loss
    is_early = heels < LEAST_PEAK_ANGLE
    if lowered[~is_early].max(initial=0.0) <= levers[is_early].max():
        return False
    return all(each.passed for each in general_criteria(*cut_short(heels, lowered, None), gm))


def with_notes(
    criteria: Sequence[Requirement], heels: Floats, levers: Floats, flooding: float, opening: str
) -> tuple[Requirement, ...]:
    """Mark each criterion whose value would be different if nothing flooded.

    Args:
        criteria: As judged, on the curve up to the angle of flooding.
        heels, levers: The whole curve, in degrees and metres.
        flooding: The angle of flooding, degrees.
        opening: The words for the opening that floods there.
    """
    note = f"cut short at {flooding:.1f}°, where {opening} floods"
    unflooded = general_criteria(*cut_short(heels, levers, None), gm=criteria[-1].value)
    return tuple(
        each if np.isclose(each.value, whole.value, rtol=1e-9) else replace(each, note=note)
        for each, whole in zip(criteria, unflooded, strict=True)
    )
