"""Calls, stand-ins, limits and the messages of failures."""
import pytest

import lib6x09
from lib6x09 import CPU, Harness

SOURCE = """
total   equ   $20
add     pshs  b
        adda  ,s+
        sta   total
        rts
twice   bsr   sensor
        asla
        rts
sensor  bra   sensor
popper  puls  x
        puls  d
        jmp   ,x
sleep   sync
astray  jmp   $FFFF
"""


@pytest.fixture
def harness():
    return Harness(SOURCE)


def test_a_result_has_registers_cycles_and_writes(harness):
    first = harness.call("add", a=0xF0, b=0x20, x=0x1234)
    second = harness.call("add", a=1)
    assert (first.a, first.b, first.d, first.x, first.carry) == (0x10, 0x20, 0x1020, 0x1234, True)
    assert (first.cycles, first.writes) == (6 + 6 + 4 + 5, {0x20: 0x10})
    assert (second.x, second.b, second.carry, second.irq_mask) == (0, 0, False, True)
    assert repr(second).startswith("<add(a=$01) -> ") and "writes={$0020: 01}" in repr(second)


def test_each_call_starts_afresh_whatever_happened_between(harness):
    cpu = harness.machine
    cpu.y = 5
    snapshot = cpu.snapshot()
    for disturb in (lambda: setattr(cpu, "y", 1), lambda: cpu.restore(snapshot),
                    lambda: pytest.raises(ValueError, harness.call, "add", y=1, a=-1)):
        harness.call("add")
        disturb()
        assert harness.call("add").y == 0
    cpu.load(lib6x09.assemble("add ldb #9\n rts", origin=0x300))
    assert harness.call("add").b == 9


def test_a_write_of_the_same_byte_counts(harness):
    assert harness.call("add").writes == {0x20: 0}


def test_the_stack_can_be_seen_and_moved():
    result = Harness(SOURCE, stack=0x4000, stack_size=0, dp=0x30).call("add", b=5)
    assert (result.writes, result.s) == ({0x3FFD: 5, 0x3020: 5}, 0x4000)


def test_the_stack_keeps_clear_of_named_variables():
    harness = Harness("count equ $7FF0\ngo inc count\n rts")
    harness.call("go").check(s=0x7F00, writes={"count": 1})
    with pytest.raises(lib6x09.RangeError, match="S cannot be"):
        Harness(None, "m6805", stack=0x10)


def test_a_board():
    Harness("go inca\n rts", "sym169").call("go", a=1).check(a=2, cycles=7)


def test_a_stand_in_cannot_call(harness):
    harness.replace("sensor", lambda cpu: harness.call("add"))
    with pytest.raises(lib6x09.StateError):
        harness.call("twice")


def test_memory_and_pushed_arguments(harness):
    harness.call("popper", push=b"\x12\x34", memory={"total": b"ab", 0x30: 7}).check(d=0x1234)
    assert harness.machine.memory[0x20:0x22] == b"ab" and harness.machine.memory[0x30] == 7


def test_a_number_of_any_type_is_one_byte(harness):
    class Number:  # as NumPy's are
        def __index__(self):
            return 7
    harness.call("add", memory={0x30: b"abc"})
    harness.call("add", memory={0x30: Number()})
    assert harness.machine.memory[0x30:0x33] == b"\7bc"


def test_a_failed_check_lists_every_difference(harness):
    with pytest.raises(AssertionError) as failure:
        harness.call("add", a=1, b=2).check(a=4, b=2, zero=True, cycles=20, writes={"total": 4})
    assert str(failure.value).splitlines()[:5] == [
        "after add(a=$01, b=$02):", "  a is $03 (3), expected $04 (4)",
        "  zero is False, expected True", "  cycles is 21, expected 20",
        "  it wrote {$0020: 03}, expected {$0020: 04}"]


def test_a_routine_is_replaced_by_a_function(harness):
    with harness.replace("sensor", lambda cpu: setattr(cpu, "a", 21), cycles=100):
        harness.call("twice").check(a=42, cycles=7 + 100 + 2 + 5)
        for _ in range(2):
            harness.call("sensor").check(a=21, cycles=100)
    with pytest.raises(lib6x09.CycleLimitError):
        harness.call("twice")


def test_an_exception_in_a_stand_in_is_raised_each_time(harness):
    harness.replace("sensor", lambda cpu: 1 / 0)
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            harness.call("sensor")
    harness.replace("sensor", lambda cpu: None)
    harness.call("twice", a=2).check(a=4)


def test_the_limit_shows_where_the_program_was(harness):
    with pytest.raises(lib6x09.CycleLimitError) as failure:
        harness.call("twice", limit=50_000)
    lines = str(failure.value).splitlines()
    assert lines[:2] == ["twice() did not return within 50000 cycles",
                         "at $010B sensor (<source>:10)"]
    assert lines[-1].split() == ["$010B", "sensor", "(<source>:10)", "BRA", "sensor"]
    assert failure.value.pc == 0x10B and len(lines) == 4 + 12


def test_the_limit_is_exact(harness):
    assert harness.call("add", limit=21).cycles == 21
    with pytest.raises(lib6x09.CycleLimitError):
        harness.call("add", limit=20)


def test_a_long_routine():
    harness = Harness("delay leax -1,x\n bne delay\n rts")
    for count in 2499, 2500, 2501, 60_000:
        assert harness.call("delay", x=count).cycles == 8 * count + 5


def test_other_ways_not_to_return(harness):
    with pytest.raises(lib6x09.CycleLimitError, match="in SYNC"):
        harness.call("sleep")
    with pytest.raises(lib6x09.CallError, match="ran off the end of memory"):
        harness.call("astray")
    harness.call("add", a=1).check(a=1)


def test_mistakes_are_named(harness):
    with pytest.raises(lib6x09.SymbolError, match="did you mean 'twice'"):
        harness.call("twise")
    with pytest.raises(lib6x09.RangeError, match="a must be from 0 to 255"):
        harness.call("add", a=256)
    for use in lambda: harness.call("add", w=1), lambda: harness.call("add").check(w=1):
        with pytest.raises(lib6x09.ArgumentError, match="no register or flag 'w'"):
            use()


def test_the_6309_in_native_mode():
    result = Harness("go muld #2\n rts", "hd6309", md=1).call("go", d=0x4321)
    result.check(q=0x8642, d=0, w=0x8642, e=0x86, f=0x42, a=0)


@pytest.mark.parametrize("machine, cycles", [("m6805", 8 + 5 + 5 + 6), ("m146805", 6 + 5 + 4 + 6),
                                             ("mc68705p3", 8 + 5 + 5 + 6)])
def test_the_6805(machine, cycles):
    harness = Harness("go bsr get\n sta $40\n rts\nget bra get", machine)
    harness.replace("get", lambda cpu: setattr(cpu, "a", cpu.x + 1))
    harness.call("go", x=4).check(a=5, s=0x7F, writes={0x40: 5}, cycles=cycles)


def test_a_program_from_files(tmp_path):
    program = lib6x09.assemble(SOURCE, origin=0x7F00)
    program.save(tmp_path / "p.s19")
    program.symbols.save(tmp_path / "p.sym")
    Harness(tmp_path / "p.s19", symbols=tmp_path / "p.sym").call("add", a=1, b=2).check(
        a=3, s=0x7F00)


def test_a_dropped_harness_leaves_the_machine_as_it_was():
    cpu = CPU()
    Harness(SOURCE, cpu).replace("sensor", pytest.fail)
    cpu.pc = cpu.symbols["sensor"]
    assert cpu.run(30) == lib6x09.Stop.BUDGET and not cpu._hooks
