// A disc of diameter 1 in 225 curved triangles. To mesh it again: gmsh -2 disc.geo

size = 0.095;

Point(10) = {0, 0, 0};
For k In {1:3}
  Point(k) = {Cos(2 * Pi * k / 3) / 2, Sin(2 * Pi * k / 3) / 2, 0};
EndFor
For k In {1:3}
  Circle(k) = {k, 10, k % 3 + 1};
EndFor
Transfinite Curve{1:3} = 12;
Curve Loop(1) = {1:3};
Plane Surface(1) = {1};

Physical Curve("rim") = {1:3};
Physical Surface("fluid") = {1};

Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
