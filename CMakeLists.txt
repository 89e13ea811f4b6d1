cmake_minimum_required(VERSION 3.21)
project(trifix
  VERSION 1.0.0
  DESCRIPTION "Certified solver for optimisation under triangle inequalities"
  LANGUAGES CXX)

include(GNUInstallDirs)
include(cmake/options.cmake)
include(cmake/flags.cmake)

# The library: the solver and its storage. Only include/ and C++20 reach its users.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS parallel/*.cpp core/*.cpp library/*.cpp io/storage/*.cpp)
add_library(trifix STATIC ${sources})
add_library(trifix::trifix ALIAS trifix)
target_compile_features(trifix PUBLIC cxx_std_20)
target_include_directories(trifix PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(trifix PRIVATE $<BUILD_INTERFACE:trifix_flags> ${TRIFIX_RUNTIME_LIBRARIES})
# It may be linked into a shared library, and must be no slower for that.
set_target_properties(trifix PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(trifix PRIVATE -fno-semantic-interposition)
trifix_precompile_headers(trifix)

if(TRIFIX_BUILD_CLI)
  include(cmake/file_formats.cmake)
  find_package(CLI11 REQUIRED)
  find_package(nlohmann_json REQUIRED)

  # Readers, the run file and the report.
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS io/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/io/storage/[^/]*$")
  add_library(trifix_io STATIC ${sources})
  target_link_libraries(trifix_io
    PUBLIC trifix trifix_flags trifix_file_formats nlohmann_json::nlohmann_json)
  trifix_precompile_headers(trifix_io)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS drivers/*.cpp)
  add_executable(trifix_cli ${sources})
  target_link_libraries(trifix_cli PRIVATE trifix_io CLI11::CLI11)
  # The installed program finds libraries in unusual places without their modules being loaded.
  set_target_properties(trifix_cli PROPERTIES OUTPUT_NAME trifix INSTALL_RPATH_USE_LINK_PATH ON)
  trifix_precompile_headers(trifix_cli REUSE_FROM trifix_io)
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
