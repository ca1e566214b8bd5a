"""Devices that are written in Python."""
from __future__ import annotations

import ctypes
from typing import Any, Callable

from . import _callbacks, _declarations as c
from ._library import lib
from .errors import in_range


class Device:
    """Subclass this for Board.add_device(), and override what the device needs.

    A device is never ticked. Each method is told its cycle, and to act by itself a device sets
    `next_event`. The board looks at that and at `irq` after each call.
    """

    registers: int = 1
    """The addresses that it needs. In a longer range they repeat."""

    irq: bool = False
    next_event: int | None = None

    saved: tuple[str, ...] = ()
    """The attributes that snapshots and history keep, besides the two above. Each is a bool, a
    number from 0 to 2**64 - 2 or None, or a bytearray whose length does not change."""

    def read(self, reg: int, cycle: int) -> int:
        """Unless this is overridden, reads go to the memory under the device."""
        raise NotImplementedError

    def peek(self, reg: int, cycle: int) -> int | None:
        """What read() would give, without its side effects; None if that cannot be told."""
        return None

    def write(self, reg: int, value: int, cycle: int) -> None:
        """Does nothing unless it is overridden."""

    def reset(self, cycle: int) -> None:
        """The board's reset line."""

    def advance(self, cycle: int) -> None:
        """Called at `next_event`, which is None again by then."""

    def show(self) -> dict[str, int]:
        """What a debugger displays: by default the saved numbers."""
        values = {name: getattr(self, name) for name in (*self.saved, "irq")}
        return {name: int(value) for name, value in values.items() if isinstance(value, int)}


def _read(device: Device, reg: int, cycle: int) -> int:
    return in_range(device.read(reg, cycle), 0xFF, f"what {type(device).__name__}.read() gives")


def _peek(device: Device, reg: int, cycle: int) -> int:
    value = device.peek(reg, cycle)
    return -1 if value is None else in_range(value, 0xFF, "what peek() gives")


def _number(value: int | None, name: str) -> int:
    return c.NEVER if value is None else in_range(value, c.NEVER - 1, name)


def _advance(device: Device, cycle: int) -> None:
    device.next_event = None
    device.advance(cycle)


def _list_fields(device: Device, archive: int) -> None:
    for name in ("irq", "next_event", *device.saved):
        value = getattr(device, name)
        if isinstance(value, bytearray):
            lib.archive_bytes(archive, name, (c.u8 * len(value)).from_buffer(value), len(value))
            continue
        number = lib.archive_number(archive, name, _number(value, name), c.NEVER)
        if number != _number(value, name):
            kind = bool if isinstance(value, bool) else int
            setattr(device, name, None if number == c.NEVER else kind(number))


def _show(device: Device, cycle: int, show: Any, user: int) -> None:
    for name, value in device.show().items():
        bits = 1 if name == "irq" else max(8, -(-value.bit_length() // 8) * 8)
        show(user, name.encode(), value & 0xFFFFFFFF, min(bits, 32))


# Each function of the table, and what it gives C if it raises.
_METHODS: dict[str, tuple[Callable[..., Any], int | None]] = {
    "reset": (lambda device, cycle: device.reset(cycle), None),
    "read": (_read, 0xFF),
    "peek": (_peek, -1),
    "write": (lambda device, reg, value, cycle: device.write(reg, value, cycle), None),
    "next_event": (lambda device: _number(device.next_event, "next_event"), c.NEVER),
    "advance": (_advance, None),
    "outputs": (lambda device: int(bool(device.irq)), 0),
    "archive": (_list_fields, None),
    "show": (_show, None),
}
_FUNCTIONS = {field[0]: _callbacks.entry(field[1], *_METHODS[field[0]])
              for field in c.DeviceType._fields_ if field[0] in _METHODS}


def table_of(device: Device) -> Any:
    """An m6x09_device_type, which must be kept for its name."""
    functions = dict(_FUNCTIONS)
    if type(device).read is Device.read:
        del functions["read"]
    return ctypes.pointer(c.DeviceType(
        name=type(device).__name__.encode(),
        registers=in_range(device.registers, 0x10000, "registers", 1), **functions))
