// Histories, and snapshots of them in memory.
#include "solve/integrator.h"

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

struct GfSnapshot_ {
  GfObject object;
  GfOperator op;
  GfField state; // which the history need not end at
  GfHistory history;
};

static void Clear(void *object)
{
  GfSnapshot snapshot = object;
  GfHistoryClear(&snapshot->history);
  GfRelease(&snapshot->state);
  GfRelease(&snapshot->op);
}

static const GfClass GfSnapshotClass = {"GfSnapshot", Clear};

GfErrorCode GfSnapshotCreate(GfIntegrator integrator, GfSnapshot *snapshot)
{
  GF_ENTRY;
  GfCheckHandle(GfIntegrator, integrator);
  GfCheckPointer(snapshot);
  GfNew(GfContextOf(integrator), GfSnapshot, snapshot);
  (*snapshot)->op = GfRetain(integrator->stage.at.op);
  return GF_SUCCESS;
}

GfErrorCode GfSnapshotDestroy(GfSnapshot *snapshot)
{
  GF_ENTRY;
  return GfDestroy(GfSnapshot, snapshot);
}

static GfErrorCode CheckSnapshot(GfIntegrator integrator, GfField state, GfSnapshot snapshot, const char *function)
{
  GfCall(GfObjectCheck(integrator, &GfIntegratorClass, function, "integrator"));
  GfCall(GfObjectCheck(snapshot, &GfSnapshotClass, function, "snapshot"));
  GfCheckArgument(snapshot->op == integrator->stage.at.op, "%s: the snapshot was made for another operator", function);
  return GfOperatorCheckState(snapshot->op, state, function);
}

GfErrorCode GfIntegratorSave(GfIntegrator integrator, GfField state, GfSnapshot snapshot)
{
  GF_ENTRY;
  GfCall(CheckSnapshot(integrator, state, snapshot, __func__));
  GfCall(GfHistoryCopy(&integrator->history, &snapshot->history));
  GfCall(GfFieldEnsureLike(state, &snapshot->state));
  GfFieldCopy(state, snapshot->state);
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorRestore(GfIntegrator integrator, GfSnapshot snapshot, GfField state)
{
  GF_ENTRY;
  GfCall(CheckSnapshot(integrator, state, snapshot, __func__));
  GfRequire(snapshot->state, GF_ERROR_ORDER, "the snapshot is empty; call GfIntegratorSave first");
  GfCall(GfHistoryCopy(&snapshot->history, &integrator->history));
  GfFieldCopy(snapshot->state, state);
  GfTime(state) = GfTime(snapshot->state);
  return GF_SUCCESS;
}

GfErrorCode GfSnapshotDescribe(GfSnapshot snapshot, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfSnapshot, snapshot);
  GfCheckPointer(text);
  GfTextAdd(&lines, "snapshot of the %s operator", snapshot->op->name);
  if (snapshot->state)
    GfTextAdd(&lines, " at t = %.15g, after %.0f steps\n", GfTime(snapshot->state), snapshot->history.n.accepted);
  else
    GfTextAdd(&lines, ", empty\n");
  return GfTextLend(&lines, snapshot, text);
}
