import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { machineInComment } from "../src/launch";
import { DEMO } from "./tree";

void test("the example names its machine", () => {
  assert.deepEqual(machineInComment(readFileSync(DEMO, "utf8")), [
    "--cpu", "mc6809", "--output-port", "FF00", "--exit-port", "FF01",
  ]);
});

void test("a comment may be in either style, with any line ends", () => {
  assert.deepEqual(machineInComment("* Clock\r* $ 6x09 debug --fast --mcu=mc68705p3 x.asm\r nop"), [
    "--mcu", "mc68705p3",
  ]);
});

void test("quotation marks work as in a shell", () => {
  const line = `; 6x09 run --board "my own.board" --type 'a --cpu b' --option='rom=$C000'`;
  assert.deepEqual(machineInComment(line), ["--board", "my own.board", "--option", "rom=$C000"]);
});

void test("a comment cannot make the debugger write files or carry out commands", () => {
  assert.deepEqual(machineInComment("; 6x09 debug --save x --cpu hd6309 -ex quit --trace=y"), [
    "--cpu", "hd6309",
  ]);
});

void test("other text names no machine", () => {
  assert.equal(machineInComment(' fcc "6x09 run --cpu hd6309"\n; 6x09 run it'), undefined);
});
