// The transforms of sphere_modes.h are dense products: along phi on the lattice's own blocks, and along theta after an
// exchange.
#include "model/stokes/sphere_modes.h"
#include "discretization/staggered/stencil.h"
#include "model/stokes/modes.h"

void GfSphereModesClear(GfSphereModes *modes)
{
  void *memory[] = {modes->wavenumbers[0], modes->wavenumbers[1], modes->distortions[0], modes->distortions[1],
                    modes->shapes[0],      modes->shapes[1],      modes->blocks,         modes->waves,
                    modes->by_sites,       modes->by_waves,       modes->traffic};
  for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
  *modes = (GfSphereModes){0};
}

static int OrderOf(int wave)
{
  return (wave + 1) / 2;
}

static int SizeOf(const GfSphereBlock *block)
{
  return GF_SPHERE_SCALARS * block->count[0] * block->count[1];
}

static const GfSphereBlock *OwnBlock(const GfSphereModes *modes)
{
  return &modes->blocks[modes->lattice->context->rank];
}

// The modes of a wave: one for each cell in theta, with a value for each node.
static double *ShapesOf(const GfSphereModes *modes, bool is_stream, int wave)
{
  const size_t n = modes->lattice->axes[1].cells;
  return modes->shapes[is_stream] + (OrderOf(wave) - OrderOf(OwnBlock(modes)->first_wave)) * n * (n + 1);
}

// The Laplacian of a wave on the unit sphere. A stream function has one value on a pole, so only the first wave any there.
static int PoseChain(const GfAxis *axis, bool is_stream, double square, GfChain *chain)
{
  const GfMetric *m = &axis->metric;
  const int first = is_stream && square > 0;
  chain->count = is_stream ? axis->cells + 1 - 2 * first : axis->cells;
  for (int n = 0; n < chain->count; n++) {
    const int j = first + n;
    const double inverse_sine = m->inverse_stretch[is_stream][j];
    chain->masses[n] = m->measure[is_stream][j];
    if (chain->masses[n] == 0) chain->masses[n] = m->measure[0][j ? j - 1 : 0] / 4; // the cap up to the first centre
    chain->springs[n] = square * m->measure[is_stream][j] * inverse_sine * inverse_sine;
  }
  for (int n = 0; n <= chain->count; n++) {
    const int j = first + n - is_stream;
    const double inverse_length = m->inverse_length[!is_stream][j];
    chain->links[n] = m->measure[!is_stream][j] * inverse_length * inverse_length;
  }
  return first;
}

static GfErrorCode FindShapes(const GfAxis *axis, bool is_stream, int wave, double square, GfSphereModes *modes)
{
  const size_t n = axis->cells, start = (wave - OwnBlock(modes)->first_wave) * n;
  double *wavenumbers = modes->wavenumbers[is_stream] + start, *distortions = modes->distortions[is_stream] + start;
  if (start > 0 && OrderOf(wave) == OrderOf(wave - 1)) {
    memcpy(wavenumbers, wavenumbers - n, sizeof(double) * n);
    memcpy(distortions, distortions - n, sizeof(double) * n);
    return GF_SUCCESS;
  }
  GF_NUMBERS(memory, (n + 2) * (n + 5));
  GfChain chain = {.masses = memory, .springs = memory + n + 2, .links = memory + 2 * (n + 2)};
  double *squares = memory + 3 * (n + 2), *vectors = memory + 4 * (n + 2);
  const int first = PoseChain(axis, is_stream, square, &chain),
            skipped = is_stream && !wave; // a constant moves nothing
  GfCall(GfFindChainModes(&chain, squares, vectors));
  if (!wave) squares[0] = 0;
  for (int l = skipped; l < chain.count; l++) {
    const bool is_rigid = OrderOf(wave) + l <= 1;
    wavenumbers[l - skipped] = sqrt(squares[l]);
    distortions[l - skipped] = is_rigid ? 0 : fmax(squares[l] - 2, 0);
    memcpy(ShapesOf(modes, is_stream, wave) + (l - skipped) * (n + 1) + first, vectors + (size_t)l * chain.count,
           sizeof(double) * chain.count);
  }
  return GF_SUCCESS;
}

