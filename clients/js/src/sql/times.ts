import { concat, fromBigInt } from "../bytes.js";
import { integerKey, signed } from "./numbers.js";
import { demand, directed, type Codec, type ColumnType, type Datum } from "./types.js";

const NANOS_PER_MILLI = 1_000_000n;
const MILLIS_PER_DAY = 86_400_000n;
const FINE_FIELD_BYTES = 11;
const FIRST_MILLI = BigInt(Date.parse("0001-01-01T00:00:00Z"));
const LAST_MILLI = BigInt(Date.parse("9999-12-31T23:59:59.999Z"));
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,9}))?)?(?:Z|\+00)?)?$/;

/** Takes the milliseconds since 1970, or since midnight, and the nanoseconds that are left. */
function moment(millis: bigint, nanos: bigint, type: ColumnType): Datum {
  demand(FIRST_MILLI <= millis && millis <= LAST_MILLI, type);
  demand(type.kind !== "DATE" || (millis % MILLIS_PER_DAY === 0n && nanos === 0n), type);
  demand(type.kind !== "TIME" || (0n <= millis && millis < MILLIS_PER_DAY), type);
  const iso = new Date(Number(millis)).toISOString();
  const date = iso.slice(0, 10);
  const fraction = iso.slice(19, 23) + String(nanos).padStart(6, "0");
  const time = iso.slice(11, 19) + fraction.replace(/(000)+$/, "").replace(/\.$/, "");
  const zone = type.kind === "TIMESTAMP_WITH_TIMEZONE" ? "+00" : "";
  const text = type.kind === "DATE" ? date : type.kind === "TIME" ? time : `${date} ${time}${zone}`;
  const count = type.kind === "DATE" ? millis / MILLIS_PER_DAY : millis;
  return { value: text, text, key: (descending) => momentKey(count, nanos, descending) };
}

/** A finer time follows the millisecond that precedes it in the key's own order. */
function momentKey(count: bigint, nanos: bigint, descending: boolean): Uint8Array {
  if (nanos === 0n) {
    return directed(integerKey(count), descending);
  }
  const before = directed(integerKey(descending ? count + 1n : count), descending);
  return concat([before, [0xff], fromBigInt(descending ? NANOS_PER_MILLI - nanos : nanos, 3)]);
}

export const MOMENTS: Codec = {
  read(field, type) {
    if (type.kind === "DATE") {
      return moment(signed(field, type) * MILLIS_PER_DAY, 0n, type);
    } else if (field.length !== FINE_FIELD_BYTES) {
      return moment(signed(field, type), 0n, type);
    }
    const nanos = signed(field.subarray(8), type);
    demand(0n < nanos && nanos < NANOS_PER_MILLI, type);
    return moment(signed(field.subarray(0, 8), type), nanos, type);
  },

  parse(text, type) {
    const parts = MOMENT.exec(type.kind === "TIME" ? `1970-01-01 ${text}` : text);
    demand(parts !== null, type);
    const fraction = (parts[4] ?? "").padEnd(9, "0");
    const iso = `${parts[1]}T${parts[2] ?? "00:00"}${parts[3] ?? ":00"}.${fraction.slice(0, 3)}Z`;
    const date = new Date(iso);
    // Date turns 30 February into March.
    demand(!Number.isNaN(date.getTime()) && date.toISOString() === iso, type);
    return moment(BigInt(date.getTime()), BigInt(fraction.slice(3)), type);
  },
};
