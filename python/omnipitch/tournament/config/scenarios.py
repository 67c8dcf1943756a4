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


def locate(reference: str, folder: Path) -> str:
    """The absolute path of a file; the name itself for what may be bundled."""
    is_file = "/" in reference or "." in reference or (folder / reference).is_file()
    return os.path.normpath(folder / reference) if is_file else reference


def pack_match(tables: dict[str, Any]) -> PackedScenario:
    opening, _ = _dry_run(tables, ["--blue=idle", "--yellow=idle"])
    sources = {source.name: source.text for source in opening.sources[1:]}
    return PackedScenario(Path(tables["match"]["rules"]).stem, tables, sources)


def pack_contest(scenario: str, duration: float | None) -> PackedScenario:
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
    return PackedScenario(opening.scenario, scenario, sources, robots, duration)


def check_entrant(packed: PackedScenario, entrant: Entrant) -> None:
    """Raises `InputError` for a built-in agent or a parameter that there is not."""
    if entrant.builtin is None:
        return
    if isinstance(packed.definition, dict):
        _dry_run(_with_teams(packed.definition, [entrant, entrant]), [])
        return
    try:
        _dry_run({"robot": [{"position": [0, 0], "planner": entrant.builtin}]}, [])
    except InputError as error:
        if repr(entrant.builtin) in str(error):  # anything else is about this made-up task
            raise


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
    if decider and match.get("tie_break", "none") == "none":
        match["tie_break"] = "extra-time"
        if "half_time" in match:
            match.setdefault("extra_half_time", max(0.1, match["half_time"] / 2))
    return [_write_scenario(tables, folder)]


def _with_teams(tables: dict[str, Any], entrants: Sequence[Entrant]) -> dict[str, Any]:
    match = dict(tables["match"])
    for colour, entrant in zip(COLOURS, entrants, strict=True):
        match[colour] = entrant.builtin or "remote"
        match[f"{colour}_params"] = entrant.params
    return {**tables, "match": match}


def _dry_run(
    scenario: str | dict[str, Any], flags: list[str]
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
            # A place in a file that the user never saw would only mislead.
            notes = re.sub(rf"{_GENERATED_NAME}[:\d]* ", "", ended.stderr.decode(errors="replace"))
            raise program.failure(ended.returncode, notes)
        records = list(read_records(Path(folder, "one.log")))
    return flat.read(messages.LogOpening, records[0].data), json.loads(ended.stdout)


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
