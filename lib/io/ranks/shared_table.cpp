#include "io/ranks/shared_table.hpp"

#include <fstream>

#include "io/files/input_file.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/ranks/turns.hpp"
#include "io/tables/fits_table.hpp"
#include "io/text/table_reader.hpp"

namespace arc {
namespace {

std::vector<char> bytes_read_together(const Path& path, std::int64_t size,
                                      const Communicator& ranks) {
  const std::int64_t first = share_start(size, ranks.size(), ranks.rank());
  std::vector<char> own(share_start(size, ranks.size(), ranks.rank() + 1) - first);
  ranks.together([&] {
    std::ifstream file;
    file.rdbuf()->pubsetbuf(nullptr, 0);
    file.open(path.string(), std::ios::binary);
    if (file.seekg(first).read(own.data(), std::ssize(own))) return;
    reject(
        "{}: cannot be read by rank {}; check that all nodes see it, and that it is not changing",
        path.string(), ranks.rank());
  });
  return ranks.gather_all(own);
}

}  // namespace

std::unique_ptr<Table> open_shared_table(const Path& path, const std::vector<std::string>& expected,
                                         const Communicator& ranks) {
  if (ranks.size() == 1) return open_table(path, expected);
  const std::int64_t text_bytes = Turns(ranks).one([&] {
    const bool is_text = !is_fits(path) && !Hdf5Reader::is_hdf5(path);
    return is_text ? static_cast<std::int64_t>(input_file_size(path)) : 0;
  });
  std::unique_ptr<Table> table;
  if (text_bytes == 0 || text_bytes > most_shared_table_bytes) {
    ranks.together([&] { table = open_table(path, expected); });
    return table;
  }
  const std::vector<char> bytes = bytes_read_together(path, text_bytes, ranks);
  return std::make_unique<TableReader>(TextLines({bytes.data(), bytes.size()}, path.string()),
                                       expected);
}

}  // namespace arc
