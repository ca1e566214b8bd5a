/** A board's jacks, and the tapes at them. */
import { collect } from "./callbacks.js";
import { inRange } from "./checks.js";
import { C } from "./enums.js";
import { StateError } from "./errors.js";
import { c } from "./library.js";
import { Handle } from "./resource.js";
import { type Data, toBytes } from "./wasm.js";
import type { WiredMachine } from "./wired.js";

/** A signal that starts at `level` and flips at each of `edges`, in cycles from its start. */
export interface Waveform {
  cycles: number;
  level: boolean;
  edges: number[];
}

/** @internal */
export class Deck {
  private readonly tapes = new Map<number, Handle>();

  constructor(private readonly machine: WiredMachine) {}

  private get board(): number {
    return c.machine_board(this.machine.pointer);
  }

  /** The machine keeps a tape for as long as it is connected. */
  private connect(jack: number, tape: Handle | null): void {
    const { handle, guard } = this.machine;
    guard.call(() => c.board_connect(this.board, jack, tape?.pointer ?? 0));
    const replaced = this.tapes.get(jack);
    this.tapes.delete(jack);
    if (replaced) handle.drop(replaced);
    if (!tape) return;
    this.tapes.set(jack, tape);
    handle.keep(tape);
  }

  private connectNew(jack: number, fill?: (tape: number) => unknown): void {
    const tape = new Handle(c.tape_new(this.machine.clockRate), c.tape_free);
    tape.use((pointer) => {
      fill?.(pointer);
      this.connect(jack, tape);
    });
  }

  /** Disconnects a recording, which completes it, and lends it to `use`. */
  private finish<T>(jack: number, use: (tape: number) => T): T {
    this.machine.needOpen();
    const tape = this.tapes.get(jack);
    if (!tape) throw new StateError("nothing is being recorded");
    return tape.share().use((pointer) => {
      this.connect(jack, null);
      return use(pointer);
    });
  }

  play(wav: Data): void {
    this.machine.change(() => {
      this.connectNew(C.JACK_TAPE_IN, (tape) => c.tape_read_wav(tape, toBytes(wav)));
    });
  }

  eject(): void {
    this.machine.change(() => this.connect(C.JACK_TAPE_IN, null));
  }

  get playing(): { position: number; length: number } | null {
    const { clockRate } = this.machine;
    const tape = this.tapes.get(C.JACK_TAPE_IN);
    if (!tape) return null;
    return {
      position: Number(c.board_tape_position(this.board)) / clockRate,
      length: Number(c.tape_length(tape.pointer)) / clockRate,
    };
  }

  record(jack: number): void {
    this.connectNew(jack);
  }

  endRecording(jack: number, rate: number): Uint8Array<ArrayBuffer> {
    inRange(rate, C.WAV_MAX_RATE, "the rate", C.WAV_MIN_RATE);
    return this.finish(jack, (tape) =>
      collect((...sink) => c.tape_write_wav(tape, rate, 16, 1, ...sink)),
    );
  }

  takeSound(): Waveform {
    if (!this.tapes.has(C.JACK_SOUND)) this.record(C.JACK_SOUND);
    return this.finish(C.JACK_SOUND, (tape) => {
      this.record(C.JACK_SOUND);
      const edges = [];
      // M6X09_NEVER comes back as -1.
      for (let tick = 0n; (tick = c.tape_next_edge(tape, tick)) >= 0; ) edges.push(Number(tick));
      return { cycles: Number(c.tape_length(tape)), level: c.tape_level(tape, 0n), edges };
    });
  }
}
