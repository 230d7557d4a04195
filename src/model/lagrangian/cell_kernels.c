// The work of a Lagrangian step in its cells and nodes. The operators are the radial lattice's, on moved nodes.
#include "model/lagrangian/lagrangian.h"
#include <float.h>

// The copy lets the compiler keep the material in registers.
#define FOR_CELLS(...)                                                                                                 \
  const GfCells c = *cells;                                                                                            \
  GF_VECTORIZE                                                                                                         \
  for (ptrdiff_t i = c.first; i < c.end; i++) {                                                                        \
    __VA_ARGS__;                                                                                                       \
  }

typedef struct {
  double width, volume, lower, upper, middle; // the last three are areas
} Cell;

GF_INLINE Cell CellAt(const GfCells *c, ptrdiff_t i, double time)
{
  const double below = c->displacement[i] + time * c->velocity[i],
               above = c->displacement[i + 1] + time * c->velocity[i + 1];
  const double a = c->nodes[i] + below, b = c->nodes[i + 1] + above,
               width = (c->nodes[i + 1] - c->nodes[i]) + (above - below);
  const double flat = c->is_flat, cylinder = c->is_cylinder, sphere = c->is_sphere, ends = c->has_end_weights;
  const double lower = flat + a * (cylinder + sphere * a), upper = flat + b * (cylinder + sphere * b);
  const double excess = sphere * width * width * (1.0 / 6), mean = (lower + upper) / 2 - excess;
  return (Cell){width, width * mean, lower, upper, mean + ends * excess};
}

GF_INLINE double Pressure(const GfCells *c, ptrdiff_t i, double *squared_speed)
{
  const GfMaterial *m = &c->material;
  const double rho = c->state[0][i], e = c->state[1][i], rho0 = c->density[i], inverse = 1 / (rho * rho0),
               mu = (rho - rho0) * rho * inverse;
  const double stiff = m->sound_speed * m->sound_speed, bent = 1 - m->gruneisen / 2,
               pole = 1 / (1 + mu * (1 - m->slope));
  const double hugoniot = mu * (1 + mu * bent) * pole * pole, by_energy = (m->gamma - 1) * rho + m->gruneisen * rho0;
  const double pressure = m->pressure + c->added[0][i] + m->bulk_modulus * mu + rho0 * stiff * hugoniot + by_energy * e;
  *squared_speed = c->added[1][i] + m->bulk_modulus * rho * inverse +
                   stiff * pole * ((1 + 2 * mu * bent) * pole - 2 * (1 - m->slope) * hugoniot) + (m->gamma - 1) * e +
                   rho0 * inverse * (by_energy * pressure * rho0 * inverse + 4.0 / 3 * m->shear_modulus);
  return pressure;
}

// The deviator after a time at a velocity, returned to the yield surface; and the growth of the plastic strain.
GF_INLINE double Strain(const GfCells *c, ptrdiff_t i, Cell cell, const double *w, double time, double s[3])
{
  const GfMaterial *m = &c->material;
  const double factor = 2 * m->shear_modulus * time / cell.volume, radial = cell.middle * (w[i + 1] - w[i]),
               total = cell.upper * w[i + 1] - cell.lower * w[i];
  s[0] = c->deviator[3 * i] + factor * (radial - total * (1.0 / 3));
  s[1] = c->deviator[3 * i + 1] + factor * ((total - radial) * (1 - c->is_sphere / 2) - total * (1.0 / 3));
  const double size = sqrt(3 * (s[0] * s[0] + s[0] * s[1] + s[1] * s[1])),
               excess = size - m->yield_stress - m->hardening * c->plastic_strain[i];
  const double flow = GfMax(excess, 0) * (1 / (3 * m->shear_modulus + m->hardening + DBL_MIN));
  const double kept = 1 - 3 * m->shear_modulus * flow / GfMax(size, DBL_MIN);
  s[0] *= kept;
  s[1] *= kept;
  s[2] = -s[0] - s[1];
  return flow;
}

// Christensen's limiter switches it off where the velocity's gradient is smooth.
GF_INLINE double Viscosity(const GfCells *c, ptrdiff_t i, double speed)
{
  const double jump = c->velocity[i] - c->velocity[i + 1], own = -c->gradient[i], below = -c->gradient[i - 1],
               above = -c->gradient[i + 1];
  const double least = GfMin(below, above), limited = GfMin((below + above) / 2, 2 * least),
               share = GfMax(limited, 0) / GfMax(own, DBL_MIN);
  return c->state[0][i] * GfMax(jump, 0) *
         (c->material.linear_viscosity * speed + c->material.quadratic_viscosity * jump) * (1 - GfMin(share, 1));
}

