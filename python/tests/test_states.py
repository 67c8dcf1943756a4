"""Saved states on a server."""

import numpy as np
import pytest

import omnipitch
from omnipitch import InputError, Operator
from support import ROOT, run_omnipitch


def test_an_operator_takes_a_run_to_another_server(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))  # for the key that signs states
    settings = {"duration": 4, "flags": ["--paused"]}
    with omnipitch.serve("crowd", seed=2, **settings) as first, Operator(first.address) as operator:
        assert operator.step(90) == 90
        state = operator.get_state()
    with omnipitch.serve("crowd", **settings) as second, Operator(second.address) as operator:
        with pytest.raises(InputError, match="damaged"):
            operator.set_state(state[:-1])
        with pytest.raises(InputError, match="the state is a str"):
            operator.set_state(state.decode("latin-1"))
        assert operator.pause() == 0
        assert operator.set_state(state) == 90
        operator.resume()
        assert second.wait() == run_omnipitch("run", "crowd", "--seed", 2, "--duration", 4)


def test_a_log_of_format_3_begins_at_the_restored_tick():
    log = omnipitch.load_log(ROOT / "tests" / "released" / "format-3.log")
    np.testing.assert_allclose(log.time, np.arange(60, 64) / 60)
    assert log.seed == 7
