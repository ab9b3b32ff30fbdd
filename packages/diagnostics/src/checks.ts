import { InputError } from "./errors.ts";
import { describe, suggestion } from "./suggest.ts";

/** Throws unless `value` is a finite number. */
export function requireFinite(name: string, value: unknown): asserts value is number {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw new InputError(`${name} must be a finite number, but is ${describe(value)}.`);
  }
}

/** Throws unless `value` is a finite number above zero. */
export function requirePositive(name: string, value: unknown): asserts value is number {
  requireFinite(name, value);
  if (value <= 0) throw new InputError(`${name} must be positive, but is ${value}.`);
}

/** Throws unless `value` is a whole number in the closed range. */
export function requireInteger(
  name: string,
  value: unknown,
  { from, to = Infinity }: { from: number; to?: number },
): asserts value is number {
  if (typeof value === "number" && Number.isInteger(value) && value >= from && value <= to) return;
  const range = to === Infinity ? `of at least ${from}` : `from ${from} to ${to}`;
  throw new InputError(`${name} must be a whole number ${range}, but is ${describe(value)}.`);
}

/** Throws unless `value` is one of the given words. */
export function requireOneOf<Word extends string>(
  name: string,
  value: unknown,
  words: readonly Word[],
): asserts value is Word {
  if (words.some((word) => word === value)) return;
  throw new InputError(
    `${name} must be one of ${words.map(describe).join(", ")}, but is ${describe(value)}.` +
      suggestion(String(value), words),
  );
}

/** Throws unless `options` is an object with known keys only, so that a misspelling is not lost. */
export function requireKnownOptions(
  owner: string,
  options: unknown,
  known: readonly string[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`${owner} takes an object of options, but got ${describe(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new InputError(
      `${owner} has no option ${describe(key)}.${suggestion(key, known)} ` +
        `Its options are: ${known.join(", ")}.`,
    );
  }
}

/** Throws unless an option is true, false or left out. */
export function requireFlag(name: string, value: unknown): void {
  if (value === undefined || typeof value === "boolean") return;
  throw new InputError(`${name} must be true or false, but is ${describe(value)}.`);
}
