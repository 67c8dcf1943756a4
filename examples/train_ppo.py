"""Trains Stable-Baselines3's PPO to score past the `standard` keeper.

    pip install ".[train]"
    python examples/train_ppo.py [STEPS]

It prints its learning curve as CSV, and saves the policy as score-ppo.zip.
"""

import sys
import time

import numpy as np
import torch
from stable_baselines3 import PPO

from omnipitch.envs import VectorEnv
from omnipitch.envs.sb3 import StableBaselinesEnv

WORLDS = 256
ROLLOUT = 32  # steps of each world between two updates
UPDATES_PER_TEST = 25
TEST_EPISODES = 1000
TEST_SEED = 1_000_000  # training uses seeds below WORLDS


def success_rate(model: PPO) -> float:
    """Over the first episode of worlds whose seeds the training has not seen."""
    envs = VectorEnv("Score", TEST_EPISODES, threads=2)
    seen, _ = envs.reset(seed=TEST_SEED)
    playing = np.ones(TEST_EPISODES, bool)
    scored = 0
    while playing.any():
        actions, _ = model.predict(seen, deterministic=True)
        seen, _, terminated, truncated, info = envs.step(actions)
        scored += int((info["is_success"] & playing).sum())
        playing &= ~(terminated | truncated)
    return scored / TEST_EPISODES


def main() -> None:
    steps = int(sys.argv[1]) if len(sys.argv) > 1 else 2_000_000
    torch.set_num_threads(1)  # the network is too small to gain from more
    model = PPO(
        "MlpPolicy",
        StableBaselinesEnv("Score", WORLDS, threads=2, max_seconds=5),
        n_steps=ROLLOUT,
        batch_size=2048,
        n_epochs=5,
        learning_rate=1e-3,
        gamma=0.97,
        policy_kwargs={"log_std_init": -0.5},
        seed=0,
        device="cpu",
    )

    print("steps,seconds,success")
    start = time.perf_counter()
    while True:
        rate = success_rate(model)
        print(f"{model.num_timesteps},{time.perf_counter() - start:.0f},{rate}", flush=True)
        if model.num_timesteps >= steps:
            break
        model.learn(UPDATES_PER_TEST * ROLLOUT * WORLDS, reset_num_timesteps=False)
    model.save("score-ppo")


if __name__ == "__main__":
    main()
