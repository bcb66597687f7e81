import pytest

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS
from nao_gait.runtime.launch_arguments import check_names, parameter_values

KNOWN = ["namespace", "params_file", "preset", "seed", "record", *SPECS]
PARAMETER_OF = {"seed": "sim.seed"} | {name: name for name in SPECS}


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("param_file", "params_file"),
        ("Seed", "seed"),
        ("limits.foward", "limits.forward"),
        ("limits_forward", "limits.forward"),
        ("backward", "limits.backward"),
    ],
)
def test_an_unknown_name_is_refused_with_the_nearest(name, nearest):
    with pytest.raises(UserError, match=f"'{name}'; the nearest is '{nearest}'"):
        check_names(["seed", name], KNOWN, all_ours=True)


def test_parameters_and_launchs_own_names_pass():
    assert check_names(["limits.forward", "launch-prefix", "sigterm_timeout", "seed"], KNOWN, all_ours=True) == []


def test_an_including_files_own_names_pass_in_silence():
    names = ["map", "nav2_params_file", "robot.name", "camera.fps", "use_sim_time", "ros_remaps", "global_params"]
    assert check_names(names, KNOWN, all_ours=False) == []


def test_when_included_a_near_miss_is_a_warning_and_a_mistyped_parameter_is_refused():
    (warning,) = check_names(["param_file"], KNOWN, all_ours=False)
    assert "did you mean 'params_file'" in warning
    with pytest.raises(UserError, match=r"the nearest is 'limits\.forward'"):
        check_names(["limits.foward"], KNOWN, all_ours=False)


def test_values_get_their_parameters_types_and_empty_ones_set_nothing():
    given = {"limits.forward": "0.1", "sim.view": "True", "posture.strategy": "off", "seed": "", "map": "a.yaml"}
    assert parameter_values(given, PARAMETER_OF, {"robot.backend": "sim"}) == {
        "limits.forward": 0.1,
        "sim.view": True,
        "posture.strategy": "off",
        "robot.backend": "sim",
    }


def test_two_values_for_one_parameter_are_refused():
    assert parameter_values({"seed": "3", "sim.seed": "3"}, PARAMETER_OF, {}) == {"sim.seed": 3}
    with pytest.raises(UserError, match=r"sim\.seed:=4 contradicts seed:=3"):
        parameter_values({"seed": "3", "sim.seed": "4"}, PARAMETER_OF, {})
    with pytest.raises(UserError, match="contradicts the launch file"):
        parameter_values({"robot.backend": "lola"}, PARAMETER_OF, {"robot.backend": "sim"})
