"""`6x09 run --board` without a terminal."""
import codecs
import os
import struct
import subprocess
import wave

import pytest


@pytest.fixture
def echo(source_tree):
    return ["run", "--board", "assist09", "--rom", source_tree / "tests/boards/echo.asm"]


def doubled(data):
    return bytes(byte for byte in data for _ in range(2))


@pytest.mark.parametrize("board", ["assist09", "assist05"])
@pytest.mark.parametrize("limit", [[], ["--cycles", 20000000]])
def test_motorola_dialogue(command, shared, board, limit):
    sides = {"<": b"", ">": b""}
    for line in shared(f"firmware/{board}.session").read_text().splitlines():
        if line[:1] in sides:
            sides[line[0]] += codecs.decode(line[2:], "unicode_escape").encode("latin-1")
    result = command("run", "--board", board, "--rom", shared(f"firmware/{board}.s19"), *limit,
                     input=sides[">"])
    assert (result.stdout, result.stderr) == (sides["<"], b"")


def test_a_pipe_is_byte_for_byte(command, echo):
    data = bytes(range(256)) * 40
    assert command(*echo, input=data).stdout == b">" + doubled(data)


def test_another_program_can_hold_a_conversation(command, echo):
    with command.start(*echo, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        assert process.stdout.read(1) == b">"
        for byte in b"a", b"b":
            process.stdin.write(byte)
            assert process.stdout.read(1) + process.stdout.read(1) == byte * 2
    assert process.returncode == 0


def test_a_limited_run_ends_though_the_pipe_stays_open(command, echo):
    reader, writer = os.pipe()
    assert command(*echo, "--cycles", 5000000, stdin=reader).stdout == ">"
    os.close(reader)
    os.close(writer)


def test_typing_comes_before_the_pipe(command, echo):
    result = command(*echo, "--type", r"a\r\x41\102\\", "--type", r"\e", input=b"z")
    assert result.stdout == b">" + doubled(b"a\rAB\\\x1bz")


def test_a_snapshot_keeps_the_rom_and_what_is_still_to_be_typed(command, echo):
    assert command(*echo, "--type", r"a\wb", "--cycles", 900000, "--save", "s").stdout == ">aa"
    assert command("run", "--board", "assist09", "--resume", "s", "--type", "c").stdout == "bbcc"


def test_a_raw_rom_needs_no_address(command, source_tree):
    command("asm", "--cpu", "mc6809", "--format", "raw", "-o", "rom.bin",
            source_tree / "tests/boards/echo.asm")
    for board in ["assist09"], ["sbc", "--option", "acia=E008", "--option", "cpu=hd6309"]:
        assert command("run", "--board", *board, "--rom", "rom.bin", input="x").stdout == ">xx"


@pytest.mark.parametrize("board, mask, output, is_stuck", [
    ("sbc", 0, "", True), ("sbc", 0x10, "ab", False),
    ("sbc --option interrupt=none", 0, "ab", False), ("six-chip.board", 0, "ab", False)])
def test_a_receive_interrupt_that_nothing_serves(command, source_tree, tmp_path, board, mask,
                                                 output, is_stuck):
    """IRQ is a level, which only a read of the data clears. The program polls, after a delay in
    which the first byte arrives."""
    (tmp_path / "six-chip.board").symlink_to(source_tree / "examples/boards/six-chip.board")
    (tmp_path / "poll.asm").write_text(
        f" org $C000\nstart lds #$100\n lda #$95\n sta $A000\n andcc #$EF+{mask}\n"
        "delay leax 1,x\n bne delay\n"
        "poll lda $A000\n bita #1\n beq poll\n lda $A001\n sta $A001\n bra poll\n"
        "irq jmp >return\nreturn rti\n org $FFF8\n fdb irq,0,0,start\n")
    result = command("run", "--board", *board.split(), "--rom", "poll.asm", "--type", "ab",
                     "--cycles", 2_000_000, input="")
    assert (result.stdout, result.stderr.count("interrupt=none")) == (output, is_stuck)


def test_unread_input_is_reported(command, tmp_path):
    (tmp_path / "stuck.asm").write_text(" org $FFFC\n bra *\n fdb $FFFC\n")
    result = command("run", "--board", "sbc", "--option", "rom=none,ram=0-FFFF,clock=10000",
                     "stuck.asm", input="x")
    assert "has not read" in result.stderr


@pytest.mark.parametrize("arguments, status, words", [
    ("coco", 2, 'unknown board "coco"; the boards are assist05'),
    ("assist09", 1, "ASSIST09 monitor, which is not supplied; give it with --rom"),
    ("assist05", 1, "needs a ROM at 1800-1FFF"),
    ("assist09 --rom short.bin", 1, "short.bin: ROM has 100 bytes, but the socket at F800 takes"),
    ("assist09 short.bin@F800", 1, "no RAM at F800"),
    ("sbc --option ram=big", 2, "option ram must be"),
    ("sbc --screen", 2, "no display"),
    ("sbc --tape-in short.bin", 2, "no cassette"),
    ("pegasus --sound out.wav", 2, "no sound"),
    ("pegasus --serial", 2, "no serial console"),
    ("pegasus --tape-in short.bin --tape-out out.wav", 1, "short.bin: not a WAV file"),
    ("pegasus --tape-out out.wav --wav-rate 100", 2, "--wav-rate"),
    ("pegasus --tape-out out.wav --type \\q", 2, "bad escape"),
    ("pegasus --type \\{NOPE}", 2, 'no key "NOPE"'),
    ("pegasus --type \\{A", 2, "must be followed"),
    ("pegasus --type \\xE9", 2, "no key for the character E9"),
])
def test_mistakes_are_named_and_leave_no_file(command, tmp_path, arguments, status, words):
    (tmp_path / "short.bin").write_bytes(bytes(range(128, 228)))
    assert words in command("run", "--board", *arguments.split(), status=status).stderr
    assert os.listdir(tmp_path) == ["short.bin"]


def test_the_boards_are_listed(command):
    names = [line.split()[0] for line in command("boards").stdout.splitlines()]
    assert names == ["assist05", "assist09", "multicomp09", "pegasus", "picothing", "sbc", "sym169"]
    assert "ram=0000-7FFF" in command("boards", "sbc").stdout
    assert "{RETURN}" in command("boards", "pegasus").stdout


def test_a_screenshot_is_a_png(command, need, tmp_path):
    result = command("run", "--board", "pegasus", "--screenshot", "a.png", status=None)
    need("needs libpng" not in result.stderr, "libpng")
    assert struct.unpack(">8s8xII", (tmp_path / "a.png").read_bytes()[:24]) == (
        b"\x89PNG\r\n\x1a\n", 256, 256)


def test_sound_has_the_chosen_format_and_lasts_as_the_run_does(command, tmp_path):
    command("run", "--board", "sym169", "--sound", "a.wav", "--cycles", 500000,
            "--wav-rate", 22050, "--wav-bits", 24, "--wav-channels", 2)
    with wave.open(str(tmp_path / "a.wav")) as sound:
        assert sound.getparams()[:3] == (2, 3, 22050)
        assert sound.getnframes() == pytest.approx(11025, abs=2)
        assert any(sound.readframes(11025))
