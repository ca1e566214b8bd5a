"""The Pegasus as `6x09 run --board pegasus` shows it."""
import re
import wave

import pytest

from boards.test_board_terminal import terminal  # noqa: F401

F1, F2, F3, F4 = b"\x1bOP", b"\x1bOQ", b"\x1bOR", b"\x1bOS"

PROGRAM = """
        org     $B000
        bra     start
        fcc     "Lines"
        fcb     0,0,0
start   ldd     #break
        std     $BDF6
        ldx     #$B100
        lda     #200
        jsr     [$F814]         ; GETLINE
        tfr     b,a
        jsr     [$F80E]         ; HEXOUT
        jsr     [$F816]         ; TEXTOUT
        bra     *
break   ldd     #$CFCB          ; OK
        std     $BFFE
        rts
"""


@pytest.fixture
def program(tmp_path):
    (tmp_path / "lines.asm").write_text(PROGRAM.replace("$B000", "$0000"))
    return ["--rom", "lines.asm"]


def screen(command, *arguments, **options):
    return command("run", "--board", "pegasus", "--screen", *arguments, **options).stdout


def test_it_starts_at_the_menu(command):
    lines = screen(command).splitlines()
    assert len(lines) == 16
    assert (lines[0].strip(), lines[2]) == ("Aamber Pegasus", "Monitor")


def test_a_program_in_ram_is_on_the_menu(command, tmp_path):
    (tmp_path / "lines.asm").write_text(PROGRAM)
    assert screen(command, "lines.asm", "--type", r"LHi!\r").split() == ["Hi!", "03Hi!"]


def test_commands_may_be_typed_with_their_spaces(command):
    output = screen(command, "--type", r"MM B0007CB10039\rG B000 .T 12 34 00", "--dump", "B100:1",
                    "--dump", "BDC4:2")
    assert output.endswith("B100: 01\nBDC4: 22 0C\n")


def test_a_dump_in_the_wrong_socket_is_pointed_out(command, tmp_path):
    (tmp_path / "game.bin").write_bytes(b"\x20\x07Game\0\0\0\x20\xFE".ljust(4096, b"\xFF"))
    run = ["run", "--board", "pegasus", "--cycles", 100, "--rom"]
    assert "--rom FILE@ADDR" in command(*run, "game.bin").stderr
    assert command(*run, "game.bin@0").stderr == ""


def test_piped_text_is_typed(command, program):
    assert screen(command, *program, input="LHi!\r\n").split() == ["Hi!", "03Hi!"]


@pytest.mark.parametrize("rate, bits, channels", [(11025, 8, 1), (44100, 16, 2), (96000, 24, 1)])
def test_a_tape_goes_through_wav(command, rate, bits, channels):
    screen(command, "--type", r"MMB200C0FFEE\rSB200B202CUP\r", "--tape-out", "cup.wav",
           "--wav-rate", rate, "--wav-bits", bits, "--wav-channels", channels)
    output = screen(command, "--type", r"ML\r", "--tape-in", "cup.wav", "--dump", "B200:3")
    assert "CUP B200 B202" in output and "B200: C0 FF EE" in output


@pytest.mark.parametrize("options", [["--fast"], ["--cycles", 60_000_000]])
def test_a_terminal_shows_how_far_a_tape_has_played(command, terminal, options):  # noqa: F811
    screen(command, "--type", r"MSB200B2FFCUP\r", "--tape-out", "cup.wav")
    terminal.start("pegasus", "--type", r"ML\r", "--tape-in", "cup.wav", *options)
    seconds = int(wave.open(str(command.folder / "cup.wav")).getnframes() / 44100)
    terminal.expect(b" of 0:%02d" % seconds)
    assert re.search(rb"tape 0:\d\d of", terminal.seen)


def test_a_snapshot_resumes_in_the_middle_of_typing(command, program):
    screen(command, *program, "--type", r"Labcdefghij\r", "--cycles", 777777, "--save", "state")
    assert screen(command, "--resume", "state").split() == ["abcdefghij", "0Aabcdefghij"]


def test_the_panel_takes_a_paste_and_its_function_keys(terminal, program):  # noqa: F811
    terminal.run("pegasus", *program, "--fast")
    terminal.expect(b"\x1b[7m         Aamber Pegasus         \x1b[m")
    terminal.type(b"lpasted; [Whole] and wellx\x7f\r")
    terminal.expect(b"18PASTED; [WHOLE] AND WELL")
    terminal.type(F1)
    terminal.expect(b"OK")
    for restart in F2, F3:
        terminal.seen = b""
        terminal.type(restart)
        terminal.expect(b"Lines")
        terminal.type(b"l\r")
        terminal.expect(b"00")
    terminal.type(F3 + F4)
    terminal.expect("⣿⣿⣿⣿".encode())
