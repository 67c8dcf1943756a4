"""Each skill directs one player for one tick: call it again for as long as it is wanted.

All obey the referee. A player that may not play the ball yet waits as near to it as is allowed.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

from omnipitch.errors import InputError
from omnipitch.soccer.game import Player
from omnipitch.vec2 import Pair, checked_point
from omnipitch.world import Name

if TYPE_CHECKING:
    from _omnipitch import Touchline, _Kick


class KickStyle(Name):
    """How to kick. The speed follows from the ball's model."""

    SHOT = "shot"
    """Flat, and as hard as the rules allow."""
    PASS = "pass"
    """Flat, to arrive at a speed that a dribbler can catch."""
    CHIP = "chip"
    """Over robots in between, to arrive rolling; a pass where there is no chipper."""


class Kick(NamedTuple):
    """A kick to make or to judge. Where a function takes one, a plain point will do too."""

    target: Pair
    style: KickStyle | str = KickStyle.SHOT
    arrival_speed: float | None = None
    """The speed of a flat pass at its target, in m/s. By default, one that is easy to catch."""
    first_time_angle: float | None = None
    """The widest angle to an incoming ball's path, in rad, at which it is not caught first."""


_STYLE_NUMBERS = {style.value: number for number, style in enumerate(KickStyle)}


def kick_parts(kick: Kick | Pair, default_style: KickStyle) -> "_Kick":
    """For the extension. A plain point gets the `default_style`."""
    target, style, speed, angle = kick if isinstance(kick, Kick) else Kick(kick, default_style)
    if str(style) not in _STYLE_NUMBERS:
        raise InputError(f"there is no kick style {style!r}; expected shot, pass or chip")
    if not (0.0 <= (speed or 0.0) < math.inf and 0.0 <= (angle or 0.0) <= math.pi):
        raise InputError(f"{kick} needs a finite speed from 0, and an angle from 0 to pi")
    return checked_point(target), _STYLE_NUMBERS[str(style)], speed, angle


def go_to(player: Player, point: Pair, look_at: Pair | None = None) -> None:
    """Goes round robots and the ball to `point`, and faces `look_at`: by default, the ball."""
    if look_at is None:
        _touchline(player).go_to(player.id, checked_point(point))
    else:
        _touchline(player).go_to_facing(player.id, checked_point(point), checked_point(look_at))


def intercept(player: Player) -> None:
    """Meets the ball as early on its path as it can, or takes it off an opponent, and holds it."""
    _touchline(player).intercept(player.id)


def kick_at(player: Player, kick: Kick | Pair) -> None:
    """Gets the ball and kicks it: first time if the angle allows, else after turning with it.

    A plain point is a shot.
    """
    _touchline(player).kick_at(player.id, kick_parts(kick, KickStyle.SHOT))


def receive(player: Player, point: Pair) -> None:
    """Waits for a pass at `point`, and catches it once it is on its way."""
    _touchline(player).receive(player.id, checked_point(point))


def dribble_to(player: Player, point: Pair) -> None:
    """Gets the ball and takes it to `point`, letting it run free before each dribbling limit."""
    _touchline(player).dribble_to(player.id, checked_point(point))


def shield_ball(player: Player) -> None:
    """Gets the ball, and keeps its own body between that and the opponents."""
    _touchline(player).shield_ball(player.id)


def keep_goal(player: Player, clearance: Kick | Pair | None = None) -> None:
    """Narrows the angle, dives at shots, and stays on its line for a penalty.

    A ball that stops in its area it kicks away with `clearance`: by default, a chip up the nearer
    wing. A plain point is a chip.
    """
    if clearance is None:
        _touchline(player).keep_goal(player.id)
    else:
        _touchline(player).keep_goal_clearing(player.id, kick_parts(clearance, KickStyle.CHIP))


def take_penalty(player: Player) -> None:
    """Runs the ball at the goal, and shoots at its open part."""
    _touchline(player).take_penalty(player.id)


def place_ball(player: Player, spot: Pair) -> None:
    """Brings the ball to rest at `spot`, and stands clear of it."""
    _touchline(player).place_ball(player.id, checked_point(spot))


def _touchline(player: Player) -> "Touchline":
    if not isinstance(player, Player):
        raise InputError(f"a skill needs one of the squad's players, and got {player!r}")
    return player.game.touchline
