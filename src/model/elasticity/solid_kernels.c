// One cell of an elastic body.
#include "model/elasticity/elasticity.h"

typedef struct {
  double weight, g[2][6]; // the gradients of the shape functions
  double f[2][2], strain[2][2],
      s[2][2]; // the deformation gradient (1 for Hooke), and the stress conjugate to the strain
} Point;

static inline Point Deform(const GfElastic *self, GfSolid solid, const GfShapeTable *shape, double x[2][6],
                           double u[2][6])
{
  Point p;
  double h[2][2];
  p.weight = GfGradients(shape, x, p.g);
  for (int n = 0; n < 4; n++) h[n / 2][n % 2] = GfSum6(u[n / 2], p.g[n % 2]);
  for (int a = 0; a < 2; a++)
    for (int b = 0; b < 2; b++) {
      p.f[a][b] = (a == b) + self->is_large * h[a][b];
      p.strain[a][b] = (h[a][b] + h[b][a] + self->is_large * (h[0][a] * h[0][b] + h[1][a] * h[1][b])) / 2;
    }
  for (int n = 0; n < 4; n++)
    p.s[n / 2][n % 2] =
        2 * solid.mu * p.strain[n / 2][n % 2] + (n / 2 == n % 2) * solid.lambda * (p.strain[0][0] + p.strain[1][1]);
  return p;
}

// A lumped mass is the diagonal, scaled to keep the total, which stays positive for degree 2.
static inline void FindMass(const GfElastic *self, double density, double x[2][6], double mass[6][6])
{
  double total = 0, trace = 0;
  memset(mass, 0, 36 * sizeof(double));
  for (int q = 0; q < GF_CELL_POINTS; q++) {
    const double *values = self->shapes[q].values,
                 weight = density * GfCellRule[q][2] * GfGradients(&self->shapes[q], x, (double[2][6]){0});
    total += weight;
    trace += weight * GfSum6(values, values);
    for (int i = 0; i < 6; i++)
      for (int j = 0; j < 6; j++) mass[i][j] += weight * values[i] * values[j];
  }
  for (int n = 0; n < 36 && self->is_lumped; n++) mass[n / 6][n % 6] *= n / 6 == n % 6 ? total / trace : 0;
}

static inline void AddStiffness(const GfElastic *self, GfSolid solid, const Point *p, double weight,
                                double (*matrix)[GF_ELEMENT_ROWS + 1])
{
  double e[3][12], turned[2][6]; // the strain of each unknown: xx, yy and twice xy
  for (int a = 0; a < 2; a++)
    for (int i = 0; i < 6; i++) {
      e[0][6 * a + i] = p->f[a][0] * p->g[0][i];
      e[1][6 * a + i] = p->f[a][1] * p->g[1][i];
      e[2][6 * a + i] = p->f[a][0] * p->g[1][i] + p->f[a][1] * p->g[0][i];
      turned[a][i] = weight * (p->s[a][0] * p->g[0][i] + p->s[a][1] * p->g[1][i]);
    }
  for (int i = 0; i < 12; i++) {
    const double pressure = solid.lambda * (e[0][i] + e[1][i]), xx = weight * (pressure + 2 * solid.mu * e[0][i]),
                 yy = weight * (pressure + 2 * solid.mu * e[1][i]), xy = weight * solid.mu * e[2][i];
    for (int j = 0; j < 12; j++) matrix[i][j] += xx * e[0][j] + yy * e[1][j] + xy * e[2][j];
    for (int j = 0; j < 6 && self->is_large; j++)
      matrix[i][i / 6 * 6 + j] += turned[0][i % 6] * p->g[0][j] + turned[1][i % 6] * p->g[1][j];
  }
}

static inline void AddInertia(const GfElastic *self, int cell, double x[2][6], double rows[GF_ELEMENT_ROWS],
                              double (*matrix)[GF_ELEMENT_ROWS + 1])
{
  const GfSolid solid = self->solids[cell];
  double mass[6][6], v[2][6], acceleration[2][6];
  FindMass(self, solid.density, x, mass);
  GfGatherCell(self->elements.patch->cells[cell], self->motion[1], v);
  GfGatherCell(self->elements.patch->cells[cell], self->motion[2], acceleration);
  for (int i = 0; i < 12; i++)
    for (int j = 0, a = i / 6; j < 6; j++) {
      rows[i] += mass[i % 6][j] * (acceleration[a][j] + solid.damping * v[a][j] - self->gravity[a]);
      if (matrix) matrix[i][6 * a + j] += mass[i % 6][j] * (self->shifts[2] + solid.damping * self->shifts[1]);
    }
}

