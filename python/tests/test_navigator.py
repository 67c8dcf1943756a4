"""The estimator and the navigator. The expected runs are those of the built-in planner `auto`."""

import math

import pytest

import omnipitch
from omnipitch import InputError, MoveRequest, Navigator, Vec2, Zone
from support import run_omnipitch

OPEN = """
format = 1
duration = 8
field = { length = 6.0, width = 4.0 }
[[robot]]
name = "r0"
position = [-2.0, 0.0]
goal = [2.0, 0.0]
"""
WALKER = "[[obstacle]]\nradius = 0.15\nposition = [-0.5, -1.5]\nvelocity = [0.0, 0.8]\n"
CAMERA = '[sensing]\nmode = "camera"\ndelay = 0.1\nposition_noise = 0.003\n'


@pytest.mark.parametrize("scenario", ["crossing", "swap", "chase", "clutter"])
def test_the_navigator_drives_exactly_as_auto(scenario):
    expected = run_omnipitch("run", scenario, "--planner", "auto", "--seed", 2, "--duration", 2)

    result = omnipitch.run(scenario, planner=Navigator().steer, seed=2, duration=2)

    assert result["hash"] == expected["hash"]


def test_it_does_so_under_a_camera_with_parameters_and_over_a_socket():
    params = "params = { obstacle_margin = 0.3 }\n"
    expected = omnipitch.run(OPEN + params + WALKER + CAMERA)
    navigator = Navigator(obstacle_margin=0.3)

    def plan(seen):
        return navigator.steer(omnipitch.estimate(seen))

    with omnipitch.serve(OPEN + WALKER + CAMERA, planner="remote") as server:
        result = omnipitch.play(plan, server.address)

    assert result["hash"] == expected["hash"] != omnipitch.run(OPEN + WALKER + CAMERA)["hash"]


def test_it_keeps_out_of_a_zone():
    navigator, zone, gaps = Navigator(), Zone.capsule((0, -0.8), (0.3, 0.8), 0.3), []

    def plan(seen):
        gaps.append(zone.gap_to(seen.me.position) - seen.me.radius)
        return navigator.steer(seen, MoveRequest(seen.me.goal, keep_out=[zone]))

    assert omnipitch.run(OPEN, planner=plan)["robots"][0]["arrived_at"]
    assert 0 < min(gaps) < 0.3


def test_it_steers_several_robots_in_the_frame_of_attack_plus_x():
    navigator, last = Navigator(), {}

    def team(seen):
        last.update({robot.number: robot for robot in seen.own})
        return [
            navigator.steer(seen, MoveRequest((-1, robot.number / 2 - 1), facing=1.0), robot)
            for robot in seen.own
        ]

    practice = 'format = 1\n[match]\nrules = "ssl-b"\nreferee = false\nblue = "idle"\n'
    omnipitch.run(practice, yellow=team, attack_plus_x=True, duration=5)

    for number, robot in last.items():
        assert [*robot.position, robot.heading] == pytest.approx([-1, number / 2 - 1, 1], abs=0.05)


def estimates(scenario):
    kept = []

    def plan(seen):
        now = omnipitch.estimate(seen)
        doubts = [omnipitch.uncertainty(seen, body) for body in now.obstacles]
        kept.append((seen, now, doubts))

    omnipitch.run(scenario, planner=plan, duration=2)
    return kept[-1]


def test_the_estimator_makes_up_for_a_cameras_delay():
    seen, now, (doubt,) = estimates(OPEN + WALKER + CAMERA)

    truth = Vec2(-0.5, -1.5 + 0.8 * seen.time)
    assert seen.obstacles[0].position.distance(truth) > 0.07
    assert now.obstacles[0].position.distance(truth) < min(0.03, 4 * doubt.position)
    assert now.obstacles[0].velocity.distance((0, 0.8)) < 0.2


def test_the_estimator_finds_a_walker_in_a_lidars_scans():
    lidar = 'sees = "lidar"\nlidar = { beams = 360, field_of_view_degrees = 270, range = 10.0 }\n'
    seen, now, _ = estimates(OPEN + lidar + WALKER)

    assert (seen.obstacles, seen.world.walls) == ([], [])
    (walker,) = now.obstacles
    assert walker.position.distance((-0.5, -1.5 + 0.8 * seen.time)) < 0.1
    assert now.world.walls


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda seen: Navigator(obstacle_margn=0.1), "obstacle_margin"),
        (lambda seen: Navigator(obstacle_margin=-1), "obstacle_margin: expected"),
        (lambda seen: Navigator(obstacle_margin="far"), "expected a number"),
        (lambda seen: Navigator().steer(seen, (math.inf, 0)), "two finite numbers"),
        (lambda seen: Navigator().steer(seen, MoveRequest(target="o0")), "target cannot be 'o0'"),
        (lambda seen: Navigator().steer(seen, robot=seen.obstacles[0]), "only the robots in"),
    ],
)
def test_a_mistake_is_named(mistake, complaint):
    with pytest.raises(InputError, match=complaint):
        omnipitch.run(OPEN + WALKER, planner=mistake)
