import {
  flagsOf,
  type Scalar,
  type ScalarValue,
  toKnown,
  type Value,
  type Vector,
  type VectorValue,
  warnIfHidden,
} from "@weakform/assembly";
import { describe, InputError, requireKnownOptions, requireOneOf } from "@weakform/diagnostics";
import { type FluidDomain, liesOnAxis, wetFacets } from "./domain.ts";
import type { FluidQuantities } from "./fluid.ts";

/** A condition on the flow. Where fluid can enter, it may also say what that fluid carries. */
export type FlowBoundary =
  | { readonly type: "noSlip" }
  /** No flow across and no shear: a plane of symmetry, or a flat free surface. */
  | { readonly type: "slip" }
  /** No flow across, and a shear stress of `friction` times the speed relative to the wall. */
  | {
      readonly type: "navierSlip";
      readonly friction: ScalarValue;
      readonly wallVelocity?: VectorValue;
      /** A further force per area on the fluid, such as a wind's. Only its part along the wall acts. */
      readonly traction?: VectorValue;
    }
  | ({ readonly type: "velocity"; readonly value: VectorValue } & FluidQuantities)
  /** μ ∂u/∂n − p n = −`pressure` n, which developed flow passes undisturbed. */
  | ({ readonly type: "open"; readonly pressure?: ScalarValue } & FluidQuantities)
  /** The total stress times the outward normal. */
  | ({ readonly type: "traction"; readonly value: VectorValue } & FluidQuantities);

type BoundaryData =
  | { readonly type: "noSlip" | "slip" }
  | {
      readonly type: "navierSlip";
      readonly friction: Scalar;
      readonly wallVelocity: Vector;
      readonly traction: Vector;
    }
  | { readonly type: "velocity" | "traction"; readonly value: Vector }
  | { readonly type: "open"; readonly pressure: Scalar };

/** A condition with the facets on which it holds. No facet has two. */
export type PlacedBoundary = BoundaryData & {
  /** The key under which it was given; "*" for the rest of the rim. */
  readonly name: string;
  readonly facets: Int32Array;
  /** A wall of no thickness, with fluid on both sides. */
  readonly immersed: boolean;
  /** What the user gave for the fluid that enters here. */
  readonly inflow: FluidQuantities;
};

const OPTIONS = {
  noSlip: [],
  slip: [],
  navierSlip: ["friction", "wallVelocity", "traction"],
  velocity: ["value"],
  open: ["pressure"],
  traction: ["value"],
} satisfies Record<FlowBoundary["type"], string[]>;

/** Whether fluid may cross a boundary. */
export function isPermeable({ type }: Pick<FlowBoundary, "type">): boolean {
  return type === "velocity" || type === "open" || type === "traction";
}

/** Gives every facet of the rim one condition: the last that names it, else that of "*", else no slip. */
export function placeBoundaries(
  domain: FluidDomain,
  given: Readonly<Record<string, FlowBoundary>>,
  quantities: readonly string[],
): PlacedBoundary[] {
  requireKnownOptions("boundaries", given, Object.keys(given ?? {}));
  const { "*": rest = { type: "noSlip" } as const, ...named } = given;
  const entries = [["*", rest] as const, ...Object.entries(named)];
  const owners = new Int32Array(domain.wetSides.length).fill(-1);
  const isOnRim = flagsOf(domain.rim, owners.length);
  const claims = entries.map(([name, boundary], index) => {
    const data = readBoundary(domain, name, boundary, quantities);
    const facets = facetsOf(domain, name, boundary);
    for (const facet of facets) owners[facet] = index;
    return { ...data, name, facets };
  });
  const listed = claims.slice(1).map(({ name, facets }) => ({ group: name, entities: facets }));
  for (const [k, claim] of listed.entries()) warnIfHidden(claim, listed.slice(k + 1));
  return claims
    .flatMap((claim, index) =>
      [false, true].map((immersed) => ({
        ...claim,
        immersed,
        facets: claim.facets.filter(
          (facet) => owners[facet] === index && immersed !== (isOnRim[facet] === 1),
        ),
      })),
    )
    .filter(({ facets }) => facets.length > 0);
}

function facetsOf(domain: FluidDomain, name: string, { type }: FlowBoundary): Int32Array {
  const facets = wetFacets(domain, name);
  const refusal = (cause: string): InputError =>
    new InputError(`The boundary ${describe(name)} ${cause}`);
  if (name === "*") return facets;
  if (facets.length === 0) {
    if (!liesOnAxis(domain, name)) throw refusal("does not touch the regions of the fluid.");
    if (type !== "slip") throw refusal("is the axis, which needs no condition. Leave it out.");
  }
  const inner = facets.filter((facet) => domain.wetSides[facet] === 2);
  if (inner.some((facet) => domain.mesh.topology.facetSides[2 * facet + 1] < 0))
    throw refusal("is periodic, so it takes no condition. Drive the flow with bodyForce.");
  if (inner.length > 0 && type !== "noSlip" && type !== "velocity")
    throw refusal('has fluid on both sides, so it can only be "noSlip" or "velocity".');
  return facets;
}

function readBoundary(
  domain: FluidDomain,
  name: string,
  boundary: FlowBoundary,
  quantities: readonly string[],
): BoundaryData & Pick<PlacedBoundary, "inflow"> {
  const types = Object.keys(OPTIONS) as FlowBoundary["type"][];
  requireOneOf(`The type of the boundary ${describe(name)}`, boundary?.type, types);
  const carried = isPermeable(boundary) ? quantities : [];
  const owner = `The ${boundary.type} boundary ${describe(name)}`;
  requireKnownOptions(owner, boundary, ["type", ...OPTIONS[boundary.type], ...carried]);
  const inflow = Object.entries(boundary).filter(([key]) => carried.includes(key));
  return { ...dataOf(domain, owner, boundary), inflow: Object.fromEntries(inflow) };
}

function dataOf({ mesh }: FluidDomain, owner: string, boundary: FlowBoundary): BoundaryData {
  const read = <R extends "scalar" | "vector">(key: string, rank: R, value: Value<R>) => {
    if (value === undefined) throw new InputError(`${owner} needs a ${key}, which is a ${rank}.`);
    if (Array.isArray(value) && value.length !== mesh.dimension) {
      throw new InputError(
        `${owner} has a ${key} of ${value.length} components, but the mesh has dimension ${mesh.dimension}.`,
      );
    }
    return toKnown(owner, rank, value);
  };
  switch (boundary.type) {
    case "velocity":
    case "traction":
      return { type: boundary.type, value: read("value", "vector", boundary.value) };
    case "open":
      return { type: "open", pressure: read("pressure", "scalar", boundary.pressure ?? 0) };
    case "navierSlip": {
      const zero = new Array<number>(mesh.dimension).fill(0);
      const { friction, wallVelocity = zero, traction = zero } = boundary;
      return {
        type: "navierSlip",
        friction: read("friction", "scalar", friction),
        wallVelocity: read("wallVelocity", "vector", wallVelocity),
        traction: read("traction", "vector", traction),
      };
    }
    default:
      return { type: boundary.type };
  }
}
