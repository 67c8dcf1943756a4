"""Reads a tournament file. All that can be known to be wrong is reported before the first game."""

import dataclasses
import os
import unicodedata
from pathlib import Path

from omnipitch.errors import InputError
from omnipitch.tournament.config import commands, scenarios
from omnipitch.tournament.config.match_reader import read_match
from omnipitch.tournament.config.quantities import MEBIBYTES, SECONDS, Quantity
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

_DAY = 86400.0  # s
_DURATION = Quantity(SECONDS, 0.1, _DAY, usual=(0.1, 7200))
_LIMITS = {
    "start_time": Quantity(SECONDS, 0.1, _DAY, usual=(0.1, 900)),
    "thinking_time": Quantity(SECONDS, 0, 3600, usual=(0, 4)),
    "reserve_time": Quantity(SECONDS, 0.01, _DAY, usual=(0.01, 3600)),
    "turn_time": Quantity(SECONDS, 0.01, _DAY, usual=(0.01, 300)),
    "memory": Quantity(MEBIBYTES, 1, 1e9, usual=(17, 2**19)),
}

_LIMIT_KEYS = [*_LIMITS, "wrapper"]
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

_MAX_GAMES = 10_000  # for one pair
_MAX_TOTAL_GAMES = 1_000_000
_MAX_NAME_LENGTH = 100
_MAX_SHIPPED_MIB = 256


def load_tournament(path: Path, is_played_here: bool = True) -> Tournament:
    """Where it `is_played_here`, a command that this machine does not have draws a warning."""
    file = Table.load(path)
    file.whole_number("format", None, FILE_FORMAT, FILE_FORMAT)
    default = "contest" if "planner" in file else "round-robin"
    schedule = file.choice("schedule", _KEYS_BY_SCHEDULE, default)
    top_keys = [*_COMMON_KEYS, *_KEYS_BY_SCHEDULE[schedule]]
    _reject_keys_of_other_schedules(file, schedule)
    file.allow_only(top_keys, f"{schedule} key")

    folder = path.absolute().parent
    is_contest = schedule == "contest"
    entries = file.tables("planner" if is_contest else "team")
    entrants = _read_entrants(entries, is_contest, folder, top_keys)
    if len(entrants) < (1 if is_contest else 2):
        file.fail(f"expected at least {'one [[planner]]' if is_contest else 'two of [[team]]'}")

    form = _read_format(file, schedule, len(entrants))
    tournament = Tournament(
        title=file.text("title", path.stem),
        folder=folder,
        seed=file.whole_number("seed", 0, 0, 2**63 - 1),
        format=form,
        limits=_read_limits(file, entrants),
        entrants=entrants,
        scenarios=_read_scenarios(file, folder)
        if is_contest
        else [read_match(file, folder, form, top_keys)],
        record=file.flag("record", True),
    )
    if (games := _count_games(tournament)) > _MAX_TOTAL_GAMES:
        file.fail(
            f"that makes about {games:,} games; expected at most {_MAX_TOTAL_GAMES:,}",
            "seeds" if is_contest else "games",
        )
    if is_played_here and tournament.limits.wrapper:
        for doubt in commands.missing_parts(tournament.limits.wrapper, folder):
            file.warn(doubt, "wrapper")
    for entry, entrant in zip(entries, entrants, strict=True):
        _check_entrant(entry, entrant, tournament, is_played_here)
    return dataclasses.replace(tournament, warnings=tuple(dict.fromkeys(file.warnings)))


def _reject_keys_of_other_schedules(file: Table, schedule: str) -> None:
    for other, keys in _KEYS_BY_SCHEDULE.items():
        for key in keys:
            if key in file and key not in _KEYS_BY_SCHEDULE[schedule]:
                file.fail(f'{key} is for schedule = "{other}", and this is {schedule}', key)


def _check_entrant(entry: Table, entrant: Entrant, tournament: Tournament, is_here: bool) -> None:
    try:
        for warning in scenarios.check_entrant(tournament.scenarios[0], entrant):
            entry.note(warning, *warning.partition(":")[0].split("."))
    except InputError as error:
        entry.fail(str(error))

    doubts = list(commands.shell_doubts(entrant.command))
    # A wrapper may run the command in a file system of its own.
    if entrant.command and is_here and not tournament.limits.wrapper and not doubts:
        doubts += commands.missing_parts(entrant.command, tournament.folder, entrant.files)
    for doubt in doubts:
        entry.warn(doubt, "command")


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


def _read_limits(file: Table, entrants: list[Entrant]) -> ResourceLimits:
    numbers = {key: file.number(key, None, kind) for key, kind in _LIMITS.items() if key in file}
    wrapper = file.words("wrapper", '["firejail", "--quiet"]') if "wrapper" in file else ()
    limits = ResourceLimits(**numbers, wrapper=wrapper)

    if limits.thinking_time > limits.turn_time:
        file.warn(
            f"{limits.thinking_time:g} s for each tick cannot be used, since turn_time allows "
            f"{limits.turn_time:g} s for any one",
            "thinking_time" if "thinking_time" in file else "turn_time",
        )
    if not any(entrant.command for entrant in entrants):
        for key in filter(file.__contains__, _LIMIT_KEYS):
            file.warn("it has no effect, since it is for commands and no entrant has one", key)
    return limits


def _read_entrants(
    entries: list[Table], is_contest: bool, folder: Path, top_keys: list[str]
) -> list[Entrant]:
    builtin_keys = ["planner"] if is_contest else ["strategy", "params"]
    entrants: dict[str, Entrant] = {}
    for entry in entries:
        entry.allow_only(["name", *builtin_keys, "command", "files"], top_keys=top_keys)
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


def _read_scenarios(file: Table, folder: Path) -> list[PackedScenario]:
    duration = file.number("duration", None, _DURATION) if "duration" in file else None
    found: list[PackedScenario] = []
    for name in file.words("scenarios", '["crossing", "mine.toml"]'):
        try:
            packed, warnings = scenarios.pack_contest(scenarios.locate(name, folder), duration)
        except InputError as error:
            file.fail(f"scenarios: {error}", "scenarios")
        if packed in found:
            file.warn(f"{name!r} stands twice, so the same runs count twice", "scenarios")
        file.warnings.extend(warnings)
        found.append(packed)
    return found
