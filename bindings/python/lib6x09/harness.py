"""Calls the routines of a program, for tests."""
from __future__ import annotations

import ctypes
import weakref
from itertools import repeat
from typing import Any, Callable, Mapping, NoReturn

from . import _cmoc, _declarations as c, _files
from ._callbacks import catch_strays, need_callable
from ._library import lib, quick_cycles, quick_get, quick_poke, quick_run, quick_set
from .assembler import assemble
from .board import BOARDS, Board, is_description
from .cpu import CPU
from .enums import Access, Event, Reg, State, Stop
from .errors import ArgumentError, CallError, CycleLimitError, RangeError, choose, in_range
from .machine import FOR_EVER, UNKNOWN, Address, Hook, Machine
from .mcu import MCU, PARTS
from .program import Program
from .registers import MODELS, with_flag
from .result import Bytes, Result, as_bytes, show_call, whole_registers
from .symbols import Symbols

_ORIGIN = 0x100  # clear of the direct page, and of the registers and stack of a 6805
_BURST = 20_000  # cycles that a call runs before it lets go of the GIL
_TAIL = 200  # the last cycles before the limit, which run one instruction at a time
_SHOWN = 12  # instructions

_PC, _S = int(Reg.PC), int(Reg.S)
_WHOLE_BURST = ctypes.c_uint64(_BURST)


