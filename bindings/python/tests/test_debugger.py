"""Breakpoints, history, profiles and traces."""
import ctypes
import pickle

import pytest

import lib6x09
from lib6x09 import Board, Debugger, Profile, Reason, Trace

COUNTER = """
loop    inca
        bsr   store
next    bra   loop
store   sta   $10
        rts
"""


def test_breakpoints(start):
    cpu = start(COUNTER)
    debugger = Debugger(cpu)
    point = debugger.break_at("store", "a >= 3")
    report = debugger.run()
    assert (report.reason, report.breakpoint, cpu.a, point.hits) == (Reason.BREAKPOINT, point, 3, 1)
    assert repr(report) == "<Report BREAKPOINT at $0105 store (<source>:5)>"
    assert [(frame.entry, frame.return_address) for frame in debugger.frames] == [(0x105, 0x103)]
    point.ignore(2)
    debugger.run()
    assert cpu.a == 6
    point.enable(False)
    assert debugger.run(1000).reason == Reason.BUDGET
    point.remove()
    with pytest.raises(lib6x09.Error):
        debugger.break_at("store", "a +")
    assert debugger.breakpoints == []


def test_steps(start):
    debugger = Debugger(start(COUNTER))
    motions = [debugger.step, debugger.step_over, debugger.step, debugger.step, debugger.step,
               debugger.step_out]
    assert [move().pc for move in motions] == [0x101, 0x103, 0x100, 0x101, 0x105, 0x103]


def test_watchpoints_and_catchpoints(start):
    debugger = Debugger(start(" lda #7\n sta $10\n swi"))
    debugger.watch(0x10)
    debugger.catch("swi")
    report = debugger.run()
    assert (report.instruction, report.address, report.old_value, report.value) == (0x102, 16, 0, 7)
    assert debugger.run().interrupt == lib6x09.Interrupt.SWI


def test_history(start):
    cpu = start(COUNTER)
    debugger = Debugger(cpu, history=True)
    debugger.run(21 * 10)
    cpu.a = 100
    debugger.run(21 * 10)
    assert cpu.memory[0x10] == 110
    assert debugger.back_to_write(0x10).pc == 0x105 and cpu.memory[0x10] == 109
    assert debugger.step(back=True).pc == 0x101
    assert debugger.run(back=True).reason == Reason.HISTORY_START and cpu.cycles == 0
    debugger.run(21 * 20)
    assert cpu.memory[0x10] == 110
    with pytest.raises(lib6x09.StateError, match="history"):
        Debugger(start(COUNTER)).step(back=True)


@pytest.mark.parametrize("change, look", [
    (lambda board: board.write(("ram", 0x1F0000), b"\7"),
     lambda board: board.read(("ram", 0x1F0000))),
    (lambda board: board.memory.__setitem__(0x2000, 7), lambda board: board.memory[0x2000]),
    (lambda board: setattr(board, "y", 7), lambda board: board.y),
    (lambda board: board.type("x"), lambda board: board.pending),
    (lambda board: board.step(), lambda board: board.cycles)])
def test_history_sees_each_change_between_steps(change, look):
    board = Board("picothing")
    board.write(0x100, bytes.fromhex("4C 97 10 20 FB"))  # INCA; STA $10; BRA
    board.reset()
    board.pc = 0x100
    debugger = Debugger(board, history=True)
    debugger.step(count=4)
    first, before = board.snapshot(), look(board)
    debugger.step()
    change(board)
    second = board.snapshot()
    assert look(board) != before
    debugger.step()
    debugger.step(back=True)
    assert board.snapshot() == second
    debugger.step(back=True)
    assert board.snapshot() == first


def test_history_on_a_board():
    board = Board("pegasus")
    before = board.snapshot()
    debugger = Debugger(board, history=True)
    debugger.run(200_000)
    assert debugger.history_cycles >= 200_000
    assert debugger.run(back=True).reason == Reason.HISTORY_START and board.snapshot() == before


@pytest.mark.parametrize("earlier", [None, "open", "closed"])
@pytest.mark.parametrize("source", ["alarm", "listener"])
def test_history_goes_back_over_inputs_from_callbacks(source, earlier):
    """Each pass toggles PB0 and stores port A, on which the host counts the passes."""
    part, calls = lib6x09.MCU("mc68705p3"), []
    part.load(lib6x09.assemble(" org $100\nstart bset 0,5\nloop com 1\n lda 0\n sta $40\n"
                               "next bra loop\n org $7FE\n fdb start\n", "m6805"))
    part.reset()
    part.step()

    def count(*_):
        calls.append(part.cycles)
        part.set_port("a", len(calls))
    if source == "listener":
        part.on_pin(count, "pb0")
    for number in range(10 * (source == "alarm")):
        part.at(part.cycles + 3 + number * (6 + 4 + 5 + 4), count)

    first = Debugger(part, history=bool(earlier))
    debugger = Debugger(part, history=True)
    if earlier == "closed":
        first.close()
    debugger.break_at("next")
    forwards = [debugger.run() and part.read(0x40, 1)[0] for _ in range(10)]
    backwards = [debugger.run(back=True) and part.read(0x40, 1)[0] for _ in range(9)]
    again = [debugger.run() and part.read(0x40, 1)[0] for _ in range(9)]
    assert forwards == [*range(1, 11)] and backwards == forwards[-2::-1] and again == forwards[1:]
    assert len(calls) == 10


