// The tangent of a term, by central differences at the points wherever its own function does not give it.
#include "element/batch.h"
#include <float.h>

static const double STEP = 6e-6; // the cube root of the precision, as a share of an input's size
// An input below this share of what its variable's size suggests says nothing of the step that the term needs.
static const double FAINT = 1e-3;
// Such a step is then raised by this factor until the differences stand above round-off by the second.
static const double GROWTH = 1e4, RESOLVED = 1e8;
enum { MOST_TRIES = 5 };

typedef struct {
  GfBatch batch;
  GfTerm term;
  size_t size;             // of all terms together
  double *base, *ends[2];  // all terms, unmoved and on both sides
  double *slopes, *noises; // the best so far, and their round-off; 0 once they stand
} Difference;

static int TermEntries(GfBatch batch, int variable, GfPart part)
{
  return GfPartEntries(batch->geometry, batch->leaf->variables[variable].space->components, part);
}

static GfErrorCode Evaluate(const Difference *difference, double *terms)
{
  GfBatch batch = difference->batch;
  GfCall(GfBatchCall(batch, GF_FOR_TERM, difference->term.residual, batch->leaf->user));
  for (int v = 0; v < batch->leaf->variable_count; v++)
    for (GfPart part = GF_PART_VALUE; part <= GF_PART_GRADIENT; part++) {
      const size_t size = (size_t)TermEntries(batch, v, part) * batch->geometry->count;
      if (batch->terms[v][part].serial == batch->output_serial)
        memcpy(terms, batch->terms[v][part].values, sizeof(double) * size);
      else
        memset(terms, 0, sizeof(double) * size);
      terms += size;
    }
  return GF_SUCCESS;
}

// A side on which the term has no value is not a number.
static void EvaluateEnds(const Difference *difference, double *entry, bool feeds, double h)
{
  GfBatch batch = difference->batch;
  const int count = batch->geometry->count;
  double kept[GF_MOST_BATCH];
  memcpy(kept, entry, sizeof(double) * count);
  for (int side = 0; side < 2; side++) {
    for (int n = 0; n < count; n++) entry[n] = kept[n] + (side ? h : -h);
    batch->coefficient_serial += feeds;
    if (!Evaluate(difference, difference->ends[side])) continue;
    for (size_t n = 0; n < difference->size; n++) difference->ends[side][n] = NAN;
  }
  memcpy(entry, kept, sizeof(double) * count);
  batch->coefficient_serial += feeds;
}

// A longer step's slope is taken only if it agrees with the shorter one's to that one's round-off. Returns whether
// another is wanted.
static bool TakeSlopes(const Difference *difference, double h, bool is_first)
{
  bool is_wanted = false;
  for (size_t n = 0; n < difference->size; n++) {
    const double base = difference->base[n], behind = difference->ends[0][n], ahead = difference->ends[1][n];
    double slope = (ahead - behind) / (2 * h), *noise = &difference->noises[n];
    if (!isfinite(slope)) slope = isfinite(ahead) ? (ahead - base) / h : (base - behind) / h;
    const bool is_better = is_first || (*noise > 0 && fabs(slope - difference->slopes[n]) <= *noise);
    if (is_better) difference->slopes[n] = slope;
    *noise = is_better ? 4 * DBL_EPSILON * fabs(base) / h : 0;
    if (RESOLVED * *noise <= fabs(slope)) *noise = 0;
    is_wanted |= *noise > 0;
  }
  return is_wanted;
}

