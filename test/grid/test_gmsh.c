// Mesh files that are damaged, and the DMPlex of a mesh.
#include "elements.h"
#include <petscdmplex.h>

static GfErrorCode ReadBytes(const char *bytes, size_t size)
{
  FILE *file = rank ? NULL : fopen(Scratch("mesh.msh"), "wb");
  GfGrid grid = NULL;
  if (file) assert_true(fwrite(bytes, 1, size, file) == size && !fclose(file));
  const GfErrorCode code = GfGridCreateFromGmsh(context, Scratch("mesh.msh"), &grid);
  OK(GfGridDestroy(&grid));
  return code;
}

static GfErrorCode ReadText(const char *nodes, const char *elements)
{
  char text[512];
  return ReadBytes(
      text, snprintf(text, sizeof text,
                     "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%s\n$EndNodes\n$Elements\n%s\n$EndElements\n",
                     nodes, elements));
}

TEST(UnusableFilesAreNamedWithTheCause)
{
  const char *nodes = "4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 2 0 0";
  OK(ReadText(nodes, "1\n1 2 0 1 2 3"));
  FAILS(GF_ERROR_FILE, "zero area", ReadText(nodes, "1\n1 2 0 1 2 4"));
  FAILS(GF_ERROR_FILE, "zero volume", ReadText(nodes, "1\n1 4 0 1 2 3 4"));
  FAILS(GF_ERROR_FILE, "no triangles", ReadText(nodes, "1\n1 1 0 1 2"));
  FAILS(GF_ERROR_FILE, "node 9", ReadText(nodes, "1\n1 2 0 1 2 9"));
  FAILS(GF_ERROR_FILE, "mesh.msh\": a count is beyond", ReadText("2000000000\n1 0 0 0", "0"));
  FAILS(GF_ERROR_FILE, "not a Gmsh mesh", ReadBytes("solid cube\n", 11));
  FAILS(GF_ERROR_FILE, "No such file", GfGridCreateFromGmsh(context, Scratch("absent.msh"), &(GfGrid){NULL}));
  FAILS(GF_ERROR_ARGUMENT, "it has: clamp, end, last quarter",
        GfOperatorSetBoundaryValue(Solid(Elements(EXAMPLE_MESH("beam"), 1)), "root", "displacement", 0));
}

POINT_FUNCTION(Height, 2, 1, values[0] = x[1])

// The mesh in the text must be a rectangle that stands on its boundary "1", at a height of 0.
static void CheckRectangle(const char *text, double width, double height)
{
  double length;
  OK(ReadBytes(text, strlen(text)));
  GfDiscretization elements = Elements(MAKE(GfGrid, GfGridCreateFromGmsh, context, Scratch("mesh.msh")), 1);
  GfField one = Sample(elements, GF_SCALAR, NULL, NULL);
  OK(GfFieldSetConstant(one, 1) || GfFieldIntegrateBoundary(one, "1", &length, NULL));
  CLOSE(length, width, 1e-14);
  CLOSE(GET(double, GfFieldIntegrate, one), width * height, 1e-14);
  CLOSE(GET(double, GfFieldIntegrate, Sample(elements, GF_SCALAR, Height, NULL)), width * height * height / 2, 1e-14);
}

#define FORMAT_2 "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NODES(lines) "$Nodes\n" lines "\n$EndNodes\n"
#define QUADRILATERAL "$Elements\n2\n1 1 1 1 1 2\n2 3 0 1 2 3 4\n$EndElements\n"

TEST(SectionsMayRepeatInAnyOrder)
{
  CheckRectangle(FORMAT_2 NODES("2\n3 3 2 0\n1 0 0 0") QUADRILATERAL NODES("3\n4 0 2 0\n2 3 0 0\n1 0 0 0"), 3, 2);
  CheckRectangle("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 0 0\n1 0 0 0 3 0 0 1 1 0\n$EndEntities\n"
                 "$Nodes\n1 2 1 2\n1 1 0 2\n1\n2\n0 0 0\n3 0 0\n$EndNodes\n"
                 "$Elements\n1 1 1 1\n1 1 1 1\n1 1 2\n$EndElements\n"
                 "$Nodes\n1 2 3 4\n2 1 0 2\n3\n4\n3 2 0\n0 2 0\n$EndNodes\n"
                 "$Elements\n1 1 2 2\n2 1 3 1\n2 1 2 3 4\n$EndElements\n",
                 3, 2);
  const char *clash = FORMAT_2 NODES("2\n3 3 2 0\n1 0 0 0") NODES("3\n4 0 2 0\n2 3 0 0\n1 0 1 0") QUADRILATERAL;
  FAILS(GF_ERROR_FILE, "node 1 at two different places", ReadBytes(clash, strlen(clash)));
}

TEST(OldFormatsLoad)
{
  CheckRectangle("$NOD\n4\n1 0 0 0\n2 3 0 0\n3 3 2 0\n4 0 2 0\n$ENDNOD\n"
                 "$ELM\n3\n1 1 1 7 2 1 2\n2 2 0 5 3 1 2 3\n3 2 0 5 3 1 3 4\n$ENDELM\n",
                 3, 2);
  CheckRectangle("$MeshFormat\n2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 \"base\"\n$EndPhysicalNames\n"
                 "$Nodes\n4\n1 0 0 0\n2 3 0 0\n3 3 2 0\n4 0 2 0\n$EndNodes\n" QUADRILATERAL,
                 3, 2);
}

