import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["LOCKSTEP_BINARY"]).parent
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
WORKS = """
import importlib.metadata, importlib.resources, lockstep
assert importlib.metadata.version("lockstep-sim") == lockstep.__version__
assert all((importlib.resources.files(lockstep) / name).is_file() for name in ["py.typed", "_core.pyi"])
assert len(lockstep.spanner([(0, 1), (1, 2), (0, 2)])) == 2 and lockstep.run("cycle:n=9", "luby-mis").valid
print(lockstep.__file__)
"""


def in_fresh_environment(*arguments, **options):
    return subprocess.run([Path("fresh/bin/python").absolute(), "-B", *arguments], check=True, env=ENVIRONMENT,
                          text=True, stdout=subprocess.PIPE, **options).stdout.strip()


def install(*what):
    """With the module that is under test, so that nothing is compiled again."""
    in_fresh_environment("-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir",
                         "--config-settings", f"build-dir={BUILD}", *what)


@pytest.fixture(autouse=True)
def clone_and_environment():
    # The working tree is what is under test, so it gets a repository of its own.
    shutil.copytree(ROOT, "clone", ignore=lambda folder, names: [
        name for name in names if Path(folder) == ROOT and name.startswith((".", "build", "runs", "tests"))])
    for line in ["init -q", "add .", "-c user.name=test -c user.email=test@example.invalid commit -qm tree"]:
        subprocess.run(["git", "-C", "clone", *line.split()], check=True)
    subprocess.run([sys.executable, "-m", "venv", "fresh"], check=True)


def test_pip_installs_from_a_git_url_without_a_network(tmp_path):
    install(f"git+file://{tmp_path}/clone")
    shutil.rmtree("clone")
    assert Path(in_fresh_environment("-c", WORKS)).resolve().is_relative_to(tmp_path / "fresh")


def test_an_editable_install_runs_the_sources():
    install("-e", "./clone")
    assert Path(in_fresh_environment("-c", WORKS)).resolve() == ROOT / "python/lockstep/__init__.py"


def test_the_source_distribution_has_all_that_cmake_needs(tmp_path):
    name = in_fresh_environment("-c", f"import backend; print(backend.build_sdist({str(tmp_path)!r}))",
                                cwd="clone/python/packaging")
    with tarfile.open(name) as archive:
        archive.extractall()
    in_fresh_environment("-c", "import backend; backend._configure(backend.ROOT / 'build')",
                         cwd=Path(name.removesuffix(".tar.gz"), "python/packaging"))
    assert "binding" in Path(name.removesuffix(".tar.gz"), "build/compile_commands.json").read_text()
