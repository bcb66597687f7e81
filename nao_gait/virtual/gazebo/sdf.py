"""The robot description and a world as SDF, which needs no meshes and nothing from the network."""

from __future__ import annotations

from xml.etree.ElementTree import Element

import numpy as np

from nao_gait.kinematics.body import links_to_torso
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Transform, to_euler
from nao_gait.model.dimensions import LEFT_SOLE_PADS, NAO_LEG, PAD_RADIUS
from nao_gait.model.joints import LEFT, LEGS, OUTWARD
from nao_gait.model.links import COLOURS, FOOT_LINKS, LINKS, Link
from nao_gait.model.poses import CROUCH
from nao_gait.model.solids import Solid, solids_of
from nao_gait.model.xml import child, document, leaves
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.parameters import Parameters
from nao_gait.sim.build import BACKPACK_IN_TORSO, Build
from nao_gait.sim.starts import STARTS, extent
from nao_gait.sim.terrain import terrain
from nao_gait.virtual.gazebo.plugin import TIMESTEP, joint_name, settings
from nao_gait.virtual.gazebo.window import add_window

_LEVEL = (0.0, 0.0, 0.0)
_FLOOR_COLOUR, _BLOCK_COLOURS = (0.3, 0.5, 0.35, 1.0), ((0.6, 0.55, 0.45, 1.0), (0.7, 0.65, 0.55, 1.0))
_SYSTEMS = {"physics": "Physics", "user-commands": "UserCommands", "scene-broadcaster": "SceneBroadcaster"}
_STEADYING = (
    3e-4  # kg·m², a few per cent of a rotor's; without it, a gear's spring blows up on a foot that is on its edge
)
_PAD_STIFFNESS, _PAD_DAMPING = 2e4, 60.0  # N/m and N·s/m; only Classic has soft contacts


def sdf(parameters: Parameters, plugin: str, release: str) -> str:
    """`plugin` is the path of the library that has been built for this Gazebo."""
    build = Build.from_parameters(parameters.sim)
    root = Element("sdf", version="1.7")
    world = child(root, "world", name="nao_gait")
    leaves(world, gravity=(0.0, 0.0, -GRAVITY))
    physics, speed = child(world, "physics", type="ode"), parameters.sim.speed
    leaves(physics, max_step_size=TIMESTEP, real_time_factor=speed, real_time_update_rate=speed / TIMESTEP)
    # With ODE's usual 50 iterations the accelerometer chatters.
    leaves(child(child(physics, "ode"), "solver"), type="quick", iters=150)
    _add_scenery(world, parameters, build)
    if release != "classic":
        library, namespace = ("ignition-gazebo", "ignition::gazebo") if release == "fortress" else ("gz-sim", "gz::sim")
        for stem, system in _SYSTEMS.items():
            child(world, "plugin", filename=f"{library}-{stem}-system", name=f"{namespace}::systems::{system}")
    add_window(world, release, "nao")

    model = child(world, "model", name="nao")
    leaves(model, pose=_starting_place(build))
    # The model is written out crouching, so that Gazebo's own reset finds a pose in which it can sit limp.
    for name, link_to_torso in links_to_torso(CROUCH).items():
        _add_link(model, LINKS[name], link_to_torso, build)
    for link in LINKS.values():
        if link.parent:
            _add_joint(model, link)
    name = "nao_gait::Classic" if release == "classic" else "nao_gait::GzSim"
    leaves(child(model, "plugin", name=name, filename=plugin), **settings(parameters, build))
    return document(root)


def _starting_place(build: Build) -> Floats:
    if build.lying in ("", "sitting"):
        return (0.0, 0.0, -soles_to_torso_of(CROUCH)[LEFT].position[2], *_LEVEL)
    start = STARTS[build.lying]._replace(pose=CROUCH)
    return 0.0, 0.0, extent(start, (0.0, 0.0, -1.0)), start.roll, start.pitch, 0.0


