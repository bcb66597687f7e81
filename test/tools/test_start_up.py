"""The programs' first seconds."""

import shutil
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from nao_gait import resources
from nao_gait.runtime.interrupts import clean_interrupts, uninterrupted
from nao_gait.tools.cli import main

from support import ROOT

VERSION = ElementTree.parse(ROOT / "package.xml").findtext("version")
# Python runs this first. It presses Ctrl-C when a certain module is imported.
CTRL_C = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, args: event == "import" and args[0] == {!r} and signal.raise_signal(signal.SIGINT))
"""
UP = "up", "--robot=sim", "--processes=walker", "--namespace=interrupted"


@pytest.mark.parametrize(
    ("arguments", "module", "code", "said"),
    [
        ([ROOT / "scripts/nao-gait", *UP], "numpy", -signal.SIGINT, ""),
        (["-m", "nao_gait", *UP], "numpy", -signal.SIGINT, ""),
        ([ROOT / "scripts/nodes", "leg_ik"], "numpy", 0, ""),
        pytest.param(["-m", "nao_gait", *UP], "mujoco", 130, "nao-gait: interrupted\n", marks=pytest.mark.ros),
    ],
)
def test_ctrl_c_in_an_import_ends_the_program_without_a_traceback(tmp_path, monkeypatch, arguments, module, code, said):
    (tmp_path / "sitecustomize.py").write_text(CTRL_C.format(module))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=120)
    assert result.returncode == code
    assert "Traceback" not in result.stderr
    assert result.stderr.endswith(said)


def test_importing_the_library_leaves_ctrl_c_alone():
    code = "import signal as s; own = s.getsignal(s.SIGINT); import nao_gait; print(s.getsignal(s.SIGINT) is own)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True\n"


def test_ctrl_c_waits_for_an_uninterrupted_block_and_its_echo_spares_the_clean_up():
    before, steps = signal.signal(signal.SIGINT, signal.default_int_handler), []
    with clean_interrupts():
        try:
            with uninterrupted():
                signal.raise_signal(signal.SIGINT)
                steps.append("started")
        except KeyboardInterrupt:
            signal.raise_signal(signal.SIGINT)
            steps.append("cleaned up")
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert steps == ["started", "cleaned up"]


def test_the_version_is_the_manifests_in_a_checkout_and_under_colcon_and_pip(capsys, tmp_path, monkeypatch):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"nao-gait {VERSION}\n"
    site = tmp_path / "local/lib/python3.10/dist-packages"
    monkeypatch.setattr(resources, "_PACKAGE", site / "nao_gait")
    (share := tmp_path / "share/nao_gait").mkdir(parents=True)
    shutil.copy(ROOT / "package.xml", share)
    assert resources.version() == VERSION
    (record := site / "nao_gait-7.0.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: nao_gait\nVersion: 7.0\n")
    assert resources.version() == "7.0"
