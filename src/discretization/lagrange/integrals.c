// Quadrature on cells and edges.
#include "discretization/lagrange/lagrange.h"

#define ORBIT(a, weight)                                                                                               \
  {a, a, weight}, {1 - 2 * (a), a, weight},                                                                            \
  {                                                                                                                    \
    a, 1 - 2 * (a), weight                                                                                             \
  }
const double GfCellRule[GF_CELL_POINTS][3] = {{1.0 / 3, 1.0 / 3, 9.0 / 80},
                                              ORBIT(0.10128650732345634, 0.06296959027241358),
                                              ORBIT(0.47014206410511509, 0.06619707639425309)};
const double GfEdgeRule[GF_EDGE_POINTS][2] = {
    {0.11270166537925831, 5.0 / 18}, {0.5, 8.0 / 18}, {0.88729833462074169, 5.0 / 18}};

void GfEdgeShape(bool has_middle, double s, double values[3], double slopes[3])
{
  double all[6], derivatives[2][6];
  GfShapeFunctions(has_middle ? 6 : 3, (double[]){s, 0}, all, derivatives);
  for (int i = 0; i < 3; i++) {
    values[i] = all[i + i / 2];
    slopes[i] = derivatives[0][i + i / 2];
  }
}

void GfEdgePoint(bool has_middle, double (*points)[2], const int nodes[3], int point, double values[3], double x[2],
                 double normal[2])
{
  double slopes[3];
  GfEdgeShape(has_middle, GfEdgeRule[point][0], values, slopes);
  for (int a = 0; a < 2; a++) {
    x[a] = normal[a] = 0;
    for (int i = 0; i < 3; i++) {
      x[a] += values[i] * points[nodes[i]][a];
      normal[a] += (a ? -1 : 1) * GfEdgeRule[point][1] * slopes[i] * points[nodes[i]][1 - a];
    }
  }
}

bool GfPatchEdge(const GfLagrange *patch, int edge, int nodes[3])
{
  GfEdgeNodes(patch->mesh, edge, nodes);
  for (int i = 0; i < 3; i++) nodes[i] = patch->local[nodes[i]];
  return nodes[2] >= 0;
}

GfErrorCode GfLagrangeInnerProduct(const GfSpace *space, const double *a, const double *b, double *sum)
{
  const GfLagrange *patch = space->discretization->self;
  const int width = space->components;
  GF_FREED double *first = NULL, *second = NULL;
  GfAllocate(width * patch->node_count, &first);
  GfAllocate(width * patch->node_count, &second);
  GfCall(GfLagrangeLoad(space, a, first));
  GfCall(GfLagrangeLoad(space, b, second));
  for (int cell = 0; cell < patch->cell_count; cell++)
    for (int q = 0; q < GF_CELL_POINTS && GfOwnsCell(patch, cell); q++) {
      double values[6];
      const double weight = GfCellRule[q][2] * GfMapPoint(patch->mesh, patch->cell_numbers[cell], GfCellRule[q],
                                                          (double[2]){0}, (double[2][2]){0});
      GfShapeFunctions(6, GfCellRule[q], values, NULL);
      for (int c = 0; c < width; c++) {
        double u = 0, v = 0;
        for (int i = 0; i < 6; i++) {
          u += values[i] * first[width * patch->cells[cell][i] + c];
          v += values[i] * second[width * patch->cells[cell][i] + c];
        }
        *sum += (c < space->normal_components ? 1 : 2) * weight * u * v;
      }
    }
  return GF_SUCCESS;
}

GfErrorCode GfFieldIntegrateBoundary(GfField variable, const char *boundary, double integrals[], double *length)
{
  GF_ENTRY;
  GfCheckVariable(variable);
  GfCheckLagrange(variable->space->discretization);
  GfCheckArgument(integrals && variable->space->shape < GF_NUMBER,
                  "GfFieldIntegrateBoundary: pass a variable on the nodes, and room for its integrals");
  const GfLagrange *patch = variable->space->discretization->self;
  const int width = variable->space->components;
  GF_FREED double *nodal = NULL;
  double sums[GF_MAX_COMPONENTS + 1] = {0};
  int index;
  GfCall(GfLabelsFind(&variable->space->discretization->grid->boundaries, "boundary", boundary, &index));
  GfAllocate(width * patch->node_count, &nodal);
  GfCall(GfLagrangeLoad(variable->space, variable->data, nodal));
  const GfList *edges = &patch->mesh->boundaries[index];
  for (int n = 0; n < GF_EDGE_POINTS * edges->count; n++) {
    double values[3], x[2], normal[2];
    int nodes[3];
    if (!GfPatchEdge(patch, edges->items[n / GF_EDGE_POINTS], nodes) ||
        nodes[2] >= patch->owned[GfContextOf(variable)->rank][1])
      continue;
    GfEdgePoint(true, patch->points, nodes, n % GF_EDGE_POINTS, values, x, normal);
    sums[width] += hypot(normal[0], normal[1]);
    for (int i = 0; i < 3 * width; i++)
      sums[i / 3] += hypot(normal[0], normal[1]) * values[i % 3] * nodal[width * nodes[i % 3] + i / 3];
  }
  GfCall(GfReduce(GfContextOf(variable), MPI_SUM, width + 1, sums));
  memcpy(integrals, sums, sizeof(double) * width);
  if (length) *length = sums[width];
  return GF_SUCCESS;
}
