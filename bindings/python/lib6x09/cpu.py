"""A bare CPU."""
from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable

from . import _callbacks
from ._buffers import Storage, picklable
from ._bus import Bus, Device, Read, Write
from ._callbacks import Callback
from ._library import lib
from .enums import Access, Kind, Line, Option
from .errors import ArgumentError, RangeError, choose, in_range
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

    __slots__ = ("_bus", "_wait_states")

    dead_cycles = Switch()
    irq, firq, nmi, halt = (_Line() for _ in range(4))

    def __init__(self, model: str = "mc6809", *, address_bits: int | None = None,
                 stack_bits: int | None = None, level_irq: bool | None = None) -> None:
        self._open(model, numeric({"address_bits": address_bits, "stack_bits": stack_bits,
                                   "level_irq": level_irq}), None)

    def _open(self, model: str, options: dict[str, object], memory: bytearray | None) -> None:
        super().__init__(new_machine(Kind.CPU, find_model(model).name, options))
        cpu, bus = self._cpu, Bus(memory or bytearray(self._last + 1), lib.cpu_page_size(self._cpu))
        ram, self._bus = Storage(bus.memory, 0, True), Callback(self._guard, bus)
        lib.machine_take_memory(self._machine, ram.view, bus.rom_bits, _callbacks.ARCHIVE,
                                self._bus)
        lib.cpu_set_bus(cpu, _callbacks.READ, _callbacks.WRITE, self._bus)
        lib.cpu_set_inspector(cpu, _callbacks.PEEK, _callbacks.POKE, self._bus)
        bus.add(cpu, 0, self._last, ram)
        self._wait_states: dict[tuple[int, int, bool, bool], int] = {}  # oldest first

    def _use(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self._claim()
        cpu, bus = self._cpu, self._bus.target
        before = bus.publish_rom()
        result = super()._use(function, *arguments)
        if bytes(bus.rom_bits) != before:
            bus.follow_rom(cpu)
        return result

    def _release(self) -> None:
        super()._release()
        self._bus.target = None

    @property
    def memory(self) -> bytearray:
        """The RAM that fills the address space at first. Its size cannot change."""
        self._cpu  # raises once closed
        memory: bytearray = self._bus.target.memory
        return memory

    def reset(self) -> None:
        """Performs the reset sequence, so PC is loaded from the vector on return."""
        self._call(lib.cpu_reset, self._cpu)

    def add_region(self, name: str, buffer: Any) -> None:
        """Names a writable buffer, of which any slice may then be mapped. Its bytes have locations,
        and snapshots hold all of it. It is kept until the CPU is closed."""
        self._add_region(name, Storage(buffer, 0, True), memoryview(buffer).nbytes)

    def _add_region(self, name: str, storage: Storage, size: int) -> None:
        self._call(lib.cpu_add_region, self._cpu, str(name), storage.part(0, size - 1), size, None,
                   about=f"the region {name!r}")
        self._bus.target.banks.regions[name] = storage, size
        self._bus.target.banks.number(storage)

    # Ranges. Each takes the place of what was there, from the next access.

    def map_ram(self, first: Address, last: Address, buffer: Any = None) -> None:
        """Serves a range from `memory`, from a writable buffer, which is shared and kept, or from
        a location on."""
        self._map_storage(first, last, buffer, True)

    def map_rom(self, first: Address, last: Address, buffer: Any = None) -> None:
        """As map_ram(), but the CPU's writes are ignored. A read-only buffer is copied."""
        if not (buffer is None or isinstance(buffer, (str, tuple))) and memoryview(buffer).readonly:
            buffer = bytearray(buffer)
        self._map_storage(first, last, buffer, False)

    def map_io(self, first: Address, last: Address, read: Read = None, write: Write = None, *,
               peek: Read = None, location: Place | None = None) -> None:
        """Serves a range by read(address) and write(address, value). Without them it reads FF and
        ignores writes. peek(address) is a read without side effects, for inspection. A range of
        whole pages may say which `location` it stands for."""
        self._map(first, last, Device(read, write, peek, self._locate(location or 0)))

    def _map_storage(self, first: Address, last: Address, buffer: Any, writable: bool) -> None:
        low, high = self._span(first, last)
        if isinstance(buffer, (str, tuple)):
            buffer = self._region_view(buffer)
        if buffer is not None and (size := memoryview(buffer).nbytes) <= high - low:
            raise RangeError(f"${low:04X}-${high:04X} needs {high - low + 1} bytes, but the buffer "
                             f"has {size}")
        self._map(low, high, Storage(self.memory, 0, writable) if buffer is None
                  else Storage(buffer, low, writable))

    def _region_view(self, place: Any) -> memoryview:
        location, regions = self._locate(place), list(self._bus.target.banks.regions.values())
        if location <= 0xFFFF:
            raise RangeError(f"{place!r} is in no region")
        storage, size = regions[lib.location_region(location) - 1]
        whole = memoryview(storage.buffer).cast("B")
        return whole[lib.location_offset(location) - storage.base:size - storage.base]

    def _map(self, first: Address, last: Address, server: Storage | Device, bank: int = 0) -> None:
        cpu = self._cpu
        for part in self._parts:
            if part._buffers is not None:
                part._buffers.update(self._bus.target.views())
        self._call(self._bus.target.add, cpu, *self._span(first, last), server, bank)

    # Lines and timing

    def set_line(self, line: str, asserted: bool, *, at: int | None = None) -> None:
        """Sets the level of "irq", "firq", "nmi", "halt", "reset", "timer", "sci" or "spi".
        `at` dates the
        change back to a cycle of the instruction just run."""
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
        cpu, bus = self._cpu, self._bus.target
        geometry = {option.name.lower(): lib.cpu_get_option(cpu, option)
                    for option in _GEOMETRY if self._model.is_6805}
        ram, ranges, regions = Storage(bus.memory, 0, True), bus.ranges(), bus.banks.regions
        shared = picklable([ram, *(storage for storage, _ in regions.values()),
                            *(each.server for each in ranges if isinstance(each.server, Storage))])
        return (self.model, geometry, self.dead_cycles, ram,
                [replace(each, server=shared.get(each.server, each.server)) for each in ranges],
                [(name, shared[storage], size, bus.banks.number(storage))
                 for name, (storage, size) in regions.items()],
                bus.banks.kept(), bus.banks.count, self.task, self._wait_states)

    def _rebuild(self, wiring: Any) -> None:
        # Release 1.0 pickled only the first five.
        model, geometry, dead_cycles, ram, ranges, regions, kept, count, task, waits = (
            *wiring, [], {}, 0, 0, {})[:10]
        self._open(model, geometry, ram.buffer)
        self.dead_cycles, self.task, banks = dead_cycles, task, self._bus.target.banks
        banks.count = count
        for number, buffer in kept.items():
            banks.keep(Storage(buffer, 0, True), number)
        for name, storage, size, number in regions:
            banks.number(storage, number)
            self._add_region(name, storage, size)
        for each in ranges:
            self._map(each.first, each.last, each.server, each.bank)
        for (first, last, read, write), cycles in waits.items():
            self.set_wait_states(first, last, cycles, read=read, write=write)
