#!/usr/bin/env node
import { createRequire } from "node:module";
import { describe, InputError, suggestion } from "@weakform/diagnostics";
import { meshCommand } from "./commands/mesh.ts";
import { runCommand } from "./commands/run.ts";
import { explain } from "./explain.ts";

const HELP = `Usage: weakform COMMAND

  run FILE.ts [ARGUMENTS]   Run a TypeScript or JavaScript program.
  mesh FILE [OPTIONS]       Describe or convert a gmsh mesh; see weakform mesh --help.

  -h, --help                Print this text.
  -v, --version             Print the version.

Set WEAKFORM_TRACE=1 to see the whole stack of every error.`;

const COMMANDS = new Map<string, (args: string[]) => Promise<void>>([
  ["run", runCommand],
  ["mesh", meshCommand],
]);

async function main([name = "--help", ...args]: string[]): Promise<void> {
  const command = COMMANDS.get(name);
  if (asksForHelp(name) || (name === "run" && asksForHelp(args[0]))) {
    console.log(HELP);
  } else if (name === "--version" || name === "-v") {
    console.log(createRequire(import.meta.url)("weakform/package.json").version);
  } else if (command) {
    await command(args);
  } else {
    const guess = suggestion(name, [...COMMANDS.keys()]);
    throw new InputError(`There is no command ${describe(name)}.${guess}\n\n${HELP}`);
  }
}

function asksForHelp(word: string | undefined): boolean {
  return word === "--help" || word === "-h" || word === "help";
}

function fail(error: unknown): never {
  console.error(process.env.WEAKFORM_TRACE ? error : (explain(error) ?? error));
  process.exit(1);
}

// The user's own line lies below all of our frames, often more than the ten that are kept by default.
Error.stackTraceLimit = 100;
process.on("uncaughtException", (error) => {
  const programHandlesIt = process.listenerCount("uncaughtException") > 1;
  if (!programHandlesIt) fail(error);
});
await main(process.argv.slice(2)).catch(fail);
