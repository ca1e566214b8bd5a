"""Steps that count, ticks, wait states and the engines. Cycle counts are the manuals'."""
import copy
import pickle

import pytest

import lib6x09
from lib6x09 import CPU, MCU, Board, Engine, Fallback, Harness, State, Stop

LOOP = "loop inc $10\n bra loop"


def test_a_step_gives_its_cycles(start):
    cpu = start(" nop\n mul\n ldd $1234\nend_ nop")
    assert [cpu.step_cycles() for _ in range(3)] == [2, 11, 6]
    cpu.on_execute("end_", "end_", lambda address: cpu.stop())
    assert (cpu.step_cycles(), cpu.step_cycles()) == (0, 2)


def test_a_tick_is_one_cycle(start):
    cpu, seen = start(" ldd #$1234\n std $10"), []
    for _ in range(3 + 5):
        assert cpu.tick() == Stop.BUDGET
        seen.append((cpu.state == State.MID_INSTRUCTION, cpu.d, cpu.memory[0x10:0x12].hex()))
    assert cpu.cycles == 8 and seen == [
        (True, 0, "0000"), (True, 0, "0000"), (False, 0x1234, "0000"),
        *[(True, 0x1234, "0000")] * 3, (True, 0x1234, "1200"), (False, 0x1234, "1234")]


def test_each_callback_of_a_ticked_instruction_comes_once(start):
    cpu, seen = start(" inc $4000"), []
    cpu.map_io(0x4000, 0x4000, lambda address: seen.append("read") or 7,
               lambda address, value: seen.append(value))
    cpu.on_execute(0x100, 0x100, seen.append)
    for _ in range(7):
        cpu.tick()
    assert seen == [0x100, "read", 8] and cpu.pc == 0x103


@pytest.mark.parametrize("make", [
    *(lambda model=model: CPU(model) for model in lib6x09.MODELS),
    lambda: MCU("mc68705p3"), lambda: Board("pegasus"), lambda: Board("sym169")])
def test_ticks_steps_and_runs_agree(make):
    ticked, stepped, run = machines = [make() for _ in range(3)]
    for machine in machines:
        machine.reset()
    cycles = sum(stepped.step_cycles() for _ in range(300))
    for _ in range(cycles):
        ticked.tick()
    run.run(cycles)
    assert ticked.registers == stepped.registers == run.registers
    assert ticked.cycles == stepped.cycles == run.cycles
    assert ticked.memory[:0x80] == stepped.memory[:0x80] == run.memory[:0x80]


def through_a_snapshot(cpu):
    other = CPU()
    other.restore(cpu.snapshot())
    return other


@pytest.mark.parametrize("duplicate", [
    through_a_snapshot, copy.deepcopy, lambda cpu: pickle.loads(pickle.dumps(cpu))])
def test_a_copy_goes_on_in_the_middle_of_an_instruction(start, duplicate):
    cpu = start(LOOP)
    for _ in range(4):  # INC has read its byte
        cpu.tick()
    cpu.memory[0x10] = 50
    other = duplicate(cpu)
    assert other.state == State.MID_INSTRUCTION
    assert (other.step_cycles(), other.memory[0x10], other.pc) == (2, 1, 0x102)


def test_a_harness_calls_after_a_tick():
    harness = Harness("twice asla\n rts")
    harness.call("twice", a=1)
    harness.machine.tick()
    harness.call("twice", a=21).check(a=42, cycles=2 + 5)


@pytest.mark.parametrize("go", [CPU.tick, CPU.step_cycles])
def test_they_are_as_safe_as_a_step(start, go):
    cpu = start(LOOP)
    with cpu.on_execute(0x100, 0x100, lambda address: 1 / 0), pytest.raises(ZeroDivisionError):
        go(cpu)
    with cpu.on_write(0x10, 0x10, lambda *write: go(cpu)), pytest.raises(lib6x09.StateError):
        cpu.step()
    cpu.close()
    with pytest.raises(lib6x09.ClosedError):
        go(cpu)


def test_wait_states(start):
    cpu = start(" lda $4000\n sta $4000\n" * 3)
    cpu.set_wait_states(0x4000, 0x40FF, 2)
    assert [cpu.step_cycles(), cpu.step_cycles()] == [5 + 2, 5 + 2]
    cpu.set_wait_states(0x4000, 0x7FFF, 0, write=False)
    cpu.map_rom(0x4000, 0x40FF, bytes(256))
    other = copy.deepcopy(cpu)
    for each in cpu, other:
        assert [each.step_cycles(), each.step_cycles()] == [5, 5 + 2]
    other.set_wait_states(0x4000, 0x40FF, 3)
    assert copy.deepcopy(other).step_cycles() == 5 + 3


