#pragma once

// What arc-ingest, arc-rt and arc-reduce do. Collective.

#include "commands/invocation.hpp"

namespace arc {

ExitStatus ingest_command(const Invocation& invocation, const Communicator& ranks);
ExitStatus rt_command(const Invocation& invocation, const Communicator& ranks);
ExitStatus reduce_command(const Invocation& invocation, const Communicator& ranks);

}  // namespace arc
