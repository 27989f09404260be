"""The verdict on a whole vessel, and on the strength of its hull girder."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from cadnav.errors import listed
from cadnav.frames.whole import frames_verdict
from cadnav.verdict import Verdict, merged, overall
from cadnav.vessel import rule_check
from cadnav.vessel.launch import remarks

if TYPE_CHECKING:
    from cadnav.vessel.analysis import Results
    from cadnav.vessel.model import Limits

_LIMITS = {
    "hogging": "the hogging moment",
    "sagging": "the sagging moment",
    "shear": "the shear force",
    "bending_stress": "the bending stress",
    "shear_stress": "the shear stress",
}


def vessel_verdict(results: Results) -> Verdict:
    """The verdict of each analysis that ran, under one that also names the analyses that did not run."""
    parts = [_strength_verdict(results)]
    not_run = []
    if results.stability:
        parts.append(results.stability.verdict)
    else:
        not_run.append("intact stability, as there is no [stability]")
    if results.scantlings:
        parts.append(results.scantlings.verdict)
    else:
        not_run.append("the local strength of plating and stiffeners, as there is no [scantlings] (for planing craft)")
    if results.frames:
        parts.append(frames_verdict(results.frames))
    else:
        not_run.append("frame analysis under the sea, tanks and deck cargo, as there is no [frame_cuts]")
    if results.launch:
        launch = merged("the launch", [each.verdict for each in results.launch])
        parts.append(replace(launch, reservations=tuple(remarks(results.launch, "warnings"))))
    if results.coupling:
        parts.append(results.coupling.verdict)
    not_run += results.vessel.hull._not_judged
    if not len(results.vessel.hull.deck_edge):
        not_run.append("whether the deck dips, as the hull has no deck edge; give deck_edge under [hull]")
    not_run.append("any loading but the listed conditions; damage stability; and the load line")
    verdict = overall("the vessel", parts, not_run, results.warnings)
    if results.scantlings and not parts[0].judged:
        girder = f"{parts[0].subject}, except under the loads of the rule scantlings"
        return replace(verdict, not_judged=(girder, *verdict.not_judged[1:]))
    return verdict


def _strength_verdict(results: Results) -> Verdict:
    """That of the results' `criteria`."""
    vessel = results.vessel
    limited = [words for key, words in _LIMITS.items() if getattr(vessel.limits, key) is not None]
    unlimited = [words for key, words in _LIMITS.items() if key.endswith("stress") and words not in limited]
    judged = []
    not_judged = []
    if limited:
        judged.append(f"the given limits on {', '.join(limited)}, in only the listed cases: {_waters(results)}")

    if rule_check.is_judged(vessel):
        judged.append("the bending and the shear stress under still-water plus wave loads, by IACS UR S11")
        judged.append("the least section modulus and moment of inertia amidships, by IACS UR S7 and S11")
    else:
        if not results.stresses:
            not_judged.append("the stresses, the section modulus and the inertia, as no structure counts for strength")
        elif unlimited:
            not_judged.append(f"{' and '.join(unlimited)} in the listed cases, for which no limit is given")
        if not (limited or results.stresses):
            not_judged.append("the moments and the shear force, for which no limit is given")
        elif loads := _loads_without_limit(vessel.limits):
            not_judged.append(f"{' and '.join(loads)}, for which no limit is given")
        if not any(case.state.wave for case in results.cases):
            not_judged.append("any wave load: the listed cases are all in still water")
        if vessel.rule is None:
            not_judged.append("the wave loads, least modulus and least inertia of IACS UR S11, as there is no [rule]")
        else:
            not_judged.append("the wave loads of IACS UR S11, which are only shown beside the envelope")
    not_judged.append("buckling, ultimate strength, torsion, fatigue and corrosion of the hull girder")
    return Verdict(
        subject="hull-girder strength",
        passed=all(each.passed for each in results.criteria),
        judged=tuple(judged),
        not_judged=tuple(not_judged),
        reservations=results._girder_warnings,
    )


def _loads_without_limit(limits: Limits) -> list[str]:
    """The loads, in words, that have no limit of their own and none on the stress that they cause."""
    stresses = {"hogging": limits.bending_stress, "sagging": limits.bending_stress, "shear": limits.shear_stress}
    return [_LIMITS[load] for load, stress in stresses.items() if getattr(limits, load) is None and stress is None]


def _waters(results: Results) -> str:
    """The waters of the listed cases, in words."""
    waves = list(dict.fromkeys(case.water for case in results.cases if case.state.wave))
    waters = f"in still water and on {listed([repr(name) for name in waves])}" if waves else "in still water"
    if results.launch:
        return f"{waters}, and on the ways"
    return waters
