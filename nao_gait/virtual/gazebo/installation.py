"""Finds a Gazebo, and the plugin that has been built for it."""

from __future__ import annotations

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.resources import folder

# The versions of gz-sim that have a name to be asked for by. A later one is found too, and goes by its number.
_MAJORS = {"jetty": 10, "ionic": 9, "harmonic": 8, "fortress": 6}
RELEASES = (*_MAJORS, "classic")
_GZ, _IGN = ("gz", "sim"), ("ign", "gazebo")


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nao_gait"


@dataclass(frozen=True)
class Installation:
    release: str
    root: Path | None = None  # a Debian root from gazebo/make-root, if Gazebo is there
    version: str = ""  # gz-sim's, such as 9.5.0

    @property
    def _major(self) -> int:
        return int(self.version.partition(".")[0] or _MAJORS.get(self.release, 0))

    @property
    def library(self) -> str:
        """The plugin's file name, as gazebo/CMakeLists.txt makes it."""
        return f"libnao_gait_gz{self._major}.so" if self._major > 8 else f"libnao_gait_{self.release}.so"

    def command(self, world: Path, gui: bool) -> list[str]:
        if self.release == "classic":
            return ["gazebo" if gui else "gzserver", str(world)]
        tool, server_only = _IGN if self.release == "fortress" else _GZ, [] if gui else ["-s"]
        return [*tool, "--force-version", str(self._major), "-r", *server_only, str(world)]

    def enter(self, command: Sequence[str], shared: Sequence[Path]) -> list[str]:
        """The command, run where Gazebo is. A root sees the `shared` folders, the display and no network."""
        if not self.root:
            return list(command)
        sandbox = ["bwrap", "--unshare-net", "--unshare-pid", "--die-with-parent", "--proc", "/proc", "--dev", "/dev"]
        for name in ("bin", "etc", "lib", "lib64", "sbin", "usr", "var"):
            sandbox += ["--ro-bind-try", str(self.root / name), f"/{name}"]
        sandbox += ["--tmpfs", "/tmp", "--dev-bind-try", "/dev/dri", "/dev/dri"]
        for path in ("/tmp/.X11-unix", os.environ.get("XAUTHORITY") or "/nonexistent"):
            sandbox += ["--ro-bind-try", path, path]
        for place in shared:
            sandbox += ["--bind", str(place), str(place)]
        # This computer's search paths and compilers mean nothing there.
        kept = [f"{name}={value}" for name, value in os.environ.items() if name in ("DISPLAY", "XAUTHORITY")]
        return [*sandbox, "--chdir", "/tmp", "/usr/bin/env", "-i", "PATH=/usr/bin:/bin", "HOME=/tmp", *kept, *command]

    def plugin(self) -> Path:
        """The one that colcon has built, or else one that is built now and kept."""
        name = self.library
        prefixes = [] if self.root else os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)
        installed = (Path(prefix) / "lib" / "nao_gait" / name for prefix in prefixes if prefix)
        return next(filter(Path.is_file, installed), None) or self._built(name)

    def _built(self, name: str) -> Path:
        sources = folder("gazebo")
        files = sorted(path for path in sources.rglob("*") if path.suffix in (".cpp", ".hpp", ".txt"))
        place = None if self.root else shutil.which(self.command(Path(), False)[0])  # a plugin is linked to its Gazebo
        digest = hashlib.sha256(repr((self, place, [path.read_bytes() for path in files])).encode()).hexdigest()[:16]
        home = _cache() / f"plugin-{digest}"
        home.mkdir(parents=True, exist_ok=True)
        with (home / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (home / name).is_file():
                print(f"Building the plugin for Gazebo {self.release}. This takes a minute, once.", file=sys.stderr)
                self._compile(sources, home, name)
        return home / name

    def _compile(self, sources: Path, home: Path, name: str) -> None:
        source, build = home / "source", home / "build"
        shutil.copytree(sources, source, dirs_exist_ok=True)  # a root cannot follow a symlink install's links
        target = name.removeprefix("lib").removesuffix(".so")
        for step in (["-S", str(source), "-B", str(build)], ["--build", str(build), "-j", "2", "--target", target]):
            try:
                done = subprocess.run(self.enter(["cmake", *step], [home]), capture_output=True, text=True, check=False)
            except OSError as error:
                raise UserError(f"cannot build the Gazebo plugin: {error}") from None
            if done.returncode:
                raise UserError(
                    f"cannot build the plugin for Gazebo {self.release}. It needs Gazebo's and msgpack's headers"
                    f" and a C++ compiler; see docs/gazebo.md.\n{(done.stdout + done.stderr)[-2000:]}"
                )
        (build / name).rename(home / name)
        shutil.rmtree(build)


def _versions(tool: Sequence[str]) -> tuple[dict[int, str], str]:
    """The versions that the tool can start, by their major numbers, and all that it said."""
    if not shutil.which(tool[0]):
        return {}, ""
    try:
        done = subprocess.run([*tool, "--versions"], capture_output=True, text=True, errors="replace", check=False)
    except OSError as error:
        return {}, str(error)
    found = re.findall(r"^((\d+)\.\d+\S*)$", done.stdout, re.MULTILINE)
    return {int(major): version for version, major in found}, (done.stderr + done.stdout).strip()


def _installed() -> Iterator[Installation]:
    """The newest first."""
    names = {major: name for name, major in _MAJORS.items()}
    for major, version in sorted(_versions(_GZ)[0].items(), reverse=True):
        if major >= _MAJORS["harmonic"]:
            yield Installation(names.get(major, f"gz-sim {major}"), version=version)
    if fortress := _versions(_IGN)[0].get(_MAJORS["fortress"]):
        yield Installation("fortress", version=fortress)
    if shutil.which("gzserver"):
        yield Installation("classic")


def find(wanted: str = "auto") -> Installation:
    """An installed Gazebo, or else the root. Raises UserError."""
    for installation in _installed():
        if wanted in ("auto", installation.release):
            return installation
    root = Path(os.environ.get("NAO_GAIT_GAZEBO_ROOT") or _cache() / "gazebo-root").absolute()
    if wanted in ("auto", "classic") and (root / "usr/bin/gzserver").is_file():
        if not shutil.which("bwrap"):
            raise UserError(f"the Gazebo in {root} needs bwrap: apt install bubblewrap")
        return Installation("classic", root)
    which = "(gz-sim 8 or later, Fortress or Classic 11)" if wanted == "auto" else wanted.capitalize()
    said = _versions(_GZ)[1].partition("\n")[0]
    raise UserError(
        f"found no Gazebo {which}"
        + (f'; "gz sim --versions" says "{said}"' if said else "")
        + ". Install ROS's package gz_sim_vendor or conda-forge's gz-sim, or let gazebo/make-root fetch Classic into a"
        " folder; see docs/gazebo.md"
    )
