// The manufactured vortex of Sheu, Bhumkar, Yuan and Syue (2015), section 4.1, with Re = Sc = K = G = 1.
import * as w from "weakform";
import { newtonian } from "weakform/flow";
import { electrolyte, entropyVariables } from "weakform/pnp";

const { div, dot, grad, x, y } = w;

/** L² errors by field. */
export type Errors = Record<string, number>;

const squaredRadius = x.plus(1).pow(2).plus(y.plus(1).pow(2));
const well = w.scalar(-2).over(squaredRadius);
const [u, v] = [y.plus(1).times(well), x.plus(1).times(well).neg()];
/** With the pressure `well`, it solves the steady Navier-Stokes equations without a force. */
const swirl = w.vector(u, v);

function flowErrors(mesh: w.Mesh, velocity: w.Vector, pressure: w.Scalar): Errors {
  const gap = pressure.minus(well);
  return {
    u: w.l2Norm(velocity.component(0).minus(u)),
    v: w.l2Norm(velocity.component(1).minus(v)),
    p: w.l2Norm(gap.minus(w.integrate(gap.dx()) / mesh.measure())),
  };
}

/** The flux of a species with unit diffusivity. */
function flux(c: w.Scalar, valence: number, potential: w.Scalar, velocity: w.Vector): w.Vector {
  return velocity
    .times(c)
    .minus(grad(c))
    .minus(grad(potential).times(c.times(valence)));
}

/** The paper's case. Its concentrations are negative, so it is posed as a form in the paper's unknowns. */
export function printedVortex(mesh: w.Mesh, degree: number): Errors {
  const element = w.lagrange(degree);
  const exact = { plus: u, minus: u, psi: well, phi: well };
  const scalars = { plus: element, minus: element, psi: element, phi: element };
  const V = w.space(mesh, { ...w.taylorHood(degree), ...scalars });
  const names = ["plus", "minus", "psi", "phi"] as const;
  const fluxes = (of: Record<(typeof names)[number], w.Scalar>, velocity: w.Vector) => ({
    plus: flux(of.plus, 1, of.psi.plus(of.phi), velocity),
    minus: flux(of.minus, -1, of.psi.plus(of.phi), velocity),
    psi: grad(of.psi).neg(),
    phi: grad(of.phi).neg(),
  });
  const form = w.residualForm(V, (unknown, test) => {
    const charge = unknown.plus.minus(unknown.minus);
    const [own, wanted] = [fluxes(unknown, unknown.u), fluxes(exact, swirl)];
    const force = grad(unknown.psi.plus(unknown.phi)).times(charge);
    const flow = dot(w.advection(unknown.u, unknown.u).plus(force), test.u)
      .plus(w.inner(grad(unknown.u), grad(test.u)))
      .minus(unknown.p.times(div(test.u)))
      .minus(test.p.times(div(unknown.u)));
    const balance = (sum: w.Scalar<"test">, name: (typeof names)[number]): w.Scalar<"test"> =>
      sum.minus(dot(own[name], grad(test[name]))).minus(div(wanted[name]).times(test[name]));
    return names.reduce(balance, flow.minus(charge.over(2).times(test.psi))).dx();
  });
  const given = Object.fromEntries(names.map((name) => [name, { "*": exact[name] }]));
  const dirichlet = { ...given, u: { "*": swirl } };
  const found = w.solveNonlinear(form, { dirichlet, zeroMean: ["p"] });
  const errors = names.map((name) => [name, w.l2Norm(found[name].minus(exact[name]))]);
  return { ...flowErrors(mesh, found.u, found.p), ...Object.fromEntries(errors) };
}

/** The same vortex through `electrolyte`, with positive ions and a net charge, so that the force counts. */
export async function chargedVortex(mesh: w.Mesh, degree: number): Promise<Errors> {
  const [plus, minus] = [u.neg().times(2), v];
  const charge = plus.minus(minus);
  const ion = (c: w.Scalar, valence: number) => {
    return { valence, diffusivity: 1, bulk: 1, source: div(flux(c, valence, well, swirl)) };
  };
  const state = await electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 2,
    species: { plus: ion(plus, 1), minus: ion(minus, -1) },
    fixedCharge: div(grad(well)).times(-2).minus(charge),
    boundaries: { "*": { type: "reservoir", potential: well, concentrations: { plus, minus } } },
    flow: {
      fluid: newtonian({ viscosity: 1, density: 1 }),
      boundaries: { "*": { type: "velocity", value: swirl } },
      bodyForce: grad(well).times(charge),
      elements: w.taylorHood(degree),
    },
    scheme: entropyVariables({ degree }),
  }).steady({ tolerance: 1e-12 });
  return {
    ...flowErrors(mesh, state.velocity, state.pressure),
    plus: w.l2Norm(state.concentration.plus.minus(plus)),
    minus: w.l2Norm(state.concentration.minus.minus(minus)),
    psi: w.l2Norm(state.potential.minus(well)),
  };
}
