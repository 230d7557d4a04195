// One cell of Navier-Stokes flow, and its exact derivative.
#include "model/navier_stokes/navier_stokes.h"

typedef double Matrix[GF_ELEMENT_ROWS][GF_ELEMENT_ROWS + 1];

typedef struct {
  double x[2][6], v[2][6], b[2][6], rate[2][6], p[3];
  double corners[2][3], laplacians[6]; // of the straight cell: the gradients of the linear functions, and the
                                       // Laplacians of the quadratic ones
  double drift[2];                     // b in the middle
  double tau[2];                       // the weights of streamline diffusion and of grad-div
  double by_tau[2][12];                // the rows' derivatives by them
} Cell;

static inline void Stabilize(const GfFluid *self, const Cell *c, double bx, double by, double tau[2])
{
  double crossing = 0;
  for (int i = 0; i < 3; i++)
    crossing += (bx * c->corners[0][i] + by * c->corners[1][i]) * (bx * c->corners[0][i] + by * c->corners[1][i]) / 2;
  tau[0] = tau[1] = 0;
  if (!(crossing > 1e-200)) return;
  const double time = 1 / sqrt(crossing), spread = time * (bx * bx + by * by),
               reynolds = spread * self->density / (2 * self->viscosity); // h/|b| and h |b|
  tau[0] = self->streamline_diffusion * time / 2 * GfMin(reynolds / 6, 1);
  tau[1] = self->grad_div * self->density * spread * GfMax(0, GfMin(reynolds - 1, 1));
}

static inline void Gather(const GfFluid *self, int cell, Cell *c)
{
  const int *nodes = self->elements.patch->cells[cell];
  GfGatherCell(nodes, self->points, c->x);
  GfGatherCell(nodes, self->velocity, c->v);
  GfGatherCell(nodes, self->mesh_velocity, c->b);
  GfGatherCell(nodes, self->rate, c->rate);
  const double inverse = 1 / ((c->x[0][1] - c->x[0][0]) * (c->x[1][2] - c->x[1][0]) -
                              (c->x[0][2] - c->x[0][0]) * (c->x[1][1] - c->x[1][0]));
  for (int i = 0; i < 3; i++) {
    c->p[i] = self->pressure[nodes[i]];
    c->corners[0][i] = inverse * (c->x[1][(i + 1) % 3] - c->x[1][(i + 2) % 3]);
    c->corners[1][i] = inverse * (c->x[0][(i + 2) % 3] - c->x[0][(i + 1) % 3]);
  }
  for (int i = 0; i < 6; i++) {
    const int j = i < 3 ? i : (i + 1) % 3;
    c->laplacians[i] =
        (i < 3 ? 4 : 8) * (c->corners[0][i % 3] * c->corners[0][j] + c->corners[1][i % 3] * c->corners[1][j]);
    for (int a = 0; a < 2; a++) c->b[a][i] = c->v[a][i] - c->b[a][i];
  }
  for (int a = 0; a < 2; a++) c->drift[a] = GfSum6(c->b[a], self->shapes[0].values);
  Stabilize(self, c, c->drift[0], c->drift[1], c->tau);
}

typedef struct {
  double weight, g[2][6], along[6], linear[3]; // gradients, derivatives along b, and the pressure's shape functions
  double dv[2][2], strong[2];
} Point;

