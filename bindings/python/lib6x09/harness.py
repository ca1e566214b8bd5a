"""Calls the routines of a program, for tests."""
from __future__ import annotations

import ctypes
import weakref
from itertools import repeat
from typing import Any, Callable, Iterable, Iterator, Mapping, NoReturn, Union

from . import _declarations as c, _files
from ._attachment import Attachment
from ._callbacks import catch_strays, need_callable
from ._library import decode, exception_of, lib, quick_get, quick_set
from .assembler import assemble
from .board import BOARDS, Board, is_description
from .cpu import CPU
from .enums import Event, Outcome, State
from .errors import ArgumentError, CallError, CycleLimitError, choose, in_range
from .machine import FOR_EVER, Address, Hook, Machine
from .mcu import MCU, PARTS
from .program import Program
from .registers import MODELS, with_flag
from .result import Bytes, Cell, Result, as_bytes, show_call, whole_registers
from .sweep import Key, Sweep, split_inputs
from .symbols import Symbols

Argument = Union[int, str, bytes, ctypes.c_int32, ctypes.c_uint32]

_ORIGIN = 0x100  # clear of the direct page, and of the registers and stack of a 6805
_BURST = ctypes.c_uint64(20_000)  # cycles that a call runs before it lets go of the GIL
_ALL = range(FOR_EVER)
_RETURNED = int(Outcome.RETURNED)

