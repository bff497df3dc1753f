import os
import shlex
import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the lockstep command."""
    def call(line):
        return subprocess.run([os.environ["LOCKSTEP_BINARY"], *shlex.split(line)], capture_output=True, text=True)
    return call


@pytest.fixture
def script(tmp_path):
    """Runs Python source in new processes, and gives what they printed."""
    def call(source, ranks=1):
        (tmp_path / "script.py").write_text(source)
        launcher = [*os.environ["LOCKSTEP_MPIRUN"].split(), "-n", str(ranks)] if ranks > 1 else []
        done = subprocess.run([*launcher, sys.executable, "script.py"], capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout
    return call
