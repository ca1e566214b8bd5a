// The recent past of each pin that has changed, as a logic analyser shows it.
import type { Level, MCU } from "lib6x09";
import { html } from "../dom";

const MAX_CHANGES = 1 << 16; // for each pin
const SPANS = { "100 µs": 1e-4, "1 ms": 1e-3, "10 ms": 0.01, "100 ms": 0.1, "1 s": 1, "10 s": 10 };
const FIRST_SPAN = "1 s";
const ROW_HEIGHT = 20;
const NAME_WIDTH = 48;
const DIVISIONS = 10;
const SAMPLES = 97; // a prime, so as not to keep step with a signal
const PERSISTENCE_S = 0.065;

class Trace {
  readonly cycles: number[] = [];
  readonly levels: Level[] = [];

  /** Whatever was known from that cycle on belongs to a future that has been discarded. */
  add(level: Level, cycle: number): void {
    if ((this.cycles.at(-1) ?? 0) > cycle)
      this.cycles.length = this.levels.length = this.indexAt(cycle) + 1;
    if (this.levels.at(-1) === level) return;
    this.cycles.push(cycle);
    this.levels.push(level);
    if (this.cycles.length < 2 * MAX_CHANGES) return;
    this.cycles.splice(0, MAX_CHANGES);
    this.levels.splice(0, MAX_CHANGES);
  }

  /** The part of a time for which the level was high, going by evenly spread samples. */
  share(start: number, end: number): number {
    let high = 0;
    for (let i = 0; i < SAMPLES; i++)
      if (this.levels[this.indexAt(start + ((end - start) * i) / SAMPLES)]) high++;
    return high / SAMPLES;
  }

  /** The last change at or before a cycle, or -1. */
  indexAt(cycle: number): number {
    let [low, high] = [0, this.cycles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.cycles[middle] ?? 0) <= cycle) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}

export class Waveforms {
  readonly element: HTMLElement;
  private readonly canvas = html("canvas", { role: "img" });
  private readonly span = html(
    "select",
    { "aria-label": "Time shown" },
    ...Object.entries(SPANS).map(([name, value]) => html("option", { value }, name)),
  );
  private readonly hold = html("input", { type: "checkbox" });
  private readonly traces: Map<string, Trace>;
  private readonly resizing = new ResizeObserver(() => this.draw());

  constructor(private readonly mcu: MCU) {
    this.traces = new Map(Object.keys(mcu.pins).map((pin) => [pin, new Trace()]));
    mcu.onPin((pin, level, cycle) => this.note(pin, level, cycle));
    this.span.value = String(SPANS[FIRST_SPAN]);
    const controls = html(
      "div",
      { class: "silkscreen" },
      html("b", {}, "Waveforms"),
      html("label", {}, this.hold, "End at the last change"),
      this.span,
    );
    controls.addEventListener("change", () => this.draw());
    this.element = html("div", { class: "waveforms" }, controls, this.canvas);
    this.resizing.observe(controls);
  }

  note(pin: string, level: Level, cycle: number): void {
    this.traces.get(pin)?.add(level, cycle);
  }

  /** How bright a lamp on the pin would look, from 0 to 1. */
  brightness(pin: string): number {
    const { cycles, clockRate } = this.mcu;
    return this.traces.get(pin)?.share(cycles - PERSISTENCE_S * clockRate, cycles) ?? 0;
  }

  draw(): void {
    const { canvas, mcu } = this;
    const shown = [...this.traces].filter(([, trace]) => trace.cycles.length > 1);
    const [width, height] = [canvas.clientWidth, Math.max(shown.length, 1) * ROW_HEIGHT];
    const pen = canvas.getContext("2d");
    if (!pen || width <= NAME_WIDTH) return;
    canvas.style.height = `${height}px`;
    canvas.ariaLabel = `Waveforms of ${shown.map(([pin]) => pin.toUpperCase()).join(", ") || "no pin"}`;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    pen.fillStyle = "#9db0a6";
    if (shown.length === 0) {
      pen.fillText("A pin shows here once it changes.", 0, 14);
      return;
    }

    const columns = width - NAME_WIDTH;
    const span = Number(this.span.value) * mcu.clockRate;
    const now = mcu.cycles;
    const lastChange = Math.max(...shown.map(([, trace]) => trace.cycles[trace.indexAt(now)] ?? 0));
    const end = this.hold.checked ? Math.min(lastChange + span / DIVISIONS, now) : now;
    for (const [row, [pin]] of shown.entries())
      pen.fillText(pin.toUpperCase(), 0, row * ROW_HEIGHT + 14);
    pen.fillStyle = "#ffffff14";
    for (let line = 0; line < DIVISIONS; line++)
      pen.fillRect(NAME_WIDTH + Math.round((columns * line) / DIVISIONS), 0, 1, height);
    pen.translate(NAME_WIDTH, 4);
    for (const [, trace] of shown) {
      drawTrace(pen, trace, end - span, span / columns, columns);
      pen.translate(0, ROW_HEIGHT);
    }
  }

  close(): void {
    this.resizing.disconnect();
  }
}

/** Goes from change to change, but by a pixel at least, so the cost does not grow with the rate. */
function drawTrace(
  pen: CanvasRenderingContext2D,
  trace: Trace,
  start: number,
  cyclesPerPixel: number,
  columns: number,
): void {
  const swing = ROW_HEIGHT - 8;
  for (let x = 0; x < columns;) {
    const index = trace.indexAt(start + x * cyclesPerPixel);
    const change = ((trace.cycles[index + 1] ?? Infinity) - start) / cyclesPerPixel;
    const next = Math.min(Math.max(Math.ceil(change), x + 1), columns);
    const level = trace.levels[index];
    pen.fillStyle = "#6fe39a22";
    if (level) pen.fillRect(x, 0, next - x, swing);
    pen.fillStyle = level === null ? "#6d7d75" : "#6fe39a";
    if (level !== undefined)
      pen.fillRect(x, level === null ? swing / 2 : level ? 0 : swing, next - x, 1);
    if (level !== undefined && change <= columns) pen.fillRect(next - 1, 0, 1, swing + 1);
    x = next;
  }
}
