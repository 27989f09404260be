"""A frame cut from a structure, with its supports, springs and loads."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from cadnav.errors import listed
from cadnav.frames.cuts import Cuts
from cadnav.frames.deck_cargo import DeckCargo
from cadnav.frames.framing import WEB
from cadnav.frames.girders import Girder, gathering, girders
from cadnav.frames.loads import LoadCase, MemberLoad, NodeLoad
from cadnav.frames.model import Frame
from cadnav.frames.parts import FREEDOMS, Bar, Member, Node, Spring
from cadnav.frames.pressures import Afloat, Pressures
from cadnav.frames.spans import CORNER
from cadnav.frames.strips import Plating, Strip
from cadnav.girder.network import groups
from cadnav.units import Floats

WEAK = 0.1  # springs with less leverage than this on a rigid motion, such as girders a little aslant, do not stop it
_GENERAL = (
    "the sea presses by its depth under the surface; there is no slamming, sloshing or acceleration",
    "a frame carries neither the structure's own weight nor any weight but deck cargo and those named under decks",
)
_NOT_JUDGED = (
    "slamming, sloshing, accelerations, a rule's least heads, and the structure's own weight",
    "the girders, longitudinals, bulkheads and plating that the frames support",
)


class Cutter:
    """Nodes are known by their index in the plating until the frame is made."""

    def __init__(self, plating: Plating, cuts: Cuts) -> None:
        self.plating, self.cuts, self.at = plating, cuts, plating.at
        self.assumptions: list[str] = [*_GENERAL]
        self.warnings: list[str] = []
        self.strips = [strip for strip in plating.strips if strip.stock]
        self.carriers = self._carriers()
        self.links = self._links()
        bare = [strip for strip in plating.strips if not (strip.stock or strip.sunk)]
        if bare:
            names = listed([*map(repr, dict.fromkeys(strip.piece.member for strip in bare))])
            self.assumptions.append(
                f"plating with no frame ({names}) passes its load along the hull, not to this frame"
            )
        self.pins = {node for strip in bare if strip.shell for node in strip.nodes}
        self.floats = not self.pins
        if self.strips:
            self._keep_what_stands()

    def _carriers(self) -> dict[int, tuple[int, Strip]]:
        """For each node in a floor, the nearest node of the shell that the floor stands on, with a strip there."""
        found = {}
        for strip in self.plating.strips:
            under = [(node, each) for each in self.strips if each.floor is strip.floor for node in each.nodes]
            for node in strip.nodes if strip.sunk and under else ():
                gaps = np.abs(self.at[[own for own, _ in under]] - self.at[node]) @ (1.0, 0.3)  # below, for choice
                found[node] = under[int(gaps.argmin())]
        return found

    def _links(self) -> list[Strip]:
        """A frame that stands on a floor reaches the shell through it."""
        on_shell, links = {node for strip in self.strips if strip.shell for node in strip.nodes}, {}
        for strip in self.strips:
            for node in set(strip.nodes) & self.carriers.keys() - on_shell:
                pair, under = (self.carriers[node][0], node), self.carriers[node][1]
                made = under.stock, under.floor, False, strip.gaps
                links[node] = Strip(strip.line, strip.piece, pair, self.at[list(pair)], *made)
        return list(links.values())

    def _bodies(self, strips: Sequence[Strip]) -> tuple[Any, int]:
        """The body of each node, and the longest body."""
        ends = np.array([strip.nodes for strip in strips])
        body = groups(len(self.at), ends.T)
        return body, int(np.bincount(body[ends[:, 0]], [strip.length for strip in strips]).argmax())

    def _keep_what_stands(self) -> None:
        self.body, main = self._bodies([*self.strips, *self.links])
        held = {main} if self.floats else set(self.body[list(self.pins)].tolist())
        if adrift := [strip.piece.member for strip in self.strips if self.body[strip.nodes[0]] not in held]:
            self.warnings.append(
                f"the frame of {listed([*map(repr, dict.fromkeys(adrift))])} is joined to nothing that is held, "
                "so it is neither checked nor sized there"
            )
        self.strips, self.links = (
            [s for s in own if self.body[s.nodes[0]] in held] for own in (self.strips, self.links)
        )
        self.meeting: dict[int, list[Strip]] = {}
        for strip in (*self.strips, *self.links):
            for node in strip.nodes:
                self.meeting.setdefault(node, []).append(strip)
        self.names = {node: str(k) for k, node in enumerate(self.meeting, 1)}

    def frame(self, name: str, cases: Sequence[Afloat], cargo: DeckCargo) -> Frame:
        cuts, every = self.cuts, [*self.strips, *self.links]
        along = list(girders(self.plating, cuts.girders))
        borne = [each for each in along if each.bays and self._kept(each.nodes[0]) is not None]
        springs, bars = self._springs([each for each in along if not each.bays])
        fixed, flowing = self._supports(springs), self._flowing(every)
        areas, members = self._areas(flowing), dict(zip(every, self._members(every, flowing), strict=True))
        pressures = Pressures(self.plating, cuts, cargo.carried)
        tractions = np.array([pressures.linear(case) for case in cases])
        beside = {
            bays: np.array([pressures.linear(case, bays) for case in cases]) for bays in {each.bays for each in borne}
        }
        brought = [self._brought(each, beside[each.bays]) for each in borne]
        loaded = [
            LoadCase(case.name, [*self._loads(tractions[c], members), *(each[c] for each in brought)])
            for c, case in enumerate(cases)
        ]
        self._name_girders(borne, [each for each in along if each.leans])
        if cuts.sizing:
            self._name_unloaded(tractions)
        if any(strip.floor for strip in self.strips):
            self.assumptions.append("a floor is a beam on the shell, with its holes as a thinner web; it is not sized")
        if not cuts.brackets:
            self.assumptions.append("there are no brackets, so each member is checked right up to the moulded corner")
        if_failed = []
        for weight in pressures.assumed_cargo:
            self.assumptions.append(f"{weight._label} stands on the weather deck, and is spread evenly across it")
            if_failed.append(
                f"it fails, and its loads include {weight._label}, spread evenly across the weather deck; if another "
                "plate carries that weight, name it under decks, and if no frame does, set deck_cargo to false"
            )
        return Frame(
            name,
            [Node(own, *self.at[k], fixed=fixed.get(k, ()), area=areas[k]) for k, own in self.names.items()],
            list(members.values()),
            loaded,
            material=self.strips[0].piece.stock.material,
            springs=springs,
            bars=bars,
            shear_flow=bool(flowing),
            allowable=cuts.allowable,
            safety_factor=cuts.safety_factor,
            rule=cuts.rule,
            sizing=cuts.sizing,
            x=self.plating.x,
            _assumptions=(*self.assumptions, *pressures.assumptions),
            _warnings=(*self.warnings, *pressures.warnings, *cargo.warnings()),
            _warnings_if_failed=tuple(if_failed),
            _not_judged=(*cargo.not_judged, *_NOT_JUDGED),
        )

    def _brought(self, girder: Girder, tractions: Floats) -> list[NodeLoad]:
        """In each case, what a girder that the frame carries puts on it. It passes load only along its web."""
        forces = np.einsum("se,cseg,g->c", gathering(self.plating, girder), tractions, girder.direction)
        node, carried = self.names[self._kept(girder.nodes[0])], girder.bays.carried  # type: ignore[index,union-attr]
        return [NodeLoad(node, y=y, z=z) for y, z in np.outer(carried * forces, girder.direction).tolist()]

    def _name_girders(self, borne: Sequence[Girder], leaning: Sequence[Girder]) -> None:
        if borne:
            names = listed([repr(each.name) for each in borne])
            self.assumptions.append(f"as a web frame it carries {names}, with the load of the lighter frames beside it")
        if leaning:
            self.warnings.append(
                f"it is deeper than {listed([repr(each.name) for each in leaning])}, and a frame next to it is not: "
                f"it may draw load from that, but is given none, as it is not {WEB:g} times as deep as both neighbours"
            )

    def _name_unloaded(self, tractions: Floats) -> None:
        pressed = {self.plating.strips[k].piece.member for k in np.flatnonzero(tractions.any(axis=(0, 2, 3)))}
        sized = dict.fromkeys(strip.piece.member for strip in self.strips if not strip.floor)
        if idle := [repr(name) for name in sized if name not in pressed]:
            self.warnings.append(
                f"nothing presses on {', '.join(idle)}, so the frame there is sized for no load of its own; "
                "give decks a load, and add heels or waves"
            )

    def _flowing(self, every: Sequence[Strip]) -> set[Strip]:
        """The plating that takes the shear flow: the greatest body of that which counts for strength."""
        if not self.floats:
            return set()
        counted = any(strip.shell and strip.piece.strength for strip in every)
        strong = [strip for strip in every if strip.piece.strength or not counted]
        body, main = self._bodies(strong)
        return {strip for strip in strong if body[strip.nodes[0]] == main}

    def _members(self, every: Sequence[Strip], flowing: set[Strip]) -> Iterator[Member]:
        counts = Counter[str]()
        for strip in every:
            stock: Any = strip.stock
            side = "" if abs(strip.middle[0]) < self.plating.near else "P" if strip.middle[0] > 0.0 else "S"
            stem = f"{strip.floor.member.name if strip.floor else strip.piece.origin.plate} {side}"
            counts[stem] += 1
            cornered = [not strip.floor and self._is_corner(node) for node in strip.nodes]
            rigid = min(self.cuts.brackets, 0.9 * strip.length / max(sum(cornered), 1))
            yield Member(
                f"{stem}{counts[stem]}",
                self.names[strip.nodes[0]],
                self.names[strip.nodes[1]],
                profile=stock.profile,
                thickness=strip.piece.stock.thickness,
                rigid=(rigid * cornered[0], rigid * cornered[1]),
                spacing=strip.spacing,
                material=stock.material,
                plate_material=strip.piece.stock.material,
                sized=not strip.floor,
                group="" if strip.floor else strip.piece.member,
                _floor=bool(strip.floor),
                _flows=strip in flowing,
            )

    def _is_corner(self, node: int) -> bool:
        own = self.meeting[node]
        if len(own) != 2:
            return len(own) > 2
        a, b = (strip.way * (1.0 if strip.nodes[0] == node else -1.0) for strip in own)
        return bool(-a @ b < math.cos(CORNER))

    def _kept(self, node: int) -> int | None:
        """The frame's node that stands for one of the plating."""
        node = node if node in self.names else self.carriers.get(node, (-1,))[0]
        return node if node in self.names else None

    def _springs(self, along: Sequence[Girder]) -> tuple[list[Spring], list[Bar]]:
        springs, bars, short = [], [], []
        for girder in along:
            nodes = [self.names[k] for k in dict.fromkeys(map(self._kept, girder.nodes)) if k is not None]
            way = girder.direction * np.sign(girder.direction[np.abs(girder.direction).argmax()])
            if girder.stiffness:
                share = girder.stiffness / max(len(nodes), 1)
                springs += [Spring(node, stiffness=share, direction=way.round(9), name=girder.name) for node in nodes]
            elif nodes:
                short.append(repr(girder.name))
            if girder.area:
                bars += [
                    Bar(*pair, area=girder.area, material=girder.material, name=girder.name) for pair in pairwise(nodes)
                ]
        if springs:
            self.assumptions.append(
                "a girder that supports a frame is clamped at the bulkheads, and spans between them"
            )
        if short:
            self.assumptions.append(f"what stops short of a bulkhead supports no frame: {listed(short)}")
        return springs, bars

    def _supports(self, springs: Sequence[Spring]) -> dict[int, Sequence[str]]:
        if not self.floats:
            pins = self.pins & self.names.keys()
            alone = Counter(self.body[list(pins)].tolist())
            self.warnings.append(
                "part of the shell has no frame, so the rest is taken as pinned where it meets that plating; "
                "check that something holds it there"
            )
            return {node: FREEDOMS[: 3 if alone[self.body[node]] == 1 else 2] for node in pins}
        shell = list({node: None for strip in self.strips if strip.shell for node in strip.nodes} or self.names)
        y, z = self.at[shell].T
        fixed: dict[int, Any] = {}
        central = [shell[k] for k in np.lexsort((z, np.abs(y).round(3)))]
        keel = central[0]
        if self.cuts.sides == "held":
            fixed = {shell[np.lexsort((z, (way * y).round(3)))[-1]]: ("z",) for way in (1.0, -1.0)}
            for node in (node for node in central if abs(self.at[node, 0]) < self.plating.near):
                fixed[node] = (*fixed.get(node, ()), "y")
        elif self.cuts.sides is None:
            self.assumptions.append("the sides are free, so the frame floats on its girders; see sides = 'held'")
        index = {name: node for node, name in self.names.items()}
        ways: list[Any] = [(node, (word == "y", word == "z")) for node, words in fixed.items() for word in words]
        ways += [(index[str(spring.start)], spring.direction) for spring in springs]
        arms = (self.at - self.at[keel]) / self.plating.size
        held = [(0.0, 0.0, 0.0), *((dy, dz, arms[node] @ (dz, -dy)) for node, (dy, dz) in ways)]
        # The loads are in balance, so whatever else is needed to hold the frame still takes no force.
        for freedom, row in {"y": (1.0, 0.0, 0.0), "rotation": (0.0, 0.0, 1.0), "z": (0.0, 1.0, 0.0)}.items():
            if np.linalg.matrix_rank([*held, row], WEAK) > np.linalg.matrix_rank(held, WEAK):
                held.append(row)
                fixed[keel] = (*fixed.get(keel, ()), freedom)
        return fixed

    def _areas(self, flowing: set[Strip]) -> Floats:
        """Of the longitudinals and girders, each at its nearest node."""
        found, plated = np.zeros(len(self.at)), {node for strip in flowing for node in strip.nodes}
        for line in self.plating.lines:
            for mark in line.marks:
                piece = self.plating.framing.pieces[mark.piece]
                node = self._kept(self.plating.node(line, mark.girth))
                if mark.piece >= 0 and piece.strength and piece.stock.profile and node in plated:
                    found[node] += piece.stock.profile.area
        return found

    def _loads(self, tractions: Floats, members: dict[Strip, Member]) -> Iterator[MemberLoad | NodeLoad]:
        for strip, traction in zip(self.plating.strips, tractions, strict=True):
            if not traction.any():
                continue
            load = traction * strip.spacing
            if strip in members:
                normal, along = (load @ np.column_stack([strip.left, strip.way])).round(9).T.tolist()
                yield MemberLoad(members[strip].name, normal=normal, tangential=along)
            elif strip.sunk:
                for node, (y, z) in zip(strip.nodes, (load + load.sum(axis=0)) * strip.length / 6.0, strict=True):
                    if (carrier := self._kept(node)) is not None:
                        across, up = self.at[node] - self.at[carrier]
                        yield NodeLoad(self.names[carrier], y=y, z=z, moment=across * z - up * y)
