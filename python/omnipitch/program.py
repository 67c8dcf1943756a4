"""Finds the compiled parts, and reads what the `omnipitch` program says."""

import importlib
import os
import re
import shutil
import sysconfig
from pathlib import Path

from omnipitch.errors import InputError, OmnipitchError

STATUS_BAD_INPUT = 2

HOW_TO_COMPILE = (
    "Only the Python part of omnipitch is installed. "
    "Install the wheel, or build from source, as in docs/guides/install.md"
)


def require_extension(user: str) -> None:
    """Raises `ImportError`, in the name of `user`, unless `_omnipitch` can be imported."""
    try:
        importlib.import_module("_omnipitch")
    except ModuleNotFoundError as missing:
        if missing.name != "_omnipitch":
            raise
        raise ImportError(f"{user} needs its compiled extension. {HOW_TO_COMPILE}") from None


def find_program() -> str:
    """OMNIPITCH_PROGRAM; else the one installed or built with this package, or the one in PATH."""
    if chosen := os.environ.get("OMNIPITCH_PROGRAM"):
        if not (found := shutil.which(chosen)):
            raise InputError(f"OMNIPITCH_PROGRAM is {chosen!r}, which is no program")
        return str(Path(found).absolute())

    package = Path(__file__).resolve().parent
    folders = [
        str(package / "bin"),
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
        str(package.parents[1] / "build" / "bin"),
        *os.get_exec_path(),
    ]
    if not (found := shutil.which("omnipitch", path=os.pathsep.join(folders))):
        raise OmnipitchError(f"the omnipitch program is missing. {HOW_TO_COMPILE}")
    return str(Path(found).absolute())


def announced_address(stderr: str) -> str | None:
    """Where a server listens, from what it has written to standard error so far."""
    found = re.search(r"^omnipitch: listening on (\S+)\n", stderr, re.MULTILINE)
    return found[1] if found else None


def warnings_in(stderr: str) -> list[str]:
    """Those that it has given about its scenario."""
    return re.findall(r"^omnipitch: warning: (.*)", stderr, re.MULTILINE)


def last_error(stderr: str) -> str:
    """The error with which the program ended."""
    return stderr.rpartition("omnipitch: ")[2].strip()


def failure(status: int, stderr: str) -> OmnipitchError:
    if status == STATUS_BAD_INPUT:
        return InputError(last_error(stderr))
    return OmnipitchError(f"omnipitch ended with status {status}: {last_error(stderr)}")
