import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { mkdir, open, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, InputError } from "@weakform/diagnostics";
import { download, requireFileSize } from "./download.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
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

/** Writes a file whole or not at all, making its folder if need be. */
export async function writeWhole(location: string | URL, parts: Iterable<string>): Promise<void> {
  const path = absolutePath(location);
  const fail = fileFailure("write", path);
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  await mkdir(dirname(path), { recursive: true }).catch(fail);
  const file = await open(draft, "wx").catch(fail);
  try {
    await writeFile(file, parts);
    await file.sync();
    await file.close();
    await rename(draft, path);
  } catch (cause) {
    await file.close();
    await rm(draft, { force: true });
    fail(cause);
  }
}
