// What must not change any model's answer: units, datums, a mirror, an earlier setting, stops, a restart, and the ranks.
// SEED in the environment draws other problems.
#include "frames.h"

static const Frame PLAIN = {1, 1, 1, 1};
static const Frame OBSERVERS[] = {{6.6e5, 3.1e15, 3.2e7, 1350},  // a mantle
                                  {2.3e-6, 1.7e-8, 4.1e9, 0.03}, // a micromachine
                                  {1, 1, 1, 1, .origin = 3e3, .epoch = 2e3, .warmth = 1e3, .ambient = 1e3},
                                  {1, 1, 1, 1, .is_mirrored = true}};

typedef struct {
  GfOperator (*create)(Scene *scene);
  void (*start)(Scene *scene, GfField state); // or NULL
  const char *setting;                        // a parameter that may be doubled
  const char *variables[2];
  double duration; // 0 for a model without evolution
  bool skips_steady_state;
  int dimension;
  Domain domain;
  bool skips_chosen_steps;
} Model;

static GfOperator CreateStokes(Scene *s)
{
  const Frame *f = &s->frame;
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes, DrawStaggered(s));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", PATTERN(s, Viscosity(f), 1.4, 1)));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "density", PATTERN(s, Density(f), 0, 9, f->ambient)));
  if (f->domain == IN_BOX)
    OK(GfOperatorSetBoundaryFunction(op, Wall(f, 0), "tangential_velocity",
                                     PATTERN(s, Speed(f), 0, 0.1, .shape = GF_VECTOR)));
  return SET(op, {"gravity", Speed(f) / f->time}, {"stress_exponent", About(s, 2)},
             {"reference_strain_rate", 1 / f->time});
}

static GfOperator SetHeat(Scene *s, GfOperator op)
{
  const Frame *f = &s->frame;
  const double capacity = f->stress / f->kelvin;
  OK(GfOperatorSetCoefficientFunction(op, NULL, "conductivity", PATTERN(s, capacity * Speed(f) * f->length, 1, 0.4)));
  OK(GfOperatorSetBoundaryValue(op, "bottom", "temperature", f->warmth + f->kelvin) ||
     GfOperatorSetBoundaryValue(op, "top", "temperature", f->warmth));
  if (f->domain == IN_BOX)
    OK(GfOperatorSetBoundaryFunction(op, Wall(f, 1), "heat_flux", PATTERN(s, f->stress * Speed(f), 0.5, 0.5)));
  return SET(op, {"heat_capacity", About(s, capacity)}, {"heating", About(s, f->stress / f->time)});
}

static GfOperator CreateHeat(Scene *s)
{
  GfOperator op = SetHeat(s, MAKE(GfOperator, GfOperatorCreateHeat, DrawStaggered(s)));
  // A flow with a divergence would make the datum of temperature matter.
  OK(GfOperatorSetCoefficientValues(op, NULL, "velocity", (double[]){0, -About(s, Speed(&s->frame))}));
  return op;
}

static void StartWarm(Scene *s, GfField state)
{
  OK(GfFieldSetFunction(Variable(state, "temperature"), PATTERN(s, s->frame.kelvin, 0.5, 0.3, s->frame.warmth)));
}

static GfOperator SetConvection(Scene *s, GfOperator op)
{
  const Frame *f = &s->frame;
  return SET(SetHeat(s, op), {"viscosity", Viscosity(f)},
             {"rayleigh", About(s, 150) * f->stress / f->length / f->kelvin});
}

static GfOperator CreateConvection(Scene *s)
{
  return SetConvection(s, MAKE(GfOperator, GfOperatorCreateConvection, DrawStaggered(s)));
}

static GfOperator CreateViscoelastic(Scene *s)
{
  GfOperator op = SetConvection(s, MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, DrawStaggered(s)));
  return SET(op, {"eta1", 0.7}, {"eta2", 0.3}, {"shear_modulus", About(s, 100 * s->frame.stress)});
}

