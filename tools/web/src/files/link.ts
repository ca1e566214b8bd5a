// A program in the fragment of a link, which a browser never sends to the server.
import type { Source } from "../build";
import { isSourceName } from "../command-line";

export const MAX_SOURCE_BYTES = 1 << 20;
const MAX_NAME_LENGTH = 60;

/** A name that the assembler takes as that of source, and that is safe to save under. */
export function sourceName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N} ._+-]/gu, "_").slice(-MAX_NAME_LENGTH) || "program";
  return isSourceName(plain) ? plain : `${plain}.asm`;
}

export async function makeLink({ name, text }: Source): Promise<string> {
  const blob = new Blob([text]);
  if (blob.size > MAX_SOURCE_BYTES) throw new Error("A link holds at most 1 MB of source.");
  const packed = await new Response(
    blob.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(
    Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""),
  );
  const source = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${new URLSearchParams({ name, source }).toString()}`, location.href).href;
}

/** The program in a fragment, if it has one. */
export async function readLink(fragment: string): Promise<Source | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const source = fields.get("source");
  if (source === null) return undefined;

  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, output) {
      size += piece.length;
      if (size > MAX_SOURCE_BYTES) output.terminate();
      else output.enqueue(piece);
    },
  });
  let text: string;
  try {
    const packed = Uint8Array.from(atob(source.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    text = await new Response(
      new Blob([packed])
        .stream()
        .pipeThrough(new DecompressionStream("deflate"))
        .pipeThrough(limit),
    ).text();
  } catch {
    throw new Error("The program in this link is damaged or cut short.");
  }
  if (size > MAX_SOURCE_BYTES)
    throw new Error("The program in this link is over the limit of 1 MB.");
  return { name: sourceName(fields.get("name") ?? ""), text: text.replace(/\r\n?/g, "\n") };
}
