import { describe, InputError, requireFinite } from "@weakform/diagnostics";
import { removeFiles, requireWritable, writeWhole } from "#platform";
import { encodePvd, type Frame } from "./vtk/pvd.ts";
import { encodeVtu, type Grid } from "./vtk/vtu.ts";

const FRAME_NAME = /^frame-\d{6,}\.vtu$/;

/** Writes a grid as a VTU file. */
export async function writeGrid(path: string, grid: Grid): Promise<void> {
  requireEnding(path, ".vtu");
  writeWhole(path, await encodeVtu(grid));
}

/** A PVD file, `NAME.pvd`, with its frames in the folder `NAME.frames` beside it. */
export class GridSeries {
  readonly #path: string;
  readonly #folder: string;
  readonly #frames: Frame[] = [];
  #queue: Promise<unknown> = Promise.resolve();

  /** Checks that the series can be written. An earlier run's files stay until the first frame. */
  constructor(path: string) {
    requireEnding(path, ".pvd");
    this.#path = path;
    this.#folder = path.replace(/pvd$/i, "frames");
    requireWritable(path);
    requireWritable(`${this.#folder}/${frameName(0)}`);
  }

  /** Adds a frame. Compression starts at once; frames are stored in the order of the calls. */
  async write(time: number, grid: Grid): Promise<void> {
    requireFinite("The time of a frame", time);
    const stamp = { name: "TimeValue", components: 1, values: Float64Array.of(time) };
    const encoding = encodeVtu({ ...grid, fieldData: [stamp, ...(grid.fieldData ?? [])] });
    const turn = Promise.allSettled([this.#queue, encoding]);
    const stored = turn.then(async () => this.#store(time, await encoding));
    this.#queue = stored;
    await stored;
  }

  #store(time: number, pieces: readonly string[]): void {
    if (this.#frames.some((frame) => frame.time === time)) {
      throw new InputError(
        `${describe(this.#path)} already has a frame at time ${time}, and ParaView would show the ` +
          "two as one. Give each frame its own time, or write all its fields in one call.",
      );
    }
    if (this.#frames.length === 0) this.#discardEarlierRun();
    const name = frameName(this.#frames.length);
    writeWhole(`${this.#folder}/${name}`, pieces);
    const frame = { time, file: `${this.#folder.split(/[\\/]/).at(-1)}/${name}` };
    writeWhole(this.#path, [encodePvd([...this.#frames, frame])]);
    this.#frames.push(frame);
  }

  /** The list is emptied first, so that it never names a missing frame or one of another run. */
  #discardEarlierRun(): void {
    writeWhole(this.#path, [encodePvd([])]);
    removeFiles(this.#folder, FRAME_NAME);
  }
}

function frameName(index: number): string {
  return `frame-${String(index).padStart(6, "0")}.vtu`;
}

function requireEnding(path: string, ending: string): void {
  if (typeof path === "string" && path.toLowerCase().endsWith(ending)) return;
  throw new InputError(
    `The path must end in ${ending}, by which ParaView knows the format, but is ${describe(path)}.`,
  );
}