// With a phase transition, whose temperature has the observer's datum.
static GfOperator CreateCompressible(Scene *s, const char *approximation)
{
  const Frame *f = &s->frame;
  GfOperator op = CreateConvection(s);
  OK(GfOperatorSetChoice(op, "approximation", approximation));
  SET(op, {"dissipation_number", About(s, 0.4) / f->length}, {"temperature_offset", 0.2 * f->kelvin - f->warmth});
  return SET(op, {"phase1_weight", About(s, 50) * f->stress / f->length}, {"phase1_depth", 0.4 * f->length},
             {"phase1_width", 0.2 * f->length}, {"phase1_slope", -0.1 * f->length / f->kelvin},
             {"phase1_temperature", f->warmth + 0.5 * f->kelvin});
}

static GfOperator CreateEba(Scene *s)
{
  return CreateCompressible(s, "eba");
}

static GfOperator CreateTala(Scene *s)
{
  return CreateCompressible(s, "tala");
}

static GfOperator CreateAla(Scene *s)
{
  return CreateCompressible(s, "ala");
}

static GfOperator CreateStress(Scene *s)
{
  const Frame *f = &s->frame;
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStress, DrawStaggered(s));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "velocity", PATTERN(s, Speed(f), 0, 0.3, 0, GF_VECTOR, true)));
  return SET(op, {"viscosity", Viscosity(f)}, {"shear_modulus", About(s, 10 * f->stress)});
}

static GfOperator CreateLagrangian(Scene *s)
{
  const Frame *f = &s->frame;
  GfOperator op = MAKE(GfOperator, GfOperatorCreateLagrangian, DrawStaggered(s));
  OK(GfOperatorSetBoundaryFunction(op, f->is_mirrored ? "outer" : "inner", "pressure",
                                   PATTERN(s, f->stress, 0.05, 0.01, f->ambient)));
  OK(GfOperatorSetBoundaryValue(op, f->is_mirrored ? "inner" : "outer", "non_reflecting", f->ambient));
  return SET(op, {"density", Density(f)}, {"bulk_modulus", About(s, f->stress)}, {"shear_modulus", f->stress / 2},
             {"yield_stress", About(s, 0.01 * f->stress)}, {"pressure", f->ambient});
}

static GfOperator SetSolid(Scene *s, GfOperator op, double stiffness)
{
  const Frame *f = &s->frame;
  OK(GfOperatorSetChoice(op, "law", "st_venant_kirchhoff") || GfOperatorSetBoundaryValue(op, "1", "displacement", 0));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "force",
                                      PATTERN(s, f->stress / f->length, 0.02, 0.05, .shape = GF_VECTOR)));
  return SET(op, {"young", About(s, stiffness * f->stress)}, {"density", Density(f)}, {"damping", 0.3 / f->time});
}

static GfOperator CreateSolid(Scene *s)
{
  return SetSolid(s, Solid(Elements(DrawTriangles(s), 2)), 3);
}

static GfOperator CreateMeshMotion(Scene *s)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateMeshMotion, Elements(DrawTriangles(s), 2));
  OK(GfOperatorSetBoundaryFunction(op, "4", "mesh_displacement",
                                   PATTERN(s, s->frame.length, 0, 0.05, .shape = GF_VECTOR)));
  return op;
}

static GfOperator SetFluid(Scene *s, GfOperator op)
{
  const Frame *f = &s->frame;
  OK(GfOperatorSetBoundaryValue(op, "1", "outlet", f->ambient + f->stress) ||
     GfOperatorSetBoundaryValue(op, "2", "outlet", f->ambient));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "force", PATTERN(s, f->stress / f->length, 0, 2, .shape = GF_VECTOR)));
  return SET(op, {"density", Density(f)}, {"viscosity", About(s, 0.05 * Viscosity(f))});
}

static GfOperator CreateFluid(Scene *s)
{
  return SetFluid(s, Fluid(Elements(DrawTriangles(s), 2)));
}

