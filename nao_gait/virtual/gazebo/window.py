"""What Gazebo's window shows. Its own camera starts 8 m away, from where a NAO is a dot."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from nao_gait.model.xml import child, leaves

_CAMERA = (1.0, -1.2, 0.7, 0.0, 0.3, 2.26)
_FOLLOWING = (0.7, -1.1, 0.35)  # m from the torso, in its frame
_TURNING = 0.3  # share of the way by which the camera turns to the robot in each frame
_AMBIENT, _SKY = (0.6, 0.6, 0.6, 1.0), (0.7, 0.8, 0.9, 1.0)
_UNSEEN = ("GzSceneManager", "InteractiveViewControl", "EntityContextMenuPlugin", "SelectEntities", "MarkerManager")
_TYPES = {bool: "bool", int: "double", str: "string"}


def add_window(world: Element, release: str, robot: str) -> None:
    leaves(child(world, "scene"), ambient=_AMBIENT, background=_SKY)
    if release == "classic":
        camera = child(child(world, "gui"), "camera", name="user_camera")
        leaves(camera, pose=_CAMERA)
        leaves(child(camera, "track_visual"), name=robot, min_dist=1.0, max_dist=1.8)
    elif release != "fortress":  # whose window has other names for all this
        _add_plugins(child(world, "gui"), robot)


def _add_plugins(gui: Element, robot: str) -> None:
    """Harmonic loads only these. Later releases add the rest of their usual ones."""
    scene = _plugin(gui, "MinimalScene", "3D View", showTitleBar=False, state="docked")
    leaves(scene, engine="ogre2", scene="scene", camera_pose=_CAMERA, horizontal_fov=60)
    leaves(child(scene, "camera_clip"), near=0.05, far=500)
    for name in _UNSEEN:
        _floating(gui, name, 5, 5)
    following = _floating(gui, "CameraTracking", 5, 5)  # gazebo/camera.hpp sets it going
    leaves(following, follow_target=robot, follow_offset=_FOLLOWING, follow_pgain=_TURNING)
    control = _floating(gui, "WorldControl", 170, 72, "left")
    leaves(control, play_pause="true", step="true", start_paused="false", use_event="true")
    stats = _floating(gui, "WorldStats", 290, 110, "right")
    leaves(stats, sim_time="true", real_time="true", real_time_factor="true", iterations="true")
    for name in ("ComponentInspector", "EntityTree"):
        _plugin(gui, name, name, showTitleBar=False, state="docked")


def _floating(gui: Element, name: str, width: int, height: int, corner: str = "") -> Element:
    """With a `corner`, at that side of the view's lower edge."""
    plugin = _plugin(gui, name, name, showTitleBar=False, resizable=False, state="floating", width=width, height=height)
    if corner:
        child(plugin[0], "property", type="double", key="z").text = "1"
        anchors = child(plugin[0], "anchors", target="3D View")
        for edge in (corner, "bottom"):
            child(anchors, "line", own=edge, target=edge)
    return plugin


def _plugin(gui: Element, filename: str, title: str, **properties: bool | int | str) -> Element:
    plugin = child(gui, "plugin", filename=filename, name=title)
    card = child(plugin, "gz-gui")
    leaves(card, title=title)
    for key, value in properties.items():
        child(card, "property", type=_TYPES[type(value)], key=key).text = str(value).lower()
    return plugin
