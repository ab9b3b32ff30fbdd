import { interpolate, l2Norm, lagrange, space, symmetricTensorOf, transfer } from "weakform";
import type { FlowState } from "weakform/flow";
import { cavity, velocityErrors } from "../../papers/lukacova-notsu-she.ts";
import type { VerificationCase } from "../case.ts";

const BANDS = [
  ["u in L²", [1.6, 2.3]],
  ["u in H¹", [0.85, 1.3]],
  ["C in L²", [1.2, 2.3]],
] as const;

function differences(coarse: FlowState, fine: FlowState): number[] {
  const [rough, smooth] = [coarse, fine].map(({ mesh, conformation }) =>
    interpolate(space(mesh, symmetricTensorOf(lagrange(1))), conformation),
  );
  return [...velocityErrors(coarse, fine), l2Norm(transfer(rough, fine.mesh).minus(smooth))];
}

export default {
  title: "Orders of the characteristic scheme with stress diffusion",
  description:
    "The cavity at Re = 1, Wi = 0.5 and ε = 0.01, at t = 30, by the element variant with " +
    "h = 1/16, 1/32 and 1/64. All runs have Δt = 1/16, so the orders are those in space. They come " +
    "from the differences between successive meshes.",
  async run() {
    const states: FlowState[] = [];
    for (const cells of [16, 32, 64])
      states.push((await cavity({ cells, step: 1 / 16, until: 30 })).state);
    const [coarse, fine] = [0, 1].map((k) => differences(states[k], states[k + 1]));
    return BANDS.map(([name, interval], k) => ({
      quantity: `Order of ${name}`,
      source: "Lukáčová-Medviďová, Notsu and She (2016), table I",
      value: Math.log2(coarse[k] / fine[k]),
      tolerance: { interval },
    }));
  },
} satisfies VerificationCase;
