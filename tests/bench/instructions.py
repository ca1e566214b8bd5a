"""Counts the host instructions that each way of driving a CPU takes, with callgrind.

Unlike a time, the count does not drift. If M6X09_BASELINE names another build, it is counted too.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("M6X09_BUILD", "build")).resolve()
PROGRAM = BUILD / "tests/bench/.libs/driving"
WAYS = "long step step_cycles lines banks scattered waits callback cb_step tick".split()
CYCLES = 500_000


def count(model, way, library):
    """Instructions for 100 emulated cycles over the model's workloads, or None."""
    environment = {**os.environ, "LD_LIBRARY_PATH": str(BUILD / ".libs"),
                   "M6X09_BASELINE": library}
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            ["valgrind", "--tool=callgrind", f"--callgrind-out-file={folder}/out",
             "--toggle-collect=drive_until*", PROGRAM, model, way, str(CYCLES)],
            env=environment, text=True, capture_output=True)
    if done.returncode:
        return None
    instructions = int(re.search(r"Collected : (\d+)", done.stderr)[1])
    return 100 * instructions / sum(map(float, done.stdout.split()))


def print_row(title, values):
    print(f"{title:18}" + "".join(f"{value:12.0f}" if value else f"{'-':>12}" for value in values),
          flush=True)


def main():
    if not shutil.which("valgrind") or not PROGRAM.exists():
        print("SKIP: counting instructions needs valgrind and the shared library")
        return
    print("Host instructions for 100 cycles\n" + " " * 18 + "".join(f"{way:>12}" for way in WAYS))
    for model in sys.argv[1:] or ("mc6809", "hd6309", "m6805"):
        print_row(model, [count(model, way, str(BUILD / ".libs/lib6x09.so")) for way in WAYS])
        if baseline := os.environ.get("M6X09_BASELINE"):
            print_row("  baseline", [count(model, way, baseline) for way in WAYS])


if __name__ == "__main__":
    main()
