import { readFileSync } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, InputError } from "@weakform/diagnostics";
import { download, requireFileSize } from "./download.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** The absolute path for a path or a `file:` URL. */
export function absolutePath(location: string | URL): string {
  const text = String(location);
  return text.startsWith("file://") ? fileURLToPath(text) : resolve(text);
}

/** Makes a function that throws a failure of the file system as an `InputError`. */
export function fileFailure(verb: string, path: string): (cause: unknown) => never {
  return (cause) => {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${verb} ${describe(path)}: ${CAUSES[code] ?? message}.`, {
      cause,
    });
  };
}

/** The bytes at a path, or at a `file:`, `http:` or `https:` URL. */
export async function readBytes(location: string | URL): Promise<Uint8Array> {
  if (/^https?:\/\//.test(String(location))) return download(location);
  const path = absolutePath(location);
  const fail = fileFailure("read", path);
  const status = await stat(path).catch(fail);
  if (status.isCharacterDevice()) fail(new Error("it is a device"));
  requireFileSize(describe(path), status.size);
  // In one call: the promised `readFile` takes a turn of the event loop for each 512 kB.
  try {
    return readFileSync(path);
  } catch (cause) {
    return fail(cause);
  }
}
