"""Every output of every command, on a full disk and into a closed pipe."""
import errno
import os
import re
import resource
import shlex

import pytest

SOURCE = " org $100\nstart lda #'x\n sta $FF00\n bra start\n end start\n"
CPU = "--cpu mc6809 p.asm --cycles 100"
ASM = "asm --cpu mc6809 p.asm"

# Each is a command line, with {} for the path of an output.
FILES = [
    *(f"{ASM} -f {name} -o {{}}" for name in "raw s19 s28 s37 ihex decb elf flex cas".split()),
    *(f"asm p.asm {layout} -o {{}}" for layout in "-bin -sr -nr -s19 -rom".split()),
    f"{ASM} -o /dev/null --listing {{}}",
    f"{ASM} -o /dev/null --symbols {{}}",
    "asm faulty.asm -o /dev/null -de {}",
    "dis --cpu mc6809 p.asm --output {}",
    "dis --cpu mc6809 p.asm --source -o {}",
    f"debug {CPU} --batch -ex 'save {{}}'",
    *(f"{verb} {rest} {{}}" for verb in ("run", "debug --batch -ex continue") for rest in (
        *(f"{CPU} --{name}" for name in "save trace bus-trace profile coverage".split()),
        f"{CPU} --save-info",
        *(f"--mcu mc68705p3 --cycles 100 --{name}" for name in ("save", "vcd")),
        *(f"--board sym169 --cycles 1000 --{name}"
          for name in "save screenshot tape-out sound".split()))),
]

PRINTERS = [
    "--help", "--version", "run --help", "boards", "boards sbc", "parts", "parts mc68705p3",
    "asm -h", *(f"asm p.asm -o /dev/null {option}" for option in ("-l", "-s", "-sa")),
    "dis --cpu mc6809 p.asm",
    f"run {CPU} --dump 0:4", f"run {CPU} --registers",
    "run --cpu mc6809 p.asm --output-port FF00",
    "run --board pegasus --cycles 1000 --screen",
    "run --board sbc --option acia=E008 --rom echo.asm",
    f"debug {CPU} --batch -ex 'info registers'",
    "debug --cpu mc6809 p.asm --output-port FF00 --batch -ex continue",
]

# A disk is written in place, and tests/boards/test_disk_command.py fills one.
INPUT_OPTIONS = {"--rom", "--resume", "--tape-in", "--command", "--info", "--disk"}


@pytest.fixture
def fails(command, tmp_path, source_tree):
    """Runs a line, which must fail and name the cause, once."""
    (tmp_path / "p.asm").write_text(SOURCE)
    (tmp_path / "faulty.asm").write_text(" lda nowhere\n")
    (tmp_path / "echo.asm").symlink_to(source_tree / "tests/boards/echo.asm")

    def run(line, name, cause, **options):
        message = command(*shlex.split(line), status=1, **options).stderr
        if "--screenshot" in line and "libpng" in message:
            pytest.skip("this build has no libpng")
        assert message.count(f"{name}: {os.strerror(cause)}\n") == 1, message
    return run


@pytest.fixture
def full_device():
    if not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    return "/dev/full"


@pytest.mark.parametrize("line", FILES)
def test_the_earlier_file_stays_whole(fails, tmp_path, line):
    (tmp_path / "out").write_text("earlier")
    before = set(os.listdir(tmp_path))
    fails(line.format("out"), "out", errno.EFBIG,
          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4)))
    assert (tmp_path / "out").read_text() == "earlier"
    assert set(os.listdir(tmp_path)) == before


@pytest.mark.parametrize("line", FILES)
def test_a_full_device(fails, full_device, line):
    fails(line.format(full_device), full_device, errno.ENOSPC)


@pytest.mark.parametrize("line", PRINTERS)
def test_a_full_standard_output(fails, full_device, line):
    with open(full_device, "wb") as full:
        fails(line, "standard output", errno.ENOSPC, stdout=full)


@pytest.mark.parametrize("line", PRINTERS + [line.format("-") for line in FILES])
def test_a_closed_pipe(fails, line):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        fails(line, "standard output", errno.EPIPE, stdout=pipe)


@pytest.mark.parametrize("verb", ["run", "debug", "asm", "dis"])
def test_no_output_option_is_left_out(command, verb):
    options = set(re.findall(r"^  (?:-\w+, )?(-[-\w]+) FILE", command(verb, "--help").stdout, re.M))
    tried = {word for line in FILES if line.startswith(verb) for word in line.split()}
    tried |= {"--output"} if "-o" in tried else set()
    inputs = INPUT_OPTIONS | (set() if verb == "asm" else {"--symbols"})
    assert options and options - inputs <= tried
