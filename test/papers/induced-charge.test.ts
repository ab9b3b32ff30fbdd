import { scottVogelius } from "@weakform/assembly";
import { rectangle } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import {
  inducedFlow,
  mirroredChannel,
  NM,
  obtusePart,
  SLIT_SPEED,
  shakenSquare,
  slitSpeed,
  stirredByGradient,
  volumeImbalance,
} from "./induced-charge.ts";

describe("electro-osmosis on Voronoi volumes (Fuhrmann and others, 2022)", () => {
  test("a gradient stirs the fluid only without the reconstruction", async () => {
    expect(await stirredByGradient(true)).toBeLessThan(1e-11);
    expect(await stirredByGradient(false)).toBeGreaterThan(1e-7);
  });

  test.each([
    ["the reconstruction", undefined],
    ["Scott-Vogelius elements", scottVogelius(2)],
  ])("no volume gains or loses fluid with %s", async (_, elements) => {
    const shaken = shakenSquare(8);
    expect(obtusePart(shaken)).toBeGreaterThan(0.1);
    expect(await volumeImbalance(shaken, elements)).toBeLessThan(1e-11);
    const periodic = rectangle({ size: [1, 1], cells: [4, 4], periodic: ["x"] });
    expect(await volumeImbalance(periodic, elements)).toBeLessThan(1e-11);
  });

  test("solvated ions drive a slit at Smoluchowski's speed", async () => {
    expect(Math.abs((await slitSpeed(40, { bound: 15 })) / SLIT_SPEED - 1)).toBeLessThan(0.01);
  });

  test("the vortices over a floating strip are symmetric, and quadratic in the voltage", async () => {
    const mesh = mirroredChannel(0.5 * NM);
    const [weak, strong] = [await inducedFlow(mesh, 1e-3, {}), await inducedFlow(mesh, 2e-3, {})];
    expect(strong.asymmetry).toBeLessThan(1e-6);
    expect(Math.abs(strong.rise / weak.rise - 4)).toBeLessThan(0.1);
    expect(weak.rise).toBeGreaterThan(0);
  });
});
