import { localEntities, type Mesh, range } from "../core/index.ts";

/**
 * What a moving mesh must keep in place: for each dimension below the mesh's, a flag per entity.
 * These are the outer facets, the members of groups, and the rims of groups, interfaces included.
 */
export function featureEntities(mesh: Mesh): Uint8Array[] {
  const { dimension, topology } = mesh;
  const features = Array.from(range(dimension), (k) => new Uint8Array(topology.entities(k).count));
  for (const facet of topology.outerFacets) features[dimension - 1][facet] = 1;
  for (const group of mesh.groups) {
    const members = Int32Array.from(new Set(mesh.entitiesOf(group)));
    if (group.dimension < dimension) {
      for (const member of members) features[group.dimension][member] = 1;
    }
    if (group.dimension === 0) continue;
    for (const [side, count] of sideCounts(mesh, group.dimension, members)) {
      if (count !== 2) features[group.dimension - 1][side] = 1;
    }
  }
  return features;
}

/** How many of the members have each entity of the next lower dimension. */
function sideCounts(
  { topology }: Mesh,
  dimension: number,
  members: Int32Array,
): Map<number, number> {
  const counts = new Map<number, number>();
  for (const member of members) {
    const vertices = topology.verticesOf(dimension, member);
    for (const places of localEntities(dimension, dimension - 1)) {
      const corners = places.map((place) => vertices[place]);
      const side = topology.find(dimension - 1, corners);
      counts.set(side, (counts.get(side) ?? 0) + 1);
    }
  }
  return counts;
}
