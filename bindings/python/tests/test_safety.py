"""Exceptions, signals, threads, lifetimes and bad values."""
import gc
import signal
import subprocess
import sys
import threading
import weakref

import pytest

import lib6x09
from lib6x09 import CPU, MCU, Board, Debugger, Harness, Profile, Stop, Trace

LOOP = "loop inc $10\n bra loop"


def raiser(kind):
    def fail(*arguments):
        raise kind("from the callback")
    return fail


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, SystemExit, StopIteration])
@pytest.mark.parametrize("go", [CPU.run, CPU.step, lambda cpu: Debugger(cpu).run()])
@pytest.mark.parametrize("add", [
    lambda cpu, fn: cpu.on_write(0x10, 0x10, fn),
    lambda cpu, fn: cpu.on_execute(0x100, 0x100, fn),
    lambda cpu, fn: cpu.map_io(0x10, 0x10, read=fn),
    lambda cpu, fn: cpu.map_io(0x10, 0x10, write=fn),
    Trace])
def test_an_exception_in_a_callback_ends_the_run(start, add, go, kind):
    cpu = start(LOOP)
    add(cpu, raiser(kind))
    with pytest.raises(kind, match="from the callback"):
        go(cpu)
    assert cpu.cycles <= 6


def test_a_machine_goes_on_after_an_exception(start):
    cpu = start(LOOP)
    with cpu.on_write(0x10, 0x10, raiser(OSError)), pytest.raises(OSError):
        cpu.run()
    assert cpu.run(9) == Stop.BUDGET and cpu.memory[0x10] == 2
    cpu.on_read(0xFFFE, 0xFFFE, raiser(OSError))
    with pytest.raises(OSError):
        cpu.reset()


@pytest.mark.parametrize("value, kind", [(256, ValueError), (-1, ValueError), (None, TypeError)])
def test_a_read_must_give_a_byte(start, value, kind):
    cpu = start(LOOP)
    cpu.map_io(0x10, 0x10, lambda address: value)
    with pytest.raises(kind, match=r"\$0010"):
        cpu.run()


INTERRUPTED = """
import os, signal, threading, lib6x09
signal.signal(signal.SIGINT, signal.default_int_handler)
harness = lib6x09.Harness("loop inc $10\\n bra loop", limit=10**18, track_writes=False)
cpu = harness.machine
cpu.pc = 0x100
def interrupt(run):
    for _ in range(5):
        try:
            threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)).start()
            run()
        except KeyboardInterrupt:
            print(end=".")
interrupt(cpu.run)
interrupt(lib6x09.Debugger(cpu).run)
interrupt(lambda: harness.call("loop"))
cpu.on_write(0x10, 0x10, lambda address, value: None)
interrupt(cpu.run)
cpu.map_io(0x10, 0x10, lambda address: 0)
interrupt(cpu.run)
"""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs POSIX signals")
def test_ctrl_c_ends_an_endless_run():
    done = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, timeout=300)
    assert (done.stdout, done.stderr) == (b"." * 25, b"")


def test_other_unraisable_exceptions_are_passed_on(monkeypatch):
    seen = []
    monkeypatch.setattr(sys, "unraisablehook", lambda stray: seen.append(stray.exc_type))
    CPU().run(1)
    type("Faulty", (), {"__del__": raiser(OSError)})()
    assert seen == [OSError]


def test_another_thread_runs_meanwhile_and_may_only_stop_it(start):
    cpu, began, stops = start(" nop\n bra *"), threading.Event(), []
    cpu.on_execute(0x100, 0x100, lambda address: began.set())
    thread = threading.Thread(target=lambda: stops.append(cpu.run()), daemon=True)
    thread.start()
    began.wait()
    for meddle in (cpu.step, cpu.run, cpu.reset, cpu.snapshot, lambda: cpu.map_rom(0, 255),
                   lambda: cpu.on_write(0, 0, print), lambda: Profile(cpu)):
        with pytest.raises(lib6x09.StateError):
            meddle()
    cpu.stop()
    thread.join()
    assert stops == [Stop.REQUESTED]


def test_a_harness_that_is_dropped_leaves_a_run_on_another_thread_alone(start):
    cpu, began = start(" nop\n bra *"), threading.Event()
    harness = Harness(None, cpu)
    handle, cpu.pc = weakref.ref(harness._caller._handle), 0x100
    cpu.on_execute(0x100, 0x100, lambda address: began.set())
    thread = threading.Thread(target=cpu.run, daemon=True)
    thread.start()
    began.wait()
    del harness
    is_kept = handle() is not None
    cpu.stop()
    thread.join()
    assert is_kept


@pytest.mark.parametrize("outer", [CPU.run, CPU.step])
@pytest.mark.parametrize("inner", [CPU.run, CPU.step, lambda cpu: Debugger(cpu).run()])
def test_a_callback_cannot_run_its_own_machine(start, outer, inner):
    cpu = start(LOOP)
    cpu.on_write(0x10, 0x10, lambda *write: inner(cpu))
    with pytest.raises(lib6x09.StateError):
        outer(cpu)


