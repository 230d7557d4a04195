// Fields from what is given in longitude and latitude: poles of rotation, and tables.
#include "core/table_file.h"
#include "discretization/field.h"
#include "discretization/staggered/lattice.h"
#include <geoflow/planet.h>

static const double RADIANS = GF_PI / 180, TURN = 360, POLE = 90;

static GfErrorCode CheckOnPlanet(GfField variable, GfShape shape, const char *function)
{
  const GfGridKind kind = variable->space->discretization->grid->kind;
  GfCheckArgument((kind == GF_GRID_SPHERE || kind == GF_GRID_SECTOR) && variable->space->shape == shape,
                  "%s: \"%s\" must be a %s on a sphere or a sector", function, variable->name,
                  shape == GF_SCALAR ? "scalar" : "vector");
  return GF_SUCCESS;
}

// The values of a column, rising, and the widest gap between two. There is room for one more at each end.
typedef struct {
  int64_t count;
  double *memory, *ticks, spacing;
} Scale;

// The last tick that is not above x, or the first.
static int64_t FindTick(const Scale *scale, double x)
{
  int64_t lower = 0, upper = scale->count - 1;
  while (lower < upper) {
    const int64_t middle = upper - (upper - lower) / 2;
    if (scale->ticks[middle] <= x)
      lower = middle;
    else
      upper = middle - 1;
  }
  return lower;
}

// On a whole sphere the differences leave a rotation across the poles without strain only if its phi component has this
// factor, which is 1 where a cell spans equal angles. Without it a stiff or elastic plate would have a false stress.
static double RigidShare(GfGrid grid, double theta)
{
  if (grid->kind != GF_GRID_SPHERE) return 1;
  const double *nodes = grid->nodes[1] + FindTick(&(Scale){grid->cells[1], .ticks = grid->nodes[1]}, theta);
  return GfChordShare(nodes[1] - nodes[0]) / GfChordShare(2 * GF_PI / grid->cells[2]);
}

typedef struct {
  GfGrid grid;
  int64_t count;
  const double *poles;
  GfPointFunction plate;
  void *user;
} Plates;

static GfErrorCode MovePlates(GfPoints points, int64_t count, const double x[], double velocity[], void *user)
{
  const Plates *plates = user;
  GF_NUMBERS(numbers, count);
  const GfErrorCode code = plates->plate ? plates->plate(points, count, x, numbers, plates->user) : GF_SUCCESS;
  for (int64_t n = 0; n < count && !code; n++, x += 3, velocity += 3) {
    GfCheckArgument(numbers[n] >= 0 && numbers[n] < (double)plates->count && numbers[n] == floor(numbers[n]),
                    "the plate at %s is %g; it must be a whole number from 0 to %lld", GfPointText(3, x).text,
                    numbers[n], (long long)plates->count - 1);
    const double *pole = plates->poles + 3 * (size_t)numbers[n];
    const double apart = x[2] - RADIANS * pole[0], latitude = RADIANS * pole[1], speed = pole[2] * x[0];
    velocity[0] = 0;
    velocity[1] = -speed * cos(latitude) * sin(apart);
    velocity[2] =
        speed * (sin(latitude) * sin(x[1]) - RigidShare(plates->grid, x[1]) * cos(latitude) * cos(x[1]) * cos(apart));
  }
  return code;
}

GfErrorCode GfFieldSetPlateMotion(GfField variable, int64_t count, const double poles[], GfPointFunction plate,
                                  void *user)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCall(CheckOnPlanet(variable, GF_VECTOR, __func__));
  GfCheckArgument(
      count > 0 && poles && (plate || count == 1),
      "GfFieldSetPlateMotion: count is %lld; pass that many poles, and for several a function that tells the "
      "plates apart",
      (long long)count);
  for (int64_t p = 0; p < count; p++)
    GfCheckArgument(isfinite(poles[3 * p]) && fabs(poles[3 * p + 1]) <= POLE && isfinite(poles[3 * p + 2]),
                    "plate %lld has the longitude %g, the latitude %g and the rate %g; all must be finite, and the "
                    "latitude within 90 degrees",
                    (long long)p, poles[3 * p], poles[3 * p + 1], poles[3 * p + 2]);
  return GfFieldSetFunction(variable, MovePlates,
                            &(Plates){variable->space->discretization->grid, count, poles, plate, user});
}

enum { LONGITUDE, LATITUDE, DEPTH, VALUE, COLUMNS };
static const char *const COLUMN_NAMES[] = {"longitude", "latitude", "depth"};

typedef struct {
  Scale scales[3];
  bool is_round;  // the last longitude is next to the first
  int64_t hole;   // the longitude after which a round table leaves a region out, or -1
  double *values; // [depth][latitude][longitude], with a row to spare for each pole
  double outer, depth_unit;
} Atlas;

static void ClearAtlas(Atlas *atlas)
{
  for (int c = 0; c < 3; c++) free(atlas->scales[c].memory);
  free(atlas->values);
}