// Each row is a sum over the test function, its gradient and its derivative along b, of what multiplies them.
static inline void AddDerivative(const GfFluid *self, const double *shape, const Point *p, Cell *c, Matrix matrix)
{
  const double rho = self->density, mu = self->viscosity, shift = self->shifts[0], w = p->weight;
  double inertia[2][16] = {0}, strong[2][16] = {0}, flux[2][2][16] = {0}, divergence[16] = {0};
  for (int a = 0; a < 2; a++) {
    for (int d = 0; d < 2; d++)
      for (int j = 0; j < 6; j++) {
        inertia[a][6 * d + j] =
            rho * (shift * p->dv[a][d] * shape[j] + (a == d) * (self->shifts[1] * shape[j] + shift * p->along[j]));
        strong[a][6 * d + j] = c->tau[0] * (inertia[a][6 * d + j] - (a == d) * shift * mu * c->laplacians[j]);
        divergence[6 * d + j] = shift * p->g[d][j];
        for (int k = 0; k < 2; k++)
          flux[a][k][6 * d + j] =
              shift * (mu * ((a == d) * p->g[k][j] + (k == d) * p->g[a][j]) + (a == k) * c->tau[1] * p->g[d][j] +
                       (k == d) * c->tau[0] * p->strong[a] * shape[j]);
      }
    for (int j = 0; j < 3; j++) {
      flux[a][a][GF_ROW_SCALAR + j] = -shift * p->linear[j];
      strong[a][GF_ROW_SCALAR + j] = shift * c->tau[0] * c->corners[a][j];
    }
  }
  for (int a = 0; a < 2; a++)
    for (int i = 0; i < 6; i++) {
      const double value = w * shape[i], along = w * p->along[i], gx = w * p->g[0][i], gy = w * p->g[1][i];
      for (int j = 0; j < 16; j++)
        matrix[6 * a + i][j] += value * inertia[a][j] + along * strong[a][j] + gx * flux[a][0][j] + gy * flux[a][1][j];
      c->by_tau[0][6 * a + i] += along * p->strong[a];
      c->by_tau[1][6 * a + i] += w * p->g[a][i] * (p->dv[0][0] + p->dv[1][1]);
    }
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 16; j++) matrix[GF_ROW_SCALAR + i][j] -= w * p->linear[i] * divergence[j];
}

// The weights depend on two numbers, so their slopes are differenced.
static inline void AddWeightDerivative(const GfFluid *self, const Cell *c, Matrix matrix)
{
  const double h = 1e-6 * (fabs(c->drift[0]) + fabs(c->drift[1]));
  for (int d = 0; d < 2 && h > 1e-100; d++) {
    double ahead[2], behind[2];
    Stabilize(self, c, c->drift[0] + h * !d, c->drift[1] + h * d, ahead);
    Stabilize(self, c, c->drift[0] - h * !d, c->drift[1] - h * d, behind);
    for (int i = 0; i < 12; i++) {
      const double slope = self->shifts[0] *
                           (c->by_tau[0][i] * (ahead[0] - behind[0]) + c->by_tau[1][i] * (ahead[1] - behind[1])) /
                           (2 * h);
      for (int j = 0; j < 6; j++) matrix[i][6 * d + j] += slope * self->shapes[0].values[j];
    }
  }
}

// Takes the transposed gradient out of the natural condition, and the energy out of a backflow.
static void AddOutlet(const GfFluid *self, Cell *c, int side, double rows[GF_ELEMENT_ROWS], Matrix matrix)
{
  const double *from = GfNodePlaces[side], *to = GfNodePlaces[(side + 1) % 3];
  for (int q = 0; q < GF_EDGE_POINTS; q++) {
    GfShapeTable shape;
    double g[2][6], n[2];
    GfShapeFunctions(
        6, (double[]){from[0] + GfEdgeRule[q][0] * (to[0] - from[0]), from[1] + GfEdgeRule[q][0] * (to[1] - from[1])},
        shape.values, shape.slopes);
    GfGradients(&shape, c->x, g);
    for (int a = 0; a < 2; a++)
      n[a] = (a ? -1 : 1) * GfEdgeRule[q][1] *
             ((to[0] - from[0]) * GfSum6(c->x[1 - a], shape.slopes[0]) +
              (to[1] - from[1]) * GfSum6(c->x[1 - a], shape.slopes[1]));
    const double backflow =
        self->density / 2 * fmin(0, n[0] * GfSum6(c->b[0], shape.values) + n[1] * GfSum6(c->b[1], shape.values));
    for (int i = 0; i < 12; i++) {
      const int a = i / 6;
      const double v = GfSum6(c->v[a], shape.values), test = shape.values[i % 6];
      rows[i] -=
          test * (backflow * v + self->viscosity * (n[0] * GfSum6(c->v[0], g[a]) + n[1] * GfSum6(c->v[1], g[a])));
      for (int j = 0; j < 12 && matrix; j++)
        matrix[i][j] -=
            self->shifts[0] * test *
            (self->viscosity * n[j / 6] * g[a][j % 6] +
             shape.values[j % 6] * ((a == j / 6) * backflow + (backflow < 0) * self->density / 2 * n[j / 6] * v));
    }
  }
}

