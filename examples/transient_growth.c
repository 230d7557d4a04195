// How far disturbances of a stable channel flow can grow for a while, and how strongly it answers a force.
#include "example.h"

static GfErrorCode BaseFlow(GfPoints points, int64_t count, const double r[], double speed[], void *name)
{
  for (int64_t n = 0; n < count; n++) speed[n] = strcmp(name, "couette") ? 1 - r[n] * r[n] : r[n];
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double reynolds = 1000, alpha = 1, beta = 1, time = 10, frequency = 0, gain, peak_time;
  const char *name = "poiseuille", *path = NULL;
  GfContext context =
      Begin(argc, argv, "The optimal growth of energy in a plane channel, and the gain of its resolvent.",
            (Option[]){{"-flow", "poiseuille or couette", .text = &name},
                       {"-reynolds", "Reynolds number", &reynolds},
                       {"-alpha", "wavenumber along the flow", &alpha},
                       {"-beta", "wavenumber across it", &beta},
                       {"-time", "at which the gain is wanted", &time},
                       {"-frequency", "of the force", &frequency},
                       {"-output", "writes the optimal start to PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (strcmp(name, "poiseuille") != 0 && strcmp(name, "couette") != 0)
    Fail("-flow is \"%s\"; it must be poiseuille or couette", name);
  GfDiscretization chebyshev = Layers(context, 1, (double[]){-1, 1});
  GfOperator flow;
  GfResponse response;
  GfField start;
  Check(GfOperatorCreateObliqueFlow(chebyshev, &flow));
  Check(GfOperatorSetCoefficientFunction(flow, NULL, "base_flow", BaseFlow, (void *)name));
  Check(GfOperatorSetChoice(flow, "problem", "evolution"));
  Check(GfOperatorSetParameter(flow, "reynolds", reynolds));
  Check(GfOperatorSetParameter(flow, "alpha", alpha));
  Check(GfOperatorSetParameter(flow, "beta", beta));
  Check(GfResponseCreate(flow, &response));

  Check(GfResponseFindGrowth(response, NULL, time, &gain));
  Check(GfResponseCreateOptimal(response, GF_OPTIMAL_INPUT, 0, &start, NULL));
  WriteOnce(context, path, start);
  Report("gain", gain);
  Check(GfResponseFindGreatestGrowth(response, NULL, INFINITY, &gain, &peak_time));
  Report("max_gain", gain);
  Report("max_time", peak_time);
  Check(GfResponseFindResolventGain(response, NULL, frequency, &gain));
  Report("resolvent_gain", gain);

  Check(GfFieldDestroy(&start));
  Check(GfResponseDestroy(&response));
  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
