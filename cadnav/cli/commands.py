"""The commands. Each imports what it needs when it runs, so that help is quick."""

import atexit
import gc
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import cadnav
from cadnav.cli import console, exits, streams
from cadnav.cli.options import LIST, AsJson, HullName, flags_of, listed, numbers, open_hull, reads_a_hull
from cadnav.errors import CadnavError, CadnavWarning, InputError, choice, located

_EXPORTS = {  # the function that writes each kind of file, and the flags that it takes
    ".stl": ("write_stl", ["--to-units"]),
    ".step": ("write_step", []),
    ".stp": ("write_step", []),
    ".csv": ("write_offsets", ["--at", "--waterlines", "--to-units"]),
    ".dxf": ("write_dxf", ["--at", "--waterlines", "--buttocks"]),
}
_OF_A_STRUCTURE = {".step": ("write_step", []), ".stp": ("write_step", []), ".dxf": ("write_frame", ["--frame"])}

ToSize = Annotated[str, typer.Argument(metavar="VESSEL", help="A vessel file with [scantlings], or an example.")]
WithStep = Annotated[bool, typer.Option(help="Write the STEP files.")]


class _Commands(TyperGroup):
    """What all the commands share."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Allow the flag for a traceback in any place. `exits` reads it from `sys.argv`."""
        return super().parse_args(ctx, [each for each in args if each != exits.TRACEBACK_FLAG])

    def invoke(self, ctx: Any) -> Any:
        """Keep from Typer the two errors that it would answer with status 1 and no explanation."""
        try:
            return super().invoke(ctx)
        except (EOFError, BrokenPipeError) as error:
            raise exits.UnexpectedError(f"{type(error).__name__}: {error}") from error


