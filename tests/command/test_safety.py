"""No command destroys a user's file, hangs on a signal or gives a terminal control codes."""
import os
import pty
import select
import signal
import subprocess

import pytest

LOOP = " org $100\nstart lda #'*\n sta $FF00\nagain nop\n bra again\n"
RUN = "run --cpu mc6809 --cycles 100"
DEBUG = "debug --cpu mc6809 --cycles 100 --batch"
MCU = "run --mcu mc68705p3 --cycles 100"
PEGASUS = "run --board pegasus --cycles 100"


@pytest.fixture
def files(command, tmp_path):
    """Fills the folder, and returns a function that gives all that it holds."""
    for name, text in {"p.asm": LOOP, "main": " include part\n", "part": LOOP, "old": "old",
                       "p.s19": "S104010012E8\n", "names": "port equ 1\n", "script": "stepi\n",
                       "my.board": "cpu mc6809\nram all at=0000-FFFF\n", "card": "x" * 4096,
                       "other.ASM": LOOP, "table.inc": "a  EQU $0001 ; constant\nb EQU $0100\n",
                       "ports.inc": "a  EQU $0001 ; the status\n"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "soft").symlink_to("p.s19")
    (tmp_path / "to-source").symlink_to("other.ASM")
    (tmp_path / "to-new").symlink_to("new")
    (tmp_path / "here").symlink_to(".")
    os.link(tmp_path / "p.s19", tmp_path / "hard")
    command(*RUN.split(), "p.asm", "--save", "state")
    return lambda: {path.name: path.is_file() and path.read_bytes() for path in tmp_path.iterdir()}


@pytest.mark.parametrize("words", [
    *(f"{RUN} main {option} {name}" for name in ("main", "part", "other.ASM")
      for option in ("--trace", "--bus-trace", "--profile", "--coverage", "--save")),
    *(f"{RUN} p.s19 --trace {name}" for name in ("./p.s19", "soft", "hard", "here/p.s19")),
    *(f"run --board picothing --cycles 100 p.s19 --disk {name}" for name in ("hard", "other.ASM")),
    "run --board picothing --cycles 100 main --disk part",
    f"{RUN} soft@200 --trace p.s19",
    f"{RUN} --rom p.s19 --save p.s19",
    f"{RUN} p.s19 --symbols names --profile names",
    f"{RUN} --resume state --trace state",
    f"{RUN} p.s19 --trace to-source",
    *(f"{RUN} p.s19 --trace {first} --profile {second}" for first, second in (
        ("new", "new"), ("old", "./old"), ("new", "here/new"), ("to-new", "new"))),
    f"{RUN} p.s19 --save new --trace new",
    f"{MCU} p.s19 --vcd p.s19",
    f"{MCU} main --vcd part",
    f"{MCU} p.s19 --vcd new --save new",
    f"{PEGASUS} --trace p.asm",
    "run --board my.board --cycles 100 p.s19 --trace my.board",
    "run --board picothing --cycles 100 p.s19 --disk card --save card",
    "run --board sym169 --cycles 100 --tape-out new --sound new",
    f"{PEGASUS} --rom p.s19 --tape-out p.s19",
    f"{DEBUG} p.s19 -x script --trace script",
    f"{DEBUG} p.s19 -ex save_soft",
    f"{DEBUG} main -ex save_part",
    f"{DEBUG} p.s19 -ex save_p.asm",
    f"{DEBUG} -ex load_p.s19 -ex save_p.s19",
    f"{DEBUG} -ex load_p.s19 --trace p.s19",
    f"{DEBUG} -ex source_script --profile script",
    "dis --cpu mc6809 p.s19 -o hard",
    "dis --cpu mc6809 p.s19 -o p.asm",
    "dis --cpu mc6809 --source p.asm -o p.asm",
    "dis --cpu mc6809 p.s19 --symbols names -o names",
    *(f"asm --cpu mc6809 main -o - {option} part"
      for option in ("-o", "--listing", "--symbols", "-de")),
    "asm --cpu mc6809 main -de new -o old --symbols part",
    "asm --cpu mc6809 main -o p.asm",
    "asm --cpu mc6809 main -o new --symbols p.asm",
    "asm --cpu mc6809 main -o new --symbols ports.inc",
    "asm --cpu mc6809 main -o new --listing here/new",
])
def test_an_output_destroys_nothing(command, files, words):
    before = files()
    result = command(*(word.replace("_", " ") for word in words.split()), status=None)
    assert result.returncode in (1, 2) and "would replace" in result.stderr
    assert files() == before and result.stdout == ""


@pytest.mark.parametrize("words", [f"{RUN} -", PEGASUS, "debug --cpu mc6809"])
def test_standard_input_is_an_input(command, files, tmp_path, words):
    before = files()
    with open(tmp_path / "p.s19") as source:
        command(*words.split(), "--trace", "hard", stdin=source, status=2)
    assert files() == before


def test_standard_output_is_an_output(command, files, tmp_path):
    before = files()
    with open(tmp_path / "p.s19", "a") as appended:
        command("dis", "--cpu", "mc6809", "p.s19", stdout=appended, status=2)
    assert files() == before


@pytest.mark.parametrize("words, changed", [
    (f"{RUN} --resume state --save ./state", {"state"}),
    (f"{DEBUG} --save state -ex restore_state -ex stepi", {"state"}),
    (f"{DEBUG} p.asm -ex save_new -ex restore_new -ex save_./new", {"new", "to-new"}),
    (f"{RUN} p.asm --trace old --bus-trace ./old", {"old"}),
    (f"{RUN} p.asm --trace new.asm", {"new.asm"}),
    (f"{RUN} p.asm --trace /dev/null --profile /dev/null --save - --coverage -", set()),
    ("dis --cpu mc6809 --source p.s19 -o p.asm", {"p.asm"}),
    ("asm --cpu mc6809 main -o old --symbols table.inc", {"old", "table.inc"}),
])
def test_what_loses_nothing_is_allowed(command, files, words, changed):
    before = files()
    command(*(word.replace("_", " ") for word in words.split()))
    assert {name for name, data in files().items() if before.get(name) != data} == changed


