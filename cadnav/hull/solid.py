"""The OpenCascade solid of a loft, put together edge by edge, with no boolean and no sewing.

Curves and surfaces have the loft's own poles.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.Standard import Standard_Failure
from OCP.TopoDS import TopoDS_Shape, TopoDS_Shell, TopoDS_Solid

from cadnav.errors import SolveError
from cadnav.hull.brep import FaceBuilder, Side, pole_places, surface_of
from cadnav.hull.curves import smooth_joints
from cadnav.hull.loft import Block
from cadnav.hull.offsets import is_level_edge
from cadnav.hull.seams import Piece, Run, Seam
from cadnav.units import Floats

# A boolean fits one curve to its cut through each face. Across many knots that fit strays by centimetres, and
# the volume by as much as 2 %. So a face spans only a few, unless that would make too many along or round the hull.
KNOT_SPANS, MOST_ALONG, MOST_ROUND = 4, 48, 6
MAX_SPACING_RATIO = 50.0  # of two intervals in one face; triangles would bridge an interval that is much shorter

PORT, STARBOARD = 1.0, -1.0  # the sign of y


def loft_solid(blocks: Sequence[Block]) -> cq.Shape:
    """One valid solid from the blocks of a loft; or a compound, if zeros part the hull into several bodies.

    Raises:
        SolveError: The loft touches itself, so that it bounds no valid solid.
    """
    faces = list(_faces(blocks))
    whole = _valid_solid(faces)
    if whole is not None:
        return whole
    bodies = [_valid_solid(body) for body in _bodies(faces)]
    if None in bodies:
        raise SolveError(
            "OpenCascade cannot make one valid solid of these offsets; look for a stretch of no thickness, "
            "such as a knuckle that runs along the centreline between two wider parts, and give it some breadth"
        )
    return cq.Compound.makeCompound([body for body in bodies if body is not None])


def _valid_solid(faces: Sequence[TopoDS_Shape]) -> cq.Solid | None:
    builder = BRep_Builder()
    shell = TopoDS_Shell()
    builder.MakeShell(shell)
    for face in faces:
        builder.Add(shell, face)
    shell.Closed(True)
    whole = TopoDS_Solid()
    builder.MakeSolid(whole)
    builder.Add(whole, shell)
    for candidate in (_unified(whole), whole):
        solids = cq.Shape.cast(candidate).Solids()
        if len(solids) == 1 and solids[0].isValid():
            return solids[0]
    return None


def _bodies(faces: Sequence[TopoDS_Shape]) -> list[list[TopoDS_Shape]]:
    """The faces in groups that are joined by their edges."""
    from trimesh.graph import connected_components

    first_face: dict[cq.Edge, int] = {}
    joined = []
    for index, face in enumerate(faces):
        joined += [(first_face.setdefault(edge, index), index) for edge in cq.Shape.cast(face).Edges()]
    return [[faces[index] for index in group] for group in connected_components(np.array(joined))]


def _unified(solid: TopoDS_Solid) -> TopoDS_Shape:
    """The solid with neighbouring faces in one plane made one, which is tidier; or as it is, if that cannot be done."""
    unify = ShapeUpgrade_UnifySameDomain(solid, True, True, False)
    try:
        unify.Build()
    except Standard_Failure:
        return solid
    return unify.Shape()


def _faces(blocks: Sequence[Block]) -> Iterator[TopoDS_Shape]:
    """Every face, looking outwards. The seams come first, as they divide the edges of the shell."""
    builder = FaceBuilder()
    shells = [_Shell(block, builder) for block in blocks]
    for aft, fore in pairwise(shells):
        x = float(fore.block.x[0])
        seam = Seam((aft.block.knots, aft.block.section(-1)), (fore.block.knots, fore.block.section(0)))
        _merge(seam, x, builder)
        aft.seams[len(aft.block.x) - 1], fore.seams[0] = seam.pieces
        for outline in seam.step_faces(0):
            yield from _step_faces(outline, x, builder)
        for outline in seam.step_faces(1):
            yield from (face.Reversed() for face in _step_faces(outline, x, builder))
    yield from (face.Reversed() for face in shells[0].end_faces(0))
    yield from shells[-1].end_faces(len(blocks[-1].x) - 1)
    for shell in shells:
        yield from shell.shell_faces()


def _placed(points: Floats, x: float, side: float) -> Floats:
    """`points[..., (y, z)]` of a port section as `[..., (x, y, z)]` on one side of the hull."""
    return np.insert(points * (side, 1.0), 0, x, axis=-1) + 0.0


def _merge(seam: Seam, x: float, builder: FaceBuilder) -> None:
    """Make the pieces of a seam share their vertices and edges."""
    twins = list(seam.twins())
    for side in (PORT, STARBOARD):
        for pieces in seam.pieces:
            for piece in pieces:
                builder.merge_points(_placed(piece.poles[0], x, side), _placed(seam.points[piece.first], x, side))
                builder.merge_points(_placed(piece.poles[3], x, side), _placed(seam.points[piece.last], x, side))
        for piece, twin in twins:
            same_way = piece.first == twin.first
            builder.merge_edges(_placed(twin.poles, x, side), _placed(piece.poles, x, side), same_way)


def _piece_side(piece: Piece, x: float, side: float, forward: bool) -> Side:
    knots = np.array([piece.start, piece.end])
    return Side(_placed(piece.poles, x, side), knots, (x, piece.start), (x, piece.end), forward)


def _step_faces(outline: Sequence[Run], x: float, builder: FaceBuilder) -> Iterator[TopoDS_Shape]:
    """The face inside an outline of the port side, and its image to starboard. Both look forward."""
    for side, runs in ((PORT, outline), (STARBOARD, outline[::-1])):
        sides = []
        for run in runs:
            forward = run.forward if side == PORT else not run.forward
            sides.append(
                _piece_side(run.piece, x, side, forward)._replace(owner="step" if run.section is None else None)
            )
        yield builder.transverse_face(sides)


class _Shell:
    """Builds the faces of one block. Indices are of stations (i) and of knots round the section (j).

    Attributes:
        seams: The pieces of the section, for each station that lies at a step or is a level edge.
    """

    def __init__(self, block: Block, builder: FaceBuilder) -> None:
        self.block = block
        self.builder = builder
        self.seams: dict[int, list[Piece]] = {}
        x = np.broadcast_to(pole_places(block.x)[:, None, None], (*block.poles.shape[:2], 1))
        port = np.concatenate([x, block.poles], axis=2) + 0.0
        self.poles = {PORT: port, STARBOARD: port * (1.0, -1.0, 1.0) + 0.0}

        void = block.void
        creased = ~smooth_joints(block.knots, block.poles.swapaxes(0, 1)).all(axis=1)
        self.strips = _cuts(creased | np.any(void[:, 1:] != void[:, :-1], axis=0), MOST_ROUND)
        self.faces = [
            (i0, i1, j0, j1)
            for j0, j1 in pairwise(self.strips)
            for i0, i1 in pairwise(self._face_ends(j0, j1, void[:, j0]))
            if not void[i0, j0]
        ]
        self.stations = sorted({i for face in self.faces for i in face[:2]})

    def _face_ends(self, j0: int, j1: int, void: np.ndarray) -> list[int]:
        """The stations at which a strip has a corner, closes to a point, or begins or ceases to bound anything."""
        poles = self.block.poles[:, 3 * j0 : 3 * j1 + 1]
        inner = poles[3:-1:3]
        closed = np.all(inner == inner[:, :1], axis=(1, 2))
        # Corners are added last, so that one at the bow does not divide the rest of the hull anew.
        spacing = np.diff(self.block.x)
        is_uneven = np.abs(np.log(spacing[1:] / spacing[:-1])) > math.log(MAX_SPACING_RATIO)
        corners = np.flatnonzero(is_uneven | ~smooth_joints(self.block.x, poles).all(axis=1)) + 1
        return sorted({*_cuts(closed | (void[1:] != void[:-1]), MOST_ALONG), *corners.tolist()})

    def _corners_at(self, i: int) -> list[int]:
        """The knots that are vertices at a station. At an end, so are those where it leaves the centreline."""
        if 0 < i < len(self.block.x) - 1:
            return self.strips
        section = self.block.section(i)
        wide = section[..., 0].max(axis=1) > 0.0
        touches = (section[1:, 0, 0] == 0.0) & (wide[1:] | wide[:-1])
        return sorted({*self.strips, *_cuts(touches)})

    def shell_faces(self) -> Iterator[TopoDS_Shape]:
        """The faces of both sides. Turning from x to the girth points inwards to port, and outwards to starboard."""
        for bounds in self.faces:
            yield self._shell_face(PORT, *bounds).Reversed()
            yield self._shell_face(STARBOARD, *bounds)

    def end_faces(self, i: int) -> Iterator[TopoDS_Shape]:
        """One face, looking forward, for each part of an end section between two touches of the centreline."""
        section = self.block.poles[3 * i]
        if is_level_edge(section):
            seam = Seam((self.block.knots, self.block.section(i)))
            _merge(seam, float(self.block.x[i]), self.builder)
            self.seams[i] = seam.pieces[0]
            return
        touches = [j for j in self._corners_at(i) if section[3 * j, 0] == 0.0]
        for j0, j1 in pairwise(touches):
            if section[3 * j0 : 3 * j1 + 1, 0].any():
                outline = [*self._round(PORT, i, j0, j1, True), *self._round(STARBOARD, i, j0, j1, False)]
                yield self.builder.transverse_face(outline)

    def _shell_face(self, side: float, i0: int, i1: int, j0: int, j1: int) -> TopoDS_Shape:
        outline = [
            *self._along(side, j0, i0, i1, True),
            *self._round(side, i1, j0, j1, True),
            *self._along(side, j1, i0, i1, False),
            *self._round(side, i0, j0, j1, False),
        ]
        # An edge in the centre plane joins a face to its own image, even if other faces touch it, as at a notch.
        owner = (self, i0, j0)
        outline = [edge if edge.poles[:, 1].any() else edge._replace(owner=owner) for edge in outline]
        poles = self.poles[side][3 * i0 : 3 * i1 + 1, 3 * j0 : 3 * j1 + 1]
        surface = surface_of(poles, self.block.x[i0 : i1 + 1], self.block.knots[j0 : j1 + 1])
        return self.builder.face(surface, outline)

    def _along(self, side: float, j: int, i0: int, i1: int, forward: bool) -> list[Side]:
        x = self.block.x
        t = self.block.knots[j]
        edges = [
            Side(self.poles[side][3 * a : 3 * b + 1, 3 * j], x[a : b + 1], (x[a], t), (x[b], t), forward)
            for a, b in pairwise(i for i in self.stations if i0 <= i <= i1)
        ]
        return edges if forward else edges[::-1]

    def _round(self, side: float, i: int, j0: int, j1: int, forward: bool) -> list[Side]:
        x = self.block.x[i]
        t = self.block.knots
        if i in self.seams:
            pieces = [piece for piece in self.seams[i] if t[j0] <= piece.start < t[j1]]
            edges = [_piece_side(piece, x, side, forward) for piece in _with_points_joined(pieces)]
        else:
            edges = [
                Side(self.poles[side][3 * i, 3 * a : 3 * b + 1], t[a : b + 1], (x, t[a]), (x, t[b]), forward)
                for a, b in pairwise(j for j in self._corners_at(i) if j0 <= j <= j1)
            ]
        return edges if forward else edges[::-1]


def _with_points_joined(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """The pieces, with each run of those that have no length made into one."""
    for is_point, run in groupby(pieces, key=lambda piece: piece.first == piece.last):
        own = list(run)
        if is_point:
            yield own[0]._replace(end=own[-1].end, poles=own[0].poles[[0, 0, 0, 0]])
        else:
            yield from own


def _cuts(at_inner: np.ndarray, most_parts: int = 1) -> list[int]:
    """Both ends, the inner knots that are flagged, and more between them to make parts of `KNOT_SPANS` or so."""
    spans = len(at_inner) + 1
    longest = max(KNOT_SPANS, math.ceil(spans / most_parts))
    cuts = [0]
    for start, end in pairwise([0, *(np.flatnonzero(at_inner) + 1).tolist(), spans]):
        parts = math.ceil((end - start) / longest)
        cuts += [start + (end - start) * k // parts for k in range(1, parts + 1)]
    return cuts