app = typer.Typer(
    cls=_Commands,
    help="Ship structural design: exact hulls, stability, loads, scantlings, frames, launching and couplings.",
    epilog="Exit status: 0 done, 1 done but a criterion failed, 2 bad input, no solution or another fault.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"cadnav {cadnav.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
    traceback: Annotated[
        bool, typer.Option(exits.TRACEBACK_FLAG, help="After an unexpected fault, print details for a bug report.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    vessel: Annotated[
        str,
        typer.Argument(
            metavar="VESSEL",
            help="A vessel file, or an example: series60, pnv2433, bar1-steel, bar1-aluminium, wolver2, "
            "patrol-frames or convoy.",
        ),
    ],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write; by default NAME-results.")] = None,
    as_json: AsJson = False,
    step: WithStep = True,
) -> None:
    """Analyse a vessel and write its results.

    Runs every analysis that the vessel file describes, and writes the report, tables and STEP.
    """
    from cadnav.cli import analysing

    _finish(analysing.run(vessel, out or Path(f"{Path(vessel).stem}-results"), as_json, step, design=False))


@app.command()
def design(
    vessel: ToSize,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write; by default NAME-design.")] = None,
    as_json: AsJson = False,
    step: WithStep = True,
) -> None:
    """Size a structure by rule, then analyse the vessel that has it.

    Repeats until the scantlings and the displacement agree. Adds frames and stability to what `run` writes.
    """
    from cadnav.cli import analysing

    _finish(analysing.run(vessel, out or Path(f"{Path(vessel).stem}-design"), as_json, step, design=True))


@app.command()
def size(
    vessel: ToSize,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The vessel file to write; by default NAME-sized.toml.")
    ] = None,
    as_json: AsJson = False,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists, unless it is VESSEL.")] = False,
) -> None:
    """Size a structure by rule, and save it as a new vessel file.

    Chooses the lightest stock plates and profiles that pass. VESSEL is never changed.
    """
    from cadnav.cli import analysing

    _finish(analysing.size(vessel, out, as_json, force))


@app.command()
def sweep(
    vessel: Annotated[str, typer.Argument(metavar="VESSEL", help="A vessel file, or an example.")],
    vary: Annotated[
        list[str],
        typer.Option(metavar="KEY=LIST", help="Such as structure.frame_spacing=0.8:1.2:0.1. It can be repeated."),
    ],
    size: Annotated[bool, typer.Option("--size", help="Size the structure by rule in each case.")] = False,
    jobs: Annotated[int, typer.Option(min=1, max=61, help="The processes that share the cases.")] = 1,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write; by default NAME-sweep.")] = None,
    as_json: AsJson = False,
) -> None:
    """Analyse a vessel for every combination of some values.

    Writes a table and a plot of the main results. A case that fails is recorded, and the rest go on.
    """
    from cadnav.cli import analysing

    _finish(analysing.sweep(vessel, vary, size, jobs, out or Path(f"{Path(vessel).stem}-sweep"), as_json))


@app.command()
@reads_a_hull
def hydrostatics(
    hull: HullName,
    drafts: Annotated[
        str | None, typer.Option("--drafts", "--draft", metavar="LIST", help=f"In metres: {LIST}.")
    ] = None,
    trims: Annotated[str | None, typer.Option("--trims", "--trim", metavar="LIST", help="Degrees, bow down.")] = None,
    density: Annotated[float | None, typer.Option(help="Of the water, t/m³; by default 1.025.")] = None,
    kn: Annotated[bool, typer.Option("--kn", help="Find the cross curves of stability too.")] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; by default NAME-hydrostatics.")
    ] = None,
    as_json: AsJson = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Tabulate a hull's hydrostatics.

    Prints the table, and writes it with the Bonjean and sectional-area curves and the lines plan.
    """
    from cadnav.files import records, tables

    levels, angles = listed(drafts, "--drafts"), listed(trims, "--trims")
    with console.progress() as progress:
        model, vessel = open_hull(hull, reading)
        asked = vessel.hydrostatics if vessel else cadnav.HydrostaticsOptions()
        density = vessel.density if vessel and density is None else density
        with located(hull):
            table = cadnav.hydrostatics(
                model, levels or asked.drafts, angles or asked.trims, density, stations=asked.stations
            )
            curves = cadnav.cross_curves(model, density=table.density) if kn else None
        folder = out or Path(f"{Path(hull).stem}-hydrostatics")
        written = cadnav.write_hydrostatics(table, folder, progress, cross_curves=curves)
    summary = records.hull_summary(table, curves)
    if as_json:
        typer.echo(tables.json_text(summary), nl=False)
    else:
        console.hydrostatics_summary(summary, written)
    for text in model.warnings:
        console.warning(text)


@app.command()
@reads_a_hull
def export(
    hull: HullName,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Ending in .stl, .step, .csv (offsets) or .dxf (lines).")
    ],
    at: Annotated[str | None, typer.Option(metavar="LIST", help=f"The stations' x, in metres: {LIST}.")] = None,
    waterlines: Annotated[str | None, typer.Option(metavar="LIST", help="Their z; a table is then a grid.")] = None,
    buttocks: Annotated[str | None, typer.Option(metavar="LIST", help="Their y.")] = None,
    to_units: Annotated[
        str | None, typer.Option(metavar="UNIT", help="Of an STL file or a table; by default m.")
    ] = None,
    frame: Annotated[
        str | None, typer.Option(metavar="PLACE", help="Draw the structure there: a frame's number, x=X or a bulkhead.")
    ] = None,
    structure: Annotated[
        bool, typer.Option("--structure", help="Write the structure's solids, and not the hull's.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Write a hull as a mesh, a solid, a table of offsets or a lines plan; or its structure, or a frame."""
    given = {
        "--at": ("stations", listed(at, "--at")),
        "--waterlines": ("waterlines", listed(waterlines, "--waterlines")),
        "--buttocks": ("buttocks", listed(buttocks, "--buttocks")),
        "--to-units": ("units", to_units),
        "--frame": ("at", frame and _place(frame)),
    }
    with located(str(file)):
        known = _OF_A_STRUCTURE if frame or structure else _EXPORTS
        writer, flags = known[choice(file.suffix.lower(), known, "the ending")]
        if writer == "write_frame" and not frame:
            raise InputError("a drawing of the structure needs a place; give --frame")
        options = {name: value for name, value in given.values() if value is not None}
        for flag, (name, _) in given.items():
            if name in options and flag not in flags:
                raise InputError(f"{flag} does not apply to this kind of file; leave it out")
        if file.exists() and not force:
            raise InputError("this file exists; choose another name, or give --force")
    model, vessel = open_hull(hull, reading)
    with located(hull):
        subject = model if known is _EXPORTS else vessel.structure if vessel else None
        if subject is None:
            raise InputError("it has no structure; give a vessel file with a [structure] table")
        getattr(cadnav, writer)(subject, file, **options)
    console.exported(model, file)
    for text in dict.fromkeys((*model.warnings, *subject.warnings)):
        console.warning(text)


@app.command()
@reads_a_hull
def check(hull: HullName, as_json: AsJson = False, *, reading: dict[str, Any]) -> None:
    """Check a hull's solid and its volumes.

    Sets the kernel beside an OpenCascade boolean, a mesh and the trapezoidal rule, at several attitudes.
    """
    from cadnav.cli import checking
    from cadnav.files import check_records, tables

    model, _ = open_hull(hull, reading)
    with console.progress() as progress, located(hull):
        found = cadnav.check_hull(model, progress=progress)
    if as_json:
        typer.echo(tables.json_text(check_records.check_record(model, found)), nl=False)
    else:
        checking.check_summary(model, found)
    for text in model.warnings:
        console.warning(text)
    _finish(found.passed)


@app.command()
@reads_a_hull
def new(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="The vessel file to write.")] = Path("vessel.toml"),
    hull: Annotated[Path | None, typer.Option(metavar="FILE", help="Your own hull, in place of a sample.")] = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Write a commented vessel file to start from. Nothing is overwritten."""
    from cadnav.files.starter import write_starter

    if reading and not hull:
        raise InputError(f"{flags_of(reading)} can only describe your own hull; give that with --hull")
    path = file / "vessel.toml" if file.is_dir() else file if file.suffix == ".toml" else Path(f"{file}.toml")
    console.started(write_starter(path, hull, reading))


@app.command()
def edit(
    script: Annotated[Path | None, typer.Argument(metavar="[SCRIPT]", help="A Python script to open.")] = None,
) -> None:
    """Open a script in CQ-editor."""
    from cadnav.editor import launch

    launch(script)


def _finish(passed: bool) -> None:
    if not passed:
        raise exits.CriterionFailed


def _place(text: str) -> float | str:
    """A shell takes # for a comment, so a bare number is a frame's."""
    if text.startswith("x="):
        return numbers(text[2:], "--frame")[0]
    return f"#{text}" if text.lstrip("-").replace(".", "", 1).isdigit() else text


def main() -> None:
    """Run the command in `sys.argv`, and end the process with its status."""
    # A run is mostly imports, whose objects all live to the end. Searching them for cycles would take a quarter of it.
    gc.set_threshold(200_000, 50, 100)
    atexit.register(gc.freeze)
    with streams.tolerant(), exits.faults_reported(), warnings.catch_warnings():
        warnings.simplefilter("ignore", CadnavWarning)  # the commands print them from the results
        try:
            app(prog_name="cadnav")
        except (CadnavError, ImportError) as error:
            console.error(console.missing_library(error) if isinstance(error, ImportError) else str(error))
            raise SystemExit(exits.NOT_DONE) from None
