"""The naoqi back end."""

from __future__ import annotations

import math
import time
from typing import Any

from nao_gait.errors import UserError
from nao_gait.model.joints import JOINT_COUNT, LEGS
from nao_gait.model.senses import echo_of
from nao_gait.numerics import GRAVITY, Floats
from nao_gait.parameters import Parameters
from nao_gait.robots.buttons import StopButtons
from nao_gait.robots.chest_light import Light
from nao_gait.robots.conventions import IMU_SIGNS, floats, signed
from nao_gait.robots.interface import Driver
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.custody import LIFE_ENDS, MOVED, Custody
from nao_gait.robots.naoqi.driver_route import CURE, DELAY_FIGURE, DriverRoute
from nao_gait.robots.naoqi.link import Connection, Link
from nao_gait.robots.naoqi.outputs import MotionOutput
from nao_gait.robots.naoqi.reflexes import end_own_motion
from nao_gait.robots.naoqi.session import first_line
from nao_gait.robots.refresh import MIN_IMU_RATE, RefreshMeter
from nao_gait.signals import TRY_AGAIN, JointCommand, SensorFrame


def _place(names: list[str]) -> slice:
    return slice(start := keys.POLLED.index(names[0]), start + len(names))


_IMU, _CELLS, _POSITIONS, _TEMPERATURES = map(_place, (keys.IMU, keys.CELLS, keys.POSITIONS, keys.TEMPERATURES))
_KNEES, _ELBOWS, _HARDNESSES = map(_place, (keys.KNEE_ACTUATORS, keys.ELBOW_ACTUATORS, keys.HARDNESS_ACTUATORS))
_HEAD, _BATTERY, _DCM_TIME = _place(keys.HEAD_TOUCH), keys.POLLED.index(keys.BATTERY), keys.POLLED.index(keys.DCM_TIME)
_CHEST = keys.POLLED.index(keys.CHEST_BUTTON)
_TOUCH, _BUMPERS, _SONARS = map(_place, (keys.TOUCH, keys.BUMPERS, keys.SONARS))
_SAME_POSE = 0.15  # rad, over all leg joints
_STALE = 0.1  # s after which an answer is too old to use
_DEAD = 2.0  # s without an answer, after which the connection is made anew


