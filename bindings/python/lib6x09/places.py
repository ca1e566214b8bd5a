"""Addresses, names and locations, and the bytes at them."""
from __future__ import annotations

import ctypes
import re
from typing import Any, Callable, NamedTuple, Union

from . import _files
from ._library import lib
from ._resource import Handle, Resource
from .enums import Access
from .errors import RangeError, choose, in_range
from .program import Program
from .registers import Registers
from .symbols import Symbols


class Location(NamedTuple):
    """A byte of a region, whether or not it is mapped. "ram:0x20000" stands for one too."""

    region: str
    offset: int

    def __str__(self) -> str:
        return f"{self.region}:0x{self.offset:04X}"


Address = Union[int, str]
Place = Union[int, str, Location]

_LABEL = re.compile(r"[A-Za-z_.@][\w.@$?]*")


class AddressSpace(Resource, Registers):
    """The part of a Machine that finds places. An address may be a number or the name of a symbol,
    and a place may also be a Location."""

    __slots__ = ("_last", "symbols")
    _last: int
    symbols: Symbols

    @property
    def _cpu(self) -> Handle:
        return self._handle

    def _call(self, function: Callable[..., Any], *arguments: Any, **keywords: str) -> Any:
        raise NotImplementedError

    def _ask(self, function: Callable[..., Any], *arguments: Any, **keywords: str) -> Any:
        raise NotImplementedError

    def _address(self, address: Address) -> int:
        number = self.symbols[address] if isinstance(address, str) else address
        return in_range(number, self._last, "an address")

    def _span(self, first: Address, last: Address | None) -> tuple[int, int]:
        return self._locations(self._address(first), None if last is None else self._address(last))

    def read(self, address: Place, size: int = 1) -> bytes:
        """Bytes as the CPU would read them, but with no side effects, hooks or cycles."""
        first = self._locate(address)
        if first > 0xFFFF:
            return ctypes.string_at(self._region_bytes(first, size), size)
        data = bytearray()
        for at in range(first, first + in_range(size, self._last + 1 - first, "the size")):
            value = self._ask(lib.cpu_peek, self._cpu, at)
            if value < 0:
                raise RangeError(f"${at:04X} cannot be read without side effects")
            data.append(value)
        return bytes(data)

    def write(self, address: Place, data: _files.Data) -> None:
        """Stores bytes as a debugger would, in ROM too: all of them or none."""
        first, data = self._locate(address), _files.to_bytes(data)
        if first > 0xFFFF:
            self._call(lib.cpu_expect_change, self._cpu)
            ctypes.memmove(self._region_bytes(first, len(data)), data, len(data))
        else:
            self._call(lib.cpu_load, self._cpu, Program({first: data})._image())

    # Regions

    @property
    def regions(self) -> dict[str, int]:
        """The size of each region of memory that has a name."""
        cpu, sizes = self._cpu, dict[str, int]()
        while name := lib.cpu_region_name(cpu, len(sizes) + 1):
            sizes[name] = lib.cpu_region_size(cpu, len(sizes) + 1)
        return sizes

    @property
    def task(self) -> int:
        """The task that is running, by which a debugger keeps call stacks apart."""
        return int(lib.cpu_get_task(self._cpu))

    @task.setter
    def task(self, number: int) -> None:
        self._call(lib.cpu_set_task, self._cpu, number)

    def locate(self, address: Address, *, write: bool = False) -> Location | None:
        """Where a read, or a write, would go now. None if the memory there has no name."""
        location = lib.cpu_locate(self._cpu, self._address(address), _access(write))
        place = self._place(location)
        return place if isinstance(place, Location) else None

    def address_of(self, location: Place, *, write: bool = False) -> int | None:
        """The lowest address at which a location is mapped now."""
        address = lib.cpu_address_of(self._cpu, self._locate(location), _access(write))
        return None if address < 0 else int(address)

    def _region_number(self, name: str) -> int:
        return 1 + choose(name, self.regions, "region")

    def _needs_evaluating(self, place: str) -> bool:
        """A label that was loaded into a bank stands for its bytes there."""
        if place not in self.symbols:
            return ":" in place
        return bool(self.regions and _LABEL.fullmatch(place)
                    and place.lower() not in self._model.registers)

    def _locate(self, place: Place, last: int | None = None) -> int:
        """A place as an m6x09_location. "FILE:LINE" is one too."""
        if isinstance(place, str) and self._needs_evaluating(place):
            found = ctypes.c_uint32()
            self._ask(lib.evaluate_location, self._cpu, place, self.symbols._handle, found)
            return found.value
        if not isinstance(place, tuple):
            number = self.symbols[place] if isinstance(place, str) else place
            return in_range(number, last or self._last, "an address")
        region = self._region_number(place[0])
        size = lib.cpu_region_size(self._cpu, region)
        offset = in_range(place[1], size - 1, f"an offset in {place[0]}")
        return int(lib.location_at(region, offset))

    def _locations(self, first: Place, last: Place | None) -> tuple[int, int]:
        low, high = self._locate(first), self._locate(first if last is None else last)
        if low > high or (high > 0xFFFF and lib.location_region(low) != lib.location_region(high)):
            raise RangeError(f"the range {self._show_range(low, high)} ends before it starts, or "
                             "in another region")
        return low, high

    def _place(self, location: int) -> Place:
        name = lib.cpu_region_name(self._cpu, lib.location_region(location))
        return Location(name, lib.location_offset(location)) if name else location

    def _show_range(self, first: int, last: int) -> str:
        return "-".join(f"${at:04X}" if at <= 0xFFFF else str(self._place(at))
                        for at in (first, last))

    def _region_bytes(self, location: int, size: int) -> int:
        """Where so many bytes of a region are in the host's memory."""
        region, offset = lib.location_region(location), lib.location_offset(location)
        in_range(size, lib.cpu_region_size(self._cpu, region) - offset, "the size")
        if not (memory := self._ask(lib.cpu_region_memory, self._cpu, region)):
            raise RangeError(f"{self._place(location)} has no memory of its own")
        return int(memory + offset)


def _access(write: bool) -> Access:
    return Access.WRITE if write else Access.READ
