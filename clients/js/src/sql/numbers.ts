import { concat, fromBigInt, toBigInt } from "../bytes.js";
import { datum, demand, type Codec, type ColumnType, type Datum } from "./types.js";

/** The bytes of the largest DECIMAL, of 78 digits. */
const MAX_NUMBER_BYTES = 33;

/** Reads big-endian two's complement. */
export function signed(field: Uint8Array, type: ColumnType, maxBytes = 8): bigint {
  demand(field.length <= maxBytes, type);
  return BigInt.asIntN(8 * field.length, toBigInt(field));
}

/** Encodes an integer so that byte order is numeric order: its length first, by its sign. */
export function integerKey(value: bigint): Uint8Array {
  const magnitude = value < 0n ? ~value : value;
  const length = magnitude === 0n ? 0 : Math.ceil(magnitude.toString(16).length / 2);
  return concat([[value < 0n ? 0x7f - length : 0x80 + length], fromBigInt(value, length)]);
}

/** Reads a numeral as a count of the type's smallest unit. Nothing is rounded. */
function unscaled(text: string, type: ColumnType): bigint {
  const parts = /^([+-]?)(\d{1,100})(?:\.(\d{0,100}))?$/.exec(text);
  demand(parts !== null, type);
  const fraction = (parts[3] ?? "").replace(/0+$/, "");
  demand(fraction.length <= type.scale, type);
  return BigInt(parts[1]! + parts[2]! + fraction.padEnd(type.scale, "0"));
}

function truth(value: boolean): Datum {
  return datum(value, String(value), () => integerKey(value ? 1n : 0n));
}

export const BOOLEAN: Codec = {
  read: (field, type) => truth(signed(field, type) !== 0n),
  parse(text, type) {
    demand(/^(true|false)$/i.test(text), type);
    return truth(text.toLowerCase() === "true");
  },
};

export function integerOf(bits: number): Codec {
  const of = (value: bigint, type: ColumnType) => {
    demand(BigInt.asIntN(bits, value) === value, type);
    return datum(bits > 32 ? value : Number(value), String(value), () => integerKey(value));
  };
  return {
    read: (field, type) => of(signed(field, type), type),
    parse: (text, type) => of(unscaled(text, type), type),
  };
}

function decimal(units: bigint, type: ColumnType): Datum {
  const magnitude = units < 0n ? -units : units;
  demand(magnitude.toString().length <= type.precision, type);
  const digits = magnitude.toString().padStart(type.scale + 1, "0");
  const point = digits.length - type.scale;
  const fraction = type.scale > 0 ? `.${digits.slice(point)}` : "";
  const text = (units < 0n ? "-" : "") + digits.slice(0, point) + fraction;
  return datum(text, text, () => integerKey(units));
}

export const DECIMAL: Codec = {
  read: (field, type) => decimal(signed(field, type, MAX_NUMBER_BYTES), type),
  parse: (text, type) => decimal(unscaled(text, type), type),
};

function double(given: number, type: ColumnType): Datum {
  demand(Number.isFinite(given), type);
  const value = given + 0;
  return datum(value, doubleText(value), () => {
    const key = new Uint8Array(9);
    new DataView(key.buffer).setFloat64(1, value);
    return key.map((byte, i) => (i === 0 ? 1 : value < 0 ? ~byte : i === 1 ? byte ^ 0x80 : byte));
  });
}

/** Takes the first of 15, 16 and 17 digits that gives the number back, with ties to even. */
function doubleText(value: number): string {
  if (value <= 0) {
    return value === 0 ? "0.0" : `-${doubleText(-value)}`;
  }
  const [mantissa, power] = value.toExponential(100).split("e") as [string, string];
  const exact = mantissa.replace(".", "");
  for (let count = 15; ; count++) {
    const kept = BigInt(exact.slice(0, count));
    const isTie = /^50*$/.test(exact.slice(count));
    const up = isTie ? kept % 2n === 1n : exact[count]! >= "5";
    const digits = String(up ? kept + 1n : kept);
    const exponent = Number(power) + digits.length - count;
    if (count === 17 || Number(`${digits}e${exponent - digits.length + 1}`) === value) {
      return placePoint(digits.replace(/0+$/, ""), exponent);
    }
  }
}

function placePoint(digits: string, exponent: number): string {
  if (exponent > 15 || exponent < -6) {
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}E${exponent}`;
  } else if (exponent < 0) {
    return `0.${"0".repeat(-exponent - 1)}${digits}`;
  }
  const padded = digits.padEnd(exponent + 2, "0");
  return `${padded.slice(0, exponent + 1)}.${padded.slice(exponent + 1)}`;
}

export const DOUBLE: Codec = {
  read(field, type) {
    demand(field.length === 8, type);
    return double(new DataView(field.buffer, field.byteOffset).getFloat64(0), type);
  },
  parse(text, type) {
    demand(/^[+-]?\d{1,400}(\.\d{0,400})?(e[+-]?\d{1,4})?$/i.test(text), type);
    return double(Number(text), type);
  },
};
