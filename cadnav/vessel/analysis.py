"""Every condition in every water, their envelope, and the rule and limits beside it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, overload

from cadnav.coupling.study import PinLoads
from cadnav.errors import InputError, check_distinct, choice, concerning, located, warn
from cadnav.floating.equilibrium import Equilibrium, solve
from cadnav.floating.hydrostatics import Hydrostatics, tabulate
from cadnav.floating.soundings import Sounding
from cadnav.floating.tank import Container
from cadnav.frames.analysis import FrameResult
from cadnav.frames.whole import shared_assumptions, shared_warnings
from cadnav.girder import rule as s11
from cadnav.girder.criterion import Criterion
from cadnav.girder.curves import LoadCurves, load_curves
from cadnav.girder.envelope import Envelope, Governing, envelope
from cadnav.girder.strength import Stresses
from cadnav.hull import display
from cadnav.launch.result import Launch, StressEnvelope
from cadnav.progress import Progress, steps
from cadnav.scantlings.check import Scantlings, judged, surveyed
from cadnav.scantlings.sizing import Sized
from cadnav.structure.model import neutral_axis_of
from cadnav.units import SEA_WATER
from cadnav.verdict import Verdict
from cadnav.vessel import frames as transverse
from cadnav.vessel import intact, rule_check, verdicts
from cadnav.vessel.launch import launches, remarks
from cadnav.vessel.model import STILL, Vessel

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True)
class Case:
    """One condition in one water."""

    condition: str
    water: str
    curves: LoadCurves = field(repr=False)

    @property
    def name(self) -> str:
        return f"{self.condition}, {self.water}"

    @property
    def state(self) -> Equilibrium:
        return self.curves.state


@dataclass(frozen=True, eq=False)
class Results(display.Shown):
    """What `analyse` found.

    Attributes:
        envelope: Over all cases.
        still_envelope: Over the cases in still water, to which the rule's wave moments add.
        rule: None for a hull outside the rule's range of length, unless the vessel asks for it.
        criteria: The vessel's limits; and with a `Rule` and a structure, those of IACS UR S11 and S7.
        assumptions: Each value that was assumed rather than given.
        stability: None unless the vessel asks for it.
        capacities: The capacity table of each tank and hold that any condition fills, by its name.
        stresses: Those of each case by its name, if the vessel has a structure.
        launch: The result of each of the vessel's plans.
        coupling: None unless the vessel has one.
        scantlings: None unless the vessel asks for them.
        frames: Those given node by node, then those cut. If these were sized, `vessel` has the new structure.
        sizing: From `design`: the rounds of its loop, and what they changed.
    """

    vessel: Vessel
    cases: tuple[Case, ...] = field(repr=False)
    envelope: Envelope = field(repr=False)
    still_envelope: Envelope = field(repr=False)
    rule: s11.RuleMoments | None = field(repr=False)
    criteria: tuple[Criterion, ...]
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]
    hydrostatics: Hydrostatics = field(repr=False)
    stability: intact.IntactStability | None = field(repr=False)
    capacities: Mapping[str, tuple[Sounding, ...]] = field(repr=False)
    stresses: Mapping[str, Stresses] = field(repr=False)
    scantlings: Scantlings | None = field(default=None, repr=False)
    launch: tuple[Launch, ...] = field(default=(), repr=False)
    frames: tuple[FrameResult, ...] = field(default=(), repr=False)
    coupling: PinLoads | None = field(default=None, repr=False)
    sizing: Sized | None = field(default=None, repr=False)
    _girder_warnings: tuple[str, ...] = field(default=(), repr=False)

    @property
    def passed(self) -> bool:
        return all(
            each.passed
            for each in (*self.criteria, *self.launch, *self.frames, self.stability, self.scantlings, self.coupling)
            if each
        )

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not. Its parts are the verdicts of the analyses."""
        return verdicts.vessel_verdict(self)

    def case(self, name: str) -> Case:
        """The case of this name, such as "Loaded, still water"."""
        cases = {case.name: case for case in self.cases}
        return cases[choice(name, cases, "the case")]

    def frame(self, name: str) -> FrameResult:
        """The transverse frame of this name, such as "#12"."""
        return transverse.frame_named(self.frames, name)

    def shapes(self) -> dict[str, cq.Assembly]:
        """The case with the largest moment."""
        worst = max(self.envelope.moment_max.peak, self.envelope.moment_min.peak, key=lambda peak: abs(peak.value))
        return self.case(worst.case).curves.shapes()


