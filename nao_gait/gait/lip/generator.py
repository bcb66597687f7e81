"""The `lip` generator: the start, the steps and the stop, as one chain of primitives."""

from __future__ import annotations

from enum import Enum, auto

from nao_gait.gait.curves import arc, cycloid, quintic
from nao_gait.gait.foot_placement import cleared, to_footstep
from nao_gait.gait.generator import Cadence, Request
from nao_gait.gait.lip.pendulum import Pendulum, State
from nao_gait.gait.lip.sequencer import Move, Sequencer, cadence
from nao_gait.gait.registry import register_generator
from nao_gait.gait.slow_steps import DOUBLE_SUPPORT, lip_shape, slowness
from nao_gait.gait.stance import Foot, Stance
from nao_gait.gait.track import Track
from nao_gait.model.dimensions import sole_margin
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.numerics import clamp
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Estimate, Footstep, Stride, Velocity
from nao_gait.vectors import ORIGIN, Vector2

_SLOWING = 1.12  # the most by which a step is longer in time than the one before
_SHORTENINGS = (1.0, 0.85, 0.7, 0.55, 0.4, 0.2, 0.0)


class Phase(Enum):
    STAND = auto()
    SWAY = auto()  # the paper's phase 1: outward, towards the foot that will lift first
    PRE_STEP = auto()  # phase 2: that foot pushes the body back over the middle
    STEP = auto()
    HALT = auto()  # the last foot placed takes the sideways speed away
    RETURN = auto()


