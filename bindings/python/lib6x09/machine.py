"""What CPUs, MCUs and boards have in common."""
from __future__ import annotations

import ctypes
import time
import weakref
from collections import Counter
from threading import get_ident
from typing import Any, Callable, Iterator, Mapping

from . import _callbacks, _declarations as c, _files
from ._callbacks import Callback, Guard, catch_strays, need_callable
from ._library import (fetch, lib, quick_cycles, quick_get, quick_set, quick_step,
                       quick_step_cycles, quick_tick)
from ._loader import load_file, load_program
from ._resource import Handle
from .disassembler import Instruction
from .enums import (Cycle, Engine, Event, Fallback, Interrupt, Kind, Load, Option, Signal, State,
                    Stop)
from .errors import RangeError, StateError, in_range
from .places import Address as Address, AddressSpace, Place as Place
from .program import Program
from .registers import MODELS, Attribute, find_model
from .symbols import Symbols

FOR_EVER = (1 << 64) - 1
_STOPS: tuple[Stop, ...] = tuple(Stop)
_ENTRY_POINTS = {Event.READ: _callbacks.ACCESS, Event.WRITE: _callbacks.ACCESS,
                 Event.CYCLE: _callbacks.ACCESS, Event.EXECUTE: _callbacks.ADDRESS,
                 Event.RETURN: _callbacks.ADDRESS, Event.CALL: _callbacks.CALL,
                 Event.INTERRUPT: _callbacks.INTERRUPT}


