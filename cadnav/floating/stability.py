"""Intact stability of one loading: its curve to 180°, the IMO criteria, and the highest G that meets them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError, SolveError, finite, listed, located, warn
from cadnav.floating import full_tanks, imo
from cadnav.floating.balance import Balance, Trial, Trim
from cadnav.floating.equilibrium import GzCurve
from cadnav.floating.load import Load, checked_loads
from cadnav.floating.righting import Righting
from cadnav.floating.tank import Tank
from cadnav.hull.model import Hull, checked_hull
from cadnav.hull.water import AnyWave
from cadnav.units import SEA_WATER, Floats, read_only
from cadnav.verdict import Verdict

SUBJECT = "intact stability"


@dataclass(frozen=True, kw_only=True)
class Opening:
    """A downflooding point: the lowest edge of an opening that cannot be closed weathertight, in metres.

    Args:
        mirror: There is another at -y.
    """

    x: float
    y: float
    z: float
    name: str = ""
    mirror: bool = False

    def __post_init__(self) -> None:
        with located(self._label):
            for axis in "xyz":
                object.__setattr__(self, axis, finite(getattr(self, axis), axis))

    @property
    def _label(self) -> str:
        return f"the opening {self.name!r}" if self.name else "the opening"


@dataclass(frozen=True, eq=False)
class Stability:
    """What `stability` found, to its worse side. Angles are in degrees towards it.

    Attributes:
        side: "starboard" or "port".
        curve: The levers that were solved for, m, from upright to 180°. A positive one rights the hull.
        kg: The z of G when upright.
        gm: Upright, less the effect of free surfaces, and of nominally full cargo tanks.
        heel: At rest, positive to starboard; None if the hull capsizes.
        loll: `heel` is an angle of loll.
        max_gz, max_gz_angle: The top of the curve before it vanishes, whatever floods.
        vanishing_angle: Where the levers cease to right the hull; None if they never do.
        deck_edge_angle, flooding_angle: Where those first reach the water, if they do.
        opening: The one that floods first.
        limiting_kg: The highest KG that meets every criterion, with this mass and these liquids; None if none does.
        limited_by: The criterion that fails above it.
    """

    side: str
    curve: GzCurve = field(repr=False)
    mass: float
    kg: float
    gm: float
    heel: float | None
    loll: bool
    max_gz: float
    max_gz_angle: float
    vanishing_angle: float | None
    deck_edge_angle: float | None
    flooding_angle: float | None
    opening: Opening | None
    criteria: tuple[imo.Requirement, ...] = field(repr=False)
    limiting_kg: float | None
    limited_by: str
    warnings: tuple[str, ...]
    _smooth: tuple[Floats, Floats] = field(repr=False)
    _has_openings: bool = field(default=False, repr=False)
    _on_wave: bool = field(default=False, repr=False)

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.criteria)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        water = "on the given wave" if self._on_wave else "in still water"
        not_judged = [
            "wind and rolling (2.3), towing, lifting, icing, and the criteria for special kinds of ship",
            "the angle of list, the freeboard, and any shift of bulk cargo",
            "the free surface of a tank that is full or empty here, but slack at another stage of the voyage",
        ]
        if not self._has_openings:
            not_judged.insert(0, "downflooding, as no openings are given: the hull is watertight at any heel")
        return Verdict(
            subject=SUBJECT,
            passed=self.passed,
            judged=(f"the general criteria of the IMO 2008 Intact Stability Code, part A, 2.2, {water}",),
            not_judged=tuple(not_judged),
            reservations=self.warnings,
        )


class Limit(NamedTuple):
    kg: float | None
    criterion: str


class Side(NamedTuple):
    """One side's curve, and the heel and the index of the point at which it floods.

    Attributes:
        gm_gain: By how much the Code's GM exceeds the curve's slope upright, m. See `full_tanks`.
    """

    righting: Righting
    flooded: tuple[float, int] | None
    gm_gain: float = 0.0

    @property
    def gm(self) -> float:
        """The initial GM that is judged, m."""
        return self.righting.trials[0].gm + self.gm_gain

    def curve(self, rise: float = 0.0) -> tuple[Floats, Floats]:
        """What counts of the curve with G higher by `rise`, but the same trims."""
        heels, levers = self.righting.heels, self.righting.levers
        return imo.cut_short(heels, levers - rise * np.sin(np.radians(heels)), self.flooded and self.flooded[0])

    def criteria(self, rise: float = 0.0) -> tuple[imo.Requirement, ...]:
        return imo.general_criteria(*self.curve(rise), self.gm - rise)

    def rank(self) -> tuple[float, ...]:
        """Least for a side that fails, and then for the one with less area, which is that of any list.

        Of two that are alike in those, it is least for the one that floods first.
        """
        criteria = self.criteria()
        margins = (round(each.margin, 6) for each in criteria[1:])
        return all(each.passed for each in criteria), *margins, self.flooded[0] if self.flooded else math.inf


def stability(
    hull: Hull,
    weights: Iterable[Load],
    openings: Iterable[Opening] = (),
    density: float = SEA_WATER,
    *,
    wave: AnyWave | None = None,
    trim: Trim = "free",
) -> Stability:
    """Judge a loading by the general criteria of the IMO 2008 Intact Stability Code, part A, 2.2.

    Args:
        openings: Downflooding points. With none, the hull is watertight at any heel.
        trim: See `gz_curve`. The Code asks for "free".
    """
    found = judge(hull, weights, openings, density, wave, trim)
    warn(found.warnings)
    return found


def judge(
    hull: Hull, weights: Iterable[Load], openings: Iterable[Opening], density: float, wave: AnyWave | None, trim: Trim
) -> Stability:
    """`stability`, with its warnings left in the result."""
    balance = Balance(checked_hull(hull), checked_loads(weights), wave, density, trim)
    owners, points = flooding_points(hull, openings)
    full = full_tanks.nominally_full(balance)
    cargo = [tank for tank in full if tank.cargo]
    both = _corrected_sides(hull, balance, cargo, points, trim)
    worst = min(both, key=Side.rank)
    righting = worst.righting
    upright = balance.upright() if cargo else righting.trials[0]
    try:
        heel: float | None = math.degrees(balance.stable(upright).water.heel)
    except SolveError:
        heel = None
    heels, levers = imo.cut_short(righting.heels, righting.levers, None)
    flooding, opening = (worst.flooded[0], owners[worst.flooded[1]]) if worst.flooded else (None, None)
    warnings = (*balance.warnings, *filter(None, [righting.ending]))
    if opening and flooding is not None and flooding <= righting.way * (heel or 0.0):
        warnings += (f"{opening._label} is under water with the hull at rest",)
    criteria = worst.criteria()
    if opening and flooding is not None:
        criteria = imo.with_notes(criteria, righting.heels, righting.levers, flooding, opening._label)
    if wave is None and all(each.passed for each in criteria):
        warnings += _full_tank_warnings(hull, balance, both, points, trim)
    deck_edge, limit = righting.immersion(hull._deck_edge), highest_kg(both, points)
    return Stability(
        side="starboard" if righting.way > 0.0 else "port",
        curve=GzCurve.of(righting.trials, warnings, righting.way),
        mass=balance.mass,
        kg=upright.loads.centre.z,
        gm=worst.gm,
        heel=heel,
        loll=upright.gm < 0.0 and bool(heel),
        max_gz=float(levers.max()),
        max_gz_angle=float(heels[np.argmax(levers)]),
        vanishing_angle=imo.vanishing(righting.heels, righting.levers),
        deck_edge_angle=deck_edge[0] if deck_edge else None,
        flooding_angle=flooding,
        opening=opening,
        criteria=criteria,
        limiting_kg=limit.kg,
        limited_by=limit.criterion,
        warnings=warnings,
        _smooth=(read_only(righting.heels), read_only(righting.levers)),
        _has_openings=bool(owners),
        _on_wave=wave is not None,
    )


def _corrected_sides(hull: Hull, balance: Balance, cargo: Sequence[Tank], points: Floats, trim: Trim) -> list[Side]:
    """The curves of a loading, with the free surface that the Code gives to these nominally full tanks."""
    if not cargo:
        return sides(balance, points)
    correction = full_tanks.correction(hull, balance, cargo)
    slack = Balance(hull, correction.loads, balance.wave, balance.density, trim)
    return sides(slack, points, gm_gain=correction.gm_gain)


def _full_tank_warnings(
    hull: Hull, balance: Balance, both: Sequence[Side], points: Floats, trim: Trim
) -> tuple[str, ...]:
    """For a loading that passes: a warning if it would fail, were its full tanks cargo tanks."""
    full = full_tanks.nominally_full(balance)
    unknown = [tank for tank in full if tank.cargo is None]
    if not unknown:
        return ()
    gm_loss, lever_loss = full_tanks.greatest_losses(hull, balance, unknown)
    if all(imo.has_reserve(*side.curve(), side.gm - gm_loss, lever_loss) for side in both):
        return ()
    suspects = [tank for tank in full if tank.cargo is not False]
    worst = min(_corrected_sides(hull, balance, suspects, points, trim), key=Side.rank)
    short = [
        f"{each.name} {each.value:.3g} {each.unit} against {each.limit:g}"
        for each in worst.criteria()
        if not each.passed
    ]
    if not short:
        return ()
    return (
        f"the pass depends on {listed([tank._label for tank in unknown])} being full. The IS Code, part B, 3.1.2, "
        f"gives a full cargo tank its free surface at 98 %, and the loading then fails: {'; '.join(short)}. "
        "Set the tank's cargo to true to judge it so, or to false if it holds no cargo",
    )


def checked_openings(openings: Iterable[Opening] | Opening) -> tuple[Opening, ...]:
    given = tuple(openings) if isinstance(openings, Iterable) else (openings,)
    for k, opening in enumerate(given):
        if not isinstance(opening, Opening):
            raise InputError(f"opening {k + 1} is {opening!r}; give a list of Opening")
    return given


def flooding_points(hull: Hull, openings: Iterable[Opening]) -> tuple[list[Opening], Floats]:
    """The opening that each point belongs to, and the points `[k, (x, y, z)]`."""
    x0, x1, y0, y1, z0, z1 = hull.bounds
    owners, points = [], []
    for opening in checked_openings(openings):
        x, y, z = opening.x, opening.y, opening.z
        slack = 0.05 * (y1 - y0)
        if not (x0 - slack <= x <= x1 + slack and y0 - slack <= y <= y1 + slack and z0 <= z <= z1 + x1 - x0):
            raise InputError(
                f"{opening._label} at x = {x:g}, y = {y:g}, z = {z:g} is off the hull, which runs from x = {x0:g} to "
                f"{x1:g} and y = {y0:g} to {y1:g}, over z = {z0:g} m; give its place in metres, in the hull's axes"
            )
        for way in (1.0, -1.0)[: 1 + bool(opening.mirror)]:
            owners.append(opening)
            points.append((min(max(x, x0), x1), way * y, z))
    return owners, np.reshape(points, (-1, 3))


def sides(balance: Balance, points: Floats, until: float = 180.0, gm_gain: float = 0.0) -> list[Side]:
    """Starboard, and port too unless it is the same."""
    upright = balance.upright()
    found = [Righting(balance, upright, 1.0, until)]
    if {(x, -y, z) for x, y, z in points.tolist()} != set(map(tuple, points.tolist())) or not _is_even(found[0]):
        found.append(Righting(balance, upright, -1.0, until))
    return [Side(righting, righting.immersion(points), gm_gain) for righting in found]


def _is_even(starboard: Righting) -> bool:
    """Whether the levers to port are the same, at five heels over the whole curve."""
    balance = starboard.balance

    def is_mirrored(trial: Trial) -> bool:
        guess = trial.water._replace(heel=-trial.water.heel)
        lever = balance.trial(guess).heel_lever
        return abs(lever + trial.heel_lever) <= 1e-6 * balance.body.size

    return all(map(is_mirrored, starboard.trials[:: 1 + len(starboard.trials) // 5]))


def highest_kg(both: Sequence[Side], points: Floats) -> Limit:
    """Raise or lower G on the curves as they are, then solve them again there, as that changes the trims a little."""
    for _ in range(8):
        balance, upright = both[0].righting.balance, both[0].righting.trials[0]
        kg = upright.loads.centre.z
        rise, criterion = _greatest_rise(both, balance.body.bounds.zmin - kg, both[0].gm - imo.LEAST_GM)
        if rise is None:
            return Limit(None, criterion)
        if abs(rise) <= 1e-3 * balance.body.size or balance.held_trim is not None:
            return Limit(kg + rise, criterion)
        until = max(side.curve(rise)[0][-1] for side in both) + 5.0
        both = sides(balance.raised(rise), points, until, both[0].gm_gain)
    raise SolveError(f"the limiting KG did not settle, moving by {rise:.3g} m at the last; hold the trim fixed")


def _greatest_rise(both: Sequence[Side], low: float, high: float) -> tuple[float | None, str]:
    def failed(rise: float) -> str:
        return next((each.name for side in both for each in side.criteria(rise) if not each.passed), "")

    if criterion := failed(low):
        return None, criterion
    high += 1e-6  # where GM just fails
    while high - low > 1e-6:
        middle = (low + high) / 2.0
        low, high = (low, middle) if failed(middle) else (middle, high)
    return low, failed(high)
