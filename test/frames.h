// One random problem as several observers describe it: in other units, with other datums, or in a mirror.
#ifndef TEST_FRAMES_H
#define TEST_FRAMES_H
#include "elements.h"

// The problem lives on [0, WIDTH] x [0, 1] in units of its own.
#define WIDTH 1.3
typedef struct {
  double length, time, stress, kelvin;   // the observer's numbers for those units
  double origin, epoch, warmth, ambient; // and for the problem's zeros of position, time, temperature and pressure
  bool is_mirrored;                      // along x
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

// A mirror turns round the x of a vector, and the shear of a tensor.
static inline double Parity(const Frame *frame, GfShape shape, int component)
{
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
    const double a = Own(&p->frame, 0, x[0]), b = p->dimension > 1 ? Own(&p->frame, 1, x[1]) : 0.5;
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

static inline GfDiscretization DrawStaggered(Scene *scene)
{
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
enum { LOOKS = 5 };
typedef struct {
  double values[LOOKS][3];
} View;

static inline View Look(const Scene *scene, GfField variable, GfShape shape, double unit, double datum)
{
  View view = {0};
  for (int n = 0; n < LOOKS; n++) {
    const double x[] = {Seen(&scene->frame, 0, WIDTH * (0.13 + 0.187 * n)),
                        Seen(&scene->frame, 1, 0.3 + fmod(0.41 * n, 0.65))};
    OK(GfFieldProbe(variable, 1, x, view.values[n]));
    for (int c = 0; c < GET(int64_t, GfFieldGetComponentCount, variable); c++)
      view.values[n][c] = (view.values[n][c] - datum) / unit * Parity(&scene->frame, shape, c);
  }
  return view;
}

// Relative, in the sum of magnitudes; not a number if there is nothing to see.
static inline double Disagreement(const View *a, const View *b)
{
  double difference = 0, size = 0;
  for (int n = 0; n < 3 * LOOKS; n++) {
    difference += fabs(a->values[n / 3][n % 3] - b->values[n / 3][n % 3]);
    size += fabs(b->values[n / 3][n % 3]);
  }
  return difference / size;
}
#endif
