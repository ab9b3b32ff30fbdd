// Writes what draw.py needs for the picture of the mesh tools, into out/pictures.
import {
  boundaryLayers,
  circle,
  finiteVolume,
  line,
  redistribute,
  space,
  triangulate,
  unitSquare,
  voronoi,
  writeVtu,
} from "weakform";

const plate = (size: (point: readonly number[]) => number) =>
  triangulate({
    outline: {
      walls: [
        line([0, 0], [1, 0]),
        line([1, 0], [1, 1]),
        line([1, 1], [0, 1]),
        line([0, 1], [0, 0]),
      ],
    },
    holes: [{ post: circle([0.5, 0.5], 0.2) }],
    size,
  });
const ring = ([x, y]: readonly number[]): number => Math.hypot(x - 0.5, y - 0.5);

const points = Array.from({ length: 150 }, (_, k) => [
  (0.5 + k * 0.754878) % 1,
  (0.5 + k * 0.56984) % 1,
]);
const cells = voronoi({ points: points.flat(), box: { size: [1, 1] } });

const meshes = {
  graded: plate((point) => 0.02 + 0.2 * Math.abs(ring(point) - 0.2)),
  layers: boundaryLayers(
    plate(() => 0.09),
    { walls: "post", firstThickness: 0.002, growth: 1.4 },
  ),
  moved: redistribute(unitSquare(24), {
    monitor: (point) => 1 + 4 * Math.exp(-200 * (ring(point) - 0.3) ** 2),
  }),
};
for (const [name, mesh] of Object.entries(meshes))
  await writeVtu(`out/pictures/${name}.vtu`, {}, { mesh });
const owners = space(cells.mesh, finiteVolume(cells)).fields(Float64Array.from(points.keys()));
await writeVtu("out/pictures/voronoi.vtu", { owners });
