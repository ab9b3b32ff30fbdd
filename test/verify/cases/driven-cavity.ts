import {
  distancesFromTables,
  drivenCavity,
  lowestPoint,
  REYNOLDS,
} from "../../../packages/flow/src/testing/cavity.ts";
import type { Row, VerificationCase } from "../case.ts";

export default {
  title: "Lid-driven cavity",
  description:
    "The unit square, swept over Re = 100, 400 and 1000. Cubic Taylor-Hood elements with edges of " +
    "0.03, graded towards the ends of the lid. The tables of the velocity on the two centre lines " +
    "are themselves good to about 0.01; one misprinted entry (v at x = 0.9063, Re = 400) is left out.",
  async run() {
    const states = await drivenCavity(3, 0.03);
    const profiles = REYNOLDS.flatMap((reynolds, k) =>
      distancesFromTables(states[k], reynolds).map(
        (value, axis): Row => ({
          quantity: `Largest distance of ${"uv"[axis]} from the table, Re = ${reynolds}`,
          reference: 0,
          source: "Ghia, Ghia and Shin 1982",
          value,
          tolerance: { absolute: reynolds < 1000 ? 0.01 : 0.02 },
        }),
      ),
    );
    const { point, value } = lowestPoint(states[2].streamFunction());
    const vortex = [
      ["Least stream function", -0.1189366, value],
      ["x of the vortex", 0.5308, point[0]],
      ["y of the vortex", 0.5652, point[1]],
    ] as const;
    return [
      ...profiles,
      ...vortex.map(([name, reference, found]) => ({
        quantity: `${name}, Re = 1000`,
        reference,
        source: "Botella and Peyret 1998",
        value: found,
        tolerance: { relative: 0.005 },
      })),
    ];
  },
} satisfies VerificationCase;
