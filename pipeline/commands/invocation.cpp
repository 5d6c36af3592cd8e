#include "commands/invocation.hpp"

namespace arc {

RunFolders::RunFolders(const Manifest& manifest, const Invocation& invocation)
    : output(invocation.output_dir.empty() ? manifest["output_dir"].path() : invocation.output_dir),
      ingest(output / "ingest"),
      rt(output / "rt"),
      reduce(output / "reduce"),
      checkpoints(invocation.checkpoint_dir.empty() ? output / "checkpoints"
                                                    : invocation.checkpoint_dir) {}

}  // namespace arc
