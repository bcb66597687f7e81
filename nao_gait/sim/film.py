"""A run as a GIF or an MP4."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from nao_gait.errors import UserError
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.terrain import Block

_RATE = 20  # pictures a second
_GIF_COLOURS = 16
_LONGEST_GIF = 120.0  # s; its pictures are all kept until the end
_NEEDS = {".gif": ("PIL", "pillow"), ".mp4": ("imageio_ffmpeg", "pillow imageio-ffmpeg")}


class Film:
    def __init__(self, path: Path, simulation: Simulation, blocks: Sequence[Block], seconds: float) -> None:
        """`seconds` is how long the run may take. Raises UserError."""
        kind = path.suffix.lower()
        if kind not in _NEEDS:
            raise UserError(f"{path}: a video's name must end in .gif or .mp4")
        if not (find_spec("PIL") and find_spec(_NEEDS[kind][0])):
            raise UserError(f'that video needs more libraries: run "pip install {_NEEDS[kind][1]}"')
        if kind == ".gif" and seconds > _LONGEST_GIF:
            raise UserError(f"a GIF may last {_LONGEST_GIF:.0f} s; give --seconds, or make an MP4")
        from nao_gait.sim.camera import SIZE, Camera

        self._path, self._simulation, self._camera = path, simulation, Camera(simulation, blocks)
        self._pictures: list[Any] = []
        self._count, self._encoder = round(simulation.time * _RATE), None
        if kind == ".mp4":
            import imageio_ffmpeg

            self._encoder = imageio_ffmpeg.write_frames(str(path.absolute()), SIZE, fps=_RATE, quality=7)
            self._encoder.send(None)

    def follow(self) -> None:
        """Call in each cycle."""
        self._camera.watch()
        if self._simulation.time * _RATE >= self._count:
            picture, self._count = self._camera.picture(), self._count + 1
            if self._encoder:
                self._encoder.send(picture.tobytes())
            else:
                self._keep(picture)

    def _keep(self, picture: Any) -> None:
        """With one palette for all, only what moves is stored."""
        from PIL.Image import Dither

        from nao_gait.sim.camera import PUSH_COLOUR

        if not self._pictures:  # the first picture has no push, whose colour the others need
            palette = picture.quantize(_GIF_COLOURS, method=1)
            palette.putpalette([*palette.getpalette()[: 3 * _GIF_COLOURS], *PUSH_COLOUR])
        else:
            palette = self._pictures[0]
        self._pictures.append(picture.quantize(palette=palette, dither=Dither.NONE))

    def close(self) -> None:
        if self._encoder:
            self._encoder.close()
        elif self._pictures:
            first, *rest = self._pictures
            try:
                first.save(self._path, save_all=True, append_images=rest, duration=1000 // _RATE, loop=0)
            except OSError as error:
                raise UserError(f"cannot write {self._path}: {error.strerror}") from None
