import { itemCountOf, type Patch } from "../integration/patch.ts";
import { type Carrier, type Jet, jetOf, type Node } from "../symbolic/node.ts";
import type { Program } from "./program.ts";
import { Tape } from "./tape.ts";
import { LANES, ROW_BYTES, withWorkspace } from "./workspace.ts";

/** Takes the rows of a finished batch, whose lanes hold `count` items from `first` on. */
export type BatchReader = (heap: Float64Array, first: number, count: number) => void;

/** The coefficients of one copy of a carrier on one side, and the rows that they are copied to. */
interface Gather {
  readonly carrier: Carrier;
  readonly copy: number;
  readonly cells: Int32Array;
  readonly row: number;
}

/** Tabulated values this far below the largest are round-off of an exact zero. */
const ROUND_OFF = 1e-13;

/** A jet's basis functions at the points of a patch, laid out [point][function]. */
export function tabulateJet(jet: Jet, patch: Patch): Float64Array {
  const { points } = patch.sides[jet.side ?? 0];
  return withExactZeros(jet.basis.tabulate(points, jet.derivative, jet.component), ROUND_OFF, 1);
}

/** Sets to zero, in place, what is below `tolerance` times the largest entry or `floor`. */
export function withExactZeros(table: Float64Array, tolerance: number, floor = 0): Float64Array {
  let largest = floor;
  for (let k = 0; k < table.length; k++) largest = Math.max(largest, Math.abs(table[k]));
  for (let k = 0; k < table.length; k++) if (Math.abs(table[k]) < tolerance * largest) table[k] = 0;
  return table;
}

/**
 * Runs a program over the items of a patch, a batch at a time: it gathers coefficients,
 * interpolates them to the points, runs the program, and plays the `contraction` tape.
 */
export class Kernel {
  readonly program: Program;
  readonly patch: Patch;
  /** What to compute from the program's outputs. The owner writes it before the first run. */
  readonly contraction = new Tape();
  readonly #interpolation = new Tape();
  readonly #gathers: Gather[] = [];
  #rowCount: number;

  /** `standIns` give other coefficients to some carriers. */
  constructor(program: Program, patch: Patch, standIns?: ReadonlyMap<Carrier, Carrier>) {
    this.program = program;
    this.patch = patch;
    this.#rowCount = program.layout.rowCount(patch.weights.length);
    for (const node of program.inputs) {
      const jet = jetOf(node);
      if (jet)
        this.#interpolate(node, { ...jet, carrier: standIns?.get(jet.carrier) ?? jet.carrier });
    }
  }

  /** Sets aside rows for the contraction, and gives the first. */
  allocateRows(count: number): number {
    this.#rowCount += count;
    return this.#rowCount - count;
  }

  run(read: BatchReader): void {
    const interpolationAddress = this.#rowCount * ROW_BYTES;
    const contractionAddress = interpolationAddress + this.#interpolation.bytes;
    withWorkspace(contractionAddress + this.contraction.bytes, (workspace) => {
      const { heap } = workspace;
      const interpolate = this.#interpolation.load(workspace, interpolationAddress);
      const contract = this.contraction.load(workspace, contractionAddress);
      const compute = this.program.load(workspace, this.patch.weights.length);
      const itemData = loadData(this.program, this.patch, heap);
      const itemCount = itemCountOf(this.patch);
      for (let first = 0; first < itemCount; first += LANES) {
        const count = Math.min(LANES, itemCount - first);
        for (const gather of this.#gathers) gatherCoefficients(gather, heap, first, count);
        for (const { values, row } of itemData) gatherData(values, row, heap, first, count);
        interpolate();
        compute();
        contract();
        read(heap, first, count);
      }
    });
  }

  #interpolate(node: Node, jet: Jet): void {
    const { size } = jet.basis;
    const table = tabulateJet(jet, this.patch);
    const { row } = this.#gatherOf(jet);
    const pointCount = node.varies ? this.patch.weights.length : 1;
    for (let point = 0; point < pointCount; point++) {
      for (let dof = 0; dof < size; dof++)
        this.#interpolation.add(table[point * size + dof], row + dof);
      this.#interpolation.store(this.program.layout.rowOf(node, point));
    }
  }

  #gatherOf({ carrier, copy, side }: Jet): Gather {
    const { cells } = this.patch.sides[side ?? 0];
    let gather = this.#gathers.find(
      (known) => known.carrier === carrier && known.copy === copy && known.cells === cells,
    );
    if (!gather) {
      gather = { carrier, copy, cells, row: this.allocateRows(carrier.basis.size) };
      this.#gathers.push(gather);
    }
    return gather;
  }
}

/** Fills the rows of data that hold for the whole patch, and lists those that differ by item. */
export function loadData(
  program: Program,
  patch: Patch,
  heap: Float64Array,
): { values: Float64Array; row: number }[] {
  return program.inputs.flatMap((node) => {
    if (node.operator !== "input" || node.input.kind !== "datum") return [];
    const values = node.input.read(patch);
    const row = program.layout.rowOf(node);
    if (typeof values !== "number") return { values, row };
    heap.fill(values, row * LANES, (row + 1) * LANES);
    return [];
  });
}

/** Spare lanes of the last batch repeat its last item, so that no function is given nonsense. */
function gatherCoefficients(
  gather: Gather,
  heap: Float64Array,
  first: number,
  count: number,
): void {
  const { cells, copy, row } = gather;
  const { cellDofs, copies, values } = gather.carrier;
  const { size } = gather.carrier.basis;
  for (let lane = 0; lane < LANES; lane++) {
    const start = cells[first + (lane < count ? lane : count - 1)] * size;
    for (let k = 0, target = row * LANES + lane; k < size; k++, target += LANES) {
      const dof = cellDofs[start + k];
      heap[target] = dof < 0 ? 0 : values[dof * copies + copy];
    }
  }
}

function gatherData(
  values: Float64Array,
  row: number,
  heap: Float64Array,
  first: number,
  count: number,
): void {
  for (let lane = 0; lane < LANES; lane++) {
    heap[row * LANES + lane] = values[first + Math.min(lane, count - 1)];
  }
}
