import { describe, InputError, suggestion } from "@weakform/diagnostics";
import { readBytes, runGmsh } from "#platform";
import { decodeText } from "./parse/encoding.ts";

/** Values for the constants that a `.geo` file declares with `DefineConstant`. */
export type GeometryParameters = Readonly<Record<string, number | string>>;

/** Meshes a `.geo` file, and gives the bytes of the `.msh` file. Only this function needs gmsh. */
export async function meshGeometry(
  path: string | URL,
  parameters: GeometryParameters,
): Promise<Uint8Array> {
  if (/^https?:\/\//.test(String(path))) {
    throw new InputError(
      "A .geo file is a program, and is not run from the web. Download it first.",
    );
  }
  const script = withoutRemarks(decodeText(await readBytes(path)));
  for (const [name, value] of Object.entries(parameters)) {
    requirePassable(name, value);
    requireEffect(name, script, describe(String(path)));
  }
  return runGmsh(path, parameters);
}

/** The script less its comments and the contents of its strings. */
function withoutRemarks(script: string): string {
  return script.replace(/"[^"]*"|\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, " ");
}

function requirePassable(name: string, value: unknown): void {
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    throw new InputError(
      `${describe(name)} cannot be a parameter: use letters, digits and underscores, as in a .geo file.`,
    );
  }
  if (typeof value === "string" ? !value.includes("\0") : Number.isFinite(value)) return;
  throw new InputError(
    `The parameter ${name} must be a finite number or text, but is ${describe(value)}.`,
  );
}

/** gmsh says nothing of a parameter that the script never reads, or sets anew before it does. */
function requireEffect(name: string, script: string, label: string): void {
  const firstUse = script.split(";").find((part) => new RegExp(`\\b${name}\\b`).test(part));
  if (firstUse === undefined) {
    if (/\b(Include|Merge)\b/.test(script)) return;
    const declarations = script.match(/DefineConstant[^;]*/g) ?? [];
    const known = declarations.flatMap((declaration) => declaration.match(/\w+(?=\s*=)/g) ?? []);
    const list =
      known.length > 0 ? `It has ${known.join(", ")}.` : "Declare it with DefineConstant.";
    throw new InputError(
      `${label} has no parameter ${describe(name)}.${suggestion(name, known)} ${list}`,
    );
  }
  const uses = firstUse.match(new RegExp(`\\b${name}\\b`, "g")) ?? [];
  const assigned = uses.length === 1 && new RegExp(`\\b${name}\\s*=(?!=)`).test(firstUse);
  if (!assigned || firstUse.includes("DefineConstant")) return;
  throw new InputError(
    `${label} sets ${name} itself, so the parameter would have no effect. ` +
      `Write DefineConstant[ ${name} = … ]; there instead.`,
  );
}
