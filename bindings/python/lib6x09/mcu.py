"""The microcontrollers of the 6805 family."""
from __future__ import annotations

import ctypes
import heapq
import weakref
from typing import Any, Callable, Iterator, Mapping, Optional

from . import _callbacks, _declarations as c
from ._bus import PEEK, READ, WRITE, Device, Range, Read, Write
from ._callbacks import Callback, need_callable
from ._library import lib
from ._resource import Handle
from .enums import Kind, Level
from .errors import ArgumentError, choose, in_range
from .machine import FOR_EVER, Hook, new_machine, numeric
from .wired import WiredMachine

PARTS: tuple[str, ...] = lib.mcu_name_at.names()

Listener = Callable[[str, Optional[bool], int], object]

_OPTIONS = [name.replace("-", "_") for name in lib.mcu_option_name.names()]
_PINS: tuple[str, ...] = lib.pin_name.names()
_LEVELS: dict[bool | None, Level] = {False: Level.LOW, True: Level.HIGH, None: Level.FLOATING}
_VALUES = tuple(_LEVELS)


class Pins(Mapping[str, Optional[bool]]):
    """The level on each pin, whoever drives it, or None if nobody does. Assign to drive one."""

    def __init__(self, mcu: MCU) -> None:
        self._mcu = mcu

    def __iter__(self) -> Iterator[str]:
        return (name for pin, name in enumerate(_PINS) if lib.mcu_has_pin(self._mcu._whole, pin))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, name: str) -> bool | None:
        mcu = self._mcu
        return _VALUES[int(mcu._ask(lib.mcu_get_pin, mcu._whole, mcu._pin_number(name)))]

    def __setitem__(self, name: str, level: bool | int | None) -> None:
        if level not in _LEVELS:
            raise ValueError(f"a level is True, False or None, not {level!r}")
        mcu = self._mcu
        mcu._call(lib.mcu_set_pin, mcu._whole, mcu._pin_number(name),
                  _LEVELS[None if level is None else bool(level)], about=f"{name} as an input")

    def __repr__(self) -> str:
        return f"<Pins {' '.join(f'{n}={_show(level)}' for n, level in self.items())}>"


def _show(level: bool | None) -> str:
    return "z" if level is None else str(int(level))


class _PinError(ArgumentError, KeyError):
    """There is no such pin."""


