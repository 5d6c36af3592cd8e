#include "ingest/catalogs/halos.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <numeric>
#include <utility>

#include "core/errors.hpp"
#include "ingest/catalogs/catalog_shares.hpp"
#include "ingest/files/recognise.hpp"

namespace arc::ingest {
namespace {

constexpr double heaviest_halo = 1e20;  // Msun

Vector3 box_fractions(const HaloRow& row, const Catalog& catalog, const CatalogReader& reader) {
  // CUBEP3M shifts its mesh by some cells at each step, and does not wrap when it shifts back.
  const double margin = catalog.traits.format == CatalogFormat::cubep3m ? 0.03 : box_margin;
  Vector3 fractions{};
  for (int axis = 0; axis < 3; ++axis) {
    double fraction = row.position[axis] / catalog.box + (catalog.centred ? 0.5 : 0);
    if (!(fraction >= -margin && fraction <= 1 + margin)) {
      reject(
          "{}: the halo is outside the box: {} is {:.8g}, and the box is {}; check "
          "halos.units.length, halos.origin and grid.box_size",
          reader.place(), "xyz"[axis], row.position[axis], catalog.box_text);
    }
    if (catalog.periodic) fraction -= std::floor(fraction);
    fractions[axis] = std::clamp(fraction, 0.0, 1 - 0x1p-53);
  }
  return fractions;
}

double checked_mass(const HaloRow& row, const Catalog& catalog, const CatalogReader& reader) {
  const double mass = row.mass * catalog.mass_unit;
  if (!(row.mass >= 0) || !std::isfinite(row.mass)) {
    reject(
        "{}: the mass ({}) is {}; a mass must be finite and not negative, so correct or remove "
        "this halo",
        reader.place(), catalog.traits.mass_column, row.mass);
  }
  if (mass > heaviest_halo) {
    reject(
        "{}: the mass ({}) is {}, or {:.3g} Msun, which no halo has; check halos.units.mass and "
        "the column",
        reader.place(), catalog.traits.mass_column, row.mass, mass);
  }
  return mass;
}

/// Removes the halos at these rising places.
void remove_halos(HaloList& halos, const std::vector<std::size_t>& places) {
  if (places.empty()) return;
  std::size_t kept = places.front();
  auto skip = places.begin();
  for (std::size_t place = kept; place < halos.size(); ++place) {
    if (skip != places.end() && *skip == place) {
      ++skip;
      continue;
    }
    halos.positions[kept] = halos.positions[place];
    halos.masses[kept] = halos.masses[place];
    halos.ids[kept++] = halos.ids[place];
  }
  halos.positions.resize(kept);
  halos.masses.resize(kept);
  halos.ids.resize(kept);
}

/// One rank's pieces of a catalog, as far as they can be read without word from the others.
struct OwnRows {
  /// Keeps an InputError for later.
  OwnRows(const Catalog& catalog, std::vector<CatalogPiece> own)
      : pieces(std::move(own)),
        rows_by_part(catalog.parts.paths.size()),
        zero_is_a_halo(catalog.parts.paths.size()) {
    for (std::size_t index = 0; index < pieces.size() && !failure; ++index) {
      const auto& [part, stretch] = pieces[index];
      std::unique_ptr<CatalogReader> reader;
      try {
        reader = open_catalog(catalog.parts.paths[part], catalog.options,
                              catalog.parts.headers[part].kind);
        if (!stretch.is_whole()) reader->keep_to(stretch);
        add(catalog, *reader, part);
      } catch (const InputError&) {
        failure = std::current_exception();
      }
      if (!reader || stretch.is_whole()) continue;
      const TextTally met = reader->tally();
      tally = {met.lines, tally.has_point || met.has_point, tally.has_comma || met.has_comma};
    }
  }

  void add(const Catalog& catalog, CatalogReader& reader, std::size_t part) {
    HaloRow row;
    for (; reader.next(row); ++rows, ++rows_by_part[part]) {
      const Vector3 position = box_fractions(row, catalog, reader);
      const double mass = checked_mass(row, catalog, reader);
      const std::uint64_t parent = catalog.keep_subhalos ? no_parent : row.parent;
      if (parent == no_parent || row.id == 0U) zero_is_a_halo[part] = 1;
      if (parent != no_parent && row.id != parent) {
        if (parent > 0) continue;
        children_of_zero.emplace_back(halos.size(), part);
      }
      halos.add(position, mass, row.id.value_or(rows));
    }
    numbered_by_row.resize(halos.size(), !row.id);
  }

