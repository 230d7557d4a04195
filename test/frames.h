// One random problem as several observers describe it: in other units, with other datums, or in a mirror.
#ifndef TEST_FRAMES_H
#define TEST_FRAMES_H
#include "elements.h"

// The problem lives on [0, WIDTH] x [0, 1] in units of its own, or between the radii CORE and CORE + 1.
#define WIDTH 1.3
#define CORE 0.9
typedef enum { IN_BOX, IN_ANNULUS, IN_SPHERE } Domain;
enum { LONGITUDES = 9 };

typedef struct {
  double length, time, stress, kelvin;   // the observer's numbers for those units
  double origin, epoch, warmth, ambient; // and for the problem's zeros of position, time, temperature and pressure
  bool is_mirrored;                      // along x; or along an annulus's phi or a sphere's theta
  Domain domain;
} Frame;

static inline double Speed(const Frame *frame)
{
  return frame->length / frame->time;
}
static inline double Density(const Frame *frame)
{
  return frame->stress / (Speed(frame) * Speed(frame));
}
static inline double Viscosity(const Frame *frame)
{
  return frame->stress * frame->time;
}
static inline const char *Wall(const Frame *frame, bool is_right)
{
  return is_right != frame->is_mirrored ? "right" : "left";
}

// The observer's coordinate along an axis; and the reverse.
static inline double Seen(const Frame *frame, int axis, double x)
{
  return frame->origin + frame->length * (frame->is_mirrored && axis == 0 ? WIDTH - x : x);
}
static inline double Own(const Frame *frame, int axis, double x)
{
  x = (x - frame->origin) / frame->length;
  return frame->is_mirrored && axis == 0 ? WIDTH - x : x;
}

// The observer's point in an annulus or a sphere; or with a `sense` of -1 the reverse. Another origin is a turn by two cells.
static inline void SeenRound(const Frame *frame, int sense, double x[3])
{
  x[0] *= pow(frame->length, sense);
  if (frame->is_mirrored) x[1] = frame->domain == IN_SPHERE ? PI - x[1] : -x[1];
  if (frame->origin != 0) x[frame->domain == IN_SPHERE ? 2 : 1] += sense * 4 * PI / LONGITUDES;
}

// Two Cartesian coordinates of the problem's own, askew, so that what is smooth in them is smooth on the poles.
static inline void OwnRound(const Frame *frame, const double seen[], double *a, double *b)
{
  const bool is_sphere = frame->domain == IN_SPHERE;
  double x[] = {seen[0], seen[1], is_sphere ? seen[2] : 0};
  SeenRound(frame, -1, x);
  *a = 0.3 * x[0] * (sin(x[1]) * cos(x[2]) + 0.5 * cos(x[1]));
  *b = 0.3 * x[0] * (sin(x[1]) * sin(x[2]) - 0.7 * cos(x[1]));
}

// A mirror turns round its own component of a vector, and the shears of a tensor that have that.
static inline double Parity(const Frame *frame, GfShape shape, int component)
{
  if (frame->domain != IN_BOX)
    return frame->is_mirrored && ((shape == GF_VECTOR && component == 1) ||
                                  (shape == GF_TENSOR && (component == 3 || component == 5)))
               ? -1
               : 1;
  return frame->is_mirrored && ((shape == GF_VECTOR && component == 0) || (shape == GF_TENSOR && component == 2)) ? -1
                                                                                                                  : 1;
}

// A smooth random function of position and time: unit (mean + amplitude waves) + datum.
typedef struct {
  double unit, mean, amplitude, datum;
  GfShape shape;
  bool is_confined; // it vanishes on the walls
  int dimension;
  Frame frame;
  double phases[3][3];
} Pattern;

