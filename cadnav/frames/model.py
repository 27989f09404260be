"""A frame as users give it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from cadnav.errors import InputError, check_distinct, choice, finite, located, positive, several
from cadnav.frames.loads import LoadCase
from cadnav.frames.mesh import Mesh
from cadnav.frames.parts import Bar, Member, Node, Spring, length, named, put
from cadnav.frames.sections import RULES
from cadnav.frames.sizing import Sizing
from cadnav.structure.materials import Material, material


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    """A slice of hull one frame spacing long, as a linear elastic plane frame.

    Args:
        material: Of every member that names none.
        spacing: Of the frames, m. Pressures and derived effective breadths need it.
        half: It is one side of a symmetric frame under symmetric loads. Nodes at y = 0 are fixed in y and rotation,
            and what lies on the centreline is given at its full size.
        shear_flow: The net load leaves through the plating. If false, the supports and springs take it.
        shear_deformation: If false, the members are Euler's beams and not Timoshenko's.
        allowable: The von Mises stress, MPa.
        safety_factor: In place of that, on the yield strength as welded; 1.5 is assumed if both are left out.
        rule: "envelope" pairs each outer fibre's bending with the shear at the nearer end of the web. "five_point"
            takes the stresses that really coexist.
        sizing: With this, a vessel's frame is sized and not only analysed.
        x: Where its solids stand, m.

    Raises:
        InputError: A node is loose, rigid ends fill their member, or the frame is a mechanism.
    """

    name: str
    nodes: Sequence[Node]
    members: Sequence[Member]
    cases: Sequence[LoadCase]
    _: KW_ONLY
    material: str | Material
    springs: Sequence[Spring] = ()
    bars: Sequence[Bar] = ()
    spacing: float | None = None
    half: bool = False
    shear_flow: bool = True
    shear_deformation: bool = True
    allowable: float | None = None
    safety_factor: float | None = None
    rule: Literal["envelope", "five_point"] = "envelope"
    sizing: Sizing | None = None
    x: float = 0.0
    _assumptions: tuple[str, ...] = ()  # of the cut that made it
    _warnings: tuple[str, ...] = ()
    _warnings_if_failed: tuple[str, ...] = ()
    _not_judged: tuple[str, ...] = ()
    _mesh: Mesh = field(init=False)

    def __post_init__(self) -> None:
        put(self, name=named(self.name, "a frame's name"))
        with located(self._label):
            kinds = {"nodes": Node, "members": Member, "cases": LoadCase, "springs": Spring, "bars": Bar}
            put(self, **{key: several(vars(self)[key], kind, key) for key, kind in kinds.items()})
            for key in ("nodes", "members", "cases"):
                if not vars(self)[key]:
                    raise InputError(f"it has no {key}; give at least one")
                check_distinct((each.name for each in vars(self)[key]), key)
            check_criterion(self)
            spacing = length(self.spacing, "the spacing")
            put(self, material=material(self.material), spacing=spacing, x=finite(self.x, "x"))
            put(self, _mesh=Mesh(self))

    @property
    def _label(self) -> str:
        return f"the frame {self.name!r}"

    def __repr__(self) -> str:
        return f"<Frame {self.name!r}: {len(self.nodes)} nodes, {len(self.members)} members, {len(self.cases)} cases>"


def check_criterion(owner: Any) -> None:
    """Its `allowable`, `safety_factor`, `rule` and `sizing`."""
    if owner.allowable is not None and owner.safety_factor is not None:
        raise InputError("it has both an allowable stress and a safety factor; keep one")
    if owner.allowable is not None and not 1.0 <= positive(owner.allowable, "the allowable stress") <= 2500.0:
        raise InputError(f"the allowable stress is {owner.allowable:g}; give MPa")
    if owner.safety_factor is not None and finite(owner.safety_factor, "the safety factor") < 1.0:
        raise InputError(f"the safety factor is {owner.safety_factor:g}; give 1 or more, as the yield is divided by it")
    choice(owner.rule, RULES, "the stress rule")
    if not isinstance(owner.sizing, Sizing | None):
        raise InputError(f"the sizing is {owner.sizing!r}; give a Sizing")


def checked_frame(frame: Any) -> Frame:
    if not isinstance(frame, Frame):
        raise InputError(f"the frame is a {type(frame).__name__}; give a Frame")
    return frame