static GfOperator CreateHeatedFluid(Scene *s)
{
  const Frame *f = &s->frame;
  const double capacity = f->stress / f->kelvin;
  GfDiscretization elements = Elements(DrawTriangles(s), 2);
  GfOperator heat = MAKE(GfOperator, GfOperatorCreateHeat, elements);
  OK(GfOperatorSetCoefficientFunction(heat, NULL, "conductivity",
                                      PATTERN(s, 0.2 * capacity * Speed(f) * f->length, 1, 0.4)));
  OK(GfOperatorSetBoundaryValue(heat, "1", "temperature", f->warmth + f->kelvin) ||
     GfOperatorSetBoundaryFunction(heat, "2", "heat_flux", PATTERN(s, f->stress * Speed(f), -0.2, 0.1)));
  SET(heat, {"heat_capacity", About(s, capacity)}, {"heating", About(s, 0.1 * f->stress / f->time)});
  GfOperator fluid = SET(Fluid(elements), {"density", Density(f)}, {"viscosity", About(s, 0.1 * Viscosity(f))},
                         {"rayleigh", About(s, 2) * f->stress / f->length / f->kelvin});
  return MAKE(GfOperator, GfOperatorJoin, 2, (GfOperator[]){fluid, heat});
}

// One observer's run.
typedef struct {
  const Model *model;
  Scene scene;
  GfOperator op;
  GfField start;
} Run;

static uint64_t Seed(void)
{
  return getenv("SEED") ? strtoull(getenv("SEED"), NULL, 10) : 2026;
}

static void Prepare(const Model *model, Frame frame, Run *run)
{
  const int dimension = model->domain == IN_SPHERE ? 3 : 2;
  frame.domain = model->domain;
  *run = (Run){model, {frame, model->dimension ? model->dimension : dimension, Seed()}};
  run->op = model->create(&run->scene);
  run->start = State(run->op);
  OK(GfFieldSetTime(run->start, frame.epoch));
  if (model->start) model->start(&run->scene, run->start);
}

static double TimeAt(const Run *run, double share)
{
  return run->scene.frame.epoch + share * run->model->duration * run->scene.frame.time;
}

static View LookAt(const Scene *scene, GfField state, const char *name)
{
  const Frame *f = &scene->frame;
  GfField variable = Variable(state, name);
  if (strstr(name, "displacement")) return Look(scene, variable, GF_VECTOR, f->length, 0);
  if (!strcmp(name, "velocity")) return Look(scene, variable, GF_VECTOR, Speed(f), 0);
  if (!strcmp(name, "temperature")) return Look(scene, variable, GF_SCALAR, f->kelvin, f->warmth);
  if (!strcmp(name, "pressure")) return Look(scene, variable, GF_SCALAR, f->stress, f->ambient);
  return !strcmp(name, "stress") ? Look(scene, variable, GF_TENSOR, f->stress, 0)
                                 : Look(scene, variable, GF_SCALAR, 1, 0);
}

static void Compare(const char *what, const Run *run, GfField state, const Run *plain, GfField wanted, double tolerance)
{
  for (int v = 0; v < 2 && run->model->variables[v]; v++) {
    const char *name = run->model->variables[v];
    const View seen = LookAt(&run->scene, state, name), own = LookAt(&plain->scene, wanted, name);
    const double disagreement = Disagreement(&seen, &own);
    if (getenv("VERBOSE") && !rank) printf("  %s, %s: %.1e\n", what, name, disagreement);
    if (!(disagreement <= tolerance)) FAIL("%s changes the %s by %.1e", what, name, disagreement);
  }
}

// The ways to an answer. Each takes a handle that may have been used.
enum { STEPS = 12 };
typedef enum { STEADY, FIXED_STEPS, CHOSEN_STEPS } Way;
// Solves end within 1e-8, and chosen steps may fall otherwise.
static const double TOLERANCES[] = {1e-6, 1e-6, 1e-3};

typedef struct {
  GfSolver solver;
  GfIntegrator integrator;
} Handle;

static Handle NewHandle(const Run *run, Way way)
{
  if (way == STEADY) return (Handle){.solver = MAKE(GfSolver, GfSolverCreate, run->op)};
  GfIntegrator integrator = Integrator(run->op);
  if (way == FIXED_STEPS) OK(GfIntegratorSetStepSize(integrator, run->model->duration * run->scene.frame.time / STEPS));
  return (Handle){.integrator = integrator};
}

