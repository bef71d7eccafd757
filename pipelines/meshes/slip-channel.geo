// The cylinder of Badia and Codina (2008), in about as many triangles. To mesh it again: gmsh -2 slip-channel.geo

Point(1) = {0, 0, 0};
Point(2) = {16, 0, 0};
Point(3) = {16, 8, 0};
Point(4) = {0, 8, 0};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor

Point(10) = {4, 4, 0};
For k In {1:4}
  Point(10 + k) = {4 + Cos(k * Pi / 2) / 2, 4 + Sin(k * Pi / 2) / 2, 0};
EndFor
For k In {1:4}
  Circle(10 + k) = {10 + k, 10, 11 + k % 4};
EndFor

Curve Loop(1) = {1:4};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

// Cells grow with the distance from the cylinder, and more slowly along its wake.
Field[1] = MathEval;
Field[1].F = "Min(0.6, Min(0.13 * Sqrt((x - 4)^2 + (y - 4)^2), 0.095 + 0.02 * Fabs(x - 4) + 0.3 * Max(0, 4 - x) + 0.04 * (y - 4)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1};
