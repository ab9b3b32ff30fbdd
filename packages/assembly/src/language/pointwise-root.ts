import type { Lowerable, Scope } from "../lowering/scope.ts";
import { derivation } from "../symbolic/differentiate.ts";
import type { Graph } from "../symbolic/graph.ts";
import { Interpreter } from "../symbolic/interpreter.ts";
import { type Node, reachable } from "../symbolic/node.ts";
import { depthOver } from "./depth.ts";
import { Expression, type Scalar } from "./expression.ts";

/** A few equations that hold at every point. They may hold fields, parameters and the position. */
export interface PointwiseRootDefinition {
  /** The number of unknowns, of equations and of inputs. */
  readonly size: number;
  /** Of order 1, like the unknowns. Equation k is solved for unknown k, without pivoting. */
  residual(unknowns: readonly Scalar[], inputs: readonly Scalar[]): readonly Scalar[];
  /** Where Newton's method starts. The residual must be finite there. */
  guess(inputs: readonly Scalar[]): readonly Scalar[];
  /** The change of an unknown for a Newton step, which it must match when that is small. */
  bend?(step: number): number;
}

const MAX_ITERATIONS = 200;
/** Shorter steps than this, relative to a residual of 1, only creep along its rounding errors. */
const LEAST_DAMPING = 1e-3;
/** The part of the predicted decrease that a step must achieve. */
const LEAST_GAIN = 0.01;
/** From a residual this small, one more step reaches round-off. */
const CLOSE = 1e-8;
const NEGLIGIBLE = 1e-11;

/** The root as a function of the inputs, by damped Newton, with its derivatives. NaN where none is found. */
export function pointwiseRoot(
  definition: PointwiseRootDefinition,
): (inputs: readonly Scalar[]) => Scalar[] {
  const unknowns = Array.from({ length: definition.size }, placeholder);
  const slots = Array.from({ length: definition.size }, placeholder);
  const [residuals, guesses] = [definition.residual(unknowns, slots), definition.guess(slots)];
  return (inputs) => {
    const operands = [...inputs, ...residuals, ...guesses];
    const bindings = new Map(slots.map((slot, k) => [slot, inputs[k]]));
    const call: Lowerable = {
      operands,
      depth: depthOver(operands),
      lower: (scope) =>
        lowerRoot(scope.replacing(bindings), { unknowns, residuals, guesses }, definition.bend),
    };
    return unknowns.map(
      (_, k) => new Expression("scalar", "none", [call], (scope) => [scope.expand(call)[k]]),
    );
  };
}

function placeholder(): Scalar {
  const identity = {};
  return new Expression("scalar", "none", [], ({ graph }) => [graph.datum(identity, () => NaN)]);
}

type Equations<Entry> = Readonly<Record<"unknowns" | "residuals" | "guesses", readonly Entry[]>>;

function lowerRoot(
  scope: Scope,
  equations: Equations<Scalar>,
  bend: (step: number) => number = (step) => step,
): Node[] {
  const { graph } = scope;
  const [unknowns, residuals, guesses] = (["unknowns", "residuals", "guesses"] as const).map(
    (key) => equations[key].map((entry) => scope.scalar(entry)),
  );
  const [steps] = corrections(graph, partials(graph, residuals, unknowns), [residuals]);
  const { given, computed } = split([...residuals, ...steps], unknowns);
  const machine = new Interpreter([...unknowns, ...given], computed);
  const [residualSlots, stepSlots] = [residuals, steps].map((nodes) =>
    Int32Array.from(nodes, (node) => machine.slotOf(node)),
  );
  const jacobian = (_: readonly Node[], roots: readonly Node[]): Node[][] => {
    const found = roots.map((root) => new Expression("scalar", "none", [], () => [root]));
    const atRoot = scope.replacing(new Map(equations.unknowns.map((u, k) => [u, found[k]])));
    const values = equations.residuals.map((residual) => atRoot.scalar(residual));
    const columns = partials(graph, values, [...roots, ...given]);
    const changes = corrections(graph, columns.slice(0, roots.length), columns.slice(roots.length));
    return roots.map((_, row) => [
      ...guesses.map(() => graph.zero),
      ...changes.map((column) => column[row]),
    ]);
  };
  const evaluate = dampedNewton(machine, residualSlots, stepSlots, bend);
  const external = { outputCount: unknowns.length, evaluate, jacobian };
  return graph.call(graph.sum(residuals), external, [...guesses, ...given]);
}

