"""The output folder. A game is in its database whole, with its files beside it, or not at all."""

import dataclasses
import fcntl
import hashlib
import json
import os
import shutil
import sqlite3
from pathlib import Path
from typing import Any

from omnipitch.errors import InputError
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Fixture, Game, Outcome

DATABASE_NAME = "results.sqlite"
DATABASE_FORMAT = 1

_SCHEMA = f"""
BEGIN;
CREATE TABLE definition (part TEXT PRIMARY KEY, digest TEXT NOT NULL);
CREATE TABLE games (
  id TEXT PRIMARY KEY,
  stage TEXT NOT NULL,
  seed INTEGER NOT NULL,
  arena INTEGER NOT NULL,
  decider INTEGER NOT NULL,
  result TEXT NOT NULL,
  host TEXT NOT NULL,
  attempts INTEGER NOT NULL,
  finished_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
);
CREATE TABLE sides (
  game TEXT NOT NULL REFERENCES games,
  side INTEGER NOT NULL,
  entrant INTEGER NOT NULL,
  name TEXT NOT NULL,
  fate TEXT NOT NULL,
  goals INTEGER,
  forfeit TEXT,
  thinking REAL,
  PRIMARY KEY (game, side)
);
PRAGMA user_version = {DATABASE_FORMAT};
COMMIT;
"""


class Store:
    def __init__(self, folder: Path, tournament: Tournament) -> None:
        """Raises `InputError` where the folder is in use, or holds another tournament."""
        self.folder = folder
        self.scratch = folder / ".scratch"  # for games under way
        self._tournament = tournament
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._lock = (folder / ".lock").open("wb")
        except OSError as error:
            raise InputError(f"cannot write to the folder {folder}: {error.strerror}") from None
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._lock.close()
            raise InputError(f"another tournament is running in {folder}") from None

        self._database = sqlite3.connect(folder / DATABASE_NAME, timeout=60)
        try:
            self._open()
        except BaseException:
            self.close()
            raise

    def games(self) -> dict[str, Game]:
        games = {}
        columns = "id, stage, seed, arena, decider, result, host"
        for key, stage, seed, scenario_index, decider, result, host in self._database.execute(
            f"SELECT {columns} FROM games"
        ):
            sides = self._database.execute(
                "SELECT entrant, forfeit, thinking FROM sides WHERE game = ? ORDER BY side", [key]
            )
            entrants, forfeits, thinking = zip(*sides, strict=True)
            games[key] = Game(
                Fixture(key, stage, entrants, seed, scenario_index, bool(decider)),
                Outcome(json.loads(result), list(forfeits), list(thinking), host),
            )
        return games

    def add(self, game: Game, files: dict[str, bytes], attempts: int) -> None:
        fixture, outcome = game.fixture, game.outcome
        folder = self.folder_of(fixture)
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_atomically(folder / name, content)

        with self._database:
            planned = (
                fixture.id,
                fixture.stage,
                fixture.seed,
                fixture.scenario_index,
                fixture.decider,
            )
            self._database.execute(
                "INSERT INTO games (id, stage, seed, arena, decider, result, host, attempts) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (*planned, json.dumps(outcome.result), outcome.host, attempts),
            )
            for side, entrant in enumerate(fixture.entrants):
                who = (fixture.id, side, entrant, self._tournament.entrants[entrant].name)
                goals = None if self._tournament.is_contest else game.goals(side)
                self._database.execute(
                    "INSERT INTO sides VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    (
                        *who,
                        game.result_for(side),
                        goals,
                        outcome.forfeits[side],
                        outcome.thinking[side],
                    ),
                )

    def folder_of(self, fixture: Fixture) -> Path:
        return self.folder / "games" / fixture.id

    def close(self) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)
        self._database.close()
        self._lock.close()

    def _open(self) -> None:
        path = self.folder / DATABASE_NAME
        try:
            version = self._database.execute("PRAGMA user_version").fetchone()[0]
            if version == 0:
                self._database.executescript(_SCHEMA)
            elif version != DATABASE_FORMAT:
                raise InputError(f"{path} has format {version}; expected {DATABASE_FORMAT}")
            self._check_definition()
        except sqlite3.DatabaseError as error:
            raise InputError(f"cannot use {path}: {error}") from None
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir(exist_ok=True)

    def _check_definition(self) -> None:
        wanted = _digests(self._tournament)
        if not self._database.execute("SELECT 1 FROM games").fetchone():
            with self._database:
                self._database.execute("DELETE FROM definition")
                self._database.executemany("INSERT INTO definition VALUES (?, ?)", wanted.items())

        kept = dict(self._database.execute("SELECT part, digest FROM definition"))
        if changed := [part for part in {**wanted, **kept} if wanted.get(part) != kept.get(part)]:
            raise InputError(
                f"the tournament has changed since the games in {self.folder} were played: "
                f"{', '.join(changed)}. Undo that to resume, or choose another folder with --out"
            )


def write_atomically(path: Path, content: bytes) -> None:
    """A reader finds the old file or the new one, whenever we are killed."""
    partial = path.with_name(f".{path.name}.part")
    with partial.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


def _digests(tournament: Tournament) -> dict[str, str]:
    """By part, named for a message. Comments, and where the files lie, make no difference."""
    parts: dict[str, Any] = {
        "title": tournament.title,
        "seed": tournament.seed,
        "record": tournament.record,
        **dataclasses.asdict(tournament.format),
        **dataclasses.asdict(tournament.limits),
        "the list of entrants": [entrant.name for entrant in tournament.entrants],
        "the scenarios" if tournament.is_contest else "the rules": [
            (scenario.definition, list(scenario.sources.values()), scenario.duration)
            for scenario in tournament.scenarios
        ],
    }
    for entrant in tournament.entrants:
        parts[f"the entrant {entrant.name!r}"] = dataclasses.astuple(entrant)

    def digest(part: object) -> str:
        text = json.dumps(
            part, sort_keys=True, default=lambda data: hashlib.sha256(data).hexdigest()
        )
        folder = json.dumps(os.path.normpath(tournament.folder))[:-1]
        return hashlib.sha256(text.replace(f"{folder}/", '"').encode()).hexdigest()

    return {name: digest(part) for name, part in parts.items()}
