"""Machines whose CPU the library has wired to memory and devices: MCUs and boards."""
from __future__ import annotations

import ctypes
import operator
from typing import Any, Iterator, overload

from . import _files
from ._library import lib
from .enums import Stop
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

    @property
    def clock_rate(self) -> int:
        """Bus cycles a second."""
        return int(lib.machine_clock_rate(self._machine))

    def settle(self, seconds: float = 600) -> bool:
        """Runs until the input is used up and the machine has fallen silent. False if that takes
        more than so many emulated seconds, or the run is stopped."""
        end = self.cycles + round(seconds * self.clock_rate)
        while self.cycles < end and self.run(self.clock_rate // 20) == Stop.BUDGET:
            if lib.machine_silent(self._machine):
                return True
        return False

    # Input waits in one queue, and each item is given when the machine is ready for it.

    def type(self, text: str) -> None:
        """Queues text for the serial console; "\\r" is RETURN."""
        self.send(str.encode(text))

    def send(self, data: _files.Data) -> None:
        """Queues bytes for the serial console."""
        data = _files.to_bytes(data)
        self._call(lib.machine_send, self._machine, data, len(data))

    def pause(self, seconds: float) -> None:
        """Queues a wait."""
        self._call(lib.machine_pause, self._machine, round(seconds * 1000))

    @property
    def pending(self) -> int:
        """How many bytes, keystrokes and pauses are queued or under way."""
        return int(self._ask(lib.machine_pending, self._machine))

    def receive(self) -> bytes:
        """Takes the console's output. Once a megabyte waits, each further byte stops the run."""
        output, block = bytearray(), ctypes.create_string_buffer(4096)
        while size := self._ask(lib.machine_receive, self._machine, block, len(block)):
            output += block.raw[:size]
        return bytes(output)
