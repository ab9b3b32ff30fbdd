import { expect, test } from "vitest";
import { diffusiveCharacteristics } from "weakform/oldroyd-b";
import { distance, SHEARED, sheared } from "./boyaval-lelievre-mangoubi.ts";
import { stoppedLid } from "./lukacova-notsu-she.ts";

test.each(["element", "vertex"])(
  "uniform shear does not diffuse in the %s variant",
  async (variant) => {
    const found = await sheared(diffusiveCharacteristics({ variant, diffusion: 1 }), 1);
    expect(distance(found, SHEARED.log.tenSteps)).toBeLessThan(1e-7);
  },
);

test("once the lid stops, the upwinded vertex variant dissipates the free energy", async () => {
  const { audit, balance } = await stoppedLid({ cells: 4, step: 0.1, until: 0.5, weissenberg: 50 });
  expect(audit.guaranteed).toContain("energyGain");
  expect(balance).toBeLessThan(1e-10);
});
