"""6x09 run --mcu, and 6x09 parts."""
import pytest

PARTS = ("mc6805p2 mc6805p4 mc6805p6 mc6805r2 mc6805r3 mc6805t2 mc6805u2 mc6805u3 mc68705p3 "
         "mc68705r3 mc68705u3 mc1468705g2 mc146805e2 mc146805f2 mc146805g2 mc68705p5 mc68705r5 "
         "mc68705u5 hd6805s1 hd6805u1 hd6805v1 mc68hc05c4 mc68hc05c8 mc68hc705c8a").split()


@pytest.fixture
def program(tmp_path):
    """Writes source that starts at 80, for a part whose last address is `top`."""
    def write(text, top=0x7FF, irq="$80"):
        (tmp_path / "p.asm").write_text(f" org $80\n{text}\n org {top - 5}\n fdb {irq},$80,$80\n")
        return "p.asm"
    return write


def read_vcd(text):
    """The timescale, the last time, and each wire's list of (time, level)."""
    header, body = text.split("$enddefinitions $end")
    lines = [line.split() for line in header.splitlines()]
    names = {words[3]: words[4] for words in lines if words[0] == "$var"}
    wires = {name: [] for name in names.values()}
    time = -1
    for word in body.split():
        if word[0] == "#":
            assert int(word[1:]) > time
            time = int(word[1:])
        elif word[0] != "$":
            wires[names[word[1:]]].append((time, word[0]))
    return next(" ".join(words[1:3]) for words in lines if words[0] == "$timescale"), time, wires


def test_parts_are_listed_and_described(command):
    assert [line.split()[0] for line in command("parts").stdout.splitlines()[1:]] == PARTS
    text = " ".join(command("parts", "MC6805T2").stdout.split())
    assert "ROM 0080-07FF 0D40-0F83 0FF8-0FFF" in text
    assert "pa0-pa7 pb0-pb7 pc0-pc2 irq reset phase" in text
    assert "pll-reference=1024" in text and "divider" not in text


def test_an_unknown_part_gets_the_list(command):
    message = command("run", "--mcu", "mc6805x9", status=2).stderr
    assert "mc6805x9" in message and all(part in message for part in PARTS)


def test_a_workload_gives_its_checksum(command, source_tree):
    image = source_tree / "tests/workloads/m6805-crc16.s19"
    result = command("run", "--mcu", "mc68705u3", image, "--cycles", 5000000, "--dump", "10:2")
    assert result.stdout == "0010: 39 4B\n"


@pytest.mark.parametrize("fill", [0x00, 0xFF])
def test_a_whole_chip_dump_loads(command, tmp_path, fill):
    dump = bytearray([fill] * 0x800)
    dump[:0x80] = range(0x80)
    dump[0x3C0:0x3C6] = bytes.fromhex("A65A B740 20FE")
    dump[0x7FE:] = b"\x03\xC0"
    (tmp_path / "chip.bin").write_bytes(dump)
    (tmp_path / "top.bin").write_bytes(dump[0x3C0:])
    for part, *file in ("mc68705p3", "chip.bin"), ("mc6805p2", "chip.bin@0"), (
            "mc6805p2", "--rom", "top.bin"):
        assert command("run", "--mcu", part, *file, "--dump", "40:2").stdout == "0040: 5A 00\n"
    assert "top.bin" in command("run", "--mcu", "mc6805p2", "top.bin", status=None).stderr


def test_code_outside_the_rom_is_refused(command, program, tmp_path):
    result = command("run", "--mcu", "mc6805p2", program(" org $123\n nop"), "--vcd", "p.vcd",
                     status=1)
    assert "p.asm" in result.stderr and "0123" in result.stderr
    assert "0080-00FF, 03C0-0783, 07F8-07FF" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["p.asm"]


def test_a_missing_reset_vector_is_pointed_out(command, tmp_path):
    (tmp_path / "p.asm").write_text(" org $80\n bra *\n")
    assert "reset vector" in command("run", "--mcu", "mc6805p2", "p.asm", "--cycles", 9).stderr


def test_pins_and_ports_are_set_in_order(command, program):
    result = command("run", "--mcu", "mc6805p2", program(" bra *"), "--cycles", 100,
                     "--pin", "pa1=1@50", "--pin", "PA=$C0", "--pin", "pa0=z", "--pin", "pb=0",
                     "--pin", "pb=FF@500", "--dump", "0:2")
    assert result.stdout == "0000: C3 00\n"


def test_analog_inputs(command, source_tree):
    result = command("run", "--mcu", "mc6805r2", source_tree / "tests/mcu/programs/scan.asm",
                     "--analog", "vrh=4V", "--analog", "an0=1", "--analog", "an3=3.0@1000",
                     "--cycles", 3000, "--dump", "40:4")
    assert result.stdout == "0040: 40 00 00 C0\n"


