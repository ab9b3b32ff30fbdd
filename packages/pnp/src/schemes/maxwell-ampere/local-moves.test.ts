import { parameter } from "@weakform/assembly";
import { expect, test } from "vitest";
import { electrolyte } from "../../electrolyte.ts";
import { scharfetterGummel } from "../volumes/scharfetter-gummel.ts";
import { localMoves } from "./local-moves.ts";
import { CELL_NAMES, cell, stateGap } from "./testing/cells.ts";

const closed = CELL_NAMES.filter((name) => !name.includes("reservoirs"));

test.each(closed)("local moves find Newton's minimiser: %s", async (name) => {
  const [found, wanted] = await Promise.all(
    [localMoves, scharfetterGummel].map((scheme) => electrolyte(cell(name, scheme)).steady()),
  );
  expect(stateGap(found, wanted)).toBeLessThan(1e-7);
  expect(found.charge("*")).toBeCloseTo(wanted.charge("*"), 7);
  expect(found.amount("p")).toBeCloseTo(wanted.amount("p"), 11);
});

test("a sweep follows its parameter", async () => {
  const potential = parameter(0);
  const boundaries = {
    left: { type: "electrode", potential },
    right: { type: "electrode", potential: 0 },
  };
  const [found, wanted] = [localMoves, scharfetterGummel].map((scheme) => ({
    ...cell(closed[0], scheme),
    boundaries,
  }));
  const states = await electrolyte(found).sweep(potential, [1, 3]);
  potential.value = 3;
  expect(stateGap(states[1], await electrolyte(wanted).steady())).toBeLessThan(1e-7);
});

test("open cells and runs in time are refused", async () => {
  expect(() => electrolyte(cell(CELL_NAMES.at(-1), localMoves))).toThrow(/reservoirs or sources/);
  await expect(electrolyte(cell(closed[0], localMoves)).evolve({ until: 1 })).rejects.toThrow(
    /steady states only/,
  );
});
