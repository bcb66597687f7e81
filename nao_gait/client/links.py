"""The ways from a program to a desk: in its own thread, in another thread, and in another process."""

from __future__ import annotations

import pickle
import queue
import subprocess
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing, suppress
from functools import partial
from typing import Any

from nao_gait.client.local import LocalLink
from nao_gait.client.state import Desk, NaoError, State, obey
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.resources import module_command


class LockStep:
    """The robot's time passes only while the program waits for it."""

    def __init__(self, desk: Desk) -> None:
        self.desk, self.name, self.order, self.close = desk, desk.name, partial(obey, desk), desk.close

    def next_state(self) -> State:
        self.desk.cycle()
        return self.desk.state


class Threaded:
    """The desk lives in a thread of its own, which goes on while the program is busy with other things."""

    def __init__(self, make: Callable[[], Desk]) -> None:
        self._jobs: queue.SimpleQueue[tuple[Callable[[Desk], Any], Future[Any]]] = queue.SimpleQueue()
        self._is_closed, self._ended = False, Future[None]()
        self._thread = threading.Thread(target=self._run, args=(make,), name="nao_gait desk", daemon=True)
        self._thread.start()
        try:
            self.name: str = self._ask(lambda desk: desk.name)
        except BaseException:
            self._is_closed = True
            if self._ended.done():
                self._thread.join()
            raise

    def order(self, name: str, *arguments: object) -> Any:
        return self._ask(lambda desk: obey(desk, name, *arguments))

    def next_state(self) -> State:
        state: State = self._ask(lambda desk: desk.state)
        return state

    def close(self) -> None:
        self._is_closed = True
        self._thread.join()  # Python aborts if it exits while that thread is still freeing ROS's objects

    def _ask(self, job: Callable[[Desk], Any]) -> Any:
        self._jobs.put((job, answer := Future[Any]()))
        wait([answer, self._ended], return_when=FIRST_COMPLETED)
        return (answer if answer.done() else self._ended).result()

    def _run(self, make: Callable[[], Desk]) -> None:
        try:
            with closing(make()) as desk:
                while not self._is_closed:
                    desk.cycle()
                    if not self._jobs.empty():
                        job, answer = self._jobs.get()
                        try:
                            answer.set_result(job(desk))
                        except NaoError as error:
                            answer.set_exception(error)
            self._ended.set_exception(NaoError("the connection is closed"))
        except Exception as error:  # it is the program's to see
            self._ended.set_exception(NaoError(str(error)) if isinstance(error, UserError) else error)


class OwnProcess:
    """In a session of its own, that process is spared the terminal's Ctrl-C, Ctrl-Z and hang-up."""

    def __init__(self, parameters: Parameters, namespace: str, policy: str) -> None:
        command, pipe = module_command("nao_gait.client.server"), subprocess.PIPE
        self._process = process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
        assert process.stdin
        assert process.stdout
        try:
            process.stdin.write(pickle.dumps((parameters, namespace, policy)))
            process.stdin.flush()
            refusal = process.stdout.readline().decode().strip()
            if refusal or not (link := LocalLink.to(namespace)):
                raise NaoError(refusal or "the process that drives the robot did not start; see what it has printed")
        except BaseException:
            self._end()
            raise
        self._link, self.name, self.order, self.next_state = link, link.name, link.order, link.next_state

    def close(self) -> None:
        self._link.close()
        self._end()

    def _end(self) -> None:
        self._process.terminate()  # a fork of this program would keep its input open
        with suppress(BrokenPipeError):
            self._process.communicate()
