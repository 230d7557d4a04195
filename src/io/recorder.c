// Time series of numbers as CSV (RFC 4180). The first rank alone has the file, which is whole and closed between calls.
#include "io/lock.h"
#include "solve/integrator.h"
#include <fcntl.h>
#include <geoflow/output.h>
#include <unistd.h>

#define VERSION "1"

typedef struct {
  char *boundary, *name;
  bool is_given, has_value;
  double value;
} Column;

struct GfRecorder_ {
  GfObject object;
  GfPath path;
  GfLock *lock;
  int count;
  Column *columns;
  bool has_written;
  // The first rank's, of the file as the latest write left it.
  GfStamp stamp;
  double latest_time;
};

static void Clear(void *object)
{
  GfRecorder self = object;
  for (int c = 0; c < self->count; c++) {
    free(self->columns[c].boundary);
    free(self->columns[c].name);
  }
  free(self->columns);
  GfLockRelease(&self->lock);
}

static const GfClass GfRecorderClass = {"GfRecorder", Clear};

static GfErrorCode ReadAll(const char *path, char **text)
{
  const int64_t size = GfStampOf(path).size;
  GF_DESCRIPTOR descriptor = open(path, O_RDONLY);
  GfAllocate(size + 1, text);
  return descriptor >= 0 && GfReadAt(descriptor, *text, size, 0) ? GF_SUCCESS : GfSystemError("read", path);
}

static GfErrorCode Claim(GfRecorder self, GfOutputMode mode)
{
  const char *path = self->path.text;
  GfCall(GfLockTake(path, &self->lock));
  GfCall(GfCheckReplaceable(path));
  GF_DESCRIPTOR descriptor = open(path, O_RDWR | O_CREAT, 0666);
  char start[8] = "";
  if (descriptor < 0) return GfSystemError("write", path);
  const bool is_ours = GfReadAt(descriptor, start, sizeof start, 0) &&
                       (!memcmp(start, "geoflow ", sizeof start) || !memcmp(start + 1, "HDF", 3));
  GfRequire(!is_ours, GF_ERROR_FILE,
            "\"%s\" is a checkpoint or a series of output, which a table must not replace; choose another path",
            GfPathShown(path));
  return mode == GF_OUTPUT_REPLACE && ftruncate(descriptor, 0) ? GfSystemError("empty", path) : GF_SUCCESS;
}

