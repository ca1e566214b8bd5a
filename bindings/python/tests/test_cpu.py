"""Registers, memory, ranges, lines, hooks and snapshots. Cycle counts are the manuals'."""
import mmap

import pytest

import lib6x09
from lib6x09 import CPU, Cycle, Interrupt, Signal, State, Stop


def test_workloads_give_their_checksums(source_tree):
    folder = source_tree / "tests/workloads"
    for name, model, checksum in map(str.split, (folder / "workloads.tsv").open()):
        cpu = CPU(model)
        cpu.load(folder / name)
        cpu.reset()
        assert cpu.run(10_000_000) == Stop.BUDGET
        assert cpu.memory[0x10:0x12] == bytes.fromhex(checksum), name


def test_a_step_is_one_instruction(start):
    cpu = start(" lda #1")
    assert cpu.step() == Stop.STEP
    assert (cpu.a, cpu.pc, cpu.cycles, cpu.instruction_address) == (1, 0x102, 2, 0x100)


def test_slicing_leaves_the_budget_exact(start):
    cpu = start(" bra *")
    assert cpu.run(1_000_000) == Stop.BUDGET and cpu.cycles == 1_000_002
    assert cpu.run(0) == Stop.BUDGET and cpu.cycles == 1_000_002


def test_registers_and_flags():
    cpu = CPU("HD6309")
    cpu.q, cpu.cc = 0x12345678, 0
    cpu.carry = cpu.negative = True
    assert (cpu.a, cpu.b, cpu.e, cpu.f, cpu.d, cpu.w) == (0x12, 0x34, 0x56, 0x78, 0x1234, 0x5678)
    assert (cpu.cc, cpu.flags, cpu.zero) == (0x09, "....N..C", False)
    assert "hd6309 " in repr(cpu) and "a=$12 b=$34" in repr(cpu)


def test_the_6805_has_its_own_registers_and_flags():
    cpu = CPU("m6805", address_bits=11)
    cpu.cc = 0xE0
    cpu.zero = True
    assert (cpu.cc, cpu.flags, len(cpu.memory)) == (0xE2, "...Z.", 2048)
    assert set(cpu.registers) == {"a", "x", "s", "pc", "cc"}
    for name in "y", "overflow", "acc":
        with pytest.raises(AttributeError):
            setattr(cpu, name, 1)


def test_rom_and_io_need_no_alignment(start):
    cpu = start(" ldd $2002\n std $2000\n std $2003\n std $2004")
    writes = []
    cpu.map_rom(0x2001, 0x2002, b"\x11\x22")
    cpu.map_io(0x2003, 0x2004, lambda address: 0x33, lambda *write: writes.append(write))
    cpu.run(24)
    assert cpu.d == 0x2233
    assert cpu.read(0x2000, 3) == b"\x22\x11\x22" and cpu.read(0x2005) == b"\x33"
    assert writes == [(0x2003, 0x22), (0x2004, 0x33), (0x2004, 0x22)]


def test_rom_ignores_the_cpu_but_not_the_host(start):
    cpu = start(" inc $C000")
    cpu.map_rom(0xC000, 0xFFFF)
    cpu.write(0xC000, b"\x07")
    cpu.step()
    assert cpu.memory[0xC000] == 7


def test_a_callback_switches_banks(start):
    cpu = start(" lda #1\n sta $FF00\n inc $4000")
    banks = [bytearray(0x1000), mmap.mmap(-1, 0x1000)]
    cpu.map_ram(0x4000, 0x4FFF, banks[0])
    cpu.map_io(0xFF00, 0xFF00, write=lambda _, bank: cpu.map_ram(0x4000, 0x4FFF, banks[bank]))
    cpu.run(14)
    assert (banks[0][0], banks[1][0], cpu.memory[0x4000]) == (0, 1, 0)
    cpu.close()
    banks[1].close()  # which fails while anything still points into it


def test_inspection_has_no_side_effects():
    cpu = CPU()
    cpu.map_io(0x10, 0x10, pytest.fail)
    cpu.map_io(0x11, 0x11, pytest.fail, peek=lambda address: 5)
    assert cpu.read(0x11) == b"\x05"
    with pytest.raises(lib6x09.RangeError, match=r"\$0010"):
        cpu.read(0x10)
    with pytest.raises(lib6x09.RangeError):
        cpu.write(0x0F, b"\1\2")
    assert cpu.memory[0x0F] == 0


