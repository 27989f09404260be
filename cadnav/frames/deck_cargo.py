"""Which of the weights on board reach a frame that is cut from a structure, and which do not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from cadnav.errors import listed
from cadnav.floating.arrangement import deck_at_side, weights_on_deck
from cadnav.floating.weight import Weight
from cadnav.frames.cuts import Cuts
from cadnav.frames.framing import Framing
from cadnav.frames.pressures import Afloat
from cadnav.structure.members import Deck

HEAVY = 0.1  # of the displacement: a weight on a deck that is this heavy, and loads no frame, gives a warning
TWEEN_DECK = 1.0 / 3.0  # of the depth; a lower deck is an inner bottom, where the sea pushes against the weight


class DeckCargo:
    """The weights that `Cuts.decks` does not name.

    Attributes:
        carried: Those that have a span and stand on the weather deck. That deck carries them.
    """

    def __init__(self, framing: Framing, cases: Sequence[Afloat], cuts: Cuts) -> None:
        self._framing = framing
        self._hull = framing.structure.hull
        self._cuts = cuts
        named = {load for loads in cuts.decks.values() for load in loads if isinstance(load, str)}  # type: ignore[union-attr]
        self._shares: dict[Weight, float] = {}  # the greatest share of any displacement
        for case in cases:
            displacement = sum(item.mass for item in case.items)
            for item in case.items:
                if isinstance(item.load, Weight) and item.load.name not in named and item.mass > 0.0:
                    self._shares[item.load] = max(self._shares.get(item.load, 0.0), item.mass / displacement)
        self._on_deck = weights_on_deck(self._hull, self._shares)
        self.carried = [weight for weight in self._on_deck if weight.span and cuts.deck_cargo]

    @property
    def not_judged(self) -> tuple[str, ...]:
        """For the verdict: the weights that load no frame."""
        idle = dict.fromkeys(weight._label for weight in self._shares if weight not in self.carried)
        if not idle:
            return ()
        return (f"the local load of {listed(list(idle))}, which no frame carries",)

    def warnings(self) -> Iterator[str]:
        """One for each heavy weight that stands on a deck, but loads no frame."""
        if not self._cuts.deck_cargo:
            return
        for weight, share in self._shares.items():
            if share < HEAVY or weight in self.carried:
                continue
            what = f"{weight._label} of {weight.mass:g} t"
            if weight in self._on_deck:
                yield (
                    f"{what} stands on the weather deck but loads no deck, as it has no span; give it a span, or name "
                    "it under decks as a point load"
                )
            elif deck := self._tween_deck_under(weight):
                yield f"{what} lies over {deck._label} but loads no deck; if that deck carries it, name it under decks"

    def _tween_deck_under(self, weight: Weight) -> Deck | None:
        """The highest internal deck that lies under the whole length of a weight, and has no pressure given."""
        grid = self._framing.grid
        keel = self._hull.bounds.zmin
        lowest = keel + TWEEN_DECK * (deck_at_side(self._hull, weight.x) - keel)
        heights = {}
        for plate in self._framing.plates.values():
            if isinstance(plate, Deck) and all(grid.covers(plate.span, x) for x in weight.span or (weight.x,)):
                height = float(grid.curve(plate.z, "z")(np.array(weight.x)))
                if lowest <= height <= weight.z:
                    heights[plate.name] = height
        if not heights:
            return None
        name = max(heights, key=heights.__getitem__)
        deck = self._framing.plates[name]
        assert isinstance(deck, Deck)
        has_pressure = any(not isinstance(load, str) for load in self._cuts.decks.get(name, ()))  # type: ignore[union-attr]
        return None if has_pressure else deck
