// Shows one running machine: its picture, the debugger's panels and the editor's marks.
import { byId } from "./dom";
import type { Editor } from "./editor/editor";
import { CALLING_LINE, CURRENT_LINE } from "./editor/margins";
import type { View } from "./machines/view";
import { viewsOf } from "./machines/views";
import { busPanel } from "./panels/bus";
import { callsPanel } from "./panels/calls";
import { commandsPanel } from "./panels/commands";
import { disassemblyPanel } from "./panels/disassembly";
import { memoryPanel, type MemoryView } from "./panels/memory";
import type { Panel } from "./panels/panel";
import { registersPanel } from "./panels/registers";
import type { Runner, RunnerEvent } from "./runner";

const PANEL_INTERVAL_MS = 400; // while the machine runs

export class Display {
  private readonly views: View[];
  private readonly panels: Panel[];
  private panelTime = 0;

  constructor(
    private readonly runner: Runner,
    private readonly editor: Editor,
    memoryView: MemoryView,
    toggleBreakpoint: (address: number) => void,
  ) {
    const disassembly = disassemblyPanel(runner, toggleBreakpoint);
    const calls = callsPanel(runner, (address) => {
      disassembly.showAddress(address);
      this.reveal(address);
    });
    const panels = {
      disassembly,
      calls,
      registers: registersPanel(runner),
      memory: memoryPanel(runner, memoryView),
      bus: busPanel(runner),
      commands: commandsPanel(runner),
    };
    for (const [id, { element }] of Object.entries(panels))
      byId(id, HTMLElement).replaceChildren(element);
    this.panels = Object.values(panels);
    this.views = viewsOf(runner);
    byId("machine", HTMLElement).replaceChildren(...this.views.map(({ element }) => element));
  }

  get hasUnsavedWork(): boolean {
    return this.views.some((view) => view.hasUnsavedWork?.());
  }

  /** Says whether it drew more than the machine's picture. */
  draw(event: RunnerEvent): boolean {
    const { runner, editor } = this;
    const { build, profile } = runner;
    for (const view of this.views) view.draw();
    if (event === "frame" && performance.now() - this.panelTime < PANEL_INTERVAL_MS) return false;

    this.panelTime = performance.now();
    for (const panel of this.panels) panel.draw();
    editor.showCycles(profile?.byLine(build.source.name) ?? new Map());
    this.showCurrentLine(event === "stop");
    return true;
  }

  close(): void {
    for (const { element } of [...this.views, ...this.panels]) element.remove();
    for (const view of this.views) view.close?.();
  }

  /** Where PC has no source, as in a monitor, marks the innermost line that is waiting for it. */
  private showCurrentLine(reveal: boolean): void {
    const {
      running,
      machine,
      build,
      debugger: { frames },
    } = this.runner;
    const addresses = running ? [] : [machine.pc, ...frames.map(({ callAddress }) => callAddress)];
    const lines = addresses.map((address) => build.lineAt(address));
    const line = lines.find((found) => found !== undefined);
    this.editor.showCurrentLine(line, line === lines[0] ? CURRENT_LINE : CALLING_LINE);
    if (reveal && line !== undefined) this.editor.reveal(line);
  }

  private reveal(address: number): void {
    const line = this.runner.build.lineAt(address);
    if (line !== undefined) this.editor.reveal(line);
  }
}
