"""Which of the running robots a steering command means. It never guesses."""

from __future__ import annotations

import re
import time
from collections.abc import Callable

from rclpy.node import Node

from nao_gait.errors import UserError
from nao_gait.ros.base.graph import WALKER
from nao_gait.runtime.node_client import NODE_NAME

_ANNOUNCED = 4.0  # s; a process may go unseen until Fast DDS announces it again, which it does every 3 s
_SETTLE = 1.0  # s without news, after which all robots count as discovered
_OWN_NAMESPACES = re.compile(r"/nao_(sim|bench|failure)_\d\w*")  # of `sim` and `bench`


def _namespaces(node: Node) -> list[str]:
    """One for each supervisor, so one may come twice."""
    return sorted(
        topic.removesuffix("/status") or "/"
        for topic, types in node.get_topic_names_and_types()
        if "nao_gait/msg/Status" in types and re.fullmatch(r"(/\w+)*/status", topic, re.ASCII)
        for _ in range(node.count_publishers(topic))
    )


def choose_robot(node: Node, wanted: str | None, patience: float, spin: Callable[[], None], commanding: bool) -> str:
    """Its absolute namespace. A run of `sim` can be watched by name, but not commanded. Raises UserError."""
    started = changed = time.monotonic()
    seen: object = None
    while True:
        spin()
        now, found = time.monotonic(), _namespaces(node)
        names = set(node.get_node_names_and_namespaces())
        free = [path for path in found if not (_OWN_NAMESPACES.fullmatch(path) or (NODE_NAME, path) in names)]
        # Any new node may be the first sign of another robot; but a busy graph must not keep us for ever.
        if (news := (found, names)) != seen and now - started < max(patience, _ANNOUNCED):
            seen, changed = news, now
        if wanted in found and names & {("robot", wanted), (WALKER, wanted)}:
            break  # the client of a `sim` is in that node's process, so it would be known by now
        settled = now - started > _ANNOUNCED and now - changed > _SETTLE
        if settled and ((wanted in found if wanted else free) or now - started > patience):
            break

    if wanted in found and wanted not in free and commanding:
        raise UserError(f"{wanted} is a run of nao-gait sim or bench, which steers itself; use nao-gait up --robot sim")
    if not (candidates := [namespace for namespace in found if namespace == wanted] if wanted else free):
        raise UserError(_absence(wanted, found, free))
    if len(set(candidates)) > 1:
        raise UserError(f"several robots are running: {', '.join(candidates)}; choose one with --namespace")
    if len(candidates) > 1:
        raise UserError(f"several robots share the namespace {candidates[0]}; start each with one of its own")
    return candidates[0]


def _absence(wanted: str | None, found: list[str], free: list[str]) -> str:
    if free:
        return f"no robot is running in the namespace {wanted}, but there is one in {', '.join(free)}"
    others = f", apart from {', '.join(found)} (nao-gait sim or bench, which steers itself)" if found else ""
    return (
        f"no robot is running{others}. Start one with `nao-gait up --robot sim`, or a launch file."
        " If you have, give both terminals the same ROS_DOMAIN_ID and discovery range"
    )
