/** All that the package exports, but for load(). */
export { type AssembleOptions, type Include, assemble, assembleLine } from "./assembler.js";
export { Board, type BoardSummary, type Picture, type StartOptions } from "./board.js";
export { Breakpoint } from "./breakpoint.js";
export { CPU, type CpuOptions } from "./cpu.js";
export { Debugger } from "./debugger.js";
export type {
  BusCycle,
  DebuggerOptions,
  Frame,
  MotionOptions,
  Report,
  StepOptions,
} from "./debugger.js";
export type { Waveform } from "./deck.js";
export { type Instruction, disassemble } from "./disassembler.js";
export type { DiskOptions } from "./drives.js";
export type { BoardFeature, Cycle, Flow, Format, Interrupt, Line, McuFeature } from "./enums.js";
export type { McuRegion, Reason, Signal, State, Stop, Validity } from "./enums.js";
export {
  ArgumentError,
  AssemblyError,
  ClosedError,
  type Diagnostic,
  FormatError,
  LibraryError,
  OutOfMemoryError,
  OutOfRangeError,
  StateError,
  SymbolError,
  UnsupportedError,
} from "./errors.js";
export { Hook, type HookOptions } from "./hooks.js";
export type { Io } from "./io.js";
export { BOARDS, DIALECTS, MODELS, PARTS, version } from "./lists.js";
export { type LoadOptions, Machine } from "./machine.js";
export { type Level, MCU, type PinListener } from "./mcu.js";
export type { MachineOptions } from "./options.js";
export type { Address, Location, Place } from "./places.js";
export { Profile, Trace } from "./profiling.js";
export { Program, decodeText, detectFormat } from "./program.js";
export { type Names, Symbols } from "./symbols.js";
export type { Data, WasmSource } from "./wasm.js";
export { WiredMachine } from "./wired.js";
