/** Breakpoints, steps, the call stack and history. */
import type { Include } from "./assembler.js";
import { Attachment } from "./attachment.js";
import { Breakpoint } from "./breakpoint.js";
import { budget, checkOptions, choose, inRange, needString } from "./checks.js";
import { C, INTERRUPTS, REASONS, nameOf } from "./enums.js";
import type { Cycle, Interrupt, Reason, Signal } from "./enums.js";
import { StateError } from "./errors.js";
import { c, check } from "./library.js";
import { FOR_EVER, type Machine } from "./machine.js";
import { type Place, accesses } from "./places.js";
import { type Handle, setUp } from "./resource.js";
import { Session } from "./session.js";
import { structs } from "./structs.js";
import { heap, outWord } from "./wasm.js";

export interface DebuggerOptions {
  /** The memory for going backwards, in bytes: true is 64 MB. */
  history?: boolean | number;
  /** Keeps the call stack from the start, as it does unless this is false. */
  calls?: boolean;
  /** Gives execute() the source files to show. */
  sources?: Include;
}

export interface MotionOptions {
  /** A limit, at which it ends with the reason "budget". A number alone stands for this. */
  cycles?: number;
  back?: boolean;
}

export interface StepOptions extends MotionOptions {
  count?: number;
  /** Steps by source line, not by instruction. */
  byLine?: boolean;
}

/** Why and where a debugger stopped. */
export interface Report {
  reason: Reason;
  pc: number;
  location: string;
  breakpoint: Breakpoint | null;
  interrupt: Interrupt;
  message: string;
  /** These are null but for a watchpoint: what the instruction at `instruction` did. */
  access: "read" | "write" | null;
  instruction: number | null;
  address: number | null;
  value: number | null;
  /** Before a write, if that is known. */
  oldValue: number | null;
}

/** A call or an interrupt in progress. `stack` is S at its entry. */
export interface Frame {
  entry: number;
  callAddress: number;
  returnAddress: number;
  stack: number;
  /** S before the call, and so after its return. */
  callerStack: number;
  /** Where the two bytes of the return address are on the stack. */
  returnAt: readonly [high: number, low: number];
  interrupt: Interrupt;
  location: string;
}

export interface BusCycle {
  cycle: number;
  address: number;
  value: number;
  kind: Cycle;
  signals: Signal[];
}

const DEFAULT_HISTORY = 64 << 20;
const MAX_BUS_CYCLES = 1024;
const NO_ACCESS = { access: null, instruction: null, address: null, value: null, oldValue: null };

function checkMotion(motion: StepOptions | number, ...more: (keyof StepOptions)[]): StepOptions {
  if (typeof motion === "number") return { cycles: motion };
  return checkOptions(motion, "cycles", "back", ...more);
}

/** Debugs a machine. Its breakpoints stop only its own motions, not the machine's run(). */
export class Debugger extends Attachment {
  readonly #options: DebuggerOptions;
  #session: Session | null = null;
  #needsNotice = false;

  constructor(machine: Machine, options: DebuggerOptions = {}) {
    checkOptions(options, "history", "calls", "sources");
    super(machine, c.debugger_new, c.debugger_free);
    this.#options = { ...options };
    setUp(this, () => this.#forget());
  }

  /** @internal */
  protected override release(handle: Handle): void {
    this.#session?.close();
    super.release(handle);
  }

  /** @internal Calls a function that changes the debugger or runs it. */
  control<T>(action: (pointer: number) => T): T {
    const { pointer, machine } = this;
    machine.refuseInCallback("debug");
    return machine.guard.call(() => action(pointer));
  }

  /** Runs for a budget. If that is used up, the history needs notice of any change, which costs
   * too much to give after every slice if it can be helped. */
  #runFor(cycles: number): number {
    return this.control((pointer) => {
      this.#needsNotice = false;
      const reason = c.debugger_run(pointer, BigInt(Math.min(cycles, FOR_EVER)));
      this.#needsNotice = !reason;
      if (this.machine.isViewed) this.expectChange();
      return reason;
    });
  }

