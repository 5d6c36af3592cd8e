#include "ingest/files/parts.hpp"

#include <cmath>

#include "core/errors.hpp"

namespace arc::ingest {

void Parts::add(const Path& path, const FileHeader& own) {
  paths.push_back(path);
  headers.push_back(own);
  const FileHeader& first = header();
  const auto compare = [&](const char* what, double mine, double theirs) {
    if (std::abs(mine - theirs) <= 1e-6 * (1 + std::abs(theirs))) return;
    reject("{}: its {} is {}, but that of {} is {}; they are not parts of one output",
           path.string(), what, mine, name(), theirs);
  };
  compare("redshift", own.redshift.value_or(0), first.redshift.value_or(0));
  compare("box size", own.box.value_or(0), first.box.value_or(0));
  compare("box size", own.box_length.value_or(Quantity()).value,
          first.box_length.value_or(Quantity()).value);
  compare("number of files", own.parts, first.parts);
  compare("number of particle types", own.counts.size(), first.counts.size());
}

void Parts::check_totals() const {
  for (std::size_t type = 0; type < header().totals.size(); ++type) {
    std::uint64_t sum = 0;
    for (const FileHeader& part : headers) sum += part.counts[type];
    // A reader zeroes the total of a type that it leaves out, in the parts that hold some.
    std::uint64_t total = header().totals[type];
    for (const FileHeader& part : headers) {
      if (sum == 0 && part.totals.size() > type && part.totals[type] == 0) total = 0;
    }
    // Some headers keep only a total's low 32 bits, and some of single files no total at all.
    const bool unset = total == 0 && paths.size() == 1;
    if (total == sum || total == static_cast<std::uint32_t>(sum) || unset) continue;
    reject(
        "{}: the header claims {} {} in all, but its {} file(s) hold {}; a part is damaged or "
        "from another output",
        name(), total,
        header().totals.size() > 1 ? fmt::format("particles of type {}", type) : "entries",
        paths.size(), sum);
  }
}

}  // namespace arc::ingest
