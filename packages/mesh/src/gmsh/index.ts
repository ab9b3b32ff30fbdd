export { type GmshOptions, type GmshSource, readGmsh } from "./read.ts";
