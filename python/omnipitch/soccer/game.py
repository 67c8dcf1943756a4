"""What a coach knows, and the players that it directs."""

import math
from typing import TYPE_CHECKING, NamedTuple

from omnipitch import agent, messages, observation
from omnipitch.drawing import Layer
from omnipitch.errors import InputError
from omnipitch.match import Play
from omnipitch.navigation import MoveRequest, Zone
from omnipitch.observation import Briefing, Observation
from omnipitch.vec2 import Pair, Vec2, checked_point
from omnipitch.world import BodyKind

if TYPE_CHECKING:
    from _omnipitch import Touchline

_PLAYS = list(Play)


class Ball(NamedTuple):
    """The ball, in m and m/s."""

    position: Vec2
    velocity: Vec2
    height: float
    """From the floor to its underside."""


class Rendezvous(NamedTuple):
    """Where and when a robot can first have the ball."""

    point: Vec2
    time: float
    """In s from now."""
    reachable: bool
    """If not, the ball leaves the field or comes to rest out of bounds."""


class SetPiece(NamedTuple):
    """The restart that is coming or under way, from the whistle until the ball is in play."""

    kind: Play
    """A kick-off, a free kick or a penalty; `RUNNING` for a force start."""
    ours: bool
    released: bool
    """Whether the kick may be taken."""
    spot: Vec2


class Robot:
    """A robot of either team. It is the same object all match, and always shows the present."""

    def __init__(self, game: "Game", body: int) -> None:
        spec = game.world.bodies[body]
        self.game = game
        self.id = body
        """Its index in `Game.now.bodies`."""
        self.name = spec.name
        self.number = spec.number
        """Its number in its team."""
        self.radius = spec.radius
        """In m."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"

    @property
    def position(self) -> Vec2:
        """In m."""
        return Vec2(*self.game.touchline.position(self.id))

    @property
    def velocity(self) -> Vec2:
        """In m/s."""
        return Vec2(*self.game.touchline.velocity(self.id))

    @property
    def heading(self) -> float:
        """In rad."""
        return self.game.touchline.heading(self.id)

    @property
    def is_keeper(self) -> bool:
        """Whether it is its team's keeper."""
        return self.game.touchline.is_keeper(self.id)

    @property
    def holds_ball(self) -> bool:
        """Whether the ball lies at its front and moves with it."""
        return self.game.touchline.holds_ball(self.id)

    @property
    def rendezvous(self) -> Rendezvous:
        """The earliest point of the ball's path at which it can be waiting."""
        point, time, reachable = self.game.touchline.rendezvous(self.id)
        return Rendezvous(Vec2(*point), time, reachable)


class Player(Robot):
    """One robot of the coach's team. Give it one skill a tick, or it stops.

    Its methods are the controls for writing a new skill. Whatever they are asked, they keep to the
    referee's distances, to the speed limits for robots and ball, and to the limit on dribbling.
    """

    @property
    def has_ball(self) -> bool:
        """Whether its ball sensor is on."""
        return self.game.touchline.has_ball(self.id)

    @property
    def may_play_ball(self) -> bool:
        """Whether the referee lets it touch the ball now."""
        return self.game.touchline.may_play_ball(self.id)

    @property
    def carried(self) -> float:
        """How far it has taken the ball in unbroken contact, in m."""
        return self.game.touchline.carried(self.id)

    def has_clear_way(self, point: Pair) -> bool:
        """Whether it could drive straight to `point`."""
        return self.game.touchline.has_clear_way(self.id, checked_point(point))

    def navigate(self, to: MoveRequest | Pair) -> None:
        """Goes round whatever is in the way. The referee's zones replace a request's own."""
        request = to if isinstance(to, MoveRequest) else MoveRequest(to)
        self.game.touchline.navigate(self.id, request)

    def drive(self, velocity: Pair) -> None:
        """Goes at `velocity` in m/s, held back only for walls, zones and crashes."""
        self.game.touchline.drive(self.id, checked_point(velocity))

    def face(self, heading: float) -> None:
        """Turns to `heading`, in rad. Call it after `navigate` or `drive`."""
        if not math.isfinite(heading):
            raise InputError(f"a heading cannot be {heading}")
        self.game.touchline.face(self.id, heading)

    def arm_kicker(self, speed: float, angle: float = 0.0) -> None:
        """Fires when the ball is at the front, at `speed` m/s and `angle` rad above the floor."""
        if not (speed >= 0.0 and 0.0 <= angle <= math.pi / 2):
            raise InputError(f"cannot kick at {speed} m/s and {angle} rad above the floor")
        self.game.touchline.arm_kicker(self.id, speed, angle)

    def run_dribbler(self) -> None:
        """Runs the dribbler in this tick."""
        self.game.touchline.run_dribbler(self.id)

    def let_go(self) -> None:
        """Switches the dribbler off and backs away, until there is a gap to the ball."""
        self.game.touchline.let_go(self.id)


