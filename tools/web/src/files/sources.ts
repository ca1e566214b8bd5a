// The names and the size that a source may have, whether it comes in a file or in a link.
import { isSourceName } from "../command-line";

export const MAX_SOURCE_BYTES = 1 << 20;
const MAX_NAME_LENGTH = 60;

/** A name that the assembler takes as that of source, and that is safe to save under. */
export function sourceName(name: string): string {
  const plain =
    name
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N} ._+-]/gu, "_")
      .trim() || "program";
  const whole = isSourceName(plain) ? plain : `${plain}.asm`;
  return Array.from(whole).slice(-MAX_NAME_LENGTH).join("").trim();
}
