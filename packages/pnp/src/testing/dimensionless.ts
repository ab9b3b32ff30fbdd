import { newtonian } from "@weakform/flow";
import { circle, line, triangulate } from "@weakform/mesh";

/** A binary salt of unit concentration, whose anion is twice as mobile as its cation. */
export function brine(permittivity) {
  return {
    units: "dimensionless",
    permittivity,
    species: {
      plus: { valence: 1, diffusivity: 1, bulk: 1 },
      minus: { valence: -1, diffusivity: 2, bulk: 1 },
    },
  };
}

/** A fluid without inertia. */
export const creeping = newtonian({ viscosity: 0.5, density: 0 });

/** The square [−1, 1]² with a round post that lies off its centre. */
export function postInSquare(size = 0.35) {
  return triangulate({
    outline: {
      left: line([-1, -1], [-1, 1]),
      right: line([1, -1], [1, 1]),
      bottom: line([-1, -1], [1, -1]),
      top: line([-1, 1], [1, 1]),
    },
    holes: [{ post: circle([0.1, 0.2], 0.35) }],
    size,
    order: 2,
  });
}
