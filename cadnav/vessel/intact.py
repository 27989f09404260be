"""The intact stability of every condition of a vessel, with its cross curves and limiting KG."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from cadnav.errors import located
from cadnav.floating import cross
from cadnav.floating.equilibrium import Equilibrium
from cadnav.floating.stability import SUBJECT, Stability, judge
from cadnav.progress import Progress, steps
from cadnav.units import round_values
from cadnav.verdict import Verdict, merged
from cadnav.vessel.model import StabilityOptions, Vessel

SHORTEST = 24.0  # m, of the ships to which the Code applies


@dataclass(frozen=True, eq=False)
class IntactStability:
    """Stability in still water by each condition's name, and on any waves by each case's. Only the first is judged."""

    conditions: Mapping[str, Stability]
    on_waves: Mapping[str, Stability] = field(repr=False)
    cross_curves: cross.CrossCurves = field(repr=False)
    limiting_kg: cross.LimitingKg = field(repr=False)
    _out_of_range: tuple[str, ...] = field(default=(), repr=False)

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.conditions.values())

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        verdict = merged(SUBJECT, [each.verdict for each in self.conditions.values()])
        return replace(
            verdict,
            not_judged=(*verdict.not_judged, "stability in waves"),
            reservations=(*self._out_of_range, *verdict.reservations),
        )


def intact_stability(
    vessel: Vessel, options: StabilityOptions, states: Mapping[str, Equilibrium], progress: Progress | None
) -> IntactStability:
    """`states` are by the condition's name in still water, and by the case's on a wave."""
    hull, density = vessel.hull, vessel._density
    found = {}
    for name in steps([name for name, state in states.items() if options.waves or not state.wave], "Heeling", progress):
        state = states[name]
        with located(f"the stability of {name}"):
            loads = [item.load for item in state.items]
            found[name] = judge(hull, loads, vessel.openings, state.density, state.wave, options.trim)
    masses = options.displacements
    if masses is None:
        given = [each.mass for each in found.values()]
        heaviest = max(min(1.25 * max(given), 0.95 * density * hull.volume), max(given))
        masses = round_values(0.7 * min(given), heaviest, 8).tolist()
    out_of_range = tuple(_out_of_range(vessel, options))
    with located("the stability's curves"):
        return IntactStability(
            {name: each for name, each in found.items() if not states[name].wave},
            {name: each for name, each in found.items() if states[name].wave},
            cross.find_kn(hull, masses, options.heels, density, trim=options.trim),
            cross.find_limits(hull, masses, vessel.openings, density, trim=options.trim),
            out_of_range,
        )


def _out_of_range(vessel: Vessel, options: StabilityOptions) -> Iterator[str]:
    """Where the criteria are used outside their range."""
    if vessel.hull.length < SHORTEST:
        yield (
            f"the IMO criteria are used outside their range: the length is {vessel.hull.length:.4g} m, "
            f"below {SHORTEST:g} m"
        )
    if options.trim != "free":
        yield f"the IMO criteria ask for free trim, but the trim is held ({options.trim})"
