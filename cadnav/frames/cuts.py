"""Which of a structure's frames to cut, and what cannot be derived from it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from cadnav.errors import InputError, choice, finite, one_or_more, positive
from cadnav.frames.formulas import GIRDER_LOADS
from cadnav.frames.model import check_criterion
from cadnav.frames.parts import put
from cadnav.frames.sizing import Sizing
from cadnav.readonly import ReadOnlyDict
from cadnav.structure.members import Place

DeckLoad = float | str  # kPa, or the name of a weight


@dataclass(frozen=True)
class Cuts:
    """See `Frame` for `allowable`, `safety_factor` and `rule`.

    Args:
        at: One frame or several, each as "#12" or as its x; by default all.
        heels: Degrees to starboard. Each adds a case for every floating state, held at that heel.
        decks: What each plate carries, by its name: a pressure in kPa, the name of a weight, or a list of these.
        deck_cargo: The weather deck carries each weight that has a span, stands on that deck, and is not named under
            `decks`. If false, such weights load no frame, as when bulkheads or a grillage carry them.
        head: Over the top of each full tank whose compartment has no `overflow`, m.
        sides: "held" takes the hull's plating as rigid in its own plane: the sides cannot rise or fall, nor the keel
            and the deck sway. "free" leaves the frame floating on its girders, and is assumed if this is left out.
        girders: "shared" if all frames load a girder equally, or "point" if only this one does.
        brackets: The length of each member that is rigid at a corner or a joint, m.
        sizing: With this, the frames are sized and written back into the structure.
    """

    at: Place | Sequence[Place] | None = None
    _: KW_ONLY
    heels: Sequence[float] = ()
    decks: Mapping[str, DeckLoad | Sequence[DeckLoad]] = field(default_factory=dict)
    head: float | None = None
    sides: Literal["held", "free"] | None = None
    girders: Literal["shared", "point"] = "shared"
    brackets: float = 0.0
    allowable: float | None = None
    safety_factor: float | None = None
    rule: Literal["envelope", "five_point"] = "envelope"
    sizing: Sizing | None = None
    deck_cargo: bool = True

    def __post_init__(self) -> None:
        put(
            self,
            at=None if self.at is None or (isinstance(self.at, str) and self.at == "all") else one_or_more(self.at),
        )
        if self.at == ():
            raise InputError("the list of frames is empty; give at least one, or 'all'")
        put(self, heels=tuple(dict.fromkeys(finite(heel, "a heel") for heel in one_or_more(self.heels))))
        for heel in (heel for heel in self.heels if abs(heel) > 80.0):
            raise InputError(f"a heel is {heel:g}; give degrees, from -80 to 80")
        if not isinstance(self.decks, Mapping):
            raise InputError(f"decks is {self.decks!r}; give each plate's name with its load")
        decks = {
            name: tuple(
                load if isinstance(load, str) else positive(load, f"the pressure on {name!r}", or_zero=True)
                for load in one_or_more(loads)
            )
            for name, loads in self.decks.items()
        }
        put(self, decks=ReadOnlyDict(decks))
        if not isinstance(self.deck_cargo, bool):
            raise InputError(f"deck_cargo is {self.deck_cargo!r}; give true or false")
        if self.head is not None and positive(self.head, "the head", or_zero=True) > 50.0:
            raise InputError(f"the head is {self.head:g}; give metres")
        if positive(self.brackets, "the brackets' length", or_zero=True) > 5.0:
            raise InputError(f"the brackets' length is {self.brackets:g}; give metres")
        choice("free" if self.sides is None else self.sides, ("held", "free"), "sides")
        choice(self.girders, GIRDER_LOADS, "the girders' load")
        check_criterion(self)
