// The place of a variable on a staggered grid: the middles of its cells, or of the faces of a wall.
//
// All components are brought to those points, one axis at a time, and linearly. An input on a wall fills the two layers
// next to it, from which the operator's probe gets the very values back.
#include "coupler/channel.h"
#include "discretization/staggered/staggered.h"

// The points along one axis that a site has to do with.
typedef struct {
  int count, indices[2];
  double weights[2];
} Share;

static double Middle(const GfAxis *axis, int cell)
{
  return (axis->nodes[cell] + axis->nodes[cell + 1]) / 2;
}

static double Width(const GfAxis *axis, int cell)
{
  return axis->nodes[cell + 1] - axis->nodes[cell];
}

static Share ShareAcrossWall(const GfAxis *axis, int side, bool is_nodal, bool is_input, int index)
{
  const int last = axis->cells - !is_nodal, depth = side ? last - index : index;
  if (depth > 1) return (Share){0};
  if (is_input || last == 0) return (Share){1, {0}, {1}};
  if (is_nodal) return (Share){1, {0}, {depth == 0}};
  const double near = Width(axis, side ? last : 0), far = Width(axis, side ? last - 1 : 1), lever = near / (near + far);
  return (Share){1, {0}, {depth ? -lever : 1 + lever}};
}

static Share ShareAlong(const GfAxis *axis, bool is_nodal, bool is_input, int index)
{
  const int cells = axis->cells;
  if (!is_nodal) return (Share){1, {index}, {1}};
  const int below = (index + cells - 1) % cells, above = index % cells;
  const bool is_end = !axis->periodic && above == 0;
  const int only = index ? below : above, next = index ? below - 1 : 1;
  if (!is_input) return is_end ? (Share){1, {only}, {0.5}} : (Share){2, {below, above}, {0.5, 0.5}};
  if (is_end && cells == 1) return (Share){1, {0}, {1}};
  const int first = is_end ? only : below, second = is_end ? next : above;
  const double share = (is_end ? -1 : 1) * Width(axis, first) / (Width(axis, first) + Width(axis, second));
  return (Share){2, {first, second}, {1 - share, share}};
}

typedef struct {
  GfChannel *channel;
  const GfLattice *lattice;
  int across, side; // the wall's axis, or -1; and its end
} Layer;

static PetscInt NumberOf(const Layer *layer, const int indices[3])
{
  PetscInt number = 0;
  for (int a = layer->lattice->dimension - 1; a >= 0; a--)
    if (a != layer->across) number = number * layer->lattice->axes[a].cells + indices[a];
  return number;
}

static GfErrorCode AddSite(const Layer *layer, int component, int location, GfSite site, PetscInt slot,
                           GfRecords *entries)
{
  const GfChannel *channel = layer->channel;
  const bool is_outward = channel->width < channel->field->space->components;
  const int dimension = layer->lattice->dimension;
  Share shares[3] = {0};
  for (int a = 0; a < dimension; a++) {
    const GfAxis *axis = &layer->lattice->axes[a];
    const int index = axis->start + site.i[a];
    shares[a] = a == layer->across
                    ? ShareAcrossWall(axis, layer->side, GF_IS_NODAL(location, a), channel->is_input, index)
                    : ShareAlong(axis, GF_IS_NODAL(location, a), channel->is_input, index);
  }
  for (int corner = 0; corner < 1 << dimension; corner++) {
    double weight = is_outward && !layer->side ? -1 : 1;
    int indices[3] = {0};
    for (int a = 0; a < dimension; a++) {
      const int k = corner >> a & 1;
      weight *= k < shares[a].count ? shares[a].weights[k] : 0;
      indices[a] = shares[a].indices[k];
    }
    GfCall(
        GfWeightsAdd(entries, slot, channel->width * NumberOf(layer, indices) + (is_outward ? 0 : component), weight));
  }
  return GF_SUCCESS;
}

static GfErrorCode AddComponent(const Layer *layer, int component, GfRecords *entries)
{
  const GfLayout layout = GfLayoutOf(layer->lattice, layer->channel->field->space->shape);
  const GfRange range = GfOwned(layer->lattice, layout.locations[component]);
  GF_FREED PetscInt *slots = NULL;
  PetscInt n = 0;
  GfAllocate(GfRangeSize(range), &slots);
  GfListSlots(layer->lattice, &layout, component, slots);
  GF_FOR_SITES (site, layer->lattice, range)
    GfCall(AddSite(layer, component, layout.locations[component], site, slots[n++], entries));
  return GF_SUCCESS;
}

static void AddPoint(const Layer *layer, const int indices[3], GfCell *cell)
{
  for (int a = 0; a < layer->lattice->dimension; a++) {
    const GfAxis *axis = &layer->lattice->axes[a];
    cell->nodes[cell->count][a] =
        a == layer->across ? axis->nodes[layer->side * axis->cells] : Middle(axis, indices[a]);
  }
  cell->points[cell->count++] = NumberOf(layer, indices);
}

static GfErrorCode AddCell(const Layer *layer, GfSite site, double measure)
{
  const GfLattice *lattice = layer->lattice;
  GfPlace *place = &layer->channel->place;
  GfCell cell = {.kind = GF_BOX_CELL};
  int indices[3] = {0};
  for (int a = 0; a < lattice->dimension; a++) indices[a] = lattice->axes[a].start + site.i[a];
  AddPoint(layer, indices, &cell);
  cell.key = cell.points[0];
  cell.box = GfBoxAround(1, cell.nodes);
  for (int a = 0; a < lattice->dimension; a++) {
    const int index = indices[a];
    if (a == layer->across) continue;
    cell.dimension++;
    cell.box.lower[a] = lattice->axes[a].nodes[index];
    cell.box.upper[a] = lattice->axes[a].nodes[index + 1];
    for (int step = -1; step <= 1; step += 2) {
      indices[a] = GfMax(0, GfMin(index + step, lattice->axes[a].cells - 1));
      AddPoint(layer, indices, &cell);
    }
    indices[a] = index;
  }
  GfPlacePoint point = {cell.key, .weight = lattice->sweep * measure};
  memcpy(point.position, cell.nodes[0], sizeof(GfPoint));
  if (cell.dimension) GfCall(GfRecordsAppend(&place->cells, &cell));
  return GfRecordsAppend(&place->points, &point);
}

GfErrorCode GfSurveyLattice(GfChannel *channel, GfRecords *entries)
{
  const GfSpace *space = channel->field->space;
  const GfLattice *lattice = GfLatticeOf(space->discretization);
  const int wall = channel->boundary, across = wall < 0 ? -1 : wall / 2;
  const Layer layer = {channel, lattice, across, wall > 0 && wall % 2};
  const GfRange range = wall < 0 ? GfOwned(lattice, GF_CELL) : GfWall(lattice, GF_FACE(across), wall);
  if (lattice->grid->kind != GF_GRID_BOX) channel->place.coordinates = 1 + (int)lattice->grid->kind;
  for (int c = 0; c < space->components; c++)
    if (channel->width == space->components || c == across) GfCall(AddComponent(&layer, c, entries));
  GF_FOR_SITES (site, lattice, range)
    GfCall(AddCell(&layer, site,
                   wall < 0 ? GfVolume(lattice, GF_CELL, site) : GfArea(lattice, GF_FACE(across), across, site)));
  return GF_SUCCESS;
}
