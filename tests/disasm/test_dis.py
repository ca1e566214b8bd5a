"""6x09 dis."""
import random

import pytest

MODELS = ["mc6809", "hd6309", "m6805", "m146805", "m68hc05"]


@pytest.fixture
def dis(command, tmp_path):
    """Disassembles hex bytes, and gives the lines with their blanks evened out."""
    def run(digits, *options, at="1000", model="mc6809"):
        (tmp_path / "code.bin").write_bytes(bytes.fromhex(digits))
        text = command("dis", "--cpu", model, *options, f"code.bin@{at}").stdout
        return [" ".join(line.split()) for line in text.splitlines() if line]
    return run


def test_listing(dis):
    assert dis("B60012 A68805 0112 8E") == [
        "1000 B6 00 12 LDA >$0012", "1003 A6 88 05 LDA <5,X",
        "1006 01 12 NEG <$12 ; undocumented", "1008 8E FCB $8E"]
    assert dis("15", model="hd6309") == ["1000 15 FCB $15 ; illegal"]


def test_source_labels_its_targets(dis):
    assert dis("5A 26FD 0112", "--source", "--entry", "1000")[1:] == [
        "ORG $1000", "L1000:", "DECB ; 1000 5A", "BNE L1000 ; 1001 26 FD",
        "FCB $01,$12 ; 1003 NEG <$12 undocumented", "END L1000"]


def test_data_does_not_put_reachable_code_out_of_step(dis):
    assert dis("2001 8E 4F 39")[1:] == ["1002 8E 4F 39 LDX #$4F39"]
    assert dis("2001 8E 4F 39", "--entry", "1000")[1:] == [
        "1002 8E FCB $8E", "1003 4F CLRA", "1004 39 RTS"]


@pytest.mark.parametrize("model, at, count", [("mc6809", 0xFFC0, 8), ("m6805", 0x07C0, 4),
                                              ("m146805", 0x1FC0, 5), ("m68hc05", 0xFFC0, 6)])
def test_vectors_and_blank_memory(dis, model, at, count):
    blank = 62 - 2 * count
    lines = dis("20FE" + "FF" * blank + f"{at:04X}" * count, at=f"{at:X}", model=model)
    assert lines[1] == f"{at + 2:04X} FILL $FF,{blank}"
    assert [line[11:] for line in lines[2:]] == [f"FDB ${at:04X}"] * count


def test_symbols_and_range(dis, tmp_path):
    (tmp_path / "a.map").write_text("Symbol: loop (a.bin) = 1001\n")
    (tmp_path / "b.sym").write_text("port EQU $E008\n")
    options = ["--symbols", "a.map", "--symbols", "b.sym", "--range", "1001:3"]
    assert dis("12 B6E008 39", *options) == ["loop:", "1001 B6 E0 08 LDA port"]
    assert "port EQU $E008" in dis("12 B6E008 39", "--source", *options)


def test_source_tells_data_from_code(command, tmp_path):
    (tmp_path / "a.asm").write_text(" org $1000\nstart ldx #text\ntext fcc /99/\n")
    assert command("dis", "--cpu", "mc6809", "a.asm").stdout.split() == (
        "start: 1000 8E 10 03 LDX #text text: 1003 39 39 FCB $39,$39".split())


@pytest.mark.parametrize("model", MODELS)
def test_random_bytes_come_back(command, tmp_path, model):
    original = random.Random(model).randbytes(2000)
    (tmp_path / "in.bin").write_bytes(original)
    command("dis", "--cpu", model, "--source", "-o", "in.asm", "in.bin@80")
    command("asm", "--cpu", model, "--format", "raw", "-o", "out.bin", "in.asm")
    assert (tmp_path / "out.bin").read_bytes() == original


def test_workloads_come_back(command, workload):
    cpu = ["--cpu", workload.model]
    command("dis", *cpu, "--source", "-o", "a.asm", workload.image)
    command("asm", *cpu, "--format", "srec", "-o", "a.s19", "a.asm")
    assert command("dis", *cpu, "a.s19").stdout == command("dis", *cpu, workload.image).stdout


def test_a_listing_says_as_much_as_its_source(command, workload):
    cpu = ["--cpu", workload.model]
    command("asm", *cpu, "--format", "srec", "-o", "a.s19", "--listing", "a.lst", workload.source)
    listed = command("dis", *cpu, "--symbols", "a.lst", "a.s19").stdout
    assert listed == command("dis", *cpu, workload.source).stdout


def test_a_damaged_file_replaces_no_output(command, tmp_path):
    (tmp_path / "bad.s19").write_text("S106100086AB397F\nS105FFFE100000\n")
    (tmp_path / "out").write_text("kept")
    result = command("dis", "--cpu", "mc6809", "-o", "out", "bad.s19@1000", status=1)
    assert result.stderr.startswith("bad.s19:2: bad checksum")
    assert (tmp_path / "out").read_text() == "kept"


def test_raw_bytes_without_an_address_lie_at_zero(command):
    result = command("dis", "--cpu", "mc6809", "-", input=b"\x12")
    assert result.stdout.split() == [b"0000", b"12", b"NOP"]
    assert b"@ADDR" in result.stderr


@pytest.mark.parametrize("arguments, status, cause", [
    ("a@0", 2, "--cpu"), ("--cpu z80 a@0", 2, "z80"), ("--cpu mc6809", 2, "FILE"),
    ("--cpu mc6809 --range 5 a@0", 2, "--range"), ("--cpu mc6809 absent", 1, "absent"),
    ("--cpu mc6809 --range 5:1 a@0", 1, "nothing in 0005-0005"),
    ("--cpu mc6809 a@FFFF", 1, "past FFFF"), ("--cpu mc6809 --symbols a a@0", 1, "a:1:")])
def test_refusals(command, tmp_path, arguments, status, cause):
    (tmp_path / "a").write_bytes(b"\x12\x39")
    result = command("dis", *arguments.split(), status=status)
    assert cause in result.stderr and not result.stdout