GF_FLAT_KERNEL bool Cell(const GfElastic *self, int cell, double rows[GF_ELEMENT_ROWS],
                         double (*matrix)[GF_ELEMENT_ROWS + 1])
{
  const GfLagrange *patch = self->elements.patch;
  const GfSolid solid = self->solids[cell];
  double x[2][6], u[2][6];
  GfGatherCell(patch->cells[cell], patch->points, x);
  GfGatherCell(patch->cells[cell], self->motion[0], u);
  for (int q = 0; q < GF_CELL_POINTS; q++) {
    const Point p = Deform(self, solid, &self->shapes[q], x, u);
    const double weight = GfCellRule[q][2] * p.weight;
    if (matrix && self->shifts[0] != 0) AddStiffness(self, solid, &p, self->shifts[0] * weight, matrix);
    for (int a = 0; a < 2 && !matrix; a++) {
      const double along_x = p.f[a][0] * p.s[0][0] + p.f[a][1] * p.s[1][0],
                   along_y = p.f[a][0] * p.s[0][1] + p.f[a][1] * p.s[1][1],
                   force = self->force ? self->force[cell][q][a] : 0;
      for (int i = 0; i < 6; i++)
        rows[6 * a + i] += weight * (along_x * p.g[0][i] + along_y * p.g[1][i] - force * self->shapes[q].values[i]);
    }
  }
  if (solid.density > 0) AddInertia(self, cell, x, rows, matrix);
  return true;
}

bool GfElasticCell(const void *model, int cell, double rows[GF_ELEMENT_ROWS], double (*matrix)[GF_ELEMENT_ROWS + 1])
{
  return Cell(model, cell, rows, matrix);
}

void GfElasticEnergies(const GfElastic *self, int cell, double energies[2])
{
  const GfLagrange *patch = self->elements.patch;
  double x[2][6], u[2][6], v[2][6], mass[6][6];
  GfGatherCell(patch->cells[cell], patch->points, x);
  GfGatherCell(patch->cells[cell], self->motion[0], u);
  GfGatherCell(patch->cells[cell], self->motion[1], v);
  FindMass(self, self->solids[cell].density, x, mass);
  for (int i = 0; i < 12; i++) energies[0] += v[i / 6][i % 6] * GfSum6(mass[i % 6], v[i / 6]) / 2;
  for (int q = 0; q < GF_CELL_POINTS; q++) {
    const Point p = Deform(self, self->solids[cell], &self->shapes[q], x, u);
    for (int n = 0; n < 4; n++)
      energies[1] += GfCellRule[q][2] * p.weight * p.s[n / 2][n % 2] * p.strain[n / 2][n % 2] / 2;
  }
}

void GfElasticStress(const GfElastic *self, int cell, int node, double stress[4])
{
  const GfLagrange *patch = self->elements.patch;
  const GfSolid solid = self->solids[cell];
  GfShapeTable shape;
  double x[2][6], u[2][6], pushed[2][2] = {0};
  GfShapeFunctions(patch->nodes, GfNodePlaces[node], shape.values, shape.slopes);
  GfGatherCell(patch->cells[cell], patch->points, x);
  GfGatherCell(patch->cells[cell], self->motion[0], u);
  const Point p = Deform(self, solid, &shape, x, u);
  const double trace = p.strain[0][0] + p.strain[1][1],
               thickness = self->is_thin && self->is_large ? sqrt(1 - solid.lambda / solid.mu * trace) : 1;
  const double volume = thickness * (p.f[0][0] * p.f[1][1] - p.f[0][1] * p.f[1][0]);
  for (int n = 0; n < 16; n++)
    pushed[n / 8][n / 4 % 2] += p.f[n / 8][n / 2 % 2] * p.s[n / 2 % 2][n % 2] * p.f[n / 4 % 2][n % 2] / volume;
  memcpy(stress,
         (double[]){pushed[0][0], pushed[1][1], self->is_thin ? 0 : solid.lambda * trace / volume, pushed[0][1]},
         4 * sizeof(double));
}
