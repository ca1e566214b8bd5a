"""The library's enumerations. Each is named after its C constants, less their prefix."""
from enum import IntEnum, IntFlag


class Named(IntEnum):
    """Shows as its name, since the numbers mean nothing in Python."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    __str__ = __repr__


class Status(Named):
    """The kind of a failure."""

    OK, ARGUMENT, RANGE, MEMORY, STATE, FORMAT = range(6)
    TRUNCATED, VERSION, MISMATCH, LIMIT, UNSUPPORTED, IO = range(6, 12)


class Stop(Named):
    """Why a run or a step ended."""

    BUDGET, STEP, REQUESTED, UNDEFINED, NESTED = range(5)


class State(Named):
    """What a CPU is doing."""

    RUNNING, DECODING, TFM, CWAI, SYNC, HALTED, WAKING, RESET, HCF, WAIT, STOP = range(11)
    MID_INSTRUCTION = 11


class Cycle(Named):
    """The kind of a bus cycle."""

    NONE, OPCODE, OPERAND, READ, WRITE, DEAD, VECTOR = range(7)


class Signal(IntFlag):
    """The CPU's status outputs. Only the mc6809 has LIC, AVMA and BUSY, as an MC6809E does."""

    BA, BS, LIC, AVMA, BUSY = 0x08, 0x10, 0x20, 0x40, 0x80


class Interrupt(Named):
    """A way into a handler through a vector."""

    NONE, RESET, NMI, FIRQ, IRQ, TIMER, SWI, SWI2, SWI3, ILLEGAL, DIVIDE_BY_ZERO = range(11)
    SCI, SPI = range(11, 13)


class Engine(Named):
    """What runs a CPU's cycles. The results are the same, and each is faster than the last."""

    CALLBACK, MAPPED, TRANSLATED = range(3)


class Fallback(Named):
    """Why cycles were left to the callback engine."""

    DISABLED, DEAD_CYCLES, UNMAPPED_CODE, CYCLE_HOOK, EXECUTE_HOOK = range(5)
    UNDEFINED_OPCODE, NO_INSTRUCTION, TICK = range(5, 8)

    @property
    def message(self) -> str:
        """A phrase to show a user."""
        from ._library import lib  # which needs this module first
        return str(lib.fallback_message(self))


class Validity(Named):
    """Whether the manual has an instruction."""

    DOCUMENTED, UNDOCUMENTED, ILLEGAL, INCOMPLETE = range(4)


class Flow(Named):
    """Where control goes after an instruction."""

    NEXT, JUMP, BRANCH, CALL, RETURN, INTERRUPT, INTERRUPT_RETURN, WAIT, HALT = range(9)


class Reason(Named):
    """Why a debugger stopped."""

    BUDGET, STEP, BREAKPOINT, WATCHPOINT, INTERRUPT, UNDEFINED = range(6)
    REQUESTED, HISTORY_START, FAILED = range(6, 9)


# The rest are not part of the package's interface.

class Line(Named):
    IRQ, FIRQ, NMI, HALT, RESET, TIMER, SCI, SPI = range(8)


class Option(Named):
    DEAD_CYCLES, STOP_AT_UNDEFINED, ADDRESS_BITS, STACK_BITS, LEVEL_IRQ, MAPPED_ENGINE = range(6)
    TRANSLATE, AUTO_TRANSLATE = 6, 7


class Access(IntFlag):
    READ, WRITE = 1, 2


class Event(IntFlag):
    EXECUTE, READ, WRITE, CYCLE, CALL, RETURN, INTERRUPT = 1, 2, 4, 8, 16, 32, 64


class Kind(Named):
    ANY, CPU, MCU, BOARD = range(4)


class RangeKind(Named):
    RAM, ROM, IO = range(3)


class Load(IntFlag):
    ROM, ALLOW_EMPTY = 1, 2


class Format(Named):
    AUTO, RAW, S19, S28, S37, IHEX, DECB, ELF, TEXT, FLEX, DRAGON, CAS, OS9 = range(13)


class SymbolKind(Named):
    LABEL, CONSTANT = range(2)


class Motion(Named):
    CONTINUE, STEP_INTO, STEP_OVER, STEP_OUT = range(4)
    BACK_CONTINUE, BACK_INTO, BACK_OVER, BACK_OUT = range(4, 8)


class Outcome(Named):
    UNFINISHED, RETURNED, OVER_LIMIT, BAD_STACK, STOPPED, FAILED = range(6)


class Level(Named):
    LOW, HIGH, FLOATING = range(3)


class Jack(Named):
    TAPE_IN, TAPE_OUT, SOUND = range(3)


class Style(Named):
    LISTING, SOURCE = range(2)


class TraceKind(Named):
    INSTRUCTIONS, BUS = range(2)