def _add_scenery(world: Element, parameters: Parameters, build: Build) -> None:
    sun = child(world, "light", name="sun", type="directional")
    leaves(sun, pose=(0.0, 0.0, 50.0, *_LEVEL))  # gz-sim draws a light's outline where it is
    leaves(sun, direction=(-0.4, 0.3, -1.0), diffuse=(0.9, 0.9, 0.9, 1.0), cast_shadows="true")
    ground = child(world, "model", name="ground")
    leaves(ground, static="true")
    link = child(ground, "link", name="ground")
    floor = Solid("plane", {"normal": (0, 0, 1), "size": (100, 100)}, _LEVEL, _LEVEL)
    _add_solid(link, floor, _FLOOR_COLOUR, build.friction)
    for index, block in enumerate(terrain(parameters.sim)):
        box = Solid("box", {"size": block.size}, block.centre, (0.0, block.pitch, block.yaw))
        colour = (*block.colour, 1.0) if block.colour else _BLOCK_COLOURS[index % 2]
        _add_solid(link, box, colour, block.friction or build.friction)


def _add_link(model: Element, link: Link, link_to_torso: Transform, build: Build) -> None:
    element = child(model, "link", name=link.name)
    leaves(element, pose=link_to_torso.position + to_euler(link_to_torso.rotation))
    mass, centre, inertia = _loaded(link, 0.0 if link.parent else build.backpack)
    if link.parent and LEGS.start <= link.joint_index < LEGS.stop:
        inertia = (*(moment + _STEADYING for moment in inertia[:3]), *inertia[3:])
    inertial = child(element, "inertial")
    leaves(inertial, pose=centre + _LEVEL, mass=mass)
    leaves(child(inertial, "inertia"), **dict(zip(("ixx", "iyy", "izz", "ixy", "ixz", "iyz"), inertia)))
    is_foot = link.name in FOOT_LINKS
    for solid in solids_of(link):
        # The box that is drawn for a foot has corners that no sole has.
        _add_solid(
            element, solid._replace(collides=solid.collides and not is_foot), COLOURS[solid.colour], build.friction
        )
    if is_foot:
        outward = OUTWARD[FOOT_LINKS.index(link.name)]
        for x, y in LEFT_SOLE_PADS:
            pad = Solid("sphere", {"radius": PAD_RADIUS}, (x, outward * y, PAD_RADIUS - NAO_LEG.ankle_height), _LEVEL)
            _add_solid(element, pad, COLOURS["dark"], build.friction)


def _loaded(link: Link, load: float) -> tuple[float, Floats, Floats]:
    """Mass, centre and inertia of the link with a point mass on the robot's back."""
    mass, apart = link.mass + load, np.subtract(BACKPACK_IN_TORSO, link.centre_of_mass)
    added = link.mass * load / mass * (apart @ apart * np.eye(3) - np.outer(apart, apart))
    inertia = link.inertia_si + added[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)]
    return mass, tuple((link.centre_of_mass + apart * load / mass).tolist()), tuple(inertia.tolist())


def _add_joint(model: Element, link: Link) -> None:
    joint = child(model, "joint", name=joint_name(link), type="revolute")
    leaves(joint, parent=link.parent, child=link.name)
    axis, start = child(joint, "axis"), CROUCH[link.joint_index]
    leaves(axis, xyz=link.axis)
    leaves(child(axis, "limit"), lower=link.joint.lower - start, upper=link.joint.upper - start)


def _add_solid(link: Element, solid: Solid, colour: Floats, friction: float) -> None:
    for role in ("visual", "collision") if solid.collides else ("visual",):
        element = child(link, role, name=f"{role}_{len(link)}")
        leaves(element, pose=solid.centre + solid.angles)
        leaves(child(child(element, "geometry"), solid.kind), **solid.size)
        if role == "visual":
            leaves(child(element, "material"), ambient=colour, diffuse=colour)
        else:
            surface = child(element, "surface")
            leaves(child(child(surface, "friction"), "ode"), mu=friction, mu2=friction)
            # ODE puts the two sides' stiffnesses in series, and adds their dampings.
            leaves(child(child(surface, "contact"), "ode"), kp=2 * _PAD_STIFFNESS, kd=_PAD_DAMPING / 2, max_vel=1.0)
