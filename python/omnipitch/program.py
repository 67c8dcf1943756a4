"""Finds the `omnipitch` program, and reads what it says."""

import os
import re
import shutil
import sysconfig
from pathlib import Path

from omnipitch.errors import InputError, OmnipitchError

STATUS_BAD_INPUT = 2

HOW_TO_COMPILE = (
    "pip installs only the client where the C++ does not build. "
    "docs/guides/python.md lists the packages that it needs; 'pip install -v' shows what failed"
)


def find_program() -> str:
    """OMNIPITCH_PROGRAM; else the one installed or built with this package, or the one in PATH."""
    if chosen := os.environ.get("OMNIPITCH_PROGRAM"):
        if not (found := shutil.which(chosen)):
            raise InputError(f"OMNIPITCH_PROGRAM is {chosen!r}, which is no program")
        return str(Path(found).absolute())

    source_root = Path(__file__).resolve().parents[2]
    folders = [
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
        str(source_root / "build" / "bin"),
        *os.get_exec_path(),
    ]
    if not (found := shutil.which("omnipitch", path=os.pathsep.join(folders))):
        raise OmnipitchError(f"the omnipitch program is missing. {HOW_TO_COMPILE}")
    return str(Path(found).absolute())


def announced_address(stderr: str) -> str | None:
    """Where a server listens, from what it has written to standard error so far."""
    found = re.search(r"^omnipitch: listening on (\S+)\n", stderr, re.MULTILINE)
    return found[1] if found else None


def last_error(stderr: str) -> str:
    """The error with which the program ended."""
    return stderr.rpartition("omnipitch: ")[2].strip()


def failure(status: int, stderr: str) -> OmnipitchError:
    if status == STATUS_BAD_INPUT:
        return InputError(last_error(stderr))
    return OmnipitchError(f"omnipitch ended with status {status}: {last_error(stderr)}")
