"""Reading animations as their owners have them."""

import math
import os

import numpy as np
import pytest

from nao_gait.animation.files import MOST_BYTES, Source, load, source_of
from nao_gait.errors import FileError
from nao_gait.model.joints import INDEX, JOINT_NAMES, UPPER
from nao_gait.model.poses import STAND

EXPORT = """# -*- coding: utf-8 -*-
import os; os.system("touch ran")
def main(ip):
    names = list(); times = list()
    keys = list()
    # names.append("LHand")
    names.append("HeadYaw")
    times.append([ 0.8, 1.6 ])
    keys.append(
        [[0.5, [3, -0.26, 0], [3, 0.26, 0]],  # left (
         [-0.25, [3, -0.26, 0], [3, 0, 0]]])
    names.append('LElbowRoll')
    times.append([1.6])
    keys.append([-1])
    '''keys.append([9])'''
    try:
        ALProxy("ALMotion").angleInterpolationBezier(names, times, keys)
    except BaseException, err:
        print "caffè", err
"""
MOTION = "#WEBOTS_MOTION,V1.0,HeadYaw,LElbowRoll\n00:00:800,a,0.5,*\n\n00:01:600,b,-0.25,-1\n"


def pos_line(milliseconds, **radians):
    return f"! {' '.join(str(math.degrees(radians[n])) if n in radians else '-' for n in JOINT_NAMES)} {milliseconds}\n"


def curve(joint, *keys, more=""):
    keys = "".join(f'<Key frame="{frame}" value="{math.degrees(angle)}"/>' for frame, angle in keys)
    return f'<ActuatorCurve actuator="{joint}" unit="-1" {more}>{keys}</ActuatorCurve>\n'


def box(number, curves, more='fps="10"'):
    return f'<Box id="{number}"><Timeline {more}><ActuatorList>\n{curves}</ActuatorList></Timeline></Box>'


def behaviour(*boxes, links=()):
    links = "".join(f'<Link outputowner="{start}" inputowner="{end}"/>' for start, end in links)
    return (
        '<?xml version="1.0" encoding="UTF-8" ?>\n<ChoregrapheProject xmlns="urn:x"><Box id="-1"><Timeline enable="0">'
        f'<BehaviorLayer><BehaviorKeyframe index="1"><Diagram>{"".join(boxes)}{links}</Diagram></BehaviorKeyframe>'
        "</BehaviorLayer></Timeline></Box></ChoregrapheProject>"
    )


POS = "a comment\n$ 1 1\n" + pos_line(800, HeadYaw=0.5) + pos_line(800, HeadYaw=-0.25, LElbowRoll=-1)
MUTED = curve("HeadPitch", (5, 0.3), more='mute="1"')
XAR = behaviour(box(1, curve("HeadYaw", (8, 0.5), (16, -0.25)) + curve("LElbowRoll", (16, -1)) + MUTED))
FILES = {"a.py": EXPORT, "a.motion": MOTION, "A.POS": POS, "a.xar": XAR}


def angles(animation, joint, *times):
    return animation.poses(np.array([0.0, *times]), STAND)[1:, INDEX[joint]].tolist()


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("cp1252", "\r"), ("utf-16", "\r\n")]
)
def test_each_format_gives_the_same_motion_however_it_is_saved(tmp_path, monkeypatch, name, encoding, end):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(FILES[name].replace("\n", end).encode(encoding))
    animation = load(source_of(tmp_path / name))
    assert (sorted(animation.curves), animation.changes) == ([INDEX["HeadYaw"], INDEX["LElbowRoll"]], ())
    assert angles(animation, "HeadYaw", 0.8, 1.2, 1.6, 9.0) == pytest.approx([0.5, 0.125, -0.25, -0.25])
    assert angles(animation, "LElbowRoll", 0.0, 0.8, 1.6) == pytest.approx([-0.05, -0.525, -1.0])
    assert os.listdir() == [name]


def test_code_that_changes_the_lists_has_no_effect():
    text = EXPORT + "keys = [[k / 2 for k in row] for row in keys]\ntimes = [twice(t) for t in times]"
    assert angles(load(Source("a.py", text)), "HeadYaw", 0.8) == pytest.approx([0.5])


def test_handles_shape_the_curve():
    def halfway(kind, rise):
        keys = f"[[0, [3, 0, 0], [{kind}, 0.333333, {rise}]], [0.4, [3, -0.333333, 0], [3, 0, 0]]]"
        return angles(load(Source("a.py", f"names = ['HeadYaw']\ntimes = [[1, 2]]\nkeys = [{keys}]")), "HeadYaw", 1.5)

    assert halfway(2, 0.8) == pytest.approx([0.2 + 0.8 * 3 / 8])
    assert halfway(1, 0.8) + halfway(0, 0.8) == pytest.approx([0.2, 0.0])
    tangent = '><Tangent side="right" interpType="bezier" abscissaParam="3.33333" ordinateParam="45.8366"/></Key>'
    text = behaviour(box(1, curve("HeadYaw", (10, 0.0), (20, 0.4)).replace("/>", tangent, 1)))
    assert angles(load(Source("a.xar", text)), "HeadYaw", 1.5) == pytest.approx(halfway(2, 0.8), abs=1e-4)


