"""Saved states and copies of the learning environments."""

import copy
import pickle
import subprocess
import sys

import gymnasium
import numpy as np
import pytest

from omnipitch import InputError
from omnipitch.envs import RobotEnv, VectorEnv, Worlds, soccer_v0
from support import ROOT

RANGES = {"ball.rolling_decel": (0.2, 0.4)}
MAKERS = {
    "reach": lambda: RobotEnv("Reach", max_seconds=1, camera=True),
    "navigate": lambda: RobotEnv("Navigate", max_seconds=1),
    "score": lambda: RobotEnv("Score", max_seconds=1.5, physics="measured", physics_ranges=RANGES),
    "parallel": lambda: soccer_v0.parallel_env(yellow="standard", referee=True, half_time=1),
    "turns": lambda: soccer_v0.env(team_size=2, max_seconds=0.4),
    "vector": lambda: soccer_v0.vector_env(3, threads=2, max_seconds=3, render_mode="rgb_array"),
}


def play(env, steps):
    """What the environment returns, through as many resets as it takes."""
    random = np.random.default_rng(steps)
    history = []
    for _ in range(steps):
        if isinstance(env, VectorEnv):  # a scrum
            actions = random.uniform(-1, 1, env.action_space.shape)
            actions[..., :2] = env.worlds.features[..., 12:14]
            history.append(env.step(actions))
        elif isinstance(env, RobotEnv):
            history.append(env.step(random.uniform(-1, 1, env.action_space.shape)))
            if history[-1][2] or history[-1][3]:
                history.append(env.reset())
        elif not env.agents:
            history.append(env.reset())
        elif isinstance(env, soccer_v0.SoccerEnv):
            history.append(env.step({agent: random.uniform(-1, 1, 5) for agent in env.agents}))
        else:
            history.append((env.agent_selection, *env.last()))
            env.step(None if history[-1][3] or history[-1][4] else random.uniform(-1, 1, 5))
    return history


def under_way(name):
    env = MAKERS[name]()
    env.reset(seed=4)
    play(env, 39)
    return env


@pytest.mark.parametrize("name", MAKERS)
def test_a_state_goes_on_bit_for_bit_in_the_same_environment_and_in_a_new_one(name):
    env = under_way(name)
    state = env.get_state()
    expected = play(env, 60)

    for restored in (env, MAKERS[name]()):
        restored.set_state(state)
        assert restored.get_state() == state
        np.testing.assert_equal(play(restored, 60), expected)


@pytest.mark.parametrize("name", MAKERS)
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_keeps_the_episode_under_way(name, clone):
    env = under_way(name)
    twin = clone(env)
    np.testing.assert_equal(play(twin, 60), play(env, 60))


@pytest.mark.parametrize("name", ["vector", "turns", "parallel", "navigate"])
def test_a_state_from_any_step_will_do_even_between_episodes(name):
    env, other = under_way(name), under_way(name)
    for _ in range(25):
        other.set_state(env.get_state())
        np.testing.assert_equal(play(other, 1), play(env, 1))
        play(other, 2)


def test_a_match_that_has_ended_or_not_begun_is_restored_without_agents():
    env = soccer_v0.parallel_env(max_seconds=0.01)
    new = env.get_state()
    begun = saved_by(env)
    env.step({})
    for state, count in [(env.get_state(), 0), (begun, 12), (new, 0)]:
        env.set_state(state)
        assert len(env.agents) == count


def test_one_world_takes_the_state_of_a_single_environment():
    env = under_way("reach")
    envs = VectorEnv("Reach", 3, max_seconds=1, camera=True)
    envs.reset(seed=0)
    untouched = envs.get_state(0)
    envs.set_state(env.get_state(), 2)
    assert envs.get_state(0) == untouched

    actions = np.full((3, 3), 0.5, np.float32)
    seen, rewards, *_ = envs.step(actions)
    np.testing.assert_equal(env.step(actions[2])[:2], (seen[2], rewards[2]))
    assert envs.get_state(2) == env.get_state()
    with pytest.raises(InputError, match="no world 3"):
        envs.get_state(3)


