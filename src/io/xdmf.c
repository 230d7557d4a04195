#include "io/xdmf.h"

#define PRINT(...) (void)fprintf(out, __VA_ARGS__)

static void PrintEscaped(FILE *out, const char *text)
{
  for (; *text; text++)
    if (strchr("&<>\"", *text))
      PRINT("&%s;", *text == '&' ? "amp" : *text == '<' ? "lt" : *text == '>' ? "gt" : "quot");
    else
      PRINT("%c", (unsigned char)*text < ' ' ? ' ' : *text);
}

static void PrintShape(FILE *out, int rank, const hsize_t shape[])
{
  PRINT("Dimensions=\"");
  for (int a = 0; a < rank; a++) PRINT("%s%llu", a ? " " : "", (unsigned long long)shape[a]);
  PRINT("\"");
}

// The data file is named without its folder, so that the pair can be moved.
static GfErrorCode PrintData(FILE *out, const GfFile *file, const char *name, const char *type)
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
  PRINT(":");
  PrintEscaped(out, name);
  PRINT("</DataItem>");
  return GF_SUCCESS;
}

static GfErrorCode PrintMesh(FILE *out, const GfFile *file, int step, const char *block)
{
  char points[GF_PATH_SIZE], cells[GF_PATH_SIZE];
  hsize_t shape[4];
  int rank;
  (void)snprintf(cells, sizeof cells, "/blocks/%s/cells", block);
  (void)snprintf(points, sizeof points, "/steps/%d/%s/points", step, block);
  if (!GfFileHas(file, points)) (void)snprintf(points, sizeof points, "/blocks/%s/points", block);
  const bool is_listed = GfFileHas(file, cells);
  GfCall(GfFileShape(file, is_listed ? cells : points, &rank, shape));
  if (is_listed) {
    PRINT("<Topology TopologyType=\"%s\" NodesPerElement=\"%d\" NumberOfElements=\"%llu\">",
          shape[1] == 2 ? "Polyline" : "Triangle", (int)shape[1], (unsigned long long)shape[0]);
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

static GfErrorCode PrintVariables(FILE *out, const GfFile *file, int step, const char *block)
{
  char group[128], path[GF_PATH_SIZE];
  int count;
  (void)snprintf(group, sizeof group, "/steps/%d/%s/variables", step, block);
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

static GfErrorCode PrintStep(FILE *out, const GfFile *file, int step)
{
  char group[32], block[32];
  double time = 0;
  int count;
  (void)snprintf(group, sizeof group, "/steps/%d", step);
  GfCall(GfFileReadNumbers(file, group, "time", 1, &time));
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
  return GF_SUCCESS;
}

static GfErrorCode Describe(GfXdmf *xdmf, int first, const char *hdf5_path)
{
  GF_FILE file = {0};
  int count;
  while (xdmf->count > first) free(xdmf->steps[--xdmf->count]);
  GfCall(GfFileOpen(NULL, hdf5_path, GF_FILE_READ, 0, &file));
  GfCall(GfFileCount(&file, "/steps", &count));
  while (xdmf->count < count) {
    size_t size;
    GfExtend(xdmf->count, &xdmf->steps);
    FILE *out = open_memstream(&xdmf->steps[xdmf->count], &size);
    GfRequire(out, GF_ERROR_EXTERNAL, "out of memory for the XDMF text");
    const GfErrorCode code = PrintStep(out, &file, xdmf->count++);
    (void)fclose(out);
    GfCall(code);
  }
  return GfFileClose(&file);
}

GfErrorCode GfXdmfUpdate(GfXdmf *xdmf, int first, const char *hdf5_path, const char *xdmf_path)
{
  char temporary[GF_PATH_SIZE];
  GfCall(Describe(xdmf, first, hdf5_path));
  (void)snprintf(temporary, sizeof temporary, "%s.part", xdmf_path);
  FILE *out = fopen(temporary, "w");
  if (!out) return GfSystemError("write", xdmf_path);
  PRINT("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n<Information "
        "Name=\"format_version\" Value=\"%d\"/>\n",
        GF_OUTPUT_VERSION);
  PRINT("<Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
  for (int s = 0; s < xdmf->count; s++) PRINT("%s", xdmf->steps[s]);
  PRINT("</Grid>\n</Domain>\n</Xdmf>\n");
  const bool failed = ferror(out);
  if (!fclose(out) && !failed && !rename(temporary, xdmf_path)) return GF_SUCCESS;
  const GfErrorCode code = GfSystemError("write", xdmf_path);
  (void)remove(temporary);
  return code;
}

void GfXdmfClear(GfXdmf *xdmf)
{
  while (xdmf->count) free(xdmf->steps[--xdmf->count]);
  GfFree(&xdmf->steps);
}
