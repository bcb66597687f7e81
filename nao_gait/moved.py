"""Keeps every released name working after it has moved.

An import hook answers for the old names, so no stub files are needed, and nothing is looked up in the control cycle.
An old module is the very same object as the new one.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType

_PREFIX = "nao_gait."
# From the old name to the new one, as `module`, `module:name` or `module:Class.attribute`.
MOVED = {
    "analysis.reproduce": "papers",
    "analysis.reproduce.balance": "papers.balance",
    "analysis.reproduce.hips": "papers.hips",
    "analysis.reproduce.natural": "papers.natural",
    "analysis.reproduce.pendulum": "papers.pendulum",
    "analysis.reproduce.swing": "papers.swing",
    "balance.ground": "retired.ground",
    "balance.sole_pitch": "retired.sole_pitch",
    "balance.stepping": "retired.stepping",
    "balance.strategies:THESIS": "papers.flywheel:THESIS",
    "balance.strategies:THESIS_LQR_WEIGHTS": "papers.flywheel:THESIS_LQR_WEIGHTS",
    "balance.timing": "retired.timing",
    "behaviour.bearing": "retired.bearing",
    "behaviour.health": "monitors.heat",
    "behaviour.progress": "retired.progress",
    "behaviour.strength": "retired.strength",
    "benchmarks.slow_processor": "retired.slow_processor",
    "dynamics": "papers.dynamics",
    "dynamics.impedance": "papers.dynamics.impedance",
    "dynamics.model": "papers.dynamics.model",
    "dynamics.planar": "papers.dynamics.planar",
    "dynamics.spatial": "papers.dynamics.spatial",
    "dynamics.tracking": "papers.dynamics.tracking",
    "estimation.mounting": "retired.mounting",
    "estimation.scene": "estimation.body_in_odom",
    "estimation.scene:Scene": "estimation.body_in_odom:BodyInOdom",
    "estimation.softness": "retired.softness",
    "estimation.walking_bias": "retired.walking_bias",
    "gait.footing": "gait.foot_placement",
    "gait.lip.sequencer:Sequencer.trim": "gait.lip.sequencer:Sequencer.speed_feedback",
    "gait.trim": "gait.speed_feedback",
    "gait.trim:SpeedTrim": "gait.speed_feedback:SpeedFeedback",
    "kinematics.approximate": "papers.approximate_ik",
    "nodes.actions": "ros.api.actions",
    "nodes.balance_topic": "ros.api.balance_topic",
    "nodes.cockpit": "ros.api.supervisor_api",
    "nodes.cockpit:Cockpit": "ros.api.supervisor_api:SupervisorApi",
    "nodes.convert": "ros.base.convert",
    "nodes.diagnostics": "ros.api.diagnostics",
    "nodes.driver_topics": "ros.api.driver_topics",
    "nodes.front_desk": "ros.api.services",
    "nodes.front_desk:FrontDesk": "ros.api.services:SupervisorServices",
    "nodes.generator_change": "ros.api.generator_change",
    "nodes.graph": "ros.base.graph",
    "nodes.launching": "runtime.launching",
    "nodes.main": "runtime.main",
    "nodes.markers": "ros.api.markers",
    "nodes.odometry": "ros.api.odometry",
    "nodes.packet": "ros.base.packet",
    "nodes.pilot": "runtime.node_client",
    "nodes.pilot:NodePilot": "runtime.node_client:NodeClient",
    "nodes.process": "runtime.process",
    "nodes.recording": "ros.api.recording",
    "nodes.ros_log": "ros.base.ros_log",
    "nodes.saver": "ros.api.saver",
    "nodes.stage": "ros.base.stage",
    "nodes.suite": "runtime.suite",
    "nodes.suite_parameters": "ros.api.suite_parameters",
    "nodes.telemetry": "ros.api.telemetry",
    "nodes.tunable": "ros.base.tunable",
    "nodes.virtual_driver": "runtime.virtual_driver",
    "robots.calibration:CELLS": "model.dimensions:CELL_NAMES",
    "robots.calibration:FORMAT": "calibration.file:FORMAT",
    "safety.gate": "sensing.gate",
    "safety.health": "monitors.heat",
    "safety.plausibility": "retired.plausibility",
    "safety.plausibility.cells": "retired.plausibility.cells",
    "safety.plausibility.encoders": "retired.plausibility.encoders",
    "safety.plausibility.findings": "retired.plausibility.findings",
    "safety.plausibility.imu": "retired.plausibility.imu",
    "safety.plausibility.imu_axes": "retired.plausibility.imu_axes",
    "safety.plausibility.legs": "retired.plausibility.legs",
    "safety.plausibility.servo_model": "retired.plausibility.servo_model",
    "safety.plausibility.situation": "retired.plausibility.situation",
    "safety.plausibility.stage": "retired.plausibility.stage",
    "safety.plausibility.standing": "retired.plausibility.standing",
    "safety.requests": "behaviour.requests",
    "safety.supervisor": "behaviour.supervisor",
    "safety.transition": "behaviour.transition",
    "scoring": "retired",
    "scoring.arms": "benchmarks.trials.arms",
    "scoring.arms:ARM_WALKS": "retired.scores:ARM_WALKS",
    "scoring.calibrated": "benchmarks.trials.calibrated",
    "scoring.falls": "benchmarks.trials.falls",
    "scoring.falls:FALLS": "retired.scores:FALLS",
    "scoring.faults": "benchmarks.trials.faults",
    "scoring.faults:alarms": "retired.tables:alarms",
    "scoring.faults:matrix": "retired.tables:matrix",
    "scoring.get_up": "benchmarks.trials.get_up",
    "scoring.get_up:table": "retired.tables:table",
    "scoring.measures": "benchmarks.trials.measures",
    "scoring.measures:hardest_push": "retired.scores:hardest_push",
    "scoring.measures:landing_load": "retired.scores:landing_load",
    "scoring.measures:roughest_tiles": "retired.scores:roughest_tiles",
    "scoring.measures:sprints_over_tiles": "retired.scores:sprints_over_tiles",
    "scoring.measures:steepest_ramp": "retired.scores:steepest_ramp",
    "scoring.measures:steepest_slope": "retired.scores:steepest_slope",
    "scoring.measures:top_speed": "retired.scores:top_speed",
    "scoring.objective": "benchmarks.tuning.objective",
    "scoring.odometry_fit": "benchmarks.trials.odometry_fit",
    "scoring.reflexes": "benchmarks.trials.reflexes",
    "scoring.reflexes:TRIALS": "retired.scores:TRIALS",
    "scoring.reflexes:push_without_a_step": "benchmarks.trials.searches:push_without_a_step",
    "scoring.reflexes:ramps_crossed": "retired.scores:ramps_crossed",
    "scoring.reflexes:reflex_gains": "retired.tables:reflex_gains",
    "scoring.scorecard": "retired.tables",
    "scoring.scorecard:joystick_on_the_spread": "retired.tables:joystick_on_random_robots",
    "scoring.search": "benchmarks.tuning.search",
    "scoring.speed_limits": "benchmarks.tuning.speed_limits",
    "scoring.standing": "benchmarks.trials.standing",
    "scoring.standing:LASTING": "retired.scores:LASTING",
    "scoring.standing:STANDING": "retired.scores:STANDING",
    "scoring.twin_start": "benchmarks.tuning.twin_start",
    "signals:imu_is_replaced": "retired.sentences:imu_is_replaced",
    "sim.leg_rig": "papers.leg_rig",
    "sim.scenario:Pilot": "sim.scenario:Client",
    "tools.checkup": "robots.checkup",
    "tools.endurance": "benchmarks.endurance",
    "tools.failures": "benchmarks.failures",
    "tools.latency": "benchmarks.latency",
    "tools.rehearsal": "benchmarks.harness",
    "tools.rehearsal:Rehearsal": "benchmarks.harness:NodeHarness",
    "tools.rehearsal:Rehearsal.pilot": "benchmarks.harness:NodeHarness.client",
    "tools.stage_times": "benchmarks.stage_times",
    "tools.visit": "robots.control_loop",
    "tools.walker_pilot": "runtime.walker_client",
    "tools.walker_pilot:WalkerPilot": "runtime.walker_client:WalkerClient",
}


def _resolve(name: str) -> object:
    """What `module` or `module:name` stands for."""
    module_name, _, member = name.partition(":")
    module = import_module(_PREFIX + module_name)
    return getattr(module, member) if member else module


def _moved_from(old_module: str) -> dict[str, str]:
    """Its names and submodules that have moved, and where they are found."""
    members = {old.partition(":")[2]: new for old, new in MOVED.items() if old.startswith(f"{old_module}:")}
    modules = [old for old in MOVED if ":" not in old and old.rpartition(".")[0] == old_module]
    return members | {old.rpartition(".")[2]: old for old in modules}  # by their old paths, which bring their old names


def _forwarding_to(attribute: str) -> property:
    return property(lambda self: getattr(self, attribute), lambda self, value: setattr(self, attribute, value))


def _add_old_names(module: ModuleType, old_module: str) -> None:
    """Those that now live in another module are imported only when someone asks for them."""
    elsewhere = {}
    for old, new in _moved_from(old_module).items():
        new_module, _, member = new.partition(":")
        if "." in old:
            owner, _, attribute = member.partition(".")
            setattr(getattr(module, owner), old.partition(".")[2], _forwarding_to(attribute))
        elif _PREFIX + new_module == module.__name__:
            setattr(module, old, getattr(module, member))
        else:
            elsewhere[old] = new

    def look_up(name: str) -> object:
        if name not in elsewhere:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return _resolve(elsewhere[name])

    if elsewhere:
        vars(module)["__getattr__"] = look_up


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(_PREFIX)
        sys.modules[module.__name__] = new = import_module(_PREFIX + MOVED[old])
        _add_old_names(new, old)

    def get_code(self, name: str) -> CodeType:
        """For `python -m`."""
        new = _PREFIX + MOVED[name.removeprefix(_PREFIX)]
        return compile(f"import runpy; runpy.run_module({new!r}, run_name='__main__')", name, "exec")


class _ModuleThatLostNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_names(module, module.__name__.removeprefix(_PREFIX))


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        if (short := name.removeprefix(_PREFIX)) in MOVED:
            return ModuleSpec(name, _MovedModule(), origin=name)
        if _moved_from(short) and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _ModuleThatLostNames(name, spec.origin)
            return spec
        return None


sys.meta_path.insert(0, _Finder())
