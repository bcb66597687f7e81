"""Files as people really save them."""

import codecs

import numpy as np
import pytest

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.gait.footstep_file import read_footsteps
from nao_gait.parameters import SPECS, files
from nao_gait.reading.text import MAX_BYTES
from nao_gait.signals import Footstep, Velocity
from nao_gait.sim.scenario import read_scenario

# For each kind: a file, its reader, and what that must find.
KINDS = {
    "parameters": (
        "# réglé à 5°\n/**:\n  ros__parameters:\n    gait:\n      lean: 1e-1\n    limits.turn: 1\n",
        lambda path: files.values_of([path]),
        {"gait.lean": 0.1, "limits.turn": 1.0},
    ),
    "calibration": (
        "# Müller's\nnao_gait_calibration: 1\nimu_mounting:\n  roll: 1e-3\n",
        lambda path: Calibration.load(path).imu_mounting,
        (0.001, 0.0),
    ),
    "footsteps": (
        "side,x,y,yaw\n# à gauche\nleft,0.03,0.1,0\nright,3e-2,-0.1,-0.2\n",
        read_footsteps,
        [Footstep(0, 0.03, 0.1, 0.0), Footstep(1, 0.03, -0.1, -0.2)],
    ),
    "scenario": (
        "seconds,x,push_y\n# poussée\n2,0.1,0\n1.5,0,-1\n",
        lambda path: [leg[1:] for leg in read_scenario(path).legs],
        [(2.0, Velocity(0.1), 0j), (1.5, Velocity(), -1j)],
    ),
}
ENCODINGS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")
    },
    "utf-16-be with a mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
}
TABLES = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", " "),
    "lined up with spaces and tabs": lambda text: (
        "  " + text.replace(",", "  \t ").replace("\n", " \n ").replace("\t", "", 3)
    ),
    "spaces and decimal commas": lambda text: text.replace(",", " ").replace(".", ","),
    "spaces under a title": lambda text: "side view\nseconds 2 and 3 of try 4\n" + text.replace(",", " "),
    "commas under a title with a column's name": lambda text: "side seconds\n" + text,
    "a column of notes": lambda text: text.replace("\n", ",Notes\n"),
    "capitals": str.upper,
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "comments": lambda text: '# side, seconds, "x\n' * 12 + text.replace("\n", '\n# now, "long ones\n'),
    "a title": lambda text: "Lab 2, second try\n\n" + text,
    "Excel's hint": lambda text: "sep=;\n" + text.replace(",", ";"),
    "quotes": lambda text: "\n".join('"' + line.replace(",", '","') + '"' for line in text.splitlines()),
    "an empty last column": lambda text: text.replace("\n", ",\n"),
}


def read(tmp_path, kind, data):
    (path := tmp_path / "mine").write_bytes(data.encode() if isinstance(data, str) else data)
    return KINDS[kind][1](path)


@pytest.mark.parametrize("kind", KINDS)
def test_every_encoding_and_line_end_gives_the_same(tmp_path, kind):
    text, _, expected = KINDS[kind]
    for name, encode in ENCODINGS.items():
        for end in ("\n", "\r\n", "\r"):
            assert read(tmp_path, kind, encode(text.replace("\n", end))) == expected, (name, end)