class Squad(NamedTuple):
    """The team's robots that are on the field."""

    keeper: Player | None
    outfield: list[Player]
    first_to_ball: Player | None
    """The one to send for the ball, and the only one that may take a set piece or place the ball.

    It is one of `outfield`, or the keeper if that is alone. It changes only for a clear gain.
    """


class Game:
    """What a team knows of the game. It is blue and attacks +x, whichever colour it plays.

    Under a camera, everything is already filtered and predicted to the moment at which a
    command takes effect. A game and its
    robots answer only while the coach is being called.
    """

    def __init__(self, touchline: "Touchline", seat: Briefing) -> None:
        message = touchline.welcome()
        welcome = messages.decode_as(messages.Welcome, message)
        self.briefing = Briefing(welcome, message, attack_plus_x=False)
        """The seat's `params` and `seed`."""
        self.briefing.scenario, self.briefing.params = seat.scenario, seat.params
        self.briefing.lockstep = seat.lockstep

        self.world = self.briefing.world
        self.pitch = self.world.pitch
        self.our_goal = Vec2(-self.pitch.length / 2, 0.0)
        """The middle of our goal line."""
        self.their_goal = -self.our_goal
        """The middle of theirs."""
        ours, theirs = (
            Zone(Vec2(*centre), Vec2(*half_size), radius, Vec2(*axis))
            for centre, half_size, radius, axis in touchline.areas()
        )
        self.our_area = ours
        """Our defence area, as far back as the wall."""
        self.their_area = theirs
        """Theirs, likewise."""

        self.touchline = touchline
        """@private"""
        self._players = {body: Player(self, body) for body in self.briefing.own}
        self._robots = {
            body: self._players.get(body) or Robot(self, body)
            for body, spec in enumerate(self.world.bodies)
            if spec.kind is BodyKind.ROBOT
        }
        self._now: Observation | None = None

    @property
    def time(self) -> float:
        """The simulated time, in s."""
        return self.touchline.clock()[0]

    @property
    def ball(self) -> Ball:
        """While the ball is not seen, this is where it was last seen."""
        position, velocity, height = self.touchline.ball()
        return Ball(Vec2(*position), Vec2(*velocity), height)

    @property
    def focus(self) -> Vec2:
        """Where the ball will next be played from, by either team."""
        return Vec2(*self.touchline.focus())

    @property
    def mates(self) -> list[Player]:
        """Our robots on the field."""
        return [self._players[body] for body in self.touchline.teams()[0]]

    @property
    def opponents(self) -> list[Robot]:
        """Their robots on the field."""
        return [self._robots[body] for body in self.touchline.teams()[1]]

    @property
    def rival(self) -> Robot | None:
        """The opponent that can have the ball first; None if none can."""
        body = self.touchline.rival()
        return None if body is None else self._robots[body]

    @property
    def barred(self) -> Robot | None:
        """The robot that put the ball in play, until another has touched it."""
        body = self.touchline.barred()
        return None if body is None else self._robots[body]

    @property
    def set_piece(self) -> SetPiece | None:
        """The restart that is coming or under way. A penalty lasts until it is decided."""
        if (piece := self.touchline.set_piece()) is None:
            return None
        kind, ours, released, spot = piece
        return SetPiece(_PLAYS[kind], ours, released, Vec2(*spot))

    @property
    def is_our_placement(self) -> bool:
        """Whether we are to bring the ball to `set_piece.spot`."""
        return self.touchline.is_our_placement()

    @property
    def now(self) -> Observation:
        """The whole observation, with the referee's state. It takes far longer than the rest."""
        if self._now is None:
            message = self.touchline.now()
            turn = messages.decode_as(messages.Observation, message)
            self._now = observation.from_wire(self.briefing, turn, message)
        return self._now

    def draw(self, layer: str) -> Layer:
        """The layer of that name, as `Observation.draw` gives it."""
        return self.now.draw(layer) if self.touchline.clock()[1] else Layer(False, False)

    def begin_tick(self, touchline: "Touchline") -> Squad:
        """@private"""
        self.touchline = touchline
        keeper, outfield, first = touchline.squad()
        return Squad(
            None if keeper is None else self._players[keeper],
            [self._players[body] for body in outfield],
            None if first is None else self._players[first],
        )

    def end_tick(self) -> None:
        """@private"""
        if self._now and (layers := agent.drawn_layers(self._now)):
            self.touchline.draw(bytes(messages.encode(messages.Commands(0, [], layers))))
        self._now = None
