"""Ship structural design for CadQuery: exact hulls, hydrostatics, stability and hull-girder loads."""

# Each name is imported when first used, so that `cadnav --help` loads neither numba nor CadQuery.

import importlib as _importlib
import sys as _sys
import typing as _typing

if _typing.TYPE_CHECKING:
    from cadnav.errors import CadnavError, CadnavWarning, InputError, SolveError
    from cadnav.export import write_dxf, write_frame, write_offsets, write_stl
    from cadnav.files.profiles import read_profiles
    from cadnav.files.rewrite import write_structure
    from cadnav.files.sections import read_section
    from cadnav.files.vessel import read_frames, read_vessel
    from cadnav.floating.cross import cross_curves, limiting_kg
    from cadnav.floating.equilibrium import equilibrium, gz_curve
    from cadnav.floating.hydrostatics import hydrostatics
    from cadnav.floating.stability import Opening, stability
    from cadnav.floating.tank import Hold, Tank
    from cadnav.floating.weight import Weight
    from cadnav.girder.curves import load_curves
    from cadnav.girder.envelope import envelope
    from cadnav.girder.rule import Rule, rule_moments
    from cadnav.hull.check import check_hull
    from cadnav.hull.model import Hull
    from cadnav.hull.water import Wave, WaveProfile
    from cadnav.memory import remembered
    from cadnav.output import write_hydrostatics, write_results, write_step
    from cadnav.structure import Structure
    from cadnav.studies.sweep import sweep
    from cadnav.vessel.analysis import analyse
    from cadnav.vessel.design import design, size_vessel
    from cadnav.vessel.frames import FrameSet
    from cadnav.vessel.model import Condition, HydrostaticsOptions, Limits, StabilityOptions, Vessel

__version__ = "0.1.0"
__all__ = [
    "CadnavError", "CadnavWarning", "Condition", "FrameSet", "Hold", "Hull", "HydrostaticsOptions", "InputError",
    "Limits", "Opening", "Rule", "SolveError", "StabilityOptions", "Structure", "Tank", "Vessel", "Wave", "WaveProfile",
    "Weight", "analyse", "check_hull", "cross_curves", "design", "envelope", "equilibrium", "gz_curve", "hydrostatics",
    "limiting_kg", "load_curves", "read_frames", "read_profiles", "read_section", "read_vessel", "remembered",
    "rule_moments", "size_vessel", "stability", "sweep", "write_dxf", "write_frame", "write_hydrostatics",
    "write_offsets", "write_results", "write_step", "write_stl", "write_structure",
]  # fmt: skip

_HOMES = {
    "errors": ("CadnavError", "CadnavWarning", "InputError", "SolveError"),
    "export": ("write_dxf", "write_frame", "write_offsets", "write_stl"),
    "files.profiles": ("read_profiles",),
    "files.rewrite": ("write_structure",),
    "files.sections": ("read_section",),
    "structure": ("Structure",),
    "files.vessel": ("read_frames", "read_vessel"),
    "floating.cross": ("cross_curves", "limiting_kg"),
    "floating.equilibrium": ("equilibrium", "gz_curve"),
    "floating.hydrostatics": ("hydrostatics",),
    "floating.stability": ("Opening", "stability"),
    "floating.tank": ("Hold", "Tank"),
    "floating.weight": ("Weight",),
    "girder.curves": ("load_curves",),
    "girder.envelope": ("envelope",),
    "girder.rule": ("Rule", "rule_moments"),
    "hull.check": ("check_hull",),
    "hull.model": ("Hull",),
    "hull.water": ("Wave", "WaveProfile"),
    "output": ("write_hydrostatics", "write_results", "write_step"),
    "vessel.analysis": ("analyse",),
    "vessel.frames": ("FrameSet",),
    "vessel.model": ("Condition", "HydrostaticsOptions", "Limits", "StabilityOptions", "Vessel"),
    "vessel.design": ("design", "size_vessel"),
    "studies.sweep": ("sweep",),
    "memory": ("remembered",),
}


def __getattr__(name: str) -> _typing.Any:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(_importlib.import_module(f"cadnav.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module 'cadnav' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if "cq_editor.widgets.debugger" in _sys.modules:
    _importlib.import_module("cadnav.editor").adapt()
