"""The package's message types, without ROS."""

from __future__ import annotations

from typing import Any

from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from nao_gait.resources import folder


def own_types() -> Any:
    store = get_typestore(Stores.ROS2_HUMBLE)
    for path in folder("definitions", "msg").glob("*.msg"):
        store.register(get_types_from_msg(path.read_text(encoding="utf-8"), f"nao_gait/msg/{path.stem}"))
    return store


def types_from(name: str, definition: str) -> Any:
    """As a file gives them, so that it stays readable when the messages change."""
    store = get_typestore(Stores.EMPTY)
    store.register(get_types_from_msg(definition, name))
    return store
