import { extremes } from "@weakform/assembly";
import { describe, expect, test } from "vitest";
import { voronoi } from "weakform";
import { bornEnergy, electrolyte } from "weakform/pnp";
import { irregularSquare } from "../../packages/pnp/src/schemes/maxwell-ampere/testing/cells.ts";
import { uniformCells } from "./cell-centres.ts";
import { descentAtWall, largestRise, roundTheTorus, withOneSweep } from "./local-relaxation.ts";
import { layeredPermittivity, quarterCell } from "./qiao-xu-yin-zhou.ts";
import { FOUR_CELLS, fourCells, modifiedEnergies, TABLE, tableError } from "./zhang-tu-fang-lu.ts";

const relativeError = (found, wanted) => Math.abs(found / wanted - 1);

describe("Zhang, Tu, Fang and Lu (2021)", () => {
  test("an error of Table 1, which backward Euler misses by 7%", async () => {
    const [steps, , error] = TABLE[1];
    expect(relativeError(await tableError(uniformCells(1, 1, 500), 1 / steps), error)).toBeLessThan(
      2e-3,
    );
  });

  test("a strong drift on four cells, without and with the Fisher term", async () => {
    const found = [...(await fourCells(0.02)), ...(await fourCells(1, Math.SQRT1_2))];
    const wanted = [...FOUR_CELLS.early, ...FOUR_CELLS.regularised];
    expect(Math.max(...found.map((c, k) => relativeError(c, wanted[k])))).toBeLessThan(1e-5);
  });

  test("long steps from a zero lower the modified energy", async () => {
    const { energies, least, massDrift } = await modifiedEnergies(
      voronoi(irregularSquare(4)),
      1,
      1,
    );
    expect(largestRise(energies)).toBeLessThan(1e-12);
    expect(least).toBeGreaterThan(0);
    expect(massDrift).toBeLessThan(1e-12);
  });
});

describe("Qiao, Xu, Yin and Zhou (2023)", () => {
  test("one sweep per step keeps Gauss's law and the amounts", async () => {
    const audit = await withOneSweep();
    expect(audit.gaussResidual).toBeLessThan(1e-10);
    expect(audit.massDrift).toBeLessThan(1e-11);
  });

  test("a net current round a torus builds up no uniform field", async () => {
    const { drop, difference } = await roundTheTorus();
    expect(drop).toBeLessThan(1e-8);
    expect(difference).toBeLessThan(1e-6);
  });

  test("a Born barrier of 100 kT empties the low permittivity, yet leaves it positive", async () => {
    const options = { permittivity: layeredPermittivity, activity: bornEnergy({ radii: 2 }) };
    const { state, audit } = await electrolyte({ ...quarterCell(0.1), ...options }).evolve({
      until: 1,
      step: 0.025,
    });
    const [least] = extremes(state.concentration.p.values);
    expect(least).toBeGreaterThan(0);
    expect(least).toBeLessThan(1e-3);
    expect(audit.massDrift).toBeLessThan(1e-11);
  });
});

test("local moves keep Gauss's law and never raise the free energy (Zhou, Wang and Li, 2011)", async () => {
  const { energyRise, gauss, difference } = await descentAtWall();
  expect(energyRise).toBeLessThan(1e-14);
  expect(gauss).toBeLessThan(1e-11);
  expect(difference).toBeLessThan(1e-5);
});