def test_dead_cycles_and_wait_states(start):
    cpu = start(" lda $10\n lda $10\n lda $10")
    kinds = []
    cpu.map_io(0xFFFF, 0xFFFF, lambda address: kinds.append(cpu.cycle_kind) or 0)
    cpu.step()
    cpu.dead_cycles = False
    cpu.step()
    assert kinds == [Cycle.DEAD]
    cpu.on_read(0x10, 0x10, lambda *access: cpu.wait(3))
    cpu.step()
    assert cpu.cycles == 3 * 4 + 3


def test_the_bus_signals(start):
    """As the MC6809E's data sheet has them."""
    cpu, seen = start(" inc $10\n swi\n org 0\n sync"), []
    cpu.on_cycle(0, 0xFFFF, lambda address, value: seen.append((address, cpu.signals)))
    cpu.step()
    assert [Signal.LIC in signals for _, signals in seen] == [False] * 5 + [True]
    assert [Signal.BUSY in signals for _, signals in seen] == [False] * 3 + [True, True, False]
    assert [Signal.AVMA in signals for _, signals in seen] == [True, False] * 2 + [True, True]
    cpu.step()
    assert [address for address, signals in seen if Signal.BS in signals] == [0xFFFA, 0xFFFB]
    cpu.run(10)
    assert cpu.signals & (Signal.BA | Signal.BS) == Signal.BA


def test_an_interrupt(start):
    cpu = start(" cwai #$EF\n org $FFF8\n fdb $1234")
    seen = []
    cpu.on_interrupt(lambda *entry: seen.append(entry))
    cpu.run(100)
    assert cpu.state == State.CWAI
    cpu.irq = True
    while not seen:
        cpu.step()
    assert seen == [(Interrupt.IRQ, 0x1234)] and cpu.pc == 0x1234 and cpu.irq and not cpu.nmi
    with pytest.raises(lib6x09.RangeError):
        cpu.set_line("nmi", True, at=cpu.cycles + 1)
    with pytest.raises(lib6x09.ArgumentError, match="timer on the mc6809"):
        cpu.set_line("timer", True)


def test_hooks_see_only_their_range_until_removed(start):
    cpu = start("loop inca\n sta $10\n sta $11\n ldb $11\n bsr sub\nback bra loop\nsub rts")
    seen = []
    hooks = [add(first, first, lambda *event: seen.append(event)) for add, first in (
        (cpu.on_write, 0x11), (cpu.on_read, 0x11), (cpu.on_call, "sub"), (cpu.on_execute, "sub"),
        (cpu.on_return, "back"))]
    cpu.run(2 + 3 * 4 + 7 + 5 + 3)
    assert seen == [(0x11, 1), (0x11, 1), (0x10B, 0x109), (0x10B,), (0x109,)]
    for hook in hooks * 2:
        hook.remove()
    cpu.run(1000)
    assert len(seen) == 5 and repr(hooks[0]) == "<Hook on write $0011-$0011, removed>"


def test_a_stop_from_a_hook_loses_nothing(start):
    cpu = start(" inca\n" * 10)
    with cpu.on_execute(0x104, 0x104, lambda address: cpu.stop()):
        assert cpu.run() == Stop.REQUESTED
        assert (cpu.pc, cpu.a, cpu.cycles) == (0x104, 4, 8)
        assert cpu.run(12) == Stop.BUDGET and cpu.a == 10


def test_a_stop_at_an_undefined_opcode(start):
    cpu = start(" nop\n fcb $01")
    cpu.stop_at_undefined = True
    assert cpu.run(100) == Stop.UNDEFINED and cpu.pc == 0x101


def test_snapshots(start):
    cpu = start("loop inc $10\n inc $4000\n bra loop")
    bank = bytearray(256)
    cpu.map_ram(0x4000, 0x40FF, bank)
    cpu.run(16)
    snapshot = cpu.snapshot()
    cpu.run(16)
    for damaged in snapshot[:-9], b"", CPU("hd6309").snapshot():
        with pytest.raises(lib6x09.FormatError):
            cpu.restore(damaged)
    assert (cpu.cycles, cpu.memory[0x10], bank[0]) == (32, 2, 2)
    cpu.restore(snapshot)
    assert (cpu.cycles, cpu.memory[0x10], bank[0]) == (16, 1, 1)
    cpu.on_write(0x10, 0x10, lambda *write: cpu.snapshot())
    with pytest.raises(lib6x09.StateError, match="middle of an instruction"):
        cpu.step()
