// The onset of convection: the same operator as in convection.c, linearised about conduction.
#include "example.h"

int main(int argc, char **argv)
{
  int64_t cells[3] = {64, 64};
  double rayleigh = 1e3, deborah = 0, eta1 = 1, eta2 = 0, s[2];
  const char *path = NULL;
  GfContext context = Begin(argc, argv, "The leading mode of a conducting unit square or cube with free-slip walls.",
                            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                                       {"-cells", "NX,NZ or NX,NY,NZ, all positive", .counts = cells, 2, 3},
                                       {"-deborah", "Deborah number", &deborah},
                                       {"-eta1", "elastic viscosity", &eta1},
                                       {"-eta2", "solvent viscosity", &eta2},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (rayleigh < 0) Fail("-rayleigh is %g; it must not be negative", rayleigh);
  if (eta1 < 0 || eta2 < 0) Fail("-eta1 is %g and -eta2 is %g; a viscosity must not be negative", eta1, eta2);
  GfGrid grid;
  GfOperator convection;
  Check(GfGridCreateBox(context, cells[2] ? 3 : 2, cells, (double[]){0, 0, 0}, (double[]){1, 1, 1}, &grid));
  GfDiscretization staggered = Stagger(&grid);
  if (deborah == 0) {
    Check(GfOperatorCreateConvection(staggered, &convection));
    Check(GfOperatorSetParameter(convection, "viscosity", eta1 + eta2));
  } else {
    Check(GfOperatorCreateViscoelasticConvection(staggered, &convection));
    Check(GfOperatorSetParameter(convection, "deborah", deborah));
    Check(GfOperatorSetParameter(convection, "eta1", eta1));
    Check(GfOperatorSetParameter(convection, "eta2", eta2));
  }
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(convection, "perturbation", 0));

  GfField conduction, mode;
  GfEigen eigen;
  Check(GfOperatorCreateState(convection, &conduction));
  Check(GfEigenCreate(convection, &eigen));
  Check(GfEigenSolve(eigen, conduction));
  Check(GfEigenGetEigenvalue(eigen, 0, s));
  Check(GfEigenCreateMode(eigen, 0, &mode, NULL));
  WriteOnce(context, path, mode);
  Report("growth_rate", s[0]);
  Report("frequency", s[1]);

  Check(GfFieldDestroy(&mode));
  Check(GfEigenDestroy(&eigen));
  Check(GfFieldDestroy(&conduction));
  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
