"""The last stage before the motors. It lives in the robot's node, so it outlasts the others."""

from __future__ import annotations

import math
from operator import le, sub
from struct import Struct

import numpy as np

from nao_gait.estimation.attitude import tilt_of
from nao_gait.model.joints import (
    ANKLE_CLEAR_PITCHES,
    ANKLE_CLEAR_ROLL,
    ANKLE_PITCH,
    ANKLE_ROLL,
    HIP_PITCH,
    JOINT_COUNT,
    KNEE,
    LEFT,
    LEGS,
    LOWER,
    MAX_SPEED,
    SIDES,
    STOP_SLACK,
    UPPER,
    ankle_roll_range,
)
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, all_finite, approach, clamp
from nao_gait.parameters import Parameters
from nao_gait.problems import Cause, cause_of
from nao_gait.safety.clearance import Clearance
from nao_gait.safety.coasting import Coasting
from nao_gait.safety.emergency import EmergencyCrouch
from nao_gait.safety.lying import is_down, is_erect, is_on_feet, straddles
from nao_gait.safety.sinking import Sinking
from nao_gait.safety.vertical import Vertical
from nao_gait.sensing.checks import SensorChecks
from nao_gait.sensing.gate import SensorGate
from nao_gait.signals import (
    TRY_AGAIN,
    Activity,
    Array,
    JointCommand,
    Readings,
    SensorFrame,
    SensorHealth,
    Targets,
)

_BROKEN_CHAIN = f"no joint commands reach the robot node; are all nodes running? If so, {TRY_AGAIN}"
_NO_FRAMES = "no sensor frames arrived"
_SETTLING = 0.25  # s from stiffening until the joints are where they are told
_MOVING = 0.5  # rad/s, over all leg joints
_STEPPING = 2.5  # likewise; rising and crouching stay below it
_STEP_TIME = 0.5  # s
_COASTING_FROM = 0.03  # s without targets; a frame that comes twice must not advance the walk
_AT_REST = (0.0, 0.0, 0.0)
_GAP = 3  # cycles
_BETWEEN_STEPS = 0.2  # s for which the legs may be slower than that in a walk
_STANDING_PATIENCE = 4.0  # times the timeout
_STRAYED = 0.8  # rad from the last command, over all leg joints; lag in a walk makes half of this
_BEARING = 0.5  # stiffness
_CROUCHED = 2.0  # rad at the knees
_TOPPLING, _LOOKAHEAD = 0.4, 0.1  # rad of tilt, so many s ahead; less than the supervisor can take for a fall
_ENCODER_STEP = 0.0016  # rad; a joint that reads less beyond its range is just on its stop
_RESTING = (*HIP_PITCH, *KNEE, *ANKLE_PITCH)  # on their stops, in a limp robot
_SLOWEST = min(MAX_SPEED)
_JOINT_VALUES = Struct(f"{JOINT_COUNT}d")
_ZERO_ERROR = 0.022  # rad that an encoder's zero and a gear's play add up to
_LONGEST_GET_UP = 20.0  # s for one try; a bad sensor must not keep the checks off by hiding that the robot stands
_ECHO = 0.6  # s for which a robot may go on reporting the stiffness that we have released
_LIMP = (0.0,) * JOINT_COUNT


def within_ranges(positions: Floats, present: Floats = ()) -> list[float]:
    """The nearest pose inside the joints' ranges in which the ankle shells do not collide.

    A limp robot's legs rest a little beyond those ranges. Where the `present` pose has them so, they may stay.
    """
    inside = all(map(le, LOWER, positions)) and all(map(le, positions, UPPER))
    pose = list(positions if inside else map(clamp, positions, LOWER, UPPER))
    for joint in _RESTING if present and not inside else ():
        if _ENCODER_STEP < max(LOWER[joint] - present[joint], present[joint] - UPPER[joint]) <= STOP_SLACK:
            pose[joint] = clamp(positions[joint], min(LOWER[joint], present[joint]), max(UPPER[joint], present[joint]))
    for side in SIDES:
        pitch, roll = pose[ANKLE_PITCH[side]], pose[ANKLE_ROLL[side]]
        if not (ANKLE_CLEAR_PITCHES[0] < pitch < ANKLE_CLEAR_PITCHES[1] and abs(roll) < ANKLE_CLEAR_ROLL):
            pose[ANKLE_ROLL[side]] = clamp(roll, *ankle_roll_range(side, pitch))
    return pose