static GfField Answer(const Run *run, Handle handle)
{
  GfField state = Copy(run->start);
  OK(handle.solver ? GfSolverSolve(handle.solver, state)
                   : GfIntegratorAdvance(handle.integrator, state, TimeAt(run, 1)));
  return state;
}

static void CheckObservers(const Run *plain, Way way, GfField wanted)
{
  static const char *const names[] = {"a mantle's units", "a micromachine's units", "an offset", "a mirror"};
  Run run;
  for (int n = 0; n < LENGTH(OBSERVERS); n++) {
    Prepare(plain->model, OBSERVERS[n], &run);
    Compare(names[n], &run, Answer(&run, NewHandle(&run, way)), plain, wanted, TOLERANCES[way]);
  }
}

static void CheckOneRank(const Run *plain, Way way, GfField wanted)
{
  GfContext all = UseRanks(MPI_COMM_SELF);
  Run run;
  Prepare(plain->model, PLAIN, &run);
  context = all;
  Compare("one rank", &run, Answer(&run, NewHandle(&run, way)), plain, wanted, TOLERANCES[way]);
}

static void CheckUsedHandle(const Run *plain, Way way, GfField wanted)
{
  const char *setting = plain->model->setting;
  Run run;
  Prepare(plain->model, PLAIN, &run);
  const double value = GET(double, GfOperatorGetParameter, run.op, setting);
  const Handle handle = NewHandle(&run, way);
  SET(run.op, {setting, 2 * value});
  Answer(&run, handle);
  SET(run.op, {setting, value});
  Compare("an earlier setting", &run, Answer(&run, handle), plain, wanted, TOLERANCES[way]);
}

static void CheckPiecesAndRestart(const Run *plain, Way way, GfField wanted)
{
  GfIntegrator integrator = NewHandle(plain, way).integrator;
  GfField state = Copy(plain->start);
  Run again;
  for (int piece = 1; piece <= 4; piece++) {
    OK(GfIntegratorAdvance(integrator, state, TimeAt(plain, piece / 4.0)));
    if (piece == 3) OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("invariance")));
  }
  // An operator's own steps have no control of their error.
  const bool is_rough = way == CHOSEN_STEPS && plain->model->dimension == 1;
  if (!is_rough)
    Compare("stopping on the way", plain, state, plain, wanted, way == CHOSEN_STEPS ? 5e-3 : TOLERANCES[way]);
  Prepare(plain->model, PLAIN, &again);
  integrator = NewHandle(&again, way).integrator;
  OK(GfIntegratorLoadCheckpoint(integrator, Scratch("invariance"), again.start));
  OK(GfIntegratorAdvance(integrator, again.start, TimeAt(&again, 1)));
  Compare("a restart", &again, again.start, plain, state, TOLERANCES[FIXED_STEPS]);
}

// The number of ranks is what is varied on several; and many small steps would be slow there.
static void Check(Model model)
{
  Run plain;
  Prepare(&model, PLAIN, &plain);
  const Way last = ranks > 1 || model.skips_chosen_steps ? FIXED_STEPS : CHOSEN_STEPS;
  for (Way way = model.skips_steady_state; way <= (model.duration == 0 ? STEADY : last); way++) {
    GfField wanted = Answer(&plain, NewHandle(&plain, way));
    if (ranks > 1) CheckOneRank(&plain, way, wanted);
    if (ranks == 1) CheckObservers(&plain, way, wanted);
    if (ranks == 1) CheckUsedHandle(&plain, way, wanted);
    if (way != STEADY) CheckPiecesAndRestart(&plain, way, wanted);
  }
}

TEST(Stokes)
{
  Check((Model){CreateStokes, NULL, "stress_exponent", {"velocity"}});
}

TEST(Heat)
{
  Check((Model){CreateHeat, StartWarm, "heat_capacity", {"temperature"}, 0.05});
}

