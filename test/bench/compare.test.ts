import { expect, test } from "vitest";
import { compare } from "./compare.ts";

const runs = (...seconds) => seconds.map((time) => ({ time }));

test("targets are judged on medians", () => {
  const judge = (target) => compare(runs(10, 1, 2), runs(3, 5), { time: target })[0];
  expect(judge({ ratioAtMost: 0.5, atMost: 2 })).toMatchObject({ ours: 2, peer: 4, met: true });
  expect(judge({ ratioAtMost: 0.49 }).met).toBe(false);
  expect(judge({ atMost: 1.9 }).met).toBe(false);
});

test("a target on something that was not measured is missed", () => {
  const comparisons = compare(runs(1), [], { time: { ratioAtMost: 1 }, tme: { atMost: 9 } });
  expect(comparisons.map(({ met }) => met)).toEqual([false, false]);
});
