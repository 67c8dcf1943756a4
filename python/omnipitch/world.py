"""What stays the same throughout a run, as in net/schema/world.fbs. Units are m, s, kg and rad."""

import enum
import math
from dataclasses import dataclass, field, replace

from omnipitch.errors import ProtocolError
from omnipitch.lidar import Lidar
from omnipitch.occupancy_map import OccupancyMap
from omnipitch.vec2 import Vec2
from omnipitch.wire.flat import Int, NullableDouble, UInt


class Name(str, enum.Enum):
    """An enumeration whose members are also plain words: `Team.BLUE == "blue"`."""

    __str__ = str.__str__


class BodyKind(Name):
    """What a body is."""

    ROBOT = "robot"
    OBSTACLE = "obstacle"
    BALL = "ball"


class Team(Name):
    """A team's colour. `NEITHER` is for bodies and seats that are in no team."""

    NEITHER = "neither"
    BLUE = "blue"
    YELLOW = "yellow"

    @property
    def opponent(self) -> "Team":
        """The other colour. `NEITHER` stays as it is."""
        if self is Team.NEITHER:
            return self
        return Team.YELLOW if self is Team.BLUE else Team.BLUE


class WallKind(Name):
    """Whether a wall stands on the field, surrounds it, is part of a goal, or outlines a map."""

    INNER = "inner"
    BOUNDARY = "boundary"
    GOAL = "goal"
    MAP = "map"


class Sight(Name):
    """What a robot's agent is told. With `LIDAR`, its world has no walls and no other body."""

    EVERYTHING = "everything"
    LIDAR = "lidar"


class WheelLayout(Name):
    """The kind of a robot's drive."""

    OMNI = "omni"
    DIFFERENTIAL = "differential"


@dataclass(slots=True)
class BodySpec:
    """What does not change about a body. Its id is its index in `World.bodies`."""

    name: str
    kind: BodyKind
    radius: float
    height: float
    team: Team
    """A player's team."""
    number: UInt
    """A player's number in its team."""
    model: UInt
    """A robot's index in `World.models`."""
    sees: Sight = Sight.EVERYTHING
    comes_and_goes: bool = False
    """Whether it is an obstacle that exists for only a part of the run."""


@dataclass(slots=True)
class Wall:
    """A straight wall from `start` to `end`, in m."""

    start: Vec2
    end: Vec2
    thickness: float
    height: float
    kind: WallKind


@dataclass(slots=True)
class Pitch:
    """The field's dimensions, in m. It is centred on the origin."""

    length: float
    """Along x, between the goal lines."""
    width: float
    end_margin: float
    """From a goal line to the boundary wall."""
    side_margin: float
    """From a touch line to the boundary wall."""
    goal_width: float
    """Between the posts; 0 where there are no goals."""
    goal_depth: float
    goal_height: float
    defence_width: float
    defence_depth: float
    centre_circle_radius: float
    crossbar: float = 0.0
    """The thickness of the bar on each goal's posts; 0 where there is none."""


@dataclass(slots=True)
class Limits:
    """A robot's limits, in m/s, m/s^2, rad/s and rad/s^2."""

    max_speed: float
    max_acceleration: float
    max_braking: float
    max_turn_rate: float
    max_turn_acceleration: float
    cones: bool
    """Whether commands are also held to what the wheels can do."""


@dataclass(slots=True)
class Wheels:
    """A robot's wheels, in m, m/s and rad."""

    layout: WheelLayout
    angles: list[float]
    """Each wheel's angle from forward; empty for a differential drive."""
    distance: float
    """From the robot's centre to a wheel."""
    radius: float
    max_speed: float
    """At the rim."""
    grip: float
    """The friction coefficient."""


@dataclass(slots=True)
class Motors:
    """A robot's DC motors and their PI speed controllers."""

    voltage: float
    """In V."""
    resistance: float
    """In ohm."""
    torque_constant: float
    """In N m/A."""
    back_emf_constant: float
    """In V s/rad."""
    inertia: float
    """In kg m^2, at the motor."""
    damping: float
    """In N m s/rad, at the motor."""
    gear_ratio: float
    proportional_gain: float
    """In V per m/s."""
    integral_gain: float
    """In V per m."""
    control_rate: float
    """In Hz."""


@dataclass(slots=True)
class Kicker:
    """A robot's kicker and dribbler, in m, m/s and s."""

    face_distance: float
    """From the robot's centre to its flat front."""
    width: float
    restitution: float
    max_kick_speed: float
    max_chip_speed: float
    recharge_time: float
    dribbler_grip: float
    """The highest acceleration at which it keeps the ball, in m/s^2."""
    max_catch_speed: float
    scatter: float = 0.0
    """The standard deviation of a kick's direction, in rad."""
    side_carry: float = 0.0
    """The share of the ball's sideways speed that a kick keeps."""
    grip_spread: float = 0.0
    """The standard deviation of the dribbler's grip from moment to moment, in m/s^2."""
    slip_loss: float = 0.0
    """The share of the ball's sideways speed that is lost in a rebound from the front."""


@dataclass(slots=True)
class Sonar:
    """One range sensor on the hull."""

    angle: float
    """In rad from forward."""
    range: float
    """In m."""
    beam: float
    """The beam's full width, in rad."""


@dataclass(slots=True)
class SensorSetting:
    """One named number that configures a `Sensor`."""

    name: str
    value: float


@dataclass(slots=True)
class Sensor:
    """Any sensor but a sonar."""

    kind: str
    settings: list[SensorSetting]

    def __getitem__(self, name: str) -> float:
        """The setting of that name."""
        return {setting.name: setting.value for setting in self.settings}[name]


