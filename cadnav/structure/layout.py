"""Every member laid against the hull, as named pieces."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from cadnav.errors import InputError, located
from cadnav.structure.bulkheads import Bulkheads
from cadnav.structure.grid import Grid
from cadnav.structure.members import Bulkhead, House, Member, Plate
from cadnav.structure.moulded import Length
from cadnav.structure.parts import Piece
from cadnav.structure.side import Side
from cadnav.structure.store import Store


def lay_out(
    members: Sequence[Member], grid: Grid, lengths: Sequence[Length], store: Store
) -> tuple[list[Piece], Side, Side]:
    """Every piece, each with a name of its own; the port side; and the starboard side, which may be the same."""
    port = Side(1.0, members, grid, lengths, store)
    even = all(map(_is_even, members))
    starboard = port if even else Side(-1.0, members, grid, lengths, store)
    pieces = [piece if piece.central else piece._replace(name=f"{piece.name}\0P") for piece in port.pieces]
    pieces += [
        piece._replace(name=f"{piece.name}\0S", shape=piece.shape.mirrored(), image_of=k if even else None)
        for k, piece in enumerate(starboard.pieces)
        if not piece.central
    ]
    bulkheads = Bulkheads(grid, lengths, store, port, starboard)
    for member in members:
        with located(member._label):
            if isinstance(member, Bulkhead):
                pieces += bulkheads.of(member)
            elif isinstance(member, House):
                pieces += bulkheads.ends_of(member)
    return _named(pieces), port, starboard


def _is_even(member: Member) -> bool:
    if isinstance(member, Plate) and member.side != "both":
        return False
    return isinstance(member, Bulkhead) or all(not c.y or c.mirror or c.y[0] == -c.y[1] for c in member.cutouts)


def _named(pieces: list[Piece]) -> list[Piece]:
    """Pieces that share a name are numbered, before the letter of their side."""
    counts, seen, named = Counter(piece.name for piece in pieces), Counter[str](), []
    for piece in pieces:
        seen[piece.name] += 1
        name, _, side = piece.name.partition("\0")
        named.append(
            Piece(name + f" ({seen[piece.name]})" * (counts[piece.name] > 1) + f" {side}" * bool(side), *piece[1:])
        )
    for name, count in Counter(piece.name for piece in named).most_common(1):
        if count > 1:
            raise InputError(f"two members each make a part named {name!r}; rename one")
    return named
