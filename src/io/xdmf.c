#include "io/xdmf.h"

#define PRINT(...) GfTextAdd(out, __VA_ARGS__)
#define QUOTED(number) #number
#define TEXT_OF(macro) QUOTED(macro)

const char GfXdmfHead[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
    "<Information Name=\"format_version\" Value=\"" TEXT_OF(
        GF_OUTPUT_VERSION) "\"/>\n"
                           "<Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
const char GfXdmfTail[] = "</Grid>\n</Domain>\n</Xdmf>\n";

// The length of the UTF-8 sequence at `text`, or 0 if it is not that of a character beyond ASCII which XML allows.
static int SequenceLength(const unsigned char *text)
{
  static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  int length = 0;
  while (length < 5 && text[0] & 0x80 >> length) length++;
  if (length < 2 || length > 4) return 0;
  uint32_t code = text[0] & 0x7F >> length;
  for (int n = 1; n < length; n++) {
    if ((text[n] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[n] & 0x3F);
  }
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least[length] || code > 0x10FFFF || is_surrogate || code == 0xFFFE || code == 0xFFFF ? 0 : length;
}

// A byte that is not UTF-8 is taken as Latin-1, and a control character that XML cannot hold becomes a space.
static void PrintEscaped(GfText *out, const char *text)
{
  static const char *const entities[] = {['&'] = "amp", ['<'] = "lt", ['>'] = "gt", ['"'] = "quot"};
  for (const unsigned char *c = (const unsigned char *)text; *c;) {
    const int length = SequenceLength(c);
    if (length)
      PRINT("%.*s", length, (const char *)c);
    else if (*c < GF_LENGTH(entities) && entities[*c])
      PRINT("&%s;", entities[*c]);
    else if (*c > '~' || strchr("\t\n\r", *c))
      PRINT("&#%d;", *c);
    else
      PRINT("%c", GfMax(*c, ' '));
    c += GfMax(length, 1);
  }
}

static void PrintShape(GfText *out, int rank, const hsize_t shape[])
{
  PRINT("Dimensions=\"");
  for (int a = 0; a < rank; a++) PRINT("%s%llu", a ? " " : "", (unsigned long long)shape[a]);
  PRINT("\"");
}

// The data file is named without its folder, so that the pair can be moved.
static GfErrorCode PrintData(GfText *out, const GfFile *file, const char *name, const char *type)
{
  const char *slash = strrchr(file->path, '/'), *bare = slash ? slash + 1 : file->path;
  hsize_t shape[4];
  int rank;
  GfCall(GfFileShape(file, name, &rank, shape));
  PRINT("<DataItem Format=\"HDF\" NumberType=\"%s\" Precision=\"8\" ", type);
  PrintShape(out, rank, shape);
  // ParaView's readers trim spaces from the start of the name, and one of them any byte beyond ASCII too.
  PRINT(">%s", (signed char)bare[0] <= ' ' ? "./" : "");
  PrintEscaped(out, bare);
  PRINT(":/");
  PrintEscaped(out, name);
  PRINT("</DataItem>");
  return GF_SUCCESS;
}

static GfErrorCode PrintMesh(GfText *out, const GfFile *file, int step, const char *block)
{
  static const char *const shapes[] = {"", "Polyvertex", "Polyline", "Triangle", "Tetrahedron"}; // by the corners
  char points[GF_PATH_SIZE], cells[GF_PATH_SIZE];
  hsize_t shape[4];
  int rank;
  (void)snprintf(cells, sizeof cells, "steps/%d/%s/cells", step, block);
  if (!GfFileHas(file, cells)) (void)snprintf(cells, sizeof cells, "blocks/%s/cells", block);
  (void)snprintf(points, sizeof points, "steps/%d/%s/points", step, block);
  if (!GfFileHas(file, points)) (void)snprintf(points, sizeof points, "blocks/%s/points", block);
  const bool is_listed = GfFileHas(file, cells);
  GfCall(GfFileShape(file, is_listed ? cells : points, &rank, shape));
  if (is_listed) {
    PRINT("<Topology TopologyType=\"%s\" NodesPerElement=\"%d\" NumberOfElements=\"%llu\">", shapes[GfMin(shape[1], 4)],
          (int)shape[1], (unsigned long long)shape[0]);
    GfCall(PrintData(out, file, cells, "Int"));
  } else {
    PRINT("<Topology TopologyType=\"%dDSMesh\" ", rank - 1);
    PrintShape(out, rank - 1, shape);
    PRINT(">");
  }
  PRINT("</Topology>\n<Geometry GeometryType=\"XYZ\">");
  GfCall(PrintData(out, file, points, "Float"));
  PRINT("</Geometry>\n");
  return GF_SUCCESS;
}

static GfErrorCode PrintVariables(GfText *out, const GfFile *file, int step, const char *block)
{
  char group[128], path[GF_PATH_SIZE];
  int count;
  (void)snprintf(group, sizeof group, "steps/%d/%s/variables", step, block);
  GfCall(GfFileCount(file, group, &count));
  for (int v = 0; v < count; v++) {
    GF_FREED char *name = NULL, *kind = NULL, *center = NULL;
    const int length = snprintf(path, sizeof path, "%s/", group);
    GfCall(GfFileEntry(file, group, v, sizeof path - length, path + length));
    GfCall(GfFileReadText(file, path, "name", &name));
    GfCall(GfFileReadText(file, path, "kind", &kind));
    GfCall(GfFileReadText(file, path, "center", &center));
    PRINT("<Attribute Name=\"");
    PrintEscaped(out, name);
    PRINT("\" AttributeType=\"%s\" Center=\"%s\">", kind, center);
    GfCall(PrintData(out, file, path, "Float"));
    PRINT("</Attribute>\n");
  }
  return GF_SUCCESS;
}

GfErrorCode GfXdmfAddStep(const GfFile *file, int step, double time, GfText *out)
{
  char group[32], block[32];
  int count;
  (void)snprintf(group, sizeof group, "steps/%d", step);
  GfCall(GfFileCount(file, group, &count));
  if (count != 1)
    PRINT("<Grid Name=\"step %d\" GridType=\"Collection\" CollectionType=\"Spatial\"><Time Value=\"%.17g\"/>\n", step,
          time);
  for (int b = 0; b < count; b++) {
    GfCall(GfFileEntry(file, group, b, sizeof block, block));
    PRINT("<Grid Name=\"block %s\" GridType=\"Uniform\">\n", block);
    if (count == 1) PRINT("<Time Value=\"%.17g\"/>\n", time);
    GfCall(PrintMesh(out, file, step, block));
    GfCall(PrintVariables(out, file, step, block));
    PRINT("</Grid>\n");
  }
  if (count != 1) PRINT("</Grid>\n");
  GfRequire(!out->has_failed, GF_ERROR_EXTERNAL, "out of memory for the XDMF text");
  return GF_SUCCESS;
}
