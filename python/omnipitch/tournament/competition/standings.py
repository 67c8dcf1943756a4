"""The final order, as rows that JSON, CSV, the terminal and the report all show."""

from collections.abc import Mapping
from typing import Any

from omnipitch.tournament.competition import ratings
from omnipitch.tournament.competition.ranking import Record, rank_planners, rank_teams
from omnipitch.tournament.competition.schedule import Plan
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Game

Row = dict[str, Any]

_WIN_SHARES = {"won": 1.0, "drawn": 0.5, "lost": 0.0}


def make_standings(tournament: Tournament, plan: Plan, games: Mapping[str, Game]) -> list[Row]:
    """Best first."""
    everyone = range(len(tournament.entrants))
    played = [games[fixture.id] for fixture in plan.fixtures if fixture.id in games]
    if tournament.is_contest:
        return [
            {**common_columns(tournament, rank, record), **_planner_columns(record)}
            for rank, record in enumerate(rank_planners(everyone, played), start=1)
        ]

    reached = _stages_reached(plan)
    records = rank_teams(everyone, played)
    records.sort(key=lambda record: -reached.get(record.entrant, (0, ""))[0])
    rated = ratings.rate(
        len(everyone),
        [
            (game.fixture.entrants[0], game.fixture.entrants[1], _WIN_SHARES[game.result_for(0)])
            for game in played
            if not all(game.outcome.forfeits)
        ],
    )

    rows = []
    for rank, record in enumerate(records, start=1):
        row = {**common_columns(tournament, rank, record), **goal_columns(record)}
        row.update(_estimate_columns("rating", rated[record.entrant], digits=None))
        if plan.rounds:
            row["reached"] = reached.get(record.entrant, (0, "Groups"))[1]
        rows.append(row)
    return rows


def common_columns(tournament: Tournament, rank: int, record: Record) -> Row:
    return {
        "rank": rank,
        "name": tournament.entrants[record.entrant].name,
        "played": record.played,
        **{result: record.results[result] for result in _WIN_SHARES},
        "forfeits": record.forfeits,
        "points": record.points,
    }


def goal_columns(record: Record) -> Row:
    return {"goals_for": record.goals_for, "goals_against": record.goals_against}


def _planner_columns(record: Record) -> Row:
    return {
        "collisions": record.collisions,
        "mean_time": record.mean_time and round(record.mean_time, 3),
        **_estimate_columns("success", ratings.share_of(record.results["won"], record.played), 3),
    }


def _estimate_columns(name: str, estimate: ratings.Estimate, digits: int | None) -> Row:
    keys = (name, f"{name}_low", f"{name}_high")
    return {key: round(value, digits) for key, value in zip(keys, estimate, strict=True)}


def _stages_reached(plan: Plan) -> dict[int, tuple[int, str]]:
    """The number and the name of each entrant's last round."""
    reached = {
        side: (number, stage.name)
        for number, stage in enumerate(plan.rounds, start=1)
        for tie in stage.ties
        for side in tie.sides
        if side is not None
    }
    if plan.rounds and (champion := plan.rounds[-1].ties[0].winner) is not None:
        reached[champion] = (len(plan.rounds) + 1, "Winner")
    return reached
