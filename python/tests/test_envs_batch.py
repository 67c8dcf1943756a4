"""Threads, given starts, drawn physics, the lidar task and the window."""

import multiprocessing
import threading
import time

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import omnipitch
from omnipitch import InputError
from omnipitch.envs import Navigate, PolicyAgent, RobotEnv, Soccer, VectorEnv, Worlds, soccer_v0

BALL_DIRECTION = slice(12, 14)


def brawl(envs, steps):
    """All run at the ball and kick at random, so there are contacts, goals and resets."""
    random = np.random.default_rng(1)
    seen, _ = envs.reset(seed=3)
    history = []
    for _ in range(steps):
        actions = random.uniform(-1, 1, envs.action_space.shape).astype(np.float32)
        actions[..., :2] = seen[..., BALL_DIRECTION]
        seen, reward, terminated, truncated, _ = envs.step(actions)
        history.append((seen.tobytes(), reward.tobytes(), terminated.sum(), truncated.sum()))
    return history


@pytest.mark.parametrize(
    "options", [{}, {"physics": "measured", "camera": True, "yellow": "standard"}]
)
def test_the_number_of_threads_changes_nothing(options):
    one, two, five = (
        brawl(soccer_v0.vector_env(7, threads=threads, max_seconds=4, **options), 90)
        for threads in (1, 2, 5)
    )
    assert sum(step[2] + step[3] for step in one) >= 7
    assert one == two == five


def test_a_world_of_a_batch_has_the_bits_of_a_server():
    def policy(seen):
        actions = np.ones((*seen.shape[:-1], 5), np.float32)
        actions[..., :2] = seen[..., BALL_DIRECTION]
        actions[..., 2] = seen[..., 13]
        return actions

    task = Soccer(yellow="chaser", referee=True, half_time=4, physics="measured")
    worlds = Worlds(task.scene, 5, threads=2)
    worlds.reset_many({index: (10 + index, {}, {}) for index in range(5)})
    while not worlds.over.all():
        worlds.step(policy(worlds.features), 4)

    with omnipitch.serve(task.scene, seed=13) as server:
        omnipitch.play(PolicyAgent(policy, batched=True), server.address)
        served = server.wait()
    assert served["hash"] == worlds.result(3)["hash"] != worlds.result(2)["hash"]


def test_python_goes_on_while_the_worlds_step():
    worlds = Worlds(Soccer().scene, 16)
    worlds.reset_many({index: (index, {}, {}) for index in range(16)})
    stepper = threading.Thread(target=worlds.step, args=(np.zeros(worlds.action_shape), 20_000))
    worlds.step(np.ones(worlds.action_shape), 10)
    before = worlds.states[:, 0, 0].copy()

    stepper.start()
    saw_some_worlds_ahead = False
    while stepper.is_alive():
        moved = worlds.states[:, 0, 0] != before
        saw_some_worlds_ahead |= bool(moved.any() and not moved.all())
        time.sleep(0)
    assert saw_some_worlds_ahead


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_a_forked_process_can_go_on_with_threads():
    envs = soccer_v0.vector_env(4, threads=2)
    expected = brawl(envs, 5)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: exit(0 if brawl(envs, 5) == expected else 1)
    )
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_a_bad_action_in_one_world_is_named_with_any_number_of_threads():
    envs = gymnasium.make_vec("omnipitch/Reach-v0", 6, threads=3)
    envs.reset(seed=0)
    actions = np.zeros(envs.action_space.shape, np.float32)
    actions[4, 1] = np.nan
    with pytest.raises(InputError, match="NaN"):
        envs.step(actions)
    with pytest.raises(InputError, match="threads is 0"):
        soccer_v0.vector_env(2, threads=0)


def test_reset_takes_places_and_goals():
    env = gymnasium.make("omnipitch/Reach-v0").unwrapped
    env.reset(seed=0, options={"places": {"r0": (-2.0, 1.0, 0.5)}, "goals": {"r0": (2.0, -1.0)}})
    assert env.worlds.states[0, 0, :5].tolist() == [-2.0, 1.0, 0.5, 0.0, 0.0]
    assert env.worlds.destinations[0, 0].tolist() == [2.0, -1.0]

    soccer = soccer_v0.parallel_env()
    soccer.reset(options={"places": {"ball": (4.0, 0.4, 0.0, 5.0, 0.0)}})
    goals = [soccer.step({})[4]["blue0"] for _ in range(2)]
    assert goals == [{}, {"goal": 1}]


