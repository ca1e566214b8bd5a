"""The same files, options and snapshots give the command and Python the same machine."""
import copy
import pathlib
import re

import pytest

import lib6x09
from lib6x09 import CPU, MCU, Board, assemble

COUNTER = " org $100\nstart inc $40\n inc $1F0\n bra start\n end start\n"
MCU_COUNTER = " org $80\nstart inc $40\n bra start\n org $7FE\n fdb start\n"
MONITOR = " org $C000\nstart inc $40\n bra start\n org $FFFE\n fdb start\n"
BANKED = """cpu     mc6809
ram     main    size=256K at=0000-7FFF
rom     game    size=128K at=C000-FFFF offset=112K
window  game    at=8000-BFFF select=8000-BFFF mask=07 write-only over
"""
# Each bank is full of its own number. The last has code that shows bank 5 and copies a byte of it.
BANKS = b"".join(bytes([bank]) * 0x4000 for bank in range(7)) + bytes(assemble(
    " org $C000\nstart lda #5\n sta $8000\n lda $9000\n sta $40\n bra *\n org $FFFE\n fdb start"))
CYCLES = 1000


@pytest.fixture(autouse=True)
def files(run_command):
    counter = assemble(COUNTER)
    for name, data in {
        "p.asm": COUNTER.encode(), "p": COUNTER.encode(), "floating.a09": b"go inca\n bra go\n",
        "wide.asm": COUNTER.encode("utf-16"), "main.asm": b" include p.asm\n",
        **{f"p.{kind}": counter.encode(kind) for kind in ("s19", "hex", "decb", "elf", "flex")},
        "high.s28": b"S20701F0004C20FD9E\n", "msg.txt": b"Hello, world.\n", "word.txt": b"HELLO\n",
        "top.rom": b"\x7C\xFF\xF9\x20\xFB\xFF\xF9", "whole": b"\x4C" * 0x10000,
        "mcu.asm": MCU_COUNTER.encode(), "mcu.rom": bytes(assemble(MCU_COUNTER, "m6805")),
        "chip": bytes(0x80) + bytes(assemble(MCU_COUNTER, "m6805")),
        "mirrored.asm": (MCU_COUNTER + " org $FFE\n fdb start\n").encode(),
        "monitor.asm": MONITOR.encode(), "monitor.rom": bytes(assemble(MONITOR)),
        "two.board": BANKED.encode("utf-16"), "bad.board": b"cpu mc6809\nram\n", "banks.rom": BANKS,
        "banks.s28": b"S20601F0001239BD\n", "plain.board": b"cpu hd6309\nram all at=0000-FFFF\n",
        "bad.s19": b"S104010012E8\nS10401011200\n", "bad.asm": b" fly\n", "empty": b"",
    }.items():
        pathlib.Path(name).write_bytes(data)


def in_python(words):
    """Does as `6x09 run` would with these words, up to the run."""
    kind, name, *rest = words.split()
    options = dict(word.split("=") for word in rest if "=" in word)
    machine = {"--cpu": CPU, "--mcu": MCU, "--board": Board}[kind](name, **options)
    for word in rest:
        path, _, place = word.removeprefix("rom:").partition("@")
        if "=" not in word:
            address = int(place, 16) if re.fullmatch("[0-9A-F]+", place) else place or None
            machine.load(path, address, rom=word.startswith("rom:"))
    machine.start()
    return machine


def as_arguments(words):
    kind, name, *rest = words.split()
    return [kind, name, *(f"--option={word}" if "=" in word else word.replace("rom:", "--rom=")
                          for word in rest)]


CASES = [
    *(f"--cpu mc6809 {name}" for name in (
        "p.asm", "p", "wide.asm", "main.asm", "p.s19", "p.hex", "p.decb", "p.elf", "p.flex",
        "p.s19@3000", "p.elf@3000", "p.decb@3000", "floating.a09@2000", "high.s28@F000",
        "p.asm msg.txt@2000 word.txt@3000", "rom:top.rom", "rom:p.s19", "whole")),
    "--cpu hd6309 rom:monitor.asm p.s19",
    "--cpu m6805 address_bits=0xB stack_bits=4 level_irq=on mirrored.asm",
    "--cpu m146805 mcu.asm",
    "--mcu mc6805p2 clock=0x100000 prescaler=8 timer_pin=on mcu.asm",
    "--mcu mc68705p3 chip",
    "--mcu mc68705p3 rom:mcu.rom",
    "--board sbc clock=0x100000 cpu=hd6309 rom:monitor.asm p.s19 msg.txt@2000",
    "--board sbc rom:monitor.rom",
    "--board sbc rom:monitor.rom@C000 p.elf@3000",
    "--board two.board rom:banks.rom",
    "--board two.board rom:banks.rom rom:banks.s28",
    "--board two.board banks.rom@game banks.s28@main p.asm@main:0x20000 p.elf@main:0x30000",
]


@pytest.mark.parametrize("words", CASES)
def test_the_same_files_and_options_give_the_same_machine(run_command, words):
    done = run_command(*as_arguments(words), "--cycles", CYCLES, "--save", "-")
    machine = in_python(words)
    machine.run(CYCLES)
    assert done.returncode == 0 and done.stdout == machine.snapshot()


