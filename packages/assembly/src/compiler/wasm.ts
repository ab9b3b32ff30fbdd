/** The few pieces of the WebAssembly binary format that kernels need. */

/** Encoded instructions, nested as is convenient. */
export type Code = number | readonly Code[];

/** Value types. */
export const TYPE = { integer: 0x7f, real: 0x7c, pair: 0x7b } as const;

/** Unsigned LEB128. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128 of a number that is not negative. */
function signed(value: number): Code {
  return value < 0x40 ? value : [(value & 0x7f) | 0x80, signed(value >>> 7)];
}

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

/** Control flow, locals and 32-bit integers. */
export const CONTROL = {
  get: (local: number): Code => [0x20, unsigned(local)],
  set: (local: number): Code => [0x21, unsigned(local)],
  integer: (value: number): Code => [0x41, signed(value)],
  loadInteger: (offset: number): Code => [0x28, 2, unsigned(offset)],
  add: 0x6a,
  call: (index: number): Code => [0x10, unsigned(index)],
  /** Repeats `body`, adding `stride` to the local `counter`, while that is below `limit`. */
  whileBelow(counter: number, limit: Code, stride: number, body: Code): Code {
    const leave = [CONTROL.get(counter), limit, 0x4f, 0x0d, 1];
    const advance = [CONTROL.get(counter), CONTROL.integer(stride), 0x6a, CONTROL.set(counter)];
    return [0x02, 0x40, 0x03, 0x40, leave, body, advance, 0x0c, 0, 0x0b, 0x0b];
  },
} as const;

/** Instructions on pairs of doubles. */
export const PAIR = {
  load: (offset: number): Code => [simd(0x00), 4, unsigned(offset)],
  loadTwice: (offset: number): Code => [simd(0x0a), 3, unsigned(offset)],
  store: (offset: number): Code => [simd(0x0b), 4, unsigned(offset)],
  constant: (value: number): Code => [
    simd(0x0c),
    ...new Uint8Array(Float64Array.of(value, value).buffer),
  ],
  splat: simd(0x14),
  extract: (lane: number): Code => [simd(0x21), lane],
  replace: (lane: number): Code => [simd(0x22), lane],
  less: simd(0x49),
  lessOrEqual: simd(0x4b),
  and: simd(0x4e),
  xor: simd(0x51),
  select: simd(0x52),
  floor: simd(0x75),
  nearest: simd(0x94),
  abs: simd(0xec),
  negate: simd(0xed),
  sqrt: simd(0xef),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  min: simd(0xf4),
  max: simd(0xf5),
} as const;

/** A function that a module takes from the host. */
export interface Import {
  readonly name: string;
  readonly parameters: readonly number[];
  readonly results: readonly number[];
}

/** A module with one function, `run`. Its locals are the parameters, the integers, then the pairs. */
export interface ModuleSource {
  readonly imports: readonly Import[];
  readonly parameterCount: number;
  readonly integerCount: number;
  readonly pairCount: number;
  readonly body: Code;
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const text = (word: string): Code => list([...word].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

/** The bytes of a module that imports its memory and its functions from "host". */
export function encodeModule(source: ModuleSource): Uint8Array<ArrayBuffer> {
  const { imports, parameterCount, integerCount, pairCount, body } = source;
  const run = { parameters: new Array<number>(parameterCount).fill(TYPE.integer), results: [] };
  const types = [...imports, run].map((type) => [0x60, list(type.parameters), list(type.results)]);
  const functions = imports.map(({ name }, index) => [
    text("host"),
    text(name),
    0,
    unsigned(index),
  ]);
  const memory = [text("host"), text("memory"), 2, 0, 1];
  const locals = list([
    [unsigned(integerCount), TYPE.integer],
    [unsigned(pairCount), TYPE.pair],
  ]);
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, types),
      section(2, [...functions, memory]),
      section(3, [unsigned(imports.length)]),
      section(7, [[text("run"), 0, unsigned(imports.length)]]),
      section(10, [sized([locals, body, 0x0b])]),
    ]),
  );
}

/** Enough for the forms of several problems, yet bounded for a process that solves thousands. */
const KEPT_MODULES = 256;
const modules = new Map<string, WebAssembly.Module>();

/** Compiles a module, or finds an equal one that the engine has compiled and optimised already. */
export function compileModule(source: ModuleSource): WebAssembly.Module {
  const bytes = encodeModule(source);
  let key = "";
  for (let start = 0; start < bytes.length; start += 4096) {
    key += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 4096));
  }
  const module = modules.get(key) ?? new WebAssembly.Module(bytes);
  modules.delete(key);
  modules.set(key, module);
  for (const oldest of modules.keys()) {
    if (modules.size <= KEPT_MODULES) break;
    modules.delete(oldest);
  }
  return module;
}
