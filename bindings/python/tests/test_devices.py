"""Our chips on their own and on boards, devices in Python, and disks."""
import copy
import io
import pickle

import pytest

import lib6x09
from lib6x09 import MC6821, MC6840, MC6850, MOS6522, MOS6532, Board, Device, assemble

SECTOR = 512


def test_a_pia_latches_an_edge_and_drives_its_port():
    pia = MC6821()
    for reg, value in (2, 0x0F), (3, 0x05), (2, 0x3C):
        pia.write(reg, value)
    pia.set_port("b", 0x5F)
    pia.set_c1("B", False, 10)
    assert (pia.port("b"), pia.direction("b"), pia.irqa, pia.irq) == (0xFC, 0x0F, False, True)
    assert pia.peek(2) == pia.read(2, 11) == 0x5C and not pia.irq
    with pytest.raises(lib6x09.ArgumentError):
        pia.port("c")


def test_a_via_times_out_two_cycles_late_and_its_copy_too():
    via = MOS6522()
    via.write(14, 0xC0)
    via.write(4, 100)
    via.write(5, 0, 10)
    assert via.show()["latch 1"] == 100 and via.cb1
    for chip in via, pickle.loads(pickle.dumps(via)):
        assert chip.next_event == 112
        chip.advance(111)
        assert not chip.irq
        chip.advance(112)
        assert chip.irq


def test_a_riot_has_ram_that_outlives_it():
    riot = MOS6532()
    ram, before = riot.ram, riot.snapshot()
    ram[127] = 9
    assert copy.deepcopy(riot).ram[127] == 9
    riot.restore(before)
    with pytest.raises(lib6x09.FormatError):
        MC6840().restore(before)
    riot.close()
    assert bytes(ram) == bytes(128)


def test_a_ptm_makes_a_square_wave():
    ptm = MC6840()
    for reg, value in (1, 0x01), (2, 0), (3, 9), (0, 0x82):
        ptm.write(reg, value)
    edges = []
    for _ in range(3):
        edges.append(ptm.next_event)
        ptm.advance(edges[-1])
    assert edges[2] - edges[1] == edges[1] - edges[0] == 10 and ptm.output(1)
    with pytest.raises(lib6x09.RangeError):
        ptm.output(0)


def test_an_acia_takes_a_frame_for_each_character():
    acia = MC6850(1_000_000, 10_000)
    acia.write(0, 0x03)
    acia.write(0, 0x95)
    acia.write(1, ord("A"))
    assert acia.can_receive and acia.receive(ord("B")) and not acia.receive(0)
    acia = copy.copy(acia)
    acia.advance(900)
    assert not acia.irq and acia.transmitted() == b""
    acia.advance(1100)
    assert acia.irq and acia.read(1) == ord("B") and acia.transmitted() == b"A"


class Doubler(Device):
    """Interrupts 50 cycles after a write, with twice that number to be read."""

    registers = 2
    saved = ("value", "log")

    def __init__(self):
        self.value, self.log = 0, bytearray(1)

    def write(self, reg, value, cycle):
        self.value, self.next_event = value, cycle + 50

    def advance(self, cycle):
        self.value, self.irq = self.value * 2, True
        self.log[0] += 1

    def read(self, reg, cycle):
        self.irq = False
        return self.value


def running(source):
    board = Board("picothing")
    board.load(assemble(source, "mc6809", origin=0x200))
    board.pc = 0x200
    return board


def test_a_device_interrupts_and_goes_back_in_time():
    board = running(" lda #3\nnext sta $8000\n sync\n lda $8003\n bpl next\n bra *\n")
    board.add_device(Doubler(), 0x8000, 4, line="irq")
    board.run(100)
    early = board.snapshot()
    for machine in copy.deepcopy(board), board:
        machine.run(1000)
        assert machine.a == 192 and machine.device("doubler").log == b"\6"
    board.restore(early)
    assert board.show_device("doubler") == {"value": 6, "irq": 0}
    board.run(1000)
    assert board.a == 192 and board.device("doubler").log == b"\6"


@pytest.mark.parametrize("name, origin", [("pegasus", 0xB000), ("sym169", 0x200)])
def test_a_board_with_its_own_bus_takes_a_device(name, origin):
    """Its request outlasts those of the board, and it shares its page with the code."""
    board, chip = Board(name), 0xE600 if name == "pegasus" else 0xA000
    board.settle()
    board.add_device(Doubler(), origin + 0x80, 2, line="irq")
    board.load(assemble(f"""
        orcc  #$50
        lda   #3
        sta   {origin + 0x80}
wait    sync
        ldb   {chip}
        bra   wait""", origin=origin))
    board.pc = origin
    board.run(200)
    early = board.snapshot()
    for machine in copy.deepcopy(board), board:
        machine.restore(early)
        machine.run(100_000)
        assert machine.show_device("doubler") == {"value": 6, "irq": 1}
        assert lib6x09._library.lib.cpu_get_line(machine._cpu, 0)


