// A hexahedron and prisms, under tetrahedra that meet the hexahedron in a pyramid: gmsh -3 solids.geo
Point(1) = {0, 0, 0};
Extrude {0, 1, 0} { Point{1}; Layers{1}; }
square[] = Extrude {1, 0, 0} { Curve{1}; Layers{1}; Recombine; };
halves[] = Extrude {1, 0, 0} { Curve{square[0]}; Layers{1}; };
below[] = Extrude {0, 0, 1} { Surface{square[1], halves[1]}; Layers{1}; Recombine; };
Extrude {0, 0, 1} { Surface{below[0], below[6]}; }
Mesh.MeshSizeMin = 2;
skin[] = Abs(CombinedBoundary{ Volume{:}; });
skin[] -= {square[1], halves[1]};
Physical Surface("floor") = {square[1], halves[1]};
Physical Surface("rest") = skin[];
Physical Volume("gas") = Volume{:};
