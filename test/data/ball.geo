// A unit ball with curved faces.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 0.33;
Mesh.MeshSizeMax = 0.33;
Mesh.ElementOrder = 2;
