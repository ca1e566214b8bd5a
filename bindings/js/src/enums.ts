/** The library's enumerations, as strings. Each list is in the order of its C constants. */

/** @internal The name of a value that the library gave. */
export function nameOf<T>(names: readonly T[], value: number): T {
  const name = names[value];
  if (name === undefined) throw new RangeError(`the library gave the unknown value ${value}`);
  return name;
}

/** @internal The names of the bits that are set, from bit 0 up. */
export function namesOfBits<T>(names: readonly T[], bits: number): T[] {
  return names.filter((_, bit) => bits & (1 << bit));
}

export const STOPS = ["budget", "step", "requested", "undefined"] as const;
/** Why a run or a step ended. */
export type Stop = (typeof STOPS)[number];

// prettier-ignore
export const STATES = [
  "running", "decoding", "tfm", "cwai", "sync", "halted", "waking", "reset", "hcf", "wait", "stop",
  "mid-instruction",
] as const;
/** What a CPU is doing. */
export type State = (typeof STATES)[number];

export const CYCLES = ["none", "opcode", "operand", "read", "write", "dead", "vector"] as const;
/** The kind of a bus cycle. */
export type Cycle = (typeof CYCLES)[number];

export const SIGNALS = ["ba", "bs", "lic", "avma", "busy"] as const;
export const FIRST_SIGNAL_BIT = 3;
/** A status output. Only the mc6809 has the last three, as an MC6809E does. */
export type Signal = (typeof SIGNALS)[number];

export const LINES = ["irq", "firq", "nmi", "halt", "reset", "timer", "sci", "spi"] as const;
export type Line = (typeof LINES)[number];

// prettier-ignore
export const INTERRUPTS = [
  "none", "reset", "nmi", "firq", "irq", "timer", "swi", "swi2", "swi3", "illegal",
  "divide-by-zero", "sci", "spi",
] as const;
/** A way into a handler through a vector. */
export type Interrupt = (typeof INTERRUPTS)[number];

// prettier-ignore
export const REASONS = [
  "budget", "step", "breakpoint", "watchpoint", "interrupt", "undefined", "requested",
  "history-start",
] as const;
/** Why a debugger stopped. */
export type Reason = (typeof REASONS)[number];

export const VALIDITIES = ["documented", "undocumented", "illegal", "incomplete"] as const;
/** Whether the manual has an instruction. */
export type Validity = (typeof VALIDITIES)[number];

// prettier-ignore
export const FLOWS = [
  "next", "jump", "branch", "call", "return", "interrupt", "interrupt-return", "wait", "halt",
] as const;
/** Where control goes after an instruction. */
export type Flow = (typeof FLOWS)[number];

// prettier-ignore
export const FORMATS = [
  "auto", "raw", "s19", "s28", "s37", "ihex", "decb", "elf", "text", "flex", "dragon", "cas", "os9",
] as const;
/** The format of a program file. */
export type Format = Exclude<(typeof FORMATS)[number], "auto" | "text">;

// prettier-ignore
export const MCU_FEATURES = [
  "eprom", "int2", "adc", "pll", "external-bus", "standby-ram", "comparators", "sci", "spi", "cop",
] as const;
export type McuFeature = (typeof MCU_FEATURES)[number];

export const MCU_REGIONS = ["none", "registers", "ram", "rom", "factory", "external"] as const;
export type McuRegion = (typeof MCU_REGIONS)[number];

// prettier-ignore
export const BOARD_FEATURES = [
  "console", "keys", "display", "tape", "sound", "disk", "no-rom",
] as const;
export type BoardFeature = (typeof BOARD_FEATURES)[number];

/** The constants that only this package sees, named as in C without the M6X09_. */
export const C = {
  NO_ADDRESS: -1,
  NO_PIN: -1,
  READ: 1,
  WRITE: 2,
  REASON_FAILED: 8,
  ERROR_ARGUMENT: 1,
  ERROR_IO: 11,
  OPTION_DEAD_CYCLES: 0,
  OPTION_STOP_AT_UNDEFINED: 1,
  OPTION_ADDRESS_BITS: 2,
  OPTION_MAPPED_ENGINE: 5,
  EVENT_EXECUTE: 0x01,
  EVENT_READ: 0x02,
  EVENT_WRITE: 0x04,
  EVENT_CYCLE: 0x08,
  EVENT_CALL: 0x10,
  EVENT_RETURN: 0x20,
  EVENT_INTERRUPT: 0x40,
  HOOK_ESSENTIAL: 0x8000,
  MACHINE_CPU: 1,
  MACHINE_MCU: 2,
  MACHINE_BOARD: 3,
  RANGE_RAM: 0,
  RANGE_ROM: 1,
  RANGE_IO: 2,
  LOAD_ROM: 1,
  LOAD_ALLOW_EMPTY: 2,
  SYMBOL_LABEL: 0,
  CONTINUE: 0,
  STEP_INTO: 1,
  STEP_OVER: 2,
  STEP_OUT: 3,
  BACK_CONTINUE: 4,
  BACK_INTO: 5,
  BACK_OVER: 6,
  BACK_OUT: 7,
  SESSION_RUNNING: 1,
  JACK_TAPE_IN: 0,
  JACK_TAPE_OUT: 1,
  JACK_SOUND: 2,
  DISASM_LISTING: 0,
  DISASM_SOURCE: 1,
  TRACE_INSTRUCTIONS: 0,
  TRACE_BUS: 1,
  MAX_REGION_SIZE: 0x1000000,
  MAX_INSTRUCTION_LENGTH: 16,
  SYM169_DIGITS: 6,
  WAV_MIN_RATE: 4000,
  WAV_MAX_RATE: 768000,
} as const;
