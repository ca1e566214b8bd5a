"""The trace, profile and coverage options."""
import re

import pytest

PROGRAM = """\
        org     $100
start   ldb     #3
again   bsr     leaf
        decb
        bne     again
        stb     $FF01
never   nop
leaf    rts
"""


@pytest.fixture
def run(command, tmp_path):
    (tmp_path / "p.asm").write_text(PROGRAM)
    return lambda *options, **settings: command(
        "run", "--cpu", "mc6809", "p.asm", "--exit-port", "FF01", *options, **settings)


def test_trace(run):
    def mnemonics(*options):
        return re.findall(r"\b[A-Z]{3,4}\b(?= )", re.sub(
            r"\b[0-9A-F]{4}\b(?<!DECB)|\S+=\S+", "", run("--trace", "-", *options).stdout))
    assert mnemonics() == ["LDB", *["BSR", "RTS", "DECB", "BNE"] * 3, "STB"]
    assert mnemonics("--trace-range", "104-105") == ["DECB", "BNE"] * 3


def test_bus_trace_has_a_line_for_each_cycle(run, tmp_path):
    run("--bus-trace", "bus")
    cycles = 2 + 3 * (7 + 5 + 2 + 3) + 5
    assert (tmp_path / "bus").read_text().count("\n") == cycles
    run("--bus-trace", "both", "--trace", "both")
    assert (tmp_path / "both").read_text().count("\n") == cycles + 14


def test_profile(run):
    text = run("--profile", "-").stdout
    assert "leaf" in text and re.search(r"^calls=3 ", text, re.M)


def test_coverage(run):
    assert re.findall(r"^DA:(\d+),(\d+)", run("--coverage", "-").stdout, re.M) == list(
        zip("2345678", "1333103"))


def test_options_that_lack_what_they_need(command, run):
    assert "--trace" in run("--trace-range", "0-1", status=2).stderr
    assert "FIRST-LAST" in run("--trace", "-", "--trace-range", "2-1", status=2).stderr
    assert "source lines" in command("run", "--cpu", "mc6809", "--cycles", 1, "--coverage", "-",
                                     status=2).stderr


def test_a_trace_that_cannot_be_written_ends_the_run(command):
    result = command("run", "--cpu", "mc6809", "--cycles", 10**18, "--trace", "/dev/full", status=1)
    assert result.stderr == "6x09: /dev/full: No space left on device\n"


@pytest.mark.parametrize("end, cycles", [("bra *", 2 + 3), ("sync", 2)])
def test_a_profile_ends_with_its_program(command, tmp_path, end, cycles):
    (tmp_path / "p.asm").write_text(f" org $100\n nop\n {end}\n")
    done = command("run", "--cpu", "mc6809", tmp_path / "p.asm", "--profile", "-")
    assert f"summary: {cycles}\n" in done.stdout


def test_a_trace_and_symbols_keep_to_a_bank(command, tmp_path):
    """The routine lies in block 9, which the program puts at 4000 and then at 6000."""
    (tmp_path / "p.asm").write_text(" org $100\n lds #$1000\n lda #9\n sta $FE02\n jsr $4000\n"
                                    " sta $FE03\n jsr $6000\n bra *\n")
    (tmp_path / "bank.asm").write_text(" org $8000\nleaf incb\n rts\n")
    command("asm", "--cpu", "mc6809", "bank.asm", "-o", "bank.s19", "--listing", "bank.lst")
    words = ("run", "--board", "picothing", "p.asm", "bank.s19@ram:12000", "--cycles", 100)
    lines = command(*words, "--symbols", "bank.lst@ram:12000", "--trace", "-",
                    "--trace-range", "ram:12000-12000").stdout.splitlines()
    assert [(each.split()[1], each.split()[3], each.split()[-1]) for each in lines] == [
        ("4000", "leaf", "ram:$12000"), ("6000", "leaf", "ram:$12000")]
    assert "DA:2,2\nDA:3,2\n" in command(*words, "--symbols", "bank.lst@ram:12000",
                                         "--coverage", "-").stdout
    assert "do not fit" in command(*words, "--symbols", "bank.lst@ram:1FFFFF", status=1).stderr
