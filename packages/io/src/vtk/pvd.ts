import { fileEnd, fileStart, quoted } from "./xml.ts";

/** One file of a series. */
export interface Frame {
  readonly time: number;
  /** Relative to the PVD file, with forward slashes. */
  readonly file: string;
}

/** The text of a PVD file. Each time has as many digits as it needs to read back exactly. */
export function encodePvd(frames: readonly Frame[]): string {
  const lines = frames.map(
    ({ time, file }) => `<DataSet timestep="${time}" part="0" file=${quoted(file)}/>\n`,
  );
  return fileStart("Collection") + lines.join("") + fileEnd("Collection");
}
