#pragma once

// The four programs. Each returns its exit status.
namespace arc {

int ingest_main(int argc, char** argv);
int rt_main(int argc, char** argv);
int reduce_main(int argc, char** argv);
int pipeline_main(int argc, char** argv);

}  // namespace arc
