"""The timelines in a Choregraphe behaviour, a `.xar` file. Its boxes' scripts are never run."""

from __future__ import annotations

import heapq
import math
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from nao_gait.animation.keys import Handle, Key, Timeline, Way, number
from nao_gait.errors import FileError

_CHUNK = 4096  # characters; another thread cannot run while one is parsed
_USUAL_FPS = "25"
_OWNER = "0"  # in a link, the box around the diagram
_WAYS = {"constant": Way.HELD, "linear": Way.STRAIGHT}


def read_behaviour(text: str) -> list[Timeline]:
    """Each starts when the links between the boxes would start it, but only once. Raises FileError."""
    root, timelines = _parsed(text), list[Timeline]()
    try:
        for box in root.findall("Box"):
            _play_box(box, 0.0, timelines)
    except RecursionError:
        raise FileError("its boxes are nested too deeply") from None
    if not timelines:  # no link leads to any
        for timeline in root.iter("Timeline"):
            if keys := _curves(timeline):
                timelines.append(Timeline(keys, timelines[-1].end if timelines else 0.0))
    if not timelines:
        raise FileError("has no timeline with keys; the scripts in its boxes are not run")
    return timelines


def _parsed(text: str) -> Element:
    """With each element's line as an attribute."""
    builder, parser = TreeBuilder(), expat.ParserCreate()

    def refuse(*_: object) -> None:
        raise FileError(f"line {parser.CurrentLineNumber}: a behaviour has no DOCTYPE")

    def start(tag: str, attributes: dict[str, str]) -> None:
        builder.start(tag, attributes | {"line": str(parser.CurrentLineNumber)})

    parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = start, builder.end, refuse
    try:
        for at in range(0, len(text), _CHUNK):
            parser.Parse(text[at : at + _CHUNK])
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise FileError(f"line {error.lineno}: is not whole XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _number(element: Element, name: str, default: str | None = None) -> float:
    return number(element.get(name, default), int(element.attrib["line"]), f"the {name} of this {element.tag}")


def _frame_time(timeline: Element) -> float:
    if (fps := _number(timeline, "fps", _USUAL_FPS)) <= 0.0:
        raise FileError(f"line {timeline.get('line')}: this Timeline has {fps:g} frames a second")
    return 1.0 / fps


def _play_box(box: Element, start: float, timelines: list[Timeline]) -> float:
    """Returns the second at which it ends."""
    end = start
    for timeline in box.findall("Timeline"):
        if keys := _curves(timeline):
            timelines.append(Timeline(keys, start))
            end = max(end, timelines[-1].end)
        for keyframe in timeline.findall("BehaviorLayer/BehaviorKeyframe"):
            for diagram in keyframe.findall("Diagram"):
                frames = max(_number(keyframe, "index", "1") - 1.0, 0.0)
                end = max(end, _play_diagram(diagram, start + (frames and frames * _frame_time(timeline)), timelines))
    return end


def _play_diagram(diagram: Element, start: float, timelines: list[Timeline]) -> float:
    boxes, following = {box.get("id", ""): box for box in diagram.findall("Box")}, dict[str, list[str]]()
    for link in diagram.findall("Link"):
        following.setdefault(link.get("outputowner", ""), []).append(link.get("inputowner", ""))
    due, end = [(start, name) for name in sorted(following.get(_OWNER, ()))], start
    while due:
        time, name = heapq.heappop(due)
        if (box := boxes.pop(name, None)) is not None:
            end = max(end, time := _play_box(box, time, timelines))
            for follower in following.get(name, ()):
                heapq.heappush(due, (time, follower))
    return end


def _curves(timeline: Element) -> dict[str, list[Key]]:
    curves: dict[str, list[Key]] = {}
    for curve in timeline.findall("ActuatorList/ActuatorCurve"):
        name, first, last = (
            curve.get("actuator", ""),
            *(_number(timeline, f"{at}_frame", "0") for at in ("start", "end")),
        )
        played = [
            key for key in curve.findall("Key") if first <= _number(key, "frame") <= (last if last > 0 else math.inf)
        ]
        if played and curve.get("mute") != "1":
            unit = 1.0 if name.endswith("Hand") else math.pi / 180.0  # the attribute `unit` is often wrong
            curves[name] = [_key(key, max(first - 1.0, 0.0), _frame_time(timeline), unit) for key in played]
    return curves


def _key(key: Element, skipped_frames: float, frame_time: float, unit: float) -> Key:
    tangents: dict[Any, Element] = {tangent.get("side"): tangent for tangent in key.findall("Tangent")}

    def handle(side: str) -> Handle | None:
        if side not in tangents or tangents[side].get("interpType") != "bezier":
            return None
        return _number(tangents[side], "abscissaParam") * frame_time, _number(tangents[side], "ordinateParam") * unit

    kind = tangents["right"].get("interpType", "") if "right" in tangents else ""
    time, angle = (_number(key, "frame") - skipped_frames) * frame_time, _number(key, "value") * unit
    return Key(int(key.attrib["line"]), time, angle, _WAYS.get(kind, Way.CURVED), handle("left"), handle("right"))
