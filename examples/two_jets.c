// Two parallel jets of equal density in a hydrostatic fluid, mirrored about r = 0.
#include "example.h"

static double gap = 2, beta = 0.5;

// The fluid between the jets carries no shear stress, so all of a jet's weight rests on its outer side.
static GfErrorCode BaseFlow(GfPoints points, int64_t count, const double r[], double speed[], void *user)
{
  for (int64_t n = 0; n < count; n++) {
    const double depth = fmax(r[n] - gap / 2, 0);
    speed[n] = depth < 2 ? beta * (depth * depth - 4) / 2 : 2 * (depth - 2);
  }
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double reynolds = 1, alpha = 0.5, tension = 1, wall = 10;
  bool is_sinuous = false;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The most unstable wave of two jets of width 2, in the frame of their outer interfaces.",
            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                       {"-alpha", "wavenumber", &alpha},
                       {"-beta", "viscosity, outer over inner", &beta},
                       {"-tension", "of the interfaces", &tension},
                       {"-gap", "between the jets", &gap},
                       {"-wall", "its distance from the middle", &wall},
                       {"-sinuous", "the jets bend in step, not as mirror images", .flag = &is_sinuous},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  GfDiscretization chebyshev = Layers(context, 3, (double[]){0, gap / 2, gap / 2 + 2, wall});
  GfOperator flow;
  Check(GfOperatorCreateShearFlow(chebyshev, &flow));
  Check(GfOperatorSetCoefficientFunction(flow, NULL, "base_flow", BaseFlow, NULL));
  Check(GfOperatorSetCoefficientValues(flow, "1", "viscosity", (double[]){1 / beta}));
  Check(GfOperatorSetParameter(flow, "reynolds", reynolds));
  Check(GfOperatorSetParameter(flow, "alpha", alpha));
  Check(GfOperatorSetParameter(flow, "tension", tension));
  Check(GfOperatorSetChoice(flow, "bottom", is_sinuous ? "sinuous" : "varicose"));
  FindAndReportWave(context, flow, path);

  Check(GfOperatorDestroy(&flow));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
