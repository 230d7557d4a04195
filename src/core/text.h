// Text that grows, for the descriptions that handles give of themselves.
#ifndef GF_CORE_TEXT_H
#define GF_CORE_TEXT_H

#include "core/object.h"

// It starts zeroed. A failure to grow is reported once, by GfTextLend().
typedef struct {
  char *characters;
  size_t length;
  bool has_failed;
} GfText;

void GfTextAdd(GfText *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void GfTextClear(GfText *text);
#define GF_TEXT GF_SCOPED(GfTextClear) GfText

// Moves the text to a handle, which keeps it until it is described again, and lends it to the caller.
GfErrorCode GfTextLend(GfText *text, void *handle, const char **lent);

#endif