TEST(Stress)
{
  Check((Model){CreateStress, NULL, "shear_modulus", {"stress"}, 0.2});
}

TEST(Convection)
{
  Check((Model){CreateConvection, StartWarm, "viscosity", {"temperature", "velocity"}, 0.02});
}

TEST(ViscoelasticConvection)
{
  Check((Model){CreateViscoelastic, StartWarm, "shear_modulus", {"velocity", "stress"}, 0.02});
}

TEST(Annulus)
{
  Check((Model){CreateViscoelastic,
                StartWarm,
                "shear_modulus",
                {"velocity", "stress"},
                0.01,
                .domain = IN_ANNULUS,
                .skips_chosen_steps = true});
}

TEST(StokesInASphere)
{
  Check((Model){CreateStokes, NULL, "stress_exponent", {"velocity"}, .domain = IN_SPHERE});
}

TEST(ConvectionInASphere)
{
  Check((Model){CreateConvection, StartWarm, "viscosity", {"temperature", "velocity"}, 0.005, .domain = IN_SPHERE});
}

TEST(StressInASphere)
{
  Check((Model){CreateViscoelastic,
                StartWarm,
                "shear_modulus",
                {"velocity", "stress"},
                0.002,
                true,
                .domain = IN_SPHERE,
                .skips_chosen_steps = true});
}

TEST(ExtendedBoussinesq)
{
  Check((Model){CreateEba, StartWarm, "dissipation_number", {"temperature", "velocity"}, 0.005});
}

TEST(TruncatedAnelastic)
{
  Check((Model){CreateTala,
                StartWarm,
                "grueneisen",
                {"temperature", "velocity"},
                0.005,
                .domain = IN_ANNULUS,
                .skips_chosen_steps = true});
}

TEST(AnelasticLiquid)
{
  Check((Model){CreateAla,
                StartWarm,
                "dissipation_number",
                {"temperature", "velocity"},
                0.005,
                .domain = IN_SPHERE,
                .skips_chosen_steps = true});
}

TEST(LagrangianDynamics)
{
  Check((Model){CreateLagrangian, NULL, "bulk_modulus", {"velocity", "plastic_strain"}, 0.4, true, 1});
}

TEST(Elasticity)
{
  Check((Model){CreateSolid, NULL, "young", {"displacement"}, 0.3});
}

TEST(MeshMotion)
{
  Check((Model){CreateMeshMotion, NULL, "mesh_stiffening", {"mesh_displacement"}});
}

TEST(NavierStokes)
{
  Check((Model){CreateFluid, NULL, "viscosity", {"velocity", "pressure"}, 0.3});
}

TEST(HeatedFluid)
{
  Check((Model){CreateHeatedFluid, StartWarm, "heat_capacity", {"velocity", "temperature"}, 0.1});
}

// The solid would feel an ambient pressure.
static View Coupled(Frame frame, bool is_steady, bool stops)
{
  frame.ambient = 0;
  Scene scene = {frame, 2, Seed()};
  GfCoupler coupler = MAKE(GfCoupler, GfCouplerCreateFluidStructure, DrawTriangles(&scene), "1", "2");
  SetFluid(&scene, OperatorOf(coupler, 0));
  SetSolid(&scene, OperatorOf(coupler, 1), 30);
  OK(GfOperatorSetBoundaryValue(OperatorOf(coupler, 1), "2", "displacement", 0) ||
     GfOperatorSetBoundaryValue(OperatorOf(coupler, 1), "3", "displacement", 0));
  for (int side = 0; side < 2; side++) OK(GfFieldSetTime(StateOf(coupler, side), frame.epoch));
  OK(GfCouplerSetStepSize(coupler, 0.02 * frame.time) || GfCouplerSetTolerance(coupler, 1e-6));
  if (stops) OK(GfCouplerAdvance(coupler, frame.epoch + 0.04 * frame.time));
  OK(is_steady ? GfCouplerSolve(coupler) : GfCouplerAdvance(coupler, frame.epoch + 0.1 * frame.time));
  assert_non_null(strstr(GET(const char *, GfCouplerDescribe, coupler), "quasi_newton"));
  assert_non_null(strstr(GET(const char *, GfParticipantDescribe, Side(coupler, 1)), "elasticity"));
  return LookAt(&scene, StateOf(coupler, 0), "velocity");
}