GF_KERNEL void Measure(const GfCells *cells){FOR_CELLS({
  const Cell cell = CellAt(&c, i, 0);
  c.state[0][i] = 1 / (cell.volume * c.inverse_mass[i]);
  c.state[1][i] = c.energy[i];
  c.gradient[i] = (c.velocity[i + 1] - c.velocity[i]) / cell.width;
})}

GF_KERNEL void Rate(const GfCells *cells){FOR_CELLS({
  const Cell cell = CellAt(&c, i, 0);
  double squared_speed;
  c.out[0][i] = Pressure(&c, i, &squared_speed);
  c.out[1][i] = squared_speed;
  const double speed = sqrt(squared_speed),
               damping = c.material.linear_viscosity * speed +
                         2 * c.material.quadratic_viscosity * fabs(c.velocity[i + 1] - c.velocity[i]);
  const double crossing = (damping + sqrt(damping * damping + squared_speed)) / cell.width;
  const double swelling =
      20 * fabs(cell.upper * c.velocity[i + 1] - cell.lower * c.velocity[i]) * c.state[0][i] * c.inverse_mass[i];
  c.out[2][i] = cell.width > 0 ? GfMax(swelling, crossing) : NAN;
})}

GF_KERNEL void Predict(const GfCells *cells){FOR_CELLS({
  const Cell cell = CellAt(&c, i, c.step / 2);
  const double *w = c.velocity + i, radial = cell.middle * (w[1] - w[0]), total = cell.upper * w[1] - cell.lower * w[0];
  const double work = (c.deviator[3 * i] - Viscosity(&c, i, sqrt(c.out[1][i]))) * radial +
                      c.deviator[3 * i + 1] * (total - radial) - c.out[0][i] * total;
  c.state[0][i] = 1 / (cell.volume * c.inverse_mass[i]);
  c.state[1][i] += c.step / 2 * work * c.inverse_mass[i];
})}

GF_KERNEL void Load(const GfCells *cells){FOR_CELLS({
  const Cell cell = CellAt(&c, i, c.step / 2);
  double s[3], squared_speed;
  const double pressure = Pressure(&c, i, &squared_speed);
  Strain(&c, i, cell, c.velocity, c.step / 2, s);
  const double radial = s[0] - pressure - Viscosity(&c, i, sqrt(c.out[1][i])), hoop = s[1] - pressure;
  c.loads[0][i] = hoop * (cell.middle - cell.lower) - radial * cell.middle;
  c.loads[1][i] = hoop * (cell.upper - cell.middle) + radial * cell.middle;
})}

GF_KERNEL void Update(const GfCells *cells, const double *w){FOR_CELLS({
  double s[3];
  c.out[2][i] = c.plastic_strain[i] + Strain(&c, i, CellAt(&c, i, c.step / 2), w, c.step, s);
  c.out[0][i] = c.energy[i] + c.step * (c.loads[0][i] * w[i] + c.loads[1][i] * w[i + 1]) * c.inverse_mass[i];
  GF_FOR_AXES (a, 3) c.out[1][3 * i + a] = s[a];
})}

GF_KERNEL void Accelerate(const GfCells *cells, const double *mass, int count, double *restrict velocity)
{
  const double *old = cells->velocity, *lower = cells->loads[0], *upper = cells->loads[1], step = cells->step;
  for (int i = 0; i < count; i++) velocity[i] = old[i] - 2 * step * (lower[i] + upper[i - 1]) / (mass[i] + mass[i - 1]);
}

void GfMeasureCells(const GfCells *cells)
{
  Measure(cells);
}
void GfRateCells(const GfCells *cells)
{
  Rate(cells);
}
void GfPredictCells(const GfCells *cells)
{
  Predict(cells);
}
void GfLoadCells(const GfCells *cells)
{
  Load(cells);
}
void GfUpdateCells(const GfCells *cells, const double *mean_velocity)
{
  Update(cells, mean_velocity);
}
void GfAccelerateNodes(const GfCells *cells, const double *mass, int count, double *velocity)
{
  Accelerate(cells, mass, count, velocity);
}
