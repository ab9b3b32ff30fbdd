import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { constants, deflate } from "node:zlib";
import { describe, InputError } from "@weakform/diagnostics";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission is denied. Choose another folder",
  EPERM: "permission is denied, or another program holds it open. Close it or choose another path",
  EROFS: "the file system is read-only. Choose another folder",
  ENOSPC: "the disk is full. Free some space or choose another disk",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "a part of the path is a file, not a folder. Choose another path",
  EEXIST: "a part of the path is a file, not a folder. Choose another path",
};

/** Writes the pieces of text as one file, which appears whole or not at all. Makes its folders. */
export function writeWhole(path: string, pieces: Iterable<string>): void {
  withDraft(path, (draft) => {
    const file = fs.openSync(draft, "w");
    try {
      for (const piece of pieces) fs.writeFileSync(file, piece);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, path);
  });
}

/** Throws now if the file could not be written later. Makes its folders, and leaves the file be. */
export function requireWritable(path: string): void {
  withDraft(path, (draft) => fs.writeFileSync(draft, ""));
}

/** Removes the files of a folder whose names match. */
export function removeFiles(folder: string, names: RegExp): void {
  if (!fs.existsSync(folder)) return;
  for (const name of fs.readdirSync(folder)) {
    if (names.test(name)) fs.rmSync(join(folder, name));
  }
}

/** Compresses to the zlib format, on another thread. `runsOnly` seeks only runs of one byte. */
export function compress(bytes: Uint8Array<ArrayBuffer>, runsOnly: boolean): Promise<Uint8Array> {
  // With room for all its output, the thread finishes without waiting for a busy event loop.
  const chunkSize = Math.ceil(1.01 * bytes.length) + 1024;
  const strategy = runsOnly ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  return promisify(deflate)(bytes, { level: constants.Z_BEST_SPEED, strategy, chunkSize });
}

/** The bytes in base 64. */
export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
}

/** Lends `use` a free name beside `path`, from where a rename is atomic, and cleans up after it. */
function withDraft(path: string, use: (draft: string) => void): void {
  if (typeof path !== "string" || path === "") {
    throw new InputError(`The path of an output file must be text, but is ${describe(path)}.`);
  }
  const draft = join(dirname(path), `.${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    if (/[\\/]$/.test(path) || fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(REASONS.EISDIR);
    }
    use(draft);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot write ${describe(path)}: ${REASONS[code] ?? message}.`, { cause });
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}
