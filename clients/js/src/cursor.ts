import { InvalidProofError } from "./errors.js";

/** A place in untrusted bytes. No length is believed beyond the bytes that are there. */
export class Cursor {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Returns a view, not a copy. */
  take(length: number): Uint8Array {
    if (length < 0 || length > this.remaining) {
      throw this.malformed("it ends early");
    }
    return this.bytes.subarray(this.position, (this.position += length));
  }

  u8(): number {
    return this.take(1)[0]!;
  }

  /** Reads a number of up to 28 bits in its shortest LEB128 form. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const next = this.u8();
      value |= (next & 0x7f) << shift;
      if (next < 0x80) {
        if (next === 0 && shift > 0) {
          throw this.malformed("a number is padded");
        }
        return value;
      }
    }
    throw this.malformed("a number is too large");
  }

  /** Reads `count` items, each of which takes at least a byte. */
  repeat<T>(count: number, item: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) {
      items.push(item());
    }
    return items;
  }

  requireEnd(): void {
    if (this.remaining > 0) {
      throw this.malformed("bytes follow its end");
    }
  }

  malformed(cause: string): InvalidProofError {
    const message = `the proof is malformed at byte ${this.position}: ${cause}`;
    return new InvalidProofError("MALFORMED", message);
  }
}
