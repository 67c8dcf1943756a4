"""Plays whatever has not been played, and stores each game as it ends."""

import collections
import dataclasses
import queue
import sys

from tqdm import tqdm

from omnipitch.errors import OmnipitchError
from omnipitch.tournament.competition.schedule import make_plan
from omnipitch.tournament.execution.executors import Executor, GameFuture
from omnipitch.tournament.execution.forfeits import BusyHostError
from omnipitch.tournament.execution.local_game import Job
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Fixture, Game
from omnipitch.tournament.output.formatting import headline
from omnipitch.tournament.output.store import Store

_MAX_FAILURES = 3  # of the host, in one game
_MAX_ABANDONED = 5  # games, before it is taken that nothing will work
_WORKER_POLL = 2.0  # s between checks for new workers


class Runner:
    def __init__(self, tournament: Tournament, store: Store, quiet: bool) -> None:
        self.games = store.games()
        self._tournament = tournament
        self._store = store
        self._quiet = quiet
        self._waiting: collections.deque[Job] = collections.deque()
        self._running: dict[GameFuture, Job] = {}
        self._ended: queue.SimpleQueue[GameFuture] = queue.SimpleQueue()
        self._begun = set(self.games)
        self._abandoned: dict[str, str] = {}  # the cause, by game
        self._total = 0
        self._plan_ahead()

    @property
    def has_work(self) -> bool:
        return bool(self._waiting or self._running)

    def run(self, executor: Executor) -> None:
        """Raises `OmnipitchError` at the end if some game could not be played."""
        if self.games:
            self._log(f"resuming after {len(self.games)} of {self._total} games")
        if executor.capacity() == 0:
            self._log("waiting for a worker")
        bar = tqdm(
            total=self._total, initial=len(self.games), unit="game", disable=self._quiet or None
        )
        with bar:
            while self.has_work and len(self._abandoned) < _MAX_ABANDONED:
                self._fill(executor)
                self._collect()
                if not self._waiting:
                    self._plan_ahead()
                bar.total = self._total
                bar.update(len(self.games) - bar.n)

        if self._abandoned:
            key, cause = next(iter(self._abandoned.items()))
            raise OmnipitchError(
                f"the game {key} could not be played: {cause}. No entrant is charged; "
                "the same command plays what is missing"
            )

    def _plan_ahead(self) -> None:
        plan = make_plan(self._tournament, self.games)
        fixtures = plan.fixtures
        self._total = len(fixtures) + plan.undecided_games
        self._waiting += [self._job(f) for f in fixtures if f.id not in self._begun]
        self._begun.update(fixture.id for fixture in fixtures)

    def _job(self, fixture: Fixture) -> Job:
        tournament = self._tournament
        return Job(
            fixture=fixture,
            entrants=tuple(tournament.entrants[entrant] for entrant in fixture.entrants),
            scenario=tournament.scenarios[fixture.scenario_index],
            limits=tournament.limits,
            folder=tournament.folder,
            record=tournament.record,
        )

    def _fill(self, executor: Executor) -> None:
        capacity = executor.capacity()
        while self._waiting and len(self._running) < capacity:
            job = self._waiting.popleft()
            future = executor.submit(job)
            self._running[future] = job
            future.add_done_callback(self._ended.put)

    def _collect(self) -> None:
        try:
            future = self._ended.get(timeout=_WORKER_POLL)
        except queue.Empty:
            return
        job = self._running.pop(future)
        try:
            played = future.result()
        except Exception as error:  # an entrant's faults come as outcomes, so this one is ours
            self._retry(job, error)
            return

        game = Game(job.fixture, played.outcome)
        self._store.add(game, played.files, attempts=1 + job.failures + job.replays)
        self.games[game.fixture.id] = game
        self._log(f"[{len(self.games)}/{self._total}] {headline(self._tournament, game)}")

    def _retry(self, job: Job, error: Exception) -> None:
        cause = str(error) or type(error).__name__
        if isinstance(error, BusyHostError):
            self._waiting.append(dataclasses.replace(job, replays=job.replays + 1))
        elif job.failures + 1 < _MAX_FAILURES:
            self._waiting.appendleft(dataclasses.replace(job, failures=job.failures + 1))
        else:
            self._abandoned[job.fixture.id] = cause
            self._log(f"giving up on {job.fixture.id}: {cause}")
            return
        self._log(f"{job.fixture.id} will be played again: {cause}")

    def _log(self, text: str) -> None:
        if not self._quiet:
            tqdm.write(text, file=sys.stderr)
