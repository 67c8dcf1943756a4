"""What stays the same throughout a run, as in net/schema/world.fbs. Units are m, s, kg and rad."""

import enum
from dataclasses import dataclass, field, replace

from omnipitch.vec2 import Vec2
from omnipitch.wire.flat import Int, UInt


class Name(str, enum.Enum):
    """An enumeration whose members are also plain words: `Team.BLUE == "blue"`."""

    __str__ = str.__str__


class BodyKind(Name):
    ROBOT = "robot"
    OBSTACLE = "obstacle"
    BALL = "ball"


class Team(Name):
    NEITHER = "neither"
    BLUE = "blue"
    YELLOW = "yellow"

    @property
    def opponent(self) -> "Team":
        if self is Team.NEITHER:
            return self
        return Team.YELLOW if self is Team.BLUE else Team.BLUE


class WallKind(Name):
    INNER = "inner"
    BOUNDARY = "boundary"
    GOAL = "goal"


class WheelLayout(Name):
    OMNI = "omni"
    DIFFERENTIAL = "differential"


@dataclass(slots=True)
class BodySpec:
    """Its id is its index in `World.bodies`."""

    name: str
    kind: BodyKind
    radius: float
    height: float
    team: Team  # players only
    number: UInt  # players only
    model: UInt  # robots only: index in `World.models`


@dataclass(slots=True)
class Wall:
    start: Vec2
    end: Vec2
    thickness: float
    height: float
    kind: WallKind


@dataclass(slots=True)
class Pitch:
    length: float  # along x, between the goal lines
    width: float
    end_margin: float  # from a goal line to the boundary wall
    side_margin: float  # from a touch line to the boundary wall
    goal_width: float  # 0 where there are no goals
    goal_depth: float
    goal_height: float
    defence_width: float
    defence_depth: float
    centre_circle_radius: float


@dataclass(slots=True)
class Limits:
    max_speed: float
    max_acceleration: float
    max_braking: float
    max_turn_rate: float
    max_turn_acceleration: float
    cones: bool  # commands are also held to what the wheels can do


@dataclass(slots=True)
class Wheels:
    layout: WheelLayout
    angles: list[float]  # from forward; none for a differential drive
    distance: float  # from the centre
    radius: float
    max_speed: float  # at the rim
    grip: float  # friction coefficient


@dataclass(slots=True)
class Motors:
    voltage: float  # V
    resistance: float  # ohm
    torque_constant: float  # N m/A
    back_emf_constant: float  # V s/rad
    inertia: float  # at the motor
    damping: float  # N m s/rad at the motor
    gear_ratio: float
    proportional_gain: float  # V per m/s
    integral_gain: float  # V per m
    control_rate: float  # Hz


@dataclass(slots=True)
class Kicker:
    face_distance: float  # from the centre to the flat front
    width: float
    restitution: float
    max_kick_speed: float
    max_chip_speed: float
    recharge_time: float
    dribbler_grip: float  # m/s^2
    max_catch_speed: float


@dataclass(slots=True)
class Sonar:
    angle: float  # from forward
    range: float
    beam: float  # its full width


@dataclass(slots=True)
class SensorSetting:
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
    name: str
    radius: float
    height: float
    mass: float
    inertia: float
    limits: Limits
    wheels: Wheels
    motors: Motors | None  # None where the robot tracks its command
    kicker: Kicker | None
    sonars: list[Sonar]
    sensors: list[Sensor] = field(default_factory=list)


@dataclass(slots=True)
class BallSpec:
    radius: float
    mass: float
    sliding_decel: float
    rolling_decel: float
    rolling_ratio: float  # it slides down to this share of its speed, then rolls
    restitution: float
    bounce: float  # share of vertical speed kept on landing
    first_bounce_carry: float  # share of horizontal speed kept on the first landing
    later_bounce_carry: float  # and on each later one


@dataclass(slots=True)
class CameraSpec:
    position_noise: float  # standard deviation on each axis
    heading_noise: float
    delay: float
    frame_loss: float  # probability
    frame_rate: float  # Hz


@dataclass(slots=True)
class World:
    tick_rate: float  # Hz
    pitch: Pitch
    walls: list[Wall]  # boundary and goals included
    models: list[RobotSpec]
    bodies: list[BodySpec]
    ball: Int | None  # its id
    ball_spec: BallSpec
    camera: CameraSpec | None  # None where sensing is exact

    @property
    def dt(self) -> float:
        """Seconds in one tick."""
        return 1.0 / self.tick_rate

    def spec_of(self, robot: int) -> RobotSpec:
        return self.models[self.bodies[robot].model]

    def mirrored(self) -> "World":
        """Turned half a turn about the centre spot, with the colours exchanged."""
        return replace(
            self,
            walls=[replace(wall, start=-wall.start, end=-wall.end) for wall in self.walls],
            bodies=[replace(body, team=body.team.opponent) for body in self.bodies],
        )


@dataclass(slots=True)
class Seat:
    """A place for one agent: a robot, a team or a driven obstacle."""

    name: str  # the body's, or the team's colour
    agent: str  # "remote", "human", or the built-in agent that fills it
    team: Team  # NEITHER unless it is a whole team
    first: UInt  # its bodies have consecutive ids
    count: UInt
