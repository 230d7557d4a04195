#include "core/route.h"

void GfRecordsClear(GfRecords *records)
{
  free(records->items);
  *records = (GfRecords){records->size};
}

static void *RecordAt(const GfRecords *records, int index)
{
  return (char *)records->items + records->size * index;
}

GfErrorCode GfRecordsAppend(GfRecords *records, const void *record)
{
  if (records->count == records->capacity) {
    GfRequire(records->count < INT_MAX / 4, GF_ERROR_SIZE, "a rank has too many cells or faces; use more ranks");
    const int capacity = records->count + records->count / 2 + 16;
    void *grown = realloc(records->items, records->size * capacity);
    GfRequire(grown, GF_ERROR_EXTERNAL, "out of memory for %d records of %zu bytes", capacity, records->size);
    records->items = grown;
    records->capacity = capacity;
  }
  memcpy(RecordAt(records, records->count++), record, records->size);
  return GF_SUCCESS;
}

void GfRecordsSort(GfRecords *records, int (*compare)(const void *, const void *))
{
  if (records->count) qsort(records->items, records->count, records->size, compare);
}

int GfRecordsSearch(const GfRecords *records, const void *wanted, int (*compare)(const void *, const void *))
{
  int low = 0, high = records->count;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (compare(RecordAt(records, middle), wanted) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void FreeType(MPI_Datatype *type)
{
  if (*type != MPI_DATATYPE_NULL) MPI_Type_free(type);
}

static GfErrorCode CreateType(size_t count, MPI_Datatype unit, MPI_Datatype *type)
{
  GfMpi(MPI_Type_contiguous((int)count, unit, type));
  GfMpi(MPI_Type_commit(type));
  return GF_SUCCESS;
}

// Sets where each rank's records start, and makes room for all of them.
static GfErrorCode MakeRoom(GfContext context, const int counts[], int starts[], GfRecords *records)
{
  int64_t total = 0;
  for (int r = 0; r < context->size; r++) {
    starts[r] = (int)total;
    total += counts[r];
  }
  GfErrorCode code = GF_SUCCESS;
  if (total >= INT_MAX / 4) code = GfError(GF_ERROR_SIZE, "a rank has too many cells or faces; use more ranks");
  if (!code) code = GfAllocateBytes(total, records->size, &records->items);
  if (!code) records->count = records->capacity = (int)total;
  return GfAgree(context, code);
}

static void Swap(GfRecords *a, GfRecords *b)
{
  const GfRecords first = *a;
  *a = *b;
  *b = first;
}

GfErrorCode GfRecordsRoute(GfContext context, const int destinations[], GfRecords *records)
{
  if (context->size == 1) return GF_SUCCESS;
  GF_SCOPED(GfRecordsClear) GfRecords packed = {records->size};
  GF_SCOPED(FreeType) MPI_Datatype type = MPI_DATATYPE_NULL;
  GF_FREED int *numbers = NULL;
  GfAllocate(4 * context->size, &numbers);
  int *sent = numbers, *sent_starts = sent + context->size;
  int *received = sent_starts + context->size, *received_starts = received + context->size;
  for (int n = 0; n < records->count; n++) sent[destinations[n]]++;
  GfCall(MakeRoom(context, sent, sent_starts, &packed));
  memset(sent, 0, sizeof(int) * context->size);
  for (int n = 0; n < records->count; n++) {
    const int rank = destinations[n];
    memcpy(RecordAt(&packed, sent_starts[rank] + sent[rank]++), RecordAt(records, n), records->size);
  }
  GfRecordsClear(records);
  GfMpi(MPI_Alltoall(sent, 1, MPI_INT, received, 1, MPI_INT, context->comm));
  GfCall(MakeRoom(context, received, received_starts, records));
  GfCall(CreateType(records->size, MPI_BYTE, &type));
  GfMpi(MPI_Alltoallv(packed.items, sent, sent_starts, type, records->items, received, received_starts, type,
                      context->comm));
  return GF_SUCCESS;
}

GfErrorCode GfRecordsGather(GfContext context, GfRecords *records)
{
  if (context->size == 1) return GF_SUCCESS;
  GF_SCOPED(GfRecordsClear) GfRecords all = {records->size};
  GF_SCOPED(FreeType) MPI_Datatype type = MPI_DATATYPE_NULL;
  GF_FREED int *counts = NULL, *starts = NULL;
  GfAllocate(context->size, &counts);
  GfAllocate(context->size, &starts);
  GfMpi(MPI_Allgather(&records->count, 1, MPI_INT, counts, 1, MPI_INT, context->comm));
  GfCall(MakeRoom(context, counts, starts, &all));
  GfCall(CreateType(records->size, MPI_BYTE, &type));
  GfMpi(MPI_Allgatherv(records->items, records->count, type, all.items, counts, starts, type, context->comm));
  Swap(records, &all);
  return GF_SUCCESS;
}

GfErrorCode GfBroadcast(PetscSF forest, size_t size, const void *roots, void *leaves)
{
  if (!forest) return GF_SUCCESS;
  GF_SCOPED(FreeType) MPI_Datatype type = MPI_DATATYPE_NULL;
  GfCall(CreateType(size / sizeof(int), MPI_INT, &type));
  GfPetsc(PetscSFBcastBegin(forest, type, roots, leaves, MPI_REPLACE));
  GfPetsc(PetscSFBcastEnd(forest, type, roots, leaves, MPI_REPLACE));
  return GF_SUCCESS;
}
