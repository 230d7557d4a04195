// Telling whether a leaf's settings, or the fields among them, have changed.
#include "operator/operator.h"

static uint64_t DigestText(const char *text)
{
  uint64_t digest = 0;
  for (; *text; text++) digest = GfMix(digest ^ (unsigned char)*text);
  return digest;
}

typedef uint64_t (*Digester)(const GfSetting *setting, const GfDatum *datum);

// A sum, so that a setting that a later release adds changes nothing while it is at its default.
static uint64_t Digest(const GfSettings *settings, bool with_boundaries, Digester digest)
{
  uint64_t sum = 0;
  for (int s = 0; s < settings->coefficient_count + with_boundaries * settings->quantity_count; s++) {
    const bool is_boundary = s >= settings->coefficient_count;
    const GfSetting *setting =
        is_boundary ? &settings->quantities[s - settings->coefficient_count] : &settings->coefficients[s];
    for (int place = -1; place < setting->local_count; place++) {
      const GfDatum *datum = place < 0 ? &setting->datum : &setting->local[place];
      const bool holds = is_boundary ? datum->serial > 0 : GfDatumIn(setting, place) == datum;
      uint64_t own = holds && datum->serial ? digest(setting, datum) : 0;
      if (!own || (place < 0 && GfIsDefault(setting))) continue;
      sum += GfMix(GfMix(own + place) ^ DigestText(setting->rule.name));
    }
  }
  return sum;
}

static uint64_t DigestConstant(const GfSetting *setting, const GfDatum *datum)
{
  uint64_t digest = 1;
  for (int c = 0; c < setting->width && GfIsConstant(datum); c++) digest = GfMix(digest ^ GfBitsOf(datum->values[c]));
  return digest;
}

static uint64_t DigestDatum(const GfSetting *setting, const GfDatum *datum)
{
  if (datum->function) return GfMix(datum->serial);
  return datum->field ? GfMix((uintptr_t)datum->field->variables) : DigestConstant(setting, datum);
}

static uint64_t DigestField(const GfSetting *setting, const GfDatum *datum)
{
  return datum->field ? GfFieldChecksum(datum->field) : 0;
}

uint64_t GfDigestConstants(const GfSettings *settings)
{
  return Digest(settings, true, DigestConstant);
}

static uint64_t DigestSettings(const GfSettings *settings)
{
  uint64_t digest = Digest(settings, true, DigestDatum);
  // Which quantity was set last on each boundary decides what holds there.
  for (int b = 0; settings->quantity_count && b < settings->quantities[0].local_count; b++)
    digest = GfMix(digest + GfLatestQuantity(settings, b, ~0U));
  return digest;
}

uint64_t GfDigestFields(const GfSettings *settings, bool with_boundaries)
{
  return Digest(settings, with_boundaries, DigestField);
}

int64_t GfSettingsSerial(GfOperator op)
{
  int64_t serial = 1;
  for (int l = 0; l < op->leaf_count; l++) serial += op->leaves[l]->settings.serial;
  return serial;
}

uint64_t GfDigestLeaf(GfOperator leaf)
{
  uint64_t digest = GfMix(DigestSettings(&leaf->settings) + (uintptr_t)leaf->methods.residual);
  digest = GfMix(digest + (uintptr_t)leaf->methods.explicit_part);
  for (const GfPort *port = leaf->ports; port < leaf->ports + leaf->port_count; port++)
    if (port->source) digest += GfMix(DigestText(port->name)) ^ DigestText(port->source);
  return digest;
}

uint64_t GfDigestOperator(GfOperator op)
{
  uint64_t digest = 0;
  for (int l = 0; l < op->leaf_count; l++)
    digest = GfMix(digest + GfDigestLeaf(op->leaves[l])) + GfDigestFields(&op->leaves[l]->settings, true);
  return digest;
}

GfErrorCode GfDigestsDiffer(GfContext context, uint64_t a, uint64_t b, bool *differ)
{
  double any = a != b;
  GfCall(GfReduce(context, MPI_MAX, 1, &any));
  *differ = any;
  return GF_SUCCESS;
}
