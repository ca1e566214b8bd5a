"""What the package of release 1.0 saved goes on loading.

Each 6809 had run "again inc $10, inc $4000, bra again", from 0100, for five passes. The banked one
had a bytearray at 4000-40FF, its `memory` as ROM from E000, and a mirror of 0000-00FF at 1000.
"""
import gzip
import pathlib
import pickle
import warnings

import pytest

import lib6x09
from lib6x09 import CPU

PASS = 6 + 7 + 3


@pytest.fixture
def saved(source_tree):
    folder = source_tree / "tests/snapshots/python-1.0"
    return lambda name: gzip.decompress((folder / f"{name}.gz").read_bytes())


def test_a_snapshot_of_a_cpu(saved, run_command):
    cpu = CPU()
    cpu.restore(saved("mc6809.snapshot"))
    cpu.run(PASS)
    assert (cpu.cycles, cpu.memory[0x10], cpu.memory[0x4000]) == (6 * PASS, 6, 6)
    pathlib.Path("state").write_bytes(saved("mc6809.snapshot"))
    done = run_command("--cpu", "mc6809", "--resume", "state", "--cycles", PASS, "--save", "-")
    assert done.stdout == cpu.snapshot()


def test_a_snapshot_of_a_narrow_6805(saved, run_command):
    """It had 11 address bits, and had only had 5A stored at 07FF."""
    cpu = CPU("m6805", address_bits=11)
    cpu.restore(saved("m6805.snapshot"))
    assert cpu.memory[0x7FF] == 0x5A
    with pytest.raises(lib6x09.FormatError):
        CPU("m6805").restore(saved("m6805.snapshot"))
    pathlib.Path("state").write_bytes(saved("m6805.snapshot"))
    done = run_command("--cpu", "m6805", "--resume", "state", "--cycles", 0, "--save", "-")
    assert done.stdout == cpu.snapshot()


def test_a_snapshot_with_a_bank(saved):
    cpu, bank = CPU(), bytearray(256)
    with pytest.raises(lib6x09.FormatError, match="4000-40FF"):
        cpu.restore(saved("banked.snapshot"))
    cpu.map_ram(0x4000, 0x40FF, bank)
    cpu.restore(saved("banked.snapshot"))
    assert (cpu.memory[0x10], bank[0], cpu.memory[0x4000]) == (5, 5, 0)


def test_a_snapshot_with_one_of_several_banks_warns(saved):
    cpu, banks = CPU(), [bytearray(256), bytearray(256)]
    for bank in banks:
        cpu.map_ram(0x4000, 0x40FF, bank)
    with warnings.catch_warnings(), pytest.raises(RuntimeWarning, match="4000-40FF"):
        warnings.simplefilter("error")
        cpu.restore(saved("banked.snapshot"))
    assert (cpu.memory[0x10], banks[0][0], banks[1][0]) == (0, 0, 0)
    with pytest.warns(RuntimeWarning, match="which bank"):
        cpu.restore(saved("banked.snapshot"))
    assert (cpu.memory[0x10], banks[0][0], banks[1][0]) == (5, 0, 5)


def test_a_pickle_of_a_cpu(saved):
    cpu = pickle.loads(saved("banked.pickle"))
    cpu.run(PASS)
    assert (cpu.read(0x1010), cpu.read(0x4000), cpu.memory[0x4000]) == (b"\6", b"\6", 0)
    assert cpu.pc == cpu.symbols["again"] == 0x100


def test_pickles_of_the_rest(saved):
    """A harness of "twice asla, rts", an mc6805p2 with prescaler=4, and a Pegasus with ram=16."""
    harness, mcu, board = pickle.loads(saved("others.pickle"))
    harness.call("twice", a=21).check(a=42)
    assert (mcu.options["prescaler"], board.name) == (4, "pegasus")