static GfErrorCode ShareWaves(GfSphereModes *modes)
{
  const GfLattice *lattice = modes->lattice;
  GfContext context = lattice->context;
  const GfRange corners = GfOwned(lattice, GF_CORNER);
  const int waves = lattice->axes[2].cells, first = waves * context->rank / context->size;
  const GfSphereBlock own = {{lattice->axes[0].start, lattice->axes[1].start},
                             {corners.upper[0], corners.upper[1]},
                             first,
                             waves * (context->rank + 1) / context->size - first};
  GfAllocate(context->size, &modes->blocks);
  GfAllocate(4 * context->size, &modes->traffic);
  GfMpi(MPI_Allgather(&own, sizeof own, MPI_BYTE, modes->blocks, sizeof own, MPI_BYTE, context->comm));
  int(*traffic)[context->size] = (void *)modes->traffic, gathered = 0; // counts and starts, by sites and by waves
  for (int r = 0; r < context->size; r++) {
    traffic[0][r] = SizeOf(&own) * modes->blocks[r].wave_count;
    traffic[1][r] = SizeOf(&own) * modes->blocks[r].first_wave;
    traffic[2][r] = SizeOf(&modes->blocks[r]) * own.wave_count;
    traffic[3][r] = gathered;
    gathered += traffic[2][r];
  }
  GfAllocate(GfMax(SizeOf(&own) * waves, gathered), &modes->by_sites);
  GfAllocate(GfMax(SizeOf(&own) * waves, gathered), &modes->by_waves);
  return GF_SUCCESS;
}

GfErrorCode GfSphereModesCreate(GfLattice *lattice, const GfLattice *whole, GfSphereModes *modes)
{
  GF_SCOPED(GfAxisModesClear) GfAxisModes around = {0};
  const size_t n = lattice->axes[1].cells;
  modes->lattice = lattice;
  GfCall(ShareWaves(modes));
  GfCall(GfFindAxisModes(whole, 2, &around));
  const GfSphereBlock *own = OwnBlock(modes);
  modes->waves = around.shapes[0];
  around.shapes[0] = NULL;
  modes->count = own->wave_count * (int)n;
  for (int is_stream = 0; is_stream < 2; is_stream++) {
    GfAllocate(modes->count, &modes->wavenumbers[is_stream]);
    GfAllocate(modes->count, &modes->distortions[is_stream]);
    GfAllocate((own->wave_count / 2 + 1) * n * (n + 1), &modes->shapes[is_stream]);
    for (int wave = own->first_wave; wave < own->first_wave + own->wave_count; wave++)
      GfCall(FindShapes(&whole->axes[1], is_stream, wave, pow(around.wavenumbers[wave], 2), modes));
  }
  return GF_SUCCESS;
}

// Replaces each pair of layers that are mirror images in phi by their sum and their difference; or with -1 the transpose.
static void Fold(const GfSphereModes *modes, double sign)
{
  const size_t size = SizeOf(OwnBlock(modes)), n = modes->lattice->axes[2].cells;
  for (size_t k = 0; k < n / 2; k++) {
    double *restrict first = modes->by_sites + k * size, *restrict last = modes->by_sites + (n - 1 - k) * size;
    for (size_t i = 0; i < size; i++) {
      const double before = first[i];
      first[i] += sign * last[i];
      last[i] -= sign * before;
    }
  }
}

// Between `by_sites` and `by_waves`. The cosines see only the sums of mirror images, and the sines their differences.
static void TransformAround(const GfSphereModes *modes, bool is_forward)
{
  const int size = SizeOf(OwnBlock(modes)), n = modes->lattice->axes[2].cells, cosines = (n + 1) / 2;
  if (is_forward) Fold(modes, 1);
  for (size_t is_sine = 0; is_sine < 2; is_sine++) {
    const int count = is_sine ? n - cosines : cosines;
    const double *waves = modes->waves + is_sine * (n + cosines);
    double *layers = modes->by_sites + is_sine * cosines * size, *amplitudes = modes->by_waves + is_sine * size;
    if (is_forward)
      GfMultiplyMatrices("NN", size, count, count, layers, size, waves, 2 * n, false, amplitudes, 2 * size);
    else
      GfMultiplyMatrices("NT", size, count, count, amplitudes, 2 * size, waves, 2 * n, false, layers, size);
  }
  if (!is_forward) Fold(modes, -1);
}

