// The smoother for a box, eight sites at a time.
#define GF_VECTOR_BYTES 32
#include "model/stokes/box_sweeps.h"

bool GfSweepBox(const GfLattice *lattice, GfRange rows, const GfBoxSweep *sweep)
{
  if (lattice->dimension < 3 || lattice->is_curved || lattice->axes[0].count < LANES) return false;
  for (int a = 1; a < 3; a++) rows.upper[a] = GfMin(rows.upper[a], lattice->axes[a].count);
  if (!GfSweepBoxWidely(lattice, rows, sweep)) SweepBox(lattice, rows, sweep);
  return true;
}
