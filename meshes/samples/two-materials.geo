// Two unit squares side by side. The group "ends" overlaps two others.
// gmsh -2 -format msh22 two-materials.geo
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.5;

Physical Curve("start") = {6};
Physical Curve("end") = {3};
Physical Curve("ends") = {3, 6};
Physical Curve("interface") = {7};
Physical Surface("left") = {1};
Physical Surface("right") = {2};
