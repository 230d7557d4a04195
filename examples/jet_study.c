// The spectrum, the leading mode and the neutral curves of a planar jet, as files for plot.py.
#include "example.h"

enum { MODES = 12, POINTS = 100 };

static const char *Name(const char *path, const char *ending)
{
  static char name[4096];
  (void)snprintf(name, sizeof name, "%s_%s", path, ending);
  return name;
}

int main(int argc, char **argv)
{
  double reynolds = 10, beta = 0.5, tension = 1, spectrum[MODES][2], curves[2][POINTS][3];
  const char *path = "jet";
  GfContext context = Begin(argc, argv, "Writes PATH_spectrum.csv, PATH_mode.h5 and PATH_neutral.csv.",
                            (Option[]){{"-reynolds", "of the spectrum and the mode", &reynolds},
                                       {"-beta", "kinematic viscosity, outer over inner", &beta},
                                       {"-tension", "of the interface", &tension},
                                       {"-output", "PATH", .text = &path},
                                       {NULL}});
  GfDiscretization chebyshev = Layers(context, 2, (double[]){0, 1, 10});
  GfOperator jet;
  GfEigen eigen;
  Check(GfOperatorCreateJet(chebyshev, &jet));
  Check(GfOperatorSetParameter(jet, "reynolds", reynolds));
  Check(GfOperatorSetParameter(jet, "alpha", 0.5));
  Check(GfOperatorSetParameter(jet, "beta", beta));
  Check(GfOperatorSetParameter(jet, "tension", tension));
  Check(GfEigenCreate(jet, &eigen));
  Check(GfEigenSetCount(eigen, MODES));
  Check(GfEigenSetTolerance(eigen, 1e-7));
  Check(GfEigenSolve(eigen, NULL));
  for (int n = 0; n < MODES; n++) Check(GfEigenGetEigenvalue(eigen, n, spectrum[n]));
  WriteTable(Name(path, "spectrum.csv"), "Re c,Im c (points)", MODES, 2, spectrum[0]);
  ReportWave(context, jet, eigen, Name(path, "mode"));

  Check(GfEigenSetCount(eigen, 1));
  for (int curve = 0; curve < 2; curve++) {
    double points[POINTS][2];
    int64_t count;
    Check(GfOperatorSetParameter(jet, "tension", tension * (1 + 3 * curve)));
    Check(GfOperatorSetParameter(jet, "alpha", 0.5));
    Check(GfEigenTraceNeutralCurve(eigen, NULL, (const char *[]){"alpha", "reynolds"}, (double[]){0.1, 1e-4},
                                   (double[]){2, 50}, POINTS, points[0], &count));
    for (int n = 0; n < POINTS; n++) {
      curves[curve][n][0] = points[n < count ? n : 0][0];
      curves[curve][n][1 + curve] = log10(points[n < count ? n : 0][1]);
      curves[curve][n][2 - curve] = NAN;
    }
  }
  WriteTable(Name(path, "neutral.csv"), "alpha,log10 R,log10 R at four times the tension", 2 * POINTS, 3, curves[0][0]);

  Check(GfEigenDestroy(&eigen));
  Check(GfOperatorDestroy(&jet));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
