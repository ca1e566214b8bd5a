/** Machines whose CPU the library has wired to memory and devices: MCUs and boards. */
import { inRange, show } from "./checks.js";
import { OutOfRangeError } from "./errors.js";
import { c } from "./library.js";
import { Machine } from "./machine.js";
import { type Data, contentOf, copyOut, join, withBlock } from "./wasm.js";

const BLOCK_SIZE = 4096;

function seconds(value: unknown): number {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw new TypeError(`a number of seconds is needed, not ${show(value)}`);
  }
  if (value < 0) throw new OutOfRangeError(`the seconds must be 0 or more, not ${value}`);
  return value;
}

/** Input waits in one queue, and each item is given when the machine is ready for it. */
export abstract class WiredMachine extends Machine {
  /** Bus cycles a second. */
  get clockRate(): number {
    return c.machine_clock_rate(this.pointer) >>> 0;
  }

  get hasConsole(): boolean {
    return c.machine_has_console(this.pointer);
  }

  /** Runs until the input is used up and the machine has fallen silent. False if that takes more
   * than so many emulated seconds, or the run is stopped. */
  settle(limit = 600): boolean {
    const end = this.cycles + seconds(limit) * this.clockRate;
    while (this.cycles < end && this.run(Math.ceil(this.clockRate / 20)) === "budget") {
      if (this.silent) return true;
    }
    return false;
  }

  /** Queues text for the serial console; "\r" is RETURN. */
  type(text: string): void {
    this.send(text);
  }

  /** As type(), with the escapes of the command's --type, such as \w and \{BREAK}. What comes
   * before a fault stays queued. */
  typeEscaped(text: string): void {
    this.change(() => c.machine_type_escaped(this.pointer, text));
  }

  /** Queues bytes for the serial console. */
  send(data: Data | string): void {
    this.change(() => c.machine_send(this.pointer, contentOf(data)));
  }

  /** Queues a wait of so many seconds. */
  pause(time: number): void {
    const milliseconds = inRange(Math.round(seconds(time) * 1000), 0xffffffff, "the milliseconds");
    this.change(() => c.machine_pause(this.pointer, milliseconds));
  }

  /** Lets the queued bytes go though the program is not waiting for them, as for a key that
   * interrupts a listing. */
  hurry(): void {
    this.change(() => c.machine_hurry(this.pointer));
  }

  /** How many bytes, keystrokes and pauses are queued or under way. */
  get pending(): number {
    return this.guard.call(() => c.machine_pending(this.pointer));
  }

  /** Takes the console's output. Once a megabyte waits, each further byte stops the run. */
  receive(): Uint8Array<ArrayBuffer> {
    return withBlock(BLOCK_SIZE, (block) => {
      const take = () => c.machine_receive(this.pointer, block, BLOCK_SIZE);
      const pieces = [];
      for (let size; (size = this.guard.call(take)); ) pieces.push(copyOut(block, size));
      return join(pieces);
    });
  }

  /** Nothing has passed for a second, the queue is empty, and the program waits for input. */
  get idle(): boolean {
    return this.guard.call(() => c.machine_idle(this.pointer));
  }

  /** It is idle, or nothing has passed for a minute whatever it is doing. */
  get silent(): boolean {
    return this.guard.call(() => c.machine_silent(this.pointer));
  }
}
