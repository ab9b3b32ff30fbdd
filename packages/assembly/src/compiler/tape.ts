import { CONTROL, type Code, compileModule, PAIR } from "./wasm.ts";
import { LANES, ROW_BYTES, type Workspace } from "./workspace.ts";

const RECORD_BYTES = 16;

/**
 * A list of instructions "row = Σ weight · row". Interpolation to quadrature points and contraction
 * with test and trial functions are both of this form, so one small SIMD loop does them for every
 * element, and never multiplies by a zero. Each row is a header record (target, length in bytes)
 * followed by term records (weight, source).
 */
export class Tape {
  #reals = new Float64Array(256);
  #integers = new Int32Array(this.#reals.buffer);
  /** The records of finished rows. */
  #finished = 0;
  #terms = 0;

  get bytes(): number {
    return this.#finished * RECORD_BYTES;
  }

  /** Whether the row being written has no term yet. */
  get rowIsEmpty(): boolean {
    return this.#terms === 0;
  }

  /** Adds weight · source to the row being written. */
  add(weight: number, source: number): void {
    if (weight === 0) return;
    const record = this.#finished + ++this.#terms;
    this.#reserve(record);
    this.#reals[2 * record] = weight;
    this.#integers[4 * record + 2] = source * ROW_BYTES;
  }

  /** Ends the row being written, and sends it to `target`. */
  store(target: number): void {
    this.#reserve(this.#finished);
    this.#integers[4 * this.#finished] = target * ROW_BYTES;
    this.#integers[4 * this.#finished + 1] = this.#terms * RECORD_BYTES;
    this.#finished += this.#terms + 1;
    this.#terms = 0;
  }

  /** Copies the tape to a byte address of the workspace, and gives a function that plays it. */
  load(workspace: Workspace, address: number): () => void {
    const end = address + this.bytes;
    const records = new Uint8Array(this.#reals.buffer, 0, this.bytes);
    new Uint8Array(workspace.heap.buffer).set(records, address);
    player ??= compilePlayer();
    const play = workspace.entryOf(player);
    return () => play(address, end);
  }

  #reserve(record: number): void {
    if (4 * record < this.#integers.length) return;
    const larger = new Int32Array(2 * this.#integers.length);
    larger.set(this.#integers);
    this.#integers = larger;
    this.#reals = new Float64Array(larger.buffer);
  }
}

let player: WebAssembly.Module | undefined;

function compilePlayer(): WebAssembly.Module {
  const { get, set, integer, loadInteger, add, whileBelow } = CONTROL;
  const [header, end, term, stop, source, weight, firstSum] = [0, 1, 2, 3, 4, 5, 6];
  const eachPair = (emit: (sum: number, offset: number) => Code): Code =>
    Array.from({ length: LANES / 2 }, (_, pair) => emit(firstSum + pair, 16 * pair));
  const addTerm = [
    [get(term), PAIR.loadTwice(0), set(weight)],
    [get(term), loadInteger(8), set(source)],
    eachPair((sum, offset) => [
      [get(source), PAIR.load(offset), get(weight), PAIR.multiply],
      [get(sum), PAIR.add, set(sum)],
    ]),
  ];
  const playRow = [
    [get(header), integer(RECORD_BYTES), add, set(term)],
    [get(header), loadInteger(4), get(term), add, set(stop)],
    eachPair((sum) => [PAIR.constant(0), set(sum)]),
    whileBelow(term, get(stop), RECORD_BYTES, addTerm),
    [get(header), loadInteger(0), set(source)],
    eachPair((sum, offset) => [get(source), get(sum), PAIR.store(offset)]),
    [get(stop), set(header)],
  ];
  return compileModule({
    imports: [],
    parameterCount: 2,
    integerCount: 3,
    pairCount: 1 + LANES / 2,
    body: whileBelow(header, get(end), 0, playRow),
  });
}
