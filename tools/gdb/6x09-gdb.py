"""Teaches a stock gdb-multiarch (13 or later) the 6809, 6309 and 6805, through a lib6x09 stub.

    gdb-multiarch -x 6x09-gdb.py -ex '6x09 2159' [PROGRAM.elf]

GDB takes the target for an m68k, so this asks the stub to disassemble and to list the calls in
progress. With any other target it does nothing.
"""
# GDB's module exists only inside GDB. Its type stubs may be missing, or older than GDB 13.
# mypy: allow-subclassing-any, disable-error-code="import,attr-defined,name-defined"
from __future__ import annotations

import pathlib
import re
import tempfile
from typing import Iterator, NamedTuple

import gdb
import gdb.disassembler
import gdb.unwinder
from gdb.FrameDecorator import FrameDecorator

# In the order that they are shown, of which a target has some.
REGISTERS = ("a", "b", "e", "f", "x", "y", "u", "s", "v", "dp", "md", "cc", "flags")

# GDB steps over a call only in a frame that has a caller, so the outermost is given one here.
# The stub accepts a breakpoint at this address.
NOWHERE = 0x7FFFFFFE


def ask(packet: str) -> str:
    """The stub's reply; empty for an error or a packet that it does not know."""
    # Not by send_packet, which frees the frames that GDB may be in the middle of building.
    output = gdb.execute(f"maintenance packet {packet}", to_string=True) or ""
    reply = re.search(r'received: "([^E].*)"', output)
    return reply[1] if reply else ""


def registers_of(architecture: gdb.Architecture) -> list[str]:
    """The names of the real registers; none if this is not our pose as an m68k."""
    names = {register.name for register in architecture.registers()}
    return [name for name in REGISTERS if name in names] if {"d0", "cc", "x"} <= names else []


class Disassembler(gdb.disassembler.Disassembler):
    def __init__(self) -> None:
        super().__init__("6x09")

    def __call__(self, info: gdb.disassembler.DisassembleInfo
                 ) -> gdb.disassembler.DisassemblerResult | None:
        reply = ask(f"q6x09.decode:{info.address:x}") if registers_of(info.architecture) else ""
        if not reply:
            return None  # which leaves it to GDB to report memory that cannot be read
        length, unnamed, hex_text = reply.split(",")
        text = bytes.fromhex(hex_text).decode(errors="replace")
        if unnamed:  # GDB may have a name that the stub lacks
            _, _, name = gdb.format_address(int(unnamed, 16)).partition(" ")
            text = f"{text} {name}".rstrip()
        return gdb.disassembler.DisassemblerResult(int(length, 16), text)


class Call(NamedTuple):
    entry: int
    return_address: int
    stack: int
    caller_stack: int
    address: int

    @property
    def is_hardware_interrupt(self) -> bool:
        return self.address == self.return_address


class FrameId(NamedTuple):
    sp: gdb.Value
    pc: gdb.Value
    special: gdb.Value


def fetch_calls() -> list[Call]:
    """The calls in progress, innermost first."""
    calls: list[Call] = []
    while reply := ask(f"q6x09.frames:{len(calls):x}"):
        for entry in reply[1:].split(";")[:-1]:
            calls.append(Call(*(int(field, 16) for field in entry.split(","))))
        if reply.startswith("l"):
            break
    return calls


def identify(calls: list[Call]) -> list[tuple[int, int]]:
    """A stack address for each call, and a number that tells apart those which share one.

    GDB ends a backtrace where the stack seems to have grown upwards, so the calls since a 6805's
    stack wrapped round keep the lowest address that it reached."""
    places = [(NOWHERE + 1, 0)]
    for call in reversed(calls):
        lowest, sharers = places[-1]
        places.append((call.stack, 0) if call.stack < lowest else (lowest, sharers + 1))
    return places[:0:-1]


