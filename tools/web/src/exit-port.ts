// The address at which a write ends a bare CPU's program.
import type { Breakpoint, Debugger, Report } from "lib6x09";

export class ExitPort {
  private written: number | undefined;
  private watchpoint: Breakpoint | undefined;

  constructor(
    private readonly debugging: Debugger,
    private readonly address: number,
  ) {
    debugging.machine.onWrite(address, address, (_, code) => {
      this.written = code;
      debugging.machine.stop();
    });
  }

  /** Comes before a motion. Hooks are not called in the past, so there it takes a watchpoint. */
  arm(back: boolean): void {
    this.written = undefined;
    if (!back && this.debugging.replaying) this.watchpoint = this.debugging.watch(this.address);
  }

  disarm(): void {
    this.watchpoint?.remove();
    this.watchpoint = undefined;
  }

  /** The exit status, if this is what ended a motion. */
  statusIn({ breakpoint, value }: Report): number | undefined {
    return breakpoint && breakpoint.id === this.watchpoint?.id ? (value ?? 0) : this.written;
  }
}
