import { InputError } from "@weakform/diagnostics";

/** The most bytes that a mesh file may have: some 30 million triangles. */
const MOST_BYTES = 2_000_000_000;

/** Refuses a file that is too large, before it is read. */
export function requireFileSize(label: string, bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `${label} is larger than the limit of ${MOST_BYTES / 1e9} GB. ` +
      "Save it in binary (Mesh.Binary = 1), or use fewer cells.",
  );
}

/** The bytes at a web address. */
export async function download(address: string | URL): Promise<Uint8Array> {
  const unreachable = (cause: Error): never => {
    throw new InputError(`Cannot fetch ${address}: ${cause.message}.`, { cause });
  };
  const response = await fetch(address).catch(unreachable);
  if (!response.ok || !response.body) {
    throw new InputError(`Cannot fetch ${address}: the server answered ${response.status}.`);
  }
  const reader = response.body.getReader();
  const parts: BlobPart[] = [];
  try {
    requireFileSize(String(address), Number(response.headers.get("content-length")));
    for (let size = 0; ; ) {
      const { value } = await reader.read().catch(unreachable);
      if (!value) return new Uint8Array(await new Blob(parts).arrayBuffer());
      size += value.length;
      requireFileSize(String(address), size);
      parts.push(value);
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
}
