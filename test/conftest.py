import os

import pytest

from nao_gait.nodes.graph import why_no_ros

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
# The matrices are tiny, and idle BLAS threads would fight the other test processes for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_runtest_setup(item):
    if item.get_closest_marker("ros") and (reason := why_no_ros()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def namespace(request):
    """One of its own for each test, as tests run side by side."""
    return f"test_{os.getpid()}_{abs(hash(request.node.nodeid)) % 10**6}"
