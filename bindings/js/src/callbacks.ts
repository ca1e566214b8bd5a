/** Calls from C into JavaScript. No exception may unwind through C, which would be left halfway. */
import { StateError } from "./errors.js";
import { c } from "./library.js";
import { copyOut, exports, join } from "./wasm.js";

/** The guard whose call is in progress. C calls back only then, so nothing global need keep a
 * callback, or the machine that it refers to, from being collected. */
let active: Guard;

/** Calls into C that are in progress, on any object. Overflowing its stack would end the module. */
let nesting = 0;
const MAX_NESTING = 64;

/** Holds one object's callbacks, and carries their exceptions past C. */
export class Guard {
  private readonly targets: unknown[] = [];
  private readonly vacant: number[] = [];
  private readonly deferred: (() => void)[] = [];
  private failure: { error: unknown } | null = null;
  private depth = 0;

  /** `cpu` is stopped by an exception. */
  constructor(private readonly cpu = 0) {}

  /** Gives the `user` pointer that stands for a target. */
  add(target: object): number {
    const user = this.vacant.pop() ?? this.targets.length;
    this.targets[user] = target;
    return user;
  }

  remove(user: number): void {
    this.targets[user] = undefined;
    this.vacant.push(user);
  }

  /** As add(), unless `register` fails to give the pointer to C. */
  adopt(target: object, register: (user: number) => unknown): number {
    const user = this.add(target);
    try {
      register(user);
      return user;
    } catch (error) {
      this.remove(user);
      throw error;
    }
  }

  /** As call(), with a target that lasts only that long. */
  lend<T>(target: object, action: (user: number) => T): T {
    const user = this.add(target);
    try {
      return this.call(() => action(user));
    } finally {
      this.remove(user);
    }
  }

  targetOf(user: number): unknown {
    return this.targets[user];
  }

  /** Calls C, and then throws the first exception of any callback, in preference to C's error. */
  call<T>(action: () => T): T {
    if (nesting === MAX_NESTING) {
      throw new StateError(`callbacks have called the library ${MAX_NESTING} levels deep`);
    }
    const outer = active;
    const earlier = this.failure;
    activate(this);
    this.failure = null;
    this.depth++;
    nesting++;
    try {
      return action();
    } finally {
      nesting--;
      activate(outer);
      this.leave(earlier);
    }
  }

  private leave(earlier: Guard["failure"]): void {
    const { failure } = this;
    this.failure = earlier;
    if (--this.depth === 0) while (this.deferred.length) this.deferred.shift()?.();
    if (failure) throw failure.error;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    if (this.cpu) c.cpu_stop(this.cpu);
  }

  get failed(): boolean {
    return this.failure !== null;
  }

  get busy(): boolean {
    return this.depth > 0;
  }

  /** For freeing what C may be in the middle of. */
  whenIdle(action: () => void): void {
    if (this.busy) this.deferred.push(action);
    else action();
  }
}

function activate(guard: Guard): void {
  active = guard;
}

const TYPE_CODES = { int: 0x7f, u64: 0x7e };
type Type = keyof typeof TYPE_CODES;

/** A table takes only WebAssembly's own functions, so this passes one through a module that
 * imports it as "m" "f" and exports it as "f". */
function toWasm(parameters: Type[], returns: boolean, f: (...values: never[]) => unknown): unknown {
  const vector = (bytes: number[]) => [bytes.length, ...bytes];
  const section = (id: number, entry: number[]) => [id, ...vector([1, ...entry])];
  const types = (list: Type[]) => vector(list.map((type) => TYPE_CODES[type]));
  const name = (letter: string) => vector([letter.charCodeAt(0)]);
  const module = new WebAssembly.Module(
    new Uint8Array([
      ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      ...section(1, [0x60, ...types(parameters), ...types(returns ? ["int"] : [])]),
      ...section(2, [...name("m"), ...name("f"), 0, 0]),
      ...section(7, [...name("f"), 0, 0]),
    ]),
  );
  return new WebAssembly.Instance(module, { m: { f } }).exports.f;
}

/** A C function pointer, which gets its place in the table when it is first wanted. */
function functionPointer(make: () => unknown): () => number {
  let index = 0;
  return () => {
    if (!index) {
      index = exports.__indirect_function_table.grow(1);
      exports.__indirect_function_table.set(index, make());
    }
    return index;
  };
}

/** A C callback of `user` and up to three more `parameters`. If `body` throws, it returns
 * `fallback`, which is null for one that returns void. */
export function entryPoint(
  parameters: Type[],
  fallback: number | null,
  body: (target: never, first: never, second: never, third: never) => unknown,
): () => number {
  const guarded = (user: number, first: never, second: never, third: never) => {
    try {
      return body(active.targetOf(user) as never, first, second, third);
    } catch (error) {
      active.fail(error);
      return fallback;
    }
  };
  return functionPointer(() => toWasm(["int", ...parameters], fallback !== null, guarded));
}

/** An m6x09_sink_fn. One that has failed would end a trace for good, so this never does. */
export const SINK = entryPoint(
  ["int", "int"],
  1,
  (take: (bytes: Uint8Array) => void, data: number, size: number) => {
    take(copyOut(data, size));
    return 1;
  },
);

/** All that a function of the library writes to its sink. */
export function collect(write: (sink: number, user: number) => unknown, guard = new Guard()) {
  const pieces: Uint8Array[] = [];
  const take = (piece: Uint8Array) => pieces.push(piece);
  guard.lend(take, (user) => write(SINK(), user));
  return join(pieces);
}
