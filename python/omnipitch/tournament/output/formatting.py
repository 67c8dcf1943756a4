"""Games and standings as text, for the terminal, CSV and the report."""

import csv
import io
import unicodedata
from collections.abc import Sequence

from omnipitch.tournament.competition.standings import Row
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Game

TEXT_COLUMNS = {"Name", "Reached"}  # the rest are numbers

_FORMULA_STARTS = ("=", "+", "-", "@")


def score(game: Game, side: int = 0) -> str:
    """From that side's point of view, such as "2:1" or "0:0 (4:3)"."""
    text = f"{game.goals(side)}:{game.goals(1 - side)}"
    shootout = (game.shootout_goals(side), game.shootout_goals(1 - side))
    return f"{text} ({shootout[0]}:{shootout[1]})" if any(shootout) else text


def run_summary(game: Game) -> str:
    if game.is_forfeited:
        return "forfeit"
    result = "did not arrive" if game.arrived_at is None else f"arrived at {game.arrived_at:.2f} s"
    return f"{result}, {game.collisions} collision{'' if game.collisions == 1 else 's'}"


def headline(tournament: Tournament, game: Game) -> str:
    names = [tournament.entrants[entrant].name for entrant in game.fixture.entrants]
    if tournament.is_contest:
        text = f"{names[0]} in {game.fixture.stage}, seed {game.fixture.seed}: {run_summary(game)}"
    else:
        text = f"{game.fixture.stage}: {names[0]} {score(game)} {names[1]}"
    reasons = zip(names, game.outcome.forfeits, strict=True)
    return "; ".join([text, *(f"{name} forfeits: {reason}" for name, reason in reasons if reason)])


def cells(row: Row) -> dict[str, str]:
    """By heading."""
    shown = {"#": row["rank"], "Name": row["name"], "Played": row["played"]}
    if "success" in row:
        shown |= {"Clean": row["won"], "Collided": row["drawn"], "Failed": row["lost"]}
    else:
        shown |= {"Won": row["won"], "Drawn": row["drawn"], "Lost": row["lost"]}
        shown["Goals"] = f"{row['goals_for']}:{row['goals_against']}"
    shown |= {"Forfeits": row["forfeits"], "Points": row["points"]}

    if "success" in row:
        shown["Time"] = "-" if row["mean_time"] is None else f"{row['mean_time']:.2f} s"
        shown["Success"] = f"{row['success']:.0%}"
        shown["95% interval"] = f"{row['success_low']:.0%} to {row['success_high']:.0%}"
    if "rating" in row:
        shown["Rating"] = row["rating"]
        shown["95% interval"] = f"{row['rating_low']} to {row['rating_high']}"
    if "reached" in row:
        shown["Reached"] = row["reached"]
    return {heading: str(value) for heading, value in shown.items()}


def as_table(standings: Sequence[Row]) -> str:
    headings = list(cells(standings[0]))
    lines = [headings, *(list(cells(row).values()) for row in standings)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]

    def pad(cell: str, heading: str, width: int) -> str:
        gap = " " * (width - _width(cell))
        return cell + gap if heading in TEXT_COLUMNS else gap + cell

    return "\n".join("  ".join(map(pad, line, headings, widths)).rstrip() for line in lines)


def as_csv(standings: Sequence[Row]) -> str:
    """A name that a spreadsheet would take for a formula gets an apostrophe in front."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(standings[0]), lineterminator="\n")
    writer.writeheader()
    for row in standings:
        is_formula = row["name"].lstrip().startswith(_FORMULA_STARTS)
        writer.writerow({**row, "name": "'" * is_formula + row["name"]})
    return text.getvalue()


def _width(text: str) -> int:
    """In a terminal's columns."""
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
        if not unicodedata.combining(letter)
    )
