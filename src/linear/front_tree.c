// From a matrix's pattern to its fronts. The work is done on nodes: sets of unknowns whose rows have one pattern. They are
// ordered for little fill, by minimum degree or nested dissection; the elimination tree follows, and a child joins its
// parent where that stores few more zeros.
#include "linear/fronts.h"

typedef struct {
  int count;
  int *of_unknowns, *sizes;
  PetscInt *starts, *neighbors;
  int *parents;      // in the elimination tree
  int **borders;     // the later nodes that each has become coupled to, up to a negative entry
  int *border_sizes; // in unknowns
} Nodes;

static void ClearNodes(Nodes *nodes)
{
  for (int n = 0; n < nodes->count && nodes->borders; n++) free(nodes->borders[n]);
  void *arrays[] = {nodes->of_unknowns, nodes->sizes,   nodes->starts,      nodes->neighbors,
                    nodes->parents,     nodes->borders, nodes->border_sizes};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
}

void GfFrontTreeClear(GfFrontTree *tree)
{
  void *arrays[] = {tree->parents, tree->pivots, tree->borders, tree->pivot_starts, tree->border_starts, tree->mirrors};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  *tree = (GfFrontTree){0};
}

// An equal row is among a row's own columns, since each has its diagonal.
static GfErrorCode GroupRows(PetscInt size, const PetscInt starts[], const PetscInt columns[], Nodes *nodes)
{
  GfAllocate(size, &nodes->of_unknowns);
  for (PetscInt row = 0; row < size; row++) {
    const PetscInt length = starts[row + 1] - starts[row], *own = columns + starts[row];
    PetscInt twin = -1;
    for (PetscInt k = 0; k < length && own[k] < row && twin < 0; k++)
      if (starts[own[k] + 1] - starts[own[k]] == length &&
          !memcmp(own, columns + starts[own[k]], sizeof(PetscInt) * length))
        twin = own[k];
    nodes->of_unknowns[row] = twin < 0 ? nodes->count++ : nodes->of_unknowns[twin];
  }
  return GF_SUCCESS;
}

// Sets the sizes and the neighbours, for the numbers that the nodes now have.
static GfErrorCode Connect(PetscInt size, const PetscInt starts[], const PetscInt columns[], Nodes *nodes)
{
  GF_FREED PetscInt *rows = NULL; // one of each
  GF_FREED int *marks = NULL;
  size_t room = 0;
  void *arrays[] = {&nodes->sizes, &nodes->starts, &nodes->neighbors};
  for (int n = 0; n < GF_LENGTH(arrays); n++) GfFree(arrays[n]);
  GfAllocate(nodes->count, &rows);
  GfAllocate(nodes->count, &marks);
  GfAllocate(nodes->count, &nodes->sizes);
  GfAllocate(nodes->count + 1, &nodes->starts);
  for (PetscInt row = 0; row < size; row++) {
    if (!nodes->sizes[nodes->of_unknowns[row]]++) room += starts[row + 1] - starts[row];
    rows[nodes->of_unknowns[row]] = row;
  }
  GfAllocate(room, &nodes->neighbors);
  for (int n = 0; n < nodes->count; n++) {
    PetscInt end = nodes->starts[n];
    for (PetscInt k = starts[rows[n]]; k < starts[rows[n] + 1]; k++) {
      const int neighbor = nodes->of_unknowns[columns[k]];
      if (marks[neighbor] != n + 1) nodes->neighbors[end++] = neighbor;
      marks[neighbor] = n + 1;
    }
    nodes->starts[n + 1] = end;
  }
  return GF_SUCCESS;
}

// Numbers the nodes in an order of little fill.
static GfErrorCode Renumber(PetscInt size, Nodes *nodes)
{
#ifdef PETSC_HAVE_SUITESPARSE
  MatOrderingType method = MATORDERINGAMD;
#else
  MatOrderingType method = MATORDERINGND;
#endif
  GF_FREED int *numbers = NULL;
  GF_NUMBERS(zeros, nodes->starts[nodes->count]);
  GF_PETSC_RELEASED Mat graph = NULL;
  GF_PETSC_RELEASED IS rows = NULL, columns = NULL;
  const PetscInt *order;
  GfAllocate(nodes->count, &numbers);
  for (int n = 0; n < nodes->count; n++)
    GfPetsc(PetscSortInt(nodes->starts[n + 1] - nodes->starts[n], nodes->neighbors + nodes->starts[n]));
  GfPetsc(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, nodes->count, nodes->count, nodes->starts, nodes->neighbors, zeros,
                                    &graph));
  GfPetsc(MatSetOption(graph, MAT_STRUCTURALLY_SYMMETRIC, PETSC_TRUE));
  GfPetsc(MatGetOrdering(graph, method, &rows, &columns));
  GfPetsc(ISGetIndices(rows, &order));
  for (int n = 0; n < nodes->count; n++) numbers[order[n]] = n;
  GfPetsc(ISRestoreIndices(rows, &order));
  for (PetscInt row = 0; row < size; row++) nodes->of_unknowns[row] = numbers[nodes->of_unknowns[row]];
  return GF_SUCCESS;
}