@pytest.mark.parametrize("arguments", [(0, 0xFE, 1), (1, 0xFF, 1), (0, 0xFF, 256), (0, 0xFF, -1)])
def test_bad_wait_states_are_refused(arguments):
    with pytest.raises(lib6x09.RangeError):
        CPU().set_wait_states(*arguments)


def test_ram_becomes_rom_and_stays_fast(start):
    cpu = start("loop inc $C000\n bra loop")
    cpu.run(10)
    cpu.map_rom(0xC000, 0xC0FF)
    cpu.map_rom(0x100, 0x1FF, bytes(cpu.memory[0x100:0x200]))
    cpu.run(1000)
    assert cpu.memory[0xC000] == 1 and cpu.engine_cycles[Engine.MAPPED] == 1010


def test_the_engines_say_why_they_ran(start):
    cpu = start(LOOP)
    cpu.run(90)
    assert cpu.engine_cycles == {Engine.CALLBACK: 0, Engine.MAPPED: 90} and not cpu.fallback_cycles
    cpu.map_io(0xFF00, 0xFFEF)
    cpu.run(18)
    cpu.dead_cycles = False
    cpu.run(90)
    cpu.mapped_engine = False
    cpu.run(27)
    assert cpu.fallback_cycles == {Fallback.DEAD_CYCLES: 18, Fallback.DISABLED: 27}
    assert cpu.engine_cycles == {Engine.CALLBACK: 45, Engine.MAPPED: 180}
    assert "dead" in Fallback.DEAD_CYCLES.message and not copy.deepcopy(cpu).mapped_engine


ADDER = " org $1000\nloop addd #{}\n bra loop"


def by_guest(cpu):
    cpu.map_ram(0x5000, 0x50FF, memoryview(cpu.memory)[0xFFF:])  # a mirror, one byte out of step
    cpu.load(lib6x09.assemble(" org $2000\nspin ldb #5\n stb $5003\n bra spin"))
    cpu.pc = 0x2000
    cpu.run(10_000)


def by_restore(cpu):
    other = CPU()
    other.load(lib6x09.assemble(ADDER.format(5)))
    cpu.restore(other.snapshot())


def by_callback(cpu):
    def patch(address):
        cpu.memory[0x1002] = 5
        hook.remove()
    hook = cpu.on_execute(0x1000, 0x1000, patch)


def by_going_back(cpu):
    cpu.load(lib6x09.assemble(" org $2000\n dec $1002\n jmp $1000"))
    cpu.memory[0x1002], cpu.pc = 5, 0x2000
    with lib6x09.Debugger(cpu, history=True, calls=False) as debugger:
        debugger.run(10_000)
        debugger.back_to_write(0x1002)


@pytest.mark.parametrize("change", [
    lambda cpu: cpu.write(0x1002, b"\5"), lambda cpu: cpu.load(lib6x09.assemble(ADDER.format(5))),
    lambda cpu: cpu.map_rom(0x1000, 0x10FF, b"\xC3\0\5\x20\xFB".ljust(256)),
    lambda cpu: (cpu.map_rom(0x1000, 0x10FF, cpu.read(0x1000, 256)), cpu.run(10_000),
                 cpu.write(0x1002, b"\5")),
    by_guest, by_restore, by_callback, by_going_back])
def test_translated_code_follows_a_change(change):
    cpu = CPU()
    try:
        cpu.translate = True
    except lib6x09.UnsupportedError:
        pytest.skip("this build has no translator")
    cpu.load(lib6x09.assemble(ADDER.format(1)))
    for step in 1, 5:
        before, cpu.pc, cpu.d = cpu.engine_cycles.get(Engine.TRANSLATED, 0), 0x1000, 0
        cpu.run(7 * 10_000)
        assert cpu.d == step * 10_000 and cpu.engine_cycles[Engine.TRANSLATED] > before
        if step == 1:
            change(cpu)


def test_a_long_run_is_translated_unless_that_is_refused(start):
    cpu = start(LOOP)
    refuser = copy.deepcopy(cpu)
    refuser.translate = False
    machines = cpu, refuser, copy.deepcopy(refuser)
    for machine in machines:
        machine.run(9 * 100_000)
        assert not machine.translate
        machine.run(9 * 500_000)
        assert machine.memory[0x10] == 600_000 % 256
    assert not any(machine.translate or machine._will_translate for machine in machines[1:])
    if not cpu.translate:
        with pytest.raises(lib6x09.Error):
            cpu.translate = True
        pytest.skip("this build has no translator")
    assert cpu.engine_cycles[Engine.TRANSLATED] > 0
    assert copy.deepcopy(cpu)._will_translate
