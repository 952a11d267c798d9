import { fromUtf8 } from "../bytes.js";
import { Cursor } from "../cursor.js";

/** Reads the fields that SQL's formats are made of. A blob's length is one more than its bytes. */
export class Source extends Cursor {
  /** Reads a number of up to 64 bits in LEB128, of any form. */
  long(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 64n; shift += 7n) {
      const next = this.u8();
      value |= BigInt(next & 0x7f) << shift;
      if (next < 0x80) {
        return BigInt.asIntN(64, value);
      }
    }
    throw this.malformed("a number has no end");
  }

  count(): number {
    const value = this.long();
    if (value < 0n || value >= 1n << 31n) {
      throw this.malformed(`a count is ${value}`);
    }
    return Number(value);
  }

  flag(): boolean {
    return this.u8() !== 0;
  }

  optionalBlob(): Uint8Array | null {
    const length = this.count() - 1;
    return length < 0 ? null : this.take(length);
  }

  blob(): Uint8Array {
    return this.take(this.count() - 1);
  }

  text(): string {
    return fromUtf8(this.blob());
  }

  list<T>(item: () => T): T[] {
    return this.repeat(this.count(), item);
  }
}
