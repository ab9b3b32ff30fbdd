import { type Mesh, readGmsh, rectangle } from "weakform";
import { type PipeGroups, pipeFlow } from "../../../packages/oldroyd-b/src/testing/pipe.ts";
import type { Row, VerificationCase } from "../case.ts";

async function rowsOf(
  name: string,
  mesh: Mesh,
  groups: PipeGroups,
  relative: number,
): Promise<Row[]> {
  return Object.entries(await pipeFlow(mesh, groups)).map(([quantity, [value, reference]]) => ({
    quantity: `${quantity}, ${name}`,
    reference,
    source: "u = 1 − r², τ_rz = −2 η r, τ_zz = 8 η λ r²",
    value,
    tolerance: { relative },
  }));
}

export default {
  title: "Oldroyd-B flow through a pipe",
  description:
    "A pressure drop between two open ends, a solvent share of 0.59 and a wall Weissenberg number " +
    "of 1, by `logConformation`. The axisymmetric mesh has 16 cells across the radius and " +
    "quadratic stress. The curved tetrahedra have edges of 0.28 radii and linear stress, which " +
    "holds a quadratic one to about h²/4, or 2 % of its value at the wall and 4 % at r = 0.7.",
  async run() {
    const section = rectangle({ size: [1, 1], cells: [16, 4], axisymmetric: true });
    const solid = await readGmsh("meshes/pipe.msh");
    const inSpace = await rowsOf(
      "3D",
      solid,
      { inlet: "inlet", outlet: "outlet", wall: "wall" },
      0.01,
    );
    return [
      ...(await rowsOf(
        "axisymmetric",
        section,
        { inlet: "bottom", outlet: "top", wall: "right" },
        1e-3,
      )),
      ...inSpace.map((row) =>
        row.quantity.includes("stress") ? { ...row, tolerance: { relative: 0.04 } } : row,
      ),
    ];
  },
} satisfies VerificationCase;
