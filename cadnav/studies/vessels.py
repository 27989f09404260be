"""One case of a sweep over a vessel file: its main results, with some keys changed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from cadnav.errors import InputError, gathered, located
from cadnav.files import document
from cadnav.files.examples import vessel_path
from cadnav.files.text import read_text
from cadnav.files.vessel import read_model
from cadnav.vessel.analysis import Results, analyse
from cadnav.vessel.design import size_vessel
from cadnav.vessel.model import Vessel


@dataclass(frozen=True)
class VesselRun:
    path: Path
    name: str
    size: bool

    @classmethod
    def of(cls, vessel: str | PathLike[str], first: Mapping[str, Any], size: bool) -> VesselRun:
        """A key that no case could use is refused at once."""
        if not isinstance(vessel, str | PathLike):
            raise InputError(f"the model is a {type(vessel).__name__}; give a function, or the path of a vessel file")
        text, _ = read_text(path := vessel_path(vessel), unicode_only=True)
        with located(str(path)):
            file = document.parse(text, first)
            if size and not (file.structure and file.scantlings):
                raise InputError("there is nothing to size; give it a [structure], and [scantlings] with its speed")
        return cls(path.resolve(), file.name or path.stem, size)

    def __call__(self, /, **changes: Any) -> dict[str, Any]:
        model = read_model(self.path, changes)
        if self.size and isinstance(model, Vessel):
            with gathered():  # the analysis gives the same warnings
                model = replace(model, structure=size_vessel(model).structure)
        results = analyse(model)
        found: dict[str, Any] = {"passed": results.passed, "verdict": results.verdict}
        if isinstance(results, Results):
            found |= _afloat(results)
        if results.frames:
            found["frames_mass_kg"] = sum(each.mass for each in results.frames)
            found["frames_max_stress_MPa"] = max(each.max_stress for each in results.frames)
        return found


def _afloat(results: Results) -> dict[str, Any]:
    """The attitude is that in still water. Loads and stresses are over all cases and launches."""
    still, found = [case.state for case in results.cases if not case.state.wave], dict[str, Any]()
    envelopes = [results.envelope, *(each.envelope for each in results.launch)]
    bending = [each.max_bending.value for each in results.stresses.values()]
    bending += [each.stresses.max_bending.value for each in results.launch if each.stresses]
    if structure := results.vessel.structure:
        found["structure_mass_t"] = structure.mass
    if results.scantlings:
        found["utilisation"] = max(check.utilisation for check in results.scantlings.checks)
    if results.launch:
        found["poppet_load_kN"] = max(filter(None, (each.poppet_load for each in results.launch)), default=None)
    if results.coupling:
        found["pin_shear_kN"] = results.coupling.governing.shear
    found |= {
        "displacement_t": max(state.mass for state in still),
        "draft_m": max(state.draft for state in still),
        "least_gm_m": min(min(state.gm, state.upright_gm) for state in still),
        "max_hog_kNm": max(0.0, *(each.moment_max.peak.value for each in envelopes)),
        "max_sag_kNm": min(0.0, *(each.moment_min.peak.value for each in envelopes)),
        "max_shear_kN": max(abs(each.max_shear.value) for each in envelopes),
    }
    if bending:
        found["max_bending_MPa"] = max(map(abs, bending))
    return found
