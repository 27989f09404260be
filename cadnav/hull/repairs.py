"""How far a surface may be mended, and the record of what was done to it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError
from cadnav.hull.source import Account
from cadnav.hull.topology import place
from cadnav.units import Floats

ROUNDING = 1e-7  # of the hull's size: a narrower crack is not worth a note
QUIET_DOUBT = 1e-4  # of the volume: if more than this depends on the repairs, they are a warning and not a note
MAX_DOUBT = 0.1  # of the volume: if more than this depends on them, the hull is refused whatever its max_gap


class OpeningError(InputError):
    """A surface stays open. Wider limits might close it."""


class Limits(NamedTuple):
    """The widths in metres up to which one attempt mends a surface."""

    weld: float  # corners that miss each other by less are made one
    crack: float  # a narrower crack is bridged
    hole: float  # a narrower hole is filled
    hole_doubt: float = MAX_DOUBT  # the share of the volume that may depend on the holes

    @property
    def is_plain(self) -> bool:
        """Whether the surface is only welded, and is taken to have no cracks, holes or doubled faces."""
        return self.hole == 0.0


class Fault(Enum):
    CRACK = "crack"
    HOLE = "hole"
    DOUBLED = "doubled face"


class Repair(NamedTuple):
    fault: Fault
    points: Floats  # where it is; of many cracks, the widest place
    width: float  # m; of doubled faces, their distance apart
    doubt: float  # the volume that could depend on it, m³: its area times its width


@dataclass
class RepairLog:
    """What one attempt to close a surface has done."""

    account: Account = field(default_factory=Account)
    repairs: list[Repair] = field(default_factory=list)
    # The signs of a crack that is not closed: loose triangles, open bodies that lie apart, and a slot across the deck.
    unexplained: int = 0

    def extend(self, other: RepairLog) -> None:
        self.account.extend(other.account)
        self.repairs += other.repairs
        self.unexplained += other.unexplained

    def mirror(self) -> None:
        """Count the repairs so far on both sides of the hull."""
        self.repairs = [repair._replace(doubt=2.0 * repair.doubt) for repair in self.repairs]

    def of(self, *faults: Fault) -> list[Repair]:
        return [repair for repair in self.repairs if repair.fault in faults]

    def report(self, volume: float, size: float, limits: Limits) -> None:
        """Add the repairs to the account.

        Args:
            volume: Of the closed hull, m³.
            size: Its greatest extent, m.
            limits: Those of the attempt.

        Raises:
            InputError: Too much of the volume depends on the repairs.
        """
        holes = self.of(Fault.HOLE)
        for repairs, limit in ((holes, limits.hole_doubt), (self.repairs, MAX_DOUBT)):
            if _doubt(repairs) > limit * volume:
                worst = max(repairs, key=lambda repair: repair.doubt)
                raise OpeningError(
                    f"the surface has an opening {place(worst.points)}, {worst.width:.2g} m wide, and if it is closed "
                    f"{_in_doubt(repairs, volume)}, over the limit of {limit:.1%}; close it in the CAD program"
                )
        is_quiet = _doubt(self.of(Fault.CRACK, Fault.DOUBLED)) <= QUIET_DOUBT * volume
        remarks = self.account.notes if is_quiet else self.account.warnings
        if doubled := self.of(Fault.DOUBLED):
            largest = max(doubled, key=lambda repair: np.ptp(repair.points, axis=0).sum())
            remarks.append(
                f"{len(doubled):,} doubled patch(es) are left out, the largest {place(largest.points)}; "
                f"{_in_doubt(doubled, volume)}"
            )
        cracks = self.of(Fault.CRACK)
        if cracks and (crack := widest(cracks)).width > ROUNDING * size:
            remarks.append(
                f"cracks up to {crack.width:.2g} m wide are closed, the widest {place(crack.points)}; "
                f"{_in_doubt(cracks, volume)}"
            )
        if holes:
            hole = widest(holes)
            self.account.warnings.append(
                f"{len(holes):,} hole(s) in the surface are closed, the widest {hole.width:.2g} m across "
                f"{place(hole.points)}; {_in_doubt(holes, volume)}; if a part is missing there, export that too"
            )


def widest(repairs: Sequence[Repair]) -> Repair:
    return max(repairs, key=lambda repair: repair.width)


def rounded_up(width: float) -> float:
    """A value of two figures with a margin over `width`, to suggest as max_gap."""
    step = 10.0 ** (math.floor(math.log10(width)) - 1)
    return math.ceil(1.05 * width / step) * step


def _doubt(repairs: Sequence[Repair]) -> float:
    return sum(repair.doubt for repair in repairs)


def _in_doubt(repairs: Sequence[Repair], volume: float) -> str:
    doubt = _doubt(repairs)
    if doubt < 1e-9 * volume:
        return "no volume depends on that"
    percent = 100.0 * doubt / volume
    share = f"{percent:.2g}%" if percent >= 0.001 else "under 0.001%"
    return f"about {float(f'{doubt:.2g}'):g} m³ could depend on that, which is {share} of the hull"
