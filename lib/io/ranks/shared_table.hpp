#pragma once

#include "io/tables/table.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// A larger text is not held in memory, so every rank streams it.
inline constexpr std::int64_t most_shared_table_bytes = std::int64_t{256} << 20U;

/// As `open_table`, for a table of which every rank needs all rows. Of a text, each reads a share
/// of the bytes and passes them on. Collective.
std::unique_ptr<Table> open_shared_table(const Path& path, const std::vector<std::string>& expected,
                                         const Communicator& ranks);

}  // namespace arc
