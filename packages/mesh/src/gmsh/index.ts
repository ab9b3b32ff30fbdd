export type { GmshData } from "./build/data.ts";
export { type GmshOptions, type GmshSource, readGmsh, readGmshFile } from "./read.ts";
export { encodeMsh } from "./write/encode-msh.ts";
