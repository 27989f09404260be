"""The panel method, on coarse meshes: against Capytaine's own problems, strip theory and symmetry."""

import importlib.util
import logging
import math
import os
import sys
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from convoys import FRESH, boxes, level, notched, pins
from hulls import G, box, published, stepped, wigley
from pytest import approx

import cadnav
from cadnav.coupling import (
    Convoy,
    PanelMethod,
    PinCase,
    Rudders,
    Sea,
    Service,
    bem,
    case_loads,
    flow,
    meshing,
    pin_loads,
    wave_response,
)
from cadnav.coupling.afloat import Afloat, motions
from cadnav.report.coupling_plots import response_plot

pytestmark = pytest.mark.filterwarnings("ignore::cadnav.errors.CadnavWarning")


@pytest.fixture
def cpt():
    if not importlib.util.find_spec("capytaine"):
        (pytest.fail if os.environ.get("CADNAV_REQUIRE_BEM") else pytest.skip)("needs the bem extra")
    return flow.library()


@cache
def coarse(**options):
    convoy = notched(4.6, method=PanelMethod(panel_size=4, **options))
    return replace(convoy, pins=replace(convoy.pins, misalignment=0))


@cache
def apart(depth):
    """A small pusher so far astern that the barge is as good as alone."""
    joint = pins(spacing=0.3, z=1.5, kind="bi-articulated", link_length=200)
    crafts = level(box(4.0, 4.0, 3.0), 1.0, 4.0, z=1.0), level(wigley(60.0, 7.0, 3.0, 7), 3.0, 0.0, z=1.5)
    return Convoy(*crafts, joint, density=FRESH, method=PanelMethod(panel_size=3, roll_damping=0), depth=depth)


@pytest.mark.parametrize("name", ["pnv2433", "bar1", "stepped", "notched"])
def test_the_panels_close_round_the_wet_hull(name):
    hull = {"stepped": stepped, "notched": lambda: notched().barge.hull}.get(name, lambda: published(name))()
    craft = level(hull, 0.55 * hull.bounds.zmax, 0.0, z=0.3 * hull.bounds.zmax)
    trimmed = replace(craft.weights[0], x=craft.weights[0].x - 0.005 * hull.length)
    afloat = Afloat(replace(craft, weights=[trimmed]), FRESH, None)
    panels, lid = (afloat.place(each) for each in meshing.mesh(afloat, math.sqrt(afloat.wet.wetted / 300)))
    points, normals = bem._gauss(panels)
    assert 2 * (points * normals).sum(axis=(0, 1)) == approx([afloat.wet.volume] * 3, rel=0.02)
    assert 2 * np.linalg.norm(normals, axis=2).sum() == approx(afloat.wet.wetted, rel=0.01)
    assert (panels[..., 2].max(), abs(lid[..., 2]).max()) == approx((0, 0), abs=1e-6)
    assert 0.7 < -2 * bem._gauss(lid)[1][..., 2].sum() / afloat.wet.plan < 1


@pytest.mark.parametrize(("knots", "heading", "depth", "tolerance"), [(0, 130, 8, 0.05), (8, 40, None, 0.1)])
def test_the_conventions_against_capytaines_own_problems(cpt, knots, heading, depth, tolerance):
    """Its diffraction problem, its rigid motions and its forward speed, none of which the product uses."""
    convoy = apart(depth)
    ours, panels = wave_response(convoy, 8, knots, heading), convoy._panels
    mesh = flow.mesh(panels.port[panels.port[:, 0, 0] > 100] + (0, 0, panels.height))
    body = cpt.FloatingBody(mesh, cpt.rigid_body_dofs(rotation_center=(230, 0, 0)))
    solver = cpt.BEMSolver(green_function=flow.green_function(), method="indirect" if knots else "direct")
    solve = partial(solver.solve, _check_wavelength=False)  # the check takes longer than the solution
    given = {"body": body, "period": 8, "rho": FRESH, "g": G, "water_depth": depth or np.inf}
    given |= {"forward_speed": knots * 1852 / 3600, "wave_direction": math.radians(180 - heading)}
    problem = cpt.DiffractionProblem(**given)
    scattered, incident = solve(problem).forces, cpt.bem.airy_waves.froude_krylov_force(problem)
    shift = np.eye(6)
    shift[:3, 3:] = -motions(np.array([230, 0, -panels.height]))[:, 3:]
    assert ours.encounter.item() == approx(problem.encounter_omega)
    theirs = np.conj([scattered[dof] + incident[dof] for dof in body.dofs])
    compared = [0, 2, 4] if knots else [0, 1, 2, 4, 5]  # its speed terms in sway and yaw need a finer mesh
    assert (shift.T @ ours.excitation[0, 0, 0, 6:])[compared] == approx(theirs[compared], rel=tolerance)
    added, damping = (shift.T @ each[0, 0, 0, 6:, 6:] @ shift for each in (ours.added_mass, ours.damping))
    heave, pitch = (solve(cpt.RadiationProblem(radiating_dof=dof, **given)) for dof in ("Heave", "Pitch"))
    expected = heave.added_mass["Heave"], heave.radiation_damping["Heave"], pitch.added_mass["Pitch"]
    assert (added[2, 2], damping[2, 2], added[4, 4]) == approx(expected, rel=tolerance)
    if knots:  # its pressure has a gradient that is coarse at the ends, so only the sense and the size can agree
        assert added[2, 4] - added[4, 2] == approx(pitch.added_mass["Heave"] - heave.added_mass["Pitch"], rel=0.3)