@overload
def analyse(vessel: Vessel, progress: Progress | None = None) -> Results: ...
@overload
def analyse(vessel: transverse.FrameSet, progress: Progress | None = None) -> transverse.FrameSetResults: ...
def analyse(
    vessel: Vessel | transverse.FrameSet, progress: Progress | None = None
) -> Results | transverse.FrameSetResults:
    """Run every analysis that a vessel, or a set of frames with no hull, describes.

    Args:
        progress: Called with the work in hand, the count done and the total.
    """
    if isinstance(vessel, transverse.FrameSet):
        alone = transverse.analyse_set(vessel, progress)
        warn(alone.warnings)
        return alone
    if not isinstance(vessel, Vessel):
        raise InputError(f"the vessel is a {type(vessel).__name__}; give a Vessel, or use read_vessel")
    cases, frames = balanced(vessel, progress), transverse.solved(vessel.frames, progress)
    if vessel.structure and vessel.frame_cuts:
        states = {case.name: case.state for case in cases}
        sized, cut = transverse.solved_cuts(vessel.structure, states, vessel.frame_cuts, progress)
        frames += cut
        check_distinct((each.frame.name for each in frames), "frames")
        if sized is not vessel.structure:
            vessel = replace(vessel, structure=sized)
            cases = balanced(vessel, progress)
    structure = vessel.structure

    still = [case for case in cases if case.water == STILL]
    whole = envelope({case.name: case.curves for case in cases})
    still_curves = {case.condition: case.curves for case in still}
    rule = rule_check.moments(vessel, still_curves)
    with located("the hydrostatics"):
        asked = vessel.hydrostatics
        table = tabulate(vessel.hull, asked.drafts, asked.trims, vessel._density, asked.stations)
    stability, doubts = _stability(vessel, cases, progress)
    stresses = (
        {case.name: structure._stresses(case.curves) for case in cases} if structure and structure._has_strength else {}
    )
    scantlings = _scantlings(vessel, still)
    by_rule = rule_check.check(vessel, rule, still_curves)
    girder_warnings = (
        *_warnings(cases, stresses),
        *(structure.warnings if structure else ()),
        *(rule.warnings if rule else ()),
        *by_rule.warnings,
    )
    results = Results(
        vessel=vessel,
        cases=tuple(cases),
        envelope=whole,
        still_envelope=envelope({case.name: case.curves for case in still}),
        rule=rule,
        criteria=(*_criteria(vessel, whole), *_stress_criteria(vessel, stresses)),
        assumptions=tuple(
            dict.fromkeys(
                (
                    *_assumptions(vessel, cases),
                    *(rule.assumptions if rule else ()),
                    *(f"scantlings: {text}" for text in (scantlings.assumptions if scantlings else ())),
                    *shared_assumptions(frames),
                )
            )
        ),
        warnings=(
            *girder_warnings,
            *doubts,
            *(f"scantlings: {text}" for text in (scantlings.warnings if scantlings else ())),
            *shared_warnings(frames),
        ),
        hydrostatics=table,
        stability=stability,
        capacities=_capacities(vessel),
        stresses=stresses,
        frames=frames,
        scantlings=scantlings,
        _girder_warnings=girder_warnings,
    )
    results = _with_launches(results, launches(vessel, progress))
    results = replace(results, criteria=(*results.criteria, *by_rule.criteria))
    results = _with_coupling(results, still, progress)
    warn(results.warnings)
    return results


def balanced(vessel: Vessel, progress: Progress | None, in_waves: bool = True) -> list[Case]:
    structure = vessel.structure
    axis = neutral_axis_of(vessel.hull, structure, vessel.neutral_axis)
    own = (structure.weight, *vessel.weights) if structure else vessel.weights
    wanted = [
        (condition, wave)
        for condition in vessel.conditions
        for wave in (None, *tuple(vessel.waves if condition.waves is None else condition.waves) * in_waves)
    ]
    cases = []
    for condition, wave in steps(wanted, "Balancing", progress):
        water = wave._label if wave else STILL
        density = vessel._density if condition.density is None else condition.density
        with located(f"{condition.name}, {water}"):
            state = solve(vessel.hull, (*own, *condition.weights), wave, density)
            cases.append(Case(condition.name, water, load_curves(state, neutral_axis=axis)))
    check_distinct((case.name for case in cases), "cases")
    return cases


def _scantlings(vessel: Vessel, still: Sequence[Case]) -> Scantlings | None:
    if vessel.structure is None or vessel.scantlings is None:
        return None
    with located("the scantlings"):
        return judged(surveyed(vessel.structure, vessel.scantlings, [case.curves for case in still]), vessel.scantlings)


def _stability(
    vessel: Vessel, cases: Sequence[Case], progress: Progress | None
) -> tuple[intact.IntactStability | None, list[str]]:
    """With the warnings that no equilibrium has given already."""
    if vessel.stability is None:
        return None, []
    states = {case.name if case.state.wave else case.condition: case.state for case in cases}
    found = intact.intact_stability(vessel, vessel.stability, states, progress)
    own = [
        f"{name}: {text}"
        for name, each in (*found.conditions.items(), *found.on_waves.items())
        for text in each.warnings
        if text not in states[name].warnings
    ]
    return found, [*found._out_of_range, *own]


