"""Plays a planner or a team on a server."""

import itertools
import json
import os
import subprocess
import weakref
from collections import deque
from collections.abc import Iterator
from typing import Any

from omnipitch import messages, observation
from omnipitch.agent import Agent as Agent
from omnipitch.agent import encode_answer, instance_of
from omnipitch.base.warning import warn
from omnipitch.command import Commands
from omnipitch.errors import ConnectionLostError, InputError, ProtocolError
from omnipitch.match import RequestKind
from omnipitch.observation import Body, Briefing, Observation
from omnipitch.wire.connection import DEFAULT_HOST, Connection, parse_address
from omnipitch.world import Team

Result = dict[str, Any]
"""The result of a run: the object that `omnipitch run --json` prints."""

_WELCOME_TIMEOUT = 30.0  # s

# By address, those that `serve` has started. It gives their warnings, so their clients do not.
own_servers: weakref.WeakValueDictionary[str, subprocess.Popen[bytes]] = (
    weakref.WeakValueDictionary()
)


class Client:
    """One seat on a server.

    Either give `play` a function, or keep the loop yourself::

        with Client("localhost:7460", team="blue") as client:
            for seen in client:
                client.send([Command((1, 0)) for robot in seen.own])
    """

    def __init__(
        self,
        address: str | None = None,
        *,
        team: str | None = None,
        robot: str | None = None,
        token: str | None = None,
        attack_plus_x: bool = False,
        patience: float = 10.0,
    ) -> None:
        """Takes the seat of `team` or `robot`, or else the first free one.

        What is not given comes from OMNIPITCH_ADDRESS, OMNIPITCH_TEAM, OMNIPITCH_ROBOT and
        OMNIPITCH_TOKEN. With `attack_plus_x` a team is always blue and attacks +x in all that it
        sees, commands and draws. `patience` is the seconds to wait for a server to start.
        """
        if team is None and robot is None:
            team, robot = os.environ.get("OMNIPITCH_TEAM"), os.environ.get("OMNIPITCH_ROBOT")
        hello = messages.Hello(
            version=messages.PROTOCOL_VERSION,
            role=messages.Role.AGENT,
            team=_parse_team(team),
            body=robot or "",
            token=os.environ.get("OMNIPITCH_TOKEN", "") if token is None else token,
            understands_maps=True,
            understands_lidar_seats=True,
        )
        server = parse_address(address or os.environ.get("OMNIPITCH_ADDRESS") or DEFAULT_HOST)

        self.result: Result | None = None
        """The result of the run, once it is over."""
        self._attack_plus_x = attack_plus_x
        self._unanswered: tuple[int, Observation] | None = None  # with its turn
        self._request_numbers = itertools.count(1)  # an error about no request carries 0
        self._unread: deque[bytes] = deque()  # what came while we waited for the referee
        own_server = own_servers.get(str(server))
        self._has_warned = own_server is not None and own_server.returncode is None
        self._connection = Connection(server, patience)
        try:
            self.briefing = self._greet(hello)
            """What the server told this seat at the start of the present run."""
        except BaseException:
            self.close()
            raise

    def play(self, agent: Agent) -> Result:
        """Answers each observation with what `agent` returns, until the server closes."""
        with self:
            briefing = None
            for seen in self:
                if seen.briefing is not briefing:
                    briefing, instance = seen.briefing, instance_of(agent)
                self.send(instance(seen))
        assert self.result is not None
        return self.result

    def observe(self) -> Observation | None:
        """Waits for the next observation; in real time, skips to the newest.

        None once the run is over and the server has closed. If the last observation has had no
        answer, the robots stop.
        """
        if self._unanswered:
            self.send(None)
        try:
            turn, message = self._await_turn()
        except ConnectionLostError:
            if self.result is None:
                raise
            return None
        seen = observation.from_wire(self.briefing, turn, message)
        self._unanswered = (turn.turn, seen)
        return seen

    def send(self, commands: Commands) -> None:
        """Answers the latest observation, along with what was drawn on it."""
        if self._unanswered is None:
            raise InputError("there is no observation to answer; send once after each")
        turn, seen = self._unanswered
        self._connection.send(encode_answer(seen, turn, commands))
        self._unanswered = None

    def ask_referee(
        self, request: RequestKind | str, robot: Body | int | None = None
    ) -> str | None:
        """Asks for a timeout, a substitution or a keeper, or chooses who leaves for a card.

        `robot` is one of the team's bodies, or its id. Returns None if the request is accepted, and
        otherwise the reason why not. No observation is lost during the wait for that answer.
        """
        if self.briefing.team is Team.NEITHER:
            raise InputError("only a team can ask the referee; this seat is a single body")
        team = self.briefing.team.opponent if self.briefing.mirrored else self.briefing.team
        action = messages.AskReferee(
            _parse_request(request), team, _parse_robot(robot, self.briefing.own)
        )
        number = next(self._request_numbers)
        self._connection.send(messages.encode(messages.control(number, action)))
        return self._await_answer(number)

    def close(self) -> None:
        """Closes the connection and leaves the seat. A `with` block does this for you."""
        self._connection.close()

    def __iter__(self) -> Iterator[Observation]:
        while (seen := self.observe()) is not None:
            yield seen

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _greet(self, hello: messages.Hello) -> Briefing:
        return Briefing(*greet(self._connection, hello), self._attack_plus_x)

    def _await_answer(self, request: int) -> str | None:
        try:
            while message := self._connection.receive():
                match answer := messages.decode(message):
                    case messages.Done() if answer.request == request:
                        return None
                    case messages.Error() if answer.request == request:
                        return answer.message
                self._unread.append(message)
        except ConnectionLostError:
            pass  # `observe` tells a run's end from a fault
        return "the server has closed the connection"

    def _receive(self, timeout: float | None) -> bytes | None:
        return self._unread.popleft() if self._unread else self._connection.receive(timeout)

    def _finish(self, result: Result) -> None:
        self.result = result
        if not self._has_warned:
            self._has_warned = True
            warn(*result.get("warnings", []))

    def _await_turn(self) -> tuple[messages.Observation, bytes]:
        newest = None
        while newest is None or not self.briefing.lockstep:
            message = self._receive(0.0 if newest else None)
            if message is None:
                break
            match received := messages.decode(message):
                case messages.Observation():
                    newest = (received, message)
                case messages.Welcome():
                    self.briefing = Briefing(received, message, self._attack_plus_x)
                    self.result = newest = None
                case messages.End():
                    self._finish(json.loads(received.result))
                    newest = None
                case messages.Error(fatal=True):
                    raise ProtocolError(f"the server says: {received.message}")
                case messages.Error():
                    warn(f"the server says: {received.message}")
        assert newest is not None
        return newest


