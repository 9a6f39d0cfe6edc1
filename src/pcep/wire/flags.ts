import type { Field } from './tlv.js';

/** Named flags. Decoding gives `true` for those that are set and leaves out the rest. */
export type FlagsOf<Masks> = { readonly [Name in keyof Masks]?: boolean };

/** Converts between named flags and their bits. Unassigned bits are ignored, and sent as zero (RFC 8786 §3). */
export class Flags<Name extends string> {
  private readonly flags: readonly { readonly name: Name; readonly mask: number }[];

  constructor(masks: Record<Name, number>) {
    this.flags = (Object.keys(masks) as Name[]).map((name) => ({ name, mask: masks[name] }));
  }

  /** Adds the flags that are set in `bits` to a value. */
  read<T extends object>(bits: number, value: T): T & Partial<Record<Name, boolean>> {
    if (bits === 0) return value;
    for (const { name, mask } of this.flags) if (bits & mask) (value as Record<Name, boolean>)[name] = true;
    return value;
  }

  bits(value: Partial<Record<Name, boolean>>): number {
    let bits = 0;
    for (const { name, mask } of this.flags) if (value[name]) bits |= mask;
    return bits;
  }
}

/** A word that holds only flags. */
export function flagWord<Name extends string>(masks: Record<Name, number>): Field<Partial<Record<Name, boolean>>> {
  const flags = new Flags(masks);
  return {
    read: (reader) => flags.read(reader.u32(), {}),
    write: (writer, value) => writer.word(flags.bits(value)),
  };
}
