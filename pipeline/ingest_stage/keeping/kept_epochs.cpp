#include "ingest_stage/keeping/kept_epochs.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cstdlib>
#include <cstring>

#include "io/files/durable_file.hpp"
#include "io/formats/epoch_file.hpp"
#include "stage/folder_files.hpp"
#include "stage/parameters.hpp"

namespace arc::ingest {
namespace {

constexpr const char* kept_list_name = ".epochs.json";

}  // namespace

KeptEpochs::KeptEpochs(const StageContext& context, DigestMemory& memory)
    : context_(context), memory_(memory) {
  if (context.restart) return;
  try {
    const Json list = read_json_object(context.folder / kept_list_name, context.ranks);
    if (list.is_null()) return;
    planned_ = list.at("planned");
    for (const Json& entry : list.at("epochs")) {
      epochs_[entry.at("number")] = {entry.at("parameters"), entry.at("inputs"), entry.at("digest"),
                                     entry.at("report"), entry.at("seconds")};
    }
  } catch (const Json::exception&) {
    epochs_.clear();  // They are made again.
  }
  end_renumbering();
}

void KeptEpochs::adopt(std::map<int, KeptEpoch> epochs) {
  epochs_ = std::move(epochs);
  if (!epochs_.empty()) save();
}

void KeptEpochs::renumber(const std::vector<Json>& wanted) {
  std::map<int, KeptEpoch> renumbered;
  std::vector<int> staying;
  std::vector<int> moving;
  for (const auto& kept : epochs_) {
    const Json& parameters = kept.second.parameters;
    const auto place = std::ranges::find_if(wanted, [&](const Json& other) {
      return parameters.value("epoch", Json()) == other["epoch"] &&
             differences(parameters, other).empty();
    });
    if (place == wanted.end()) continue;
    const auto number = static_cast<int>(place - wanted.begin());
    renumbered[number] = kept.second;
    (number == kept.first ? staying : moving).push_back(kept.first);
  }
  if (staying.size() == epochs_.size() && planned_ == wanted.size()) return;

  if (staying.size() != wanted.size() || epochs_.size() != wanted.size()) prepare_for_change();
  for (const int number : moving) {
    rename_if_there(epoch_path(context_.folder, number), waiting_name(epochs_[number]));
  }
  context_.ranks.on_root([&] {
    auto surplus = files_named(context_.folder, "epoch_[0-9]*.h5");
    std::erase_if(surplus, [&](const Path& file) {
      const auto number = static_cast<int>(
          std::strtol(file.filename().c_str() + std::strlen("epoch_"), nullptr, 10));
      return file != epoch_path(context_.folder, number) || std::ranges::count(staying, number) > 0;
    });
    remove_files(surplus);
  });
  epochs_ = std::move(renumbered);
  planned_ = wanted.size();
  save();
  end_renumbering();
}

void KeptEpochs::prepare_for_change() const {
  context_.ranks.on_root([&] {
    remove_files({stage_record_file(context_.folder)});
    remove_partial_files(context_.folder);
  });
}

void KeptEpochs::add(int number, KeptEpoch epoch) {
  epochs_[number] = std::move(epoch);
  save();
}

std::pair<std::size_t, std::size_t> KeptEpochs::count_in(const Path& folder) {
  const Json list = read_json_object(folder / kept_list_name);
  if (!list.contains("epochs")) return {};
  return {list["epochs"].size(), list.value("planned", std::size_t{0})};
}

void KeptEpochs::save() const {
  context_.ranks.on_root([&] {
    Json list{{"planned", planned_}, {"epochs", Json::array()}};
    for (const auto& kept : epochs_) {
      const KeptEpoch& epoch = kept.second;
      list["epochs"].push_back({{"number", kept.first},
                                {"parameters", epoch.parameters},
                                {"inputs", epoch.inputs},
                                {"digest", epoch.digest},
                                {"report", epoch.report},
                                {"seconds", epoch.seconds}});
    }
    write_file(context_.folder / kept_list_name, pretty(list));
  });
}

Path KeptEpochs::waiting_name(const KeptEpoch& epoch) const {
  return context_.folder / (".moving_" + epoch.digest + ".h5");
}

void KeptEpochs::rename_if_there(const Path& from, const Path& to) {
  if (context_.ranks.any(context_.ranks.is_root() && fs::exists(from))) memory_.rename(from, to);
}

void KeptEpochs::end_renumbering() {
  for (const auto& kept : epochs_) {
    rename_if_there(waiting_name(kept.second), epoch_path(context_.folder, kept.first));
  }
  context_.ranks.on_root([&] { remove_files(files_named(context_.folder, ".moving_*.h5")); });
}

}  // namespace arc::ingest
