import {
  axisFacets,
  inOrderOfPrecedence,
  integrate,
  isUniform,
  type Scalar,
  type ScalarValue,
  scalar,
  toKnown,
  warnIfHidden,
} from "@weakform/assembly";
import { describe, InputError, requireKnownOptions, requireOneOf } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import type { ElectrolyteBoundary } from "../options.ts";
import { type Ion, indexOfIon } from "./species.ts";

interface Placed {
  /** The name or tag that the user gave. */
  readonly group: string;
  /** Its facets, less those on the axis and those that a later entry takes. */
  readonly facets: Int32Array;
}

/** A reservoir, with a concentration for every species. */
export interface PlacedReservoir extends Placed {
  /** Zero if the reservoir has a current, and so finds its own. */
  readonly potential: Scalar;
  readonly concentrations: readonly Scalar[];
  /** The given current over the area. */
  readonly currentDensity?: Scalar;
}

/** A blocking electrode. */
export interface PlacedElectrode extends Placed {
  readonly potential: Scalar;
}

/** A charged wall, or a floating conductor with its charge over its area. */
export interface PlacedWall extends Placed {
  readonly charge: Scalar;
  /** Of the rule by which to integrate the charge, if it matters. */
  readonly degree?: number;
}

/** The listed boundaries by kind. No facet is in two of them; all others are uncharged walls. */
export interface Boundaries {
  readonly reservoirs: readonly PlacedReservoir[];
  readonly electrodes: readonly PlacedElectrode[];
  readonly walls: readonly PlacedWall[];
  readonly conductors: readonly PlacedWall[];
  /** The reservoirs and electrodes whose potential is given, in the order given. */
  readonly fixedPotentials: readonly (PlacedReservoir | PlacedElectrode)[];
}

/** The one rule for all integrals of a total that is spread over curved facets, so that it stays exact. */
export const TOTAL_DEGREE = 14;

const OPTIONS = {
  reservoir: ["potential", "current", "concentrations"],
  wall: ["surfaceCharge"],
  electrode: ["potential"],
  floating: ["charge"],
};

/** Checks the boundaries and finds their facets. */
export function placeBoundaries(
  mesh: Mesh,
  ions: readonly Ion[],
  given: Readonly<Record<string, ElectrolyteBoundary>>,
): Boundaries {
  const reservoirs: PlacedReservoir[] = [];
  const electrodes: PlacedElectrode[] = [];
  const walls: PlacedWall[] = [];
  const conductors: PlacedWall[] = [];
  const fixedPotentials: PlacedElectrode[] = [];
  for (const { group, facets } of partition(mesh, inOrderOfPrecedence(given))) {
    const boundary = given[group];
    const owner = `boundary ${describe(group)}`;
    requireOneOf(`The type of the ${owner}`, boundary?.type, [
      "reservoir",
      "wall",
      "electrode",
      "floating",
    ]);
    requireKnownOptions(`The ${boundary.type} ${describe(group)}`, boundary, [
      "type",
      ...OPTIONS[boundary.type],
    ]);
    const known = (what: string, value: ScalarValue | undefined): Scalar => {
      if (value === undefined) throw new InputError(`The ${owner} needs a ${what}.`);
      return toKnown(`The ${what} of the ${owner}`, "scalar", value);
    };
    const perArea = (what: string, total: ScalarValue): Scalar =>
      spread(`The ${what} of the ${owner}`, known(what, total), mesh, facets);
    if (facets.length === 0) {
      if (boundary.type !== "wall" || boundary.surfaceCharge) refuseAxis(mesh, group);
      continue;
    }
    if (boundary.type === "wall") {
      walls.push({ group, facets, charge: known("surface charge", boundary.surfaceCharge ?? 0) });
    } else if (boundary.type === "floating") {
      const charge = perArea("charge", boundary.charge ?? 0);
      conductors.push({ group, facets, charge, degree: TOTAL_DEGREE });
    } else if (boundary.type === "electrode") {
      electrodes.push({ group, facets, potential: known("potential", boundary.potential) });
      fixedPotentials.push(...electrodes.slice(-1));
    } else {
      const concentrations = ions.map(({ bulk }) => bulk);
      for (const [name, value] of Object.entries(boundary.concentrations ?? {})) {
        concentrations[indexOfIon(ions, name)] = known("concentration", value);
      }
      const { current } = boundary;
      if (current !== undefined && boundary.potential !== undefined)
        throw new InputError(`The ${owner} takes a potential or a current, but not both.`);
      reservoirs.push({
        group,
        facets,
        potential: known("potential", boundary.potential ?? 0),
        concentrations,
        currentDensity: current === undefined ? undefined : perArea("current", current),
      });
      if (current === undefined) fixedPotentials.push(...reservoirs.slice(-1));
    }
  }
  return { reservoirs, electrodes, walls, conductors, fixedPotentials };
}

function refuseAxis(mesh: Mesh, group: string): void {
  const axis = new Set(axisFacets(mesh));
  if (axis.size === 0 || !mesh.select(group, mesh.dimension - 1).every((facet) => axis.has(facet)))
    return;
  throw new InputError(
    `The boundary ${describe(group)} is the axis, which has no area and takes no condition. ` +
      "Leave it out, or give the wire a radius.",
  );
}

/** A total, as a uniform density on some facets. */
function spread(label: string, total: Scalar, mesh: Mesh, facets: Int32Array): Scalar {
  if (!isUniform(total, mesh))
    throw new InputError(`${label} is a total, so it cannot vary in space.`);
  return total.over(integrate(scalar(1).ds(facets, { degree: TOTAL_DEGREE }), { mesh }));
}

/** The vertices of some facets. */
export function verticesOf({ topology, dimension }: Mesh, facets: Int32Array): Set<number> {
  const { vertices } = topology.entities(dimension - 1);
  return new Set(
    [...facets].flatMap((facet) => [
      ...vertices.subarray(facet * dimension, (facet + 1) * dimension),
    ]),
  );
}

/** The facets of each group that no later group has. An axis of revolution is no boundary. */
export function partition(mesh: Mesh, groups: readonly string[]): Placed[] {
  const selected = groups.map((group) => mesh.select(group, mesh.dimension - 1));
  const claims = groups.map((group, k) => ({ group, entities: selected[k] }));
  for (const [k, claim] of claims.entries()) warnIfHidden(claim, claims.slice(k + 1));
  const owners = new Int32Array(mesh.topology.entities(mesh.dimension - 1).count);
  for (const [k, facets] of selected.entries()) {
    for (const facet of facets) owners[facet] = k;
  }
  for (const facet of axisFacets(mesh)) owners[facet] = -1;
  return groups.map((group, k) => ({
    group,
    facets: selected[k].filter((facet) => owners[facet] === k),
  }));
}
