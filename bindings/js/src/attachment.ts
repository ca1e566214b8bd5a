/** The base of Debugger, Profile and Trace. */
import { show } from "./checks.js";
import { Machine } from "./machine.js";
import { Handle, Resource } from "./resource.js";

/** An object that works on a machine, and lasts until it or the machine is closed. */
export abstract class Attachment extends Resource {
  readonly machine: Machine;

  /** @internal */
  constructor(machine: Machine, make: (cpu: number) => number, free: (pointer: number) => void) {
    if (!(machine instanceof Machine)) {
      throw new TypeError(`a CPU, an MCU or a Board is needed, not ${show(machine)}`);
    }
    super(new Handle(make(machine.cpu), free, machine.handle));
    this.machine = machine;
    machine.attachments.add(this);
  }

  /** @internal */
  protected override release(handle: Handle): void {
    this.machine.attachments.delete(this);
    this.machine.guard.whenIdle(() => handle.release());
  }

  /** @internal The machine is about to be changed. */
  expectChange?(): void;

  /** @internal The machine has gone to a snapshot. */
  restored?(): void;
}
