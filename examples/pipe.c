// The least stable wave of flow in a pipe.
#include "example.h"

static GfErrorCode Parabola(GfPoints points, int64_t count, const double r[], double speed[], void *user)
{
  for (int64_t n = 0; n < count; n++) speed[n] = 1 - r[n] * r[n];
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double reynolds = 1e3, alpha = 1, azimuthal = 0;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "The wave speed of the least stable mode of U = 1 - r^2 in a pipe.",
                            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                                       {"-alpha", "wavenumber", &alpha},
                                       {"-azimuthal", "waves round the axis", &azimuthal},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  GfDiscretization chebyshev = Layers(context, 1, (double[]){0, 1});
  GfOperator flow;
  Check(GfOperatorCreateRoundFlow(chebyshev, &flow));
  Check(GfOperatorSetCoefficientFunction(flow, NULL, "base_flow", Parabola, NULL));
  Check(GfOperatorSetParameter(flow, "reynolds", reynolds));
  Check(GfOperatorSetParameter(flow, "alpha", alpha));
  Check(GfOperatorSetParameter(flow, "azimuthal", azimuthal));
  ReportLeadingWave(context, flow, false, path);

  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
