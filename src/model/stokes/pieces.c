// Within a block, cells are joined along their links from the strongest down, as in Kruskal's algorithm. Two groups stay
// apart if the link between them is far weaker than the strongest in each. So every piece has one strong core, from
// which the strength falls outwards; that is the condition for a Poincaré inequality that does not depend on the
// contrast (Pechstein and Scheichl 2013, IMA J. Numer. Anal. 33, 652).
#include "model/stokes/pieces.h"

static const double WEAK = 0.1;      // of the strongest link
static const double MOST_PIECES = 2; // for each block; beyond that, only ever weaker links divide

typedef struct {
  double strength;
  int cells[2];
} Link;

typedef struct {
  int parent, number;
  double strongest;
} Group;

void GfPiecesClear(GfPieces *pieces)
{
  GfPlanesClear(&pieces->numbers);
}

static int CompareLinks(const void *a, const void *b)
{
  const Link *first = a, *second = b;
  if (first->strength != second->strength) return first->strength > second->strength ? -1 : 1;
  return first->cells[0] != second->cells[0] ? first->cells[0] - second->cells[0] : first->cells[1] - second->cells[1];
}

static Group *Find(Group *groups, int n)
{
  while (groups[n].parent != n) n = groups[n].parent = groups[groups[n].parent].parent;
  return &groups[n];
}

// Makes each cell of a block a group, and lists the links between them. Returns their number.
static int ListLinks(const GfPlanes *strengths, GfRange block, Group *groups, Link *links)
{
  const GfLattice *lattice = strengths->lattice;
  const int width = block.upper[0] - block.lower[0], steps[] = {1, width, width * (block.upper[1] - block.lower[1])};
  int count = 0, n = 0;
  GF_FOR_SITES (cell, lattice, block) {
    groups[n] = (Group){n};
    for (int a = 0; a < lattice->dimension; a++) {
      const double *face = strengths->p[a] + cell.at;
      groups[n].strongest = GfMax(groups[n].strongest, GfMax(face[0], face[lattice->stride[a]]));
      if (cell.i[a] > block.lower[a]) links[count++] = (Link){face[0], {n - steps[a], n}};
    }
    n++;
  }
  return count;
}

static void CutBlock(const GfPlanes *strengths, GfRange block, double weak, Group *groups, Link *links,
                     GfPieces *pieces)
{
  const int count = ListLinks(strengths, block, groups, links);
  double strongest = 0, weakest = INFINITY;
  for (int n = 0; n < GfRangeSize(block); n++) strongest = GfMax(strongest, groups[n].strongest);
  for (int l = 0; l < count; l++) weakest = GfMin(weakest, links[l].strength);
  if (weakest < weak * strongest) qsort(links, count, sizeof *links, CompareLinks); // or all will join in any order
  for (const Link *link = links; link < links + count; link++) {
    Group *first = Find(groups, link->cells[0]), *second = Find(groups, link->cells[1]);
    if (link->strength < weak * GfMin(first->strongest, second->strongest)) continue;
    first->strongest = GfMax(first->strongest, second->strongest);
    second->parent = first->parent;
  }
  int n = 0;
  GF_FOR_SITES (cell, strengths->lattice, block) {
    Group *group = Find(groups, n++);
    if (!group->number) group->number = (int)++pieces->count;
    pieces->numbers.p[0][cell.at] = group->number;
  }
}

// This rank's number of blocks along each axis, for blocks that are about as long as they are wide.
static void CountBlocks(const GfLattice *lattice, double blocks, int counts[3])
{
  double spacings[3], widths[3] = {1, 1, 1};
  for (int a = 0; a < lattice->dimension; a++)
    spacings[a] = GfAxisScale(lattice->grid, a) * GfGridExtent(lattice->grid, a) / lattice->axes[a].cells;
  const double finest = fmin(spacings[0], fmin(spacings[1], spacings[lattice->dimension - 1]));
  double total = INFINITY;
  for (int growth = 0; total > GfMax(blocks, 1); growth++) {
    const double length = finest * pow(1.03, growth);
    total = 1;
    for (int a = 0; a < lattice->dimension; a++) {
      widths[a] = fmin(fmax(length / spacings[a], 2), lattice->axes[a].cells);
      total *= lattice->axes[a].cells / widths[a];
    }
  }
  for (int a = 0; a < 3; a++)
    counts[a] = lattice->axes[a].count ? GfMax(1, (int)lround(lattice->axes[a].count / widths[a])) : 0;
}

static GfErrorCode CutBlocks(const GfPlanes *strengths, const int counts[3], double weak, GfPieces *pieces)
{
  const GfLattice *lattice = strengths->lattice;
  const GfRange all = {.upper = {counts[0], counts[1], counts[2]}};
  GF_FREED Group *groups = NULL;
  GF_FREED Link *links = NULL;
  size_t largest = 1;
  for (int a = 0; a < 3; a++) largest *= lattice->axes[a].count / GfMax(counts[a], 1) + 1;
  GfAllocate(largest, &groups);
  GfAllocate(3 * largest, &links);
  pieces->count = 0;
  GF_FOR_SITES (place, lattice, all) {
    GfRange block;
    for (int a = 0; a < 3; a++) {
      block.lower[a] = (int)((int64_t)lattice->axes[a].count * place.i[a] / counts[a]);
      block.upper[a] = (int)((int64_t)lattice->axes[a].count * (place.i[a] + 1) / counts[a]);
    }
    CutBlock(strengths, block, weak, groups, links, pieces);
  }
  double totals[] = {pieces->count, GfRangeSize(all)};
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, totals));
  pieces->total = (PetscInt)totals[0];
  pieces->blocks = (PetscInt)totals[1];
  return GF_SUCCESS;
}

GfErrorCode GfCutIntoPieces(const GfPlanes *links, double blocks, GfPieces *pieces)
{
  GfLattice *lattice = links->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  int counts[3];
  CountBlocks(lattice, blocks, counts);
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &pieces->numbers));
  double weak = WEAK;
  do {
    GfCall(CutBlocks(links, counts, weak, pieces));
    weak *= sqrt(WEAK);
  } while (pieces->total > MOST_PIECES * pieces->blocks);
  GfMpi(MPI_Scan(&pieces->count, &pieces->first, 1, MPIU_INT, MPI_SUM, lattice->context->comm));
  pieces->first -= pieces->count;
  GF_FOR_SITES (cell, lattice, cells) pieces->numbers.p[0][cell.at] += pieces->first;
  return GfPlanesExchange(&pieces->numbers, 1);
}
