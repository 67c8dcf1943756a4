"""Plays one game on this machine: a server, and a process for each seat that a command fills."""

import contextlib
import json
import os
import secrets
import socket
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import omnipitch
from omnipitch import program
from omnipitch.client import Client
from omnipitch.errors import OmnipitchError
from omnipitch.replay_page import replay_page
from omnipitch.tournament.config import commands, scenarios
from omnipitch.tournament.execution.forfeits import SeatRecord, forfeit_reason
from omnipitch.tournament.execution.process import HostError, SupervisedProcess, Usage, wait_for_any
from omnipitch.tournament.model.definition import COLOURS, Entrant, PackedScenario, ResourceLimits
from omnipitch.tournament.model.games import Fixture, Outcome

LOG_NAME = "game.log"
REPLAY_NAME = "replay.html"

_TIME_FACTORS = (1.0, 4.0, 16.0)  # on each time limit, by the replays so far
_START_POLL = 0.005  # s
_STOP_POLL = 0.1  # s
_EXIT_TIME = 1.0  # s for an entrant to end by itself after the game
_CRASH_TIME = 10.0  # s for one that has hung up to finish saying why


@dataclass(frozen=True)
class Job:
    """All that a machine needs to play a game."""

    fixture: Fixture
    entrants: tuple[Entrant, ...]
    scenario: PackedScenario
    limits: ResourceLimits
    folder: Path  # where the commands run
    record: bool
    version: str = omnipitch.__version__
    failures: int = 0  # of the host, so far
    replays: int = 0  # because the machine was busy

    @property
    def time_factor(self) -> float:
        return _TIME_FACTORS[self.replays]


@dataclass(frozen=True)
class GameOutput:
    outcome: Outcome
    files: dict[str, bytes]  # the log, its replay, and what each process wrote


@dataclass
class _Seat:
    name: str
    side: int
    output_name: str
    token: str
    had_joined: bool = True


def play(job: Job, scratch: Path | str | None, stop: threading.Event | None = None) -> GameOutput:
    """Raises `HostError` where the game should be played again. No process outlives the call."""
    if job.version != omnipitch.__version__:
        raise HostError(f"{socket.gethostname()} has omnipitch {omnipitch.__version__}")
    try:
        with contextlib.ExitStack() as stack:
            folder = tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True)
            game = _LocalGame(job, Path(stack.enter_context(folder)).absolute(), stack)
            return game.play(stop or threading.Event())
    except OSError as error:
        raise HostError(f"on {socket.gethostname()}: {error}") from None


