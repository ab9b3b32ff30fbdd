import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { withProjectFolder } from "../packages/tooling/src/cases.mjs";
import { buildForNode, commandLine } from "../packages/tooling/src/package.mjs";
import { root } from "../packages/tooling/src/workspace.mjs";

/** The ts blocks of a page as one program. Other lines are blanked, so line numbers are the page's. */
function programOf(markdown) {
  let inside = false;
  const lines = markdown.split(/\r?\n/).map((line) => {
    const fence = line.trim().match(/^```(\S*)/);
    if (fence) inside = fence[1] === "ts" || fence[1] === "typescript";
    return inside && !fence ? line : "";
  });
  return lines.join("\n");
}

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((file) => `docs/${file}`)]
  .filter((page) => page.endsWith(".md") && existsSync(join(root, page)))
  .map((page) => [page, programOf(readFileSync(join(root, page), "utf8"))])
  .filter(([, program]) => program.trim() !== "");

beforeAll(buildForNode, 180_000);

test("only ts blocks are code, and they keep their lines", () => {
  expect(programOf("a\n```ts\nb\n```\n```sh\nc\n```\n```ts\nd\n```")).toBe("\n\nb\n\n\n\n\n\nd\n");
});

test.each(pages)("the code of %s runs", (_, program) =>
  withProjectFolder((cwd) => {
    writeFileSync(join(cwd, "page.ts"), program);
    const options = { cwd, encoding: "utf8", timeout: 170_000 };
    const run = spawnSync(process.execPath, [commandLine, "run", "page.ts"], options);
    expect(run.status, run.stderr).toBe(0);
  }),
);
