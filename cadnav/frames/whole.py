"""All the frames of a structure: cut, sized, and written back."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from cadnav.errors import InputError, SolveError, concerning, listed, located, warn
from cadnav.floating.equilibrium import Equilibrium, solve
from cadnav.frames.analysis import FrameResult, analysed
from cadnav.frames.cuts import Cuts
from cadnav.frames.cutting import Cutter
from cadnav.frames.deck_cargo import DeckCargo
from cadnav.frames.framing import Framing
from cadnav.frames.model import Frame
from cadnav.frames.pressures import afloat, check_decks
from cadnav.frames.sizing import Sizing
from cadnav.frames.strips import Plating
from cadnav.frames.synthesis import sized
from cadnav.hull import display
from cadnav.progress import Progress, steps
from cadnav.structure.model import Structure
from cadnav.structure.skeleton import skeletons
from cadnav.verdict import Verdict, merged

if TYPE_CHECKING:
    import cadquery as cq

States = Equilibrium | Mapping[str, Equilibrium]
MOST_PASSES = 8


@dataclass(frozen=True, eq=False)
class SizedStructure(display.Shown):
    """A structure with new frames.

    Attributes:
        frames: Each cut afresh from `structure`, as it floats with its new mass.
    """

    structure: Structure
    frames: tuple[FrameResult, ...] = field(repr=False)
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.frames)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        return frames_verdict(self.frames)

    def shapes(self) -> dict[str, cq.Assembly]:
        return self.structure.shapes()


def cut_frames(structure: Structure, states: States, cuts: Cuts | None = None) -> tuple[Frame, ...]:
    """A structure's frames as whole sections, with a load case for each floating state and heel.

    Args:
        states: What `equilibrium` returned; or several of these, by the names of their cases.
    """
    return tuple(_cut(Framing(_checked(structure, cuts)), _named(states, structure), cuts or Cuts()).values())


def size_cut_frames(
    structure: Structure, states: States, cuts: Cuts | None = None, progress: Progress | None = None
) -> SizedStructure:
    """Size the frames of `cut_frames`, with one profile for each plate of each, and write them into the structure.

    Where a state carries the structure's weight, it is balanced again with the new one, and any frame that then
    fails is sized again.
    """
    found = resized(_checked(structure, cuts), _named(states, structure), cuts or Cuts(), progress)
    warn(found.warnings)
    return found


def resized(
    structure: Structure, states: Mapping[str, Equilibrium], cuts: Cuts, progress: Progress | None
) -> SizedStructure:
    """`size_cut_frames`, with its warnings left in the result."""
    cuts, framing = replace(cuts, sizing=cuts.sizing or Sizing()), Framing(structure)
    frames = _cut(framing, states, cuts)
    waiting = [k for k, frame in frames.items() if any(member.sized for member in frame.members)]
    if not waiting:
        raise InputError("those frames have only floors, which are not sized; choose others, or leave out the sizing")
    given, designs = frames, dict[int, FrameResult]()
    for _ in range(MOST_PASSES):
        designs |= {k: sized(frames[k]) for k in steps(waiting, "Sizing frames", progress)}
        chosen = {k: _profiles(designs[k].frame) for k in waiting}
        with located("with the sized frames"):
            old, new = framing.structure, framing.with_profiles(chosen)
            states = {name: _refloated(state, old, new) for name, state in states.items()}
        frames = _cut(framing := Framing(new), states, cuts)
        results = {k: analysed(frame) for k, frame in frames.items()}
        waiting = [k for k, design in designs.items() if _has_worsened(design, results[k])]
        if not waiting:
            break
    else:
        names = listed([frames[k].name for k in waiting])
        raise SolveError(f"the frames {names} still change with the vessel's mass; size them for a deeper draft")
    for k, design in designs.items():
        own = results[k].warnings + design.warnings[-1:] * (not results[k].passed and not design.passed)
        own += tuple(_lightened(given[k], results[k].frame))
        assumed = tuple(dict.fromkeys(results[k].assumptions + design.assumptions))
        results[k] = replace(results[k], synthesis=design.synthesis, warnings=own, assumptions=assumed)
    found = tuple(results.values())
    return SizedStructure(framing.structure, found, shared_assumptions(found), shared_warnings(found))


def _profiles(frame: Frame) -> dict[str, Any]:
    """By plate."""
    return {member.group: member.profile for member in frame.members if member.sized}


def _lightened(given: Frame, sized: Frame) -> Iterator[str]:
    """What was given may have been chosen for loads that a cut does not know of."""
    before, after = (_profiles(each) for each in (given, sized))
    shares = {name: after[name].inertia / own.inertia for name, own in before.items() if name in after}
    if weaker := [name for name, share in shares.items() if share < 1.0 - 1e-9]:
        name = min(weaker, key=shares.__getitem__)
        yield (
            f"{sized._label}: {name!r} goes from {before[name].name} down to {after[name].name}: "
            "sizing knows only static loads, with no slamming or least head; check the lighter frames by rule"
        )


def _has_worsened(design: FrameResult, check: FrameResult) -> bool:
    pairs = zip(design.frame.members, design.members, check.members, strict=True)
    return any(member.sized and before.passed and not after.passed for member, before, after in pairs)


def _refloated(state: Equilibrium, old: Structure, new: Structure) -> Equilibrium:
    loads = [new.weight if item.load is old.weight else item.load for item in state.items]
    return solve(state.hull, loads, state.wave, state.density) if new.weight in loads else state


def _cut(framing: Framing, states: Mapping[str, Equilibrium], cuts: Cuts) -> dict[int, Frame]:
    places, cases, frames = framing.places(cuts.at), list(afloat(states, cuts.heels)), {}  # type: ignore[arg-type]
    check_decks(cuts.decks, list(framing.plates), cases)
    cargo = DeckCargo(framing, cases, cuts)
    for k, lines in zip(places, skeletons(framing.pieces, framing.grid.x[places], framing.size), strict=True):
        cutter = Cutter(Plating(framing, k, lines, cuts.brackets), cuts) if lines else None
        if cutter and cutter.strips:
            frames[k] = cutter.frame(framing.name(k), cases, cargo)
        elif cuts.at or (k == places[-1] and not frames):
            raise InputError(f"no frame on the shell crosses the section at {framing.name(k)!r}; choose another")
    return frames


def _checked(structure: Any, cuts: Any) -> Structure:
    if not isinstance(structure, Structure):
        raise InputError(f"the structure is a {type(structure).__name__}; give a Structure")
    if not isinstance(cuts, Cuts | None):
        raise InputError(f"the cuts are {cuts!r}; give Cuts, such as Cuts('#12')")
    return structure


def _named(states: Any, structure: Structure) -> dict[str, Equilibrium]:
    named = dict(states) if isinstance(states, Mapping) else {"afloat": states}
    if not named or not all(isinstance(state, Equilibrium) for state in named.values()):
        raise InputError("the states are not what equilibrium() returns; give one, or a dict of them by name")
    if any(state.hull is not structure.hull for state in named.values()):
        raise InputError("a state is not of the structure's own hull; balance that")
    return named


def frames_verdict(results: Sequence[FrameResult]) -> Verdict:
    """One verdict for several frames, which names them."""
    verdict = merged("transverse frames", [each.verdict for each in results])
    names = listed([each.frame.name for each in results])
    return replace(
        verdict,
        judged=tuple(f"{text}, at {names}" for text in verdict.judged),
        not_judged=("any frame that was not analysed", *verdict.not_judged),
        reservations=shared_warnings(results),
    )


def shared_assumptions(results: Iterable[FrameResult]) -> tuple[str, ...]:
    """Each once, with the frames that it concerns unless that is all of them."""
    results = list(results)
    concerned = concerning((each.frame.name, each.assumptions) for each in results)
    return tuple(
        f"{'every frame' if len(on) == len(results) else listed(on)}: {text}" for text, on in concerned.items()
    )


def shared_warnings(results: Iterable[FrameResult]) -> tuple[str, ...]:
    """Of warnings that differ only in their members and numbers, the first stands for all. Failures all stay."""
    return tuple(_first_of_each(list(results)))


def _first_of_each(results: list[FrameResult]) -> Iterator[str]:
    alike: dict[str, list[tuple[str, str]]] = {}
    for result in results:
        for text in result.warnings:
            kind = re.sub(r"\d[\d.]*", "", text.rpartition(": ")[2])
            alike.setdefault(text if "no feasible design" in text else kind, []).append((result.frame.name, text))
    for (_, text), *more in alike.values():
        yield text + f" (likewise {listed([name for name, _ in more])})" * bool(more)
