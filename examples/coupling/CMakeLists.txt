# cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_ARC_IS_INSTALLED && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(ExpandingSphere LANGUAGES CXX)

find_package(ARC 0.1 REQUIRED)
add_executable(expanding_sphere expanding_sphere.cpp)
target_link_libraries(expanding_sphere PRIVATE ARC::arc)
