// Gmsh's MSH formats 2 and 4, as text or binary. No count is trusted beyond the bytes that are left.
#include "grid/mesh.h"
#include <ctype.h>

typedef enum { INTEGER, SIZE, REAL } Kind;

typedef struct {
  long tag;
  int index;
} Node;

typedef struct {
  const char *at, *end;
  bool is_binary, is_swapped;
  const char *failure;     // the first; reading then gives zeros
  int version, size_bytes; // 22, 40 or 41
  GfDraft *draft;
  Node *nodes;
  double *heights;
  GfList entities; // dimension, tag and physical group
} Reader;

static void ClearReader(Reader *reader)
{
  free(reader->nodes);
  free(reader->heights);
  free(reader->entities.items);
}

static double Fail(Reader *reader, const char *reason)
{
  if (!reader->failure) reader->failure = reason;
  return 0;
}

static double Text(Reader *reader)
{
  char *stop;
  while (reader->at < reader->end && isspace((unsigned char)*reader->at)) reader->at++;
  if (reader->failure || reader->at >= reader->end) return Fail(reader, "it is truncated");
  const double value = strtod(reader->at, &stop);
  if (stop == reader->at)
    return Fail(reader, *stop == '$' ? "a section is truncated, or shorter than its count"
                                     : "it has text in place of a number");
  reader->at = stop;
  return value;
}

static double Read(Reader *reader, Kind kind)
{
  if (!reader->is_binary) return Text(reader);
  const int size = kind == REAL ? 8 : kind == SIZE ? reader->size_bytes : 4;
  union {
    char bytes[8];
    int32_t small;
    int64_t large;
    double real;
  } value;
  if (reader->failure || reader->end - reader->at < size) return Fail(reader, "it is truncated");
  for (int b = 0; b < size; b++) value.bytes[reader->is_swapped ? size - 1 - b : b] = *reader->at++;
  return kind == REAL ? value.real : size == 4 ? value.small : (double)value.large;
}

static long Whole(Reader *reader, Kind kind)
{
  const double value = Read(reader, kind);
  return (long)(fabs(value) < (kind == SIZE ? 9e15 : INT_MAX) ? value : Fail(reader, "a whole number is out of range"));
}

static int CheckCount(Reader *reader, double count)
{
  return (int)(count >= 0 && 2 * count <= (double)(reader->end - reader->at)
                   ? count
                   : Fail(reader, "a count is beyond the file's size, so it is truncated or damaged"));
}

static int Count(Reader *reader, Kind kind)
{
  return CheckCount(reader, Read(reader, kind));
}

static void Skip(Reader *reader, Kind kind, int count)
{
  for (int n = 0; n < count && !reader->failure; n++) Read(reader, kind);
}

static void EndLine(Reader *reader)
{
  while (reader->at < reader->end && *reader->at != '\n' && *reader->at != '\r') reader->at++;
  if (reader->end - reader->at > 1 && reader->at[0] == '\r' && reader->at[1] == '\n') reader->at++;
  if (reader->at < reader->end) reader->at++;
}

// Version 2 has its counts as text in binary files too.
static int TextCount(Reader *reader)
{
  const int count = CheckCount(reader, Text(reader));
  EndLine(reader);
  return count;
}

static GfErrorCode ReadFormat(Reader *reader)
{
  const double version = Text(reader), is_binary = Text(reader), size = Text(reader);
  GfCheckArgument(reader->failure || (version >= 2 && version < 3) || version == 4 || version == 4.1,
                  "it has the MSH format %g; save it as 2.2 or 4.1", version);
  reader->version = version < 3 ? 22 : version == 4 ? 40 : 41;
  reader->size_bytes = size == 4 ? 4 : 8;
  reader->is_binary = is_binary != 0;
  EndLine(reader);
  if (reader->is_binary) reader->is_swapped = Read(reader, INTEGER) != 1;
  return GF_SUCCESS;
}