  /** @internal */
  override expectChange(): void {
    if (this.#needsNotice && !this.closed) c.debugger_expect_change(this.pointer);
    this.#needsNotice = false;
  }

  /** Starts the history and the call stack afresh. */
  #forget(): void {
    const { history = false, calls = true } = this.#options;
    const size = history === true ? DEFAULT_HISTORY : history || 0;
    inRange(size, heap.length, "the history, which must fit the heap,");
    this.control((pointer) => {
      check(c.debugger_track_calls(pointer, calls), "the call stack");
      if (size) c.machine_record(this.machine.pointer, pointer, size);
    });
  }

  /** @internal */
  override restored(): void {
    if (!this.machine.guard.busy) this.#forget();
  }

  // Breakpoints. A `condition` is an expression such as "a == 3 && word(s) != loop".

  /** Stops before the instruction at a place; if `temporary`, only once. */
  breakAt(place: Place, options: { condition?: string; temporary?: boolean } = {}): Breakpoint {
    const { condition, temporary = false } = checkOptions(options, "condition", "temporary");
    const location = this.machine.locationFor(place);
    const added = this.#add(condition, (pointer, id) => c.debugger_break_at(pointer, location, id));
    this.control((pointer) => c.debugger_set_temporary(pointer, added.id, temporary));
    return added;
  }

  /** Stops after an instruction that writes data in a range, or with `read` reads it. */
  watch(
    first: Place,
    last: Place = first,
    options: { read?: boolean; write?: boolean; condition?: string } = {},
  ): Breakpoint {
    checkOptions(options, "read", "write", "condition");
    const { read = false, write = true, condition } = options;
    const settings = [...this.machine.rangeFor(first, last), accesses(read, write)] as const;
    return this.#add(condition, (pointer, id) => c.debugger_watch_at(pointer, ...settings, id));
  }

  /** Stops at the handler of an interrupt or a trap; by default, of any. */
  catch(interrupt: Interrupt = "none", options: { condition?: string } = {}): Breakpoint {
    const { condition } = checkOptions(options, "condition");
    const number = choose(interrupt, INTERRUPTS, "interrupt");
    return this.#add(condition, (pointer, id) => c.debugger_catch(pointer, number, id));
  }

