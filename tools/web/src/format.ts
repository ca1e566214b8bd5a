// Numbers and errors as text.

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** At most five characters, such as 9999 or 12.3K. */
export function compact(count: number): string {
  return count < 10_000 ? String(count) : COMPACT.format(count);
}

export function megahertz(hertz: number): string {
  return `${Number((hertz / 1e6).toPrecision(3))} MHz`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
