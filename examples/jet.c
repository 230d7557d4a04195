// The most unstable wave of a planar jet in another fluid.
#include "example.h"

int main(int argc, char **argv)
{
  double reynolds = 1e-3, alpha = 0.8, beta = 0.5, tension = 1, wall = 10, density_ratio = 1, k = 0;
  bool is_sinuous = false, has_no_flux = false;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "The wave speed of a jet's most unstable mode, in the frame of its interface.",
                            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                                       {"-alpha", "wavenumber", &alpha},
                                       {"-beta", "kinematic viscosity, outer over inner", &beta},
                                       {"-tension", "of the interface", &tension},
                                       {"-wall", "its distance in half-widths of the jet", &wall},
                                       {"-density_ratio", "outer over inner", &density_ratio},
                                       {"-k", "driving acceleration, outer over inner", &k},
                                       {"-zero_flux", "choose k for no net flux", .flag = &has_no_flux},
                                       {"-sinuous", "bending rather than varicose modes", .flag = &is_sinuous},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (wall <= 1) Fail("-wall is %g; the wall must lie outside the jet, beyond 1", wall);
  GfDiscretization chebyshev = Layers(context, 2, (double[]){0, 1, wall});
  GfOperator jet;
  Check(GfOperatorCreateJet(chebyshev, &jet));
  Check(GfOperatorSetParameter(jet, "reynolds", reynolds));
  Check(GfOperatorSetParameter(jet, "alpha", alpha));
  Check(GfOperatorSetParameter(jet, "beta", beta));
  Check(GfOperatorSetParameter(jet, "tension", tension));
  Check(GfOperatorSetParameter(jet, "density_ratio", density_ratio));
  Check(GfOperatorSetParameter(jet, "k", k));
  Check(GfOperatorSetChoice(jet, "closure", has_no_flux ? "zero_flux" : "given"));
  Check(GfOperatorSetChoice(jet, "symmetry", is_sinuous ? "sinuous" : "varicose"));
  FindAndReportWave(context, jet, path);

  Check(GfOperatorDestroy(&jet));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