def play(
    agent: Agent,
    address: str | None = None,
    *,
    team: str | None = None,
    robot: str | None = None,
    token: str | None = None,
    attack_plus_x: bool = False,
) -> Result:
    """Plays `agent` on a server until the run ends, and returns the result.

    `agent` is called with each `Observation`, and returns `Commands`. The other arguments choose
    the server and the seat, as for `Client`.
    """
    client = Client(address, team=team, robot=robot, token=token, attack_plus_x=attack_plus_x)
    return client.play(agent)


def greet(connection: Connection, hello: messages.Hello) -> tuple[messages.Welcome, bytes]:
    """The server's `Welcome`, and its bytes. Raises `ProtocolError` for any other answer."""
    connection.send(messages.encode(hello))
    message = connection.receive(_WELCOME_TIMEOUT)
    answer = messages.decode(message) if message else None
    if isinstance(answer, messages.Error):
        raise ProtocolError(f"the server refused: {answer.message}")
    if not message or not isinstance(answer, messages.Welcome):
        raise ProtocolError(
            f"whatever listens at {connection.address} does not answer as omnipitch"
        )
    return answer, message


def _parse_team(colour: str | None) -> Team:
    if not colour:
        return Team.NEITHER
    if colour.lower() not in {"blue", "yellow"}:
        raise InputError(f"there is no team {colour!r}; expected blue or yellow")
    return Team(colour.lower())


def _parse_request(request: str) -> RequestKind:
    try:
        return RequestKind(request)
    except ValueError:
        known = ", ".join(RequestKind)
        raise InputError(f"there is no request {request!r}; expected one of {known}") from None


def _parse_robot(robot: Body | int | None, own: list[int]) -> int | None:
    if robot is None:
        return None
    key = robot.id if isinstance(robot, Body) else robot
    if key not in own:
        raise InputError(f"{key!r} is none of this seat's ids, which are {own}")
    return int(key)