GF_FLAT_KERNEL bool Integrate(const GfFluid *self, int cell, double *restrict rows, Matrix matrix)
{
  Cell c;
  double steady[2]; // the part of the strong residual that is constant in the cell
  bool is_valid = true;
  Gather(self, cell, &c);
  if (matrix) memset(c.by_tau, 0, sizeof c.by_tau);
  for (int a = 0; a < 2; a++)
    steady[a] = c.corners[a][0] * c.p[0] + c.corners[a][1] * c.p[1] + c.corners[a][2] * c.p[2] -
                self->viscosity * GfSum6(c.laplacians, c.v[a]);
  for (int q = 0; q < GF_CELL_POINTS; q++) {
    const double *shape = self->shapes[q].values, b[] = {GfSum6(c.b[0], shape), GfSum6(c.b[1], shape)};
    double inertia[2];
    Point p = {.linear = {1 - GfCellRule[q][0] - GfCellRule[q][1], GfCellRule[q][0], GfCellRule[q][1]}};
    p.weight = GfCellRule[q][2] * GfGradients(&self->shapes[q], c.x, p.g);
    is_valid &= p.weight > 0;
    for (int i = 0; i < 6; i++) p.along[i] = b[0] * p.g[0][i] + b[1] * p.g[1][i];
    for (int a = 0; a < 2; a++) {
      for (int k = 0; k < 2; k++) p.dv[a][k] = GfSum6(c.v[a], p.g[k]);
      inertia[a] = self->density * (GfSum6(c.rate[a], shape) + b[0] * p.dv[a][0] + b[1] * p.dv[a][1]) -
                   (self->force ? self->force[cell][q][a] : 0);
      p.strong[a] = inertia[a] + steady[a];
    }
    if (matrix) {
      AddDerivative(self, shape, &p, &c, matrix);
      continue;
    }
    const double divergence = p.dv[0][0] + p.dv[1][1],
                 isotropic =
                     c.tau[1] * divergence - (c.p[0] * p.linear[0] + c.p[1] * p.linear[1] + c.p[2] * p.linear[2]);
    for (int a = 0; a < 2; a++) {
      double flux[2];
      for (int k = 0; k < 2; k++)
        flux[k] = p.weight *
                  (self->viscosity * (p.dv[a][k] + p.dv[k][a]) + (a == k) * isotropic + c.tau[0] * p.strong[a] * b[k]);
      for (int i = 0; i < 6; i++)
        rows[6 * a + i] += p.weight * inertia[a] * shape[i] + flux[0] * p.g[0][i] + flux[1] * p.g[1][i];
    }
    for (int i = 0; i < 3; i++) rows[GF_ROW_SCALAR + i] -= p.weight * p.linear[i] * divergence;
  }
  if (matrix) AddWeightDerivative(self, &c, matrix);
  for (int side = 0; side < 3; side++)
    if (self->outlets[cell] >> side & 1) AddOutlet(self, &c, side, rows, matrix);
  return is_valid;
}

bool GfFluidCell(const void *model, int cell, double rows[GF_ELEMENT_ROWS], double (*matrix)[GF_ELEMENT_ROWS + 1])
{
  return Integrate(model, cell, rows, matrix);
}
