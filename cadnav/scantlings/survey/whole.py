"""Every element of a structure, with the user's overrides, and the rule applied to its craft."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import shapely

from cadnav.errors import InputError, choice, located
from cadnav.girder.curves import LoadCurves
from cadnav.scantlings.craft import Craft, Override
from cadnav.scantlings.elements import DECKS, Element, Group, Station, group_of
from cadnav.scantlings.form import form_of
from cadnav.scantlings.moulded import Moulded
from cadnav.scantlings.rule import Load
from cadnav.scantlings.survey import doubts
from cadnav.scantlings.survey.across import transverse_plates
from cadnav.scantlings.survey.along import Along
from cadnav.scantlings.survey.girders import Girders
from cadnav.scantlings.survey.setting import Setting
from cadnav.scantlings.survey.stations import stations
from cadnav.scantlings.survey.supports import Supports
from cadnav.scantlings.survey.transverses import Transverses
from cadnav.structure.members import Strake
from cadnav.structure.model import Structure
from cadnav.structure.parts import Stock
from cadnav.structure.shapes import Slab

FULL = 0.95  # of its section: the least that a collision bulkhead fills
HELD = "plates that meet, and knuckles of 30° or more such as a bare keel or a chine, hold the frames without sinking"
TRIFLE = 2e-3  # of its group's mass: parts that no span or panel reaches are slivers if they are no more than this


class Survey:
    """What a rule needs in order to judge a structure, or to size it.

    Attributes:
        places: The x of each station; a station is None where no section crosses it.
        inherited: The warnings of its hull, its structure and its floating states.
        sizes: The stock of each group, as built.
    """

    def __init__(self, structure: Structure, craft: Craft, curves: Sequence[LoadCurves]) -> None:
        self.structure, hull = structure, structure.hull
        moulded = Moulded(hull)
        self.form = form = form_of(hull, moulded, craft, curves)
        self.rule = craft.rules.apply(craft, form)
        supports, setting = Supports(structure, hull._body.size), Setting(structure, moulded, form)
        girders = Girders(supports, craft.overrides)
        along, across = Along(supports, setting, girders), Transverses(supports, setting, girders)
        found = self._with_offcuts([*along.spaces(), *across.spans(), *transverse_plates(supports, setting)])
        for k, each in enumerate(found):
            if not each.role:
                name = each.group.member
                found[k] = each._replace(role="non-tight" if name in girders.webs else setting.late_role(name))
        for override in craft.overrides:
            with located(override._label):
                found = self._overridden(found, override)
        self.elements = [self._checked(each) for each in found]
        self.loads = self._loads()
        self.places = supports.x
        self.stations: list[Station | None] = stations(
            supports, self.rule.values["length"].value, self.rule.needs_shear
        )
        self.sizes: dict[Group, Stock] = {group_of(piece): piece.stock for piece in supports.pieces}
        self.bulkheads = dict(self._bulkheads(moulded))
        loose = (
            f"a girder of {name!r} does not run from one support to the next, as at x = {x:.4g} m; there it "
            "carries no frames"
            for name, x in girders.loose.items()
        )
        self.assumptions = (*self.rule.assumptions, *setting.assumptions, HELD, *loose)
        free = (
            f"the plate {name!r} has an edge with no support, as at x = {x:.4g} m; it is checked as if that were held"
            for name, x in along.free.items()
        )
        shell = (
            f"{each._label} takes the sea's load off the shell"
            for each in craft.overrides
            if each.role in ("non-tight", "watertight", "tank")
            and isinstance(structure._grid.members[each.member], Strake)
        )
        unsure = (
            *doubts.unbounded_tanks(supports, setting),
            *doubts.wide_openings(supports, form.breadth),
            *doubts.deck_cargo(form, self.elements, self.rule),
            *doubts.steep_ends(supports),
            *shell,
        )
        afloat = (text for each in curves for text in each.state.warnings)
        self.inherited = tuple(dict.fromkeys((*hull.warnings, *structure.warnings, *afloat)))
        every = (*form.warnings, *self.rule.warnings, *setting.warnings, *free, *unsure, *self._missed())
        self.warnings = tuple(dict.fromkeys(every))

    def _with_offcuts(self, elements: list[Element]) -> list[Element]:
        """A piece of a frame or a stiffener that no span touches goes with the nearest span of the same profile."""
        seen, spans = {k for each in elements for k in each.parts}, dict[tuple[Group, float], list[int]]()
        for j, each in enumerate(elements):
            spans.setdefault((each.group, each.x), []).append(j)
        parts = self.structure.masses.parts
        for k, part in enumerate(parts):
            slab = part._piece.shape
            if k in seen or part._piece.image_of is not None or not isinstance(slab, Slab):
                continue
            if own := spans.get((group_of(part._piece), slab.x)):
                j = min(own, key=lambda j: math.dist(parts[elements[j].parts[0]].centre, part.centre))
                elements[j] = elements[j]._replace(parts=(*elements[j].parts, k))
        return elements

    def _loads(self) -> list[Sequence[Load]]:
        """A frame that crosses seams takes, on each strake, the loads of its whole span."""
        loads, beams = [self.rule.loads(each) for each in self.elements], dict[object, list[Load]]()
        for each, own in zip(self.elements, loads, strict=True):
            if each.beam:
                beams.setdefault(each.beam, []).extend(own)
        return [beams[each.beam] if each.beam else own for each, own in zip(self.elements, loads, strict=True)]

    def _overridden(self, elements: Sequence[Element], override: Override) -> list[Element]:
        grid = self.structure._grid
        choice(override.member, grid.members, "the member")
        (aft, fore), values, changed = grid.span(override.within), override._values, 0
        values.pop("web_panel", None)
        found = []
        for each in elements:
            kind = "girders" if each.kind == "girder" else "plating" if each.group.kind == "zones" else each.group.kind
            if (
                each.group.member == override.member
                and override.parts in ("all", kind)
                and aft - 1e-6 <= each.x <= fore + 1e-6
            ):
                each, changed = each._replace(**values), changed + 1
                if each.web and each.web.panel and override.web_panel:
                    each = each._replace(web=each.web._replace(panel=min(1e3 * override.web_panel, each.web.depth)))
                if each.kind == "plating" and each.spacing > each.span:
                    each = each._replace(spacing=each.span, span=each.spacing)
            found.append(each)
        if not changed:
            what = "parts" if override.parts == "all" else override.parts
            raise InputError(f"that member has no {what} from x = {aft:g} to {fore:g}; correct it, or leave it out")
        return found

    def _checked(self, each: Element) -> Element:
        label = self.structure._grid.members[each.group.member]._label
        if not each.role:
            raise InputError(
                f"{label} has no load role, as it bounds no compartment; make it bound one, or give it a role such as "
                "'watertight' or 'non-tight' in an override"
            )
        if each.role == "tank" and not each.tanks and each.head is None:
            raise InputError(
                f"{label} has the role 'tank', but bounds none at {each.place}; give it a head, or another role"
            )
        if each.role not in (*DECKS, "house top") and (each.cargo or each.stores):
            raise InputError(
                f"{label} has cargo or stores, but at {each.place} its role is {each.role!r}; put them on a deck"
            )
        return each

    def _bulkheads(self, moulded: Moulded) -> Iterator[tuple[str, float]]:
        pieces = self.structure._pieces
        plates = {
            pieces[each.parts[0]].origin.plate: each
            for each in self.elements
            if each.role == "watertight" and each.kind == "plating"
        }
        for name, each in plates.items():
            if (outline := pieces[each.parts[0]].origin.drawn) is not None:
                section = shapely.make_valid(shapely.Polygon(moulded.at(each.x).points))
                if outline.convex_hull.area >= FULL * 2.0 * section.area:
                    yield name, each.x

    def _missed(self) -> Iterator[str]:
        """No part goes unchecked in silence."""
        parts, seen = self.structure.masses.parts, {k for each in self.elements for k in each.parts}
        whole, missed = dict[Group, float](), dict[Group, list[int]]()
        for k, part in enumerate(parts):
            group = group_of(part._piece)
            whole[group] = whole.get(group, 0.0) + part.mass
            if k not in seen and part._piece.image_of not in seen:
                missed.setdefault(group, []).append(k)
        for group, index in missed.items():
            if sum(parts[k].mass for k in index) > TRIFLE * whole[group]:
                name = max((parts[k] for k in index), key=lambda part: part.mass).name
                yield f"{len(index)} parts of {group.member!r}, such as {name!r}, lie in no span and are not checked"
