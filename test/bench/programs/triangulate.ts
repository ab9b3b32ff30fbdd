// Meshes a plate with a hole at the given size, and with ten times fewer cells.
import { circle, line, triangulate } from "@weakform/mesh";

const size = Number(process.argv[2]);
const megabytesAtStart = process.resourceUsage().maxRSS / 1e3;

function meshPlate(size: number) {
  const start = process.cpuUsage();
  const mesh = triangulate({
    outline: [
      line([0, 0], [2, 0]),
      line([2, 0], [2, 1]),
      line([2, 1], [0, 1]),
      line([0, 1], [0, 0]),
    ],
    holes: [circle([1, 0.5], 0.2)],
    size,
  });
  const { user, system } = process.cpuUsage(start);
  const megabytes = process.resourceUsage().maxRSS / 1e3 - megabytesAtStart;
  return { mesh, seconds: (user + system) / 1e6, megabytes };
}

// The peak of memory only rises, so the small mesh comes first. Compiling would flatter the growth
// of the time, so that is taken from a later run.
const first = meshPlate(size * Math.sqrt(10));
const large = meshPlate(size);
const warm = meshPlate(size * Math.sqrt(10));
console.log(
  JSON.stringify({
    cellCount: large.mesh.cellCount,
    area: large.mesh.measure(),
    minAngle: large.mesh.quality().minAngle,
    figures: {
      "meshing seconds": large.seconds,
      "time at ten times the size": large.seconds / warm.seconds,
      "memory at ten times the size": large.megabytes / first.megabytes,
    },
  }),
);