def test_timelines_follow_their_links_and_a_loop_plays_once():
    boxes = [box(n, curve(joint, (10, n / 10))) for n, joint in enumerate(["HeadYaw"] * 3 + ["HeadPitch"], 1)]
    animation = load(Source("a.xar", behaviour(*boxes, links=[(0, 3), (3, 1), (1, 3), (3, 4)])))
    assert angles(animation, "HeadYaw", 1.0, 2.0, 3.0) == pytest.approx([0.3, 0.1, 0.1])
    assert angles(animation, "HeadPitch", 1.0, 2.0) == pytest.approx([0.0, 0.4])
    assert animation.changes == ("its 3 timelines play once each",)
    assert load(Source("a.xar", behaviour(*boxes))).seconds == load(Source("a.py", EXPORT * 2)).seconds + 0.8 == 4.0


def test_only_the_frames_between_a_timelines_start_and_end_play():
    text = behaviour(
        box(1, curve("HeadYaw", (5, 1.0), (20, 0.2), (40, 1.0)), 'fps="10" start_frame="11" end_frame="30"')
    )
    assert angles(load(Source("a.xar", text)), "HeadYaw", 1.0, 5.0) == pytest.approx([0.2, 0.2])


def test_it_says_what_it_has_changed():
    header = "#WEBOTS_MOTION,V1.0,HeadPitch,KneePitch,RPhalanx1,RPhalanx2,RHipYawPitch\n"
    animation = load(Source("a.motion", header + "00:01:000,a,0.6,0.1,0.7,0.7,-0.2"))
    assert animation.changes == ("left out KneePitch, which a NAO lacks", "kept HeadPitch in range, by up to 0.085 rad")
    found = [angles(animation, joint, 1.0)[0] for joint in ("HeadPitch", "RHand", "LHipYawPitch")]
    assert found == pytest.approx([UPPER[INDEX["HeadPitch"]], 0.7, -0.2])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.py", EXPORT.replace("0.8, 1.6", "0.8"), "line 9: HeadYaw has 1 times, but 2 keys"),
        ("a.py", EXPORT.replace("0.8, 1.6", "1.8, 1.6"), "line 9: the time of HeadYaw goes back"),
        ("a.py", EXPORT.replace("[-1]", "[math.pi]"), "line 14: this list holds more than plain numbers"),
        ("a.py", EXPORT.replace("[-1]", "[-57]"), "line 14: LElbowRoll is -57 rad, far outside"),
        ("a.py", EXPORT.replace("[-1]", "[1e999]"), "line 14: a key of LElbowRoll is inf"),
        ("a.py", EXPORT.replace("[-1]", "[[1, 2]]"), "line 14: a key of LElbowRoll is neither"),
        ("a.py", EXPORT.replace("[-1]", "[" * 5000), "line 14: a bracket is not closed"),
        ("a.py", EXPORT.replace("keys.append([-1])", ""), "line 13: names, times and keys end with 2, 2 and 1"),
        ("a.py", EXPORT.replace("[1.6]", "[1e9]"), "lasts 1e.09 s or more, but the limit is 300 s"),
        ("a.py", EXPORT.replace("0.8, 1.6", "0.8 1.6"), "line 8: invalid syntax"),
        ("a.py", EXPORT.replace("LElbowRoll", "HeadYaw"), "line 12: HeadYaw stands twice"),
        ("a.py", "print 'hello'", "is not Choregraphe's export"),
        ("a.motion", MOTION.replace("0.5", "0,5"), "line 2: has 3 angles for 2 joints"),
        ("a.motion", MOTION.replace("0.5", "nan"), "line 2: HeadYaw is 'nan', which is no number"),
        ("a.motion", MOTION.replace("00:01:600", "1.6"), "line 4: '1.6' is not a time"),
        ("a.motion", POS, "line 1: a Webots motion begins with"),
        ("a.motion", "#WEBOTS_MOTION,V1.0,wheel\n00:01:000,a,1", "moves no joint of a NAO, but only wheel"),
        ("a.pos", POS + "! 1 2 3", "line 5: has 3 values, but needs 25 angles and a duration"),
        ("a.pos", POS + pos_line(-5), "line 5: the duration is negative"),
        ("a.xar", XAR[:-30], "line 6: is not whole XML"),
        ("a.xar", XAR.replace('frame="8"', ""), "line 3: the frame of this Key is missing"),
        ("a.xar", XAR.replace('fps="10"', 'fps="0"'), "line 2: this Timeline has 0 frames a second"),
        ("a.xar", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "line 1: a behaviour has no DOCTYPE"),
        ("a.xar", behaviour(), "has no timeline with keys"),
        ("a.pos", "", "is empty"),
        ("a.pos", " " * (MOST_BYTES + 1), "is larger than 2000 kB"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_bad_file_gets_its_line_and_cause(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(FileError, match=f"{name}: .*{message}"):
        load(source_of(tmp_path / name))


def test_what_is_no_file_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe.py")
    for asked, message in (("wavy", "none of the gestures wave"), (3, "neither"), ("no.py", "No such file")):
        with pytest.raises(FileError, match=message):
            source_of(asked)
    with pytest.raises(FileError, match="is not a file"):
        source_of(tmp_path / "pipe.py")
    assert source_of("Shake-Head") == Source("shake_head")
