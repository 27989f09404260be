"""What a hull is made from, and the account of how that was read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from cadnav.hull.offsets import Offsets
from cadnav.units import Floats

if TYPE_CHECKING:
    import cadquery as cq


@dataclass
class Account:
    """What to tell the user. Each step of reading a hull adds to it."""

    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    not_judged: list[str] = field(default_factory=list)  # what no verdict on this hull can cover

    def extend(self, other: Account) -> None:
        self.notes += other.notes
        self.assumptions += other.assumptions
        self.warnings += other.warnings
        self.not_judged += other.not_judged


class Source(NamedTuple):
    """Geometry in metres, still on the axes of its file."""

    geometry: Offsets | cq.Shape | Floats  # the last is a mesh, `[triangle, corner, (x, y, z)]`
    unit: float = 1.0  # the length in metres of the file's own unit
    unit_assumed: bool = False  # neither the file nor the user gave it
    bow: str | None = "+x"  # the way to the bow, if the file or its format says
    straight: bool = False  # the format joins its points by straight lines
    half: bool | None = None  # whether a mesh is one side, if its format says
    up: str = "+z"  # the upward axis that its format prescribes
