"""One frame under all its load cases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from cadnav.errors import InputError, choice, listed, located, warn
from cadnav.frames import checks
from cadnav.frames.model import Frame, checked_frame
from cadnav.frames.sections import RULES, Sections, profile_rows, sections, squared_stresses
from cadnav.frames.sizing import slenderness
from cadnav.frames.solver import Solver
from cadnav.hull import display
from cadnav.structure.profiles import Profile
from cadnav.units import Floats, read_only
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq

LARGE = 0.02  # a movement of this share of the frame's size is no longer small


@dataclass(frozen=True, eq=False)
class CaseResult:
    """One load case. Rows follow the frame's lists of nodes, members, springs and bars.

    Attributes:
        displacements: `[node, 3]`: y and z in mm, and the rotation in degrees.
        reactions: `[node, 3]`: kN and kN·m on the frame, from its supports and its springs to the ground.
        spring_forces, bar_forces: kN, positive in tension; to the ground, where the node moves along the direction.
        stations: `[member, station]`, m from the start: 20 equal intervals between the rigid ends, and any place
            of zero shear. Unused places repeat the first.
        axial, shear, moment: There, kN and kN·m. Tension is positive, and so is a moment that stretches the flange.
        stresses: `[member, station, point]`: von Mises, MPa.
        balance: The factor on the unit shear flow, kN, which cancels the vertical load.
        side_balance, torque_balance: The same across, kN, and about the shear centre, kN·m; zero for a half frame.
        shear_flow: In each member's plating, kN/m from start to end.
        plating_shear: That over the thickness, MPa.
    """

    name: str
    displacements: Floats = field(repr=False)
    reactions: Floats = field(repr=False)
    spring_forces: Floats = field(repr=False)
    bar_forces: Floats = field(repr=False)
    stations: Floats = field(repr=False)
    axial: Floats = field(repr=False)
    shear: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    stresses: Floats = field(repr=False)
    shear_flow: Floats = field(repr=False)
    plating_shear: Floats = field(repr=False)
    side_balance: float = field(repr=False)
    balance: float
    torque_balance: float = field(repr=False)

    @property
    def max_stress(self) -> float:
        return float(self.stresses.max())


@dataclass(frozen=True)
class MemberResult:
    """A member's section with its plating, in mm, and how it fares in the worst case.

    Attributes:
        length: From node to node, m.
        mass: Of the profile over that length, kg.
        modulus_flange, modulus_plate: The plate's is negative.
        shear_factors: The shear stress for a unit force at the flange, the neutral axis and the plate, 1/mm².
        unit_flow: The shear flow for a unit vertical force, 1/m.
        stress: The largest, MPa; in which `case`, `at` how many metres from the start, and at which `point`.
        buckling_length: m, with springs as supports.
        compression, critical_stress: MPa.
        buckling: The one over the other, times the safety factor. Its limit is one.
    """

    name: str
    profile: Profile
    length: float
    mass: float
    breadth: float
    area: float
    inertia: float
    shear_area: float
    modulus_flange: float
    modulus_plate: float
    unit_flow: float
    stress: float
    allowable: float
    at: float
    buckling_length: float
    compression: float
    critical_stress: float
    buckling: float
    shear_factors: tuple[float, float, float]
    case: str
    point: str

    @property
    def web_slenderness(self) -> float:
        return slenderness(self.profile)[0]

    @property
    def flange_slenderness(self) -> float:
        return slenderness(self.profile)[1]

    @property
    def usage(self) -> float:
        """The greater of the stress over the allowable, and `buckling`."""
        return max(self.stress / self.allowable, self.buckling)

    @property
    def passed(self) -> bool:
        return self.usage <= 1.0 + 1e-9

    @property
    def _fault(self) -> str:
        if self.buckling > self.stress / self.allowable:
            return f"member {self.name!r} has {self.buckling:.2f} times the compression that buckling allows"
        return f"member {self.name!r} reaches {self.stress:.1f} MPa against {self.allowable:.1f}"


@dataclass(frozen=True)
class Cycle:
    """One design on the way: each member's profile and largest stress in MPa, and the mass in kg."""

    profiles: tuple[Profile, ...] = field(repr=False)
    stresses: tuple[float, ...] = field(repr=False)
    mass: float
    feasible: bool


