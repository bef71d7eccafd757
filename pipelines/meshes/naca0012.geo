// A NACA 0012 airfoil of chord 1 at 34°, centred in [−2, 5] × [−3, 3] (Guermond and Quartapelle 1997, §7.4).
// To mesh it again: gmsh -2 naca0012.geo

angle = 34 * Pi / 180;
count = 64; // The points on the airfoil. They crowd at its two edges.

For k In {0:count - 1}
  s = (1 + Cos(2 * Pi * k / count)) / 2;
  // The last coefficient closes the trailing edge.
  h = 0.6 * (0.2969 * Sqrt(s) - 0.126 * s - 0.3516 * s^2 + 0.2843 * s^3 - 0.1036 * s^4) * (k < count / 2 ? 1 : -1);
  Point(11 + k) = {(s - 0.5) * Cos(angle) + h * Sin(angle), h * Cos(angle) - (s - 0.5) * Sin(angle), 0};
EndFor
Spline(11) = {11:11 + count / 2};
Spline(12) = {11 + count / 2:10 + count, 11};

Point(1) = {-2, -3, 0};
Point(2) = {5, -3, 0};
Point(3) = {5, 3, 0};
Point(4) = {-2, 3, 0};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {11, 12};
Plane Surface(1) = {1, 2};

// Cells grow from 0.012 at the leading edge and 0.025 on the airfoil; they stay below 0.13 in the wake.
Field[1] = Distance;
Field[1].CurvesList = {11, 12};
Field[2] = Distance;
Field[2].PointsList = {11 + count / 2};
Field[3] = MathEval;
Field[3].F = "Min(Min(0.025 + 0.14 * F1, 0.012 + 0.2 * F2), 0.6)";
Field[4] = Box;
Field[4].VIn = 0.13;
Field[4].VOut = 0.6;
Field[4].XMin = 0;
Field[4].XMax = 5;
Field[4].YMin = -1.7;
Field[4].YMax = 1.9;
Field[5] = Min;
Field[5].FieldsList = {3, 4};
Background Field = 5;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Curve("airfoil") = {11, 12};
Physical Surface("fluid") = {1};
