// A square with a round hole. The bottom is in two groups, the right side in none, and one group has only a number.
DefineConstant[ quadrilaterals = 0 ];
Point(1) = {0, 0, 0, 1};
Point(2) = {2, 0, 0, 1};
Point(3) = {2, 2, 0, 1};
Point(4) = {0, 2, 0, 1};
Point(5) = {1, 1, 0, 1};
For k In {1:4}
  Point(5 + k) = {1 + 0.5 * Cos(k * Pi / 2), 1 + 0.5 * Sin(k * Pi / 2), 0, 0.45};
EndFor
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
  Circle(4 + k) = {5 + k, 5, 6 + k % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
If (quadrilaterals)
  Recombine Surface{1};
  Mesh.RecombinationAlgorithm = quadrilaterals == 1 ? 1 : 0;
EndIf
Physical Curve("entrée gauche", 1) = {4};
Physical Curve("walls", 2) = {1, -3};
Physical Curve("floor", 3) = {1};
Physical Curve(7) = {5:8};
Physical Point("centre", 8) = {5};
Physical Surface("fluid", 9) = {1};
Physical Surface("all", 10) = {1};
