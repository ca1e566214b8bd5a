/** The part of a Machine that calls the user's functions as it runs. */
import { entryPoint } from "./callbacks.js";
import { checkOptions, needFunction } from "./checks.js";
import { C, INTERRUPTS, type Interrupt, nameOf } from "./enums.js";
import { c, check } from "./library.js";
import { AddressSpace, type Place } from "./places.js";
import type { Resource } from "./resource.js";
import { structs } from "./structs.js";
import { outWord, wordAt, words } from "./wasm.js";

/** A function that a machine calls until remove(), or the end of a `using` block. */
export class Hook {
  #remove: (() => void) | null;

  /** @internal */
  constructor(machine: Resource, remove: () => void) {
    this.#remove = () => {
      if (!machine.closed) remove();
    };
  }

  remove(): void {
    this.#remove?.();
    this.#remove = null;
  }

  [Symbol.dispose](): void {
    this.remove();
  }
}

const HOOK = entryPoint(["int"], null, (call: (event: number) => void, event: number) =>
  call(event),
);

/** The fields of an m6x09_event, read singly because hooks are called so often. */
const { offsets } = structs.event;
const addressOf = (event: number) => words.getUint16(event + offsets.address, true);
const returnAddressOf = (event: number) => words.getUint16(event + offsets.return_address, true);
const valueOf = (event: number) => words.getUint8(event + offsets.value);
const interruptOf = (event: number) => nameOf(INTERRUPTS, wordAt(event + offsets.interrupt));

type AccessHook = (address: number, value: number) => unknown;

export interface HookOptions {
  /** The hook is part of the machine, so it is also called while a debugger repeats the past. */
  essential?: boolean;
}

function flagsOf(options: HookOptions = {}): number {
  return checkOptions(options, "essential").essential ? C.HOOK_ESSENTIAL : 0;
}

/** A hook is for the places from `first` to `last` inclusive. */
export abstract class HookedSpace extends AddressSpace {
  /** Calls `fn` after each read of data or of a vector. */
  onRead(first: Place, last: Place, fn: AccessHook, options?: HookOptions): Hook {
    return this.#onAccess(C.EVENT_READ | flagsOf(options), first, last, fn);
  }

  /** Calls `fn` before each write, while memory has the old byte. */
  onWrite(first: Place, last: Place, fn: AccessHook, options?: HookOptions): Hook {
    return this.#onAccess(C.EVENT_WRITE | flagsOf(options), first, last, fn);
  }

  /** Calls `fn` after each bus cycle; see `cycleKind`. */
  onCycle(first: Place, last: Place, fn: AccessHook, options?: HookOptions): Hook {
    return this.#onAccess(C.EVENT_CYCLE | flagsOf(options), first, last, fn);
  }

  /** Calls `fn` before each instruction. */
  onExecute(
    first: Place,
    last: Place,
    fn: (address: number) => unknown,
    options?: HookOptions,
  ): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_EXECUTE | flagsOf(options), first, last, (event) =>
      fn(addressOf(event)),
    );
  }

  /** Calls `fn` after each call to the range. */
  onCall(
    first: Place,
    last: Place,
    fn: (address: number, returnAddress: number) => unknown,
    options?: HookOptions,
  ): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_CALL | flagsOf(options), first, last, (event) =>
      fn(addressOf(event), returnAddressOf(event)),
    );
  }

  /** Calls `fn` after each return to the range. */
  onReturn(
    first: Place,
    last: Place,
    fn: (address: number) => unknown,
    options?: HookOptions,
  ): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_RETURN | flagsOf(options), first, last, (event) =>
      fn(addressOf(event)),
    );
  }

  /** Calls `fn` at the entry to each handler, reset included. */
  onInterrupt(fn: (interrupt: Interrupt, address: number) => unknown, options?: HookOptions): Hook {
    needFunction(fn);
    return this.#hook(C.EVENT_INTERRUPT | flagsOf(options), 0, 0xffff, (event) =>
      fn(interruptOf(event), addressOf(event)),
    );
  }

  #onAccess(events: number, first: Place, last: Place, fn: AccessHook): Hook {
    needFunction(fn);
    return this.#hook(events, first, last, (event) => fn(addressOf(event), valueOf(event)));
  }

  #hook(events: number, first: Place, last: Place, call: (event: number) => unknown): Hook {
    const range = this.rangeFor(first, last);
    let hook = 0;
    const user = this.guard.adopt(call, (user) => {
      const add = (out: number) => c.cpu_add_hook_at(this.cpu, events, ...range, HOOK(), user, out);
      hook = outWord((out) => check(add(out), "the hook")) ?? 0;
    });
    return new Hook(this, () => {
      c.cpu_remove_hook(this.cpu, hook);
      this.guard.remove(user);
    });
  }
}
