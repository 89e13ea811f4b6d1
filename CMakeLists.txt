cmake_minimum_required(VERSION 3.21)
# Honour BOOST_ROOT and its like, and find Boost by its own package files.
foreach(policy CMP0144 CMP0167)
  if(POLICY ${policy})
    cmake_policy(SET ${policy} NEW)
  endif()
endforeach()
if(SKBUILD AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(TRIFIX_ANY_COMPILER NAMES c++ g++ clang++ icpx)
  if(NOT TRIFIX_ANY_COMPILER)
    message(FATAL_ERROR "trifix needs a C++ compiler. On Debian: apt-get install g++")
  endif()
endif()
project(trifix
  VERSION 1.1.0
  DESCRIPTION "Certified solver for optimisation under triangle inequalities"
  LANGUAGES CXX)

include(GNUInstallDirs)
include(cmake/versions.cmake)
include(cmake/options.cmake)
include(cmake/dependencies.cmake)
include(cmake/flags.cmake)
include(cmake/units.cmake)

# trifix::trifix: the solver and its storage. Only include/ and C++20 reach its users.
add_library(trifix STATIC)
trifix_add_unit(trifix core/data core/graph core/pairs core/search parallel io/storage)
# These three use each problem's specialisation of Definition, so they cannot come before it in a unit.
set(callers core/problems/definition.cpp core/problems/footprint.cpp core/problems/validation.cpp)
trifix_add_unit(trifix core/constraints core/cyclic core/lp core/bound core/model core/regularized
  ${callers})
trifix_add_unit(trifix core/separation core/paths core/flow core/repair)
trifix_add_unit(trifix core/problems core/solve library)
# Eigen's macros must reach no other file. And without optimisation, GCC 12 rejects its prefetches
# after a precompiled header.
trifix_add_unit(trifix core/semidefinite/decompositions.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/units/core_semidefinite_decompositions.cpp
  PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
trifix_add_unit(trifix core/tree core/semidefinite)
trifix_add_folders(trifix core)
add_library(trifix::trifix ALIAS trifix)
target_compile_features(trifix PUBLIC cxx_std_20)
target_include_directories(trifix PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(trifix PRIVATE $<BUILD_INTERFACE:trifix_flags> ${TRIFIX_RUNTIME_LIBRARIES})
trifix_precompile_headers(trifix)

if(TRIFIX_BUILD_RUNS OR TRIFIX_BUILD_CLI)
  include(cmake/file_formats.cmake)

  # trifix::runs: the readers, the run file, the report, and all that the command does with them.
  add_library(trifix_runs STATIC)
  trifix_add_unit(trifix_runs io/input io/input/archive io/input/formats io/input/matrix)
  # The single files are those of the cold folders that loop over all nodes, edges or distances.
  trifix_add_unit(trifix_runs io/input/edge_list io/input/labels io/input/text io/output
    io/report/distance_grid.cpp io/run_file/stored_distances.cpp
    library/runs/label_tables.cpp library/runs/read_input.cpp library/runs/user_labels.cpp)
  trifix_add_folders(trifix_runs io/input)
  trifix_add_unit(trifix_runs COLD library/runs io/report io/run_file io/run_file/h5 io/settings)
  add_library(trifix::runs ALIAS trifix_runs)
  set_target_properties(trifix_runs PROPERTIES EXPORT_NAME runs)
  target_link_libraries(trifix_runs PUBLIC trifix
    PRIVATE $<BUILD_INTERFACE:trifix_flags> $<BUILD_INTERFACE:trifix_file_formats>)
  trifix_precompile_headers(trifix_runs REUSE_FROM trifix)

  # The same with its private headers, for the tests and the benchmarks.
  add_library(trifix_io INTERFACE)
  target_link_libraries(trifix_io INTERFACE trifix_runs trifix_flags trifix_file_formats)
endif()

if(TRIFIX_BUILD_CLI)
  trifix_find_package(CLI11)
  trifix_find_package(nlohmann_json)

  add_executable(trifix_cli)
  trifix_add_unit(trifix_cli COLD drivers)
  target_link_libraries(trifix_cli PRIVATE
    trifix::runs trifix_flags trifix_file_formats CLI11::CLI11 nlohmann_json::nlohmann_json)
  # The installed program finds libraries in unusual places without their modules being loaded.
  set_target_properties(trifix_cli PROPERTIES OUTPUT_NAME trifix INSTALL_RPATH_USE_LINK_PATH ON)
endif()

if(TRIFIX_HAVE_PYTHON)
  add_subdirectory(python)
endif()
if(TRIFIX_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TRIFIX_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(TRIFIX_INSTALL)
  include(cmake/install.cmake)
endif()
if(TRIFIX_INSTALL AND TRIFIX_BUILD_CLI AND PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()
