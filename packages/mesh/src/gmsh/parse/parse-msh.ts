import { describe, InputError } from "@weakform/diagnostics";
import { keyOf, MshContents, readDimension } from "./contents.ts";
import { readDataSection } from "./data-section.ts";
import { withoutWideEncoding } from "./encoding.ts";
import { readPeriodic } from "./periodic-section.ts";
import { Scanner } from "./scanner.ts";
import { readNodeList, readVersion1Elements, readVersion2Elements } from "./version-2.ts";
import { Version4Reader } from "./version-4.ts";

type SectionReaders = Record<string, (() => void) | undefined>;

/** Reads the sections of a mesh file. Those that are unknown, or data that is not wanted, are skipped. */
export function parseMsh(bytes: Uint8Array, label: string, withData: boolean): MshContents {
  const scanner = new Scanner(withoutWideEncoding(bytes), label);
  requireMeshFile(scanner, bytes, label);
  const contents = new MshContents();
  const readers: SectionReaders = {
    $MeshFormat: () => Object.assign(readers, readersOf(readFormat(scanner), scanner, contents)),
    $NOD: () => readNodeList(scanner, contents, false),
    $ELM: () => readVersion1Elements(scanner, contents),
  };
  for (const kind of ["$NodeData", "$ElementData", "$ElementNodeData"] as const) {
    if (withData) readers[kind] = () => contents.data.push(readDataSection(scanner, kind));
  }
  for (let name = scanner.word(); name !== ""; name = scanner.word()) {
    // Like gmsh, pass over any text between sections.
    scanner.line();
    if (name.startsWith("$")) readSection(scanner, name, readers[name]);
  }
  if (contents.blocks.length > 0) return contents;
  throw scanner.error(
    "the file ends without any element",
    "Either it is truncated, or it was saved before meshing: run gmsh with -2 or -3.",
  );
}

function readSection(scanner: Scanner, name: string, read?: () => void): void {
  if (!/^\$(?!End)[\w-]{1,80}$/i.test(name)) {
    throw scanner.error(
      `expected the start of a section, but found ${describe(name.slice(0, 40))}`,
    );
  }
  const end = `${name === "$NOD" || name === "$ELM" ? "$END" : "$End"}${name.slice(1)}`;
  scanner.section = name;
  if (read) read();
  else scanner.skipTo(end);
  scanner.expect(end);
  scanner.section = "";
}

function requireMeshFile(scanner: Scanner, bytes: Uint8Array, label: string): void {
  // Scripts put a remark or two above the first section.
  const first = scanner.peek();
  for (let line = 0; line < 20 && !scanner.peek().startsWith("$"); line++) scanner.line();
  if (/^\$(MeshFormat|NOD|Comments?)$/.test(scanner.peek())) return;
  const compressed = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const start = `it starts with ${describe(first.slice(0, 40))}, not with $MeshFormat`;
  const cause = first === "" ? "it is empty" : compressed ? "it is compressed" : start;
  const fix = compressed ? "Unpack it with gunzip." : "Save the mesh from gmsh as a .msh file.";
  throw new InputError(`${label} is not a gmsh mesh: ${cause}. ${fix}`);
}

/** Reads `$MeshFormat`, tells the scanner how numbers are stored, and gives the version. */
function readFormat(scanner: Scanner): number {
  const version = scanner.textReal();
  if (!(version >= 2 && version < 3) && version !== 4 && version !== 4.1) {
    throw scanner.error(
      `this is MSH ${version}, and weakform reads 1, 2.x, 4.0 and 4.1`,
      "Save the mesh with -format msh41.",
    );
  }
  const [isBinary, sizeBytes] = [scanner.textInt() !== 0, scanner.textInt()];
  scanner.binary = undefined;
  if (!isBinary) return version;
  if (sizeBytes !== 8 && !(sizeBytes === 4 && version === 4.1)) {
    throw scanner.error(`numbers of ${sizeBytes} bytes cannot be read`, "Save the mesh as text.");
  }
  scanner.line();
  scanner.binary = { littleEndian: true, sizeBytes };
  const one = scanner.int();
  if (one === 1 << 24) scanner.binary = { littleEndian: false, sizeBytes };
  else if (one !== 1) throw scanner.error("the binary 1 that shows the byte order is missing");
  return version;
}

function readersOf(version: number, scanner: Scanner, contents: MshContents): SectionReaders {
  const shared = {
    $PhysicalNames: () => readNames(scanner, contents),
    $Periodic: () => readPeriodic(scanner, contents, version),
  };
  if (version < 4) {
    return {
      ...shared,
      $Nodes: () => readNodeList(scanner, contents, false),
      $ParametricNodes: () => readNodeList(scanner, contents, true),
      $Elements: () => readVersion2Elements(scanner, contents),
    };
  }
  const reader = new Version4Reader(scanner, contents, version);
  return {
    ...shared,
    $Entities: () => reader.readEntities(false),
    $PartitionedEntities: () => reader.readEntities(true),
    $Nodes: () => reader.readNodes(),
    $Elements: () => reader.readElements(),
  };
}

function readNames(scanner: Scanner, contents: MshContents): void {
  for (let left = scanner.fitting(scanner.textInt(), "names", 2); left > 0; left--) {
    const first = scanner.textInt();
    // Version 2.0 gives no dimension: the name then serves the tag in all of them.
    const dimension = scanner.peek().startsWith('"') ? undefined : readDimension(scanner, first);
    const tag = Math.abs(dimension === undefined ? first : scanner.textInt());
    const name = scanner.quoted();
    if (name !== "") contents.names.set(keyOf(dimension ?? -1, tag), { dimension, tag, name });
  }
}
