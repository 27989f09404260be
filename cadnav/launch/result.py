"""What a launch comes to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cadnav.errors import InputError, choice, positive
from cadnav.floating.load import Item
from cadnav.girder.curves import Peak
from cadnav.girder.envelope import Envelope
from cadnav.hull import display
from cadnav.launch.loads import Loads
from cadnav.launch.plan import REACTIONS, Plan, Reaction
from cadnav.launch.position import LaunchCurves, Position
from cadnav.launch.track import Pose
from cadnav.units import Floats, Point
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq


class Extreme(NamedTuple):
    """A peak on the way down: where along the hull it is, and at what travel."""

    value: float
    x: float
    travel: float


@dataclass(frozen=True, eq=False)
class StressEnvelope:
    """The size of the largest stress in the section at each x, at any travel, MPa."""

    x: Floats = field(repr=False)
    bending: Floats = field(repr=False)
    shear: Floats = field(repr=False)

    @property
    def max_bending(self) -> Peak:
        return Peak(float(self.bending.max()), float(self.x[np.argmax(self.bending)]))

    @property
    def max_shear(self) -> Peak:
        return Peak(float(self.shear.max()), float(self.x[np.argmax(self.shear)]))


@dataclass(frozen=True, eq=False, repr=False)
class Launch(display.Shown):
    """One launch. An event that does not happen is None. If she sticks, the rest is as if she were pushed on.

    Attributes:
        mass, centre_of_gravity, items: The launch weight, t, as it lies afloat.
        positions: At even steps of travel and at every event, from release until the ways lose her.
        stern_lift: Where the end that goes first lifts, be it the bow.
        tipping: Where she starts to tip over the way end.
        tipping_margin: The least moment about the way end that keeps the cradle flat, kN·m; negative if she tips.
        tipping_margin_travel: Where that is.
        drop: How far the poppet falls at the way end to its floating depth, m; zero if she floats off.
        drop_tide: The tide at which the drop vanishes, m.
        least_tide: The least with neither tipping nor drop, m.
        poppet_load: The most that the poppet carries alone, kN.
        way_end: Where the load on the end of the ways is greatest; None if the cradle never bears there.
        least_gm: While she pivots, and afloat, m.
        greatest_speed, final_speed: m/s; the latter as she leaves the ways.
        stuck_at: The travel at which she stops on the ways.
        run: How far she goes after leaving them, m.
        envelope: Of shear and moment over all positions.
        max_hog, max_sag, max_shear: Its peaks, in kN·m and kN. A moment that does not occur is zero.
        afloat: The load curves of the same weights, upright in still water.
        stresses: None without a structure.
        faults: What goes wrong, in words.
    """

    plan: Plan
    mass: float
    centre_of_gravity: Point
    items: tuple[Item, ...]
    positions: tuple[Position, ...]
    water_entry: Position | None
    stern_lift: Position | None
    tipping: Position | None
    float_off: Position | None
    tipping_margin: float
    tipping_margin_travel: float
    drop: float
    drop_tide: float
    least_tide: float
    poppet_load: float | None
    way_end: Position | None
    least_gm: float
    greatest_speed: float
    final_speed: float
    stuck_at: float | None
    run: float | None
    envelope: Envelope
    max_hog: Extreme
    max_sag: Extreme
    max_shear: Extreme
    afloat: LaunchCurves
    stresses: StressEnvelope | None
    faults: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    _loads: Loads

    @property
    def tips(self) -> bool:
        return self.tipping is not None

    @property
    def drops(self) -> bool:
        return self.drop > 0.0

    @property
    def sticks(self) -> bool:
        return self.stuck_at is not None

    @property
    def passed(self) -> bool:
        """She neither tips, drops nor sticks, and her GM stays above zero."""
        return not self.faults

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        return Verdict(
            subject=f"the launch at {self.plan.name}",
            passed=self.passed,
            judged=("that she neither tips, drops nor sticks, and that her GM stays above zero",),
            not_judged=(
                "the loads on the poppet, the ways and the bottom structure, the speed, and the run",
                "the hull girder on the ways; a vessel's limits judge that, as part of its hull-girder strength",
            ),
            reservations=self.warnings,
        )

    def at(self, travel: float) -> Position:
        """The hull at any travel, m."""
        return self._loads.position(self._pose(travel), self.plan.reaction)

    def curves(self, travel: float, reaction: Reaction | None = None) -> LaunchCurves:
        """Load, shear and moment at any travel, by the plan's model of the reaction or another."""
        model = self.plan.reaction if reaction is None else reaction
        if choice(model, REACTIONS, "the reaction") == "elastic":
            self._loads.stiffnesses()
        return self._loads.curves(self._pose(travel), model)

    def _pose(self, travel: float) -> Pose:
        travel, track, last = positive(travel, "the travel", or_zero=True), self._loads.track, self.positions[-1].travel
        if last < track.last and travel > last:
            raise InputError(f"the travel is {travel:g} m, but she falls off the ways at {last:.4g} m; give less")
        return track.pose(travel)

    def shapes(self) -> dict[str, cq.Assembly]:
        """The scene at stern lift, or else at the last position."""
        return (self.stern_lift or self.positions[-1]).shapes()

    def __repr__(self) -> str:
        return f"<Launch of {self.mass:.6g} t at {self.plan.name}: {'; '.join(self.faults) or 'she floats off'}>"
