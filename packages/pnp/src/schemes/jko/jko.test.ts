import { conditional, lessThan, x } from "@weakform/assembly";
import { interval, voronoi } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte } from "../../electrolyte.ts";
import { FARADAY, relativeError, THERMAL_VOLTAGE, water } from "../../testing/water.ts";
import { CELL_NAMES, cell, gap, stateGap } from "../maxwell-ampere/testing/cells.ts";
import { scharfetterGummel } from "../volumes/scharfetter-gummel.ts";
import { jko } from "./index.ts";

const closed = CELL_NAMES.filter((name) => !name.includes("reservoirs"));
const open = CELL_NAMES.filter((name) => name.includes("reservoirs"));

test.each(closed)("long steps lower the energy to Poisson-Boltzmann's: %s", async (name) => {
  const { state, audit } = await electrolyte(cell(name, jko)).evolve({ until: 100, step: 10 });
  expect(stateGap(state, await electrolyte(cell(name, scharfetterGummel)).steady())).toBeLessThan(
    1e-7,
  );
  expect(audit.guaranteed).toContain("energyRise");
  expect(audit.energyRise).toBeLessThan(1e-10);
  expect(audit.massDrift).toBeLessThan(1e-9);
});

test.each(open)("reservoirs and sources are accounted for: %s", async (name) => {
  const { audit } = await electrolyte(cell(name, jko)).evolve({ until: 0.2, step: 0.05 });
  expect(audit.massDrift).toBeLessThan(1e-9);
  expect(audit.gaussResidual).toBeLessThan(1e-9);
});

test.each([
  ["vertices", (cells) => voronoi(interval({ length: 1, cells }))],
  [
    "cell centres",
    (cells) =>
      voronoi({
        points: Array.from({ length: cells }, (_, k) => (k + 0.5) / cells),
        box: { size: [1] },
      }),
  ],
])("an open cell's run nears Scharfetter-Gummel's as h² + step, on %s", async (_, volumesOf) => {
  const gapAt = async (cells) => {
    const volumes = volumesOf(cells);
    const [found, wanted] = await Promise.all(
      [jko, scharfetterGummel].map((scheme) => {
        const options = {
          ...cell(open[1], scheme),
          mesh: volumes.mesh,
          scheme: scheme({ volumes }),
        };
        return electrolyte(options).evolve({ until: 0.25, step: 1 / cells ** 2 });
      }),
    );
    // The potential sums up all charges. Beside a reservoir, c shows its order only on finer meshes.
    return gap(found.state.potential.values, wanted.state.potential.values);
  };
  const order = Math.log2((await gapAt(8)) / (await gapAt(16)));
  // Meshes this coarse leave room for higher-order terms.
  expect(Math.abs(order - 2), `order ${order}`).toBeLessThan(0.3);
});

test("in a given uniform field, a reservoir's ions carry Ohm's current", async () => {
  const [length, voltage, diffusivity, bulk] = [1e-7, 0.05, 1e-9, 3];
  const bath = { type: "reservoir", concentrations: { Ca: bulk } };
  const { state } = await electrolyte({
    mesh: interval({ length, cells: 8 }),
    ...water,
    species: { Ca: { valence: 2, diffusivity, bulk } },
    boundaries: { left: bath, right: bath },
    scheme: jko({ potential: x.times(-voltage / length) }),
  }).evolve({ until: 1e-12, step: 1e-12 });
  const conductivity = (4 * FARADAY * diffusivity * bulk) / THERMAL_VOLTAGE;
  expect(relativeError(state.current("right"), (conductivity * voltage) / length)).toBeLessThan(
    1e-5,
  );
  expect(state.potential.at([length / 2])).toBeCloseTo(-voltage / 2, 12);
});

test("error control reaches the state of short steps", async () => {
  const problem = electrolyte(cell(closed[0], jko));
  const controlled = await problem.evolve({ until: 0.1 });
  const fixed = await problem.evolve({ until: 0.1, step: 5e-4 });
  expect(stateGap(controlled.state, fixed.state)).toBeLessThan(5e-3);
});

test("a half-empty cell needs a trace for short steps, and says so", async () => {
  const problem = electrolyte({
    mesh: interval({ length: 1, cells: 40 }),
    units: "dimensionless",
    permittivity: 1,
    species: { c: { valence: 0, diffusivity: 1, bulk: 1 } },
    scheme: jko({ potential: 0 }),
  });
  const from = (trace) => {
    const initial = { concentration: { c: conditional(lessThan(x, 0.5), 1, trace) } };
    return problem.evolve({ until: 2e-6, step: 1e-6, initial });
  };
  await expect(from(0)).rejects.toThrow(/Add a trace/);
  expect((await from(1e-9)).audit.massDrift).toBeLessThan(1e-12);
});

test("what cannot be done is refused with the reason", async () => {
  expect(() => jko({ fisher: -1 })).toThrow(/zero or positive/);
  expect(() => electrolyte(cell(closed[0], () => jko({ potential: x })))).toThrow(
    /electrodes would have no effect/,
  );
  const problem = electrolyte(cell(closed[0], jko));
  await expect(problem.evolve({ until: 1, integrator: "bdf2" })).rejects.toThrow(
    /Leave out integrator/,
  );
});
