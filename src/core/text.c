#include "core/text.h"
#include <stdarg.h>

void GfTextAdd(GfText *text, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  const int added = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  char *grown = added < 0 ? NULL : realloc(text->characters, text->length + added + 1);
  if (!grown) {
    text->has_failed = true;
    return;
  }
  va_start(arguments, format);
  (void)vsnprintf(grown + text->length, added + 1, format, arguments);
  va_end(arguments);
  text->characters = grown;
  text->length += added;
}

void GfTextClear(GfText *text)
{
  free(text->characters);
  *text = (GfText){0};
}

GfErrorCode GfTextLend(GfText *text, void *handle, const char **lent)
{
  GfObject *object = handle;
  GfRequire(!text->has_failed, GF_ERROR_EXTERNAL, "out of memory for the description of a %s", object->class->name);
  free(object->description);
  *lent = object->description = text->characters;
  *text = (GfText){0};
  return GF_SUCCESS;
}
