// Three squares in a row and two on the last of them, in quadrilaterals of side 0.2.
// gmsh -2 l-shape.geo -o l-shape.msh
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {3, 0, 0}; Point(4) = {3, 1, 0};
Point(5) = {3, 3, 0}; Point(6) = {2, 3, 0}; Point(7) = {2, 1, 0}; Point(8) = {0, 1, 0};
For k In {1:8}
  Line(k) = {k, k % 8 + 1};
EndFor
Line(9) = {2, 7}; Line(10) = {7, 4};
Curve Loop(1) = {1, 9, 7, 8}; Curve Loop(2) = {2, 3, -10, -9}; Curve Loop(3) = {10, 4, 5, 6};
Plane Surface(1) = {1}; Plane Surface(2) = {2}; Plane Surface(3) = {3};
// Each cell is refined twice when the mesh is read.
Transfinite Curve{1, 4, 6, 7} = 11;
Transfinite Curve{2, 3, 5, 8, 9, 10} = 6;
Transfinite Surface{1, 2, 3};
Recombine Surface{1, 2, 3};
Physical Curve("inlet") = {8};
Physical Curve("outlet") = {5};
Physical Curve("walls") = {1, 2, 3, 4, 6, 7};
Physical Surface("fluid") = {1, 2, 3};
