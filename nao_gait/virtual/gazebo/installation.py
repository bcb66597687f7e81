"""Finds a Gazebo, and the plugin that has been built for it."""

from __future__ import annotations

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.resources import folder

# In order of preference: the command, and what tells that the right version is installed.
_COMMANDS = {"harmonic": ("gz", "sim"), "fortress": ("ign", "gazebo"), "classic": ("gzserver",)}
_VERSIONS = {"harmonic": "8", "fortress": "6"}
RELEASES = tuple(_COMMANDS)


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nao_gait"


@dataclass(frozen=True)
class Installation:
    release: str
    root: Path | None = None  # a Debian root from gazebo/make-root, if Gazebo is there

    def command(self, world: Path, gui: bool) -> list[str]:
        if self.release == "classic":
            return ["gazebo" if gui else "gzserver", str(world)]
        server_only = [] if gui else ["-s"]
        return [*_COMMANDS[self.release], "--force-version", _VERSIONS[self.release], "-r", *server_only, str(world)]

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
        name = f"libnao_gait_{self.release}.so"
        prefixes = [] if self.root else os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)
        installed = (Path(prefix) / "lib" / "nao_gait" / name for prefix in prefixes if prefix)
        return next(filter(Path.is_file, installed), None) or self._built(name)

    def _built(self, name: str) -> Path:
        sources = folder("gazebo")
        files = sorted(path for path in sources.rglob("*") if path.suffix in (".cpp", ".hpp", ".txt"))
        digest = hashlib.sha256(repr((self, [path.read_bytes() for path in files])).encode()).hexdigest()[:16]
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


def _is_installed(release: str) -> bool:
    command = _COMMANDS[release]
    if not shutil.which(command[0]):
        return False
    if release == "classic":
        return True
    answer = subprocess.run([*command, "--versions"], capture_output=True, text=True, check=False).stdout
    return any(line.startswith(f"{_VERSIONS[release]}.") for line in answer.splitlines())


def find(wanted: str = "auto") -> Installation:
    """An installed Gazebo, or else the root. Raises UserError."""
    for release in RELEASES:
        if wanted in ("auto", release) and _is_installed(release):
            return Installation(release)
    root = Path(os.environ.get("NAO_GAIT_GAZEBO_ROOT") or _cache() / "gazebo-root").absolute()
    if wanted in ("auto", "classic") and (root / "usr/bin/gzserver").is_file():
        if not shutil.which("bwrap"):
            raise UserError(f"the Gazebo in {root} needs bwrap: apt install bubblewrap")
        return Installation("classic", root)
    which = "Harmonic, Fortress or Classic 11" if wanted == "auto" else wanted.capitalize()
    raise UserError(f"found no Gazebo {which}. Install it, or let gazebo/make-root fetch Classic into a folder")
