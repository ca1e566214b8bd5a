// A microcontroller's pins: their levels, switches to drive them, and sliders for the analog ones.
import type { Level, MCU } from "lib6x09";
import { useArrowKeys } from "../arrow-keys";
import { button, html, setText } from "../dom";
import type { Runner } from "../runner";
import type { View } from "./view";
import { Waveforms } from "./waveforms";

const LEVEL_NAMES = new Map<Level, string>([
  [null, "floating"],
  [false, "low"],
  [true, "high"],
]);

function analogPins({ features }: MCU): string[] {
  if (features.includes("adc")) return ["an0", "an1", "an2", "an3", "vrl", "vrh"];
  return features.includes("comparators") ? Array.from({ length: 8 }, (_, bit) => `pd${bit}`) : [];
}

function slider(
  name: string,
  range: { max: number; step: number; value: number },
  unit: string,
  set: (value: number) => void,
): HTMLElement {
  const input = html("input", { type: "range", min: 0, ...range, "aria-label": name });
  const reading = html("span");
  const show = () =>
    setText(reading, `${input.valueAsNumber.toFixed(range.step < 1 ? 2 : 0)} ${unit}`);
  input.addEventListener("input", () => {
    show();
    set(input.valueAsNumber);
  });
  show();
  return html("div", { class: "slider" }, html("b", {}, name), input, reading);
}

function makeSliders(runner: Runner, mcu: MCU): HTMLElement[] {
  const given = runner.build.line.settings("--analog");
  const sliders = analogPins(mcu).map((pin) => {
    const value = Number(given[pin] ?? (pin === "vrh" ? 5 : 0));
    return slider(pin.toUpperCase(), { max: 5, step: 0.01, value }, "V", (volts) =>
      runner.change(() => mcu.setVoltage(pin, volts)),
    );
  });
  if (mcu.features.includes("pll"))
    sliders.push(
      slider("PLL", { max: 16000, step: 1, value: 0 }, "kHz", (rate) =>
        runner.change(() => mcu.setFrequency(rate * 1000)),
      ),
    );
  return sliders;
}

export function pinsView(runner: Runner, mcu: MCU): View {
  const waveforms = new Waveforms(mcu);

  const makeSwitch = (pin: string) => {
    let drive: Level = null;
    const position = html("small");
    const turn = () => {
      const next = drive === null ? false : drive ? null : true;
      mcu.setPin(pin, next);
      drive = next;
      setText(position, next === null ? "" : String(Number(next)));
    };
    return button(
      { class: "pin", "data-pin": pin },
      () => runner.change(turn),
      html("span", { class: "light" }, position),
      pin.toUpperCase(),
    );
  };
  const switches = new Map(Object.keys(mcu.pins).map((pin) => [pin, makeSwitch(pin)]));

  const rows = new Map<string, HTMLElement>();
  for (const [pin, control] of switches) {
    const [, port = "other", bit] = /^p([a-d])(\d)$/.exec(pin) ?? [];
    const row = rows.get(port) ?? html("div");
    rows.set(port, row);
    if (bit === undefined) {
      row.append(control);
    } else {
      control.style.gridArea = `1 / ${8 - Number(bit)}`;
      row.prepend(control);
    }
  }
  const ports = html(
    "div",
    { class: "ports", role: "group", "aria-label": "Pins" },
    ...rows.values(),
  );
  useArrowKeys(ports, "button");

  const heading = html(
    "div",
    { class: "silkscreen" },
    html("b", {}, mcu.name.toUpperCase()),
    html("span", {}, "Press a pin to drive it: 0, 1, off"),
  );
  const sliders = html("div", { class: "sliders" }, ...makeSliders(runner, mcu));
  return {
    element: html(
      "div",
      { class: "mcu" },
      html("div", { class: "chip" }, heading, ports, sliders),
      waveforms.element,
    ),
    draw() {
      for (const [pin, control] of switches) {
        const level = mcu.getPin(pin);
        const name = LEVEL_NAMES.get(level);
        if (!runner.debugger.replaying) waveforms.note(pin, level, mcu.cycles);
        const glow = runner.running ? waveforms.brightness(pin) : Number(level);
        control.style.setProperty("--glow", glow.toFixed(1));
        if (control.dataset.level === name) continue;
        control.dataset.level = name;
        control.ariaLabel = `${pin.toUpperCase()}, ${name ?? ""}`;
      }
      waveforms.draw();
    },
    close: () => waveforms.close(),
  };
}