def _with_launches(results: Results, found: tuple[Launch, ...]) -> Results:
    """The vessel's limits hold on the ways too."""
    criteria = []
    for each in found:
        name = f"launch at {each.plan.name}"
        stresses = _stress_criteria(results.vessel, {"on the ways": each.stresses}) if each.stresses else ()
        criteria += [
            replace(c, name=f"{c.name} in the {name}", case=f"{name}, {c.case}")
            for c in (*_criteria(results.vessel, each.envelope), *stresses)
        ]
    return replace(
        results,
        launch=found,
        criteria=(*results.criteria, *criteria),
        assumptions=(*results.assumptions, *remarks(found, "assumptions", results.assumptions)),
        warnings=(*results.warnings, *remarks(found, "warnings", results.warnings)),
    )


def _with_coupling(results: Results, still: Sequence[Case], progress: Progress | None) -> Results:
    if results.vessel.coupling is None:
        return results
    with located("the coupling"):
        found = results.vessel.coupling._study({case.condition: case.state for case in still}, progress)
    # What concerns the barge alone has been said already.
    said = ("the barge: ", *(f"{case.condition}: the barge: " for case in still))
    assumptions, warnings = (
        [f"coupling: {text}" for text in texts if not text.startswith(said)]
        for texts in (found.assumptions, found.warnings)
    )
    return replace(
        results,
        coupling=found,
        assumptions=(*results.assumptions, *assumptions),
        warnings=(*results.warnings, *warnings),
    )


def _capacities(vessel: Vessel) -> dict[str, tuple[Sounding, ...]]:
    loads = [*vessel.weights, *(load for condition in vessel.conditions for load in condition.weights)]
    spaces = {(load._space, load.density): load for load in loads if isinstance(load, Container)}
    names = Counter(load.name for load in spaces.values())
    return {
        load.name if load.name and names[load.name] == 1 else f"{load.name or 'space'} ({k}), {load.density:g} t/m³": (
            load.capacity_table(vessel.hull)
        )
        for k, load in enumerate(spaces.values(), 1)
    }


def _criteria(vessel: Vessel, whole: Envelope) -> Iterator[Criterion]:
    shear = whole.max_shear
    peaks: list[tuple[str, str, float | None, Governing, float]] = [
        ("hogging moment", "kN·m", vessel.limits.hogging, whole.moment_max.peak, 1.0),
        ("sagging moment", "kN·m", vessel.limits.sagging, whole.moment_min.peak, -1.0),
        ("shear force", "kN", vessel.limits.shear, shear, -1.0 if shear.value < 0.0 else 1.0),
    ]
    for name, unit, limit, peak, sign in peaks:
        if limit is not None:
            yield Criterion(name, unit, max(0.0, sign * peak.value), limit, peak.x, peak.case)


def _stress_criteria(vessel: Vessel, stresses: Mapping[str, Stresses | StressEnvelope]) -> Iterator[Criterion]:
    for kind, limit in (("bending", vessel.limits.bending_stress), ("shear", vessel.limits.shear_stress)):
        if limit is not None:
            if not stresses:
                raise InputError("there is a limit on stress, but no plate counts for strength; mark some")
            (value, x), case = max((getattr(each, f"max_{kind}"), name) for name, each in stresses.items())
            yield Criterion(f"{kind} stress", "MPa", value, limit, x, case)


def _assumptions(vessel: Vessel, cases: Sequence[Case]) -> Iterator[str]:
    names: dict[str, dict[str, None]] = {}
    for case in cases:
        for item in case.state.items:
            names.setdefault(item.load.assumed, {})[item.load.name or item.load._label] = None
        if case.state.wave:
            names.setdefault(case.state.wave.assumed, {})[case.water] = None
    yield from (f"{_listed(list(subjects), ', ')}: {text}" for text, subjects in names.items() if text)
    yield from vessel.hull.assumptions
    if vessel.density is None and any(condition.density is None for condition in vessel.conditions):
        yield f"the water's density is {SEA_WATER} t/m³"
    if vessel.stability and not vessel.openings:
        yield "no opening floods at any heel, as no downflooding points are given"
    if vessel.neutral_axis is None and not (vessel.structure and vessel.structure._midship[1]):
        yield f"moments are taken about half the depth, z = {cases[0].curves.neutral_axis:.4g} m"


def _warnings(cases: Sequence[Case], stresses: Mapping[str, Stresses]) -> Iterator[str]:
    """Each warning once, with the cases that it concerns unless that is all of them."""
    every = ((c.name, (*c.state.warnings, *(stresses[c.name].warnings if stresses else ()))) for c in cases)
    for text, names in concerning(every).items():
        yield text if len(names) == len(cases) else f"{_listed(names, '; ')}: {text}"


def _listed(names: Sequence[str], between: str) -> str:
    return between.join(names) if len(names) <= 3 else f"{between.join(names[:2])} and {len(names) - 2} more"
