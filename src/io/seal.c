#include "io/seal.h"
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

// The header names its kind of checksum. Format 1 has a chain, which only one rank can follow.
typedef enum { SUM, CHAIN } Kind;
static const char *const kind_names[] = {[SUM] = "sum", [CHAIN] = "checksum"};

typedef struct {
  char text[GF_FILE_HEADER_SIZE];
} Header;

// Takes in the words from `first` to `end` of the `size` bytes after the header. The last word is filled with zeros.
static GfErrorCode Digest(const char *path, Kind kind, int64_t size, int64_t first, int64_t end, uint64_t *sum)
{
  enum { WORDS = 4096, WORD = sizeof(uint64_t) };
  uint64_t words[WORDS];
  GF_DESCRIPTOR descriptor = open(path, O_RDONLY);
  if (descriptor < 0) return GfSystemError("read the checkpoint", path);
  for (; first < end; first += WORDS) {
    const int64_t count = GfMin(WORDS, end - first);
    words[count - 1] = 0;
    if (!GfReadAt(descriptor, words, GfMin(WORD * count, size - WORD * first), GF_FILE_HEADER_SIZE + WORD * first))
      return GfSystemError("read the checkpoint", path);
    for (int64_t n = 0; n < count; n++) {
      const uint64_t word = GfLittleEndian(words[n]);
      *sum = kind == CHAIN ? GfMix(*sum ^ word) : *sum + GfMix(word ^ GfMix(first + n));
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode MakeHeader(GfContext context, const char *path, Kind kind, Header *header)
{
  int64_t size = context->rank ? 0 : GfMax(0, GfStampOf(path).size - GF_FILE_HEADER_SIZE);
  uint64_t own = 0, sum;
  GfMpi(MPI_Bcast(&size, 1, MPI_INT64_T, 0, context->comm));
  const int64_t words = (size + 7) / 8, readers = kind == CHAIN ? 1 : context->size;
  const int64_t first = words * context->rank / readers, end = GfMin(words, words * (context->rank + 1) / readers);
  GfCall(GfAgree(context, Digest(path, kind, size, first, end, &own)));
  GfMpi(MPI_Allreduce(&own, &sum, 1, MPI_UINT64_T, MPI_SUM, context->comm));
  *header = (Header){{0}};
  (void)snprintf(header->text, sizeof header->text, GF_CHECKPOINT_FORMAT "\nbytes %" PRId64 "\n%s %016" PRIx64 "\n",
                 size, kind_names[kind], sum);
  return GF_SUCCESS;
}

static GfErrorCode WriteHeader(const char *path, const Header *header)
{
  GF_DESCRIPTOR descriptor = open(path, O_WRONLY);
  return descriptor >= 0 && GfWriteAt(descriptor, header, sizeof *header, 0) ? GF_SUCCESS
                                                                             : GfSystemError("write", path);
}

GfErrorCode GfSealWrite(GfContext context, const char *path)
{
  Header header;
  GfCall(MakeHeader(context, path, SUM, &header));
  return GfOnFirstRank(context, WriteHeader(path, &header));
}

static GfErrorCode ReadHeader(const char *path, Header *header)
{
  GF_DESCRIPTOR descriptor = open(path, O_RDONLY | O_NONBLOCK);
  if (descriptor < 0 || read(descriptor, header, sizeof *header) < 0) return GfSystemError("read the checkpoint", path);
  GfRequire(!strncmp(header->text, GF_CHECKPOINT_FORMAT, strlen(GF_CHECKPOINT_FORMAT)), GF_ERROR_FILE,
            "\"%s\" is not a " GF_CHECKPOINT_FORMAT ", or its header is damaged", GfPathShown(path));
  return GF_SUCCESS;
}

bool GfHasSeal(const char *path)
{
  return GfStampOf(path).size > 0 && !ReadHeader(path, &(Header){{0}});
}

static Kind KindOf(Header header)
{
  header.text[sizeof header.text - 1] = 0;
  return strstr(header.text, kind_names[CHAIN]) ? CHAIN : SUM;
}

GfErrorCode GfSealCheck(GfContext context, const char *path)
{
  Header stored = {{0}}, expected;
  GfCall(GfOnFirstRank(context, ReadHeader(path, &stored)));
  GfMpi(MPI_Bcast(&stored, sizeof stored, MPI_BYTE, 0, context->comm));
  GfCall(MakeHeader(context, path, KindOf(stored), &expected));
  GfRequire(!memcmp(&stored, &expected, sizeof stored), GF_ERROR_FILE,
            "the checkpoint \"%s\" is damaged: it is truncated or altered, and fails its checksum; use an earlier one",
            GfPathShown(path));
  return GF_SUCCESS;
}
