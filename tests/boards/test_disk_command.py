"""--disk, with disk.asm as the guest."""
import os
import re
import resource
import subprocess

import pytest

SECTOR = 512
BOARDS = {"picothing": [], "multicomp09": ["-D", "SD=1"]}


@pytest.fixture(params=BOARDS)
def board(request, command, source_tree):
    """The arguments for a board that runs disk.asm."""
    name = request.param
    command("asm", "--cpu", "mc6809", *BOARDS[name], "-o", "guest.s19", "--symbols",
            "guest.sym",
            source_tree / "tests/boards/disk.asm")
    return ["--board", name, *(["--rom"] if name == "multicomp09" else []), "guest.s19"]


@pytest.fixture
def disk(tmp_path):
    """Sectors full of a, b, c and d."""
    path = tmp_path / "disk.img"
    path.write_bytes(sectors(b"abcd"))
    return path


def sectors(letters):
    return b"".join(bytes([letter]) * SECTOR for letter in letters)


def test_the_guest_reads_and_writes_the_file(command, board, disk):
    result = command("run", *board, "--disk", disk, input="r1w2Xr2r3")
    assert (result.stdout, result.stderr) == ("b.Xd", "")
    assert disk.read_bytes() == sectors(b"abXd")


def test_a_write_survives_a_kill_and_the_disk_is_not_shared(command, board, disk):
    with command.start("run", *board, "--disk", disk, stdin=subprocess.PIPE,
                       stdout=subprocess.PIPE) as guest:
        try:
            guest.stdin.write(b"w0K")
            guest.stdin.flush()
            assert guest.stdout.read(1) == b"."
            assert "another program" in command("run", *board, "--disk", disk, status=1).stderr
        finally:
            guest.kill()
    assert disk.read_bytes() == sectors(b"Kbcd")


def test_discarded_writes_leave_the_file_and_go_with_a_snapshot(command, board, disk):
    run = "run", *board, "--disk", disk
    assert command(*run, "--discard-writes", "--save", "s", input="w1Xr1").stdout == ".X"
    assert command(*run, "--discard-writes", "--resume", "s", input="r1").stdout == "X"
    assert "does not match" in command(*run, "--resume", "s", status=1).stderr
    assert disk.read_bytes() == sectors(b"abcd")


def test_a_snapshot_is_refused_once_its_disk_has_moved_on(command, board, disk, tmp_path):
    run = "run", *board, "--resume", "s", "--disk"
    command("run", *board, "--disk", disk, "--save", "s", input="w1X")
    (tmp_path / "copy.img").write_bytes(disk.read_bytes())
    assert command(*run, disk, input="r1w2Y").stdout == "X."
    assert "disk has changed" in command(*run, disk, input="w3Z", status=1).stderr
    assert disk.read_bytes() == sectors(b"aXYd")
    assert command(*run, "copy.img", input="r2").stdout == "c"


def test_a_sparse_card_stays_sparse(command, board, disk):
    os.truncate(disk, 5 << 30)
    far = bytes([ord("0") + 150])
    assert command("run", *board, "--disk", disk, "--save", "s",
                   input=b"W" + far + b"FR" + far).stdout == b".F"
    assert command("run", *board, "--disk", disk, "--resume", "s", input=b"R" + far).stdout == b"F"
    with disk.open("rb") as file:
        file.seek(150 * 65536 * SECTOR - 1)
        assert file.read(SECTOR + 2) == b"\0" + sectors(b"F") + b"\0"
    assert disk.stat().st_blocks < 10000


def test_a_read_only_short_or_absent_disk_is_an_error_for_the_guest(command, board, disk):
    short = command("run", *board, "--disk", disk, input="r4r4w5Xr0")
    assert short.stdout == "!!!a" and short.stderr.count("too short to read sector 4") == 1
    disk.chmod(0o444)
    protected = command("run", *board, "--disk", disk, input="w0Xr0")
    assert protected.stdout == "!a" and "disk.img: the disk is read-only" in protected.stderr
    absent = command("run", *board, input="r0")
    assert absent.stdout == "!" and "no disk in drive 0; give one with --disk" in absent.stderr
    assert disk.read_bytes() == sectors(b"abcd")


def test_a_full_disk_fails_the_write_and_the_run(command, board, disk):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2 * SECTOR, 2 * SECTOR))
    result = command("run", *board, "--disk", disk, input="w1Xw2Yr2", preexec_fn=limit, status=1)
    assert result.stdout == ".!c"
    assert "sector 2 could not be written: File too large" in result.stderr


@pytest.mark.parametrize("arguments, status, message", [
    ("picothing --disk none.img", 1, "none.img: No such file"),
    ("picothing --disk .", 1, "must be a file"),
    ("picothing --disk disk.img --disk disk.img", 2, "in two drives"),
    ("picothing --disk disk.img --save disk.img", 2, "disk.img"),
    ("picothing --discard-writes", 2, "needs --disk"),
    ("multicomp09 --disk disk.img --disk disk.img", 2, "at most 1"),
    ("pegasus --disk disk.img", 2, "no disk drive"),
])
def test_a_wrong_disk_is_refused(command, disk, arguments, status, message):
    assert message in command("run", "--cycles", 1, "--board", *arguments.split(),
                              status=status).stderr
    assert disk.read_bytes() == sectors(b"abcd")


def test_going_back_undoes_a_write_for_the_guest_until_it_writes_another(command, board, disk):
    def debug(*commands):
        disk.write_bytes(sectors(b"abcd"))
        script = ["break answer", "continue", "continue", "continue", "reverse-continue",
                  "reverse-continue", *commands]
        output = command("debug", *board, "--symbols", "guest.sym", "--disk", disk, "--type",
                         "r1w1Xr1", "-x", "-", input="\n".join(script) + "\n").stdout
        return [chr(int(value)) for value in re.findall(r"\$a = \S+ \((\d+)\)", output)]

    assert debug("print $a", "continue", "continue", "print $a") == ["b", "X"]
    assert disk.read_bytes() == sectors(b"aXcd")
    assert debug("print $a") == ["b"]
    assert disk.read_bytes() == sectors(b"aXcd")
    assert debug("tbreak fill", "continue", "set $b = 89", "continue", "continue",
                 "print $a") == ["Y"]
    assert disk.read_bytes() == sectors(b"aYcd")
