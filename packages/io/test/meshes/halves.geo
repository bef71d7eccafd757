// Two unit squares side by side, in the plane z = 3, with a group on the line between them.
// They repeat along x. With periodic = 2 they repeat along y too, by links that point opposite ways.
DefineConstant[ periodic = 1 ];
For k In {0:2}
  Point(1 + k) = {k, 0, 3, 0.5};
  Point(4 + k) = {k, 1, 3, 0.5};
  Line(1 + k) = {1 + k, 4 + k};
EndFor
For k In {0:1}
  Line(4 + k) = {1 + k, 2 + k};
  Line(6 + k) = {4 + k, 5 + k};
  Curve Loop(1 + k) = {4 + k, 2 + k, -(6 + k), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Periodic Curve{3} = {1} Translate{2, 0, 0};
If (periodic == 2)
  Periodic Curve{6} = {4} Translate{0, 1, 0};
  Periodic Curve{5} = {7} Translate{0, -1, 0};
EndIf
Physical Curve("ends") = {1, 3};
Physical Curve("middle") = {2};
Physical Curve("walls") = {4:7};
Physical Surface("fluid") = {1, 2};