def test_what_gymnasium_makes_takes_a_state_in_place_of_a_reset():
    env, new = (gymnasium.make("omnipitch/Score-v0") for _ in range(2))
    with pytest.raises(gymnasium.error.ResetNeeded):
        new.step(np.zeros(5))
    new.set_state(saved_by(env))
    np.testing.assert_equal(play(new, 5), play(env, 5))


def test_a_copy_of_worlds_finds_its_scenario_from_another_folder(tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text("format = 1\n[[robot]]\nposition = [1, 2]\ngoal = [0, 0]")
    monkeypatch.chdir(tmp_path)
    worlds = Worlds("mine.toml", 2)
    worlds.reset(1, seed=4)
    monkeypatch.chdir(ROOT)
    twin = copy.deepcopy(worlds)
    assert not twin.has_started(0)
    assert twin.result(1) == worlds.result(1)


def test_a_copy_keeps_gymnasiums_wrappers():
    env = gymnasium.make("omnipitch/Intercept-v0", max_episode_steps=1)
    env.reset(seed=1)
    twin = copy.deepcopy(env)
    np.testing.assert_equal(twin.step(np.ones(3, np.float32)), env.step(np.ones(3, np.float32)))


def test_copies_of_a_new_environment_do_not_all_play_alike():
    env = soccer_v0.parallel_env()
    one, other = (copy.deepcopy(env).reset()[0]["blue0"] for _ in range(2))
    assert not np.array_equal(one, other)


def test_a_state_goes_on_in_another_process():
    env = soccer_v0.parallel_env(yellow="standard", physics="measured", referee=True)
    env.reset(seed=2)
    play(env, 40)
    script = """if True:
        import sys
        from omnipitch.envs import soccer_v0
        env = soccer_v0.parallel_env(yellow="standard", physics="measured", referee=True)
        env.set_state(sys.stdin.buffer.read())
        for _ in range(10):
            env.step({})
        print(env.worlds.result(0)["hash"])
    """
    other = subprocess.run(
        [sys.executable, "-c", script], input=env.get_state(), capture_output=True, check=True
    )
    for _ in range(10):
        env.step({})
    assert other.stdout.decode().strip() == env.worlds.result(0)["hash"]


def saved_by(env):
    env.reset(seed=0)
    return env.get_state()


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda state: state[:-9], "damaged"),
        (lambda state: state[:500] + bytes([state[500] ^ 1]) + state[501:], "damaged"),
        (lambda state: state[:8] + b"\x09" + state[9:], "format 9"),
        (lambda _: b"", "not a saved state"),
        (lambda _: None, "expected bytes"),
        (lambda _: saved_by(soccer_v0.vector_env(3)), "of 3 worlds.*is 2 worlds"),
        (lambda _: saved_by(soccer_v0.vector_env(2, ticks_per_step=1)), "ticks_per_step=1"),
        (lambda _: saved_by(soccer_v0.vector_env(2, team_size=3)), "another scenario"),
        (lambda _: saved_by(soccer_v0.vector_env(2, physics="measured")), "another scenario"),
        (lambda _: saved_by(soccer_v0.parallel_env()), "of 1 world"),
        (lambda _: saved_by(soccer_v0.vector_env(2, physics_ranges=RANGES)), "physics_ranges"),
        (lambda _: (ROOT / "tests/released/format-1.state").read_bytes(), "another build"),
    ],
)
def test_a_state_that_does_not_fit_is_refused_and_changes_nothing(spoil, complaint):
    envs = soccer_v0.vector_env(2)
    envs.reset(seed=1)
    state = envs.get_state()
    with pytest.raises(InputError, match=complaint):
        envs.set_state(spoil(state))
    assert envs.get_state() == state
