"""Addresses that may lie in a region."""
from __future__ import annotations

import ctypes
import re

from ._library import lib
from .errors import RangeError
from .machine import Address, Machine


def locate(machine: Machine, place: Address) -> int:
    """The C library's number for an address, a name, "REGION:OFFSET" or "FILE:LINE"."""
    is_name = place in machine.symbols and re.fullmatch(r"[A-Za-z_.@][\w.@$?]*", str(place))
    if not (is_name or isinstance(place, str) and ":" in place):
        return machine._address(place)
    found = ctypes.c_uint32()
    machine._call(lib.evaluate_location, machine._cpu, place, machine.symbols._handle, found)
    return found.value


def locate_range(machine: Machine, first: Address, last: Address | None) -> tuple[int, int]:
    low, high = locate(machine, first), locate(machine, first if last is None else last)
    if low > high:
        raise RangeError(f"the range ${low:04X}-${high:04X} ends before it starts")
    return low, high
