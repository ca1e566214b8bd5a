"""Points the tests, and the processes that they start, at this package and the build tree."""
import os
import pathlib
import signal
import subprocess
import sys

import pytest

PACKAGE = pathlib.Path(__file__).resolve().parents[1]
SOURCE = PACKAGE.parents[1]
BUILD = pathlib.Path(os.environ.get("M6X09_BUILD", SOURCE / "build")).resolve()

# A background job starts with Ctrl-C ignored, and every child would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

os.environ["M6X09_LIBRARY_PATH"] = str(BUILD / ".libs")
os.environ["PYTHONPATH"] = str(PACKAGE)
sys.path.insert(0, str(PACKAGE))
if not any(BUILD.glob(".libs/lib6x09.*.*")) and not os.environ.get("CI"):
    sys.stderr.write(f"there are no shared libraries in {BUILD}\n")
    os._exit(77)  # which automake counts as a skip


@pytest.fixture(scope="session")
def source_tree():
    return SOURCE


@pytest.fixture
def run_command(tmp_path, monkeypatch):
    """run_command(*words) is `6x09 run` in the test's own folder, which becomes the current one."""
    monkeypatch.chdir(tmp_path)
    if not (BUILD / "6x09").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the command is not built")

    def run(*words):
        return subprocess.run([BUILD / "6x09", "run", *map(str, words)], capture_output=True,
                              stdin=subprocess.DEVNULL, timeout=300)
    return run


@pytest.fixture
def start():
    """start(source, model) is a CPU with that source at 0100, and PC there."""
    import lib6x09

    def make(source, model="mc6809"):
        cpu = lib6x09.CPU(model)
        cpu.load(lib6x09.assemble(source, model, origin=0x100))
        cpu.pc, cpu.s = 0x100, 0x7F if "05" in model else 0x8000
        return cpu
    return make
