"""Checks a scenario with a dry run, packs the files that it read, and unpacks them for a game."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from omnipitch import messages, program
from omnipitch.errors import InputError
from omnipitch.tournament.config.document import parse_toml
from omnipitch.tournament.model.definition import COLOURS, Entrant, PackedScenario
from omnipitch.wire import flat
from omnipitch.wire.log_records import read_records
from omnipitch.world import BodyKind, Team

_DEFAULT_DURATION = 60.0  # s, as for `omnipitch run`
_FILE_KEYS = ("rules", "blue_model", "yellow_model")
_GENERATED_NAME = "match.toml"
_GENERATED_PLACE = re.compile(rf"(?<!/){re.escape(_GENERATED_NAME)}[:\d]* ")
_IDLE_TEAMS = ("--blue=idle", "--yellow=idle")


def locate(reference: str, folder: Path) -> str:
    """The absolute path of a file; the name itself for what may be bundled."""
    is_file = "/" in reference or "." in reference or (folder / reference).is_file()
    return os.path.normpath(folder / reference) if is_file else reference


def pack_match(tables: dict[str, Any]) -> tuple[PackedScenario, list[str]]:
    """With the warnings of a game that may end in a draw."""
    opening, result = _dry_run(tables, _IDLE_TEAMS)
    sources = {source.name: source.text for source in opening.sources[1:]}
    packed = PackedScenario(Path(tables["match"]["rules"]).stem, tables, sources)
    return packed, _warnings_in(result)


def decider_warnings(tables: dict[str, Any]) -> list[str]:
    """Those of a game that must have a winner."""
    _, result = _dry_run({**tables, "match": _as_decider(tables["match"])}, _IDLE_TEAMS)
    return _warnings_in(result)


def is_about_generated(message: str) -> bool:
    return bool(_GENERATED_PLACE.match(message))


def without_place(message: str) -> str:
    """A place in a file that the user never saw would only mislead."""
    return _GENERATED_PLACE.sub("", message)


def pack_contest(scenario: str, duration: float | None) -> tuple[PackedScenario, list[str]]:
    """With the scenario's warnings."""
    opening, result = _dry_run(scenario, ["--planner=wander"])
    if any(seat.team is not Team.NEITHER for seat in opening.seats):
        raise InputError(f"{scenario} is a match; expected robots with goals or targets")
    if not any(robot["has_task"] for robot in result["robots"]):
        raise InputError(f"{scenario} has no robot with a goal or a target")
    robots = tuple(body.name for body in opening.world.bodies if body.kind is BodyKind.ROBOT)
    if odd := [name for name in robots if "," in name or "=" in name or name == "operator"]:
        raise InputError(f"{scenario}: a robot named {odd[0]!r} cannot be given a token")

    keys = parse_toml(opening.sources[0].text, scenario)
    if duration is None and "duration" not in map(str.lower, keys):
        duration = _DEFAULT_DURATION
    # A log names a map's picture, but does not hold it.
    sources = {file.name: file.text or Path(file.name).read_bytes() for file in opening.sources}
    packed = PackedScenario(opening.scenario, scenario, sources, robots, duration)
    return packed, _warnings_in(result)


def check_entrant(packed: PackedScenario, entrant: Entrant) -> list[str]:
    """Raises `InputError` for a built-in agent or a parameter that there is not.

    Returns the warnings of its parameters, each as "params.KEY: doubt".
    """
    if entrant.builtin is None:
        return []
    if isinstance(packed.definition, dict):
        _, result = _dry_run(_with_teams(packed.definition, [entrant, entrant]), [])
        found = (re.search(r" match\.blue_(params.*)", text) for text in _warnings_in(result))
        return [warning[1] for warning in found if warning]
    try:
        _dry_run({"robot": [{"position": [0, 0], "planner": entrant.builtin}]}, [])
    except InputError as error:
        if repr(entrant.builtin) in str(error):  # anything else is about this made-up task
            raise
    return []


def unpack(
    packed: PackedScenario, entrants: Sequence[Entrant], decider: bool, folder: Path
) -> list[str]:
    """Writes the scenario's files under `folder`, and returns the server's arguments."""

    def moved(reference: str) -> str:
        return f"{folder}/sources{os.path.normpath(reference)}" if "/" in reference else reference

    for name, content in packed.sources.items():
        if not name.startswith("bundled:"):
            Path(moved(name)).parent.mkdir(parents=True, exist_ok=True)
            Path(moved(name)).write_bytes(content.encode() if isinstance(content, str) else content)

    if isinstance(packed.definition, str):
        duration = [f"--duration={packed.duration}"] if packed.duration else []
        return [moved(packed.definition), f"--planner={entrants[0].builtin or 'remote'}", *duration]

    tables = _with_teams(packed.definition, entrants)
    match = tables["match"]
    match.update({key: moved(match[key]) for key in _FILE_KEYS if key in match})
    if "physics" in tables:
        tables["physics"] = moved(tables["physics"])
    if decider:
        match = _as_decider(match)
    else:
        match = {key: value for key, value in match.items() if key not in packed.decider_keys}
    return [_write_scenario({**tables, "match": match}, folder)]


def _as_decider(match: dict[str, Any]) -> dict[str, Any]:
    if match.get("tie_break", "none").lower() != "none":
        return match
    halves = {"extra_half_time": max(0.1, match["half_time"] / 2)} if "half_time" in match else {}
    return {**halves, **match, "tie_break": "extra-time"}


def _with_teams(tables: dict[str, Any], entrants: Sequence[Entrant]) -> dict[str, Any]:
    match = dict(tables["match"])
    for colour, entrant in zip(COLOURS, entrants, strict=True):
        match[colour] = entrant.builtin or "remote"
        match[f"{colour}_params"] = entrant.params
    return {**tables, "match": match}


def _dry_run(
    scenario: str | dict[str, Any], flags: Sequence[str]
) -> tuple[messages.LogOpening, dict[str, Any]]:
    """Runs one tick. Returns the opening of its log, and its result."""
    with tempfile.TemporaryDirectory(prefix="omnipitch-") as folder:
        reference = (
            scenario if isinstance(scenario, str) else _write_scenario(scenario, Path(folder))
        )
        command = [program.find_program(), "run", "--json", "--duration=1e-4", "--record=one.log"]
        ended = subprocess.run(
            [*command, *flags, "--", reference], cwd=folder, capture_output=True, check=False
        )
        if ended.returncode != 0:
            notes = without_place(ended.stderr.decode(errors="replace"))
            raise program.failure(ended.returncode, notes)
        records = list(read_records(Path(folder, "one.log")))
    return flat.read(messages.LogOpening, records[0].data), json.loads(ended.stdout)


def _warnings_in(result: dict[str, Any]) -> list[str]:
    return list(result.get("warnings", []))  # an older program gives none


def _write_scenario(tables: dict[str, Any], folder: Path) -> str:
    """Returns its name within `folder`."""
    lines = [f"{key} = {_to_toml(value)}\n" for key, value in {"format": 1, **tables}.items()]
    (folder / _GENERATED_NAME).write_text("".join(lines), encoding="utf-8")
    return _GENERATED_NAME


def _to_toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_to_toml(k)} = {_to_toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_to_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)
