/** Single instructions, as text and as data. */
import { checkOptions, inRange } from "./checks.js";
import { C, FLOWS, type Flow, VALIDITIES, type Validity, nameOf } from "./enums.js";
import { c } from "./library.js";
import { findModel } from "./models.js";
import { closing } from "./resource.js";
import { structs } from "./structs.js";
import { type Names, Symbols } from "./symbols.js";
import { type Data, copyOut, toBytes } from "./wasm.js";

export interface Instruction {
  address: number;
  data: Uint8Array;
  mnemonic: string;
  text: string;
  validity: Validity;
  flow: Flow;
  /** Where a jump, branch or call goes, if that is known. */
  target: number | null;
  /** The data address that it names, if that is known. */
  reference: number | null;
}

/** @internal The instruction that `fill` puts in an m6x09_instruction. */
export function decodeInstruction(fill: (pointer: number) => void): Instruction {
  return structs.instruction.with({}, (pointer) => {
    fill(pointer);
    const found = structs.instruction.read(pointer);
    const known = (address: number) => (address === C.NO_ADDRESS ? null : address);
    return {
      address: found.address,
      data: copyOut(pointer + structs.instruction.offsets.bytes, found.length),
      mnemonic: found.mnemonic,
      text: found.text,
      validity: nameOf(VALIDITIES, found.validity),
      flow: nameOf(FLOWS, found.flow),
      target: known(found.target),
      reference: known(found.reference),
    };
  });
}

/** The instructions in `code`, which lies at `address`. Any bytes decode. */
export function disassemble(
  code: Data,
  model = "mc6809",
  options: { address?: number; symbols?: Names } = {},
): Instruction[] {
  const { address = 0, symbols } = checkOptions(options, "address", "symbols");
  const bytes = toBytes(code);
  const { number } = findModel(model);
  inRange(bytes.length, 0x10000 - inRange(address, 0xffff, "the address"), "the size");
  return closing(new Symbols(symbols), (names) => {
    const instructions = [];
    for (let offset = 0; offset < bytes.length; ) {
      const window = bytes.subarray(offset, offset + C.MAX_INSTRUCTION_LENGTH + 1);
      const instruction = decodeInstruction((found) =>
        c.disasm(number, window, address + offset, names.pointer, found),
      );
      instructions.push(instruction);
      offset += instruction.data.length;
    }
    return instructions;
  });
}
