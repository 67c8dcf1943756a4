"""The C++ estimator and navigator, for a planner in Python."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from omnipitch import agent, messages, observation
from omnipitch.base.warning import warn
from omnipitch.command import Command
from omnipitch.errors import InputError
from omnipitch.observation import Body, Observation, OwnBody
from omnipitch.program import require_extension
from omnipitch.vec2 import Pair, Vec2, checked_point
from omnipitch.world import World

if TYPE_CHECKING:
    import _omnipitch

_FAR = 10  # lengths of the field


class Zone(NamedTuple):
    """All points within `radius` of a rectangle, in m: a disc, a capsule or a plain rectangle."""

    centre: Vec2
    half_size: Vec2
    radius: float
    axis: Vec2 = Vec2(1.0, 0.0)
    """The unit vector along the rectangle's own x."""

    @staticmethod
    def disc(centre: Pair, radius: float) -> "Zone":
        """All points within `radius` of `centre`."""
        return Zone(checked_point(centre), Vec2(), radius)

    @staticmethod
    def capsule(start: Pair, end: Pair, radius: float) -> "Zone":
        """All points within `radius` of a line."""
        first, line = checked_point(start), checked_point(end) - start
        return Zone((first + end) / 2, Vec2(line.length / 2, 0.0), radius, line.unit())

    @staticmethod
    def rectangle(corner: Pair, opposite: Pair, margin: float = 0.0) -> "Zone":
        """Along the field's axes, between two opposite corners, and grown by `margin`."""
        first, size = checked_point(corner), checked_point(opposite) - corner
        return Zone((first + opposite) / 2, Vec2(abs(size.x), abs(size.y)) / 2, margin)

    def gap_to(self, point: Pair) -> float:
        """From `point` to the edge, in m; negative inside."""
        offset = checked_point(point) - self.centre
        x, y = Vec2(abs(self.axis.dot(offset)), abs(self.axis.cross(offset))) - self.half_size
        return Vec2(max(x, 0.0), max(y, 0.0)).length + min(max(x, y), 0.0) - self.radius


@dataclass(frozen=True, slots=True)
class MoveRequest:
    """Where a robot should go, and how. It may change from one tick to the next."""

    destination: Pair = (0.0, 0.0)
    """In m. One that is out of bounds or in a zone stands for the nearest place that is not."""
    destination_velocity: Pair = (0.0, 0.0)
    """In m/s. A destination that moves is headed off, and then followed."""
    target: int | None = None
    """The id of a body to come up to and stay beside, in place of the destination."""
    arrival_velocity: Pair = (0.0, 0.0)
    """In m/s, with which to pass a still destination. The robot stops beyond it."""
    facing: float | None = None
    """In rad. An omni drive turns on the way, and a differential drive once it is there."""
    max_speed: float = math.inf
    """In m/s."""
    keep_out: Sequence[Zone] = ()
    """The whole hull stays out of these, and leaves by the shortest way if it is inside."""
    avoid_ball: bool = True
    boldness: float = 0.0
    """Towards other robots: 0 keeps well clear, and 1 accepts gentle contact but no crash."""
    tolerance: float = 0.05
    """In m. A differential drive comes to rest within half of this of the destination."""

    def __post_init__(self) -> None:
        for point in (self.destination, self.destination_velocity, self.arrival_velocity):
            checked_point(point)
        if not self.max_speed >= 0.0:
            raise InputError(f"max_speed cannot be {self.max_speed}; expected 0 or more")
        if not math.isfinite(self.boldness + self.tolerance + (self.facing or 0.0)):
            raise InputError(f"{self} has a number that is not finite")
        if not all(isinstance(zone, Zone) for zone in self.keep_out):
            raise InputError("keep_out must be a list of omnipitch.Zone")
        # An angle that was computed may well be past a whole turn, but is seldom a round number.
        facing = self.facing or 0.0
        if abs(facing) > math.tau and (isinstance(facing, int) or facing % 45 == 0):
            warn(f"facing: {facing:g} rad is more than a whole turn; it may be in degrees")


class Uncertainty(NamedTuple):
    """Standard deviations on each axis. Both are 0 under exact sensing."""

    position: float
    """In m."""
    velocity: float
    """In m/s."""


