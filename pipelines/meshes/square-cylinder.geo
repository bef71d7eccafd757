// A square cylinder of side 1 in a domain of 25 × 16, 8 from the inlet and 16 from the outlet (Bejanov, Guermond and
// Minev 2005). The cells are rectangles, graded towards the body. To mesh it again: gmsh -2 square-cylinder.geo
// The union jack, with h = 0.1 at the body: gmsh -2 square-cylinder.geo -setnumber jack 1 -o square-cylinder-jack.msh

DefineConstant[jack = 0];
x[] = {-8.5, -0.5, 0.5, 16.5};
y[] = {-8, -0.5, 0.5, 8};
alongX[] = {9, 4, 25}; // The cells of each band,
alongY[] = {10, 4, 10};
growthX[] = {1 / 1.3, 1, 1.07}; // and the ratio of each to the one before.
growthY[] = {1 / 1.23, 1, 1.23};
If (jack)
  alongX[] = {16, 10, 44};
  alongY[] = {16, 10, 16};
  growthX[] = {1 / 1.185, 1, 1.051};
  growthY[] = {1 / 1.178, 1, 1.178};
EndIf

For j In {0:3}
  For i In {0:3}
    Point(1 + i + 4 * j) = {x[i], y[j], 0};
  EndFor
EndFor
For k In {0:3}
  For b In {0:2}
    Line(101 + b + 4 * k) = {1 + b + 4 * k, 2 + b + 4 * k};
    Transfinite Curve{101 + b + 4 * k} = alongX[b] + 1 Using Progression growthX[b];
    Line(201 + k + 4 * b) = {1 + k + 4 * b, 5 + k + 4 * b};
    Transfinite Curve{201 + k + 4 * b} = alongY[b] + 1 Using Progression growthY[b];
  EndFor
EndFor
For k In {0:10}
  If (k % 4 < 3 && k != 5)
    Curve Loop(k + 1) = {101 + k, 202 + k, -(105 + k), -(201 + k)};
    Plane Surface(k + 1) = {k + 1};
  EndIf
EndFor
If (jack)
  Transfinite Surface{:} Alternate;
Else
  Transfinite Surface{:};
  Recombine Surface{:};
EndIf

Physical Curve("inlet") = {201, 205, 209};
Physical Curve("outlet") = {204, 208, 212};
Physical Curve("sides") = {101:103, 113:115};
Physical Curve("cylinder") = {106, 110, 206, 207};
Physical Surface("fluid") = {Surface{:}};
