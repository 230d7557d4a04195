// The cost of making a mapping between two curved surfaces, which should grow as n log n.
#include "bench.h"
#include "coupler/coupling.h"

static double Cost(int64_t n, GfMappingMethod method)
{
  GfParticipant from = Meshed(Holding(Sheet(3, n, 0.4, 0)), 3, n),
                to = Meshed(Holding(Sheet(3, n + 3, 0.4, 0)), 3, n + 3);
  GfCoupler coupler = COUPLER(from, to);
  return SECONDS(OK(GfCouplerAddExchange(coupler, from, "out@all", to, "in@all", GF_EXCHANGE_CONSISTENT, method, 1)));
}

TEST(Mappings)
{
  static const char *const names[] = {NULL, "nearest", "smooth", "projection", "overlap"};
  for (GfMappingMethod method = GF_MAPPING_NEAREST; method <= GF_MAPPING_OVERLAP; method++) {
    const double few = Cost(100, method), many = Cost(316, method);
    printf("%s: %.3f s for 1e4 points, %.2f s for 1e5, ratio %.1f\n", names[method], few, many, many / few);
  }
}

MAIN(T(Mappings))
