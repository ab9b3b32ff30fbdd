// `npm run verify [NAME...]`: runs the cases and rewrites their sections of docs/verification.md.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { importBundled } from "../../packages/tooling/src/bundles.mjs";
import { findCases } from "../../packages/tooling/src/cases.mjs";
import { root } from "../../packages/tooling/src/workspace.mjs";
import { holds, type VerificationCase } from "./case.ts";
import { formatSection, saveSection } from "./report.ts";

const folder = join(root, "test/verify/cases");

async function verify(name: string): Promise<boolean> {
  const start = performance.now();
  const subject = (await importBundled(join(folder, `${name}.ts`))).default as VerificationCase;
  const rows = await subject.run();
  if (rows.length === 0) throw new Error(`The case ${name} gave no rows.`);
  const section = formatSection(name, subject, rows);
  const failures = rows.filter((row) => !holds(row)).length;
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  console.log(`${section}\n${rows.length - failures} of ${rows.length} rows hold (${seconds} s)\n`);
  mkdirSync(join(root, "docs"), { recursive: true });
  await saveSection(join(root, "docs/verification.md"), name, section, () => findCases(folder));
  return failures === 0;
}

/** In a process of its own, a case that crashes or fills the memory does not harm the next. */
function verifyApart(name: string): boolean {
  const args = [join(root, "packages/tooling/src/script.mjs"), process.argv[1], name];
  return spawnSync(process.execPath, args, { stdio: "inherit" }).status === 0;
}

const names = findCases(folder, process.argv.slice(2));
if (names.length === 1) {
  process.exitCode = (await verify(names[0])) ? 0 : 1;
} else {
  const failed = names.filter((name) => !verifyApart(name));
  console.log(`${names.length - failed.length} of ${names.length} cases hold`);
  for (const name of failed) console.log(`Failed: ${name}`);
  process.exitCode = failed.length === 0 ? 0 : 1;
}
