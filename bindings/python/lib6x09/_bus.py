"""A CPU's address space, as ranges of RAM, ROM and I/O."""
from __future__ import annotations

import ctypes
import warnings
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import Callable, Iterator, Optional

from . import _declarations as c
from ._buffers import OFFSET_BITS, Banks, Storage, pin
from ._callbacks import need_callable
from ._library import decode, lib
from ._resource import Handle
from .enums import Access, Status

Read = Optional[Callable[[int], int]]
Write = Optional[Callable[[int, int], object]]


class Device:
    """I/O, served by the host's functions."""

    location = 0  # of its first address, or else in region 0

    def __init__(self, read: Read, write: Write, peek: Read, location: int = 0) -> None:
        for function in read, write, peek:
            if function is not None:
                need_callable(function)
        self._read, self._write, self._peek, self.location = read, write, peek, location

    def read(self, address: int) -> int:
        return 0xFF if self._read is None else self._read(address)

    def write(self, address: int, value: int) -> None:
        if self._write is not None:
            self._write(address, value)

    def peek(self, address: int) -> int | None:
        if self._peek is not None:
            return self._peek(address)
        return 0xFF if self._read is None else None

    def poke(self, address: int, value: int) -> bool:
        return False


@dataclass(eq=False)
class Range:
    order: int
    first: int
    last: int
    server: Storage | Device
    bank: int = 0  # tells a snapshot which bytes of which buffer these are, if they are RAM


Region = Range  # as the pickles of release 1.0 call it


