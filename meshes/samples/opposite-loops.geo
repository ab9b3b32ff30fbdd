// A box of side 0.2 in the unit square. The two loops run in opposite senses, and so do their cells.
// gmsh -2 opposite-loops.geo
Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {1, 1, 0}; Point(4) = {1, 0, 0};
Point(5) = {0.2, 0.5, 0}; Point(6) = {0.4, 0.5, 0}; Point(7) = {0.4, 0.7, 0}; Point(8) = {0.2, 0.7, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
  Line(i + 4) = {i + 4, i % 4 + 5};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.35;

Physical Curve("outside") = {1:4};
Physical Curve("interface") = {5:8};
Physical Surface("surroundings") = {1};
Physical Surface("box") = {2};
