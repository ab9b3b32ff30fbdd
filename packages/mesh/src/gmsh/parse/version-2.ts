/** Nodes and elements of MSH 1 and 2, where each element carries its own group and entity. */
import type { ElementType } from "../elements/element-types.ts";
import { type MshContents, readDimension, readElementType, readPosition } from "./contents.ts";
import type { Scanner } from "./scanner.ts";

/** Reads `$NOD`, `$Nodes` or `$ParametricNodes`. */
export function readNodeList(scanner: Scanner, contents: MshContents, parametric: boolean): void {
  const count = readCount(scanner, "nodes");
  const tags = new Float64Array(count);
  const positions = new Float64Array(3 * count);
  for (let node = 0; node < count; node++) {
    tags[node] = scanner.int();
    readPosition(scanner, positions, node);
    if (!parametric) continue;
    const dimension = readDimension(scanner);
    scanner.int();
    // Only nodes on curves and surfaces have parameters.
    scanner.skipReals(dimension % 3);
  }
  contents.addNodes(scanner, tags, positions);
}

/** Reads `$ELM`. */
export function readVersion1Elements(scanner: Scanner, contents: MshContents): void {
  const elements = new ElementSorter(scanner, contents);
  for (let left = readCount(scanner, "elements"); left > 0; left--) {
    const tag = scanner.int();
    const type = readElementType(scanner);
    const [group, entity, nodeCount] = [scanner.int(), scanner.int(), scanner.int()];
    if (nodeCount !== type.nodes.length) {
      throw scanner.error(
        `element ${tag} should have ${type.nodes.length} nodes, not ${nodeCount}`,
      );
    }
    elements.readNodes(tag, type, group, entity);
  }
  elements.finish();
}

/** Reads `$Elements`. */
export function readVersion2Elements(scanner: Scanner, contents: MshContents): void {
  const elements = new ElementSorter(scanner, contents);
  for (let left = readCount(scanner, "elements"); left > 0; ) {
    if (!scanner.binary) {
      elements.read(scanner.int(), readElementType(scanner), scanner.int());
      left--;
      continue;
    }
    const type = readElementType(scanner);
    const run = scanner.int();
    if (run < 0 || run > left) throw scanner.error(`${run} elements follow, but ${left} are left`);
    const labelCount = scanner.int();
    for (let k = 0; k < run; k++) elements.read(scanner.int(), type, labelCount);
    left -= run;
  }
  elements.finish();
}

function readCount(scanner: Scanner, items: string): number {
  const count = scanner.fitting(scanner.textInt(), items, 4);
  if (scanner.binary) scanner.line();
  return count;
}

interface GrowingBlock {
  readonly type: ElementType;
  readonly group: number;
  readonly entity: number;
  count: number;
  tags: Float64Array;
  nodes: Int32Array;
}

/** Gathers elements, which come in any order, into blocks. */
class ElementSorter {
  readonly #scanner: Scanner;
  readonly #contents: MshContents;
  readonly #blocks = new Map<string, GrowingBlock>();
  #latest?: GrowingBlock;

  constructor(scanner: Scanner, contents: MshContents) {
    this.#scanner = scanner;
    this.#contents = contents;
  }

  /** Reads an element's labels (group, entity, then partitions) and nodes. */
  read(tag: number, type: ElementType, labelCount: number): void {
    const scanner = this.#scanner;
    scanner.fitting(labelCount, "tags");
    const group = labelCount > 0 ? scanner.int() : 0;
    const entity = labelCount > 1 ? scanner.int() : 0;
    for (let k = 2; k < labelCount; k++) scanner.int();
    this.readNodes(tag, type, group, entity);
  }

  readNodes(tag: number, type: ElementType, group: number, entity: number): void {
    const block = this.#blockFor(type, group, entity);
    if (block.count === block.tags.length) grow(block);
    const width = type.nodes.length;
    for (let k = block.count * width; k < (block.count + 1) * width; k++) {
      block.nodes[k] = this.#contents.nodeOf(this.#scanner, tag, this.#scanner.int());
    }
    block.tags[block.count++] = tag;
  }

  finish(): void {
    for (const { type, group, entity, count, tags, nodes } of this.#blocks.values()) {
      this.#contents.blocks.push({
        type,
        entity,
        groups: group === 0 ? [] : [Math.abs(group)],
        tags: tags.subarray(0, count),
        nodes: nodes.subarray(0, count * type.nodes.length),
      });
    }
  }

  #blockFor(type: ElementType, group: number, entity: number): GrowingBlock {
    const latest = this.#latest;
    if (latest?.type === type && latest.group === group && latest.entity === entity) return latest;
    const key = `${type.code} ${group} ${entity}`;
    this.#latest = this.#blocks.get(key) ?? {
      type,
      group,
      entity,
      count: 0,
      tags: new Float64Array(1),
      nodes: new Int32Array(type.nodes.length),
    };
    this.#blocks.set(key, this.#latest);
    return this.#latest;
  }
}

function grow(block: GrowingBlock): void {
  const { tags, nodes } = block;
  block.tags = new Float64Array(2 * tags.length);
  block.tags.set(tags);
  block.nodes = new Int32Array(2 * nodes.length);
  block.nodes.set(nodes);
}
