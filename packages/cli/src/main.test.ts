import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { buildForNode, commandLine } from "../../tooling/src/package.mjs";

beforeAll(buildForNode, 180_000);

/** Runs the command in a new folder, with an awkward name, that holds these files. */
function weakform(args, files = {}) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "weak form (é) #")));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const before = readdirSync(cwd, { recursive: true });
  const run = spawnSync(process.execPath, [commandLine, ...args], { cwd, encoding: "utf8" });
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
  return run;
}

test.each(["{}", '{ "type": "module" }', '{ "type": "commonjs" }'])(
  "a program of several files runs beside the package.json %s",
  (manifest) => {
    const run = weakform(["run", "main.ts", "--help", "two words"], {
      "package.json": manifest,
      "main.ts": `
        import { createMesh } from "weakform";
        import { a, Shape } from "./a.ts";
        import { b } from "./b.js";
        import { file } from "./lib";
        enum Side { Left, Right }
        const shape: Shape = { side: Side.Right };
        const { c } = await import("./" + "c");
        console.log(JSON.stringify([typeof createMesh, a + b + c, shape, file, process.argv.slice(2)]));
        process.exitCode = 3;`,
      "a.ts": "export const a: number = 1; export interface Shape { side: number }",
      "b.ts": "export const b: number = await Promise.resolve(2);",
      "c.ts": "export const c: number = 4;",
      "lib/index.ts": 'export const file = import.meta.url.split("/").slice(-2).join("/");',
    });
    expect(run.stderr).toBe("");
    const printed = ["function", 7, { side: 1 }, "lib/index.ts", ["--help", "two words"]];
    expect(JSON.parse(run.stdout)).toEqual(printed);
    expect(run.status).toBe(3);
  },
);

test("a stack trace points at the lines of the TypeScript", () => {
  const run = weakform(["run", "main.ts"], {
    "main.ts": 'import { fail } from "./fail.ts";\n\ntype Gone = 1;\n\nfail();',
    "fail.ts": "interface Gone {\n}\nexport function fail(): void {\n\n  throw new Error();\n}",
  });
  expect(run.stderr).toMatch(/fail\.ts:5:9\)\n.*main\.ts:5:1/);
  expect(run).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  "unitSquare(-1);",
  'await writeCsv("main.ts/table.csv", { a: [1] });',
  "setTimeout(() => unitSquare(-1));",
])("bad input in %s gives one message with the user's line", (line) => {
  const program = `import { unitSquare, writeCsv } from "weakform";\ntype Gone = 1;\n\n${line}`;
  const run = weakform(["run", "main.ts"], { "main.ts": program });
  expect(run.stderr).toMatch(/^InputError: .*\n\n {2}at main\.ts:4:\d+\n.*\n$/);
  expect(run.stderr).toContain(line);
  expect(run).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  ["\nconst = 1;", /^SyntaxError: .*\n\n {2}at main\.ts:2:7\n {4}const = 1;\n$/],
  ['import "./absent.ts";', /^Error: Cannot find module .*absent\.ts.*main\.ts\n$/],
])("a program that cannot be loaded says why: %s", (program, message) => {
  const run = weakform(["run", "main.ts"], { "main.ts": program });
  expect(run.stderr).toMatch(message);
  expect(run.status).toBe(1);
});

test.each([
  [["--help"], 0, "stdout", /run FILE\.ts/],
  [["--version"], 0, "stdout", /^\d+\.\d+\.\d+\n$/],
  [["rnu"], 1, "stderr", /no command "rnu"/],
  [["run"], 1, "stderr", /weakform run FILE\.ts/],
  [["run", "absent.ts"], 1, "stderr", /no file "absent\.ts"/],
])("weakform %j", (args, status, stream, text) => {
  const run = weakform(args);
  expect(run[stream]).toMatch(text);
  expect(run.status).toBe(status);
});

test("a worker runs TypeScript too, and finds weakform", () => {
  const run = weakform(["run", "main.ts"], {
    "main.ts": `
      import { Worker } from "node:worker_threads";
      new Worker(new URL("./area.ts", import.meta.url), { workerData: 3 }).on("message", console.log);`,
    "area.ts": `
      import { parentPort, workerData } from "node:worker_threads";
      import { rectangle } from "weakform";
      const side: number = workerData;
      parentPort.postMessage("area " + rectangle({ size: [side, 2], cells: [1, 1] }).measure());`,
  });
  expect([run.stdout, run.stderr]).toEqual(["area 6\n", ""]);
});

test("a mesh that is run as a program points to the mesh command", () => {
  const run = weakform(["run", "pore.geo"], { "pore.geo": "" });
  expect(run.stderr).toMatch(/is a mesh.*weakform mesh/);
});
