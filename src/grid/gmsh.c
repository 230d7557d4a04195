// Gmsh's MSH formats 1, 2 and 4, as text or binary. No count is trusted beyond the bytes that are left.
#include "grid/gmsh.h"
#include <ctype.h>

typedef enum { INTEGER, SIZE, REAL } Kind;

typedef struct {
  const char *at, *end;
  bool is_binary, is_swapped;
  const char *failure;     // the first; reading then gives zeros
  int version, size_bytes; // 10, 22, 40 or 41
  GfDraft *draft;
  GfGmsh content;
  int node_room, element_room, tag_room;
  GfList entities; // dimension, tag and physical group
} Reader;

static void ClearReader(Reader *reader)
{
  free(reader->content.nodes);
  free(reader->content.elements);
  free(reader->content.tags);
  free(reader->content.groups.items);
  free(reader->entities.items);
  GfRecordsClear(&reader->content.links);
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

// Format 2 has its counts as text in binary files too.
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

static GfErrorCode NameGroup(GfDraft *draft, int dimension, long tag, const char *first, const char *last)
{
  GF_FREED char *name = NULL;
  int group;
  while (first < last && isspace((unsigned char)*first)) first++;
  while (first < last && isspace((unsigned char)last[-1])) last--;
  const bool is_quoted = last - first > 1 && *first == '"' && last[-1] == '"';
  GfAllocate(last - first + 1, &name);
  memcpy(name, first + is_quoted, last - first - 2 * is_quoted);
  return GfDraftFindGroup(draft, dimension, tag, name, &group);
}

// Format 2.0 gives a name no dimension.
static GfErrorCode ReadNames(Reader *reader)
{
  for (int count = TextCount(reader); count-- > 0 && !reader->failure;) {
    const double number = Text(reader);
    const bool has_dimension = reader->at[strspn(reader->at, " \t")] != '"';
    const double tag = fabs(has_dimension ? Text(reader) : number);
    const char *name = reader->at;
    EndLine(reader);
    for (int dimension = 1; dimension <= 3 && tag < INT_MAX; dimension++)
      if (!has_dimension || number == dimension)
        GfCall(NameGroup(reader->draft, dimension, (long)tag, name, reader->at));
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

// Gives an array room for `count` items.
static GfErrorCode Reserve(int64_t count, size_t size, int *room, void *address)
{
  GfRequire(count < INT_MAX / 4, GF_ERROR_SIZE, "the mesh has too many nodes or cells");
  if (count <= *room) return GF_SUCCESS;
  *room = (int)GfMax(count, 2 * *room);
  return GfExtendBytes(*room, size, address);
}

static GfErrorCode ReadNodeBlock(Reader *reader, int count, bool is_parametric, long parameters)
{
  GfGmsh *content = &reader->content;
  if (!count) return GF_SUCCESS;
  GfCall(Reserve((int64_t)content->node_count + count, sizeof(GfGmshNode), &reader->node_room, &content->nodes));
  GfGmshNode *nodes = content->nodes + content->node_count;
  content->node_count += count;
  for (int n = 0; n < count && reader->version == 41; n++) nodes[n].tag = Whole(reader, SIZE);
  for (int n = 0; n < count; n++) {
    if (reader->version < 41) nodes[n].tag = Whole(reader, INTEGER);
    for (int a = 0; a < 3; a++) nodes[n].position[a] = Read(reader, REAL);
    if (is_parametric) parameters = Whole(reader, INTEGER);
    Skip(reader, INTEGER, is_parametric);
    Skip(reader, REAL, (int)(parameters % 3));
  }
  return GF_SUCCESS;
}

static GfErrorCode ReadNodes(Reader *reader, bool is_parametric)
{
  if (reader->version < 40) return ReadNodeBlock(reader, TextCount(reader), is_parametric, 0);
  const int blocks = Count(reader, SIZE);
  int left = Count(reader, SIZE);
  if (reader->version == 41) Skip(reader, SIZE, 2);
  for (int block = 0; block < blocks && !reader->failure; block++) {
    long header[3]; // the entity's dimension and tag, which 4.0 has the other way round, and whether it has parameters
    for (int n = 0; n < 3; n++) header[n] = Whole(reader, INTEGER);
    const int count = Count(reader, SIZE);
    GfCheckArgument(count <= left, "it has more nodes than its count");
    left -= count;
    GfCall(ReadNodeBlock(reader, count, is_parametric, header[2] ? header[reader->version == 40] : 0));
  }
  return GF_SUCCESS;
}

// Reads the nodes of an element that is in the given physical groups.
static GfErrorCode ReadElement(Reader *reader, long type, int group_count, const int *groups)
{
  GfGmsh *content = &reader->content;
  GfGmshElement element = {
      .first_tag = content->tag_count, .first_group = content->groups.count, .group_count = group_count};
  if (reader->failure) return GF_SUCCESS;
  GfCall(GfGmshFindShape(type, &element.shape));
  GfCall(Reserve(content->element_count + 1, sizeof element, &reader->element_room, &content->elements));
  GfCall(Reserve(content->tag_count + element.shape.node_count, sizeof(int64_t), &reader->tag_room, &content->tags));
  content->elements[content->element_count++] = element;
  for (int n = 0; n < element.shape.node_count; n++)
    content->tags[content->tag_count++] = Whole(reader, reader->version == 41 ? SIZE : INTEGER);
  return GfListAppend(&content->groups, group_count, groups);
}

static GfErrorCode ReadElements1(Reader *reader)
{
  for (int left = TextCount(reader); left-- > 0 && !reader->failure;) {
    Skip(reader, INTEGER, 1);
    const long type = Whole(reader, INTEGER);
    const int group = abs((int)Whole(reader, INTEGER));
    Skip(reader, INTEGER, 2); // its entity, and its count of nodes
    GfCall(ReadElement(reader, type, group != 0, &group));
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

static void ReadMap(Reader *reader, int count, GfGmshLink *link)
{
  enum { ENTRIES = 16, USED = 12 };
  link->has_map = count == ENTRIES;
  for (int n = 0; n < USED && link->has_map; n++) link->map.rows[n / 4][n % 4] = Read(reader, REAL);
  Skip(reader, REAL, link->has_map ? ENTRIES - USED : count);
}

// Before format 4.1 a map is optional. It follows the word "Affine" in text, and a count of -1 in binary.
static int ReadMapAndCount(Reader *reader, GfGmshLink *link)
{
  static const char WORD[] = "Affine";
  if (reader->version == 41) {
    ReadMap(reader, Count(reader, SIZE), link);
    return Count(reader, SIZE);
  }
  if (!reader->is_binary) reader->at += strspn(reader->at, " \t\r\n");
  if (!reader->is_binary && !strncmp(reader->at, WORD, strlen(WORD))) {
    reader->at += strlen(WORD);
  } else {
    const double count = Read(reader, SIZE);
    if (count >= 0) return CheckCount(reader, count);
  }
  ReadMap(reader, 16, link);
  return Count(reader, SIZE);
}

static GfErrorCode ReadLinks(Reader *reader)
{
  const bool is_binary = reader->is_binary;
  const Kind number = reader->version == 41 ? SIZE : INTEGER;
  if (reader->version < 40) reader->is_binary = false;
  for (int left = Count(reader, number); left-- > 0 && !reader->failure;) {
    GfGmshLink link = {(int)Whole(reader, INTEGER)};
    Skip(reader, INTEGER, 2);
    const int pairs = ReadMapAndCount(reader, &link);
    link.has_pair = pairs > 0;
    for (int n = 0; n < 2 && link.has_pair; n++) link.pair[n] = Whole(reader, number);
    Skip(reader, number, 2 * (pairs - 1));
    GfCall(GfRecordsAppend(&reader->content.links, &link));
  }
  reader->is_binary = is_binary;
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
  if (!reader->version && (!strcmp(name, "NOD") || !strcmp(name, "ELM"))) reader->version = 10;
  if (!reader->version) return GF_SUCCESS;
  if (reader->version == 10 && !strcmp(name, "NOD")) return ReadNodes(reader, false);
  if (reader->version == 10 && !strcmp(name, "ELM")) return ReadElements1(reader);
  if (!strcmp(name, "PhysicalNames")) return ReadNames(reader);
  if (!strcmp(name, "Nodes") || !strcmp(name, "ParametricNodes")) return ReadNodes(reader, name[0] == 'P');
  if (!strcmp(name, "Elements")) return (reader->version < 40 ? ReadElements2 : ReadElements4)(reader);
  if (!strcmp(name, "Periodic")) return ReadLinks(reader);
  const bool lists_entities =
      reader->version > 22 && (!strcmp(name, "Entities") || !strcmp(name, "PartitionedEntities"));
  return lists_entities ? ReadEntities(reader, name[0] == 'P') : GF_SUCCESS;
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

GfErrorCode GfParseGmsh(const char *bytes, size_t size, GfDraft *draft)
{
  GF_FREED char *narrowed = NULL;
  char name[64], ending[80];
  if (!strncmp(bytes, "\xFF\xFE", 2) || !strncmp(bytes, "\xFE\xFF", 2))
    GfCall(Narrow((const unsigned char *)bytes, &size, &narrowed));
  if (narrowed) bytes = narrowed;
  GF_SCOPED(ClearReader) Reader reader = {bytes, bytes + size, .draft = draft, .content.links = {sizeof(GfGmshLink)}};
  while (!reader.failure && FindMarker(&reader, "", name)) {
    GfCall(ReadSection(&reader, name));
    const bool is_of_format_1 = !strcmp(name, "NOD") || !strcmp(name, "ELM");
    (void)snprintf(ending, sizeof ending, "%s%s", is_of_format_1 ? "END" : "End", name);
    if (!FindMarker(&reader, ending, name) && reader.version) Fail(&reader, "it is truncated");
  }
  GfCheckArgument(!reader.failure, "%s", reader.failure);
  GfCheckArgument(reader.version, "it is not a Gmsh mesh, since it has neither $MeshFormat nor $NOD");
  return GfGmshFillDraft(&reader.content, draft);
}
