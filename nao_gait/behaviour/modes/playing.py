"""An animation has the legs. It takes them from the stand, and gives them back to it."""

from __future__ import annotations

from operator import sub

from nao_gait.animation.course import Course, Moment
from nao_gait.animation.plan import Plan
from nao_gait.balance.on_the_spot import SpotBalance
from nao_gait.behaviour.context import Context
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.behaviour.mode_kinds import OnFeet
from nao_gait.behaviour.postures import Posture
from nao_gait.coordinates import SolePose, TorsoPose
from nao_gait.gait.goals import Ending, Goal, Outcome
from nao_gait.gait.stance import Foot
from nao_gait.model.joints import JOINT_COUNT, LEFT, OUTWARD, RIGHT, SIDES, UPPER_BODY
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, blend, smoothstep
from nao_gait.planar import Pose
from nao_gait.signals import Answer, Hold, Mode, Overlay, Stride

_BLEND_TIME = 0.4  # s over which the difference between the gait's pose and the animation's fades
_ARM_SPEED = 2.5  # mean rad/s at which the arms come down, if the walk has had to take over
_IN_PLACE = 0.004  # m or tenths of a rad from its place in the stand, within which a foot need not step
_UPPER_BODY = tuple(float(joint in UPPER_BODY) for joint in range(JOINT_COUNT))


