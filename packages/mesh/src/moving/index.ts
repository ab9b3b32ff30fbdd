export { MeshMover, type MeshStep } from "./mesh-mover.ts";
export { type Monitor, smoothMonitor } from "./monitor.ts";
export { MovableMesh } from "./movable-mesh.ts";
export { type RedistributeOptions, redistribute } from "./redistribute.ts";
