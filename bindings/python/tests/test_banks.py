"""Buffers are known by their identity, and regions give their bytes names."""
import array
import copy
import ctypes
import mmap
import pickle
import tracemalloc

import pytest

import lib6x09
from lib6x09 import CPU, Location, assemble

WINDOW = 0x4000, 0x40FF


def slices_of(whole):
    return [memoryview(whole).cast("B")[at:at + 256] for at in (0, 256)]


BANKS = [lambda: [bytearray(256), bytearray(256)], lambda: slices_of(bytearray(512)),
         lambda: [array.array("H", bytes(256)), mmap.mmap(-1, 256)],
         lambda: slices_of(array.array("B", bytes(512)))]


@pytest.mark.parametrize("make", BANKS)
def test_a_restore_never_overwrites_another_bank(make):
    cpu, banks = CPU(), make()
    cpu.map_ram(*WINDOW, banks[0])
    cpu.write(0x4000, b"0")
    snapshot = cpu.snapshot()
    cpu.write(0x4000, b"changed")
    for other in banks[1], None:
        cpu.map_ram(*WINDOW, other)
        cpu.write(0x4000, b"1")
        with pytest.raises(lib6x09.FormatError, match="4000-40FF"):
            cpu.restore(snapshot)
        assert cpu.read(0x4000) == b"1"
    cpu.map_ram(*WINDOW, banks[0])
    cpu.restore(snapshot)
    assert (bytes(banks[0])[:2], bytes(banks[1])[:2]) == (b"0\0", b"1\0")


def test_a_buffer_that_has_gone_is_not_taken_for_a_new_one():
    cpu = CPU()
    cpu.map_ram(*WINDOW, bytearray(256))
    snapshot = cpu.snapshot()
    for _ in range(20):
        cpu.map_ram(*WINDOW, bytearray(256))
        with pytest.raises(lib6x09.FormatError):
            cpu.restore(snapshot)


def test_a_snapshot_suits_a_cpu_that_was_set_up_alike():
    (first, banks), (second, others) = ((CPU(), BANKS[0]()) for _ in range(2))
    for bank in banks:
        first.map_ram(*WINDOW, bank)
    banks[1][0] = 7
    second.map_ram(*WINDOW, others[0])
    with pytest.raises(lib6x09.FormatError):
        second.restore(first.snapshot())
    second.map_ram(*WINDOW, others[1])
    second.restore(first.snapshot())
    assert (others[0][0], others[1][0]) == (0, 7)


def overlapping_ctypes_arrays():
    whole = bytearray(384)
    return [(ctypes.c_uint8 * 256).from_buffer(whole, at) for at in (128, 0)], 128


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda cpu: pickle.loads(pickle.dumps(cpu))])
@pytest.mark.parametrize("make", [
    lambda: ([array.array("B", bytes(256))] * 2, 0), lambda: ([mmap.mmap(-1, 256)] * 2, 0),
    lambda: ([slices_of(array.array("H", bytes(512)))[1]] * 2, 0), overlapping_ctypes_arrays])
def test_a_copy_keeps_its_mirrors(duplicate, make):
    cpu, (buffers, shift) = CPU(), make()
    cpu.map_ram(0x1000, 0x10FF, buffers[0])
    cpu.map_ram(0x2000, 0x20FF, buffers[1])
    cpu.write(0x1004, b"a")
    other = duplicate(cpu)
    other.write(0x1005, b"b")
    assert (other.read(0x2004 + shift, 2), cpu.read(0x2004 + shift, 2)) == (b"ab", b"a\0")


def test_a_copy_knows_its_banks():
    cpu, banks = CPU(), [array.array("B", bytes(256)), bytearray(256)]
    cpu.map_ram(*WINDOW, banks[0])
    snapshot = cpu.snapshot()
    banks[0][0] = 1
    cpu.map_ram(*WINDOW, banks[1])
    cpu, banks = copy.deepcopy((cpu, banks))
    with pytest.raises(lib6x09.FormatError):
        cpu.restore(snapshot)
    cpu.map_ram(*WINDOW, banks[0])
    assert cpu.read(0x4000) == b"\1"
    cpu.restore(snapshot)
    assert banks[0][0] == 0


