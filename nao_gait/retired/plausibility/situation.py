"""What the checks know of a cycle, besides their own sensor."""

from __future__ import annotations

from typing import NamedTuple


class Situation(NamedTuple):
    dt: float
    driven: bool  # the legs have been stiff for long enough to be where they are told
    stepping: bool
    live: bool  # some sensor shows noise, so the frames are not made up, and one that repeats itself is frozen
    on_floor: bool = False  # it is getting up, so the legs tell nothing of the torso, and stalls are no fault
