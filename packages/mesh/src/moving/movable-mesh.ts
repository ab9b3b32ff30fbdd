import { Mesh } from "../core/index.ts";

/**
 * A private copy of a mesh whose nodes move in place. Forms read a mesh's nodes at every assembly,
 * so those on the copy follow it, and nothing is compiled or analysed twice. What is computed once
 * per mesh does not follow, such as cell sizes and point location, so never hand the copy to a user.
 */
export class MovableMesh {
  readonly copy: Mesh;
  #present: Mesh;

  constructor(mesh: Mesh) {
    const curved = mesh.curved && { ...mesh.curved, nodes: mesh.curved.nodes.slice() };
    this.copy = new Mesh({ ...mesh, coordinates: mesh.coordinates.slice(), curved });
    this.#present = mesh;
  }

  /** An immutable mesh with the copy's present nodes. */
  get present(): Mesh {
    return this.#present;
  }

  /** Takes the nodes of a mesh with the same cells. */
  moveTo(mesh: Mesh): void {
    this.copy.coordinates.set(mesh.coordinates);
    this.copy.curved?.nodes.set(mesh.curved?.nodes ?? []);
    this.#present = mesh;
  }
}
