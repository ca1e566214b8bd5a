"""Sweeps: their inputs and results, the memory that each call starts from, and how they fail."""
import array
import itertools
import pickle
import signal

import pytest

import lib6x09
from lib6x09 import CPU, Cell, Harness

SOURCE = """
total   equ   $20
product equ   $22
add     pshs  b
        adca  ,s+
        rts
scale   lda   total
        mul
        std   product
        rts
count   inc   total
        inc   ,x
        lda   total
        ldb   ,x
        rts
spin    cmpd  #$0203
        beq   *
        rts
pushed  ldd   2,s
        rts
"""


@pytest.fixture
def harness():
    return Harness(SOURCE)


def test_every_combination_with_the_last_fastest(harness):
    result = harness.sweep("add", a=range(256), b=range(256))
    pairs = list(itertools.product(range(256), repeat=2))
    assert list(result.a) == [(a + b) % 256 for a, b in pairs]
    assert list(result.d) == [(a + b) % 256 * 256 + b for a, b in pairs]
    assert list(result.carry) == [a + b > 255 for a, b in pairs]
    assert set(result.cycles) == {6 + 6 + 5} and set(result.s) == {harness.stack}
    assert len(result) == 65536 and result.inputs(0x1234) == {"a": 0x12, "b": 0x34}


@pytest.mark.parametrize("machine", [*lib6x09.MODELS, "mc68705p3", "mc68hc705c8a", "sym169"])
def test_a_sweep_equals_a_loop_of_calls(machine):
    harness = Harness("go sta $60\n bsr more\n adca $61\n sta $61\n rts\n"
                      "more lsr $60\n inca\n tst $60\n bne more\n rts".replace(
                          "adca", "adc" if "05" in machine else "adca"), machine)
    result = harness.sweep("go", a=range(255, 0, -7), carry=[0, 1], x=9, memory={0x61: 3})
    for index, (a, carry) in enumerate(itertools.product(range(255, 0, -7), [0, 1])):
        harness.call("go", a=a, carry=carry, x=9, memory={0x61: 3}).check(**{
            name: getattr(result, name)[index] for name in [*harness.machine.registers, "cycles"]})


def test_the_6309s_wide_registers():
    harness = Harness("go muld #3\n rts", "hd6309", md=1)
    assert list(harness.sweep("go", q=[0x7FFF0000, 0xFFFF1234]).q) == [0x17FFD, 2 ** 32 - 3]


def test_cells_of_memory(harness):
    result = harness.sweep("scale", memory={"total": range(3)}, b=[100, 200],
                           read=["total", Cell("product", 2)], keep="zero")
    assert list(result.memory[Cell("product", 2)]) == [0, 0, 100, 200, 200, 400]
    assert list(result.memory["total"]) == [0, 0, 1, 1, 2, 2]
    assert list(result.zero) == [1, 1, 0, 0, 0, 0] and not hasattr(result, "a")
    assert result.inputs(-1) == {Cell("total"): 2, "b": 200}


def test_arguments_on_the_stack(harness):
    argument = Cell(harness.stack - 2, 2)
    assert list(harness.sweep("pushed", push=bytes(2), memory={argument: [1, 600]}).d) == [1, 600]
    assert list(harness.sweep("pushed", push=bytes(2), memory={argument: 700}).d) == [700]
    assert list(harness.sweep("add", s=[0x4000, 0x5000]).s) == [0x4000, 0x5000]


def test_an_argument_needs_room_on_the_stack(harness):
    with pytest.raises(lib6x09.RangeError, match=r"\[\$7FFF\] is where the return address goes"):
        harness.sweep("pushed", memory={0x7FFF: [1]})
    assert list(harness.sweep("pushed", memory={Cell(0x7FFE, 2): [9]}, s=0x7FFE).d) == [9]


@pytest.mark.parametrize("value", [0x0102, b"\1\2"])
def test_a_call_takes_a_cell_as_a_sweep_does(harness, value):
    inputs = {"memory": {Cell(0x7FFE, 2): value}, "push": bytes(2)}
    assert [harness.call("pushed", **inputs).d, *harness.sweep("pushed", **inputs).d] == [0x102] * 2
    harness.call("scale", memory={"total": 129}, b=2).check(writes={Cell("product", 2): value})


