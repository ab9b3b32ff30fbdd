export { readBytes } from "./node-files.ts";
export { runGmsh } from "./node-gmsh.ts";
