"""The robot finds out how it lies, and plays the motion for that. If a try fails, it goes soft and looks again."""

from __future__ import annotations

import math

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.balance.squat import SquatBalance
from nao_gait.behaviour.context import Context
from nao_gait.behaviour.get_up.choice import motion_for
from nao_gait.behaviour.get_up.grip import Grip
from nao_gait.behaviour.get_up.motions import RISE_TIME
from nao_gait.behaviour.get_up.player import Player
from nao_gait.behaviour.mode import BaseMode, joint_stiffnesses
from nao_gait.behaviour.modes.lowering import Lowering
from nao_gait.behaviour.transition import Transition
from nao_gait.numerics import Floats
from nao_gait.safety.hazards import is_slumped, tuck
from nao_gait.safety.lying import Lie, has_feet_below, is_on_feet, lie_of
from nao_gait.safety.sinking import TOPPLING_FORWARD, Sinking
from nao_gait.signals import Answer, Hold, Mode, Stride

_STILL_RATE, _STILL_TIME = 0.25, 0.15  # rad/s, and the s for which the torso turns more slowly
_RESTLESS_TIME = 3.0  # s; a robot that does not come to rest in that time is in someone's hands
_PACES = (1.0, 0.75, 0.9)  # for one try after the other, as the same motion would fail in the same way
_BOWED = 0.6  # rad
_HELD = "cannot get up: someone has picked the robot up, or holds it"