def _limp_pose(measured: Floats) -> Floats:
    """Beyond the ranges only if the stops really are, and not for an encoder's zero error or a gear's play."""
    inside, as_it_is = within_ranges(measured), within_ranges(measured, measured)
    return tuple(as_it_is if max(map(abs, map(sub, as_it_is, inside))) > _ZERO_ERROR else inside)


def limited_pose(last: Floats, wanted: Floats, reach: float) -> Floats:
    """Within the ranges, and no further from the last than `reach` seconds at each joint's top speed."""
    pose = within_ranges(wanted, last)
    if max(map(abs, map(sub, pose, last))) <= _SLOWEST * reach:
        return tuple(pose)
    pose = [approach(old, new, speed * reach) for old, new, speed in zip(last, pose, MAX_SPEED)]
    for side in SIDES:
        pitch, roll = ANKLE_PITCH[side], ANKLE_ROLL[side]
        low, high = ankle_roll_range(side, pose[pitch])
        if low <= last[roll] <= high:  # the roll goes as far as the new pitch has made room
            pose[roll] = clamp(pose[roll], low, high)
        elif not low <= pose[roll] <= high:  # the roll cannot clear the way fast enough, so the pitch waits
            pose[pitch] = last[pitch]
            pose[roll] = clamp(pose[roll], *ankle_roll_range(side, last[pitch]))
    return tuple(pose)


def _array(values: Floats) -> Array:
    """`np.array` takes longer to find out that these are floats."""
    return np.frombuffer(bytearray(_JOINT_VALUES.pack(*values)))


def _usable(targets: Targets) -> bool:
    positions, stiffnesses = targets
    return len(positions) == len(stiffnesses) == JOINT_COUNT and all_finite(positions + stiffnesses)


