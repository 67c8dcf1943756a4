"""Makes an agent of a coach."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from omnipitch import agent
from omnipitch.command import Command
from omnipitch.errors import InputError
from omnipitch.observation import Briefing, Observation
from omnipitch.program import require_extension
from omnipitch.soccer.game import Game, Squad
from omnipitch.world import Team

if TYPE_CHECKING:
    from _omnipitch import Touchline

Coach = Callable[[Game, Squad], object] | type[Callable[[Game, Squad], object]]
"""A function that gives each player a skill. It is called once a tick, except in a halt.

One with a memory is a class with such a `__call__`. Each match gets a new instance.
"""


def team_coached_by(coach: Coach) -> Callable[[Observation], dict[int, Command]]:
    """A whole team for `omnipitch.play` or `omnipitch.run`, for either colour and any sensing."""
    require_extension("omnipitch.soccer")
    if not callable(coach):
        raise InputError(f"expected a function or a class as a coach, found {coach!r}")
    return _CoachedTeam(coach)


class _CoachedTeam:
    def __init__(self, coach: Coach) -> None:
        self._coach = coach
        self.__name__ = getattr(coach, "__name__", "team")

    def __call__(self, seen: Observation) -> dict[int, Command]:
        import _omnipitch

        parts = seen.briefing.parts
        if self not in parts:
            call_coach = self.start_coach(seen.briefing)
            parts[self] = (_omnipitch.Team(seen.briefing.message), call_coach)
        team, call_coach = parts[self]
        return agent.adopt(seen, team.decide(seen.message, call_coach))

    def start_coach(self, seat: Briefing) -> Callable[["Touchline"], None]:
        """What the C++ team of that seat is to call in each tick."""
        if seat.team is Team.NEITHER:
            raise InputError("a coach needs a whole team, and this seat is a single body")
        coach = agent.instance_of(self._coach)
        game: Game | None = None

        def call_coach(touchline: "Touchline") -> None:
            nonlocal game
            game = game or Game(touchline, seat)
            coach(game, game.begin_tick(touchline))
            game.end_tick()

        return call_coach
