// The address at which a write ends a bare CPU's program.
import type { Machine } from "lib6x09";

export class ExitPort {
  private written: number | undefined;

  constructor(machine: Machine, address: number) {
    const end = (_: number, code: number) => {
      this.written = code;
      machine.stop();
    };
    machine.onWrite(address, address, end, { essential: true }); // it ends in the past too
  }

  /** Comes before a motion. */
  clear(): void {
    this.written = undefined;
  }

  /** What to say if it ended the motion. One that goes backwards passes it. */
  get status(): string | undefined {
    if (this.written === undefined) return undefined;
    return this.written ? `Finished with status ${this.written}` : "Finished";
  }
}
