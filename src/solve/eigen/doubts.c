// Where a wanted mode may still hide.
//
// The known modes bound a region in which a better one would have to lie: a half-plane, or a disc about the target. A
// sweep's evidence against eigenvalues is a sum of squares of polynomials, which dips only near its own estimates. So
// the region is tested at the estimates in it, at the nearest points of its edge to those outside, and on a polar net
// that catches what falls between the ranges of two sweeps.
#include "solve/eigen/search.h"

// The ratio of successive radii of the net, and its angles in degrees from the direction of growth. They crowd towards
// the edge, as that is where the evidence is weakest.
static const double NET_RATIO = 1.3, NET_ANGLES[] = {0, 30, 55, 72, 82, 87, 89, 90};
enum { DISC_RINGS = 4, DISC_ANGLES = 48 };
// An estimate has converged if its residual is below this share of its distance from the shift. Other factors may put
// the same eigenvalue this many errors and this share of its size away, so it must be cleared that far round.
static const double CONVERGED = 1e-9, SPREAD_IN_ERRORS = 10, SPREAD = 1e-6;

// An estimate whose lead over the known modes is below this share of its residual stands for the edge next to it.
static const double SLIGHT_LEAD = 1e-2;
// Where only the sign of the growth is needed, its value is still of use if it comes within so many sweeps.
enum { SWEEPS_BEFORE_SIGN = 4 };

double GfSearchBound(const GfSearch *search)
{
  if (search->modes->count < search->wish.count) return INFINITY;
  const double rank = search->modes->items[search->wish.count - 1].rank;
  const bool settles_for_sign = search->wish.needs_sign_only && search->sweep_count >= SWEEPS_BEFORE_SIGN;
  return settles_for_sign ? fmin(rank, 0) : rank;
}

static GfComplex UpperMember(const GfSearch *search, GfComplex z)
{
  return GfHasPairs(search->problem, search->wish) && cimag(z) < 0 ? conj(z) : z;
}

// Whether the doubt is about a mode that the sweep has settled.
static bool Explains(const GfSearch *search, const GfSweep *sweep, const GfDoubt *doubt)
{
  for (const GfRitz *ritz = sweep->estimates; ritz < sweep->estimates + sweep->length; ritz++) {
    const double reach = ritz->blur + doubt->radius;
    if (ritz->blur > 0 && GfSquare(UpperMember(search, ritz->value) - doubt->point) <= reach * reach) return true;
  }
  return false;
}

// Weighs a doubt against the sweeps from `first` on, and tells whether it stands.
static bool Stands(const GfSearch *search, int first, GfDoubt *doubt)
{
  if (doubt->ritz && (doubt->ritz->was_tried || doubt->ritz->blur > 0)) return false;
  for (int s = search->sweep_count - 1; s >= first; s--) {
    const GfSweep *sweep = &search->sweeps[s];
    const bool is_sharper = doubt->radius == 0 ||
                            cabs(sweep->shift - doubt->point) < cabs(search->sweeps[doubt->sweep].shift - doubt->point);
    if (is_sharper && Explains(search, sweep, doubt)) return false;
    if (doubt->radius > 0 && s == doubt->sweep) continue; // its evidence at its own converged estimate is round-off
    double evidence = GfSweepEvidence(sweep, doubt->point, doubt->radius);
    if (evidence < 1 && search->problem->is_real && cimag(sweep->shift) != 0)
      evidence = fmax(evidence, GfSweepEvidence(sweep, conj(doubt->point), doubt->radius));
    if (evidence == 1) return false;
    doubt->evidence = fmax(doubt->evidence, evidence);
  }
  return true;
}

static GfErrorCode Raise(GfSearch *search, GfDoubt doubt)
{
  if (GfHasPairs(search->problem, search->wish) && cimag(doubt.point) < 0) return GF_SUCCESS;
  if (GfLimitFrequency(search->problem, search->wish, doubt.point) != doubt.point) return GF_SUCCESS;
  if (!(cabs(doubt.point) <= search->ceiling) || !Stands(search, 0, &doubt)) return GF_SUCCESS;
  if (search->doubt_count == search->doubt_room) GfExtend(search->doubt_room++, &search->doubts);
  search->doubts[search->doubt_count++] = doubt;
  return GF_SUCCESS;
}

static GfComplex NearestOnEdge(const GfSearch *search, GfComplex z)
{
  const double rank = GfRankOf(search->problem, search->wish, z);
  if (search->wish.selection == GF_EIGEN_NEAREST)
    return search->wish.target + (z - search->wish.target) * search->bound / rank;
  return z + (rank - search->bound) * GfGrowthDirection(search->problem);
}

