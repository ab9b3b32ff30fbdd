import { observe, type Study, studies } from "../../../packages/assembly/src/testing/orders.ts";
import type { Row, VerificationCase } from "../case.ts";

const MESHES = [
  { label: "triangles", dimension: 2, cellOrder: 1 },
  { label: "cubic triangles", dimension: 2, cellOrder: 3 },
  { label: "tetrahedra", dimension: 3, cellOrder: 1 },
  { label: "quadratic tetrahedra", dimension: 3, cellOrder: 2 },
];

/** On tetrahedra, these spaces reach their asymptotic range only on finer meshes. */
const FINER: Readonly<Record<string, number>> = {
  "discontinuous(4)": 3,
  "taylorHood(2)": 3,
  "taylorHood(3)": 3,
  "crouzeixRaviartPair()": 5,
};

/** Divisions of the coarser mesh: few where the order is high, to stay above round-off. */
function divisionsFor({ name, orders }: Study, dimension: number): number {
  const highest = Math.max(...Object.values(orders));
  if (dimension === 2) return highest > 3 ? 6 : 12;
  return FINER[name] ?? (highest > 2 ? 2 : 3);
}

/** One row for a space on a kind of mesh: the error whose order lies nearest to its limits. */
function rowOf(study: Study, { label, dimension, cellOrder }: (typeof MESHES)[number]): Row {
  const divisions = divisionsFor(study, dimension);
  const seen = observe(study, dimension, divisions, cellOrder);
  const margins = seen.map(({ order, interval: [lowest, highest] }) =>
    Number.isFinite(order) ? Math.min(order - lowest, highest - order) : -Infinity,
  );
  const { norm, order, expected, interval } = seen[margins.indexOf(Math.min(...margins))];
  const all = seen.map((each) => `${each.norm} ${each.order.toFixed(2)}`).join(", ");
  return {
    quantity: `${study.name} on ${label}: ${norm}`,
    reference: expected,
    source: "a priori estimate",
    value: order,
    tolerance: { interval },
    remark: `n = ${divisions}: ${all}`,
  };
}

export default {
  title: "Orders of convergence of every space",
  description:
    "Each space solves a problem whose solution is a plane wave: Poisson's equation (by interior " +
    "penalty or in mixed form where the space needs it), Stokes flow, or a projection. The order is " +
    "taken between a box of n divisions, with its vertices moved and numbered at random, and its " +
    "uniform refinement. Curved meshes are smooth images of these. Each row shows the error that " +
    "comes nearest to its limits; a pressure may converge up to one order faster than is proved.",
  run: () =>
    MESHES.flatMap((mesh) =>
      studies
        .filter(({ name }) => mesh.dimension === 2 || name !== "scottVogelius(2)")
        .map((study) => rowOf(study, mesh)),
    ),
} satisfies VerificationCase;