class NaoqiRobot:
    lock_step = False
    true_pose = ()

    def __init__(self, parameters: Parameters, driver: Driver | None, observe: bool) -> None:
        p = parameters.naoqi
        if not driver and (p.sensors == "driver" or (p.commands == "driver" and not observe)):
            raise UserError(
                "naoqi_driver is used only by the nodes, with naoqi_bridge_msgs installed; choose qi and motion"
            )
        if p.commands == "driver" and p.shared == "upper_body":
            raise UserError("naoqi_driver's delay is measured at the elbows, so it needs naoqi.shared to be head")
        self.parameters = parameters
        self._driver, self._link = driver, Link(p, driver, observe)
        self._connection: Connection | None = None
        self._output: MotionOutput | None = None  # None when only observing
        self._refresh, self._buttons = RefreshMeter(), StopButtons()
        self._light: Light | None = None
        self._asked: tuple[float, Any] | None = None  # when, and the future
        self._due = 0.0
        self._values: list[float] = []  # of keys.POLLED, in the latest frame
        self._custody, self._fresh = Custody(), False

    @property
    def name(self) -> str:
        return self._connection.name if self._connection else "NAO under NAOqi"

    @property
    def route(self) -> DriverRoute | None:
        """What is known of naoqi_driver's delay."""
        return self._output.route if self._output else None

    @property
    def link_figures(self) -> dict[str, object]:
        figures: dict[str, object] = {"joint targets go to": self._output.way} if self._output else {}
        if self._connection:
            figures[keys.LIFE_FIGURE] = self._link.life_state
        return figures | ({DELAY_FIGURE: self.route.delay} if self.route else {})

    def show(self, light: Light) -> None:
        self._light = light

    def set_led(self, name: str, colour: Floats) -> None:
        self._link.senses.set_led(name, colour)

    @property
    def problem(self) -> str:
        p, connection, driver = self.parameters.naoqi, self._link.connection, self._driver
        if not connection:
            return self._link.failure
        if self._link.ending_life:
            return LIFE_ENDS
        if self._custody.loss:
            return self._custody.loss
        if self._buttons.pressed:
            return self._buttons.pressed
        if driver and driver.conflict:
            return driver.conflict
        if driver and driver.undecided and not self._custody.ours:
            return f"a listener on cmd_vel has not told its name yet; {TRY_AGAIN}"
        if driver and p.commands == "driver" and not driver.listening:
            return "no naoqi_driver listens on joint_angles; start it, or set naoqi.commands to motion"
        if math.isnan(rate := self._refresh.rate):
            return f"the sensors' refresh rate is still being measured; {TRY_AGAIN}"
        if rate < MIN_IMU_RATE:
            return _too_slow(rate, connection.model, p.sensors)
        if p.commands == "driver" and self.route and self.route.objection:
            return f"{self.route.objection}. {CURE}. Or set naoqi.commands to auto"
        if self._link.reflexes.fall_manager_refusal and not p.allow_fall_manager:
            return (
                "NAOqi's fall manager would cut the motors in mid-step, and it refuses to be turned off. Allow that"
                " on the robot's web page, under the advanced settings, and restart; or set naoqi.allow_fall_manager"
            )
        if connection.output and connection.output.error:
            return f"NAOqi refuses the joint commands: {connection.output.error}"
        return ""

    def read(self) -> SensorFrame | None:
        cycle, now = self.parameters.robot.cycle, time.monotonic()
        time.sleep(max(self._due - now, 0.0))
        self._due, self._fresh = max(self._due, now - cycle / 2) + cycle, False
        if self._link.connection is not self._connection:
            self._connection, self._asked, self._refresh = self._link.connection, None, RefreshMeter()
            self._output = self._connection.output if self._connection else None
            self._custody.reconnect()
        if not self._connection:
            return None
        try:
            return self._poll(self._connection)
        except RuntimeError as error:
            self._link.drop(first_line(error))
            return None

    def write(self, command: JointCommand) -> None:
        connection, output, custody, values = self._connection, self._output, self._custody, self._values
        asks, was_ours = bool(command.stiffnesses.any()), custody.ours
        motors_off = self._fresh and all(value <= 0.0 for value in values[_HARDNESSES])
        custody.update(asks, motors_off, self._link.life_has_robot)
        if was_ours and not custody.ours and output:
            output.let_go()
            if self._link.life_has_robot:  # the double press was meant for Life, and must not release its robot
                self._buttons = StopButtons()
        if not (self._fresh and connection and output):
            return
        try:
            if self._light:
                self._link.chest.show(self._light)
            if asks and not (custody.ours or custody.loss):
                self._take(connection)
            if custody.ours:
                positions = command.positions.tolist()
                output.elbow_targets, output.measured = values[_ELBOWS], values[_POSITIONS]
                if output.route:
                    output.route.parameters = self.parameters
                output.check_arrival(positions, values[_KNEES])
                output.send(positions, command.stiffnesses.tolist(), values[_DCM_TIME])
        except (RuntimeError, AttributeError) as error:
            self._link.drop(first_line(error))

    def close(self) -> None:
        self._link.close()

    def _take(self, connection: Connection) -> None:
        """This blocks while NAOqi ends a walk of its own, which is harmless as we do not hold the robot yet."""
        if self._link.life_has_robot:
            self._link.end_life()
            self._custody.lose(LIFE_ENDS)
            return
        session = connection.session
        end_own_motion(session)
        pose = floats(session.call(session.memory, "getListData", keys.POSITIONS), JOINT_COUNT)
        if math.dist(pose[LEGS], self._values[_POSITIONS][LEGS]) > _SAME_POSE:
            self._custody.lose(MOVED)
        else:
            self._custody.ours = True

    def _poll(self, connection: Connection) -> SensorFrame | None:
        """All sensors in one call. A late answer is waited for, as asking again would only queue behind it."""
        self._asked = self._asked or (
            time.monotonic(),
            connection.session.memory.getListData(keys.POLLED, _async=True),
        )
        asked_at, answer = self._asked
        answer.wait(round(1e3 * self.parameters.robot.cycle))
        age = time.monotonic() - asked_at
        if not answer.isFinished():
            if age > _DEAD:
                raise RuntimeError("it does not answer")
            return None
        self._asked, values = None, floats(answer.value(0), len(keys.POLLED))
        return self._to_frame(asked_at + age / 2, values, connection.model) if age < _STALE else None

    def _to_frame(self, when: float, values: list[float], model: str) -> SensorFrame:
        imu, cells, positions, signs = values[_IMU], values[_CELLS], values[_POSITIONS], IMU_SIGNS[model]
        temperatures, battery = values[_TEMPERATURES], values[_BATTERY]
        # Unless we hold the robot, the chest button is NAOqi's. If we do, its first press warns of Autonomous Life.
        self._buttons.update(when, values[_CHEST] if self._custody.ours else 0.0, values[_HEAD])
        if self._driver and self.parameters.naoqi.sensors == "driver":
            imu, positions = self._driver.imu, self._driver.joint_positions
        gyro, forces = signed(imu[:3], signs.gyro), [kilograms * GRAVITY for kilograms in cells]
        self._refresh.update(when, gyro)
        self._values, self._fresh = values, True
        acceleration = signed(imu[3:], signs.acceleration)
        feet, stiffnesses = [forces[:4], forces[4:]], values[_HARDNESSES]
        sonar = list(map(echo_of, values[_SONARS])) if self._link.senses.sonars_on else None
        return SensorFrame(
            when, gyro, acceleration, feet, positions, temperatures, battery, stiffnesses,
            physical=True, sonar=sonar, bumpers=values[_BUMPERS], touch=values[_TOUCH],
        )  # fmt: skip


def _too_slow(rate: float, model: str, source: str) -> str:
    if source == "driver" and model != "v6":
        cure = "Raise converters.imu_torso.frequency to 50 in the driver's boot_config.json, or set naoqi.sensors to qi"
    elif model == "v6" or rate < 5.0:
        cure = "A NAO V6 under NAOqi refreshes its sensors at 2 Hz: run on board, with LoLA (the lola back end)"
    else:
        cure = "Use a cable instead of Wi-Fi, and close other programs that poll the robot"
    return f"the gyro refreshes at {rate:.1f} Hz, and walking needs {MIN_IMU_RATE:.0f}. {cure}"
