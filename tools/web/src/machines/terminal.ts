// A terminal, on a machine's serial console or on a bare CPU's output port.
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { Board, type WiredMachine } from "lib6x09";
import { html } from "../dom";
import { complain } from "../notice";
import type { Runner } from "../runner";
import type { View } from "./view";

const COLUMNS = 80;
const FONT_SIZES = { least: 10, most: 15 };
const CHARACTER_WIDTH = 0.6; // of the font's size
const MARGINS = 26;
const HYPERLINK = 8;
const TYPE_AHEAD = 8; // more waiting than this was pasted, not typed
const MAX_UNSHOWN_BYTES = 1 << 17;

function terminalView(
  take: () => Uint8Array,
  convertEol: boolean,
  send?: (text: string) => void,
): View {
  const screen = html("div");
  const element = html("div", { class: "terminal-frame" }, screen);
  const terminal = new Terminal({
    fontFamily: getComputedStyle(document.documentElement).getPropertyValue("--monospace"),
    theme: {
      background: "#10140f",
      foreground: "#c9f0bd",
      cursor: "#c9f0bd",
      selectionBackground: "#3c5a36",
    },
    convertEol,
    disableStdin: !send,
    cursorInactiveStyle: send ? "outline" : "none",
    scrollback: 2000,
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.parser.registerOscHandler(HYPERLINK, () => true); // a guest's text stays text
  terminal.attachCustomKeyEventHandler(({ key }) => key !== "Tab"); // Tab moves on; Ctrl+I sends one
  if (send) terminal.onData(send);

  // The programs of these machines expect 80 columns, so the font gives way first.
  const resizing = new ResizeObserver(() => {
    const dots = Math.floor(((element.clientWidth - MARGINS) * devicePixelRatio) / COLUMNS);
    const size = dots / devicePixelRatio / CHARACTER_WIDTH;
    terminal.options.fontSize = Math.min(Math.max(size, FONT_SIZES.least), FONT_SIZES.most);
    if (!terminal.element) terminal.open(screen);
    terminal.resize(COLUMNS, fit.proposeDimensions()?.rows ?? terminal.rows);
  });
  resizing.observe(element);

  // A guest can print faster than a terminal scrolls. What is dropped would have scrolled away.
  let unshown = new Uint8Array();
  let writing = false;
  const write = () => {
    const bytes = unshown;
    unshown = new Uint8Array();
    writing = bytes.length > 0;
    if (writing) terminal.write(bytes, write);
  };
  return {
    element,
    draw() {
      const bytes = take();
      const joined = new Uint8Array(unshown.length + bytes.length);
      joined.set(unshown);
      joined.set(bytes, unshown.length);
      unshown = joined.subarray(-MAX_UNSHOWN_BYTES);
      if (!writing) write();
    },
    close() {
      unshown = new Uint8Array();
      resizing.disconnect();
      terminal.dispose();
    },
  };
}

export function consoleView(runner: Runner, machine: WiredMachine): View {
  const take = () => {
    if (machine instanceof Board) machine.takeDiskErrors().forEach(complain);
    return machine.hasConsole ? machine.receive() : new Uint8Array();
  };
  // A board's software ends its lines with CR and LF, and may use LF alone to move down.
  return terminalView(take, !(machine instanceof Board), (text) => {
    runner.change(() => {
      const typed = text.length === 1 && machine.pending < TYPE_AHEAD;
      machine.send(new TextEncoder().encode(text === "\x7F" ? "\b" : text));
      if (typed) machine.hurry(); // so that a key can stop a listing
    });
  });
}

export function outputPortView({ machine, build }: Runner): View {
  const port = build.line.address("--output-port");
  if (port === undefined) {
    const text =
      "A bare CPU, with RAM throughout. To print, add --output-port ADDR to the comment that names it.";
    return { element: html("p", { class: "placeholder" }, text), draw: () => undefined };
  }
  const output: number[] = [];
  machine.onWrite(port, port, (_, byte) => output.push(byte));
  return terminalView(() => Uint8Array.from(output.splice(0)), true);
}
