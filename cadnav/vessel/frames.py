"""A vessel's transverse frames; and frames that stand alone, with no hull."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from cadnav.errors import InputError, check_distinct, choice, located, several
from cadnav.floating.equilibrium import Equilibrium
from cadnav.frames.analysis import FrameResult, analysed
from cadnav.frames.cuts import Cuts
from cadnav.frames.model import Frame
from cadnav.frames.parts import put
from cadnav.frames.synthesis import sized
from cadnav.frames.whole import cut_frames, frames_verdict, resized, shared_assumptions, shared_warnings
from cadnav.hull import display
from cadnav.progress import Progress, steps
from cadnav.structure.model import Structure
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True)
class FrameSet:
    """Frames that are given node by node, and so need no hull. It takes a `Vessel`'s place in `analyse`."""

    frames: Sequence[Frame]
    name: str = "Frames"
    notes: Sequence[str] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        put(self, frames=checked_frames(self.frames), name=str(self.name), notes=several(self.notes, str, "notes"))
        if not self.frames:
            raise InputError("there are no frames; give at least one")


@dataclass(frozen=True, eq=False)
class FrameSetResults(display.Shown):
    """What `analyse` found for a `FrameSet`."""

    given: FrameSet = field(repr=False)
    frames: tuple[FrameResult, ...]
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.frames)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        return frames_verdict(self.frames)

    def frame(self, name: str) -> FrameResult:
        return frame_named(self.frames, name)

    def shapes(self) -> dict[str, cq.Assembly]:
        return {name: shape for each in self.frames for name, shape in each.shapes().items()}


def checked_frames(given: Any) -> tuple[Frame, ...]:
    frames = several(given, Frame, "frames")
    check_distinct((frame.name for frame in frames), "frames")
    return frames


def check_cuts(cuts: Any, structure: Structure | None) -> None:
    if not isinstance(cuts, Cuts | None):
        raise InputError(f"the frame cuts are {cuts!r}; give Cuts")
    if cuts and structure is None:
        raise InputError("frames are to be cut, but there is no structure; describe one, or give them node by node")


def frame_named(results: Sequence[FrameResult], name: str) -> FrameResult:
    known = {each.frame.name: each for each in results}
    return known[choice(name, known, "the frame")]


def solved(frames: Sequence[Frame], progress: Progress | None) -> tuple[FrameResult, ...]:
    """Each sized if it asks for that, and otherwise analysed."""
    return tuple((sized if frame.sizing else analysed)(frame) for frame in steps(frames, "Frames", progress))


def analyse_set(given: FrameSet, progress: Progress | None) -> FrameSetResults:
    found = solved(given.frames, progress)
    return FrameSetResults(given, found, shared_assumptions(found), shared_warnings(found))


def solved_cuts(
    structure: Structure, states: Mapping[str, Equilibrium], cuts: Cuts, progress: Progress | None
) -> tuple[Structure, tuple[FrameResult, ...]]:
    """With the structure that they belong to, which is a new one if they were sized."""
    with located("the frame cuts"):
        if not cuts.sizing:
            return structure, solved(cut_frames(structure, states, cuts), progress)
        found = resized(structure, states, cuts, progress)
    return found.structure, found.frames
