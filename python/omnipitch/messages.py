"""The tables of net/schema that users do not see. The schema says what each field means."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from omnipitch.match import Event, MatchState, RequestKind
from omnipitch.vec2 import Vec2
from omnipitch.wire import flat
from omnipitch.wire.flat import AnyTable, Float, Int, NullableDouble, UByte, UInt, ULong
from omnipitch.world import Name, Seat, Team, World

PROTOCOL_VERSION = 1

_Table = TypeVar("_Table")


class Role(Name):
    AGENT = "agent"
    DRIVER = "driver"
    SPECTATOR = "spectator"
    OPERATOR = "operator"


class CommandMode(Name):
    LOCAL = "local"
    GLOBAL = "global"
    WHEELS = "wheels"


class ShapeKind(Name):
    PATH = "path"
    AREA = "area"
    CIRCLE = "circle"
    DISC = "disc"
    TEXT = "text"


class BodyState(NamedTuple):
    x: float
    y: float
    vx: float
    vy: float
    heading: float
    omega: float
    present: bool


class BallMotion(NamedTuple):
    height: float  # m from the floor to its underside
    climb: float  # m/s upwards
    roll_speed: float  # m/s; it slides while it is faster than this
    bounced: bool  # it has landed since it was last kicked


class Point(NamedTuple):
    x: Float
    y: Float


@dataclass(slots=True)
class Scene:
    time: float
    bodies: list[BodyState]
    ball_motion: BallMotion
    ball_unseen_for: float = 0.0


@dataclass(slots=True)
class Task:
    goal: Vec2 | None
    target: Int | None
    arrive_in: float | None
    goal_heading: NullableDouble = None
    goal_tolerance: float = 0.05
    heading_tolerance: float = 0.1


@dataclass(slots=True)
class Readings:
    kind: str
    values: list[float]


@dataclass(slots=True)
class OwnBody:
    id: UInt
    task: Task
    ball_sensor: bool
    wheels: list[float]
    sonars: list[float]
    readings: list[Readings]


@dataclass(slots=True)
class Command:
    body: UInt
    mode: CommandMode = CommandMode.GLOBAL
    velocity: Vec2 = field(default=Vec2())
    omega: float = 0.0
    wheels: list[float] | None = None
    kick_speed: float = 0.0
    kick_angle: float = 0.0
    dribbler: float = 0.0


@dataclass(slots=True)
class Shape:
    kind: ShapeKind
    colour: UInt = 0xFFFFFFFF
    points: list[Point] = field(default_factory=list)
    radius: Float = 0.0
    text: str | None = None


@dataclass(slots=True)
class Layer:
    name: str
    shapes: list[Shape]


@dataclass(slots=True)
class Hello:
    version: UInt
    role: Role
    team: Team
    body: str
    token: str
    understands_maps: bool = False
    understands_lidar_seats: bool = False


@dataclass(slots=True)
class Commands:
    turn: ULong
    commands: list[Command]
    layers: list[Layer]


@dataclass(slots=True)
class AskReferee:
    kind: RequestKind
    team: Team
    robot: Int | None


@dataclass(slots=True)
class Pause:
    pass


@dataclass(slots=True)
class Resume:
    pass


@dataclass(slots=True)
class Step:
    ticks: UInt


@dataclass(slots=True)
class SaveState:
    pass


@dataclass(slots=True)
class RestoreState:
    state: bytes


Action = Pause | Resume | Step | AskReferee | SaveState | RestoreState


@dataclass(slots=True)
class Control:
    request: UInt
    action_type: UByte
    action: AnyTable


@dataclass(slots=True)
class Param:
    name: str
    number: float
    text: str | None


@dataclass(slots=True)
class Welcome:
    version: UInt
    scenario: str
    world: World
    seats: list[Seat]
    seat: Int | None
    own: list[OwnBody]
    params: list[Param]
    seed: ULong
    lockstep: bool
    deadline: float


@dataclass(slots=True)
class Observation:
    turn: ULong
    tick: ULong
    time: float
    scene: Scene
    own: list[OwnBody]
    referee: MatchState | None
    draw: bool


@dataclass(slots=True)
class Done:
    request: UInt
    tick: ULong
    state: bytes


@dataclass(slots=True)
class Error:
    code: UByte
    message: str
    fatal: bool
    request: UInt


@dataclass(slots=True)
class End:
    result: str


@dataclass(slots=True)
class Envelope:
    message_type: UByte
    message: AnyTable


MESSAGE_NUMBERS: dict[type, int] = {
    Hello: 1,
    Commands: 2,
    Control: 4,
    Welcome: 5,
    Observation: 6,
    Done: 9,
    Error: 10,
    End: 11,
}
ACTION_NUMBERS: dict[type, int] = {
    Pause: 1,
    Resume: 2,
    Step: 3,
    AskReferee: 9,
    SaveState: 10,
    RestoreState: 11,
}
_MESSAGE_TYPES = {number: table for table, number in MESSAGE_NUMBERS.items()}


def control(request: int, action: Action) -> Control:
    return Control(request, ACTION_NUMBERS[type(action)], action)


def encode(message: Hello | Commands | Control) -> bytearray:
    return flat.write(Envelope(MESSAGE_NUMBERS[type(message)], message))


def decode(data: bytes) -> object:
    """None for a message that is of no concern to an agent, or from a later version."""
    envelope = flat.read(Envelope, data)
    table = _MESSAGE_TYPES.get(envelope.message_type)
    if table is None or envelope.message is None:
        return None
    return flat.read_at(table, data, envelope.message)


def decode_as(table: type[_Table], data: bytes) -> _Table:
    """For a message whose kind is known."""
    message = decode(data)
    assert isinstance(message, table)
    return message


@dataclass(slots=True)
class SourceFile:
    name: str
    text: str


@dataclass(slots=True)
class LogOpening:
    program: str
    scenario: str
    sources: list[SourceFile]
    seed: ULong
    world: World
    seats: list[Seat]
    refereed: bool
    bridged: bool
    restored: bool
    first_tick: ULong
    build: str


@dataclass(slots=True)
class LogEvents:
    events: list[Event]


@dataclass(slots=True)
class LogBlock:
    ticks: list[AnyTable]  # not read: all that goes into arrays is among the numbers
    numbers: bytes


@dataclass(slots=True)
class LogClosing:
    result: str
