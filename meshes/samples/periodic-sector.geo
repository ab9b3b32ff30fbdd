// A sixth of the ring between radii 1 and 2, in cubic cells, with its straight sides joined.
// gmsh -2 -format msh22 periodic-sector.geo
angle = Pi / 3;
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2 * Cos(angle), 2 * Sin(angle), 0}; Point(5) = {Cos(angle), Sin(angle), 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
Curve Loop(1) = {1, 2, -3, -4};
Plane Surface(1) = {1};
Periodic Curve{3} = {1} Rotate {{0, 0, 1}, {0, 0, 0}, angle};
Mesh.MeshSizeMax = 0.4;
Mesh.ElementOrder = 3;

Physical Curve("inner") = {4};
Physical Curve("outer") = {2};
Physical Curve("sides") = {1, 3};
Physical Surface("ring") = {1};
