// gmsh -2 wedge.geo
Mesh.MeshSizeMax = 0.2;
Point(1) = {0, 0, 0};
Point(2) = {0.2, 0, 0};
Point(3) = {1.2, Tan(10 * Pi / 180), 0};
Point(4) = {1.2, 1, 0};
Point(5) = {0, 1, 0};
For k In {1 : 5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1 : 5};
Plane Surface(1) = {1};
Physical Curve("floor") = {1, 2};
Physical Curve("far") = {3, 4, 5};
Physical Surface("gas") = {1};