def test_ranges_cover_each_other_to_the_byte():
    cpu, expected = CPU("m6805", address_bits=8), bytearray(256)
    for value, (first, last) in enumerate([(0, 255), (16, 47), (20, 20), (40, 99), (0, 16),
                                           (250, 255), (21, 39), (100, 249)], 1):
        cpu.map_rom(first, last, bytes([value]) * 256)
        expected[first:last + 1] = bytes([value]) * (last + 1 - first)
        assert cpu.read(0, 256) == expected


@pytest.mark.parametrize("duplicate", [lambda cpu: cpu, copy.deepcopy])
def test_constant_rom_is_shared_until_it_is_patched(duplicate):
    cpu, rom = CPU(), bytes(range(256)) * 4096
    tracemalloc.start()
    cpu.map_rom(0x8000, 0xFFFF, rom)
    cpu.map_rom(0x1001, 0x1100, memoryview(rom)[5:])
    assert tracemalloc.get_traced_memory()[1] < 0x8000
    tracemalloc.stop()
    cpu = duplicate(cpu)
    cpu.map_ram(0x8010, 0x8010)
    cpu.write(0x1002, b"a")
    cpu.write(0x8011, b"b")
    cpu = duplicate(cpu)
    assert (cpu.read(0x1001, 3), cpu.read(0x800F, 4)) == (b"\5a\7", b"\x0F\0b\x12")
    assert rom == bytes(range(256)) * 4096 and cpu.read(0x8006) == b"\6"


def test_rom_that_its_owner_could_change_is_copied():
    cpu, source = CPU(), bytearray(256)
    cpu.map_rom(0, 0xFF, memoryview(source).toreadonly())
    source[0] = 1
    assert cpu.read(0) == b"\0"


def test_a_snapshot_says_which_of_memory_is_rom(start):
    cpu = start(" inc $10\n inc $11\n inc $12")
    cpu.map_rom(0x11, 0x11)
    snapshot = cpu.snapshot()
    cpu.map_ram(0, 0xFF)
    cpu.map_rom(0x12, 0x12)
    cpu.restore(snapshot)
    cpu.run(18)
    assert cpu.memory[0x10:0x13] == b"\1\0\1"


@pytest.fixture
def banked(start):
    """Writing to FF00 chooses one of 16 banks at 4000."""
    cpu = start(" lda #3\n sta $FF00\n inc $4001\n inca\n sta $FF00\n inc $4001")
    ram = bytearray(1 << 18)
    cpu.add_region("ram", ram)
    cpu.map_ram(0x4000, 0x7FFF, "ram:0")
    cpu.map_io(0xFF00, 0xFF00, write=lambda _, n: cpu.map_ram(0x4000, 0x7FFF, ("ram", n << 14)))
    return cpu, ram


def test_locations(banked):
    cpu, ram = banked
    seen = []
    hook = cpu.on_write("ram:0xC000", Location("ram", 0xFFFF), lambda *write: seen.append(write))
    cpu.run(28)
    assert seen == [(0x4001, 1)] and (ram[0xC001], ram[0x10001]) == (1, 1)
    assert repr(hook) == "<Hook on write ram:0xC000-ram:0xFFFF>"
    assert cpu.regions == {"ram": 1 << 18}
    assert (cpu.locate(0x4001), cpu.locate(0x100)) == (("ram", 0x10001), None)
    assert (cpu.address_of("ram:0x10001"), cpu.address_of("RAM:$C001")) == (0x4001, None)
    cpu.write("ram:0x3FFFE", b"ab")
    assert cpu.read(Location("ram", 0x3FFFE), 2) == ram[-2:] == b"ab"


