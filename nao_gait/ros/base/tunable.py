"""A node whose ROS parameters are its groups of `Parameters`."""

from __future__ import annotations

import difflib
import threading
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor, SetParametersResult
from rclpy.exceptions import ParameterException, ParameterNotDeclaredException
from rclpy.node import Node
from rclpy.parameter import Parameter

from nao_gait.parameters import SPECS, ParameterError, Parameters, Spec, files
from nao_gait.parameters.changes import risks
from nao_gait.parameters.everyday import everyday_first
from nao_gait.ros.base.graph import NODES, WALKER, groups_of, owned_values
from nao_gait.ros.base.ros_log import RosLog


def _descriptor(spec: Spec) -> ParameterDescriptor:
    # rqt shows only the description, so the unit and the choices go there.
    note = f" [{spec.unit}]" if spec.unit else f" One of: {spec.allowed}." if spec.choices else ""
    descriptor = ParameterDescriptor(description=spec.description + note, read_only=spec.read_only)
    if spec.bounds and isinstance(spec.default, float):
        low, high = map(float, spec.bounds)
        descriptor.floating_point_range = [FloatingPointRange(from_value=low, to_value=high, step=0.0)]
    elif spec.bounds:
        descriptor.integer_range = [IntegerRange(from_value=spec.bounds[0], to_value=spec.bounds[1], step=1)]
    return descriptor


class TunableNode(Node):  # type: ignore[misc]
    def __init__(self, name: str, parameters: Parameters, **options: Any) -> None:
        """`parameters` are the starting values; ROS's own overrides go on top."""
        super().__init__(name, **options)
        self._thread, self._setting, self._is_retune_due = threading.get_ident(), threading.RLock(), False
        self._values, given = {}, owned_values([name], parameters)
        for key in everyday_first(given):  # rqt shows them in this order
            try:
                self._values[key] = self.declare_parameter(key, given[key], _descriptor(SPECS[key])).value
            except ParameterException as error:
                raise ParameterError(f"{key}: {error}; use {SPECS[key].allowed}") from None
        self.parameters = parameters.updated({key: value for key, value in self._values.items() if value != given[key]})
        for key, value in owned_values([name], self.parameters).items():
            if value != self._values[key]:  # ROS's overrides have named a physical robot, which lowers the limits
                super().set_parameters_atomically([Parameter(key, value=value)])
        self.add_on_set_parameters_callback(self._check)
        self._ros_log = RosLog(self)
        for key, risk in risks(self.parameters).items():
            if key in self._values:
                self.get_logger().warning(risk)

    @property
    def needed(self) -> bool:
        """Whether leaving now would abandon a robot whose motors are on."""
        return False

    def destroy_node(self) -> None:
        self._ros_log.close()
        super().destroy_node()

    def retune(self) -> None:
        """Called after `self.parameters` has changed."""

    def take_parameters(self) -> None:
        """Call before each cycle. What another thread has set must not reach a stage in mid-step."""
        if self._is_retune_due:
            self._is_retune_due = False
            self.retune()

    # rclpy refuses bad names, types and ranges before any callback, in words that name no cure, and rqt hides
    # refusals. So values are converted, and refusals worded and logged, here, where rclpy's services call in.
    def set_parameters(self, parameter_list: list[Parameter]) -> list[SetParametersResult]:
        return [self.set_parameters_atomically([parameter]) for parameter in parameter_list]

    def set_parameters_atomically(self, parameter_list: list[Parameter]) -> SetParametersResult:
        with self._setting:
            result = self._set(parameter_list)
        if threading.get_ident() == self._thread:
            self.take_parameters()
        return result

    def _set(self, parameter_list: list[Parameter]) -> SetParametersResult:
        asked = {parameter.name: parameter.value for parameter in parameter_list}
        try:
            parameter_list = [self._converted(p) if p.name in self._values else p for p in parameter_list]
            result = super().set_parameters_atomically(parameter_list)
        except ParameterNotDeclaredException:
            stranger = next(name for name in asked if not self.has_parameter(name))
            result = SetParametersResult(successful=False, reason=self._directions_to(stranger))
        except (ParameterError, ParameterException) as error:
            result = SetParametersResult(successful=False, reason=str(error))
        if result.successful:
            self.parameters = self.parameters.updated(self._own(parameter_list))
            for heir in {SPECS[name].heir for name in asked if name in SPECS} & self._values.keys():
                super().set_parameters_atomically([Parameter(heir, value=self.parameters.values()[heir])])
            self._is_retune_due = True
        else:
            self.get_logger().warning(f"refused {asked}: {result.reason}")
        return result

    def _own(self, parameter_list: list[Parameter]) -> dict[str, object]:
        return {p.name: p.value for p in parameter_list if p.name in self._values}

    def _converted(self, parameter: Parameter) -> Parameter:
        """In its declared type. `ros2 param set` reads YAML, where 1 is an integer, off a flag and 1e-3 a text."""
        name, value, spec = parameter.name, parameter.value, SPECS[parameter.name]
        if spec.read_only:
            raise ParameterError(
                f"{name} is read-only while the nodes run; give it when you start them, with --set or in a params_file"
            )
        return Parameter(
            name, value=spec.check(name, files.from_text(name, value) if isinstance(value, str) else value)
        )

    def _directions_to(self, name: str) -> str:
        """For a parameter that this node does not have."""
        alike = [known for known in SPECS if known.partition(".")[2] == name]  # the group is easily left out
        nearest = difflib.get_close_matches(name[:100].lower(), alike or SPECS, n=1, cutoff=0.0)[0]
        owner = next(node for node in NODES if nearest.partition(".")[0] in groups_of(node))
        path = f"{self.get_namespace().rstrip('/')}/{WALKER if self.get_name() == WALKER else owner}"
        if nearest == name:
            return f"{name} belongs to another node; use ros2 param set {path} {name} VALUE"
        return f"unknown parameter {name!r}; the nearest is {nearest!r}, on the node {path}"

    def _check(self, parameter_list: list[Parameter]) -> SetParametersResult:
        try:
            self.parameters.updated(self._own(parameter_list))
        except ParameterError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)
