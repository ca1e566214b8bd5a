/** The microcontrollers of the 6805 family. */
import { entryPoint } from "./callbacks.js";
import { checkOptions, choose, inRange, needFunction, show } from "./checks.js";
import { C, MCU_FEATURES, MCU_REGIONS, nameOf, namesOfBits } from "./enums.js";
import type { McuFeature, McuRegion } from "./enums.js";
import { ArgumentError } from "./errors.js";
import { Hook } from "./hooks.js";
import { type Io, PEEK, READ, WRITE, checkIo } from "./io.js";
import { c, check, listNames } from "./library.js";
import { INSPECT } from "./machine.js";
import { type MachineOptions, newMachine } from "./options.js";
import type { Address } from "./places.js";
import { outWord } from "./wasm.js";
import { WiredMachine } from "./wired.js";

/** High, low, or null for a pin that nobody drives. */
export type Level = boolean | null;

export type PinListener = (pin: string, level: Level, cycle: number) => unknown;

/** By m6x09_level. */
const LEVELS = [false, true, null];

type Tell = (pin: number, level: number, cycle: bigint) => void;
const PIN = entryPoint(
  ["int", "int", "u64"],
  null,
  (tell: Tell, pin: number, level: number, cycle: bigint) => tell(pin, level, cycle),
);
const ALARM = entryPoint(["u64"], null, (ring: (cycle: number) => void, cycle: bigint) =>
  ring(Number(cycle)),
);

interface Alarm {
  cycle: number;
  fn: () => unknown;
}

/** One of PARTS, such as "mc68705p3". Load its ROM, then reset it. Its options are clock, divider,
 * rc, timerPin, prescaler, levelIrq, standbyBytes, pllReference and busEcho. */
export class MCU extends WiredMachine {
  /** The level on each pin, whoever drives it. Assign to drive one, or null to let it go. */
  readonly pins: Record<string, Level> = {};

  readonly #pinNames = listNames(c.pin_name);
  readonly #listeners = new Set<{ fn: PinListener; pins: number[] }>();
  readonly #alarms: Alarm[] = []; // in order of time
  readonly #onPin = this.guard.add(this.#tell.bind(this));
  readonly #onAlarm = this.guard.add(this.#ring.bind(this));
  #bus: number | null = null;

  constructor(part: string, options: MachineOptions = {}) {
    choose(part, listNames(c.mcu_name_at), "part");
    super(newMachine(C.MACHINE_MCU, part, options));
    for (const name of this.#pinNames.filter((_, pin) => c.mcu_has_pin(this.#mcu, pin))) {
      Object.defineProperty(this.pins, name, {
        enumerable: true,
        get: () => this.getPin(name),
        set: (level: Level) => this.setPin(name, level),
      });
    }
    Object.defineProperty(this.pins, INSPECT, { value: () => ({ ...this.pins }) });
    Object.preventExtensions(this.pins);
  }

