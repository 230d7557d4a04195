// The most unstable wave of plane Poiseuille flow.
#include "example.h"

static GfErrorCode Parabola(GfPoints points, int64_t count, const double r[], double speed[], void *user)
{
  for (int64_t n = 0; n < count; n++) speed[n] = 1 - r[n] * r[n];
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double reynolds = 1e4, alpha = 1;
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "The wave speed of the most unstable mode of U = 1 - r^2.",
                            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                                       {"-alpha", "wavenumber", &alpha},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  GfDiscretization chebyshev = Layers(context, 1, (double[]){-1, 1});
  GfOperator flow;
  Check(GfOperatorCreateShearFlow(chebyshev, &flow));
  Check(GfOperatorSetCoefficientFunction(flow, NULL, "base_flow", Parabola, NULL));
  Check(GfOperatorSetParameter(flow, "reynolds", reynolds));
  Check(GfOperatorSetParameter(flow, "alpha", alpha));
  FindAndReportWave(context, flow, path);

  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
