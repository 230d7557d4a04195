// Reading a table of numbers from text, as editors, spreadsheets and Fortran write it. What could mean two things is
// refused, with its line.
#include "core/table_file.h"
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

enum { LONGEST_FILE = 1 << 28, SHOWN = 40 };

static void CloseFile(FILE **file)
{
  if (*file) (void)fclose(*file);
}

static GfErrorCode ReadText(const char *path, char **text)
{
  struct stat status;
  GfRequire(!stat(path, &status), GF_ERROR_FILE, "cannot read \"%.500s\": %s", path, strerror(errno));
  GfRequire(S_ISREG(status.st_mode) && status.st_size < LONGEST_FILE, GF_ERROR_FILE,
            "\"%.500s\" is not a file of less than 256 MB, so it is no table", path);
  GF_SCOPED(CloseFile) FILE *file = fopen(path, "rb");
  const size_t size = status.st_size;
  GfAllocate(size + 1, text);
  GfRequire(file && fread(*text, 1, size, file) == size, GF_ERROR_FILE, "cannot read \"%.500s\": %s", path,
            strerror(errno));
  GfRequire(strlen(*text) == size, GF_ERROR_FILE, "\"%.500s\" is binary or UTF-16; save it as plain text in UTF-8",
            path);
  return GF_SUCCESS;
}

// In place: a byte order mark, typeset blanks and minus signs, and any end of a line.
static void Normalize(char *text)
{
  static const struct {
    const char *found;
    char meant;
  } forms[] = {{"\xef\xbb\xbf", ' '}, {"\xc2\xa0", ' '}, {"\xe2\x88\x92", '-'}, {"\r\n", '\n'},
               {"\r", '\n'},          {"\t", ' '},       {"\x1a", ' '}};
  char *out = text;
  while (*text) {
    int f = 0;
    while (f < GF_LENGTH(forms) && strncmp(text, forms[f].found, strlen(forms[f].found)) != 0) f++;
    const bool is_form = f < GF_LENGTH(forms);
    *out++ = (char)(is_form ? forms[f].meant : *text);
    text += is_form ? strlen(forms[f].found) : 1;
  }
  *out = 0;
}

static bool ParseNumber(const char *word, double *number)
{
  char copy[128], *end;
  if (word[strspn(word, "0123456789+-.eEdD")] || strlen(word) >= sizeof copy) return false;
  memcpy(copy, word, strlen(word) + 1);
  char *exponent = strpbrk(copy, "dD");
  if (exponent) *exponent = 'e';
  *number = strtod(copy, &end);
  return !*end && isfinite(*number);
}

// What a spreadsheet adds to a row: quotes around a cell, and empty cells at its end. Quotes that hold a comma stay.
static void TrimCells(char *line)
{
  for (char *quote = line; (quote = strchr(quote, '"'));) {
    char *end = quote + 1 + strcspn(quote + 1, "\",");
    if (*end != '"') break;
    *quote = *end = ' ';
  }
  for (size_t n = strlen(line); n > 0 && strchr(", ", line[n - 1]); n--) line[n - 1] = 0;
}

// Only if one stands between each two words, and nowhere else, so that none can be a decimal comma.
static void BlankCommas(int width, char *line)
{
  const char *next = line;
  for (int n = 0; n < width; n++) {
    next += strspn(next, " ");
    const size_t length = strcspn(next, " ,");
    next += length + strspn(next + length, " ");
    if (!length || *next++ != (n + 1 < width ? ',' : 0)) return;
  }
  for (char *comma = line; (comma = strchr(comma, ','));) *comma = ' ';
}

static const char *Remedy(const char *word, GfTableForm form, bool is_first)
{
  if (!strpbrk(word, ",;")) return is_first ? "put # before a heading" : "give one, or put # before a comment";
  return form.takes_commas
             ? "give one number for each column, with blanks or commas between them and points for decimals"
             : "separate numbers by blanks, and write decimals with a point";
}

// `count` is 0 for a line without numbers.
static GfErrorCode ParseLine(char *line, GfTableForm form, bool is_first, double numbers[], int *count)
{
  const int width = form.width;
  char *rest;
  *count = 0;
  for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest), ++*count) {
    double number;
    GfRequire(ParseNumber(word, &number), GF_ERROR_FILE, "\"%.*s\" is not a finite number; %s", SHOWN, word,
              Remedy(word, form, is_first));
    if (*count < width) numbers[*count] = number;
  }
  GfRequire(!*count || *count == width, GF_ERROR_FILE, "it has %d numbers; each row must have %d", *count, width);
  return GF_SUCCESS;
}

static GfErrorCode ReadTable(const char *path, GfTableForm form, int64_t *rows, double **table)
{
  const int width = form.width;
  GF_FREED char *text = NULL;
  GfCall(ReadText(path, &text));
  Normalize(text);
  GfAllocate(strlen(text) / 2 + 1 + width, table); // each number has a digit and a blank
  int number = 1;
  for (char *rest = text, *line; (line = strsep(&rest, "\n")); number++) {
    double *row = *table + *rows * width;
    int count;
    if (form.takes_commas) TrimCells(line);
    line[strcspn(line, "#")] = 0;
    if (form.takes_commas) BlankCommas(width, line);
    GfRequire(!ParseLine(line, form, !*rows, row, &count), GF_ERROR_FILE, "line %d of \"%.500s\": %s", number, path,
              GfLastMessage());
    GfRequire(!form.rises || !count || !*rows || row[0] > row[-width], GF_ERROR_FILE,
              "line %d of \"%.500s\": the position goes from %.15g to %.15g; it must rise", number, path, row[-width],
              row[0]);
    *rows += count > 0;
  }
  GfRequire(*rows >= 4, GF_ERROR_FILE, "\"%.500s\" has %d rows of numbers; a table needs at least 4", path, (int)*rows);
  return GF_SUCCESS;
}

GfErrorCode GfReadTable(GfContext context, const char *path, GfTableForm form, int64_t *rows, double **table)
{
  *rows = 0;
  GfCall(GfAgree(context, context->rank ? GF_SUCCESS : ReadTable(path, form, rows, table)));
  GfCall(GfShareFirst(context, sizeof *rows, rows));
  if (context->rank) GfAllocate(*rows * form.width, table);
  return GfShareFirst(context, sizeof(double) * *rows * form.width, *table);
}
