#include "commands/programs.hpp"

int main(int argc, char** argv) {
  return arc::pipeline_main(argc, argv);
}