def test_a_device_that_only_listens_leaves_reads_to_memory():
    class Lamp(Device):
        def write(self, reg, value, cycle):
            self.seen = value

    board = running(" lda #5\n sta $8000\n ldb $8000\n bra *\n")
    board.memory[0x8000] = 7
    board.add_device(lamp := Lamp(), 0x8000)
    board.run(30)
    assert (lamp.seen, board.b) == (5, 7)


def test_a_fault_in_a_device_ends_the_run():
    board = running(" lda #200\n sta $8000\n sync\n lda $8000\n bra *\n")
    board.add_device(Doubler(), 0x8000, line="firq")
    with pytest.raises(lib6x09.RangeError, match="Doubler.read"):
        board.run()
    with pytest.raises(lib6x09.RangeError, match="overlaps doubler"):
        board.add_device(MC6821(), 0x7FFE)


def test_a_chip_on_a_board_follows_its_pins():
    board = running(" lda #5\n sta $8001\n sync\n ldb $8000\n bra *\n")
    board.add_device(pia := MC6821(), 0x8000, line="irq")
    board.run(100)
    pia.set_port("a", 0x42)
    pia.set_c1("a", False)
    for machine in pickle.loads(pickle.dumps(board)), board:
        machine.run(100)
        assert machine.b == 0x42
    with pytest.raises(lib6x09.StateError):
        Board("picothing").add_device(pia, 0)


def test_a_boards_own_chips_are_found_by_name():
    board = running(" lda #'x\n sta $FFC7\n bra *\n")
    board.run(1000)
    assert board.device("Auxiliary").transmitted() == b"x"
    assert board.show_device("dat")["E000"] == 7 and "tick" in board.devices
    with pytest.raises(lib6x09.UnsupportedError):
        board.device("tick")


@pytest.fixture
def guest(source_tree):
    """guest(orders) gives what tests/boards/disk.asm answers; guest.board runs it."""
    def answer(orders, board=None):
        board = board or answer.board
        board.send(orders)
        board.settle()
        return board.receive()
    with Board("picothing") as answer.board:
        answer.board.load(source_tree / "tests/boards/disk.asm")
        answer.board.reset()
        yield answer


@pytest.mark.parametrize("kind", ["path", "file", "buffer"])
def test_a_disk_is_written_and_a_snapshot_undoes_that_for_the_guest(guest, tmp_path, kind):
    path, data = tmp_path / "disk.img", bytearray(b"a" * 2 * SECTOR)
    path.write_bytes(data)
    file = io.BytesIO(data)
    guest.board.insert_disk({"path": path, "file": file, "buffer": data}[kind])
    before = guest.board.snapshot()
    assert guest(b"w1Xr1") == b".X"
    guest.board.restore(before)
    assert guest(b"r1") == b"a"
    held = {"path": path.read_bytes(), "file": file.getvalue(), "buffer": data}[kind]
    assert held == b"a" * SECTOR + b"X" * SECTOR


def test_only_a_board_that_spares_its_file_can_be_copied(guest, tmp_path):
    path = tmp_path / "disk.img"
    path.write_bytes(bytes(SECTOR))
    guest.board.insert_disk(path)
    with pytest.raises(TypeError, match="discard_writes"):
        copy.deepcopy(guest.board)
    guest.board.insert_disk(path, discard_writes=True)
    assert guest(b"w0X") == b"."
    assert guest(b"r0", pickle.loads(pickle.dumps(guest.board))) == b"X"
    assert path.read_bytes() == bytes(SECTOR)


def test_a_disk_error_is_a_warning_and_the_hosts_failure_is_raised(guest):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(28, "No space left on device")

    guest.board.insert_disk(bytes(SECTOR))
    with pytest.warns(RuntimeWarning, match="read-only"):
        assert guest(b"w0X") == b"!"
    guest.board.eject_disk()
    with pytest.warns(RuntimeWarning, match="no disk"):
        assert guest(b"r0") == b"!"
    guest.board.insert_disk(Full(bytes(SECTOR)))
    with pytest.raises(OSError, match="No space"):
        guest(b"w0X")
    with pytest.warns(RuntimeWarning, match="could not be written"):
        assert guest(b"") == b"!"
