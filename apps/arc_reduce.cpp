#include "commands/programs.hpp"

int main(int argc, char** argv) {
  return arc::reduce_main(argc, argv);
}
