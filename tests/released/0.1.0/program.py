"""A program written against release 0.1.0, which makes one example of each kind of result.

It runs in a copy of the folder `inputs`. The classes of its variables are recorded, with all that their attributes
lead to.
"""

import cadnav
from cadnav import coupling, frames, launch, scantlings, structure

hull = cadnav.Hull.read("boat.csv", units="m", smooth=False)
wave = cadnav.Wave(height=0.5, length=18, crest=6)
wet = hull.immersed(draft=1, trim=0.5, heel=5, wave=wave)
checked = cadnav.check_hull(cadnav.Hull.read("lighter.csv", units="m"))

weight = cadnav.Weight(name="Lightship", mass=30, x=7.5, z=1.3, span=(0, 17))
tank = cadnav.Tank(name="Fuel", density=0.85, fill=0.5, span=(4, 7), section=[(0, 0), (1, 0), (1, 1), (0, 1)])
hold = cadnav.Hold(name="Fish", density=0.7, mass=1, span=(9, 12), section=[(-1, 1), (1, 1), (1, 2), (-1, 2)])
soundings = tank.capacity_table(hull, soundings=[0.5, 0.8])
state = cadnav.equilibrium(hull, [weight, tank, hold], wave=wave)
curves = cadnav.load_curves(state)
extremes = cadnav.envelope({"On a wave": curves})
moments = cadnav.rule_moments(cadnav.Hull.read("box.csv", units="m"), cadnav.Rule(draft=5))
table = cadnav.hydrostatics(hull, drafts=[1])
levers = cadnav.gz_curve(hull, [weight], heels=[10, 30])
judged = cadnav.stability(hull, [weight], openings=[cadnav.Opening(name="Vent", x=5, y=2, z=3)])
cross = cadnav.cross_curves(hull, displacements=[30], heels=[10, 30])
limit = cadnav.limiting_kg(hull, displacements=[30])

pontoon = cadnav.analyse(cadnav.read_vessel("mesh.toml"))
position = pontoon.launch[0].at(20)
on_the_ways = pontoon.launch[0].curves(20)
slopes = launch.compare(pontoon.vessel.hull, pontoon.vessel.launch[0], slopes=[4], tides=0.5)
swept = cadnav.sweep(lambda x: {"square": x * x}, {"x": [2, 3]})

lighter = cadnav.read_vessel("structure.toml").structure
unfinished = launch.launch(lighter.hull, cadnav.read_vessel("structure.toml").launch[0], lighter)
solids = lighter.solids()
midship = lighter.section("#3")
tee = structure.profile("T 400x10+300x16")
plated = tee.with_plate(750, 12.7)
panels = [structure.Panel((0, 0), (5, 0), 12), structure.Panel((5, 0), (5, 4), 10), structure.Panel((5, 4), (0, 4), 8)]
section = structure.Section(panels, [structure.Lump(2.5, 0.07, 1300)], half=True)

boat = cadnav.analyse(cadnav.read_vessel("boat.toml"))
stresses = boat.vessel.structure.stresses(boat.cases[0].curves)
sized = scantlings.size_scantlings(boat.vessel.structure, scantlings.Craft(speed=20, displacement=30, breaks=[]))
sized_vessel = cadnav.size_vessel(boat.vessel)
cuts = frames.size_cut_frames(boat.vessel.structure, boat.cases[0].state, frames.Cuts("#5", sides="held"))
frame_set = cadnav.analyse(cadnav.read_frames("frames.toml"))

barge = cadnav.analyse(cadnav.read_vessel("convoy.toml"))
convoy = coupling.Convoy(
    coupling.CoupledHull(cadnav.Hull.read("tug.csv", units="m"), [cadnav.Weight(mass=320, x=10, z=2)], pin_x=20),
    coupling.CoupledHull(barge.vessel.hull, [cadnav.Weight(mass=6000, x=50, z=4)], pin_x=0),
    coupling.Pins(spacing=7, z=3, diameter=300, length=250),
    rudders=coupling.Rudders(area=4, aspect_ratio=1.5, x=1, z=0.9),
    bollard_pull=150,
)
storm = coupling.case_loads(convoy, coupling.PinCase("Storm", speed=4, wind=25, heading=60, waves=coupling.Sea(1, 6)))
response = coupling.wave_response(convoy, periods=[6, 8], speeds=[0])
history = coupling.simulate(convoy, coupling.Sea(1, 7), speed=4, cycles=6)

# The names by which a program picks out parts and layers.
NAMES = {
    "parts": [part.name for part in lighter.masses.parts],
    "solids": list(solids.by_name),
    "groups": list(lighter.masses.by_group),
    "layers of a structure": list(lighter.shapes()),
    "layers of a hull": list(hull.shapes()),
    "layers of load curves": list(curves.shapes()),
    "layers of a launch": list(position.shapes()),
    "layers of a frame": list(frame_set.frames[0].shapes()),
    "materials": list(structure.MATERIALS),
    "catalogue": [each.name for each in structure.CATALOGUE],
}