static inline GfErrorCode EvaluatePattern(GfPoints points, int64_t count, const double x[], double values[], void *user)
{
  const Pattern *p = user;
  const int width = p->shape == GF_SCALAR ? 1 : p->shape == GF_VECTOR ? p->dimension : 3;
  const double time = (GET(double, GfPointsGetTime, points) - p->frame.epoch) / p->frame.time;
  for (int64_t n = 0; n < count; n++, x += p->dimension) {
    double a = Own(&p->frame, 0, x[0]), b = p->dimension > 1 ? Own(&p->frame, 1, x[1]) : 0.5;
    if (p->frame.domain != IN_BOX) OwnRound(&p->frame, x, &a, &b);
    const double envelope = p->is_confined ? sin(PI * a / WIDTH) * sin(PI * b) : 1;
    for (int c = 0; c < width; c++) {
      const double *phase = p->phases[c];
      const double waves = sin(4 * a + phase[0]) * cos(3 * b + phase[1]) + 0.3 * sin(2 * time + a - b + phase[2]);
      *values++ = p->datum + Parity(&p->frame, p->shape, c) * p->unit * (p->mean + p->amplitude * envelope * waves);
    }
  }
  return GF_SUCCESS;
}

// The draws of one problem, which every observer repeats.
typedef struct {
  Frame frame;
  int dimension;
  uint64_t seed;
  Pattern patterns[8];
  int pattern_count;
} Scene;

// Between 0 and 1.
static inline double Draw(Scene *scene)
{
  scene->seed = scene->seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(scene->seed >> 11) * 0x1p-53;
}

// Within a factor of 1.5 of `value`.
static inline double About(Scene *scene, double value)
{
  return value * pow(1.5, 2 * Draw(scene) - 1);
}

static inline Pattern *NewPattern(Scene *scene, Pattern pattern)
{
  assert_true(scene->pattern_count < LENGTH(scene->patterns));
  pattern.frame = scene->frame;
  pattern.dimension = scene->dimension;
  for (int n = 0; n < 9; n++) pattern.phases[n / 3][n % 3] = 2 * PI * Draw(scene);
  scene->patterns[scene->pattern_count] = pattern;
  return &scene->patterns[scene->pattern_count++];
}
#define PATTERN(scene, ...) EvaluatePattern, NewPattern(scene, (Pattern){__VA_ARGS__})

// Uneven nodes along an axis, in the observer's rising order.
static inline void DrawNodes(Scene *scene, int axis, int cells, double nodes[])
{
  const double extent = axis ? 1 : WIDTH, skew = 0.2 * Draw(scene);
  for (int n = 0; n <= cells; n++) {
    const double share = (double)n / cells, x = extent * (share + skew * share * (1 - share));
    nodes[scene->frame.is_mirrored && axis == 0 ? cells - n : n] = Seen(&scene->frame, axis, x);
  }
}

// Uneven in the radius and in theta.
static inline GfDiscretization DrawRound(Scene *scene)
{
  enum { NR = 4, NTHETA = 6 };
  const Frame *f = &scene->frame;
  const double skew = 0.2 * Draw(scene);
  double r[NR + 1], theta[NTHETA + 1];
  for (int n = 0; n <= NR; n++) r[n] = f->length * (CORE + (n + skew * n * (NR - n) / NR) / NR);
  for (int n = 0; n <= NTHETA; n++)
    theta[n] = PI * (n + (f->is_mirrored ? -skew : skew) * n * (NTHETA - n) / NTHETA) / NTHETA;
  GfGrid grid = f->domain == IN_SPHERE
                    ? MAKE(GfGrid, GfGridCreateSphere, context, (int64_t[]){NR, NTHETA, LONGITUDES}, r[0], r[NR])
                    : MAKE(GfGrid, GfGridCreateAnnulus, context, (int64_t[]){NR, (int64_t)3 * LONGITUDES}, r[0], r[NR]);
  OK(GfGridSetNodes(grid, 0, NR + 1, r) || (f->domain == IN_SPHERE && GfGridSetNodes(grid, 1, NTHETA + 1, theta)));
  return Staggered(grid);
}

