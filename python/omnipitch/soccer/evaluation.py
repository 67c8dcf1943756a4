"""How good a kick is, and how soon a robot can be somewhere.

A plain point in place of a `Kick` is a flat pass.
"""

import math
from typing import NamedTuple

from omnipitch.errors import InputError
from omnipitch.soccer.game import Game, Player, Robot
from omnipitch.soccer.skills import Kick, KickStyle, kick_parts
from omnipitch.vec2 import Pair, Vec2, checked_point


class ShotWindow(NamedTuple):
    """The widest part of the opponents' goal that a shot can reach before any robot does."""

    start: Vec2
    """One of its ends, on the goal line."""
    end: Vec2
    angle: float
    """What it spans, in rad; 0 if the goal is covered."""

    @property
    def target(self) -> Vec2:
        """Its middle; the goal's, if that is covered."""
        return (self.start + self.end) / 2


def find_shot_window(shooter: Player | Game, origin: Pair, alertness: float = 0.5) -> ShotWindow:
    """The best gap in the goal for a shot from `origin`.

    Of two similar gaps a player gets the one that it faces, so that the choice does not oscillate.
    Give the game for a shot by nobody in particular. `alertness`, from 0 to 1, is how much of its
    acceleration each opponent is assumed to use to block the shot.
    """
    _check_range("alertness", alertness, 1.0)
    point = checked_point(origin)
    if isinstance(shooter, Game):
        start, end, angle = shooter.touchline.shot_window(point, alertness)
    else:
        start, end, angle = shooter.game.touchline.shot_window_of(shooter.id, point, alertness)
    return ShotWindow(Vec2(*start), Vec2(*end), angle)


def predict_shot_window(
    shooter: Robot | Game,
    origin: Pair,
    alertness: float = 0.5,
    keeper_alertness: float = 0.5,
    head_start: float = 0.0,
) -> ShotWindow:
    """The gap that will be left once each opponent has had `head_start` seconds to block it."""
    _check_range("alertness", alertness, 1.0)
    _check_range("keeper_alertness", keeper_alertness, 1.0)
    _check_range("head_start", head_start, math.inf)
    game, body = (shooter, None) if isinstance(shooter, Game) else (shooter.game, shooter.id)
    blockers = (alertness, keeper_alertness, head_start)
    start, end, angle = game.touchline.predict_shot_window(checked_point(origin), blockers, body)
    return ShotWindow(Vec2(*start), Vec2(*end), angle)


def pass_margin(game: Game, origin: Pair, kick: Kick | Pair) -> float:
    """The ball's smallest lead over any opponent, in s; negative if one can intercept it."""
    return game.touchline.pass_margin(checked_point(origin), kick_parts(kick, KickStyle.PASS))


def travel_time(game: Game, origin: Pair, kick: Kick | Pair) -> float:
    """Seconds from the kick until the ball is at its target."""
    return game.touchline.travel_time(checked_point(origin), kick_parts(kick, KickStyle.PASS))


def speed_of(game: Game, origin: Pair, kick: Kick | Pair) -> float:
    """The speed of that kick as it leaves, in m/s, before the kicker's own limit."""
    return game.touchline.speed_of(checked_point(origin), kick_parts(kick, KickStyle.PASS))


def time_to_arrive(robot: Robot, point: Pair) -> float:
    """About how long the robot needs to come to rest at `point`, in s, with nothing in its way."""
    return robot.game.touchline.time_to_arrive(robot.id, checked_point(point))


def time_to_touch(robot: Robot, point: Pair, within: float) -> float:
    """The same, to come `within` that many metres of `point` at any speed."""
    return robot.game.touchline.time_to_touch(robot.id, checked_point(point), within)


def _check_range(name: str, value: float, highest: float) -> None:
    if not 0.0 <= value <= highest:
        raise InputError(f"{name}: expected a number from 0 to {highest:g}, found {value!r}")
