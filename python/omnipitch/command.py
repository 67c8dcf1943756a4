"""What an agent tells its robots."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from omnipitch import messages
from omnipitch.errors import InputError
from omnipitch.vec2 import Pair, Vec2

_MAX_WHEELS = 4


@dataclass(slots=True)
class Command:
    """What one robot should do. The default brakes to a stop, and the robot's limits apply."""

    velocity: Pair = (0.0, 0.0)
    """Velocity in m/s, in the field's frame unless `local`."""
    omega: float = 0.0
    """Turn rate in rad/s, counter-clockwise."""
    kick_speed: float = 0.0
    """Ball speed in m/s. Above 0, the kicker fires once the ball is at the front."""
    kick_angle: float = 0.0
    """Angle above the floor in rad, up to pi/2. Above 0, the kick is a chip."""
    dribbler: float = 0.0
    """Share of the dribbler's full power, from 0 to 1."""
    local: bool = False
    """Whether `velocity` is in the robot's frame: forward and left."""
    wheels: Sequence[float] | None = None
    """Speed of each wheel's rim in m/s, in place of `velocity` and `omega`."""


Commands = Command | Iterable[Command | None] | Mapping[int, Command] | None
"""One for a single robot, one for each of `Observation.own`, or some by id. The others stop."""


def to_wire(commands: Commands, own: Sequence[int], mirror: bool) -> list[messages.Command]:
    """Converts an agent's answer to messages. `mirror` undoes `attack_plus_x` for yellow."""
    if commands is None:
        return []
    if isinstance(commands, Mapping):
        if unknown := [key for key in commands if key not in own]:
            raise InputError(f"{unknown[0]!r} is none of this seat's ids, which are {list(own)}")
        return [_convert(body, command, mirror) for body, command in commands.items()]

    listed = list(commands) if isinstance(commands, Iterable) else [commands]
    for command in listed:
        if command is not None:
            _check_type(command)
    if len(listed) != len(own):
        raise InputError(
            f"expected {len(own)} commands, one for each of seen.own, or a dict of them by id; "
            f"got {len(listed)}"
        )
    return [
        _convert(body, command, mirror)
        for body, command in zip(own, listed, strict=True)
        if command is not None
    ]


def from_wire(order: messages.Command, mirror: bool) -> Command:
    """The inverse of `to_wire`, for one command."""
    local = order.mode is messages.CommandMode.LOCAL
    return Command(
        -order.velocity if mirror and not local else order.velocity,
        order.omega,
        order.kick_speed,
        order.kick_angle,
        order.dribbler,
        local,
        order.wheels if order.mode is messages.CommandMode.WHEELS else None,
    )


def _check_type(command: object) -> None:
    if not isinstance(command, Command):
        raise InputError(f"expected an omnipitch.Command, such as Command((1, 0)); got {command!r}")


def _convert(body: int, command: Command, mirror: bool) -> messages.Command:
    _check_type(command)
    mode = messages.CommandMode.LOCAL if command.local else messages.CommandMode.GLOBAL
    sign = -1.0 if mirror and not command.local else 1.0
    try:
        x, y = command.velocity
        wheels = None if command.wheels is None else [float(speed) for speed in command.wheels]
        converted = messages.Command(
            body,
            mode if wheels is None else messages.CommandMode.WHEELS,
            Vec2(sign * float(x), sign * float(y)),
            float(command.omega),
            wheels,
            float(command.kick_speed),
            float(command.kick_angle),
            float(command.dribbler),
        )
    except (TypeError, ValueError):
        raise InputError(f"{command} needs numbers, and two of them as its velocity") from None
    if wheels and len(wheels) > _MAX_WHEELS:
        raise InputError(f"{len(wheels)} wheel speeds; a robot has at most {_MAX_WHEELS}")
    return converted
