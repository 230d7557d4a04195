// Fills a grid with markers: one for each of the equal boxes that a cell is cut into, or, where materials meet in a box, one
// for each of them, with its own volume and centroid. Interfaces are found by bisection along a few lines. So a bump far
// lower than the markers' spacing still has its right weight.
#include "discretization/markers/swarm.h"

enum { LINES = 4, PIECES = 2, HALVINGS = 26, MOST_SEGMENTS = LINES * LINES * PIECES };
static const double INSET = 1e-7; // of a box's corners, so that an interface along its side does not cut it

typedef struct {
  const GfChart *chart;
  GfPointFunction function;
  void *user;
  double time;
  int dimension, material_count;
  double *sums; // for each material of a box: its volume and its moments
  GfSwarm *swarm;
  PetscInt count;
} Seeding;

typedef struct {
  double lower[3], width[3];
  PetscInt64 number;
} Box;

GfErrorCode GfCheckMaterial(GfGrid grid, double value)
{
  const int count = GfMax(grid->dimension > 1 ? grid->regions.count : 0, 1);
  GfCheckArgument(value >= 0 && value < count && value == floor(value),
                  "the material is %g; it must be a whole number from 0 to %d, as GfGridAddMaterial has counted", value,
                  count - 1);
  return GF_SUCCESS;
}

// Uses up the points, which are in the chart's coordinates.
static GfErrorCode Ask(const Seeding *self, PetscInt count, double *points, double *materials)
{
  GfGrid grid = self->chart->lattice->grid;
  if (!self->function) return GF_SUCCESS;
  for (PetscInt n = 0; n < count * self->dimension; n++)
    points[n] = GfFromMeasure(grid, (int)(n % self->dimension), points[n]);
  GfCall(GfCallPointFunction("material", self->function, self->user, (struct GfPoints_){.time = self->time}, count,
                             points, materials));
  for (PetscInt n = 0; n < count; n++) GfCall(GfCheckMaterial(grid, materials[n]));
  return GF_SUCCESS;
}

static void Place(const Seeding *self, const Box *box, const double shares[3], double *point)
{
  for (int a = 0; a < self->dimension; a++) point[a] = box->lower[a] + shares[a] * box->width[a];
}

static GfErrorCode Add(Seeding *self, const Box *box, int material, double share, const double centroid[3])
{
  GfSwarm *swarm = self->swarm;
  if (self->count == swarm->count) GfCall(GfSwarmResize(swarm, swarm->count + swarm->count / 16 + 64));
  const size_t n = self->count++;
  for (int a = 0; a < self->dimension; a++) share *= box->width[a];
  Place(self, box, centroid, swarm->positions + n * self->dimension);
  swarm->volumes[n] = (float)(share / GfMeanCellVolume(self->chart));
  swarm->materials[n] = (short)material;
  swarm->numbers[n] = box->number * self->material_count + material;
  return GF_SUCCESS;
}

// A piece of a line through a box, in shares of that. The material changes at most once in it.
typedef struct {
  double start[3], ends[2], materials[2];
} Segment;

static GfErrorCode AskAlong(const Seeding *self, const Box *box, int axis, int count, const Segment *segments,
                            double place, double *materials)
{
  double points[3 * MOST_SEGMENTS];
  for (int s = 0; s < count; s++) {
    double shares[3] = {segments[s].start[0], segments[s].start[1], segments[s].start[2]};
    shares[axis] = fmax(INSET, fmin(1 - INSET, (1 - place) * segments[s].ends[0] + place * segments[s].ends[1]));
    Place(self, box, shares, points + (size_t)s * self->dimension);
  }
  return Ask(self, count, points, materials);
}

static GfErrorCode Cut(Seeding *self, const Box *box, int axis)
{
  const int lines = (int)pow(LINES, self->dimension - 1), count = lines * PIECES;
  Segment segments[MOST_SEGMENTS] = {0};
  double found[MOST_SEGMENTS];
  for (int s = 0; s < count; s++) {
    for (int a = 0, digits = s / PIECES; a < self->dimension; digits /= a++ == axis ? 1 : LINES)
      segments[s].start[a] = a == axis ? (double)(s % PIECES) / PIECES : (digits % LINES + 0.5) / LINES;
    for (int end = 0; end < 2; end++) segments[s].ends[end] = segments[s].start[axis] + (double)end / PIECES;
  }
  for (int end = 0; end < 2; end++) {
    GfCall(AskAlong(self, box, axis, count, segments, end, found));
    for (int s = 0; s < count; s++) segments[s].materials[end] = found[s];
  }
  for (int halving = 0; halving < HALVINGS; halving++) {
    GfCall(AskAlong(self, box, axis, count, segments, 0.5, found));
    for (int s = 0; s < count; s++)
      segments[s].ends[found[s] != segments[s].materials[0]] = (segments[s].ends[0] + segments[s].ends[1]) / 2;
  }
  memset(self->sums, 0, sizeof(double) * 4 * self->material_count);
  for (const Segment *segment = segments; segment < segments + count; segment++) {
    const double bounds[] = {segment->start[axis], segment->ends[1], segment->start[axis] + 1.0 / PIECES};
    for (int side = 0; side < 2; side++) {
      double *sums = self->sums + 4 * (size_t)segment->materials[side];
      const double share = (bounds[side + 1] - bounds[side]) / lines;
      sums[0] += share;
      for (int a = 0; a < 3; a++)
        sums[1 + a] += share * (a == axis ? (bounds[side] + bounds[side + 1]) / 2 : segment->start[a]);
    }
  }
  for (int m = 0; m < self->material_count; m++) {
    const double *sums = self->sums + 4 * (size_t)m;
    if (sums[0] > INSET)
      GfCall(Add(self, box, m, sums[0], (double[]){sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]}));
  }
  return GF_SUCCESS;
}

