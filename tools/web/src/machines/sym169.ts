// The SYM-1/69: six digits, the keypad, the DEBUG light and the beeper.
import type { Board } from "lib6x09";
import { useArrowKeys } from "../arrow-keys";
import { button, html, svg } from "../dom";
import type { Runner } from "../runner";
import { leaveFocusAt, showPress, tap } from "./keys";
import { Speaker } from "./speaker";
import type { View } from "./view";

/** Each key's name, and what it means after SHIFT. */
const KEYS = [
  "C:CALC, D:DEP, E:EXEC, F:FILL, MEM:WP, LD2:LD 1, RST:",
  "8:JUMP, 9:VER, A:ASCII, B:B MOV, REG:SAV P, SAV2:SAV 1, ON:DEBUG",
  "4:USR 4, 5:USR 5, 6:USR 6, 7:USR 7, GO:LD P, RIGHT:←, OFF:DEBUG",
  "0:USR 0, 1:USR 1, 2:USR 2, 3:USR 3, CR:S DBL, -:+, SHIFT:",
].flatMap((row) => row.split(", ").map((key) => key.split(":")));

const LEGENDS: Record<string, string> = { LD2: "LD 2", SAV2: "SAV 2", RIGHT: "→", "-": "−" };
const HOST_KEYS: Record<string, string> = {
  Enter: "CR",
  ArrowRight: "RIGHT",
  "!": "RST",
  "[": "ON",
  "]": "OFF",
  "{": "LD2",
  "}": "SAV2",
  G: "GO",
  R: "REG",
  M: "MEM",
};

/** Segments a to g, and the point. */
const SEGMENTS = [
  "M9 5l3-3h18l3 3-3 3H12z",
  "M34 6l3 3v19l-3 3-3-3V9z",
  "M34 33l3 3v19l-3 3-3-3V36z",
  "M9 59l3-3h18l3 3-3 3H12z",
  "M8 33l3 3v19l-3 3-3-3V36z",
  "M8 6l3 3v19l-3 3-3-3V9z",
  "M9 32l3-3h18l3 3-3 3H12z",
  "M41 59a3 3 0 1 0 6 0 3 3 0 1 0-6 0",
];

export function symView(runner: Runner, board: Board): View {
  const digits = board.segments.map(() => SEGMENTS.map((d) => svg("path", { d })));
  const shapes = digits.map((paths, place) =>
    svg("g", { transform: `translate(${10 + 56 * place}) skewX(-7)` }, ...paths),
  );
  const display = html(
    "div",
    { class: "digits", tabindex: 0, role: "application" },
    svg("svg", { viewBox: "0 0 340 64" }, ...shapes),
  );

  const caps = new Map<string, HTMLElement>();
  for (const [name = "", shifted = ""] of KEYS) {
    const attributes = { class: /^[0-9A-F]$/.test(name) ? "digit" : "", "aria-label": name };
    caps.set(
      name,
      button(
        attributes,
        () => runner.change(() => tap(board, name)),
        html("small", {}, shifted),
        LEGENDS[name] ?? name,
      ),
    );
  }
  const keypad = html(
    "div",
    { class: "keypad", role: "group", "aria-label": "Keypad" },
    ...caps.values(),
  );
  useArrowKeys(keypad, "button");
  leaveFocusAt(display, keypad);

  const speaker = new Speaker(board.clockRate);
  const light = html("span", { class: "light" });
  const heading = html(
    "div",
    { class: "silkscreen" },
    html("b", {}, "SYM-1/69"),
    html("span", {}, light, "DEBUG"),
    speaker.control,
  );
  const element = html("div", { class: "sym" }, heading, display, keypad);

  element.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
    const name = HOST_KEYS[key] ?? key;
    const character = key === "ArrowLeft" ? "<" : key;
    const clicks = event.target !== display && key === "Enter";
    if (
      event.ctrlKey ||
      event.metaKey ||
      event.repeat ||
      clicks ||
      !(caps.has(name) || /^[!-~]$/.test(character))
    )
      return;
    event.preventDefault();
    showPress(caps.get(name));
    runner.change(() => (caps.has(name) ? tap(board, name) : board.type(character)));
  });

  let shown = "";
  return {
    element,
    draw() {
      const { segments, debugLight } = board;
      speaker.play(board.takeSound());
      light.classList.toggle("lit", debugLight);
      if (segments.join() === shown) return;
      shown = segments.join();
      display.ariaLabel = `Display: ${board.text.trim()}`;
      for (const [place, paths] of digits.entries())
        for (const [bit, path] of paths.entries())
          path.classList.toggle("lit", Boolean(((segments[place] ?? 0) >> bit) & 1));
    },
    close: () => speaker.close(),
  };
}
