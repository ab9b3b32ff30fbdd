import { expect, test } from "vitest";
import { unitSquare } from "weakform";
import { INDEPENDENT, runManufactured } from "./he-sun.ts";

test("the mixed Taylor-Hood scheme has the errors of an independent code, and balances", async () => {
  const { errors, audit } = await runManufactured(unitSquare(4), 1 / 16);
  for (const [k, [name, error]] of Object.entries(errors).entries()) {
    // The reference has three digits, and another rule for its norms.
    expect(Math.abs(error / INDEPENDENT[4][k] - 1), name).toBeLessThan(0.01);
  }
  expect(Math.max(audit.massDrift, audit.gaussResidual)).toBeLessThan(1e-9);
});
