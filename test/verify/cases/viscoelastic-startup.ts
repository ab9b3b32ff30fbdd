import { SCHEMES, type SchemeCase } from "../../../packages/oldroyd-b/src/testing/schemes.ts";
import { startupSpeeds, watersKing } from "../../../packages/oldroyd-b/src/testing/startup.ts";
import type { Row, VerificationCase } from "../case.ts";

const source = "Waters and King 1970";

async function speeds(scheme: SchemeCase, solventShare: number, times: number[]): Promise<Row[]> {
  const found = await startupSpeeds(scheme, { solventShare, cells: 32, step: 0.005, times });
  return times.map((time, k) => ({
    quantity: `${scheme.name}: speed at t = ${time}, solvent share 1/${1 / solventShare}`,
    reference: watersKing(solventShare, time),
    source,
    value: found[k],
    tolerance: { relative: 0.01 },
  }));
}

/** From three steps on one mesh, whose own error cancels in the differences. */
async function order(scheme: SchemeCase): Promise<Row> {
  const found: number[] = [];
  for (const step of [0.02, 0.01, 0.005])
    found.push(...(await startupSpeeds(scheme, { solventShare: 0.5, cells: 8, step, times: [1] })));
  return {
    quantity: `${scheme.name}: order in time`,
    reference: scheme.order,
    source: "Theory",
    value: Math.log2((found[0] - found[1]) / (found[1] - found[2])),
    tolerance: { absolute: 0.2 },
  };
}

export default {
  title: "Start-up of Oldroyd-B channel flow",
  description:
    "A body force sets in at Re = Wi = 1, and the speed on the centre line overshoots its final " +
    "1.5. Every scheme runs on 32 cells across the half-width, with steps of 0.005.",
  async run() {
    const [standard, ...others] = SCHEMES;
    const rows = [
      ...(await speeds(standard, 1 / 9, [0.2, 0.5, 1, 2, 3, 5])),
      ...(await speeds(standard, 1 / 2, [0.2, 0.5, 1, 2, 3, 5])),
      await order(standard),
    ];
    for (const scheme of others)
      rows.push(...(await speeds(scheme, 1 / 2, [1])), await order(scheme));
    return rows;
  },
} satisfies VerificationCase;
