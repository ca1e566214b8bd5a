// The text of --type, with the escapes that the 6x09 command takes.
import { Board, type WiredMachine } from "lib6x09";

const PIECE = /\\\{(.[^}]*)\}|\\x([0-9a-fA-F]{1,2})|\\([0-7]{1,3})|\\(.?)|[^\\]+/g;
const ESCAPES: Record<string, string> = {
  r: "\r",
  n: "\n",
  t: "\t",
  b: "\b",
  e: "\x1B",
  "\\": "\\",
};

export function queueTyping(machine: WiredMachine, text: string): void {
  for (const [piece, key, hex, octal, letter] of text.matchAll(PIECE)) {
    if (key !== undefined) {
      if (!(machine instanceof Board)) throw new Error(`--type: the ${machine.name} has no keys`);
      machine.tap(key);
    } else if (hex !== undefined || octal !== undefined) {
      const code = hex === undefined ? parseInt(piece.slice(1), 8) : parseInt(hex, 16);
      if (machine instanceof Board && machine.keys.length > 0)
        machine.type(String.fromCharCode(code));
      else machine.send([code]);
    } else if (letter === "w") {
      machine.pause(1);
    } else {
      const plain = letter === undefined ? piece : ESCAPES[letter];
      if (plain === undefined) throw new Error(`--type: bad escape '${piece}'`);
      machine.type(plain);
    }
  }
}
