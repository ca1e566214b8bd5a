"""6x09 vectors. Expected values come from the data sheets, from arithmetic, or from a replay."""
import itertools
import json
import os
import resource
import signal
import subprocess
import sys
import time

import pytest

REGISTERS = {"mc6809": "pc a b x y u s dp cc", "hd6309": "pc a b e f x y u s v dp cc md",
             "m6805": "pc a x s cc", "m146805": "pc a x s cc", "m68hc05": "pc a x s cc"}

# The generator runs on callbacks. This runs each case on mapped memory, a cycle at a time.
REPLAY = """
import json, pathlib, sys, lib6x09
for path in pathlib.Path(sys.argv[2]).iterdir():
    for case in json.loads(path.read_text()):
        cpu, seen = lib6x09.CPU(sys.argv[1]), []
        cpu.reset()
        for address, value in case["initial"].pop("ram"):
            cpu.memory[address] = value
        for name, value in case["initial"].items():
            setattr(cpu, name, value)
        cpu.on_cycle(0, 0xFFFF, lambda address, value: seen.append(
            [address, value, "write" if cpu.cycle_kind == lib6x09.Cycle.WRITE else "read"]))
        for _ in case["cycles"]:
            cpu.tick()
        final = {name: getattr(cpu, name) for name in case["initial"]}
        final["ram"] = [[address, cpu.memory[address]] for address, _ in case["final"]["ram"]]
        assert (seen, final) == (case["cycles"], case["final"]), (path.name, case, seen, final)
        print(case["name"])
"""


@pytest.fixture
def cases(command):
    def generate(model, opcode, *options, count=300):
        return json.loads(command("vectors", "--cpu", model, "--opcode", opcode, "--count", count,
                                  "-o", "-", *options).stdout)
    return generate


def check_form(model, opcode, case):
    assert list(case) == ["name", "initial", "final", "cycles"]
    assert list(case["initial"]) == list(case["final"]) == [*REGISTERS[model].split(), "ram"]
    assert case["name"].replace(" ", "").startswith(opcode)
    assert case["cycles"][0] == [case["initial"]["pc"], int(opcode[:2], 16), "read"]
    ram = dict(case["initial"]["ram"])
    assert len(ram) == len(case["initial"]["ram"])
    for address, value, kind in case["cycles"]:
        assert address in ram and (kind == "write" or (kind, value) == ("read", ram[address]))
        ram[address] = value
    assert ram == dict(case["final"]["ram"])


# The manuals list so many opcodes. Each page has 256, of which two are prefixes.
@pytest.mark.parametrize("model, options, files", [
    ("mc6809", (), 268), ("mc6809", ("--undefined",), 3 * 254), ("hd6309", (), 436),
    ("hd6309", ("--native", "--undefined"), 3 * 254), ("m6805", (), 207), ("m146805", (), 209),
    ("m68hc05", (), 210), ("m6805", ("--undefined",), 256)])
def test_every_opcode_has_a_file_that_replays(command, tmp_path, source_tree, build_tree, model,
                                              options, files):
    command("vectors", "--cpu", model, "--count", 3, "-o", "suite", *options)
    paths = list((tmp_path / "suite").iterdir())
    assert len(paths) == files
    for path in paths:
        for case in json.loads(path.read_text()):
            check_form(model, path.name.removesuffix(".json"), case)
    if not any(build_tree.glob(".libs/lib6x09.*.*")):
        pytest.skip("the replay needs the shared libraries")
    settings = {"PYTHONPATH": str(source_tree / "bindings/python"), "PYTHONDONTWRITEBYTECODE": "1",
                "M6X09_LIBRARY_PATH": str(build_tree / ".libs")}
    replay = subprocess.run([sys.executable, "-c", REPLAY, model, tmp_path / "suite"], text=True,
                            capture_output=True, env={**os.environ, **settings})
    assert len(replay.stdout.splitlines()) == 3 * files, replay.stderr


def test_an_addition_agrees_with_arithmetic(cases):
    flags_seen = set()
    for case in cases("mc6809", "C3", count=2000):  # ADDD #
        before, after = case["initial"], case["final"]
        d, operand = before["a"] << 8 | before["b"], int(case["name"].replace(" ", "")[2:], 16)
        total = d + operand
        flags = (total >> 15 & 1) << 3 | (total & 0xFFFF == 0) << 2 | total >> 16
        flags |= ((d ^ total) & (operand ^ total)) >> 14 & 2
        assert after == {**before, "a": total >> 8 & 0xFF, "b": total & 0xFF,
                         "pc": before["pc"] + 3 & 0xFFFF, "cc": before["cc"] & 0xF0 | flags}
        flags_seen.add(flags)
    assert flags_seen >= {0, 1, 3, 8, 9, 10} and any(flags & 4 for flags in flags_seen)


# With independent bytes, about one case in 3,000 would. The last two are SBCD and LDQ.
@pytest.mark.parametrize("model, opcode", [
    ("mc6809", "8C"), ("mc6809", "10B3"), ("mc6809", "C3"), ("hd6309", "1082"), ("hd6309", "CD")])
def test_a_word_or_more_comes_to_zero_in_several_of_the_default_cases(cases, model, opcode):
    assert sum(case["final"]["cc"] >> 2 & 1 for case in cases(model, opcode, count=1000)) >= 5