def test_of_two_registers_that_overlap_the_last_wins(harness):
    assert list(harness.sweep("spin", d=[0x1234], a=0).d) == [0x0034]
    assert list(harness.sweep("spin", a=0, d=[0x1234]).d) == [0x1234]
    masked = harness.sweep("spin", y=1, cc=[0, 1], irq_mask=True, parallel=True)
    assert list(masked.irq_mask) == [1, 1]


def test_an_input_in_rom():
    cpu = CPU()
    cpu.map_rom(0xE000, 0xEFFF, bytes(0x1000))  # which the first store copies
    assert list(Harness("go lda $E000\n rts", cpu).sweep("go", memory={0xE000: [1, 2]}).a) == [1, 2]
    assert cpu.read(0xE000) == b"\0"


def test_parallel_buffers(harness):
    result = harness.sweep("add", a=b"\1\2\3", b=array.array("H", [10, 20, 30]), x=range(3), y=7,
                           parallel=True)
    assert list(result.a) == [11, 22, 33] and result.inputs(1) == {"a": 2, "b": 20, "x": 1}
    with pytest.raises(lib6x09.RangeError, match="a has 3 values, but b has 2"):
        harness.sweep("add", a=range(3), b=range(2), parallel=True)


def test_each_call_starts_from_the_same_memory(harness):
    cpu = harness.machine
    cpu.map_ram(0x5000, 0x50FF, cpu.memory)  # a mirror of the direct page
    cpu.map_ram(0x6010, 0x6018, bank := bytearray(9))  # on a page of several pieces
    cpu.map_rom(0x6100, 0x6180, b"\xFF" * 0x81)
    before = bytes(cpu.memory)
    places = [at for at in range(0x1000, 0x7000, 3) if at != 0x5020] * 2
    result = harness.sweep("count", x=places)
    assert set(result.a) == {1} and bytes(cpu.memory) == before and not any(bank)
    assert list(result.b) == [0xFF if 0x6100 <= at <= 0x6180 else 1 for at in places]
    assert list(harness.sweep("count", x=[0x5020] * 3).a) == [2, 2, 2]
    assert harness.call("count", x=0x30).writes == {0x20: 1, 0x30: 1}


def test_code_that_rewrites_itself():
    harness = Harness("go inc load+1\nload lda #5\n rts")
    assert set(harness.sweep("go", x=range(50_000)).a) == {6}


BANKED = """
go      inc   $4000
        tstb
        beq   done
        stb   $FF00
        inc   $4000
        lda   $4000
        tfr   x,d
        stb   $FF00
done    rts
"""


@pytest.fixture
def banked():
    cpu, banks = CPU(), [bytearray(256) for _ in range(3)]
    cpu.map_ram(0x4000, 0x40FF, banks[0])
    cpu.map_io(0xFF00, 0xFF00, write=lambda _, n: cpu.map_ram(0x4000, 0x40FF, banks[n]))
    return Harness(BANKED, cpu), banks


def test_writes_to_other_banks_are_undone(banked):
    harness, banks = banked
    assert set(harness.sweep("go", b=[0, 0, 1, 2, 1, 0], read=0x4000).memory[0x4000]) == {1}
    assert not any(map(any, banks))


def test_a_call_that_leaves_another_bank_is_refused(banked):
    harness, banks = banked
    with pytest.raises(lib6x09.StateError, match=r"left another bank.* b=\$01, x=\$0002"):
        harness.sweep("go", b=[1], x=[0, 2])
    assert not any(map(any, banks))


def test_what_a_stand_in_writes_is_undone():
    harness = Harness("go bsr get\n lda $3000\nget rts")

    def get(cpu):
        cpu.memory[0x3000] += cpu.b
    harness.replace("get", get)
    assert list(harness.sweep("go", b=[5, 6, 7]).a) == [5, 6, 7]


def test_the_limit_names_the_inputs(harness):
    with pytest.raises(lib6x09.CycleLimitError) as failure:
        harness.sweep("spin", memory={"total": [7]}, a=range(9), b=range(9), x=1, limit=500)
    assert str(failure.value).splitlines()[0] == (
        "spin([total]=7, a=$02, b=$03, x=$0001) did not return within 500 cycles")
    assert failure.value.inputs == {"x": 1, Cell("total"): 7, "a": 2, "b": 3}
    assert pickle.loads(pickle.dumps(failure.value)).inputs == failure.value.inputs
    assert harness.machine.memory[0x20] == 0
    assert list(harness.sweep("add", a=[1], limit=17).cycles) == [17]
    with pytest.raises(lib6x09.CycleLimitError):
        harness.sweep("add", a=[1], limit=16)


