"""Fixtures for every test written in Python."""
import os
import pathlib
import signal
import subprocess
import sys

import pytest

SOURCE = pathlib.Path(os.environ.get("M6X09_SOURCE", pathlib.Path(__file__).parents[1])).resolve()
BUILD = pathlib.Path(os.environ.get("M6X09_BUILD", SOURCE / "build")).resolve()
WORKLOADS = SOURCE / "tests" / "workloads"

# Only there to end a hang: sanitizers and emulated hosts are slow.
TIMEOUT_SECONDS = 300

# A background job or nohup starts with these ignored, and every child would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGQUIT, signal.SIG_DFL)
signal.signal(signal.SIGHUP, signal.SIG_DFL)


def find_executable():
    """The command and the folder of its libraries, if it can do without libtool's wrapper script.
    That takes several times as long as most runs."""
    wrapper, real = BUILD / "6x09", BUILD / ".libs" / "6x09"
    if sys.platform == "linux" and real.exists() and b'relink_command=""' in wrapper.read_bytes():
        return real, real.parent
    return wrapper, None


class Command:
    """The 6x09 command, run in the test's own temporary folder."""

    def __init__(self, folder):
        self.folder = folder
        self.executable, self.libraries = find_executable()

    def prepare(self, arguments, options):
        """The arguments of Popen."""
        env = dict(options.get("env", os.environ))
        if self.libraries:
            folders = str(self.libraries), env.get("LD_LIBRARY_PATH")
            env["LD_LIBRARY_PATH"] = ":".join(filter(None, folders))
        return {"args": [self.executable, *map(str, arguments)], "cwd": self.folder, **options,
                "env": env}

    def __call__(self, *arguments, input="", status=0, **options):
        """Runs it and checks its exit status, unless that is None. Returns the CompletedProcess,
        whose stdout and stderr are bytes if `input` is, and otherwise text with its line ends
        untouched. `options` are those of subprocess.run."""
        as_text = isinstance(input, str)
        defaults = dict(timeout=TIMEOUT_SECONDS, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        if "stdin" not in options:
            defaults["input"] = input.encode() if as_text else input
        result = subprocess.run(**self.prepare(arguments, {**defaults, **options}))
        if as_text:
            result.stdout = (result.stdout or b"").decode(errors="replace")
            result.stderr = (result.stderr or b"").decode(errors="replace")
        assert status is None or result.returncode == status, result.stderr
        return result

    def start(self, *arguments, **options):
        """Starts it, and returns the Popen."""
        return subprocess.Popen(**self.prepare(arguments, options))


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)


@pytest.fixture(scope="session")
def source_tree():
    return SOURCE


@pytest.fixture(scope="session")
def build_tree():
    return BUILD


@pytest.fixture(scope="session")
def need():
    """need(found, what) skips the test unless `found`, which it returns. In CI it fails instead."""
    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is missing")
        return found
    return check


@pytest.fixture(scope="session")
def shared(need):
    """shared("firmware/x") is the path of reference data that is kept outside the tree."""
    def find(relative):
        path = pathlib.Path(os.environ.get("M6X09_SHARED", SOURCE.parent / "shared")) / relative
        need(path.exists(), path)
        return path.resolve()
    return find


class Workload:
    """A benchmark program: `image` and `source` are paths, and `checksum` is a number."""

    def __init__(self, row):
        name, self.model, checksum = row.split("\t")
        self.image = WORKLOADS / name
        self.source = self.image.with_suffix(".asm")
        self.checksum = int(checksum, 16)


@pytest.fixture(params=map(Workload, (WORKLOADS / "workloads.tsv").read_text().splitlines()),
                ids=lambda each: each.image.stem)
def workload(request):
    """Runs the test once for each workload."""
    return request.param
