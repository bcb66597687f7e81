import dataclasses
import math
import re

import pytest

from nao_gait import ParameterError, Parameters, Walker
from nao_gait.calibration.file import Calibration
from nao_gait.parameters import SPECS, files
from nao_gait.parameters.changes import risks, users_own
from nao_gait.parameters.everyday import EVERYDAY, everyday_first
from nao_gait.parameters.history import WALK_BEFORE
from nao_gait.reading.tree import read_values
from nao_gait.ros.base.graph import NODES
from nao_gait.tools.describe import parameter_reference

from support import ROOT, frame


def test_every_parameter_is_described_and_its_default_is_allowed():
    for name, spec in SPECS.items():
        assert spec.description.endswith("."), name
        assert spec.check(name, spec.default) == spec.default
        assert isinstance(spec.default, bool | str) or -math.inf < spec.bounds[0] < spec.bounds[1] < math.inf


def test_each_description_stands_alone_and_says_what_more_or_less_does():
    for name, spec in SPECS.items():
        assert "likewise" not in spec.description.lower(), name
        if spec.bounds and not spec.gone and name not in ("naoqi.port", "sim.seed"):
            assert re.search(r"\. (More|Less|Higher|Lower|Longer|Shorter)\b", spec.description), name


def test_each_group_belongs_to_one_node():
    owned = [group for groups in NODES.values() for group in groups]
    assert sorted(owned) == sorted(field.name for field in dataclasses.fields(Parameters))


def test_the_reference_page_is_current():
    assert (ROOT / "docs/parameters.md").read_text(encoding="utf-8").rstrip() == parameter_reference()


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("gait.hip_hieght", 0.22, "nearest is 'gait.hip_height'"),
        ("gait.hip_height", 220, r"220 is out of range \(is it in mm\?\); use 0\.19 to .* m"),
        ("gait.hip_height", math.nan, "out of range"),
        ("gait.hip_height", "low", "not a number"),
        ("gait.hip_height", True, "not a number"),
        ("sim.seed", 1.5, "not a whole number"),
        ("landing.enabled", 1, "use true, false"),
        ("posture.strategy", "knee", "use hip, ankle, both, off"),
    ],
)
def test_a_bad_override_is_refused_with_its_cause(name, value, message):
    with pytest.raises(ParameterError, match=message):
        Walker.from_preset("lola", {name: value})


def test_presets():
    assert [files.load(preset).robot.cycle for preset in files.PRESETS] == [0.012, 0.02, 0.012, 0.012]
    with pytest.raises(ParameterError, match="use lola, naoqi"):
        Walker.from_preset("../lola")


def test_a_link_and_a_paper_combine_in_either_order_and_a_back_end_brings_its_link():
    both = files.load("naoqi,liu2015")
    assert both == files.load("liu2015,naoqi")
    assert (both.robot.cycle, both.balance.joint_delay, both.limits.turn) == (
        0.02,
        files.load("naoqi").balance.joint_delay,
        1.7,
    )
    assert both.balance.joint_delay > 1.5 * Parameters().balance.joint_delay
    assert (both.gait, both.natural, both.posture) == ((liu := files.load("liu2015")).gait, liu.natural, liu.posture)
    on_a_v5 = files.load_for("naoqi", "liu2015", [], {})
    assert (on_a_v5.robot.cycle, on_a_v5.natural, on_a_v5.limits.forward) == (0.02, liu.natural, 0.2)
    assert users_own(on_a_v5.values()) == ("naoqi,liu2015", {})
    with pytest.raises(ParameterError, match="contradict"):
        files.load("liu2015,hugel2012")


def test_a_refused_change_changes_nothing():
    walker = Walker.from_preset()
    with pytest.raises(ParameterError):
        walker.set_parameters({"gait.lean": 0.1, "gait.hip_height": 9.0})
    assert walker.parameters == files.load()


