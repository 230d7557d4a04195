// Smoothing by a Chebyshev polynomial of the fourth kind (Lottes 2023, Numer. Linear Algebra Appl. 30, e2518), with all
// its sweeps in one pass through memory.
//
// The sweeps go tile by tile, each a row and a layer behind the one before, so that they find their data in the cache.
// Next to a halo each sweep stays one site further in than the one before, and those rims are done afterwards.
#include "model/stokes/multigrid.h"

enum { TILE = 5000, MOST_SWEEPS = 32 }; // sites in a tile's layer: some hundred of those must fit the cache

typedef struct {
  GfPlanes *in, *out; // the second holds the iterate before, and receives the next
  double c[3];
} Sweep;

static void Run(const GfStokesLevel *level, const Sweep *sweep, GfRange rows)
{
  if (rows.lower[1] >= rows.upper[1] || rows.lower[2] >= rows.upper[2]) return;
  GfSweepsFor(sweep->out)
      ->relax(rows, &level->weights, &level->inverse, sweep->c, sweep->in, &level->force, sweep->out);
}

// The rows that sweep `s` can do without a new halo. There are none if rows end at one.
static GfRange Interior(const GfLattice *lattice, int s)
{
  GfRange rows = GfOwned(lattice, GF_CORNER);
  if (s && !(lattice->axes[0].wall[0] && lattice->axes[0].wall[1])) rows.upper[1] = 0;
  for (int a = 1; a < lattice->dimension; a++) {
    const int end = rows.upper[a];
    rows.lower[a] = lattice->axes[a].wall[0] ? 0 : GfMin(s, end);
    rows.upper[a] = lattice->axes[a].wall[1] ? end : GfMax(end - s, rows.lower[a]);
  }
  return rows;
}

static void SweepInterior(const GfStokesLevel *level, int count, const Sweep sweeps[])
{
  const GfLattice *lattice = level->lattice;
  const GfRange all = GfOwned(lattice, GF_CORNER);
  const int width = (int)(TILE / lattice->stride[1]) + 1, lag = lattice->dimension == 3;
  const int depth = 1 + width / (all.upper[1] + count);
  GfRange interiors[MOST_SWEEPS];
  for (int s = 0; s < count; s++) interiors[s] = Interior(lattice, s);
  for (int j = 0; j < all.upper[1] + count - 1; j += width)
    for (int k = 0; k < all.upper[2] + lag * (count - 1); k += depth)
      for (int s = 0; s < count; s++) {
        const int first[] = {0, j - s, k - lag * s}, end[] = {0, first[1] + width, first[2] + depth};
        GfRange rows = interiors[s];
        for (int a = 1; a < 3; a++) {
          rows.lower[a] = GfMax(rows.lower[a], first[a]);
          rows.upper[a] = GfMin(rows.upper[a], end[a]);
        }
        Run(level, &sweeps[s], rows);
      }
}

static void SweepRim(const GfStokesLevel *level, int s, const Sweep *sweep)
{
  const GfRange interior = Interior(level->lattice, s);
  GfRange rest = GfOwned(level->lattice, GF_CORNER);
  for (int a = 2; a > 0; a--) {
    GfRange below = rest, above = rest;
    below.upper[a] = rest.lower[a] = interior.lower[a];
    above.lower[a] = rest.upper[a] = interior.upper[a];
    Run(level, sweep, below);
    Run(level, sweep, above);
  }
}

static GfErrorCode SweepPoints(GfStokesLevel *level, int count, const Sweep sweeps[])
{
  GfCall(GfPlanesExchange(sweeps[0].in, 1));
  SweepInterior(level, count, sweeps);
  for (int s = 1; s < count; s++) {
    GfCall(GfPlanesExchange(sweeps[s].in, 1));
    SweepRim(level, s, &sweeps[s]);
  }
  return GF_SUCCESS;
}

static GfErrorCode SweepLines(GfStokesLevel *level, int count, const Sweep sweeps[])
{
  const GfRange all = GfOwned(level->lattice, GF_CORNER);
  for (const Sweep *sweep = sweeps; sweep < sweeps + count; sweep++) {
    GfCall(GfPlanesExchange(sweep->in, 1));
    GfSweepsFor(sweep->in)->find_residual(all, &level->weights, &level->inverse, sweep->in, &level->force,
                                          &level->lines.step);
    GfCall(GfRelaxLines(&level->lines, sweep->c, sweep->in, sweep->out));
  }
  return GF_SUCCESS;
}

static void RelaxCap(GfStokesLevel *level, const Sweep *sweep, int pole)
{
  const GfSweeps *passes = GfSweepsFor(sweep->in);
  const GfRange rows = GfCap(level->lattice, GF_CORNER, pole);
  GfPlanes *step = &level->lines.step;
  if (level->layers.tables)
    GfSweepLayers(&level->layers, rows, &level->weights, NULL, sweep->c, sweep->in, &level->force, step);
  else
    passes->find_residual(rows, &level->weights, &level->inverse, sweep->in, &level->force, step);
  for (int c = 0; c < step->layout.count; c++) {
    const GfRange faces = GfCap(level->lattice, GF_FACE(c), pole);
    GfRingsSolve(&level->rings, c, faces, step);
    passes->blend(c, faces, sweep->c, sweep->in, step, sweep->out);
  }
}

// Points between the caps, and rings within them.
static GfErrorCode SweepSphere(GfStokesLevel *level, int count, const Sweep sweeps[])
{
  const GfRange between = GfBetweenCaps(level->lattice, GF_CORNER);
  for (const Sweep *sweep = sweeps; sweep < sweeps + count; sweep++) {
    GfCall(GfPlanesExchange(sweep->in, 1));
    if (level->layers.tables)
      GfSweepLayers(&level->layers, between, &level->weights, &level->inverse, sweep->c, sweep->in, &level->force,
                    sweep->out);
    else
      Run(level, sweep, between);
    for (int pole = 0; pole < 2; pole++) RelaxCap(level, sweep, pole);
    GfTiePoleFaces(&level->inverse, false, sweep->out);
  }
  return GF_SUCCESS;
}

// The three-term recurrence needs only that the scaled operator has no eigenvalue above 1.
GfErrorCode GfSmooth(GfStokesLevel *level, int sweep_count)
{
  GfPlanes *planes[] = {&level->velocity, &level->other}, both[] = {level->velocity, level->other};
  Sweep sweeps[MOST_SWEEPS] = {{planes[0], planes[1], {1, 0, 4.0 / 3}}};
  for (int k = 1; k < sweep_count; k++) {
    const double momentum = (2.0 * k - 1) / (2 * k + 3), step = (8.0 * k + 4) / (2 * k + 3);
    sweeps[k] = (Sweep){planes[k % 2], planes[1 - k % 2], {1 + momentum, -momentum, step}};
  }
  if (level->rings.inverse.lattice)
    GfCall(SweepSphere(level, sweep_count, sweeps));
  else
    GfCall((level->lines.step.lattice ? SweepLines : SweepPoints)(level, sweep_count, sweeps));
  level->velocity = both[sweep_count % 2];
  level->other = both[1 - sweep_count % 2];
  return GF_SUCCESS;
}
