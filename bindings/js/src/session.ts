/** The terminal debugger's command language. */
import { type Include, READER } from "./assembler.js";
import { SINK } from "./callbacks.js";
import type { Debugger } from "./debugger.js";
import { C } from "./enums.js";
import { c, check } from "./library.js";
import { FOR_EVER } from "./machine.js";
import { Handle, Resource } from "./resource.js";
import { decode, join } from "./wasm.js";

export class Session extends Resource {
  private readonly output: Uint8Array[];
  private readonly users: number[];

  constructor(
    private readonly owner: Debugger,
    sources: Include,
  ) {
    const { machine } = owner;
    const output: Uint8Array[] = [];
    const show = machine.guard.add((piece: Uint8Array) => output.push(piece));
    const read = machine.guard.add(sources);
    const pointer = c.session_new(owner.pointer, machine.symbols.pointer, SINK(), show);
    super(new Handle(pointer, c.session_free, owner.handle));
    this.output = output;
    this.users = [show, read];
    c.session_set_files(pointer, READER(), 0, read);
    check(c.machine_add_commands(machine.pointer, pointer), "the machine's commands");
  }

  protected override release(handle: Handle): void {
    const { guard } = this.owner.machine;
    guard.whenIdle(() => {
      handle.release();
      for (const user of this.users) guard.remove(user);
    });
  }

  execute(commands: string, cycles: number): string {
    const { pointer } = this;
    this.output.length = 0;
    for (const line of commands.split("\n").filter((each) => each.trim())) {
      this.owner.control(() => {
        c.session_execute(pointer, line);
        this.pursue(pointer, cycles);
      });
    }
    return decode(join(this.output));
  }

  /** A breakpoint's commands may run on, within the same `cycles`. */
  private pursue(pointer: number, cycles: number): void {
    const { machine } = this.owner;
    const interrupted = () => machine.guard.failed || this.closed;
    for (let left = cycles; c.session_get_state(pointer) === C.SESSION_RUNNING; ) {
      if (interrupted() || left <= 0) {
        c.session_stop(pointer, interrupted() ? "Interrupted" : "Out of cycles");
        continue;
      }
      const start = machine.cycles;
      const { replaying } = this.owner;
      const wantsMore = c.session_run(pointer, BigInt(Math.min(left, FOR_EVER)));
      if (interrupted()) continue;
      left -= Math.abs(machine.cycles - start);
      if (!wantsMore) c.session_stop(pointer, null);
      else if (left === Infinity && !replaying && machine.cycles >= start) {
        c.session_stop(pointer, "The CPU sleeps with nothing to wake it");
      }
    }
  }
}
