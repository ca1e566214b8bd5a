"""What the Python package costs, beside the C engine and a bare ctypes call in the same run."""
from __future__ import annotations

import ctypes
import os
import pickle
import sys
import time
import timeit
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
os.environ.setdefault("M6X09_LIBRARY_PATH",
                      os.path.join(os.environ.get("M6X09_BUILD", SOURCE / "build"), ".libs"))
sys.dont_write_bytecode = True

import lib6x09  # noqa: E402

CYCLES = 50_000_000
ROUNDS = 15
ROUTINES = """
add     pshs  b
        adda  ,s+
        rts
square  tfr   a,b
        mul
        std   $20
        rts
"""


def workload() -> lib6x09.CPU:
    cpu = lib6x09.CPU("mc6809")
    cpu.load(SOURCE / "tests/workloads/mc6809-crc32.s19")
    cpu.reset()
    return cpu


def seconds(statements: dict[str, str], number: int, names: dict[str, Any],
            turns: int = ROUNDS) -> list[float]:
    """The best time of each statement. They take turns, so that other load treats them alike."""
    timers = [timeit.Timer(each, timer=time.thread_time, globals=names)
              for each in statements.values()]
    rounds = [[timer.timeit(number) / number for timer in timers] for _ in range(turns)]
    return [min(times) for times in zip(*rounds)]


def add_and_remove_hooks(count: int) -> None:
    cpu = lib6x09.CPU()
    for hook in [cpu.on_write(address, address, print) for address in range(count)]:
        hook.remove()


def main() -> None:
    library = ctypes.CDLL(lib6x09.library_path)
    bare, run_in_c = library.m6x09_cpu_cycles, library.m6x09_cpu_run
    bare.argtypes, bare.restype = [ctypes.c_void_p], ctypes.c_uint64
    run_in_c.argtypes = [ctypes.c_void_p, ctypes.c_uint64]
    cpu, hooked, harness = workload(), workload(), lib6x09.Harness(ROUTINES)
    pointer = cpu._handle.value
    hooked.on_write(0x9000, 0x90FF, print)
    hooked.on_execute(0x9000, 0x90FF, print)
    banked, bank = lib6x09.CPU(), bytearray(0x4000)
    pickled = pickle.dumps(harness)
    names = {**globals(), **locals()}

    runs = {"one m6x09_cpu_run": f"run_in_c(pointer, {CYCLES})", "run": f"cpu.run({CYCLES})",
            "run, with hooks elsewhere": f"hooked.run({CYCLES})"}
    times = seconds(runs, 1, names)
    print(f"{'Python':<28}{'MHz':>8}{'of C':>12}")
    for name, each in zip(runs, times):
        print(f"{name:<28}{CYCLES / each / 1e6:8.0f}{times[0] / each:12.0%}")

    calls = {"bare ctypes call": "bare(pointer)", "step": "cpu.step()",
             "step_cycles": "cpu.step_cycles()", "tick": "cpu.tick()", "read a register": "cpu.a",
             "switch a bank": "banked.map_ram(0x8000, 0xBFFF, bank)",
             "harness call": "harness.call('add', a=1, b=2)",
             "harness call with 2 writes": "harness.call('square', a=3)"}
    times = seconds(calls, 5000, names)
    print(f"\n{'':<28}{'ns':>8}{'bare calls':>12}")
    for name, each in zip(calls, times):
        print(f"{name:<28}{each * 1e9:8.0f}{each / times[0]:12.1f}")

    sweeps = {name: (f"[harness.call('{name}', a=a, b=b) for a in range(16) for b in range(256)]",
                     f"harness.sweep('{name}', a=range(256), b=range(256))")
              for name in ("add", "square")}
    print(f"\n{'Each call of a sweep':<28}{'ns':>8}{'times a loop':>14}")
    for name, (loop, sweep) in sweeps.items():
        looped, swept = seconds({"loop": loop, "sweep": sweep}, 1, names)
        print(f"{name:<28}{swept / 65536 * 1e9:8.0f}{looped * 16 / swept:14.1f}")

    jobs = {"make a CPU": "lib6x09.CPU()", "pickle a harness": "pickle.dumps(harness)",
            "unpickle it": "pickle.loads(pickled)"}
    print(f"\n{'':<28}{'us':>8}{'bare calls':>12}")
    for name, each in zip(jobs, seconds(jobs, 20, names)):
        print(f"{name:<28}{each * 1e6:8.0f}{each / times[0]:12.0f}")

    few, many = seconds({str(n): f"add_and_remove_hooks({n})" for n in (2000, 20000)}, 1, names, 3)
    print(f"\nAdding and removing 20,000 hooks takes {many:.2f} s, {many / few:.1f} times 2,000")


if __name__ == "__main__":
    main()
