/// <reference lib="esnext.disposable" preserve="true" />
/** Objects that own memory on the WebAssembly heap. */
import { ClosedError } from "./errors.js";
import { allocated } from "./wasm.js";

/** @internal A C object. It is freed once its owner and all that need it have let go, since
 * finalizers run in any order. */
export class Handle {
  private users = 1;
  private readonly needs = new Set<Handle>();

  constructor(
    readonly pointer: number,
    private readonly free: (pointer: number) => void,
    ...needs: Handle[]
  ) {
    allocated(pointer);
    for (const other of needs) this.keep(other);
  }

  /** Counts one more user, who must release it. */
  share(): this {
    this.users++;
    return this;
  }

  keep(other: Handle): void {
    this.needs.add(other.share());
  }

  drop(other: Handle): void {
    if (this.needs.delete(other)) other.release();
  }

  release(): void {
    if (--this.users) return;
    this.free(this.pointer);
    for (const other of this.needs) other.release();
  }

  /** Lends `use` a temporary object, and then lets go of it. */
  use<T>(use: (pointer: number) => T): T {
    try {
      return use(this.pointer);
    } finally {
      this.release();
    }
  }
}

const finalizers = new FinalizationRegistry((handle: Handle) => handle.release());

/** It is freed by close(), at the end of a `using` block, or some time after it is dropped. */
export abstract class Resource {
  #handle: Handle | null;

  /** @internal */
  constructor(handle: Handle) {
    this.#handle = handle;
    finalizers.register(this, handle, this);
  }

  get closed(): boolean {
    return !this.#handle;
  }

  /** Frees it. Any later use but this throws ClosedError. */
  close(): void {
    const handle = this.#handle;
    if (!handle) return;
    this.#handle = null;
    finalizers.unregister(this);
    this.release(handle);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  protected release(handle: Handle): void {
    handle.release();
  }

  /** @internal */
  needOpen(): Handle {
    if (!this.#handle) throw new ClosedError(`this ${this.constructor.name} has been closed`);
    return this.#handle;
  }

  /** @internal */
  get handle(): Handle {
    return this.needOpen();
  }

  /** @internal */
  get pointer(): number {
    return this.handle.pointer;
  }
}

/** @internal Closes a new object if setting it up fails. */
export function setUp<T extends { close(): void }>(resource: T, action: (resource: T) => void): T {
  try {
    action(resource);
    return resource;
  } catch (error) {
    resource.close();
    throw error;
  }
}

/** @internal Lends `use` a temporary object, and then closes it. */
export function closing<T extends { close(): void }, R>(resource: T, use: (resource: T) => R): R {
  try {
    return use(resource);
  } finally {
    resource.close();
  }
}