  std::vector<CatalogPiece> pieces;
  HaloList halos;
  std::uint64_t rows = 0;
  std::vector<std::int64_t> rows_by_part;
  std::vector<bool> numbered_by_row;  ///< from this rank's first
  /// A parent of 0 marks a host, unless in that file 0 is a halo's id or hosts have a negative one.
  std::vector<std::int64_t> zero_is_a_halo;                           ///< by part
  std::vector<std::pair<std::size_t, std::size_t>> children_of_zero;  ///< halo and part
  /// Of the pieces of cut files; the lines are the last one's.
  TextTally tally;
  std::exception_ptr failure;
};

/// Throws the catalog's first error, if any. A rank that starts within a text learns only now how
/// many lines come before, and reads up to its error again to name the right one. Collective.
void reject_first_failure(const Catalog& catalog, const OwnRows& own, const Communicator& ranks) {
  struct Ending {
    std::size_t part;
    std::int64_t lines;
    bool failed;
  };
  const std::vector<Ending> endings = ranks.gather_all(std::vector{Ending{
      own.pieces.empty() ? 0 : own.pieces.back().part, own.tally.lines, own.failure != nullptr}});
  const auto first = std::ranges::find(endings, true, &Ending::failed);
  if (first == endings.end()) return;
  ranks.together([&] {
    if (first - endings.begin() != ranks.rank()) return;
    CatalogPiece piece = own.pieces.front();
    for (const Ending& before : std::span(endings.begin(), first)) {
      if (before.part == piece.part) piece.stretch.lines_before += before.lines;
    }
    const auto placed =
        piece.stretch.lines_before > 0 ? OwnRows(catalog, {piece}).failure : nullptr;
    std::rethrow_exception(placed ? placed : own.failure);
  });
}

/// Whether a cut may have changed what the rows mean, or hidden a fault. Collective.
bool needs_whole_files(const Catalog& catalog, const OwnRows& own, const Communicator& ranks) {
  if (ranks.size() == 1) return false;
  const bool failed = ranks.any(own.failure != nullptr);
  // Whether "1,234" and "1.234" are decimals depends on the rows above them.
  if (ranks.any(own.tally.has_comma) && (failed || ranks.any(own.tally.has_point))) return true;
  std::vector<std::int64_t> rows = own.rows_by_part;
  ranks.reduce(rows, Reduction::sum);
  for (std::size_t part = 0; part < rows.size(); ++part) {
    const FileHeader& header = catalog.parts.headers[part];
    if (header.kind != FileKind::source_list) continue;
    if (failed || std::cmp_not_equal(rows[part], header.counts[0])) return true;
  }
  return false;
}

OwnRows read_own_rows(const Catalog& catalog, const Communicator& ranks) {
  std::optional<OwnRows> own;
  const auto read = [&](bool may_cut) {
    ranks.together([&] {
      own.emplace(catalog, pieces_for(catalog.parts, ranks.size(), ranks.rank(), may_cut));
    });
  };
  read(true);
  if (needs_whole_files(catalog, *own, ranks)) read(false);
  reject_first_failure(catalog, *own, ranks);
  return std::move(*own);
}

}  // namespace

LoadedHalos load_halos(const Catalog& catalog, const Communicator& ranks) {
  OwnRows own = read_own_rows(catalog, ranks);
  LoadedHalos loaded{std::move(own.halos)};
  HaloList& halos = loaded.halos;
  const auto rows_of = ranks.gather_all(std::vector{own.rows});
  const auto before =
      std::accumulate(rows_of.begin(), rows_of.begin() + ranks.rank(), std::uint64_t{});
  for (std::size_t halo = 0; halo < halos.size(); ++halo) {
    if (own.numbered_by_row[halo]) halos.ids[halo] += before;
  }
  ranks.reduce(own.zero_is_a_halo, Reduction::max);
  std::vector<std::size_t> subhalos;
  for (const auto& [halo, part] : own.children_of_zero) {
    if (own.zero_is_a_halo[part] != 0) subhalos.push_back(halo);
  }
  remove_halos(halos, subhalos);

  for (const Vector3& position : halos.positions) {
    loaded.farthest = std::max({loaded.farthest, position[0], position[1], position[2]});
  }
  loaded.farthest = ranks.reduced(loaded.farthest, Reduction::max);
  loaded.count = ranks.reduced<std::int64_t>(halos.size(), Reduction::sum);
  loaded.subhalos_left_out = ranks.reduced<std::int64_t>(own.rows - halos.size(), Reduction::sum);
  if (loaded.count == 0 && loaded.subhalos_left_out > 0) {
    reject(
        "{}: its parent ids mark every halo as a subhalo; correct halos.columns.parent, or set "
        "halos.subhalos to include",
        catalog.parts.name());
  }
  loaded.mass =
      ranks.reduced(std::accumulate(halos.masses.begin(), halos.masses.end(), 0.0), Reduction::sum);
  return loaded;
}

}  // namespace arc::ingest
