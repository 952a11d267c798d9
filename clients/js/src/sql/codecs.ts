import { concat, fromUtf8, toBytes, toHex } from "../bytes.js";
import { BOOLEAN, DECIMAL, DOUBLE, integerOf } from "./numbers.js";
import { MOMENTS } from "./times.js";
import { datum, demand, type Codec, type ColumnType, type Datum, type Kind } from "./types.js";

function text(value: string, type: ColumnType): Datum {
  demand(!/\p{Surrogate}/u.test(value), type);
  const fits = value.length <= type.precision || type.precision === 0;
  demand(fits || [...value].length <= type.precision, type);
  return datum(value, value, (fold) => textKey(fold(value)));
}

/** Keeps the order of UTF-16 units, with a byte for each that is ASCII. */
function textKey(value: string): Uint8Array {
  const key = [1];
  for (let i = 0; i < value.length; i++) {
    const unit = value.charCodeAt(i);
    if (unit < 0x7f) {
      key.push(unit + 1);
    } else if (unit < 0x4000) {
      key.push(0x80 | (unit >> 8), unit & 0xff);
    } else {
      key.push(0xc0, unit >> 8, unit & 0xff);
    }
  }
  return concat([key, [0]]);
}

function binary(value: Uint8Array, type: ColumnType): Datum {
  demand(type.precision === 0 || value.length <= type.precision, type);
  const escaped = () => Array.from(value).flatMap((byte) => (byte === 0 ? [0, 0xff] : byte));
  return datum(value, toHex(value), () => concat([[1], escaped(), [0, 0]]));
}

function uuid(bytes: Uint8Array, type: ColumnType): Datum {
  demand(bytes.length === 16, type);
  const spelt = toHex(bytes).replace(/0x(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  return datum(spelt, spelt, () => concat([[1], bytes]));
}

export const CODECS: Readonly<Record<Kind, Codec>> = {
  BOOLEAN,
  TINYINT: integerOf(8),
  SMALLINT: integerOf(16),
  INTEGER: integerOf(32),
  BIGINT: integerOf(64),
  DECIMAL,
  DOUBLE,
  VARCHAR: { read: (field, type) => text(fromUtf8(field), type), parse: text },
  VARBINARY: { read: binary, parse: (hex, type) => binary(toBytes(hex), type) },
  DATE: MOMENTS,
  TIME: MOMENTS,
  TIMESTAMP: MOMENTS,
  TIMESTAMP_WITH_TIMEZONE: MOMENTS,
  UUID: { read: uuid, parse: (spelt, type) => uuid(toBytes(spelt.replaceAll("-", "")), type) },
};
