"""`nao-gait replay`: feed a recording's sensors through the stages again, and compare the commands."""

from __future__ import annotations

import argparse
from array import array
from pathlib import Path

import numpy as np

from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES
from nao_gait.parameters import files
from nao_gait.signals import Array
from nao_gait.tools import options

_SAME = 1e-9  # rad


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("replay", help="run a recording through the stages again", description=__doc__)
    options.add_recording_options(parser)
    options.add_change_options(parser, "the recording's")
    parser.add_argument("--plot", metavar="FILE.png", type=Path, help="also draw the differences over time")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.recording.reader import Recording
    from nao_gait.recording.replay import is_from_an_earlier_release, replay, starting_parameters

    changes = files.values_of([*args.params, dict(args.set)])
    if args.plot:
        options.prepare_output(args.plot)
    recording, numbers = Recording(args.file, args.namespace), array("d")
    late: list[float] = []
    for time, recorded, replayed in replay(recording, changes, late):
        numbers.extend((time, *(new - old for old, new in zip(recorded, replayed))))
    table = np.frombuffer(numbers).reshape(-1, 1 + JOINT_COUNT)
    if recording.is_cut:
        print("The file is cut off; this is the part before that.")
    if external := starting_parameters(recording).robot.external:
        print(f"Your own nodes ran in the place of {external}. The replay runs the suite's, so commands may differ.")
    if is_from_an_earlier_release(recording):
        print("An earlier release recorded this. The replay runs today's stages, so commands will differ.")
    if late:
        print(
            f"{len(late)} commands came too late for the robot, the first at {late[0]:.3f} s, so the motors got older"
            " ones. They are not compared. If frames were dropped too, later commands may differ."
        )
    if not len(table):
        print("The robot was never awake in this recording, so there are no commands to compare.")
        return 0
    times, differences = table[:, 0], table[:, 1:]
    _describe(times, differences)
    if args.plot:
        _draw(times, differences, args.plot)
    return 0


def _describe(times: Array, differences: Array) -> None:
    sizes = np.abs(differences)
    differing = sizes.max(axis=1) > _SAME
    if not differing.any():
        print(f"All {len(times)} commands are reproduced.")
        return
    print(
        f"{differing.sum()} of {len(times)} commands differ, the first at {times[differing.argmax()]:.3f} s by the"
        " recording's clock."
    )
    print(f"{'joint':16}{'rms (rad)':>10}{'largest':>10}{'at (s)':>16}")
    for name, column in zip(JOINT_NAMES, sizes.T):
        if column.max() > _SAME:
            print(f"{name:16}{np.sqrt(np.mean(column**2)):10.5f}{column.max():10.5f}{times[column.argmax()]:16.3f}")


def _draw(times: Array, differences: Array, path: Path) -> None:
    from nao_gait.analysis.figures import draw_series, new_figure, save

    figure, (panel,) = new_figure("Replayed less recorded command, for the five joints that differ most", 1, height=4.0)
    for joint in np.abs(differences).max(axis=0).argsort()[:-6:-1]:
        draw_series(panel, times - times[0], differences[:, joint], JOINT_NAMES[joint])
    panel.set(xlabel="time since waking (s)", ylabel="rad")
    panel.legend(fontsize="small")
    save(figure, path)
