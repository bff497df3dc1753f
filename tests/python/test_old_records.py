"""Runs of Python programs that were stored in format 2 keep their messages and figures."""

import collections
import shutil
from pathlib import Path

import numpy as np
import pytest

import lockstep

Pair = collections.namedtuple("Pair", "first second")


def loose(node):
    node.decide()
    node.broadcast([Pair(np.int64(node.id), np.arange(2)), collections.Counter("aa")])
    return sum(message[0][0] for message in (yield).values())


@lockstep.program(checker="spanner")
def unannounced(node):
    return [port for port in node.ports if (port + node.id) % 2]


@pytest.mark.parametrize("name, program", [("loose", loose), ("unannounced", unannounced)])
def test_it_replays_and_resumes(name, program):
    shutil.copytree(Path(__file__).parents[1] / "records" / "python-format-2" / name, "old")
    before = lockstep.load("old", program)
    assert before.replay()
    Path("old/summary.json").unlink()
    after = lockstep.run(algorithm=program, out="old", resume=True)
    assert (after.digest, after.summary["decided"]) == (before.digest, before.summary["decided"]) and after.replay()
