import { Mesh, rectangle } from "@weakform/mesh";
import {
  cellsWhere,
  curvedBy,
  jittered,
  shuffled,
  unitBox,
} from "../../../mesh/src/testing/index.ts";

export * from "../../../mesh/src/testing/index.ts";

/** A unit box with its inner vertices moved, and everything numbered at random. */
export function irregular(dimension: number, divisions: number, seed = 1): Mesh {
  return shuffled(jittered(unitBox(dimension, divisions), seed), seed);
}

/** The image of a mesh of the unit box under a smooth map that bends its sides too. */
export function bent(mesh: Mesh, order: number): Mesh {
  return curvedBy(mesh, order, (point) =>
    point.map((value, axis) => value + 0.15 * Math.sin(2 * point[(axis + 1) % point.length])),
  );
}

/** The meridian section of the cylinder of radius 1 and height 1. `left` is the axis. */
export function cylinder(divisions: number): Mesh {
  const cells = [divisions, divisions];
  return shuffled(jittered(rectangle({ size: [1, 1], cells, axisymmetric: true }), 2), 2);
}

/** An irregular unit box in the regions `west` and `east`, which meet at x = 1/2 in `interface`. */
export function halved(dimension: number, divisions: number, seed = 1): Mesh {
  const mesh = unitBox(dimension, divisions);
  const members: number[] = [];
  for (let facet = 0; facet < mesh.topology.entities(dimension - 1).count; facet++) {
    const vertices = mesh.topology.verticesOf(dimension - 1, facet);
    const offsets = Array.from(vertices, (vertex) => mesh.coordinates[vertex * dimension] - 0.5);
    if (Math.hypot(...offsets) < 1e-12) members.push(...vertices);
  }
  const groups = [
    ...mesh.groups,
    { dimension, tag: 21, name: "west", members: cellsWhere(mesh, ([x]) => x < 0.5) },
    { dimension, tag: 22, name: "east", members: cellsWhere(mesh, ([x]) => x > 0.5) },
    { dimension: dimension - 1, tag: 23, name: "interface", members: Int32Array.from(members) },
  ];
  return shuffled(jittered(new Mesh({ ...mesh, groups }), seed), seed);
}
