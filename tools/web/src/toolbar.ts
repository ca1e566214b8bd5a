// The buttons and keys that run the machine, and the line that says what it is doing.
import { button, byId, html, setText, svg } from "./dom";
import { megahertz } from "./format";
import type { Motion, Runner } from "./runner";
import type { Workbench } from "./workbench";

const ICONS = {
  restart: "M3 8a5 5 0 1 0 1.8-3.8M4.5 1.5v3h3",
  pause: "M5.5 3v10M10.5 3v10",
  run: "M4.5 2.5v11l8.5-5.5z",
  stepOver: "M2 9a6 6 0 0 1 11.5-1.5M14 3.5v4h-4M8 12.5v.01",
  step: "M3 2h2a3 3 0 0 1 3 3v5M5 7.5l3 3 3-3M8 14v.01",
  stepOut: "M5 10.5V8a3 3 0 0 1 3-3h5M10.5 2l3 3-3 3M5 14v.01",
};

/** With Ctrl, each key goes backwards. */
const MOTIONS: { motion: Motion; key: string; forwards: string; backwards: string }[] = [
  { motion: "run", key: "F8", forwards: "Continue", backwards: "Run backwards" },
  { motion: "step", key: "F11", forwards: "Step", backwards: "Step back" },
  { motion: "stepOver", key: "F10", forwards: "Step over", backwards: "Step back over" },
  { motion: "stepOut", key: "Shift+F11", forwards: "Step out", backwards: "Step back out" },
];

function icon(name: keyof typeof ICONS): SVGElement {
  return svg(
    "svg",
    { viewBox: "0 0 16 16", class: "icon", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

export class Toolbar {
  /** By a key's name, such as "Ctrl+F10". */
  readonly keys = new Map<string, () => void>();
  private readonly restart: HTMLButtonElement;
  private readonly toggle: HTMLButtonElement;
  private readonly motions: HTMLButtonElement[];
  private readonly speed = byId("full-speed", HTMLInputElement);

  constructor(private readonly workbench: Workbench) {
    const control = (
      label: string,
      key: string,
      action: () => void,
      ...content: (Node | string)[]
    ) => {
      this.keys.set(key, action);
      return button({ "aria-label": label, title: `${label} (${key})` }, action, ...content);
    };
    const forwards = MOTIONS.slice(1).map(({ motion, key, forwards }) =>
      control(forwards, key, () => this.go(motion, false), icon(motion)),
    );
    const backwards = MOTIONS.map(({ motion, key, backwards }) =>
      control(backwards, `Ctrl+${key}`, () => this.go(motion, true), icon(motion)),
    );
    this.restart = control(
      "Assemble and run",
      "Ctrl+Enter",
      () => workbench.restart(),
      icon("restart"),
      html("span", {}, "Assemble and run"),
    );
    this.toggle = control("Pause", "F8", () => this.go("run", false));
    this.keys.set("Ctrl+Shift+Enter", () => workbench.restart({ paused: true }));
    this.motions = [...forwards, ...backwards, this.toggle];

    this.restart.id = "restart";
    this.toggle.id = "toggle";
    byId("controls", HTMLElement).append(
      this.restart,
      html("div", { class: "group backwards" }, ...backwards.reverse()),
      html("div", { class: "group" }, this.toggle, ...forwards),
    );
    this.speed.addEventListener("change", () => this.draw());
  }

  draw(): void {
    const { runner, editor } = this.workbench;
    if (runner) runner.fullSpeed = this.speed.checked;
    for (const control of this.motions) control.disabled = !runner;
    this.restart.classList.toggle("primary", editor.edited);

    const label = runner?.running ? "Pause" : "Continue";
    if (this.toggle.textContent !== label) {
      this.toggle.replaceChildren(icon(runner?.running ? "pause" : "run"), html("span", {}, label));
      this.toggle.ariaLabel = label;
      this.toggle.title = `${label} (F8)`;
    }
    const status = byId("status", HTMLElement);
    status.className = runner?.running ? "running" : "";
    setText(
      status,
      runner ? runner.status + (editor.edited ? ", without your edits" : "") : "Not started",
    );
    setText(byId("figures", HTMLElement), runner ? figures(runner) : "");
  }

  /** While the machine runs, any of these pauses it. */
  private go(motion: Motion, back: boolean): void {
    const { runner } = this.workbench;
    if (runner?.running) runner.pause();
    else runner?.go(motion, back);
  }
}

function figures({ running, speed, machine }: Runner): string {
  if (running) return speed ? megahertz(speed) : "";
  return `cycle ${machine.cycles.toLocaleString("en")}`;
}
