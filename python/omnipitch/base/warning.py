"""Warns of input that is accepted, but may not be what was meant."""

import inspect
import warnings

# These call us on the user's behalf, as `gymnasium.make` does.
_NOT_THE_USERS = {"omnipitch", "gymnasium", "pettingzoo", "stable_baselines3", "multiprocessing"}


class InputWarning(UserWarning):
    """A file or an argument is accepted, but may not be what was meant. The message says why."""


def warn(*texts: str) -> None:
    """Each is attributed to the user's own line, however deep the call is."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_THE_USERS:
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(text, InputWarning, stacklevel=level)
