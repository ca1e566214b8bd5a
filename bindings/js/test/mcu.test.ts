import assert from "node:assert/strict";
import { test } from "node:test";
import * as lib from "lib6x09";
import { MCU } from "lib6x09";
import { read, text } from "./tree.js";

const COPY = " lda #$FF\n sta $05\nloop lda $00\n sta $01\n bra loop\n"; // port A to port B
const PASS = 4 + 5 + 4;

function start(code: string, part = "mc68705p3", origin = 0x80): MCU {
  const mcu = new MCU(part);
  mcu.load(`${code}\n org ${mcu.size - 2}\n fdb ${origin}\n`, { address: origin });
  mcu.reset();
  return mcu;
}

test("every part can be made, and takes options", () => {
  for (const part of lib.PARTS) assert.equal(new MCU(part).name, part);
  const mcu = new MCU("mc6805p2", { clock: 2_000_000, timerPin: true });
  assert.deepEqual([mcu.clockRate, mcu.options.timerPin], [500_000, 1]);
  assert.deepEqual([mcu.regionAt(0), mcu.regionAt(0x7f)], ["registers", "ram"]);
  assert.throws(() => new MCU("mc6805p2", { speed: 1 }), /no option 'speed'/);
  assert.throws(() => mcu.erase(), lib.UnsupportedError);
  mcu.addNames();
  assert.equal(mcu.symbols.get("PORTB"), 1);
});

test("ports and pins are driven and read", () => {
  const mcu = start(COPY);
  assert.deepEqual([mcu.pins.pb0, "pd0" in mcu.pins], [null, false]);
  mcu.setPort("a", 0xa4);
  mcu.pins.pa0 = true;
  mcu.run(100);
  assert.deepEqual([mcu.getPort("b"), mcu.pins.pb0, mcu.getPin("PB1")], [0xa5, true, false]);
  assert.throws(() => (mcu.pins.pd0 = true), TypeError);
  assert.throws(() => mcu.setPin("pa0", "high" as never), TypeError);
});

test("timed inputs give timed outputs", () => {
  const mcu = start(COPY);
  mcu.setPort("a", 0);
  mcu.run(100);
  const changes: unknown[] = [];
  const hook = mcu.onPin((pin, level, cycle) => {
    changes.push([pin, level, Math.floor(cycle / 1000), cycle % 1000 < 2 * PASS]);
  }, "pb0");
  mcu.at(2000, () => mcu.setPort("a", 0));
  mcu.at(1000, () => mcu.setPort("a", 3));
  mcu.at(2500, () => mcu.setPort("a", 1)).remove();
  mcu.run(3000);
  hook.remove();
  mcu.setPort("a", 1);
  mcu.run(100);
  assert.deepEqual(changes, [
    ["pb0", true, 1, true],
    ["pb0", false, 2, true],
  ]);
});

test("an alarm may throw, or set itself again", () => {
  const mcu = start(COPY);
  let rings = 0;
  const ring = () => {
    rings++;
    mcu.at(0, ring);
  };
  mcu.at(500, () => JSON.parse("{"));
  mcu.at(500, ring);
  assert.throws(() => mcu.run(), SyntaxError);
  assert.equal(mcu.run(100), "budget");
  assert.ok(rings > 0 && rings < 200);
});

test("a voltage is converted", () => {
  const mcu = start("loop clr $0E\nwait brclr 7,$0E,wait\ndone bra done", "mc68705r3");
  assert.ok(mcu.features.includes("adc"));
  mcu.setVoltage("an0", 1);
  mcu.run(200);
  assert.equal(mcu.peek(0x0f), 255 / 5);
  assert.throws(() => mcu.setVoltage("an0", NaN), lib.OutOfRangeError);
});

test("a 68HC05's SCI is its console", () => {
  const mcu = new MCU("mc68hc705c8a");
  mcu.load(read("tests/snapshots/programs/hc05.asm"), { name: "hc05.asm" });
  mcu.reset();
  mcu.type("hello");
  mcu.run(200_000);
  assert.deepEqual([mcu.hasConsole, text(mcu.receive())], [true, "HELLO"]);
});

test("two pins become a console", () => {
  const mcu = start(COPY); // which echoes each bit
  mcu.connectUart({ rx: "pa0", tx: "pb0", baud: 300 });
  mcu.send([0x55, 0xc3]);
  mcu.settle(2);
  assert.deepEqual([...mcu.receive()], [0x55, 0xc3]);
});

test("functions serve the external bus", () => {
  const mcu = new MCU("mc146805e2");
  const memory = new Uint8Array(0x2000);
  memory.set([0xa6, 0x42, 0xc7, 0x08, 0x00], 0x1000); // LDA #$42, STA $800
  memory.set([0x10, 0x00], 0x1ffe);
  mcu.connectBus({ read: (at) => memory[at] ?? 0, write: (at, value) => (memory[at] = value) });
  mcu.reset();
  mcu.run(7);
  assert.equal(memory[0x800], 0x42);
});
