"""`6x09 asm`, as its user meets it."""
import pytest

PROGRAM = " org $10\nv rmb 2\n org $4000\ngo lda #1\n rmb 2\n rts\n rmb 1\n end go\n"
RECORDS = bytes.fromhex("0000024000 8601 0000014004 39 FF00004000")


@pytest.fixture
def asm(command, tmp_path):
    """Runs the command on p.asm, which holds `source`."""
    def run(*arguments, source=PROGRAM, **options):
        (tmp_path / "p.asm").write_bytes(source.encode() if isinstance(source, str) else source)
        return command("asm", *arguments, **options)
    return run


def s19_bytes(text):
    records = [bytes.fromhex(line[2:]) for line in text.splitlines() if line.startswith("S1")]
    return {int.from_bytes(record[1:3], "big") + offset: byte
            for record in records for offset, byte in enumerate(record[3:-1])}


def test_workload_assembles_to_its_image(command, workload):
    made = command("asm", "--cpu", workload.model, "--format", "srec", "-o", "-", workload.source)
    assert s19_bytes(made.stdout) == s19_bytes(workload.image.read_text())
    assert made.stderr == ""


@pytest.mark.parametrize("arguments, start", [
    ("-o out", b"\x86\x01\0\0\x39"),
    ("-o out.bin", b"\x86\x01\0\0\x39"),
    ("-o out.s19", b"S"),
    ("-o out.hex", b":024000008601"),
    ("-o out.elf", b"\x7fELF"),
    ("-o out.s19 --format raw", b"\x86\x01\0\0\x39"),
    ("-o out --format decb", RECORDS),
    ("-o out --dialect ccasm", RECORDS),
])
def test_format_follows_option_then_name_then_dialect(asm, tmp_path, arguments, start):
    asm("--cpu", "mc6809", *arguments.split(), "p.asm")
    assert (tmp_path / arguments.split()[1]).read_bytes().startswith(start)


@pytest.mark.parametrize("option, name, content", [
    ("-bin", "p.bin", RECORDS),
    ("-q -v -d -z -h", "p.bin", RECORDS),
    ("-bin -o=array.sys", "array.sys", RECORDS),
    ("-sr", "p.bin", bytes.fromhex("0000064000 860100003900 FF00004000")),
    ("-nr", "p.bin", b"\x86\x01\x39"),
    ("-rom", "p.rom", b"\x86\x01\xff\xff\x39".ljust(8192, b"\xff")),
    ("-rom=2k", "p.rom", b"\x86\x01\xff\xff\x39".ljust(2048, b"\xff")),
    ("-rom=128", "p.rom", b"\x86\x01\x39".ljust(131072, b"\xff")),
], ids=lambda value: value if isinstance(value, str) else "")
def test_ccasm_command_line(asm, tmp_path, option, name, content):
    asm("p", *option.split())
    assert (tmp_path / name).read_bytes() == content


def test_ccasm_reports(asm, tmp_path):
    source = "go lde #6.and.3\na@ fcb 3~1\n"
    assert "0000 118602" in asm("p", "-e", "-l", "-s19", source=source).stdout
    assert s19_bytes((tmp_path / "p.s19").read_text()) == dict(enumerate(b"\x11\x86\x02\x02"))
    assert asm("p", "-e", "-s", source=source).stdout.split() == ["go", "EQU", "$0000"]
    assert "a@" in asm("p", "-e", "-sa", source=source).stdout
    asm("p", "-de=errors.txt", source=source, status=1)
    assert (tmp_path / "errors.txt").read_text().startswith("p.asm:1: unexpected")
    assert "--dialect" in asm("-h").stdout


def test_includes_definitions_and_origin(asm, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "defs.inc").write_text("k equ 7\n")
    made = asm("--cpu", "m6805", "-Ilib", "-D", "ON", "-DN=-2", "--origin", "40", "-p", "nocase",
               "-o", "-", "--listing", "p.lst", "--symbols", "p.sym", "p.asm", input=b"",
               source=" include defs.inc\n fcb K,ON,N,*\n")
    assert made.stdout == b"\x07\x01\xfe\x40"
    assert "0040 0701FE40" in (tmp_path / "p.lst").read_text()
    assert (tmp_path / "p.sym").read_text().split()[:3] == ["k", "EQU", "$0007"]


@pytest.mark.parametrize("encode", [
    lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    lambda text: text.replace("\n", "\r").encode("latin-1"),
    lambda text: text.replace("\n", "  \n").encode("utf-8-sig") + b"\0\0\0",
    lambda text: text.rstrip().encode("utf-16"),
])
def test_source_as_people_save_it(asm, encode):
    made = asm("--cpu", "mc6809", "-o", "-", "p.asm", input=b"",
               source=encode("go lda #1 ; caf\xe9\n bra go\n"))
    assert made.stdout == b"\x86\x01\x20\xfc"


