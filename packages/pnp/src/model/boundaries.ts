import { axisFacets, type Scalar, type ScalarValue, toKnown } from "@weakform/assembly";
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
  readonly potential: Scalar;
  readonly concentrations: readonly Scalar[];
}

/** A blocking electrode. */
export interface PlacedElectrode extends Placed {
  readonly potential: Scalar;
}

/** A charged wall. */
export interface PlacedWall extends Placed {
  readonly charge: Scalar;
}

/** The listed boundaries by kind. No facet is in two of them; all others are uncharged walls. */
export interface Boundaries {
  readonly reservoirs: readonly PlacedReservoir[];
  readonly electrodes: readonly PlacedElectrode[];
  readonly walls: readonly PlacedWall[];
  /** The reservoirs and electrodes, in the order given. */
  readonly fixedPotentials: readonly (PlacedReservoir | PlacedElectrode)[];
}

const OPTIONS = {
  reservoir: ["potential", "concentrations"],
  wall: ["surfaceCharge"],
  electrode: ["potential"],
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
  const fixedPotentials: PlacedElectrode[] = [];
  for (const { group, facets } of partition(mesh, Object.keys(given))) {
    const boundary = given[group];
    const owner = `boundary ${describe(group)}`;
    requireOneOf(`The type of the ${owner}`, boundary?.type, ["reservoir", "wall", "electrode"]);
    requireKnownOptions(`The ${boundary.type} ${describe(group)}`, boundary, [
      "type",
      ...OPTIONS[boundary.type],
    ]);
    const known = (what: string, value: ScalarValue | undefined): Scalar => {
      if (value === undefined) throw new InputError(`The ${owner} needs a ${what}.`);
      return toKnown(`The ${what} of the ${owner}`, "scalar", value);
    };
    if (facets.length === 0) continue;
    if (boundary.type === "wall") {
      walls.push({ group, facets, charge: known("surface charge", boundary.surfaceCharge ?? 0) });
    } else if (boundary.type === "electrode") {
      electrodes.push({ group, facets, potential: known("potential", boundary.potential) });
      fixedPotentials.push(...electrodes.slice(-1));
    } else {
      const concentrations = ions.map(({ bulk }) => bulk);
      for (const [name, value] of Object.entries(boundary.concentrations ?? {})) {
        concentrations[indexOfIon(ions, name)] = known("concentration", value);
      }
      reservoirs.push({
        group,
        facets,
        potential: known("potential", boundary.potential ?? 0),
        concentrations,
      });
      fixedPotentials.push(...reservoirs.slice(-1));
    }
  }
  return { reservoirs, electrodes, walls, fixedPotentials };
}

/** The facets of each group that no later group has. An axis of revolution is no boundary. */
export function partition(mesh: Mesh, groups: readonly string[]): Placed[] {
  const selected = groups.map((group) => mesh.select(group, mesh.dimension - 1));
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
