/** The C structs that cross the boundary, laid out as clang does for wasm32. */
import { stringAt, withBlock, words } from "./wasm.js";

const SIZES = { u8: 1, u16: 2, u32: 4, i32: 4, u64: 8 };

/** A number, or so many bytes that hold a string. */
type Field = keyof typeof SIZES | number;
type Values<F> = { [Name in keyof F]: F[Name] extends number ? string : number };

function readField(field: Field, at: number): number | string {
  if (field === "u8") return words.getUint8(at);
  if (field === "u16") return words.getUint16(at, true);
  if (field === "u32") return words.getUint32(at, true);
  if (field === "i32") return words.getInt32(at, true);
  return field === "u64" ? Number(words.getBigUint64(at, true)) : stringAt(at);
}

function writeField(field: Field, at: number, value: number): void {
  if (field === "u8") words.setUint8(at, value);
  else if (field === "u16") words.setUint16(at, value, true);
  else if (field === "u64") words.setBigUint64(at, BigInt(value), true);
  else words.setUint32(at, value, true);
}

/** One that starts with its `size`, which is left out of `fields`. */
export class Struct<F extends Record<string, Field>> {
  readonly offsets = {} as Record<keyof F, number>;
  readonly size: number;
  private readonly layout: { name: string; field: Field; offset: number }[] = [];

  constructor(fields: F) {
    let end = 4;
    let widest = 4;
    for (const [name, field] of Object.entries(fields)) {
      const alignment = typeof field === "number" ? 1 : SIZES[field];
      const offset = Math.ceil(end / alignment) * alignment;
      this.offsets[name as keyof F] = offset;
      this.layout.push({ name, field, offset });
      end = offset + (typeof field === "number" ? field : alignment);
      widest = Math.max(widest, alignment);
    }
    this.size = Math.ceil(end / widest) * widest;
  }

  read(pointer: number): Values<F> {
    const values: Record<string, number | string> = {};
    for (const { name, field, offset } of this.layout) {
      values[name] = readField(field, pointer + offset);
    }
    return values as Values<F>;
  }

  /** Lends `use` one that has these values, and zero in its other fields. */
  with<T>(values: Partial<Record<keyof F, number>>, use: (pointer: number) => T): T {
    return withBlock(this.size, (pointer) => {
      words.setUint32(pointer, this.size, true);
      for (const { name, field, offset } of this.layout) {
        const value = values[name];
        if (value) writeField(field, pointer + offset, value);
      }
      return use(pointer);
    });
  }

  /** What `call` fills in, or null if it returns false. */
  find(call: (pointer: number) => boolean): Values<F> | null {
    return this.with({}, (pointer) => (call(pointer) ? this.read(pointer) : null));
  }

  /** What `call` fills in for each index from 0, until it returns false. */
  list(call: (index: number, pointer: number) => boolean): Values<F>[] {
    return this.with({}, (pointer) => {
      const found = [];
      while (call(found.length, pointer)) found.push(this.read(pointer));
      return found;
    });
  }
}

/** Named as in C, without the m6x09_. */
// prettier-ignore
export const structs = {
  error: new Struct({ status: "u32", line: "u32", file: 256, message: 256 }),
  event: new Struct({
    kind: "u32", interrupt: "u32", address: "u16", return_address: "u16", value: "u8",
  }),
  program: new Struct({
    name: "u32", data: "u32", length: "u32", format: "u32", flags: "u32", region: "u32",
    address: "i32", assembler: "u32", image: "u32", symbols: "u32",
  }),
  range: new Struct({
    kind: "u32", first: "u16", last: "u16", buffer: "u32", offset: "u32", number: "u32",
    copy: "u32", read: "u32", write: "u32", peek: "u32", location: "u32", release: "u32",
    user: "u32",
  }),
  instruction: new Struct({
    address: "u32", length: "u32", opcode: "u32", validity: "u32", flow: "u32", target: "i32",
    reference: "i32", operand_count: "u32", operands: 144, bytes: 16, exact: "u8", mnemonic: 8,
    text: 160,
  }),
  disk: new Struct({
    name: "u32", length: "u64", read: "u32", write: "u32", user: "u32", scratch: "u8",
  }),
  breakpoint: new Struct({
    id: "u32", kind: "u32", interrupt: "u32", first: "u16", last: "u16", enabled: "u8",
    hits: "u64", ignore: "u64", condition: "u32", first_location: "u32", last_location: "u32",
    temporary: "u8",
  }),
  report: new Struct({
    reason: "u32", id: "u32", interrupt: "u32", access: "u32", instruction: "u16", address: "u16",
    value: "i32", old_value: "i32", message: 256,
  }),
  frame: new Struct({
    interrupt: "u32", entry: "u16", call_address: "u16", return_address: "u16", stack: "u16",
    caller_stack: "u16", entry_location: "u32", call_location: "u32", return_high_at: "u16",
    return_low_at: "u16",
  }),
};
