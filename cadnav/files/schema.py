"""The keys and types of the vessel file, format 1. Values are judged by the objects that they become."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from cadnav.files.coupling_schema import CouplingTable
from cadnav.files.frames_schema import CutsTable, FrameTable
from cadnav.files.schema_base import HullTable, MaterialTable, NumberOrText, Pair, Several, Table, WeightTable

FORMAT = 1


class SectionTable(Table):
    x: float
    points: list[Pair]


class ContentsTable(Table):
    fill: float | None = None
    mass: float | None = None
    density: float | None = None


class SpaceTable(ContentsTable):
    name: str
    density: float
    span: Pair | None = None
    section: list[Pair] | None = None
    sections: list[SectionTable] | None = None
    solid: str | None = None
    compartment: str | None = None
    mirror: Literal["no", "joined", "pair"] = "no"
    assumed: str = ""


class TankTable(SpaceTable):
    cargo: bool | None = None


class WaveTable(Table):
    name: str = ""
    kind: Literal["hogging", "sagging"] | None = None
    crest: float | None = None
    height: float | None = None
    length: float | None = None
    shape: Literal["sine", "trochoid"] = "sine"
    phases: int | None = None
    x: list[float] | None = None
    elevation: list[float] | None = None
    assumed: str = ""


class ConditionTable(Table):
    name: str
    weights: list[WeightTable] = Field(default_factory=list)
    contents: dict[str, ContentsTable] = Field(default_factory=dict)
    waves: list[WaveTable] | None = None
    density: float | None = None


class RuleTable(Table):
    draft: float | None = None
    length: float | None = None
    breadth: float | None = None
    block: float | None = None
    material_factor: float | None = None


class LimitsTable(Table):
    hogging: float | None = None
    sagging: float | None = None
    shear: float | None = None
    bending_stress: float | None = None
    shear_stress: float | None = None


class OpeningTable(Table):
    name: str = ""
    x: float
    y: float
    z: float
    mirror: bool = False


class HydrostaticsTable(Table):
    drafts: list[float] | None = None
    trims: list[float] | None = None
    stations: list[float] | None = None


class StabilityTable(Table):
    trim: NumberOrText = None
    displacements: list[float] | None = None
    heels: list[float] | None = None
    waves: bool = False


class ProfilesTable(Table):
    profile: str
    span: NumberOrText = None
    material: str | None = None
    flip: bool = False


class StiffenersTable(ProfilesTable):
    spacing: float | None = None
    y: NumberOrText = None
    z: NumberOrText = None


class FramesTable(ProfilesTable):
    every: int = 1


class CutoutTable(Table):
    x: NumberOrText = None
    y: Pair | None = None
    z: Pair | None = None
    radius: float = 0.0
    mirror: bool = False


class HolesTable(Table):
    diameter: float
    spacing: float


class ZoneTable(Table):
    thickness: float
    span: NumberOrText = None
    y: NumberOrText = None
    z: NumberOrText = None


class MemberTable(Table):
    name: str
    thickness: float
    material: str | None = None
    cutouts: Several[CutoutTable] = Field(default_factory=list)
    group: str = ""
    zones: Several[ZoneTable] = Field(default_factory=list)


class PlateTable(MemberTable):
    span: NumberOrText = None
    longitudinals: Several[StiffenersTable] = Field(default_factory=list)
    girders: Several[StiffenersTable] = Field(default_factory=list)
    frames: Several[FramesTable] = Field(default_factory=list)
    side: str = "both"
    strength: bool = True


class StrakeTable(PlateTable):
    between: list[str]


class DeckTable(PlateTable):
    z: NumberOrText
    y: NumberOrText = None


class WallTable(PlateTable):
    y: NumberOrText
    z: NumberOrText = None
    stiffened: str = "outboard"
    holes: HolesTable | None = None


class SlopeTable(PlateTable):
    start: NumberOrText
    end: NumberOrText


class HouseTable(PlateTable):
    y: NumberOrText
    z: NumberOrText
    on: str | None = None
    stiffeners: Several[StiffenersTable] = Field(default_factory=list)


class FloorsTable(MemberTable):
    top: NumberOrText
    y: NumberOrText = None
    every: int = 1
    span: NumberOrText = None
    holes: HolesTable | None = None
    flange: Pair | None = None


class BulkheadTable(MemberTable):
    at: NumberOrText
    y: NumberOrText = None
    z: NumberOrText = None
    stiffeners: Several[StiffenersTable] = Field(default_factory=list)
    girders: Several[StiffenersTable] = Field(default_factory=list)
    stiffened: str | None = None


class CompartmentTable(Table):
    name: str
    span: NumberOrText = None
    y: NumberOrText = None
    z: NumberOrText = None
    overflow: float | None = None
    dry: bool = False


class StructureTable(Table):
    frame_spacing: NumberOrText
    frame_zero: float | None = None
    material: str
    profile_material: str | None = None
    materials: Several[MaterialTable] = Field(default_factory=list)
    profiles: str | None = None
    allowances: dict[str, float] = Field(default_factory=dict)
    strakes: list[StrakeTable] = Field(default_factory=list)
    decks: list[DeckTable] = Field(default_factory=list)
    walls: list[WallTable] = Field(default_factory=list)
    slopes: list[SlopeTable] = Field(default_factory=list)
    houses: list[HouseTable] = Field(default_factory=list)
    floors: list[FloorsTable] = Field(default_factory=list)
    bulkheads: list[BulkheadTable] = Field(default_factory=list)
    compartments: list[CompartmentTable] = Field(default_factory=list)


class OverrideTable(Table):
    member: str
    parts: str = "all"
    within: NumberOrText = None
    role: str | None = None
    web_panel: float | None = None
    span: float | None = None
    spacing: float | None = None
    z: float | None = None
    deadrise: float | None = None
    flare: float | None = None
    entry: float | None = None
    head: float | None = None
    cargo: float | None = None
    stores: float | None = None
    impact: bool | None = None
    free_ends: bool | None = None


class Abs2001Table(Table):
    fd: list[Pair] | None = None
    fv: list[Pair] | None = None
    kv: list[Pair] | None = None
    m: list[Pair] | None = None
    f1: list[Pair] | None = None
    f2: list[Pair] | None = None
    slamming: str | None = None
    side_stress: float = 0.5


class ScantlingsTable(Table):
    speed: float
    service: str | None = None
    wave_height: float | None = None
    service_factor: float | None = None
    running_trim: float | None = None
    displacement: float | None = None
    draft: float | None = None
    length: float | None = None
    rudder_stock: float | None = None
    waterline_length: float | None = None
    waterline_breadth: float | None = None
    breadth: float | None = None
    depth: float | None = None
    block: float | None = None
    deadrise: float | None = None
    acceleration: float | None = None
    girder_accelerations: list[float] | None = None
    still_hogging: float | None = None
    still_sagging: float | None = None
    still_shear: float | None = None
    wave_hogging: float | None = None
    wave_sagging: float | None = None
    weld_throat: float | None = None
    overrides: Several[OverrideTable] = Field(default_factory=list)
    plates: list[float] | None = None
    profiles: list[str] | None = None
    breaks: list[NumberOrText] | None = None
    abs2001: Abs2001Table | None = None


class ChainTable(Table):
    mass: float
    travel: float
    friction: float | None = None


class LaunchTable(Table):
    slope: NumberOrText
    wet_length: float
    tide: NumberOrText = 0.0
    breadth: float | None = None
    friction: float | None = None
    starting_friction: float | None = None
    stiffness: float | None = None
    cradle: Pair
    cradle_height: float
    first: str = "stern"
    start: float | None = None
    on_board: list[str] | None = None
    weights: Several[WeightTable] = Field(default_factory=list)
    contents: dict[str, ContentsTable] = Field(default_factory=dict)
    structure_share: float | None = None
    chains: Several[ChainTable] = Field(default_factory=list)
    reaction: str = "rigid"
    bending_stiffness: float | None = None
    resistance: float | None = None
    added_mass: float | None = None
    density: float | None = None
    positions: int = 200
    assumed: str = ""


class VesselFile(Table):
    format: int
    name: str = ""
    notes: list[str] = Field(default_factory=list)
    density: float | None = None
    neutral_axis: float | None = None
    hull: HullTable | None = None  # frames that are given node by node need none
    weights: list[WeightTable] = Field(default_factory=list)
    tanks: list[TankTable] = Field(default_factory=list)
    holds: list[SpaceTable] = Field(default_factory=list)
    waves: list[WaveTable] = Field(default_factory=list)
    conditions: list[ConditionTable] = Field(default_factory=list)
    rule: RuleTable | None = None
    limits: LimitsTable = Field(default_factory=LimitsTable)
    openings: list[OpeningTable] = Field(default_factory=list)
    hydrostatics: HydrostaticsTable = Field(default_factory=HydrostaticsTable)
    stability: StabilityTable | None = None
    structure: StructureTable | None = None
    scantlings: ScantlingsTable | None = None
    launch: LaunchTable | None = None
    frames: Several[FrameTable] = Field(default_factory=list)
    frame_cuts: CutsTable | None = None
    coupling: CouplingTable | None = None