_prepare, _start, _run, _cycles, _written_at = (
    getattr(lib, f"harness_{name}").unchecked()
    for name in ("prepare", "start", "run", "cycles", "written_at"))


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
        self._stack: int = machine._address(stack) if stack is not None else lib.harness_find_stack(
            machine._cpu, self.program._image(), machine.symbols._handle)
        if self._stack < 0:
            raise ArgumentError("no page of RAM is free for the stack; choose a place with stack=")
        machine.s = self._stack
        if "s" in registers:
            raise ArgumentError("the stack of every call is chosen with stack=")
        self._stack_size = in_range(
            (16 if machine._model.is_6805 else 256) if stack_size is None else stack_size,
            0xFFFF, "stack_size")
        self._track_writes, self._registers = track_writes, registers
        self._stubs: dict[int, tuple[Callable[[Machine], object], int]] = {}
        self._attach()

    def _attach(self) -> None:
        """Makes the library's harness, and works out all that calls have in common."""
        machine, model = self.machine, self.machine._model
        self._caller = caller = Attachment(machine, lib.harness_new, lib.harness_free, self._stack)
        names = whole_registers(model)
        self._setting = (model, names, machine.symbols)
        self._numbers = [model.registers[name][0] for name in names]
        self._inputs = {name: each for name, each in model.registers.items() if name != "pc"}
        self._cpu = ctypes.c_void_p.from_param(machine._cpu.value)  # quicker to pass
        self._error, self._byte = ctypes.pointer(c.Error()), (c.u8 * 1)()  # for C to fill in
        self._stub_hooks: dict[int, Hook] = {}
        weakref.finalize(self, _remove_all, self._stub_hooks).atexit = False

        stack = machine.s
        caller._call(lib.harness_prepare)
        self._set_inputs({**self._registers, "s": stack})
        caller._call(lib.harness_keep_registers)
        if self._track_writes:
            caller._call(lib.harness_track_writes, self._stack_size)

    @property
    def stack(self) -> int:
        """S before a call, and before anything is pushed for it."""
        return self._stack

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
        self._prepare(memory, push)
        return self._call(routine, limit, registers)

    def call_c(self, function: Address, /, *arguments: Argument, returns: str = "int",
               limit: int | None = None, memory: Bytes | None = None,
               **registers: int) -> int | None:
        """Calls a C function as CMOC does, and gives its value, of the type that it `returns`.

        A number or a symbol's name is passed as a word, a ctypes.c_int32 or c_uint32 as a long,
        and bytes as a struct. The keywords are those of call().
        """
        __tracebackhide__ = True
        if isinstance(function, str) and f"_{function}" in self.machine.symbols:
            function = f"_{function}"
        packed = b"".join(map(self._pack, arguments))
        self._prepare(memory, None)
        self._caller._call(lib.harness_push_c, returns, packed, len(packed))
        self._call(function, limit, registers)
        return None if returns == "void" else int(self._caller._call(lib.harness_c_value))

    def _pack(self, argument: Argument) -> bytes:
        if isinstance(argument, (ctypes.c_int32, ctypes.c_uint32)):
            return (argument.value & 0xFFFFFFFF).to_bytes(4, "big")
        if isinstance(argument, bytes):
            return argument.rjust(2, b"\0")
        number = self.machine._address(argument) if isinstance(argument, str) else argument
        return (in_range(number, 0xFFFF, "an argument", -0x8000) & 0xFFFF).to_bytes(2, "big")

    def sweep(self, routine: Address, /, *, limit: int | None = None,
              memory: Mapping[Any, Any] | None = None, push: _files.Data | None = None,
              parallel: bool = False, read: Iterable[Key] = (), keep: Iterable[str] | None = None,
              share: range = _ALL, **registers: Any) -> Sweep:
        """Calls a routine for every combination of its inputs, the last varying fastest.

        The inputs are those of call(), but each may be a range, a buffer or a list of values. In
        `memory` that varies a byte, or a Cell. With `parallel` they vary in step, as chosen cases.
        Each call starts from the same memory. `share` chooses some of the calls, by number.

        The result has the registers, flags and "cycles" that `keep` names, or all of them, and the
        bytes or Cells of memory that `read` names.
        """
        __tracebackhide__ = True
        stored, inputs = split_inputs(memory or {}, registers)
        self._prepare(stored, push)
        result = Sweep(self.machine._model, routine, inputs, parallel)
        outcome, number = result._run(self._caller, self._error, self._limit(limit), share, keep,
                                      read)
        if outcome != Outcome.RETURNED:
            self._fail(outcome, routine, result._combination(number))
        return result

    def sweep_chunks(self, routine: Address, size: int = 1 << 20, /, *, share: range = _ALL,
                     **keywords: Any) -> Iterator[Sweep]:
        """Gives a sweep in pieces of `size` calls, so it may be of any length."""
        in_range(size, FOR_EVER, "the size of a chunk", 1)
        while chunk := self.sweep(routine, share=share[:size], **keywords):
            yield chunk
            share = share[size:]

    def _prepare(self, memory: Bytes | None, push: _files.Data | None) -> None:
        machine, harness = self.machine, self._caller._owned
        if harness is None or machine._guard.thread is not None or _prepare(harness, None):
            machine._refuse_run()
        if memory:
            self._store(memory, cells=False)
        if push is not None:
            self._caller._call(lib.harness_push, data := _files.to_bytes(push), len(data))
        if memory:
            self._store(memory, cells=True)  # which may be among the bytes pushed

    def _store(self, memory: Bytes, cells: bool) -> None:
        for key, value in memory.items():
            if isinstance(key, Cell) == cells:
                self.machine.write(*as_bytes(key, value))

    def _limit(self, limit: int | None) -> int:
        limit = self.limit if limit is None else limit
        is_plain = type(limit) is int and 0 <= limit <= FOR_EVER
        return limit if is_plain else in_range(limit, FOR_EVER, "the limit")

    def _call(self, routine: Address, limit: int | None, registers: dict[str, int]) -> Result:
        __tracebackhide__ = True
        machine, harness, error = self.machine, self._caller._owned, self._error
        entry = machine.symbols._found.get(routine)
        if entry is None or entry > machine._last:
            entry = machine._address(routine)
        self._set_inputs(registers)
        if _start(harness, entry, ctypes.c_uint64(self._limit(limit)), error):
            raise exception_of(error[0])

        catch_strays()
        outcome = _run(harness, _BURST, error)
        if machine._guard.error is not None:
            machine._guard.raise_pending()
        if not outcome:
            outcome = machine._run(None, lambda size: int(lib.harness_run(harness, size, error)))
        if outcome != _RETURNED:
            self._fail(outcome, routine, registers)
        writes: dict[int, int] = {}
        while (address := _written_at(harness, ctypes.c_size_t(len(writes)), self._byte)) >= 0:
            writes[address] = self._byte[0]
        values = tuple(map(quick_get, repeat(self._cpu), self._numbers))
        return Result(self._setting, routine, registers, values, _cycles(harness), writes)

    def _set_inputs(self, inputs: Mapping[str, int]) -> None:
        machine = self.machine
        cpu, model = self._cpu, machine._model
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
                raise model.lacks(name)

    def _fail(self, outcome: int, routine: Address, inputs: dict[Any, int]) -> NoReturn:
        __tracebackhide__ = True
        machine, ask = self.machine, self._caller._call
        if outcome == Outcome.FAILED:
            raise exception_of(self._error[0])
        trail: list[int] = []
        while (address := ask(lib.harness_recent_address_at, len(trail))) >= 0:
            trail.insert(0, address)
        trail = trail or [machine.instruction_address] * (ask(lib.harness_cycles) > 0)
        cause = decode(self._error[0].message).partition(";")[0]
        state = "" if machine.state == State.RUNNING else f", in {machine.state.name}"
        lines = [cause.replace("the call", show_call(machine._model, routine, inputs)),
                 f"at {machine.symbols.locate(machine.pc)}{state}", machine._show_registers(),
                 "last instructions:", *map(self._show_instruction, trail)]
        error = (CycleLimitError if outcome == Outcome.OVER_LIMIT else CallError)("\n".join(lines))
        error.pc, error.inputs = machine.pc, inputs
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
        reference, stubs, hooks = weakref.ref(self._caller), self._stubs, self._stub_hooks

        def stand_in(address: int) -> None:
            if caller := reference():
                try:
                    fn(caller.machine)
                finally:
                    caller._call(lib.harness_return, cycles, about="the return address")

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


def _remove_all(stubs: dict[int, Hook]) -> None:
    for hook in stubs.values():
        hook.remove()