  get #mcu(): number {
    return c.machine_mcu(this.pointer);
  }

  /** What the part has besides ports and a timer. */
  get features(): McuFeature[] {
    return namesOfBits(MCU_FEATURES, c.mcu_features(this.#mcu));
  }

  /** The values in force, whether chosen, wired or from the mask option register. */
  get options(): Record<string, number> {
    const camel = (name: string) => name.replace(/-./g, (pair) => pair.slice(1).toUpperCase());
    const valueAt = (option: number) => c.mcu_get_option(this.#mcu, option) >>> 0;
    const names = listNames(c.mcu_option_name);
    return Object.fromEntries(names.map((name, option) => [camel(name), valueAt(option)]));
  }

  regionAt(address: Address): McuRegion {
    return nameOf(MCU_REGIONS, c.mcu_region_at(this.#mcu, this.addressFor(address)));
  }

  /** Whether, with no change of a pin or more input, the part may yet interrupt or reset its
   * program or finish sending something; so one that sleeps is not yet done. */
  get active(): boolean {
    return c.mcu_active(this.#mcu, false);
  }

  /** Clears RAM, except standby RAM, and goes through the power-on reset. */
  cyclePower(): void {
    this.change(() => c.mcu_cycle_power(this.#mcu));
  }

  /** Clears the EPROM, as ultraviolet light does. */
  erase(): void {
    this.#set(`erasing the ${this.name}`, c.mcu_erase);
  }

  /** Serves the mc146805e2's external bus as CPU.mapIo() would, in place of RAM. */
  connectBus(io: Io): void {
    const user = this.guard.adopt(checkIo(io), (user) => {
      this.#set(`an external bus on the ${this.name}`, (mcu) =>
        c.mcu_set_bus(mcu, READ(), WRITE(), PEEK(), 0, user),
      );
    });
    if (this.#bus !== null) this.guard.remove(this.#bus);
    this.#bus = user;
  }

  #set(about: string, action: (mcu: number) => number): void {
    const status = this.change(() => action(this.#mcu));
    check(status, about);
  }

  // Pins, by the names in `pins` or by others such as "an0" and "int2"

  #pinNumber(name: string): number {
    const pin = outWord((out) => c.mcu_find_pin(this.#mcu, name, out) === 0);
    if (pin === null) throw new ArgumentError(`the ${this.name} has no pin ${show(name)}`);
    return pin;
  }

  getPin(name: string): Level {
    const pin = this.#pinNumber(name);
    const level = this.guard.call(() => c.mcu_get_pin(this.#mcu, pin));
    return nameOf(LEVELS, level);
  }

  setPin(name: string, level: Level | 0 | 1): void {
    const number = level === 0 || level === 1 ? level : LEVELS.indexOf(level);
    if (number < 0) throw new TypeError(`a level is true, false or null, not ${show(level)}`);
    this.#set(`${name} as an input`, (mcu) => c.mcu_set_pin(mcu, this.#pinNumber(name), number));
  }

  #portNumber(port: string): number {
    const ports = ["a", "b", "c", "d"].filter((each) => `p${each}0` in this.pins);
    return choose(port, ports, "port");
  }

  /** The levels on port "a", "b", "c" or "d". Floating and missing pins read 1. */
  getPort(port: string): number {
    return this.guard.call(() => c.mcu_get_port(this.#mcu, this.#portNumber(port)));
  }

  setPort(port: string, levels: number): void {
    inRange(levels, 0xff, "the levels");
    this.#set(`port ${port}`, (mcu) => c.mcu_set_port(mcu, this.#portNumber(port), levels));
  }

  /** Drives "an0" to "an3", "vrl" or "vrh" of an A/D converter, or a comparator's pin. */
  setVoltage(pin: string, volts: number): void {
    const about = `${show(volts)} V on ${pin}`;
    this.#set(about, (mcu) => c.mcu_set_voltage(mcu, this.#pinNumber(pin), volts));
  }

  /** The signal at the input of the PLL. */
  setFrequency(hertz: number): void {
    inRange(hertz, 0xffffffff, "the frequency");
    this.#set(`the PLL of the ${this.name}`, (mcu) => c.mcu_set_frequency(mcu, hertz));
  }

  /** Joins the console to two pins, for a program that times its own bits. The part sends on `tx`
   * and receives on `rx`. Without this, a part's SCI is its console. */
  connectUart(options: { tx?: string; rx?: string; baud: number }): void {
    const { tx, rx, baud } = checkOptions(options, "tx", "rx", "baud");
    const pin = (name?: string) => (name === undefined ? C.NO_PIN : this.#pinNumber(name));
    inRange(baud, 0xffffffff, "the baud rate");
    this.change(() => c.mcu_connect_uart(this.#mcu, pin(tx), pin(rx), baud));
  }

  /** Calls `fn` for each change in what the part drives on these pins, or on any if none is
   * named. */
  onPin(fn: PinListener, ...pins: string[]): Hook {
    needFunction(fn);
    const listener = { fn, pins: pins.map((name) => this.#pinNumber(name)) };
    this.#listen(PIN());
    this.#listeners.add(listener);
    return new Hook(this, () => {
      this.#listeners.delete(listener);
      if (!this.#listeners.size) this.#listen(0);
    });
  }

  #listen(listener: number): void {
    this.guard.call(() => c.mcu_set_listener(this.#mcu, listener, this.#onPin));
  }

  #tell(pin: number, level: number, cycle: bigint): void {
    if (this.closed || c.cpu_hooks_muted(this.cpu)) return; // they are muted in a replay
    for (const { fn, pins } of this.#listeners) {
      if (pins.length && !pins.includes(pin)) continue;
      fn(nameOf(this.#pinNames, pin), nameOf(LEVELS, level), Number(cycle));
    }
  }

  /** Calls `fn` once, at exactly that cycle, even inside an instruction: to time inputs. */
  at(cycle: number, fn: () => unknown): Hook {
    needFunction(fn);
    this.needOpen();
    const alarm = { cycle: inRange(cycle, Number.MAX_SAFE_INTEGER, "the cycle"), fn };
    this.#alarms.splice(this.#alarms.findLastIndex((each) => each.cycle <= cycle) + 1, 0, alarm);
    this.#setAlarm();
    return new Hook(this, () => this.#cancel(alarm));
  }

  #cancel(alarm: Alarm): boolean {
    const index = this.#alarms.indexOf(alarm);
    if (index >= 0) this.#alarms.splice(index, 1);
    return index >= 0;
  }

  #setAlarm(): void {
    const [first] = this.#alarms;
    if (!first || this.closed) return;
    this.guard.call(() => c.mcu_set_alarm(this.#mcu, BigInt(first.cycle), ALARM(), this.#onAlarm));
  }

  /** An alarm that is set meanwhile waits for the next call, even if it is due. */
  #ring(cycle: number): void {
    const later = this.#alarms.findIndex((alarm) => alarm.cycle > cycle);
    try {
      for (const alarm of this.#alarms.slice(0, later < 0 ? undefined : later)) {
        if (this.#cancel(alarm)) alarm.fn();
      }
    } finally {
      this.#setAlarm();
    }
  }
}
