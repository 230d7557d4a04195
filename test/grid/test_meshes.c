// Meshes in 3D: from arrays in parts, from Gmsh's solids, refined, cut and joined.
#include "elements.h"

POINT_FUNCTION(Cubic, 3, 1, values[0] = x[0] * x[1] + 3 * x[2] * x[2])

static double Volume(GfGrid grid)
{
  GfField one = Sample(Elements(grid, 2), GF_SCALAR, NULL, NULL);
  OK(GfFieldSetConstant(one, 1));
  return GET(double, GfFieldIntegrate, one);
}

// Solves for a harmonic function that the elements hold exactly, which they cannot if cells are not joined.
POINT_FUNCTION(Harmonic, 3, 1, values[0] = x[0] * x[1] + x[2] * x[2] - x[0] * x[0])

static void CheckConforming(GfGrid grid, const char *skin)
{
  GfDiscretization elements = Elements(grid, 2);
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, elements);
  OK(GfOperatorSetBoundaryFunction(op, skin, "temperature", Harmonic, NULL));
  NEAR(Distance(Steady(op), Sample(elements, GF_SCALAR, Harmonic, NULL)), 0, 1e-12);
}

// A row of unit cubes along x, dealt out to the ranks in turn. The first cube is the region 1, and all faces that are
// outside the boundary 7.
static GfGrid RowOfCubes(int length)
{
  enum { MOST = 8 };
  static const int corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                    {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  static const int quadrilaterals[6][4] = {{0, 3, 7, 4}, {1, 2, 6, 5}, {0, 1, 5, 4},
                                           {3, 2, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}};
  double points[8 * MOST][3];
  int64_t numbers[8 * MOST], cells[8 * MOST], regions[MOST], faces[6 * MOST][4], tags[6 * MOST], count = 0,
                                                                                                 face_count = 0;
  for (int cube = rank; cube < length; cube += ranks, count++) {
    for (int64_t i = 0, n = 8 * count; i < 8; i++, n++) {
      for (int a = 0; a < 3; a++) points[n][a] = corners[i][a] + (a == 0 ? cube : 0);
      numbers[n] = 4 * (cube + corners[i][0]) + 2 * corners[i][1] + corners[i][2];
      cells[n] = n;
    }
    regions[count] = cube ? 2 : 1;
    for (int side = 0; side < 6; side++) {
      if ((side == 0 && cube > 0) || (side == 1 && cube < length - 1)) continue;
      for (int i = 0; i < 4; i++) faces[face_count][i] = 8 * count + quadrilaterals[side][i];
      tags[face_count++] = 7;
    }
  }
  return MAKE(GfGrid, GfGridCreateMesh, context, 3, 8 * count, points[0], numbers, count, 8, cells, regions, face_count,
              4, faces[0], tags);
}

TEST(RanksGiveHexahedraInParts)
{
  GfGrid grid = RowOfCubes(5), refined = MAKE(GfGrid, GfGridCreateRefined, grid);
  double integral, area;
  CheckConforming(grid, "7");
  CheckConforming(refined, "7");
  CLOSE(GET(double, GfFieldIntegrate, Sample(Elements(refined, 2), GF_SCALAR, Cubic, NULL)), 6.25 + 5, 1e-13);
  GfGrid first = MAKE(GfGrid, GfGridCreateRegion, refined, "1");
  OK(GfFieldIntegrateBoundary(Sample(Elements(first, 2), GF_SCALAR, Cubic, NULL), "interface", &integral, &area));
  CLOSE(Volume(first), 1, 1e-13);
  CLOSE(area, 1, 1e-13);
  CLOSE(integral, 1.5, 1e-13);
}

TEST(GmshsSolidsOfEveryKindAreSplitToFit)
{
  GfGrid grid = Gmsh(BUILD_FOLDER "/test/data/solids.msh");
  CLOSE(Volume(grid), 3, 1e-12);
  CheckConforming(grid, "skin");
}

// Lamb 1882, Proc. London Math. Soc. 13, 189: the frequency times the radius over the speed of shear waves.
TEST(ACurvedBallHasLambsModes)
{
  GfGrid ball = Gmsh(BUILD_FOLDER "/test/data/ball.msh");
  CLOSE(Volume(ball), 4 * PI / 3, 5e-4);
  CLOSE(Volume(MAKE(GfGrid, GfGridCreateRefined, ball)), Volume(ball), 1e-12);
  GfEigen eigen = Vibrations(SET(Solid(Elements(ball, 2)), {"young", 2.5}, {"poisson", 0.25}), 19);
  for (int n = 6; n < 19; n++)
    CLOSE(2 * PI * Frequency(eigen, n), n < 11 ? 2.501133 : n < 16 ? 2.639869 : 3.424530, 1e-2);
}

POINT_FUNCTION(Wave, 3, 1, values[0] = sin(2 * PI * (x[0] + x[1])))

TEST(HeatCrossesTwoPeriodicSides)
{
  GfGrid box = Tetrahedra(8, 8, 1, (double[]){1, 1, 0.1});
  GfDiscretization elements = Elements(MAKE(GfGrid, GfGridCreatePeriodic, box, 2, (double[]){1, 0, 0, 0, 1, 0}), 2);
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, elements), {"conductivity", 1e-3});
  GfField state = State(op), exact = Sample(elements, GF_SCALAR, Wave, NULL);
  OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", (double[]){0.3, 0.2, 0}) ||
     GfFieldSetFunction(state, Wave, NULL));
  Stepped(Integrator(op), state, 0.02, 1);
  CLOSE(Product(state, exact) / Product(exact, exact), -exp(-8e-3 * PI * PI), 1e-2);
  FAILS(GF_ERROR_ARGUMENT, "period", GfGridCreatePeriodic(box, 1, (double[]){0.7, 0.01, 0}, &(GfGrid){NULL}));
}

TEST(CheckpointsAndSeriesHoldTetrahedra)
{
  GfOperator op = DrivenCube(3);
  GfIntegrator whole = Integrator(op), resumed = Integrator(op);
  GfField state = Stepped(whole, State(op), 0.1, 0.2), loaded = State(op);
  OK(GfIntegratorSaveCheckpoint(whole, state, Scratch("cube.h5")) ||
     GfIntegratorLoadCheckpoint(resumed, Scratch("cube.h5"), loaded));
  OK(GfOutputWrite(MAKE(GfOutput, GfOutputCreate, context, Scratch("cube-series"), GF_OUTPUT_REPLACE), state));
  NEAR(Largest(Difference(Stepped(resumed, loaded, 0.1, 0.4), Stepped(whole, state, 0.1, 0.4))), 0, 1e-7);
}

MAIN(T(RanksGiveHexahedraInParts), T(GmshsSolidsOfEveryKindAreSplitToFit), UP_TO(2, ACurvedBallHasLambsModes),
     UP_TO(2, HeatCrossesTwoPeriodicSides), T(CheckpointsAndSeriesHoldTetrahedra))
