"""`calibrate` changes the values in a user's file, and nothing else."""

import codecs
import re

import pytest

from nao_gait.calibration.file import Calibration
from nao_gait.tools.cli import main

MINE = """\
# Müller's NAO, à gauche
nao_gait_calibration: '1'

joint_offsets:
    # measured with a ruler
    LHipRoll: 0.02  # after the fall
    RHipRoll: -8.123456e-3
#    LKneePitch: 0.03
imu_mounting: {roll: 0.010}  # tilted
# the end
"""


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *((b"", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "utf-16-le", "cp1252", "cp850")),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_only_the_value_changes_in_any_encoding(tmp_path, mark, encoding, end):
    (path := tmp_path / "nao.yaml").write_bytes(mark + MINE.replace("\n", end).encode(encoding))
    path.chmod(0o640)
    assert main(["calibrate", str(path), "--offsets-only", "--offset", "LHipRoll=0.05"]) == 0
    assert path.read_bytes() == mark + MINE.replace("0.02", "0.05").replace("\n", end).encode(encoding)
    assert path.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    "text",
    [
        MINE,
        "nao_gait_calibration: 1  # one",
        "nao_gait_calibration: 1\njoint_offsets:\n#  RHipRoll: 0.01\n",
        "nao_gait_calibration: 1\njoint_offsets:  # none yet\n  # RHipRoll: 0.01\n\n# cells\nfsr_gains:\n# last\n",
        "nao_gait_calibration: 1\njoint_offsets: {}  # none yet\n# cells\nfsr_gains: ~  # later\n",
        "nao_gait_calibration: 1\njoint_offsets.LHipRoll: '0.01'  # dotted\n",
        "# above\n---  # start\n# below\nnao_gait_calibration: 1\n...\n# after\n",
        "nao_gait_calibration: 1\njoint_offsets:\n  LHipRoll: &both 0.01  # left\n  RHipRoll: *both  # right\n",
        "nao_gait_calibration: 1\njoint_offsets:\n  RHipRoll: &both 0.01  # right\n  LHipRoll: *both  # left\n",
        "/**:\n  ros__parameters:  # as for ROS\n    nao_gait_calibration: 1\n    joint_offsets:\n      LHipRoll: 0\n",
        "{nao_gait_calibration: 1}  # in braces\n",
    ],
)
def test_new_values_find_their_place_and_every_comment_stays(tmp_path, text):
    (path := tmp_path / "nao.yaml").write_text(text, encoding="utf-8")
    new = {"joint_offsets.LHipRoll": 1e-5, "joint_offsets.LAnkleRoll": -0.03, "fsr_gains.left_rear_left": 1.5}
    wanted = Calibration.load(path).updated(new)
    wanted.save(path)
    assert Calibration.load(path) == wanted
    assert re.findall("#.*", path.read_text(encoding="utf-8")) == re.findall("#.*", text)


def test_a_new_value_goes_under_its_group_and_not_under_the_next_ones_comment(tmp_path):
    text = "nao_gait_calibration: 1\njoint_offsets:\n   RHipRoll: 0.012345678901234567  # r\n{}\n# IMU\nimu_mounting:\n"
    (path := tmp_path / "nao.yaml").write_text(text.format(""))
    assert main(["calibrate", str(path), "--offsets-only", "--offset", "LHipRoll=0.05"]) == 0
    assert path.read_text() == text.format("   LHipRoll: 0.05\n")


def test_a_layout_that_cannot_be_edited_is_left_alone(tmp_path, capsys):
    text = "nao_gait_calibration: 1\njoint_offsets.LHipRoll: 0.01\njoint_offsets: {LHipRoll: 0.01}\n"
    (path := tmp_path / "nao.yaml").write_text(text)
    assert main(["calibrate", str(path), "--offsets-only", "--offset", "LHipRoll=0.05"]) == 2
    assert "nao.yaml: its layout cannot be edited; write each value once" in capsys.readouterr().err
    assert path.read_text() == text