// On several ranks: between this rank's block of all waves in `by_waves`, and its waves of each block in `by_sites`.
static GfErrorCode Exchange(const GfSphereModes *modes, bool is_forward)
{
  GfContext context = modes->lattice->context;
  const int ranks = context->size, *sent = modes->traffic + (is_forward ? 0 : 2 * ranks);
  const int *received = modes->traffic + (is_forward ? 2 * ranks : 0);
  double *const buffers[] = {modes->by_sites, modes->by_waves};
  if (ranks > 1)
    GfMpi(MPI_Alltoallv(buffers[is_forward], sent, sent + ranks, MPI_DOUBLE, buffers[!is_forward], received,
                        received + ranks, MPI_DOUBLE, context->comm));
  return GF_SUCCESS;
}

// Between the waves, as Exchange() leaves and takes them, and the amplitudes.
static void TransformAlong(const GfSphereModes *modes, bool is_forward, const GfAmplitudes amplitudes[])
{
  const GfSphereBlock *own = OwnBlock(modes);
  const int ranks = modes->lattice->context->size, n = modes->lattice->axes[1].cells;
  const int depth = modes->lattice->axes[0].cells;
  double *next = ranks > 1 ? modes->by_sites : modes->by_waves;
  for (const GfSphereBlock *block = modes->blocks; block < modes->blocks + ranks; block++)
    for (int w = 0; w < own->wave_count; w++)
      for (int s = 0; s < GF_SPHERE_SCALARS; s++, next += (size_t)block->count[0] * block->count[1]) {
        const int rows = block->count[0], columns = block->count[1], step = amplitudes[s].step;
        const int levels = GfMin(rows, depth + (s == GF_RISE) - block->start[0]);
        const double *shapes = ShapesOf(modes, s == GF_STREAM, own->first_wave + w) + block->start[1];
        double *out = amplitudes[s].values + (size_t)block->start[0] * step + (size_t)w * n;
        if (is_forward)
          GfMultiplyMatrices("TT", n, levels, columns, shapes, n + 1, next, rows, block->start[1] > 0, out, step);
        else
          GfMultiplyMatrices("TT", levels, columns, n, out, step, shapes, n + 1, false, next, rows);
      }
}

// From the amplitudes of a potential or a stream function to those of its velocity, or the transpose.
static void DivideByWavenumbers(const GfSphereModes *modes, const GfAmplitudes amplitudes[])
{
  for (int is_stream = 0; is_stream < 2; is_stream++) {
    const GfAmplitudes *own = &amplitudes[is_stream ? GF_STREAM : GF_POTENTIAL];
    const double *k = modes->wavenumbers[is_stream];
    for (int i = 0; i < modes->lattice->axes[0].cells; i++) {
      double *values = own->values + (size_t)i * own->step;
      for (int m = 0; m < modes->count; m++) values[m] = k[m] > 0 ? values[m] / k[m] : 0;
    }
  }
}

// The values of a scalar along a row of sites.
static double *RowOf(const GfSphereModes *modes, int scalar, GfSite row)
{
  const int *count = OwnBlock(modes)->count;
  return modes->by_sites + ((size_t)(row.i[2] * GF_SPHERE_SCALARS + scalar) * count[1] + row.i[1]) * count[0];
}

// The factors of the differences on the unit sphere, for the cell or the node of a row. They are zero on the poles.
typedef struct {
  double gradient_theta, gradient_phi, curl_theta, curl_phi;
} Differences;