class MCU(WiredMachine):
    """One of PARTS, such as "mc68705p3". Load its ROM, then reset it.

    The keywords are its options: clock, divider, rc, timer_pin, prescaler, level_irq,
    standby_bytes, pll_reference and bus_echo.
    """

    __slots__ = ("_listeners", "_alarms", "_alarm_count", "_on_pin", "_on_alarm", "_bus")

    def __init__(self, part: str, **options: int) -> None:
        name = PARTS[choose(part, PARTS, "part")]
        super().__init__(new_machine(Kind.MCU, name, numeric(options)))
        self._listeners: dict[object, tuple[Listener, list[int]]] = {}
        self._alarms: list[tuple[int, int, Callable[[], object]]] = []
        self._alarm_count = 0
        proxy = weakref.proxy(self)
        self._on_pin = Callback(self._guard, lambda *change: proxy._tell(*change))
        self._on_alarm = Callback(self._guard, lambda cycle: proxy._ring(cycle))
        self._bus = Callback(self._guard, None)

    def _release(self) -> None:
        super()._release()
        self._listeners, self._alarms, self._bus.target = {}, [], None

    @property
    def _whole(self) -> Handle:
        return Handle(lib.machine_mcu(self._machine), None, self._machine)

    @property
    def options(self) -> dict[str, int]:
        """The values in force, whether chosen, wired or from the mask option register."""
        return {name: lib.mcu_get_option(self._whole, i) for i, name in enumerate(_OPTIONS)}

    def cycle_power(self) -> None:
        """Clears RAM, except standby RAM, and goes through the power-on reset."""
        self._call(lib.mcu_cycle_power, self._whole)

    def erase(self) -> None:
        """Clears the EPROM, as ultraviolet light does."""
        self._call(lib.mcu_erase, self._whole, about=f"erasing the {self.name}")

    def connect_bus(self, read: Read, write: Write, *, peek: Read = None) -> None:
        """Serves the mc146805e2's external bus as CPU.map_io() would, in place of RAM."""
        self._connect(Device(read, write, peek))

    def _connect(self, device: Device) -> None:
        self._call(lib.mcu_set_bus, self._whole, READ, WRITE, PEEK, c.poke_fn(0), self._bus,
                   about=f"an external bus on the {self.name}")
        self._bus.target = Range(0, self._last, device)

    # Pins

    @property
    def pins(self) -> Pins:
        return Pins(self)

    def _pin_number(self, name: str) -> int:
        pin = ctypes.c_int()
        try:
            lib.mcu_find_pin(self._whole, str(name), pin)
        except ArgumentError:
            raise _PinError(f"the {self.name} has no pin {name!r}") from None
        return pin.value

    def _port_number(self, port: str) -> int:
        return choose(port, [each for each in "abcd" if f"p{each}0" in self.pins], "port")

    def get_port(self, port: str) -> int:
        """The levels on port "a", "b", "c" or "d". Floating and missing pins read 1."""
        return int(self._ask(lib.mcu_get_port, self._whole, self._port_number(port)))

    def set_port(self, port: str, levels: int) -> None:
        self._call(lib.mcu_set_port, self._whole, self._port_number(port), levels)

    def set_voltage(self, pin: str, volts: float) -> None:
        """Drives "an0" to "an3", "vrl" or "vrh" of an A/D converter, or a comparator's pin."""
        self._call(lib.mcu_set_voltage, self._whole, self._pin_number(pin), float(volts),
                   about=f"{volts} V on {pin}")

    def set_frequency(self, hertz: int) -> None:
        """The signal at the input of the PLL."""
        self._call(lib.mcu_set_frequency, self._whole, hertz, about=f"the PLL of the {self.name}")

    def connect_uart(self, *, tx: str | None = None, rx: str | None = None, baud: int) -> None:
        """Joins the console to two pins, for a program that times its own bits. The part sends on
        `tx` and receives on `rx`. Without this, a part's SCI is its console."""
        pins = (c.NO_PIN if name is None else self._pin_number(name) for name in (tx, rx))
        self._call(lib.mcu_connect_uart, self._whole, *pins, baud)

    def on_pin(self, fn: Listener, *pins: str) -> Hook:
        """Calls fn(pin, level, cycle) for each change in what the part drives on these pins, or on
        any if none is named."""
        need_callable(fn)
        key, numbers = object(), [self._pin_number(name) for name in pins]
        self._call(lib.mcu_set_listener, self._whole, _callbacks.PIN, self._on_pin)
        self._listeners[key] = (fn, numbers)

        def remove(mcu: MCU) -> None:
            del mcu._listeners[key]
            if not mcu._listeners:
                lib.mcu_set_listener(mcu._whole, c.pin_fn(0), None)
        return self._handle_for(f"on {', '.join(pins) or 'any pin'}", remove)

    def _tell(self, pin: int, level: int, cycle: int) -> None:
        if self._recorded and lib.cpu_hooks_muted(self._cpu):  # a replay
            return
        for key, (fn, pins) in list(self._listeners.items()):
            if key in self._listeners and (pin in pins or not pins):
                fn(_PINS[pin], _VALUES[level], cycle)

    def at(self, cycle: int, fn: Callable[[], object]) -> None:
        """Calls fn() once, at exactly that cycle, even inside an instruction: to time inputs."""
        need_callable(fn)
        self._claim()
        self._alarm_count += 1
        heapq.heappush(self._alarms, (in_range(cycle, FOR_EVER, "cycle"), self._alarm_count, fn))
        self._set_alarm()

    def _set_alarm(self) -> None:
        if self._alarms:
            lib.mcu_set_alarm(self._whole, self._alarms[0][0], _callbacks.ALARM, self._on_alarm)

    def _ring(self, cycle: int) -> None:
        newest = self._alarm_count  # one that sets itself for the past must wait its turn
        try:
            while self._alarms and self._alarms[0][0] <= cycle and self._alarms[0][1] <= newest:
                heapq.heappop(self._alarms)[2]()
        finally:
            if not self.closed:
                self._set_alarm()

    # Pickles

    def _get_wiring(self) -> Any:
        device = self._bus.target and self._bus.target.server
        return self.name, device, list(self._listeners.values()), sorted(self._alarms)

    def _rebuild(self, wiring: Any) -> None:
        name, device, listeners, alarms = wiring
        MCU.__init__(self, name)
        if device:
            self._connect(device)
        for fn, pins in listeners:
            self.on_pin(fn, *(_PINS[pin] for pin in pins))
        for cycle, _, fn in alarms:
            self.at(cycle, fn)
