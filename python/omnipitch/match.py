"""What the referee tells everyone, as in net/schema/state.fbs. Units are m and s."""

from dataclasses import dataclass, replace

from omnipitch.vec2 import Vec2
from omnipitch.wire.flat import Int, UByte, UInt
from omnipitch.world import Name, Team


class Stage(Name):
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


@dataclass(slots=True)
class TeamState:
    goals: UInt
    fouls: UInt
    yellow_cards: UInt
    red_cards: UInt
    card_times: list[float]  # of play left on each yellow card; 0 where it is not active
    allowed_robots: UInt
    keeper: UInt  # its number
    placement_failures: UInt
    can_place_ball: bool
    shootout_attempts: UInt
    shootout_goals: UInt


@dataclass(slots=True)
class PlayLimits:
    """What a team must know to obey the rules. Distances are from a robot's hull."""

    stop_speed: float
    ball_distance: float
    defence_distance: float
    penalty_distance: float
    in_play_distance: float
    placement_tolerance: float
    ball_speed: float
    dribble_distance: float
    crash_speed: float
    keeper_time: float


@dataclass(slots=True)
class MatchState:
    """Blue attacks +x throughout."""

    stage: Stage
    stage_started: bool
    time_left: float  # of this stage
    play: Play
    team: Team  # whose kick or placement it is
    ball_in_play: bool
    play_count: UInt  # rises with each change of `play`
    since: float  # the time at which `play` began
    deadline: float | None  # the time at which the referee moves on regardless
    next: Play  # what follows a stoppage
    next_team: Team
    spot: Vec2 | None  # where the ball belongs for that
    blue: TeamState
    yellow: TeamState
    limits: PlayLimits

    def of(self, team: str) -> TeamState:
        return self.yellow if team == Team.YELLOW else self.blue

    def allows_touch(self, team: str) -> bool:
        """Whether that team may go for the ball now."""
        is_kick = self.play in {Play.KICKOFF, Play.FREE_KICK, Play.PENALTY}
        return self.play is Play.RUNNING or (is_kick and self.team == team)

    def mirrored(self) -> "MatchState":
        """Turned half a turn about the centre spot, with the colours exchanged."""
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
    time: float
    code: UByte  # the league's number for the type
    type: str  # the league's name in lower case, such as "goal"
    team: Team
    robot: Int | None  # an id
    other: Int | None
    position: Vec2
    origin: Vec2  # where the kick or dribble began
    value: float  # what was measured, in the unit of that type