def test_a_snapshot_from_standard_input_may_be_replaced(command, files, tmp_path):
    before = files()
    with open(tmp_path / "state") as state:
        command(*RUN.split(), "--resume", "-", "--save", "state", stdin=state)
    assert files()["state"] != before["state"]


def test_no_file_takes_the_place_of_a_closed_stream(command, files):
    command(*RUN.split(), "p.asm", "--output-port", "FF00", "--profile", "old", status=1,
            preexec_fn=lambda: os.close(1))
    assert files()["old"] == b"old"
    command(*DEBUG.split(), "p.asm", "--trace", "old", "-ex", "bogus", status=1,
            preexec_fn=lambda: os.close(2))
    assert files()["old"] == b""
    command(*PEGASUS.split(), "--save", "new", "--trace", "/dev/null",
            preexec_fn=lambda: os.closerange(0, 3))
    assert files()["new"].startswith(b"\x896X09")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
@pytest.mark.parametrize("words", [
    "run --trace -", "debug -ex p_1 -x -", "debug -ex p_1 -ex save_fifo"])
def test_a_signal_ends_a_run_that_is_blocked(command, files, tmp_path, words, number):
    os.mkfifo(tmp_path / "fifo")
    before = files()
    with command.start(*(word.replace("_", " ") for word in words.split()), "--cpu", "mc6809",
                       "p.asm", "--batch" if "debug" in words else "--registers",
                       stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                       preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        try:
            assert select.select([process.stdout], [], [], 120)[0]
            process.send_signal(number)
            assert process.wait(120) in (0, 1)
        finally:
            process.kill()
    assert files() == before


@pytest.mark.parametrize("trace", ["-", "fifo"])
def test_a_stalled_trace_does_not_cost_the_other_outputs(command, files, tmp_path, trace):
    os.mkfifo(tmp_path / "fifo")
    with command.start("run", "--cpu", "mc6809", "p.asm", "--trace", trace, "--save", "new",
                       "--profile", "old", "--dump", "0:100", stdout=subprocess.PIPE) as process:
        with process.stdout if trace == "-" else open(tmp_path / trace, "rb") as stalled:
            assert stalled.read(1)
            process.send_signal(signal.SIGTERM)
            assert process.wait(120) == 1
    assert files()["new"].startswith(b"\x896X09") and b"p.asm" in files()["old"]


def test_a_signal_that_kills_leaves_no_temporary_file(command, files):
    before = files()
    with command.start("run", "--cpu", "mc6809", "p.asm", "--output-port", "FF00", "--save", "old",
                       "--profile", "new", stdout=subprocess.PIPE) as process:
        assert process.stdout.read(1) == b"*"
        process.send_signal(signal.SIGUSR1)
    assert process.returncode == -signal.SIGUSR1 and files() == before


ODD_NAME = "a\x1b[2J\x9b\n\x07é€.asm"
SHOWN_NAME = r"a\x1B[2J\xC2\x9B\x0A\x07é€.asm"


def controls_in(text):
    return {each for each in text if not each.isprintable()} - {"\n", "\t"}


@pytest.mark.parametrize("words", ["run --cpu mc6809", "dis --cpu mc6809", "asm --cpu mc6809 -o x"])
def test_a_name_in_a_message_stays_text(command, tmp_path, words):
    assert SHOWN_NAME + ": No such" in command(*words.split(), ODD_NAME, status=1).stderr
    (tmp_path / ODD_NAME).write_text(" fly\x9b\n")
    message = command(*words.split(), ODD_NAME, status=1).stderr
    assert message.startswith(SHOWN_NAME + ":1: ") and not controls_in(message)


@pytest.mark.parametrize("words", [
    "dis --cpu mc6809", "dis --cpu mc6809 --source", f"{RUN} --trace -",
    f"{DEBUG} -ex stepi -ex list -ex info_symbols -ex info_line -ex disassemble -ex backtrace"])
def test_names_and_source_lines_stay_text(command, tmp_path, words):
    (tmp_path / ODD_NAME).write_text(" org $100\n nop ; \x9b2J \x7f\n bra $100\n")
    (tmp_path / "names").write_text("odd\x9bname equ $100\n")
    result = command(*(word.replace("_", " ") for word in words.split()), ODD_NAME,
                     "--symbols", "names")
    assert "BRA" in result.stdout and not controls_in(result.stdout + result.stderr)


def test_a_listing_on_a_terminal_stays_text(command, tmp_path):
    (tmp_path / "p.asm").write_text(" nop ; \x9b2J\n")
    master, slave = pty.openpty()
    command("asm", "--cpu", "mc6809", "p.asm", "-o", "out", "--listing", "-", stdout=slave)
    shown = os.read(master, 4096).decode()
    assert "2J" in shown and controls_in(shown) == {"\r"}
    os.close(master)
    os.close(slave)


def test_a_value_change_dump_holds_no_text_of_the_users(command, tmp_path):
    for name in "p.asm", "$end\n" + ODD_NAME:
        (tmp_path / name).write_text(" org $100\n com 4\n bra *\n org $7FE\n fdb $100\n")
    plain, odd = (command("run", "--mcu", part, name, "--cycles", 100, "--vcd", "-").stdout
                  for part, name in (("mc68705p3", "p.asm"), ("MC68705P3", "$end\n" + ODD_NAME)))
    assert odd == plain and "$scope module mc68705p3 $end" in plain