class Harness:
    """Loads a program into a `machine`, and calls its routines.

    `program` is a Program, a path, source text (which has a line break), or None if the machine has
    it already. `machine` is a Machine, or the name of one. `symbols` adds names, from
    a mapping or a file. `limit` is the most cycles that a call may take.

    Calls start with S at `stack`, and the `stack_size` bytes below that are left out of a result's
    writes. Other keywords give the registers and flags that every call starts with.
    """

    def __init__(self, program: Program | _files.FilePath | None = None,
                 machine: Machine | str | None = None, *,
                 symbols: Mapping[str, int] | _files.FilePath | None = None, limit: int = 1_000_000,
                 stack: Address | None = None, stack_size: int | None = None,
                 track_writes: bool = True, **registers: int) -> None:
        if not isinstance(machine, Machine):
            machine = _make(machine or getattr(program, "model", None) or "mc6809")
        self.machine: Machine = machine
        if isinstance(program, str) and "\n" in program:
            program = assemble(program, machine.model, origin=_ORIGIN)
        self.program = Program({}) if program is None else machine.load(program)
        if symbols is not None:
            machine.symbols.update(symbols if isinstance(symbols, Mapping)
                                   else Symbols.read(symbols))
        if not machine.cycles:
            machine.reset()
        self.limit = limit
        machine.s = self._stack = self._find_stack() if stack is None else machine._address(stack)
        if machine.s != self._stack:
            raise RangeError(f"S cannot be ${self._stack:04X} on the {machine.name}")
        if "s" in registers:
            raise ArgumentError("the stack of every call is chosen with stack=")
        self._stack_size = in_range(
            (16 if machine._model.is_6805 else 256) if stack_size is None else stack_size,
            0xFFFF, "stack_size")
        self._track_writes, self._registers = track_writes, registers
        self._stubs: dict[int, tuple[Callable[[Machine], object], int]] = {}
        self._attach()

    def _find_stack(self) -> int:
        """On a 6809, the top of a page of RAM that the program neither fills nor names."""
        machine = self.machine
        if machine._model.is_6805:
            machine.s = 0xFF  # which keeps only the bits that the stack has
            return machine.s
        used = {page for at, data in self.program.segments.items()
                for page in range(at >> 8, (at + len(data) - 1 >> 8) + 1)}
        used.update(value >> 8 for value in machine.symbols.values())
        for page in list(range(0x7F, 0, -1)) + list(range(0x80, 0xFF)):
            if page not in used and lib.cpu_mapped(machine._cpu, page << 8, Access.WRITE):
                return (page + 1) << 8
        raise ArgumentError("no page of RAM is free for the stack; choose a place with stack=")

    def _attach(self) -> None:
        """Adds the hooks, and works out all that calls have in common."""
        machine, model = self.machine, self.machine._model
        names = whole_registers(model)
        self._setting = (model, names, machine.symbols)
        self._numbers = [model.registers[name][0] for name in names]
        self._inputs = {name: each for name, each in model.registers.items() if name != "pc"}
        self._s_index = names.index("s")
        self._pointer = ctypes.c_void_p.from_param(machine._cpu.value)  # quicker to pass
        self._writes: dict[int, int] = {}
        self._stub_hooks: dict[int, Hook] = {}

        self._set_inputs({name: 0 for name in names if name not in ("pc", "s")})
        self._set_inputs({name: True for name in model.flags if name.endswith("mask")})
        self._set_inputs(self._registers)
        self._defaults = [(index, model.registers[name][0], machine._get(name))
                          for index, name in enumerate(names) if name not in ("pc", "s")]

        # Routines return to the last address, which is half of a vector and so is never code. The
        # hook there is m6x09_cpu_stop itself, which spares a call into Python.
        hooks = [machine._hook(Event.EXECUTE, machine._last, machine._last,
                               lib.cpu_stop.cast(c.hook_fn),
                               c.user.from_buffer_copy(machine._cpu))]
        top = self._stack + model.is_6805  # whose S points below what it has pushed
        for first, last in (0, top - self._stack_size - 1), (top, machine._last):
            if self._track_writes and first <= last:
                hooks.append(machine._add_hook(Event.WRITE, first, last, self._writes.__setitem__,
                                               pickled=False))
        weakref.finalize(self, _remove_all, hooks, self._stub_hooks).atexit = False

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (
            "machine", "program", "limit", "_stack", "_stack_size", "_track_writes", "_registers",
            "_stubs")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._attach()
        for address, (fn, cycles) in list(self._stubs.items()):
            self.replace(address, fn, cycles=cycles)

    def __repr__(self) -> str:
        return f"<Harness of {self.program!r} on {self.machine!r}>"

    # Calls

    def call(self, routine: Address, /, *, limit: int | None = None, memory: Bytes | None = None,
             push: _files.Data | None = None, **registers: int) -> Result:
        """Calls a routine with these registers and flags. The rest are 0, with interrupts masked.

        `memory` is first stored, and `push` goes on the stack above the return address. Memory
        keeps what earlier calls left. A routine that does not return raises CallError.
        """
        __tracebackhide__ = True
        machine = self.machine
        keep_alive, cpu, guard, last = machine._owned, self._pointer, machine._guard, machine._last
        if keep_alive is None or guard.thread is not None:
            machine._refuse_run()
        if limit is None:
            limit = self.limit
        if type(limit) is not int or limit < 0:
            limit = in_range(limit, FOR_EVER, "the limit")
        entry = machine.symbols._found.get(routine)
        if entry is None or entry > last:
            entry = machine._address(routine)
        if memory:
            for address, data in memory.items():
                machine.write(address, as_bytes(data))

        start, (when, known) = quick_cycles(cpu), machine._known
        machine._known = UNKNOWN
        for index, number, value in self._defaults:
            if when != start or known[index] != value:
                quick_set(cpu, number, value)
        top = self._stack if push is None else self._push(_files.to_bytes(push))
        self._set_inputs(registers)
        if "s" in registers:
            top = machine.s
        low = top + machine._model.is_6805 - 1 & last
        if quick_poke(cpu, low - 1 & last, last >> 8) or quick_poke(cpu, low, last & 0xFF):
            raise RangeError(f"there is no RAM for the stack below ${top:04X}")
        quick_set(cpu, _S, top - 2 & last)
        if when != start:
            quick_set(cpu, _PC, last)  # only a PC that moves ends a wait
        quick_set(cpu, _PC, entry)

        self._writes.clear()
        catch_strays()
        stop = quick_run(cpu, _WHOLE_BURST) if limit >= _BURST + _TAIL else 0
        if guard.error is not None:
            guard.raise_pending()
        trail: list[int] = [] if stop else self._run_on(start + limit)
        values = tuple(map(quick_get, repeat(cpu), self._numbers))
        cycles = quick_cycles(cpu) - start
        if values[0] != last or cycles > limit or values[self._s_index] - top & 0x8000:
            if stop == Stop.NESTED:
                machine._refuse_run()
            self._fail(show_call(machine._model, routine, registers), cycles, limit, trail)
        machine._known = (start + cycles, values)
        return Result(self._setting, routine, registers, values, cycles, self._writes.copy())

    def call_c(self, function: Address, /, *arguments: _cmoc.Argument, returns: str = "int",
               **keywords: Any) -> int | None:
        """Calls a C function as CMOC does, and gives its value, of the type that it `returns`.

        A number or a symbol's name is passed as a word, a ctypes.c_int32 or c_uint32 as a long,
        and bytes as a struct. The keywords are those of call().
        """
        __tracebackhide__ = True
        return _cmoc.call(self, function, arguments, returns, keywords)

    def _set_inputs(self, inputs: Mapping[str, int]) -> None:
        machine = self.machine
        cpu, model = self._pointer, machine._model
        for name, value in inputs.items():
            if name in self._inputs:
                number, most = self._inputs[name]
                if type(value) is int and 0 <= value <= most:
                    quick_set(cpu, number, value)
                else:
                    machine._set(name, value)  # takes other kinds of number, or says what is wrong
            elif name in model.flags:
                machine.cc = with_flag(machine.cc, model.flags[name], value)
            elif name == "pc":
                raise ArgumentError("PC comes from the routine's address")
            else:
                raise ArgumentError(f"the {model.name} has no register or flag {name!r}")

    def _push(self, data: bytes) -> int:
        top = in_range(self._stack - len(data), self._stack, "S after the push")
        self.machine.write(top + self.machine._model.is_6805, data)
        return top

    def _run_on(self, end: int) -> list[int]:
        """Runs up to the limit, and returns the addresses of the last instructions."""
        machine = self.machine
        trail: list[int] = []
        stop = machine.run(max(end - _TAIL - machine.cycles, 0))
        while stop == Stop.BUDGET and machine.cycles < end:
            was_running = machine.state == State.RUNNING
            stop = machine.run(1)
            if was_running and stop == Stop.BUDGET:
                trail.append(machine.instruction_address)
        return trail

    def _fail(self, call: str, cycles: int, limit: int, trail: list[int]) -> NoReturn:
        __tracebackhide__ = True
        machine = self.machine
        kind: type[CallError] = CallError
        if cycles >= limit:
            kind, what = CycleLimitError, f"did not return within {limit} cycles"
        elif machine.pc == machine._last:
            what = "ran off the end of memory"
        else:
            what = f"was stopped after {cycles} cycles"
        state = "" if machine.state == State.RUNNING else f", in {machine.state.name}"
        trail = trail[-_SHOWN:] or [machine.instruction_address] * (cycles > 0)
        lines = [f"{call} {what}", f"at {machine.symbols.locate(machine.pc)}{state}",
                 machine._show_registers(), "last instructions:",
                 *map(self._show_instruction, trail)]
        error = kind("\n".join(lines))
        error.pc = machine.pc
        raise error

    def _show_instruction(self, address: int) -> str:
        try:
            text = self.machine.disassemble(address)[0].text
        except ValueError:
            text = "?"
        return f"  {self.machine.symbols.locate(address):<36} {text}"

    # Stand-ins

    def replace(self, routine: Address, fn: Callable[[Machine], object], *,
                cycles: int = 5) -> Hook:
        """Calls fn(machine) in place of a routine, then returns from it, all in so many `cycles`.
        It reads and writes registers and memory through the machine."""
        need_callable(fn)
        address = self.machine._address(routine)
        in_range(cycles, 0xFFFFFFFF, "cycles", 1)
        reference, stubs, hooks = weakref.ref(self.machine), self._stubs, self._stub_hooks

        def stand_in(address: int) -> None:
            machine = reference()
            assert machine
            try:
                fn(machine)
            finally:
                _return(machine, cycles)

        def remove() -> None:
            hook.remove()
            if hooks.get(address) is hook:
                del hooks[address], stubs[address]

        if address in hooks:
            hooks[address].remove()
        hook = self.machine._add_hook(Event.EXECUTE, address, address, stand_in, pickled=False)
        hooks[address], stubs[address] = hook, (fn, cycles)
        return Hook(f"in place of {self.machine.symbols.locate(address)}", remove)


def _make(name: str) -> Machine:
    if is_description(name):
        return Board(name)
    names = MODELS + PARTS + BOARDS
    name = names[choose(name, names, "machine")]
    return CPU(name) if name in MODELS else MCU(name) if name in PARTS else Board(name)


def _return(machine: Machine, cycles: int) -> None:
    """Does as RTS would."""
    after = []
    for _ in range(2):
        before = machine.s
        machine.s = before + 1 & machine._last
        after.append(machine.read(machine.s if machine._model.is_6805 else before))
    machine.pc = int.from_bytes(b"".join(after), "big") & machine._last
    lib.cpu_steal(machine._cpu, cycles)


def _remove_all(hooks: list[Hook], stubs: dict[int, Hook]) -> None:
    for hook in *hooks, *stubs.values():
        hook.remove()
