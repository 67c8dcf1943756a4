"""Maps, footprints, goal poses and scans, as a Python agent meets them."""

import itertools
import math
import random

import pytest

from omnipitch import Cell, Client, Command, OccupancyMap, ProtocolError, Vec2, serve

# 6 m by 4 m, with a pillar from (4, 1) to (5, 3).
ROOM = "type octile\nheight 4\nwidth 6\nmap\n......\n....@.\n....@.\n......\n"
JACKAL = """
[[robot]]
model = "jackal"
planner = "remote"
position = [2, 2]
heading = 1.5707963267948966
goal = [3, 0.5]
goal_heading = -1
goal_tolerance = 0.2
lidar = { beams = 5, field_of_view_degrees = 180, range = 2.5, noise = 0, rate = 30, x = 0.1 }
"""


def room(folder, *more):
    (folder / "room.map").write_text(ROOM)
    head = ["format = 1", "duration = 0.5", "map = { file = 'room.map', resolution = 1 }"]
    (folder / "room.toml").write_text("\n".join([*head, *more]))
    return folder / "room.toml"


def drawn(rows, resolution=1.0, origin=(0, 0), yaw=0.0, unknown_blocks=True):
    """From its rows, the top one first."""
    runs = [4 + ".#?".index(cell) for row in reversed(rows) for cell in row]
    size = (len(rows[0]), len(rows))
    return OccupancyMap(*size, resolution, Vec2(*origin), yaw, unknown_blocks, runs)


def distance_to(edge, point):
    start, along = edge[0], edge[1] - edge[0]
    share = min(max((point - start).dot(along) / along.dot(along), 0), 1)
    return point.distance(start + along * share)


def test_an_agent_is_told_the_map_its_footprint_and_its_goal_pose(tmp_path):
    with serve(room(tmp_path, JACKAL)) as server, Client(server.address) as client:
        seen = client.observe()

    assert seen.world.bounds == ((0, 0), (6, 4))
    assert seen.world.map.cell_at((4.5, 1.5)) is Cell.OCCUPIED
    assert sum(wall.start.distance(wall.end) for wall in seen.world.walls) == 20 + 6
    assert (seen.me.goal_heading, seen.me.goal_tolerance, seen.me.heading_tolerance) == (
        -1,
        0.2,
        0.1,
    )
    assert seen.footprint_of(seen.me)[0] == pytest.approx((2 - 0.165, 2 + 0.21))


def test_a_lidar_seat_knows_the_room_only_by_its_scans(tmp_path):
    other = "[[robot]]\nname = 'other'\nposition = [0.5, 0.5]"
    scenario = room(tmp_path, other, JACKAL, "sees = 'lidar'")
    seen = []

    def creep(now):
        seen.append(now)
        return Command((0.1, 0), local=True)

    with serve(scenario) as server:
        result = Client(server.address).play(creep)

    world, scan = seen[0].world, seen[0].me.scan
    assert (world.map, world.walls, len(world.bodies), seen[0].obstacles) == (None, [], 1, [])
    assert scan.angles == pytest.approx([math.radians(angle) for angle in (-90, -45, 0, 45, 90)])
    assert scan.ranges == pytest.approx([2, math.inf, 1.9, math.inf, 2])
    assert scan.points() == [pytest.approx(point) for point in [(4, 2.1), (2, 4), (0, 2.1)]]
    assert [now.me.scan is not None for now in seen[:4]] == [True, False, True, False]
    [robot] = result["robots"]
    assert robot["position"] == pytest.approx([2, 2.05], abs=0.002)


def test_a_turned_map_answers_in_the_frame_of_the_field():
    plan = drawn(["?..", "..#"], resolution=0.5, origin=(10, 20), yaw=math.pi / 2)

    assert plan.centre_of(2, 0) == pytest.approx((9.75, 21.25))
    assert plan.index_of((9.75, 21.25)) == (2, 0)
    assert [plan.cell_at(p) for p in [(9.75, 21.25), (9.25, 20.25), (11, 20)]] == [1, 2, None]
    assert plan.bounds == (pytest.approx((9, 20)), pytest.approx((10, 21.5)))
    assert plan.cast((9.75, 20.25), math.pi / 2) == pytest.approx(0.75)
    assert plan.is_clear((9.75, 20.25), (9.75, 20.9))
    assert not plan.is_clear((9.75, 20.25), (9.75, 21.1))
    assert plan.mirrored().cell_at((-9.75, -21.25)) is Cell.OCCUPIED
    assert not drawn(["?"], unknown_blocks=False).is_blocked((0.5, 0.5))


@pytest.mark.parametrize("seed", range(5))
def test_the_outline_the_clearance_and_the_rays_agree_on_any_map(seed):
    dice = random.Random(seed)
    rows = ["".join(dice.choices(".#?", [8, 1, 1], k=12)) for _ in range(9)]
    plan = drawn(rows, 0.3, (dice.uniform(-5, 5), 2), dice.uniform(-3, 3))
    outline = plan.outline()

    for start, end in outline:
        near_start, aside = start + (end - start).unit() * 0.1, (end - start).unit().left() * 0.1
        assert not plan.is_blocked(near_start + aside)
        assert plan.is_blocked(near_start - aside)
    for column, row in itertools.product(range(12), range(9)):
        point = plan.centre_of(column, row) + Vec2(dice.uniform(-0.1, 0.1), dice.uniform(-0.1, 0.1))
        if plan.blocks(column, row):
            continue
        nearest = min(distance_to(edge, point) for edge in outline)
        assert plan.clearance(point, math.inf) == pytest.approx(nearest)
        angle = dice.uniform(-3, 3)
        hit = point + Vec2.towards(angle) * plan.cast(point, angle)
        assert min(distance_to(edge, hit) for edge in outline) < 1e-9


@pytest.mark.parametrize(
    ("runs", "resolution", "complaint"),
    [([4], 1, "do not fill"), ([4, 7], 1, "unknown kind"), ([8], math.nan, "out of range")],
)
def test_a_map_that_makes_no_sense_is_refused(runs, resolution, complaint):
    with pytest.raises(ProtocolError, match=complaint):
        OccupancyMap(2, 1, resolution, Vec2(), 0.0, True, runs)
