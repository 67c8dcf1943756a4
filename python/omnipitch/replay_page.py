"""Has the `omnipitch` program make a log into a web page."""

import os
import subprocess
import tempfile
from pathlib import Path

from omnipitch import program


def replay_page(log: str | os.PathLike[str], **labels: str) -> str:
    """The page that `omnipitch view LOG --html` writes. `labels` are `title`, `blue_name` and
    `yellow_name`. Raises `OmnipitchError`."""
    with tempfile.TemporaryDirectory(prefix="omnipitch-") as folder:
        page = Path(folder, "replay.html")
        command = [program.find_program(), "view", str(Path(log).absolute()), f"--html={page}"]
        flags = [f"--{flag.replace('_', '-')}={text}" for flag, text in labels.items() if text]
        words = [*map(os.fsencode, command), *(flag.encode() for flag in flags)]  # in any locale
        ended = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if ended.returncode != 0:
            raise program.failure(ended.returncode, ended.stderr.decode(errors="replace"))
        return page.read_text(encoding="utf-8")
