#pragma once

#include <string>

#include "commands/invocation.hpp"

namespace arc {

enum class Program { ingest, rt, reduce, pipeline };

std::string program_name(Program program);

/// False after --help or --version, which are answered if `prints`. Rejects bad usage.
bool parse_command_line(Program program, int argc, char** argv, bool prints,
                        Invocation& invocation);

}  // namespace arc