static Differences DifferencesAt(const GfLattice *lattice, int j)
{
  const GfMetric *m = &lattice->axes[1].metric;
  const double around = lattice->axes[2].metric.inverse_length[0][0];
  return (Differences){m->area[j] > 0 ? m->inverse_length[1][j] : 0, m->inverse_stretch[0][j] * around,
                       m->inverse_stretch[1][j] * around, m->inverse_length[0][j]};
}

GfErrorCode GfSphereAnalyze(const GfSphereModes *modes, GfPlanes *force, const GfPlanes *outflow,
                            const GfAmplitudes amplitudes[GF_SPHERE_SCALARS])
{
  const GfLattice *lattice = modes->lattice;
  const GfRange corners = GfOwned(lattice, GF_CORNER);
  const ptrdiff_t south = lattice->stride[1], east = lattice->stride[2];
  GfCall(GfPlanesExchange(force, 1));
  GF_FOR_ROWS (row, lattice, corners) {
    const Differences before = DifferencesAt(lattice, row.i[1] - 1), own = DifferencesAt(lattice, row.i[1]),
                      after = DifferencesAt(lattice, row.i[1] + 1);
    const double *v = force->p[1] + row.at, *u = force->p[2] + row.at;
    double *potential = RowOf(modes, GF_POTENTIAL, row), *stream = RowOf(modes, GF_STREAM, row);
    memcpy(RowOf(modes, GF_RISE, row), force->p[0] + row.at, sizeof(double) * corners.upper[0]);
    memcpy(RowOf(modes, GF_PRESSURE, row), outflow->p[0] + row.at, sizeof(double) * corners.upper[0]);
    for (int i = 0; i < corners.upper[0]; i++) {
      potential[i] =
          own.gradient_theta * v[i] - after.gradient_theta * v[i + south] + own.gradient_phi * (u[i] - u[i + east]);
      stream[i] = own.curl_theta * (v[i - east] - v[i]) + own.curl_phi * u[i] - before.curl_phi * u[i - south];
    }
  }
  TransformAround(modes, true);
  GfCall(Exchange(modes, true));
  TransformAlong(modes, true, amplitudes);
  DivideByWavenumbers(modes, amplitudes);
  return GF_SUCCESS;
}

GfErrorCode GfSphereSynthesize(const GfSphereModes *modes, const GfAmplitudes amplitudes[GF_SPHERE_SCALARS],
                               GfPlanes *velocity, GfPlanes *pressure)
{
  GfLattice *lattice = modes->lattice;
  const ptrdiff_t south = lattice->stride[1], east = lattice->stride[2];
  GF_PLANES lateral = {0};
  GfCall(GfPlanesCreate(lattice, (GfLayout){2, {GF_CELL, GF_EDGE(1, 2)}}, &lateral));
  DivideByWavenumbers(modes, amplitudes);
  TransformAlong(modes, false, amplitudes);
  GfCall(Exchange(modes, false));
  TransformAround(modes, false);
  double *const planes[] = {velocity->p[0], lateral.p[0], pressure->p[0], lateral.p[1]};
  static const int locations[] = {GF_FACE(0), GF_CELL, GF_CELL, GF_EDGE(1, 2)};
  for (int s = 0; s < GF_SPHERE_SCALARS; s++) {
    const GfRange sites = GfOwned(lattice, locations[s]);
    GF_FOR_ROWS (row, lattice, sites) memcpy(planes[s] + row.at, RowOf(modes, s, row), sizeof(double) * sites.upper[0]);
  }
  GfCall(GfPlanesExchange(&lateral, 1));
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_ROWS (row, lattice, cells) {
    const Differences own = DifferencesAt(lattice, row.i[1]);
    const double *potential = lateral.p[0] + row.at, *stream = lateral.p[1] + row.at;
    double *v = velocity->p[1] + row.at, *u = velocity->p[2] + row.at;
    for (int i = 0; i < cells.upper[0]; i++) {
      v[i] =
          own.gradient_theta * (potential[i] - potential[i - south]) + own.curl_theta * (stream[i + east] - stream[i]);
      u[i] = own.gradient_phi * (potential[i] - potential[i - east]) - own.curl_phi * (stream[i + south] - stream[i]);
    }
  }
  return GF_SUCCESS;
}
