"""Rooms, and what the simulated sonars and bumpers make of them."""

import math

import numpy as np
import pytest

from nao_gait import Parameters
from nao_gait.errors import FileError
from nao_gait.sim.build import Build
from nao_gait.sim.room import SHIPPED, room
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.surroundings import Surroundings
from nao_gait.tools.cli import main
from nao_gait.virtual.gazebo.sdf import sdf

from support import frame

CLEAN = "boxes:\n  - centre: [1.0, 0.0, 0.25]\n    size: [0.2, 0.4, 0.5]\n"


def read(tmp_path, content):
    (path := tmp_path / "room.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return room(str(path))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        b"\xef\xbb\xbf# caf\xc3\xa9\n" + CLEAN.encode(),
        "boxes: [{center: [1, 0], size: ['0.2', 4e-1, .5], name: crate}]\nramps:\n",
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_files_room(tmp_path, content):
    assert read(tmp_path, content) == read(tmp_path, CLEAN) == [((1.0, 0.0, 0.25), (0.2, 0.4, 0.5), 0.0)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("boxes", "boxs"), "line 1: 'boxs' is not known here; use boxes, ramps, patches"),
        (CLEAN.replace("0.4, ", ""), "line 3: size needs 3 numbers"),
        (CLEAN.replace("0.4", "-0.4"), "line 3: size has -0.4; use 0.001 to 50 m"),
        (CLEAN.replace("0.4", "40 cm"), "line 3: size needs 3 numbers"),
        (CLEAN.replace("0.4", ".nan"), "line 3: size needs 3 numbers"),
        (CLEAN.replace("0.4", "nan"), "line 3: size has nan"),
        (CLEAN.replace("    size: [0.2, 0.4, 0.5]\n", ""), "line 2: size is missing"),
        (CLEAN + "    yaw: 45\n", "line 4: yaw has 45"),
        (CLEAN + "    size: [1, 1, 1]\n", "line 4: 'size' stands twice"),
        (CLEAN.replace("  - ", "    "), 'line 2: boxes needs a list, in which each entry begins with "- "'),
        (CLEAN.replace("    size", "\tsize"), "line 3: YAML allows no tab"),
        (CLEAN.replace("1.0", "0.2"), "line 2: this is where the robot starts"),
        (CLEAN + CLEAN[7:] * 200, "line 402: a room may have 200 things at most"),
        ("ramps:\n  - {centre: [2, 0], size: [1, 1], rise: 10}", "line 2: rise has 10; use 0 to 1 m"),
        ("", "expected names"),
    ],
)
def test_a_bad_file_gets_its_line_and_the_cause(tmp_path, content, cause):
    with pytest.raises(FileError) as error:
        read(tmp_path, content)
    assert str(error.value).startswith(f"{tmp_path}/room.yaml: {cause}")


def test_a_bad_room_ends_a_command_before_anything_starts(tmp_path, capsys):
    assert main(["up", "--robot", "sim", "--world", str(tmp_path / "absent.yaml")]) == 2
    assert "absent.yaml: No such file" in capsys.readouterr().err


def test_a_turned_ramp_rises_from_the_floor_and_a_patch_has_its_own_friction(tmp_path):
    text = "ramps: [{centre: [0, 2], size: [1, 0.5], rise: 0.1, yaw: 1.5708}]\n"
    blocks = read(tmp_path, text + "patches: [{centre: [0, 0], size: [1, 1], friction: 0.2}]")
    simulation = Simulation(Build(), blocks=blocks)
    ramp = simulation.data.geom(1)
    ends = [ramp.xpos + ramp.xmat.reshape(3, 3) @ (simulation.model.geom(1).size * (end, 0, 1)) for end in (-1, 1)]
    assert np.ravel(ends) == pytest.approx((0.0, 1.5, 0.0, 0.0, 2.5, 0.1), abs=1e-3)
    assert 0.2 in simulation.data.contact.friction[:, 0]


@pytest.mark.parametrize("name", SHIPPED)
def test_gazebo_gets_each_thing_of_a_shipped_room(name):
    flat, furnished = (sdf(Parameters().updated({"sim.world": world}), "", "ionic") for world in ("flat", name))
    assert furnished.count("<collision") - flat.count("<collision") == len(room(name))


def sensed(tmp_path, box, samples=1, **shares):
    blocks, p = read(tmp_path, f"boxes: [{box}]"), {"sim.false_echoes": 0.0, "sim.missing_echoes": 0.0}
    p = Parameters().updated(p | {f"sim.{name}_echoes": share for name, share in shares.items()})
    surroundings = Surroundings(Simulation(Build(), blocks=blocks), blocks, p.sim)
    return np.array([surroundings.added_to(frame(0, time=0.101 * sample)).sonar for sample in range(samples)])


@pytest.mark.parametrize(
    ("box", "echoes"),
    [
        ("{centre: [0.65, 0], size: [0.1, 2, 1]}", (0.58, 0.58)),
        ("{centre: [0.22, 0], size: [0.1, 2, 1]}", (0.2, 0.2)),  # nearer than they can tell
        ("{centre: [1.0, 0], size: [0.1, 2, 1]}", (math.inf, math.inf)),
        ("{centre: [0.4, 0.3], size: [0.01, 0.01, 1]}", (0.47, math.inf)),  # a thin pole
        ("{centre: [0.0, 0.4], size: [0.1, 0.1, 1]}", (math.inf, math.inf)),  # beside the cone
        ("{centre: [-0.5, 0], size: [0.1, 2, 1]}", (math.inf, math.inf)),
    ],
)
def test_a_sonar_hears_the_nearest_thing_in_its_cone(tmp_path, box, echoes):
    assert sensed(tmp_path, box)[0] == pytest.approx(echoes, abs=0.04)


def test_some_echoes_are_false_and_some_are_missing(tmp_path):
    false = sensed(tmp_path, "{centre: [5, 0], size: [1, 1, 1]}", 400, false=0.1)
    missing = sensed(tmp_path, "{centre: [0.65, 0], size: [0.1, 2, 1]}", 400, missing=0.2)
    assert (np.isfinite(false).mean(), np.isinf(missing).mean()) == pytest.approx((0.1, 0.2), abs=0.04)
