import { brezziDouglasMarini, interpolateInto, raviartThomas, space } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { FlowDefinition } from "@weakform/flow";
import { hasSlip } from "../../stepping/energy-law.ts";
import { type Carrier, solenoidalCarrier } from "../../stepping/solenoidal.ts";
import type { Stage } from "../../stepping/stage.ts";

/** The ways to a velocity that has a continuous normal component and no flux out of any cell. */
export const PROJECTIONS = ["solenoidal", "raviartThomas", "brezziDouglasMarini"] as const;

/** One of `PROJECTIONS`. */
export type Projection = (typeof PROJECTIONS)[number];

/** Throws unless the velocity conserves mass in each cell, which an interpolant can only inherit. */
export function requireInterpolable(definition: FlowDefinition, projection: Projection): void {
  if (conservesByCell(definition)) return;
  throw new InputError(
    `freeEnergy's projection "${projection}" needs elements with a discontinuous pressure, such as ` +
      "crouzeixRaviartPair(), on straight cells with no axis. Leave out projection.",
  );
}

/** Whether the velocity needs no projection: that of Scott-Vogelius elements, if it crosses no wall. */
export function isSolenoidal(definition: FlowDefinition): boolean {
  const { elements, mesh } = definition;
  const [velocity, pressure] = [elements.u, elements.p].map((each) => each.basis(mesh.dimension));
  const isConforming = elements.u.continuity === "continuous";
  const holdsDivergence = pressure.degree > 0 && velocity.degree === pressure.degree + 1;
  return conservesByCell(definition) && isConforming && holdsDivergence && !hasSlip(definition);
}

/** What carries the polymer through a step. Without a projection it is the old velocity itself. */
export function carrierOf(stage: Stage, projection: Projection | undefined): Carrier {
  if (!projection) return { velocity: stage.velocity, update: () => {} };
  if (projection === "solenoidal") return solenoidalCarrier(stage);
  const element = projection === "raviartThomas" ? raviartThomas(0) : brezziDouglasMarini(1);
  const fluxes = space(stage.setting.mesh, stage.placed(element));
  const velocity = fluxes.fields();
  return { velocity, update: () => interpolateInto(velocity.values, fluxes, stage.velocity) };
}

function conservesByCell({ elements, mesh }: FlowDefinition): boolean {
  return elements.p.continuity === "none" && !mesh.curved && !mesh.axisymmetric;
}