class Playing(OnFeet, name=Mode.PLAYING):
    """The gait is in charge until the robot is in its plain stance, and again once the animation is over."""

    upper_body_rule = UpperBodyRule.RETURNS

    def __init__(self, context: Context, reason: str, plan: Plan, goal: Goal) -> None:
        super().__init__(context, reason)
        self.gait_in_charge, self._goal = True, goal
        self._course, self._balance = Course(plan, context.gait.stance), SpotBalance()
        self._moment: Moment | None = None  # the latest one, from the start on
        self._stride: Stride | None = None  # as last given out
        self._left_over: list[Floats] | None = []  # of the torso and soles; None if the next stride has to tell
        self._since_handover, self._arms_time, self._rest_reason = 0.0, 0.0, ""

    def react(self) -> BaseMode:
        hazards = self.context.hazards
        if hazards.hangs and not hazards.falling:
            return self.to(Mode.LIFTED, "the feet carry no load", rest_reason=self._rest_reason)
        return super().react()

    def step(self) -> BaseMode:
        context, gait, dt = self.context, self.context.gait, self.context.readings.dt
        self._since_handover += dt
        if not self._moment:
            return self._start()
        if self.gait_in_charge:
            return self._leave() if self._since_handover > max(_BLEND_TIME, self._arms_time) else self
        if self._goal.done:
            self._course.end()
        if self._balance.must_step and gait.may_step(context.parameters):
            self._goal.end(Outcome.ABORTED, "stepped to catch a push")
            self._hand_back(self._moment, pushed=True)
        elif self._course.done:
            self._hand_back(self._moment, pushed=False)
        else:
            self._moment = self._course.step(dt)
        return self

    def wake(self) -> tuple[BaseMode, Answer]:
        self._rest_reason = ""
        return super().wake()

    def rest(self, reason: str) -> tuple[BaseMode, Answer]:
        self._goal.end(Outcome.ABORTED, reason, Ending.FAILED if self.context.must_rest else Ending.CANCELLED)
        self.reason = self._rest_reason = self._rest_reason or reason
        return self, Answer(True, "resting")

    def stop(self, reason: str) -> tuple[BaseMode, Answer]:
        self._goal.end(Outcome.ABORTED, reason, Ending.CANCELLED)
        return self, Answer(True, "stopping")

    def towards(self, posture: Posture) -> BaseMode:
        return self.stop(f"asked to {posture.value}")[0]

    @property
    def takes_goals(self) -> bool:
        return False

    @property
    def intended_lean(self) -> Floats:
        return self._stride.torso[3:] if self._stride else super().intended_lean

    def balanced(self, stride: Stride, hold: Hold) -> tuple[Stride, Hold]:
        context, (stride, hold) = self.context, super().balanced(stride, hold)
        if self._moment and not self.gait_in_charge:
            stride = self._balance.applied_to(*self._moment, context.readings.joint_positions, context.estimate)
            stride = context.gait.ground.fitted(context.estimate, stride, context.parameters.balance)
        if self._left_over is None:
            before = self._stride or stride
            self._left_over = [tuple(map(sub, old, new)) for old, new in zip(before[:3], stride[:3])]
        if self._left_over and (share := 1.0 - smoothstep(self._since_handover / _BLEND_TIME)):
            torso, left, right = (
                [value + share * more for value, more in zip(pose, left_over)]
                for pose, left_over in zip((stride.torso, stride.left_sole, stride.right_sole), self._left_over)
            )
            stride = stride._replace(torso=TorsoPose(*torso), left_sole=SolePose(*left), right_sole=SolePose(*right))
        self._stride = stride
        return stride, hold

    def overlaid(self, overlay: Overlay) -> Overlay:
        if not self._moment:
            return overlay
        # The walk's counterweight knows nothing of these arms, but goes by where they are measured.
        gone = smoothstep(self._since_handover / max(self._arms_time, _BLEND_TIME)) if self.gait_in_charge else 0.0
        share = (1.0 - gone) * (1.0 if self.gait_in_charge else smoothstep(self._since_handover / _BLEND_TIME))
        return Overlay(self._moment.joint_positions, blend((0.0,) * JOINT_COUNT, _UPPER_BODY, share))

    def _start(self) -> BaseMode:
        context, gait = self.context, self.context.gait
        if not gait.generator.standing:
            self._goal.end(Outcome.ABORTED, "stepped to catch a push")
        if self._goal.done:
            return self._leave()
        if gait.is_calm and not (gait.cool_stand.share or any(context.overlay.shares)) and self._stride:
            self._moment, self.gait_in_charge = self._course.step(0.0), False
            self._left_over, self._since_handover = None, 0.0
        return self

    def _hand_back(self, moment: Moment, pushed: bool) -> None:
        """The gait goes on from the feet as they are, with a step if it needs one."""
        context, stance, stride = self.context, self.context.gait.stance, self._stride or moment.stride
        left, right = stride.left_sole, stride.right_sole
        x, y, _, _, _, yaw = blend(left, right, 0.5)
        origin = Pose(stride.torso.x, stride.torso.y, yaw).times(Pose(-stance.torso().x)) if pushed else Pose(x, y, yaw)
        torso, *soles = (Pose(pose.x, pose.y, getattr(pose, "yaw", 0.0)).relative_to(origin) for pose in stride[:3])
        self._stride = stride._replace(
            torso=stride.torso._replace(x=torso.x, y=torso.y),
            left_sole=left._replace(**soles[LEFT]._asdict()),
            right_sole=right._replace(**soles[RIGHT]._asdict()),
        )
        heights = moment.stride.left_sole.z, moment.stride.right_sole.z
        feet = [Foot(x, y - OUTWARD[s] * stance.width / 2.0, heights[s], yaw) for s, (x, y, yaw) in zip(SIDES, soles)]
        if pushed or any(max(abs(foot.x), abs(foot.y), abs(foot.yaw) / 10.0) > _IN_PLACE for foot in feet):
            loads = stride.planned_loads if max(heights) else context.estimate.foot_loads
            context.gait.step_out(LEFT if loads[LEFT] < loads[RIGHT] else RIGHT, context.parameters, feet)
        self.gait_in_charge, self._left_over, self._since_handover = True, None, 0.0
        self._arms_time = max(abs(moment.joint_positions[joint] - STAND[joint]) for joint in UPPER_BODY) / _ARM_SPEED

    def _leave(self) -> BaseMode:
        self._goal.end(Outcome.SUCCEEDED, self._goal.reason)
        reason = "the animation has ended" if self._goal.outcome is Outcome.SUCCEEDED else self._goal.reason
        mode = self.to(Mode.STANDING if self.context.gait.generator.standing else Mode.STOPPING, reason)
        return mode.rest(self._rest_reason)[0] if self._rest_reason else mode
