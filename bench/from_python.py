"""How fast the simulation steps from Python, by the wall clock.

    build/venv/bin/python bench/from_python.py [TEXT]

TEXT picks the rows whose titles contain it. The rows and their yardstick, bare Box2D, take turns,
and each one's median counts. It ends with status 1 if a row misses its target.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import omnipitch
from omnipitch.envs import VectorEnv, soccer_v0

BENCH = Path(__file__).parents[1] / "build/bin/omnipitch-bench"
ROUNDS = 5
WORLDS = 256
TICKS_PER_STEP = 4
EPISODE = 450  # steps; a round of random actions is one whole episode, with its resets
STATE_TICKS = 20  # whose time it may take to save and restore a world
BALL_DIRECTION = slice(12, 14)  # in a player's observation

Workload = Callable[[], float]  # makes one round, and returns its ticks a second


class Row(NamedTuple):
    title: str
    workload: Callable[[], Workload]
    yardstick: str = "Bare Box2D"  # the title of another row
    target: float = 0.0  # the least ratio to that


def timed(ticks: int, run: Callable[[], object]) -> Workload:
    def measure() -> float:
        start = time.perf_counter()
        run()
        return ticks / (time.perf_counter() - start)

    return measure


def bare_box2d() -> Workload:
    def measure() -> float:
        with tempfile.NamedTemporaryFile() as out:
            flags = ["--benchmark_filter=^bare Box2D", "--benchmark_repetitions=1"]
            command = [str(BENCH), "wander", *flags, f"--benchmark_out={out.name}"]
            subprocess.run(command, capture_output=True, check=False)  # its other rows are missed
            microseconds: float = json.load(out)["benchmarks"][0]["real_time"]
        return 1e6 / microseconds

    return measure


def draw_actions(*shape: int) -> NDArray[np.float32]:
    """New ones for each step, as an untrained policy gives."""
    return np.random.default_rng(0).uniform(-1, 1, (EPISODE, *shape)).astype(np.float32)


def random_actions(task: str = "Soccer", **options: Any) -> Workload:
    envs = VectorEnv(task, WORLDS, **options)
    envs.reset(seed=0)
    actions = draw_actions(*envs.worlds.action_shape)

    def run() -> None:
        for action in actions:
            envs.step(action)

    return timed(EPISODE * WORLDS * TICKS_PER_STEP, run)


def scrum(**options: Any) -> Workload:
    """All twelve run at the ball and stay there. Only the time after they arrive counts."""
    steps = 30
    envs = VectorEnv("Soccer", WORLDS, **options)
    actions = np.zeros(envs.worlds.action_shape, np.float32)

    def chase(count: int) -> None:
        for _ in range(count):
            actions[..., :2] = envs.worlds.features[..., BALL_DIRECTION] / 2
            envs.step(actions)

    envs.reset(seed=0)
    chase(75)
    return timed(steps * WORLDS * TICKS_PER_STEP, lambda: chase(steps))


def save_and_restore() -> Workload:
    """A world that is saved and restored counts as 20 ticks, so the target for its ratio is 1."""
    rounds = 20
    envs = VectorEnv("Soccer", WORLDS)
    envs.reset(seed=0)
    for action in draw_actions(*envs.worlds.action_shape)[:100]:
        envs.step(action)

    def run() -> None:
        for _ in range(rounds):
            envs.set_state(envs.get_state())

    return timed(rounds * WORLDS * STATE_TICKS, run)


def parallel(**options: Any) -> Workload:
    env = soccer_v0.parallel_env(**options)
    env.reset(seed=0)
    rows = draw_actions(*env.worlds.action_shape[1:])
    actions = [dict(zip(env.agents, row, strict=True)) for row in rows]

    def run() -> None:
        for action in actions * 4:
            env.step(action)
            if not env.agents:
                env.reset()

    return timed(4 * EPISODE * TICKS_PER_STEP, run)


def client() -> Workload:
    ticks = 3000
    commands = [omnipitch.Command((0.1, 0.0))] * 6

    def run() -> None:
        with omnipitch.serve("ssl-b", blue="remote", yellow="idle", duration=ticks / 60) as server:
            omnipitch.play(lambda _: commands, server.address)

    return timed(ticks, run)


def soccer_rows(prefix: str, share: float, **options: Any) -> list[Row]:
    alone = f"{prefix}random actions"
    return [
        Row(alone, lambda: random_actions(**options), target=10 * share),
        Row(f"{prefix}all twelve on the ball", lambda: scrum(**options), target=share),
        Row(
            f"{prefix}two threads", lambda: random_actions(threads=2, **options), alone, 1.6 * share
        ),
    ]


ROWS = [
    Row("Bare Box2D", bare_box2d),
    *soccer_rows("Soccer: ", 1.0),
    *soccer_rows("Measured soccer: ", 0.7, physics="measured"),
    Row("Saving and restoring, as 20 ticks each", save_and_restore, "Soccer: random actions", 1.0),
    Row("Reach", lambda: random_actions("Reach")),
    Row("One PettingZoo match", parallel),
    Row("One PettingZoo match against standard", lambda: parallel(yellow="standard")),
    Row("A client of a server's match", client),
]


def main() -> int:
    wanted = [row for row in ROWS if " ".join(sys.argv[1:]) in row.title]
    needed = {title for row in wanted for title in (row.title, row.yardstick)}
    workloads = {row.title: row.workload() for row in ROWS if row.title in needed}
    rounds = [{title: run() for title, run in workloads.items()} for _ in range(ROUNDS)]
    speeds = {title: statistics.median(one[title] for one in rounds) for title in workloads}

    print(f"{'Row':42} {'Ticks a second':>14} {'Ratio':>6} {'Target':>7}  Yardstick")
    missed = False
    for title, _, yardstick, target in wanted:
        ratio = speeds[title] / speeds[yardstick]
        least = f"{target:.3g}" if target else ""
        verdict = "  MISSED" if ratio < target else ""
        print(f"{title:42} {speeds[title]:14,.0f} {ratio:6.2f} {least:>7}  {yardstick}{verdict}")
        missed |= ratio < target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
