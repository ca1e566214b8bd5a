"""build.sh's installing of packages, against stand-ins for Debian's tools."""
import os
import shutil
import subprocess

import pytest


@pytest.mark.parametrize("update, install", [(0, 0), (100, 0), (0, 100)])
def test_packages_ends_as_the_install_does(source_tree, tmp_path, update, install):
    tools = tmp_path / "tools"
    tools.mkdir()
    for name, script in {
        "dpkg-query": 'case $* in *present) echo "install ok installed" ;; esac',
        "sudo": 'exec "$@"',
        "apt-get": f'[ "$1" != update ] || exit {update}; echo "$@" >asked; exit {install}',
        "autoreconf": "touch built",
    }.items():
        (tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (tools / name).chmod(0o755)
    shutil.copy(source_tree / "build.sh", tmp_path)

    result = subprocess.run(["sh", tmp_path / "build.sh", "packages", "present", "absent"],
                            env={"PATH": f"{tools}:{os.environ['PATH']}"})
    assert result.returncode == install
    asked = (tmp_path / "asked").read_text().split()
    assert "absent" in asked and "present" not in asked
    assert not (tmp_path / "built").exists()
