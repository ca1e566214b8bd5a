"""Each committed snapshot resumes, here and on the host in $M6X09_OTHER_HOST."""
import copy
import gzip
import os
import pathlib
import shlex
import struct
import zlib

import pytest

FOLDER = pathlib.Path(__file__).parent / "format-1"
NAMES = sorted(path.stem for path in FOLDER.glob("*.gz"))
WORKLOADS = {"mc6809": "mc6809-crc32.s19", "hd6309": "hd6309-native.s19",
             "m6805": "m6805-crc16.s19", "m146805": "m6805-control.s19",
             "m68hc05": "m6805-crc16.s19"}
PARTS = [name for name in NAMES if name.startswith(("mc", "hd")) and name not in WORKLOADS]
C_PARTS = [name for name in PARTS if name.startswith("mc68hc")]
SUM = sum(range(201)).to_bytes(2, "big")
HEADER_SIZE = 16
CARD = ["--disk", "card.img", "--discard-writes"]
OPTIONS = {"sbc": ["--option", "acia=E008"], "multicomp09": CARD, "described": CARD}
FILES = {"described": FOLDER.parent / "programs/everything.board"}


def machine(name):
    kind = "--cpu" if name in WORKLOADS else "--mcu" if name in PARTS else "--board"
    return [kind, FILES.get(name, name)] + OPTIONS.get(name, [])


def stored(name):
    return gzip.decompress((FOLDER / f"{name}.gz").read_bytes())


@pytest.fixture
def resume(command, tmp_path):
    """Runs a machine on from its stored snapshot, or from another, and returns its output."""
    def run(name, cycles, *options, snapshot=None, host=command):
        (tmp_path / "card.img").write_bytes(bytes(2048))
        (tmp_path / "in").write_bytes(snapshot or stored(name))
        return host("run", *machine(name), "--resume", "in", "--cycles", cycles, *options,
                    input=b"").stdout
    return run


def dumped(output):
    return bytes.fromhex("".join(line.split(":")[1] for line in output.decode().splitlines()))


def test_every_kind_of_machine_has_one(command):
    rows = command("boards").stdout.splitlines() + command("parts").stdout.splitlines()[1:]
    assert set(NAMES) == {row.split()[0] for row in rows} | set(WORKLOADS) | set(FILES)


@pytest.mark.parametrize("model", WORKLOADS)
def test_a_flat_cpu_finishes_its_first_pass(resume, source_tree, model):
    rows = (source_tree / "tests/workloads/workloads.tsv").read_text().splitlines()
    checksum = next(row.split()[2] for row in rows if row.startswith(WORKLOADS[model]))
    assert dumped(resume(model, 0, "--dump", "10:4")) == bytes(4)
    # The first pass must be the one that is checked, since only that began before the snapshot.
    for cycles in (int(500_000 * 1.8**step) for step in range(6)):
        result = dumped(resume(model, cycles, "--dump", "10:4"))
        if any(result):
            break
    assert result == bytes.fromhex(checksum + "0001")


@pytest.mark.parametrize("part", C_PARTS)
def test_a_68hc05_keeps_its_console_timer_and_spi(resume, part):
    assert dumped(resume(part, 0, "--dump", "51:1")) < b"\xff"
    printed, dump = resume(part, 200 * 1024 - 20000 - 500, "--dump", "50:2").split(b"\n", 1)
    assert len(printed) > 4 and b"SNAPSHOT".endswith(printed)
    assert dumped(dump) == bytes([200, 255])


@pytest.mark.parametrize("part", [part for part in PARTS if part not in C_PARTS])
def test_an_mcu_keeps_its_memory_timer_and_pins(resume, part):
    assert dumped(resume(part, 0, "--dump", "40:2")) != SUM
    memory = dumped(resume(part, 100 * 256 - 2000, "--dump", "0:43"))
    assert memory[0x40:] == SUM + bytes([100])
    assert memory[0] == 0xA0 | 0x03  # half of port A drives, and half is driven
    if part[-2] == "r":
        assert memory[0x0F] == 255 // 5  # 1 V of 5


