// Runs a machine under the debugger, in slices short enough for the page to stay responsive.
import {
  Debugger,
  Profile,
  WiredMachine,
  type BusCycle,
  type Breakpoint,
  type Machine,
  type Report,
} from "lib6x09";
import type { Build } from "./build";
import { ExitPort } from "./exit-port";
import { hex, messageOf } from "./format";
import { attempt } from "./notice";

const BARE_CLOCK_RATE = 1_000_000; // a bare CPU has none of its own
const FULL_SPEED_RATIO = 1000; // a limit, so that a sleeping machine lets the host rest
const SLICE_CYCLES = 50_000;
const FIRST_SLICE_CYCLES = 200;
const COMMAND_CYCLES = 2_000_000;
const WORK_MS = { busy: 11, idle: 8 }; // in one frame
const IDLE_REST_MS = 50;
const MAX_CATCH_UP_MS = 100;
const SAMPLING_MS = 1000;

export type Motion = "run" | "step" | "stepOver" | "stepOut";
export type RunnerEvent = "frame" | "stop" | "edit";

/** What the panels compare with, to mark what has changed. */
interface State {
  registers: Record<string, number>;
  memory: (number | null)[];
  depth: number;
}

export class Runner {
  readonly machine: Machine;
  readonly debugger: Debugger;
  readonly profile: Profile | undefined;
  readonly clockRate: number;
  fullSpeed = false;
  running = false;
  status: string;
  /** Cycles a second, of late. */
  speed = 0;
  /** The state at the stop before this one. */
  before: State;
  /** Those of the instruction just before this stop or, while running, of a recent one. */
  busCycles: BusCycle[] = [];

  private atStop: State;
  private back = false;
  private readonly exitPort: ExitPort | undefined;
  private breakpoints = new Map<number, Breakpoint>();
  private frameTime = 0;
  private measured = { time: 0, cycles: 0 };
  private frameRequest = 0;
  private restTimer = 0;

  /** `show` is called after each frame's work, and whenever the paused machine has changed. */
  constructor(
    readonly build: Build,
    private readonly show: (event: RunnerEvent) => void,
  ) {
    this.machine = build.machine;
    this.status = build.isEmpty ? "No program yet" : "At the start";
    this.clockRate =
      this.machine instanceof WiredMachine ? this.machine.clockRate : BARE_CLOCK_RATE;
    const sources = (name: string) => (name === build.source.name ? build.source.text : null);
    this.debugger = new Debugger(this.machine, { history: true, sources });
    this.profile = build.program && new Profile(this.machine);
    this.before = this.atStop = this.capture();

    const exit = build.line.address("--exit-port");
    this.exitPort = exit === undefined ? undefined : new ExitPort(this.machine, exit);
  }

  go(motion: Motion, back = false): void {
    this.running = true;
    this.back = back;
    this.status = back ? "Running backwards" : "Running";
    this.exitPort?.clear();
    this.frameTime = performance.now();
    this.measured = { time: this.frameTime, cycles: this.machine.cycles };
    if (!this.advance(() => this.debugger[motion]({ back, cycles: FIRST_SLICE_CYCLES }))) return;
    this.show("edit");
    this.wake();
  }

  pause(): void {
    if (this.running) this.stop("Paused");
  }

  /** Changes the machine, as a key or an edited register does. Shows why if that is refused. */
  change(action: () => void): boolean {
    const done = attempt(action);
    this.show(this.running ? "frame" : "edit"); // so that the views drop a discarded future
    this.wake();
    return done;
  }

  /** Carries out a line of the terminal debugger's language, and returns what it prints. */
  execute(command: string): string {
    this.pause();
    const start = this.machine.cycles;
    this.exitPort?.clear();
    try {
      return this.debugger.execute(command, { cycles: COMMAND_CYCLES });
    } finally {
      if (this.machine.cycles === start) this.show("edit");
      else this.stop((this.machine.cycles > start ? this.exitPort?.status : null) ?? "Paused");
    }
  }

  setBreakpoints(addresses: ReadonlySet<number>): void {
    const alive = new Set(this.debugger.breakpoints.map(({ id }) => id)); // a command can delete one
    for (const [address, breakpoint] of this.breakpoints) {
      if (addresses.has(address) && alive.has(breakpoint.id)) continue;
      if (alive.has(breakpoint.id)) breakpoint.remove();
      this.breakpoints.delete(address);
    }
    for (const address of addresses)
      if (address < this.machine.size && !this.breakpoints.has(address))
        this.breakpoints.set(address, this.debugger.breakAt(address));
  }

  hasBreakpoint(address: number): boolean {
    return this.breakpoints.has(address);
  }

