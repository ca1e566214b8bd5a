"""Machines whose CPU the library has wired to memory and devices: MCUs and boards."""
from __future__ import annotations

import operator
from typing import Any, Iterator, overload

from . import _files
from .errors import RangeError
from .machine import Machine


class Memory:
    """A machine's address space, indexed like a bytearray, through its read() and write()."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def __len__(self) -> int:
        return self._machine._last + 1

    def __iter__(self) -> Iterator[int]:
        return iter(self[:])

    def _run_of(self, index: slice) -> range:
        addresses = range(len(self))[index]
        if addresses.step != 1:
            raise RangeError("a slice of memory cannot have a step")
        return addresses

    @overload
    def __getitem__(self, index: int) -> int: ...

    @overload
    def __getitem__(self, index: slice) -> bytes: ...

    def __getitem__(self, index: int | slice) -> int | bytes:
        if not isinstance(index, slice):
            return self._machine.read(range(len(self))[index])[0]
        addresses = self._run_of(index)
        return self._machine.read(addresses.start, len(addresses)) if addresses else b""

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if not isinstance(index, slice):
            return self._machine.write(range(len(self))[index], bytes([operator.index(value)]))
        addresses, data = self._run_of(index), _files.to_bytes(value)
        if len(data) != len(addresses):
            raise RangeError(f"{len(data)} bytes cannot replace {len(addresses)}")
        self._machine.write(addresses.start, data)

    def __repr__(self) -> str:
        return f"<Memory $0000-${len(self) - 1:04X}>"


class WiredMachine(Machine):
    __slots__ = ()

    @property
    def memory(self) -> Memory:
        """Reading it has no side effects, and writing it reaches ROM."""
        return Memory(self)