static inline GfDiscretization DrawStaggered(Scene *scene)
{
  if (scene->frame.domain != IN_BOX) return DrawRound(scene);
  enum { NX = 11, NZ = 9 };
  double x[NX + 1], z[NZ + 1];
  GfGrid grid;
  DrawNodes(scene, 0, NX, x);
  DrawNodes(scene, 1, NZ, z);
  if (scene->dimension == 1)
    grid = MAKE(GfGrid, GfGridCreateRadial, context, GF_PLANAR, NX, x[0], x[NX]);
  else
    grid = MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){NX, NZ}, (double[]){x[0], z[0]},
                (double[]){x[NX], z[NZ]});
  OK(GfGridSetNodes(grid, 0, NX + 1, x) || (scene->dimension > 1 && GfGridSetNodes(grid, 1, NZ + 1, z)));
  return Staggered(grid);
}

// Jittered triangles. The boundaries "1" to "4" are the problem's left, right, bottom and top, in a mirror too. The
// lowest row of cells is the region "2", and the others are "1".
static inline GfGrid DrawTriangles(Scene *scene)
{
  enum { NX = 5, NY = 4, ROW = NX + 1 };
  double points[ROW * (NY + 1)][2];
  int64_t cells[2 * NX * NY][3], regions[2 * NX * NY], edges[2 * (NX + NY)][2], tags[2 * (NX + NY)], count = 0;
  for (int n = 0; n < LENGTH(points); n++) {
    const int i = n % ROW, j = n / ROW;
    const double jitter = i > 0 && i < NX && j > 0 && j < NY ? 0.3 : 0;
    points[n][0] = Seen(&scene->frame, 0, WIDTH * (i + jitter * Draw(scene)) / NX);
    points[n][1] = Seen(&scene->frame, 1, (j + jitter * Draw(scene)) / NY);
  }
  for (int n = 0; n < LENGTH(cells); n++) {
    const int corner = n / 2 % NX + n / 2 / NX * ROW;
    memcpy(cells[n], (int64_t[]){corner, corner + (n % 2 ? ROW + 1 : 1), corner + (n % 2 ? ROW : ROW + 1)},
           sizeof *cells);
    regions[n] = 1 + (corner < ROW);
  }
  for (int side = 0; side < 4; side++)
    for (int n = 0; n < (side < 2 ? NY : NX); n++, count++) {
      edges[count][0] = side < 2 ? side * NX + n * ROW : (side - 2) * NY * ROW + n;
      edges[count][1] = edges[count][0] + (side < 2 ? ROW : 1);
      tags[count] = side + 1;
    }
  return MAKE(GfGrid, GfGridCreateTriangles, context, LENGTH(points), points[0], LENGTH(cells), 3, cells[0], regions,
              count, edges[0], tags);
}

// A variable at some points, in the problem's own terms.
enum { LOOKS = 5, COMPONENTS = 6 };
typedef struct {
  double values[LOOKS][COMPONENTS];
} View;

static inline View Look(const Scene *scene, GfField variable, GfShape shape, double unit, double datum)
{
  View view = {0};
  for (int n = 0; n < LOOKS; n++) {
    const double height = 0.3 + fmod(0.41 * n, 0.65);
    const double x[] = {Seen(&scene->frame, 0, WIDTH * (0.13 + 0.187 * n)), Seen(&scene->frame, 1, height)};
    double curved[] = {CORE + height, PI * n / (LOOKS - 1), 1.3 * n}; // from pole to pole
    SeenRound(&scene->frame, 1, curved);
    OK(GfFieldProbe(variable, 1, scene->frame.domain == IN_BOX ? x : curved, view.values[n]));
    for (int c = 0; c < GET(int64_t, GfFieldGetComponentCount, variable); c++)
      view.values[n][c] = (view.values[n][c] - datum) / unit * Parity(&scene->frame, shape, c);
  }
  return view;
}

// Relative, in the sum of magnitudes; not a number if there is nothing to see.
static inline double Disagreement(const View *a, const View *b)
{
  double difference = 0, size = 0;
  for (int n = 0; n < LOOKS; n++)
    for (int c = 0; c < COMPONENTS; c++) {
      difference += fabs(a->values[n][c] - b->values[n][c]);
      size += fabs(b->values[n][c]);
    }
  return difference / size;
}
#endif