@dataclass(frozen=True)
class Synthesis:
    """How the profiles were found.

    Attributes:
        cycles: Of the fully stressed design, which is the last of them.
        stopped: "converged", "cycle limit" or "repeated".
        descent: The mass after each step of the descent, kg.
        built: The chosen profiles that are not from the catalogue.
        faults: Limits on the step in depth that could not be kept.
    """

    cycles: tuple[Cycle, ...] = field(repr=False)
    stopped: str
    descent: tuple[float, ...] = field(repr=False)
    analyses: int
    built: tuple[Profile, ...]
    faults: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class FrameResult(display.Shown):
    """A frame analysed.

    Attributes:
        frame: With the chosen profiles, if it was sized.
        mass: Of the profiles from node to node, as modelled, kg.
        max_stress: MPa.
        points: The names of those at which the stresses are taken.
    """

    frame: Frame
    mass: float
    max_stress: float
    members: tuple[MemberResult, ...] = field(repr=False)
    cases: tuple[CaseResult, ...] = field(repr=False)
    points: tuple[str, ...] = field(repr=False)
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]
    synthesis: Synthesis | None = field(default=None, repr=False)

    @property
    def passed(self) -> bool:
        return all(member.passed for member in self.members) and not (self.synthesis and self.synthesis.faults)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        not_judged = [*self.frame._not_judged] or ["any load but those of the frame's cases"]
        not_judged.append("the buckling of webs and plating, tripping, rigid ends, and the hull girder's own stress")
        if self.frame.bars:
            not_judged.append("the pin-ended bars, such as struts and pillars")
        return Verdict(
            subject=self.frame._label,
            passed=self.passed,
            judged=("the stress and the column buckling of each member, in each load case",),
            not_judged=tuple(not_judged),
            reservations=self.warnings,
        )

    @property
    def governing(self) -> MemberResult:
        """The member that uses most of its strength."""
        return max(self.members, key=lambda member: member.usage)

    def member(self, name: str | int) -> MemberResult:
        known = self.frame._mesh.members
        return self.members[known[choice(str(name), known, "the member")]]

    def case(self, name: str) -> CaseResult:
        known = {case.name: case for case in self.cases}
        return known[choice(name, known, "the case")]

    def shapes(self) -> dict[str, cq.Assembly]:
        """The profiles and their plating, from blue with no stress to red at the allowable and magenta beyond."""
        from cadnav.frames.drawing import solids

        return solids(self)

    @property
    def _faults(self) -> str:
        failed = sorted((member for member in self.members if not member.passed), key=lambda member: -member.usage)
        return listed([*(member._fault for member in failed), *(self.synthesis.faults if self.synthesis else ())])


def analyse_frame(frame: Frame) -> FrameResult:
    """Displacements, forces, stresses and column buckling in every load case, with the profiles as given."""
    result = analysed(checked_frame(frame))
    warn(result.warnings)
    return result


