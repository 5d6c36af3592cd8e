#pragma once

#include "ingest/catalogs/catalog_reader.hpp"
#include "ingest/snapshots/snapshot_reader.hpp"

namespace arc::ingest {

/// By the file's contents. GADGET-3's subhalo_tab, which has no signature, goes by its name, and so
/// does a fofstats file that is empty or damaged.
FileKind recognise(const Path& path);
bool is_snapshot(FileKind kind);

// These recognise the file, unless they are given the kind that its header noted.
std::unique_ptr<SnapshotReader> open_snapshot(const Path& path, std::optional<FileKind> known = {});
std::unique_ptr<CatalogReader> open_catalog(const Path& path, const CatalogOptions& options,
                                            std::optional<FileKind> known = {});

}  // namespace arc::ingest