def test_the_flow_in_finite_depth_repeats_and_draws_none_of_the_users_random_numbers(cpt):
    def potential(number):
        cpt.Delhommeau.find_best_exponential_decomposition.cache_clear()  # as in a new process
        bottom = np.array([[(0, 0, -1), (0, 1, -1), (1, 1, -1), (1, 0, -1)]], dtype=float)
        return flow.Flow(bottom, bottom[:0], depth=4).potentials(number, np.ones((2, 1))).tolist()

    generator = cpt.tools.prony_decomposition.RNG
    state = generator.bit_generator.state
    numbers = [0.1, 0.5, math.inf]
    first = {number: potential(number) for number in numbers}
    assert {number: potential(number) for number in reversed(numbers)} == first
    assert cpt.tools.prony_decomposition.RNG is generator
    assert generator.bit_generator.state == state


def test_long_waves_at_rest_agree_with_strip_theory(cpt, capfd):
    handlers = list(logging.root.handlers)
    ours, strips = (wave_response(convoy, [20, 30]) for convoy in (coarse(), notched(4.6)))
    assert ours.force[..., 2] == approx(strips.force[..., 2], rel=0.05)
    assert ours.relative_pitch == approx(strips.relative_pitch, rel=0.1)
    assert (capfd.readouterr(), logging.root.handlers) == (("", ""), handlers)


def test_the_pins_share_alike_in_head_seas_and_swap_with_the_heading(cpt):
    found = wave_response(coarse(), 6, 0, [0, 180, 60, -60])
    port, starboard = found.pins["port"][0, :, 0], found.pins["starboard"][0, :, 0]
    assert port == approx(starboard[[0, 1, 3, 2]], rel=1e-8)
    assert abs(port[2] - starboard[2]) > 0.02 * port[2]
    assert port[2] > 5 * port[0]
    assert abs(found.added_mass[0, 0, 0, 2, 8]) > 10  # one hull feels the other
    assert np.linalg.eigvalsh(found.damping[0, 0, 0]).min() > -1e-5 * found.damping.max()
    loads = case_loads(coarse(), PinCase("x", waves=Sea(2, 6), wave_heading=60))
    assert [pin.shear for pin in loads.pins] == approx([port[2], starboard[2]], rel=1e-5)
    assert loads.pins[1].y == approx(abs(found.force[0, 2, 0, 1]), rel=1e-5)


def test_in_a_long_beam_sea_the_convoy_goes_with_the_water(cpt):
    found = wave_response(coarse(), 30, 0, 90)
    moved, slope = found.motions[0, 0, 0], (2 * math.pi / 30) ** 2 / G
    assert moved[1:4] == approx([-1j, 1, -1j * slope], rel=0.08)
    assert found.shear.item() < 1


def test_damping_tames_the_notch_and_leaves_the_rest(cpt):
    damped, free = (wave_response(each, [4.0, 20], 0, 60) for each in (coarse(), coarse(notch_damping=0)))
    assert free.added_mass[0, 0, 0, 0, 0] > 2 * damped.added_mass[0, 0, 0, 0, 0]  # the pusher's surge pumps the water
    assert damped.damping[0, 0, 0, 0, 0] > 0
    assert free.shear[..., 1] == approx(damped.shear[..., 1], rel=1e-3)


def test_the_search_in_oblique_seas(cpt):
    """The search interpolates between frequencies, and its worst case is then solved outright."""
    joint = {"kind": "bi-articulated", "link_length": 8}
    gear = {"rudders": Rudders(area=4, aspect_ratio=1.5, x=1, z=0.5), "bollard_pull": 20}
    convoy = boxes((10.0, 20.0), joint=joint, method=PanelMethod(panel_size=4), **gear)
    service = Service(speed=3, wind=0, current=0, waves=Sea(1, 6), headings=[60, 150], periods=[5, 5.2, 5.4, 5.6])
    found = pin_loads(convoy, service)
    (search,) = found.searches.values()
    assert search.worst.case.wave_heading == search.worst.case.heading
    assert search.worst.shear == approx(search.shear.max(), rel=0.01)
    assert "panel method" in found.uncertainty
    assert response_plot(found.searches).axes[1].texts[0].get_text().endswith(f"at {search.worst.case.speed:g} kn")


def test_overtaking_the_waves_is_smooth(cpt):
    """Through the speed at which the convoy keeps pace with them."""
    pace = G * 4.5 / (2 * math.pi) / math.cos(math.radians(30)) * 3600 / 1852
    found = wave_response(coarse(), 4.5, [0.97 * pace, pace, 1.03 * pace], 150)
    assert np.sign(found.encounter.ravel()).tolist() == [1, 1, -1]
    assert found.shear.ravel() == approx([found.shear[1].item()] * 3, rel=0.2)


def test_what_the_panels_cannot_do(cpt):
    convoy = boxes(method=PanelMethod(panel_size=5))
    for wrong, words in (
        (convoy, "0 m apart"),
        (replace(convoy, barge=replace(convoy.barge, pin_x=1)), "overlap by 50 m³"),
        (replace(convoy, method=PanelMethod(panel_size=0.01)), "over 12,000 panels"),
    ):
        with pytest.raises(cadnav.InputError, match=words):
            wave_response(wrong, 8)
    with pytest.warns(cadnav.CadnavWarning, match="the least that panels of 4 m resolve"):
        short = wave_response(coarse(), 0.5)
    assert short.damping[0, 0, 0, 2, 2] / short.encounter.item() < 0.02 * short.added_mass[0, 0, 0, 2, 2]


def test_a_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "capytaine", None)
    monkeypatch.setattr(flow, "library", flow.library.__wrapped__)
    with pytest.raises(cadnav.InputError, match=r'needs Capytaine.*pip install "\.\[bem\]"'):
        wave_response(notched(method=PanelMethod()), 8)
