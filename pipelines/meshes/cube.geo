// The cube [−1, 1]³ in unstructured tetrahedra. To mesh it again: gmsh -3 cube.geo

SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -1, 2, 2, 2};
MeshSize{PointsOf{Volume{1};}} = 0.8;