def test_a_vector_reset_places_only_the_chosen_worlds():
    envs = soccer_v0.vector_env(3)
    envs.reset(seed=0)
    envs.reset(options={"reset_mask": np.array([False, True, False]), "places": {"ball": (1, 2)}})
    assert envs.worlds.states[:, envs.worlds.world.ball, 1].tolist() == [0, 2, 0]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"places": {"bal": (0, 0)}}, "names 'bal'; expected one of .*ball"),
        ({"places": {"ball": (0, 0, 0, 1)}}, r"expected \(x, y\)"),
        ({"places": [(0, 0)]}, "expected a dict"),
        ({"places": {"ball": (np.nan, 0)}}, "not within the walls"),
    ],
)
def test_a_bad_start_is_named(options, complaint):
    with pytest.raises(InputError, match=complaint):
        soccer_v0.parallel_env().reset(options=options)


def test_each_episode_draws_its_own_physics():
    ranges = {"ball.rolling_decel": (0.2, 0.6), "ball.rolling_ratio": (1, 1)}
    envs = soccer_v0.vector_env(8, physics_ranges=ranges, ticks_per_step=60)
    envs.reset(seed=0, options={"places": {"ball": (0, 0, 0, 0, 1.0)}})
    drawn = envs.worlds.physics["ball.rolling_decel"].copy()
    envs.step(np.zeros(envs.action_space.shape))

    assert len(set(drawn)) == 8
    assert ((drawn >= 0.2) & (drawn <= 0.6)).all()
    assert envs.worlds.states[:, envs.worlds.world.ball, 4] == pytest.approx(1.0 - drawn)
    envs.reset()
    assert (envs.worlds.physics["ball.rolling_decel"] != drawn).all()
    envs.reset(seed=0)
    assert (envs.worlds.physics["ball.rolling_decel"] == drawn).all()


@pytest.mark.parametrize(
    ("task", "ranges", "complaint"),
    [
        ("Score", {"ball.roling_decel": (0.2, 0.3)}, "ball.rolling_decel"),
        ("Reach", {"ball.rolling_decel": (0.2, 0.3)}, "unknown constant of this scenario"),
        ("Score", {"kicker.scatter": (0, 3)}, "kicker.scatter.* 3; expected"),
        ("Score", {"mass": (3, 2)}, "the lower first"),
        ("Score", {"mass": 3}, r"expected \(low, high\)"),
    ],
)
def test_a_bad_range_is_named(task, ranges, complaint):
    with pytest.raises(InputError, match=complaint):
        RobotEnv(task, physics_ranges=ranges)


@pytest.mark.filterwarnings("error")
def test_the_lidar_task_passes_gymnasiums_checker():
    check_env(gymnasium.make("omnipitch/Navigate-v0").unwrapped, skip_render_check=True)


def test_the_lidar_task_sees_the_walls_of_a_users_map(tmp_path):
    room = tmp_path / "room.map"  # 8 m by 4 m
    room.write_text("type octile\nheight 8\nwidth 16\nmap\n" + ("." * 16 + "\n") * 8)
    env = RobotEnv(Navigate(map=room, resolution=0.5, beams=7))  # 45 degrees apart
    seen, _ = env.reset(seed=0, options={"places": {"r0": (2, 1, 0)}, "goals": {"r0": (5, 1)}})

    assert seen[3:6] == pytest.approx([1, 0, 0.3])
    assert seen[[7, 9, 11]] == pytest.approx([0.1, 0.6, 0.3], abs=0.005)  # right, ahead, left
    ended = False
    while not ended:
        _, _, ended, _, info = env.step(np.array([0.5, 0, 0], np.float32))
    assert info["is_success"]


def test_a_lidar_policy_plays_the_same_on_a_server():
    def policy(seen):
        return np.array([seen[6:].min(), 0, seen[4]], np.float32)

    scene = "duration = 2\n" + Navigate().scene.replace("rate = 60", "rate = 20")
    worlds = Worlds(scene, 1, scan=True)
    worlds.reset(0, 5)
    while not worlds.over[0]:
        worlds.step(policy(worlds.features[0, 0]), 4)

    with omnipitch.serve(scene, seed=5) as server:
        omnipitch.play(PolicyAgent(policy, scan=True), server.address)
        assert server.wait()["hash"] == worlds.result(0)["hash"]


def test_the_window_shows_what_the_array_holds(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    import pygame

    shown, drawn = (VectorEnv("Score", 2, mode) for mode in ("human", "rgb_array"))
    for envs in (shown, drawn):
        envs.reset(seed=0)
        envs.step(np.ones(envs.action_space.shape))

    screen = pygame.surfarray.array3d(pygame.display.get_surface()).swapaxes(0, 1)
    assert np.array_equal(screen, drawn.render()[0])
    assert shown.render() is None
    shown.close()
    assert not pygame.display.get_init()