def test_a_breakpoint_at_a_location(banked):
    cpu, _ = banked
    debugger = lib6x09.Debugger(cpu)
    debugger.watch(Location("ram", 0x10001))
    assert debugger.run(100).reason == lib6x09.Reason.WATCHPOINT and cpu.a == 4


def test_memory_beside_a_device_keeps_its_location(banked):
    cpu, _ = banked
    cpu.map_io(0x4000, 0x4003)
    cpu.map_io(0x41FF, 0x4200)
    assert [cpu.locate(at) for at in (0x4010, 0x41FE, 0x4201)] == [
        ("ram", 0x10), ("ram", 0x1FE), ("ram", 0x201)]
    cpu.map_io(0x4004, 0x40FF)
    assert cpu.locate(0x4010) is None


def test_callbacks_may_stand_for_a_location(banked):
    cpu, _ = banked
    cpu.map_io(0x8000, 0x80FF, location="ram:0x20000")
    assert cpu.locate(0x8010, write=True) == ("ram", 0x20010)
    cpu.map_io(0x8000, 0x80FF)
    assert cpu.locate(0x8010) is None


@pytest.mark.parametrize("statement", [
    "cpu.read('rom:0')", "cpu.read('ram:0x40000')", "cpu.read('ram:0x3FFFF', 2)",
    "cpu.read('ram:xyz')", "cpu.write('ram:0x3FFFF', b'ab')", "cpu.on_read(0, 'ram:0', print)",
    "cpu.add_region('ram', ram)", "cpu.add_region('two words', bytearray(1))",
    "cpu.map_ram(0, 0xFFF, 'ram:0x3FF00')", "cpu.map_io(0, 1, location='ram:0')",
    "cpu.load(bytes(3), 'ram:0x3FFFE')"])
def test_a_bad_location_is_refused(banked, statement):
    cpu, ram = banked
    with pytest.raises(ValueError):
        exec(statement, {"cpu": cpu, "ram": ram})
    assert not any(ram) and cpu.read(0) == b"\0"


def test_files_fill_banks(banked, tmp_path):
    cpu, ram = banked
    (tmp_path / "large").write_bytes(b"\xA5" * 0x20000)
    (tmp_path / "p.s28").write_text("S20601F0001239BD\n")
    cpu.load(tmp_path / "large", "ram:0x10000")
    cpu.load(tmp_path / "p.s28", "ram")
    cpu.load(assemble(" org $4000\nfar jmp far"), "ram:0x38000")
    assert ram.count(0xA5) == 0x20000 - 2 and ram[0x1F000:0x1F002] == b"\x12\x39"
    assert ram[0x38000:0x38003] == b"\x7E\x40\x00" and cpu.symbols["far"] == 0x4000
    assert (cpu.read("far"), cpu.read(0x4000)) == (b"\x7E", b"\0")


def test_a_snapshot_holds_every_bank_of_a_region(banked):
    cpu, ram = banked
    snapshot = cpu.snapshot()
    cpu.run(28)
    with pytest.raises(lib6x09.FormatError, match="4000-7FFF"):
        cpu.restore(snapshot)
    cpu.map_ram(0x4000, 0x7FFF, memoryview(ram)[:0x4000])
    cpu.restore(snapshot)
    assert not any(ram) and cpu.pc == 0x100
    with pytest.raises(lib6x09.FormatError):
        CPU().restore(snapshot)


def test_a_copy_has_the_regions_and_their_hooks():
    cpu, seen = CPU(), {}
    cpu.add_region("ram", memoryview(mmap.mmap(-1, 0x20100))[0x100:])
    cpu.map_ram(0, 0xFF, "ram:0x10000")
    cpu.write("ram:0x10000", b"\x0C\x10")
    cpu.on_write("ram:0x10010", "ram:0x10010", seen.__setitem__)
    cpu.task = 3
    cpu, seen = pickle.loads(pickle.dumps((cpu, seen)))
    cpu.step()
    assert (seen, cpu.read("ram:0x10010"), cpu.locate(0), cpu.task) == (
        {0x10: 1}, b"\1", ("ram", 0x10000), 3)
