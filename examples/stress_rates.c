// What the truncated stress rates get wrong: one case of viscoelastic convection with each rate.
// Plot the table with: plot.py stress_rates.csv stress_rates.png
#include "example.h"

enum { RATES = 4, SAMPLES = 200 };

int main(int argc, char **argv)
{
  const char *rates[RATES] = {"partial", "advected", "jaumann", "upper"}, *path = "stress_rates.csv";
  int64_t cells[] = {48, 48};
  double rayleigh = 1e4, deborah = 1.5e-3, eta1 = 0.8, eta2 = 0.2, end_time = 0.2, table[SAMPLES + 1][RATES + 1];
  GfContext context = Begin(argc, argv, "The Nusselt number against time for each stress rate.",
                            (Option[]){{"-rayleigh", "Rayleigh number", &rayleigh},
                                       {"-deborah", "Deborah number", &deborah},
                                       {"-eta1", "elastic viscosity", &eta1},
                                       {"-eta2", "solvent viscosity", &eta2},
                                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                                       {"-end_time", "time to stop at", &end_time},
                                       {"-table", "the CSV file to write", .text = &path},
                                       {NULL}});

  GfGrid grid;
  GfOperator convection;
  Check(GfGridCreateBox(context, 2, cells, (double[]){0, 0}, (double[]){1, 1}, &grid));
  GfDiscretization staggered = Stagger(&grid);
  Check(GfOperatorCreateViscoelasticConvection(staggered, &convection));
  Check(GfOperatorSetParameter(convection, "rayleigh", rayleigh));
  Check(GfOperatorSetParameter(convection, "deborah", deborah));
  Check(GfOperatorSetParameter(convection, "eta1", eta1));
  Check(GfOperatorSetParameter(convection, "eta2", eta2));

  for (int r = 0; r < RATES; r++) {
    GfField state;
    GfIntegrator integrator;
    Check(GfOperatorSetChoice(convection, "rate", rates[r]));
    Check(GfOperatorCreateState(convection, &state));
    Check(GfIntegratorCreate(convection, &integrator));
    Check(GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
    for (int s = 0; s <= SAMPLES; s++) {
      table[s][0] = end_time * s / SAMPLES;
      Check(GfIntegratorAdvance(integrator, state, table[s][0]));
      Check(GfOperatorGetDiagnostic(convection, state, "top", "nusselt", &table[s][r + 1]));
    }
    Report(rates[r], table[SAMPLES][r + 1]);
    Check(GfIntegratorDestroy(&integrator));
    Check(GfFieldDestroy(&state));
  }
  WriteTable(path, "time,Nu partial,Nu advected,Nu Jaumann,Nu upper-convected", SAMPLES + 1, RATES + 1, table[0]);

  Check(GfOperatorDestroy(&convection));
  Check(GfDiscretizationDestroy(&staggered));
  return End(&context);
}
