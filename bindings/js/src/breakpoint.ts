/** Breakpoints, watchpoints and catchpoints. */
import { inRange } from "./checks.js";
import type { Debugger } from "./debugger.js";
import { StateError } from "./errors.js";
import { c } from "./library.js";
import { structs } from "./structs.js";

export class Breakpoint {
  readonly #owner: Debugger;
  readonly id: number;

  /** @internal */
  constructor(owner: Debugger, id: number) {
    this.#owner = owner;
    this.id = id;
  }

  #find() {
    const { pointer } = this.#owner;
    return structs.breakpoint.find((out) => c.debugger_find_breakpoint(pointer, this.id, out));
  }

  #details() {
    const found = this.#find();
    if (!found) throw new StateError(`breakpoint ${this.id} has been removed`);
    return found;
  }

  /** How often it was reached with its condition true. */
  get hits(): number {
    return this.#details().hits;
  }

  get enabled(): boolean {
    return this.#details().enabled !== 0;
  }

  set enabled(on: boolean) {
    this.#owner.control((pointer) => c.debugger_enable(pointer, this.#details().id, on));
  }

  /** Lets the next `count` hits pass. */
  ignore(count: number): void {
    const hits = BigInt(inRange(count, Number.MAX_SAFE_INTEGER, "the count"));
    this.#owner.control((pointer) => c.debugger_ignore(pointer, this.#details().id, hits));
  }

  /** Does nothing if it has gone already. */
  remove(): void {
    if (this.#owner.closed || !this.#find()) return;
    this.#owner.control((pointer) => c.debugger_delete(pointer, this.id));
  }
}
