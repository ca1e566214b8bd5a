/** The CPU models and their registers, as the library describes them. */
import { choose } from "./checks.js";
import { nameOf } from "./enums.js";
import { c, listNames } from "./library.js";
import { outWord } from "./wasm.js";

export interface Model {
  number: number;
  name: string;
  flagNames: string;
  registers: Map<string, { number: number; bits: number; most: number }>;
}

let models: Model[] | undefined;

function describe(name: string, number: number): Model {
  const registers: Model["registers"] = new Map();
  const next = () => outWord((reg) => c.model_reg_at(number, registers.size, reg));
  for (let reg = next(); reg !== null; reg = next()) {
    const bits = c.model_reg_bits(number, reg);
    registers.set(c.reg_name(reg) ?? "", { number: reg, bits, most: 2 ** bits - 1 });
  }
  return { number, name, flagNames: c.model_flag_names(number) ?? "", registers };
}

export function modelAt(number: number): Model {
  models ??= listNames(c.model_name).map(describe);
  return nameOf(models, number);
}

export function findModel(name: string): Model {
  return modelAt(choose(name, listNames(c.model_name), "model"));
}