TEST(FluidAndStructure)
{
  for (int is_steady = 0; is_steady < 2; is_steady++) {
    const View wanted = Coupled(PLAIN, is_steady, false);
    for (int n = 0; n < LENGTH(OBSERVERS) && ranks == 1; n++) {
      const View seen = Coupled(OBSERVERS[n], is_steady, false);
      NEAR(Disagreement(&seen, &wanted), 0, 1e-5);
    }
    GfContext all = UseRanks(MPI_COMM_SELF);
    const View alone = Coupled(PLAIN, is_steady, !is_steady);
    context = all;
    NEAR(Disagreement(&alone, &wanted), 0, 1e-5);
  }
}

// The leading wave speed of two layers, for an observer who may also move along them.
static void FindWave(Frame frame, bool was_used, double speed[2])
{
  Scene scene = {frame, 1, Seed()};
  const Frame *f = &scene.frame;
  const double middle = Seen(f, 0, About(&scene, 0.5)), viscosities[] = {1, About(&scene, 3)},
               densities[] = {1, About(&scene, 2)};
  GfGrid grid =
      MAKE(GfGrid, GfGridCreateLayers, context, 2, (double[]){f->origin, middle, f->origin + WIDTH * f->length});
  GfOperator op =
      MAKE(GfOperator, GfOperatorCreateShearFlow, MAKE(GfDiscretization, GfDiscretizationCreateChebyshev, grid, NULL));
  const double drift = f->warmth / 100, reynolds = About(&scene, 40) / (Speed(f) * f->length);
  for (int layer = 0; layer < 2; layer++) {
    const char *name = layer != f->is_mirrored ? "1" : "0";
    OK(GfOperatorSetCoefficientValues(op, name, "viscosity", &viscosities[layer]) ||
       GfOperatorSetCoefficientValues(op, name, "density", &densities[layer]));
  }
  OK(GfOperatorSetCoefficientFunction(op, NULL, "base_flow", PATTERN(&scene, Speed(f), 0, 1, drift)));
  scene.patterns[0].frame.epoch = 0;
  GfEigen eigen = MAKE(GfEigen, GfEigenCreate, SET(op, {"alpha", 1.5 / f->length}, {"reynolds", 3 * reynolds}));
  if (was_used) OK(GfEigenSolve(eigen, NULL));
  SET(op, {"reynolds", reynolds});
  OK(GfEigenSolve(eigen, NULL) || GfEigenGetEigenvalue(eigen, 0, speed));
  speed[0] = (speed[0] - drift) / Speed(f);
  speed[1] /= Speed(f);
}

TEST(ShearFlow)
{
  double wanted[2], seen[2];
  FindWave(PLAIN, false, wanted);
  for (int n = 0; n <= LENGTH(OBSERVERS); n++) {
    GfContext all = UseRanks(n < LENGTH(OBSERVERS) ? MPI_COMM_WORLD : MPI_COMM_SELF);
    FindWave(n < LENGTH(OBSERVERS) ? OBSERVERS[n] : PLAIN, n == LENGTH(OBSERVERS), seen);
    context = all;
    NEAR(hypot(seen[0] - wanted[0], seen[1] - wanted[1]), 0, 1e-7);
  }
}

MAIN(T(Stokes), T(Heat), T(Stress), T(Convection), T(ViscoelasticConvection), UP_TO(2, Annulus), T(StokesInASphere),
     UP_TO(2, ConvectionInASphere), T(StressInASphere), UP_TO(2, ExtendedBoussinesq), UP_TO(2, TruncatedAnelastic),
     T(AnelasticLiquid), T(LagrangianDynamics), T(Elasticity), T(MeshMotion), T(NavierStokes), UP_TO(2, HeatedFluid),
     T(FluidAndStructure), T(ShearFlow))
