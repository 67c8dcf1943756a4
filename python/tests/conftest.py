import os

import pytest

pytest.register_assert_rewrite("support")

# NumPy would start a thread for each core in every process that the tests start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _no_seat_from_the_shell(monkeypatch):
    for name in ("ADDRESS", "TEAM", "ROBOT", "TOKEN", "TOKENS"):
        monkeypatch.delenv(f"OMNIPITCH_{name}", raising=False)
