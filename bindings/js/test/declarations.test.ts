/** What the package believes about the C headers, checked by clang. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as enums from "../dist/enums.js";
import { prototypes } from "../dist/library.js";
import { structs } from "../dist/structs.js";
import { source } from "./tree.js";

/** Compiles C for WebAssembly after all the public headers, and gives its assembly. */
function compile(lines: string[]): string {
  const headers = readdirSync(join(source, "include/6x09"))
    .filter((name) => name.endsWith(".h") && name !== "core.h")
    .map((name) => `#include <6x09/${name}>`);
  const words = ["--target=wasm32-wasi", "-std=c11", "-Iinclude", "-S", "-o-", "-xc", "-"];
  const input = [...headers, ...lines].join("\n");
  const done = spawnSync("clang", words, { cwd: source, input, encoding: "utf8" });
  assert.equal(done.stderr, "");
  return done.stdout;
}

function assertInC(pairs: (readonly [string, number])[]): void {
  compile(pairs.map(([expression, value]) => `_Static_assert(${expression} == ${value}, "");`));
}

test("constants have their values", () => {
  const constant = (prefix: string, name: string) =>
    `M6X09_${prefix}_${name.toUpperCase().replaceAll("-", "_")}`;
  const { STOPS, STATES, CYCLES, LINES, INTERRUPTS, REASONS, VALIDITIES, FLOWS, FORMATS } = enums;
  const counted = Object.entries<readonly string[]>({
    ...{ STOP: STOPS, STATE: STATES, CYCLE: CYCLES, LINE: LINES, INTERRUPT: INTERRUPTS },
    ...{ REASON: REASONS, VALIDITY: VALIDITIES, FLOW: FLOWS, FORMAT: FORMATS },
    MCU_REGION: enums.MCU_REGIONS,
  });
  const bits = (prefix: string, names: readonly string[], first = 0) =>
    names.map((name, bit) => [constant(prefix, name), 1 << (first + bit)] as const);
  assertInC([
    ...Object.entries(enums.C).map(([name, value]) => [`M6X09_${name}`, value] as const),
    ...counted.flatMap(([prefix, names]) =>
      names.map((name, value) => [constant(prefix, name), value] as const),
    ),
    ...bits("SIGNAL", enums.SIGNALS, enums.FIRST_SIGNAL_BIT),
    ...bits("MCU", enums.MCU_FEATURES),
    ...bits("BOARD", enums.BOARD_FEATURES),
  ]);
});

test("structs have their layouts", () => {
  assertInC(
    Object.entries(structs).flatMap(([name, { size, offsets }]) => [
      [`sizeof(m6x09_${name})`, size] as const,
      ...Object.entries(offsets).map(
        ([field, offset]) => [`offsetof(m6x09_${name}, ${field})`, offset] as const,
      ),
    ]),
  );
});

test("functions have their types", () => {
  const TYPES = {
    int: "i32",
    bool: "i32",
    text: "i32",
    textOrNull: "i32",
    bytes: "i32, i32",
    u64: "i64",
    double: "f64",
    void: "",
  };
  const names = Object.keys(prototypes).map((name) => `m6x09_${name}`);
  const assembly = compile([`void *used[] = {${names.join(", ")}};`]);
  for (const [name, { parameters, result, fails }] of Object.entries(prototypes)) {
    const types = [...parameters, ...(fails ? (["int"] as const) : [])].map((kind) => TYPES[kind]);
    const declared = new RegExp(`\\.functype\\s+m6x09_${name} (.*)`).exec(assembly)?.[1];
    assert.equal(declared, `(${types.join(", ")}) -> (${TYPES[result]})`, name);
  }
});
