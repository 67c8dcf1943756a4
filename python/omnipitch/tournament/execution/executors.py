"""Where games are played: on this machine's cores, or on Dask's workers."""

import functools
import threading
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Protocol

from omnipitch.errors import InputError, OmnipitchError
from omnipitch.tournament.execution import local_game
from omnipitch.tournament.execution.local_game import GameOutput, Job

_CONNECT_TIMEOUT = 30  # s


class GameFuture(Protocol):
    def result(self) -> GameOutput: ...

    def add_done_callback(self, callback: Callable[[Any], object], /) -> None: ...


class Executor(Protocol):
    def capacity(self) -> int:
        """How many games it can play at once, now."""

    def submit(self, job: Job) -> GameFuture: ...

    def close(self) -> None: ...


class LocalExecutor:
    """Each thread only waits for its game's processes."""

    def __init__(self, workers: int, scratch: Path) -> None:
        self._workers = workers
        self._scratch = scratch
        self._threads = ThreadPoolExecutor(workers)
        self._stop = threading.Event()

    def capacity(self) -> int:
        return self._workers

    def submit(self, job: Job) -> GameFuture:
        return self._threads.submit(local_game.play, job, self._scratch, self._stop)

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown(cancel_futures=True)


class DaskExecutor:
    """A worker plays a game on each of its threads. Dask replays those of a worker that is lost."""

    def __init__(self, scheduler: str) -> None:
        try:
            import distributed
            from distributed.comm.addressing import get_address_host_port
        except ImportError:
            raise OmnipitchError("--scheduler needs Dask: pip install distributed") from None
        try:
            get_address_host_port(scheduler)
        except ValueError:
            raise InputError(f"--scheduler is {scheduler!r}; expected tcp://HOST:PORT") from None
        connect: Any = distributed.Client
        try:
            self._client = connect(scheduler, timeout=_CONNECT_TIMEOUT, set_as_default=False)
        except OSError:
            raise OmnipitchError(f"no Dask scheduler answers at {scheduler}") from None
        self._scheduler = scheduler

    def capacity(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except Exception as error:  # Dask has many ways to say it
            raise OmnipitchError(f"lost the scheduler at {self._scheduler}: {error}") from None

    def submit(self, job: Job) -> GameFuture:
        # Bound here, or Dask would search the job for things that look like tasks.
        task = functools.partial(_play_on_worker, job)
        future: GameFuture = self._client.submit(
            task, key=(f"game-{uuid.uuid4().hex}", job.fixture.id)
        )
        return future

    def close(self) -> None:
        self._client.close()


def _play_on_worker(job: Job) -> GameOutput:
    import distributed

    return local_game.play(job, distributed.get_worker().local_directory)
