#include "core/error.h"
#include <sys/mman.h>

// First touching memory in small pages can cost as much as a whole solve.
static void PreferHugePages(char *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
  const size_t huge = (size_t)1 << 21, skipped = -(uintptr_t)memory % huge;
  if (bytes >= skipped + huge) (void)madvise(memory + skipped, (bytes - skipped) / huge * huge, MADV_HUGEPAGE);
#endif
}

GfErrorCode GfAllocateBytes(size_t count, size_t size, void *address)
{
  void *memory = calloc(count ? count : 1, size);
  GfRequire(memory, GF_ERROR_EXTERNAL, "out of memory for %zu items of %zu bytes", count, size);
  PreferHugePages(memory, count * size);
  memcpy(address, &memory, sizeof memory);
  return GF_SUCCESS;
}

GfErrorCode GfExtendBytes(size_t count, size_t size, void *address)
{
  char *memory;
  memcpy(&memory, address, sizeof memory);
  memory = realloc(memory, (count + 1) * size);
  GfRequire(memory, GF_ERROR_EXTERNAL, "out of memory for %zu items of %zu bytes", count + 1, size);
  memset(memory + count * size, 0, size);
  memcpy(address, &memory, sizeof memory);
  return GF_SUCCESS;
}

GfErrorCode GfCopyString(const char *text, char **copy)
{
  const size_t size = strlen(text) + 1;
  GfAllocate(size, copy);
  memcpy(*copy, text, size);
  return GF_SUCCESS;
}

void GfFree(void *address)
{
  void *memory;
  memcpy(&memory, address, sizeof memory);
  free(memory);
  memset(address, 0, sizeof memory);
}

// The finaliser of Steele, Lea and Flood's SplitMix64.
uint64_t GfMix(uint64_t bits)
{
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}
