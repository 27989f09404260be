"""Realistic hulls of known form, and the tables that a naval architect would take from them.

A form is a function: the half-breadth at any x and z. It shares no code with the loft. `random_form(seed)` draws one
from the families below, and `Form.hull()` samples it as a list of points or as a grid.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

import cadnav

BOWS = ("upright", "raked", "clipper", "bulb", "bulb under a raked stem")
STERNS = ("transom", "raked transom", "counter", "counter and stern post", "skeg")
TOPSIDES = ("flush", "forecastle", "bulwark")
BOTTOMS = ("flat", "round", "chine")
LAYOUTS = ("marked points", "points", "grid", "grid of zeros")

HAIR = 1e-9  # of the length; a station this far from a step lies on one side of it


@dataclass(frozen=True)
class Form:
    """Lengths are in metres. The stem head lies at x = `length`, and the transom at x = 0."""

    bow: str
    stern: str
    topside: str
    bottom: str
    layout: str
    length: float
    half_breadth: float
    depth: float
    sheer_aft: float
    sheer_forward: float
    rake: float  # how far the stem head overhangs the forefoot
    entrance: float
    run: float
    fullness: float  # the power of the waterlines
    bilge: float  # the height at which the side becomes straight
    flat: float  # the share of the half-breadth that is flat of bottom
    flare: float
    overhang: float  # the length of the counter, or the rake of the transom
    transom_height: float
    bulb_length: float
    bulb_height: float
    bulb_half_breadth: float
    erection: float  # the height of the forecastle or the bulwark
    stations: int
    points: int
    decimals: int

    def __str__(self):
        return f"{self.length:g} m, {self.bow}, {self.stern}, {self.topside}, {self.bottom} bottom, as {self.layout}"

    # The form

    @property
    def forecastle_front(self):
        return round(0.8 * self.length, 1)

    @property
    def forefoot(self):
        return self.length - self.rake

    @property
    def bulb_tip(self):
        return self.forefoot + self.bulb_length

    @property
    def foremost(self):
        return max(self.length, self.bulb_tip)

    @property
    def post(self):
        """The x of the stern post, or of the end of the skeg."""
        return 0.4 * self.overhang

    def sheer(self, x):
        share = 2.0 * np.minimum(x, self.length) / self.length - 1.0
        return self.depth + np.where(share > 0.0, self.sheer_forward, self.sheer_aft) * share**2

    def deck(self, x):
        has_forecastle = self.topside == "forecastle"
        return self.sheer(x) + self.erection * (has_forecastle & (np.asarray(x) > self.forecastle_front))

    def top_of_side(self, x):
        return self.deck(x) + (self.erection if self.topside == "bulwark" else 0.0)

    def stem(self, z):
        """The x of the stem at each height, without the bulb. Over the deck it is upright."""
        foot = 1.25 * self.bulb_height
        share = np.clip((z - foot) / (self.deck(self.length) - foot), 0.0, 1.0)
        if self.bow == "clipper":
            share = 0.45 * share + 0.55 * share**2
        return self.forefoot + self.rake * share

    def stern_profile(self, z):
        """The x at which each waterline closes aft. It is negative where the transom cuts the waterline short."""
        if "transom" in self.stern:
            return np.full_like(z, -0.4 * self.run)
        counter = self.overhang * (1.0 - z / self.transom_height)
        if self.stern == "counter and stern post":
            counter = np.minimum(counter, self.post)
        return np.maximum(counter, -0.5 * self.run)

    def midship_section(self, z):
        share = np.minimum(z / self.bilge, 1.0)
        turn = share if self.bottom == "chine" else 1.0 - (1.0 - share) ** 2
        return self.half_breadth * (self.flat + (1.0 - self.flat) * turn) * (1.0 + self.flare * (z / self.depth - 1.0))

    def y(self, x, z):
        """The half-breadth, as if the side ran on over the deck."""
        x, z = np.broadcast_arrays(np.asarray(x, float), np.asarray(z, float))
        y = self.midship_section(z)
        y = y * self._waterline((self.stem(z) - x) / self.entrance)
        y = y * self._waterline((x - self.stern_profile(z)) / self.run)
        if self.stern == "raked transom":
            y = np.where(z >= self._transom(x), y, 0.0)
        if self.stern == "skeg":
            taper = np.clip(np.minimum(x - self.post, 2.0 * self.overhang - x) / (0.3 * self.overhang), 0.0, 1.0)
            y = np.maximum(y, 0.02 * self.half_breadth * taper * (z < self.transom_height))
        if self.bulb_length:
            ahead = np.maximum(x - self.forefoot, 0.0) / self.bulb_length
            fairing = np.clip(1.0 - (self.forefoot - x) / self.entrance, 0.0, 1.0)
            inside = 1.0 - (2.0 * z / self.bulb_height - 1.0) ** 2 - ahead**2
            y = np.maximum(y, self.bulb_half_breadth * fairing * np.sqrt(np.maximum(inside, 0.0)))
        return y

    def _waterline(self, share):
        return 1.0 - (1.0 - np.clip(share, 0.0, 1.0)) ** self.fullness

    def _transom(self, x):
        """The height of a raked transom's plane. Under a bulwark, the top of the transom is upright."""
        top = self.transom_height if self.topside == "bulwark" else self.sheer(0.0)
        return top * (1.0 - x / self.overhang)

    @property
    def bulwark_thickness(self):
        return 0.01 * self.half_breadth

    def volume(self, draft=np.inf):
        """By the midpoint rule."""
        count = 600
        x = (np.arange(count) + 0.5) * self.foremost / count
        share = (np.arange(count // 2) + 0.5) / (count // 2)
        top = np.minimum(self.deck(x), draft)
        areas = 2.0 * top * self.y(x[:, None], top[:, None] * share).mean(axis=1)
        if self.topside == "bulwark" and draft == np.inf:
            areas += 2.0 * self.erection * np.minimum(self.y(x, top), self.bulwark_thickness)
        return areas.mean() * self.foremost

    def pieces(self, x):
        """The lowest and highest z of each piece of the section at x that has breadth."""
        z = np.linspace(0.0, float(self.deck(x)), 801)
        z[0] = HAIR * self.depth
        inside = np.r_[False, self.y(x, z) > 0.0, False]
        first = np.flatnonzero(inside[1:] & ~inside[:-1])
        last = np.flatnonzero(inside[:-1] & ~inside[1:]) - 1
        return [
            (0.0 if a == 0 else self._edge(x, z[a], z[a - 1]), z[b] if b == 800 else self._edge(x, z[b], z[b + 1]))
            for a, b in zip(first, last, strict=True)
        ]

    def _edge(self, x, inside, outside):
        for _ in range(3):
            z = np.linspace(inside, outside, 65)
            last = min(np.flatnonzero(self.y(x, z) > 0.0)[-1], 63)
            inside, outside = z[last], z[last + 1]
        return inside

    # The table

    @cached_property
    def station_positions(self):
        """Evenly spaced, with half stations at the ends and more where the profile turns."""
        marks = [0.0, *np.linspace(self.forefoot, self.length, 6)]
        if self.stern != "transom":
            marks += [self.overhang * share for share in (0.2, 0.4, 0.55, 0.7, 0.85, 1.0)]
        if self.bulb_length:
            marks += [self.forefoot + self.bulb_length * share for share in (0.35, 0.65, 0.88, 1.0)]
        if self.topside == "forecastle":
            marks.append(self.forecastle_front)
        spacing = self.forefoot / self.stations
        even = spacing * np.r_[np.arange(self.stations), 0.5, 1.5, self.stations - 1.5, self.stations - 0.5]
        even = [x for x in even if np.abs(np.array(marks) - x).min() > 0.2 * spacing]
        found = np.unique(np.round([*marks, *even], 9))
        return found[np.r_[True, np.diff(found) > 1e-6 * self.length]]

    def _sections(self):
        """The x of each section of the table, and the x at which its form is taken."""
        for x in self.station_positions.tolist():
            if self.topside == "forecastle" and x == self.forecastle_front:
                yield x, x
                yield x, x + HAIR * self.length
                continue
            yield x, x
            if self.stern == "raked transom" and abs(x - self.overhang) < 1e-6:
                yield x, x  # the corner at the foot of the transom

    def _profile(self, x):
        """The heights between which a station holds points of the profile, with or without breadth."""
        hair = 1e-7 * self.length
        pieces = [piece for at in (max(x - hair, 0.0), x, x + hair) if at < self.foremost for piece in self.pieces(at)]
        low, high = min((piece[0] for piece in pieces), default=np.inf), float(self.deck(x))
        if abs(x - self.bulb_tip) < 1e-6 and self.bulb_length:
            low = self.bulb_height / 2.0
        if x > self.length + 1e-6:
            high = max(low, *(piece[1] for piece in pieces)) if pieces and x < self.foremost - 1e-6 else low
        return min(low, high), high

    def _breadth(self, x, z):
        y = round(float(self.y(x, z)), self.decimals)
        return y if y > 1e-4 * self.half_breadth else 0.0

    def _section_points(self, x):
        low, high = self._profile(x)
        pieces = [(a, b) for a, b in self.pieces(x) if self._breadth(x, (a + b) / 2.0) or self._breadth(x, b)]
        marks = {}
        heights = [low, high]
        for a, b in pieces:
            if b > self.sheer(x) + 1e-6 > a:  # a forecastle stands on the same offsets as the hull beside it
                heights.append(b)
                b = float(self.sheer(x))
            breaks = [z for z in self._knuckles(x) if a + 0.02 * self.depth < z < b - 0.02 * self.depth]
            for start, end in pairwise([a, *sorted(breaks), b]):
                count = max(4, round(self.points * ((end - start) / self.depth) ** 0.5))
                heights += list(start + (end - start) * (1.0 - np.cos(np.linspace(0.0, np.pi, count + 1))) / 2.0)
            if self.bottom == "chine" and self.bilge in breaks:
                marks[round(self.bilge, self.decimals)] = "chine"
        exact = {round(z, self.decimals): z for z in heights}
        points = [(self._breadth(x, exact[z]), z, marks.get(z, "")) for z in sorted(exact)]
        if self.stern == "raked transom" and x == 0.0 and self.topside != "bulwark":
            points = [(0.0, points[-1][1], ""), (self._breadth(x, high + 1e-9), points[-1][1], "")]
        if x > self.length + 1e-6:
            return points
        y, z, _ = points[-1]
        named = self.layout == "marked points"
        points[-1] = (y, z, "sheer" if named else "")
        if self.topside == "bulwark":
            inner = round(max(y - self.bulwark_thickness, 0.0), self.decimals + 1)
            rail = round(z + self.erection, self.decimals)
            points += [(y, rail, "rail"), (inner, rail, "inside of rail"), (inner, z, "foot of bulwark")]
        return points

    def _knuckles(self, x):
        """The heights that a draughtsman would include: the turn of the bilge, and the top of a skeg or bulb."""
        found = [self.bilge]
        if self.stern == "skeg" and self.post < x < self.overhang:
            found = [self.transom_height * (1.0 - x / self.overhang), *found]
        if self.bulb_length and self.forefoot - 0.3 * self.entrance < x < self.forefoot - 1e-6:
            found.append(self.bulb_height)
        return [z for k, z in enumerate(found) if all(abs(z - other) > 0.02 * self.depth for other in found[:k])]

    def point_rows(self):
        return [(round(x, 4), *point) for x, at in self._sections() for point in self._section_points(at)]

    @property
    def waterlines(self):
        shares = np.r_[0.0, 0.25, 0.5, 1.0, 1.5, np.arange(2, self.points + 1)] / self.points
        return np.round(self.depth * shares, self.decimals)

    def grid_text(self):
        """Waterlines, with columns for the heights of the keel and the deck."""
        waterlines = self.waterlines[:-1]
        rows = [["x \\ z", "Keel height", *waterlines.tolist(), "Deck half-breadth", "Deck height"]]
        for x, at in self._sections():
            low, high = self._profile(at)
            cells = [self._breadth(at, z) if low <= z < high else "" for z in waterlines]
            top = self._breadth(at, high), round(high, self.decimals)
            rows.append([round(x, 4), round(low, self.decimals), *cells, *top])
        return "\n".join(",".join(map(str, row)) for row in rows)

    def hull(self, folder):
        """The loft of this form's table. A grid is written to a file in `folder` first."""
        if self.layout == "grid":
            path = folder / "offsets.csv"
            path.write_text(self.grid_text())
            return cadnav.Hull.read(path, units="m")
        if self.layout == "grid of zeros":
            rows = [[self._breadth(x, z) for z in self.waterlines] for x in self.station_positions]
            return cadnav.Hull.from_grid(self.station_positions.round(4), self.waterlines, rows)
        return cadnav.Hull.from_points(self.point_rows())


def random_form(seed, **chosen):
    """A form of 6 to 250 m. `chosen` fixes any of the bow, stern, topside, bottom and layout."""
    random = np.random.default_rng(seed)
    families = {"bow": BOWS, "stern": STERNS, "topside": TOPSIDES, "bottom": BOTTOMS, "layout": LAYOUTS}
    kind = {name: str(random.choice(options)) for name, options in families.items()} | chosen
    # A grid holds neither a chine, a level edge, a bulwark nor, without a column for the deck, any sheer.
    if kind["topside"] == "bulwark":
        kind["layout"] = "marked points"
    elif "grid" in kind["layout"] and (kind["bottom"] == "chine" or kind["stern"] == "raked transom"):
        kind["layout"] = "points"
    elif kind["layout"] == "grid of zeros" and kind["topside"] == "forecastle":
        kind["layout"] = "grid"
    has_sheer = kind["layout"] != "grid of zeros"
    has_bulb = "bulb" in kind["bow"]

    length = round(float(np.exp(random.uniform(np.log(6.0), np.log(250.0)))), 1)
    breadth = length / (random.uniform(0.85, 1.15) * 1.7 * length**0.25)
    depth = round(breadth * random.uniform(0.45, 0.65), 2)
    rake = 0.0 if kind["bow"] in ("upright", "bulb") else round(depth * random.uniform(0.3, 0.7), 2)
    overhang = depth * random.uniform(0.2, 0.5) if "transom" in kind["stern"] else length * random.uniform(0.1, 0.15)
    return Form(
        **kind,
        length=length,
        half_breadth=breadth / 2.0,
        depth=depth,
        sheer_aft=has_sheer * depth * random.uniform(0.0, 0.1),
        sheer_forward=has_sheer * depth * random.choice([0.002, random.uniform(0.02, 0.3)]),
        rake=rake,
        entrance=length * random.uniform(0.25, 0.45),
        run=length * random.uniform(0.2, 0.35),
        fullness=random.uniform(1.7, 2.6),
        bilge=round(depth * (random.uniform(0.4, 0.7) if kind["bottom"] == "round" else random.uniform(0.15, 0.3)), 2),
        flat=random.uniform(0.6, 0.85) if kind["bottom"] == "flat" else 0.0,
        flare=random.choice([0.0, random.uniform(0.02, 0.15)]),
        overhang=round(overhang, 1),
        transom_height=depth * random.uniform(0.45, 0.7),
        bulb_length=has_bulb * round(depth * random.uniform(0.3, 0.6), 2),
        bulb_height=has_bulb * round(depth * random.uniform(0.4, 0.55), 2),
        bulb_half_breadth=has_bulb * breadth * random.uniform(0.05, 0.09),
        erection=round(min(depth * random.uniform(0.2, 0.35), 2.4 if kind["topside"] == "forecastle" else 1.1), 2),
        stations=int(random.choice([10, 14, 20])),
        points=int(random.integers(7, 13)),
        decimals=3 if length > 15.0 else 4,
    )
