"""Addresses that may lie in a region."""
from __future__ import annotations

import ctypes
import re

from ._library import lib
from .errors import RangeError
from .machine import Machine, Place


def locate(machine: Machine, place: Place) -> int:
    """The C library's number for an address, a location, "FILE:LINE" or a name, which may
    stand for bytes in a bank."""
    if not (place in machine.symbols and re.fullmatch(r"[A-Za-z_.@][\w.@$?]*", str(place))):
        return machine._locate(place)
    found = ctypes.c_uint32()
    machine._call(lib.evaluate_location, machine._cpu, place, machine.symbols._handle, found)
    return found.value


def locate_range(machine: Machine, first: Place, last: Place | None) -> tuple[int, int]:
    low, high = locate(machine, first), locate(machine, first if last is None else last)
    if low > high:
        raise RangeError(f"the range ${low:04X}-${high:04X} ends before it starts")
    return low, high