class _LocalGame:
    def __init__(self, job: Job, folder: Path, stack: contextlib.ExitStack) -> None:
        self._job = job
        self._folder = folder
        self._stack = stack
        self._outputs = folder / "kept"  # what goes back to the tournament
        self._outputs.mkdir()
        self._seats = _seats_of(job)
        self._server = self._start_server()

    def play(self, stop: threading.Event) -> GameOutput:
        address = self._await_address(stop)
        players = {self._start_entrant(seat, address): seat for seat in self._seats if address}
        self._await_end(players, address, stop)

        server = self._server.end()
        if server.status == 0 and len(players) == len(self._seats):
            outcome = self._outcome(players, server)
        elif (
            server.status == program.STATUS_BAD_INPUT
            and self._job.scenario.robots
            and not self._seats
        ):
            refusal = program.last_error(self._server.output).replace(f"{self._folder}/sources", "")
            outcome = Outcome({}, [f"refused its task: {refusal}"], [None], socket.gethostname())
        else:
            cause = server.start_error or program.last_error(self._server.output)
            raise HostError(f"the server ended with status {server.status}: {cause}")
        if self._job.record and outcome.result.get("ticks"):
            self._write_replay()
        return GameOutput(
            outcome, {path.name: path.read_bytes() for path in self._outputs.iterdir()}
        )

    def _write_replay(self) -> None:
        """A game that has been played stands, even if this fails."""
        job = self._job
        names = [entrant.name for entrant in job.entrants]
        if job.scenario.robots:
            labels = {"title": f"{names[0]} in {job.scenario.name}, seed {job.fixture.seed}"}
        else:
            labels = {"title": job.fixture.stage, "blue_name": names[0], "yellow_name": names[1]}
        try:
            page = replay_page(self._outputs / LOG_NAME, **labels)
            (self._outputs / REPLAY_NAME).write_text(page, encoding="utf-8")
        except (OmnipitchError, ValueError) as error:  # the latter for a name that is no argument
            (self._outputs / "no-replay.txt").write_text(f"{error}\n", encoding="utf-8")

    def _start_server(self) -> SupervisedProcess:
        job, limits = self._job, self._job.limits
        times = {
            "wait": limits.start_time,
            "deadline": limits.turn_time,
            "budget": limits.reserve_time,
            "increment": limits.thinking_time,
        }
        command = [program.find_program(), "serve", "--port=0", "--lockstep", "--strict", "--json"]
        command += [f"--{flag}={seconds * job.time_factor}" for flag, seconds in times.items()]
        command += [f"--seed={job.fixture.seed}", "--seat-report=seats.json"]
        command += [f"--record={self._outputs / LOG_NAME}"] if job.record else []
        command += scenarios.unpack(job.scenario, job.entrants, job.fixture.decider, self._folder)

        tokens = [f"{seat.name}={seat.token}" for seat in self._seats]
        tokens.append(f"operator={secrets.token_hex(16)}")
        server = SupervisedProcess(
            command,
            folder=self._folder,
            environment={**os.environ, "OMNIPITCH_TOKENS": ",".join(tokens)},
            output=self._outputs / "server.txt",
            stdout=self._outputs / "result.json",
            window=limits.turn_time * job.time_factor,
        )
        self._stack.callback(_end_quietly, server)
        return server

    def _await_address(self, stop: threading.Event) -> str:
        """Empty where the server has ended already."""
        while not (address := program.announced_address(self._server.output)):
            _raise_if_stopped(stop)
            if wait_for_any([self._server], _START_POLL):
                return ""
        return address

    def _start_entrant(self, seat: _Seat, address: str) -> SupervisedProcess:
        job, entrant = self._job, self._job.entrants[seat.side]
        seat_variable = "OMNIPITCH_ROBOT" if job.scenario.robots else "OMNIPITCH_TEAM"
        process = SupervisedProcess(
            [*job.limits.wrapper, *entrant.command],
            folder=self._folder_for(entrant, seat),
            environment={
                **_entrant_environment(),
                "OMNIPITCH_ADDRESS": address,
                "OMNIPITCH_TOKEN": seat.token,
                seat_variable: seat.name,
            },
            output=self._outputs / seat.output_name,
            window=job.limits.turn_time * job.time_factor,
            memory=job.limits.memory,
        )
        self._stack.callback(_end_quietly, process)
        return process

    def _folder_for(self, entrant: Entrant, seat: _Seat) -> Path:
        if entrant.files is None:
            if not self._job.folder.is_dir():
                raise HostError(
                    f"{socket.gethostname()} has no folder {self._job.folder}; "
                    f"give {entrant.name!r} a list of 'files' to have them sent there"
                )
            return self._job.folder

        folder = self._folder / Path(seat.output_name).stem
        folder.mkdir()
        for name, (content, executable) in entrant.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
            (folder / name).chmod(0o755 if executable else 0o644)
        return folder

    def _await_end(
        self, players: dict[SupervisedProcess, _Seat], address: str, stop: threading.Event
    ) -> None:
        running = {self._server, *players}
        while self._server in running:
            _raise_if_stopped(stop)
            for process in wait_for_any(running, _STOP_POLL):
                running.remove(process)
                if process in players:
                    self._vacate_seat(players[process], address)

    def _vacate_seat(self, seat: _Seat, address: str) -> None:
        """Takes and leaves the seat of an entrant that has ended, so that the game need not wait.

        Its opponent must still join and answer once to be given the game.
        """
        if f"'{seat.name}' joined from" in self._server.output:
            return
        team, robot = (None, seat.name) if self._job.scenario.robots else (seat.name, None)
        with contextlib.suppress(OmnipitchError):  # the seat was taken after all
            Client(address, team=team, robot=robot, token=seat.token, patience=0).close()
            seat.had_joined = False

    def _outcome(self, players: dict[SupervisedProcess, _Seat], server: Usage) -> Outcome:
        job = self._job
        result = json.loads((self._outputs / "result.json").read_bytes())
        report = json.loads((self._folder / "seats.json").read_bytes())
        rows = {row["name"]: row for row in report["seats"]}
        if not result["finished"] and not any(row["fault"] for row in rows.values()):
            raise HostError("the server was stopped before the end of the game")

        forfeits: list[str | None] = [None] * len(job.entrants)
        thinking: list[float | None] = [None] * len(job.entrants)
        ended_at = time.monotonic()
        for process, seat in players.items():
            row = rows[seat.name]
            patience = {None: _EXIT_TIME, "left": _CRASH_TIME}.get(row["fault"], 0.0)
            wait_for_any([process], ended_at + patience - time.monotonic())
            usage = process.end()
            if usage.start_error and job.limits.wrapper:
                raise HostError(f"cannot start the wrapper {usage.start_error}")

            figures = (row["fault"], row["turns"], row["time_used"], row["longest_turn"])
            evidence = SeatRecord(*figures, seat.had_joined, usage, server)
            is_final = job.time_factor == _TIME_FACTORS[-1]
            reason = forfeit_reason(evidence, job.limits, job.time_factor, is_final)
            forfeits[seat.side] = forfeits[seat.side] or reason
            thinking[seat.side] = max(thinking[seat.side] or 0.0, row["time_used"])
        return Outcome(result, forfeits, thinking, socket.gethostname())


def _seats_of(job: Job) -> list[_Seat]:
    if job.scenario.robots:
        places = [(name, 0, f"robot{i}.txt") for i, name in enumerate(job.scenario.robots)]
    else:
        places = [(colour, side, f"{colour}.txt") for side, colour in enumerate(COLOURS)]
    return [
        _Seat(name, side, output_name, secrets.token_hex(16))
        for name, side, output_name in places
        if job.entrants[side].command
    ]


def _entrant_environment() -> dict[str, str]:
    """Ours, with no seat or token."""
    private = {"OMNIPITCH_TEAM", "OMNIPITCH_ROBOT", "OMNIPITCH_TOKENS"}
    return {
        **{name: value for name, value in os.environ.items() if name not in private},
        "PYTHONHASHSEED": "0",  # or the order of a set would differ from machine to machine
        "PYTHONUNBUFFERED": "1",  # or a team that hangs would lose its last output
        "PATH": commands.search_path(),
    }


def _raise_if_stopped(stop: threading.Event) -> None:
    if stop.is_set():
        raise HostError("the tournament was stopped")


def _end_quietly(process: SupervisedProcess) -> None:
    with contextlib.suppress(HostError):
        process.end()