def estimate(seen: Observation) -> Observation:
    """The best guess at the present, with velocities. Call it in every tick.

    Exact sensing passes straight through. A camera's frames are filtered, and carried forward
    across their delay with the help of the commands that the agent has sent. For a robot that sees
    by lidar alone, what the scans show to move is there as `obstacles`, and what stands near the
    robot as `world.walls`.
    """
    native = _Estimator.updated_with(seen)
    briefing = seen.briefing
    if world := native.own_world():
        briefing = copy.copy(briefing)
        briefing.world = messages.decode_as(messages.Welcome, world).world
    turn = messages.decode_as(messages.Observation, native.now())
    return replace(observation.from_wire(briefing, turn, seen.message), layers=seen.layers)


def uncertainty(seen: Observation, body: Body) -> Uncertainty:
    """How far off `estimate(seen)` may be about that body."""
    return Uncertainty(*_Estimator.updated_with(seen).uncertainty(body.id))


class Navigator:
    """Moves robots among walls, zones and moving bodies: the planner `auto`, as a part::

        navigator = omnipitch.Navigator(obstacle_margin=0.1)

        def plan(seen):
            return navigator.steer(seen, (2.0, 1.0))

    It keeps a separate memory for each robot of each run, so one can serve them all.
    """

    def __init__(self, **params: float) -> None:
        """`params` are those of `auto`, which `omnipitch list` shows."""
        require_extension("omnipitch.Navigator")
        import _omnipitch

        for key, value in params.items():
            if not isinstance(value, int | float):
                raise InputError(f"{key}: expected a number, found {value!r}")
        self._config = _omnipitch.NavigatorConfig(params)

    def steer(
        self, seen: Observation, to: MoveRequest | Pair | None = None, robot: Body | None = None
    ) -> Command:
        """The motion that takes a robot towards `to`. Call it once a tick for each robot.

        `to` is a point, a whole request, or by default the robot's goal or target. `robot` is one
        of `seen.own`, by default the first. The navigator does its own estimating.
        """
        import _omnipitch

        own = next((own for own in seen.own if robot is None or own.id == robot.id), None)
        if own is None:
            raise InputError("the navigator can steer only the robots in seen.own")
        if own.kind != "robot":
            raise InputError(f"the navigator steers only robots, and {own.name!r} is an obstacle")
        request = _request_for(own, to)
        if to is not None and _is_far_outside(request.destination, seen.world):
            warn("the destination is far outside the field; it is in m, and may be in mm or cm")
        if seen.briefing.mirrored:
            request = _mirrored(request)

        estimator, parts = _Estimator.updated_with(seen), seen.briefing.parts
        if (self, own.id) not in parts:
            parts[self, own.id] = _omnipitch.Navigator(estimator, own.id, self._config)
        return agent.adopt(seen, parts[self, own.id].steer(request))[own.id]


class _Estimator:
    """The one estimator of a seat, which all who ask within a tick share."""

    def __init__(self, seen: Observation) -> None:
        require_extension("omnipitch.estimate")
        import _omnipitch

        self.native = _omnipitch.Estimator(seen.briefing.message, seen.message)
        self.latest = seen

    @staticmethod
    def updated_with(seen: Observation) -> "_omnipitch.Estimator":
        if _Estimator not in seen.briefing.parts:
            seen.briefing.parts[_Estimator] = _Estimator(seen)
        shared: _Estimator = seen.briefing.parts[_Estimator]
        if seen.tick < shared.latest.tick:
            raise InputError(f"tick {seen.tick} is past; the estimator is at {shared.latest.tick}")
        if seen.tick > shared.latest.tick:
            shared.native.update(shared.latest.answer, seen.message)
            shared.latest = seen
        return shared.native


def _request_for(robot: OwnBody, to: MoveRequest | Pair | None) -> MoveRequest:
    if to is not None:
        return to if isinstance(to, MoveRequest) else MoveRequest(to)
    return MoveRequest(
        robot.goal or robot.position,
        target=robot.target,
        facing=robot.goal_heading,
        tolerance=min(robot.goal_tolerance, MoveRequest().tolerance),
    )


def _is_far_outside(point: Pair, world: World) -> bool:
    is_field = bool(world.walls) and world.map is None
    return is_field and math.hypot(*point) > _FAR * max(world.pitch.length, world.pitch.width)


def _mirrored(request: MoveRequest) -> MoveRequest:
    """The C++ reads the server's own messages, which `attack_plus_x` has not turned round."""
    return replace(
        request,
        destination=-Vec2(*request.destination),
        destination_velocity=-Vec2(*request.destination_velocity),
        arrival_velocity=-Vec2(*request.arrival_velocity),
        facing=None if request.facing is None else request.facing + math.pi,
        keep_out=[zone._replace(centre=-zone.centre) for zone in request.keep_out],
    )