@dataclass(slots=True)
class RobotSpec:
    """A robot model, in m, kg and kg m^2."""

    name: str
    radius: float
    height: float
    mass: float
    inertia: float
    limits: Limits
    wheels: Wheels
    motors: Motors | None
    """None where the robot tracks its command without a motor model."""
    kicker: Kicker | None
    sonars: list[Sonar]
    sensors: list[Sensor] = field(default_factory=list)
    footprint: list[Vec2] = field(default_factory=list)
    """The corners of a convex hull, counter-clockwise, in m ahead and to the left.

    `radius` reaches the furthest. A round robot has none.
    """
    command_delay: float = 0.0
    """Seconds until a command takes effect, which the simulation rounds to whole ticks."""

    @property
    def lidar(self) -> Lidar | None:
        """The robot's lidar, or None."""
        sensor = next((sensor for sensor in self.sensors if sensor.kind == "lidar"), None)
        if sensor is None:
            return None
        try:
            return Lidar(
                beams=int(sensor["beams"]),
                field_of_view=sensor["field_of_view"],
                range=sensor["range"],
                rate=sensor["rate"],
                noise=sensor["noise"],
                offset=Vec2(sensor["x"], sensor["y"]),
            )
        except (KeyError, ValueError, OverflowError):
            raise ProtocolError(f"the lidar of the model {self.name!r} is malformed") from None


@dataclass(slots=True)
class BallSpec:
    """The ball's size and friction, in m, kg and m/s^2."""

    radius: float
    mass: float
    sliding_decel: float
    rolling_decel: float
    rolling_ratio: float
    """The ball slides down to this share of its speed, then rolls."""
    restitution: float
    bounce: float
    """The share of vertical speed kept on landing."""
    first_bounce_carry: float
    """The share of horizontal speed kept on the first landing."""
    later_bounce_carry: float
    """The share of horizontal speed kept on each later landing."""
    rolling_drag: float = 0.0
    """In 1/m. The ball rolls against `rolling_decel` plus this times its speed squared."""
    later_bounce: NullableDouble = None
    """In place of `bounce` after the first landing; None where they are the same."""
    bounce_scatter: float = 0.0
    """The standard deviation of the turn at a landing, in rad."""
    goal_restitution: float = 0.1
    slow_speed: float = 0.0
    """In m/s. A slower ball rebounds from a body with `slow_restitution`."""
    slow_restitution: float = 0.6
    slip_loss: float = 0.0
    """The share of its speed along a surface that is lost in a rebound."""


@dataclass(slots=True)
class CameraSpec:
    """The noise, delay and frame loss of the camera, in m, rad and s."""

    position_noise: float
    """The standard deviation on each axis."""
    heading_noise: float
    delay: float
    frame_loss: float
    """The probability that a frame is lost."""
    frame_rate: float
    """In Hz."""
    occlusion: bool = False
    """Whether other bodies can hide the ball."""
    least_ball_visibility: float = 0.5
    """The share of the ball that must then be in view."""
    ball_loss: float = 0.0
    """The probability that a frame misses a ball in view."""
    false_balls: float = 0.0
    """For each robot, each second, while the ball is not seen."""
    false_ball_distance: float = 0.0
    """How far ahead of a robot's centre they show; 0 for the light of its ball sensor."""
    parallax: bool = False
    """Whether a flying ball is reported where it seems to lie on the floor."""


@dataclass(slots=True)
class World:
    """Everything that stays the same throughout a run."""

    tick_rate: float
    """In Hz."""
    pitch: Pitch
    walls: list[Wall]
    """Every wall, including the boundary and the goals, or else the map's outline."""
    models: list[RobotSpec]
    bodies: list[BodySpec]
    ball: Int | None
    """The ball's id, or None."""
    ball_spec: BallSpec
    camera: CameraSpec | None
    """None where sensing is exact."""
    map: OccupancyMap | None = None
    """The floor plan, or None on a plain field."""

    def __post_init__(self) -> None:
        # The server leaves a map's outline out of the walls, since it follows from the cells.
        if self.map and not any(wall.kind is WallKind.MAP for wall in self.walls):
            outline = [Wall(*edge, 0.0, math.inf, WallKind.MAP) for edge in self.map.outline()]
            self.walls = self.walls + outline

    @property
    def bounds(self) -> tuple[Vec2, Vec2]:
        """The lowest and the highest corner around the map, or else of the boundary, in m."""
        if self.map:
            return self.map.bounds
        pitch = self.pitch
        corner = Vec2(pitch.length / 2 + pitch.end_margin, pitch.width / 2 + pitch.side_margin)
        return -corner, corner

    @property
    def dt(self) -> float:
        """Seconds in one tick."""
        return 1.0 / self.tick_rate

    def spec_of(self, robot: int) -> RobotSpec:
        """The model of the robot with that id."""
        return self.models[self.bodies[robot].model]

    def mirrored(self) -> "World":
        """A copy, turned half a turn about the centre spot, with the colours exchanged."""
        return replace(
            self,
            walls=[replace(wall, start=-wall.start, end=-wall.end) for wall in self.walls],
            bodies=[replace(body, team=body.team.opponent) for body in self.bodies],
            map=self.map.mirrored() if self.map else None,
        )


@dataclass(slots=True)
class Seat:
    """A place for one agent: a robot, a team or a driven obstacle."""

    name: str
    """The body's name, or the team's colour."""
    agent: str
    """`remote`, `human`, or the built-in agent that fills it."""
    team: Team
    """`NEITHER` unless it is a whole team."""
    first: UInt
    """The id of its first body. The others follow."""
    count: UInt
