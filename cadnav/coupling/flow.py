"""The one place that calls Capytaine: the potential of given velocities on a symmetric mesh.

Capytaine's amplitudes go with exp(−iωt), and cadnav's with exp(iωt), so its potentials are conjugated. In both, normals
point into the water and the free surface is z = 0.
"""

from __future__ import annotations

import logging
import math
import threading
from functools import cache
from typing import Any

import numpy as np

from cadnav.errors import InputError, SolveError
from cadnav.units import GRAVITY, Floats

PRONY_SEED = 0  # any fixed number will do

_PRONY_LOCK = threading.Lock()


@cache
def library() -> Any:
    """Capytaine, imported so that it neither sets up the root logger nor prints through the fallback one."""
    silent = logging.NullHandler()
    logging.root.addHandler(silent)
    try:
        import capytaine
    except ImportError as error:
        raise InputError(
            f"the panel method needs Capytaine, which cannot be imported ({error}); "
            'in cadnav\'s folder, run: pip install ".[bem]"'
        ) from None
    finally:
        logging.root.removeHandler(silent)
    logging.getLogger("capytaine").addHandler(silent)
    return capytaine


@cache
def green_function() -> Any:
    """With a smaller table than Capytaine's own, which takes ten times as long to make and is kept on disk."""
    capytaine = library()
    prony = capytaine.tools.prony_decomposition

    class Repeatable(capytaine.Delhommeau):  # type: ignore[name-defined]
        def find_best_exponential_decomposition(self, *arguments: Any, **options: Any) -> Any:
            """The Prony fit for finite depth, at points that Capytaine shifts at random to miss a singularity.

            Each fit gets a newly seeded generator, so that it does not depend on the fits before it. Capytaine's own
            generator is put back unused, for the user's own problems.
            """
            with _PRONY_LOCK:
                original = prony.RNG
                prony.RNG = np.random.default_rng(PRONY_SEED)
                try:
                    return super().find_best_exponential_decomposition(*arguments, **options)
                finally:
                    prony.RNG = original

    return Repeatable(
        tabulation_nr=338, tabulation_nz=124, tabulation_nb_integration_points=501, tabulation_cache_dir=None
    )


def mesh(port: Floats) -> Any:
    """Capytaine's mesh of panels `[panel, 4, (x, y, z)]`, followed by their images."""
    cpt, points = library(), port.reshape(-1, 3).copy()
    points[np.abs(points[:, 2]) < 1e-6, 2] = 0.0
    faces = np.arange(len(points)).reshape(-1, 4).tolist()
    return cpt.ReflectionSymmetricMesh(cpt.Mesh(points, faces, auto_clean=False, auto_check=False), plane="xOz")


class Flow:
    """Round the `port` panels and their images. The `lid` inside the hulls removes the irregular frequencies."""

    def __init__(self, port: Floats, lid: Floats, depth: float | None) -> None:
        cpt, half = library(), len(port) + len(lid)
        self._body = cpt.FloatingBody(mesh=mesh(np.concatenate([port, lid])))
        self._solver = cpt.BEMSolver(green_function=green_function(), method="direct")
        self._wet, self._depth = np.r_[: len(port), half : half + len(port)], depth or math.inf

    def potentials(self, number: float, flows: Floats) -> Any:
        """`[panel, mode]` at a wavenumber, for the volumes `[panel, mode]` that leave each panel in a second."""
        bem, areas = library().bem.problems_and_results, np.tile(self._body.mesh.half.faces_areas, 2)
        velocities = np.zeros((flows.shape[1], len(areas)), dtype=complex)
        velocities[:, self._wet] = flows.T / areas[self._wet]
        water = {"wavenumber": number, "water_depth": self._depth, "g": GRAVITY}
        try:
            problems = [
                bem.LinearPotentialFlowProblem(body=self._body, boundary_condition=v, **water) for v in velocities
            ]
            found = [self._solver.solve(problem, _check_wavelength=False).potential[self._wet] for problem in problems]
        except (library().green_functions.abstract_green_function.GreenFunctionEvaluationError, MemoryError) as error:
            raise SolveError(
                f"Capytaine found no flow in waves {2.0 * math.pi / number:.4g} m long ({error}); "
                "try another panel_size or depth"
            ) from None
        return np.conj(found).T
