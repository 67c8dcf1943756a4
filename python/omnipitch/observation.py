"""All that an agent knows at one tick."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from omnipitch import messages
from omnipitch.drawing import Layer
from omnipitch.errors import ProtocolError
from omnipitch.lidar import Lidar, Scan
from omnipitch.match import MatchState
from omnipitch.messages import BallMotion
from omnipitch.vec2 import Pair, Vec2
from omnipitch.world import BodyKind, Team, World


@dataclass(slots=True)
class Body:
    """A robot, an obstacle or the ball, as it was sensed."""

    id: int
    """Its index in `Observation.bodies`."""
    name: str
    kind: BodyKind
    team: Team
    """A player's team; `NEITHER` for other bodies."""
    number: int
    """A player's number in its team."""
    radius: float
    """Radius in m."""
    position: Vec2
    """Position in m."""
    velocity: Vec2
    """Velocity in m/s, in the field's frame. It is 0 under a camera."""
    heading: float
    """Heading in rad, within [-pi, pi]."""
    omega: float
    """Turn rate in rad/s."""
    present: bool
    """False if it is off the field or not seen. Its state then means nothing."""

    def bearing_of(self, point: Pair) -> float:
        """How far the body must turn to face `point`, in rad within [-pi, pi]."""
        angle = math.atan2(point[1] - self.position.y, point[0] - self.position.x)
        return math.remainder(angle - self.heading, math.tau)


@dataclass(slots=True)
class OwnBody(Body):
    """A body that the agent commands, with its task and its own exact sensors."""

    goal: Vec2 | None
    """The point to reach, in m."""
    target: int | None
    """The id of a body to reach."""
    arrive_in: float | None
    """When to arrive, in s from the start."""
    ball_sensor: bool
    """Whether the ball is where the kicker can reach it."""
    wheels: list[float]
    """Speed of each wheel's rim, in m/s."""
    sonars: list[float]
    """Ranges in m from the hull, in the order of the model's sonars."""
    readings: dict[str, list[float]] = field(default_factory=dict)
    """The readings of its other sensors, by kind."""
    goal_heading: float | None = None
    """The heading to have at the goal, in rad; None where any will do."""
    goal_tolerance: float = 0.05
    """How near to the goal counts as there, in m."""
    heading_tolerance: float = 0.1
    """How near to `goal_heading` counts, in rad."""
    scan: Scan | None = None
    """The lidar's new scan. None without a lidar, and on the ticks between two scans."""


class Briefing:
    """What an agent is told once in each run. After an operator's reset there is a new one."""

    def __init__(self, welcome: messages.Welcome, message: bytes, attack_plus_x: bool) -> None:
        if welcome.seat is None:
            raise ProtocolError("the server gave no seat")
        seat = welcome.seats[welcome.seat]
        self.mirrored = attack_plus_x and seat.team is Team.YELLOW
        """Whether `attack_plus_x` turns the field round for this seat."""
        self.scenario = welcome.scenario
        """The scenario's name."""
        self.world = welcome.world.mirrored() if self.mirrored else welcome.world
        self.team = Team.BLUE if self.mirrored else seat.team
        self.own = [body.id for body in welcome.own]
        """The ids of the bodies that the agent commands."""
        self.params: dict[str, float | str] = {
            param.name: param.number if param.text is None else param.text
            for param in welcome.params
        }
        """This seat's `params` from the scenario."""
        self.seed = welcome.seed
        """This seat's seed. An agent that draws only from it is repeatable."""
        self.lockstep = welcome.lockstep
        """Whether the server waits for each answer."""
        self.message = message
        """The bytes that the server sent."""
        self.parts: dict[object, Any] = {}
        """@private What the estimator, navigators and coached teams remember of this run."""