TEST(UprightPlanesKeepZUpwards)
{
  CheckRectangle(FORMAT_2 NODES("5\n1 0 5 0\n2 3 5 0\n3 3 5 2\n4 0 5 2\n5 9 9 9") QUADRILATERAL, 3, 2);
  CheckRectangle(FORMAT_2 NODES("4\n1 -1 0 0\n2 -1 3 0\n3 -1 3 2\n4 -1 0 2") QUADRILATERAL, 3, 2);
  FAILS(GF_ERROR_FILE, "one plane of constant", ReadText("3\n1 0 0 0\n2 1 0 0\n3 0 1 1", "1\n1 2 0 1 2 3"));
}

// The unit triangle, with its base bent down into the parabola y = x (x - 1), which adds 1/6 to its area.
TEST(SidesOfHigherOrderStayCurved)
{
  const int types[] = {[3] = 20, 22, 24, 52, 53, 54, 55, 56};
  for (int order = 3; order <= 10; order++) {
    char text[4096];
    int length = snprintf(text, sizeof text, FORMAT_2 "$Nodes\n%d\n1 0 0 0\n2 1 0 0\n3 0 1 0\n", 3 * order);
    for (int n = 0; n < 3 * (order - 1); n++) {
      const double s = (n % (order - 1) + 1.0) / order, places[3][2] = {{s, s * (s - 1)}, {1 - s, s}, {0, 1 - s}};
      const double *x = places[n / (order - 1)];
      length += snprintf(text + length, sizeof text - length, "%d %.17g %.17g 0\n", 4 + n, x[0], x[1]);
    }
    length += snprintf(text + length, sizeof text - length, "$EndNodes\n$Elements\n1\n1 %d 0", types[order]);
    for (int n = 1; n <= 3 * order; n++) length += snprintf(text + length, sizeof text - length, " %d", n);
    length += snprintf(text + length, sizeof text - length, "\n$EndElements\n");
    OK(ReadBytes(text, length));
    GfField one =
        Sample(Elements(MAKE(GfGrid, GfGridCreateFromGmsh, context, Scratch("mesh.msh")), 1), GF_SCALAR, NULL, NULL);
    OK(GfFieldSetConstant(one, 1));
    CLOSE(GET(double, GfFieldIntegrate, one), 1.0 / 2 + 1.0 / 6, 1e-14);
  }
}

TEST(TruncationsAndDamageNeverCrash)
{
  static char bytes[1 << 16];
  const char *paths[] = {TEST_FOLDER "/data/plate-2.2-binary.msh", TEST_FOLDER "/data/plate-4.1-binary.msh",
                         BUILD_FOLDER "/examples/beam.msh"};
  for (int trial = 0; trial < (ranks > 1 ? 60 : 900); trial++) {
    FILE *file = fopen(paths[trial % 3], "rb");
    const size_t size = fread(bytes, 1, sizeof bytes, file), at = (size_t)(pow(Random(), 2) * (double)(size - 3));
    assert_int_equal(fclose(file), 0);
    bytes[at] = (char)(trial % 4 ? 127 * Random() : '9');
    const GfErrorCode code = ReadBytes(bytes, trial % 2 ? at : size);
    if (code || trial % 2) FAILS(GF_ERROR_FILE, "mesh.msh", code);
  }
}

// A local vector through the DM has, at each vertex, the value of that vertex.
POINT_FUNCTION(Position, 2, 2, values[0] = x[0], values[1] = x[1])

TEST(PlexFitsTheVec)
{
  for (int degree = 1; degree <= 2; degree++) {
    GfField field = Sample(Elements(EXAMPLE_MESH("beam"), degree), GF_VECTOR, Position, NULL);
    DM dm = GET(DM, GfFieldGetDM, field);
    Vec local = GET(Vec, DMCreateLocalVector, dm);
    const double *values, *places;
    PetscInt first, end;
    OK(DMPlexCheckSymmetry(dm) || DMPlexCheckFaces(dm, 0) ||
       DMGlobalToLocal(dm, GET(Vec, GfFieldGetVec, field), INSERT_VALUES, local));
    OK(DMPlexGetDepthStratum(dm, 0, &first, &end) || VecGetArrayRead(local, &values) ||
       VecGetArrayRead(GET(Vec, DMGetCoordinatesLocal, dm), &places));
    for (PetscInt p = first; p < end; p++)
      NEAR(values[GET(PetscInt, PetscSectionGetOffset, GET(PetscSection, DMGetLocalSection, dm), p)],
           places[GET(PetscInt, PetscSectionGetOffset, GET(PetscSection, DMGetCoordinateSection, dm), p)], 0);
    OK(VecRestoreArrayRead(local, &values) || VecRestoreArrayRead(GET(Vec, DMGetCoordinatesLocal, dm), &places) ||
       VecDestroy(&local));
  }
}

TEST(CurvedSidesSurviveRegionsAndRefinement)
{
  GfField one = Sample(
      Elements(MAKE(GfGrid, GfGridCreateRefined, MAKE(GfGrid, GfGridCreateRegion, EXAMPLE_MESH("cylinder"), "fluid")),
               1),
      GF_SCALAR, NULL, NULL);
  double length;
  OK(GfFieldSetConstant(one, 1) || GfFieldIntegrateBoundary(one, "4", &length, NULL));
  CLOSE(length, 0.1 * PI, 1e-7);
  CLOSE(GET(double, GfFieldIntegrate, one), 2.2 * 0.41 - 0.0025 * PI, 1e-9);
}

MAIN(T(UnusableFilesAreNamedWithTheCause), T(SectionsMayRepeatInAnyOrder), T(OldFormatsLoad),
     T(UprightPlanesKeepZUpwards), T(SidesOfHigherOrderStayCurved), T(TruncationsAndDamageNeverCrash),
     T(PlexFitsTheVec), T(CurvedSidesSurviveRegionsAndRefinement))