// Lists of the children of each node.
typedef struct {
  int first_child, next_sibling; // one more than those, or 0
} Family;

// A node's border is its later neighbours and its children's borders, and the first of it is its parent.
static GfErrorCode Eliminate(Nodes *nodes, Family families[])
{
  GF_FREED int *marks = NULL, *list = NULL;
  GfAllocate(nodes->count, &marks);
  GfAllocate(nodes->count, &list);
  GfAllocate(nodes->count, &nodes->parents);
  GfAllocate(nodes->count, &nodes->borders);
  GfAllocate(nodes->count, &nodes->border_sizes);
  for (int n = 0; n < nodes->count; n++) {
    int length = 0, parent = INT_MAX;
    marks[n] = n + 1;
    for (PetscInt k = nodes->starts[n]; k < nodes->starts[n + 1]; k++)
      if (nodes->neighbors[k] > n) marks[list[length++] = (int)nodes->neighbors[k]] = n + 1;
    for (int child = families[n].first_child; child; child = families[child - 1].next_sibling)
      for (const int *other = nodes->borders[child - 1]; *other >= 0; other++)
        if (marks[*other] != n + 1) marks[list[length++] = *other] = n + 1;
    GfAllocate(length + 1, &nodes->borders[n]);
    for (int k = 0; k < length; k++) {
      nodes->borders[n][k] = list[k];
      nodes->border_sizes[n] += nodes->sizes[list[k]];
      parent = GfMin(parent, list[k]);
    }
    nodes->borders[n][length] = -1;
    nodes->parents[n] = length ? parent : -1;
    if (!length) continue;
    families[n].next_sibling = families[parent].first_child;
    families[parent].first_child = n + 1;
  }
  return GF_SUCCESS;
}

// A child joins its parent's front where that stores few more zeros. `heads` receives the last node of each one's front.
static GfErrorCode Amalgamate(const Nodes *nodes, const Family families[], int heads[])
{
  static const double FEW_PIVOTS = 6, FEW_ZEROS = 0.06; // the second is a share of the front's entries
  GF_NUMBERS(pivots, nodes->count);
  GF_NUMBERS(zeros, nodes->count);
  for (int n = 0; n < nodes->count; n++) {
    heads[n] = n;
    pivots[n] = nodes->sizes[n];
    for (int next = families[n].first_child; next; next = families[next - 1].next_sibling) {
      const int child = next - 1;
      const double both = pivots[child] + pivots[n], entries = both * (both / 2 + nodes->border_sizes[n]);
      const double wasted =
          zeros[child] + zeros[n] + pivots[child] * (pivots[n] + nodes->border_sizes[n] - nodes->border_sizes[child]);
      if (both > FEW_PIVOTS && wasted > FEW_ZEROS * entries) continue;
      heads[child] = n;
      pivots[n] = both;
      zeros[n] = wasted;
    }
  }
  for (int n = nodes->count; n-- > 0;) heads[n] = heads[heads[n]];
  return GF_SUCCESS;
}

// Numbers the fronts so that each follows all its descendants directly, and gives each node its front's number.
static GfErrorCode NumberFronts(const Nodes *nodes, const int heads[], int fronts[], GfFrontTree *tree)
{
  GF_FREED int *below = NULL; // how many fronts a head's subtree has; and then, the end of those not yet numbered
  GfAllocate(nodes->count, &below);
  for (int n = 0; n < nodes->count; n++) {
    if (heads[n] != n) continue;
    below[n]++;
    tree->count++;
    if (nodes->parents[n] >= 0) below[heads[nodes->parents[n]]] += below[n];
  }
  GfAllocate(tree->count, &tree->parents);
  for (int n = nodes->count, of_roots = tree->count; n-- > 0;) {
    fronts[n] = fronts[heads[n]];
    if (heads[n] != n) continue;
    int *end = nodes->parents[n] < 0 ? &of_roots : &below[heads[nodes->parents[n]]];
    fronts[n] = *end - 1;
    *end -= below[n];
    below[n] = fronts[n];
    tree->parents[fronts[n]] = nodes->parents[n] < 0 ? -1 : fronts[nodes->parents[n]];
  }
  return GF_SUCCESS;
}

