// Which nodes share a cell, and the colours that let a Jacobian be differenced many columns at a time: a greedy colouring
// at distance two, of the graph between the nodes and the corners of their cells.
#include "discretization/lagrange/lagrange.h"

void GfGraphClear(GfGraph *graph)
{
  GfFree(&graph->starts);
  GfFree(&graph->nodes);
}

// The cells of the patch around each node.
static GfErrorCode ListStars(const GfMesh *mesh, const GfNodes *nodes, GfGraph *stars)
{
  const int slot_count = mesh->cell_count * nodes->per_cell;
  GfAllocate(nodes->count + 2, &stars->starts);
  GfAllocate(slot_count, &stars->nodes);
  for (int slot = 0; slot < slot_count; slot++) stars->starts[nodes->of_cells[slot] + 2]++;
  for (int n = 0; n < nodes->count; n++) stars->starts[n + 2] += stars->starts[n + 1];
  for (int slot = 0; slot < slot_count; slot++)
    stars->nodes[stars->starts[nodes->of_cells[slot] + 1]++] = slot / nodes->per_cell;
  return GF_SUCCESS;
}

GfErrorCode GfGraphCreate(const GfMesh *mesh, const GfNodes *rows, const GfNodes *columns, GfGraph *graph)
{
  GF_SCOPED(GfGraphClear) GfGraph stars = {0};
  GF_SCOPED(GfListClear) GfList list = {0};
  GF_FREED int *latest = NULL; // one more than the latest row that has each column
  GfCall(ListStars(mesh, rows, &stars));
  GfAllocate(columns->count, &latest);
  GfAllocate(rows->owned + 1, &graph->starts);
  for (int row = 0; row < rows->owned; row++) {
    for (PetscInt s = stars.starts[row]; s < stars.starts[row + 1]; s++)
      for (int j = 0; j < columns->per_cell; j++) {
        const int column = GfNodesOfCell(columns, stars.nodes[s])[j];
        if (latest[column] <= row) GfCall(GfListAppend(&list, 1, &column));
        latest[column] = row + 1;
      }
    graph->starts[row + 1] = list.count;
  }
  graph->nodes = list.items;
  list.items = NULL;
  return GF_SUCCESS;
}

// The nodes, then the unsplit corners of the mesh, with an edge between each corner and each node of a cell.
static GfErrorCode CreateAdjacency(const GfLagrange *lagrange, const GfNodes *corners, Mat *adjacency)
{
  const GfNodes *kinds[] = {lagrange->nodes, corners};
  MPI_Comm comm = lagrange->mesh->context->comm;
  GF_RECORDS(columns, PetscInt);
  GF_FREED PetscInt *starts = NULL;
  PetscInt end, size = kinds[0]->owned + kinds[1]->owned, row = 0;
  GfMpi(MPI_Scan(&size, &end, 1, MPIU_INT, MPI_SUM, comm));
  GfAllocate(size + 1, &starts);
  for (int kind = 0; kind < 2; kind++) {
    GF_SCOPED(GfGraphClear) GfGraph graph = {0};
    GF_FREED PetscInt *rows = NULL;
    GfCall(GfListRows(kinds[!kind], 1, kind ? end - size : end - corners->owned, &rows));
    GfCall(GfGraphCreate(lagrange->mesh, kinds[kind], kinds[!kind], &graph));
    for (int n = 0; n < kinds[kind]->owned; n++, row++) {
      for (PetscInt k = graph.starts[n]; k < graph.starts[n + 1]; k++)
        GfCall(GfRecordsAppend(&columns, &rows[graph.nodes[k]]));
      starts[row + 1] = columns.count;
      GfPetsc(PetscSortInt(columns.count - starts[row], (PetscInt *)columns.items + starts[row]));
    }
  }
  GfPetsc(MatCreate(comm, adjacency));
  GfPetsc(MatSetSizes(*adjacency, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
  GfPetsc(MatSetType(*adjacency, MATAIJ));
  GfPetsc(MatSeqAIJSetPreallocationCSR(*adjacency, starts, columns.items, NULL));
  GfPetsc(MatMPIAIJSetPreallocationCSR(*adjacency, starts, columns.items, NULL));
  return GF_SUCCESS;
}

static void ReleaseColoring(ISColoring *coloring)
{
  (void)GfPetscTry(ISColoringDestroy(coloring));
}

// The cells around a corner have no two nodes of one colour, and the cells around any other node are among those.
static GfErrorCode FindColors(GfLagrange *lagrange)
{
  GF_PETSC_RELEASED Mat adjacency = NULL;
  GF_PETSC_RELEASED MatColoring method = NULL;
  GF_SCOPED(ReleaseColoring) ISColoring coloring = NULL;
  GF_FREED int *colors = NULL;
  const GfNodes *corners;
  const ISColoringValue *values;
  PetscInt count;
  GfCall(GfMeshGetNodes(lagrange->mesh, 0, &corners));
  GfCall(CreateAdjacency(lagrange, corners, &adjacency));
  GfPetsc(MatColoringCreate(adjacency, &method));
  GfPetsc(MatColoringSetType(method, MATCOLORINGGREEDY));
  GfPetsc(MatColoringSetDistance(method, 2));
  GfPetsc(MatColoringApply(method, &coloring));
  GfPetsc(ISColoringGetColors(coloring, NULL, &count, &values));
  GfAllocate(lagrange->nodes->count, &colors);
  for (int n = 0; n < lagrange->nodes->owned; n++) colors[n] = values[n];
  GfCall(GfBroadcast(lagrange->nodes->ghosts, sizeof(int), colors, colors));
  lagrange->color_count = (int)count;
  lagrange->colors = colors;
  colors = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeColor(const GfSpace *space, int reach, int *color_count, int *colors)
{
  GfLagrange *lagrange = GfLagrangeOf(space);
  const int width = space->components;
  if (!lagrange->colors) GfCall(FindColors(lagrange));
  *color_count = width * lagrange->color_count;
  for (PetscInt n = 0; n < space->size; n++) colors[n] = width * lagrange->colors[n / width] + (int)(n % width);
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeMatch(const GfSpace *space, int reach, int color, const GfSpace *rows, PetscInt *columns)
{
  const GfLagrange *lagrange = GfLagrangeOf(space);
  const GfNodes *nodes = lagrange->nodes, *row_nodes = GfLagrangeOf(rows)->nodes;
  for (PetscInt n = 0; n < rows->size; n++) columns[n] = -1;
  for (int slot = 0; slot < lagrange->mesh->cell_count * nodes->per_cell; slot++) {
    const int node = nodes->of_cells[slot], *seers = GfNodesOfCell(row_nodes, slot / nodes->per_cell);
    if (lagrange->colors[node] != color / space->components) continue;
    for (int i = 0; i < row_nodes->per_cell; i++)
      for (int c = 0; c < rows->components && seers[i] < row_nodes->owned; c++)
        columns[seers[i] * rows->components + c] = nodes->naturals[node] + color % space->components * nodes->total;
  }
  return GF_SUCCESS;
}
