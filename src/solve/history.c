#include "solve/history.h"

const GfDiagnostic *GfFindTotal(GfOperator op, int index, int *leaf)
{
  for (*leaf = 0; *leaf < op->leaf_count; ++*leaf)
    for (int d = 0; d < op->leaves[*leaf]->diagnostic_count; d++)
      if (op->leaves[*leaf]->diagnostics[d].total && index-- == 0) return &op->leaves[*leaf]->diagnostics[d];
  return NULL;
}

static GfErrorCode MakeRoom(int track_count, int total_count, GfHistory *history)
{
  if (history->totals) return GF_SUCCESS;
  GfFree(&history->tracks);
  GfAllocate(track_count, &history->tracks);
  GfAllocate(total_count, &history->totals);
  history->track_count = track_count;
  history->total_count = total_count;
  return GF_SUCCESS;
}

GfErrorCode GfHistoryAllocate(GfOperator op, GfHistory *history)
{
  int count = 0, leaf;
  while (GfFindTotal(op, count, &leaf)) count++;
  return MakeRoom(GfVariableCount(op), count, history);
}

GfErrorCode GfHistoryCopy(const GfHistory *source, GfHistory *target)
{
  GfCall(MakeRoom(source->track_count, source->total_count, target));
  for (int f = 0; f < GF_HISTORY_FIELDS; f++)
    if (source->fields[f]) GfCall(GfFieldEnsureLike(source->fields[f], &target->fields[f]));
  // A field that the target has lent must stay, so one that the source lacks is cleared rather than dropped.
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) {
    if (source->fields[f]) GfFieldCopy(source->fields[f], target->fields[f]);
    if (!source->fields[f] && target->fields[f]) GfFieldZero(target->fields[f]);
  }
  target->rate_writes = GfFieldWrites(target->fields[GF_RATE]);
  target->n = source->n;
  target->settings = source->settings;
  memcpy(target->tracks, source->tracks, sizeof(GfTrack) * source->track_count);
  memcpy(target->totals, source->totals, sizeof(GfTotal) * source->total_count);
  return GF_SUCCESS;
}

void GfHistoryClear(GfHistory *history)
{
  for (int f = 0; f < GF_HISTORY_FIELDS; f++) GfRelease(&history->fields[f]);
  GfFree(&history->tracks);
  GfFree(&history->totals);
}