class Unwinder(gdb.unwinder.Unwinder):
    def __init__(self) -> None:
        super().__init__("6x09")
        self.calls: list[Call] = []
        self.places: list[tuple[int, int]] = []

    def __call__(self, frame: gdb.PendingFrame) -> gdb.UnwindInfo | None:
        if not registers_of(frame.architecture()):
            return None
        # GDB starts again from the innermost frame whenever anything may have changed.
        if frame.level() == 0:
            self.calls = [*fetch_calls(), Call(0, NOWHERE, NOWHERE, NOWHERE, NOWHERE)]
            self.places = identify(self.calls)
        if frame.level() >= len(self.calls):
            return None

        def value(register: str, number: int) -> gdb.Value:
            kind = frame.read_register(register).type
            return gdb.Value(number % 256 ** kind.sizeof).cast(kind)

        call = self.calls[frame.level()]
        known = {"pc": call.return_address, "sp": call.caller_stack, "s": call.caller_stack}
        stack, sharers = self.places[frame.level()]
        caller = frame.create_unwind_info(
            FrameId(value("sp", stack), value("pc", call.entry), value("sp", sharers)))
        for name in filter(None, (each.name for each in frame.architecture().registers())):
            caller.add_saved_register(
                name, value(name, known[name]) if name in known else frame.read_register(name))
        return caller


class NamedFrame(FrameDecorator):
    """Named after its call, as without a filter, and not after the label that may follow it."""

    def function(self) -> str:
        return self.inferior_frame().name() or "??"


