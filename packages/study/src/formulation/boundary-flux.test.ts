import { dot, grad, lagrange, normal, sin, x, y } from "@weakform/assembly";
import { unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { boundaryFlux, CoupledSystem } from "../index.ts";

const mesh = unitSquare(4);
const SIDES = ["left", "right", "bottom", "top"];

/** The flux −∇u·n through each side for −Δu = source, with u given on three and the flux on the top. */
function fluxesOf(value, source, outflow) {
  const system = new CoupledSystem(
    mesh,
    {
      elements: { u: lagrange(2) },
      conditions: [{ field: "u", place: SIDES.slice(0, 3), value }],
      residual: ({ unknown, test }) => {
        const [u, v] = [unknown.scalar("u"), test.scalar("u")];
        return dot(grad(u), grad(v)).minus(v.times(source)).dx().plus(v.times(outflow).ds("top"));
      },
    },
    { steady: true },
  );
  system.solve({});
  const snapshot = system.snapshot();
  const flux = () => dot(grad(snapshot.fields.scalar("u")), normal).neg();
  const parts = [
    { facets: mesh.select(SIDES.slice(0, 3), 1), kind: "fixed", flux },
    { facets: mesh.select("top", 1), kind: "natural", flux: () => outflow },
  ];
  return SIDES.map(
    (side) => boundaryFlux(snapshot.residualOf("u"), parts, mesh.select(side, 1))[0],
  );
}

test("each side gets its own flux, although corners belong to two", () => {
  const fluxes = fluxesOf(x.times(x.plus(y.times(3)).plus(1)), -2, x.times(-3));
  expect(fluxes).toEqual([2.5, -4.5, 1.5, -1.5].map((flux) => expect.closeTo(flux, 11)));
});

test("the sides add up to the source, however coarse the solution", () => {
  const fluxes = fluxesOf(sin(x.times(9).plus(y.times(5))), y.times(6), x.pow(2));
  expect(fluxes.reduce((sum, flux) => sum + flux)).toBeCloseTo(3, 11);
  expect(fluxes[3]).toBeCloseTo(1 / 3, 12);
});
