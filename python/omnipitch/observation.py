"""All that an agent knows at one tick."""

import math
from dataclasses import dataclass, field

from omnipitch import messages
from omnipitch.drawing import Layer
from omnipitch.errors import ProtocolError
from omnipitch.match import MatchState
from omnipitch.messages import BallMotion
from omnipitch.vec2 import Pair, Vec2
from omnipitch.world import BodyKind, Team, World


@dataclass(slots=True)
class Body:
    """A robot, an obstacle or the ball, as it was sensed."""

    id: int
    name: str
    kind: BodyKind
    team: Team  # players only
    number: int  # players only
    radius: float  # m
    position: Vec2  # m
    velocity: Vec2  # m/s in the field's frame; 0 under a camera
    heading: float  # rad within [-pi, pi]
    omega: float  # rad/s
    present: bool  # False: off the field or not seen, and its state means nothing

    def bearing_of(self, point: Pair) -> float:
        """How far it must turn to face `point`, in rad within [-pi, pi]."""
        angle = math.atan2(point[1] - self.position.y, point[0] - self.position.x)
        return math.remainder(angle - self.heading, math.tau)


@dataclass(slots=True)
class OwnBody(Body):
    """A body that the agent commands, with its task and its own exact sensors."""

    goal: Vec2 | None  # m
    target: int | None  # the id of a body to reach
    arrive_in: float | None  # s from the start
    ball_sensor: bool  # the ball is where the kicker can reach it
    wheels: list[float]  # m/s at the rim
    sonars: list[float]  # m from the hull, in the order of the model's sonars
    readings: dict[str, list[float]] = field(default_factory=dict)  # its other sensors, by kind


class Briefing:
    """What an agent is told once in each run. After an operator's reset there is a new one."""

    def __init__(self, welcome: messages.Welcome, message: bytes, attack_plus_x: bool) -> None:
        if welcome.seat is None:
            raise ProtocolError("the server gave no seat")
        seat = welcome.seats[welcome.seat]
        self.mirrored = attack_plus_x and seat.team is Team.YELLOW
        self.scenario = welcome.scenario
        self.world = welcome.world.mirrored() if self.mirrored else welcome.world
        self.team = Team.BLUE if self.mirrored else seat.team
        self.own = [body.id for body in welcome.own]
        self.params: dict[str, float | str] = {
            param.name: param.number if param.text is None else param.text
            for param in welcome.params
        }
        self.seed = welcome.seed  # the only randomness that a repeatable agent uses
        self.lockstep = welcome.lockstep
        self.message = message  # as it came


@dataclass(slots=True)
class Observation:
    briefing: Briefing = field(repr=False)
    tick: int
    time: float  # s, now
    sensed_at: float  # s; under a camera this lies in the past
    bodies: list[Body]  # all, by id
    own: list[OwnBody]
    ball_motion: BallMotion
    referee: MatchState | None
    watched: bool  # somebody is looking at the drawings
    message: bytes = field(repr=False)  # as it came
    layers: dict[str, Layer] = field(default_factory=dict, repr=False)

    @property
    def world(self) -> World:
        return self.briefing.world

    @property
    def team(self) -> Team:
        return self.briefing.team

    @property
    def me(self) -> OwnBody:
        """A planner's one robot."""
        return self.own[0]

    @property
    def ball(self) -> Body | None:
        """None where there is none, or it is not seen."""
        ball = self.world.ball
        return self.bodies[ball] if ball is not None and self.bodies[ball].present else None

    @property
    def opponents(self) -> list[Body]:
        """The other team's players on the field."""
        return [body for body in self.obstacles if body.team not in {self.team, Team.NEITHER}]

    @property
    def obstacles(self) -> list[Body]:
        """All on the field but the agent's own bodies and the ball."""
        return [
            body
            for body in self.bodies
            if body.present and body.kind is not BodyKind.BALL and not isinstance(body, OwnBody)
        ]

    def draw(self, layer: str) -> Layer:
        """The layer of that name. What is drawn on it goes out with this tick's commands."""
        if layer not in self.layers:
            self.layers[layer] = Layer(self.watched, self.briefing.mirrored)
        return self.layers[layer]


def from_wire(briefing: Briefing, turn: messages.Observation, message: bytes) -> Observation:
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
            goal = -own.task.goal if mirror and own.task.goal else own.task.goal
            task = (goal, own.task.target, own.task.arrive_in)
            readings = {of_kind.kind: of_kind.values for of_kind in own.readings}
            onboard = (own.ball_sensor, own.wheels, own.sonars, readings)
            own_bodies.append(OwnBody(*identity, *motion, *task, *onboard))
        bodies.append(own_bodies[-1] if own else Body(*identity, *motion))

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
    )


def _mirrored(state: messages.BodyState) -> messages.BodyState:
    x, y, vx, vy, heading, omega, present = state
    turned = heading - math.pi if heading > 0.0 else heading + math.pi
    return messages.BodyState(-x, -y, -vx, -vy, turned, omega, present)
