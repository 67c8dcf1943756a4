"""The report: one HTML page with no script, which loads nothing."""

import collections
import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import jinja2

import omnipitch
from omnipitch.tournament.competition import standings
from omnipitch.tournament.competition.ranking import tally
from omnipitch.tournament.competition.schedule import Group, Plan
from omnipitch.tournament.competition.standings import Row
from omnipitch.tournament.model.definition import COLOURS, Tournament
from omnipitch.tournament.model.games import Game
from omnipitch.tournament.output import formatting
from omnipitch.tournament.output.store import Store

_SHOWN_OUTPUT = 3000  # characters from the end of what a forfeiting entrant wrote
_MAX_SCORES_IN_CELL = 4
_STATISTICS = {
    "shots": "Shots",
    "shots_on_target": "On target",
    "passes": "Passes",
    "passes_completed": "Completed",
    "fouls": "Fouls",
    "yellow_cards": "Yellow cards",
    "red_cards": "Red cards",
}


@dataclass
class Report:
    """What the template asks for."""

    tournament: Tournament
    plan: Plan
    games: Mapping[str, Game]
    standings: list[Row]
    store: Store

    def render(self) -> str:
        templates = jinja2.Environment(
            loader=jinja2.PackageLoader(__package__),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        played = [self.games[f.id] for f in self.plan.fixtures if f.id in self.games]
        stages = itertools.groupby(played, lambda game: game.fixture.stage)
        return templates.get_template("report.html").render(
            report=self,
            tournament=self.tournament,
            names=[entrant.name for entrant in self.tournament.entrants],
            stages=[(stage, list(games)) for stage, games in stages],
            missing=len(self.plan.fixtures) + self.plan.undecided_games - len(played),
            forfeited=sum(game.is_forfeited for game in played),
            formatting=formatting,
            version=omnipitch.__version__,
        )

    def group_table(self, group: Group) -> list[Row]:
        return [
            standings.common_columns(self.tournament, rank, record) | standings.goal_columns(record)
            for rank, record in enumerate(group.ranked(self.games), start=1)
        ]

    def cross_table(self, group: Group) -> dict[int, list[list[dict[str, Any]] | None]]:
        """By entrant, best first: its scores against each of the group; None against itself."""
        meetings: dict[tuple[int, int], list[Game]] = collections.defaultdict(list)
        for fixture in group.fixtures:
            if game := self.games.get(fixture.id):
                blue, yellow = fixture.entrants
                meetings[blue, yellow].append(game)
                meetings[yellow, blue].append(game)
        order = [record.entrant for record in group.ranked(self.games)]
        return {
            row: [
                None if row == other else _cell(row, other, meetings[row, other]) for other in order
            ]
            for row in order
        }

    def scenario_table(self) -> dict[str, list[str]]:
        """By planner, best first: how it did in each scenario."""
        everyone = range(len(self.tournament.entrants))
        table: dict[str, list[str]] = {row["name"]: [] for row in self.standings}
        for index in range(len(self.tournament.scenarios)):
            runs = [
                game
                for _, game in sorted(self.games.items())
                if game.fixture.scenario_index == index
            ]
            for planner, record in tally(everyone, runs).items():
                time = f", {record.mean_time:.2f} s" if record.mean_time is not None else ""
                cell = f"{record.results['won']} of {record.played}{time}"
                table[self.tournament.entrants[planner].name].append(cell)
        return table

    def statistics(self, game: Game) -> dict[str, list[str]]:
        """Blue's and yellow's, by label."""
        sides = [game.statistics(side) for side in range(len(COLOURS))]
        rows = {"Possession": [f"{side['possession']:.0%}" for side in sides]}
        rows |= {label: [str(side[key]) for side in sides] for key, label in _STATISTICS.items()}
        rows["Thinking"] = [
            "built in" if seconds is None else f"{seconds:.1f} s"
            for seconds in game.outcome.thinking
        ]
        return rows

    def files(self, game: Game) -> list[str]:
        paths = self.store.folder_of(game.fixture).glob("[!.]*")
        return sorted(path.name for path in paths if path.stat().st_size > 0)

    def last_output(self, game: Game, side: int) -> str:
        pattern = "robot*.txt" if self.tournament.is_contest else f"{COLOURS[side]}.txt"
        paths = sorted(self.store.folder_of(game.fixture).glob(pattern))
        text = "".join(path.read_text(encoding="utf-8", errors="replace") for path in paths)
        return text[-_SHOWN_OUTPUT:].strip().replace("\0", "")


def _cell(entrant: int, opponent: int, games: list[Game]) -> list[dict[str, Any]]:
    if len(games) > _MAX_SCORES_IN_CELL:
        results = tally([entrant, opponent], games)[entrant].results
        lead = results["won"] - results["lost"]
        result = "won" if lead > 0 else "lost" if lead < 0 else "drawn"
        text = f"+{results['won']} ={results['drawn']} -{results['lost']}"
        return [{"game": games[0], "text": text, "result": result}]

    cell = []
    for game in games:
        side = game.fixture.entrants.index(entrant)
        text = formatting.score(game, side) + " F" * game.is_forfeited
        cell.append({"game": game, "text": text, "result": game.result_for(side)})
    return cell
