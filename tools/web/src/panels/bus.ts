// The bus cycles of the last instruction, one column each.
import type { BusCycle } from "lib6x09";
import { html } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import type { Panel } from "./panel";

const MAX_SHOWN = 64;

function table(cycles: readonly BusCycle[]): HTMLElement {
  const start = cycles[0]?.cycle ?? 0;
  const row = (heading: string, style: string, cell: (cycle: BusCycle) => string) =>
    html(
      "tr",
      { class: style },
      html("th", { scope: "row" }, heading),
      ...cycles.map((cycle) => html("td", { class: cycle.kind }, html("span", {}, cell(cycle)))),
    );
  const signals = ({ signals }: BusCycle) => signals.join(" ").toUpperCase();
  return html(
    "table",
    {},
    row("Cycle", "clock", ({ cycle }) => String(cycle - start + 1)),
    row("Address", "value", ({ address }) => hex(address, 4)),
    row("Data", "value", ({ value }) => hex(value, 2)),
    row("Use", "kind", ({ kind }) => kind),
    ...(cycles.some(signals) ? [row("Status", "signals", signals)] : []),
  );
}

export function busPanel(runner: Runner): Panel {
  const { machine } = runner;
  const element = html("div", { class: "bus" });

  function describe(cycles: readonly BusCycle[]): Node[] {
    const [first] = cycles;
    if (!first)
      return [
        html("p", { class: "hint" }, "Step to see what the CPU puts on its bus in each cycle."),
      ];
    const [instruction] = first.kind === "opcode" ? machine.disassemble(first.address, 1) : [];
    const interrupted =
      cycles.some(({ kind }) => kind === "vector") && instruction?.flow !== "interrupt";
    const title = interrupted
      ? "Entry to an interrupt"
      : (instruction?.text.replace(/\s+/, " ") ?? "The rest of an instruction");
    const count = `${cycles.length} ${cycles.length === 1 ? "cycle" : "cycles"}, from cycle ${first.cycle.toLocaleString("en")}`;
    const sampled = runner.running ? ", sampled once a second" : "";
    return [
      html("p", {}, html("code", {}, title), " ", html("span", { class: "hint" }, count, sampled)),
      html("div", { class: "scroller", tabindex: 0 }, table(cycles.slice(0, MAX_SHOWN))),
    ];
  }

  let shown: BusCycle[] | undefined;
  return {
    element,
    draw() {
      if (runner.busCycles !== shown) element.replaceChildren(...describe(runner.busCycles));
      shown = runner.busCycles;
    },
  };
}
