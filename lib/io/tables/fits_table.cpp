#include "io/tables/fits_table.hpp"

#include <fitsio.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>
#include <sstream>

#include "core/errors.hpp"
#include "io/files/byte_stream.hpp"
#include "io/files/input_file.hpp"
#include "io/tables/block_table.hpp"
#include "io/text/text_fields.hpp"

namespace arc {
namespace {

/// The doorway to CFITSIO.
class FitsFile {
 public:
  explicit FitsFile(const Path& path) : name_(path.string()), size_(input_file_size(path)) {
    // CFITSIO would unpack gzip with no limit, and read brackets in a name as a filter.
    if (ByteStream stream(path); stream.is_packed()) {
      unpack(stream);
      call(fits_open_memfile, &file_, "table", READONLY, &memory_, &size_, 0, nullptr);
    } else {
      stored_.open(name_, std::ios::binary);
      call(fits_open_diskfile, &file_, name_.c_str(), READONLY);
    }
  }
  FitsFile(const FitsFile&) = delete;
  FitsFile& operator=(const FitsFile&) = delete;
  ~FitsFile() {
    int ignored = 0;
    fits_close_file(file_, &ignored);
  }

  fitsfile* handle() const { return file_; }
  std::size_t size() const { return size_; }
  bool is_packed() const { return memory_ != nullptr; }

  template <class Function, class... Args>
  void call(Function function, Args... args) const {
    int status = 0;
    function(args..., &status);
    if (status == 0) return;
    std::array<char, FLEN_STATUS> cause{};
    fits_get_errstatus(status, cause.data());
    fits_clear_errmsg();
    reject("{}: cannot be read as FITS ({}); it is truncated or damaged, so copy it again", name_,
           cause.data());
  }

  /// Empty if the present header lacks it.
  std::string keyword(const std::string& key) const {
    std::array<char, FLEN_VALUE> value{};
    int status = 0;
    fits_read_key(file_, TSTRING, key.c_str(), value.data(), nullptr, &status);
    fits_clear_errmsg();
    return status == 0 ? std::string(trim_blanks(value.data())) : "";
  }

  /// By convention, a keyword's unit is in square brackets in its comment.
  void read_keywords(Statements& statements) const {
    int count = 0;
    call(fits_get_hdrspace, file_, &count, nullptr);
    for (int index = 1; index <= count; ++index) {
      std::array<char, FLEN_CARD> key{}, value{}, comment{};
      int status = 0;
      if (fits_read_keyn(file_, index, key.data(), value.data(), comment.data(), &status) != 0) {
        continue;
      }
      std::string text = value.data();
      std::erase(text, '\'');
      const std::string_view remark = comment.data();
      const auto start = remark.find('[');
      const auto unit =
          start < remark.size() ? remark.substr(start, remark.find(']') + 1 - start) : "";
      statements.take(key.data() + std::string(unit), text);
    }
  }

  /// For what CFITSIO would do on moving there, with no limit.
  void check_next_header() const {
    LONGLONG header = 0, start = 0, end = 0;
    call(fits_get_hduaddrll, file_, &header, &start, &end);
    if (card_at(end).find("TABLE") != std::string::npos) check_table_cards(end);
    for (std::int64_t index = 0; index < most_fits_cards; ++index) {
      const std::string card = lower_case(card_at(end + index * card_bytes));
      if (card.empty() || card.starts_with("end     ")) return;
      if (card.starts_with("zimage")) {
        reject(
            "{}: is a compressed FITS image, and ARC reads only tables; read it with "
            "astropy.io.fits and save it with numpy.save",
            name_);
      }
    }
    reject("{}: has a header of over {} cards, the limit; check that it is whole", name_,
           most_fits_cards);
  }

 private:
  static constexpr std::int64_t card_bytes = 80;

  /// CFITSIO sets aside memory for as many columns as a header claims, and version 4.2 for any
  /// number at all if one of these cards is damaged.
  void check_table_cards(std::int64_t offset) const {
    struct Rule {
      std::string_view start;
      double least, most;
    };
    for (const Rule& rule : {Rule{"BITPIX  = ", 8, 8},
                             {"NAXIS   = ", 2, 2},
                             {"NAXIS1  = ", 0, 1e9},
                             {"NAXIS2  = ", 0, 1e15},
                             {"PCOUNT  = ", 0, 1e15},
                             {"GCOUNT  = ", 1, 1},
                             {"TFIELDS = ", 0, 999}}) {
      const std::string card = card_at(offset += card_bytes);
      std::istringstream words(card.starts_with(rule.start) ? card.substr(10) : "");
      std::int64_t value = -1;
      const bool is_whole = words >> value && (words.peek() == ' ' || words.peek() == '/');
      if (is_whole && static_cast<double>(value) >= rule.least &&
          static_cast<double>(value) <= rule.most && std::ranges::all_of(card, is_printable)) {
        continue;
      }
      reject(
          "{}: its table lacks a card {}with a number from {} up to {}; it is damaged, so copy it "
          "again",
          name_, rule.start, rule.least, rule.most);
    }
  }

  static bool is_printable(char letter) { return letter >= ' ' && letter <= '~'; }

  /// Empty past the end of the file.
  std::string card_at(std::int64_t offset) const {
    if (offset < 0 || static_cast<std::size_t>(offset) + card_bytes > size_) return {};
    if (memory_ != nullptr) return unpacked_.substr(offset, card_bytes);
    std::string card(card_bytes, ' ');
    stored_.seekg(offset).read(card.data(), card_bytes);
    return card;
  }