@register_generator("lip", tuned=("step_time", "lift", "com_height", "zmp_inward", "max_step_forward"))
class LipGenerator:
    def __init__(self, parameters: Parameters, stance: Stance) -> None:
        self.phase = Phase.STAND
        self.zmp = ORIGIN  # the paper's real ZMP, in the track's frame; it holds while the body is a pendulum
        self.track = Track(stance)
        self._stance, self._sequencer = stance, Sequencer(stance)
        self._move = self._next = Move(LEFT)
        self._start, self._end = State(ORIGIN), ORIGIN  # of the phase; the second only where it is interpolated
        self._time = self._duration = 0.0
        self._shape = parameters.lip  # as it was when the phase was planned
        self._double_support = 0.0  # share of the step
        self._pendulum = Pendulum(parameters.lip.com_height, parameters.lip.step_time)

    @property
    def standing(self) -> bool:
        return self.phase is Phase.STAND

    @property
    def velocity(self) -> Velocity:
        return self._move.velocity if self.phase is Phase.STEP else STILL

    @property
    def missed_landings(self) -> int:
        return self.track.missed_landings

    @property
    def footsteps(self) -> list[Footstep]:
        moves = (self._move, self._next) if self.phase is Phase.STEP else ()
        return [to_footstep(move.side, move.end, self._stance.width) for move in moves]

    @property
    def centre_of_mass(self) -> Vector2:
        return self._state(self._time).position

    def cadence(self, parameters: Parameters) -> Cadence:
        return cadence(parameters)

    def step(self, estimate: Estimate, request: Request, parameters: Parameters) -> Stride:
        self._stance.follow(parameters.gait, estimate.dt)
        if self.phase is Phase.STAND:
            self.track.stand()
            if any(request):
                self._sway(request, parameters)
        self._time += estimate.dt
        # Phases end between cycles. The rest of the cycle is carried over, as any error grows fourfold in each step.
        while self.phase is not Phase.STAND and self._time >= self._duration:
            self._start, self._time = self._state(self._duration), self._time - self._duration
            self._next_phase(estimate, request, parameters)
        if self.phase is not Phase.STEP:
            return self.track.stride(estimate, self.centre_of_mass, 0.0)
        p, both = self._shape, self._double_support
        phase = clamp((self._time / self._duration - both / 2.0) / (1.0 - both), 0.0, 1.0)
        lift = (p.lift + p.lift_per_forward * 2.0 * abs(self._move.end.x)) * arc(phase, p.lift_peak)
        return self.track.stride(estimate, self.centre_of_mass, 0.0, cycloid(phase / p.swing_end)[0], lift)

    def _state(self, time: float) -> State:
        if self.phase is Phase.STAND:
            return State(ORIGIN)
        if self.phase in (Phase.SWAY, Phase.RETURN):
            position, velocity = self._start
            return State(quintic(position, velocity * self._duration, self._end, time / self._duration))
        return self._pendulum.at(self._start, self.zmp, time)

    def _next_phase(self, estimate: Estimate, request: Request, parameters: Parameters) -> None:
        if self.phase is Phase.SWAY:
            self.phase, self._duration = Phase.PRE_STEP, self._pre_step_time
        elif self.phase is Phase.PRE_STEP:
            self._begin(self._move, request, parameters)
        elif self.phase is Phase.STEP:
            if parameters.lip.step_time > (longest := _SLOWING * self._shape.step_time):  # the sway has to grow with it
                parameters = parameters.updated({"lip.step_time": longest})
            self._sequencer.speed_feedback.end_step(
                self._move.velocity, self._duration, estimate.odometry, self._shape.trim_rate
            )
            if move := self._sequencer.after(self._move, request, parameters):
                self._begin(move, request, parameters)
            else:
                self._halt()
        elif self.phase is Phase.HALT:
            self.phase, self._duration = Phase.RETURN, self._shape.sway_time
            self._end = (self.track.soles[LEFT].point + self.track.soles[RIGHT].point) / 2.0
        else:
            self.phase = Phase.STAND
            self.track.stand()

    def _sway(self, request: Request, parameters: Parameters) -> None:
        """Section III A."""
        self._move = move = self._sequencer.first(request, parameters)
        self._shape_for(move, parameters)
        pendulum, soles = self._pendulum, self.track.soles
        support, landing = self._aim(1 - move.side, soles[1 - move.side]), self._aim(move.side, self._landing(move))
        speed = (pendulum.turn_entry_speed if move.turning else pendulum.walk_entry_speed)(support, landing)
        self.zmp = self._aim(move.side, soles[move.side])
        sway, self._pre_step_time = pendulum.pre_step(self.zmp.y, speed)
        self._start, self._end = State(ORIGIN), Vector2(0.0, sway)
        self.phase, self._time, self._duration = Phase.SWAY, 0.0, parameters.lip.sway_time

    def _begin(self, move: Move, request: Request, parameters: Parameters) -> None:
        self._shape_for(move, parameters)
        listed = not isinstance(request, Velocity)
        if not isinstance(request, Velocity) and request:
            request.popleft()
        self._next = self._sequencer.after(move, request, parameters) or Move(1 - move.side)
        # The extension: the longest step whose ZMP is inside the sole, or else the one whose ZMP is nearest to that.
        tried = []
        for share in _SHORTENINGS[:1] if listed or not self._shape.check_zmp else _SHORTENINGS:
            shorter = self._shortened(move, share)
            zmp = self._zmp_for(shorter)
            in_sole = self.track.soles[1 - move.side].local(zmp) + Vector2(self._stance.balance_point, 0.0)
            tried.append((sole_margin(1 - move.side, in_sole.x, in_sole.y), shorter, zmp))
            if tried[-1][0] >= self._shape.zmp_margin:
                break
        _, self._move, self.zmp = max(tried, key=lambda attempt: attempt[0])
        self.phase, self._duration = Phase.STEP, self._pendulum.duration
        self.track.begin(to_footstep(move.side, self._move.end, self._stance.width))

    def _shortened(self, move: Move, share: float) -> Move:
        if share == 1.0:
            return move
        end = cleared(move.side, Foot(*(share * value for value in move.end)), self._stance)
        return move._replace(end=end, velocity=Velocity(*(max(share, 0.1) * value for value in move.velocity)))

    def _zmp_for(self, move: Move) -> Vector2:
        p, support, landing = self._shape, self.track.soles[1 - move.side], self._landing(move)
        feet = self._aim(1 - move.side, support), self._aim(move.side, landing)
        if move.turning:
            return self._pendulum.turn_zmp(self._start, *feet)
        after = landing.times(to_footstep(self._next.side, self._next.end, self._stance.width).pose)
        heading = support.towards(landing, 0.5).yaw
        target = self._pendulum.target(*feet, self._aim(1 - move.side, after), heading)
        zmp = self._pendulum.cruise_zmp(self._start, target, p.position_weight, p.velocity_weight)
        exact_start = (
            self.phase is Phase.PRE_STEP and abs(self._pendulum.walk_entry_speed(*feet) - self._start.velocity.y) < 1e-9
        )
        return Vector2(zmp.x, feet[0].y) if exact_start else zmp

    def _halt(self) -> None:
        """Section III C."""
        self.track.end()
        sole, (position, velocity) = self.track.soles[self._move.side], self._start
        inward = OUTWARD[self._move.side]
        aim, body = sole.local(self._aim(self._move.side, sole)), sole.local(position)
        speed = sole.local(position + velocity) - body
        # Fore and aft the ZMP goes to the capture point, where what speed is left dies away.
        self.zmp = sole.apply(Vector2(body.x + self._pendulum.tc * speed.x, aim.y))
        distance = max(inward * (aim.y - body.y), 1e-3)
        self.phase, self._duration = Phase.HALT, self._pendulum.time_to_halt(distance, inward * speed.y)

    def _shape_for(self, move: Move, parameters: Parameters) -> None:
        duration = parameters.lip.turn_step_time if move.turning else parameters.lip.step_time
        slow = slowness(duration, parameters)
        self._shape, self._double_support = lip_shape(parameters.lip, slow), slow * DOUBLE_SUPPORT
        self._pendulum = Pendulum(self._shape.com_height, duration)

    def _landing(self, move: Move) -> Pose:
        return self.track.soles[1 - move.side].times(to_footstep(move.side, move.end, self._stance.width).pose)

    def _aim(self, side: int, sole: Pose) -> Vector2:
        """The paper's desired ZMP."""
        return sole.apply(Vector2(0.0, -OUTWARD[side] * self._shape.zmp_inward))
