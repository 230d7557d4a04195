// Tables of numbers in text files.
#ifndef GF_CORE_TABLE_FILE_H
#define GF_CORE_TABLE_FILE_H

#include "core/object.h"

typedef struct {
  int width;
  bool rises;        // the first column must
  bool takes_commas; // between all the numbers of a row
} GfTableForm;

// The first rank reads it, and all get it. It has at least four rows.
GfErrorCode GfReadTable(GfContext context, const char *path, GfTableForm form, int64_t *rows, double **table);

#endif
