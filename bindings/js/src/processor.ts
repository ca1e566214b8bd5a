/** The part of a Machine that is its CPU: registers, flags and time. */
import { Guard } from "./callbacks.js";
import { inRange, needString, show } from "./checks.js";
import * as enums from "./enums.js";
import type { Cycle, Signal, State } from "./enums.js";
import { ArgumentError } from "./errors.js";
import { c, check } from "./library.js";
import { type Model, modelAt } from "./models.js";
import { type Handle, Resource } from "./resource.js";

const REGISTERS = "a b d e f w q v x y u s pc dp cc md".split(" ");
const PAIRS = ["d", "w", "q"];
const FLAG_LETTERS = {
  entire: "E",
  firqMask: "F",
  halfCarry: "H",
  irqMask: "I",
  negative: "N",
  zero: "Z",
  overflow: "V",
  carry: "C",
};

/** A register or a flag that the model lacks throws ArgumentError. */
export abstract class Processor extends Resource {
  declare a: number;
  declare b: number;
  declare d: number;
  declare e: number;
  declare f: number;
  declare w: number;
  declare q: number;
  declare v: number;
  declare x: number;
  declare y: number;
  declare u: number;
  declare s: number;
  declare pc: number;
  declare dp: number;
  declare cc: number;
  declare md: number;

  declare entire: boolean;
  declare firqMask: boolean;
  declare halfCarry: boolean;
  declare irqMask: boolean;
  declare negative: boolean;
  declare zero: boolean;
  declare overflow: boolean;
  declare carry: boolean;

  static {
    for (const name of REGISTERS) {
      Object.defineProperty(this.prototype, name, {
        get(this: Processor) {
          return this.getRegister(name);
        },
        set(this: Processor, value: number) {
          this.setRegister(name, value);
        },
      });
    }
    for (const [name, letter] of Object.entries(FLAG_LETTERS)) {
      Object.defineProperty(this.prototype, name, {
        get(this: Processor) {
          return (this.cc & this.#flagBit(name, letter)) !== 0;
        },
        set(this: Processor, value: boolean) {
          const bit = this.#flagBit(name, letter);
          this.cc = value ? this.cc | bit : this.cc & ~bit;
        },
      });
    }
  }

  readonly #cpu: number;
  readonly #model: Model;
  /** @internal */
  readonly guard: Guard;

  /** @internal `machine` is an m6x09_machine. */
  constructor(machine: Handle) {
    super(machine);
    this.#cpu = c.machine_cpu(machine.pointer);
    this.#model = modelAt(c.cpu_model(this.#cpu));
    this.guard = new Guard(this.#cpu);
  }

  /** @internal The m6x09_cpu. */
  get cpu(): number {
    this.needOpen();
    return this.#cpu;
  }

  /** @internal Tells the debuggers' histories. */
  abstract expectChange(): void;

  /** @internal Calls C in a way that changes the machine. */
  change<T>(action: () => T): T {
    return this.guard.call(() => {
      this.expectChange();
      return action();
    });
  }

  /** The CPU, such as "mc6809". */
  get model(): string {
    return this.#model.name;
  }

  #register(name: string) {
    const { registers } = this.#model;
    const register = registers.get(name) ?? registers.get(needString(name).toLowerCase());
    if (!register) throw new ArgumentError(`the ${this.model} has no register ${show(name)}`);
    return register;
  }

  #flagBit(name: string, letter: string): number {
    const position = this.flagNames.indexOf(letter);
    if (position < 0) throw new ArgumentError(`the ${this.model} has no flag ${name}`);
    return 0x80 >> position;
  }

  getRegister(name: string): number {
    return c.cpu_get_reg(this.cpu, this.#register(name).number) >>> 0;
  }

  setRegister(name: string, value: number): void {
    const { number, most } = this.#register(name);
    inRange(value, most, name);
    check(
      this.change(() => c.cpu_set_reg(this.cpu, number, value)),
      name,
    );
  }

  /** A copy of the registers, without D, W and Q, which are made of others. */
  get registers(): Record<string, number> {
    const names = [...this.#model.registers.keys()].filter((name) => !PAIRS.includes(name));
    return Object.fromEntries(names.map((name) => [name, this.getRegister(name)]));
  }

  /** The width of each of the model's registers. */
  get registerBits(): Record<string, number> {
    return Object.fromEntries([...this.#model.registers].map(([name, { bits }]) => [name, bits]));
  }

  /** The letters of CC from bit 7 down: "EFHINZVC", or "111HINZC" on the 6805. */
  get flagNames(): string {
    return this.#model.flagNames;
  }

  /** CC as letters, with a dot for each flag that is clear: "...I.Z.C". */
  get flags(): string {
    const { cc } = this;
    return this.flagNames.replace(/./g, (letter, position: number) => {
      if (letter === "1") return "";
      return cc & (0x80 >> position) ? letter : ".";
    });
  }

  /** The cycles completed, so n in a callback of cycle n. */
  get cycles(): number {
    return Number(c.cpu_cycles(this.cpu));
  }

  get state(): State {
    return enums.nameOf(enums.STATES, c.cpu_state(this.cpu));
  }

  /** Where the current instruction starts or, between two, where the last one did. */
  get instructionAddress(): number {
    return c.cpu_instruction_address(this.cpu);
  }

  /** In a callback, the kind of the current bus cycle. */
  get cycleKind(): Cycle {
    return enums.nameOf(enums.CYCLES, c.cpu_cycle_kind(this.cpu));
  }

  /** In a callback, the status outputs of the current bus cycle. Between runs they show SYNC and
   * HALT. */
  get signals(): Signal[] {
    return enums.namesOfBits(enums.SIGNALS, c.cpu_signals(this.cpu) >> enums.FIRST_SIGNAL_BIT);
  }

  /** Ends a run before an opcode that the manual lacks. */
  get stopAtUndefined(): boolean {
    return this.getSwitch(enums.C.OPTION_STOP_AT_UNDEFINED);
  }

  set stopAtUndefined(on: boolean) {
    this.setSwitch(enums.C.OPTION_STOP_AT_UNDEFINED, on);
  }

  /** Lets the library use its fast engine. The results are the same. */
  get mappedEngine(): boolean {
    return this.getSwitch(enums.C.OPTION_MAPPED_ENGINE);
  }

  set mappedEngine(on: boolean) {
    this.setSwitch(enums.C.OPTION_MAPPED_ENGINE, on);
  }

  /** @internal */
  protected getSwitch(option: number): boolean {
    return c.cpu_get_option(this.cpu, option) !== 0;
  }

  /** @internal */
  protected setSwitch(option: number, on: boolean): void {
    check(c.cpu_set_option(this.cpu, option, on), `an option of the ${this.model}`);
  }
}
