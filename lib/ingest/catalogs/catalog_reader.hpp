#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/box.hpp"
#include "ingest/files/binary_file.hpp"
#include "ingest/files/file_header.hpp"
#include "io/files/stretch.hpp"

namespace arc::ingest {

enum class CatalogFormat {
  automatic,
  gadget,
  swift,
  rockstar,
  ahf,
  c2ray,
  cubep3m,
  pinocchio,
  pkdgrav,
  table
};
enum class MassDefinition { fof, virial, critical_200, critical_500, mean_200, subhalo };

/// A column's name or dataset, or its number from 1. Neither: the format's own.
struct Column {
  std::string name;
  int number = 0;

  bool given() const { return !name.empty() || number > 0; }
};

struct CatalogOptions {
  CatalogFormat format = CatalogFormat::automatic;
  std::optional<MassDefinition> mass_definition;
  Column mass, position, id, parent;
  std::array<Column, 3> axes;
};

/// What a catalog's format implies, beyond what the file records.
struct CatalogTraits {
  CatalogFormat format = CatalogFormat::table;
  std::string mass_column;
  std::optional<Quantity> customary_length;
  Quantity customary_mass{constants::solar_mass};
  /// A unit that the file states and that cannot be understood.
  std::string unread_length, unread_mass;
  /// "box" or "cells", if the file says that its positions are in these.
  std::string relative_length;
  /// Subhalos may be among the rows, with nothing to tell them by.
  bool hides_subhalos = false;
  /// For estimates of memory.
  double approximate_rows = 0;
};

/// Stands for any negative parent id, and is what -1 becomes in an unsigned column.
inline constexpr std::uint64_t no_parent = UINT64_MAX;

/// In the file's units.
struct HaloRow {
  Vector3 position{};
  double mass = 0;
  std::optional<std::uint64_t> id;
  std::uint64_t parent = no_parent;
};

/// One file of a catalog, streamed.
class CatalogReader {
 public:
  virtual ~CatalogReader() = default;

  const FileHeader& header() const { return header_; }
  const CatalogTraits& traits() const { return traits_; }

  /// Whether a stretch of the rows can be read without those before it.
  virtual bool is_divisible() const { return false; }
  /// For a divisible file, before its first row is read.
  virtual void keep_to(const Stretch& /*stretch*/) {}
  virtual TextTally tally() const { return {}; }

  /// False at the end.
  virtual bool next(HaloRow& row) = 0;
  /// The file and the place of the row last read.
  virtual std::string place() const = 0;

 protected:
  FileHeader header_;
  CatalogTraits traits_;
};

/// GADGET, AREPO and SWIFT.
std::unique_ptr<CatalogReader> open_hdf5_catalog(const Path& path, const CatalogOptions& options);
/// VELOCIraptor, or any other HDF5 file with a compound table or a dataset for each property.
std::unique_ptr<CatalogReader> open_hdf5_table(const Path& path, const CatalogOptions& options);
/// GADGET-4 and AREPO, in format 1 or 2.
std::unique_ptr<CatalogReader> open_binary_catalog(const Path& path, const CatalogOptions& options);
/// GADGET-3.
std::unique_ptr<CatalogReader> open_subhalo_tab(const Path& path, const CatalogOptions& options);
/// Rockstar, consistent-trees, AHF, Pinocchio, CUBEP3M, or any table in text or FITS.
std::unique_ptr<CatalogReader> open_table_catalog(const Path& path, const CatalogOptions& options);
/// The same for a file that is known to be text.
std::unique_ptr<CatalogReader> open_text_catalog(const Path& path, const CatalogOptions& options);
/// One compound dataset. An empty `dataset` stands for the file's only one.
std::unique_ptr<CatalogReader> open_compound_catalog(const Path& path, const std::string& dataset,
                                                     const CatalogOptions& options);
/// Rockstar's halos_N.K.bin.
std::unique_ptr<CatalogReader> open_rockstar_binary(const Path& path,
                                                    const CatalogOptions& options);
bool is_rockstar_binary(const BinaryFile& file);
/// PKDGRAV3's groups. They have no header, so their values must show the layout.
std::unique_ptr<CatalogReader> open_fofstats(const Path& path, const CatalogOptions& options);
bool is_fofstats(const BinaryFile& file);
/// MP-Gadget's PIG folders.
std::unique_ptr<CatalogReader> open_bigfile_catalog(const Path& path,
                                                    const CatalogOptions& options);
/// C2-Ray. Positions are in cells.
std::unique_ptr<CatalogReader> open_source_list(const Path& path, const CatalogOptions& options);
bool is_source_list(const Path& path, const CatalogOptions& options);

}  // namespace arc::ingest