@dataclass(slots=True)
class Observation:
    """What an agent senses in one tick."""

    briefing: Briefing = field(repr=False)
    tick: int
    """The number of ticks since the start."""
    time: float
    """The present simulated time, in s."""
    sensed_at: float
    """When `bodies` were sensed, in s. Under a camera this lies in the past."""
    bodies: list[Body]
    """Every body, by id."""
    own: list[OwnBody]
    """The bodies that the agent commands."""
    ball_motion: BallMotion
    """The ball's `height` and `climb`."""
    referee: MatchState | None
    """The referee's state, or None without a referee."""
    watched: bool
    """Whether a viewer or a log wants the agent's drawings."""
    message: bytes = field(repr=False)
    """The bytes that the server sent."""
    layers: dict[str, Layer] = field(default_factory=dict, repr=False)
    """What has been drawn in this tick, by layer name."""
    ball_unseen_for: float = 0.0
    """Seconds since the camera saw the ball. Above 0 it is hidden, and `ball` is a guess."""
    answer: bytes | None = field(default=None, repr=False)
    """The bytes that the agent answered with, once it has."""

    @property
    def world(self) -> World:
        """The field, the bodies and the robot models."""
        return self.briefing.world

    @property
    def team(self) -> Team:
        """The agent's colour. It is `NEITHER` for a planner, and blue with `attack_plus_x`."""
        return self.briefing.team

    @property
    def me(self) -> OwnBody:
        """A planner's one robot."""
        return self.own[0]

    @property
    def ball(self) -> Body | None:
        """The ball, or None if there is none or it is off the field. See `ball_unseen_for`."""
        ball = self.world.ball
        return self.bodies[ball] if ball is not None and self.bodies[ball].present else None

    @property
    def opponents(self) -> list[Body]:
        """The other team's players on the field."""
        return [body for body in self.obstacles if body.team not in {self.team, Team.NEITHER}]

    @property
    def obstacles(self) -> list[Body]:
        """Every body on the field except the agent's own and the ball."""
        return [
            body
            for body in self.bodies
            if body.present and body.kind is not BodyKind.BALL and not isinstance(body, OwnBody)
        ]

    def footprint_of(self, body: Body) -> list[Vec2]:
        """The corners of the body's hull on the field, counter-clockwise; none if it is round."""
        if body.kind is not BodyKind.ROBOT:
            return []
        corners = self.world.spec_of(body.id).footprint
        return [body.position + corner.rotated(body.heading) for corner in corners]

    def draw(self, layer: str) -> Layer:
        """The layer of that name. What is drawn on it goes out with this tick's commands."""
        if layer not in self.layers:
            self.layers[layer] = Layer(self.watched, self.briefing.mirrored)
        return self.layers[layer]


def from_wire(briefing: Briefing, turn: messages.Observation, message: bytes) -> Observation:
    """Builds an observation from the decoded message `turn`, whose bytes are `message`."""
    if len(turn.scene.bodies) != len(briefing.world.bodies):
        raise ProtocolError("the scene does not fit the world")
    mirror = briefing.mirrored
    sensors = {own.id: own for own in turn.own}
    bodies: list[Body] = []
    own_bodies = []
    for index, (spec, state) in enumerate(
        zip(briefing.world.bodies, turn.scene.bodies, strict=True)
    ):
        x, y, vx, vy, heading, omega, present = _mirrored(state) if mirror else state
        identity = (index, spec.name, spec.kind, spec.team, spec.number, spec.radius)
        motion = (Vec2(x, y), Vec2(vx, vy), heading, omega, present)
        if own := sensors.get(index):
            task = _mirrored_task(own.task) if mirror else own.task
            readings = {of_kind.kind: of_kind.values for of_kind in own.readings}
            onboard = (own.ball_sensor, own.wheels, own.sonars)
            where = (task.goal, task.target, task.arrive_in)
            how = (task.goal_heading, task.goal_tolerance, task.heading_tolerance)
            body = OwnBody(*identity, *motion, *where, *onboard, readings, *how)
            if "lidar" in readings:
                body.scan = _scan_of(body, briefing.world.spec_of(index).lidar)
            own_bodies.append(body)
        bodies.append(own_bodies[-1] if own else Body(*identity, *motion))

    if turn.scene.ball_unseen_for > 0.0 and briefing.world.ball is not None:
        _feel_ball(briefing.world, own_bodies, bodies[briefing.world.ball])

    return Observation(
        briefing=briefing,
        tick=turn.tick,
        time=turn.time,
        sensed_at=turn.scene.time,
        bodies=bodies,
        own=own_bodies,
        ball_motion=turn.scene.ball_motion,
        referee=turn.referee.mirrored() if mirror and turn.referee else turn.referee,
        watched=turn.draw,
        message=message,
        ball_unseen_for=turn.scene.ball_unseen_for,
    )


def _feel_ball(world: World, own: list[OwnBody], ball: Body) -> None:
    """All agents get the same guess at a hidden ball, but an agent's ball sensors know better."""
    for robot in own:
        if robot.ball_sensor and robot.present and (kicker := world.spec_of(robot.id).kicker):
            ahead = Vec2(kicker.face_distance + ball.radius, 0.0)
            ball.position = robot.position + ahead.rotated(robot.heading)


def _scan_of(robot: OwnBody, lidar: Lidar | None) -> Scan:
    ranges = robot.readings["lidar"]
    if lidar is None or len(ranges) != lidar.beams:
        raise ProtocolError("a scan does not fit the robot's lidar")
    origin = robot.position + lidar.offset.rotated(robot.heading)
    return Scan(ranges, lidar.angles, origin, robot.heading)


def _mirrored_task(task: messages.Task) -> messages.Task:
    if task.goal is None:
        return task
    heading = None if task.goal_heading is None else _turned(task.goal_heading)
    return replace(task, goal=-task.goal, goal_heading=heading)


def _turned(heading: float) -> float:
    return heading - math.pi if heading > 0.0 else heading + math.pi


def _mirrored(state: messages.BodyState) -> messages.BodyState:
    x, y, vx, vy, heading, omega, present = state
    return messages.BodyState(-x, -y, -vx, -vy, _turned(heading), omega, present)