@pytest.mark.parametrize("board, printed", [
    ("assist05", b">ssnn"), ("assist09", b">ssnn"), ("sbc", b">ssnnaa")])
def test_a_console_goes_on_in_the_middle_of_a_word(resume, board, printed):
    assert printed + resume(board, 100_000) == b">ssnnaappsshhoott"


@pytest.mark.parametrize("board, address", [("pegasus", "B240"), ("sym169", "240")])
def test_queued_keys_start_a_program(resume, board, address):
    assert dumped(resume(board, 0, "--dump", f"{address}:2")) != SUM
    assert dumped(resume(board, 4_000_000, "--dump", f"{address}:2")) == SUM


def test_banked_tasks_finish_their_sums(resume):
    assert dumped(resume("picothing", 0, "--dump", "E000:8")) == bytes(8)
    assert dumped(resume("picothing", 1_000_000, "--dump", "E000:8")) == b"".join(
        (500500 * task % 65536).to_bytes(2, "big") for task in range(1, 5))


@pytest.mark.parametrize("board", ["multicomp09", "described"])
def test_a_card_keeps_one_sector_and_finishes_the_next(resume, board):
    assert resume(board, 100_000) == b".AB"


def fields(group):
    """The names and contents in a group, as docs/snapshots.md describes them."""
    while group:
        start = 1 + group[0] + 4
        end = start + int.from_bytes(group[start - 4:start], "big")
        yield group[1:start - 4], group[start:end]
        group = group[end:]


def field(name, content):
    return bytes([len(name)]) + name + struct.pack(">I", len(content)) + content


def bare_cpu_in_flat_machine(model):
    """The command takes only whole machines. bare.c checks what these CPUs do next."""
    flat = stored(model)
    [(kind, parts)] = fields(flat[HEADER_SIZE:-4])
    [(_, cpu)] = fields((FOLDER / f"{model}.bare").read_bytes()[HEADER_SIZE:-4])
    body = field(kind, b"".join(field(name, cpu if name == b"cpu" else content)
                                for name, content in fields(parts)))
    whole = flat[:HEADER_SIZE - 4] + struct.pack(">I", HEADER_SIZE + len(body) + 4) + body
    return whole + struct.pack(">I", zlib.crc32(whole))


@pytest.mark.parametrize("model, state", [
    ("mc6809", b"S=7FF4"), ("hd6309", b"MD=01"), ("m6805", b"S=7F"), ("m146805", b"PC=0101"),
    ("m68hc05", b"S=FF")])
def test_a_bare_cpu_loads_into_a_machine(resume, model, state):
    assert state in resume(model, 0, "--registers", snapshot=bare_cpu_in_flat_machine(model))


if os.environ.get("M6X09_OTHER_HOST"):
    @pytest.fixture
    def other_host(command):
        launcher = copy.copy(command)
        launcher.executable, *words = shlex.split(os.environ["M6X09_OTHER_HOST"])
        return lambda *arguments, **options: launcher(*words, *arguments, **options)

    @pytest.mark.parametrize("name", NAMES + [f"{model}.bare" for model in WORKLOADS])
    def test_another_host_saves_the_same_bytes(resume, command, other_host, tmp_path, name):
        name, _, bare = name.partition(".")
        start = bare_cpu_in_flat_machine(name) if bare else stored(name)

        def run_on(snapshot, cycles, host):
            printed = resume(name, cycles, "--save", "out", snapshot=snapshot, host=host)
            return (tmp_path / "out").read_bytes(), printed

        for cycles in (1, 1_000_000):
            theirs, ours = (run_on(start, cycles, host) for host in (other_host, command))
            assert theirs == ours
            assert run_on(theirs[0], 1000, command) == run_on(ours[0], 1000, other_host)
