import { InputError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import type { Expression } from "../language/expression.ts";
import type { Integral, Measure } from "../language/integral.ts";
import { carriersOf, Scope } from "../lowering/scope.ts";
import type { Graph } from "../symbolic/graph.ts";
import { type Jet, jetOf, type Node, orderOf, reachable } from "../symbolic/node.ts";
import { measureDensity } from "./density.ts";
import { dualPatches } from "./dual-patches.ts";
import { meshPatches } from "./mesh-patches.ts";
import type { Patch } from "./patch.ts";
import { isSamePlace } from "./places.ts";
import { chooseRule, type Purpose } from "./quadrature-choice.ts";
import { requireSideOrSymmetry } from "./sidedness.ts";

/** All integrands with one measure, lowered: the integral is Σ weight · density over the patches. */
export interface Plan {
  readonly graph: Graph;
  readonly density: Node;
  readonly patches: readonly Patch[];
  readonly lumped: boolean;
}

/** Lowers an integral. Integrands with the same measure share one kernel, and so their subexpressions. */
export function planIntegral(mesh: Mesh, { parts }: Integral, purpose: Purpose): Plan[] {
  const groups: { measure: Measure; supports: Set<Int32Array>; integrands: Expression[] }[] = [];
  for (const { measure, integrand } of parts) {
    const supports = sideChoosingSupports(measure, integrand);
    const group = groups.find(
      (known) => isSameMeasure(known.measure, measure) && isSameSet(known.supports, supports),
    );
    if (group) group.integrands.push(integrand);
    else groups.push({ measure, supports, integrands: [integrand] });
  }
  return groups.map(({ measure, integrands }) => planMeasure(mesh, measure, integrands, purpose));
}

/** Where no side is stated, the regions of an integrand's own fields choose it. */
function sideChoosingSupports({ entity, side }: Measure, integrand: Expression): Set<Int32Array> {
  if (entity !== "facet" || side !== undefined) return new Set();
  return new Set(carriersOf([integrand]).flatMap(({ cells }) => (cells ? [cells] : [])));
}

function isSameSet<Member>(a: ReadonlySet<Member>, b: ReadonlySet<Member>): boolean {
  return a.size === b.size && [...a].every((member) => b.has(member));
}

function isSameMeasure(a: Measure, b: Measure): boolean {
  return (
    (["entity", "degree", "lumped", "volumes"] as const).every((key) => a[key] === b[key]) &&
    (["place", "side", "within"] as const).every((key) => isSamePlace(a[key], b[key]))
  );
}

function planMeasure(
  mesh: Mesh,
  measure: Measure,
  integrands: Expression[],
  purpose: Purpose,
): Plan {
  const { entity, volumes, lumped = false } = measure;
  if (volumes && volumes.mesh !== mesh) {
    throw new InputError(
      "These control volumes belong to another mesh. Build the space on volumes.mesh.",
    );
  }
  const dual = volumes !== undefined;
  const scope = Scope.on(mesh, {
    entity,
    dual,
    strictlyInside: entity === "cell" && !dual && !lumped,
  });
  const { graph } = scope;
  const nodes = integrands.map((integrand) => scope.scalar(integrand));
  const sideless = reachable(nodes)
    .flatMap((node) => jetOf(node) ?? [])
    .filter((jet) => jet.side === undefined);
  if (entity === "interior") requireSides(sideless, dual);
  const carriers = carriersOf(integrands);
  const patches = volumes
    ? dualPatches(volumes, measure, integrands, nodes)
    : meshPatches(mesh, measure, chooseRule(mesh, measure, nodes, carriers, purpose), {
        carriers,
        singleValued: sideless.every(isSingleValued),
      });
  const total = graph.sum(nodes);
  if (!dual) requireSideOrSymmetry(measure, total, carriers, patches);
  return {
    graph,
    density: graph.multiply(total, measureDensity(scope, lumped)),
    patches,
    lumped,
  };
}

function isSingleValued(jet: Jet): boolean {
  return jet.carrier.continuous && orderOf(jet) === 0;
}

function requireSides(sideless: readonly Jet[], dual: boolean): void {
  const needsNoSide = (jet: Jet): boolean =>
    isSingleValued(jet) && !jet.carrier.cells && (!dual || jet.basis.degree === 0);
  if (sideless.every(needsNoSide)) return;
  throw new InputError(
    "An integrand of dS holds a quantity that differs between the two sides: a gradient, a " +
      "discontinuous field or the cell size. Wrap it in jump, average, upwind, inside or outside.",
  );
}
