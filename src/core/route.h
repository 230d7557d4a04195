// Moving records of any one size between ranks.
#ifndef GF_CORE_ROUTE_H
#define GF_CORE_ROUTE_H
#include "core/object.h"
#include <petscsf.h>

// An array that grows. It starts zeroed but for `size`.
typedef struct {
  size_t size; // of a record, in bytes
  int count, capacity;
  void *items;
} GfRecords;

void GfRecordsClear(GfRecords *records);
#define GF_RECORDS(name, Type) GF_SCOPED(GfRecordsClear) GfRecords name = {sizeof(Type)}
GfErrorCode GfRecordsAppend(GfRecords *records, const void *record);
void GfRecordsSort(GfRecords *records, int (*compare)(const void *, const void *));
// The index of the first of the sorted records that is not below `wanted`.
int GfRecordsSearch(const GfRecords *records, const void *wanted, int (*compare)(const void *, const void *));

// Sends each record to a rank, and keeps those that arrive instead, in the order of their senders. Collective.
GfErrorCode GfRecordsRoute(GfContext context, const int destinations[], GfRecords *records);
// Gives every rank the records of all, in the order of the ranks. Collective.
GfErrorCode GfRecordsGather(GfContext context, GfRecords *records);

// From the roots of a forest to its leaves, in items whose size is a multiple of an int's. The arrays may be the same.
// It does nothing for a forest that is NULL.
GfErrorCode GfBroadcast(PetscSF forest, size_t size, const void *roots, void *leaves);
#endif
