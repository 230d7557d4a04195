// The lowest frequencies of an elastic body from a Gmsh file.
#include "example.h"

int main(int argc, char **argv)
{
  double young = 1e4, poisson = 0.4, density = 1100;
  int64_t count = 8;
  bool is_thin = false, is_free = false;
  const char *mesh = MESH_FOLDER "/beam.msh", *clamp = "clamp", *path = NULL;
  GfContext context =
      Begin(argc, argv, "The lowest frequencies in Hz of a body in 2D or 3D; by default those of a rubber beam.",
            (Option[]){{"-mesh", "a Gmsh file", .text = &mesh},
                       {"-clamp", "name or number of the boundary that is held", .text = &clamp},
                       {"-free", "hold no boundary", .flag = &is_free},
                       {"-count", "how many, rigid motions included", .counts = &count, .least = 1, .most = 1},
                       {"-young", "Young's modulus", &young},
                       {"-poisson", "Poisson's ratio", &poisson},
                       {"-density", "density", &density},
                       {"-plane_stress", "a thin plate rather than plane strain", .flag = &is_thin},
                       {"-output", "writes PATH.h5 and PATH.xdmf, a step for each mode", .text = &path},
                       {NULL}});
  if (count > INT_MAX) Fail("-count is %lld; no mesh has so many modes", (long long)count);
  GfDiscretization elements = ReadElements(context, mesh);
  GfOperator body;
  Check(GfOperatorCreateElasticity(elements, &body));
  Check(GfOperatorSetParameter(body, "young", young));
  Check(GfOperatorSetParameter(body, "poisson", poisson));
  Check(GfOperatorSetParameter(body, "density", density));
  Check(GfOperatorSetChoice(body, "plane", is_thin ? "stress" : "strain"));
  if (!is_free) Check(GfOperatorSetBoundaryValue(body, clamp, "displacement", 0));

  GfEigen eigen;
  GfOutput output = NULL;
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  Check(GfEigenCreate(body, &eigen));
  ReportFrequencies(eigen, (int)count);
  for (int n = 0; n < count && output; n++) {
    GfField mode;
    Check(GfEigenCreateMode(eigen, n, &mode, NULL));
    Check(GfFieldSetTime(mode, n + 1));
    Check(GfOutputWrite(output, mode));
    Check(GfFieldDestroy(&mode));
  }

  Check(GfOutputDestroy(&output));
  Check(GfEigenDestroy(&eigen));
  Check(GfOperatorDestroy(&body));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
