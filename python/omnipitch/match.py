"""What the referee tells everyone, as in net/schema/state.fbs. Units are m and s."""

from dataclasses import dataclass, replace

from omnipitch.vec2 import Vec2
from omnipitch.wire.flat import Int, UByte, UInt
from omnipitch.world import Name, Team


class Stage(Name):
    """The period of a match. `PRACTICE` is play without a referee."""

    PRACTICE = "practice"
    FIRST_HALF = "first_half"
    HALF_TIME = "half_time"
    SECOND_HALF = "second_half"
    EXTRA_TIME_BREAK = "extra_time_break"
    EXTRA_FIRST_HALF = "extra_first_half"
    EXTRA_HALF_TIME = "extra_half_time"
    EXTRA_SECOND_HALF = "extra_second_half"
    SHOOTOUT_BREAK = "shootout_break"
    SHOOTOUT = "shootout"
    FINISHED = "finished"


class Play(Name):
    """The referee's present command, which says what robots may do."""

    RUNNING = "running"
    HALT = "halt"
    STOP = "stop"
    TIMEOUT = "timeout"
    BALL_PLACEMENT = "ball_placement"
    PREPARE_KICKOFF = "prepare_kickoff"
    KICKOFF = "kickoff"
    FREE_KICK = "free_kick"
    PREPARE_PENALTY = "prepare_penalty"
    PENALTY = "penalty"


class RequestKind(Name):
    """What a team can ask of the referee, with `Client.ask_referee`."""

    TIMEOUT = "timeout"
    END_TIMEOUT = "end_timeout"
    SUBSTITUTION = "substitution"
    END_SUBSTITUTION = "end_substitution"
    KEEPER = "keeper"
    TAKE_OFF = "take_off"


@dataclass(slots=True)
class TeamState:
    """One team's score, fouls and cards."""

    goals: UInt
    fouls: UInt
    yellow_cards: UInt
    red_cards: UInt
    card_times: list[float]
    """Playing time left on each yellow card in s; 0 where it is not active."""
    allowed_robots: UInt
    """How many robots it may have on the field."""
    keeper: UInt
    """The keeper's number."""
    placement_failures: UInt
    can_place_ball: bool
    shootout_attempts: UInt
    shootout_goals: UInt
    timeouts_left: UInt = 0
    timeout_time_left: float = 0.0
    """For all of its timeouts together, in s."""
    substitutions_left: UInt = 0
    """In this half."""
    wants_timeout: bool = False
    wants_substitution: bool = False
    is_substituting: bool = False


@dataclass(slots=True)
class PlayLimits:
    """What a team must know to obey the rules. Distances are from a robot's hull."""

    stop_speed: float
    """Highest robot speed during a stop, in m/s."""
    ball_distance: float
    """Distance to keep from the ball in a stop or at the opponents' kick, in m."""
    defence_distance: float
    """Distance to keep from the opponents' defence area in a stoppage, in m."""
    penalty_distance: float
    """Distance to keep behind the ball at a penalty, in m."""
    in_play_distance: float
    """How far the ball must move to be in play, in m."""
    placement_tolerance: float
    """How near to its spot the ball must be placed, in m."""
    ball_speed: float
    """Highest ball speed, in m/s."""
    dribble_distance: float
    """Longest dribble, in m."""
    crash_speed: float
    """Speed from which a collision is a foul, in m/s."""
    keeper_time: float
    """How long the ball may stay in a defence area, in s."""
    taker_in_own_half: bool = False
    """Whether a kick-off's taker too must stay in its own half until the kick is released."""


@dataclass(slots=True)
class MatchState:
    """The referee's state. Blue attacks +x in every stage."""

    stage: Stage
    stage_started: bool
    time_left: float
    """Time left in this stage, in s."""
    play: Play
    team: Team
    """The team whose kick or placement it is."""
    ball_in_play: bool
    play_count: UInt
    """A counter that rises with each change of `play`."""
    since: float
    """The time at which `play` began, in s."""
    deadline: float | None
    """The time at which the referee moves on regardless, in s."""
    next: Play
    """The play that follows this stoppage."""
    next_team: Team
    """The team that `next` is for."""
    spot: Vec2 | None
    """Where the ball belongs for that play, in m."""
    blue: TeamState
    yellow: TeamState
    limits: PlayLimits
    ends_changed: bool = False
    """Whether the league's coordinates are these turned half a turn."""

    def of(self, team: str) -> TeamState:
        """The state of `team`, which is "blue" or "yellow"."""
        return self.yellow if team == Team.YELLOW else self.blue

    def allows_touch(self, team: str) -> bool:
        """Whether that team may go for the ball now."""
        is_kick = self.play in {Play.KICKOFF, Play.FREE_KICK, Play.PENALTY}
        return self.play is Play.RUNNING or (is_kick and self.team == team)

    def mirrored(self) -> "MatchState":
        """A copy, turned half a turn about the centre spot, with the colours exchanged."""
        return replace(
            self,
            team=self.team.opponent,
            next_team=self.next_team.opponent,
            spot=self.spot and -self.spot,
            blue=self.yellow,
            yellow=self.blue,
        )


@dataclass(slots=True)
class Event:
    """Something that the referee called, such as a goal or a foul."""

    time: float
    """Simulated time in s."""
    code: UByte
    """The league's number for the type."""
    type: str
    """The league's name in lower case, such as `goal`."""
    team: Team
    robot: Int | None
    """The id of the robot concerned."""
    other: Int | None
    """The id of a second robot, where two are involved."""
    position: Vec2
    origin: Vec2
    """Where the kick or dribble began, in m."""
    value: float
    """What was measured, in the unit of that type."""