static GfErrorCode StoreColumn(const Difference *difference, GfTangent tangent, int column, int columns)
{
  GfBatch batch = difference->batch;
  const size_t count = batch->geometry->count;
  const double *slopes = difference->slopes;
  for (tangent.variable = 0; tangent.variable < batch->leaf->variable_count; tangent.variable++)
    for (tangent.part = GF_PART_VALUE; tangent.part <= GF_PART_GRADIENT; tangent.part++) {
      const int rows = TermEntries(batch, tangent.variable, tangent.part);
      bool is_zero = !difference->term.tangent;
      double *values;
      for (size_t n = 0; n < rows * count && is_zero; n++) is_zero = slopes[n] == 0;
      if (!is_zero) GfCall(GfTakeTangent(batch, tangent, &values));
      for (int row = 0; row < rows && !is_zero; row++)
        memcpy(values + (row * columns + column) * count, slopes + row * count, sizeof(double) * count);
      slopes += rows * count;
    }
  return GF_SUCCESS;
}

// What a part of a variable of that size would be if it changed by all of it within a cell and a step.
static double NaturalSize(GfBatch batch, GfTangent by, double size)
{
  static const int POWERS[GF_PARTS] = {[GF_PART_GRADIENT] = 1, [GF_PART_LAPLACIAN] = 2};
  const GfMesh *mesh = batch->elements->mesh;
  const double length = pow(mesh->volume, 1.0 / mesh->simplex->dimension), step = batch->evaluation->step;
  if (by.order > 0 && step == 0) return 0;
  return size / pow(length, POWERS[by.by_part]) / pow(step, by.order);
}

static GfErrorCode DifferencePart(const Difference *difference, GfTangent by, double variable_size)
{
  GfBatch batch = difference->batch;
  GfInput *input = &batch->inputs[batch->first_own + by.by][by.order];
  const int columns = GfPartEntries(batch->geometry, input->width, by.by_part), count = batch->geometry->count;
  const double least = FAINT * NaturalSize(batch, by, variable_size);
  double *values = input->parts[by.by_part].values, size = 0;
  for (int n = 0; n < columns * count; n++) size = fmax(size, fabs(values[n]));
  const bool is_faint = size <= least || by.order > 0;
  size = fmax(size, least);
  for (int column = 0; column < columns; column++) {
    for (int tries = 1;; tries++) {
      const double h = STEP * (size > 0 ? size : 1) * pow(GROWTH, tries - 1);
      EvaluateEnds(difference, values + column * count, input->feeds[by.by_part], h);
      if (!TakeSlopes(difference, h, tries == 1) || !is_faint || tries == MOST_TRIES) break;
    }
    GfCall(StoreColumn(difference, by, column, columns));
  }
  batch->leaf->differences_points = true;
  return GF_SUCCESS;
}

GfErrorCode GfLinearizeTerm(GfBatch batch, GfTerm term, const double shifts[3], const double sizes[])
{
  enum { ARRAYS = 5 };
  Difference difference = {batch, term};
  if (term.tangent) GfCall(GfBatchCall(batch, GF_FOR_TANGENT, term.tangent, batch->leaf->user));
  if (!term.residual || (term.tangent && !batch->has_functions)) return GF_SUCCESS;
  for (int v = 0; v < batch->leaf->variable_count; v++)
    difference.size += (size_t)batch->geometry->count *
                       (TermEntries(batch, v, GF_PART_VALUE) + TermEntries(batch, v, GF_PART_GRADIENT));
  GF_NUMBERS(room, ARRAYS * difference.size);
  double **arrays[ARRAYS] = {&difference.base, &difference.ends[0], &difference.ends[1], &difference.slopes,
                             &difference.noises};
  for (int n = 0; n < ARRAYS; n++) *arrays[n] = room + n * difference.size;
  GfCall(Evaluate(&difference, difference.base));
  for (GfTangent by = {0}; by.by < batch->leaf->variable_count; by.by++)
    for (by.order = 0; by.order < 3; by.order++)
      for (by.by_part = GF_PART_VALUE; (int)by.by_part < GF_PARTS && shifts[by.order] != 0; by.by_part++) {
        const GfInput *input = &batch->inputs[batch->first_own + by.by][by.order];
        if (input->parts[by.by_part].serial == batch->serial && (!term.tangent || input->feeds[by.by_part]))
          GfCall(DifferencePart(&difference, by, sizes[by.by]));
      }
  return GF_SUCCESS;
}
