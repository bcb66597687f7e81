"""Which frames a fit may use."""

import numpy as np
import pytest

from nao_gait.calibration.correction import Correction
from nao_gait.calibration.file import Calibration
from nao_gait.errors import FileError
from nao_gait.identification.log import LogWriter, stretches
from nao_gait.identification.reading import read_log, uncalibrated
from nao_gait.model.poses import STAND
from nao_gait.recording.reader import Recording

from support import DT, ROOT, frame, readings


def stepping(spoiled=range(0), latency=0.001, skipped=False, **changes):
    """Twelve seconds in which the commands keep moving."""
    writer = LogWriter()
    for cycle in range(1000):
        moving = readings(stiff=True, applied_positions=tuple(np.add(STAND, 0.01 * (cycle % 20))))
        if cycle not in spoiled:
            writer.add(cycle * DT, moving, 0.001)
        elif not skipped:
            writer.add(cycle * DT, moving._replace(**changes), latency)
    return writer.log()


def test_a_sound_run_is_used_whole_and_each_frame_has_the_command_that_answered_it():
    log = stepping()
    assert (log.usable.all(), log.left_out, log.cycle) == (True, {}, pytest.approx(DT))
    assert log.commands[4] == pytest.approx(np.add(STAND, 0.05))


@pytest.mark.parametrize(
    ("spoiled", "how", "cause", "least"),
    [
        (range(500, 550), {"acceleration": (9.81, 0.0, 0.0)}, "the robot fell", 4.0),
        (range(500, 502), {"fault": "no usable data from the gyro"}, "the robot had a fault", 4.0),
        (range(500, 501), {"gyro": (np.nan, 0.0, 0.0)}, "the robot had a fault", 4.0),
        (range(500, 502), {"skipped": True}, "frames are missing", 0.25),
        (range(500, 501), {"latency": 0.02}, "commands were late", 0.25),
        (range(506, 507), {"applied_positions": tuple(np.add(STAND, 0.01 * 5))}, "commands were late", 0.25),
        (range(500, 550), {"stiff": False}, "the robot was limp or crouched", 0.55),
    ],
)
def test_trouble_is_left_out_with_its_surroundings_and_named(spoiled, how, cause, least):
    log = stepping(spoiled, **how)
    assert list(log.left_out) == [cause]
    assert least < log.left_out[cause] < least + 1.0
    assert not log.usable[spoiled[0]]
    assert len(stretches(log.usable)) == 2


def test_a_run_without_frames_is_refused():
    with pytest.raises(FileError, match="too few frames"):
        LogWriter().log()


@pytest.mark.parametrize("every", [2, 40])
def test_a_thinned_bag_is_refused(every):
    writer = LogWriter()
    for cycle in range(0, 1000, every):
        writer.add(cycle * DT, readings(), 0.0)
    with pytest.raises(FileError, match="needs every cycle"):
        writer.log()


def test_a_calibration_is_not_undone_in_a_run_that_had_none():
    recording = Recording(ROOT / "test/data/recording_format_1.mcap")
    log, (remark,) = read_log(recording, Calibration(gyro_scale=(1.1, 1.1, 1.1)))
    assert (log.gyro == read_log(recording)[0].gyro).all()
    assert "is not used" in remark


def test_undoing_a_calibration_gives_the_raw_sensors_back():
    rng, writer = np.random.default_rng(0), LogWriter()
    calibration = Calibration(
        (0.03, -0.02), tuple(rng.uniform(1, 2, 8)), tuple(rng.uniform(0, 0.3, 8)), gyro_scale=(0.95, 1.02, 1.07)
    )
    raw = frame(0, gyro=[0.3, -0.2, 0.5], acceleration=[1.0, -2.0, 9.0])
    seen = Correction(calibration).frame(raw)
    for cycle in range(5):
        sensors = {name: tuple(np.ravel(getattr(seen, name))) for name in ("gyro", "acceleration", "foot_forces")}
        writer.add(cycle * DT, readings(**sensors), 0.0)
    log = uncalibrated(writer.log(), calibration)
    assert (*log.gyro[0], *log.acceleration[0], *log.cells[0]) == pytest.approx(
        (*raw.gyro, *raw.acceleration, *np.ravel(raw.foot_forces))
    )


def test_a_recording_of_format_1_is_read():
    log, remarks = read_log(Recording(ROOT / "test/data/recording_format_1.mcap"))
    assert (log.cycle, remarks) == (pytest.approx(DT), [])
    assert log.time[-1] > 0.1
