import { type EntityLink, type MshContents, readDimension } from "./contents.ts";
import type { Scanner } from "./scanner.ts";

/** Reads `$Periodic`, which before version 4 is text even in a binary file. */
export function readPeriodic(scanner: Scanner, contents: MshContents, version: number): void {
  const binary = scanner.binary;
  if (version < 4) scanner.binary = undefined;
  const tag = (): number => (version < 4.1 ? scanner.int() : scanner.size());
  for (let left = scanner.fitting(tag(), "periodic links", 4); left > 0; left--) {
    const dimension = readDimension(scanner);
    const [imageEntity, sourceEntity] = [scanner.int(), scanner.int()];
    const { affine, count } = readMapAndCount(scanner, version);
    const pairs: [number, number][] = [];
    for (let k = scanner.fitting(count, "pairs of nodes", 2); k > 0; k--) {
      const [image, source] = [contents.nodeIndex.find(tag()), contents.nodeIndex.find(tag())];
      // gmsh also lists the nodes of entities that it did not save.
      if (image >= 0 && source >= 0) pairs.push([image, source]);
    }
    contents.links.push({ dimension, imageEntity, sourceEntity, affine, pairs });
  }
  scanner.binary = binary;
}

function readMapAndCount(
  scanner: Scanner,
  version: number,
): { affine: EntityLink["affine"]; count: number } {
  const readMap = (length: number): { affine: number[]; count: number } => ({
    affine: Array.from({ length }, () => scanner.real()),
    count: scanner.size(),
  });
  if (version >= 4.1) return readMap(scanner.fitting(scanner.size(), "entries of a map"));
  if (scanner.binary) {
    // A negative count announces a map.
    const count = scanner.size();
    return count < 0 ? readMap(16) : { affine: [], count };
  }
  if (scanner.peek() !== "Affine") return readMap(0);
  scanner.word();
  return readMap(16);
}