  void unpack(ByteStream& stream) {
    constexpr std::size_t step = std::size_t{1} << 20U;
    for (std::string more; !(more = stream.take(step)).empty();) {
      if (unpacked_.size() + more.size() > most_packed_fits_bytes) {
        reject("{}: unpacks to over {} MiB, the limit for FITS in gzip; unpack it with gunzip",
               name_, most_packed_fits_bytes >> 20U);
      }
      unpacked_ += more;
    }
    size_ = unpacked_.size();
    // CFITSIO reads whole blocks, and may look at one past the end.
    constexpr std::size_t block = 2880;
    unpacked_.resize(size_ + 2 * block);
    memory_ = unpacked_.data();
  }

  std::string name_;
  std::size_t size_;
  mutable std::ifstream stored_;
  std::string unpacked_;
  void* memory_ = nullptr;
  fitsfile* file_ = nullptr;
};

class FitsTable final : public BlockTable {
 public:
  explicit FitsTable(const Path& path) : BlockTable(path.string()), file_(path) {
    Statements statements = move_to_table();
    if (file_.keyword("ZTABLE") == "T") {
      reject("{}: is a tile-compressed FITS table; unpack it with funpack", name());
    }
    const std::int64_t rows = checked_rows();
    // As many as fit CFITSIO's buffers, so that reading by columns reads the file once.
    long buffered = 1;
    if (rows > 0) file_.call(fits_get_rowsize, file_.handle(), &buffered);
    describe_columns(read_columns(), std::move(statements), rows, buffered);
  }

  bool is_divisible() const override { return !file_.is_packed(); }

 private:
  /// Returns what its header and the primary one state.
  Statements move_to_table() {
    int type = IMAGE_HDU;
    for (int extension = 1; type == IMAGE_HDU; ++extension) {
      file_.check_next_header();
      int status = 0;
      if (extension > most_fits_extensions ||
          fits_movrel_hdu(file_.handle(), 1, &type, &status) != 0) {
        fits_clear_errmsg();
        reject(
            "{}: is FITS, but has no readable table in its first {} extensions; if it is whole and "
            "holds an image, read that with astropy.io.fits and save it with numpy.save",
            name(), most_fits_extensions);
      }
    }
    int table = 0;
    fits_get_hdu_num(file_.handle(), &table);
    Statements statements;
    for (const int header : {table, 1}) {
      file_.call(fits_movabs_hdu, file_.handle(), header, &type);
      file_.read_keywords(statements);
    }
    file_.call(fits_movabs_hdu, file_.handle(), table, &type);
    return statements;
  }

  std::int64_t checked_rows() const {
    LONGLONG rows = 0, header = 0, start = 0, end = 0;
    file_.call(fits_get_num_rowsll, file_.handle(), &rows);
    file_.call(fits_get_hduaddrll, file_.handle(), &header, &start, &end);
    const double row_bytes = std::max(parse_number(file_.keyword("NAXIS1")).value_or(0), 1.0);
    if (rows < 0 || static_cast<double>(start) + row_bytes * static_cast<double>(rows) >
                        static_cast<double>(file_.size())) {
      reject(
          "{}: its header claims {} rows of {} bytes, but the file has {} bytes; it is truncated, "
          "so copy it again",
          name(), rows, row_bytes, file_.size());
    }
    return rows;
  }

  std::vector<StoredColumn> read_columns() {
    int count = 0;
    file_.call(fits_get_num_cols, file_.handle(), &count);
    std::vector<StoredColumn> columns;
    for (int number = 1; number <= count; ++number) {
      int& type = types_.emplace_back();
      LONGLONG repeat = 0, bytes = 0;
      file_.call(fits_get_eqcoltypell, file_.handle(), number, &type, &repeat, &bytes);
      const bool is_number =
          type >= TBYTE && type <= TDOUBLE && type != TLOGICAL && type != TSTRING;
      const Values values = !is_number                          ? Values::other
                            : type == TFLOAT || type == TDOUBLE ? Values::reals
                                                                : Values::integers;
      columns.push_back({file_.keyword(fmt::format("TTYPE{}", number)), values, repeat,
                         stated_unit(file_.keyword(fmt::format("TUNIT{}", number)))});
    }
    return columns;
  }

  void read_reals(int stored, std::int64_t first, std::span<double> values) override {
    double undefined = std::numeric_limits<double>::quiet_NaN();
    int any_undefined = 0;
    file_.call(fits_read_col, file_.handle(), TDOUBLE, stored + 1, first + 1, 1, std::ssize(values),
               &undefined, values.data(), &any_undefined);
  }

  void read_integers(int stored, std::int64_t first, std::span<std::uint64_t> values) override {
    int any_undefined = 0;
    file_.call(fits_read_col, file_.handle(), types_[stored] == TULONGLONG ? TULONGLONG : TLONGLONG,
               stored + 1, first + 1, 1, std::ssize(values), nullptr, values.data(),
               &any_undefined);
  }

  FitsFile file_;
  std::vector<int> types_;  ///< CFITSIO's, by stored column
};

}  // namespace

bool is_fits(const Path& path) {
  return ByteStream(path).take(9) == "SIMPLE  =";
}

std::unique_ptr<Table> open_fits_table(const Path& path) {
  return std::make_unique<FitsTable>(path);
}

}  // namespace arc
