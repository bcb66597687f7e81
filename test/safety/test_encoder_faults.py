"""An encoder that fails must not drag the others, or the floor, with it."""

from nao_gait import Mode, Velocity
from nao_gait.model.joints import INDEX
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.sensing.gate import SensorGate
from nao_gait.sim.faults import Fault
from nao_gait.sim.trials import Rig

from rates import robots
from support import DT, frame


def test_while_one_joint_leaps_the_others_go_on():
    gate, knee = SensorGate(), INDEX["RKneePitch"]
    gate.admit(frame(0), DT, True)
    joints = [angle + (-1.3 if joint == knee else 0.05) for joint, angle in enumerate(STAND)]
    gate.admit(frame(1, joint_positions=joints), DT, True)
    assert gate.joint_positions.value == (*joints[:knee], STAND[knee], *joints[knee + 1 :])


@robots(slow=3, sound=0.9)
def test_a_frozen_ankle_encoder_leaves_no_false_slope_to_crouch_on(seed):
    rig = Rig.awake(files.load(overrides={"sim.seed": seed}))
    rig.spoil = Fault("encoder", "frozen", [INDEX["LAnklePitch"]], 0.0, rig.simulation.time + 1.5 + 0.13 * seed).spoil
    rig.run(3.2 + 0.13 * seed, Velocity(0.3))
    assert abs(rig.estimate.floor.pitch) < 0.03
    rig.run(5.0, Velocity(0.3))
    assert (rig.walker.status.mode, rig.simulation.fell) == (Mode.LIMP, False)
