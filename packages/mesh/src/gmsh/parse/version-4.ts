import {
  keyOf,
  type MshContents,
  readDimension,
  readElementType,
  readPosition,
} from "./contents.ts";
import { readPlainElements, readPlainNodes } from "./plain-blocks.ts";
import type { Scanner } from "./scanner.ts";

/** Entities, nodes and elements of MSH 4.0 and 4.1, where groups belong to entities. */
export class Version4Reader {
  readonly #scanner: Scanner;
  readonly #contents: MshContents;
  /** Version 4.0, which has narrower tags and another order of fields. */
  readonly #early: boolean;
  readonly #groupsOfEntity = new Map<string, number[]>();
  /** Entities that hold copies of the cells of other partitions. */
  readonly #ghosts = new Set<number>();

  constructor(scanner: Scanner, contents: MshContents, version: number) {
    this.#scanner = scanner;
    this.#contents = contents;
    this.#early = version < 4.1;
  }

  /** Reads `$Entities` or `$PartitionedEntities`. */
  readEntities(partitioned: boolean): void {
    const scanner = this.#scanner;
    if (partitioned) this.#readGhosts();
    const counts = [0, 1, 2, 3].map(() => scanner.fitting(scanner.size(), "entities", 5));
    for (const [dimension, count] of counts.entries()) {
      for (let k = 0; k < count; k++) this.#readEntity(dimension, partitioned);
      if (count > 0 && !partitioned) this.#contents.geometryDimension = dimension;
    }
  }

  /** Reads `$Nodes`. */
  readNodes(): void {
    const scanner = this.#scanner;
    const { blockCount, total } = this.#readTotals("nodes", 4);
    const tags = new Float64Array(total);
    const positions = new Float64Array(3 * total);
    let first = 0;
    for (let block = 0; block < blockCount; block++) {
      const { dimension } = this.#readOwner();
      const parameterCount = scanner.int() === 0 ? 0 : dimension;
      const end = first + this.#readBlockSize("nodes", total - first);
      this.#readNodeBlock(
        tags.subarray(first, end),
        positions.subarray(3 * first, 3 * end),
        parameterCount,
      );
      first = end;
    }
    this.#requireTotal("nodes", total, first);
    this.#contents.addNodes(scanner, tags, positions);
  }

  /** Reads `$Elements`. */
  readElements(): void {
    const { blockCount, total } = this.#readTotals("elements", 2);
    let found = 0;
    for (let block = 0; block < blockCount; block++) found += this.#readElementBlock(total - found);
    this.#requireTotal("elements", total, found);
  }

  #readGhosts(): void {
    this.#tag();
    for (let left = this.#scanner.fitting(this.#tag(), "ghost entities", 2); left > 0; left--) {
      this.#ghosts.add(this.#scanner.int());
      this.#scanner.int();
    }
  }

  #readEntity(dimension: number, partitioned: boolean): void {
    const scanner = this.#scanner;
    const tag = scanner.int();
    let parentDimension = dimension;
    if (partitioned) {
      parentDimension = scanner.int();
      scanner.int();
      this.#readList(this.#tag(), "partitions");
    }
    scanner.skipReals(dimension === 0 && !this.#early ? 3 : 6);
    // A minus sign only turns the entity round.
    const groups = new Set(this.#readList(scanner.size(), "physical tags").map(Math.abs));
    if (dimension > 0) this.#readList(scanner.size(), "bounding entities");
    // A cut between partitions inherits the tags of what it cuts, but is in no group.
    this.#groupsOfEntity.set(keyOf(dimension, tag), parentDimension > dimension ? [] : [...groups]);
  }

  #readNodeBlock(tags: Float64Array, positions: Float64Array, parameterCount: number): void {
    const scanner = this.#scanner;
    const plain = !this.#early && parameterCount === 0;
    if (plain && scanner.readAhead((rest) => readPlainNodes(rest, tags, positions)) > 0) return;
    if (!this.#early) for (let node = 0; node < tags.length; node++) tags[node] = scanner.size();
    for (let node = 0; node < tags.length; node++) {
      if (this.#early) tags[node] = scanner.int();
      readPosition(scanner, positions, node);
      if (parameterCount > 0) scanner.skipReals(parameterCount);
    }
  }

  #readElementBlock(most: number): number {
    const [scanner, contents] = [this.#scanner, this.#contents];
    const { dimension, entity } = this.#readOwner();
    const type = readElementType(scanner);
    const width = type.nodes.length;
    const count = scanner.fitting(this.#readBlockSize("elements", most), "elements", width + 1);
    const tags = new Float64Array(count);
    const nodes = new Int32Array(count * width);
    const groups = this.#groupsOfEntity.get(keyOf(dimension, entity));
    if (!groups && this.#ghosts.has(entity)) {
      for (let k = 0; k < count * (width + 1); k++) this.#tag();
      return count;
    }
    let element = 0;
    if (!this.#early && contents.nodeIndex.consecutive) {
      scanner.readAhead((rest) => {
        element = readPlainElements(rest, contents.nodeIndex, tags, nodes);
        return 8 * element * (width + 1);
      });
    }
    for (; element < count; element++) {
      const tag = this.#tag();
      tags[element] = tag;
      for (let k = 0; k < width; k++) {
        nodes[element * width + k] = contents.nodeOf(scanner, tag, this.#tag());
      }
    }
    if (count > 0) contents.blocks.push({ type, entity, groups: groups ?? [], tags, nodes });
    return count;
  }

  #readTotals(items: string, numbersEach: number): { blockCount: number; total: number } {
    const scanner = this.#scanner;
    const blockCount = scanner.fitting(scanner.size(), "blocks", 4);
    const total = scanner.fitting(scanner.size(), items, numbersEach);
    // The lowest and the highest tag are not trusted.
    if (!this.#early) for (let k = 0; k < 2; k++) scanner.size();
    return { blockCount, total };
  }

  #readOwner(): { dimension: number; entity: number } {
    const scanner = this.#scanner;
    if (this.#early) return { entity: scanner.int(), dimension: readDimension(scanner) };
    return { dimension: readDimension(scanner), entity: scanner.int() };
  }

  #readBlockSize(items: string, most: number): number {
    const count = this.#scanner.size();
    if (count >= 0 && count <= most) return count;
    throw this.#scanner.error(
      `a block has ${count} ${items}, but the section's count leaves ${most}, so one is wrong`,
    );
  }

  #requireTotal(items: string, total: number, found: number): void {
    if (found === total) return;
    throw this.#scanner.error(`the section's count is ${total} ${items}, but it has ${found}`);
  }

  #readList(count: number, items: string): number[] {
    return Array.from({ length: this.#scanner.fitting(count, items) }, () => this.#scanner.int());
  }

  #tag(): number {
    return this.#early ? this.#scanner.int() : this.#scanner.size();
  }
}