// The unknowns of a node follow one another among the pivots, and a border has them in the order of those.
static GfErrorCode ListUnknowns(const Nodes *nodes, const int heads[], const int fronts[], GfFrontTree *tree)
{
  GF_FREED PetscInt *ends = NULL, *filled = NULL;
  GfAllocate(nodes->count, &ends);
  GfAllocate(tree->count, &filled);
  GfAllocate(tree->count + 1, &tree->pivot_starts);
  GfAllocate(tree->count + 1, &tree->border_starts);
  for (int n = 0; n < nodes->count; n++) {
    tree->pivot_starts[fronts[n] + 1] += nodes->sizes[n];
    if (heads[n] == n) tree->border_starts[fronts[n] + 1] = nodes->border_sizes[n];
  }
  for (int f = 0; f < tree->count; f++) {
    tree->pivot_starts[f + 1] += tree->pivot_starts[f];
    tree->border_starts[f + 1] += tree->border_starts[f];
  }
  GfAllocate(tree->size, &tree->pivots);
  GfAllocate(tree->border_starts[tree->count], &tree->borders);
  for (int n = 0; n < nodes->count; n++) {
    ends[n] = (PetscInt)tree->pivot_starts[fronts[n]] + filled[fronts[n]];
    filled[fronts[n]] += nodes->sizes[n];
  }
  for (PetscInt row = 0; row < tree->size; row++) tree->pivots[ends[nodes->of_unknowns[row]]++] = row;
  for (int n = 0; n < nodes->count; n++) {
    PetscInt *border = tree->borders + tree->border_starts[fronts[n]], length = 0;
    if (heads[n] != n) continue;
    for (const int *other = nodes->borders[n]; *other >= 0; other++)
      for (PetscInt place = ends[*other] - nodes->sizes[*other]; place < ends[*other]; place++)
        border[length++] = place;
    GfPetsc(PetscSortInt(length, border));
    for (PetscInt k = 0; k < length; k++) border[k] = tree->pivots[border[k]];
  }
  return GF_SUCCESS;
}

// The rows are sorted, so each one's mirror images come up in their order.
static GfErrorCode FindMirrors(const PetscInt starts[], const PetscInt columns[], GfFrontTree *tree)
{
  GF_FREED PetscInt *next = NULL;
  GfAllocate(tree->size, &next);
  GfAllocate(starts[tree->size], &tree->mirrors);
  memcpy(next, starts, sizeof(PetscInt) * tree->size);
  for (PetscInt row = 0; row < tree->size && tree->mirrors; row++)
    for (PetscInt k = starts[row]; k < starts[row + 1] && tree->mirrors; k++) {
      const PetscInt mirror = tree->mirrors[k] = next[columns[k]]++;
      if (mirror == starts[columns[k] + 1] || columns[mirror] != row) GfFree(&tree->mirrors);
    }
  return GF_SUCCESS;
}

GfErrorCode GfFrontTreeCreate(PetscInt size, const PetscInt starts[], const PetscInt columns[], GfFrontTree *tree)
{
  GF_SCOPED(ClearNodes) Nodes nodes = {0};
  GF_FREED Family *families = NULL;
  GF_FREED int *heads = NULL, *fronts = NULL;
  tree->size = size;
  GfCall(FindMirrors(starts, columns, tree));
  if (!tree->mirrors) return GF_SUCCESS;
  GfCall(GroupRows(size, starts, columns, &nodes));
  GfCall(Connect(size, starts, columns, &nodes));
  GfCall(Renumber(size, &nodes));
  GfCall(Connect(size, starts, columns, &nodes));
  GfAllocate(nodes.count, &families);
  GfAllocate(nodes.count, &heads);
  GfAllocate(nodes.count, &fronts);
  GfCall(Eliminate(&nodes, families));
  GfCall(Amalgamate(&nodes, families, heads));
  GfCall(NumberFronts(&nodes, heads, fronts, tree));
  return ListUnknowns(&nodes, heads, fronts, tree);
}
