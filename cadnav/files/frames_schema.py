"""The keys and types of `[[frames]]` and `[frame_cuts]`."""

from __future__ import annotations

from pydantic import Field

from cadnav.files.schema_base import MaterialTable, NumberOrText, Pair, Several, Table


class NodeTable(Table):
    name: NumberOrText
    y: float
    z: float
    fixed: NumberOrText = None
    area: float = 0.0


class FrameMemberTable(Table):
    name: NumberOrText
    start: NumberOrText
    end: NumberOrText
    profile: str | None = None
    thickness: float = 0.0
    breadth: float | None = None
    rigid: Pair | None = None
    spacing: float | None = None
    material: str | None = None
    plate_material: str | None = None
    buckling_length: float | None = None
    sized: bool = True
    group: str = ""


class GirderTable(Table):
    inertia: float
    spaces: float
    at: float
    load: str = "shared"


class SpringTable(Table):
    name: str = ""
    start: NumberOrText
    end: NumberOrText = None
    direction: Pair | None = None
    stiffness: float | None = None
    girder: GirderTable | None = None


class BarTable(Table):
    name: str = ""
    start: NumberOrText
    end: NumberOrText
    area: float
    material: str | None = None


class FrameLoadTable(Table):
    member: NumberOrText = None
    normal: NumberOrText = None
    tangential: NumberOrText = None
    pressure: NumberOrText = None
    node: NumberOrText = None
    y: float = 0.0
    z: float = 0.0
    moment: float = 0.0


class DisplacementTable(Table):
    node: NumberOrText
    y: float = 0.0
    z: float = 0.0
    rotation: float = 0.0


class LoadCaseTable(Table):
    name: str
    loads: Several[FrameLoadTable] = Field(default_factory=list)
    displacements: Several[DisplacementTable] = Field(default_factory=list)


class SizingTable(Table):
    catalogue: NumberOrText = None
    build: bool = True
    depth_step: float | None = None
    max_depth: float | None = None
    web_slenderness: float | None = None
    flange_slenderness: float | None = None
    band: float = 0.9
    cycles: int = 10
    descent: bool = True


class JudgedTable(Table):
    allowable: float | None = None
    safety_factor: float | None = None
    rule: str = "envelope"
    sizing: SizingTable | None = None


class FrameTable(JudgedTable):
    name: str
    material: str
    materials: Several[MaterialTable] = Field(default_factory=list)
    profiles: str | None = None
    spacing: float | None = None
    half: bool = False
    shear_flow: bool = True
    shear_deformation: bool = True
    x: float = 0.0
    nodes: list[NodeTable]
    members: list[FrameMemberTable]
    springs: Several[SpringTable] = Field(default_factory=list)
    bars: Several[BarTable] = Field(default_factory=list)
    cases: Several[LoadCaseTable]


class CutsTable(JudgedTable):
    at: NumberOrText = None
    heels: list[float] = Field(default_factory=list)
    decks: dict[str, NumberOrText] = Field(default_factory=dict)
    deck_cargo: bool = True
    head: float | None = None
    sides: str | None = None
    girders: str = "shared"
    brackets: float = 0.0
