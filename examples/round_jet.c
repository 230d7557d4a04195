// The most unstable wave of a round jet in another fluid, of core-annular flow, or of a thread at rest.
#include "example.h"

int main(int argc, char **argv)
{
  double reynolds = 10, alpha = 0.7, beta = 0.5, tension = 1, wall = 4, density_ratio = 1, k = 0, azimuthal = 0;
  bool is_still = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The wave speed of a round jet's most unstable mode, in the frame of its interface.",
            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                       {"-alpha", "wavenumber", &alpha},
                       {"-beta", "kinematic viscosity, outer over inner", &beta},
                       {"-tension", "of the interface", &tension},
                       {"-wall", "its radius over that of the jet", &wall},
                       {"-density_ratio", "outer over inner", &density_ratio},
                       {"-k", "driving acceleration, outer over inner", &k},
                       {"-azimuthal", "waves round the axis", &azimuthal},
                       {"-still", "a thread without a base flow", .flag = &is_still},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (wall <= 1) Fail("-wall is %g; the wall must lie outside the jet, beyond 1", wall);
  GfDiscretization chebyshev = Layers(context, 2, (double[]){0, 1, wall});
  GfOperator jet;
  Check(GfOperatorCreateRoundJet(chebyshev, &jet));
  Check(GfOperatorSetParameter(jet, "reynolds", reynolds));
  Check(GfOperatorSetParameter(jet, "alpha", alpha));
  Check(GfOperatorSetParameter(jet, "beta", beta));
  Check(GfOperatorSetParameter(jet, "tension", tension));
  Check(GfOperatorSetParameter(jet, "density_ratio", density_ratio));
  Check(GfOperatorSetParameter(jet, "k", k));
  Check(GfOperatorSetParameter(jet, "azimuthal", azimuthal));
  Check(GfOperatorSetChoice(jet, "motion", is_still ? "still" : "driven"));
  ReportLeadingWave(context, jet, false, path);

  Check(GfOperatorDestroy(&jet));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
