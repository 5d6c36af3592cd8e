#include "io/hdf5/hdf5_compound.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "io/hdf5/hdf5_handle.hpp"
#include "io/hdf5/hdf5_search.hpp"
#include "io/hdf5/hdf5_statements.hpp"
#include "io/hdf5/hdf5_storage.hpp"
#include "io/hdf5/hdf5_texts.hpp"
#include "io/tables/block_table.hpp"
#include "io/text/ecsv_header.hpp"
#include "io/text/text_fields.hpp"

namespace arc {
namespace {

class CompoundTable final : public BlockTable {
 public:
  CompoundTable(std::unique_ptr<Hdf5Reader> file, const std::string& dataset)
      : BlockTable(file->path().string()),
        file_(std::move(file)),
        dataset_(H5Dopen2(file_->handle(), dataset.c_str(), H5P_DEFAULT)),
        type_(H5Dget_type(dataset_)) {
    const std::uint64_t rows = file_->shape(dataset).at(0);
    if (rows > 0) hdf5::require_stored_values(dataset_, file_->path(), dataset);
    const auto attributes = hdf5_attributes(*file_, dataset);
    const auto listed_units = hdf5::attribute_texts(dataset_, "units");
    EcsvHeader astropy = read_ecsv_header(fmt::format(
        "{}\n",
        fmt::join(hdf5::dataset_texts(file_->handle(), dataset + ".__table_column_meta__"), "\n")));

    std::vector<StoredColumn> columns;
    const int members = H5Tget_nmembers(type_);
    for (int member = 0; member < members; ++member) {
      StoredColumn& column = columns.emplace_back(read_member(member));
      column.unit = astropy.units[column.name];
      if (std::ssize(listed_units) == members) column.unit = stated_unit(listed_units[member]);
      for (const char* ending : {"_unit", "_units"}) {
        const auto own = attributes.find(lower_case(column.name) + ending);
        if (own != attributes.end()) column.unit = stated_unit(own->second);
      }
    }
    Statements statements = hdf5_statements(*file_, dataset);
    statements.complete_with(astropy.statements);
    describe_columns(std::move(columns), std::move(statements), static_cast<std::int64_t>(rows),
                     1 << 16);
  }

 private:
  struct Member {
    std::string name;
    std::vector<hsize_t> shape;  ///< of an array
    bool is_unsigned = false;
  };

  StoredColumn read_member(unsigned index) {
    Member& member = members_.emplace_back();
    char* own = H5Tget_member_name(type_, index);
    member.name = own != nullptr ? own : "";
    H5free_memory(own);
    const hdf5::Handle whole(H5Tget_member_type(type_, index));
    const bool is_array = H5Tget_class(whole) == H5T_ARRAY;
    if (is_array) {
      member.shape.resize(std::max(H5Tget_array_ndims(whole), 0));
      H5Tget_array_dims2(whole, member.shape.data());
    }
    const hdf5::Handle value(is_array ? H5Tget_super(whole) : H5Tcopy(whole));
    const H5T_class_t kind = H5Tget_class(value);
    member.is_unsigned = kind == H5T_INTEGER && H5Tget_sign(value) == H5T_SGN_NONE;
    const Values values = kind == H5T_FLOAT     ? Values::reals
                          : kind == H5T_INTEGER ? Values::integers
                                                : Values::other;
    return {member.name, values,
            static_cast<std::int64_t>(element_count({member.shape.begin(), member.shape.end()}))};
  }

  /// HDF5 picks a member by its name. Each value takes 8 bytes.
  void read_values(const Member& member, hid_t type, std::int64_t first, std::size_t count,
                   void* values) const {
    const hdf5::Handle field(
        member.shape.empty() ? H5Tcopy(type)
                             : H5Tarray_create2(type, member.shape.size(), member.shape.data()));
    const hdf5::Handle row(H5Tcreate(H5T_COMPOUND, H5Tget_size(field)));
    H5Tinsert(row, member.name.c_str(), 0, field);
    const Shape rows{8 * count / H5Tget_size(field)};
    const hdf5::Handle space(H5Dget_space(dataset_));
    if (hdf5::select_block(space, {static_cast<std::uint64_t>(first)}, rows) < 0 ||
        H5Dread(dataset_, row, hdf5::make_space(rows), space, H5P_DEFAULT, values) < 0) {
      reject(
          "{}: column {} cannot be read from row {}; the file is damaged, or its compression needs "
          "a plug-in (HDF5_PLUGIN_PATH)",
          name(), excerpt(member.name), first);
    }
  }

  void read_reals(int stored, std::int64_t first, std::span<double> values) override {
    read_values(members_[stored], H5T_NATIVE_DOUBLE, first, values.size(), values.data());
  }

  void read_integers(int stored, std::int64_t first, std::span<std::uint64_t> values) override {
    const Member& member = members_[stored];
    read_values(member, member.is_unsigned ? H5T_NATIVE_UINT64 : H5T_NATIVE_INT64, first,
                values.size(), values.data());
  }

  std::unique_ptr<Hdf5Reader> file_;
  hdf5::Handle dataset_, type_;
  std::vector<Member> members_;
};

}  // namespace

std::vector<std::string> compound_datasets(const Hdf5Reader& file) {
  auto datasets = list_datasets(file);
  std::erase_if(datasets, [&](const std::string& name) {
    const hdf5::Handle dataset(H5Dopen2(file.handle(), name.c_str(), H5P_DEFAULT));
    return H5Tget_class(hdf5::Handle(H5Dget_type(dataset))) != H5T_COMPOUND ||
           file.shape(name).size() != 1;
  });
  return datasets;
}

std::unique_ptr<Table> open_compound_table(const Path& path, const std::string& dataset) {
  auto file = std::make_unique<Hdf5Reader>(path);
  const auto tables = compound_datasets(*file);
  for (const std::string& table : tables) {
    if (dataset.empty() ? tables.size() == 1 : table == dataset || table == "/" + dataset) {
      return std::make_unique<CompoundTable>(std::move(file), table);
    }
  }
  reject("{}: is HDF5, with {} compound tables [{}]; save the one that is meant in a file alone",
         path.string(), tables.size(), excerpt(fmt::format("{}", fmt::join(tables, ", "))));
}

}  // namespace arc
