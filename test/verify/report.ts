import { existsSync, mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { writeWhole } from "../../packages/tooling/src/workspace.mjs";
import { holds, type Row, type Tolerance, type VerificationCase } from "./case.ts";

const INTRODUCTION = `# Verification

Full-size cases, each compared with theory, a paper or an independent code. \`npm run verify\` runs
them all and writes this page; \`npm run verify NAME\` runs one and rewrites its section. The cases
are the files in \`test/verify/cases/\`.
`;

const SECTION_START = /^<!-- case: ([\w-]+) -->\n/m;

/** A rewrite takes milliseconds, so a lock older than this was left by a run that was killed. */
const STALE_LOCK_MILLISECONDS = 30_000;

/** A case's section of the page, in Markdown. */
export function formatSection(
  name: string,
  { title, description }: Omit<VerificationCase, "run">,
  rows: readonly Row[],
): string {
  const header = ["Quantity", "Reference", "Source", "weakform", "Tolerance", "Holds", "Remark"];
  const width = rows.some((row) => row.remark) ? header.length : header.length - 1;
  const table = [header, header.map(() => "---"), ...rows.map(cellsOf)]
    .map((cells) => `| ${cells.slice(0, width).map(escapeCell).join(" | ")} |`)
    .join("\n");
  return `## ${title}\n\n${description.trim()}\n\n\`npm run verify ${name}\`\n\n${table}\n`;
}

/** Puts one section into the page, and keeps those of the other cases that still exist. */
export async function saveSection(
  page: string,
  name: string,
  section: string,
  cases: () => readonly string[],
): Promise<void> {
  const lock = `${page}.lock`;
  await acquire(lock);
  try {
    const sections = readSections(page).set(name, section);
    const parts = cases()
      .filter((kept) => sections.has(kept))
      .map((kept) => `<!-- case: ${kept} -->\n${sections.get(kept)?.trim()}\n`);
    writeWhole(page, [INTRODUCTION, ...parts].join("\n"));
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

function readSections(page: string): Map<string, string> {
  const text = existsSync(page) ? readFileSync(page, "utf8").replaceAll("\r\n", "\n") : "";
  const [, ...pieces] = text.split(SECTION_START);
  const sections = new Map<string, string>();
  for (let k = 0; k < pieces.length; k += 2) sections.set(pieces[k], pieces[k + 1]);
  return sections;
}

async function acquire(lock: string): Promise<void> {
  for (;;) {
    try {
      mkdirSync(lock);
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - since > STALE_LOCK_MILLISECONDS) {
      rmSync(lock, { recursive: true, force: true });
    }
    await setTimeout(20);
  }
}

function cellsOf(row: Row): string[] {
  return [
    row.quantity,
    row.reference === undefined ? "" : formatNumber(row.reference),
    row.source,
    formatNumber(row.value),
    formatTolerance(row.tolerance),
    holds(row) ? "yes" : "**no**",
    row.remark ?? "",
  ];
}

function formatTolerance(tolerance: Tolerance): string {
  if ("interval" in tolerance) {
    const [lowest, highest] = tolerance.interval;
    if (lowest === -Infinity) return `at most ${formatNumber(highest)}`;
    if (highest === Infinity) return `at least ${formatNumber(lowest)}`;
    return `${formatNumber(lowest)} to ${formatNumber(highest)}`;
  }
  const { relative, absolute } = tolerance;
  const parts = [
    ...(relative === undefined ? [] : [`${formatNumber(100 * relative)} %`]),
    ...(absolute === undefined ? [] : [formatNumber(absolute)]),
  ];
  return `± ${parts.join(" ± ")}`;
}

function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(8));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e8) ? rounded.toExponential() : String(rounded);
}

function escapeCell(text: string): string {
  return text.replaceAll("|", "\\|").replaceAll(/\s*\n\s*/g, " ");
}