def test_callbacks_and_buffers_are_kept(start):
    cpu, seen = start("loop inc $4000\n bra loop"), []
    cpu.on_write(0x4000, 0x4000, lambda address, value: seen.append(value))
    cpu.map_ram(0x4000, 0x7FFF, bytearray([7]) * 0x4000)
    gc.collect()
    junk = [bytearray(0x4000) for _ in range(50)]
    cpu.run(20)
    assert seen == [8, 9] and not any(map(any, junk))
    with pytest.raises(BufferError):
        cpu.memory.clear()


def test_history_keeps_a_buffer_that_is_unmapped(start):
    cpu, bank = start(LOOP), bytearray(256)
    cpu.map_ram(0x4000, 0x40FF, bank)
    with Debugger(cpu, history=True):
        cpu.map_ram(0x4000, 0x40FF)
        with pytest.raises(BufferError):
            bank.clear()
    bank.clear()


def test_a_hook_may_remove_itself(start):
    cpu, seen = start(LOOP), []
    hook = cpu.on_write(0x10, 0x10, lambda *write: (hook.remove(), gc.collect(), seen.append(1)))
    cpu.run(100)
    assert seen == [1]


MACHINES = [CPU, lambda: MCU("mc68705p3"), lambda: Board("pegasus")]


@pytest.mark.parametrize("make", MACHINES)
def test_a_dropped_machine_is_freed_at_once(make):
    machine = make()
    hook = machine.on_write(0, 0xFF, print)
    handle = machine._core
    del machine
    assert handle() is None
    hook.remove()


@pytest.mark.parametrize("make", MACHINES)
def test_a_machine_in_a_cycle_is_freed_by_the_collector(make):
    def tangle():
        machine = make()
        parts = Debugger(machine, history=True), Profile(machine), Trace(machine), Harness(
            None, machine, stack=0x7F)
        machine.on_write(0, 0xFF, lambda *write: (machine, parts))
        return machine._core, weakref.ref(machine)
    references = tangle()
    gc.collect()
    assert [reference() for reference in references] == [None, None]


@pytest.mark.parametrize("make", MACHINES)
def test_use_after_close(make):
    with make() as machine:
        debugger, profile = Debugger(machine), Profile(machine)
        harness = Harness(None, machine, stack=0x7F)
        hook, handle = machine.on_write(0, 1, print), machine._core
    for use in (machine.step, machine.run, machine.reset, machine.stop, machine.snapshot,
                lambda: machine.pc, lambda: machine.cycles, lambda: machine.memory[0],
                lambda: setattr(machine, "a", 1), lambda: machine.on_write(0, 0, print),
                lambda: machine.load(b"\1", 0), debugger.step, profile.by_label,
                lambda: harness.call(0), lambda: Debugger(machine)):
        with pytest.raises(lib6x09.ClosedError):
            use()
    hook.remove()
    machine.close()
    assert handle() is None and "closed" in repr(machine) + repr(debugger)


@pytest.mark.parametrize("go", [CPU.run, CPU.step])
def test_a_callback_may_close_its_machine(start, go):
    cpu = start(LOOP)
    Trace(cpu, len)
    cpu.on_read(0x10, 0x10, lambda *read: (cpu.close(), gc.collect()))
    assert go(cpu) == Stop.REQUESTED and cpu.closed


@pytest.mark.parametrize("statement", [
    "cpu.a = 256", "cpu.a = -1", "cpu.x = 1 << 32", "cpu.pc = 1 << 64", "cpu.carry = 2",
    "cpu.run(-1)", "cpu.run(1 << 64)", "cpu.steal(1 << 32)", "cpu.read(0xFFFF, 2)",
    "cpu.write(0xFFFF, b'ab')", "cpu.on_write(0, 0x10000, print)", "cpu.on_write(-1, 0, print)",
    "cpu.on_write(2, 1, print)", "cpu.map_ram(0, 0xFFF, bytearray(0xFFF))", "cpu.load(b'a', -1)",
    "cpu.load('a\\0b')", "cpu.disassemble(0x10000)", "CPU('z80')", "CPU('m6805', address_bits=14)",
    "CPU('m6805', address_bits=8 + 2**32)", "CPU('m6805').pc = 0x10000", "MCU('mc6805p2', clok=1)",
    "MCU('mc6805p2').set_port('a', 256)", "MCU('mc6805p2').pins['pd0'] = 1", "Board('vectrex')",
    "Board('pegasus').pause(-1)", "Board('pegasus', ram=1000)"])
def test_a_value_out_of_range(statement):
    with pytest.raises(ValueError):
        exec(statement, {**vars(lib6x09), "cpu": CPU()})


@pytest.mark.parametrize("statement", [
    "cpu.a = 1.0", "cpu.a = None", "cpu.run('1')", "cpu.on_write(0, 1, None)", "cpu.write(0, 5)",
    "cpu.map_ram(0, 255, bytes(256))", "cpu.map_io(0, 1, 5)", "cpu.restore(None)", "cpu.load(0)",
    "cpu.load(None)", "CPU(None)", "assemble(None)", "cpu.symbols[None] = 1"])
def test_a_value_of_the_wrong_type(statement):
    with pytest.raises(TypeError):
        exec(statement, {**vars(lib6x09), "cpu": CPU()})
