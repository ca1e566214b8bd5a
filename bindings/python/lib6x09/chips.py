"""Our chips, on their own or on a board.

Time is the caller's count of bus cycles. A method that takes a `cycle` first brings the chip up to
it. Left out, it is the board's present cycle, or for a chip on its own the latest one given.
"""
from __future__ import annotations

import ctypes
import weakref
from typing import TYPE_CHECKING, Any, ClassVar

from . import _callbacks, _declarations as c, _files
from ._callbacks import Callback, Guard
from ._library import fetch, lib
from ._resource import Handle, Resource
from .errors import ClosedError, choose, in_range

if TYPE_CHECKING:
    from ._fittings import FittedMachine


class Chip(Resource):
    """What all the chips have in common."""

    __slots__ = ("_board", "_latest")

    _kind: ClassVar[str]

    def __init__(self) -> None:
        self._adopt(Handle(self._function("new")(), self._function("free")))

    def _adopt(self, handle: Handle) -> None:
        super().__init__(handle)
        self._board: weakref.ref[FittedMachine] | None = None
        self._latest = 0

    @classmethod
    def _function(cls, name: str) -> Any:
        return getattr(lib, f"{cls._kind}_{name}")

    def _owner(self) -> FittedMachine | None:
        board = self._board() if self._board else None
        if board and board.closed:
            raise ClosedError("the chip's board is closed")
        return board

    def _ask(self, name: str, *arguments: int) -> Any:
        return self._function(name)(self._handle, *arguments)

    def _when(self, cycle: int | None) -> int:
        board = self._owner()
        return cycle if cycle is not None else board.cycles if board else self._latest

    def _act(self, name: str, cycle: int | None, *arguments: int) -> Any:
        board, cycle = self._owner(), self._when(cycle)
        if board:
            board._claim()
        result = self._ask(name, *arguments, cycle)
        self._latest = max(self._latest, cycle)
        if board:
            board.update_devices()
        return result

    def _describe(self) -> str:
        items = self.show().items()
        return " ".join(f"{name.replace(' ', '_')}={value:X}" for name, value in items)

    def read(self, reg: int, cycle: int | None = None) -> int:
        """A read on the bus, with its side effects."""
        return int(self._act("read", cycle, reg))

    def peek(self, reg: int, cycle: int | None = None) -> int:
        """What a read would give. It changes nothing."""
        return int(self._ask("peek", reg, self._when(cycle)))

    def write(self, reg: int, value: int, cycle: int | None = None) -> None:
        self._act("write", cycle, reg, value)

    def advance(self, cycle: int) -> None:
        self._act("advance", cycle)

    @property
    def next_event(self) -> int | None:
        """The next cycle in which an output may change, if the chip is left alone."""
        cycle: int = self._ask("next_event")
        return None if cycle == c.NEVER else cycle

    @property
    def irq(self) -> bool:
        """True while it requests an interrupt."""
        return bool(self._ask("irq"))

    def show(self) -> dict[str, int]:
        """Its registers and pins by name, as a debugger shows them."""
        show = ctypes.cast(lib.device_type_find(self._kind)[0].show, c.chip_show_fn)
        return _callbacks.shown(show, self._handle, self._when(None))

    # Snapshots

    def _archive(self, function: Any, *arguments: Any) -> Any:
        def list_fields(archive: int) -> None:
            self._function("archive")(self._handle, archive, self._kind)
            self._latest = lib.archive_number(archive, "latest", self._latest, c.NEVER)
        user = Callback(Guard(), list_fields)
        return user.guard.call(function, self._kind, _callbacks.LIST_FIELDS, user, *arguments)

    def snapshot(self) -> bytes:
        return fetch(lambda buffer, size: int(self._archive(lib.snapshot_save, buffer, size)))

    def restore(self, snapshot: _files.Data) -> None:
        data = _files.to_bytes(snapshot)
        self._archive(lib.snapshot_restore, data, len(data))
        if board := self._owner():
            board.update_devices()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), self.snapshot()

    def __setstate__(self, snapshot: bytes) -> None:
        self.restore(snapshot)


def _side(side: str) -> int:
    return choose(side, "ab", "side")


class PortChip(Chip):
    """A chip with two ports, whose `side` is "a" or "b"."""

    __slots__ = ()

    def reset(self, cycle: int | None = None) -> None:
        self._act("reset", cycle)

    def set_port(self, side: str, levels: int, cycle: int | None = None) -> None:
        """What the outside does to the lines: a 0 pulls one low."""
        self._act("set_port", cycle, _side(side), levels)

    def port(self, side: str) -> int:
        """The levels that the chip puts out, with 1 for an input."""
        return int(self._ask("port", _side(side)))

    def direction(self, side: str) -> int:
        """A 1 for each output."""
        return int(self._ask("direction", _side(side)))