/** ∂ value / ∂ variable with the other variables held, one column per variable. */
function partials(graph: Graph, values: readonly Node[], variables: readonly Node[]): Node[][] {
  const held = new Set(variables);
  return variables.map((variable) => {
    const seed = (node: Node): Node | undefined =>
      held.has(node) ? graph.constant(Number(node === variable)) : undefined;
    return values.map(derivation(graph, seed));
  });
}

/** −A⁻¹ b for each column b, by Gauss-Jordan elimination. A is given by columns too. */
function corrections(
  graph: Graph,
  matrix: Node[][],
  sides: readonly (readonly Node[])[],
): Node[][] {
  let columns = [...matrix, ...sides];
  for (const k of matrix.keys()) {
    const pivots = columns[k];
    columns = columns.map((column) => {
      const scaled = graph.divide(column[k], pivots[k]);
      return column.map((entry, row) =>
        row === k ? scaled : graph.subtract(entry, graph.multiply(pivots[row], scaled)),
      );
    });
  }
  return columns.slice(matrix.length).map((column) => column.map((entry) => graph.negate(entry)));
}

/** What must be computed in every iteration, and what that takes from the code around it. */
function split(roots: Node[], unknowns: Node[]): { given: Node[]; computed: Node[] } {
  const changing = new Set(unknowns);
  for (const node of reachable(roots)) {
    if (node.operands.some((operand) => changing.has(operand))) changing.add(node);
  }
  const isInner = (node: Node): boolean =>
    changing.has(node) || ["constant", "less", "lessOrEqual"].includes(node.operator);
  const needed = new Set(roots);
  for (const node of needed) {
    if (isInner(node)) for (const operand of node.operands) needed.add(operand);
  }
  const nodes = [...needed].filter((node) => !unknowns.includes(node)).sort((a, b) => a.id - b.id);
  return { given: nodes.filter((node) => !isInner(node)), computed: nodes.filter(isInner) };
}

/** The machine's first values are the unknowns, and the inputs are their guesses and its other data. */
function dampedNewton(
  machine: Interpreter,
  residuals: Int32Array,
  steps: Int32Array,
  bend: (step: number) => number,
): (inputs: Float64Array, root: Float64Array) => void {
  const { values } = machine;
  const size = residuals.length;
  const step = new Float64Array(size);
  const lengthOf = (slots: Int32Array): number => {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += values[slots[k]] ** 2;
    return Math.sqrt(sum);
  };
  const descend = (from: Float64Array, measured: Int32Array, before: number): boolean => {
    const least = LEAST_DAMPING / Math.max(1, before);
    for (let damping = 1; damping > least; damping /= 2) {
      for (let k = 0; k < size; k++) values[k] = from[k] + bend(damping * step[k]);
      machine.run();
      if (lengthOf(measured) < (1 - LEAST_GAIN * damping) * before) return true;
    }
    return false;
  };
  return (inputs, root) => {
    values.set(inputs);
    machine.run();
    let hasStalled = false;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const misfit = lengthOf(residuals);
      const distance = lengthOf(steps);
      for (let k = 0; k < size; k++) {
        step[k] = values[steps[k]];
        root[k] = values[k] + (misfit < CLOSE ? step[k] : 0);
      }
      if (misfit < CLOSE) return;
      hasStalled ||= !descend(root, residuals, misfit);
      if (!hasStalled) continue;
      // Next to a pole, round-off keeps the residual large, and only the step tells the progress.
      if (distance < NEGLIGIBLE) return;
      if (!descend(root, steps, distance)) break;
    }
    root.fill(NaN);
  };
}
