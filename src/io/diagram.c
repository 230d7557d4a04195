// A bifurcation diagram as CSV; docs/formats.md has its columns.
#include "io/disk.h"
#include "solve/branch/branch.h"
#include <fcntl.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1 };

// The caller's names are quoted. One that a spreadsheet would take for a formula gets an apostrophe, as does one that
// begins with an apostrophe itself.
static void AddHeading(GfText *text, const char *before, const char *name, const char *boundary)
{
  const char *parts[] = {before, name, boundary ? "@" : "", boundary ? boundary : ""};
  const char first = (before[0] ? before : name)[0];
  GfTextAdd(text, "\"%s", strchr("=+-@'\t\r\n ", first) ? "'" : "");
  for (int p = 0; p < GF_LENGTH(parts); p++)
    for (const char *c = parts[p]; *c; c++) GfTextAdd(text, *c == '"' ? "%c\"" : "%c", *c);
  GfTextAdd(text, "\",");
}

static void AddHeadings(GfBranch branch, GfText *text)
{
  GfTextAdd(text, "# geoflow diagram %d\n", FORMAT_VERSION);
  AddHeading(text, "", branch->parameter, NULL);
  for (int c = 0; c < branch->column_count; c++)
    AddHeading(text, "", branch->columns[c].name, branch->columns[c].boundary);
  for (int v = 0; v < GfVariableCount(branch->op); v++)
    AddHeading(text, "rms ", GfVariableOf(branch->op, v)->name, NULL);
  GfTextAdd(text, "curve,kind,unstable");
  for (int m = 0; m < branch->mode_count; m++) GfTextAdd(text, ",real_%d,imaginary_%d", m, m);
  GfTextAdd(text, "\n");
}

static void AddPoint(GfBranch branch, const GfDiagramPoint *point, GfText *text)
{
  GfTextAdd(text, "%.17g,", point->parameter);
  for (int c = 0; c < branch->column_count + GfVariableCount(branch->op); c++)
    GfTextAdd(text, "%.17g,", point->numbers[c]);
  GfTextAdd(text, "%d,%s,%d", point->curve, GfBranchPointKindName(point->kind), point->unstable);
  for (int m = 0; m < branch->mode_count; m++) {
    if (m < point->mode_count)
      GfTextAdd(text, ",%.17g,%.17g", creal(point->eigenvalues[m]), cimag(point->eigenvalues[m]));
    else
      GfTextAdd(text, ",,");
  }
  GfTextAdd(text, "\n");
}

static GfErrorCode WriteWhole(const char *temporary, const char *path, const GfText *text)
{
  GF_DESCRIPTOR descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return GfSystemError("write", path);
  const bool is_written = GfWriteAt(descriptor, text->characters, text->length, 0) && GfFlush(descriptor);
  const GfErrorCode code = is_written ? GfReplaceFile(temporary, path) : GfSystemError("write", path);
  if (code) (void)unlink(temporary);
  return code;
}

static GfErrorCode Write(GfBranch branch, const char *path)
{
  GF_TEXT text = {0};
  const GfPath target = GfPathFollow(path);
  char suffix[32];
  GfCall(GfCheckReplaceable(target.text));
  AddHeadings(branch, &text);
  for (int n = 0; n < branch->point_count; n++) AddPoint(branch, &branch->points[n], &text);
  GfRequire(!text.has_failed, GF_ERROR_EXTERNAL, "out of memory for the diagram");
  (void)snprintf(suffix, sizeof suffix, ".%d.part", (int)getpid());
  return WriteWhole(GfPathWith(target.text, suffix).text, target.text, &text);
}

GfErrorCode GfBranchWrite(GfBranch branch, const char *path)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCall(GfPathCheck(path, __func__));
  GfRequire(branch->point_count, GF_ERROR_ORDER, "the diagram is empty; call GfBranchStart first");
  return GfOnFirstRank(GfContextOf(branch), Write(branch, path));
}
