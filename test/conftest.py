import fcntl
import gc
import inspect
import logging
import os
import socket
import tempfile
from dataclasses import replace
from functools import partial

import pytest

from nao_gait.errors import UserError
from nao_gait.ros.base.graph import why_no_ros
from nao_gait.virtual.gazebo.installation import find

from rates import Sample

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
# The matrices are tiny, and idle BLAS threads would fight the other test processes for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"  # as Humble always does
os.environ.pop("NAO_PASSWORD", None)
if not why_no_ros():  # Fast DDS reads its profile once, at whichever test starts ROS first
    from nao_gait.ros.base.middleware import ros_environment

    os.environ.update(ros_environment())
_ROS_HOME = tempfile.TemporaryDirectory()  # gets the logs and the falls
os.environ["ROS_HOME"] = _ROS_HOME.name


def pytest_addoption(parser):
    parser.addoption("--first-seed", type=int, default=0, help="gives the tests that judge a rate other robots")
    parser.addoption("--survey", type=int, metavar="N", help="those tests only count who fails, of so many robots")


def pytest_pyfunc_call(pyfuncitem):
    if not isinstance(sample := pyfuncitem.funcargs.get("seed"), Sample):
        return None
    if own := pyfuncitem.get_closest_marker("sound"):
        sample = replace(sample, sound=own.args[0])
    given = {name: pyfuncitem.funcargs[name] for name in inspect.signature(pyfuncitem.obj).parameters}
    option = pyfuncitem.config.option
    run = partial(sample.survey, robots=option.survey) if option.survey else sample.judge
    pyfuncitem.user_properties.append(
        ("lost", run(lambda seed: pyfuncitem.obj(**given | {"seed": seed}), option.first_seed))
    )
    return True


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.getreports("passed"):
        if lost := dict(report.user_properties).get("lost"):
            terminalreporter.write_line(f"{report.nodeid}: {lost}")


def pytest_collection_modifyitems(config, items):
    for item in items if config.pluginmanager.hasplugin("rerunfailures") else ():
        if item.get_closest_marker("realtime"):
            # A shared computer can stall for longer than the guard allows, which rightly ends a walk.
            item.add_marker(pytest.mark.flaky(reruns=2))
        elif item.get_closest_marker("ros"):
            # On a busy computer, Fast DDS drops an answer to a client that it has yet to discover.
            item.add_marker(pytest.mark.flaky(reruns=1, only_rerun="in vain"))


def pytest_collection_finish():
    gc.freeze()  # or each full collection would go through all the imported modules


def pytest_runtest_setup(item):
    if item.get_closest_marker("ros") and (reason := why_no_ros()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    if item.get_closest_marker("gazebo"):
        try:
            find()
        except UserError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture
def namespace(request):
    """One of its own for each test, as tests run side by side."""
    return f"test_{os.getpid()}_{abs(hash(request.node.nodeid)) % 10**6}"


@pytest.fixture(autouse=True)
def _quiet_machine(request, tmp_path_factory):
    """Tests share a lock, and those in real time hold it alone. The turnstile keeps them from starving."""
    folder = tmp_path_factory.getbasetemp().parent
    with (folder / "turnstile").open("w") as turnstile, (folder / "machine").open("w") as machine:
        fcntl.flock(turnstile, fcntl.LOCK_EX)
        fcntl.flock(machine, fcntl.LOCK_EX if request.node.get_closest_marker("realtime") else fcntl.LOCK_SH)
        fcntl.flock(turnstile, fcntl.LOCK_UN)
        yield


@pytest.fixture(autouse=True)
def _no_stage_fails(request):
    """`Walker.step` survives a stage's exception, which must not hide it from the tests."""
    errors, handler = [], logging.Handler(logging.ERROR)
    handler.emit = lambda record: errors.append(handler.format(record))
    logging.getLogger("nao_gait.walker").addHandler(handler)
    yield
    logging.getLogger("nao_gait.walker").removeHandler(handler)
    assert bool(errors) == bool(request.node.get_closest_marker("failing_stage")), errors


@pytest.fixture
def socket_path():
    """Short, as a socket's path must be."""
    with tempfile.TemporaryDirectory() as folder:
        yield f"{folder}/lola"


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