class HandshakeChip(PortChip):
    """One whose ports each have two control lines, such as CA1 and CA2."""

    __slots__ = ()

    def set_c1(self, side: str, high: bool, cycle: int | None = None) -> None:
        self._act("set_c1", cycle, _side(side), bool(high))

    def set_c2(self, side: str, high: bool, cycle: int | None = None) -> None:
        self._act("set_c2", cycle, _side(side), bool(high))

    def c2(self, side: str) -> bool:
        """False while the chip holds the line low."""
        return bool(self._ask("c2", _side(side)))


class MC6821(HandshakeChip):
    """The peripheral interface adapter."""

    __slots__ = ()
    _kind = "mc6821"

    @property
    def irqa(self) -> bool:
        return bool(self._ask("irq", 0))

    @property
    def irqb(self) -> bool:
        return bool(self._ask("irq", 1))

    @property
    def irq(self) -> bool:
        """True while either side requests an interrupt."""
        return self.irqa or self.irqb


class MOS6522(HandshakeChip):
    """The versatile interface adapter."""

    __slots__ = ()
    _kind = "mos6522"

    @property
    def cb1(self) -> bool:
        """False while the shift clock holds it low."""
        return bool(self._ask("cb1"))


class MOS6532(PortChip):
    """The RAM, I/O and timer."""

    __slots__ = ()
    _kind = "mos6532"

    @property
    def ram(self) -> memoryview:
        """Its 128 bytes, to read and write."""
        array: Any = (c.u8 * c.MOS6532_RAM_SIZE).from_address(self._ask("ram"))
        array.owner = self._handle
        return memoryview(array).cast("B")


def _timer(timer: int) -> int:
    return in_range(timer, 3, "the timer", 1)


class MC6840(Chip):
    """The programmable timer module. Its timers are 1 to 3."""

    __slots__ = ()
    _kind = "mc6840"

    def reset(self, cycle: int | None = None) -> None:
        self._act("reset", cycle)

    def set_gate(self, timer: int, high: bool, cycle: int | None = None) -> None:
        self._act("set_gate", cycle, _timer(timer), bool(high))

    def set_clock(self, timer: int, high: bool, cycle: int | None = None) -> None:
        self._act("set_clock", cycle, _timer(timer), bool(high))

    def output(self, timer: int) -> bool:
        return bool(self._ask("output", _timer(timer)))


class MC6850(Chip):
    """The serial adapter. `baud` is its speed when it divides by 16."""

    __slots__ = ("_rates",)
    _kind = "mc6850"

    def __init__(self, clock_rate: int = 1_000_000, baud: int = 9600) -> None:
        self._rates = (in_range(clock_rate, 0xFFFFFFFF, "the clock rate", 1),
                       in_range(baud, 0x0FFFFFFF, "the baud rate", 1))
        self._adopt(Handle(lib.mc6850_new(clock_rate, 16 * baud, 16 * baud), lib.mc6850_free))

    def receive(self, character: int, cycle: int | None = None) -> bool:
        """Starts a character towards the chip. False while the last is still on the line."""
        return bool(self._act("receive", cycle, in_range(character, 0x3FF, "the character")))

    def transmitted(self) -> bytes:
        """Takes what the chip has sent. It keeps two characters, so ask after each event."""
        return bytes(iter(lambda: int(self._ask("transmitted")), -1))

    def set_cts(self, high: bool, cycle: int | None = None) -> None:
        self._act("set_cts", cycle, bool(high))

    def set_dcd(self, high: bool, cycle: int | None = None) -> None:
        self._act("set_dcd", cycle, bool(high))

    @property
    def can_receive(self) -> bool:
        """True if a character started now would be kept."""
        return bool(self._ask("can_receive"))

    @property
    def transmitting(self) -> bool:
        return bool(self._ask("transmitting"))

    @property
    def rts(self) -> bool:
        """True while /RTS is high."""
        return bool(self._ask("rts"))

    def __reduce__(self) -> tuple[Any, ...]:
        if not hasattr(self, "_rates"):
            raise TypeError("cannot pickle a board's MC6850 without the board")
        return type(self), self._rates, self.snapshot()


_CHIPS: dict[str, type[Chip]] = {"mc6821": MC6821, "mc6840": MC6840, "mc6850": MC6850,
                                 "mos6522": MOS6522, "mos6532": MOS6532, "uart": MC6850}


def chip_on(board: FittedMachine, kind: str, address: int) -> Chip:
    """Wraps one that the board owns."""
    chip = Chip.__new__(_CHIPS[kind])
    chip._adopt(Handle(address, None, board._machine))
    chip._board = weakref.ref(board)
    return chip
