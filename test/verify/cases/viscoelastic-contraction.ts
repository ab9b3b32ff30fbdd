import { line, parameter, triangulate, vector, y } from "weakform";
import { type FlowState, flow } from "weakform/flow";
import { oldroydB } from "weakform/oldroyd-b";
import type { Row, VerificationCase } from "../case.ts";

const DEBORAH = [0, 0.5, 1, 1.5, 2];
const [UPSTREAM, DOWNSTREAM] = [20, 20];

function contractionMesh() {
  return triangulate({
    outline: {
      inlet: line([-UPSTREAM, 0], [-UPSTREAM, 4]),
      outlet: line([DOWNSTREAM, 0], [DOWNSTREAM, 1]),
      axis: line([-UPSTREAM, 0], [DOWNSTREAM, 0]),
      walls: [line([-UPSTREAM, 4], [0, 4]), line([0, 4], [0, 1]), line([0, 1], [DOWNSTREAM, 1])],
    },
    size: ([along, across]) =>
      Math.min(
        along < 0 ? 1 : 0.35,
        0.03 + 0.15 * Math.hypot(along, across - 1),
        0.08 + 0.2 * Math.hypot(along + 1.2, across - 4),
      ),
  });
}

/** From the corner to where the shear on the wide channel's wall changes its sign, by bisection. */
function vortexLength({ wallShearStress }: FlowState): number {
  let [inside, outside] = [0.6, 3];
  while (outside - inside > 1e-6) {
    const middle = (inside + outside) / 2;
    if (wallShearStress.at([-middle, 4])[0] < 0) inside = middle;
    else outside = middle;
  }
  return inside;
}

export default {
  title: "Oldroyd-B flow through a planar 4:1 contraction",
  description:
    "Creeping flow with a solvent share of 1/9, by `logConformation` with edges of 0.03 " +
    "half-widths at the re-entrant corner. Elasticity must shorten the corner vortex.",
  async run() {
    const relaxationTime = parameter(0);
    const viscosities = { solventViscosity: 1 / 9, polymerViscosity: 8 / 9 };
    const value = vector(y.over(4).pow(2).neg().plus(1).times(0.375), 0);
    const states = await flow({
      mesh: contractionMesh(),
      fluid: oldroydB({ ...viscosities, relaxationTime, density: 0 }),
      boundaries: {
        inlet: { type: "velocity", value },
        outlet: { type: "open" },
        axis: { type: "slip" },
      },
    }).sweep(relaxationTime, DEBORAH, { tolerance: 1e-4 });
    const [newtonian, ...elastic] = states.map(vortexLength);
    const falling = elastic.map(
      (length, k): Row => ({
        quantity: `Vortex length at De = ${DEBORAH[k + 1]}`,
        source: "Shorter than at the last De",
        value: length,
        tolerance: { interval: [0.7, Math.floor(1000 * (elastic[k - 1] ?? newtonian)) / 1000] },
      }),
    );
    const source = "Finite differences, extrapolated";
    return [
      {
        quantity: "Vortex length at De = 0",
        reference: 1.5,
        source,
        value: newtonian,
        tolerance: { absolute: 0.03 },
      },
      ...falling,
    ];
  },
} satisfies VerificationCase;