static int Compare(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static GfErrorCode ListTicks(int64_t rows, const double table[], int column, Scale *scale)
{
  GfAllocate(rows + 2, &scale->memory);
  double *ticks = scale->ticks = scale->memory + 1;
  for (int64_t row = 0; row < rows; row++) ticks[row] = table[COLUMNS * row + column];
  qsort(ticks, rows, sizeof *ticks, Compare);
  scale->count = 1;
  for (int64_t row = 1; row < rows; row++) {
    scale->spacing = fmax(scale->spacing, ticks[row] - ticks[scale->count - 1]);
    if (ticks[row] > ticks[scale->count - 1]) ticks[scale->count++] = ticks[row];
  }
  return GF_SUCCESS;
}

static double *ValueAt(const Atlas *atlas, const int64_t i[3])
{
  const Scale *scales = atlas->scales;
  return atlas->values + ((i[DEPTH] * (scales[LATITUDE].count + 2)) + i[LATITUDE] + 1) * (scales[LONGITUDE].count + 1) +
         i[LONGITUDE];
}

static GfErrorCode FillAtlas(int64_t rows, const double table[], Atlas *atlas)
{
  const Scale *scales = atlas->scales;
  const double wanted = (double)scales[0].count * (double)scales[1].count * (double)scales[2].count;
  GfCheckArgument(wanted <= (double)rows,
                  "the table has %lld longitudes, %lld latitudes and %lld depths, but only %lld rows; it needs each "
                  "combination of them",
                  (long long)scales[0].count, (long long)scales[1].count, (long long)scales[2].count, (long long)rows);
  const size_t size = (scales[0].count + 1) * (scales[1].count + 2) * scales[2].count;
  GfAllocate(size, &atlas->values);
  for (size_t n = 0; n < size; n++) atlas->values[n] = NAN;
  for (const double *row = table; row < table + COLUMNS * rows; row += COLUMNS) {
    double *value = ValueAt(
        atlas, (int64_t[]){FindTick(&scales[0], row[0]), FindTick(&scales[1], row[1]), FindTick(&scales[2], row[2])});
    GfCheckArgument(isnan(*value), "the table has longitude %g, latitude %g and depth %g twice; give each place once",
                    row[LONGITUDE], row[LATITUDE], row[DEPTH]);
    *value = row[VALUE];
  }
  return GF_SUCCESS;
}

static const double SLACK = 1.001; // of a spacing, for positions that have been rounded

// A region that straddles the end of its table's longitudes, as 330 to 355 and 0 to 30, shows as one gap far wider than
// the others. The spacing is then that of the others.
static int64_t FindHole(Scale *around)
{
  int64_t widest = -1;
  double others = 0;
  for (int64_t k = 0; k < around->count; k++) {
    const double gap = around->ticks[k + 1] - around->ticks[k];
    if (widest < 0 && gap == around->spacing)
      widest = k;
    else
      others = fmax(others, gap);
  }
  if (others == 0 || around->spacing <= 2 * SLACK * others) return -1;
  around->spacing = others;
  return widest;
}

// Repeats the first longitude a turn later, and gives each pole the mean of the latitude next to it.
static GfErrorCode CloseAtlas(Atlas *atlas)
{
  Scale *around = &atlas->scales[LONGITUDE];
  const int64_t n = around->count, latitudes = atlas->scales[LATITUDE].count;
  const double gap = around->ticks[0] + TURN - around->ticks[n - 1];
  GfCheckArgument(gap > (1 - SLACK) * around->spacing || n == 1,
                  "the longitudes run from %g to %g; they must not span more than 360 degrees", around->ticks[0],
                  around->ticks[n - 1]);
  atlas->is_round = gap <= SLACK * around->spacing;
  around->ticks[n] = around->ticks[n - 1] + fmax(gap, 0);
  atlas->hole = atlas->is_round ? FindHole(around) : -1;
  const bool is_whole = atlas->is_round && atlas->hole < 0;
  for (int64_t d = 0; d < atlas->scales[DEPTH].count; d++)
    for (int64_t j = 0; j < latitudes; j++) {
      double *row = ValueAt(atlas, (int64_t[]){0, j, d}), mean = 0;
      row[n] = row[0];
      for (int64_t k = 0; k < n; k++)
        mean += (row[k] + row[k + 1]) / 2 * (around->ticks[k + 1] - around->ticks[k]) / TURN;
      for (int64_t k = 0; k <= n; k++) {
        if (j == 0) row[k - (n + 1)] = is_whole ? mean : row[k];
        if (j == latitudes - 1) row[k + n + 1] = is_whole ? mean : row[k];
      }
    }
  return GF_SUCCESS;
}

// The lower of the two ticks between which a coordinate is interpolated, and the weight of the upper.
static GfErrorCode Locate(const Atlas *atlas, int column, double x, int64_t *index, double *weight)
{
  const Scale *scale = &atlas->scales[column];
  const double first = scale->ticks[0], last = scale->ticks[scale->count - 1];
  const bool wraps = column == LONGITUDE && atlas->is_round;
  if (column == LONGITUDE) {
    const double start = wraps ? first : (first + last - TURN) / 2;
    x -= TURN * floor((x - start) / TURN);
  }
  GfCheckArgument(wraps || (column == DEPTH && scale->count == 1) ||
                      (x >= first - scale->spacing && x <= last + scale->spacing),
                  "a cell lies at the %s %g, but the table runs from %g to %g; extend it%s", COLUMN_NAMES[column], x,
                  first, last, column == DEPTH ? ", or check depth_unit" : "");
  *index = FindTick(scale, x);
  *weight = 0;
  if (wraps && *index == atlas->hole) {
    const double east = scale->ticks[*index], west = scale->ticks[*index + 1];
    GfCheckArgument(fmin(x - east, west - x) <= scale->spacing,
                    "a cell lies at the longitude %g, but the table has nothing between %g and %g; extend it", x, east,
                    west);
    *weight = west - x < x - east;
    return GF_SUCCESS;
  }
  if (x > first && (x < last || wraps) && scale->ticks[*index + 1] > scale->ticks[*index])
    *weight = (x - scale->ticks[*index]) / (scale->ticks[*index + 1] - scale->ticks[*index]);
  const double end = x < first ? first : last, pole = x < first ? -POLE : POLE;
  if (column != LATITUDE || (x >= first && x <= last) || fabs(pole - end) > 2 * scale->spacing) return GF_SUCCESS;
  const double towards_pole = (x - end) / (pole - end);
  *index -= x < first;
  *weight = x < first ? 1 - towards_pole : towards_pole;
  return GF_SUCCESS;
}

static GfErrorCode ReadAtlas(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const Atlas *atlas = user;
  for (int64_t n = 0; n < count; n++, x += 3) {
    const double place[] = {x[2] / RADIANS, POLE - x[1] / RADIANS, (atlas->outer - x[0]) / atlas->depth_unit};
    int64_t lower[3];
    double weights[3];
    for (int c = 0; c < 3; c++) GfCall(Locate(atlas, c, place[c], &lower[c], &weights[c]));
    values[n] = 0;
    for (int corner = 0; corner < 8; corner++) {
      int64_t i[3];
      double weight = 1;
      for (int c = 0; c < 3; c++) {
        i[c] = lower[c] + (corner >> c & 1);
        weight *= corner >> c & 1 ? weights[c] : 1 - weights[c];
      }
      if (weight != 0) values[n] += weight * *ValueAt(atlas, i);
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetGeographicTable(GfField variable, int64_t rows, const double table[], double depth_unit)
{
  GF_ENTRY;
  static const double CENTRE_SLACK = 1.1; // a table may take another radius for the planet
  GF_SCOPED(ClearAtlas) Atlas atlas = {.depth_unit = depth_unit};
  GfCheckVariable(variable);
  GfCall(CheckOnPlanet(variable, GF_SCALAR, __func__));
  GfCheckArgument(rows > 0 && table, "GfFieldSetGeographicTable: rows is %lld; pass a table", (long long)rows);
  GfCheckPositive(depth_unit);
  for (const double *row = table; row < table + COLUMNS * rows; row += COLUMNS)
    GfCheckArgument(
        isfinite(row[LONGITUDE] + row[DEPTH] + row[VALUE]) && fabs(row[LATITUDE]) <= POLE,
        "row %lld has longitude %g, latitude %g, depth %g and value %g; all must be finite, and the latitude "
        "within 90 degrees",
        (long long)(row - table) / COLUMNS + 1, row[LONGITUDE], row[LATITUDE], row[DEPTH], row[VALUE]);
  GfGrid grid = variable->space->discretization->grid;
  atlas.outer = grid->nodes[0][grid->cells[0]];
  for (int c = 0; c < 3; c++) GfCall(ListTicks(rows, table, c, &atlas.scales[c]));
  const Scale *depths = &atlas.scales[DEPTH];
  const double deepest = depths->ticks[depths->count - 1];
  GfCheckArgument(depths->count == 1 || deepest * depth_unit <= CENTRE_SLACK * atlas.outer,
                  "the table reaches the depth %g, but the centre lies at %g; check depth_unit, which is %g", deepest,
                  atlas.outer / depth_unit, depth_unit);
  GfCall(FillAtlas(rows, table, &atlas));
  GfCall(CloseAtlas(&atlas));
  return GfFieldSetFunction(variable, ReadAtlas, &atlas);
}

GfErrorCode GfFieldSetGeographicTableFile(GfField variable, const char *path, double depth_unit)
{
  GF_ENTRY;
  GF_FREED double *table = NULL;
  int64_t rows;
  GfCheckVariable(variable);
  GfCheckPointer(path);
  GfCall(GfReadTable(GfContextOf(variable), path, (GfTableForm){COLUMNS, .takes_commas = true}, &rows, &table));
  return GfFieldSetGeographicTable(variable, rows, table, depth_unit);
}
