"""The command `omnipitch-tournament`."""

import argparse
import contextlib
import io
import json
import os
import signal
import sqlite3
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

import omnipitch
from omnipitch.errors import InputError, OmnipitchError
from omnipitch.program import STATUS_BAD_INPUT
from omnipitch.tournament.competition.schedule import make_plan
from omnipitch.tournament.competition.standings import Row, make_standings
from omnipitch.tournament.config.reader import load_tournament
from omnipitch.tournament.execution.executors import DaskExecutor, Executor, LocalExecutor
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Game
from omnipitch.tournament.output import formatting
from omnipitch.tournament.output.report import Report
from omnipitch.tournament.output.store import Store, write_atomically
from omnipitch.tournament.runner import Runner

_STATUS_FAILURE = 1
_CHECK_FORMAT = 1  # of the JSON, which is that of `omnipitch check`


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.out is None and not options.check:
        parser.error("the following arguments are required: --out")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that the locale cannot show
    try:
        tournament = load_tournament(options.file, is_played_here=options.scheduler is None)
        for warning in tournament.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        if options.check:
            print(_verdict(options, tournament))
            return 0
        standings = _run(options, tournament)
    except KeyboardInterrupt:
        _log("interrupted; the same command resumes")
        return _STATUS_FAILURE
    except (OmnipitchError, OSError, sqlite3.Error) as error:
        _log(str(error))
        return STATUS_BAD_INPUT if isinstance(error, InputError) else _STATUS_FAILURE

    print(json.dumps(standings) if options.json else formatting.as_table(standings))
    if not options.quiet:
        _log(f"the report is {options.out / 'index.html'}")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="omnipitch-tournament",
        description="Play a tournament, or resume it. Commands run with your rights: "
        "this is no sandbox.",
        epilog="example: omnipitch-tournament configs/tournaments/league.toml --out league",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="the tournament, in TOML")
    parser.add_argument("--out", type=Path, metavar="DIR", help="for results, logs and the report")
    parser.add_argument(
        "--check", action="store_true", help="only look for mistakes; this needs no --out"
    )
    place = parser.add_mutually_exclusive_group()
    place.add_argument(
        "--workers", type=_count, metavar="N", help="games at once on this machine (one a core)"
    )
    place.add_argument("--scheduler", metavar="ADDRESS", help="play on this Dask cluster")
    parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
    parser.add_argument("--quiet", action="store_true", help="show no progress")
    parser.add_argument("--version", action="version", version=f"%(prog)s {omnipitch.__version__}")
    return parser


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"found {text!r}; expected a whole number from 1")
    return int(text)


def _verdict(options: argparse.Namespace, tournament: Tournament) -> str:
    warnings = tournament.warnings
    if options.json:
        found = {"file": str(options.file), "kind": "tournament", "warnings": warnings}
        return json.dumps({"format": _CHECK_FORMAT, **found})
    count = f"{len(warnings) or 'no'} warning{'s' * (len(warnings) != 1)}"
    return f"{options.file}: a tournament file, with {count}"


def _run(options: argparse.Namespace, tournament: Tournament) -> list[Row]:
    with contextlib.closing(Store(options.out, tournament)) as store:
        runner = Runner(tournament, store, options.quiet)
        try:
            if runner.has_work:
                with contextlib.closing(_open_executor(options, store)) as executor:
                    runner.run(executor)
        finally:
            standings = _write_report(tournament, runner.games, store)

        as_json = json.dumps(standings, indent=2, ensure_ascii=False) + "\n"
        write_atomically(store.folder / "standings.csv", formatting.as_csv(standings).encode())
        write_atomically(store.folder / "standings.json", as_json.encode())
    return standings


def _open_executor(options: argparse.Namespace, store: Store) -> Executor:
    if options.scheduler is not None:
        return DaskExecutor(options.scheduler)
    return LocalExecutor(options.workers or len(os.sched_getaffinity(0)), store.scratch)


def _write_report(tournament: Tournament, games: Mapping[str, Game], store: Store) -> list[Row]:
    plan = make_plan(tournament, games)
    standings = make_standings(tournament, plan, games)
    page = Report(tournament, plan, games, standings, store).render()
    write_atomically(store.folder / "index.html", page.encode(errors="replace"))
    return standings


def _log(text: str) -> None:
    print(f"omnipitch-tournament: {text}", file=sys.stderr)
