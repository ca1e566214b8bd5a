// A program in the fragment of a link, which a browser never sends to the server.
import type { Source } from "../build";
import { MAX_SOURCE_BYTES, sourceName } from "./sources";

const PIECE_BYTES = 1024; // a piece is inflated whole, to at most a thousand times its size

export async function makeFragment({ name, text }: Source): Promise<string> {
  const blob = new Blob([text]);
  if (blob.size > MAX_SOURCE_BYTES) throw new Error("A link holds at most 1 MB of source.");
  const packed = await new Response(
    blob.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(
    Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""),
  );
  const source = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ name, source }).toString()}`;
}

/** Mail and chat add line breaks and punctuation. The checksum shows whether the rest is whole. */
function fromBase64(source: string): Uint8Array<ArrayBuffer> {
  const base64 = source
    .replace(/[^\w-]/g, "")
    .replaceAll("-", "+")
    .replaceAll("_", "/");
  return Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
}

/** Undefined if the text is over the limit. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let offset = 0;
  const input = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(pieces) {
      if (offset < packed.length) pieces.enqueue(packed.slice(offset, (offset += PIECE_BYTES)));
      else pieces.close();
    },
  });
  const output = input.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  for (let size = 0; size <= MAX_SOURCE_BYTES;) {
    const { done, value } = await output.read();
    text += decoder.decode(value, { stream: !done });
    if (done) return text;
    size += value.length;
  }
  await output.cancel();
  return undefined;
}

/** The program in a fragment, if it has one. */
export async function readFragment(fragment: string): Promise<Source | undefined> {
  const fields = new URLSearchParams(fragment.slice(1).replaceAll("&amp;", "&"));
  if (!fields.has("name") && !fields.has("source")) return undefined;

  let text: string | undefined;
  try {
    text = await inflate(fromBase64(fields.get("source") ?? ""));
  } catch {
    throw new Error("The program in this link is damaged or cut short.");
  }
  if (text === undefined) throw new Error("The program in this link is over the limit of 1 MB.");
  return { name: sourceName(fields.get("name") ?? ""), text: text.replace(/\r\n?/g, "\n") };
}
