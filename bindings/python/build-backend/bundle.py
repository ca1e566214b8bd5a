"""Compiles both C libraries into one shared object, without autotools."""
from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

NAME = {"darwin": "lib6x09-bundle.1.dylib",
        "win32": "lib6x09-bundle-1.dll"}.get(sys.platform, "lib6x09-bundle.so.1")

SOURCE_LIST = "lib6x09/sources.mk"


def read_lists(root: Path) -> dict[str, list[str]]:
    """The lists of files that every build shares."""
    lists: dict[str, list[str]] = {}
    for line in (root / SOURCE_LIST).read_text().splitlines():
        if line and not line.startswith("#"):
            name, item = line.split(" += ")
            lists.setdefault(name, []).append(item)
    return lists


def _words(variable: str) -> list[str]:
    return shlex.split(os.environ.get(variable, ""))


def _compiler() -> list[str]:
    command = _words("CC") or [next(filter(shutil.which, ("cc", "gcc", "clang")), "cc")]
    if not shutil.which(command[0]):
        sys.exit(f"lib6x09 needs a C compiler, and {command[0]} was not found. Install one and set "
                 "CC, or set M6X09_BUNDLE=0 to use an installed lib6x09.")
    return command


def build(root: Path, work: Path) -> Path:
    """`root` has the folders include and lib6x09. All that is made goes in `work`."""
    compiler = [*_compiler(), "-std=c11", "-O2", "-fPIC", "-fvisibility=hidden", *_words("CFLAGS")]
    includes = ["-Iinclude", "-Ilib6x09", *["-DDLL_EXPORT"] * (sys.platform == "win32")]

    def run(*command: str | Path) -> None:
        if subprocess.run(command, cwd=root).returncode:
            sys.exit(f"this command failed: {shlex.join(map(str, command))}")

    def compile_one(source: str) -> Path:
        output = work / (source.replace("/", "-") + ".o")
        run(*compiler, *includes, f"-I{work}", "-c", source, "-o", output)
        return output

    def compile_all(*sources: str) -> list[Path]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(compile_one, (each for each in sources if each.endswith(".c"))))

    lists, tool = read_lists(root), work / "assemble-firmware"
    objects = compile_all(*lists["engine_sources"], *lists["library_sources"])  # the slowest first
    run(*compiler, *includes, *lists["firmware_tool_main"], *objects, *_words("LDFLAGS"),
        "-o", tool)
    for firmware in lists["firmware"]:
        source, *placement = firmware.split(":")
        array = (work / source).with_suffix(".inc")
        array.parent.mkdir(parents=True, exist_ok=True)
        run(tool, source, array, *placement)
    objects += compile_all(*lists["boards_sources"])
    # Its calls to itself must not go to another lib6x09 that the process has loaded.
    symbolic = ["-Wl,-Bsymbolic"] * (sys.platform not in ("darwin", "win32"))
    run(*compiler, "-shared", *symbolic, *objects, *_words("LDFLAGS"), "-o", work / NAME)
    return work / NAME
