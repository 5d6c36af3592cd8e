#include <algorithm>
#include <utility>

#include "core/errors.hpp"
#include "ingest/catalogs/catalog_reader.hpp"
#include "ingest/files/file_names.hpp"
#include "io/files/input_file.hpp"
#include "io/text/table_layout.hpp"
#include "io/text/text_fields.hpp"
#include "io/text/text_lines.hpp"

namespace arc::ingest {
namespace {

/// The words of the next line that has any; none at the end.
std::vector<std::string> next_words(TextLines& lines) {
  std::vector<std::string_view> words;
  for (std::string_view line; words.empty() && lines.next(line);) {
    split_fields(table::content(line), ' ', words);
  }
  return {words.begin(), words.end()};
}

bool is_count(const std::string& word) {
  return word.size() < 16 && !word.empty() &&
         word.find_first_not_of("0123456789") == std::string::npos;
}

bool starts_source(const std::vector<std::string>& words) {
  return words.size() >= 3 && is_count(words[0]) && is_count(words[1]) && is_count(words[2]);
}

/// A count, then "i j k M_high M_low" for each source, which Fortran may wrap onto a second line.
class SourceList : public CatalogReader {
 public:
  SourceList(const Path& path, const CatalogOptions& options)
      : lines_(path), mass_column_(options.mass.number) {
    const auto first = next_words(lines_);
    if (first.size() != 1 || !is_count(first[0])) {
      reject(
          "{}, line {}: a C2-Ray source list starts with the number of sources; check the file "
          "and halos.format",
          lines_.name(), lines_.number());
    }
    if (options.mass_definition || (options.mass.given() && mass_column_ < 4)) {
      reject(
          "{}: in a C2-Ray source list, choose the mass with halos.columns.mass: 4 for the "
          "high-mass halos or 5 for the low-mass ones",
          lines_.name());
    }
    claimed_ = std::stoull(first[0]);
    header_.format = "C2-Ray source list";
    header_.kind = FileKind::source_list;
    header_.counts = {claimed_};
    header_.redshift = redshift_in_name(path);
    check_header(header_, path);
    traits_.format = CatalogFormat::c2ray;
    traits_.mass_column =
        mass_column_ > 0 ? fmt::format("column {}", mass_column_) : "columns 4 + 5";
    traits_.approximate_rows = static_cast<double>(std::min(claimed_, input_file_size(path) / 8));
    ahead_ = next_words(lines_);
  }

  bool is_divisible() const override { return lines_.is_divisible(); }
  /// The caller then checks the count. A wrapped source fails, and needs the file to be read whole.
  void keep_to(const Stretch& stretch) override {
    is_cut_ = true;
    width_ = width_like(ahead_);
    lines_.keep_to(stretch);
    if (stretch.from > 0) ahead_ = next_words(lines_);
  }

  bool next(HaloRow& row) override {
    if (ahead_.empty()) {
      if (is_cut_ || done_ == claimed_) return false;
      reject(
          "{}: its first line claims {} sources, but it lists {}; copy it again, or correct the "
          "count",
          lines_.name(), claimed_, done_);
    }
    line_ = lines_.number();
    auto words = std::exchange(ahead_, next_words(lines_));
    if (!ahead_.empty() && ahead_.size() < 3) {
      words.insert(words.end(), ahead_.begin(), ahead_.end());
      ahead_ = next_words(lines_);
    }
    if (done_++ == 0 && !is_cut_) width_ = width_like(words);
    if (!starts_source(words) || words.size() != width_) {
      reject(
          "{}: a source is three cell indices and its masses, {} values in all; correct this one",
          place(), width_);
    }
    for (int axis = 0; axis < 3; ++axis) row.position[axis] = std::stod(words[axis]) - 0.5;
    row.mass = mass_column_ > 0 ? mass(words[mass_column_ - 1])
                                : mass(words[3]) + (width_ > 4 ? mass(words[4]) : 0);
    return true;
  }

  std::string place() const override { return fmt::format("{}, line {}", lines_.name(), line_); }

 private:
  std::size_t width_like(const std::vector<std::string>& source) const {
    return std::max<std::size_t>({source.size(), 4, std::size_t(mass_column_)});
  }

  double mass(const std::string& word) const {
    const auto value = parse_number(word);
    if (!value || !(*value >= 0) || table::could_be_thousands(word, ',')) {
      reject("{}: \"{}\" is not a mass; write a number of zero or more, as 1234.5", place(),
             excerpt(word));
    }
    return *value;
  }

  TextLines lines_;
  int mass_column_;
  std::vector<std::string> ahead_;
  bool is_cut_ = false;
  std::size_t width_ = 0;
  std::uint64_t claimed_ = 0;
  std::uint64_t done_ = 0;
  std::int64_t line_ = 0;
};

}  // namespace

bool is_source_list(const Path& path, const CatalogOptions& options) {
  if (options.axes[0].given()) return false;
  TextLines lines(path);
  const auto first = next_words(lines);
  if (first.size() != 1 || !is_count(first[0])) return false;
  const auto second = next_words(lines);
  return second.empty() || starts_source(second);
}

std::unique_ptr<CatalogReader> open_source_list(const Path& path, const CatalogOptions& options) {
  return std::make_unique<SourceList>(path, options);
}

}  // namespace arc::ingest
