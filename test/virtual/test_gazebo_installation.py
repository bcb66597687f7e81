"""Finding, starting and ending a Gazebo. The command `gz` is a script here that answers as gz-tools does."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, files
from nao_gait.virtual.gazebo import server
from nao_gait.virtual.gazebo.installation import RELEASES, Installation, find
from nao_gait.virtual.gazebo.sdf import sdf


@pytest.fixture
def install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("NAO_GAIT_GAZEBO_ROOT", str(tmp_path))

    def script(name, code):
        (tmp_path / name).write_text(f"#!{sys.executable}\n{code}")
        (tmp_path / name).chmod(0o755)

    return script


@pytest.mark.parametrize(
    ("versions", "wanted", "release", "major", "library"),
    [
        ("8.10.0", "auto", "harmonic", "8", "libnao_gait_harmonic.so"),
        ("9.5.0\n8.14.0", "auto", "ionic", "9", "libnao_gait_gz9.so"),
        ("9.5.0\n8.14.0", "harmonic", "harmonic", "8", "libnao_gait_harmonic.so"),
        ("10.1.0\n9.5.0", "auto", "jetty", "10", "libnao_gait_gz10.so"),
        ("11.0.0~pre1", "auto", "gz-sim 11", "11", "libnao_gait_gz11.so"),
        ("7.9.0", "auto", "fortress", "6", "libnao_gait_fortress.so"),
    ],
)
def test_the_newest_gazebo_is_found_unless_another_is_asked_for(install, versions, wanted, release, major, library):
    install("gz", f"print({versions!r})")
    install("ign", "print('6.16.0')")
    found = find(wanted)
    assert (found.release, found.library) == (release, library)
    tool = "ign gazebo" if release == "fortress" else "gz sim"
    assert " ".join(found.command(Path("w.sdf"), gui=False)) == f"{tool} --force-version {major} -r -s w.sdf"


def test_every_release_can_be_asked_for():
    assert SPECS["sim.gazebo"].allowed == ", ".join(["auto", *RELEASES])


def test_the_error_tells_what_gz_has_instead(install):
    install("gz", "print('9.5.0')")
    with pytest.raises(UserError, match=r'no Gazebo Jetty; "gz sim --versions" says "9\.5\.0"'):
        find("jetty")
    install("gz", "raise SystemExit('ruby: not found')")
    with pytest.raises(UserError, match="ruby: not found"):
        find()


def test_a_server_in_a_process_group_of_its_own_does_not_outlive_the_run(monkeypatch, socket_path):
    code = f"""
import os, signal, socket, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
if not os.fork():
    os.setpgid(0, 0)
    (listener := socket.socket(socket.AF_UNIX)).bind({socket_path!r})
time.sleep(60)
"""
    monkeypatch.setattr(server, "_EXIT_TIMEOUT", 0.5)
    monkeypatch.setattr(server, "find", lambda _: Installation("ionic"))
    monkeypatch.setattr(Installation, "plugin", lambda _: Path("plugin.so"))
    monkeypatch.setattr(Installation, "command", lambda *_: [sys.executable, "-c", code])
    with server.running_gazebo(files.load(overrides={"lola.socket": socket_path})) as gazebo:
        assert len(server._groups_in(gazebo.pid)) == 2
    assert not server._groups_in(gazebo.pid)


@pytest.mark.parametrize("release", ["harmonic", "jetty", "classic"])
def test_the_windows_camera_follows_the_robot(release):
    world = ElementTree.fromstring(sdf(files.load(), "plugin.so", release)).find("world")
    followed = world.findtext("gui/plugin/follow_target") or world.findtext("gui/camera/track_visual/name")
    assert world.find(f"model[@name='{followed}']/plugin") is not None
