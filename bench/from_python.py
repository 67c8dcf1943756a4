"""How fast the simulation steps from Python, on one core, in CPU time.

    build/venv/bin/python bench/from_python.py

The yardstick is the same match stepped in C++ alone: many ticks for one call. It ends with status 1
if a row misses its target.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

import omnipitch
from omnipitch.envs import Soccer, VectorEnv, Worlds, soccer_v0

TARGET = 20_000  # ticks a second, six a side
TICKS = 12_000  # in each round
ROUNDS = 3  # of which the fastest counts
WORLDS = 32
BALL_DIRECTION = slice(12, 14)  # in a player's observation
HOLD = 30  # ticks for which a random action lasts, so that the robots get up to speed

Workload = Callable[[], None]  # makes TICKS ticks


def random_actions(*shape: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(-1, 1, (TICKS // HOLD, *shape)).astype(np.float32)


def native() -> Workload:
    worlds = Worlds(Soccer().scene, 1)
    actions = random_actions(*worlds.action_shape)

    def run() -> None:
        ticks = 0
        while ticks < TICKS:
            worlds.reset(0, seed=ticks)
            for action in actions[: TICKS // HOLD // 8]:
                worlds.step(action, HOLD)
            ticks += worlds.result(0)["ticks"]

    return run


def parallel(ticks_per_step: int, **options: object) -> Workload:
    env = soccer_v0.parallel_env(ticks_per_step=ticks_per_step, **options)
    env.reset(seed=0)
    rows = random_actions(*env.worlds.action_shape[1:])
    actions = [dict(zip(env.agents, row, strict=True)) for row in rows]

    def run() -> None:
        for tick in range(0, TICKS, ticks_per_step):
            env.step(actions[tick // HOLD])
            if not env.agents:
                env.reset()

    return run


def vector(task: str, ticks_per_step: int) -> Workload:
    envs = VectorEnv(task, WORLDS, ticks_per_step=ticks_per_step)
    envs.reset(seed=0)
    actions = random_actions(*envs.worlds.action_shape)

    def run() -> None:
        for tick in range(0, TICKS // WORLDS, ticks_per_step):
            envs.step(actions[tick // HOLD])

    return run


def scrum() -> Workload:
    """All twelve run at the ball and stay there, pinching it: the contact solver's worst case."""
    envs = VectorEnv("Soccer", WORLDS, ticks_per_step=1)
    actions = np.zeros(envs.worlds.action_shape, np.float32)

    def run() -> None:
        seen, _ = envs.reset(seed=0)
        for _ in range(TICKS // WORLDS):
            actions[..., :2] = seen[..., BALL_DIRECTION] / 2
            seen, *_ = envs.step(actions)

    return run


def client() -> Workload:
    commands = [omnipitch.Command((0.1, 0.0))] * 6

    def run() -> None:
        with omnipitch.serve("ssl-b", blue="remote", yellow="idle", duration=TICKS / 60) as server:
            omnipitch.play(lambda _: commands, server.address)

    return run


def ticks_per_second(run: Workload) -> float:
    def seconds() -> float:
        start = time.process_time()
        run()
        return time.process_time() - start

    return TICKS / min(seconds() for _ in range(ROUNDS))


def main() -> int:
    yardstick = ticks_per_second(native())
    rows = [
        ("PettingZoo soccer, 4 ticks a step", parallel(4), TARGET),
        ("PettingZoo soccer, 1 tick a step", parallel(1), TARGET),
        (f"{WORLDS} soccer worlds, 4 ticks a step", vector("Soccer", 4), TARGET),
        (f"{WORLDS} soccer worlds, 1 tick a step", vector("Soccer", 1), TARGET),
        ("The worst case: all twelve on the ball", scrum(), 0),
        ("PettingZoo soccer against standard", parallel(4, yellow="standard"), 0),
        (f"{WORLDS} Reach worlds, 4 ticks a step", vector("Reach", 4), 0),
        ("Client of a match, its own time", client(), 0),
    ]
    print(f"{'':38} {'ticks/s':>9} {'of C++':>7} {'target':>8}")
    print(f"{'Soccer in C++ alone':38} {yardstick:9,.0f}")
    missed = False
    for title, run, target in rows:
        speed = ticks_per_second(run)
        verdict = f"{target:8,} {'ok' if speed >= target else 'MISSED'}" if target else ""
        print(f"{title:38} {speed:9,.0f} {speed / yardstick:7.2f} {verdict}".rstrip(), flush=True)
        missed |= speed < target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
