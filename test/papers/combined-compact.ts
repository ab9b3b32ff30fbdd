// The combined compact differences of Sheu, Bhumkar, Yuan and Syue (2015), which give f′ and f″ together
// along a grid line. They share no code with weakform, so they check its developed channel profiles.

/** The upwind relation: weights of f′ and d f″ at −1, 0, 1, and of f / d at −2, −1, 0, 1. */
export interface Coefficients {
  readonly a: readonly number[];
  readonly b: readonly number[];
  readonly c: readonly number[];
}

/** As the paper prints them. They are of order 5. */
export const PRINTED: Coefficients = {
  a: [1.8348198717722104, 1, -0.8903754273277661],
  b: [0.2577108974338373, -1.092530769206048, 0.0910442307671707],
  c: [1 / 54, -4.496748717882794, 6.993497435765589, -2.515267236401313],
};

/** Those that meet all eight of the paper's Taylor conditions. */
export const SEVENTH_ORDER: Coefficients = {
  a: [17 / 18, 1, 0],
  b: [13 / 81, -23 / 81, -1 / 162],
  c: [1 / 54, -227 / 108, 119 / 54, -13 / 108],
};

/** Σ weight · (a derivative of f at a node) = 0, with the spacing as the unit of length. */
type Relation = readonly (readonly [node: number, derivative: number, weight: number])[];

function stencil(first: number, derivative: number, weights: readonly number[]): Relation {
  return weights.map((weight, k) => [first + k, derivative, weight]);
}

function innerRelations(node: number, { a, b, c }: Coefficients): Relation[] {
  const minusC = c.map((weight) => -weight);
  return [
    [...stencil(node - 1, 1, a), ...stencil(node - 1, 2, b), ...stencil(node - 2, 0, minusC)],
    [
      ...stencil(node - 1, 2, [-1 / 8, 1, -1 / 8]),
      ...stencil(node - 1, 1, [-9 / 8, 0, 9 / 8]),
      ...stencil(node - 1, 0, [-3, 6, -3]),
    ],
  ];
}

/** The explicit formulas for the first two nodes. */
function closures(b: number): Relation[] {
  const slope = [(2 * b - 1) / 3, -(8 * b) / 3 - 0.5, 4 * b + 1, -(8 * b) / 3 - 1 / 6, (2 * b) / 3];
  return [
    [[0, 1, -1], ...stencil(0, 0, [-1.5, 2, -0.5])],
    [[1, 1, -1], ...stencil(0, 0, slope)],
    [[0, 2, -1], ...stencil(0, 0, [1, -2, 1])],
    [[1, 2, -1], ...stencil(0, 0, [1, -2, 1])],
  ];
}

/** Two relations for each node of a line with two ends. */
function lineRelations(count: number): Relation[] {
  const mirrored = (relation: Relation): Relation =>
    relation.map(([node, order, weight]) => [count - 1 - node, order, (-1) ** order * weight]);
  const inner = Array.from({ length: count - 4 }, (_, k) => innerRelations(k + 2, SEVENTH_ORDER));
  return [...closures(-0.025), ...inner.flat(), ...closures(0.09).map(mirrored)];
}

/** Solves relations with right-hand sides by Gaussian elimination. Gives f, f′ and f″, node by node. */
function solveRelations(count: number, equations: readonly [Relation, number][]): Float64Array {
  const size = 3 * count;
  const rows = equations.map(([relation, value]) => {
    const row = new Float64Array(size + 1).fill(value, size);
    for (const [node, order, weight] of relation)
      row[3 * ((node + count) % count) + order] += weight;
    return row;
  });
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (const row of rows.slice(k + 1).filter((below) => below[k] !== 0)) {
      const factor = row[k] / rows[k][k];
      for (let j = k; j <= size; j++) row[j] -= factor * rows[k][j];
    }
  }
  const solution = new Float64Array(size);
  for (let k = size - 1; k >= 0; k--) {
    const known = solution.reduce((sum, value, j) => sum + rows[k][j] * value, 0);
    solution[k] = (rows[k][size] - known) / rows[k][k];
  }
  return solution;
}

/** The relative error of f′ for exp(ikx), on a periodic line with `count` nodes to the wavelength. */
export function waveError(coefficients: Coefficients, count: number): number {
  const angle = (2 * Math.PI) / count;
  const equations = Array.from({ length: count }, (_, node): [Relation, number][] => [
    [[[node, 0, 1]], Math.cos(angle * node)],
    ...innerRelations(node, coefficients).map((relation): [Relation, number] => [relation, 0]),
  ]);
  const solution = solveRelations(count, equations.flat());
  // The error of a real wave is a wave too, and its amplitude is the modulus of the complex error.
  const errors = equations.map(
    (_, node) => solution[3 * node + 1] / angle + Math.sin(angle * node),
  );
  return Math.hypot(...errors) * Math.sqrt(2 / count);
}

const INTERVALS = 240;
const NEWTON_STEPS = 7;

/** A grid across a channel, crowded towards both walls by y = middle + half · tanh βξ / tanh β. */
export class ChannelGrid {
  readonly points: number[];
  /** dy/dξ, per spacing. */
  readonly #slopes: number[];
  /** (d²y/dξ²) / (dy/dξ), per spacing. */
  readonly #bends: number[];

  constructor([from, to]: readonly number[], crowding: number) {
    const step = (2 * crowding) / INTERVALS;
    const shapes = Array.from({ length: INTERVALS + 1 }, (_, k) => Math.tanh(k * step - crowding));
    const scale = (to - from) / 2 / Math.tanh(crowding);
    this.points = shapes.map((shape) => (from + to) / 2 + scale * shape);
    this.#slopes = shapes.map((shape) => scale * step * (1 - shape ** 2));
    this.#bends = shapes.map((shape) => -2 * step * shape);
  }

  /** Solves f″ = g between two end values by Newton's method. `curvature` gives g and ∂g/∂f. */
  solve(ends: readonly number[], curvature: (f: number, node: number) => number[]): number[] {
    const count = this.points.length;
    const relations = lineRelations(count).map((relation): [Relation, number] => [relation, 0]);
    let values = this.points.map(() => 0);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const equations = values.map((f, node): [Relation, number] => {
        if (node % INTERVALS === 0) return [[[node, 0, 1]], ends[node / INTERVALS]];
        const [g, slope] = curvature(f, node).map((term) => term * this.#slopes[node] ** 2);
        const weights = [-slope, -this.#bends[node], 1];
        return [weights.map((weight, order) => [node, order, weight]), g - slope * f];
      });
      const solution = solveRelations(count, [...relations, ...equations]);
      values = values.map((_, node) => solution[3 * node]);
    }
    return values;
  }

  /** ∫ f dy, by Simpson's rule. */
  integral(values: readonly number[]): number {
    const weight = (node: number): number => (node % INTERVALS === 0 ? 1 : 2 + 2 * (node % 2)) / 3;
    return values.reduce((sum, f, node) => sum + weight(node) * f * this.#slopes[node], 0);
  }
}