class Guard:
    """Each cycle: `admit` the frame, run the stages on it, and send what `command` makes of their answer."""

    def __init__(self, parameters: Parameters, same_age: bool = True) -> None:
        """Unless the stages are of the `same_age`, they may be in mid-walk, and have to ask for limp first."""
        self.parameters = parameters
        self.takeover = ""  # why the guard is crouching the robot, or has done so
        self.limp = True  # whether our commands have all motors off
        self._limp_for = math.inf  # s
        self._gate, self._vertical, self._clearance = SensorGate(), Vertical(), Clearance()
        self._checks, self._health = SensorChecks(self._gate), SensorHealth()
        self._vertical_is_due, self._stiff_for = False, 0.0
        self._unread = ""  # which sensors the gate has had nothing usable from
        self._applied = Targets(STAND, _LIMP)
        self._dt = parameters.robot.cycle
        self._silence = 0.0  # s without usable targets
        self._unanswered = 0.0 if same_age else math.inf  # the same, counting only frames that went to the stages
        self._unready = "" if same_age else "the robot node has restarted"  # why stiffness would be a surprise
        self._falls = self._shut_down = False
        self._skipped = 0  # cycles without a usable frame
        self._cut_for = 0.0  # s without any frame
        self._legs_move, self._since_stepping = False, math.inf
        self._coasting = Coasting()
        self._crouch: EmergencyCrouch | Sinking | None = None
        self._on_floor, self._floor_time = (
            False,
            0.0,
        )  # from motors on with the robot down or sitting, until it is erect

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is wrong with the sensors, each naming its part."""
        return self._checks.findings.report.warnings + ((self._unread,) if self._unread else ())

    def review(self) -> None:
        """Check the sensors. `admit` does that for the frame before, unless it was called in the time between."""
        self._checks.review(self._applied.positions, self.parameters.robot.cycle, self._on_floor)
        self._up()

    def admit(self, frame: SensorFrame | None, problem: str = "") -> Readings | None:
        """The frame as the stages may use it. None for a missing one, or one that is repeated or out of order.

        `problem` is the back end's reason why the robot must not be up.
        """
        self.review()
        gate, cycle, limp = self._gate, self.parameters.robot.cycle, self.limp
        dt = None if frame is None else gate.admit(frame, cycle, self._legs_move)
        was_cut = self._cut_for > self.parameters.guard.timeout
        self._dt, self._cut_for = dt or cycle, self._cut_for + cycle if frame is None else 0.0
        self._skipped = self._skipped + 1 if dt is None else 0
        if dt is None:
            return None
        self._mind_the_gap(was_cut, cause := cause_of(problem))
        dt = self._dt
        self._stiff_for = self._stiff_for + dt if self._bears and not self._on_floor else 0.0
        stepping = self._since_stepping < _BETWEEN_STEPS and not self._on_floor
        activity = Activity(self._applied.stiffnesses, self._stiff_for > _SETTLING and self._checks.is_live, stepping)
        sensed, self._health = self._checks.check(dt, activity, self._vertical.up), self._checks.health(cause)
        self._vertical_is_due = True
        if limp:  # follow the joints, so that stiffening never moves them
            self._applied, self._clearance = Targets(_limp_pose(sensed.joint_positions), _LIMP), Clearance()
        self._unanswered, self._limp_for = self._unanswered + dt, self._limp_for + dt if limp else 0.0
        self._unread = gate.fault(self.parameters.guard.timeout)
        fault = "; ".join(filter(None, (problem, self._unread, self._checks.findings.report.fault)))
        return Readings(
            dt,
            *sensed,
            self._applied.positions,
            gate.feet_felt,
            gate.temperature,
            gate.battery,
            not limp or (gate.stiff and self._limp_for > _ECHO),
            fault or (_BROKEN_CHAIN if self._unanswered - dt > self._patience() else ""),
            self.takeover,
        ).carrying(health=self._health, activity=activity, senses=gate.senses)

    def take_over(self, reason: str) -> None:
        """Crouch and release the motors, whatever the stages say. They are heard again once they ask for limp."""
        if not self.takeover and not self.limp:
            self.takeover = reason

    def shut_down(self, reason: str) -> None:
        """As `take_over`, and motors that are off stay off, as nobody would be left to release them."""
        self._shut_down = True
        self.take_over(reason)

    def command(self, targets: Targets | None) -> JointCommand:
        """What the motors get. Without usable targets the last command holds or a walk coasts, until a takeover."""
        if targets is not None and not _usable(targets):
            targets = None
        self._silence = self._silence + self._dt if targets is None else 0.0
        if self._silence > self._patience():
            reason = _NO_FRAMES if self._cut_for else "no usable joint commands arrived"
            self.take_over(reason)
            if self.limp and self._up():  # a wake must not lie in wait until the robot is back
                self._unready = self._unready or reason
        if targets:
            self._unanswered = 0.0
            self._refuse_surprises(targets)
        if self.takeover:
            targets = self._own_targets(targets)
        elif targets:
            self._coasting.note(targets.positions)
        elif self._silence > _COASTING_FROM:
            targets = self._coasted()
        self._legs_move = False
        if targets and not (self._shut_down and self.limp):
            before, self._applied = self._applied, self._limited(targets)
            was_limp, self.limp = self.limp, not any(self._applied.stiffnesses)
            if not self.limp and straddles(self._applied.positions):
                self._on_floor, self._floor_time = True, 0.0
            elif self._on_floor or was_limp != self.limp:
                self._floor_time = 0.0 if was_limp else self._floor_time + self._dt
                self._on_floor = not self.limp and self._floor_time < _LONGEST_GET_UP and self._is_down(was_limp)
            self._falls &= not self.limp
            leg_speed = math.dist(before.positions[LEGS], self._applied.positions[LEGS]) / self._dt
            self._legs_move = leg_speed > _MOVING
            left, right = (self._applied.positions[knee] - before.positions[knee] for knee in KNEE)
            steps = leg_speed > _STEPPING and abs(left - right) > _MOVING * self._dt  # a quick squat is no step
            self._since_stepping = 0.0 if steps else self._since_stepping + self._dt
        return JointCommand(_array(self._applied.positions), _array(self._applied.stiffnesses))

    @property
    def _bears(self) -> bool:
        return self._applied.stiffnesses[KNEE[LEFT]] > _BEARING

    def _mind_the_gap(self, was_cut: bool, cause: Cause) -> None:
        """A walk that this process has slept through is over, as if it had seen no frames come."""
        gate, encoders = self._gate, self._checks.encoders
        if gate.gap > self.parameters.guard.timeout and not was_cut and self._since_stepping < _BETWEEN_STEPS:
            if encoders.have_caught_up(gate.joint_positions.value[LEGS]):
                self.take_over(f"{_NO_FRAMES} for {gate.gap:.2f} s, or this computer stalled")
                self._since_stepping = _BETWEEN_STEPS
            elif not self.takeover:  # only the clock has leapt
                gate.gap, self._dt = 0.0, self.parameters.robot.cycle
        if was_cut or gate.gap > _GAP * self.parameters.robot.cycle or cause is Cause.MOTORS_TAKEN:
            encoders.lose_track()
        if was_cut or cause is Cause.MOTORS_TAKEN:  # the robot may have fallen meanwhile
            self._vertical.up, self._stiff_for = (), 0.0

    def _up(self) -> Floats:
        """The vertical. Unless a decision needs it, it is worked out after the command has left."""
        if self._vertical_is_due:
            gyro, acceleration, _, joints = self._checks.trusted
            self._vertical.update(self._dt, gyro, acceleration, joints, not self.limp, self._health.imu_failed)
            self._vertical_is_due = False
        return self._vertical.up

    def _tilt(self) -> Floats:
        return tilt_of(self._up() or self._checks.trusted.acceleration)

    def _is_down(self, just_stiffened: bool) -> bool:
        joints, tilt = self._checks.trusted.joint_positions, self._tilt()
        return is_down(joints, tilt) if just_stiffened else not is_erect(joints, tilt)

    def _patience(self) -> float:
        """A walk that goes on after a pause topples, so that is ended early. A stand can wait out a busy computer."""
        return self.parameters.guard.timeout * (1.0 if self._since_stepping < _STEP_TIME else _STANDING_PATIENCE)

    def _refuse_surprises(self, targets: Targets) -> None:
        if self._unready:
            self.takeover = self.takeover or (self._unready if any(targets.stiffnesses) else "")
            self._unready = ""
        # A rest or a fall lowers the stiffness first. This is a supervisor that does not know the robot is up.
        elif not any(targets.stiffnesses) and self._bears:
            self.take_over("told to go limp while bearing weight; is a second gait_generator running?")
        elif any(targets.stiffnesses) and min(targets.stiffnesses[LEGS]) < _BEARING and not self._may_go_soft():
            self.take_over("told to soften legs that carry the robot; effort is a torque's limit, not a torque")

    def _may_go_soft(self) -> bool:
        """In the crouch, in a get-up or in a fall. Once a fall has begun, the pose and the tilt can be anything."""
        sensed = self._checks.trusted
        (roll, pitch), (roll_rate, pitch_rate, _) = self._tilt(), sensed.gyro
        coming = math.hypot(roll + _LOOKAHEAD * roll_rate, pitch + _LOOKAHEAD * pitch_rate)
        crouched = min(self._applied.positions[knee] for knee in KNEE) > _CROUCHED
        self._falls |= not crouched and max(coming, math.hypot(roll, pitch)) > _TOPPLING
        return self._falls or crouched or self._on_floor

    def _own_targets(self, asked: Targets | None) -> Targets | None:
        if self.limp:
            if asked and not any(asked.stiffnesses):
                self.takeover, self._crouch = "", None
            return None
        if self._cut_for:
            # Commands are not getting through either. Going on would release a robot that has not crouched.
            if self._cut_for > self.parameters.guard.timeout:
                self._crouch = None  # by now the robot may be in any pose
            return None
        sensed, self._crouch = self._checks.trusted, self._crouch or self._way_down()
        if self._skipped > _GAP:  # the last usable frame's rates would add up to a fall that is not there
            sensed = sensed._replace(gyro=_AT_REST, joint_positions=())
        self._up()
        if isinstance(self._crouch, Sinking):
            return self._crouch.step(self._dt, self._tilt(), sensed.gyro[1])
        return self._crouch.step(self._dt, sensed.gyro, sensed.acceleration, sensed.joint_positions)

    def _coasted(self) -> Targets | None:
        """The next command of a fast walk. None for any other, or if commands are not getting through."""
        is_walking = self._since_stepping < _BETWEEN_STEPS and not (self._cut_for or self._on_floor or self.limp)
        pose = self._coasting.next_pose(self.parameters.robot.cycle) if is_walking else None
        return self._applied._replace(positions=pose) if pose else None

    def _way_down(self) -> EmergencyCrouch | Sinking:
        measured = self._checks.trusted.joint_positions
        if self._on_floor and not is_on_feet(measured, self._tilt()):
            return Sinking(measured)
        if math.dist(measured[LEGS], self._applied.positions[LEGS]) > _STRAYED:  # as after a reboot
            self._applied = self._applied._replace(positions=tuple(within_ranges(measured)))
        coasting, stands = self._coasting if self._coasted() else None, self._since_stepping > _STEP_TIME
        return EmergencyCrouch(self._applied, self._up(), self._vertical.slope, stands, coasting, self._vertical)

    def _limited(self, targets: Targets) -> Targets:
        stiffnesses = targets.stiffnesses
        if stiffnesses != self._applied.stiffnesses:
            stiffnesses = tuple([clamp(stiffness, 0.0, 1.0) for stiffness in stiffnesses])
        if self.limp and not any(stiffnesses):
            return self._applied
        last, reach = self._applied.positions, self.parameters.guard.speed_share * self._dt
        pose = limited_pose(last, targets.positions, reach)
        stands = stiffnesses[KNEE[LEFT]] > _BEARING and not self._on_floor
        return Targets(self._clearance.limited(last, pose, targets.positions, self._dt, stands), stiffnesses)
