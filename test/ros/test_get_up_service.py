"""The service get_up, under the real nodes."""

import pytest

from nao_gait import Mode
from nao_gait.recording.reader import Recording
from nao_gait.recording.replay import replay
from nao_gait.ros.base.graph import why_no_ros

pytestmark = pytest.mark.ros
if not why_no_ros():
    from graph import graph


def test_the_service_gets_a_lying_robot_up_and_the_recording_of_it_replays(namespace, tmp_path):
    with graph(namespace, **{"sim.start": "front", "record.file": str(tmp_path / "up.mcap")}) as g:
        g.run(0.4)
        assert "get_up" in g.client.wake().reason
        assert g.client.get_up().accepted
        g.run(1.0)
        assert g.client.mode is Mode.GETTING_UP
        g.run(3.0)
        assert (g.client.mode, g.robot.simulation.stands) == (Mode.STANDING, True)
    cycles = list(replay(Recording(tmp_path / "up.mcap"), {}))
    assert len(cycles) > 300
    assert all(cycle.recorded == cycle.replayed for cycle in cycles)
