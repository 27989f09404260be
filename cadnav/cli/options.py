"""The options that several commands share."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

import cadnav
from cadnav.errors import InputError

if TYPE_CHECKING:
    from cadnav.hull.model import Hull
    from cadnav.vessel.model import Vessel

MOST_VALUES = 10_000
LIST = "a,b,c or first:last:step"

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone, in place of the summary.")]
HullName = Annotated[
    str,
    typer.Argument(
        metavar="HULL", help="A table of offsets, STEP, IGES, STL, OBJ, PLY, glTF, GDF, a vessel file or an example."
    ),
]


def numbers(text: str, flag: str) -> list[float]:
    """Numbers parted by commas, where each may be a range. `flag` names the option in errors."""
    found: list[float] = []
    for part in text.split(","):
        try:
            values = [float(word) for word in part.split(":")]
        except ValueError:
            values = []
        if len(values) not in (1, 3) or not all(map(math.isfinite, values)):
            raise InputError(f"{flag} has {part!r}; write {LIST}, with decimal points")
        if len(values) == 3:
            values = _stepped(*values, place=f"{flag} has {part!r}")
        found += [round(value, 12) + 0.0 for value in values]
    return found


def _stepped(first: float, last: float, step: float, *, place: str) -> list[float]:
    """The values of a range, with `last` if a step ends on it."""
    if step == 0.0:
        raise InputError(f"{place}, whose step is zero; write first:last:step")
    steps = (last - first) / step + 1e-9  # so that rounding does not lose the last value
    if steps < 0.0:
        raise InputError(f"{place}, whose step leads away from {last:g}; change its sign, or write first:last:step")
    if steps >= MOST_VALUES:
        raise InputError(f"{place}, which makes {steps + 1:,.0f} values; take a larger step, for up to {MOST_VALUES:,}")
    return [first + k * step for k in range(math.floor(steps) + 1)]


def listed(text: str | None, flag: str) -> list[float] | None:
    return None if text is None else numbers(text, flag)


def _number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


# For each argument of `Hull.read`: its type on the command line, what that stands for, its help, and its conversion.
_READING: dict[str, tuple[type, str | None, str, Callable[[Any], Any]]] = {
    "units": (str, "UNIT", "Of the hull's file: m, cm, mm, ft or in.", str),
    "scale": (float, "FACTOR", "On all lengths, as from a model to the ship.", float),
    "bow": (str, "AXIS", "The file's axis towards the bow, such as -x.", str),
    "up": (str, "AXIS", "The file's upward axis, such as +y.", str),
    "baseline": (str, "Z", "The height in the file that becomes z = 0, or keel.", _number_or_word),
    "centreline": (str, "Y", "The place across a mesh or surface that becomes y = 0, or middle.", _number_or_word),
    "half": (bool, None, "Whether a mesh or surface is one side, to be mirrored.", bool),
    "max_gap": (float, "LENGTH", "The widest crack or hole in a mesh or surface to close, in metres.", float),
    "perpendiculars": (str, "AFT,FORE", "Their x, in metres.", lambda text: numbers(text, "--perpendiculars")),
    "deck_edge": (str, "LINE", "The mark that is the deck edge, or its height as z=4.", str),
    "station_spacing": (str, "LENGTH", "Of a table's numbered stations.", _number_or_word),
    "waterline_spacing": (str, "LENGTH", "Of a table's numbered waterlines.", _number_or_word),
    "stations": (str, "WAY", "Whether a table's stations run down or across.", str),
    "sheet": (str, "NAME", "The workbook's sheet.", str),
    "lines": (str, "A,B", "The lines of a boatbuilder's table that make the shell.", lambda text: text.split(",")),
    "decimal": (str, "SIGN", "A table's decimal sign.", str),
    "dimensions": (str, "L,B,T", "Of a table of non-dimensional offsets.", lambda text: numbers(text, "--dimensions")),
    "straight": (bool, None, "Join a table's offsets by straight lines.", bool),
}


def reads_a_hull(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags of `Hull.read`. It receives those that were used as the dictionary `reading`."""

    @functools.wraps(command)
    def wrapped(**given: Any) -> None:
        flags = {name: given.pop(name) for name in _READING}
        reading = {name: _READING[name][3](value) for name, value in flags.items() if value is not None}
        if reading.pop("straight", False):
            reading["smooth"] = False
        command(**given, reading=reading)

    parameters = [each for name, each in inspect.signature(command).parameters.items() if name != "reading"]
    for name, (kind, metavar, text, _) in _READING.items():
        flag = {"half": "--half/--whole"}.get(name, "--" + name.replace("_", "-"))
        option = typer.Option(flag, metavar=metavar, help=text, show_default=False)
        annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
        parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation))
    vars(wrapped)["__signature__"] = inspect.Signature(parameters)
    wrapped.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapped


def flags_of(reading: dict[str, Any]) -> str:
    return " and ".join("--straight" if key == "smooth" else "--" + key.replace("_", "-") for key in reading)


def open_hull(name: str, reading: dict[str, Any]) -> "tuple[Hull, Vessel | None]":
    """The hull of a file, a vessel file or an example, and the vessel if there is one."""
    from cadnav.files.examples import vessel_path

    path = vessel_path(name)
    if path.suffix.lower() != ".toml":
        return cadnav.Hull.read(path, **reading), None
    if reading:
        raise InputError(f"{name}: {flags_of(reading)} cannot change a vessel file; set them under [hull]")
    vessel = cadnav.read_vessel(path)
    return vessel.hull, vessel
