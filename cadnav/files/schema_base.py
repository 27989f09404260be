"""What the tables of the vessel file are built from."""

from __future__ import annotations

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
NumberOrText = Any  # a union would be reported as two faults; the object that takes it says what it wants

_Item = TypeVar("_Item")
Several = Annotated[list[_Item], BeforeValidator(lambda given: [given] if isinstance(given, dict) else given)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)


class MaterialTable(Table):
    name: str
    kind: str = "steel"
    density: float
    yield_strength: float
    ultimate_strength: float
    welded_yield: float | None = None
    welded_ultimate: float | None = None
    welded_shear: float | None = None
    youngs_modulus: float
    poisson: float = 0.3


class DimensionsTable(Table):
    length: float | None = None
    breadth: float | None = None
    depth: float | None = None


class HullTable(Table):
    file: str
    scale_to: DimensionsTable | None = None
    units: str | None = None
    smooth: bool = True
    perpendiculars: Pair | None = None
    scale: float = 1.0
    bow: str | None = None
    up: str = "+z"
    baseline: NumberOrText = None
    centreline: NumberOrText = None
    half: bool | None = None
    max_gap: float | None = None
    deck_edge: str | None = None
    station_spacing: NumberOrText = None
    waterline_spacing: NumberOrText = None
    stations: str | None = None
    sheet: str | None = None
    lines: list[str] | None = None
    decimal: str | None = None
    dimensions: list[float] | None = None


class WeightTable(Table):
    name: str = ""
    mass: float | None = None
    per_metre: Pair | None = None
    x: float | None = None
    y: float = 0.0
    z: float
    span: Pair | None = None
    outboard: bool = False
    assumed: str = ""
