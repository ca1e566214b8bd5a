"""The assembler, the disassembler, program files and symbols."""
import pytest

import lib6x09
from lib6x09 import CPU, Flow, Program, Symbols, assemble, disassemble

SOURCE = " org $1000\nbegin lda #1\nloop bra loop\n end begin\n"


def test_a_program():
    program = assemble(SOURCE)
    assert (program.segments, program.entry) == ({0x1000: b"\x86\x01\x20\xFE"}, 0x1000)
    assert dict(program.symbols) == {"begin": 0x1000, "loop": 0x1002}
    assert program.symbols.locate(0x1001) == "$1001 begin+1 (<source>:2)"
    assert program.symbols.address_of_line(3) == 0x1002 and "LOOP" in program.symbols
    assert "bra loop" in program.listing and repr(program) == "<Program $1000-$1003 entry=$1000>"
    assert bytes(assemble(program.disassemble(source=True))) == bytes(program)


def test_faults_carry_file_and_line(tmp_path):
    (tmp_path / "inner.asm").write_text(" nop\n lda nowhere\n frob\n")
    (tmp_path / "outer.asm").write_text(' include "inner.asm"\n')
    with pytest.raises(lib6x09.AssemblyError) as failure:
        assemble(tmp_path / "outer.asm")
    error = failure.value
    assert (error.file, error.line) == (str(tmp_path / "inner.asm"), 2)
    assert "nowhere" in error.message and [each.line for each in error.messages] == [2, 3]
    assert "inner.asm:3: " in str(error)


def test_settings(tmp_path):
    (tmp_path / "part.asm").write_text(" lda port\n")
    program = assemble(' include "part.asm"', "m6805", origin=0x80, symbols={"port": 1},
                       include=[tmp_path])
    assert program.segments == {0x80: b"\xB6\x01"}
    with pytest.raises(lib6x09.ArgumentError, match="motorola, ccasm, rasm05"):
        assemble("", dialect="intel")


@pytest.mark.parametrize("extension", ["s19", "hex", "decb", "elf"])
def test_files_come_back_as_they_went(tmp_path, extension):
    path = tmp_path / f"prögram.{extension}"
    assemble(SOURCE).save(path)
    cpu = CPU()
    assert cpu.load(str(path)).entry == 0x1000 and cpu.memory[0x1000:0x1004] == b"\x86\x01\x20\xFE"
    assert ("loop" in cpu.symbols) == (extension == "elf")
    assert list(tmp_path.iterdir()) == [path]


def test_source_and_raw_files_load(tmp_path):
    (tmp_path / "p.asm").write_text(SOURCE)
    (tmp_path / "p.bin").write_bytes(b"ABCD")
    cpu = CPU()
    cpu.load(tmp_path / "p.asm")
    cpu.load(tmp_path / "p.bin", 0x20)
    assert cpu.read("loop", 2) == b"\x20\xFE" and cpu.read(0x20, 4) == b"ABCD"


def test_a_damaged_file_loads_nothing(tmp_path):
    (tmp_path / "p.s19").write_text("S104100012D9\nS10410011200\n")
    cpu = CPU()
    with pytest.raises(lib6x09.FormatError, match="p.s19:2: .*checksum") as failure:
        cpu.load(tmp_path / "p.s19")
    assert failure.value.line == 2 and not any(cpu.memory)
    with pytest.raises(FileNotFoundError):
        cpu.load(tmp_path / "missing.s19")
    with pytest.raises(lib6x09.RangeError):
        CPU("m6805").load(Program({0xFFF: b"ab"}))


def test_a_failed_save_keeps_the_old_file(tmp_path):
    path = tmp_path / "p.unknown"
    path.write_text("old")
    with pytest.raises(lib6x09.ArgumentError, match="unknown"):
        assemble(SOURCE).save(path)
    assert path.read_text() == "old"


def test_instructions():
    load, call = disassemble(b"\xB6\x00\x12\xBD\x20\x00", address=0x10, symbols={"sub": 0x2000})
    assert (load.text.split(), load.reference, load.target) == (["LDA", ">$0012"], 0x12, None)
    assert (call.address, call.data, call.flow) == (0x13, b"\xBD\x20\x00", Flow.CALL)
    assert repr(call) == "<Instruction $0013 JSR sub>"


def test_a_machine_disassembles_and_evaluates(start):
    cpu = start("here ldx #$1234\n bra here")
    assert [each.mnemonic for each in cpu.disassemble(count=2)] == ["LDX", "BRA"]
    assert cpu.evaluate("word(here + 1) + 1") == 0x1235


def test_symbol_files():
    symbols = Symbols.read(b"PORT EQU $FF00\r\n")
    assert symbols == {"PORT": 0xFF00} and symbols.get("other") is None


def test_several_sources_and_a_dialect(tmp_path):
    (tmp_path / "first.asm").write_text("n equ 1+2*3\n")
    sources = [tmp_path / "first.asm", " fcb n\n"]
    assert assemble(sources, dialect="as9").encode("raw") == b"\x09"
    with pytest.raises(lib6x09.AssemblyError, match="assembles in dialect tsc"):
        assemble(" DUP 2\n NOP\n ENDD\n")
    with pytest.raises(lib6x09.ArgumentError, match="no source"):
        assemble([])


@pytest.mark.parametrize("name", ["flex", "dragon", "cas"])
def test_the_formats_of_other_systems(name):
    data = assemble(SOURCE).encode(name)
    assert Program.read(data).segments == {0x1000: b"\x86\x01\x20\xFE"}
    assert Program.read(data, 0x2000, format=name).entry == 0x2000
    assert Program.read(data, 0x2000).segments == {0x2000: data}


def test_info_files_and_entries_steer_a_disassembly(tmp_path):
    program = Program({0x1000: b"\x39OK\x87\x00\x00\x39"}, entry=0x1000)
    (tmp_path / "a.info").write_text("include b.info\n")
    (tmp_path / "b.info").write_text("text 1001-1002\n")
    text = program.disassemble(info=[tmp_path / "a.info", b"label 1001 word"], entries=[0x1004])
    assert "word:" in text and 'FCC   "OK"' in text and "NEG" in text
    with pytest.raises(lib6x09.FormatError, match="not a hex address"):
        program.disassemble(info=b"code here")


def test_a_machine_names_its_registers_and_a_run_finds_code():
    made = assemble(" org $100\nstart ldx #$90\n jmp ,x\n org $90\n neg 1\n neg 1\n bra *\n"
                    " org $7FE\n fdb start\n", "m6805")
    program, mcu = Program(made.segments), lib6x09.MCU("mc68705p3")
    mcu.load(program)
    mcu.reset()
    with lib6x09.Recording(mcu) as run:
        mcu.run(50)
        assert b"executed 0090\n" in bytes(run)
        text = program.disassemble(source=True, info=run, machine=mcu)
    assert text.count("NEG   PORTB") == 2 and "FDB   RESET_HANDLER" in text
    assert assemble(text, "m6805").segments == program.segments