def test_a_square_wave_follows_the_clock(command, source_tree):
    result = command("run", "--mcu", "mc6805p2", source_tree / "tests/mcu/programs/clock.asm",
                     "--option", "clock=400000", "--square", "int=60", "--cycles", 6150000,
                     "--dump", "40:4")
    assert result.stdout == "0040: 1E 01 01 00\n"


def test_mask_options(command, program):
    result = command("run", "--mcu", "mc6805p2", program(" bra *"), "--option", "timer-pin=1,rc=1",
                     "--option", "prescaler=2", "--square", "timer=1000", "--cycles", 10000,
                     "--dump", "8:1")
    assert result.stdout == "0008: FA\n"


def test_a_run_ends_once_nothing_more_can_happen(command, program):
    source = program("again stop\n bra again\nkey inc $40\n rti", irq="key")
    result = command("run", "--mcu", "mc146805f2", source, "--pin", "irq=0@3000000",
                     "--dump", "40:1")
    assert result.stdout == "0040: 01\n"


def test_a_resumed_run_goes_on_with_its_inputs(command, source_tree):
    run = ("run", "--mcu", "mc6805p2", "--square", "int=60", "--pin", "pa=00", "--pin", "pa=11@9",
           "--pin", "pb=22@150000", "--dump", "0:2", "--dump", "40:1")
    command(*run, source_tree / "tests/mcu/programs/clock.asm", "--cycles", 110000, "--save", "s")
    result = command(*run, "--resume", "s", "--cycles", 90000)
    assert result.stdout == "0000: 11 22\n0040: 0C\n"


@pytest.mark.parametrize("clock, timescale, cycle", [(4000000, "1 us", 1), (3200000, "10 ns", 125),
                                                     (3579545, "10 ns", 4e8 / 3579545)])
def test_vcd_has_every_change_at_its_time(command, program, clock, timescale, cycle):
    source = program(" lda #1\n sta 4\n sta 0\n bra *")
    scale, end, wires = read_vcd(command(
        "run", "--mcu", "mc6805p2", source, "--option", f"clock={clock}", "--pin", "pb3=0@41",
        "--cycles", 100, "--vcd", "-").stdout)
    assert (scale, end, len(wires)) == (timescale, int(108 * cycle), 23)
    assert wires["pa0"] == [(int(n * cycle), level) for n, level in zip((8, 14, 19), "z01")]
    assert wires["pb3"] == [(int(8 * cycle), "z"), (int(41 * cycle), "0")]


def test_vcd_shows_the_phase_comparator(command, program):
    text = command("run", "--mcu", "mc6805t2", program(" bra *", top=0xFFF), "--cycles", 2000,
                   "--pll-input", 10000000, "--vcd", "-").stdout
    assert read_vcd(text)[2]["phase"] == [(8, "z"), (1024, "1"), (1639, "z")]


@pytest.mark.parametrize("part, option, value, cause", [
    ("mc6805p2", "--pin", "pd0=1", "no pin 'pd0'"),
    ("mc6805p2", "--pin", "pa0", "PIN=LEVEL"),
    ("mc6805p2", "--pin", "pa0=2", "0, 1 or z"),
    ("mc6805p2", "--pin", "pa=100", "hex byte"),
    ("mc6805p2", "--pin", "pa0=1@soon", "cycles"),
    ("mc6805p2", "--pin", "pa0=" + "0" * 99, "80 characters"),
    ("mc6805t2", "--pin", "phase=1", "an input"),
    ("mc6805p2", "--analog", "an0=1", "no A/D"),
    ("mc6805r2", "--analog", "pa0=1", "an0 to an3"),
    ("mc6805r2", "--analog", "an0=1,5", "volts"),
    ("mc6805r2", "--analog", "an0=nan", "volts"),
    ("mc6805p2", "--pll-input", "1", "no PLL"),
    ("mc6805p2", "--square", "irq=0", "Hz"),
    ("mc6805p2", "--square", "irq=500001", "half of the cycle rate"),
    ("mc6805p2", "--option", "prescaler", "NAME=N"),
    ("mc6805p2", "--option", "colour=1", "no option 'colour'"),
    ("mc6805p2", "--option", "prescaler=3", "power of two"),
    ("mc68705p3", "--option", "prescaler=2", "MOR at 0784"),
])
def test_bad_usage_names_its_cause(command, part, option, value, cause):
    assert cause in command("run", "--mcu", part, option, value, "--cycles", 1, status=2).stderr