@pytest.mark.parametrize(
    "text",
    [
        "/**:\n  ros__parameters:\n    gait: {lean: 0.1}\n    posture: {strategy: off}\n    limits: {turn: 1}",
        "nao:\n  gait_generator:\n    ros__parameters: {gait.lean: 1e-1, limits.turn: 1.0, posture.strategy: 'off'}",
        "gait.lean: 0.1\nlimits.turn: 1\nposture.strategy: off\n",
        "gait.lean: 0.1\nlimits.turn: 1.0\nposture.strategy: 'off'\nuse_sim_time: false\n",  # as rqt saves it
    ],
)
def test_files_may_be_nested_dotted_or_flat(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    expected = files.load(overrides={"gait.lean": 0.1, "limits.turn": 1.0, "posture.strategy": "off"})
    assert files.load("lola", [tmp_path / "mine.yaml"]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "No such file"),
        ("gait: [1", "not readable as YAML"),
        ("- gait", "expected parameter names"),
        ("gait.lean: 0.1\ngait.lean: 0.2", "line 2: 'gait.lean' stands twice"),
        ("gait.lean: 0.1\ngait: {lean: 0.2}", "set twice"),
        ("gait: &loop {lean: *loop}", "nested|not readable"),
        ("gait: {leen: 0.1}", "nearest is 'gait.lean'"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, message):
    if text:
        (tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(ParameterError, match=rf"bad\.yaml: .*({message})"):
        files.load("lola", [tmp_path / "bad.yaml"])


def test_a_whole_file_saved_in_a_simulator_loads_whole_and_its_risks_on_a_v5_are_named():
    path = ROOT / "test/data/parameters_saved_whole.yaml"
    on_a_v5, stored = files.load_for("naoqi", None, [path], {}), files.values_of([path])
    assert {name for name, value in stored.items() if on_a_v5.values()[name] != value} == {"robot.backend"}
    found = risks(on_a_v5)
    assert {"limits.forward", "limits.turn", "robot.cycle", "balance.joint_delay"} <= found.keys()
    assert found["robot.cycle"] == "robot.cycle is 0.012, but the naoqi link has 0.02"
    assert not risks(files.load_for("sim", None, [path], {}))


@pytest.mark.parametrize("backend", ["naoqi", "lola"])
@pytest.mark.parametrize("generator", files.GENERATOR_NAMES)
def test_nothing_but_the_user_raises_a_physical_robots_limits(backend, generator):
    walker = Walker(cautious := files.load_for(backend, None, [], {}))
    walker.set_parameters({"gait.generator": generator})
    for cycle in range(3):
        walker.step(frame(cycle))
    assert walker.supervisor.gait.name == generator
    assert walker.parameters.limits.steady_tilt == cautious.limits.steady_tilt
    assert not risks(walker.parameters)
    assert users_own(walker.parameters.values())[0] == backend


def test_a_file_that_the_first_release_saved_whole_keeps_its_walk_and_a_partial_one_gets_the_new_defaults(tmp_path):
    whole = files.load(layers=[ROOT / "test/data/parameters_saved_whole.yaml"]).values()
    assert {name: whole[name] for name in WALK_BEFORE} == WALK_BEFORE
    assert whole["calm.share"] == 0.0
    (path := tmp_path / "some.yaml").write_text("reactive.lift: 0.015")
    assert files.load(layers=[path]) == files.load(overrides={"reactive.lift": 0.015})


@pytest.mark.parametrize("generator", ["lip", "natural"])
@pytest.mark.parametrize("link", files.LINKS)
def test_a_change_of_generator_gives_what_starting_with_it_gives_on_either_link(link, generator):
    reactive, other = files.load(link), files.load(link, overrides={"gait.generator": generator})
    assert other.posture.hip_pitch_kp == files.generator_defaults(generator)["posture.hip_pitch_kp"]
    for before, after in ((reactive, other), (other, reactive)):
        old, new = before.gait.generator, after.gait.generator
        changes = files.changes_for_generator(before.values(), old, new, walk=before)
        assert before.updated({**changes, "gait.generator": new}).values() == after.values()


def test_the_first_releases_walk_gets_another_generators_gains_and_then_its_own_back():
    first, lip = (
        files.load(layers=[ROOT / "test/data/parameters_saved_whole.yaml"]),
        files.load(overrides={"gait.generator": "lip"}),
    )
    there = first.updated(files.changes_for_generator(first.values(), "reactive", "lip", walk=first))
    brought = files.generator_defaults("lip").keys() - WALK_BEFORE.keys()
    wanted = first.updated({name: lip.values()[name] for name in brought})
    assert (there.posture, there.landing) == (wanted.posture, wanted.landing) != (first.posture, first.landing)
    assert there.gait.lean == 0.11  # the file has its own
    assert there.updated(files.changes_for_generator(there.values(), "lip", "reactive", walk=there)) == first


def test_only_a_file_without_a_format_number_can_be_from_the_first_release(tmp_path):
    whole = read_values(ROOT / "test/data/parameters_saved_whole.yaml")
    swing = {name: value for name, value in whole.items() if name.startswith("swing.")}
    (path := tmp_path / "new.yaml").write_text(files.to_yaml(whole))
    assert files.values_of([path]) == whole
    path.write_text("".join(f"{name}: {value}\n" for name, value in swing.items()))
    assert (len(swing), files.load(layers=[path]).swing.lead) == (4, Parameters().swing.lead)


@pytest.mark.parametrize(("number", "message"), [(3, "its format is 3, .* upgrade it"), ("two", "the format's number")])
def test_a_format_that_is_unknown_is_refused(tmp_path, number, message):
    (path := tmp_path / "mine.yaml").write_text(f"nao_gait_parameters: {number}\ngait.lean: 0.1\n")
    with pytest.raises(ParameterError, match=message):
        files.load(layers=[path])


def test_a_parameter_that_is_gone_moves_its_heir_and_is_named_once(caplog, monkeypatch):
    monkeypatch.setattr("nao_gait.parameters._unmentioned", {"balance.wait_per_roll"})
    for _ in range(2):
        halved = files.load(overrides={"balance.wait_per_roll": SPECS["balance.wait_per_roll"].default / 2})
    assert halved.balance.time_for_inside == pytest.approx(Parameters().balance.time_for_inside / 2)
    assert caplog.text.count("balance.wait_per_roll is gone. Replaced by balance.time_for_inside") == 1
    both = files.load(overrides={"landing.lead": 0.07, "balance.joint_delay": 0.06})
    assert (both.balance.joint_delay, files.load(overrides={"landing.lead": 0.07}).balance.joint_delay) == (
        0.06,
        pytest.approx(0.07),
    )


def test_the_parameters_that_users_tune_come_first_and_those_that_are_gone_last():
    names = everyday_first(SPECS)
    assert names[: len(EVERYDAY)] == list(EVERYDAY)
    assert SPECS[names[-1]].gone


def test_a_calibration_seeds_the_servos_model(tmp_path):
    Calibration(servos=(0.07, 2.5, 1.1)).save(path := tmp_path / "nao.yaml")
    p = files.load_for("lola", None, [], {"robot.calibration": str(path)})
    assert (p.balance.joint_delay, p.estimator.servo_softness, p.estimator.servo_briskness) == (0.07, 2.5, 1.1)
    assert not risks(p)
