"""Reads the keys from which each game's scenario is made. The server judges them."""

import dataclasses
import re
from pathlib import Path
from typing import Any

from omnipitch.errors import InputError
from omnipitch.tournament.config import scenarios
from omnipitch.tournament.config.quantities import SECONDS, Quantity
from omnipitch.tournament.config.table import Table
from omnipitch.tournament.model.definition import Format, PackedScenario

_HALF_TIME = Quantity(SECONDS, 0.1, 86400)  # the server says what is unusual

# The tournament file's own names for keys of a scenario's [match].
_TOP_KEYS = {
    "rules": "rules",
    "half_time": "half_time",
    "blue_model": "model",
    "yellow_model": "model",
}
_QUOTED_LINE = re.compile(r" in '\w+ = \{.*'; ")  # of the scenario that was made


def read_match(file: Table, folder: Path, form: Format, top_keys: list[str]) -> PackedScenario:
    tables = _read_tables(file, folder)
    try:
        packed, warnings = scenarios.pack_match(tables)
        in_deciders = scenarios.decider_warnings(tables) if form.has_knockout else warnings
    except InputError as error:
        keys, problem = _trace_back(file, str(error))
        if problem.partition(": ")[2].startswith("unknown key") and keys[-1] in top_keys:
            file.reject_misplaced(*keys)
        line = f" in {file.line_of(*keys)!r}; "
        file.fail(_QUOTED_LINE.sub(lambda _: line, problem), *keys)

    # A key has an effect if it has one in either kind of game.
    decider_keys = []
    for warning in warnings:
        keys, doubt = _trace_back(file, warning)
        if warning not in in_deciders:
            decider_keys += keys[1:] if len(keys) == 2 and keys[0] == "match" else []
        elif not scenarios.is_about_generated(warning):
            file.warnings.append(warning)
        else:
            file.note(doubt, *keys)

    has_only_deciders = form.schedule == "knockout" and form.games == 1
    if has_only_deciders and tables["match"].get("tie_break", "").lower() == "none":
        doubt = "it has no effect, since each game of this knockout must have a winner"
        file.warn(doubt, "match", "tie_break")
    return dataclasses.replace(packed, decider_keys=tuple(decider_keys))


def _read_tables(file: Table, folder: Path) -> dict[str, Any]:
    match = file.plain_table("match")
    for key in match:
        if key in {"rules", "referee"} or key.startswith(("blue", "yellow")):
            file.fail(
                f"[match] takes only the keys of a rule set, and {key!r} is none", "match", key
            )
    match["rules"] = scenarios.locate(file.text("rules", "ssl-b"), folder)
    if "half_time" in file:
        if "half_time" in match:
            file.warn(
                "it has no effect, since the half_time at the top holds", "match", "half_time"
            )
        match["half_time"] = file.number("half_time", None, _HALF_TIME)
    if "model" in file:
        match["blue_model"] = match["yellow_model"] = scenarios.locate(file.text("model"), folder)

    tables: dict[str, Any] = {
        key: file.plain_table(key) for key in ("sensing", "ball") if key in file
    }
    if "physics" in file:
        tables["physics"] = scenarios.locate(file.text("physics"), folder)
    return {**tables, "match": match}


def _trace_back(file: Table, message: str) -> tuple[list[str], str]:
    """For what the server says of a match: the keys of the tournament file that are the cause,
    and the message with those in place of the scenario's."""
    message = scenarios.without_place(message)
    found = re.fullmatch(
        r"([\w.]+)(?:\[\d+\])*: ((?:unknown key '([^']*)')?.*)", message, re.DOTALL
    )
    if not found:
        return ["rules"], message
    keys, problem, stray = found[1].split("."), found[2], found[3]
    if keys[0] == "match" and (top_key := _TOP_KEYS.get(keys[-1], "")) in file:
        return [top_key], f"{top_key}: {problem}"
    if keys[0] not in file:
        return ["rules"], message
    return [*keys, *filter(None, [stray])], message