class HideNowhere:
    """A frame filter that leaves the made-up caller out of backtraces."""

    name = "6x09"
    priority = 100
    enabled = True

    def filter(self, frames: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        for each in frames:
            if not registers_of(each.inferior_frame().architecture()):
                yield each
            elif each.address() != NOWHERE:
                yield NamedFrame(each)


def fetch_symbols() -> bytes:
    """An ELF file of the names and lines that the stub has, or nothing."""
    connection = gdb.selected_inferior().connection
    data = b""
    while True:
        reply = connection.send_packet(f"qXfer:6x09.symbols:read::{len(data):x},fff")
        if not reply or reply.startswith(b"E"):
            return b""
        data += re.sub(b"}(.)", lambda match: bytes([match[1][0] ^ 0x20]), reply[1:], flags=re.S)
        if reply.startswith(b"l"):
            return data


class Command(gdb.Command):
    """Reports GDB's errors as GDB does, and not as faults of this script."""

    def invoke(self, argument: str, from_tty: bool) -> None:
        try:
            self.run(argument)
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None

    def run(self, argument: str) -> None:
        raise NotImplementedError


class Connect(Command):
    """Connect to a lib6x09 stub, such as that of `6x09 debug --gdb PORT`.
Usage: 6x09 [HOST:]PORT

If GDB has no file, it takes the symbols and source lines that the stub has."""

    def __init__(self) -> None:
        super().__init__("6x09", gdb.COMMAND_RUNNING)
        self.folder = tempfile.TemporaryDirectory(prefix="6x09-gdb-")

    def run(self, argument: str) -> None:
        self.dont_repeat()
        if len(argument.split()) != 1:
            raise gdb.GdbError("Usage: 6x09 [HOST:]PORT")
        place = argument if ":" in argument else f"127.0.0.1:{argument}"
        if isinstance(gdb.selected_inferior().connection, gdb.RemoteTargetConnection):
            gdb.execute("disconnect")  # or `target` would kill that machine without asking
        gdb.execute("set endian big", to_string=True)
        # Code without a name passes for the entry point, and `main` may be any label.
        gdb.execute("set backtrace past-entry on")
        gdb.execute("set backtrace past-main on")
        gdb.execute(f"target remote {place}", to_string=True)
        if not gdb.objfiles() and (symbols := fetch_symbols()):
            path = pathlib.Path(self.folder.name, "symbols.elf")
            path.write_bytes(symbols)
            gdb.execute(f'symbol-file "{path}"')
        gdb.execute("frame")


class Registers(Command):
    """Show the registers of the 6809, 6309 or 6805, without those of the m68k."""

    def __init__(self) -> None:
        super().__init__("regs", gdb.COMMAND_STATUS)

    def run(self, argument: str) -> None:
        names = registers_of(gdb.selected_inferior().architecture())
        gdb.execute(f"info registers {' '.join(names)} pc")


def move(command: str) -> bool:
    """Gives a command that runs the machine. False if a breakpoint or a signal stopped it."""
    stops: list[gdb.StopEvent] = []
    note = stops.append
    gdb.events.stop.connect(note)
    try:
        gdb.execute(command)
    finally:
        gdb.events.stop.disconnect(note)
    return all(type(each) is gdb.StopEvent for each in stops)


def is_at_start_of_history() -> bool:
    return (gdb.execute("monitor history", to_string=True) or "").startswith("0 ")


def go_back_to(call: Call) -> bool:
    """Goes to just before a call. False if something stopped it on the way."""
    # A hardware interrupt has no instruction to stop at, so step back from its handler.
    pc, sp = ((call.entry, call.stack) if call.is_hardware_interrupt
              else (call.address, call.caller_stack))

    def has_arrived() -> bool:
        frame = gdb.newest_frame()
        return (int(frame.pc()), int(frame.read_register("sp"))) == (pc, sp)

    goal = gdb.Breakpoint(f"*{pc}", internal=True)
    try:
        goal.silent = True
        goal.condition = f"$s == {sp}"
        if not has_arrived():
            gdb.execute("reverse-continue")
    finally:
        goal.delete()
    return has_arrived() and move("reverse-stepi" if call.is_hardware_interrupt else "frame")


class Reverse(Command):
    """GDB goes back over a routine by way of the nearest label, which may be anywhere inside it."""

    def __init__(self, forward: str) -> None:
        super().__init__(f"reverse-{forward}", gdb.COMMAND_RUNNING)
        self.forward = forward
        self.original = f"with exec-direction reverse -- {forward}"

    def run(self, argument: str) -> None:
        inferior = gdb.selected_inferior()
        if inferior.connection and registers_of(inferior.architecture()):
            self.go_back(argument)
        else:
            gdb.execute(f"{self.original} {argument}")

    def go_back(self, argument: str) -> None:
        raise NotImplementedError


class ReverseFinish(Reverse):
    """Execute backward until just before the selected frame was called."""

    def go_back(self, argument: str) -> None:
        calls = fetch_calls()[gdb.selected_frame().level():]
        if not calls:
            raise gdb.GdbError('"reverse-finish" not meaningful in the outermost frame.')
        go_back_to(calls[0])


class ReverseNext(Reverse):
    """Step backward over calls: by lines, or with reverse-nexti by instructions.
An argument gives the number of steps."""

    def is_within_step(self) -> bool:
        pc = int(gdb.newest_frame().pc())
        line = gdb.find_pc_line(pc)
        return self.forward == "next" and line.symtab is not None and line.pc != pc

    def step(self) -> bool:
        """GDB's own, and then back out of any call that it has ended in."""
        depth = len(fetch_calls())
        while move(self.original):
            entered = fetch_calls()[::-1][depth:]
            if not entered:
                return True
            if not go_back_to(entered[0]):
                break
            if not entered[0].is_hardware_interrupt and not self.is_within_step():
                return True
        return False

    def go_back(self, argument: str) -> None:
        for left in reversed(range(int(gdb.parse_and_eval(argument or "1")))):
            is_last = left == 0 or is_at_start_of_history()
            if not self.step() or is_last:
                break


Connect()
ReverseFinish("finish")
ReverseNext("next")
ReverseNext("nexti")
Registers()
gdb.disassembler.register_disassembler(Disassembler())
gdb.unwinder.register_unwinder(None, Unwinder(), replace=True)
gdb.frame_filters[HideNowhere.name] = HideNowhere()
