/** What the library has, which is known once it is loaded. */
import { c, listNames } from "./library.js";

export let version = "";
export let MODELS: readonly string[] = [];
export let PARTS: readonly string[] = [];
export let BOARDS: readonly string[] = [];
export let DIALECTS: readonly string[] = [];

export function readLists(): void {
  version = c.version() ?? "";
  MODELS = Object.freeze(listNames(c.model_name));
  PARTS = Object.freeze(listNames(c.mcu_name_at));
  BOARDS = Object.freeze(listNames(c.board_name_at));
  DIALECTS = Object.freeze(listNames(c.dialect_name));
}
