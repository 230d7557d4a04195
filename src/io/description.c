#include "io/description.h"
#include "io/xdmf.h"
#include <fcntl.h>
#include <unistd.h>

static GfPath SparePath(const GfDescription *description)
{
  return GfPathWith(description->path.text, ".part");
}

static bool Append(int descriptor, const char *text, int64_t *offset)
{
  const size_t length = strlen(text);
  *offset += (int64_t)length;
  return GfWriteAt(descriptor, text, length, *offset - (int64_t)length);
}

// Keeps the first `kept` steps of a file, and writes the rest.
static GfErrorCode Complete(const char *path, const GfCatalog *catalog, int kept)
{
  GF_DESCRIPTOR descriptor = open(path, O_WRONLY | O_CREAT, 0666);
  int64_t offset = 0;
  if (kept) {
    const GfStep *last = &catalog->steps[kept - 1];
    offset = last->xml_start + (int64_t)(strlen(GfXdmfHead) + last->xml.length);
  }
  bool succeeded = descriptor >= 0 && (kept || Append(descriptor, GfXdmfHead, &offset));
  for (int s = kept; s < catalog->count && succeeded; s++)
    succeeded = Append(descriptor, catalog->steps[s].xml.characters, &offset);
  succeeded = succeeded && Append(descriptor, GfXdmfTail, &offset) && !ftruncate(descriptor, offset);
  return succeeded ? GF_SUCCESS : GfSystemError("write", path);
}

// Shows the spare. Without hard links the file that was shown is lost, and the next write makes a whole new one.
static GfErrorCode ChangePlaces(GfDescription *description, int step_count)
{
  const char *path = description->path.text;
  const GfPath spare = SparePath(description), parked = GfPathWith(path, ".part2");
  (void)unlink(parked.text); // that a kill has left
  const bool is_parked = GfStampHolds(description->shown.stamp, path) && !link(path, parked.text);
  const GfErrorCode code = GfReplaceFile(spare.text, path);
  if (is_parked && (code || rename(parked.text, spare.text))) (void)unlink(parked.text);
  GfCall(code);
  description->spare = description->shown;
  description->shown = (GfDescriptionCopy){GfStampOf(path), step_count};
  return GF_SUCCESS;
}

GfErrorCode GfDescriptionUpdate(GfDescription *description, const GfCatalog *catalog, int first_changed)
{
  const GfPath spare = SparePath(description);
  if (!GfStampHolds(description->spare.stamp, spare.text)) {
    (void)unlink(spare.text);
    description->spare.step_count = 0;
  }
  description->shown.step_count = GfMin(description->shown.step_count, first_changed);
  GfErrorCode code = Complete(spare.text, catalog, GfMin(description->spare.step_count, first_changed));
  if (!code) code = ChangePlaces(description, catalog->count);
  if (code) (void)unlink(spare.text);
  return code;
}

void GfDescriptionClear(GfDescription *description)
{
  if (description->spare.stamp.size && GfStampHolds(description->spare.stamp, SparePath(description).text))
    (void)unlink(SparePath(description).text);
  description->shown = description->spare = (GfDescriptionCopy){0};
}
