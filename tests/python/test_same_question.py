"""One question gets one answer, from the command, C++ and Python."""
import json
import os
import subprocess
from collections import namedtuple
from pathlib import Path

import networkx as nx
import pytest

import lockstep

# A row is: two ends, a length, a cost, and whether the spanner to check has it. Rows are in the order of their ends.
Question = namedtuple("Question", "rows stretch least_cost is_valid faults kind weights_are",
                      defaults=(0, "vertex", None))
LONG_WAY_ROUND = [(0, 1, 40, 1, 1), (0, 2, 3, 5, 0), (1, 2, 40, 1, 1)]
TWO_CIRCUITS = [(0, 1, 9, 1, 1), (0, 1, 9, 2, 0), (0, 1, 9, 4, 0), (1, 2, 5, 1, 1)]
DEAR_AND_CHEAP = [(0, 1, 20, 700, 0), (0, 1, 23, 3, 1)]
QUESTIONS = {
    "lengths below stretch 2": Question(LONG_WAY_ROUND, 1.999, 6, False),
    "lengths at stretch 2": Question(LONG_WAY_ROUND, 2, 6, False),
    "lengths above stretch 2": Question(LONG_WAY_ROUND, 3, 6, False),
    "hops at stretch 2": Question(LONG_WAY_ROUND, 2, 2, True, weights_are="costs"),
    "hops at stretch 3": Question(LONG_WAY_ROUND, 3, 2, True, weights_are="costs"),
    "a cut beside a spare": Question(TWO_CIRCUITS, 3, 4, False, 1, "edge"),
    "two cuts beside two spares": Question(TWO_CIRCUITS, 3, 8, False, 2, "edge"),
    "a failed site takes all circuits": Question(TWO_CIRCUITS, 3, 2, True, 1),
    "the cheap link is short enough": Question(DEAR_AND_CHEAP, 1.2, 3, True),
    "the cheap link is too long": Question(DEAR_AND_CHEAP, 1.1, 700, False),
    "a sum that is rounded up": Question([(0, 1, 1.1, 1, 1), (0, 2, 3.3, 1, 0), (1, 2, 2.2, 1, 1)], 1, 2, True),
    "a sum that is too long": Question([(0, 1, 1.1, 1, 1), (0, 2, 3.2999999, 1, 0), (1, 2, 2.2, 1, 1)], 1, 3, False),
    "sums that overflow": Question([(0, 1, 1.5e308, 1, 1), (0, 2, 1.5e308, 2, 0), (1, 2, 1.5e308, 1, 1)], 2, 2, True),
    "and are too long": Question([(0, 1, 1.5e308, 1, 1), (0, 2, 1.5e308, 2, 0), (1, 2, 1.5e308, 1, 1)], 1.9, 4, False),
}


def ask_command(question, command):
    for name, rows in ("g.csv", question.rows), ("s.csv", [row for row in question.rows if row[4]]):
        Path(name).write_text("from,to,length,price\n" + "".join("%d,%d,%r,%r\n" % row[:4] for row in rows))
    flags = (f"--graph g.csv --set cost_key=price --stretch {question.stretch} --faults {question.faults} "
             f"--set fault_kind={question.kind}" + " --set weights_are=costs" * bool(question.weights_are))
    assert command(f"run {flags} --out run").returncode == 0
    spanner = json.loads(Path("run/summary.json").read_text())["spanner"]
    assert spanner["lower_bound"] <= spanner["cost"]
    return spanner["cost"], {0: True, 1: False}[command(f"verify {flags} --spanner s.csv").returncode]


def ask_cpp(question, _):
    lines = [(question.stretch, question.faults, question.kind, question.weights_are), *question.rows]
    cost, is_valid = subprocess.run([os.environ["LOCKSTEP_ASK_BINARY"]], capture_output=True, text=True, check=True,
                                    input="\n".join(" ".join(map(str, line)) for line in lines)).stdout.split()
    return float(cost), is_valid == "1"


def ask_python(question, _):
    graph, spanner = (nx.MultiGraph((u, v, {"length": length, "price": price})
                                    for u, v, length, price, mark in question.rows if mark >= least)
                      for least in (0, 1))
    request = dict(stretch=question.stretch, weight="length", faults=question.faults, fault_kind=question.kind,
                   weights_are=question.weights_are)
    return lockstep.find_spanner(graph, cost="price", **request).cost, lockstep.verify(graph, spanner, **request).valid


@pytest.mark.parametrize("ask", [ask_command, ask_cpp, ask_python])
@pytest.mark.parametrize("name", QUESTIONS)
def test_the_least_cost_and_the_verdict(name, ask, command):
    question = QUESTIONS[name]
    assert ask(question, command) == (question.least_cost, question.is_valid)


def test_an_algorithm_that_is_defined_on_costs_says_so_and_asks_of_lengths():
    graph = nx.complete_graph(4)
    for name in "weight", "length":
        nx.set_edge_attributes(graph, 2.5, name)
    assert lockstep.find_spanner(graph, 2, "weight", algorithm="ft2-central").in_hops
    assert not lockstep.find_spanner(graph, 2, "weight").in_hops
    with pytest.raises(lockstep.InputError, match="weights_are='?costs"):
        lockstep.spanner(graph, 2, "length", algorithm="ft2-central")
    assert lockstep.find_spanner(graph, 2, "length", algorithm="ft2-central", weights_are="costs").in_hops
