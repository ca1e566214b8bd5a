"""CMOC's convention for calling a C function."""
from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Any, Union

from .errors import ArgumentError, in_range
from .machine import Address

if TYPE_CHECKING:
    from .harness import Harness

Argument = Union[int, str, bytes, ctypes.c_int32, ctypes.c_uint32]

# Each type's size, and whether it is signed.
_TYPES = {"void": (0, False), "char": (1, True), "unsigned char": (1, False), "int": (2, True),
          "unsigned": (2, False), "long": (4, True), "unsigned long": (4, False)}


def _pack(harness: Harness, argument: Argument) -> bytes:
    if isinstance(argument, (ctypes.c_int32, ctypes.c_uint32)):
        return (argument.value & 0xFFFFFFFF).to_bytes(4, "big")
    if isinstance(argument, bytes):
        return argument.rjust(2, b"\0")
    number = harness.machine._address(argument) if isinstance(argument, str) else argument
    return (in_range(number, 0xFFFF, "an argument", -0x8000) & 0xFFFF).to_bytes(2, "big")


def call(harness: Harness, function: Address, arguments: tuple[Argument, ...], returns: str,
         keywords: dict[str, Any]) -> int | None:
    __tracebackhide__ = True
    machine = harness.machine
    if machine._model.is_6805:
        raise ArgumentError(f"CMOC makes no code for the {machine.model}")
    if returns not in _TYPES:
        raise ArgumentError(f"a function returns one of {', '.join(_TYPES)}, not {returns!r}")
    size, signed = _TYPES[returns]
    if isinstance(function, str) and f"_{function}" in machine.symbols:
        function = f"_{function}"
    pushed = b"".join(_pack(harness, each) for each in arguments)
    place = harness._stack - size
    if size == 4:  # the function stores it where a hidden first argument points
        pushed = place.to_bytes(2, "big") + pushed + bytes(size)
    result = harness.call(function, push=pushed, **keywords)
    value = machine.read(place, size) if size == 4 else result.d.to_bytes(2, "big")[2 - size:]
    return int.from_bytes(value, "big", signed=signed) if size else None