@pytest.mark.parametrize("kind", ["footsteps", "scenario"])
@pytest.mark.parametrize("form", TABLES)
def test_a_table_as_a_spreadsheet_saves_it(tmp_path, kind, form):
    assert read(tmp_path, kind, TABLES[form](KINDS[kind][0])) == KINDS[kind][2]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("parameters", "arms:\n  # swing: false\ngait:\n  lean: 0.1\nsim:\n", {"gait.lean": 0.1}),
        ("parameters", "/**:\n  ros__parameters:\n    arms:\n    gait.lean: 0.1\n", {"gait.lean": 0.1}),
        ("parameters", "/**:\n#  ros__parameters:\nleg_ik:\n/nao:\n  robot:\n", {}),
        ("parameters", "gait.lean: '1e-1'\nsim.seed: \"3\"", {"gait.lean": 0.1, "sim.seed": 3}),
        ("parameters", "arms.swing: 'False'\nik: {}\nsim.view: 'on'", {"arms.swing": False, "sim.view": True}),
        ("parameters", "record.file: '010'", {"record.file": "010"}),
        ("parameters", "lola:\n  socket:\n    localhost:10000\n", {"lola.socket": "localhost:10000"}),
        ("calibration", "nao_gait_calibration: 1\nimu_mounting:\n  # roll: 0.01\n", (0.0, 0.0)),
        ("calibration", "nao_gait_calibration: \"1\"\nimu_mounting: {pitch: '-0.02'}", (0.0, -0.02)),
    ],
)
def test_empty_groups_set_nothing_and_quotes_change_no_value(tmp_path, kind, text, expected):
    assert read(tmp_path, kind, text) == expected


def test_neutral_values_in_quotes_leave_the_estimator_to_learn(tmp_path):
    (path := tmp_path / "nao.yaml").write_text(
        "nao_gait_calibration: 1\nimu_mounting: {roll: '0'}\nfsr_gains: {left_rear_left: '1.0'}"
    )
    assert files.load_for("sim", None, [], {"robot.calibration": str(path)}).estimator == files.load().estimator


@pytest.mark.parametrize(
    ("kind", "text", "line", "key"),
    [
        ("parameters", "gait.lean:0.1", 1, "gait.lean"),
        ("parameters", "# note:this\ngait:\n  lean:0.1", 3, "lean"),
        ("parameters", "gait:\n  lean:0.1\n  hip_height: 0.22", 2, "lean"),
        ("parameters", "lola.socket: localhost:10000\ngait.lean:0.1\n", 2, "gait.lean"),
        ("parameters", "/**:\n  ros__parameters:\n    arms.swing:false", 3, "arms.swing"),
        ("parameters", "gait: {hip_height: 0.22, lean:0.1}", 1, "lean"),
        ("parameters", "gait:{lean: 0.1}", 1, "gait"),
        ("parameters", "{sim:1}", 1, "sim"),
        ("calibration", "nao_gait_calibration:1", 1, "nao_gait_calibration"),
        ("calibration", "nao_gait_calibration: 1\njoint_offsets:\n  LHipRoll:-0.01", 3, "LHipRoll"),
    ],
)
def test_a_missing_space_after_a_colon_is_named_with_its_line(tmp_path, kind, text, line, key):
    with pytest.raises(UserError, match=f'mine: line {line}: a space is missing after the colon; write "{key}: "'):
        read(tmp_path, kind, text)


@pytest.mark.parametrize("seed", range(10))
def test_any_values_in_any_layout_come_back_exactly(tmp_path, seed):
    rng = np.random.default_rng(seed)
    names = rng.choice([name for name, spec in SPECS.items() if isinstance(spec.default, float)], 30, replace=False)
    values = {str(name): float(rng.uniform(*SPECS[name].bounds)) for name in names}
    lines = []
    for index, (name, value) in enumerate(values.items()):
        number, (group, _, member) = rng.choice([repr(value), f"{value:.17e}", f"{value:+.17E}"]), name.partition(".")
        entry = rng.choice([f"{name}: {number}", f"{group}: {{{member}: {number}}}"])
        lines.append(f"/nao/node_{index}:\n  ros__parameters:\n    {entry}  # é\n")
    assert read(tmp_path, "parameters", ENCODINGS[rng.choice(list(ENCODINGS))]("".join(lines))) == values


@pytest.mark.parametrize("kind", KINDS)
def test_a_damaged_file_is_read_or_refused_by_name_and_never_crashes(tmp_path, kind):
    rng, refused = np.random.default_rng(0), []
    pieces = [bytes([byte]) for byte in b"\0\xff\n\t :,;\"'-[]{}&*!|>%#?e9"] + [
        b"!!set ",
        b"<<: ",
        b"9" * 5000,
        b"nan",
        b"2001-13-45",
    ]
    for _ in range(300):
        data = bytearray(KINDS[kind][0].encode())
        for at in rng.integers(len(data), size=rng.integers(1, 4)):
            data[at : at + rng.integers(6)] = pieces[rng.integers(len(pieces))]
        try:
            read(tmp_path, kind, bytes(data))
        except UserError as error:
            refused.append(str(error))
    assert len(refused) > 100
    assert all("mine: " in message for message in refused)


