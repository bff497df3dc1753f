"""The hooks by which pip builds Lockstep (PEP 517, and PEP 660 for editable installs).

They use CMake and the standard library alone, so a fresh virtual environment needs no download.
CMAKE_ARGS gives further options for CMake, and CMAKE_BUILD_PARALLEL_LEVEL the number of jobs.
`--config-settings build-dir=DIR` builds in DIR, and reuses what is compiled there.
"""

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "algorithms", "api", "cli", "cmake",
           "experiments", "graph", "lp", "python", "scripts", "sim", "support"]
DISTRIBUTION = "lockstep_sim"
ADVICE = ("On Debian 12, install what Lockstep needs with\n"
          "  sudo apt-get install {}\nand then try again.")

ConfigSettings = dict[str, str] | None


def _version() -> str:
    return str(re.findall(r"project\(lockstep VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    fields = [("Metadata-Version", "2.4"), ("Name", project["name"]), ("Version", _version()),
              ("Summary", project["description"]), ("Author", project["authors"][0]["name"]),
              ("Keywords", ",".join(project["keywords"])), ("License-Expression", project["license"]),
              ("License-File", "LICENSE"), ("Requires-Python", project["requires-python"]),
              *(("Classifier", classifier) for classifier in project["classifiers"]),
              ("Description-Content-Type", "text/markdown")]
    head = "".join(f"{name}: {value}\n" for name, value in fields)
    return head.encode() + b"\n" + (ROOT / "README.md").read_bytes()


def _advice() -> str:
    lists = [ROOT / "scripts" / f"packages{kind}.txt" for kind in ("", "-optional", "-python")]
    lines = [line for file in lists for line in file.read_text().splitlines()]
    return ADVICE.format(" ".join(line for line in lines if not line.startswith("#")))


def _configure(build: Path) -> None:
    options = ["-DLOCKSTEP_BUILD_PYTHON=ON", "-DLOCKSTEP_BUILD_TESTS=OFF", "-DLOCKSTEP_INSTALL=OFF",
               f"-DPython_EXECUTABLE={sys.executable}"]
    if shutil.which("ninja"):
        options.append("-GNinja")
    try:
        import pybind11
        options.append(f"-Dpybind11_DIR={pybind11.get_cmake_dir()}")
    except ImportError:
        pass
    options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
    try:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, *options], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"CMake could not configure Lockstep. {_advice()}") from error


def _compile(usual_build: Path, config_settings: ConfigSettings) -> Path:
    """Returns the folder of the built package."""
    build = Path((config_settings or {}).get("build-dir", usual_build)).resolve()
    # A folder that has the module for this Python keeps the options that it was given.
    if not (build / "python" / "lockstep" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}").exists():
        _configure(build)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", build, "--target", "lockstep_python", "--parallel", jobs], check=True)
    return build / "python" / "lockstep"


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    info = f"{DISTRIBUTION}-{_version()}.dist-info"
    files[f"{info}/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: lockstep\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{DISTRIBUTION}-{_version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
    return name


def build_wheel(wheel_directory: str, config_settings: ConfigSettings = None,
                metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        files = {f"lockstep/{file.name}": file.read_bytes()
                 for file in sorted(_compile(Path(build), config_settings).iterdir()) if file.is_file()}
    return _write_wheel(wheel_directory, files)


def build_editable(wheel_directory: str, config_settings: ConfigSettings = None,
                   metadata_directory: object = None) -> str:
    """The built package's Python files are links to the sources, so a change to one counts at once."""
    package = _compile(ROOT / "build-editable", config_settings)
    return _write_wheel(wheel_directory, {f"{DISTRIBUTION}.pth": os.fsencode(package.parent) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: ConfigSettings = None) -> str:
    stem = f"{DISTRIBUTION}-{_version()}"
    with (tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive,
          tempfile.NamedTemporaryFile() as metadata):
        metadata.write(_metadata())
        metadata.flush()
        archive.add(metadata.name, f"{stem}/PKG-INFO")
        for source in SOURCES:
            archive.add(ROOT / source, f"{stem}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
    return f"{stem}.tar.gz"
