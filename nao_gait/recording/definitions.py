"""The package's message types, without ROS."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from nao_gait.resources import folder

# To Cycle, by each release from the newest back.
_ADDED = ("health_", "activity_", "servos_", "floor_", "finding_", "calm_", "senses_"), ("overlay_",)


def own_types(without: tuple[str, ...] = ()) -> Any:
    """Without the fields whose names begin so."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    for path in folder("definitions", "msg").glob("*.msg"):
        lines = path.read_text(encoding="utf-8").splitlines()
        kept = [line for line in lines if not line.partition(" ")[2].startswith(without)]
        store.register(get_types_from_msg("\n".join(kept), f"nao_gait/msg/{path.stem}"))
    return store


def released_types() -> list[Any]:
    """From today's back to the first release's."""
    return [own_types(without) for without in accumulate(_ADDED, initial=())]


def types_from(name: str, definition: str) -> Any:
    """As a file gives them, so that it stays readable when the messages change."""
    store = get_typestore(Stores.EMPTY)
    store.register(get_types_from_msg(definition, name))
    return store
