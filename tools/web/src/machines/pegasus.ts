// The Pegasus: its screen, and its keyboard on the page or on the host's.
import type { Board, Picture } from "lib6x09";
import { useArrowKeys } from "../arrow-keys";
import { button, html } from "../dom";
import type { Runner } from "../runner";
import { leaveFocusAt, showPress, tap } from "./keys";
import type { View } from "./view";

const PHOSPHOR = "#8af0a4";
const CAPSLOCK = 0xbddf; // the monitor sets it when the letter keys give small letters

/** Two characters are what a key gives alone and with SHIFT. Anything else is a key's name. */
const ROWS = [
  "ESC 1! 2@ 3# 4$ 5% 6^ 7& 8* 9( 0) -_ =+ BACKSPACE",
  "TAB Qq Ww Ee Rr Tt Yy Uu Ii Oo Pp [] {} \\| `~",
  "CTRL Aa Ss Dd Ff Gg Hh Jj Kk Ll ;: '\" RETURN",
  "SHIFT Zz Xx Cc Vv Bb Nn Mm ,< .> /? DEL LINEFEED",
  "CAPSLOCK RAW INVERT SPACE BREAK NMI RESET",
].map((row) => row.split(" "));

const SHORT_LEGENDS: Record<string, string> = {
  BACKSPACE: "BS",
  LINEFEED: "LF",
  CAPSLOCK: "CAPS",
  INVERT: "INV",
  SPACE: "",
};
const HOST_KEYS: Record<string, string> = {
  Enter: "RETURN",
  Backspace: "BACKSPACE",
  Delete: "DEL",
  Escape: "ESC",
  Pause: "BREAK",
  " ": "SPACE",
};
const CURSOR_CODES: Record<string, string> = {
  ArrowUp: "\x05",
  ArrowDown: "\x18",
  ArrowRight: "\x04",
  ArrowLeft: "\x13",
};

function control(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) & 0x1f);
}

/** BASIC and Forth know only capitals, so letters keep their case only after CAPS LOCK. */
function typeText(board: Board, text: string): void {
  const keepsCase = Boolean(board.peek(CAPSLOCK));
  const asKeys = (letter: string) =>
    keepsCase && letter < "a" ? letter.toLowerCase() : letter.toUpperCase();
  board.type(text.replace(/\r?\n/g, "\r").replace(/[a-z]/gi, asKeys));
}

function makeKeyboard(
  runner: Runner,
  board: Board,
): { element: HTMLElement; caps: Map<string, HTMLElement> } {
  const caps = new Map<string, HTMLElement>();
  let modifier: string | undefined; // held for one key
  const hold = (key: string | undefined) => {
    modifier = key;
    for (const name of ["SHIFT", "CTRL"])
      caps.get(name)?.setAttribute("aria-pressed", String(name === key));
  };

  const press = (key: string) => {
    const held = modifier;
    hold((key === "SHIFT" || key === "CTRL") && key !== held ? key : undefined);
    if (key === "SHIFT" || key === "CTRL") return;
    if (key === "RESET") {
      board.discardInput();
      board.reset();
    } else if (key.length > 2) tap(board, key);
    else board.type(held === "CTRL" ? control(key) : key.charAt(held ? 1 : 0));
  };

  const makeCap = (key: string) => {
    const name = key.length > 2 ? key : key.charAt(0);
    const shifted = /^[^A-Z].$/.test(key) ? [html("small", {}, key.charAt(1))] : [];
    const attributes = { class: key.length > 2 ? "named" : "", "aria-label": name };
    const cap = button(
      attributes,
      () => runner.change(() => press(key)),
      ...shifted,
      SHORT_LEGENDS[name] ?? name,
    );
    caps.set(name, cap);
    return cap;
  };

  const rows = ROWS.map((row) => html("div", {}, ...row.map(makeCap)));
  const element = html(
    "div",
    { class: "keyboard", role: "group", "aria-label": "Pegasus keyboard" },
    ...rows,
  );
  hold(undefined);
  useArrowKeys(element, "button");
  return { element, caps };
}

function paint(canvas: HTMLCanvasElement, { pixels, width, height }: Picture): void {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.putImageData(new ImageData(pixels, width, height), 0, 0);
  pen.globalCompositeOperation = "multiply";
  pen.fillStyle = PHOSPHOR;
  pen.fillRect(0, 0, width, height);
}

export function pegasusView(runner: Runner, board: Board): View {
  const { width, height } = board.picture;
  const canvas = html("canvas", { width, height });
  const screen = html(
    "div",
    {
      class: "screen",
      tabindex: 0,
      role: "application",
      "aria-label": "Pegasus screen. Type here.",
    },
    canvas,
  );
  const keyboard = makeKeyboard(runner, board);
  leaveFocusAt(screen, keyboard.element);

  screen.addEventListener("keydown", (event) => {
    const { key, metaKey, altKey } = event;
    const ctrlKey = event.ctrlKey && !altKey; // with Alt, it is AltGr
    const named = HOST_KEYS[key];
    const cursor = CURSOR_CODES[key];
    if (metaKey || (ctrlKey && key === "v") || !(named ?? cursor ?? /^[!-~]$/.test(key))) return;
    event.preventDefault();
    showPress(keyboard.caps.get(named ?? key.toUpperCase()));
    if (event.repeat && board.pending > 0) return;
    runner.change(() => {
      if (named) tap(board, named);
      else typeText(board, cursor ?? (ctrlKey ? control(key) : key));
    });
  });
  screen.addEventListener("paste", ({ clipboardData }) =>
    runner.change(() => typeText(board, clipboardData?.getData("text") ?? "")),
  );

  let shown = "";
  return {
    element: html(
      "div",
      { class: "pegasus" },
      html("div", { class: "monitor" }, screen),
      keyboard.element,
    ),
    draw() {
      paint(canvas, board.picture);
      const { text } = board; // for a screen reader
      if (text !== shown) canvas.textContent = shown = text;
    },
  };
}
