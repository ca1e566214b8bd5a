// The programs and board descriptions that come with the page.
import banked from "../../../examples/boards/banked.board";
import cartridge from "../../../examples/boards/cartridge.board";
import sbc6805 from "../../../examples/boards/6805-sbc.board";
import sixChip from "../../../examples/boards/six-chip.board";
import commonest from "../../../examples/commonest.asm";
import demo from "../../../examples/demo.asm";
import serial from "../../../examples/mcu/serial.asm";
import clock from "../examples/clock.asm";
import dimmer from "../examples/dimmer.asm";
import factors from "../examples/factors.asm";
import organ from "../examples/organ.asm";
import tiles from "../examples/tiles.asm";
import type { Source } from "./build";

export interface Example extends Source {
  title: string;
}

export const FIRST_EXAMPLE: Example = { title: "Tiles (Pegasus)", name: "tiles.asm", text: tiles };

export const EXAMPLES: readonly Example[] = [
  FIRST_EXAMPLE,
  { title: "Organ (SYM-1/69)", name: "organ.asm", text: organ },
  { title: "Dimmer (68705R3)", name: "dimmer.asm", text: dimmer },
  {
    title: "Serial on a pin (68705P3)",
    name: "serial.asm",
    text: `; 6x09 run --mcu mc68705p3 --uart tx=pa0,baud=9600\n;\n${serial}`,
  },
  { title: "Prime factors (6309 board)", name: "factors.asm", text: factors },
  { title: "Clock (described board)", name: "clock.asm", text: clock },
  { title: "Mandelbrot set (bare 6809)", name: "demo.asm", text: demo },
  { title: "A bug to find (bare 6809)", name: "commonest.asm", text: commonest },
];

export const NEW_PROGRAM = `; 6x09 run --cpu mc6809 --output-port FF00 --exit-port FF01

        org     $1000
start   ldx     #text
next    lda     ,x+
        beq     done
        sta     $FF00           ; prints a character
        bra     next
done    sta     $FF01           ; ends the run

text    fcc     "Hello, world"
        fcb     10,0
`;

export const DESCRIPTIONS: ReadonlyMap<string, string> = new Map([
  ["6805-sbc.board", sbc6805],
  ["banked.board", banked],
  ["cartridge.board", cartridge],
  ["six-chip.board", sixChip],
]);
