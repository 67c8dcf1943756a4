"""Reads a tournament file. All that can be known to be wrong is reported before the first game."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from omnipitch.errors import InputError
from omnipitch.tournament.config import scenarios
from omnipitch.tournament.config.table import Table
from omnipitch.tournament.model.definition import (
    Entrant,
    Format,
    PackedScenario,
    ResourceLimits,
    ShippedFile,
    Tournament,
)

FILE_FORMAT = 1

_LIMIT_KEYS = ["start_time", "thinking_time", "reserve_time", "turn_time", "memory", "wrapper"]
_COMMON_KEYS = ["format", "title", "seed", "schedule", "record", *_LIMIT_KEYS]
_MATCH_KEYS = [
    "team",
    "games",
    "rules",
    "half_time",
    "model",
    "physics",
    "match",
    "sensing",
    "ball",
]
_KEYS_BY_SCHEDULE = {
    "round-robin": _MATCH_KEYS,
    "knockout": _MATCH_KEYS,
    "groups": [*_MATCH_KEYS, "groups", "advance", "knockout_games"],
    "contest": ["planner", "scenarios", "seeds", "duration"],
}

_DAY = 86400.0  # s
_MAX_GAMES = 10_000  # for one pair
_MAX_TOTAL_GAMES = 1_000_000
_MAX_NAME_LENGTH = 100
_MAX_SHIPPED_MIB = 256


def load_tournament(path: Path) -> Tournament:
    file = Table.load(path)
    file.whole_number("format", None, FILE_FORMAT, FILE_FORMAT)
    default = "contest" if "planner" in file else "round-robin"
    schedule = file.choice("schedule", _KEYS_BY_SCHEDULE, default)
    file.allow_only([*_COMMON_KEYS, *_KEYS_BY_SCHEDULE[schedule]], f"{schedule} key")

    folder = path.absolute().parent
    is_contest = schedule == "contest"
    entries = file.tables("planner" if is_contest else "team")
    entrants = _read_entrants(entries, is_contest, folder)
    if len(entrants) < (1 if is_contest else 2):
        file.fail(f"expected at least {'one [[planner]]' if is_contest else 'two of [[team]]'}")

    tournament = Tournament(
        title=file.text("title", path.stem),
        folder=folder,
        seed=file.whole_number("seed", 0, 0, 2**63 - 1),
        format=_read_format(file, schedule, len(entrants)),
        limits=_read_limits(file),
        entrants=entrants,
        scenarios=_read_scenarios(file, folder) if is_contest else [_read_match(file, folder)],
        record=file.flag("record", True),
    )
    if (games := _count_games(tournament)) > _MAX_TOTAL_GAMES:
        file.fail(
            f"that makes about {games:,} games; expected at most {_MAX_TOTAL_GAMES:,}",
            "seeds" if is_contest else "games",
        )
    for entry, entrant in zip(entries, entrants, strict=True):
        try:
            scenarios.check_entrant(tournament.scenarios[0], entrant)
        except InputError as error:
            entry.fail(str(error))
    return tournament


def _count_games(tournament: Tournament) -> int:
    """Roughly, and without laying them out."""
    entrants, form = len(tournament.entrants), tournament.format
    if form.schedule in {"contest", "knockout"}:
        return entrants * form.games * len(tournament.scenarios)
    opponents = entrants // form.groups - 1
    return entrants * opponents // 2 * form.games + form.groups * form.advance * form.legs


def _read_format(file: Table, schedule: str, entrants: int) -> Format:
    if schedule == "contest":
        return Format(schedule, games=file.whole_number("seeds", 10, 1, _MAX_GAMES))
    games = file.whole_number("games", 1 if schedule == "knockout" else 2, 1, _MAX_GAMES)
    if schedule != "groups":
        return Format(schedule, games)

    groups = file.whole_number("groups", min(2, entrants // 2), 1, entrants // 2)
    return Format(
        schedule,
        games,
        groups=groups,
        advance=file.whole_number("advance", 2, 2 if groups == 1 else 1, entrants // groups),
        knockout_games=file.whole_number("knockout_games", 1, 1, _MAX_GAMES),
    )


def _read_limits(file: Table) -> ResourceLimits:
    default = ResourceLimits()
    return ResourceLimits(
        start_time=file.number("start_time", default.start_time, 0.1, _DAY),
        thinking_time=file.number("thinking_time", default.thinking_time, 0, 3600),
        reserve_time=file.number("reserve_time", default.reserve_time, 0.01, _DAY),
        turn_time=file.number("turn_time", default.turn_time, 0.01, _DAY),
        memory=file.number("memory", default.memory, 1, 1e9),
        wrapper=file.words("wrapper", '["firejail", "--quiet"]') if "wrapper" in file else (),
    )


def _read_entrants(entries: list[Table], is_contest: bool, folder: Path) -> list[Entrant]:
    builtin_keys = ["planner"] if is_contest else ["strategy", "params"]
    entrants: dict[str, Entrant] = {}
    for entry in entries:
        entry.allow_only(["name", *builtin_keys, "command", "files"])
        name = entry.text("name")
        if len(name) > _MAX_NAME_LENGTH or any(unicodedata.category(c) == "Cc" for c in name):
            entry.reject("name", f"one line of at most {_MAX_NAME_LENGTH} characters")
        if name in entrants:
            entry.fail(f"the name {name!r} is taken", "name")
        if (builtin_keys[0] in entry) == ("command" in entry):
            entry.fail(f"expected either a {builtin_keys[0]} or a command")

        if "command" in entry:
            entrants[name] = _read_command(entry, name, folder)
        else:
            entrants[name] = _read_builtin(entry, name, builtin_keys[0])
    return list(entrants.values())


def _read_builtin(entry: Table, name: str, key: str) -> Entrant:
    if "files" in entry:
        entry.fail("files are only for a command", "files")
    if (builtin := entry.text(key).lower()) in {"remote", "human"}:
        entry.reject(key, "a built-in agent; a program enters with 'command'")
    return Entrant(name, builtin=builtin, params=entry.plain_table("params"))


def _read_command(entry: Table, name: str, folder: Path) -> Entrant:
    if "params" in entry:
        entry.fail("params are only for a strategy", "params")
    command = entry.words("command", '["python3", "team.py"]')
    return Entrant(name, command=command, files=_read_files(entry, folder))


def _read_files(entry: Table, folder: Path) -> dict[str, ShippedFile] | None:
    if "files" not in entry:
        return None
    paths: list[Path] = []
    for name in entry.words("files", '["team.py", "weights"]'):
        if Path(name).is_absolute() or ".." in Path(name).parts:
            entry.fail(f"files: {name!r} lies outside the tournament file's folder", "files")
        if (folder / name).is_dir():
            inside = sorted((folder / name).rglob("*"))
            paths += [path for path in inside if path.is_file() and "__pycache__" not in path.parts]
        else:
            paths.append(folder / name)

    try:
        if sum(path.stat().st_size for path in paths) > _MAX_SHIPPED_MIB << 20:
            entry.fail(f"files: they are more than {_MAX_SHIPPED_MIB} MiB", "files")
        return {
            str(path.relative_to(folder)): ShippedFile(path.read_bytes(), os.access(path, os.X_OK))
            for path in paths
        }
    except OSError as error:
        entry.fail(f"files: cannot read {error.filename}: {error.strerror}", "files")


def _read_match(file: Table, folder: Path) -> PackedScenario:
    match: dict[str, Any] = file.plain_table("match")
    for key in match:
        if key in {"rules", "referee"} or key.startswith(("blue", "yellow")):
            file.fail(
                f"[match] takes only the keys of a rule set, and {key!r} is none", "match", key
            )
    match["rules"] = scenarios.locate(file.text("rules", "ssl-b"), folder)
    if "half_time" in file:
        match["half_time"] = file.number("half_time", None, 0.1, _DAY)
    if "model" in file:
        match["blue_model"] = match["yellow_model"] = scenarios.locate(file.text("model"), folder)

    tables: dict[str, Any] = {
        key: file.plain_table(key) for key in ("sensing", "ball") if key in file
    }
    if "physics" in file:
        tables["physics"] = scenarios.locate(file.text("physics"), folder)
    try:
        return scenarios.pack_match({**tables, "match": match})
    except InputError as error:
        file.fail(str(error), *_keys_at_fault(str(error)))


def _keys_at_fault(message: str) -> list[str]:
    """Where in the tournament file the server's error about a match has its cause."""
    found = re.match(r"([\w.]+): (?:unknown key '([^']*)')?", message)
    if not found:
        return ["rules"]
    keys = [*found[1].split("."), *filter(None, [found[2]])]
    return {"rules": ["rules"], "blue_model": ["model"]}.get(keys[-1], keys)


def _read_scenarios(file: Table, folder: Path) -> list[PackedScenario]:
    duration = file.number("duration", None, 0.1, _DAY) if "duration" in file else None
    references = file.words("scenarios", '["crossing", "mine.toml"]')
    try:
        return [
            scenarios.pack_contest(scenarios.locate(name, folder), duration) for name in references
        ]
    except InputError as error:
        file.fail(f"scenarios: {error}", "scenarios")
