"""Writing STEP files. Shapes are in metres, and the files in true millimetres."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

import cadquery as cq
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Controller

from cadnav.errors import InputError, located
from cadnav.hull import display

StepModel: TypeAlias = "display.Shown | cq.Shape | cq.Workplane | cq.Assembly | Mapping[str, StepModel]"

END = "END-ISO-10303-21;"

_UNIT, _EXCHANGE = "xstep.cascade.unit", threading.RLock()
_DEFAULT_NAME = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")  # CadQuery's for an unnamed Assembly


def named_parts(model: StepModel) -> dict[str, cq.Assembly]:
    """What there is to write of anything that `write_step` takes, as assemblies by name. Empty ones are left out."""
    if isinstance(model, display.Shown):
        return model.shapes()
    if isinstance(model, cq.Shape):
        return display.layer("shape", display.HULL, model)
    if isinstance(model, cq.Workplane):
        return display.layer("shape", display.HULL, *(item for item in model.vals() if isinstance(item, cq.Shape)))
    if isinstance(model, cq.Assembly):
        name = "assembly" if _DEFAULT_NAME.fullmatch(model.name) else model.name
        return {name: model} if model.toCompound().Vertices() else {}
    if isinstance(model, Mapping):
        parts = {str(name): _one_part(str(name), each) for name, each in model.items()}
        return {name: part for name, part in parts.items() if part is not None}
    raise InputError(
        f"a {type(model).__name__} cannot be written as STEP; give a hull, a structure, a result, a CadQuery Shape, "
        "Workplane or Assembly, or a dict of these by name"
    )


def _one_part(name: str, model: StepModel) -> cq.Assembly | None:
    """One entry of a dict, as a single assembly; or None if it is empty."""
    with located(repr(name)):
        parts = named_parts(model)
    if len(parts) <= 1:
        return next(iter(parts.values()), None)
    group = cq.Assembly(name=name)
    for own, part in parts.items():
        group.add(part, name=own)
    return group


def save_step(name: str, parts: Mapping[str, cq.Assembly], path: Path) -> None:
    """Write one assembly of the named parts. `path` is scratch until this returns."""
    # OpenCascade garbles names outside ASCII, so it is handed stand-ins, which are replaced in the text.
    names = [name]

    def add(part: cq.Assembly, own: str, parent: cq.Assembly) -> None:
        names.append(own)
        colour = part.color or parent.color  # CadQuery shows a group's colour on its parts, but does not write it
        node = cq.Assembly(part.obj, part.loc, f"cadnav_name_{len(names) - 1}_", colour, part.material)
        for child in part.children:
            add(child, child.name, node)
        parent.add(node)

    whole = cq.Assembly(name="cadnav_name_0_")
    for own, part in parts.items():
        add(part, own, whole)
    with exchanging():
        whole.export(str(path), exportType="STEP", unit="M", outputUnit="MM")
    text = path.read_text("latin-1") if path.exists() else ""
    if not text.rstrip().endswith(END):
        raise OSError("OpenCascade did not write the whole STEP file")
    path.write_text(re.sub(r"cadnav_name_(\d+)_", lambda match: _encoded(names[int(match[1])]), text), "latin-1")


def _encoded(text: str) -> str:
    """Text as ISO 10303-21 has it inside quotes."""

    def escaped(match: re.Match[str]) -> str:
        wide = ord(match[0]) > 0xFFFF
        return f"\\X4\\{ord(match[0]):08X}\\X0\\" if wide else f"\\X2\\{ord(match[0]):04X}\\X0\\"

    return re.sub(r"[^ -~]", escaped, text.replace("\\", "\\\\").replace("'", "''"))


@contextmanager
def exchanging() -> Iterator[None]:
    """In metres and in silence, one thread at a time. OpenCascade keeps one unit and one messenger for the process."""
    with _EXCHANGE, quiet():
        STEPControl_Controller.Init_s()
        unit = Interface_Static.CVal_s(_UNIT)
        Interface_Static.SetCVal_s(_UNIT, "M")
        try:
            yield
        finally:
            Interface_Static.SetCVal_s(_UNIT, unit)


@contextmanager
def quiet() -> Iterator[None]:
    """Keep OpenCascade's messages off the standard output."""
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)
    try:
        yield
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)
