// A draft's groups and marks.
#include "grid/draft.h"

GfDraft GfDraftOf(int dimension)
{
  return (GfDraft){dimension, {sizeof(GfDraftCell)}, {sizeof(GfMark)}, {sizeof(GfGroup)}, {sizeof(GfLink)}};
}

void GfDraftClear(GfDraft *draft)
{
  GfGroup *groups = draft->groups.items;
  for (int g = 0; g < draft->groups.count; g++) {
    free(groups[g].name);
    free(groups[g].defect);
  }
  GfRecords *lists[] = {&draft->cells, &draft->marks, &draft->groups, &draft->links};
  for (int n = 0; n < GF_LENGTH(lists); n++) GfRecordsClear(lists[n]);
}

GfErrorCode GfDraftFindGroup(GfDraft *draft, int dimension, long tag, const char *name, int *group)
{
  GfGroup *groups = draft->groups.items;
  int index = draft->groups.count - 1;
  while (index >= 0 && (groups[index].dimension != dimension || groups[index].tag != tag)) index--;
  *group = index < 0 ? draft->groups.count : index;
  if (index < 0) GfCall(GfRecordsAppend(&draft->groups, &(GfGroup){dimension, tag}));
  if (!name) return GF_SUCCESS;
  GfGroup *found = (GfGroup *)draft->groups.items + *group;
  GfFree(&found->name);
  return GfCopyString(name, &found->name);
}

// Every rank's groups in turn, and their names and defects one after another.
static GfErrorCode GatherGroups(GfContext context, const GfDraft *draft, GfRecords *groups, GfRecords *texts)
{
  for (int g = 0; g < draft->groups.count; g++) {
    const GfGroup *group = (const GfGroup *)draft->groups.items + g;
    const char *strings[] = {group->name, group->defect};
    GfCall(GfRecordsAppend(groups, &(GfGroup){group->dimension, group->tag}));
    for (int s = 0; s < GF_LENGTH(strings); s++) {
      for (const char *c = strings[s]; c && *c; c++) GfCall(GfRecordsAppend(texts, c));
      GfCall(GfRecordsAppend(texts, ""));
    }
  }
  GfCall(GfRecordsGather(context, groups));
  return GfRecordsGather(context, texts);
}

static GfErrorCode MergeGroups(const GfRecords *groups, const char *text, GfDraft *merged)
{
  for (int g = 0, index; g < groups->count; g++) {
    const GfGroup *group = (const GfGroup *)groups->items + g;
    const char *name = text, *defect = name + strlen(name) + 1;
    text = defect + strlen(defect) + 1;
    GfCall(GfDraftFindGroup(merged, group->dimension, group->tag, name[0] ? name : NULL, &index));
    GfGroup *kept = (GfGroup *)merged->groups.items + index;
    if (defect[0] && !kept->defect) GfCall(GfCopyString(defect, &kept->defect));
  }
  return GF_SUCCESS;
}

GfErrorCode GfDraftShare(GfContext context, GfDraft *draft)
{
  GF_DRAFT merged = GfDraftOf(0);
  GF_RECORDS(groups, GfGroup);
  GF_RECORDS(texts, char);
  GF_FREED int *indices = NULL;
  GfCall(GfShareFirst(context, sizeof draft->dimension, &draft->dimension));
  if (context->rank) GfRecordsClear(&draft->links);
  GfCall(GfRecordsGather(context, &draft->links));
  GfCall(GatherGroups(context, draft, &groups, &texts));
  GfCall(MergeGroups(&groups, texts.items, &merged));
  GfAllocate(draft->groups.count, &indices);
  const GfRecords own = draft->groups;
  for (int g = 0; g < own.count; g++) {
    const GfGroup *group = (const GfGroup *)own.items + g;
    GfCall(GfDraftFindGroup(&merged, group->dimension, group->tag, NULL, &indices[g]));
  }
  GfMark *marks = draft->marks.items;
  for (int m = 0; m < draft->marks.count; m++) marks[m].group = indices[marks[m].group];
  draft->groups = merged.groups;
  merged.groups = own;
  return GF_SUCCESS;
}

GfErrorCode GfDraftMark(GfDraft *draft, int group, int count, const int corners[], const PetscInt ids[],
                        GfPoint points[])
{
  GfMark mark = {.group = group};
  for (int i = 0; i < count; i++) {
    mark.ids[i] = ids[corners[i]];
    for (int a = 0; a < 3; a++) mark.centre[a] += points[corners[i]][a] / count;
  }
  return GfRecordsAppend(&draft->marks, &mark);
}