class Bus:
    """C serves the pages that are all RAM or all ROM. The rest come here, byte by byte."""

    def __init__(self, memory: bytearray, page_size: int) -> None:
        self.memory, self.page_size, self.banks = memory, page_size, Banks()
        self._view = pin(memory)  # the library uses it even where it is not mapped
        self.rom_bits = pin(bytearray(len(memory) // 8))  # shared with the library
        self._order = 0
        self._banks_at: dict[tuple[int, int], set[int]] = {}  # all that each range has shown
        # From each start up to the next, one range shows.
        self._starts, self._showing = [0], [Range(0, 0, -1, Storage(memory, 0, True))]

    def add(self, cpu: Handle, first: int, last: int, server: Storage | Device,
            bank: int = 0) -> None:
        if isinstance(server, Storage) and server.writable and server.buffer is not self.memory:
            self.banks.number(server, bank >> OFFSET_BITS)
            bank = bank or self.banks.identify(server, first)
            self._banks_at.setdefault((first, last), set()).add(bank)
        self._order += 1
        starts, showing = [first], [Range(self._order, first, last, server, bank)]
        low, high = bisect_left(self._starts, first), bisect_right(self._starts, last + 1)
        if last + 1 < len(self.memory):
            starts.append(last + 1)
            showing.append(self._showing[high - 1])

        size = self.page_size
        both, low_page = Access.READ | Access.WRITE, first // size * size
        pages = low_page, (last // size + 1) * size - low_page
        if isinstance(server, Device) and lib.location_region(server.location):
            lib.cpu_set_location(cpu, first, last + 1 - first, server.location, both,
                                 about="a location for whole pages within their region")
        elif self.banks.regions:
            lib.cpu_set_location(cpu, *pages, 0, both)
        lib.cpu_map(cpu, *pages, None, both)
        self._starts[low:high], self._showing[low:high] = starts, showing
        start, end = -(-first // size) * size, (last + 1) // size * size
        if isinstance(server, Storage) and start < end and server.writable:
            lib.cpu_map(cpu, start, end - start, server.part(start, end - 1), both)
        elif isinstance(server, Storage) and start < end:
            lib.cpu_map_rom(cpu, start, end - start, server.part(start, end - 1))
        for page in {low_page, last // size * size} if self.banks.regions else ():
            if not start <= page < end:
                self._locate_shared_page(cpu, page)

    def _locate_shared_page(self, cpu: Handle, page: int) -> None:
        """A page that Python serves stands for the first region that shows in it."""
        last = page + self.page_size - 1
        for each in self._showing[bisect_right(self._starts, page) - 1:
                                  bisect_right(self._starts, last)]:
            place = isinstance(each.server, Storage) and self.banks.locate(each.server, page, last)
            if place:
                lib.cpu_set_location(cpu, page, self.page_size, lib.location_at(*place),
                                     Access.READ | Access.WRITE)
                return

    def ranges(self) -> list[Range]:
        """Those that still show somewhere, oldest first."""
        return sorted(set(self._showing), key=lambda each: each.order)

    def views(self) -> dict[int, object]:
        """What keeps the mapped buffers in place, by their ids."""
        return {id(each.server.buffer): each.server.view for each in self._showing
                if isinstance(each.server, Storage)}

    def _at(self, address: int) -> Storage | Device:
        return self._showing[bisect_right(self._starts, address) - 1].server

    def read(self, address: int) -> int:
        return self._at(address).read(address)

    def write(self, address: int, value: int) -> None:
        self._at(address).write(address, value)

    def peek(self, address: int) -> int | None:
        return self._at(address).peek(address)

    def poke(self, address: int, value: int) -> bool:
        return self._at(address).poke(address, value)

    # The library loads, saves and restores `memory`, and which of its bytes are ROM.

    def _memory_mask(self, writable: bool) -> int:
        """A bit for each address at which `memory` shows in its own place as RAM, or as ROM."""
        ends = [*self._starts[1:], len(self.memory)]
        return sum((1 << end) - (1 << start)
                   for start, end, server in zip(self._starts, ends, map(self._at, self._starts))
                   if isinstance(server, Storage) and server.buffer is self.memory
                   and server.base == 0 and server.writable == writable)

    def publish_rom(self) -> bytes:
        bits = self._memory_mask(False).to_bytes(len(self.rom_bits), "little")
        ctypes.memmove(self.rom_bits, bits, len(bits))
        return bits

    def follow_rom(self, cpu: Handle) -> None:
        rom = int.from_bytes(self.rom_bits, "little")
        changes = {False: self._memory_mask(True) & rom, True: self._memory_mask(False) & ~rom}
        for writable, mask in changes.items():
            for first, last in _runs(mask):
                self.add(cpu, first, last, Storage(self.memory, 0, writable))

    def list_fields(self, archive: int) -> None:
        """The host's buffers, for a snapshot. It is refused unless the same ones are mapped."""
        fields = {f"ram region {number}": storage.part(0, size - 1)
                  for number, (storage, size) in enumerate(self.banks.regions.values(), 1)}
        bank_names = set()
        for each in self.ranges():
            if not (each.bank and isinstance(each.server, Storage)):
                continue
            span = f"{each.first:04X}-{each.last:04X}"
            bank_names.add(name := f"ram bank {span}")
            self.banks.keep(each.server)
            if not self.banks.locate(each.server, each.first, each.last):
                fields[f"ram {span}"] = each.server.part(each.first, each.last)
                if not lib.archive_has(archive, name):  # as in release 1.0
                    is_switched = len(self._banks_at[each.first, each.last]) > 1
                    if is_switched and not lib.archive_loading(archive):
                        _warn_of_unknown_bank(archive, span)
                    continue
            if lib.archive_preview(archive, name, each.bank) != each.bank:
                _refuse(archive, span)
            lib.archive_number(archive, name, each.bank, each.bank)
        for name in _stored_names(archive):
            if name.startswith("ram ") and name not in fields and name not in bank_names:
                _refuse(archive, name.removeprefix("ram ").removeprefix("bank "))
        for name, view in fields.items():
            lib.archive_bytes(archive, name, view, len(view))


def _runs(mask: int) -> Iterator[tuple[int, int]]:
    """The first and last of each run of set bits."""
    while mask:
        lowest = mask & -mask
        after = mask + lowest & ~mask
        yield lowest.bit_length() - 1, after.bit_length() - 2
        mask &= -after


def _stored_names(archive: int) -> Iterator[str]:
    position, name = ctypes.c_size_t(), ctypes.create_string_buffer(c.MAX_FIELD_NAME + 1)
    while lib.archive_next_name(archive, position, name):
        yield decode(name.value)


def _refuse(archive: int, what: str) -> None:
    lib.archive_refuse(archive, Status.MISMATCH,
                       f"the snapshot has other RAM for {what}; map that before restoring it")


def _warn_of_unknown_bank(archive: int, span: str) -> None:
    """It comes before anything is loaded, so a warning that is made an error changes nothing."""
    try:
        warnings.warn(f"a snapshot of release 1.0 does not say which bank was at {span}, so it "
                      "goes into the one that is mapped now", RuntimeWarning)
    except RuntimeWarning:
        _refuse(archive, span)
        raise
