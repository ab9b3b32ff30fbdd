/**
 * Prints src/quadrature/symmetric-tables.ts, in a few minutes. From the repository's root:
 *
 *   npx esbuild packages/assembly/tools/quadrature/generate.ts --bundle --platform=node \
 *     | node > packages/assembly/src/quadrature/symmetric-tables.ts
 */
import { Invariants } from "./invariants.ts";
import { type Orbit, pointCount, pointOf } from "./orbit.ts";
import { polish } from "./polish.ts";
import { RuleSearch } from "./search.ts";

const SEED = 1;
/** The steps of fitting that a search may take, for each equation that its rule must meet. */
const STEPS_PER_EQUATION = 1500;

const HEADER = `// Written by packages/assembly/tools/quadrature/generate.ts: change that, not this file.
import type { OrbitTable } from "./rule.ts";`;

/** The rules up to a degree, less those that a higher degree matches with as few points. */
function findRules(dimension: number, highest: number): { degree: number; orbits: Orbit[] }[] {
  const rules = Array.from({ length: highest }, (_, index) => {
    const degree = index + 1;
    const invariants = new Invariants(dimension, degree);
    const found = new RuleSearch(invariants, SEED).run(STEPS_PER_EQUATION * invariants.size);
    console.error(`dimension ${dimension}, degree ${degree}: ${pointCount(found)} points`);
    return { degree, orbits: polish(dimension, degree, found) };
  });
  return rules.filter(({ orbits }, index) =>
    rules.slice(index + 1).every((higher) => pointCount(higher.orbits) > pointCount(orbits)),
  );
}

function formatTable(name: string, shape: string, dimension: number, highest: number): string {
  const lines = findRules(dimension, highest).flatMap(({ degree, orbits }) => [
    `  { degree: ${degree}, orbits: [`,
    ...orbits
      .toSorted((a, b) => pointCount([a]) - pointCount([b]) || b.weight - a.weight)
      .map((orbit) => `    [${[orbit.weight, ...pointOf(orbit)].join(", ")}],`),
    "  ] },",
  ]);
  return [
    `/** Fully symmetric rules on the ${shape}, by rising degree. */`,
    "// biome-ignore format: one line per orbit",
    `export const ${name}: readonly OrbitTable[] = [`,
    ...lines,
    "];",
  ].join("\n");
}

const triangles = formatTable("TRIANGLE_RULES", "triangle", 2, 20);
const tetrahedra = formatTable("TETRAHEDRON_RULES", "tetrahedron", 3, 14);
console.log([HEADER, triangles, tetrahedra].join("\n\n"));