def test_a_profile(start, tmp_path):
    cpu = start(COUNTER)
    with Profile(cpu) as profile:
        cpu.run(21 * 10)
        assert (profile.count("store"), profile.cycles("store")) == (10, 40)
        assert profile.by_label() == {"loop": 90, "next": 30, "store": 90}
        profile.save_lcov(tmp_path / "lcov")
        profile.save_callgrind(tmp_path / "callgrind")
    assert "DA:5,10" in (tmp_path / "lcov").read_text()
    assert "store" in (tmp_path / "callgrind").read_text()


def test_a_trace(start):
    cpu, lines = start(COUNTER), []
    with Trace(cpu, lines.append, "store", 0x107):
        cpu.run(21)
    cpu.run(21)
    assert len(lines) == 2 and "STA" in lines[0] and "RTS" in lines[1]
    trace = Trace(cpu, lambda line: trace.close())
    with pytest.raises(lib6x09.StateError):
        cpu.step()


def test_lines_counts_and_temporary_breakpoints():
    machine = lib6x09.CPU("mc6809")
    machine.load(lib6x09.assemble("twice macro\n inca\n inca\n endm\n org $100\n"
                                  "loop twice\n twice\n bra loop\n", name="p.asm"))
    machine.pc = 0x100
    debugger = lib6x09.Debugger(machine, history=True)
    assert debugger.step(count=4, by_line=True).pc == 0x102 and machine.a == 6
    assert debugger.step(count=3, back=True).pc == 0x104
    once = debugger.break_at("p.asm:7", temporary=True)
    assert debugger.run().breakpoint == once and machine.pc == 0x102
    assert debugger.breakpoints == []


def test_the_command_language(tmp_path):
    (tmp_path / "p.asm").write_text(" org $100\nloop inca\n bra loop ; again\n")
    machine = lib6x09.CPU("mc6809")
    machine.load(tmp_path / "p.asm")
    machine.pc = 0x100
    with Debugger(machine, history=True) as debugger:
        assert "bra loop ; again" in debugger.execute("break 3 if a == 5\ncontinue")
        assert debugger.execute("print a * 2") == "a * 2 = $0A (10)\n"
        assert debugger.breakpoints[0].hits == 1
        assert "Out of cycles" in debugger.execute("commands\ncontinue\nend\ncontinue", 10_000)
        with pytest.raises(lib6x09.Error, match="unknown command 'frob'"):
            debugger.execute("frob")
    with pytest.raises(lib6x09.ClosedError):
        debugger.execute("step")


def test_a_linked_c_program(source_tree):
    folder = source_tree / "tests/debug/linked"
    with pytest.raises(lib6x09.StateError, match="needs lwlink's map"):
        lib6x09.Symbols.read(folder / "sum.lst")
    symbols = lib6x09.Symbols.read(folder / "sum.lst", folder / "program.map")
    harness = lib6x09.Harness(folder / "program.s19", symbols=pickle.loads(pickle.dumps(symbols)))
    assert [harness.call_c("sum", count) for count in (0, 4)] == [0, 10 + 11 + 12 + 13]
    assert harness.machine.read("table", 4) == bytes([10, 11, 12, 13])
    harness.machine.pc = symbols["start"]
    assert "total = 21" in Debugger(harness.machine).execute("b sum.c:8\nc\nc 2\ninfo locals")


def test_c_arguments_and_results():
    harness = lib6x09.Harness("_less ldd 2,s\n subd 4,s\n rts\n"
                              "_same ldx 2,s\n ldd 4,s\n std ,x\n ldd 6,s\n std 2,x\n rts\n")
    assert harness.call_c("less", 1, 3) == -2
    assert harness.call_c("less", -1, "_less", returns="unsigned") == 0xFFFF - 0x100
    assert harness.call_c("less", 0x1FF, b"\1", returns="char") == -2
    assert harness.call_c("same", ctypes.c_int32(-70000), returns="long") == -70000
    assert harness.call_c("less", 1, 1, returns="void") is None
    with pytest.raises(lib6x09.RangeError):
        harness.call_c("less", 0x10000)


def test_the_commands_for_pins():
    part = lib6x09.MCU("mc68705p3")
    assert Debugger(part).execute("pin pb2 0\ninfo pins pb2 pb3") == "pb2=0\npb2=0 pb3=z\n"
