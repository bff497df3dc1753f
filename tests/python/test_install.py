import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_pip_installs_from_a_git_url_into_a_fresh_environment_without_a_network(tmp_path):
    # The working tree is what is under test, so it gets a repository of its own.
    shutil.copytree(ROOT, "clone", ignore=lambda folder, names: [
        name for name in names if Path(folder) == ROOT and name.startswith((".", "build", "runs"))])
    for line in ["init -q", "add .", "-c user.name=test -c user.email=test@example.invalid commit -qm tree"]:
        subprocess.run(["git", "-C", "clone", *line.split()], check=True)
    subprocess.run([sys.executable, "-m", "venv", "fresh"], check=True)

    # Unoptimised, it builds in a fraction of the time.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["CMAKE_ARGS"] = "-DCMAKE_BUILD_TYPE=None -DLOCKSTEP_ONE_UNIT_A_TARGET=ON"
    subprocess.run(["fresh/bin/pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir",
                    f"git+file://{tmp_path}/clone"], check=True, env=environment)
    shutil.rmtree("clone")

    source = """
import importlib.metadata, importlib.resources, lockstep
assert importlib.metadata.version("lockstep") == lockstep.__version__ and "fresh" in lockstep.__file__
assert all((importlib.resources.files(lockstep) / name).is_file() for name in ["py.typed", "_core.pyi"])
assert len(lockstep.spanner([(0, 1), (1, 2), (0, 2)])) == 2 and lockstep.run("cycle:n=9", "luby-mis").valid
"""
    subprocess.run(["fresh/bin/python", "-c", source], check=True, env=environment)
