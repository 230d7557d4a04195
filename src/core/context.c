#include "core/text.h"

static void Clear(void *object)
{
  GfContext context = object;
  if (context->comm != MPI_COMM_NULL) MPI_Comm_free(&context->comm);
  if (context->lent != MPI_COMM_NULL) MPI_Comm_free(&context->lent);
}

const GfClass GfContextClass = {"GfContext", Clear};

static GfErrorCode ShareMemory(GfContext context)
{
  MPI_Comm node;
  int neighbors;
  GfMpi(MPI_Comm_split_type(context->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  GfMpi(MPI_Comm_size(node, &neighbors));
  GfMpi(MPI_Comm_free(&node));
  context->memory = GfFindMemoryLimit("") / neighbors;
  return GfReduce(context, MPI_MIN, 1, &context->memory);
}

GfErrorCode GfContextCreate(MPI_Comm comm, GfContext *context)
{
  GF_ENTRY;
  GfCheckPointer(context);
  GfCall(GfStartOnThisRank());
  GfCheckArgument(comm != MPI_COMM_NULL, "GfContextCreate: comm is MPI_COMM_NULL; call it on member ranks only");
  GF_RELEASED GfContext created = NULL;
  GfNew(NULL, GfContext, &created);
  created->comm = created->lent = MPI_COMM_NULL;
  GfMpi(MPI_Comm_dup(comm, &created->lent));
  GfMpi(MPI_Comm_dup(comm, &created->comm));
  GfMpi(MPI_Comm_set_errhandler(created->comm, MPI_ERRORS_RETURN));
  GfMpi(MPI_Comm_rank(created->comm, &created->rank));
  GfMpi(MPI_Comm_size(created->comm, &created->size));
  GfCall(ShareMemory(created));
  *context = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfContextCreateFortran(MPI_Fint comm, GfContext *context)
{
  GF_ENTRY;
  GfCall(GfStartOnThisRank());
  return GfContextCreate(MPI_Comm_f2c(comm), context);
}

GfErrorCode GfContextSetOptionsPrefix(GfContext context, const char *prefix)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(prefix);
  GfCheckArgument(strlen(prefix) < sizeof context->prefix && prefix[0] != '-',
                  "the options prefix \"%s\" must be under %zu characters and have no leading hyphen", prefix,
                  sizeof context->prefix);
  memcpy(context->prefix, prefix, strlen(prefix) + 1);
  return GF_SUCCESS;
}

GfErrorCode GfContextGetComm(GfContext context, MPI_Comm *comm)
{
  GF_ENTRY;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(comm);
  *comm = context->lent;
  return GF_SUCCESS;
}

GfErrorCode GfContextDescribe(GfContext context, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfContext, context);
  GfCheckPointer(text);
  GfTextAdd(&lines, "context of %d ranks, of which this is number %d\n  options begin with -%sgf_\n", context->size,
            context->rank, context->prefix);
  GfTextAdd(&lines, "  a rank counts on %.3g GB of memory\n", context->memory / 1e9);
  GfTextAdd(&lines, "  libgeoflow %d.%d.%d on PETSc %d.%d.%d, with indices of %d bits\n", GF_VERSION_MAJOR,
            GF_VERSION_MINOR, GF_VERSION_PATCH, PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR,
            (int)(CHAR_BIT * sizeof(PetscInt)));
  return GfTextLend(&lines, context, text);
}

GfErrorCode GfContextDestroy(GfContext *context)
{
  GF_ENTRY;
  return GfDestroy(GfContext, context);
}

GfErrorCode GfAgree(GfContext context, GfErrorCode local)
{
  if (context->size == 1) return local;
  int culprit = local ? context->rank : context->size;
  GfMpi(MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, context->comm));
  if (culprit == context->size) return local;
  struct {
    GfErrorCode code;
    char message[GF_MESSAGE_SIZE];
  } failure = {.code = local};
  memcpy(failure.message, GfLastMessage(), GF_MESSAGE_SIZE);
  GfMpi(MPI_Bcast(&failure, sizeof failure, MPI_BYTE, culprit, context->comm));
  return GfError(failure.code, "%s", failure.message);
}

GfErrorCode GfReduce(GfContext context, MPI_Op operation, int count, double values[])
{
  if (context->size > 1) GfMpi(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, context->comm));
  return GF_SUCCESS;
}

GfErrorCode GfShareFirst(GfContext context, size_t size, void *bytes)
{
  for (size_t done = 0; done < size && context->size > 1; done += INT_MAX)
    GfMpi(MPI_Bcast((char *)bytes + done, (int)GfMin(size - done, INT_MAX), MPI_BYTE, 0, context->comm));
  return GF_SUCCESS;
}

// If MPI fails here, the next reduction says so.
double GfFirstRanks(GfContext context, double value)
{
  (void)GfShareFirst(context, sizeof value, &value);
  return value;
}

GfErrorCode GfCheckFits(GfContext context, double entries, double bytes)
{
  GfRequire(entries <= (double)PETSC_MAX_INT, GF_ERROR_SIZE,
            "%.3g unknowns exceed PETSc's largest index, %.3g; use fewer cells or a PETSc with 64-bit indices", entries,
            (double)PETSC_MAX_INT);
  GfRequire(bytes / context->size <= context->memory, GF_ERROR_SIZE,
            "the problem needs at least %.3g GB a rank, and a rank's share of the memory is %.3g GB; use fewer cells "
            "or more machines",
            bytes / context->size / 1e9, context->memory / 1e9);
  return GF_SUCCESS;
}
