"""--board FILE.board, with the examples."""
import pytest


@pytest.fixture
def examples(source_tree):
    return source_tree / "examples/boards"


@pytest.mark.parametrize("name, acia, program", [
    ("banked", 0xDF10, "echo.asm"), ("six-chip", 0xBFFE, "echo.asm"),
    ("cartridge", 0x4300, "echo.asm"), ("6805-sbc", 0x0006, "echo05.asm")])
def test_each_example_has_a_console_that_resumes(command, examples, source_tree, tmp_path, name,
                                                 acia, program):
    source = (source_tree / "tests/boards" / program).read_text()
    (tmp_path / "echo.asm").write_text(source.replace("$E008", hex(acia).replace("0x", "$"))
                                       .replace("$17F8", str(acia)))
    board = "run", "--board", examples / f"{name}.board"
    assert command(*board, "--rom", "echo.asm", "--save", "s", input="ab").stdout == ">aabb"
    assert command(*board, "--resume", "s", input="c").stdout == "cc"


def test_the_debugger_watches_a_bank_and_goes_back_over_a_switch(command, examples, tmp_path):
    (tmp_path / "banks.asm").write_text(
        " org $E000\nstart inca\n sta $DF00\n sta $8001\n bra start\n org $FFFE\n fdb start\n")
    script = "watch *main:0x14001\ncontinue\nprint $a\ndelete 1\nreverse-stepi 2\nx/1xb 0x8001\n"
    output = command("debug", "--board", examples / "banked.board", "--rom", "banks.asm", "-x", "-",
                     input=script).stdout
    assert "$a = $05" in output and "\n8001: 04" in output


def test_a_rom_larger_than_the_address_space_fills_its_banks(command, examples, tmp_path):
    rom = bytearray(bank for bank in range(8) for _ in range(0x4000))
    rom[0x1C000:0x1C007] = bytes.fromhex("8603 B78000 20FE")  # select bank 3, and wait
    rom[-2:] = b"\xC0\x00"
    (tmp_path / "game.bin").write_bytes(rom)
    assert command("run", "--board", examples / "cartridge.board", "--rom", "game.bin", "--cycles",
                   100, "--dump", "BFFF:2").stdout.split() == ["BFFF:", "03", "86"]


@pytest.mark.parametrize("encoding, line_end", [
    ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("latin-1", "\r")])
def test_a_mistake_has_its_line_however_the_file_is_saved(command, examples, tmp_path, encoding,
                                                          line_end):
    lines = (examples / "banked.board").read_text().splitlines() + ["# \xe9", "ram b at=DF31-DF40"]
    (tmp_path / "my.board").write_bytes(line_end.join(lines[:-1]).encode(encoding))
    listing = command("boards", "my.board").stdout
    assert "2000000 Hz" in listing and "524288 bytes" in listing and "select_DF00" in listing
    (tmp_path / "my.board").write_bytes(line_end.join(lines).encode(encoding))
    for words in ("boards",), ("run", "--board"):
        assert command(*words, "my.board", status=1).stderr == (
            f"my.board:{len(lines)}: b overlaps tick (line {len(lines) - 2}) at DF31-DF31\n")


def test_a_description_is_no_built_in_board_whatever_its_name(command, tmp_path):
    (tmp_path / "pegasus.board").write_text("cpu mc6809\nram all at=0-FFFF\n")
    assert "no display" in command("run", "--board", "pegasus.board", "--screen", status=2).stderr
