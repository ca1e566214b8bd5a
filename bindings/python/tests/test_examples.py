"""The examples, and the code in the README and the manual."""
import importlib.util
import os
import re
import subprocess
import sys

import pytest


def python_in(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.S | re.M)


def run_pytest(path, folder):
    return subprocess.run([sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", path],
                          cwd=folder, text=True, capture_output=True)


@pytest.mark.parametrize("page", ["bindings/python/README.md", "docs/python.md",
                                  "docs/harness.md", "README.md"])
def test_the_code_in_a_page(source_tree, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = python_in(source_tree / page)
    assert blocks
    names = {}
    for block in blocks:
        exec(compile(block, page, "exec"), names)
    for name, test in names.items():
        if name.startswith("test_"):
            test()


@pytest.mark.parametrize("name", ["test_arithmetic.py", "test_properties.py", "test_pins.py"])
def test_an_example(source_tree, name, tmp_path):
    if name == "test_properties.py" and not importlib.util.find_spec("hypothesis"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Hypothesis is missing")
    done = run_pytest(source_tree / "examples/python" / name, tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("mistake, summary", [
    ((), "7 passed"), (("assemble(MENDED", "assemble(FIRMWARE"), "1 failed, 6 passed")])
def test_the_tutorial(source_tree, tmp_path, mistake, summary):
    code = "\n\n".join(python_in(source_tree / "docs/testing-firmware.md"))
    (tmp_path / "test_thermostat.py").write_text(code.replace(*mistake) if mistake else code)
    done = run_pytest("test_thermostat.py", tmp_path)
    assert done.stdout.splitlines()[-1].startswith(summary), done.stdout
