// PETSc makes many objects for us that no prefix reaches, and each would obey -mat_view or -vec_type. So if the host has
// such options, PETSc works from a copy of the database without them.
#include "core/error.h"
#include <strings.h>

static PetscOptions copy;

// The names have no hyphen.
static bool BeginsWithClass(const char *name)
{
  static const char *const CLASSES[] = {
      "mat_", "matmat", "matptap", "matrart", "matstash", "mattranspose", "vec_",    "vecscatter", "vecstash",
      "is_",  "sf_",    "dm_",     "stag_",   "petsc",    "viewer_",      "random_", "ksp_",       "pc_",
      "sub_", "mg_",    "snes_",   "eps_",    "pep_",     "st_",          "bv_",     "ds_",        "rg_"};
  for (int c = 0; c < GF_LENGTH(CLASSES); c++)
    if (!strncasecmp(name, CLASSES[c], strlen(CLASSES[c]))) return true;
  return false;
}

static bool IsForUnprefixedObjects(const char *name)
{
  return BeginsWithClass(name) && !strstr(name, "gf_");
}

// A value that looks like such an option costs only a needless copy.
static bool HasAnyToHide(const char *all)
{
  for (const char *hyphen = strchr(all, '-'); hyphen; hyphen = strchr(hyphen + 1, '-'))
    if ((hyphen == all || hyphen[-1] == ' ') && BeginsWithClass(hyphen + 1)) return true;
  return false;
}

typedef struct {
  char text[PETSC_MAX_PATH_LEN];
} Option;

static Option WithHyphen(const char *name)
{
  Option option;
  (void)snprintf(option.text, sizeof option.text, "-%s", name);
  return option;
}

// Reading an option marks it as used, which would hide a misspelt one from -options_left. So those that are not yet used
// come from PETSc's list of them.
static PetscErrorCode FillCopy(char *all)
{
  PetscInt count;
  char **names, **values, *rest;
  for (const char *word = strtok_r(all, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    PetscBool is_used = PETSC_FALSE;
    const char *value;
    if (word[0] == '-' && !IsForUnprefixedObjects(word + 1)) PetscCall(PetscOptionsUsed(NULL, word + 1, &is_used));
    if (!is_used) continue;
    PetscCall(PetscOptionsFindPair(NULL, NULL, word, &value, &is_used));
    PetscCall(PetscOptionsSetValue(copy, word, value));
  }
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt n = 0; n < count; n++)
    if (!IsForUnprefixedObjects(names[n])) PetscCall(PetscOptionsSetValue(copy, WithHyphen(names[n]).text, values[n]));
  return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

static PetscErrorCode MarkThoseUsed(void)
{
  PetscInt count;
  char **names, **values;
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt n = 0; n < count; n++) {
    PetscBool is_used;
    PetscCall(PetscOptionsUsed(copy, names[n], &is_used));
    if (is_used) PetscCall(PetscOptionsHasName(NULL, NULL, WithHyphen(names[n]).text, &is_used));
  }
  return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

// If memory runs out here, the next call to PETSc will say so.
void GfHideHostOptions(void)
{
  char *all = NULL;
  if (PetscOptionsGetAll(NULL, &all)) return;
  if (HasAnyToHide(all) && !PetscOptionsCreate(&copy) && (FillCopy(all) || PetscOptionsPush(copy)))
    (void)PetscOptionsDestroy(&copy);
  (void)PetscFree(all);
}

void GfRevealHostOptions(void)
{
  if (!copy) return;
  (void)PetscOptionsPop();
  (void)MarkThoseUsed();
  (void)PetscOptionsDestroy(&copy);
}
