import { quarterPore, revolvedPore } from "../../papers/membrane-pore.ts";
import type { VerificationCase } from "../case.ts";

export default {
  title: "A quarter of a pore in three dimensions",
  description:
    "A pore of radius 4 nm with −0.01 C/m², through a dielectric membrane 12 nm thick, in 1 mM " +
    "potassium chloride at 0.1 V, with its flow. The quarter is `meshes/quarter-pore.geo` on curved " +
    "tetrahedra, so this case needs gmsh. The axisymmetric mesh has edges of 0.02 nm at the rims.",
  async run() {
    const [quarter, whole] = [await quarterPore(), await revolvedPore(0.02)];
    const shared = { source: "The axisymmetric solution", tolerance: { relative: 0.02 } };
    return [
      {
        ...shared,
        quantity: "Four times the current, A",
        reference: whole.current("cis"),
        value: 4 * quarter.current("cis"),
        remark: `${quarter.mesh.cellCount} tetrahedra`,
      },
      {
        ...shared,
        quantity: "Four times the flow rate, m³/s",
        reference: whole.flowRate("cis"),
        value: 4 * quarter.flowRate("cis"),
      },
    ];
  },
} satisfies VerificationCase;