@pytest.mark.parametrize("source, arguments, messages", [
    (" frob\n nop\n lda none\n", [], ["p.asm:1: unknown operation 'frob'",
                                      "p.asm:3: undefined symbol 'none'"]),
    (" bsz 2049\n", ["-rom=2k"], ["6x09: the program takes 2049 bytes, and the ROM has 2048"]),
    (" org 9\n nop\n org 0\n nop\n", ["-sr"], ["p.asm:4: a single record must run upwards"]),
    (" nop\n", ["--symbols", "missing/p.sym"], ["6x09: missing/p.sym: "]),
])
def test_failure_replaces_nothing(asm, tmp_path, source, arguments, messages):
    (tmp_path / "out").write_text("old")
    failed = asm("--cpu", "mc6809", "-o", "out", "--listing", "p.lst", *arguments, "p.asm",
                 source=source, status=1)
    lines = failed.stderr.splitlines()
    assert len(lines) == len(messages) and all(map(str.startswith, lines, messages))
    assert (tmp_path / "out").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "p.asm"]


@pytest.mark.parametrize("arguments, words", [
    ("-o out p.asm", "--cpu MODEL is needed"),
    ("--cpu mc6809 p.asm", "-o FILE is needed"),
    ("--cpu mc6809 -o out", "no source file"),
    ("--cpu mc6809 -o ./p.asm p.asm", "would replace the source"),
    ("--cpu mc6809 -o out --listing out p.asm", "would replace another output"),
    ("--cpu mc6809 -o out --format coff p.asm", "--format takes"),
    ("--cpu mc6809 -o out --dialect intel p.asm", "--dialect takes"),
    ("--cpu mc6809 -o out -p what p.asm", "no pragma 'what'"),
    ("--cpu mc6809 -o out -D a=b p.asm", "--define takes"),
    ("p -rom=3k", "-rom takes"),
    ("p -os9", "not supported"),
])
def test_bad_usage(asm, tmp_path, arguments, words):
    assert words in asm(*arguments.split(), status=2).stderr
    assert (tmp_path / "p.asm").read_text() == PROGRAM


def test_a_long_chain_of_forward_equates_settles(asm):
    chain = "".join(f"n{i} equ n{i + 1}+1\n" for i in range(5000))
    made = asm("--cpu", "mc6809", "--format", "srec", "-o", "-", "p.asm",
               source=f" fdb n0\n{chain}n5000 equ 7\n")
    assert s19_bytes(made.stdout) == dict(enumerate((5007).to_bytes(2, "big")))


def test_a_comma_after_a_blank_is_pointed_out(asm):
    made = asm("--cpu", "mc6809", "-o", "out", "p.asm", source=" lda 5 ,x\n")
    assert "p.asm:1: warning: ',x' is taken as a comment" in made.stderr


def test_several_sources_make_one_program(asm, tmp_path):
    (tmp_path / "first.asm").write_text("width equ 40\n fcb last\n")
    options = ["--cpu", "mc6809", "-p", "nocase,shortest", "-o", "out", "first.asm", "p.asm"]
    asm(*options, source=" lda #WIDTH\nlast\n")
    assert (tmp_path / "out").read_bytes() == b"\x03\x86\x28"
    assert asm(*options, source="\n frob\n", status=1).stderr.count("p.asm:2: unknown") == 1


def test_no_output_replaces_an_earlier_source(asm, command, tmp_path):
    (tmp_path / "first").write_text(" nop\n")
    refused = asm("--cpu", "mc6809", "-o", "first", "first", "p.asm", status=2)
    assert "first" in refused.stderr and (tmp_path / "first").read_text() == " nop\n"


def test_the_last_error_names_a_dialect(asm):
    failed = asm("--cpu", "mc6809", "-o", "out", "p.asm", source=" ldb #255-255*2\n" * 2, status=1)
    assert failed.stderr.count("dialect") == 1 and failed.stderr.endswith("dialect as9\n")


def test_a_defined_name_loses_its_case_with_the_rest(asm, tmp_path):
    asm("--cpu", "mc6809", "--dialect", "nitros9", "-DLevel=2", "-o", "out", "p.asm",
        source=" ifeq LEVEL-2\n fcb level\n endc\n")
    assert (tmp_path / "out").read_bytes() == b"\x02"


def test_the_date_can_be_fixed(asm, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1709251199")
    asm("--cpu", "mc6809", "-o", "out", "p.asm", source=" dts\n dtb\n")
    assert (tmp_path / "out").read_bytes() == b"Thu Feb 29 23:59:59 2024" + bytes(
        [124, 2, 29, 23, 59, 59])
