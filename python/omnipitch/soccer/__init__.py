"""The skills of the built-in teams, for a team in Python. They are the same C++ code::

    from omnipitch import run, soccer

    def coach(game, squad):
        if squad.keeper:
            soccer.keep_goal(squad.keeper)
        if squad.first_to_ball:
            soccer.kick_at(squad.first_to_ball, game.their_goal)

    print(run("ssl-b", blue=soccer.team_coached_by(coach), yellow="idle")["score"])

The team always attacks +x, and every skill obeys the referee.
"""

from omnipitch.soccer.evaluation import (
    ShotWindow,
    find_shot_window,
    pass_margin,
    predict_shot_window,
    speed_of,
    time_to_arrive,
    time_to_touch,
    travel_time,
)
from omnipitch.soccer.game import Ball, Game, Player, Rendezvous, Robot, SetPiece, Squad
from omnipitch.soccer.skills import (
    Kick,
    KickStyle,
    dribble_to,
    go_to,
    intercept,
    keep_goal,
    kick_at,
    place_ball,
    receive,
    shield_ball,
    take_penalty,
)
from omnipitch.soccer.team import Coach, team_coached_by

__all__ = [
    "Ball",
    "Coach",
    "Game",
    "Kick",
    "KickStyle",
    "Player",
    "Rendezvous",
    "Robot",
    "SetPiece",
    "ShotWindow",
    "Squad",
    "dribble_to",
    "find_shot_window",
    "go_to",
    "intercept",
    "keep_goal",
    "kick_at",
    "pass_margin",
    "place_ball",
    "predict_shot_window",
    "receive",
    "shield_ball",
    "speed_of",
    "take_penalty",
    "team_coached_by",
    "time_to_arrive",
    "time_to_touch",
    "travel_time",
]