def test_every_case_is_consistent_when_pointers_meet(cases):
    """Each eighth case is made of related bytes, so a push may land on its own instruction."""
    pushes = cases("mc6809", "34", count=2000)
    for case in pushes:
        check_form("mc6809", "34", case)
    assert any([case["initial"]["pc"], 0x34] not in case["final"]["ram"] for case in pushes)


@pytest.mark.parametrize("model, opcode, options, cycles", [
    ("mc6809", "3D", (), 11), ("mc6809", "103F", (), 20), ("hd6309", "3D", (), 11),
    ("hd6309", "3D", ("--native",), 10), ("m6805", "AD", (), 8), ("m146805", "AD", (), 6),
    ("m68hc05", "42", (), 11)])
def test_cycle_counts_are_the_data_sheets(cases, model, opcode, options, cycles):
    assert {len(case["cycles"]) for case in cases(model, opcode, *options)} == {cycles}


def test_a_block_move_is_short_and_whole(cases):
    moves = cases("hd6309", "1138")
    assert {case["initial"]["f"] for case in moves} == set(range(8))
    assert all(len(case["cycles"]) == 6 + 3 * case["initial"]["f"] for case in moves)


def test_undefined_postbytes_come_only_on_request(cases):
    def modes(*options):
        postbytes = (int(case["name"][3:5], 16) for case in cases("mc6809", "A6", *options))
        return {postbyte & 0x0F for postbyte in postbytes if postbyte & 0x80}
    assert modes("--undefined") - modes() == {0x7, 0xA, 0xE}


def test_a_6805_takes_its_width(cases):
    calls = cases("m6805", "CD", "--option", "address-bits=11")
    assert max(address for case in calls for address, _, _ in case["cycles"]).bit_length() == 11


def split_mix(state):
    while True:
        state = bits = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31


@pytest.mark.parametrize("seed", [0, 2**64 - 1])
def test_a_case_follows_from_its_seed_by_arithmetic_alone(cases, seed):
    assert next(split_mix(1234567)) == 6457827717110365317  # SplitMix64's published sequence
    for number, case in enumerate(cases("mc6809", "108E", "--seed", seed, count=20)):
        state = next(split_mix(next(split_mix(next(split_mix(seed)) ^ 0x108E)) ^ number))
        data = (bits >> 8 & 0xFF if bits % 4 else b"\0\0\0\1\x7F\x80\xFF\xFF"[bits >> 8 & 7]
                for bits in split_mix(state))
        if number % 8 == 7:
            base, (_, *rest) = next(data), itertools.islice(split_mix(state), 3)
            data = ([base, base, ~base, -base][bits % 4] & 0xFF for bits in rest)
        assert case["initial"]["pc"] == next(data) << 8 | next(data)


def test_a_case_does_not_depend_on_the_others(command, cases, tmp_path):
    command("vectors", "--cpu", "mc6809", "--undefined", "--count", 5, "-o", "suite")
    assert json.loads((tmp_path / "suite/87.json").read_text()) == cases(
        "mc6809", "87", "--undefined")[:5]


def test_no_file_is_replaced(command, tmp_path):
    (tmp_path / "suite").mkdir()
    (tmp_path / "suite/a6.json").write_text("mine")
    refusal = command("vectors", "--cpu", "m6805", "-o", "suite", status=1).stderr
    assert "suite/a6.json exists already" in refusal
    assert [path.read_text() for path in (tmp_path / "suite").iterdir()] == ["mine"]


def test_a_full_disk_leaves_no_file(command, tmp_path):
    done = command("vectors", "--cpu", "m6805", "-o", "suite", status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)))
    assert "suite/00.json" in done.stderr and not os.listdir(tmp_path / "suite")


def test_an_interruption_leaves_no_file(command, tmp_path):
    with command.start("vectors", "--cpu", "m6805", "-o", "suite", "--count", 10**7) as process:
        while process.poll() is None and not any(
                path.stat().st_size for path in tmp_path.glob("suite/.*")):
            time.sleep(0.01)
        process.terminate()
    assert process.returncode == -signal.SIGTERM and not os.listdir(tmp_path / "suite")


@pytest.mark.parametrize("words, message", [
    ("--cpu mc6809", "-o"), ("-o suite", "--cpu"), ("--cpu mc6809 suite", "unexpected"),
    ("--cpu mc6809 -o suite --native", "hd6309"), ("--cpu mc6809 -o -", "one --opcode"),
    ("--cpu mc6809 -o suite --count 0", "--count"), ("--cpu m6805 -o suite --opcode x", "hex"),
    ("--cpu mc6809 -o suite --opcode 01", "--undefined"),
    ("--cpu mc6809 -o suite --opcode 10", "no opcode 10\n"), ("--cpu mc6809 --output=", "-o"),
    ("--cpu m6805 -o suite --opcode 108E", "no opcode 108E\n"),
    ("--cpu mc6809 -o suite --opcode FFFF --undefined", "no opcode FFFF")])
def test_bad_usage_writes_nothing(command, tmp_path, words, message):
    assert message in command("vectors", *words.split(), status=2).stderr
    assert not os.listdir(tmp_path)
