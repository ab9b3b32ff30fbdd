import type { DataSection } from "./contents.ts";
import type { Scanner } from "./scanner.ts";

/** Reads a section of values. Its header is text even in a binary file. */
export function readDataSection(scanner: Scanner, kind: DataSection["kind"]): DataSection {
  const list = <Item>(read: () => Item): Item[] =>
    Array.from({ length: scanner.fitting(scanner.textInt(), "tags") }, read);
  const [name = ""] = list(() => scanner.quoted());
  const [time = 0] = list(() => scanner.textReal());
  const [step, components, count, partition = 0] = list(() => scanner.textInt());
  if (count === undefined || components < 1) {
    throw scanner.error("the header must give a step, a number of components and a count");
  }
  scanner.fitting(count, "entries", components + 1);
  if (scanner.binary) scanner.line();
  const tags: number[] = [];
  const lengths: number[] = [];
  const values: number[] = [];
  for (let entry = 0; entry < count; entry++) {
    tags.push(scanner.int());
    const nodeCount =
      kind === "$ElementNodeData" ? scanner.fitting(scanner.int(), "nodes", components) : 1;
    for (let k = 0; k < nodeCount * components; k++) values.push(scanner.real());
    lengths.push(nodeCount * components);
  }
  return { kind, name, time, step, components, partition, tags, lengths, values };
}
