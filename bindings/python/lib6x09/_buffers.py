"""The host's buffers, known by the memory that they occupy and not by where they are mapped."""
from __future__ import annotations

import ctypes
from array import array
from typing import Any, Iterable

OFFSET_BITS = 40
_PICKLED_WHOLE = (bytearray, array)


def pin(buffer: Any) -> ctypes.Array[ctypes.c_uint8]:
    """A view of a buffer, which can neither move nor change its size while the view lasts."""
    return (ctypes.c_uint8 * memoryview(buffer).nbytes).from_buffer(buffer)


class Storage:
    """RAM or ROM, whose buffer starts at the address `base`."""

    def __init__(self, buffer: Any, base: int, writable: bool) -> None:
        self.buffer, self.base, self.writable, self.view = buffer, base, writable, pin(buffer)
        if isinstance(buffer, memoryview) and memoryview(buffer.obj).c_contiguous:
            whole = pin(buffer.obj)  # of which this is a slice, such as a bank or a mirror
            self.base -= self.start - ctypes.addressof(whole)
            self.buffer, self.view = buffer.obj, whole

    @property
    def start(self) -> int:
        """Where the buffer is in the host's memory."""
        return ctypes.addressof(self.view)

    @property
    def end(self) -> int:
        return self.start + len(self.view)

    def part(self, first: int, last: int) -> ctypes.Array[ctypes.c_uint8]:
        return (ctypes.c_uint8 * (last + 1 - first)).from_buffer(self.view, first - self.base)

    def read(self, address: int) -> int:
        return int(self.view[address - self.base])

    peek = read

    def write(self, address: int, value: int) -> None:
        if self.writable:
            self.poke(address, value)

    def poke(self, address: int, value: int) -> bool:
        self.view[address - self.base] = value
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        return Storage, (self.buffer, self.base, self.writable)


def picklable(storages: Iterable[Storage]) -> dict[Storage, Storage]:
    """A stand-in for each, such that those which share memory share one buffer in a pickle."""
    groups: list[list[Storage]] = []
    ends: list[int] = []
    for each in sorted(storages, key=lambda each: (each.start, -each.end)):
        if not ends or each.start >= ends[-1]:
            groups.append([])
            ends.append(0)
        groups[-1].append(each)
        ends[-1] = max(ends[-1], each.end)

    stand_ins = {}
    for group, end in zip(groups, ends):
        start = group[0].start
        whole = next((each.buffer for each in group if isinstance(each.buffer, _PICKLED_WHOLE)),
                     None) or bytearray(ctypes.string_at(start, end - start))
        for each in group:
            stand_ins[each] = Storage(whole, each.base - (each.start - start), each.writable)
    return stand_ins


class Banks:
    """Numbers the buffers that serve as RAM in the order they come, so that a snapshot can say
    which was mapped, to this CPU or to another that was set up in the same way."""

    def __init__(self) -> None:
        self.regions: dict[str, tuple[Storage, int]] = {}  # each from address 0, and its size
        self.count = 0
        self._numbers: dict[tuple[int, int], int] = {}
        self._kept: dict[int, Any] = {}  # in a snapshot, so no other buffer may take their memory

    def number(self, storage: Storage, known: int = 0) -> int:
        if (storage.start, storage.end) not in self._numbers:
            self.count += not known
            self._numbers[storage.start, storage.end] = known or self.count
        return self._numbers[storage.start, storage.end]

    def identify(self, storage: Storage, address: int) -> int:
        """The buffer's number and the offset of an address in it, as one number."""
        return self.number(storage) << OFFSET_BITS | address - storage.base

    def keep(self, storage: Storage, known: int = 0) -> None:
        self._kept[self.number(storage, known)] = storage.buffer

    def locate(self, storage: Storage, first: int, last: int) -> tuple[int, int] | None:
        """The region's number and the offset of a range, if it lies within one."""
        for number, (region, size) in enumerate(self.regions.values(), 1):
            offset = storage.start + first - storage.base - (region.start - region.base)
            if 0 <= offset < size - (last - first):
                return number, offset
        return None

    def kept(self) -> dict[int, Any]:
        """Those that a pickle can bring along."""
        return {number: buffer for number, buffer in self._kept.items()
                if isinstance(buffer, _PICKLED_WHOLE)}
