#include "cuda_stand_in/machine/program.hpp"

#include <deque>

#include "core/errors.hpp"
#include "cuda_stand_in/instructions/control.hpp"
#include "cuda_stand_in/instructions/meaning.hpp"
#include "cuda_stand_in/machine/names.hpp"

namespace arc::stand_in {
namespace {

/// A function's places in the program.
struct Routine {
  std::string_view name;
  const Function* function = nullptr;
  std::vector<Names::Place> parameters;
  std::vector<Names::Place> results;
  Slot way_back = 0;
};

class Decoder {
 public:
  Decoder(const Module& module, const Symbols& symbols)
      : module_(module), names_(program_, symbols) {}

  Program decode(std::string_view kernel) {
    routine_named(kernel);
    // Calls add to the list.
    for (std::size_t done = 0; done < routines_.size(); ++done) add_function(routines_[done]);
    for (const auto& [from, target] : jumps_) {
      if (!labels_.contains(target)) fail("the PTX has no label {}", target.second);
      program_.code[from].offset = labels_[target] - from;
    }
    return std::move(program_);
  }

 private:
  /// A function and a label in it. The empty label is its start.
  using Target = std::pair<std::string_view, std::string_view>;

  const Routine& routine_named(std::string_view name) {
    for (const Routine& routine : routines_) {
      if (routine.name == name) return routine;
    }
    const auto found = module_.functions.find(name);
    if (found == module_.functions.end()) fail("the PTX does not define {}", name);
    Routine routine{.name = name, .function = &found->second, .way_back = names_.new_register(0)};
    for (const Variable& parameter : found->second.parameters) {
      routine.parameters.push_back(names_.new_variable(parameter.bytes));
    }
    for (const Variable& result : found->second.results) {
      routine.results.push_back(names_.new_variable(result.bytes));
    }
    return routines_.emplace_back(std::move(routine));
  }

  int here() const { return static_cast<int>(program_.code.size()); }

  void emit(const Instruction& instruction) {
    program_.code.push_back(instruction);
    program_.sources.push_back(statement_);
  }

  void emit_jump(const Instruction& instruction, const Target& target) {
    jumps_.emplace_back(here(), target);
    emit(instruction);
  }

  void add_function(const Routine& routine) {
    const Function& function = *routine.function;
    routine_ = &routine;
    frames_.clear();
    labels_[{routine.name, ""}] = here();
    names_.open_scope();
    for (std::size_t i = 0; i < function.parameters.size(); ++i) {
      names_.bind(function.parameters[i].name, routine.parameters[i]);
    }
    for (std::size_t i = 0; i < function.results.size(); ++i) {
      names_.bind(function.results[i].name, routine.results[i]);
    }
    for (const BodyItem& item : function.body) {
      std::visit([this](const auto& each) { add(each); }, item);
    }
    add_return();
    names_.close_scope();
  }

  void add(Brace brace) { brace == Brace::open ? names_.open_scope() : names_.close_scope(); }
  void add(const Label& label) { labels_[{routine_->name, label.name}] = here(); }
  void add(const BranchTable& table) { tables_[table.name] = &table; }

  void add(const Variable& variable) {
    names_.declare(variable);
    if (variable.space != ".local") return;
    frames_.push_back(names_.find(variable.name).variable);
    emit({control::begin_frame, {frames_.back()}});
  }

  void add(const Statement& statement) {
    statement_ = &statement;
    try {
      add_guarded(statement);
    } catch (const Error& error) {
      fail("PTX line {}: {}", statement.line, error.what());
    }
    statement_ = nullptr;
  }

  void add_guarded(const Statement& statement) {
    if (statement.guard.empty()) return add_unguarded(statement);
    const Slot guard = names_.find(statement.guard).slot;
    const bool negated = statement.guard_is_negated;
    if (statement.opcode == "bra" || statement.opcode == "bra.uni") {
      return emit_jump({negated ? control::jump_unless : control::jump_if, {guard}},
                       {routine_->name, statement.operands.at(0).name});
    }
    const int skip = here();
    emit({negated ? control::jump_if : control::jump_unless, {guard}});
    add_unguarded(statement);
    program_.code[skip].offset = here() - skip;
  }

