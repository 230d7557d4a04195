// Lists of names for messages, and the known name nearest to a misspelt one.
#include "core/error.h"
#include <ctype.h>

enum { LONGEST_COMPARED = 96 };

// The edits that turn one name into the other, in any case (Levenshtein 1966), where a swap of neighbours is one.
static int CountEdits(const char *a, const char *b)
{
  const int rows = (int)strnlen(a, LONGEST_COMPARED), columns = (int)strnlen(b, LONGEST_COMPARED);
  unsigned char edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
  for (int i = 0; i <= rows; i++) edits[i][0] = i;
  for (int j = 0; j <= columns; j++) edits[0][j] = j;
  for (int i = 1; i <= rows; i++)
    for (int j = 1; j <= columns; j++) {
      const bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
      const bool are_swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      int least = GfMin(edits[i - 1][j], edits[i][j - 1]) + 1;
      least = GfMin(least, edits[i - 1][j - 1] + differ);
      if (are_swapped) least = GfMin(least, edits[i - 2][j - 2] + 1);
      edits[i][j] = least;
    }
  return edits[rows][columns];
}

// A name that holds the other whole, as with a missing scope or word, is nearer than any that needs three edits.
static int Distance(const char *a, const char *b)
{
  enum { CONTAINED = 200, EDIT = 100, SHORTEST_WORD = 3 };
  const int edits = CountEdits(a, b);
  const bool is_contained = GfMin(strlen(a), strlen(b)) >= SHORTEST_WORD && (strstr(a, b) || strstr(b, a));
  return is_contained ? GfMin(EDIT * edits, CONTAINED + edits) : EDIT * edits;
}

void GfNameListAdd(GfNameList *list, const char *name)
{
  const size_t used = strlen(list->text);
  (void)snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", name);
  if (!list->wanted) return;
  const int distance = Distance(list->wanted, name);
  if (list->nearest[0] && distance >= list->distance) return;
  (void)snprintf(list->nearest, sizeof list->nearest, "%s", name);
  list->distance = distance;
}

GfErrorCode GfRefuseName(const char *owner, const char *noun, const GfNameList *known)
{
  GfCheckArgument(known->text[0], "the %s has no %s \"%s\"; it has: none", owner, noun, known->wanted);
  return GfError(GF_ERROR_ARGUMENT, "the %s has no %s \"%s\" (the nearest is \"%s\"); it has: %s", owner, noun,
                 known->wanted, known->nearest, known->text);
}

GfNameList GfPointText(int dimension, const double *coordinates)
{
  GfNameList list = {0};
  for (int a = 0; a < dimension; a++) {
    char number[32];
    (void)snprintf(number, sizeof number, "%s%g%s", a ? "" : "(", coordinates[a], a == dimension - 1 ? ")" : "");
    GfNameListAdd(&list, number);
  }
  return list;
}
