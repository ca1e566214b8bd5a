// The registers and the flags.
import { button, html } from "../dom";
import { hex } from "../format";
import type { Runner } from "../runner";
import { Field, parseValue } from "./field";
import type { Panel } from "./panel";

const FLAG_TITLES: Record<string, string> = {
  E: "Entire",
  F: "FIRQ mask",
  H: "Half carry",
  I: "IRQ mask",
  N: "Negative",
  Z: "Zero",
  V: "Overflow",
  C: "Carry",
};

export function registersPanel(runner: Runner): Panel {
  const { machine } = runner;
  const registers = Object.keys(machine.registers).map((name) => {
    const bits = machine.registerBits[name] ?? 16;
    const store = (text: string) =>
      runner.change(() => machine.setRegister(name, parseValue(machine, text, 2 ** bits)));
    return { name, digits: bits > 8 ? 4 : 2, field: new Field(name.toUpperCase(), store) };
  });
  const flags = Array.from(machine.flagNames).flatMap((letter, place) => {
    const title = FLAG_TITLES[letter];
    const mask = 0x80 >> place;
    return title
      ? [
          {
            mask,
            control: button(
              { title, "aria-label": title },
              () => runner.change(() => (machine.cc ^= mask)),
              letter,
            ),
          },
        ]
      : [];
  });

  const cells = registers.map(({ name, field }) =>
    html("label", {}, html("span", {}, name.toUpperCase()), field.input),
  );
  return {
    element: html(
      "div",
      {},
      html("div", { class: "registers" }, ...cells),
      html("div", { class: "flags" }, ...flags.map(({ control }) => control)),
    ),
    draw() {
      const now = machine.registers;
      const before = runner.running ? now : runner.before.registers;
      for (const { name, digits, field } of registers)
        field.show(hex(now[name] ?? 0, digits), now[name] !== before[name]);
      for (const { mask, control } of flags) {
        control.ariaPressed = String(Boolean(machine.cc & mask));
        control.classList.toggle("changed", Boolean((machine.cc ^ (before.cc ?? 0)) & mask));
      }
    },
  };
}
