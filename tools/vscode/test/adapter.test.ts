// `6x09 dap` under Microsoft's test client.
import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";
import assert from "node:assert/strict";
import { afterEach, beforeEach, test } from "node:test";
import { COMMAND, DEMO, lineOf } from "./tree";

const args = ["--cpu", "mc6809", "--output-port", "FF00", "--exit-port", "FF01", DEMO];
const thread = { threadId: 1 };
let client: DebugClient;

beforeEach(async () => {
  client = new DebugClient(COMMAND, "dap", "6x09");
  client.defaultTimeout = 60000;
  await client.start();
});

afterEach(() => client.stop());

async function stopAfter(request: () => Promise<unknown>, reason: string, line: number) {
  await Promise.all([client.assertStoppedLocation(reason, { path: DEMO, line }), request()]);
}

function stopAtEntry() {
  const launch = () => client.launch({ args, stopOnEntry: true });
  return stopAfter(
    () => Promise.all([client.configurationSequence(), launch()]),
    "entry",
    lineOf("start"),
  );
}

void test("an unknown request is an error", async () => {
  await assert.rejects(client.send("frob"), /not supported/);
});

void test("a program runs to its end, and its output arrives", async () => {
  let printed = "";
  client.on("output", (event: DebugProtocol.OutputEvent) => (printed += event.body.output));
  await Promise.all([
    client.waitForEvent("terminated"),
    client.configurationSequence(),
    client.launch({ args }),
  ]);
  assert.match(printed, /^(.{78}\n){27}$/); // COLUMNS and ROWS
});

void test("a breakpoint is hit, and the stack leads to it", async () => {
  await client.hitBreakpoint({ args }, { path: DEMO, line: lineOf("negate") });
  const { stackFrames } = (await client.stackTraceRequest(thread)).body;
  assert.deepEqual(
    stackFrames.slice(0, 3).map((frame) => frame.name),
    ["negate", "magnitude", "iterate"], // z_re is the first number to be negative
  );
});

void test("steps go forwards and backwards", async () => {
  const start = lineOf("start");
  await stopAtEntry();
  await stopAfter(() => client.nextRequest(thread), "step", start + 1);
  await stopAfter(() => client.stepInRequest(thread), "step", start + 2);
  await stopAfter(() => client.stepBackRequest(thread), "step", start + 1);
  await stopAfter(() => client.reverseContinueRequest(thread), "entry", start);
});

void test("a data breakpoint stops after the write, which memory shows", async () => {
  await stopAtEntry();
  const { dataId } = (await client.dataBreakpointInfoRequest({ name: "word(c_re)" })).body;
  assert.ok(dataId);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  await stopAfter(() => client.continueRequest(thread), "data breakpoint", lineOf("column") + 1);
  const where = { memoryReference: "0x0000", count: 2 };
  const read: DebugProtocol.ReadMemoryResponse = await client.send("readMemory", where);
  const data = read.body?.data ?? "";
  assert.equal(Buffer.from(data, "base64").readInt16BE(), -8600); // LEFT
});

void test("a register is changed", async () => {
  await stopAtEntry();
  const [registers] = (await client.scopesRequest({ frameId: 1 })).body.scopes;
  assert.ok(registers);
  const { variablesReference } = registers;
  await client.setVariableRequest({ variablesReference, name: "x", value: "300" });
  const { variables } = (await client.variablesRequest({ variablesReference })).body;
  assert.equal(variables.find((each) => each.name === "x")?.value, "$012C");
});
