"""Pins, options and alarms."""
import copy

import pytest

import lib6x09
from lib6x09 import MCU

ECHO = """
start   lda   #$FF
        sta   $05
loop    lda   $00
        sta   $01
        bra   loop
"""


def make(source, part="mc68705p3"):
    mcu = MCU(part)
    vector = len(mcu.memory) - 2
    mcu.load(lib6x09.assemble(f"{source}\n org {vector}\n fdb $80", mcu.model, origin=0x80))
    mcu.reset()
    return mcu


def test_every_part_can_be_made():
    assert [MCU(part).name for part in lib6x09.PARTS] == list(lib6x09.PARTS)


def test_ports_and_pins():
    mcu = make(ECHO)
    assert mcu.pins["pb0"] is None and "pd0" not in mcu.pins
    mcu.set_port("a", 0xA4)
    mcu.pins["PA0"] = True
    mcu.run(100)
    assert (mcu.get_port("b"), mcu.pins["pb0"], mcu.pins["pb1"]) == (0xA5, True, False)
    assert mcu.memory[1] == 0xA5 and mcu.memory[0x80:0x82] == b"\xA6\xFF"


def test_timed_inputs_and_listeners():
    mcu, changes = make(ECHO), []
    mcu.set_port("a", 0)
    mcu.run(100)
    hook = mcu.on_pin(lambda *change: changes.append(change), "pb0")
    mcu.at(2000, lambda: mcu.set_port("a", 0))
    mcu.at(1000, lambda: mcu.set_port("a", 3))
    mcu.run(3000)
    assert [change[:2] for change in changes] == [("pb0", True), ("pb0", False)]
    assert 0 < changes[0][2] - 1000 < 2 * 13 and 0 < changes[1][2] - 2000 < 2 * 13
    hook.remove()
    mcu.set_port("a", 1)
    mcu.run(100)
    assert len(changes) == 2


def test_exceptions_in_listeners_and_alarms():
    mcu = make(ECHO)
    mcu.at(1000, lambda: {}["missing"])
    with mcu.on_pin(lambda *change: 1 / 0), pytest.raises(ZeroDivisionError):
        mcu.run()
    with pytest.raises(KeyError):
        mcu.run()


def test_an_alarm_that_sets_itself_lets_time_pass():
    mcu, rings = make(ECHO), []

    def ring():
        rings.append(mcu.cycles)
        mcu.at(0, ring)
    ring()
    assert mcu.run(50) == lib6x09.Stop.BUDGET and len(rings) > 2


def test_the_converter():
    mcu = make(" clr $0E\n bra *", "mc68705r3")
    mcu.set_voltage("an0", 5.0)
    mcu.run(200)
    assert mcu.memory[0x0F] == 0xFF


def test_options_and_refusals():
    assert MCU("mc6805p2", prescaler=8, timer_pin=True).options["prescaler"] == 8
    with pytest.raises(lib6x09.RangeError, match="outside the ROM"):
        MCU("mc6805p2").load(b"\x9D\x9C", 0x123)
    with pytest.raises(lib6x09.UnsupportedError):
        MCU("mc6805p2").erase()


def test_an_external_bus():
    mcu = MCU("mc146805e2")
    mcu.connect_bus(lambda address: 0x4C, None)  # INCA, and the reset vector 4C4C
    mcu.reset()
    mcu.a = 0
    mcu.run(30)
    assert (mcu.a, mcu.pc) == (10, 0x0C4C + 10)


def test_the_sci_is_a_console_and_a_copy_keeps_its_input():
    mcu = MCU("mc68hc705c8a")
    mcu.load(lib6x09.assemble(" org $100\n lda #$0C\n sta $0F\nnext brclr 5,$10,*\n lda $11\n"
                              " tax\n mul\n sta $11\n bra next\n org $1FFE\n fdb $100", mcu.model))
    mcu.reset()
    mcu.send(bytes(range(16)))
    assert (mcu.pending, mcu.clock_rate) == (16, 2_000_000)
    for each in (copy.deepcopy(mcu), mcu):
        assert each.settle()
        assert each.receive() == bytes(n * n for n in range(16))


def test_two_pins_can_be_the_console():
    mcu = make(" lda #8\n sta 1\n sta 5\nnext lda 1\n lsla\n sta 1\n bra next")  # a wire
    with pytest.raises(lib6x09.UnsupportedError, match="no SCI"):
        mcu.type("a")
    with pytest.raises(KeyError, match="pd7"):
        mcu.connect_uart(tx="pd7", baud=300)
    with pytest.raises(lib6x09.RangeError, match="too fast"):
        mcu.connect_uart(tx="pb3", rx="pb2", baud=10**6)
    mcu.connect_uart(tx="pb3", rx="pb2", baud=2400)
    mcu.type("loopback")
    assert mcu.settle() and mcu.receive() == b"loopback"
