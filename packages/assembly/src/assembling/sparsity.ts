import { SparseMatrix } from "@weakform/linalg";

/** Which unknowns the items of one patch couple. */
export interface Coupling {
  /** Item by item, the unknown of each local row, or −1. */
  readonly rowUnknowns: Int32Array;
  readonly columnUnknowns: Int32Array;
  readonly columnWidth: number;
  /** The local pattern, by rows. */
  readonly entryStart: Int32Array;
  readonly entryColumns: Int32Array;
  /** Filled here: item by item, the place of each local entry among the matrix's values. */
  readonly targets: Int32Array;
}

/** Builds a matrix's pattern row by row, from the distinct columns that are offered for each. */
export class PatternBuilder {
  /** For each column of the row last finished, its place among the values. */
  readonly places: Int32Array;
  readonly #rowStart: Int32Array;
  readonly #lastRow: Int32Array;
  #columns: Int32Array;
  #row = 0;
  #count = 0;

  constructor(rowCount: number, columnCount: number, expectedEntries: number) {
    this.places = new Int32Array(columnCount);
    this.#rowStart = new Int32Array(rowCount + 1);
    this.#lastRow = new Int32Array(columnCount).fill(-1);
    this.#columns = new Int32Array(expectedEntries + 1);
  }

  offer(column: number): void {
    if (this.#lastRow[column] === this.#row) return;
    this.#lastRow[column] = this.#row;
    if (this.#count === this.#columns.length) {
      const larger = new Int32Array(2 * this.#count);
      larger.set(this.#columns);
      this.#columns = larger;
    }
    this.#columns[this.#count++] = column;
  }

  finishRow(): void {
    const start = this.#rowStart[this.#row];
    sortRange(this.#columns, start, this.#count);
    for (let place = start; place < this.#count; place++) this.places[this.#columns[place]] = place;
    this.#rowStart[++this.#row] = this.#count;
  }

  matrix(): SparseMatrix {
    const columns = this.#columns.slice(0, this.#count);
    const shape = { rowCount: this.#rowStart.length - 1, columnCount: this.places.length };
    return new SparseMatrix({ ...shape, rowStart: this.#rowStart, columns });
  }
}

/** Insertion sort beats the built-in one on rows shorter than this. */
const SHORT_ROW = 64;

function sortRange(values: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    values.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let place = next;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** A zero matrix with the pattern of the couplings, whose `targets` are filled on the way. */
export function buildSparsity(
  rowCount: number,
  columnCount: number,
  couplings: readonly Coupling[],
): SparseMatrix {
  const { start, owners, uses } = usesByRow(rowCount, couplings);
  const entryCount = couplings.reduce((sum, { targets }) => sum + targets.length, 0);
  const pattern = new PatternBuilder(rowCount, columnCount, Math.ceil(entryCount / 2));
  for (let row = 0; row < rowCount; row++) {
    for (let k = start[row]; k < start[row + 1]; k++)
      visitLocalRow(couplings[owners[k]], uses[k], pattern, false);
    pattern.finishRow();
    for (let k = start[row]; k < start[row + 1]; k++)
      visitLocalRow(couplings[owners[k]], uses[k], pattern, true);
  }
  return pattern.matrix();
}

/** Offers the columns of one local row of one item or, once they are `placed`, records where. */
function visitLocalRow(
  coupling: Coupling,
  use: number,
  pattern: PatternBuilder,
  placed: boolean,
): void {
  const { entryStart, entryColumns, columnUnknowns, columnWidth, targets } = coupling;
  const rowWidth = entryStart.length - 1;
  const item = (use / rowWidth) | 0;
  const local = use - item * rowWidth;
  for (let entry = entryStart[local]; entry < entryStart[local + 1]; entry++) {
    const column = columnUnknowns[item * columnWidth + entryColumns[entry]];
    if (column < 0) continue;
    if (placed) targets[item * entryColumns.length + entry] = pattern.places[column];
    else pattern.offer(column);
  }
}

/** Counting sort of every (coupling, item, local row) by global row. */
function usesByRow(
  rowCount: number,
  couplings: readonly Coupling[],
): { start: Int32Array; owners: Uint16Array; uses: Int32Array } {
  const start = new Int32Array(rowCount + 1);
  for (const { rowUnknowns } of couplings) {
    for (let use = 0; use < rowUnknowns.length; use++)
      if (rowUnknowns[use] >= 0) start[rowUnknowns[use] + 1]++;
  }
  for (let row = 0; row < rowCount; row++) start[row + 1] += start[row];
  const next = start.slice();
  const owners = new Uint16Array(start[rowCount]);
  const uses = new Int32Array(start[rowCount]);
  for (const [owner, { rowUnknowns }] of couplings.entries()) {
    for (let use = 0; use < rowUnknowns.length; use++) {
      if (rowUnknowns[use] < 0) continue;
      const place = next[rowUnknowns[use]]++;
      owners[place] = owner;
      uses[place] = use;
    }
  }
  return { start, owners, uses };
}
