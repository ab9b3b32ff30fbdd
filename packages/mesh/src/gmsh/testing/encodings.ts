/** One mesh in each layout of gmsh's manual, including those that today's gmsh cannot write. */

/** How to store the file. */
export interface Encoding {
  readonly version: 2.2 | 4 | 4.1;
  readonly binary?: "little" | "big";
  readonly sizeBytes?: 4 | 8;
  readonly parametric?: boolean;
  /** Node tags run from 1 without gaps. */
  readonly consecutive?: boolean;
}

/** Every version, as text and in both byte orders, with and without parametric coordinates. */
export const ENCODINGS: Encoding[] = ([2.2, 4, 4.1] as const)
  .flatMap((version) =>
    ([undefined, "little", "big"] as const).flatMap((binary) =>
      [false, true].map((parametric): Encoding => ({ version, binary, parametric })),
    ),
  )
  .concat(
    { version: 4.1, binary: "big", sizeBytes: 4 },
    { version: 4.1, binary: "little", consecutive: true },
  );

/** Nodes as [tag, x, y], elements as [tag, ...nodes], and periodic pairs. */
// biome-ignore format: tables
function tables({ consecutive }: Encoding) {
  const [a, b, c, d] = consecutive ? [1, 2, 3, 4] : [7, 8, 40, 900000];
  const nodes = [[a, 0, 0], [b, 0, 1], [c, 2, 0], [d, 2, 1]];
  const blocks = [
    { dimension: 1, type: 1, elements: [[3, a, c]] },
    { dimension: 2, type: 2, elements: [[12, a, c, d], [11, a, b, d]] },
  ];
  return { nodes: consecutive ? nodes : nodes.reverse(), blocks, pairs: [c, a, d, b], range: [a, d] };
}

const SHIFT = [1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

class Output {
  readonly parts: Uint8Array[] = [];
  binary: Encoding["binary"];
  readonly encoding: Encoding;

  constructor(encoding: Encoding) {
    this.encoding = encoding;
    this.binary = encoding.binary;
  }

  text(text: string): Output {
    this.parts.push(Buffer.from(text));
    return this;
  }

  int = (...values: number[]) => this.row(values, Int32Array.from(values));
  real = (...values: number[]) => this.row(values, Float64Array.from(values));
  size = (...values: number[]) =>
    this.encoding.sizeBytes === 4
      ? this.int(...values)
      : this.row(values, BigInt64Array.from(values, BigInt));
  tag = (...values: number[]) => (this.encoding.version < 4.1 ? this.int : this.size)(...values);

  section(name: string, body: () => void): void {
    this.text(`$${name}\n`);
    body();
    this.text(`\n$End${name}\n`);
  }

  private row(values: number[], array: Int32Array | Float64Array | BigInt64Array): Output {
    if (!this.binary) return this.text(`${values.join(" ")}\n`);
    const bytes = Buffer.from(array.buffer);
    const swap = () => (array.BYTES_PER_ELEMENT === 4 ? bytes.swap32() : bytes.swap64());
    this.parts.push(this.binary === "big" ? swap() : bytes);
    return this;
  }
}

/**
 * The rectangle [0, 2] × [0, 1] in two triangles of opposite senses, periodic in x. Tag 1 is both
 * the curve "floor" and the unnamed surface, tags have gaps, and the view "sum" is x + y.
 */
export function encodedRectangle(encoding: Encoding): Buffer {
  const { version, binary, sizeBytes = 8 } = encoding;
  const out = new Output(encoding);
  out.section("MeshFormat", () => {
    out.text(`${version} ${binary ? 1 : 0} ${sizeBytes}\n`);
    if (binary) out.int(1);
  });
  out.section("PhysicalNames", () => out.text('1\n1 1 "floor"'));
  if (version < 4) writeLists(out);
  else writeBlocks(out);
  out.section("Periodic", () => writePeriodic(out));
  out.section("NodeData", () => {
    out.text('1\n"sum"\n1\n0.25\n3\n2\n1\n4\n');
    for (const [tag, x, y] of tables(out.encoding).nodes) out.int(tag).real(x + y);
  });
  return Buffer.concat(out.parts);
}

function writeLists(out: Output): void {
  const { parametric, binary } = out.encoding;
  out.section(parametric ? "ParametricNodes" : "Nodes", () => {
    out.text("4\n");
    for (const [tag, x, y] of tables(out.encoding).nodes) {
      out.int(tag).real(x, y, 0);
      if (parametric) out.int(2, 1).real(0.5, 0.5);
    }
  });
  out.section("Elements", () => {
    out.text("3\n");
    for (const { type, elements } of tables(out.encoding).blocks) {
      if (binary) out.int(type, elements.length, 2);
      for (const [tag, ...nodes] of elements)
        out.int(tag, ...(binary ? [] : [type, 2]), 1, 1, ...nodes);
    }
  });
}

function writeBlocks(out: Output): void {
  const { version, parametric = false } = out.encoding;
  const early = version === 4;
  const owner = (dimension: number) => (early ? out.int(1, dimension) : out.int(dimension, 1));
  out.section("Entities", () => {
    out
      .size(1, 1, 1, 0)
      .int(1)
      .real(...new Array(early ? 6 : 3).fill(0))
      .size(0);
    for (const _ of tables(out.encoding).blocks)
      out.int(1).real(0, 0, 0, 2, 1, 0).size(1).int(1).size(0);
  });
  out.section("Nodes", () => {
    out.size(1, 4, ...(early ? [] : tables(out.encoding).range));
    owner(2).int(Number(parametric)).size(4);
    if (!early) out.size(...tables(out.encoding).nodes.map(([tag]) => tag));
    for (const [tag, x, y] of tables(out.encoding).nodes) {
      if (early) out.int(tag);
      out.real(x, y, 0, ...(parametric ? [0.5, 0.5] : []));
    }
  });
  out.section("Elements", () => {
    out.size(2, 3, ...(early ? [] : [3, 12]));
    for (const { dimension, type, elements } of tables(out.encoding).blocks) {
      owner(dimension).int(type).size(elements.length);
      for (const element of elements) out.tag(...element);
    }
  });
}

function writePeriodic(out: Output): void {
  const { version, binary } = out.encoding;
  if (version < 4) out.binary = undefined;
  out.tag(1).int(1, 2, 4);
  if (version === 4.1) out.size(16);
  else if (out.binary) out.size(-1);
  else out.text("Affine ");
  out
    .real(...SHIFT)
    .size(2)
    .tag(...tables(out.encoding).pairs);
  out.binary = binary;
}