def test_a_long_call_spans_slices():
    harness = Harness("delay leax -1,x\n bne delay\n rts")
    assert list(harness.sweep("delay", x=[60_000, 1]).cycles) == [480_005, 13]


def test_a_callback_ends_a_sweep_at_once(harness):
    seen = []
    harness.replace("spin", lambda cpu: seen.append(1 // cpu.a))
    with pytest.raises(ZeroDivisionError):
        harness.sweep("spin", a=[1, 0, 1])
    harness.replace("spin", lambda cpu: harness.sweep("add"))
    with pytest.raises(lib6x09.StateError):
        harness.sweep("spin", a=[1])
    harness.machine.on_write(0x20, 0x20, lambda *write: harness.machine.stop())
    with pytest.raises(lib6x09.CallError, match=r"count\(x=\$0030\) was stopped"):
        harness.sweep("count", x=[0x30, 0x31])
    assert seen == [1] and harness.machine.memory[0x20] == 0


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX timers")
@pytest.mark.parametrize("routine, inputs", [("count", {"x": range(0x1000, 0x7000)}),
                                             ("spin", {"d": 0x203})])
def test_ctrl_c(harness, routine, inputs):
    before, handler = bytes(harness.machine.memory), signal.getsignal(signal.SIGALRM)
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            harness.sweep(routine, y=range(0x8000), **inputs, keep=(), limit=10 ** 18)
    finally:
        signal.signal(signal.SIGALRM, handler)
    assert bytes(harness.machine.memory) == before
    harness.call("add", a=1, b=2).check(a=3)


def test_a_large_sweep_is_refused_or_taken_in_pieces(harness):
    every = {"d": range(1 << 16), "x": range(1 << 16), "y": range(1 << 16)}
    with pytest.raises(lib6x09.RangeError, match="sweep_chunks"):
        harness.sweep("add", **every)
    last = harness.sweep("add", **every, share=range(2 ** 48 - 2, 2 ** 50))
    assert list(last.y) == [0xFFFE, 0xFFFF] and last.inputs(0)["d"] == 0xFFFF
    chunks = list(harness.sweep_chunks("add", 4, a=range(5), b=[0, 100]))
    assert [list(each.a) for each in chunks] == [[0, 100, 1, 101], [2, 102, 3, 103], [4, 104]]
    some = harness.sweep_chunks("add", 4, a=range(20), share=range(3, 9))
    assert [list(each.a) for each in some] == [[3, 4, 5, 6], [7, 8]]
    assert pickle.loads(pickle.dumps(chunks[2])).inputs(1) == {"a": 4, "b": 100}


def test_no_values_and_no_inputs(harness):
    assert len(harness.sweep("add", a=[], b=range(0)).a) == 0
    assert list(harness.sweep("add", a=1, b=2).a) == [3]


@pytest.mark.parametrize("keywords", [
    {"a": range(257)}, {"a": range(-1, 3)}, {"a": [256]}, {"a": [-1]}, {"a": range(1 << 70)},
    {"carry": range(3)}, {"w": [1]}, {"pc": [1]}, {"memory": {Cell(0xFFFF, 2): [1]}},
    {"memory": {Cell(0, 5): [1]}}, {"memory": {0: [256]}}, {"memory": {Cell(0): 256}},
    {"memory": {Cell(0, 5): 1}}, {"memory": {Cell(0, 2): b"abc"}}, {"keep": Cell(0)}, {"a": 256},
    {"read": "nothing"}, {"keep": ["w"]}, {"share": range(0, 4, 2)}, {"limit": -1},
    {"memory": {at: [1] for at in range(65)}}, {"memory": {0xFF00: [1]}}, {"read": 0xFF00}])
def test_a_mistake_is_refused(harness, keywords):
    harness.machine.map_io(0xFF00, 0xFF00, read=lambda address: 0)
    with pytest.raises(ValueError):
        harness.sweep("add", **keywords)
    harness.call("add", a=1).check(a=1)
