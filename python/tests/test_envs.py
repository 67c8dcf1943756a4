"""The learning environments, by their libraries' own checkers and against the server."""

import math
import pickle
import runpy

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import api_test, parallel_api_test, parallel_seed_test

import omnipitch
from omnipitch import InputError
from omnipitch.envs import PolicyAgent, Reach, RobotEnv, VectorEnv, Worlds, soccer_v0
from support import EXAMPLES

IDS = ["omnipitch/Reach-v0", "omnipitch/Intercept-v0", "omnipitch/Score-v0"]
FORWARD = np.array([1, 0, 0], np.float32)

# Places in a player's observation.
BALL_DIRECTION, BALL_DISTANCE, GOAL_DIRECTION = slice(12, 14), 14, slice(18, 20)


def chase_and_kick(seen):
    forward, left = seen[BALL_DIRECTION]
    return np.array([0.4 * forward, 0.4 * left, 0.5 * math.atan2(left, forward), 1, 0], np.float32)


def one_robot(goal, more=""):
    robot = f"position = [0, 0]\nheading = {math.pi / 2}\ngoal = {goal}"
    return f"format = 1\n[[robot]]\n{robot}\n{more}"


def run_episode(env, policy, seed=0):
    seen, _ = env.reset(seed=seed)
    rewards = []
    while True:
        seen, reward, terminated, truncated, info = env.step(policy(seen))
        rewards.append(reward)
        if terminated or truncated:
            return rewards, terminated, info["is_success"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", IDS)
def test_gymnasiums_checker_passes_without_a_warning(name):
    check_env(gymnasium.make(name).unwrapped)


@pytest.mark.filterwarnings(
    "ignore:We recommend agents to be named"
)  # they have the server's names
@pytest.mark.parametrize(
    "options",
    [
        {"max_seconds": 2},
        {"max_seconds": 2, "blue": "chaser", "camera": True},
        {"referee": True, "rules": "lab", "half_time": 1, "yellow": "standard"},
    ],
    ids=["both", "yellow", "match"],
)
def test_pettingzoos_checkers_pass(options):
    parallel_api_test(soccer_v0.parallel_env(**options), num_cycles=1000)
    parallel_seed_test(lambda: soccer_v0.parallel_env(**options), num_cycles=20)
    api_test(soccer_v0.env(**options), num_cycles=40)


def test_an_observation_is_in_the_robots_frame():
    obstacle = "[[obstacle]]\nradius = 0.11\nposition = [0.7, 0]\nvelocity = [0, 0.6]"
    seen, _ = RobotEnv("Reach", scenario=one_robot([-3, 0], obstacle)).reset()
    np.testing.assert_allclose(seen[3:6], [0, 1, 3 / 4.5], atol=1e-6)  # the goal is to its left
    np.testing.assert_allclose(seen[11:16], [0, -0.5, 0.5, 0.6 / 3, 0], atol=1e-6)
    assert not seen[16:].any()


def test_both_teams_see_the_kick_off_alike():
    seen, _ = soccer_v0.parallel_env().reset(seed=0)
    np.testing.assert_allclose(seen["blue0"][:21], seen["yellow0"][:21], atol=0.02)
    np.testing.assert_allclose(seen["yellow0"][GOAL_DIRECTION], [1, 0], atol=0.02)


def test_reach_pays_for_progress_and_arrival_and_charges_for_a_collision():
    clear = RobotEnv("Reach", scenario=one_robot([0, 2]))
    rewards, terminated, success = run_episode(clear, lambda _: FORWARD)
    assert (terminated, success) == (True, True)
    assert sum(rewards) == pytest.approx(1 + 0.1 * 2, abs=0.1 * 0.05)

    blocked = one_robot([0, 2], "[[obstacle]]\nposition = [0, 1]")
    env = RobotEnv("Reach", scenario=blocked, shaping=0)
    rewards, terminated, success = run_episode(env, lambda _: FORWARD)
    assert (sum(rewards), terminated, success) == (-1, True, False)

    rewards, terminated, _ = run_episode(clear, lambda _: 0 * FORWARD)
    assert (len(rewards), terminated) == (10 * 15, False)


def test_the_ball_is_intercepted_by_moving_across_and_mostly_lost_by_standing_still():
    def move_across(seen):
        along = seen[6:8] / (np.linalg.norm(seen[6:8]) + 1e-6)
        offset = seen[3:5] * seen[5] * 3
        return [*(2 * (offset - along * min(0, offset @ along))), 0]

    env = gymnasium.make("omnipitch/Intercept-v0").unwrapped
    assert sum(run_episode(env, move_across, seed)[2] for seed in range(20)) >= 15
    assert sum(run_episode(env, lambda _: [0, 0, 0], seed)[2] for seed in range(20)) <= 6


def test_the_keeper_saves_shots_that_would_go_in():
    def line_up_and_shoot(seen):
        goal, ball = seen[GOAL_DIRECTION], seen[BALL_DIRECTION]
        place = ball * seen[BALL_DISTANCE] * 4.5 - goal * min(
            0.4, 0.4 * np.linalg.norm(goal - ball)
        )
        return [*place, 0.6 * math.atan2(goal[1], goal[0]), 1, 0]

    goals = {}
    for keeper in ("idle", "standard"):
        env = RobotEnv("Score", keeper=keeper, shaping=0)
        episodes = [run_episode(env, line_up_and_shoot, seed) for seed in range(20)]
        assert all(sum(rewards) == success for rewards, _, success in episodes)
        goals[keeper] = sum(success for _, _, success in episodes)
    assert goals["idle"] > goals["standard"]


@pytest.mark.parametrize(("x", "y", "goals"), [(4, 0.4, 1), (-4, -0.4, -1), (4, 0.7, 0)])
def test_without_a_referee_an_episode_ends_when_the_ball_is_in_a_goal_or_out(x, y, goals):
    ball = f"[ball]\nposition = [{x}, {y}]\nvelocity = [{x}, 0]"
    match = "format = 1\n[match]\nblue = 'remote'\nyellow = 'remote'\nreferee = false\n"
    env = soccer_v0.parallel_env(scenario=match + ball, shaping=0)
    env.reset(seed=0)
    while env.agents:
        _, rewards, terminated, _, infos = env.step({})
    assert (rewards["blue3"], rewards["yellow3"], terminated["blue3"]) == (goals, -goals, True)
    assert infos["yellow1"].get("goal", 0) == -goals


def test_a_built_in_team_plays_and_scores_against_agents_that_stand_still():
    options = {"rules": "lab", "referee": True, "half_time": 20, "shaping": 0}
    env = soccer_v0.parallel_env(yellow="standard", **options)
    assert env.possible_agents == ["blue0", "blue1", "blue2"]
    env.reset(seed=0)
    total = 0
    while env.agents:
        total += env.step({})[1]["blue0"]
    score = env.worlds.result(0)["score"]
    assert total == score["blue"] - score["yellow"] < 0


@pytest.mark.parametrize("name", IDS)
def test_the_vector_form_is_gymnasiums_own_of_single_environments(name):
    ours = gymnasium.make_vec(name, 3, max_seconds=1)
    theirs = gymnasium.make_vec(name, 3, vectorization_mode="sync", max_seconds=1)
    assert isinstance(ours, VectorEnv)
    assert ours.observation_space == theirs.observation_space
    assert ours.action_space == theirs.action_space

    np.testing.assert_array_equal(ours.reset(seed=5)[0], theirs.reset(seed=5)[0])
    ours.action_space.seed(0)
    for _ in range(50):
        actions = ours.action_space.sample()
        for own, other in zip(ours.step(actions)[:4], theirs.step(actions)[:4], strict=True):
            np.testing.assert_array_equal(own, other)


def test_vector_soccer_is_the_parallel_environment_many_times():
    many, one = soccer_v0.vector_env(2, blue="chaser"), soccer_v0.parallel_env(blue="chaser")
    rows, _ = many.reset(seed=7)
    seen, _ = one.reset(seed=8)
    assert not np.array_equal(rows[0], rows[1])
    for _ in range(20):
        rows, rewards, *_ = many.step(np.apply_along_axis(chase_and_kick, 2, rows))
        seen, paid, *_ = one.step({agent: chase_and_kick(row) for agent, row in seen.items()})
    np.testing.assert_array_equal(rows[1], list(seen.values()))
    assert rewards[1] == paid["yellow0"] != 0


@pytest.mark.parametrize(("sensing", "mirror"), [("exact", True), ("camera", False)])
def test_a_policy_plays_the_same_match_bit_for_bit_as_a_client(sensing, mirror):
    scenario = f"""
        format = 1
        duration = 8
        sensing.mode = "{sensing}"
        match = {{ rules = "lab", blue = "chaser", yellow = "remote" }}
    """
    worlds = Worlds(scenario, 1)
    worlds.reset(0, seed=3)
    while not worlds.over[0]:
        worlds.step([chase_and_kick(row) for row in worlds.features[0]], ticks=4)

    with omnipitch.serve(scenario, seed=3) as server:
        served = omnipitch.play(PolicyAgent(chase_and_kick), server.address, attack_plus_x=mirror)
    assert served == worlds.result(0)


def test_the_picture_has_each_body_where_it_is():
    env = soccer_v0.parallel_env(render_mode="rgb_array")
    env.reset(seed=0)
    picture = env.render()
    assert (picture.shape, picture.dtype) == ((448, 640, 3), np.uint8)

    def colour_of(body):
        x, y = env.worlds.states[0, body, :2] * 640 / 9.6
        return picture[int(224 - y) + 3, int(320 + x)]

    red, _, blue = colour_of(1)
    assert blue > 200 > 100 > red
    red, _, blue = colour_of(7)
    assert red > 200 > 100 > blue
    assert tuple(picture[225, 321]) == (0xFF, 0x7B, 0x24)  # the ball, beside its highlight


def test_the_picture_marks_the_goal_and_keeps_nothing_of_the_last_one():
    env = gymnasium.make("omnipitch/Reach-v0", render_mode="rgb_array").unwrapped
    empty = env.render()
    pitch = env.worlds.world.pitch
    scale = 637 / (pitch.length + 2 * pitch.end_margin)

    def pixel_of_goal():
        x, y = env.worlds.destinations[0, 0] * scale
        return int(empty.shape[0] / 2 - y), int(320 + x)

    env.reset(seed=0)
    first, goal = env.render(), pixel_of_goal()
    env.reset(seed=1)
    second = env.render()
    assert tuple(first[goal]) == tuple(second[pixel_of_goal()]) == (0x45, 0xD6, 0xB0)
    assert tuple(second[goal]) == tuple(empty[goal])


def test_a_copy_of_the_parallel_environment_keeps_its_options():
    copy = pickle.loads(pickle.dumps(soccer_v0.parallel_env(team_size=2, yellow="idle")))
    assert copy.possible_agents == ["blue0", "blue1"]


def test_misuse_is_explained():
    env = RobotEnv(Reach())
    with pytest.raises(InputError, match="reset the environment"):
        env.step(FORWARD)
    env.reset()
    with pytest.raises(InputError, match="NaN"):
        env.step(FORWARD * math.nan)
    with pytest.raises(InputError, match="expected 3 numbers"):
        env.step([0, 0])
    with pytest.raises(InputError, match="'standard'"):
        soccer_v0.parallel_env(yellow="standart")
    with pytest.raises(InputError, match="nobody learns"):
        soccer_v0.parallel_env(blue="idle", yellow="idle")
    with pytest.raises(InputError, match="ticks_per_step"):
        Reach(ticks_per_step=0)


def test_the_example_learns():
    example = runpy.run_path(str(EXAMPLES / "learn.py"))
    weights = example["train"](generations=20)
    assert example["success_rate"](weights) > example["success_rate"](0 * weights) + 0.3