GfErrorCode GfRecorderCreate(GfContext context, const char *path, GfOutputMode mode, GfRecorder *recorder)
{
  GF_ENTRY;
  GF_RELEASED GfRecorder created = NULL;
  GfCheckHandle(GfContext, context);
  GfCall(GfPathCheck(path, __func__));
  GfCheckIndex((int)mode, GF_OUTPUT_CONTINUE + 1);
  GfCheckPointer(recorder);
  GfNew(context, GfRecorder, &created);
  GfCall(GfOnFirstRank(context, GfPathAnchor(path, &created->path)));
  GfCall(GfShareFirst(context, sizeof created->path, &created->path));
  GfCall(GfOnFirstRank(context, Claim(created, mode)));
  *recorder = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfRecorderDestroy(GfRecorder *recorder)
{
  GF_ENTRY;
  return GfDestroy(GfRecorder, recorder);
}

static GfErrorCode FindColumn(GfRecorder self, const char *boundary, const char *name, bool is_given, Column **column)
{
  GfCheckArgument(name && name[0], "the name of a column is empty; give one");
  for (*column = self->columns; *column < self->columns + self->count; ++*column) {
    const char *place = (*column)->boundary;
    if (strcmp((*column)->name, name) != 0 || (place && boundary ? strcmp(place, boundary) != 0 : place != boundary))
      continue;
    GfCheckArgument(is_given && (*column)->is_given, "the table has the column \"%s\" already", name);
    return GF_SUCCESS;
  }
  GfRequire(!self->has_written, GF_ERROR_ORDER, "add the column \"%s\" before the first row is written", name);
  GfExtend(self->count, &self->columns);
  *column = &self->columns[self->count++];
  (*column)->is_given = is_given;
  GfCall(GfCopyString(name, &(*column)->name));
  return boundary ? GfCopyString(boundary, &(*column)->boundary) : GF_SUCCESS;
}

GfErrorCode GfRecorderAddDiagnostic(GfRecorder recorder, const char *boundary, const char *name)
{
  GF_ENTRY;
  GfCheckHandle(GfRecorder, recorder);
  return FindColumn(recorder, boundary, name, false, &(Column *){NULL});
}

GfErrorCode GfRecorderSetValue(GfRecorder recorder, const char *name, double value)
{
  GF_ENTRY;
  Column *column;
  GfCheckHandle(GfRecorder, recorder);
  GfCall(FindColumn(recorder, NULL, name, true, &column));
  column->value = value;
  column->has_value = true;
  return GF_SUCCESS;
}

static void AddQuoted(GfText *line, const char *text)
{
  for (; *text; text++) GfTextAdd(line, *text == '"' ? "\"%c" : "%c", *text);
}

// A spreadsheet would run a cell that begins like a formula, so such a title gets an apostrophe.
static void AddTitle(const Column *column, GfText *line)
{
  const char first = column->name[strspn(column->name, " ")];
  GfTextAdd(line, ",\"%s", first && strchr("=+-@\t\r\n'", first) ? "'" : "");
  AddQuoted(line, column->name);
  if (column->boundary) GfTextAdd(line, "@");
  if (column->boundary) AddQuoted(line, column->boundary);
  GfTextAdd(line, "\"");
}

// Where the whole rows up to a time end. A kill may have left a last one that is cut short.
static GfErrorCode FindEnd(GfRecorder self, const GfText *header, double latest, int64_t *end)
{
  GF_FREED char *text = NULL;
  GfCall(ReadAll(self->path.text, &text));
  *end = 0;
  if (strlen(text) < header->length && !strncmp(text, header->characters, strlen(text))) return GF_SUCCESS;
  GfRequire(!strncmp(text, header->characters, header->length), GF_ERROR_FILE,
            "\"%s\" has other columns than this run; add the same ones, or choose another path",
            GfPathShown(self->path.text));
  const char *row = text + header->length, *next;
  for (; (next = strchr(row, '\n')) && strtod(row, NULL) <= latest; row = next + 1)
    GfRequire(!strncmp(next - strlen("," VERSION), "," VERSION, strlen("," VERSION)), GF_ERROR_FILE,
              "\"%s\" has rows of another format than version " VERSION, GfPathShown(self->path.text));
  *end = row - text;
  return GF_SUCCESS;
}

// Rows later than `latest` are dropped.
static GfErrorCode Append(GfRecorder self, double time, double latest)
{
  const char *path = self->path.text;
  GF_TEXT header = {0}, row = {0};
  int64_t end = self->stamp.size;
  GfTextAdd(&header, "time");
  for (int c = 0; c < self->count; c++) AddTitle(&self->columns[c], &header);
  GfTextAdd(&header, ",format_version\n");
  GfRequire(!header.has_failed, GF_ERROR_EXTERNAL, "out of memory for a table's titles");
  if (!GfStampHolds(self->stamp, path) || self->latest_time > latest) GfCall(FindEnd(self, &header, latest, &end));
  GfTextAdd(&row, "%s%.17g", end ? "" : header.characters, time);
  for (const Column *column = self->columns; column < self->columns + self->count; column++)
    GfTextAdd(&row, column->has_value && isfinite(column->value) ? ",%.17g" : ",", column->value);
  GfTextAdd(&row, "," VERSION "\n");
  GfRequire(!row.has_failed, GF_ERROR_EXTERNAL, "out of memory for a table's row");
  GF_DESCRIPTOR descriptor = open(path, O_WRONLY);
  self->stamp = (GfStamp){0};
  if (descriptor < 0 || ftruncate(descriptor, end)) return GfSystemError("write", path);
  GfCall(GfMakeRoom(descriptor, path, (double)row.length, false));
  if (!GfWriteAt(descriptor, row.characters, row.length, end)) return GfSystemError("write", path);
  self->stamp = GfStampOf(path);
  self->latest_time = time;
  return GF_SUCCESS;
}

GfErrorCode GfRecorderWrite(GfRecorder recorder, GfIntegrator integrator)
{
  GF_ENTRY;
  static const double SLACK = 1e-6; // of a step, for the round-off of its start
  GfCheckHandle(GfRecorder, recorder);
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckSameContext(recorder, integrator);
  const GfHistory *history = &integrator->history;
  GfRequire(history->n.depth > 0, GF_ERROR_ORDER, "the integrator has no state yet; call GfIntegratorAdvance first");
  for (Column *column = recorder->columns; column < recorder->columns + recorder->count; column++) {
    if (column->is_given) continue;
    GfCall(GfIntegratorGetDiagnostic(integrator, column->boundary, column->name, &column->value));
    column->has_value = true;
  }
  // Rows within the latest step are of a run that has been rewound.
  const double time = GfTime(history->fields[GF_STATE]);
  const double latest = fmin(time - (1 - SLACK) * history->n.latest_step, nextafter(time, -INFINITY));
  GfCall(GfOnFirstRank(GfContextOf(recorder), Append(recorder, time, latest)));
  recorder->has_written = true;
  for (int c = 0; c < recorder->count; c++) recorder->columns[c].has_value = false;
  return GF_SUCCESS;
}

GfErrorCode GfRecorderDescribe(GfRecorder recorder, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfRecorder, recorder);
  GfCheckPointer(text);
  GfTextAdd(&lines, "table in \"%s\", with the columns time", recorder->path.text);
  for (int c = 0; c < recorder->count; c++) AddTitle(&recorder->columns[c], &lines);
  GfTextAdd(&lines, "\n");
  return GfTextLend(&lines, recorder, text);
}