static GfErrorCode ReadNames(Reader *reader)
{
  for (int count = TextCount(reader); count-- > 0 && !reader->failure;) {
    const double dimension = Text(reader), tag = fabs(Text(reader));
    const char *first = reader->at;
    struct GfGroup *group;
    EndLine(reader);
    const char *last = reader->at;
    while (first < last && isspace((unsigned char)*first)) first++;
    while (first < last && isspace((unsigned char)last[-1])) last--;
    const bool is_quoted = last - first > 1 && *first == '"' && last[-1] == '"';
    if ((dimension != 1 && dimension != 2) || !(tag < INT_MAX)) continue;
    GfCall(GfDraftGroup(reader->draft, (int)dimension, (long)tag, &group));
    GfFree(&group->name);
    GfAllocate(last - first + 1, &group->name);
    memcpy(group->name, first + is_quoted, last - first - 2 * is_quoted);
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadEntities(Reader *reader, bool is_partitioned)
{
  int counts[4];
  if (is_partitioned) Skip(reader, SIZE, 1);
  if (is_partitioned) Skip(reader, INTEGER, 2 * Count(reader, SIZE));
  for (int dimension = 0; dimension < 4; dimension++) counts[dimension] = Count(reader, SIZE);
  for (int dimension = 0; dimension < 4; dimension++)
    for (int n = 0; n < counts[dimension] && !reader->failure; n++) {
      const int tag = (int)Whole(reader, INTEGER);
      const bool is_cut =
          is_partitioned && Whole(reader, INTEGER) != dimension; // a line between partitions has its surface's groups
      if (is_partitioned) Skip(reader, INTEGER, 1);
      if (is_partitioned) Skip(reader, INTEGER, Count(reader, SIZE));
      Skip(reader, REAL, dimension || reader->version == 40 ? 6 : 3);
      for (int groups = Count(reader, SIZE); groups-- > 0 && !reader->failure;) {
        const int group = abs((int)Whole(reader, INTEGER));
        if (!is_cut) GfCall(GfListAppend(&reader->entities, 3, (int[]){dimension, tag, group}));
      }
      if (dimension) Skip(reader, INTEGER, Count(reader, SIZE));
    }
  return GF_SUCCESS;
}

static int CompareNodes(const void *a, const void *b)
{
  return (((const Node *)a)->tag > ((const Node *)b)->tag) - (((const Node *)a)->tag < ((const Node *)b)->tag);
}

static GfErrorCode ReadNodes(Reader *reader, bool is_parametric)
{
  GfDraft *draft = reader->draft;
  const int version = reader->version, blocks = version == 22 ? 1 : Count(reader, SIZE),
            total = version == 22 ? TextCount(reader) : Count(reader, SIZE);
  GfCheckArgument(!draft->points, "it has two sections of nodes");
  GfAllocate(total, &draft->points);
  GfAllocate(total, &reader->nodes);
  GfAllocate(total, &reader->heights);
  if (version == 41) Skip(reader, SIZE, 2);
  for (int block = 0; block < blocks && !reader->failure; block++) {
    long header[3] = {0};
    for (int n = 0; n < 3 && version > 22; n++) header[n] = Whole(reader, INTEGER);
    const int first = draft->point_count, count = version == 22 ? total : Count(reader, SIZE);
    GfCheckArgument(count <= total - first, "it has more nodes than its count");
    draft->point_count += count;
    for (int n = first; n < first + count && version == 41; n++) reader->nodes[n] = (Node){Whole(reader, SIZE), n};
    for (int n = first; n < first + count; n++) {
      if (version < 41) reader->nodes[n] = (Node){Whole(reader, INTEGER), n};
      for (int a = 0; a < 3; a++) *(a < 2 ? &draft->points[n][a] : &reader->heights[n]) = Read(reader, REAL);
      const long dimension = is_parametric ? Whole(reader, INTEGER) : header[2] ? header[version == 40] : 0;
      Skip(reader, INTEGER, is_parametric);
      Skip(reader, REAL, (int)(dimension % 3));
    }
  }
  qsort(reader->nodes, draft->point_count, sizeof(Node), CompareNodes);
  return GF_SUCCESS;
}

// Reads an element's nodes, and adds it to the draft and to its physical groups.
static GfErrorCode ReadElement(Reader *reader, long type, int group_count, const int *groups)
{
  static const struct {
    int dimension, count;
  } types[] = {[15] = {0, 1}, [1] = {1, 2}, [8] = {1, 3},  [2] = {2, 3},
               [9] = {2, 6},  [3] = {2, 4}, [16] = {2, 8}, [10] = {2, 9}};
  GfDraft *draft = reader->draft;
  int nodes[9];
  if (reader->failure) return GF_SUCCESS;
  GfCheckArgument(type < 4 || type > 19 || (type < GF_LENGTH(types) && types[type].count),
                  "it is a 3D mesh; only 2D meshes can be used");
  GfCheckArgument(type > 0 && type < GF_LENGTH(types), "it has elements of type %ld; save it with order 1 or 2", type);
  for (int i = 0; i < types[type].count; i++) {
    const Node wanted = {Whole(reader, reader->version == 41 ? SIZE : INTEGER)},
               *node = reader->nodes ? bsearch(&wanted, reader->nodes, draft->point_count, sizeof(Node), CompareNodes)
                                     : NULL;
    if (reader->failure) return GF_SUCCESS;
    GfCheckArgument(node, "an element has the node %ld, which is missing; the file is truncated or damaged",
                    wanted.tag);
    nodes[i] = node->index;
  }
  const int first = draft->cells.count / 6;
  if (types[type].dimension == 2) GfCall(GfDraftAddCell(draft, types[type].count, nodes));
  for (int g = 0; g < group_count && types[type].dimension; g++) {
    struct GfGroup *group;
    GfCall(GfDraftGroup(draft, types[type].dimension, groups[g], &group));
    GfCall(types[type].dimension == 1
               ? GfListAppend(&group->members, 2, nodes)
               : GfListAppend(&group->members, draft->cells.count / 6 - first, (int[]){first, first + 1}));
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadElements2(Reader *reader)
{
  long type = 0;
  for (int left = TextCount(reader), run = 0, tags = 0; left-- > 0 && !reader->failure; run--) {
    if (reader->is_binary && run <= 0) {
      type = Whole(reader, INTEGER);
      run = Count(reader, INTEGER);
      tags = Count(reader, INTEGER);
    }
    Skip(reader, INTEGER, 1);
    if (!reader->is_binary) type = Whole(reader, INTEGER);
    if (!reader->is_binary) tags = Count(reader, INTEGER);
    const int group = tags ? abs((int)Whole(reader, INTEGER)) : 0;
    Skip(reader, INTEGER, tags - 1);
    GfCall(ReadElement(reader, type, group != 0, &group));
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadElements4(Reader *reader)
{
  const int blocks = Count(reader, SIZE), is_old = reader->version == 40;
  GF_FREED int *groups = NULL;
  GfAllocate(reader->entities.count, &groups);
  Skip(reader, SIZE, is_old ? 1 : 3);
  for (int block = 0; block < blocks && !reader->failure; block++) {
    long header[3];
    int group_count = 0;
    for (int n = 0; n < 3; n++) header[n] = Whole(reader, INTEGER);
    for (const int *entity = reader->entities.items; entity < reader->entities.items + reader->entities.count;
         entity += 3)
      if (entity[0] == header[is_old] && entity[1] == header[!is_old]) groups[group_count++] = entity[2];
    for (int left = Count(reader, SIZE); left-- > 0 && !reader->failure;) {
      Skip(reader, is_old ? INTEGER : SIZE, 1);
      GfCall(ReadElement(reader, header[2], group_count, groups));
    }
  }
  return GF_SUCCESS;
}

// Moves past the next line that begins with `$` and then `prefix`, and gives the rest of its word.
static bool FindMarker(Reader *reader, const char *prefix, char name[64])
{
  const size_t length = strlen(prefix);
  while ((reader->at = memchr(reader->at, '$', reader->end - reader->at))) {
    if (strncmp(++reader->at, prefix, length) != 0) continue;
    (void)snprintf(name, 64, "%.*s", (int)strcspn(reader->at + length, " \t\r\n"), reader->at + length);
    EndLine(reader);
    return true;
  }
  reader->at = reader->end;
  return false;
}

static GfErrorCode ReadSection(Reader *reader, const char *name)
{
  if (!strcmp(name, "MeshFormat")) return ReadFormat(reader);
  if (!reader->version) return GF_SUCCESS;
  if (!strcmp(name, "PhysicalNames")) return ReadNames(reader);
  if (!strcmp(name, "Nodes") || !strcmp(name, "ParametricNodes")) return ReadNodes(reader, name[0] == 'P');
  if (!strcmp(name, "Elements")) return (reader->version == 22 ? ReadElements2 : ReadElements4)(reader);
  const bool lists_entities =
      reader->version > 22 && (!strcmp(name, "Entities") || !strcmp(name, "PartitionedEntities"));
  return lists_entities ? ReadEntities(reader, name[0] == 'P') : GF_SUCCESS;
}

static GfErrorCode CheckPlane(const Reader *reader)
{
  const GfDraft *draft = reader->draft;
  double width = 0, height = 0;
  for (const int *first = draft->cells.items, *node = first; node < first + draft->cells.count; node++) {
    if (*node < 0) continue;
    width = fmax(width, fabs(draft->points[*node][0] - draft->points[*first][0]));
    height = fmax(height, fabs(reader->heights[*node] - reader->heights[*first]));
  }
  GfCheckArgument(height <= 1e-7 * width, "its cells lie in 3D; they must be in one plane of constant z");
  return GF_SUCCESS;
}

// Some editors save text as UTF-16. Names come out in UTF-8, apart from characters beyond 16 bits.
static GfErrorCode Narrow(const unsigned char *bytes, size_t *size, char **text)
{
  const int low = bytes[0] == 0xFE;
  size_t length = 0;
  GfAllocate(2 * *size, text);
  for (size_t n = 2; n + 1 < *size; n += 2) {
    const unsigned code = bytes[n + low] | bytes[n + !low] << 8, more = (code > 0x7F) + (code > 0x7FF);
    (*text)[length++] = (char)((more ? 0xFF80U >> more : 0) | code >> 6 * more);
    for (unsigned k = more; k-- > 0;) (*text)[length++] = (char)(0x80 | (code >> 6 * k & 0x3F));
  }
  *size = length;
  return GF_SUCCESS;
}

// `bytes` has a zero after its end.
GfErrorCode GfParseGmsh(const char *bytes, size_t size, GfDraft *draft)
{
  GF_FREED char *narrowed = NULL;
  char name[64], ending[80];
  if (!strncmp(bytes, "\xFF\xFE", 2) || !strncmp(bytes, "\xFE\xFF", 2))
    GfCall(Narrow((const unsigned char *)bytes, &size, &narrowed));
  if (narrowed) bytes = narrowed;
  GF_SCOPED(ClearReader) Reader reader = {bytes, bytes + size, .draft = draft};
  while (!reader.failure && FindMarker(&reader, "", name)) {
    GfCall(ReadSection(&reader, name));
    (void)snprintf(ending, sizeof ending, "End%s", name);
    if (!FindMarker(&reader, ending, name) && reader.version) Fail(&reader, "it is truncated");
  }
  GfCheckArgument(!reader.failure, "%s", reader.failure);
  GfCheckArgument(reader.version, "it is not a Gmsh mesh of format 2 or 4, since it has no $MeshFormat");
  return CheckPlane(&reader);
}
