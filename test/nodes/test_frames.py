import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from nao_gait import Velocity
from nao_gait.ros.base.graph import why_no_ros

pytestmark = pytest.mark.ros
if not why_no_ros():
    from nav_msgs.msg import Odometry
    from tf2_msgs.msg import TFMessage

    from nao_gait.ros.base.convert import to_nanoseconds

    from graph import graph


def parts(transform):
    shift, q = transform.transform.translation, transform.transform.rotation
    return np.array([shift.x, shift.y, shift.z]), Rotation.from_quat([q.x, q.y, q.z, q.w])


def newest(g, heard, stamp_of):
    stamp = round(g.robot.frames[-1].time * 1e9)
    g.client.wait_until(lambda: heard and to_nanoseconds(stamp_of(heard[-1])) == stamp, "the newest frame's message")
    return heard[-1]


def newest_transforms(g, heard):
    return newest(g, heard, lambda message: message.transforms[-1].header.stamp).transforms


@pytest.mark.parametrize("layout", ["one", "direct", "walker"])
def test_the_footprint_lies_level_between_the_feet_and_the_covariance_grows_unheard(namespace, layout):
    with graph(namespace, layout) as g:
        g.wake()
        g.run(3.0, Velocity(0.15, 0.0, 0.28))
        tf, odom = g.listen(TFMessage, "tf"), g.listen(Odometry, "odom")
        g.run(0.5, Velocity(0.15, 0.0, 0.28))
        base, footprint = newest_transforms(g, tf)
        odometry = newest(g, odom, lambda message: message.header.stamp)
        data = g.robot.simulation.data
        left, right, torso = (data.body(name).xpos.copy() for name in ("l_sole", "r_sole", "torso"))
        true_offset = ((left + right) / 2.0 - torso) @ data.body("torso").xmat.reshape(3, 3)

        assert g.set("odometry.publish_tf", False).successful
        g.run(0.05)
        assert [each.child_frame_id for each in newest_transforms(g, tf)] == ["base_footprint"]

    assert (footprint.header.frame_id, footprint.child_frame_id) == ("base_link", "base_footprint")
    (base_in_odom, base_to_odom), (footprint_in_base, footprint_to_base) = parts(base), parts(footprint)
    assert (base_to_odom * footprint_to_base).as_euler("xyz") == pytest.approx((0, 0, base_to_odom.as_euler("xyz")[2]))
    assert (base_in_odom + base_to_odom.apply(footprint_in_base))[2] == pytest.approx(0.0, abs=0.005)
    assert footprint_in_base == pytest.approx(true_offset, abs=0.015)

    pose = np.reshape(odometry.pose.covariance, (6, 6))
    assert pose == pytest.approx(pose.T)
    assert np.linalg.eigvalsh(pose).min() > 0.0
    assert 0.01 < np.sqrt(pose[0, 0]) < np.sqrt(pose[1, 1]) < 0.05
    assert pose[1, 5] > 0.0  # a heading too far to the left puts the robot too far to the left
    assert np.sqrt(odometry.twist.covariance[7]) > 0.1  # the sway, which the twist leaves out
