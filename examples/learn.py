"""Learns to intercept a rolling ball, with a linear policy and the cross-entropy method.

Then the policy plays on a real server, as any client would.
"""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

import omnipitch
from omnipitch.envs import PolicyAgent

Array = NDArray[Any]
Envs = gymnasium.vector.VectorEnv[Array, Array, Array]

TASK = "omnipitch/Intercept-v0"
FEATURES = 8  # its own motion, and the ball's place and velocity
CANDIDATES, ELITE, TRIALS = 80, 12, 12

ROLLING_BALL = """
format = 1
duration = 5
field = { length = 6, width = 4 }
ball = { position = [2.5, 1], velocity = [-3, -1] }
robot = [{ planner = "remote", position = [-2, 1], target = "ball" }]
"""


def act(weights: Array, seen: Array) -> Array:
    return np.asarray(np.einsum("...af,...f->...a", weights, seen[..., :FEATURES]))


def play_once(envs: Envs, weights: Array, seed: Any) -> tuple[Array, Array]:
    """One episode in each world. Returns their returns, and which succeeded."""
    seen, _ = envs.reset(seed=seed)
    returns, successes = np.zeros(envs.num_envs), np.zeros(envs.num_envs, bool)
    playing = np.ones(envs.num_envs, bool)
    while playing.any():
        seen, reward, terminated, truncated, info = envs.step(act(weights, seen))
        returns += reward * playing
        successes |= info["is_success"] & playing
        playing &= ~(terminated | truncated)
    return returns, successes


def train(generations: int) -> Array:
    envs = gymnasium.make_vec(TASK, CANDIDATES * TRIALS)
    random = np.random.default_rng(0)
    mean, spread = np.zeros((3, FEATURES)), np.ones((3, FEATURES))
    for generation in range(generations):
        candidates = random.normal(mean, spread, (CANDIDATES, *mean.shape))
        seeds = random.integers(10**6, 10**9, TRIALS).tolist() * CANDIDATES  # the same for each
        returns, successes = play_once(envs, candidates.repeat(TRIALS, axis=0), seeds)
        elite = candidates[returns.reshape(CANDIDATES, TRIALS).mean(axis=1).argsort()[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.5 / (1 + generation)
        print(f"generation {generation + 1}: {successes.mean():.0%} caught")
    return mean


def success_rate(weights: Array) -> float:
    """On starts that training never saw."""
    return float(play_once(gymnasium.make_vec(TASK, 500), weights, seed=0)[1].mean())


if __name__ == "__main__":
    weights = train(generations=30)
    print(f"untrained {success_rate(0 * weights):.0%}, trained {success_rate(weights):.0%}")
    with omnipitch.serve(ROLLING_BALL) as server:
        result = omnipitch.play(PolicyAgent(lambda seen: act(weights, seen)), server.address)
    print("as a client, it met the ball at", result["robots"][0]["arrived_at"], "s")
