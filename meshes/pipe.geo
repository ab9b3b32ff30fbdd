// A pipe of radius 1 and length 1 along z, in curved tetrahedra.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};

Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("fluid") = {1};

Mesh.MeshSizeMax = 0.28;
Mesh.ElementOrder = 2;