  /** Asks for the next frame now. A hidden page gets none, so call this when it shows again. */
  wake(): void {
    this.cancelFrame();
    if (this.running && !document.hidden)
      this.frameRequest = requestAnimationFrame(() => this.frame());
  }

  close(): void {
    this.running = false;
    this.cancelFrame();
    this.profile?.close();
    this.build.close();
  }

  private cancelFrame(): void {
    cancelAnimationFrame(this.frameRequest);
    clearTimeout(this.restTimer);
  }

  private frame(): void {
    const { machine } = this;
    const start = performance.now();
    const idle = !this.back && this.isIdle();
    const deadline = start + (idle ? WORK_MS.idle : WORK_MS.busy);
    const seconds = Math.min(start - this.frameTime, MAX_CATCH_UP_MS) / 1000;
    const goal =
      machine.cycles + seconds * this.clockRate * (this.fullSpeed && !idle ? FULL_SPEED_RATIO : 1);
    this.frameTime = start;

    do {
      const cycles = this.back
        ? SLICE_CYCLES
        : Math.min(Math.ceil(goal - machine.cycles), SLICE_CYCLES);
      if (cycles <= 0) break;
      if (!this.advance(() => this.debugger.resume(cycles))) return;
    } while (performance.now() < deadline);

    // Nothing can interrupt a bare CPU, so this is the end of its program.
    if (
      !(machine instanceof WiredMachine) &&
      !this.back &&
      (this.isAsleep() || this.jumpsToItself())
    ) {
      this.stop(
        this.isAsleep()
          ? `Finished: the CPU is in ${machine.state.toUpperCase()}`
          : "Finished: the program jumps to itself",
      );
      return;
    }
    if (!this.back)
      this.status =
        idle && machine instanceof WiredMachine && machine.idle ? "Waiting for input" : "Running";
    if (start - this.measured.time >= SAMPLING_MS) {
      this.measureSpeed(start);
      if (!this.back && !this.sampleBus()) return;
    }
    this.show("frame");
    if (idle) this.restTimer = window.setTimeout(() => this.wake(), IDLE_REST_MS);
    else this.wake();
  }

  /** Runs one slice, and says whether the motion goes on. */
  private advance(slice: () => Report): boolean {
    let report: Report;
    try {
      report = slice();
    } catch (error) {
      this.stop(messageOf(error));
      return false;
    }
    if (report.reason !== "budget") this.stop(this.describe(report));
    return report.reason === "budget";
  }

  private stop(status: string): void {
    this.running = false;
    this.cancelFrame();
    this.status = status;
    this.busCycles = [];
    attempt(() => (this.busCycles = this.debugger.lastCycles()));
    this.before = this.atStop;
    this.atStop = this.capture();
    this.show("stop");
  }

  private describe(report: Report): string {
    const { reason, access, address, interrupt, message } = report;
    const status = this.back ? undefined : this.exitPort?.status;
    if (status) return status;
    if (address !== null)
      return `${access === "write" ? "Write to" : "Read of"} ${hex(address, 4)}`;
    if (reason === "breakpoint") return "At a breakpoint";
    if (reason === "interrupt") return `Caught ${interrupt.toUpperCase()}`;
    if (reason === "undefined") return "At an undefined opcode";
    if (reason === "history-start") return message || "At the start of the history";
    return "Paused";
  }

  private capture(): State {
    return {
      registers: this.machine.registers,
      memory: Array.from({ length: this.machine.size }, (_, address) => this.machine.peek(address)),
      depth: this.debugger.frames.length,
    };
  }

  /** Watches the bus for one instruction, and says whether the motion goes on. */
  private sampleBus(): boolean {
    const { machine } = this;
    const seen: BusCycle[] = [];
    const hook = machine.onCycle(0, machine.size - 1, (address, value) => {
      seen.push({
        cycle: machine.cycles,
        address,
        value,
        kind: machine.cycleKind,
        signals: machine.signals,
      });
    });
    const goesOn = this.advance(() => this.debugger.resume(1));
    hook.remove();
    if (goesOn) this.busCycles = seen;
    return goesOn;
  }

  private measureSpeed(time: number): void {
    const elapsed = time - this.measured.time;
    this.speed = (Math.abs(this.machine.cycles - this.measured.cycles) * 1000) / elapsed;
    this.measured = { time, cycles: this.machine.cycles };
  }

  private isAsleep(): boolean {
    return ["cwai", "sync", "wait", "stop", "hcf"].includes(this.machine.state);
  }

  private jumpsToItself(): boolean {
    const [next] = this.machine.disassemble(this.machine.pc, 1);
    return next?.flow === "jump" && next.target === this.machine.pc;
  }

  private isIdle(): boolean {
    const { machine } = this;
    return (
      machine instanceof WiredMachine &&
      (machine.idle || (machine.pending === 0 && this.jumpsToItself()))
    );
  }
}
