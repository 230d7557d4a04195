// A file's groups, and the names in them.
#include "io/file.h"

bool GfFileHas(const GfFile *file, const char *name)
{
  bool has = GfFileIsHere(file) && H5Lexists(file->place, name, H5P_DEFAULT) > 0;
  return !GfFileShare(file, GF_SUCCESS, sizeof has, &has) && has;
}

bool GfFileHasGroup(const GfFile *file, const char *name)
{
  GF_HDF5 object = H5Oopen(file->place, name, H5P_DEFAULT);
  return H5Iget_type(object) == H5I_GROUP;
}

GfErrorCode GfFileEnterHidden(GfFile *file, bool is_new, hobj_ref_t *reference)
{
  file->place = is_new ? H5Gcreate_anon(file->id, H5P_DEFAULT, H5P_DEFAULT)
                       : H5Rdereference2(file->id, H5P_DEFAULT, H5R_OBJECT, reference);
  const bool is_kept =
      !is_new || (H5Oincr_refcount(file->place) >= 0 && H5Rcreate(reference, file->place, ".", H5R_OBJECT, -1) >= 0);
  return GfFileOutcome(file, file->place > 0 && is_kept, "open", "a group");
}

GfErrorCode GfFileRemove(const GfFile *file, const char *name)
{
  return GfFileOutcome(file, !GfFileHas(file, name) || H5Ldelete(file->place, name, H5P_DEFAULT) >= 0, "replace", name);
}

hid_t GfCreateLinkProperties(void)
{
  const hid_t properties = H5Pcreate(H5P_LINK_CREATE);
  H5Pset_create_intermediate_group(properties, 1);
  H5Pset_char_encoding(properties, H5T_CSET_UTF8);
  return properties;
}

GfErrorCode GfFileEnsureGroup(const GfFile *file, const char *name, bool is_large)
{
  if (GfFileHas(file, name)) return GF_SUCCESS;
  GF_HDF5 link = GfCreateLinkProperties();
  GF_HDF5 creation = H5Pcreate(H5P_GROUP_CREATE);
  if (is_large) H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED); // which selects the indexed form
  GF_HDF5 group = H5Gcreate2(file->place, name, link, creation, H5P_DEFAULT);
  return GfFileOutcome(file, group > 0, "create", name);
}

static GfErrorCode Name(const GfFile *file, hid_t object, const char *name)
{
  GF_HDF5 link = GfCreateLinkProperties();
  return GfFileOutcome(file, H5Olink(object, file->place, name, link, H5P_DEFAULT) >= 0, "link", name);
}

GfErrorCode GfFileLink(const GfFile *from, const char *name, const GfFile *to, const char *new_name)
{
  GF_HDF5 object = H5Oopen(from->place, name, H5P_DEFAULT);
  GfCall(GfFileRemove(to, new_name));
  return Name(to, object, new_name);
}

// An open object outlives its last name. H5Lmove would be shorter, but crashes in a hidden group.
GfErrorCode GfFileSwap(const GfFile *file, const char *name, const char *other)
{
  GF_HDF5 first = H5Oopen(file->place, name, H5P_DEFAULT);
  GF_HDF5 second = H5Oopen(file->place, other, H5P_DEFAULT);
  GfCall(GfFileOutcome(file, first > 0, "find", name));
  GfCall(GfFileRemove(file, name));
  GfCall(GfFileRemove(file, other));
  GfCall(Name(file, first, other));
  return second > 0 ? Name(file, second, name) : GF_SUCCESS;
}

GfErrorCode GfFileCount(const GfFile *file, const char *group, int *count)
{
  H5G_info_t info = {.nlinks = 0};
  const bool succeeded = !GfFileHas(file, group) || H5Gget_info_by_name(file->place, group, &info, H5P_DEFAULT) >= 0;
  *count = (int)info.nlinks;
  return GfFileOutcome(file, succeeded, "list", group);
}

GfErrorCode GfFileEntry(const GfFile *file, const char *group, int index, size_t size, char *name)
{
  const ssize_t length =
      H5Lget_name_by_idx(file->place, group, H5_INDEX_NAME, H5_ITER_INC, index, name, size, H5P_DEFAULT);
  return GfFileOutcome(file, length > 0 && (size_t)length < size, "list", group);
}

GfErrorCode GfFileShape(const GfFile *file, const char *name, int *rank, hsize_t shape[4])
{
  GF_HDF5 dataset = H5Dopen2(file->place, name, H5P_DEFAULT);
  GF_HDF5 space = H5Dget_space(dataset);
  *rank = H5Sget_simple_extent_ndims(space);
  return GfFileOutcome(file, *rank > 0 && *rank <= 4 && H5Sget_simple_extent_dims(space, shape, NULL) >= 0, "find",
                       name);
}
