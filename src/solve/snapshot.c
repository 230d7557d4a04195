// An integrator and its state, saved in memory.
#include "solve/integrator.h"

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

GfErrorCode GfIntegratorSaveSnapshot(GfIntegrator integrator, GfField state, GfSnapshot snapshot)
{
  GF_ENTRY;
  GfCall(CheckSnapshot(integrator, state, snapshot, __func__));
  GfCall(GfHistoryCopy(&integrator->history, &snapshot->history));
  GfCall(GfFieldEnsureLike(state, &snapshot->state));
  GfFieldCopy(state, snapshot->state);
  return GF_SUCCESS;
}

GfErrorCode GfIntegratorLoadSnapshot(GfIntegrator integrator, GfSnapshot snapshot, GfField state)
{
  GF_ENTRY;
  GfCall(CheckSnapshot(integrator, state, snapshot, __func__));
  GfRequire(snapshot->state, GF_ERROR_ORDER, "the snapshot is empty; call GfIntegratorSaveSnapshot first");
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
