"""The console of 6x09 run --mcu."""
import pytest

SCI = """
BAUD    equ $0D
SCCR2   equ $0F
SCSR    equ $10
SCDR    equ $11
        org $100
        lda #$30
        sta BAUD
        lda #$0C
        sta SCCR2
{}
        org $1FF6
        fdb onsci,0,0,0,$100
"""
SWAP = " lda SCDR\n eor #$20\n brclr 7,SCSR,*\n sta SCDR\n"
POLLED = SCI.format(f"onsci brclr 5,SCSR,*\n{SWAP} bra onsci")
INTERRUPTED = SCI.format(f" bset 5,SCCR2\n cli\n bra *\nonsci tst SCSR\n{SWAP} rti")
UART = ["--mcu", "mc146805f2", "uart.asm", "--uart", "tx=pb3,rx=PB2,baud=10000"]


@pytest.fixture(autouse=True)
def programs(tmp_path, source_tree):
    body = (source_tree / "tests/mcu/programs/uart.asm").read_text()
    (tmp_path / "uart.asm").write_text(
        f"PORTB equ 1\nDDRB equ 5\n org $80\n{body}\n org $7FE\n fdb $80\n")
    (tmp_path / "polled.asm").write_text(POLLED)
    (tmp_path / "interrupted.asm").write_text(INTERRUPTED)


@pytest.mark.parametrize("machine", [UART, ["--mcu", "mc68hc705c8a", "polled.asm"],
                                     ["--mcu", "mc68hc05c4", "interrupted.asm"]])
def test_every_byte_of_a_long_paste_comes_back_and_the_run_ends(command, machine):
    pasted = bytes(range(256)) * 20
    result = command("run", *machine, "--type", r"a\wb\r", input=pasted)
    assert result.stdout == b"AB-" + bytes(byte ^ 0x20 for byte in pasted)
    assert not result.stderr


def test_a_program_that_has_stopped_still_gets_its_last_byte_out(command, tmp_path):
    (tmp_path / "p.asm").write_text(SCI.format(" tst SCSR\n lda #$21\n sta SCDR\nonsci bra *"))
    assert command("run", "--mcu", "mc68hc05c8", "p.asm").stdout == "!"


def test_a_console_that_only_sends_leaves_standard_input_alone(command, source_tree):
    result = command("run", "--mcu", "mc68705p3", source_tree / "examples/mcu/serial.asm",
                     "--uart", "tx=pa0,baud=9600", input="ignored")
    assert result.stdout.strip() == "Hello from a 6805"


def test_a_snapshot_brings_its_console_and_what_was_typed(command):
    first = command("run", *UART, "--type", "snapshot", "--cycles", 15000, "--save", "s").stdout
    rest = command("run", "--mcu", "mc146805f2", "--resume", "s", input="more").stdout
    assert first and first + rest == "SNAPSHOTMORE"


def test_the_terminals_bits_are_in_a_vcd_file(command, tmp_path):
    command("run", *UART, "--type", "U", "--cycles", 5000, "--vcd", "v")
    text = (tmp_path / "v").read_text()
    code = next(line.split()[3] for line in text.splitlines() if " pb2 " in line)
    assert text.split().count(f"0{code}") == 5


@pytest.mark.parametrize("options, message", [
    ("--uart tx=pb9,rx=pb2,baud=300", "has no pin 'pb9'"),
    ("--uart tx=pc0,rx=pb2,baud=300", "pc0 of the mc146805f2 cannot be tx"),
    ("--uart tx=pb3,rx=pb3,baud=300", "the same pin"),
    ("--uart tx=pb3,tx=pb4,baud=300", "tx is given twice"),
    ("--uart tx=pb3,rx=pb2", "needs the rate"),
    ("--uart tx=pb3,baud=fast", "not 'fast'"),
    ("--uart tx=pb3,baud=0", "at least 1 baud"),
    ("--uart tx=pb3,baud=9600 --option clock=32768", "allows 2048 baud"),
    ("--uart tx=pb3,baud=300,parity=1", "not 'parity'"),
    ("--uart tx=pb3,baud=300 --type a", "no rx pin"),
    (r"--uart rx=pb3,baud=300 --type \{a}", "has no keys"),
    ("--type a", "give it a console with --uart")])
def test_a_mistake_is_refused_with_its_cause(command, options, message):
    assert message in command("run", *UART[:3], *options.split(), status=2).stderr
