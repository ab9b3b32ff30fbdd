import type { FlowScheme } from "weakform/flow";
import { logConformation, plainConformation, tanhConformation } from "weakform/oldroyd-b";
import { ContinuationError } from "weakform/study";
import {
  confinedCylinder,
  cylinderMesh,
} from "../../../packages/oldroyd-b/src/testing/cylinder.ts";
import type { Row, VerificationCase } from "../case.ts";

const NUMBERS = Array.from({ length: 20 }, (_, k) => (k + 1) / 10);
const MOST_SOLVES = 6;

/** The last of the numbers that a sweep reaches, with at most a few solves from one to the next. */
async function reach(scheme: FlowScheme): Promise<number> {
  const { problem, weissenberg } = confinedCylinder(cylinderMesh(0.05, 2, 10), scheme);
  const patience = new AbortController();
  let [found, solves] = [0, 0];
  const onProgress = ({ fraction }: { fraction: number }): void => {
    const count = Math.floor(fraction * NUMBERS.length + 1e-9);
    solves = count > found ? 1 : solves + 1;
    found = count;
    if (solves > MOST_SOLVES) patience.abort();
  };
  const options = { tolerance: 1e-5, maxIterations: 10, signal: patience.signal, onProgress };
  await problem.sweep(weissenberg, NUMBERS, options).catch((error) => {
    if (!patience.signal.aborted && !(error instanceof ContinuationError)) throw error;
  });
  return NUMBERS[found - 1] ?? 0;
}

export default {
  title: "How far each formulation gets on the confined cylinder",
  description:
    "Steady Oldroyd-B flow at Wi = 0.1, 0.2, … 2, with quadratic elements and edges of 0.05 radii " +
    `on the cylinder and in its wake. A sweep ends where ${MOST_SOLVES} solves do not reach the next ` +
    "number. These limits belong to the mesh, and above 0.7 they do not show that the wake is resolved.",
  async run() {
    const rows: Row[] = [];
    for (const scheme of [logConformation(), tanhConformation(), plainConformation()]) {
      rows.push({
        quantity: `${scheme.name}: the last Weissenberg number`,
        source: "Published drags agree up to 0.7",
        value: await reach(scheme),
        tolerance: { interval: [0.7, 2] },
      });
    }
    return rows;
  },
} satisfies VerificationCase;