def _slices() -> Iterator[int]:
    """Budgets that take about 20 ms each. Python sees Ctrl-C only between two."""
    size = 1 << 16
    while True:
        start = time.monotonic()
        yield size
        size = min(2 * size, 1 << 24) if time.monotonic() - start < 0.02 else max(size // 2, 1024)


class Hook:
    """A function that a machine calls until remove(), or the end of a `with` block."""

    def __init__(self, what: str, remove: Callable[[], None]) -> None:
        self._what = what
        self._remove: Callable[[], None] | None = remove

    def remove(self) -> None:
        """Does nothing if it has been removed, or if the machine has gone."""
        if self._remove:
            self._remove()
            self._remove = None

    def __enter__(self) -> Hook:
        return self

    def __exit__(self, *exception: object) -> None:
        self.remove()

    def __repr__(self) -> str:
        return f"<Hook {self._what}{'' if self._remove else ', removed'}>"


class Switch(Attribute[bool]):
    """An option of the CPU that is on or off."""

    def __init__(self, option: Option) -> None:
        self._option = option

    def get(self, machine: Machine) -> bool:
        return bool(lib.cpu_get_option(machine._cpu, self._option))

    def __set__(self, machine: Machine, on: bool) -> None:
        machine._call(lib.cpu_set_option, machine._cpu, self._option, bool(on))


class Machine(AddressSpace):
    """The base of CPU, MCU and Board."""

    __slots__ = ("_model", "_core", "_guard", "_hooks", "_parts", "_recorded")

    stop_at_undefined = Switch(Option.STOP_AT_UNDEFINED)
    mapped_engine = Switch(Option.MAPPED_ENGINE)
    translate = Switch(Option.TRANSLATE)
    _will_translate = Switch(Option.AUTO_TRANSLATE)  # until `translate` is set either way

    def __init__(self, handle: Handle) -> None:
        core = Handle(lib.machine_cpu(handle), None, handle)
        super().__init__(core)
        self._core = weakref.ref(handle)
        self._model = find_model(MODELS[lib.cpu_model(core)])
        self._last = (1 << lib.cpu_get_option(core, Option.ADDRESS_BITS)) - 1
        self._guard = Guard(core.value)
        self._hooks: dict[object, tuple[object, tuple[Any, ...] | None]] = {}
        self._parts: weakref.WeakSet[Any] = weakref.WeakSet()  # its attachments
        self._recorded = False  # a debugger may keep its history
        self.symbols = Symbols()

    @property
    def _machine(self) -> Handle:
        return self._cpu.needs[0]

    def _use(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Calls a function of the m6x09_machine."""
        return self._call(function, self._machine, *arguments)

    def _claim(self, notice: bool = True) -> None:
        """Comes before any change. `notice` tells a history of it."""
        if self._guard.thread not in (None, get_ident()):
            raise StateError("the machine is running on another thread")
        if self._recorded and notice:
            lib.cpu_expect_change(self._cpu)

    def _call(self, function: Callable[..., Any], *arguments: Any, **keywords: str) -> Any:
        """Calls a C function that changes the machine."""
        self._claim()
        return self._guard.call(function, *arguments, **keywords)

    def _ask(self, function: Callable[..., Any], *arguments: Any, **keywords: str) -> Any:
        """The same for one that changes nothing, or that tells a history by itself."""
        self._claim(notice=False)
        return self._guard.call(function, *arguments, **keywords)

    def close(self) -> None:
        """Frees the machine, with its debuggers, profiles and traces. A run in progress ends."""
        if self.closed:
            return
        self.stop()
        for part in list(self._parts) if self._guard.thread is None else ():
            part.close()
        super().close()
        if self._core() is None:
            self._release()

    def _release(self) -> None:
        """Lets go of all that C was using."""
        self._hooks.clear()

    def _describe(self) -> str:
        state = "" if self.state == State.RUNNING else f" {self.state.name}"
        return f"{self.name} {self._show_registers()} cycles={self.cycles}{state}"

    @property
    def name(self) -> str:
        """The model, part or board."""
        return str(lib.machine_name(self._machine))

    # Registers and time

    def _get(self, name: str) -> int:
        return quick_get(self._handle, self._model.registers[name][0])

    def _set(self, name: str, value: int) -> None:
        number, most = self._model.registers[name]
        self._claim()
        if quick_set(self._handle, number, in_range(value, most, name)):
            raise RangeError(f"the {self.name} cannot take ${value:X} in {name}")

    @property
    def cycles(self) -> int:
        """The cycles completed, so n in a callback of cycle n."""
        return quick_cycles(self._handle)

    @property
    def state(self) -> State:
        return State(lib.cpu_state(self._cpu))

    @property
    def instruction_address(self) -> int:
        """Where the current instruction starts or, between two, where the last one did."""
        return int(lib.cpu_instruction_address(self._cpu))

    @property
    def cycle_kind(self) -> Cycle:
        """In a callback, the kind of the current bus cycle."""
        return Cycle(lib.cpu_cycle_kind(self._cpu))

    @property
    def signals(self) -> Signal:
        """In a callback, the status outputs of the current bus cycle. Between runs they show SYNC
        and HALT."""
        return Signal(lib.cpu_signals(self._cpu))

    @property
    def engine_cycles(self) -> dict[Engine, int]:
        """How many cycles each engine has run since the machine was made."""
        counts = {each: self._call(lib.cpu_engine_cycles, self._cpu, each) for each in Engine}
        if not counts[Engine.TRANSLATED]:
            del counts[Engine.TRANSLATED]
        return counts

    @property
    def fallback_cycles(self) -> Counter[Fallback]:
        """The callback engine's cycles, by the reason that the mapped one could not run them."""
        return +Counter({each: self._call(lib.cpu_fallback_cycles, self._cpu, each)
                         for each in Fallback})

    # Running

    def reset(self) -> None:
        """Resets the whole machine, so PC is loaded on return. Memory and queued input stay."""
        self.start()

    def start(self) -> None:
        """Resets it, and goes where `6x09 run` would: a CPU whose reset vector no program has set
        starts at the entry address, or else at the lowest address of the first program."""
        self._use(lib.machine_reset)

    def step(self) -> Stop:
        """Runs one instruction, one interrupt entry or one waiting cycle."""
        guard, cpu = self._guard, self._owned
        if cpu is None or guard.thread is not None:
            self._refuse_run()
        stop = quick_step(cpu)
        if guard.error is not None:
            guard.raise_pending()
        if stop == 4:  # Stop.NESTED, which would take longer to look up than the step took
            self._refuse_run()
        return _STOPS[stop]

    def step_cycles(self) -> int:
        """As step(), but returns the cycles that passed: 0 if an execute hook stopped it."""
        cycles = self._advance(quick_step_cycles)
        if not cycles and not self.closed and lib.cpu_run(self._cpu, 0) == Stop.NESTED:
            self._refuse_run()
        return cycles

    def tick(self) -> Stop:
        """Runs exactly one cycle, so it may end in State.MID_INSTRUCTION. The registers are then
        still those from before the instruction, which a step or a run completes."""
        stop = _STOPS[self._advance(quick_tick)]
        if stop is Stop.NESTED:
            self._refuse_run()
        return stop

    def _advance(self, function: Callable[..., int]) -> int:
        """step() does the same by itself, to spare a call."""
        guard, cpu = self._guard, self._owned
        if cpu is None or guard.thread is not None:
            self._refuse_run()
        result = function(cpu)
        if guard.error is not None:
            guard.raise_pending()
        return result

    def _refuse_run(self) -> None:
        raise StateError(f"the machine is running already, at ${self.pc:04X}")

    def run(self, cycles: int | None = None) -> Stop:
        """Runs to the first instruction boundary at or after `cycles` more, or else for ever,
        without the GIL. An exception in a callback ends the run and is raised here."""
        cpu = self._cpu
        stop = self._run(cycles, lambda size: int(lib.cpu_run(cpu, size)))
        if stop == Stop.NESTED:
            self._refuse_run()
        return Stop.REQUESTED if self._guard.stopping else _STOPS[stop]

    def _run(self, cycles: int | None, advance: Callable[[int], int]) -> int:
        """`advance` takes a budget, and returns 0 to go on. Time may go either way."""
        cpu, guard = self._cpu, self._guard
        left = FOR_EVER if cycles is None else in_range(cycles, FOR_EVER, "cycles")
        if guard.thread is not None:
            self._refuse_run()
        catch_strays()
        try:
            guard.thread, guard.stopping, stop, sizes = get_ident(), False, 0, _slices()
            while left > 0 and not stop and not guard.stopping and guard.error is None:
                start, size = quick_cycles(cpu), min(left, next(sizes))
                stop = advance(size)
                left -= abs(quick_cycles(cpu) - start)
        finally:
            guard.thread = None
            guard.raise_pending()
        return stop

    def stop(self) -> None:
        """Ends the run, from a callback or from another thread. Between runs it does nothing."""
        cpu = self._cpu
        self._guard.stopping = True
        if self._guard.thread in (None, get_ident()):
            lib.cpu_stop(cpu)

    # Programs

    def load(self, source: Program | _files.FilePath | _files.Data, address: Place | None = None,
             *, rom: bool = False, format: str | None = None, dialect: str = "motorola") -> Program:
        """Loads a Program, a program file or a source file as `6x09 run` does, and adds its
        symbols. Raw bytes need an `address`, which may also be a location or a region's name.
        The registers stay as they are."""
        region, offset, flags = 0, None, Load.ROM * bool(rom)
        if isinstance(address, str) and address in self.regions:
            region = self._region_number(address)
        elif address is not None:
            location = self._locate(address, 0xFFFF)
            region, offset = lib.location_region(location), lib.location_offset(location)
        if isinstance(source, Program):
            self.symbols.update(load_program(self, source, region, offset, flags))
            return source
        program = load_file(self, *_files.read(source), region, offset, flags, format, dialect)
        self.symbols.update(program.symbols)
        return program

    def disassemble(self, address: Address | None = None, count: int = 1) -> list[Instruction]:
        """The `count` instructions from an address, or from PC."""
        at = self._address(self.pc if address is None else address)
        instructions, found = [], c.Instruction()
        for _ in range(in_range(count, 0x10000, "the count")):
            self._ask(lib.disasm_at, self._cpu, at, self.symbols._handle, found,
                      about=f"the instruction at ${at:04X}")
            instructions.append(Instruction._from_c(found))
            at = (at + found.length) & self._last
        return instructions

    def evaluate(self, expression: str) -> int:
        """The value of an expression of the debugger's, such as "word(s) + 2"."""
        value = ctypes.c_int64()
        self._ask(lib.evaluate, self._cpu, str(expression), self.symbols._handle, value)
        return value.value

    # Hooks, for the places from `first` to `last` inclusive. FFFF is the end on a 6805 too.

    def on_read(self, first: Place, last: Place, fn: Callable[[int, int], object]) -> Hook:
        """Calls fn(address, value) after each read of data or of a vector."""
        return self._add_hook(Event.READ, first, last, fn)

    def on_write(self, first: Place, last: Place, fn: Callable[[int, int], object]) -> Hook:
        """Calls fn(address, value) before each write, while memory has the old byte."""
        return self._add_hook(Event.WRITE, first, last, fn)

    def on_cycle(self, first: Place, last: Place, fn: Callable[[int, int], object]) -> Hook:
        """Calls fn(address, value) after each bus cycle; see `cycle_kind`."""
        return self._add_hook(Event.CYCLE, first, last, fn)

    def on_execute(self, first: Place, last: Place, fn: Callable[[int], object]) -> Hook:
        """Calls fn(address) before each instruction."""
        return self._add_hook(Event.EXECUTE, first, last, fn)

    def on_call(self, first: Place, last: Place, fn: Callable[[int, int], object]) -> Hook:
        """Calls fn(address, return_address) after each call to the range."""
        return self._add_hook(Event.CALL, first, last, fn)

    def on_return(self, first: Place, last: Place, fn: Callable[[int], object]) -> Hook:
        """Calls fn(address) after each return to the range."""
        return self._add_hook(Event.RETURN, first, last, fn)

    def on_interrupt(self, fn: Callable[[Interrupt, int], object]) -> Hook:
        """Calls fn(interrupt, address) at the entry to each handler, reset included."""
        return self._add_hook(Event.INTERRUPT, 0, self._last, fn)

    def _add_hook(self, event: Event, first: Place, last: Place, fn: Callable[..., object],
                  pickled: bool = True) -> Hook:
        need_callable(fn)
        low, high = self._locations(first, self._last if last == 0xFFFF else last)
        self._claim()
        key, hook, user = object(), ctypes.c_void_p(), Callback(self._guard, fn)
        settings = (event, self._place(low), self._place(high), fn)
        self._hooks[key] = (user, settings if pickled else None)
        lib.cpu_add_hook_at(self._cpu, event, low, high, _ENTRY_POINTS[event], user, hook)

        def remove(machine: Machine) -> None:
            lib.cpu_remove_hook(machine._cpu, hook)
            del machine._hooks[key]
        return self._handle_for(f"on {str(event.name).lower()} {self._show_range(low, high)}",
                                remove)

    def _handle_for(self, what: str, remove: Callable[[Any], None]) -> Hook:
        """A Hook that does not keep the machine alive."""
        reference = weakref.ref(self)

        def remove_if_open() -> None:
            machine = reference()
            if machine and not machine.closed:
                machine._claim()
                remove(machine)
        return Hook(what, remove_if_open)

    # Snapshots and pickles

    def snapshot(self) -> bytes:
        """The machine's state, without its callbacks and symbols. It is the same on every host."""
        data = fetch(lambda buffer, size: int(self._use(lib.machine_save, buffer, size)))
        if not data:
            raise StateError("a callback cannot take a snapshot in the middle of an instruction")
        return data

    def restore(self, snapshot: _files.Data) -> None:
        """Goes back to a snapshot. One that is refused changes nothing."""
        data = _files.to_bytes(snapshot)
        self._use(lib.machine_restore, data, len(data))

    def _get_wiring(self) -> Any:
        """What a pickle needs beyond a snapshot, for _rebuild()."""
        raise NotImplementedError

    def _rebuild(self, wiring: Any) -> None:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        hooks = [settings for _, settings in self._hooks.values() if settings]
        return _blank, (type(self),), (self._get_wiring(), self.snapshot(), self.symbols, hooks,
                                       self.stop_at_undefined, getattr(self, "__dict__", {}),
                                       self.mapped_engine, self.translate or self._will_translate)

    def __setstate__(self, state: Any) -> None:
        wiring, snapshot, symbols, hooks, stop_at_undefined, attributes = state[:6]
        self._rebuild(wiring)
        self.restore(snapshot)
        self.symbols.update(symbols)
        self.stop_at_undefined = stop_at_undefined
        self.mapped_engine = all(state[6:7])  # older pickles end before this, or after it
        if self._will_translate:
            self._will_translate = all(state[7:8])
        for settings in hooks:
            self._add_hook(*settings)
        getattr(self, "__dict__", {}).update(attributes)


def new_machine(kind: Kind, name: str, options: str | Mapping[str, object],
                description: bytes | None = None) -> Handle:
    """`options` are keywords, or as the library takes them."""
    if not isinstance(options, str):
        options = ",".join(f"{key}={_spell(value)}" for key, value in options.items())
    return Handle(lib.machine_new(kind, name, options) if description is None else
                  lib.machine_new_described(name, description, len(description), options),
                  lib.machine_free)


def _spell(value: object) -> object:
    return ("off", "on")[value] if isinstance(value, bool) else value


def numeric(options: Mapping[str, Any]) -> dict[str, object]:
    """Those that are given, with a value of the wrong type or size refused as Python would."""
    return {name: value if isinstance(value, str) else in_range(value, 0xFFFFFFFF, name)
            for name, value in options.items() if value is not None}


def _blank(kind: type[Machine]) -> Machine:
    return kind.__new__(kind)
