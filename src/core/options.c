// Reading the library's settings from PETSc's options.
#include "core/object.h"

enum { TEXT_SIZE = 160 };

static GfErrorCode GetText(GfContext context, const char *name, char option[TEXT_SIZE], char text[TEXT_SIZE],
                           PetscBool *is_set)
{
  (void)snprintf(option, TEXT_SIZE, "-%sgf_%s", context->prefix, name);
  GfPetsc(PetscOptionsGetString(NULL, NULL, option, text, TEXT_SIZE, is_set));
  return GF_SUCCESS;
}

GfErrorCode GfOptionsGetReal(GfContext context, const char *name, double *value)
{
  char option[TEXT_SIZE], text[TEXT_SIZE], *end;
  PetscBool is_set;
  GfCall(GetText(context, name, option, text, &is_set));
  if (!is_set) return GF_SUCCESS;
  const double number = strtod(text, &end);
  GfCheckArgument(end != text && !*end && number >= 0, "%s is \"%s\"; give a number that is not negative", option,
                  text);
  *value = number;
  return GF_SUCCESS;
}

GfErrorCode GfFindChoice(const char *name, const char *value, const char *const choices[], int *choice)
{
  GfNameList known = {.wanted = value};
  for (int i = 0; choices[i]; i++) {
    if (!strcmp(choices[i], value)) {
      *choice = i;
      return GF_SUCCESS;
    }
    GfNameListAdd(&known, choices[i]);
  }
  return GfError(GF_ERROR_ARGUMENT, "%s is \"%s\" (the nearest choice is \"%s\"); choose from: %s", name, value,
                 known.nearest, known.text);
}

GfErrorCode GfOptionsGetChoice(GfContext context, const char *name, const char *const choices[], int *choice)
{
  char option[TEXT_SIZE], text[TEXT_SIZE];
  PetscBool is_set;
  GfCall(GetText(context, name, option, text, &is_set));
  return is_set ? GfFindChoice(option, text, choices, choice) : GF_SUCCESS;
}

GfOptionsPrefix GfPrefixFor(GfContext context, const char *name)
{
  GfOptionsPrefix prefix;
  (void)snprintf(prefix.text, sizeof prefix.text, "%sgf_%s_", context->prefix, name);
  // The name of a part may have a scope, or blanks, which an option cannot.
  for (char *c = prefix.text + strlen(context->prefix); *c; c++)
    if (strchr(". ,", *c)) *c = '_';
  return prefix;
}
