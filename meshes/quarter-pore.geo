// A quarter of a round pore through a membrane, between two round baths, in nanometres.
// The axis is z; the planes x = 0 and y = 0 are mirrors.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 4, thickness = 12, bath = 40, hRim = 1, hFar = 16 ];
half = thickness / 2;
top = half + bath;

Cylinder(1) = {0, 0, -top, 0, 0, 2 * top, bath, Pi / 2};
Cylinder(2) = {0, 0, -half, 0, 0, thickness, bath, Pi / 2};
Cylinder(3) = {0, 0, -half, 0, 0, thickness, radius, Pi / 2};
BooleanDifference(4) = { Volume{2}; Delete; }{ Volume{3}; Delete; };
BooleanDifference(5) = { Volume{1}; Delete; }{ Volume{4}; };
Coherence;

e = 0.01;
far = bath + e;
membrane() = Volume In BoundingBox{-e, -e, -half - e, far, far, half + e};
water() = Volume{:};
water() -= membrane();
wall() = Surface In BoundingBox{-e, -e, -half - e, radius + e, radius + e, half + e};
rims() = Curve In BoundingBox{-e, -e, half - e, radius + e, radius + e, half + e};
rims() += Curve In BoundingBox{-e, -e, -half - e, radius + e, radius + e, e - half};

Physical Volume("water") = water();
Physical Volume("membrane") = membrane();
Physical Surface("pore") = wall();
Physical Surface("cis") = Surface In BoundingBox{-e, -e, -top - e, far, far, e - top};
Physical Surface("trans") = Surface In BoundingBox{-e, -e, top - e, far, far, top + e};
Physical Surface("mirrors") = Surface In BoundingBox{-e, -e, -top - e, e, far, top + e};
Physical Surface("mirrors") += Surface In BoundingBox{-e, -e, -top - e, far, e, top + e};

// The fields are singular along the pore's two rims.
Field[1] = Distance;
Field[1].CurvesList = {rims()};
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.5 * F1", hRim);
Background Field = 2;
Mesh.MeshSizeMax = hFar;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 2;
