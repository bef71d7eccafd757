// A NACA 0012 airfoil of chord 1 with no incidence, in [−5, 6] × [−5, 5] (Guermond, Marra and Quartapelle 2006, §5).
// This is the coarse level of a two-level mesh. To mesh it again: gmsh -2 naca0012-level.geo

count = 128; // The points on the airfoil. They crowd at its two edges.

For k In {0:count - 1}
  s = (1 + Cos(2 * Pi * k / count)) / 2;
  // The last coefficient closes the trailing edge.
  h = 0.6 * (0.2969 * Sqrt(s) - 0.126 * s - 0.3516 * s^2 + 0.2843 * s^3 - 0.1036 * s^4) * (k < count / 2 ? 1 : -1);
  Point(11 + k) = {s, h, 0};
EndFor
Spline(11) = {11:11 + count / 2};
Spline(12) = {11 + count / 2:10 + count, 11};

Point(1) = {-5, -5, 0};
Point(2) = {6, -5, 0};
Point(3) = {6, 5, 0};
Point(4) = {-5, 5, 0};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {11, 12};
Plane Surface(1) = {1, 2};

// Cells grow from 0.005 at the leading edge and 0.014 on the airfoil, and along the wake from 0.018.
Field[1] = Distance;
Field[1].CurvesList = {11, 12};
Field[1].NumPointsPerCurve = 400;
Field[2] = Distance;
Field[2].PointsList = {11 + count / 2};
Field[3] = MathEval;
Field[3].F = "Min(Min(0.014 + 0.45 * F1, 0.005 + 0.15 * F2), 2)";
Field[4] = MathEval;
Field[4].F = "0.018 + 0.1 * Abs(x - 1) + 0.45 * Abs(y) + Max(1 - x, 0)";
Field[5] = Min;
Field[5].FieldsList = {3, 4};
Background Field = 5;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("stream") = {1, 3, 4};
Physical Curve("outlet") = {2};
Physical Curve("airfoil") = {11, 12};
Physical Surface("fluid") = {1};
