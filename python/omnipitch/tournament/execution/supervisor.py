"""Runs one command, watches it, and leaves none of its processes behind.

This is a script of its own: `python supervisor.py JSON`, with the arguments of `supervise`.
It adopts every orphan among the command's descendants, so none gets away by forking twice or by
starting a session. It ends them all when its standard input closes, which also happens when the
tournament is killed outright. At the end it prints its measurements as JSON.
"""

import collections
import contextlib
import ctypes
import errno
import json
import os
import select
import signal
import subprocess
import sys
import time

PR_SET_PDEATHSIG = 1
PR_SET_CHILD_SUBREAPER = 36

SAMPLE_PERIOD = 0.05  # s
GRACE_TIME = 1.0  # s between SIGTERM and SIGKILL, for a wrapper to stop its sandbox
KEPT_BYTES = 1 << 18  # of the start of the output, and as many of its end
READ_SIZE = 1 << 16


class Output:
    """The command's output, without its middle if it is long."""

    def __init__(self, path: str) -> None:
        self.reader, self.writer = os.pipe()
        self._file = open(path, "wb", buffering=0)  # noqa: PTH123, SIM115
        self._size = 0
        self._tail = bytearray()

    def pump(self) -> bool:
        """False at the end."""
        chunk = os.read(self.reader, READ_SIZE)
        room = max(0, KEPT_BYTES - self._size)
        self._file.write(chunk[:room])
        self._tail += chunk[room:]
        del self._tail[:-KEPT_BYTES]
        self._size += len(chunk)
        return bool(chunk)

    def finish(self) -> None:
        while select.select([self.reader], [], [], 0)[0] and self.pump():
            pass
        if (dropped := self._size - 2 * KEPT_BYTES) > 0:
            self._file.write(f"\n[{dropped} bytes left out]\n".encode())
        self._file.write(self._tail)
        self._file.close()


class ResourceMonitor:
    """Follows the memory that the processes use, and how long they wait for a core."""

    def __init__(self, window: float) -> None:
        self.memory = 0.0  # MiB, the most so far
        self.queued = 0.0  # s, of the thread that has waited longest
        self._window = window
        self._history = collections.deque([(time.monotonic(), 0.0)])

    @property
    def queued_lately(self) -> float:
        return self.queued - self._history[0][1]

    def sample(self) -> None:
        resident = 0.0
        for process in descendants():
            status = read_proc(f"{process}/status")
            resident += mebibytes(status, b"VmRSS:")
            self.memory = max(self.memory, resident, mebibytes(status, b"VmHWM:"))
            for thread in threads_of(process):
                if times := read_proc(f"{process}/task/{thread}/schedstat").split():
                    self.queued = max(self.queued, int(times[1]) * 1e-9)

        now = time.monotonic()
        self._history.append((now, self.queued))
        while self._history[1][0] < now - self._window:
            self._history.popleft()


def read_proc(path: str) -> bytes:
    """Empty for a process that has gone."""
    try:
        with open(f"/proc/{path}", "rb") as file:  # noqa: PTH123
            return file.read()
    except OSError:
        return b""


def mebibytes(status: bytes, label: bytes) -> float:
    figures = status.partition(b"\n" + label)[2].split(maxsplit=1)
    return int(figures[0]) / 1024 if figures else 0.0


def threads_of(process: int) -> list[str]:
    try:
        return os.listdir(f"/proc/{process}/task")  # noqa: PTH208
    except OSError:
        return []


def descendants() -> list[int]:
    tree = [os.getpid()]
    for process in tree:
        for thread in threads_of(process):
            tree += map(int, read_proc(f"{process}/task/{thread}/children").split())
    return tree[1:]


class ProcessTree:
    """The command's first process, and all its descendants."""

    def __init__(self, command: list[str], stdout: int, stderr: int) -> None:
        prctl = ctypes.CDLL(None).prctl
        prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        self._first = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
            preexec_fn=lambda: prctl(PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0),
        )

    @property
    def status(self) -> int | None:
        return self._first.returncode

    def is_alive(self) -> bool:
        try:
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == self._first.pid:
                    self._first.returncode = os.waitstatus_to_exitcode(ended[1])
        except ChildProcessError:
            return False
        return True

    def end(self) -> None:
        self._send(signal.SIGTERM)
        patience = time.monotonic() + GRACE_TIME
        while self.is_alive():
            if time.monotonic() > patience:
                self._send(signal.SIGKILL)
            time.sleep(SAMPLE_PERIOD / 10)

    def _send(self, number: int) -> None:
        # The group as well, for a kernel that does not list a process's children.
        for target in [*descendants(), *([-self._first.pid] if self.status is None else [])]:
            with contextlib.suppress(OSError):
                os.kill(target, number)


def watch(tree: ProcessTree, output: Output, monitor: ResourceMonitor, max_memory: float) -> None:
    """Until the command fails or is gone, takes too much memory, or is no longer wanted."""
    signals, signal_writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
    signal.set_wakeup_fd(signal_writer)
    for number in (signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda *_: None)

    parent_pipe = sys.stdin.fileno()
    watched = [parent_pipe, signals, output.reader]
    next_sample = 0.0
    while tree.is_alive() and not tree.status and monitor.memory <= max_memory:
        ready = select.select(watched, [], [], SAMPLE_PERIOD)[0]
        if output.reader in ready and not output.pump():
            watched.remove(output.reader)
        if signals in ready and set(os.read(signals, READ_SIZE)) != {signal.SIGCHLD}:
            raise SystemExit("the supervisor was told to stop")
        if parent_pipe in ready or time.monotonic() >= next_sample:
            monitor.sample()
            next_sample = time.monotonic() + SAMPLE_PERIOD
        if parent_pipe in ready:
            return


def supervise(
    command: list[str], output_path: str, stdout_path: str | None, memory: float, window: float
) -> dict[str, object]:
    output = Output(output_path)
    stdout = os.open(stdout_path, os.O_WRONLY | os.O_CREAT) if stdout_path else output.writer
    try:
        tree = ProcessTree(command, stdout, output.writer)
    except OSError as error:
        if error.errno in {errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE}:
            raise  # the machine's fault
        return {"start_error": f"{command[0]}: {error.strerror}"}
    os.close(output.writer)

    monitor = ResourceMonitor(window)
    try:
        watch(tree, output, monitor, memory)
        status = tree.status
    finally:
        tree.end()
    output.finish()
    return {
        "status": status,
        "memory": monitor.memory,
        "queued": monitor.queued,
        "queued_lately": monitor.queued_lately,
    }


if __name__ == "__main__":
    report = json.dumps(supervise(**json.loads(sys.argv[1])))
    with contextlib.suppress(BrokenPipeError):
        os.write(sys.stdout.fileno(), report.encode())
