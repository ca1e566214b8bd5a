"""The tests that need NumPy and Dask. `make check` leaves them out, and .ci/dask runs them."""
import subprocess
import sys

import numpy
import pytest

import lib6x09

# By the data sheet: PSHS and LEAS; four LDA, LDB, MUL and STD; twice ADDD, BCC and INC; the exit.
WORST_CYCLES = 9 + 5 + 4 * (5 + 5 + 11 + 6) - 1 + 2 * (7 + 3 + 6) + 9 + 5 + 5


def test_numpy_gives_and_takes_buffers():
    harness = lib6x09.Harness("add pshs b\n adca ,s+\n rts")
    for a in numpy.arange(4), numpy.arange(4, dtype=">u2"), numpy.arange(8, dtype="u1")[::2] // 2:
        result = harness.sweep("add", a=a, b=numpy.uint8(5), carry=numpy.array([False, True]))
        assert numpy.asarray(result.a).tolist() == [5, 6, 6, 7, 7, 8, 8, 9]
    assert numpy.asarray(result.cycles).ctypes.data == result.cycles.buffer_info()[0]
    with pytest.raises(lib6x09.RangeError):
        harness.sweep("add", a=numpy.array([-1]))


@pytest.fixture
def run_example(source_tree, tmp_path):
    def run(source, tasks):
        (tmp_path / "routine.asm").write_text(source)
        return subprocess.run([sys.executable, source_tree / "examples/dask/multiply.py",
                               "routine.asm", f"--tasks={tasks}", "--workers=2"], cwd=tmp_path,
                              text=True, capture_output=True, timeout=300)
    return run, (source_tree / "examples/dask/multiply.asm").read_text()


def test_a_share_of_the_example(run_example):
    run, source = run_example
    done = run(source, 8)
    assert done.returncode == 0, done.stderr
    assert "100% Completed" in done.stdout and f"{8 << 20:,} products, 0 wrong" in done.stdout
    assert f"Worst case: {WORST_CYCLES} cycles" in done.stdout


def test_the_example_finds_a_lost_carry(run_example):
    run, source = run_example
    done = run(source.replace("bcc     done", "bra     done"), 1)
    assert done.returncode == 1 and "First wrong: $FFF0 * " in done.stdout, done.stderr
