#include "commands/programs.hpp"

int main(int argc, char** argv) {
  return arc::ingest_main(argc, argv);
}
