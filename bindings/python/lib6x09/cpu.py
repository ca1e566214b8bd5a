"""A bare CPU."""
from __future__ import annotations

import functools
import warnings
import weakref
from typing import Any

from . import _declarations as c, _files
from ._bus import RELEASE, Device, Range, Read, Storage, Write, picklable
from ._callbacks import Callback
from ._library import address_of, lib
from .enums import Access, Kind, Line, Option
from .errors import ArgumentError, Error, RangeError, choose, in_range
from .machine import Address, Machine, Place, Switch, new_machine, numeric
from .registers import Attribute, find_model

_GEOMETRY = (Option.ADDRESS_BITS, Option.STACK_BITS, Option.LEVEL_IRQ)


class _Line(Attribute[bool]):
    def get(self, cpu: CPU) -> bool:
        return cpu.get_line(self.name)

    def __set__(self, cpu: CPU, asserted: bool) -> None:
        cpu.set_line(self.name, asserted)


class CPU(Machine):
    """An "mc6809", "hd6309", "m6805", "m146805" or "m68hc05", with RAM throughout until
    ranges are mapped.

    The keywords give a 6805 another geometry, and IRQ by level as well as by edge.
    """

    __slots__ = ("_ram", "_ranges", "_regions", "_banks_at", "_wait_states")

    dead_cycles = Switch(Option.DEAD_CYCLES)
    irq, firq, nmi, halt = (_Line() for _ in range(4))

    def __init__(self, model: str = "mc6809", *, address_bits: int | None = None,
                 stack_bits: int | None = None, level_irq: bool | None = None) -> None:
        self._open(model, numeric({"address_bits": address_bits, "stack_bits": stack_bits,
                                   "level_irq": level_irq}), None)

    def _open(self, model: str, options: dict[str, object], memory: bytearray | None) -> None:
        super().__init__(new_machine(Kind.CPU, find_model(model).name, options))
        self._ram = Storage(memory or bytearray(self._last + 1), 0, True)
        lib.machine_move_memory(self._machine, self._ram.start)
        self._ranges: dict[Range, Callback] = {}  # that the library holds, oldest first
        self._regions: dict[str, memoryview] = {}
        self._banks_at: dict[tuple[int, int], set[int]] = {}  # all that each range has shown
        self._wait_states: dict[tuple[int, int, bool, bool], int] = {}  # oldest first

    def _release(self) -> None:
        super()._release()
        self._ranges, self._regions = {}, {}

    @property
    def memory(self) -> bytearray:
        """The RAM that fills the address space at first. Its size cannot change."""
        self._cpu  # raises once closed
        memory: bytearray = self._ram.buffer
        return memory

    def reset(self) -> None:
        """Performs the reset sequence, so PC is loaded from the vector on return."""
        self._call(lib.cpu_reset, self._cpu)

    def add_region(self, name: str, buffer: Any) -> None:
        """Names a writable buffer, of which any slice may then be mapped. Its bytes have locations,
        and snapshots hold all of it. It is kept until the CPU is closed."""
        view = _writable(buffer)
        self._call(lib.cpu_add_region, self._cpu, str(name), address_of(view), len(view), None,
                   about=f"the region {name!r}")
        self._regions[name] = view

    def restore(self, snapshot: _files.Data) -> None:
        """Goes back to a snapshot. One that is refused, as it is unless the same buffers are mapped
        as RAM, changes nothing."""
        data = _files.to_bytes(snapshot)
        for (first, last), banks in self._banks_at.items() if b"python cpu" in data[:32] else ():
            if len(banks) > 1 and f"ram {first:04X}-{last:04X}".encode() in data:
                warnings.warn("a snapshot of release 1.0 does not say which bank was at "
                              f"{first:04X}-{last:04X}, so it goes into the one that is mapped now",
                              RuntimeWarning, stacklevel=2)
        super().restore(data)

    # Ranges. Each takes the place of what was there, from the next access.

    def map_ram(self, first: Address, last: Address, buffer: Any = None) -> None:
        """Serves a range from `memory`, from a writable buffer, which is shared and kept, or from
        a location on."""
        self._map_storage(first, last, buffer, True)

    def map_rom(self, first: Address, last: Address, buffer: Any = None) -> None:
        """As map_ram(), but the CPU's writes are ignored. `bytes` are shared until you store
        something in the range, and any other read-only buffer is copied at once."""
        self._map_storage(first, last, buffer, False)

    def map_io(self, first: Address, last: Address, read: Read = None, write: Write = None, *,
               peek: Read = None, location: Place | None = None) -> None:
        """Serves a range by read(address) and write(address, value). Without them it reads FF and
        ignores writes. peek(address) is a read without side effects, for inspection. A range of
        whole pages may say which `location` it stands for."""
        self._map(*self._span(first, last), Device(read, write, peek, self._locate(location or 0)))

    def _map_storage(self, first: Address, last: Address, buffer: Any, writable: bool) -> None:
        low, high = self._span(first, last)
        if buffer is None:
            buffer = memoryview(self.memory)[low:]
        view = self._region_view(buffer) if isinstance(buffer, (str, tuple)) else memoryview(buffer)
        if view.nbytes <= high - low:
            raise RangeError(f"${low:04X}-${high:04X} needs {high - low + 1} bytes, but the buffer "
                             f"has {view.nbytes}")
        if writable:
            view = _writable(view)
        elif view.readonly and not (isinstance(view.obj, bytes) and view.c_contiguous):
            view = memoryview(bytearray(view))  # its owner could still change it
        self._map(low, high, storage := Storage(view, low, writable))
        if writable and storage.buffer is not self.memory:
            self._banks_at.setdefault((low, high), set()).add(storage.start - storage.base)

    def _region_view(self, place: Any) -> memoryview:
        location = self._place(self._locate(place))
        if not isinstance(location, tuple):
            raise RangeError(f"{place!r} is in no region")
        return self._regions[location.region][location.offset:]

    def _map(self, first: int, last: int, server: Storage | Device, number: int = 0) -> None:
        self._claim()
        added, machine, cpu = Range(first, last, server), self._machine, weakref.proxy(self)
        added.release = functools.partial(CPU._forget, cpu)
        self._ranges[added] = user = Callback(self._guard, added)
        try:
            lib.machine_map(machine, c.Range(first=first, last=last, number=number, release=RELEASE,
                                             user=user, **server.fields(first)))
        except Error:
            del self._ranges[added]
            raise
        self._guard.raise_pending()

    def _forget(self, covered: Range) -> None:
        for part in self._parts:
            part._keep(covered)
        del self._ranges[covered]

    # Lines and timing

    def set_line(self, line: str, asserted: bool, *, at: int | None = None) -> None:
        """Sets the level of "irq", "firq", "nmi", "halt", "reset", "timer", "sci" or "spi".
        `at` dates the change back to a cycle of the instruction just run."""
        arguments = (self._cpu, choose(line, Line.__members__, "line"), bool(asserted))
        about = f"{line} on the {self.model}"
        if at is None:
            self._call(lib.cpu_set_line, *arguments, about=about)
        else:
            self._call(lib.cpu_set_line_at, *arguments, at, about=f"{about} at cycle {at}")

    def get_line(self, line: str) -> bool:
        return bool(lib.cpu_get_line(self._cpu, choose(line, Line.__members__, "line")))

    def set_wait_states(self, first: Address, last: Address, cycles: int, *, read: bool = True,
                        write: bool = True) -> None:
        """Stretches every read and write in a range of whole pages by `cycles`, as wait() would,
        but without a call into Python. They belong to the addresses, whatever is mapped there."""
        if not (read or write):
            raise ArgumentError("wait states need read, write or both")
        low, high = self._span(first, last)
        self._call(lib.cpu_set_wait_states, self._cpu, low, high + 1 - low,
                   Access.READ * bool(read) | Access.WRITE * bool(write),
                   in_range(cycles, 255, "the wait states"),
                   about=f"${low:04X}-${high:04X} as whole pages")
        self._wait_states.pop(key := (low, high, bool(read), bool(write)), None)
        self._wait_states[key] = cycles

    def wait(self, cycles: int) -> None:
        """From a bus callback, stretches the current cycle as MRDY does."""
        self._call(lib.cpu_wait, self._cpu, cycles, about="wait states")

    def steal(self, cycles: int) -> None:
        """Takes the CPU off the bus, as DMA does."""
        self._call(lib.cpu_steal, self._cpu, cycles)

    # Pickles

    def _get_wiring(self) -> Any:
        geometry = {option.name.lower(): lib.cpu_get_option(self._cpu, option)
                    for option in _GEOMETRY if self._model.is_6805}
        regions = {name: Storage(view, 0, True) for name, view in self._regions.items()}
        shared = picklable([self._ram, *regions.values(), *(
            each.server for each in self._ranges if isinstance(each.server, Storage))])
        ranges = [Range(each.first, each.last, shared.get(each.server, each.server),
                        lib.machine_buffer_number(self._machine,
                                                  each.server.fields(0).get("buffer")))
                  for each in self._ranges]
        return (self.model, geometry, self.dead_cycles, self._ram, ranges,
                [(name, shared[each], len(self._regions[name])) for name, each in regions.items()],
                self.task, self._wait_states)

    def _rebuild(self, wiring: Any) -> None:
        # Release 1.0 pickled only the first five.
        model, geometry, dead_cycles, ram, ranges, regions, task, waits = (*wiring, [], 0, {})[:8]
        self._open(model, geometry, ram.buffer)
        self.dead_cycles, self.task = dead_cycles, task
        for name, storage, size in regions:
            self.add_region(name, storage.view[storage.skip - storage.base:][:size])
        for each in ranges:
            self._map(each.first, each.last, each.server, each.number)
        for (first, last, read, write), cycles in waits.items():
            self.set_wait_states(first, last, cycles, read=read, write=write)


def _writable(buffer: Any) -> memoryview:
    view = memoryview(buffer).cast("B")
    if view.readonly:
        raise TypeError("RAM needs a buffer that is writable")
    return view