static GfErrorCode RaiseEstimates(GfSearch *search, int s)
{
  const GfSweep *sweep = &search->sweeps[s];
  for (GfRitz *ritz = sweep->estimates; ritz < sweep->estimates + sweep->length; ritz++) {
    const GfComplex value = UpperMember(search, ritz->value);
    const bool has_converged = ritz->residual < CONVERGED * cabs(ritz->value - sweep->shift);
    const double radius = has_converged ? SPREAD_IN_ERRORS * ritz->error + SPREAD * cabs(value) : 0;
    const GfComplex limited = GfLimitFrequency(search->problem, search->wish, value);
    if (search->bound - GfRankOf(search->problem, search->wish, limited) <= SLIGHT_LEAD * ritz->residual)
      GfCall(Raise(search, (GfDoubt){NearestOnEdge(search, limited), NULL, s}));
    else
      GfCall(Raise(search, limited == value ? (GfDoubt){value, ritz, s, radius} : (GfDoubt){limited, NULL, s}));
  }
  return GF_SUCCESS;
}

// A number of length 1 at that angle. The tangent is rounded to single precision, so that all processors agree.
static GfComplex Turn(double degrees)
{
  const double t = (float)tan(degrees * GF_PI / 360);
  return CMPLX(1 - t * t, 2 * t) / (1 + t * t);
}

static GfErrorCode RaiseNetOnDisc(GfSearch *search)
{
  for (int ring = 1; ring <= DISC_RINGS; ring++)
    for (int n = 0; n < DISC_ANGLES; n++) {
      const GfComplex arm = search->bound * ring / DISC_RINGS * Turn(360.0 * n / DISC_ANGLES);
      GfCall(Raise(search, (GfDoubt){search->wish.target + arm, NULL, -1}));
    }
  return GF_SUCCESS;
}

static GfErrorCode RaiseNetOnHalfPlane(GfSearch *search)
{
  const GfComplex direction = GfGrowthDirection(search->problem), centre = -search->bound * direction;
  const double innermost = DBL_EPSILON * fmax(search->problem->slowest, cabs(centre));
  for (int a = 0; a < GF_LENGTH(NET_ANGLES); a++)
    for (int side = a ? -1 : 1; side <= 1; side += 2) {
      GfComplex arm = innermost * direction * Turn(side * NET_ANGLES[a]);
      for (; cabs(arm) < search->ceiling; arm *= NET_RATIO) GfCall(Raise(search, (GfDoubt){centre + arm, NULL, -1}));
    }
  return GF_SUCCESS;
}

// The region only shrinks, so the doubts are kept until its edge moves.
static GfErrorCode Update(GfSearch *search)
{
  const double bound = GfSearchBound(search);
  const bool has_moved = bound != search->bound || !search->sweeps_weighed;
  int kept = 0;
  for (int d = 0; d < search->doubt_count && !has_moved; d++)
    if (Stands(search, search->sweeps_weighed, &search->doubts[d])) search->doubts[kept++] = search->doubts[d];
  search->doubt_count = kept;
  search->bound = bound;
  for (int s = has_moved ? 0 : search->sweeps_weighed; s < search->sweep_count; s++) GfCall(RaiseEstimates(search, s));
  search->sweeps_weighed = search->sweep_count;
  if (!has_moved || isinf(bound)) return GF_SUCCESS;
  return search->wish.selection == GF_EIGEN_NEAREST ? RaiseNetOnDisc(search) : RaiseNetOnHalfPlane(search);
}

// Estimates come first, the best of them foremost. Of other points, the one furthest from being cleared.
static bool IsMoreUrgent(const GfSearch *search, const GfDoubt *a, const GfDoubt *b)
{
  if (!a->ritz != !b->ritz) return a->ritz;
  if (!a->ritz) return a->evidence < b->evidence;
  return GfRankOf(search->problem, search->wish, a->point) < GfRankOf(search->problem, search->wish, b->point);
}

GfErrorCode GfSearchFindDoubt(GfSearch *search, GfDoubt **doubt)
{
  GfCall(Update(search));
  *doubt = NULL;
  for (GfDoubt *each = search->doubts; each < search->doubts + search->doubt_count; each++)
    if (!*doubt || IsMoreUrgent(search, each, *doubt)) *doubt = each;
  return GF_SUCCESS;
}
