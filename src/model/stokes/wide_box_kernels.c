// The smoother for a box, sixteen sites at a time. On narrower registers that would be slower than eight.
#define GF_VECTOR_BYTES 64
#include "model/stokes/box_sweeps.h"

bool GfSweepBoxWidely(const GfLattice *lattice, GfRange rows, const GfBoxSweep *sweep)
{
#ifdef GF_HAVE_TARGET_CLONES
  const bool is_wide = __builtin_cpu_supports("avx512vl") && lattice->axes[0].count >= LANES;
#else
  const bool is_wide = false;
#endif
  if (is_wide) SweepBox(lattice, rows, sweep);
  return is_wide;
}