  #add(condition: string | undefined, add: (pointer: number, id: number) => number): Breakpoint {
    return this.control((pointer) => {
      const id = outWord((out) => check(add(pointer, out), "the breakpoint")) ?? 0;
      try {
        c.debugger_condition(pointer, id, condition ?? null, this.machine.symbols.pointer);
      } catch (error) {
        c.debugger_delete(pointer, id);
        throw error;
      }
      return new Breakpoint(this, id);
    });
  }

  get breakpoints(): Breakpoint[] {
    return structs.breakpoint
      .list((index, out) => c.debugger_breakpoint_at(this.pointer, index, out))
      .map(({ id }) => new Breakpoint(this, id));
  }

  /** The calls in progress, innermost first. */
  get frames(): Frame[] {
    const frames = structs.frame.list((index, out) =>
      c.debugger_frame_at(this.pointer, index, out),
    );
    return frames.map((frame) => ({
      entry: frame.entry,
      callAddress: frame.call_address,
      returnAddress: frame.return_address,
      stack: frame.stack,
      callerStack: frame.caller_stack,
      returnAt: [frame.return_high_at, frame.return_low_at],
      interrupt: nameOf(INTERRUPTS, frame.interrupt),
      location: this.machine.symbols.locate(frame.entry),
    }));
  }

  /** How far back the history reaches from here. */
  get historyCycles(): number {
    return Number(c.debugger_history_cycles(this.pointer));
  }

  /** Whether running on repeats the past. Any change to the machine makes this the present. */
  get replaying(): boolean {
    return c.debugger_replaying(this.pointer);
  }

  // Motions

  /** Runs to a breakpoint. */
  run(motion: MotionOptions | number = {}): Report {
    return this.#move(C.CONTINUE, C.BACK_CONTINUE, checkMotion(motion));
  }

  /** One instruction or interrupt entry. */
  step(steps: StepOptions | number = {}): Report {
    return this.#move(C.STEP_INTO, C.BACK_INTO, checkMotion(steps, "count", "byLine"));
  }

  /** The same, with all that it calls and all that interrupts it. */
  stepOver(steps: StepOptions | number = {}): Report {
    return this.#move(C.STEP_OVER, C.BACK_OVER, checkMotion(steps, "count", "byLine"));
  }

  /** Until the current routine has returned, or back to its call. */
  stepOut(motion: MotionOptions | number = {}): Report {
    return this.#move(C.STEP_OUT, C.BACK_OUT, checkMotion(motion));
  }

  /** Back to just before the last instruction that wrote to a range. */
  backToWrite(first: Place, last: Place = first, options: { cycles?: number } = {}): Report {
    const { cycles = Infinity } = checkOptions(options, "cycles");
    const limit = budget(cycles);
    const range = this.machine.rangeFor(first, last);
    this.control((pointer) => c.debugger_start_back_to_write_at(pointer, ...range));
    return this.resume(limit);
  }

  #move(forwards: number, backwards: number, steps: StepOptions): Report {
    const { cycles = Infinity, back = false, count = 1, byLine } = steps;
    const limit = budget(cycles);
    const times = BigInt(inRange(count, Number.MAX_SAFE_INTEGER, "the count", 1));
    this.control((pointer) => {
      const lines = byLine ? this.machine.symbols.pointer : 0;
      this.machine.prepare?.();
      c.debugger_start_steps(pointer, back ? backwards : forwards, times, lines);
    });
    return this.resume(limit);
  }

  /** Goes on with a motion that ended with the reason "budget", so that a host can do any motion
   * in slices. After any other it is run(). */
  resume(cycles = Infinity): Report {
    const { machine } = this;
    let reason: number;
    let left = budget(cycles);
    let mayReturnEarly: boolean;
    do {
      const start = machine.cycles;
      const { replaying } = this;
      reason = this.#runFor(left);
      left -= machine.cycles - start;
      mayReturnEarly = replaying && machine.cycles >= start;
    } while (!reason && left > 0 && mayReturnEarly);
    return this.#report();
  }

  #report(): Report {
    const { pc, symbols } = this.machine;
    const found = structs.report.with({}, (out) => {
      c.debugger_report(this.pointer, out);
      return structs.report.read(out);
    });
    if (found.reason === C.REASON_FAILED) throw new StateError(found.message);
    const reason = nameOf(REASONS, found.reason);
    const { instruction, address, value, old_value: old } = found;
    const access = found.access === C.WRITE ? "write" : "read";
    const oldValue = access === "write" && old >= 0 ? old : null;
    return {
      reason,
      pc,
      location: symbols.locate(pc),
      breakpoint: found.id ? new Breakpoint(this, found.id) : null,
      interrupt: nameOf(INTERRUPTS, found.interrupt),
      message: found.message,
      ...(reason === "watchpoint" ? { access, instruction, address, value, oldValue } : NO_ACCESS),
    };
  }

  /** The bus cycles of the instruction or interrupt entry that has just run, up to 1024 of them.
   * It replays that from the history, so it costs a run nothing, and ends an unfinished motion. */
  lastCycles(): BusCycle[] {
    const { machine } = this;
    const end = machine.cycles;
    const seen: BusCycle[] = [];
    if (!this.historyCycles) return seen;
    this.step({ back: true });
    const note = (address: number, value: number) => {
      const { cycles: cycle, cycleKind: kind, signals } = machine;
      if (seen.length < MAX_BUS_CYCLES) seen.push({ cycle, address, value, kind, signals });
    };
    const hook = machine.onCycle(0, 0xffff, note, { essential: true });
    try {
      while (machine.cycles < end) this.step({ cycles: end - machine.cycles });
    } finally {
      hook.remove();
    }
    return seen;
  }

  // The terminal debugger's commands

  get #commands(): Session {
    return this.control(
      () => (this.#session ??= new Session(this, this.#options.sources ?? (() => null))),
    );
  }

  /** Carries out lines of commands, and returns what they show. `cycles` limits each that runs the
   * machine. */
  execute(commands: string, options: { cycles?: number } = {}): string {
    const { cycles = Infinity } = checkOptions(options, "cycles");
    return this.#commands.execute(needString(commands), budget(cycles));
  }

  /** The length of the instruction that ends just before a place, for listing upwards. */
  lengthBefore(place: Place): number {
    const location = this.machine.locationFor(place);
    const { pointer } = this.#commands;
    return this.control(() => c.session_length_before(pointer, location));
  }
}
