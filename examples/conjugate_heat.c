// A square of fluid, cooled from the right, is heated from the left through a solid wall. The fluid is on a staggered grid
// and the wall on triangles, which need not match it.
#include "example.h"

static GfParticipant Enter(GfContext context, const char *name, GfOperator op)
{
  GfParticipant participant;
  Check(GfParticipantCreateWithOperator(context, name, op, &participant));
  return participant;
}

static double Ask(GfParticipant participant, const char *boundary, const char *name)
{
  GfIntegrator integrator;
  double value;
  Check(GfParticipantGetIntegrator(participant, &integrator));
  Check(GfIntegratorGetDiagnostic(integrator, boundary, name, &value));
  return value;
}

int main(int argc, char **argv)
{
  double rayleigh = 1e4, thickness = 0.2, conductivity = 5, end_time = 0.5, step = 2e-3;
  int64_t cells[2] = {32, 32}, wall_cells[2] = {3, 12};
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The heat flows into the wall, across the interface and out of the fluid, at the end.",
            (Option[]){{"-rayleigh", "of the fluid, for a unit of temperature", &rayleigh},
                       {"-thickness", "of the wall", &thickness},
                       {"-conductivity", "of the wall, over the fluid's", &conductivity},
                       {"-cells", "NX,NZ of the fluid", .counts = cells, 2, 2},
                       {"-wall_cells", "NX,NZ of the wall", .counts = wall_cells, 2, 2},
                       {"-end_time", "time to stop at", &end_time},
                       {"-step", "time step", &step},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  GfGrid square;
  GfOperator parts[2], fluid, wall;
  Check(GfGridCreateBox(context, 2, cells, (double[]){thickness, 0}, (double[]){thickness + 1, 1}, &square));
  GfDiscretization staggered = Stagger(&square);
  GfDiscretization elements =
      BoxOfElements(context, (int64_t[3]){wall_cells[0], wall_cells[1]}, (double[3]){thickness, 1});
  Check(GfOperatorCreateStokes(staggered, &parts[0]));
  Check(GfOperatorCreateHeat(staggered, &parts[1]));
  Check(GfOperatorJoin(2, parts, &fluid));
  Check(GfOperatorSetParameter(fluid, "rayleigh", rayleigh));
  Check(GfOperatorSetBoundaryValue(fluid, "left", "velocity", 0));
  Check(GfOperatorSetBoundaryValue(fluid, "right", "temperature", 0));
  Check(GfOperatorCreateHeat(elements, &wall));
  Check(GfOperatorSetParameter(wall, "conductivity", conductivity));
  Check(GfOperatorSetBoundaryValue(wall, "left", "temperature", 1));

  // The side that gives its heat comes first, so that the other gets all of it in every iteration.
  GfParticipant sides[] = {Enter(context, "fluid", fluid), Enter(context, "wall", wall)};
  GfCoupler coupler;
  GfOutput output = NULL;
  Check(GfCouplerCreateWithParticipants(2, sides, &coupler));
  Check(GfCouplerAddExchange(coupler, sides[0], "heat_flux@left", sides[1], "nodal_heat@right",
                             GF_EXCHANGE_CONSERVATIVE, GF_MAPPING_AUTOMATIC, 1));
  Check(GfCouplerAddExchange(coupler, sides[1], "temperature@right", sides[0], "temperature@left",
                             GF_EXCHANGE_CONSISTENT, GF_MAPPING_AUTOMATIC, 1));
  Check(GfCouplerSetStepSize(coupler, step));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  CoupleAndWrite(coupler, end_time, output, 10);

  const double across = Ask(sides[0], "left", "heat_flow");
  Report("heat_in", Ask(sides[1], "left", "heat_flow"));
  Report("heat_across", across);
  Report("heat_out", -Ask(sides[0], "right", "heat_flow"));
  Report("interface_loss", -Ask(sides[1], "right", "heat_flow") - across);
  Report("interface_temperature", Ask(sides[1], "right", "mean_temperature"));

  Check(GfOutputDestroy(&output));
  Check(GfCouplerDestroy(&coupler));
  for (int n = 0; n < 2; n++) {
    Check(GfParticipantDestroy(&sides[n]));
    Check(GfOperatorDestroy(&parts[n]));
  }
  Check(GfOperatorDestroy(&fluid));
  Check(GfOperatorDestroy(&wall));
  Check(GfDiscretizationDestroy(&staggered));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
