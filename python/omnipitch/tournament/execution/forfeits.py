"""Decides whether a command forfeits, and says why."""

import signal
from dataclasses import dataclass

from omnipitch.tournament.execution.process import HostError, Usage
from omnipitch.tournament.model.definition import ResourceLimits

_OWN_TIME_SHARE = 0.9  # of a limit that must be the entrant's own doing


class BusyHostError(HostError):
    """An entrant was late, but it or the server had been kept waiting for a core."""


@dataclass(frozen=True)
class SeatRecord:
    """About one seat. The first four are from the server's seat report."""

    fault: str | None
    turns: int
    time_used: float  # s
    longest_turn: float  # s
    had_joined: bool  # False where it ended first, and the tournament vacated its seat
    entrant: Usage
    server: Usage


def forfeit_reason(
    seen: SeatRecord, limits: ResourceLimits, time_factor: float, is_final: bool
) -> str | None:
    """The server was given the time limits of `limits` times `time_factor`.

    Time spent waiting for a core is not the entrant's. Where that leaves a doubt, this raises
    `BusyHostError` for the game to be played again with longer limits, unless `is_final`.
    """
    if seen.entrant.start_error:
        return f"could not be started: {seen.entrant.start_error}"
    if seen.entrant.memory > limits.memory:
        return f"used more than {limits.memory:g} MiB of memory"
    if not seen.had_joined:
        return f"{_describe_exit(seen.entrant)} before it joined"
    if seen.fault == "left":
        return f"{_describe_exit(seen.entrant)} at tick {max(0, seen.turns - 1)}"

    queued = seen.entrant.queued + seen.server.queued
    allowance = limits.reserve_time + limits.thinking_time * seen.turns
    too_slow = f"ran out of thinking time: {allowance:.3g} s for {seen.turns} ticks"
    if seen.fault is None:
        return too_slow if seen.time_used - queued > allowance else None

    if seen.fault == "never_joined":
        limit, own_time = limits.start_time, limits.start_time * time_factor - queued
        reason = f"did not join within {limit:g} s"
    elif seen.fault == "missed_turn":
        queued = seen.entrant.queued_lately + seen.server.queued_lately
        limit, own_time = limits.turn_time, seen.longest_turn - queued
        reason = f"hung: no answer to tick {seen.turns - 1} within {limit:g} s"
    else:
        limit, own_time, reason = allowance, seen.time_used - queued, too_slow
    if own_time < _OWN_TIME_SHARE * limit and not is_final:
        raise BusyHostError(f"the machine was too busy to be sure that an entrant {reason}")
    return reason


def _describe_exit(usage: Usage) -> str:
    if usage.status is None:
        return "closed its connection"
    if usage.status >= 0:
        return f"exited with status {usage.status}"
    return f"was ended by signal {-usage.status} ({signal.strsignal(-usage.status)})"
