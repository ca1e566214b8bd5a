// Where the tests find the command and the example. The variables are those of `make check`.
import { readFileSync } from "node:fs";
import * as path from "node:path";

export const EXTENSION = path.resolve(__dirname, "../..");
const SOURCE = process.env.M6X09_SOURCE ?? path.resolve(EXTENSION, "../..");
export const COMMAND = path.join(process.env.M6X09_BUILD ?? path.join(SOURCE, "build"), "6x09");
export const DEMO = path.join(SOURCE, "examples", "demo.asm");

/** The number of the first line of the example that starts with this text. */
export function lineOf(start: string): number {
  return readFileSync(DEMO, "utf8").split("\n").findIndex((line) => line.startsWith(start)) + 1;
}
