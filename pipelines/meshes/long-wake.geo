// The cylinder of Codina and Blasco (2000), with their 3000 nodes and 2880 quadrilaterals. The paper only draws its
// mesh, so the blocks are ours. To mesh it again: gmsh -2 long-wake.geo

xs[] = {0, 10, 14, 50};
ys[] = {0, 10, 14, 24};
// The cells along each span, and how fast they grow. They start at 1/3, next to the square round the cylinder.
xCells[] = {12, 12, 36};
yCells[] = {12, 12, 12};
xGrowth[] = {1 / 1.155, 1, 1.055};
yGrowth[] = {1 / 1.155, 1, 1.155};

For j In {0:3}
  For i In {0:3}
    Point(1 + i + 4 * j) = {xs[i], ys[j], 0};
  EndFor
EndFor
For j In {0:3}
  For i In {0:2}
    Line(101 + i + 4 * j) = {1 + i + 4 * j, 2 + i + 4 * j};
    Transfinite Curve{101 + i + 4 * j} = xCells[i] + 1 Using Progression xGrowth[i];
    Line(201 + j + 4 * i) = {1 + j + 4 * i, 5 + j + 4 * i};
    Transfinite Curve{201 + j + 4 * i} = yCells[i] + 1 Using Progression yGrowth[i];
  EndFor
EndFor
For j In {0:2}
  For i In {0:2}
    k = 1 + i + 4 * j;
    If (k != 6)
      Curve Loop(k) = {100 + k, 201 + k, -(104 + k), -(200 + k)};
      Plane Surface(k) = {k};
    EndIf
  EndFor
EndFor

// 18 rings of 48 cells fill the square.
corners[] = {6, 7, 11, 10};
edges[] = {106, 207, -110, -206};
Point(20) = {12, 12, 0};
For k In {0:3}
  Point(21 + k) = {12 + Cos((k - 1.5) * Pi / 2) / 2, 12 + Sin((k - 1.5) * Pi / 2) / 2, 0};
  Line(301 + k) = {21 + k, corners[k]};
EndFor
For k In {0:3}
  Circle(311 + k) = {21 + k, 20, 21 + (k + 1) % 4};
  Curve Loop(21 + k) = {301 + k, edges[k], -(301 + (k + 1) % 4), -(311 + k)};
  Plane Surface(21 + k) = {21 + k};
EndFor
Transfinite Curve{301:304} = 19 Using Progression 1.13;
Transfinite Curve{311:314} = 13;

Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("inlet") = {201, 205, 209};
Physical Curve("outlet") = {204, 208, 212};
Physical Curve("sides") = {101:103, 113:115};
Physical Curve("cylinder") = {311:314};
Physical Surface("fluid") = {Surface{:}};
