import { truncateSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { InputError } from "@weakform/diagnostics";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readGmsh, readGmshFile } from "../read.ts";
import { ENCODINGS, encodedRectangle } from "../testing/encodings.ts";
import { collectWarnings, msh2, sample, scratchFolder } from "../testing/reading.ts";
import { Scanner } from "./scanner.ts";

collectWarnings();
const folder = scratchFolder();
const good = msh2(
  [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  [[2, 1, 1, 2, 3]],
);
const blocks = encodedRectangle({ version: 4.1 }).toString();

test.each([
  ["", /not a gmsh mesh: it is empty/],
  ["solid cube\nfacet normal", /not a gmsh mesh: it starts with "solid"/],
  [gzipSync(good), /compressed.*gunzip/],
  [good.replace("2.2", "3"), /line 2: this is MSH 3,/],
  [
    good.replace("2 1 0 0", "2 nan 0 0"),
    /\$Nodes, line 7: expected a finite number, but found "nan"/,
  ],
  [good.replace("2 1 0 0", "2 1e999 0 0"), /line 7: expected a finite number/],
  [good.replace("2 1 0 0", "2 0,5 0 0"), /line 7: expected a finite number/],
  [good.replace("2 1 0 0", "2 0x10 0 0"), /line 7: expected a finite number/],
  [good.replace("2 1 0 0", "1 1 0 0"), /node 1 is listed twice/],
  [good.replace("2 1 0 0", "2 0 2 0"), /The mesh file: Cell 0.*degenerate/],
  [good.replace("\n3\n", "\n2\n"), /\$Nodes, line 8: expected \$EndNodes.*count/],
  [good.replace("\n3\n", "\n4\n"), /\$Nodes, line 9: .*found "\$EndNodes".*count/],
  [good.replace("\n3\n", "\n4000000000\n"), /line 5: 4000000000 nodes cannot fit/],
  [good.replace("1 2 3\n", "1 2 9\n"), /\$Elements, line 12: element 1 has node 9, which/],
  [good.replace("\n1 2 2", "\n1 34 2"), /line 12: 34 is not a type of element/],
  [good.slice(0, good.indexOf("$Elements")), /without any element.*truncated/],
  [good.slice(0, -5), /\$Elements, line 13: .*truncated/],
  [blocks.replace("1 4 7 900000", "1 5 7 900000"), /count is 5 nodes, but it has 4/],
  [
    blocks.replace("2 3 3 12", "2 2 3 12"),
    /a block has 2 elements, but the section's count leaves 1/,
  ],
])("damage %# is named and placed", async (file, message) => {
  await expect(readGmsh(Buffer.from(file))).rejects.toThrow(message);
});

test("damage in a binary file is placed by its offset", async () => {
  const file = encodedRectangle({ version: 2.2, binary: "little" });
  const firstX = file.indexOf("$Nodes\n4\n") + "$Nodes\n4\n".length + 4;
  file.writeDoubleLE(Number.NaN, firstX);
  await expect(readGmsh(file)).rejects.toThrow(`$Nodes, byte ${firstX}: expected a finite number`);
});

test.each([0, 4])(
  "a missing node in binary MSH 4.1 is found in byte %i of its tag",
  async (byte) => {
    const file = encodedRectangle({ version: 4.1, binary: "little", consecutive: true });
    const lastTag = file.indexOf("\n$EndElements") - 8;
    file[lastTag + byte] += 7;
    await expect(readGmsh(file)).rejects.toThrow(`byte ${lastTag}: element 11 has node`);
  },
);

test("a file beyond the size limit is refused unread", async () => {
  const path = join(folder, "sparse.msh");
  writeFileSync(path, good);
  truncateSync(path, 2_000_000_001);
  await expect(readGmsh(path)).rejects.toThrow(/limit of 2 GB/);
});

test.each(ENCODINGS.filter(({ parametric, consecutive }) => parametric || consecutive))(
  "every cut within a section of %j is refused",
  async (encoding) => {
    const file = encodedRectangle(encoding);
    for (let length = 0; length < file.length; length++) {
      const start = file.subarray(0, length);
      if (/\$End(Elements|Periodic|NodeData)\n?$/.test(start.toString("latin1"))) continue;
      expect(await readGmshFile(start).catch((error) => error)).toBeInstanceOf(InputError);
    }
  },
);

test("a mutated file gives a valid mesh or our own error", async () => {
  const samples = ["periodic-sector", "opposite-loops", "inverted-cube"].map(sample);
  const files = [
    ...ENCODINGS.map(encodedRectangle),
    ...(await Promise.all(samples.map((url) => readFile(url)))),
  ];
  const words = ["", "0", "1", "3", "-", " ", "\n", "$", "e9", "99999999999", "\xff\xff\xff\x7f"];
  const edit = fc.record({
    place: fc.noBias(fc.nat()),
    removed: fc.constantFrom(0, 1, 1, 4, 30),
    added: fc.oneof(
      fc.constantFrom(...words),
      fc.nat(255).map((code) => String.fromCharCode(code)),
    ),
  });
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(fc.constantFrom(...files), edits, async (file, changes) => {
    let text = file.toString("latin1");
    for (const { place, removed, added } of changes) {
      const at = place % text.length;
      text = text.slice(0, at) + added + text.slice(at + removed);
    }
    const outcome = await readGmshFile(Buffer.from(text, "latin1")).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    else expect(outcome.mesh.measure()).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 41, numRuns: 2000 });
});

test("numbers are rounded as the language rounds them", () => {
  const finite = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
  const modest = fc.noBias(fc.integer()).map((whole) => whole / 7e6);
  const property = fc.property(
    fc.oneof(finite, modest),
    fc.integer({ min: 1, max: 20 }),
    (value, digits) => {
      const text = value.toPrecision(digits);
      expect(new Scanner(Buffer.from(`${text}\n`), "").real()).toBe(Number(text));
    },
  );
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
