// The ladder of preconditioners for Newton's method. A sweep over the parts is near the inverse only while they are weakly
// coupled. A strong feedback makes it magnify some errors by the loop's gain, and a tight bond makes it hide others.
//
//   a loose sweep     is the cheapest;
//   a precise sweep   serves where few modes are magnified, as by a feedback through a mean;
//   the whole matrix  serves always, also where a part's own block is singular, but must be small enough to factor.
#include "solve/stage.h"

// Gains beyond which a loose sweep's error, or that of a differenced product, is as large as the correction.
static const double MOST_LOOSE_GAIN = 300, MOST_PRECISE_GAIN = 1e6, LEAST_GAIN = 1e-3;
enum {
  MOST_LOOSE_ITERATIONS = 60,
  MOST_PRECISE_ITERATIONS = 20,
  FEW_UNKNOWNS = 300 // for which the whole matrix costs less than any search for a cheaper way
};

static bool MayUseWhole(const GfStage *stage)
{
  return !stage->lacks_whole && GfLinearizationCanFactor(&stage->linearization);
}

static GfPreconditioning Choose(const GfStage *stage, GfSolveReport report)
{
  const GfLinearization *linearization = &stage->linearization;
  const bool is_precise = stage->preconditioning == GF_PRECISE_SWEEP;
  const bool is_strong = !(report.gain <= MOST_LOOSE_GAIN);
  const bool is_poor = report.has_stalled || report.gain < LEAST_GAIN ||
                       report.iterations > (is_precise ? MOST_PRECISE_ITERATIONS : MOST_LOOSE_ITERATIONS);
  // The sweep is known to suit the coupling of the models, where a poor solve only says that the state is far off.
  if (!is_strong && !is_precise && !(is_poor && GfLinearizationHasUnknownCoupling(linearization)))
    return GF_LOOSE_SWEEP;
  const bool wants_whole =
      is_poor || !(report.gain <= MOST_PRECISE_GAIN) || GfUnknownCount(stage->at.op) <= FEW_UNKNOWNS;
  return wants_whole && MayUseWhole(stage) ? GF_WHOLE_MATRIX : GF_PRECISE_SWEEP;
}

bool GfStageStrengthen(GfStage *stage, GfSolveReport report)
{
  if (GfLinearizationIsDirect(&stage->linearization)) return false;
  const GfPreconditioning before = stage->preconditioning;
  stage->preconditioning = Choose(stage, report);
  return stage->preconditioning != before;
}

void GfStageReturnToBlocks(GfStage *stage)
{
  GfLinearization *linearization = &stage->linearization;
  if (linearization->uses_whole) GfLinearizationForget(linearization);
  linearization->uses_whole = linearization->is_precise = false;
}

// A matrix that is cut short, or singular but for the error of its differences, would hide errors as a sweep does.
static GfErrorCode TryWhole(GfStage *stage, GfField residual, bool *serves)
{
  GfLinearization *linearization = &stage->linearization;
  linearization->uses_whole = true;
  linearization->is_precise = false;
  const GfErrorCode code = GfLinearizationUpdate(linearization, GF_RENEW_FACTORS, residual);
  *serves = false;
  if (code && code != GF_ERROR_NOT_CONVERGED && code != GF_ERROR_UNSUPPORTED && code != GF_ERROR_SIZE) return code;
  stage->lacks_whole = code ? code != GF_ERROR_NOT_CONVERGED : linearization->whole.is_cut_short;
  if (!code && !stage->lacks_whole) GfCall(GfLinearizationIsWholeRegular(linearization, serves));
  if (*serves) GfStageNameMethod(stage, "the whole matrix");
  return GF_SUCCESS;
}

static GfErrorCode UseBlocks(GfStage *stage, GfRenewal renewal, GfField residual)
{
  GfStageReturnToBlocks(stage);
  stage->linearization.is_precise = stage->preconditioning == GF_PRECISE_SWEEP;
  return GfLinearizationUpdate(&stage->linearization, renewal, residual);
}

GfErrorCode GfStageLinearize(GfStage *stage, GfRenewal renewal, GfField residual)
{
  bool serves;
  GfCall(GfFindLeastSizes(&stage->at, stage->least_sizes, &(bool){false}));
  if (stage->preconditioning != GF_WHOLE_MATRIX || !MayUseWhole(stage)) {
    const GfErrorCode code = UseBlocks(stage, renewal, residual);
    if (!stage->linearization.has_singular_block || !MayUseWhole(stage)) return code;
  }
  stage->preconditioning = GF_WHOLE_MATRIX;
  GfCall(TryWhole(stage, residual, &serves));
  if (serves) return GF_SUCCESS;
  // A singular block has the better reason to give.
  stage->preconditioning = GF_PRECISE_SWEEP;
  GfCall(UseBlocks(stage, renewal, residual));
  GfRequire(stage->lacks_whole, GF_ERROR_NOT_CONVERGED,
            "the matrix of the %s operator is singular to the precision of its differences; check that its parts and "
            "boundary conditions leave nothing free",
            stage->at.op->name);
  return GF_SUCCESS;
}
