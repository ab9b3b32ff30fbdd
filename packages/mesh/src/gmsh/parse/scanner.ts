import { describe, InputError } from "@weakform/diagnostics";
import { decodeText } from "./encoding.ts";

const [NEWLINE, RETURN, SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E] = Array.from(
  "\n\r +-.0e",
  (character) => character.charCodeAt(0),
);

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Longer words and lines are cut, so that a file of noise costs little. */
const LONGEST_TEXT = 1000;

/** Reads the words and numbers of a mesh file, text or binary, and says where it is damaged. */
export class Scanner {
  /** The section that errors name. */
  section = "";
  /** How `int`, `size` and `real` are stored, if not as text. */
  binary?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #label: string;
  #position = 0;
  /** Where the item that was read last begins. */
  #start = 0;

  constructor(bytes: Uint8Array, label: string) {
    this.#bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#label = label;
  }

  /** The error for a fault at the item that was read last. */
  error(fault: string, fix = "Save or copy the file again."): InputError {
    const place = this.binary ? `byte ${this.#start}` : `line ${this.#lineNumber()}`;
    const where = [this.#label, this.section, place].filter(Boolean).join(", ");
    return new InputError(`${where}: ${fault}. ${fix}`);
  }

  /** The next word without moving on; empty at the end of the file. */
  peek(): string {
    const [position, start] = [this.#position, this.#start];
    const word = this.word();
    [this.#position, this.#start] = [position, start];
    return word;
  }

  /** The next run of characters without a blank; empty at the end of the file. */
  word(): string {
    const start = this.#skipBlanks();
    let end = start;
    while (this.#bytes[end] > SPACE && end < start + LONGEST_TEXT) end++;
    this.#position = end;
    return decodeText(this.#bytes.subarray(start, end));
  }

  /** The rest of this line, trimmed. Binary data may follow. */
  line(): string {
    const bytes = this.#bytes;
    const start = this.#position;
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
    this.#position = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
    return decodeText(bytes.subarray(start, Math.min(end, start + LONGEST_TEXT))).trim();
  }

  /** The rest of the next line that is not blank, less any quotes around it. */
  quoted(): string {
    this.#skipBlanks();
    return this.line().replace(/^"(.*)"$/s, "$1");
  }

  /** Reads the word that must come next. */
  expect(wanted: string): void {
    if (this.word() !== wanted) throw this.#unexpected(wanted);
  }

  /** Moves to just before the next `marker`. */
  skipTo(marker: string): void {
    const bytes = this.#bytes;
    const codes = new TextEncoder().encode(marker);
    for (let at = this.#position - 1; ; ) {
      at = bytes.indexOf(codes[0], at + 1);
      if (at < 0) throw this.error(`the file ends before ${describe(marker)}, so it is truncated`);
      if (!codes.every((code, k) => bytes[at + k] === code)) continue;
      this.#position = at;
      return;
    }
  }

  /** Checks that the rest of the file can hold `count` items of so many numbers each. */
  fitting(count: number, items: string, numbersEach = 1): number {
    const room = this.#bytes.length - this.#position;
    // A number takes at least a digit and a blank.
    if (count >= 0 && 2 * count * numbersEach <= room) return count;
    throw this.error(
      `${count} ${items} cannot fit in the remaining ${Math.max(room, 0)} bytes, ` +
        "so the count is wrong or the file is truncated",
    );
  }

  /** A signed whole number: 4 bytes in binary. */
  int(): number {
    if (!this.binary) return this.textInt();
    return this.#view.getInt32(this.#take(4), this.binary.littleEndian);
  }

  /** A count or tag: C's `size_t` in binary, but signed, so that damage shows. */
  size(): number {
    if (!this.binary) return this.textInt();
    const { littleEndian, sizeBytes } = this.binary;
    const at = this.#take(sizeBytes);
    if (sizeBytes === 4) return this.#view.getUint32(at, littleEndian);
    const low = this.#view.getUint32(littleEndian ? at : at + 4, littleEndian);
    const high = this.#view.getInt32(littleEndian ? at + 4 : at, littleEndian);
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  /** A finite number: a double in binary. */
  real(): number {
    if (!this.binary) return this.textReal();
    const value = this.#view.getFloat64(this.#take(8), this.binary.littleEndian);
    if (Number.isFinite(value)) return value;
    throw this.error(`expected a finite number, but found ${value}`);
  }

  /**
   * Lets a tight loop read ahead in the usual binary layout: little-endian, with sizes of 8 bytes.
   * It gets the unread bytes and gives how many it used, leaving any fault to the other methods.
   */
  readAhead(read: (rest: DataView) => number): number {
    if (!this.binary?.littleEndian || this.binary.sizeBytes !== 8) return 0;
    const { buffer, byteOffset, length } = this.#bytes;
    const start = Math.min(this.#position, length);
    const used = read(new DataView(buffer, byteOffset + start, length - start));
    this.#take(used);
    return used;
  }

  /** Passes over numbers that are not needed and may be anything, even infinite. */
  skipReals(count: number): void {
    if (this.binary) this.#take(8 * count);
    else for (let k = 0; k < count; k++) this.#skipWord();
  }

  /** A whole number that is text even in a binary file. */
  textInt(): number {
    const bytes = this.#bytes;
    let at = this.#skipBlanks();
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const first = at;
    let value = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === first || at > first + 16 || bytes[at] > SPACE) {
      throw this.#unexpected("a whole number");
    }
    this.#position = at;
    return negative ? -value : value;
  }

  /** A finite number that is text even in a binary file, correctly rounded. */
  textReal(): number {
    const bytes = this.#bytes;
    const start = this.#skipBlanks();
    const negative = bytes[start] === MINUS;
    let at = negative ? start + 1 : start;
    let digits = 0;
    let mantissa = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    const decimals = point < 0 ? 0 : digits - point;
    // The quotient of two exact doubles is correctly rounded (Clinger, 1990).
    const exact = mantissa <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length;
    if (digits === 0 || !exact || bytes[at] > SPACE) return this.#generalReal(start, at);
    this.#position = at;
    return (negative ? -mantissa : mantissa) / POWERS_OF_TEN[decimals];
  }

  /** Leaves a number to the language, given where its plain digits end. */
  #generalReal(start: number, plainEnd: number): number {
    const bytes = this.#bytes;
    let end = plainEnd;
    while (bytes[end] > SPACE) end++;
    // `Number` would also take 0x10, and nothing at all.
    const decimal = plainEnd === end || (bytes[plainEnd] | SPACE) === LOWER_E;
    const plausible = (decimal || bytes[start] === PLUS) && end > start;
    const codes = bytes.subarray(start, Math.min(end, start + LONGEST_TEXT));
    const value = Number(Reflect.apply(String.fromCharCode, null, codes));
    if (!plausible || !Number.isFinite(value)) throw this.#unexpected("a finite number");
    this.#position = end;
    return value;
  }

  #skipBlanks(): number {
    const bytes = this.#bytes;
    let at = this.#position;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.#start = at;
    this.#position = at;
    return at;
  }

  #skipWord(): void {
    this.#skipBlanks();
    while (this.#bytes[this.#position] > SPACE) this.#position++;
  }

  #take(length: number): number {
    this.#start = this.#position;
    this.#position += length;
    if (this.#position <= this.#bytes.length) return this.#start;
    throw this.error("the file ends within this section, so it is truncated");
  }

  #unexpected(wanted: string): InputError {
    this.#position = this.#start;
    const found = this.word();
    if (this.#position >= this.#bytes.length) {
      return this.error(`the file ends where ${wanted} should be, so it is truncated`);
    }
    const miscounted = found.startsWith("$") !== wanted.startsWith("$");
    const cause = miscounted ? ", so a count in this section is wrong" : "";
    return this.error(`expected ${wanted}, but found ${describe(found.slice(0, 40))}${cause}`);
  }

  #lineNumber(): number {
    const bytes = this.#bytes;
    let line = 1;
    for (let at = 0; at < this.#start; at++) {
      if (bytes[at] === NEWLINE || (bytes[at] === RETURN && bytes[at + 1] !== NEWLINE)) line++;
    }
    return line;
  }
}
