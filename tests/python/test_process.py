"""The package as a guest in someone's process."""

import os
import pty
import subprocess
import sys

import pytest


@pytest.mark.parametrize("order", ["import lockstep; from mpi4py import MPI",
                                   "import lockstep; lockstep.rank(); from mpi4py import MPI"])
def test_it_works_beside_mpi4py(order, script):
    assert script(f"""
{order}
run = lockstep.run("cycle:n=10", "luby-mis")
assert run.summary["execution"]["ranks"] == 2 and lockstep.rank() == MPI.COMM_WORLD.rank
if lockstep.rank() == 1:
    assert len(lockstep.spanner([(0, 1), (1, 2), (0, 2)])) == 2
print(MPI.COMM_WORLD.allreduce(1), end="", flush=True)
""", ranks=2) == "22"


def test_importing_starts_no_mpi_and_loads_no_graph_library(script):
    script("""
import sys, mpi4py, lockstep
mpi4py.rc.initialize = False
from mpi4py import MPI
lockstep.spanner([(0, 1)])
assert not MPI.Is_initialized() and not {"networkx", "numpy", "pandas"} & set(sys.modules)
""", ranks=2)


# Each would take hours. The thread that interrupts can run only if the GIL is free.
@pytest.mark.parametrize("call", [
    "lockstep.spanner(dense, 3, faults=1, effort=1e6)",
    "lockstep.spanner(dense, 2, faults=1, effort=1e6)",
    "lockstep.spanner([(u, v, 1 + u * v % 7) for u, v in dense], 2, 'weight', faults=1, effort=1e6)",
    "lockstep.run('grid:rows=99,cols=99', 'exchange', rounds=10**7)",
    "lockstep.sweep('grid:rows=99,cols=99', 'exchange', rounds=10**7, seeds=99)",
    "lockstep.run('path:n=3', stuck, loss=0.1)",
    "lockstep.sweep('path:n=3', stuck, seeds=99)",
])
def test_ctrl_c_stops_a_long_call_and_the_next_works(call, script):
    assert script(f"""
import os, signal, threading, lockstep
signal.signal(signal.SIGINT, signal.default_int_handler)
dense = [(u, v) for u in range(150) for v in range(u) if (u * v + u) % 5 < 2]

def stuck(node):
    while True:
        pass

threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    print(len(lockstep.spanner([(0, 1), (1, 2), (0, 2)])))
""") == "2\n"


@pytest.mark.parametrize("call", [
    "endless()", "lockstep.run('path:n=3', stuck)", "await asyncio.to_thread(endless)",
    "asyncio.get_running_loop().add_signal_handler(signal.SIGINT, int); endless()",
])
def test_ctrl_c_works_under_asyncio(call, script):
    assert script(f"""
import asyncio, os, signal, threading, lockstep
signal.signal(signal.SIGINT, signal.default_int_handler)

def endless():
    lockstep.run('grid:rows=99,cols=99', 'exchange', rounds=10**7)

def stuck(node):
    while True:
        pass

async def main():
    handler = signal.getsignal(signal.SIGINT)
    lockstep.spanner([(0, 1)])
    assert signal.getsignal(signal.SIGINT) is handler
    threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT]).start()
    {call}

try:
    asyncio.run(main())
except KeyboardInterrupt:
    print(len(lockstep.spanner([(0, 1), (1, 2), (0, 2)])))
""") == "2\n"


def test_progress_shows_on_a_terminal():
    reader, terminal = pty.openpty()
    source = "import lockstep; lockstep.run('grid:rows=99,cols=99', 'exchange', rounds=10**7)"
    with subprocess.Popen([sys.executable, "-c", source], stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(reader, 200)
        process.kill()
    assert b"of 10000000" in shown
