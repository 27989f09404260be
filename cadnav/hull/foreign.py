"""Any CadQuery shape as a body of triangles, with the error of that measured."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import cadquery as cq

from cadnav.errors import InputError
from cadnav.hull import closing, facets, halves, sewing, topology
from cadnav.hull.cutting import measure
from cadnav.hull.fusing import fused
from cadnav.hull.mesh import Mesh, mesh_volume
from cadnav.hull.source import Account
from cadnav.hull.spanning import total_area
from cadnav.units import Floats

AIM, PROMISE = 1e-5, 1e-4  # errors in the whole volume: the one refined towards, and the one that warns
DEFLECTION = 1.5e-3  # of the volume over the area
MOST_TRIANGLES = 400_000
ROUGH = 3e-4  # the deflection, as a share of the size, of the mesh that shows how to close a surface
LOOSEST_EDGE = 1e-3  # of the size; an edge with a wider tolerance is rebuilt
SEWING_GAPS = (1e-6, 1e-5, 1e-4, 1e-3)  # of the size, tried in turn
SAME_VOLUME, SAME_AREA = 1e-3, 5e-3  # how closely a sewn solid must agree with that mesh


class Faceted(NamedTuple):
    solid: cq.Shape | None  # none if OpenCascade could not close the faces
    body: Mesh


def as_shape(given: object) -> cq.Shape:
    if isinstance(given, cq.Workplane):
        return cq.Compound.makeCompound([item for item in given.vals() if isinstance(item, cq.Shape)])
    if isinstance(given, cq.Assembly):
        return given.toCompound()
    if not isinstance(given, cq.Shape):
        raise InputError(f"the shape is a {type(given).__name__}; give a CadQuery Shape or Workplane")
    return given


def hull_of(
    shape: cq.Shape, half: bool | None, max_gap: float | None, account: Account, *, drawn_here: bool
) -> Faceted:
    """A hull from solids, or from faces that can be mirrored and closed.

    Args:
        half: Whether the shape is one side of the hull; None to tell from its form.
        max_gap: The widest crack or hole to close, m; None for the usual limits.
        account: Takes what was done.
        drawn_here: The shape comes from a script and not a file, so a solid is whole unless `half` says otherwise.
    """
    if not shape.Faces():
        raise InputError("the shape has no faces; give closed solids, or the hull's surface")
    size = cq.Compound.makeCompound(shape.Faces()).BoundingBox().DiagonalLength  # without stray lines and points
    hairline = closing.HAIRLINE * size
    if solids := _solids(shape):
        said, rough = Account(), topology.welded(facets.triangles(shape, ROUGH * size))
        try:
            is_half = half is not False and halves.is_half(rough, hairline, half, said)
        except InputError:
            if half or not drawn_here:
                raise
            is_half = True
        if drawn_here and half is None:
            doubt = "the solid looks like one half of a hull, but is taken as whole; set half to true or false"
            is_half, said = False, Account(warnings=[doubt] * is_half)
        if not is_half:
            account.extend(said)
            return faceted(fused([_filled(solid, account) for solid in solids]), account)
        # A rudder may be whole already.
        whole = [solid for solid in solids if min(-(box := solid.BoundingBox()).ymin, box.ymax) > hairline]
        side = fused([_filled(solid, account) for solid in solids if solid not in whole])
        account.extend(said)
        return faceted(fused([*side.Solids(), *side.mirror("XZ").Solids(), *whole], clean=True), account)
    return _hull_of_faces(shape, size, half, max_gap, account)


def _hull_of_faces(shape: cq.Shape, size: float, half: bool | None, max_gap: float | None, account: Account) -> Faceted:
    """A rough mesh shows how the faces are closed. A sewn solid is used only if it agrees with that mesh."""
    hairline = closing.hairline(size, max_gap)
    faces = [sewing.tightened(face, LOOSEST_EDGE * size) for face in sewing.distinct_faces(shape, hairline)]
    if doubled := len(shape.Faces()) - len(faces):
        account.notes.append(f"{doubled:,} doubled faces are left out")
    surface = sewing.sewn([face.copy() for face in faces], hairline)
    rough = closing.closed(facets.fair_triangles(surface, ROUGH * size), half, max_gap, account)
    volume = mesh_volume(rough.corners)
    area = total_area(rough.corners)
    least_deflection = ROUGH * size * len(rough.corners) / MOST_TRIANGLES  # the count grows as the deflection falls
    for gap in SEWING_GAPS:
        # OpenCascade's errors share no narrower base. It may also sew a solid that it then cannot mesh.
        with suppress(Exception):
            if solids := sewing.solids(faces, rough.mirrored, gap * size):
                solid = fused(solids)
                if abs(measure(solid)[0] / volume - 1.0) < SAME_VOLUME and abs(solid.Area() / area - 1.0) < SAME_AREA:
                    return faceted(solid, account, least_deflection)
    return Faceted(None, Mesh(_converged(surface, rough, ROUGH * size, max_gap, account)))


def closed_solid(shape: cq.Shape) -> cq.Shape:
    """The shape as valid solids that do not overlap."""
    if not (solids := _solids(shape)):
        raise InputError("the shape is open or not valid; give closed solids alone, for which isValid() holds")
    return fused(solids)


def faceted(solid: cq.Shape, account: Account, least_deflection: float = 0.0) -> Faceted:
    """Refine a mesh of closed solids until its volume is theirs. It starts no finer than `least_deflection`, m."""
    volume = measure(solid)[0]
    deflection = max(DEFLECTION * volume / solid.Area(), least_deflection)
    for _ in range(3):
        corners = facets.fair_triangles(solid, deflection)
        error = abs(mesh_volume(corners) / volume - 1.0)
        if error <= AIM or 3 * len(corners) > MOST_TRIANGLES:
            break
        deflection /= 3.0
    _report(corners, error, "its own", account)
    return Faceted(solid, Mesh(corners))


def _converged(
    surface: cq.Shape, rough: closing.Closed, deflection: float, max_gap: float | None, account: Account
) -> Floats:
    """Refine a mesh of faces that make no solid until its volume stays as it is."""
    volume = mesh_volume(rough.corners)
    for _ in range(4):
        deflection /= 4.0
        corners = closing.closed(facets.fair_triangles(surface, deflection), rough.mirrored, max_gap, Account()).corners
        error, volume = abs(volume / mesh_volume(corners) - 1.0), mesh_volume(corners)
        if error <= AIM or 4 * len(corners) > MOST_TRIANGLES:
            break
    account.notes.append("OpenCascade cannot sew the faces into a solid, so only their mesh is closed")
    _report(corners, error, "that of a coarser mesh", account)
    return corners


def _report(corners: Floats, error: float, reference: str, account: Account) -> None:
    account.notes.append(
        f"the shape is integrated as {len(corners):,} triangles whose volume is within {error:.1e} of {reference}"
    )
    if error > PROMISE:
        account.warnings.append(
            f"the shape's facets miss its volume by {error:.1e}, more than {PROMISE:.0e}; results carry that error"
        )


def _solids(shape: cq.Shape) -> list[cq.Solid]:
    """The shape's solids, if it is made of sound ones alone."""
    solids = shape.Solids() or [cq.Solid.makeSolid(shell) for shell in shape.Shells()]
    whole = sum(len(solid.Faces()) for solid in solids) >= len(shape.Faces())
    return solids if whole and all(sewing.is_closed(solid) and measure(solid)[0] > 0.0 for solid in solids) else []


def _filled(solid: cq.Solid, account: Account) -> cq.Solid:
    if len(solid.Shells()) == 1:
        return solid
    account.notes.append("a sealed hollow inside the solid is buoyant, and is filled")
    return cq.Solid.makeSolid(solid.outerShell())