def analysed(frame: Frame) -> FrameResult:
    """`analyse_frame`, with its warnings left in the result."""
    mesh = frame._mesh
    profiles: list[Any] = [member.profile for member in frame.members]
    with located(frame._label):
        if bare := [label for label, each in zip(mesh.labels, profiles, strict=False) if each is None]:
            raise InputError(f"there is no profile for {listed(bare)}; give each one, or size the frame")
        solver, own = Solver(mesh), sections(profile_rows(profiles)[None], mesh.breadth, mesh.thickness)
        solution = solver.solve(own)
        reactions = solver.reactions(solution)
    forces = solver.forces(solution.strained, checks.INTERVALS)
    stresses = np.sqrt(squared_stresses(own, frame.rule, *forces[1:]))
    order = np.argsort(forces.at, axis=0, kind="stable")[None]
    table = np.take_along_axis(np.concatenate([forces, stresses]), order, axis=1)[:, :, :, 0].transpose(2, 3, 1, 0)
    moves = (solution.moves[:, 0, solver.numbers] + mesh.imposed) * (1e3, 1e3, 180.0 / np.pi)
    links, flow = solution.strained[:, 0, mesh.count :, 0], mesh.flow
    cases = tuple(
        CaseResult(
            name=case.name,
            displacements=read_only(moves[c]),
            reactions=read_only(reactions[c]),
            spring_forces=read_only(links[c, : len(frame.springs)]),
            bar_forces=read_only(links[c, len(frame.springs) :]),
            stations=read_only(table[c, ..., 0]),
            axial=read_only(table[c, ..., 1]),
            shear=read_only(table[c, ..., 2]),
            moment=read_only(table[c, ..., 3]),
            stresses=read_only(table[c, ..., 4:]),
            shear_flow=read_only(flow.load[c]),
            plating_shear=read_only(flow.load[c] / np.where(mesh.thickness > 0.0, mesh.thickness, 1.0)),
            side_balance=float(flow.factors[c, 0]),
            balance=float(flow.factors[c, 1]),
            torque_balance=float(flow.factors[c, 2]),
        )
        for c, case in enumerate(frame.cases)
    )
    members = tuple(_members(frame, profiles, own.taken(0), table))
    assumptions, warnings = [*frame._assumptions, *mesh.assumptions], [*frame._warnings, *mesh.warnings]
    if not all(member.passed for member in members):
        warnings += frame._warnings_if_failed
    if any(each.kind in ("angle", "bulb") for each in profiles):
        assumptions.append("angles and bulb flats bend in the frame's plane, as if tripping brackets held them")
    if (moved := np.abs(moves[..., :2]).max(axis=(0, 2))).max() > (
        limit := 1e3 * LARGE * np.ptp(mesh.at, axis=0).max()
    ):
        warnings.append(
            f"{mesh.node(moved.argmax())} moves {moved.max():.4g} mm, over the {limit:.4g} mm that linear theory can "
            "take as small"
        )
    return FrameResult(
        frame,
        sum(member.mass for member in members),
        max(member.stress for member in members),
        members,
        cases,
        tuple(point[0] for point in RULES[frame.rule]),
        tuple(assumptions),
        tuple(f"{frame._label}: {text}" for text in warnings),
    )


def _members(frame: Frame, profiles: list[Profile], own: Sections, table: Floats) -> Iterator[MemberResult]:
    """`table` is `[case, member, station, column]`: the place, the three forces and the stresses."""
    mesh, each = frame._mesh, np.arange(len(profiles))
    stresses, axial = table[..., 4:].transpose(1, 0, 2, 3), table[..., 1].transpose(2, 0, 1)
    case, station, point = np.unravel_index(stresses.reshape(len(each), -1).argmax(axis=1), stresses.shape[1:])
    columns = [
        mesh.length,
        mesh.mass_per_area * own.own_area,
        mesh.breadth,
        own.area,
        own.inertia,
        own.shear_area,
        own.inertia / own.top,
        own.inertia / own.bottom,
        mesh.flow.unit,
        stresses[each, case, station, point],
        mesh.allowable,
        table[case, each, station, 0],
        mesh.spans.braced,
        np.maximum(-axial.min(axis=(0, 1)), 0.0) * 1e3 / own.area,
        checks.critical_stress(mesh, own),
        checks.column_usage(mesh, own, axial),
    ]
    factors = zip(own.k_flange.tolist(), own.k_axis.tolist(), own.k_plate.tolist(), strict=True)
    rows = zip(
        mesh.members, profiles, np.array(columns).T.tolist(), factors, case.tolist(), point.tolist(), strict=True
    )
    for name, profile, numbers, shear, c, p in rows:
        row: list[Any] = [*numbers, shear, frame.cases[c].name, RULES[frame.rule][p][0]]
        yield MemberResult(name, profile, *row)
