"""The environments inside SuperSuit's and Stable-Baselines3's wrappers.

Stable-Baselines3 needs PyTorch, which is large. Its tests run where the extra `train` is installed.
"""

import gymnasium
import numpy as np
import pytest
import supersuit

from omnipitch.envs import soccer_v0


def test_supersuit_stacks_frames_and_marks_agents():
    env = supersuit.agent_indicator_v0(soccer_v0.parallel_env(team_size=2, max_seconds=0.2))
    env = supersuit.frame_stack_v1(supersuit.clip_actions_v0(env), 3)
    env.reset(seed=0)
    steps = 0
    while env.agents:
        seen, *_ = env.step({agent: np.full(5, 2, np.float32) for agent in env.agents})
        steps += 1
    assert steps == 3
    assert seen["yellow1"].shape == (3 * (36 + 4),)


def test_supersuit_makes_copies_that_play_their_own_episodes():
    env = supersuit.pettingzoo_env_to_vec_env_v1(soccer_v0.parallel_env(max_seconds=0.2))
    envs = supersuit.concat_vec_envs_v1(env, 2, base_class="gymnasium")
    seen, _ = envs.reset()
    assert not np.array_equal(seen[:12], seen[12:])
    truncated = [envs.step(np.zeros((24, 5), np.float32))[3].all() for _ in range(4)]
    assert truncated == [False, False, True, False]


@pytest.mark.parametrize("task", ["Reach", "Intercept", "Navigate", "Score"])
def test_stable_baselines_checks_each_task(task):
    checker = pytest.importorskip("stable_baselines3.common.env_checker")
    checker.check_env(gymnasium.make(f"omnipitch/{task}-v0").unwrapped)


def test_stable_baselines_learns_on_soccer_through_supersuit():
    baselines = pytest.importorskip("stable_baselines3")
    env = supersuit.pettingzoo_env_to_vec_env_v1(soccer_v0.parallel_env(max_seconds=1))
    envs = supersuit.concat_vec_envs_v1(env, 2, base_class="stable_baselines3")
    assert baselines.PPO("MlpPolicy", envs, n_steps=32).learn(768).num_timesteps == 768


def test_stable_baselines_gets_the_last_observation_of_each_episode():
    pytest.importorskip("stable_baselines3")
    from omnipitch.envs.sb3 import StableBaselinesEnv

    envs = StableBaselinesEnv("Score", 3, threads=2, max_seconds=0.2)
    alone = gymnasium.make("omnipitch/Score-v0", max_seconds=0.2)
    envs.seed(5)
    assert np.array_equal(envs.reset()[1], alone.reset(seed=6)[0])
    for _ in range(3):
        seen, rewards, dones, infos = envs.step(np.ones((3, 5), np.float32))
        last, reward, *_ = alone.step(np.ones(5, np.float32))

    assert dones.all()
    assert rewards[1] == pytest.approx(reward)
    assert infos[1]["TimeLimit.truncated"]
    assert np.array_equal(infos[1]["terminal_observation"], last)
    assert np.array_equal(seen[1], alone.reset()[0])
