#include "commands/programs.hpp"

int main(int argc, char** argv) {
  return arc::rt_main(argc, argv);
}