class GettingUp(BaseMode, name=Mode.GETTING_UP):
    """It is in one of four stages: looking (limp), playing a motion, the last rise into the stance, or sinking."""

    def __init__(self, context: Context, reason: str, lie: Lie | None = None) -> None:
        """With a `lie` that is known, it need not go limp to look."""
        super().__init__(context, reason)
        context.gait.restart(context.parameters)
        context.requests.stop(reason)  # whoever drove it into the fall has to ask anew
        self._grip = Grip()
        self._player: Player | None = None
        self._sinking: Sinking | None = None
        self._rising, self._balance = False, SquatBalance()
        self._stiffnesses = joint_stiffnesses(0.0, 0.0)
        self._tried: list[Lie] = []
        self._tries = 0
        self._still_for, self._looked_for = _STILL_TIME, 0.0  # it has been lying, so one calm frame will do
        if lie:
            self._try(lie)

    def react(self) -> BaseMode:
        context = self.context
        if context.must_rest:
            return self._give_up(context.must_rest)
        if self._player and self._player.on_feet and context.hazards.lifted and self._is_on_feet:
            return Lowering(context, _HELD)
        return self._give_up(_HELD) if self._grip.held else self

    def step(self) -> BaseMode:
        if self._sinking:
            return self._sink(self._sinking)
        if not self._player:
            return self._look()
        readings, estimate = self.context.readings, self.context.estimate
        if self._player.on_feet and self._is_on_feet:
            self._balance.update(readings.dt, estimate.tilt, readings.joint_positions)
        elif self._player.keyframe.bow:  # in the other phases it only places its limbs
            self._grip.update(readings.dt, estimate.rates, readings.joint_positions)
        return self._rise() if self._rising else self._play(self._player)

    def wake(self) -> tuple[BaseMode, Answer]:
        return self.get_up()  # the supervisor lets this through only in the last phases

    def get_up(self) -> tuple[BaseMode, Answer]:
        return self, Answer(True, "already getting up")

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        return self._give_up(reason), Answer(True, "lowering the robot")

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        return self.rest(reason)

    @property
    def stiffnesses(self) -> Floats:
        return self._stiffnesses

    def balanced(self, stride: Stride, hold: Hold) -> tuple[Stride, Hold]:
        return stride, hold._replace(positions=self._balance.applied_to(hold.positions)) if self._player else hold

    @property
    def _is_on_feet(self) -> bool:
        return is_on_feet(self.context.readings.joint_positions, self.context.estimate.tilt)

    @property
    def _can_crouch(self) -> bool:
        """Whether it is steady on its soles, where going soft would topple it."""
        joints, estimate = self.context.readings.joint_positions, self.context.estimate
        if self._sinking or not (self._player and self._player.on_feet and self._is_on_feet):
            return False
        dives = estimate.rates.pitch > TOPPLING_FORWARD and estimate.tilt.pitch > _BOWED
        return not dives and (estimate.tilt.pitch < _BOWED or is_slumped(joints, estimate.tilt))

    @property
    def _hangs(self) -> bool:
        """Upright, with its legs below it and no load on them."""
        joints, tilt = self.context.readings.joint_positions, self.context.estimate.tilt
        return self.context.hazards.lifted and has_feet_below(joints, tilt)

    def _look(self) -> BaseMode:
        readings, estimate = self.context.readings, self.context.estimate
        is_still = math.hypot(*estimate.rates) < _STILL_RATE and (self.context.found_stiff or not readings.stiff)
        self._still_for = self._still_for + readings.dt if is_still else 0.0
        self._looked_for += readings.dt
        if self._looked_for > _RESTLESS_TIME or (self._still_for > _STILL_TIME and self._hangs):
            return self._give_up(_HELD)
        if self._still_for > _STILL_TIME:
            self._try(lie_of(readings.joint_positions, estimate.tilt))
        return self

    def _try(self, lie: Lie) -> None:
        self._tries, self._sinking = self._tries + 1, None
        self._start(lie)

    def _start(self, lie: Lie) -> None:
        context, failures = self.context, self._tried.count(lie)
        self._tried.append(lie)
        pace = context.parameters.supervisor.get_up_pace * _PACES[failures % len(_PACES)]
        motion = motion_for(lie, context.readings.joint_positions, context.estimate.tilt, failures)
        self._player = Player(motion, context.readings.applied_positions, context.estimate.tilt, pace)
        context.hold, context.pose_balance = Transition(self._player.pose, 1.0), PoseBalance()
        self._balance, self._grip = SquatBalance(), Grip()
        self._stiffnesses, self.reason = joint_stiffnesses(1.0, 1.0), f"the robot is {lie.value}"

    def _play(self, player: Player) -> BaseMode:
        context = self.context
        readings, estimate, parameters = context.readings, context.estimate, context.parameters
        player.step(estimate, readings.joint_positions)
        context.hold = Transition(player.pose, 1.0)
        if player.failure:
            return self._fail(player.failure)
        if player.done and player.keyframe.on_feet:
            self._rising = True  # for a level floor, as soles that rock on their edges would tell of a false slope
            context.hold.start(player.pose, 0.0, RISE_TIME / parameters.supervisor.get_up_pace)
        elif player.done:  # that motion has only turned it over
            if (lie := lie_of(readings.joint_positions, estimate.tilt)) in (Lie.LEFT, Lie.RIGHT):
                return self._fail("it did not roll off its side")
            self._start(lie)
        return self

    def _rise(self) -> BaseMode:
        context = self.context
        if context.hazards.falling:
            (roll, pitch), rates = context.estimate.tilt, context.estimate.rates
            self._sinking = Sinking(context.readings.joint_positions, tuck(pitch, roll, rates))
            return self._fail("it toppled in the last rise")
        if context.hold.overtime >= 0.0:
            context.since_get_up = 0.0
            return self.to(Mode.STANDING, "got up")
        return self

    def _fail(self, failure: str) -> BaseMode:
        tries = self.context.parameters.supervisor.get_up_tries
        self.reason = f"try {self._tries} of {tries} failed, as {failure}"
        if self._tries >= tries:
            return self._give_up(f"gave up: {self.reason}")
        if self._can_crouch:
            self._try(Lie.FEET)
        else:
            self._player, self._rising = None, False
            self._sinking = self._sinking or Sinking(self.context.readings.joint_positions)
        return self

    def _give_up(self, reason: str) -> BaseMode:
        self.context.stays_down = True
        if self._can_crouch:
            hold = self.context.hold
            hold.pose = self._balance.applied_to(hold.pose)  # so that the ankles do not jump
            return self.to(Mode.RESTING, reason)
        if self._player or self._sinking or self.context.found_stiff:
            return Lowering(self.context, reason, self._sinking)
        return self.to(Mode.LIMP if self._is_on_feet else Mode.FALLEN, reason)

    def _sink(self, sinking: Sinking) -> BaseMode:
        estimate = self.context.estimate
        pose, self._stiffnesses = sinking.step(estimate.dt, estimate.tilt, estimate.rates.pitch)
        self.context.hold = Transition(pose, 1.0)
        if sinking.kneels:  # letting go would only drop it onto its face
            self._try(Lie.ALL_FOURS)
        elif sinking.done:
            self._sinking, self._still_for, self._looked_for = None, 0.0, 0.0
        return self