@pytest.mark.parametrize(
    ("kind", "data", "message"),
    [
        ("parameters", "gait.lean: 7", r"out of range \(is it in degrees\?\); use -0.1 to 0.25 rad"),
        ("parameters", "gait.lean: 0,1", "write a decimal point"),
        ("parameters", "Gait.Lean: 0.1", "nearest is 'gait.lean'"),
        ("parameters", "gait.lean:", "not a number"),
        ("parameters", "gait:\n  lean:\n", "gait.lean: None is not a number"),
        ("parameters", "gait.lean: '0,1'", "write a decimal point"),
        ("parameters", "gait.lean: '7'", "out of range"),
        ("parameters", "landing.enabled: 'maybe'", "use true, false"),
        ("parameters", "record.file: 2026", "put its value in quotes"),
        ("parameters", "gait:\n\tlean: 0.1", "line 2: YAML allows no tab"),
        ("parameters", "gait:\n  lean = 0.1", 'line 2: .* in place of "="; write "lean: "'),
        ("calibration", "nao_gait_calibration: '4'", "its format is 4, .* upgrade"),
        ("parameters", "gait:\n  lean:\xa00.1", "line 2: it has a no-break space"),
        ("calibration", "nao_gait_calibration: one", "has to be the format's number"),
        ("footsteps", "side x y\nleft 0.03", "line 2 has too few cells"),
        ("footsteps", "side x y\nleft,0.03,0.1", "separate them as in the header"),
        ("footsteps", "side x y jaw\n", "nearest is 'yaw'"),
        ("footsteps", "left 0.03 0.1\nside x y\nright 0 -0.1", "line 1 .* above the header"),
        ("footsteps", "side,x,y\nleft,0.48,0.05\nright,0.52,-0.05", "line 3: .* other sole's frame"),
        ("parameters", "gait.leen: {}", "nearest is 'gait.lean'"),
        ("parameters", "robot.calibration: é".encode("cp1252"), "unknown code page"),
        ("parameters", "#" * (MAX_BYTES + 1), "larger than 256 kB"),
        ("parameters", "a: " + "[" * 100_000, "more than 16 levels"),
        ("parameters", "a: [" + "1," * 30_000 + "]", "more than 20000"),
        ("parameters", "a: &a [1, 1]\nb: &b [*a, *a]", "alias"),
        (
            "calibration",
            "nao_gait_calibration: 1\njoint_offsets: {LHipRol: 0.01}",
            "nearest is 'joint_offsets.LHipRoll'",
        ),
        ("footsteps", "side,x,y\nleft,30,100", "line 2: x is 30, which is out of range; use -0.5 to 0.5 m"),
        ("footsteps", "side,x,y,jaw\n", "nearest is 'yaw'"),
        ("footsteps", "side,x,y,X\n", "stands twice"),
        ("footsteps", "side,x,y\nleft,0,03,0,1", "decimal commas need semicolons"),
        ("footsteps", "left,0.03,0.1\nside,x,y\nright,0,-0.1", "line 1 .* above the header"),
        ("scenario", "seconds,yaw\n2,45", "use -5 to 5 rad/s"),
        ("scenario", "seconds,x\n", "no rows"),
        ("scenario", "seconds,play\n2,wavy", "line 2: play is 'wavy'; use one of wave"),
        ("scenario", "seconds,x\n#N/A,0.1\n2,0.2", "'#N/A', which is not a number"),
        ("scenario", "seconds,x,y,yaw\n2,0,1", "too few cells"),
        ("scenario", "seconds;x\n1,200;0", "two ways"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_gets_its_cause(tmp_path, kind, data, message):
    with pytest.raises(UserError, match=f"mine: .*{message}"):
        read(tmp_path, kind, data)
