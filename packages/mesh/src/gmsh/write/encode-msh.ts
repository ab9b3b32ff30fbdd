import { InputError } from "@weakform/diagnostics";
import { CellMap, type Group, type Mesh, type PeriodicLink } from "../../core/index.ts";
import { determinant } from "../../core/small-matrix.ts";
import { completeType, type ElementType } from "../elements/element-types.ts";
import { SIMPLICES } from "../elements/shapes.ts";
import { type Entity, entitiesOf, writableGroups } from "./entities.ts";
import { NodeNumbering } from "./node-numbering.ts";

/** The lines of a mesh in MSH 4.1. Vertex and cell k get the tag k + 1. */
export function encodeMsh(mesh: Mesh): Iterable<string> {
  return new Encoder(mesh).lines();
}

class Encoder {
  readonly #mesh: Mesh;
  readonly #types: ElementType[];
  readonly #groups: Group[];
  readonly #entities: Entity[][];
  readonly #numbering: NodeNumbering;
  /** The tag before those of the entities that stand for the periodic sides. */
  readonly #lastFacetEntity: number;

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#types = SIMPLICES.map((shape) => {
      const type = completeType(shape, mesh.order);
      if (type) return type;
      throw new InputError(`gmsh has no cells of order ${mesh.order}. Use order 10 or less.`);
    });
    this.#groups = writableGroups(mesh);
    this.#entities = [0, 1, 2, 3].map((dimension) => entitiesOf(mesh, this.#groups, dimension));
    this.#numbering = new NodeNumbering(mesh);
    const dimension = mesh.dimension - 1;
    const facets = this.#entities[dimension];
    this.#lastFacetEntity = facets.length;
    for (let side = 0; side < 2 * mesh.periodic.length; side++) {
      facets.push({ dimension, tag: facets.length + 1, groups: [], members: [] });
    }
  }

  *lines(): Iterable<string> {
    const named = this.#groups.filter(({ name }) => name);
    const names = named.map(({ dimension, tag, name }) => `${dimension} ${tag} "${name}"`);
    yield* section("MeshFormat", ["4.1 0 8"]);
    if (names.length > 0) yield* section("PhysicalNames", [String(names.length), ...names]);
    yield* section("Entities", this.#entityLines());
    yield* section("Nodes", this.#nodeLines());
    yield* section("Elements", this.#elementLines());
    if (this.#mesh.periodic.length > 0) yield* section("Periodic", this.#periodicLines());
  }

  *#entityLines(): Iterable<string> {
    yield this.#entities.map(({ length }) => length).join(" ");
    for (const entity of this.#entities.flat()) {
      const { dimension, tag, groups } = entity;
      const [least, most] = this.#bounds(entity);
      const physical = [groups.length, ...groups];
      const fields =
        dimension === 0 ? [...least, ...physical] : [...least, ...most, ...physical, 0];
      yield [tag, ...fields].join(" ");
    }
  }

  #bounds({ dimension, members }: Entity): number[][] {
    const { topology, coordinates, dimension: width } = this.#mesh;
    const { vertices } = topology.entities(dimension);
    const least = [0, 0, 0].fill(Infinity, 0, members.length && width);
    const most = [0, 0, 0].fill(-Infinity, 0, members.length && width);
    for (const member of members) {
      for (let k = member * (dimension + 1); k < (member + 1) * (dimension + 1); k++) {
        for (let axis = 0; axis < width; axis++) {
          least[axis] = Math.min(least[axis], coordinates[vertices[k] * width + axis]);
          most[axis] = Math.max(most[axis], coordinates[vertices[k] * width + axis]);
        }
      }
    }
    return [least, most];
  }

  *#nodeLines(): Iterable<string> {
    const { dimension } = this.#mesh;
    const { count } = this.#numbering;
    const coordinates = this.#numbering.coordinates();
    const padding = " 0".repeat(3 - dimension);
    yield `1 ${count} 1 ${count}`;
    yield `${dimension} 1 0 ${count}`;
    for (let node = 0; node < count; node++) yield String(node + 1);
    for (let at = 0; at < coordinates.length; at += dimension) {
      yield coordinates.subarray(at, at + dimension).join(" ") + padding;
    }
  }

  *#elementLines(): Iterable<string> {
    const mesh = this.#mesh;
    const blocks = this.#entities.flat().filter(({ members }) => members.length > 0);
    const total = blocks.reduce((sum, { members }) => sum + members.length, 0);
    const isInverted = inversionTest(mesh);
    let lastTag = mesh.cellCount;
    yield `${blocks.length} ${total} 1 ${total}`;
    for (const { dimension, tag, members } of blocks) {
      const { code, order, nodes } = this.#types[dimension];
      const points = nodes.map(([u, v, w]) => [order - u - v - w, u, v, w]);
      const isCell = dimension === mesh.dimension;
      yield `${dimension} ${tag} ${code} ${members.length}`;
      for (const member of members) {
        const corners = Array.from(mesh.topology.verticesOf(dimension, member));
        if (isCell && isInverted(member)) [corners[0], corners[1]] = [corners[1], corners[0]];
        const tags = points.map((parts) => this.#numbering.nodeAt(corners, parts, member) + 1);
        yield `${isCell ? member + 1 : ++lastTag} ${tags.join(" ")}`;
      }
    }
  }

  *#periodicLines(): Iterable<string> {
    const { periodic, dimension } = this.#mesh;
    yield String(periodic.length);
    for (const [place, link] of periodic.entries()) {
      const sourceEntity = this.#lastFacetEntity + 2 * place + 1;
      yield `${dimension - 1} ${sourceEntity + 1} ${sourceEntity}`;
      yield `16 ${affineMap(link, dimension).join(" ")}`;
      yield String(link.image.length);
      for (const [k, image] of link.image.entries()) yield `${image + 1} ${link.source[k] + 1}`;
    }
  }
}

function* section(name: string, lines: Iterable<string>): Iterable<string> {
  yield `$${name}`;
  yield* lines;
  yield `$End${name}`;
}

/** Other programs expect positive determinants, while a mesh holds cells of both orientations. */
function inversionTest(mesh: Mesh): (cell: number) => boolean {
  const map = new CellMap(mesh);
  const centre = new Float64Array(mesh.dimension).fill(1 / (mesh.dimension + 1));
  const jacobian = new Float64Array(9);
  return (cell) => {
    map.jacobian(cell, centre, jacobian);
    return determinant(mesh.dimension, jacobian) < 0;
  };
}

function affineMap({ rotation, translation }: PeriodicLink, dimension: number): number[] {
  const map = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  for (let row = 0; row < dimension; row++) {
    map[4 * row + 3] = translation[row];
    for (let k = 0; rotation && k < dimension; k++)
      map[4 * row + k] = rotation[row * dimension + k];
  }
  return map;
}
