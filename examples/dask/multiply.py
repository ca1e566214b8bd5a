"""Checks a 16 x 16 bit multiplication on all 2**32 inputs, on a Dask cluster.

    python multiply.py                     all of them, on this computer's cores
    python multiply.py --tasks 16          a sample: 16 of the 4,096 tasks, evenly spaced
    python multiply.py --scheduler URL     on a cluster of yours, whose workers have lib6x09
"""
from __future__ import annotations

import argparse
import copy
import os
import pathlib
import sys
from typing import NamedTuple

import numpy
from distributed import Client, Nanny, Scheduler, SpecCluster, progress

import lib6x09

WORDS = 1 << 16
ROWS = 16  # values of X in a task, each with every Y
TASKS = WORDS // ROWS


class Findings(NamedTuple):
    calls: int
    wrong: int
    first_wrong: tuple[int, int] | None
    slowest: tuple[int, tuple[int, int]]  # its cycles, and X and Y


def check(task: int, harness: lib6x09.Harness) -> Findings:
    xs, ys = range(task * ROWS, (task + 1) * ROWS), range(WORDS)
    # A worker's threads share what it was sent, and a machine serves one thread at a time.
    result = copy.deepcopy(harness).sweep("multiply", x=xs, y=ys, keep=("d", "x", "cycles"))

    def inputs(index: int) -> tuple[int, int]:
        return xs[index // WORDS], ys[index % WORDS]

    products = numpy.asarray(result.d).astype(numpy.uint32) << 16 | numpy.asarray(result.x)
    expected = numpy.outer(numpy.array(xs, numpy.uint32), numpy.array(ys, numpy.uint32))
    wrong = numpy.flatnonzero(products != expected.ravel())
    slowest = int(numpy.argmax(result.cycles))
    return Findings(len(result), len(wrong), inputs(int(wrong[0])) if len(wrong) else None,
                    (result.cycles[slowest], inputs(slowest)))


def local_cluster(workers: int) -> SpecCluster:
    """A LocalCluster may serve its status pages to the network, even without a dashboard."""
    private: dict[str, object] = {"host": "127.0.0.1", "dashboard": False,
                                  "dashboard_address": "127.0.0.1:0"}
    return SpecCluster(
        scheduler={"cls": Scheduler, "options": {**private, "port": 0}},
        workers={number: {"cls": Nanny, "options": {**private, "nthreads": 1}}
                 for number in range(workers)}, silence_logs="error")


def run(client: Client, harness: lib6x09.Harness, count: int) -> list[Findings]:
    tasks = [(index + 1) * TASKS // count - 1 for index in range(count)]
    futures = client.map(check, tasks, harness=harness, pure=False)
    progress(futures, notebook=False)
    return list(client.gather(futures))


def report(findings: list[Findings]) -> int:
    wrong = sum(each.wrong for each in findings)
    cycles, (x, y) = max((each.slowest for each in findings), key=lambda slowest: slowest[0])
    print(f"\n{sum(each.calls for each in findings):,} products, {wrong:,} wrong")
    print(f"Worst case: {cycles} cycles, for ${x:04X} * ${y:04X}")
    for x, y in [each.first_wrong for each in findings if each.first_wrong][:1]:
        print(f"First wrong: ${x:04X} * ${y:04X}")
    return 1 if wrong else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("source", nargs="?", type=pathlib.Path,
                        default=pathlib.Path(__file__).with_suffix(".asm"))
    parser.add_argument("--tasks", type=int, default=TASKS, help=f"from 1 to {TASKS}")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="of the local cluster")
    parser.add_argument("--scheduler", help="the address of a cluster to use instead")
    options = parser.parse_args()
    if not 1 <= options.tasks <= TASKS or options.workers < 1:
        parser.error(f"it takes from 1 to {TASKS} tasks, and at least one worker")

    harness = lib6x09.Harness(options.source, limit=1000)
    if options.scheduler:
        with Client(options.scheduler) as client:
            return report(run(client, harness, options.tasks))
    with local_cluster(options.workers) as cluster, Client(cluster) as client:
        return report(run(client, harness, options.tasks))


if __name__ == "__main__":
    sys.exit(main())
