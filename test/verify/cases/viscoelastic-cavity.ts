import { dot, integrate, line, tanh, time, triangulate, vector, x } from "weakform";
import { type FlowState, flow } from "weakform/flow";
import { oldroydB } from "weakform/oldroyd-b";
import { lowestPoint } from "../../../packages/flow/src/testing/cavity.ts";
import type { Row, VerificationCase } from "../case.ts";

const source = "A spectral calculation";

async function cavity(relaxationTime: number, step: number): Promise<FlowState> {
  const mesh = triangulate({
    outline: {
      lid: line([0, 1], [1, 1]),
      walls: [line([0, 1], [0, 0]), line([0, 0], [1, 0]), line([1, 0], [1, 1])],
    },
    size: ([, height]) => Math.min(0.08, 0.02 + 0.2 * (1 - height)),
  });
  const ramp = tanh(time.minus(0.5).times(8)).plus(1);
  const value = vector(x.minus(x.pow(2)).pow(2).times(ramp).times(8), 0);
  const { state } = await flow({
    mesh,
    fluid: oldroydB({ solventViscosity: 0.5, polymerViscosity: 0.5, relaxationTime, density: 0 }),
    boundaries: { lid: { type: "velocity", value } },
  }).evolve({ until: 8, step });
  return state;
}

function rowsOf(name: string, state: FlowState, references: number[], relative: number): Row[] {
  const { point, value: least } = lowestPoint(state.streamFunction());
  const energy = integrate(dot(state.velocity, state.velocity).dx()) / 2;
  const found = {
    "½ ∫ u²": energy,
    "least Ψ": least,
    "vortex at x": point[0],
    "vortex at y": point[1],
  };
  return Object.entries(found).map(([quantity, value], k) => ({
    quantity: `${name}: ${quantity}`,
    reference: references[k],
    source,
    value,
    tolerance: k < 2 ? { relative } : { absolute: 0.01 },
  }));
}

export default {
  title: "Oldroyd-B flow in a cavity with a regularised lid",
  description:
    "The set-up of Fattal and Kupferman (2005) at t = 8, without inertia and with a solvent share " +
    "of 0.5. `logConformation` with edges of 0.02 at the lid and 0.08 below, and steps of 0.05.",
  async run() {
    return [
      ...rowsOf("Wi = 0", await cavity(0, 8), [0.018624, -0.083666, 0.5, 0.781], 0.002),
      ...rowsOf("Wi = 0.5", await cavity(0.5, 0.05), [0.01383, -0.0698, 0.467, 0.799], 0.03),
    ];
  },
} satisfies VerificationCase;
