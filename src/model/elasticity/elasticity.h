// What an elastic body and a moving mesh share.
#ifndef GF_MODEL_ELASTICITY_H
#define GF_MODEL_ELASTICITY_H
#include "model/common/element_model.h"
#include <geoflow/elasticity.h>

typedef struct {
  double lambda, mu, density, damping;
} GfSolid;

typedef struct {
  GfElements elements;
  GfShapeTable shapes[GF_CELL_POINTS];
  GfSolid *solids; // by cell
  bool is_large, is_lumped, is_thin;
  double gravity[2], shifts[3];
  double (*motion[3])[2]; // the displacement and its derivatives, on the patch
  double (*force)[GF_CELL_POINTS][2];
  double instant; // a time too short for any wave to notice
} GfElastic;

GfErrorCode GfElasticPrepare(GfOperator leaf, GfElastic *self, bool *has_changed);
// The motion with the constraints' own values, so that their columns of the Jacobian vanish.
GfErrorCode GfElasticLoad(GfEvaluation evaluation, GfElastic *self);
GfErrorCode GfElasticResidual(GfEvaluation evaluation, GfField residual, void *user);
GfErrorCode GfElasticJacobian(GfEvaluation evaluation, Mat *jacobian, void *user);
GfErrorCode GfElasticNormalize(GfEvaluation evaluation, GfField state, void *user);
void GfElasticClear(void *user);

bool GfElasticCell(const void *model, int cell, double rows[GF_ELEMENT_ROWS], double (*matrix)[GF_ELEMENT_ROWS + 1]);
// Adds a cell's kinetic and strain energy.
void GfElasticEnergies(const GfElastic *self, int cell, double energies[2]);
// Cauchy's stress at a node of a cell.
void GfElasticStress(const GfElastic *self, int cell, int node, double stress[4]);
#endif