  void add_unguarded(const Statement& statement) {
    const std::vector<Operand>& operands = statement.operands;
    std::string_view opcode = statement.opcode;
    // Only a promise that the threads of a warp go the same way.
    if (opcode.ends_with(".uni")) opcode.remove_suffix(4);
    if (opcode == "bra") return emit_jump({control::jump}, {routine_->name, operands.at(0).name});
    if (opcode == "brx.idx") return add_indexed_branch(operands);
    if (opcode == "call") return add_call(operands);
    if (opcode == "ret") return add_return();
    if (opcode == "exit") return emit({control::end_thread});
    if (opcode == "trap") return emit({control::trap});

    Instruction instruction = meaning_of(statement);
    std::size_t used = 0;
    for (const Operand& operand : operands) resolve(operand, instruction, used);
    emit(instruction);
  }

  void resolve(const Operand& operand, Instruction& instruction, std::size_t& used) {
    if (operand.kind == Operand::Kind::list) {
      for (const Operand& item : operand.items) resolve(item, instruction, used);
    } else if (operand.name.empty()) {
      instruction.slots.at(used++) = names_.constant(operand.number);
    } else {
      instruction.slots.at(used++) = names_.find(operand.name).slot;
      instruction.offset += static_cast<std::int32_t>(operand.number);
    }
  }

  void add_indexed_branch(const std::vector<Operand>& operands) {
    const std::vector<Operand>& labels = tables_.at(operands.at(1).name)->labels;
    emit({control::jump_by_index, {names_.find(operands[0].name).slot}, int(labels.size())});
    for (const Operand& label : labels) emit_jump({control::jump}, {routine_->name, label.name});
  }

  /// `call (results), name, (arguments)`, where either list may be missing.
  void add_call(const std::vector<Operand>& operands) {
    const std::size_t named = operands.at(0).kind == Operand::Kind::list ? 1 : 0;
    const Routine& callee = routine_named(operands.at(named).name);
    for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
      emit_copy(callee.parameters[i], names_.find(operands.at(named + 1).items.at(i).name));
    }
    emit_jump({control::call, {callee.way_back}}, {callee.name, ""});
    for (std::size_t i = 0; i < callee.results.size(); ++i) {
      emit_copy(names_.find(operands[0].items.at(i).name), callee.results[i]);
    }
  }

  void emit_copy(Names::Place to, Names::Place from) {
    if (program_.local_sizes.at(to.variable) != program_.local_sizes.at(from.variable)) {
      fail("an argument or result does not have the size that the function declares");
    }
    emit({control::copy_variable, {to.variable, from.variable}});
  }

  void add_return() {
    if (routine_->function->is_kernel) return emit({control::end_thread});
    for (const std::uint32_t frame : frames_) emit({control::end_frame, {frame}});
    emit({control::go_back, {routine_->way_back}});
  }

  const Module& module_;
  Program program_;
  Names names_;
  std::deque<Routine> routines_;
  std::map<Target, int> labels_;
  std::vector<std::pair<int, Target>> jumps_;
  std::map<std::string_view, const BranchTable*> tables_;

  // What is being decoded.
  const Routine* routine_ = nullptr;
  const Statement* statement_ = nullptr;
  std::vector<std::uint32_t> frames_;
};

}  // namespace

Symbols place_variables(const Module& module, DeviceMemory& memory) {
  Symbols symbols;
  for (const Variable& variable : module.variables) {
    const Address address = memory.allocate(variable.bytes);
    memory.fill(address, std::byte{0}, variable.bytes);
    memory.write(address, variable.initial);
    symbols[variable.name] = address;
  }
  return symbols;
}

Program decode(const Module& module, const Symbols& symbols, std::string_view kernel) {
  return Decoder(module, symbols).decode(kernel);
}

}  // namespace arc::stand_in
