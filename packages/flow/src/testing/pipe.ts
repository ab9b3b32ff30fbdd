import { l2Norm, vector, x } from "@weakform/assembly";
import { line, triangulate } from "@weakform/mesh";
import { flow, newtonian } from "../index.ts";

const [RADIUS, LENGTH, DROP, VISCOSITY] = [5e-9, 2e-8, 1e5, 0.89e-3];

/** Water in a nanopore under 1 bar: each quantity with its value by Hagen and Poiseuille's law. */
export async function pipeFlow(cellsAcross: number) {
  const mesh = triangulate({
    outline: {
      inlet: line([0, 0], [RADIUS, 0]),
      wall: line([RADIUS, 0], [RADIUS, LENGTH]),
      outlet: line([RADIUS, LENGTH], [0, LENGTH]),
      axis: line([0, LENGTH], [0, 0]),
    },
    size: RADIUS / cellsAcross,
    axisymmetric: true,
  });
  const state = await flow({
    mesh,
    fluid: newtonian({ viscosity: VISCOSITY, density: 997 }),
    boundaries: { inlet: { type: "open", pressure: DROP }, outlet: { type: "open" } },
  }).steady();
  const peak = (DROP * RADIUS ** 2) / (4 * VISCOSITY * LENGTH);
  const area = Math.PI * RADIUS ** 2;
  const exact = vector(0, x.over(RADIUS).pow(2).neg().plus(1).times(peak));
  const onWall = [RADIUS, 0.4 * LENGTH];
  const comparisons: Record<string, readonly [value: number, reference: number]> = {
    "Flow rate (m³/s)": [state.flowRate("outlet"), (peak * area) / 2],
    "Force on the wall (N)": [state.force("wall")[1], DROP * area],
    "Wall shear stress (Pa)": [state.wallShearStress.at(onWall)[1], (DROP * RADIUS) / (2 * LENGTH)],
    "Pressure at 40 % of the length (Pa)": [state.pressure.at(onWall), 0.6 * DROP],
    "Stream function at the wall (m³/s)": [
      state.streamFunction().at(onWall),
      (peak * RADIUS ** 2) / 4,
    ],
  };
  return { comparisons, error: l2Norm(state.velocity.minus(exact)) / l2Norm(exact, { mesh }) };
}
