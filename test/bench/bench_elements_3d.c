// Finite elements in 3D. Making the mesh and setting up count.
#include "bench/bench.h"
#include "elements.h"

static void TimeSolve(const char *name, GfOperator (*create)(int64_t), int64_t cells)
{
  GfField state;
  GfSolver solver;
  int64_t nonlinear, linear;
  PeakBytes();
  const double seconds = SECONDS({
    GfOperator op = create(cells);
    solver = MAKE(GfSolver, GfSolverCreate, op);
    OK(GfSolverSolve(solver, state = State(op)));
  });
  OK(GfSolverGetIterations(solver, &nonlinear, &linear));
  const int unknowns = (int)GET(int64_t, GfFieldGetSize, state);
  const double largest = Largest(state);
  if (rank == 0)
    printf("%s, %d unknowns on %d: %d and %d iterations in %.1f s, %.2f GB a rank; largest value %.8g\n", name,
           unknowns, ranks, (int)nonlinear, (int)linear, seconds, PeakBytes() / 1e9, largest);
}

TEST(SmallCantilever)
{
  TimeSolve("cantilever", Cantilever, 5);
}
TEST(LargeCantilever)
{
  TimeSolve("cantilever", Cantilever, 10);
}
TEST(SmallCube)
{
  TimeSolve("driven cube", DrivenCube, 12);
}
TEST(LargeCube)
{
  TimeSolve("driven cube", DrivenCube, 27);
}

// The heap that a mesh and its elements keep, at most on any rank.
TEST(MeshMemory)
{
#ifdef __GLIBC__
  const struct mallinfo2 before = mallinfo2();
  Elements(Tetrahedra(30, 30, 30, (double[]){1, 1, 1}), 2);
  const struct mallinfo2 after = mallinfo2();
  double bytes = (double)(after.uordblks + after.hblkhd) - (double)(before.uordblks + before.hblkhd);
  MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  if (rank == 0) printf("162 000 tetrahedra on %d: %.0f MB a rank\n", ranks, bytes / 1e6);
#endif
}

TEST(CantileverModes)
{
  GfEigen eigen;
  PeakBytes();
  const double seconds = SECONDS(eigen = Vibrations(Cantilever(7), 8));
  if (rank == 0)
    printf("8 modes of the cantilever, 183 000 unknowns: error %.0e in %.1f s, %.2f GB\n",
           Frequency(eigen, 0) / 80.81 - 1, seconds, PeakBytes() / 1e9);
}

MAIN(T(MeshMemory), T(SmallCantilever), T(LargeCantilever), T(SmallCube), T(LargeCube), T(CantileverModes))
