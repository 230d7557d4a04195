#include "core/object.h"

static const uint64_t MAGIC = 0x67656f666c6f7721;

GfErrorCode GfObjectCreate(GfContext context, const GfClass *class, size_t size, void *address)
{
  GfObject *object;
  GfCall(GfAllocateBytes(1, size, &object));
  *object = (GfObject){.magic = MAGIC, .class = class, .references = 1, .context = GfRetain(context)};
  memcpy(address, &object, sizeof(void *));
  return GF_SUCCESS;
}

void GfObjectInitializePart(GfObject *part, const GfClass *class, GfObject *owner)
{
  *part = (GfObject){.magic = MAGIC, .class = class, .context = owner->context, .owner = owner};
}

static GfErrorCode CheckClass(const GfObject *object, const GfClass *class, const char *function, const char *argument)
{
  GfCheckArgument(object, "%s: %s is NULL; pass a %s", function, argument, class->name);
  GfCheckArgument(object->magic == MAGIC, "%s: %s is not a live handle; pass a %s", function, argument, class->name);
  GfCheckArgument(object->class == class, "%s: %s is a %s; pass a %s", function, argument, object->class->name,
                  class->name);
  return GF_SUCCESS;
}

GfErrorCode GfObjectCheck(const void *handle, const GfClass *class, const char *function, const char *argument)
{
  GfCall(CheckClass(handle, class, function, argument));
  GfRequire(GfIsRunning(), GF_ERROR_ORDER, "%s: PETSc has ended; use handles before GfFinalize", function);
  return GF_SUCCESS;
}

static GfObject *Load(const void *address)
{
  GfObject *object;
  memcpy(&object, address, sizeof(void *));
  return object;
}

GfErrorCode GfObjectDestroy(void *address, const GfClass *class, const char *function)
{
  GfCheckArgument(address, "%s: the address is NULL; pass the address of a %s", function, class->name);
  const GfObject *object = Load(address);
  if (!object) return GF_SUCCESS;
  GfCall(CheckClass(object, class, function, "the handle"));
  GfCheckArgument(!object->owner, "%s: this %s is only lent; destroy its owner instead", function, class->name);
  GfRelease(address);
  return GF_SUCCESS;
}

void *GfRetain(void *handle)
{
  GfObject *object = handle;
  if (object) (object->owner ? object->owner : object)->references++;
  return handle;
}

void GfRelease(void *address)
{
  GfObject *object = Load(address);
  memset(address, 0, sizeof(void *));
  if (object && object->owner) object = object->owner;
  if (!object || --object->references > 0 || !GfIsRunning()) return;
  object->class->clear(object);
  GfRelease(&object->context);
  free(object->description);
  *(volatile uint64_t *)&object->magic = 0;
  free(object);
}

void GfReplace(void *address, void *handle)
{
  GfRetain(handle);
  GfRelease(address);
  memcpy(address, &handle, sizeof handle);
}

void GfPetscRelease(void *address)
{
  PetscObject object;
  memcpy(&object, address, sizeof(void *));
  memset(address, 0, sizeof(void *));
  if (object) (void)GfPetscTry(PetscObjectDestroy(&object));
}
