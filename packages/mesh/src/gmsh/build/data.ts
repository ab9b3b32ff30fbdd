import { describe, InputError, warn } from "@weakform/diagnostics";
import type { Mesh } from "../../core/index.ts";
import { type ElementType, typeWithNodes } from "../elements/element-types.ts";
import type { DataSection, ElementBlock, MshContents } from "../parse/contents.ts";
import { TagIndex } from "../parse/tag-index.ts";
import { normalPart, unit } from "./frame.ts";
import { allocate, type CellOrigins, sampleCells } from "./sample.ts";
import { usedNodes } from "./vertices.ts";

/** One time step of a view in a gmsh file, in the mesh's own numbering. */
export interface GmshData {
  readonly name: string;
  readonly time: number;
  readonly step: number;
  /** Numbers for each value: gmsh uses 1, 3 or 9, along the mesh's axes. */
  readonly components: number;
  /** `"cellNode"` has, for each cell, a value at each point of `lattice(dimension, order)`. */
  readonly location: "vertex" | "cell" | "cellNode";
  /** Polynomial degree within a cell. */
  readonly order: number;
  readonly values: Float64Array;
}

type Layout = Pick<GmshData, "location" | "order" | "values">;

/** The file's node and element data on the mesh. Where a view gives no value, it is zero. */
export function meshData(contents: MshContents, mesh: Mesh, origins: CellOrigins): GmshData[] {
  const data: GmshData[] = [];
  for (const sections of bySteps(contents.data)) {
    const { kind, name, time, step, components } = sections[0];
    const view = new View(sections);
    const layout =
      kind === "$NodeData"
        ? onNodes(view, contents, mesh, origins)
        : kind === "$ElementData"
          ? onCells(view, origins)
          : onElementNodes(view, origins);
    if (view.found > 0) data.push({ name, time, step, components, ...layout });
    if (view.missed === 0) continue;
    const outcome =
      view.found > 0 ? "part of the mesh only, and is 0 elsewhere" : "no cell, and was left out";
    warn(`The data ${describe(name)} (step ${step}) covers ${outcome}.`);
  }
  return data;
}

/** Vectors and tensors follow a mesh that has been laid along `axes`. Further components come last. */
export function turned(view: GmshData, axes: readonly number[][]): GmshData {
  const { components, values } = view;
  if (components !== 3 && components !== 9) return view;
  const frame = [...axes];
  for (const axis of [0, 1, 2]) {
    const rest = normalPart([0, 0, 0].with(axis, 1), frame);
    if (Math.hypot(...rest) > 0.5) frame.push(unit(rest));
  }
  const weight = (to: number, from: number): number =>
    frame[to % 3][from % 3] *
    (components === 3 ? 1 : frame[Math.floor(to / 3)][Math.floor(from / 3)]);
  const component = (place: number): number => {
    const to = place % components;
    let sum = 0;
    for (let from = 0; from < components; from++)
      sum += weight(to, from) * values[place - to + from];
    return sum;
  };
  return { ...view, values: values.map((_, place) => component(place)) };
}

/** Partitions give one step of a view in several sections. Views may also just share a name. */
function bySteps(sections: readonly DataSection[]): DataSection[][] {
  const steps: DataSection[][] = [];
  const latest = new Map<string, DataSection[]>();
  for (const section of sections) {
    const { kind, name, step, time, components, partition } = section;
    const key = JSON.stringify([kind, name, step, time, components]);
    const known = latest.get(key);
    if (known?.every((other) => other.partition !== partition)) known.push(section);
    else {
      steps.push([section]);
      latest.set(key, steps[steps.length - 1]);
    }
  }
  return steps;
}

/** One step of a view, whose values are found by tag. It counts what was asked for in vain. */
class View {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array;
  found = 0;
  missed = 0;
  readonly #index: TagIndex;
  readonly #starts: number[] = [0];

  constructor(sections: readonly DataSection[]) {
    this.name = sections[0].name;
    this.components = sections[0].components;
    this.values = Float64Array.from(sections.flatMap(({ values }) => values));
    this.#index = new TagIndex(Float64Array.from(sections.flatMap(({ tags }) => tags)));
    let end = 0;
    for (const { lengths } of sections) {
      for (const length of lengths) {
        end += length;
        this.#starts.push(end);
      }
    }
  }

  /** How many values a node or element has. */
  count(tag: number): number {
    const entry = this.#index.find(tag);
    return entry < 0 ? 0 : (this.#starts[entry + 1] - this.#starts[entry]) / this.components;
  }

  /** Where the k-th value of a node or element starts, or −1. */
  start(tag: number, k = 0): number {
    const entry = this.#index.find(tag);
    if (entry < 0) this.missed++;
    else this.found++;
    return entry < 0 ? -1 : this.#starts[entry] + k * this.components;
  }

  /** The values of some nodes or elements, one after another. */
  gather(count: number, tagAt: (place: number) => number): Float64Array {
    const { components, values } = this;
    const gathered = allocate(count * components);
    for (let place = 0; place < count; place++) {
      const start = this.start(tagAt(place));
      if (start < 0) continue;
      for (let i = 0; i < components; i++) gathered[place * components + i] = values[start + i];
    }
    return gathered;
  }
}

function onNodes(view: View, contents: MshContents, { order }: Mesh, origins: CellOrigins): Layout {
  const { nodeTags } = contents;
  const { blocks, vertices } = origins;
  const beyondCorners = (node: number): boolean =>
    vertices.ofNode[node] < 0 && view.count(nodeTags[node]) > 0;
  if (order === 1 || !usedNodes(contents, blocks, "all").some(beyondCorners)) {
    const values = view.gather(vertices.nodes.length, (vertex) => nodeTags[vertices.nodes[vertex]]);
    return { location: "vertex", order: 1, values };
  }
  const values = sampleCells(origins, order, {
    components: view.components,
    values: view.values,
    start: ({ type, nodes }, element, node) =>
      view.start(nodeTags[nodes[element * type.nodes.length + node]]),
  });
  return { location: "cellNode", order, values };
}

function onCells(view: View, { cells, blocks }: CellOrigins): Layout {
  const tagOf = (cell: number): number => blocks[cells.block[cell]].tags[cells.element[cell]];
  return { location: "cell", order: 0, values: view.gather(cells.block.length, tagOf) };
}

/** The number of an element's values gives their order, which need not be that of its shape. */
function onElementNodes(view: View, origins: CellOrigins): Layout {
  const typeOf = ({ type, tags }: ElementBlock, element: number): ElementType => {
    const count = view.count(tags[element]) || type.shape.corners.length;
    const found = count === type.nodes.length ? type : typeWithNodes(type.shape, count);
    if (found) return found;
    throw new InputError(
      `The data ${describe(view.name)} has ${count} values on element ${tags[element]}, but no ` +
        `${type.shape.name} has so many nodes. Save the view again, or use readGmsh to skip it.`,
    );
  };
  let order = 1;
  for (const block of origins.blocks) {
    for (const element of block.tags.keys()) order = Math.max(order, typeOf(block, element).order);
  }
  const values = sampleCells(origins, order, {
    components: view.components,
    values: view.values,
    start: ({ tags }, element, node) => view.start(tags[element], node),
    typeOf,
  });
  return { location: "cellNode", order, values };
}