// `materials` are those of the corners and then of the middle. Lines run the way along which the corners differ most.
static GfErrorCode Seed(Seeding *self, const Box *box, const double *materials)
{
  const int corners = 1 << self->dimension;
  int changes[3] = {0}, axis = GfGridUpAxis(self->chart->lattice->grid);
  bool is_cut = false;
  for (int k = 0; k < corners; k++) {
    is_cut |= materials[k] != materials[corners];
    for (int a = 0; a < self->dimension; a++) changes[a] += materials[k] != materials[k ^ 1 << a];
  }
  for (int a = 0; a < self->dimension; a++)
    if (changes[a] > changes[axis]) axis = a;
  return is_cut ? Cut(self, box, axis) : Add(self, box, (int)materials[0], 1, (double[]){0.5, 0.5, 0.5});
}

static GfErrorCode SeedCells(Seeding *self, int per_axis, int per_cell)
{
  const GfLattice *lattice = self->chart->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const size_t samples = (1 << self->dimension) + 1, count = (size_t)cells.upper[0] * per_cell;
  GF_FREED Box *boxes = NULL;
  GF_NUMBERS(points, count * samples * self->dimension);
  GF_NUMBERS(materials, count * samples);
  GfAllocate(count, &boxes);
  GF_FOR_ROWS (row, lattice, cells) {
    for (size_t b = 0; b < count; b++) {
      const GfSite cell = GfShift(lattice, row, 0, (int)(b / per_cell));
      boxes[b].number = (PetscInt64)GfNaturalIndex(lattice, GF_CELL, cell) * per_cell + (PetscInt64)(b % per_cell);
      for (int a = 0, digits = (int)(b % per_cell); a < self->dimension; a++, digits /= per_axis) {
        const double *nodes = self->chart->axes[a].nodes.knots + cell.i[a];
        boxes[b].width[a] = (nodes[1] - nodes[0]) / per_axis;
        boxes[b].lower[a] = nodes[0] + digits % per_axis * boxes[b].width[a];
      }
      for (size_t k = 0; k < samples; k++) {
        double shares[3];
        for (int a = 0; a < 3; a++) shares[a] = k + 1 == samples ? 0.5 : fabs(GF_IS_NODAL((int)k, a) - INSET);
        Place(self, &boxes[b], shares, points + (b * samples + k) * self->dimension);
      }
    }
    GfCall(Ask(self, (PetscInt)(count * samples), points, materials));
    for (size_t b = 0; b < count; b++) GfCall(Seed(self, &boxes[b], materials + b * samples));
  }
  return GfSwarmResize(self->swarm, self->count);
}

GfErrorCode GfSwarmFill(const GfSwarm *model, int per_axis, GfPointFunction material, void *user, double time,
                        GfSwarm **swarm)
{
  enum { BYTES = 100 }; // of a marker, with its copy during a step
  const GfLattice *lattice = GfLatticeOfSwarm(model);
  const int per_cell = (int)pow(per_axis, lattice->dimension), material_count = GfMax(lattice->grid->regions.count, 1);
  const double total = (double)per_cell * (double)GfSiteTotal(lattice, GF_CELL);
  GF_RELEASED GfSwarm *seeds = NULL;
  GF_CHART chart = {0};
  GfSwarmKind kind = model->kind;
  GF_NUMBERS(sums, 4 * material_count);
  kind.per_axis = per_axis;
  kind.next_number = (int64_t)total * material_count;
  GfCall(GfCheckFits(lattice->context, total, BYTES * total));
  GfCall(GfChartCreate(lattice, &chart));
  GfCall(GfSwarmCreate(&model->cargo, &kind, per_cell * GfRangeSize(GfOwned(lattice, GF_CELL)), &seeds));
  Seeding seeding = {&chart, material, user, time, lattice->dimension, material_count, sums, seeds};
  GfCall(GfAgree(lattice->context, SeedCells(&seeding, per_axis, per_cell)));
  return GfSwarmSettle(&chart, seeds, seeds->positions, NULL, swarm);
}
