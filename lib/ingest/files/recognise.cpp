#include "ingest/files/recognise.hpp"

#include "core/errors.hpp"
#include "ingest/files/bigfile.hpp"
#include "ingest/files/gadget_records.hpp"
#include "ingest/files/hdf5_datasets.hpp"
#include "io/files/foreign_formats.hpp"
#include "io/tables/fits_table.hpp"
#include "io/text/text_fields.hpp"

namespace arc::ingest {
namespace {

/// Binary catalogs that only their names tell.
void reject_unread_catalog(const Path& path) {
  const std::string name = path.filename().string();
  const std::string start = BinaryFile(path).text(0, signature_bytes);
  if (start.find(std::string(3, '\0')) == std::string::npos || name.ends_with(".gz")) return;
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  const auto refuse = [&](const char* what, const char* remedy) {
    reject("{}: is {}, which ARC does not read; {}", path.string(), what, remedy);
  };
  if (has(".catalog.out")) refuse("a binary Pinocchio catalog", "run it with CatalogInAscii");
  if (has(".properties")) refuse("a binary VELOCIraptor catalog", "run it with Binary_output=2");
  if (name.starts_with("group_tab_")) refuse("a GADGET-3 group_tab", "use its subhalo_tab");
  if (has("halo") && name.ends_with(".dat") && is_digit(name[0])) {
    refuse("a binary CUBEP3M catalog", "write its x, y, z and mass as a text table");
  }
}

std::unique_ptr<CatalogReader> open_other_catalog(const Path& path, const CatalogOptions& options) {
  if (options.format == CatalogFormat::pkdgrav) return open_fofstats(path, options);
  if (options.format == CatalogFormat::c2ray) return open_source_list(path, options);
  if (is_fits(path)) return open_table_catalog(path, options);
  try {
    const bool sources =
        options.format == CatalogFormat::automatic && is_source_list(path, options);
    return sources ? open_source_list(path, options) : open_table_catalog(path, options);
  } catch (const InputError&) {
    reject_unread_catalog(path);
    throw;
  }
}

}  // namespace

bool is_snapshot(FileKind kind) {
  return kind == FileKind::hdf5_snapshot || kind == FileKind::binary_snapshot ||
         kind == FileKind::tipsy || kind == FileKind::bigfile_snapshot;
}

FileKind recognise(const Path& path) {
  if (is_bigfile(path)) {
    return Bigfile(path).has_attribute("NumFOFGroupsTotal") ? FileKind::bigfile_catalog
                                                            : FileKind::bigfile_snapshot;
  }
  BinaryFile file(path);
  if (claims_hdf5(file)) {
    const Hdf5Reader hdf5(path);
    for (const char* count : {"Ngroups_Total", "NumGroups_Total"}) {
      if (hdf5.has_attribute("/Header", count)) return FileKind::hdf5_catalog;
    }
    return hdf5.has_attribute("/Header", "NumPart_ThisFile") ? FileKind::hdf5_snapshot
                                                             : FileKind::other_hdf5;
  }
  if (path.filename().string().starts_with("subhalo_tab_")) return FileKind::subhalo_tab;
  if (is_rockstar_binary(file)) return FileKind::rockstar_binary;
  const auto layout = recognise_gadget(file);
  if (!layout && is_tipsy(file)) return FileKind::tipsy;
  file.set_order(std::endian::little);
  if (!layout) return is_fofstats(file) ? FileKind::fofstats : FileKind::other;
  return layout == GadgetLayout::gadget2_snapshot || layout == GadgetLayout::gadget4_snapshot
             ? FileKind::binary_snapshot
             : FileKind::binary_catalog;
}

std::unique_ptr<SnapshotReader> open_snapshot(const Path& path, std::optional<FileKind> known) {
  switch (known ? *known : recognise(path)) {
    case FileKind::hdf5_snapshot:
      return open_hdf5_snapshot(path);
    case FileKind::binary_snapshot:
      return open_binary_snapshot(path);
    case FileKind::tipsy:
      return open_tipsy(path);
    case FileKind::bigfile_snapshot:
      return open_bigfile_snapshot(path);
    case FileKind::other_hdf5:
      reject(
          "{}: is HDF5, but not a snapshot: /Header has no NumPart_ThisFile; if it holds a "
          "grid, list it under density.grids",
          path.string());
    case FileKind::other:
      reject_foreign_format(BinaryFile(path).text(0, signature_bytes), path.string());
      reject(
          "{}: is not a snapshot in HDF5, Tipsy or GADGET's format 1 or 2; it is empty, damaged "
          "or another kind of file",
          path.string());
    default:
      reject("{}: is a halo catalog, not a snapshot; list it under halos.catalogs", path.string());
  }
}

std::unique_ptr<CatalogReader> open_catalog(const Path& path, const CatalogOptions& options,
                                            std::optional<FileKind> known) {
  const FileKind kind = known ? *known : recognise(path);
  if (kind == FileKind::text_table) return open_text_catalog(path, options);
  if (kind == FileKind::source_list) return open_source_list(path, options);
  const CatalogFormat format = options.format;
  const bool any = format == CatalogFormat::automatic;
  const bool from_code = format == CatalogFormat::gadget || format == CatalogFormat::swift;
  const bool as_table = format == CatalogFormat::table;
  if (kind == FileKind::hdf5_catalog && (any || from_code || as_table)) {
    return open_hdf5_catalog(path, options);
  }
  if (kind == FileKind::binary_catalog && (any || from_code)) {
    return open_binary_catalog(path, options);
  }
  if (kind == FileKind::subhalo_tab && (any || from_code)) return open_subhalo_tab(path, options);
  if ((kind == FileKind::other_hdf5 && (any || as_table)) ||
      (kind == FileKind::hdf5_snapshot && as_table)) {
    return open_hdf5_table(path, options);
  }
  if (kind == FileKind::bigfile_catalog && (any || from_code)) {
    return open_bigfile_catalog(path, options);
  }
  if (kind == FileKind::rockstar_binary && (any || format == CatalogFormat::rockstar)) {
    return open_rockstar_binary(path, options);
  }
  if (kind == FileKind::fofstats && (any || format == CatalogFormat::pkdgrav)) {
    return open_fofstats(path, options);
  }
  if (kind == FileKind::other && !from_code) return open_other_catalog(path, options);
  if (is_snapshot(kind)) {
    reject("{}: is a snapshot, not a halo catalog; list it under density.snapshots", path.string());
  }
  reject("{}: is not in the format that halos.format names; correct or remove that key",
         path.string());
}

}  // namespace arc::ingest