@pytest.mark.parametrize("words", [
    "--cpu mc6809 rom:top.rom", "--cpu m6805 address_bits=11 mcu.asm", "--mcu mc6805p2 mcu.asm",
    "--board sbc rom:monitor.asm"])
def test_each_resumes_the_snapshot_of_the_other(run_command, words):
    unbroken = in_python(words)
    unbroken.run(CYCLES)
    pathlib.Path("state").write_bytes(unbroken.snapshot())
    kind, name = words.split()[:2]
    from_command = run_command(kind, name, "--resume", "state", "--cycles", CYCLES, "--save", "-")

    resumed = type(unbroken)(name, **({"address_bits": 11} if name == "m6805" else {}))
    resumed.restore(from_command.stdout)
    for machine in unbroken, unbroken, resumed:
        machine.run(CYCLES)
    assert resumed.snapshot() == unbroken.snapshot()


@pytest.mark.parametrize("words", [
    "--cpu mc6809 bad.s19", "--cpu mc6809 bad.asm", "--cpu mc6809 empty", "--cpu mc6809 high.s28",
    "--cpu m6805 monitor.asm", "--cpu m6805 address_bits=3", "--mcu mc6805p2 prescaler=3",
    "--mcu mc6805p2 p.s19", "--board sbc clock=fast", "--board sbc rom:top.rom",
    "--board bad.board", "--board two.board banks.rom@main:0x30000"])
def test_both_refuse_with_the_same_words(run_command, words):
    with pytest.raises(lib6x09.Error) as refusal:
        in_python(words)
    done = run_command(*as_arguments(words), "--cycles", 0)
    assert done.returncode in (1, 2) and str(refusal.value) in done.stderr.decode()


def test_the_results_are_the_right_ones():
    cpu = in_python("--cpu mc6809 p.elf@3000 msg.txt@2000")
    assert (cpu.pc, cpu.symbols["start"], cpu.read(0x2000, 5)) == (0x3000, 0x3000, b"Hello")
    assert lib6x09.Program.read("p.elf", 0x3000).symbols["start"] == 0x3000
    cpu = in_python("--cpu mc6809 rom:top.rom")
    cpu.run(CYCLES)
    assert cpu.memory[0xFFF9] == 0x7C
    assert in_python("--mcu mc68705p3 chip").pc == 0x80


def test_a_large_rom_fills_its_banks(run_command):
    board = in_python("--board two.board banks.rom@game banks.s28@main")
    pathlib.Path("two.board").rename("moved.board")
    board = copy.deepcopy(board)
    board.run(CYCLES)
    assert (board.name, board.read(0x40), board.read("main:0x1F000", 2)) == (
        "two", b"\5", b"\x12\x39")
    board.load("banks.s28", rom=True)
    assert board.read("game:0x1F000", 2) == board.read(0xF000, 2) == b"\x12\x39"
    refusal = run_command("--board", "moved.board", "banks.rom@other:0")
    assert refusal.returncode == 2 and b"one of: main game" in refusal.stderr


@pytest.mark.parametrize("name", ["picothing", "plain.board"])
def test_a_board_without_rom_starts_as_a_bare_cpu_does(run_command, name):
    assert b"PC=0100" in run_command("--board", name, "p.s19", "--cycles", 0, "--registers").stdout
    board = in_python(f"--board {name} p.s19")
    assert board.pc == 0x100
    board.write(0xFFFE, b"\x12\x34")
    board.reset()
    assert board.pc == 0x1234


def test_a_harness_takes_a_description():
    lib6x09.Harness("twice asla\n rts", "plain.board").call("twice", a=21).check(a=42)


def test_rom_that_python_mapped_is_rom_to_the_command(run_command):
    cpu = in_python("--cpu mc6809 p.asm")
    cpu.map_rom(0x1F0, 0x1F0)
    pathlib.Path("state").write_bytes(cpu.snapshot())
    done = run_command("--cpu", "mc6809", "--resume", "state", "--cycles", 16, "--dump", "40:1",
                       "--dump", "1F0:1")
    assert done.stdout == b"0040: 01\n01F0: 00\n"


def test_the_command_refuses_banks_that_it_would_lose(run_command):
    cpu = CPU()
    cpu.map_ram(0x4000, 0x40FF, bytearray(256))
    pathlib.Path("state").write_bytes(cpu.snapshot())
    assert b"banks of RAM" in run_command("--cpu", "mc6809", "--resume", "state").stderr


def test_python_still_assembles_source_of_any_name_at_an_address():
    pathlib.Path("code.txt").write_text(" inca\n")
    assert CPU().load("code.txt", 0x200).segments == {0x200: b"\x4C"}
    assert CPU().load("code.txt", 0x200, format="raw").segments == {0x200: b" inca\n"}


def test_a_stated_format_holds_for_the_files_that_follow(run_command):
    def dump(*words):
        return run_command("--cpu", "mc6809", "--cycles", 0, "--dump", "200:1", "--dump", "300:1",
                           *words).stdout
    assert dump("p.s19@200", "--format", "raw", "p.s19@300") == b"0200: 0C\n0300: 53\n"
    assert dump("p.s19@200", "p.s19@300", "--format", "raw") == b"0200: 53\n0300: 53\n"
    assert dump("--format=decb", "p.decb@200", "--format=auto", "p.decb@300") == (
        b"0200: 0C\n0300: 00\n")
