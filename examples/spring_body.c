// The caller's own code as a participant: a rigid cylinder on springs, pushed downstream by the library's fluid.
#include "example.h"

static double mass = 0.01, stiffness = 2, force[2];
static struct {
  double position[2], velocity[2], force[2];
} body;

static GfErrorCode Take(const double load[], void *user)
{
  memcpy(force, load, sizeof force);
  return GF_SUCCESS;
}

// The trapezoidal rule.
static GfErrorCode Advance(double start, double end, void *user)
{
  const double h = (end - start) / 2;
  for (int a = 0; a < 2; a++) {
    const double mean =
        (mass * body.velocity[a] + h * ((force[a] + body.force[a]) / 2 - stiffness * body.position[a])) /
        (mass + h * h * stiffness);
    body.position[a] += 2 * h * mean;
    body.velocity[a] = 2 * mean - body.velocity[a];
    body.force[a] = force[a];
  }
  return GF_SUCCESS;
}

static GfErrorCode Give(double motion[], void *user)
{
  memcpy(motion, body.position, sizeof body.position);
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  double end_time = 1;
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "Where a spring-mounted cylinder has got to, in a channel with a pressure drop.",
            (Option[]){{"-mass", "of the cylinder", &mass},
                       {"-stiffness", "of its springs", &stiffness},
                       {"-end_time", "time to stop at", &end_time},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (mass <= 0 || stiffness < 0) Fail("-mass must be positive, and -stiffness not negative");
  GfDiscretization elements = ReadElements(context, MESH_FOLDER "/cylinder.msh");
  GfOperator parts[2], fluid;
  Check(GfOperatorCreateMeshMotion(elements, &parts[0]));
  Check(GfOperatorCreateNavierStokes(elements, &parts[1]));
  Check(GfOperatorJoin(2, parts, &fluid));
  Check(GfOperatorSetParameter(fluid, "viscosity", 1e-3));
  Check(GfOperatorSetBoundaryValue(fluid, "inlet", "outlet", 1));
  Check(GfOperatorSetBoundaryValue(fluid, "outlet", "outlet", 0));

  GfParticipant first, second;
  GfCoupler coupler;
  GfOutput output = NULL;
  Check(GfParticipantCreateFromOperator(fluid, "cylinder", "mesh_displacement", "nodal_force", &first));
  Check(GfParticipantCreate(context, "body", 1, (double[]){0.2, 0.2}, 2, Take, Advance, Give, NULL, &second));
  Check(GfParticipantSetStorage(second, sizeof body / sizeof(double), (double *)&body));
  Check(GfCouplerCreate(first, second, &coupler));
  Check(GfCouplerSetStepSize(coupler, 0.02));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  CoupleAndWrite(coupler, end_time, output, 5);
  Report("x", body.position[0]);
  Report("y", body.position[1]);

  Check(GfOutputDestroy(&output));
  Check(GfCouplerDestroy(&coupler));
  Check(GfParticipantDestroy(&second));
  Check(GfParticipantDestroy(&first));
  Check(GfOperatorDestroy(&fluid));
  for (int n = 0; n < 2; n++) Check(GfOperatorDestroy(&parts[n]));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
