"""What all commands share: usage, exit statuses, and the handling of input and output files."""
import os
import re
import resource
import stat

import pytest

IDLE = ("run", "--cpu", "mc6809", "--cycles", 0)


def test_version(command, source_tree):
    header = (source_tree / "include/6x09/base.h").read_text()
    version = re.search(r'M6X09_VERSION "(.*)"', header)[1]
    assert command("--version").stdout == f"6x09 (lib6x09) {version}\n"


def test_each_command_has_help_that_fits_a_terminal(command):
    names = re.findall(r"^  (\w+)  ", command("--help").stdout, re.M)
    assert "run" in names
    for name in names:
        text = command(name, "--help").stdout
        assert text.startswith(f"usage: 6x09 {name} ")
        assert text == command("help", name).stdout
        assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("words, cause", [
    ("", "usage:"),
    ("fly", "unknown command 'fly'"),
    ("run", "no machine"),
    ("run --cpu", "--cpu needs a value"),
    ("run --cpu z80", "mc6809, hd6309, m6805, m146805 or m68hc05, not 'z80'"),
    ("run --cpu mc6809", "no program"),
    ("run --cpu mc6809 --speed 3", "unknown option --speed"),
    ("run --cpu mc6809 --registers=yes", "takes no value"),
    ("run --cpu mc6809 --cycles -1", "--cycles"),
    ("run --cpu mc6809 --cycles 1e3", "--cycles"),
    ("run --cpu mc6809 --cycles 18446744073709551616", "--cycles"),
    ("run --cpu mc6809 --dump 10", "--dump"),
    ("run --cpu mc6809 --dump 10:0", "--dump"),
    ("run --cpu mc6809 --dump FFFF:2", "--dump"),
    ("run --cpu m6805 --dump 1000:1", "0000-0FFF"),
    ("run --cpu m6805 --output-port FF00", "beyond the last address"),
    ("run --cpu mc6809 --stack-bits 5", "does not apply"),
    ("run --cpu mc6809 --dialect z80", "--dialect"),
])
def test_bad_usage(command, words, cause):
    result = command(*words.split(), status=2)
    assert cause in result.stderr and result.stdout == ""


def test_values_may_be_joined_and_options_ended(command, tmp_path):
    (tmp_path / "--odd").write_bytes(b"\x81\x02")
    result = command("run", "--cpu=MC6809", "--cycles=0", "--dump=$10-0x11", "--", "--odd@10")
    assert result.stdout == "0010: 81 02\n"


def test_an_at_sign_may_be_part_of_a_name(command, tmp_path):
    (tmp_path / "v@2").write_text("S1040010816A\n")
    assert command(*IDLE, "v@2", "--dump", "10:1").stdout == "0010: 81\n"
    assert "not a hex address" in command(*IDLE, "v@2@10000", status=2).stderr


@pytest.mark.parametrize("name, cause", [
    ("absent", "No such file"), (".", "Is a directory"), ("/dev/zero", "limit"),
    ("/dev/null", "empty")])
def test_unreadable_input(command, name, cause):
    message = command(*IDLE, name, status=1).stderr
    assert message.startswith(f"6x09: {name}: ") and cause in message


def test_input_from_a_pipe(command):
    assert command(*IDLE, "-", "--dump", "10:1", input="S1040010816A\n").stdout == "0010: 81\n"


@pytest.fixture
def snapshot(command):
    return command(*IDLE, "--save", "-", input=b"").stdout


def test_a_full_disk_leaves_the_earlier_file_whole(command, tmp_path):
    (tmp_path / "out").write_text("earlier")
    result = command(*IDLE, "--save", "out", status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert "out: File too large" in result.stderr
    assert (tmp_path / "out").read_text() == "earlier" and os.listdir(tmp_path) == ["out"]


def test_a_closed_pipe_is_a_failure(command):
    reader, writer = os.pipe()
    os.close(reader)
    result = command(*IDLE, "--dump", "0:4", stdout=writer, status=1)
    os.close(writer)
    assert result.stderr == "6x09: standard output: Broken pipe\n"


def test_a_bad_output_path_is_found_before_the_run(command):
    result = command("run", "--cpu", "mc6809", "--cycles", 10**18, "--save", "no/out", status=1)
    assert "no/out: No such file" in result.stderr


@pytest.mark.parametrize("exists", [False, True])
def test_output_goes_through_a_symbolic_link(command, tmp_path, snapshot, exists):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/link").symlink_to("../real")
    if exists:
        (tmp_path / "real").touch(0o600)
    command(*IDLE, "--save", "folder/link", umask=0o022)
    assert (tmp_path / "folder/link").is_symlink()
    assert (tmp_path / "real").read_bytes() == snapshot
    assert stat.S_IMODE((tmp_path / "real").stat().st_mode) == (0o600 if exists else 0o644)


def test_output_to_a_fifo(command, tmp_path, snapshot):
    os.mkfifo(tmp_path / "fifo")
    with command.start(*IDLE, "--save", "fifo") as process:
        assert (tmp_path / "fifo").read_bytes() == snapshot
    assert process.returncode == 0 and (tmp_path / "fifo").is_fifo()


def test_dev_stdout_appends_where_the_shell_does(command, tmp_path, snapshot):
    (tmp_path / "log").write_bytes(b"earlier")
    with open(tmp_path / "log", "ab") as log:
        command(*IDLE, "--save", "/dev/stdout", stdout=log)
    assert (tmp_path / "log").read_bytes() == b"earlier" + snapshot


def test_the_man_page_names_every_command_and_option(command, source_tree):
    page = (source_tree / "tools/6x09.1").read_text().replace("\\-", "-")
    spellings = r"(?<![\w-])-[\w-]+"
    documented = set(re.findall(spellings, " ".join(re.findall(r"^\.TP\n\\fB(.*)", page, re.M))))
    offered = set()
    for name in re.findall(r"^  (\w+)  ", command("--help").stdout, re.M):
        assert f"\\fB6x09 {name}" in page
        entries = re.findall(r"^  (-\S+(?: -\S+)?)", command(name, "--help").stdout, re.M)
        offered.update(re.findall(spellings, " ".join(entries)))
    assert documented == offered
