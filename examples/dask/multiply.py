"""Checks a 16 x 16 bit multiplication on all 2**32 inputs, on a Dask cluster.

    python multiply.py                     all of them, on this computer's cores
    python multiply.py --tasks 16          a sample: 16 of the 4,096 tasks, evenly spaced
    python multiply.py --scheduler URL     on a cluster of yours, whose workers have lib6x09
"""
from __future__ import annotations

import argparse
import copy
import logging
import os
import pathlib
import sys
from types import SimpleNamespace
from typing import Any

import numpy
from distributed import Client, Nanny, Scheduler, SpecCluster, progress

import lib6x09

WORDS = 1 << 16
ROWS = 16  # values of X in a task, each with every Y
TASKS = WORDS // ROWS


def check(task: int, harness: lib6x09.Harness) -> SimpleNamespace:
    xs, ys = range(task * ROWS, (task + 1) * ROWS), range(WORDS)
    # A worker's threads share what it was sent, and a machine serves one thread at a time.
    result = copy.deepcopy(harness).sweep("multiply", x=xs, y=ys, keep=("d", "x", "cycles"))

    def inputs(index: int) -> tuple[int, int]:
        return xs[index // WORDS], ys[index % WORDS]

    products = numpy.asarray(result.d).astype(numpy.uint32) << 16 | numpy.asarray(result.x)
    expected = numpy.outer(numpy.array(xs, numpy.uint32), numpy.array(ys, numpy.uint32))
    wrong = numpy.flatnonzero(products != expected.ravel())
    slowest = int(numpy.argmax(result.cycles))
    return SimpleNamespace(calls=len(result), wrong=len(wrong),
                           first_wrong=inputs(int(wrong[0])) if len(wrong) else None,
                           most_cycles=result.cycles[slowest], slowest=inputs(slowest))


def local_cluster(workers: int) -> SpecCluster:
    """A LocalCluster may serve its status pages to the network, even without a dashboard."""
    private: dict[str, Any] = {"host": "127.0.0.1", "dashboard": False,
                               "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": {**private, "nthreads": 1, "silence_logs": logging.ERROR}}
    return SpecCluster(scheduler={"cls": Scheduler, "options": {**private, "port": 0}},
                       workers=dict.fromkeys(range(workers), worker), silence_logs=logging.ERROR)


def run(client: Client, harness: lib6x09.Harness, count: int) -> list[SimpleNamespace]:
    tasks = [(index + 1) * TASKS // count - 1 for index in range(count)]
    futures = client.map(check, tasks, harness=harness, pure=False)
    progress(futures, notebook=False)
    return list(client.gather(futures))


def report(findings: list[SimpleNamespace]) -> int:
    wrong = sum(each.wrong for each in findings)
    worst = max(findings, key=lambda each: int(each.most_cycles))
    x, y = worst.slowest
    print(f"\n{sum(each.calls for each in findings):,} products, {wrong:,} wrong")
    print(f"Worst case: {worst.most_cycles} cycles, for ${x:04X} * ${y:04X}")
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
