# trifix_flags: how all of the project's own code is compiled. Users of the library see none of it.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
trifix_find_package(fmt)
trifix_find_package(hwy)
trifix_find_package(Boost)
trifix_find_package(Eigen3)

# trifix-config.cmake.in finds the same three for users of the installed library.
set(TRIFIX_RUNTIME_LIBRARIES OpenMP::OpenMP_CXX fmt::fmt hwy::hwy)

add_library(trifix_flags INTERFACE)
target_compile_features(trifix_flags INTERFACE cxx_std_20)
target_include_directories(trifix_flags INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(trifix_flags INTERFACE TRIFIX_VERSION="${PROJECT_VERSION}")
target_link_libraries(trifix_flags INTERFACE ${TRIFIX_RUNTIME_LIBRARIES} Boost::headers Eigen3::Eigen
  Threads::Threads)
target_compile_options(trifix_flags INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${TRIFIX_WERROR}>:-Werror>
  # `omp simd` is only a hint, and Clang warns where it does not take it.
  $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>
  # Fused multiply-adds would make results depend on the vector target.
  -ffp-contract=off
  # GCC stops inlining once a unit has grown by 40%, which leaves calls in hot loops of a large one.
  $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=100>
  # A library may be linked into a shared one, and must be no slower for that. Programs are compiled
  # alike, or they could not share the precompiled headers.
  -fPIC -fno-semantic-interposition)
# On x86 the kernels are compiled for AVX-512, for AVX2, and for any processor.
target_compile_definitions(trifix_flags INTERFACE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
if(TRIFIX_WERROR AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # At -O3, GCC 12 raises these two falsely inside std::string.
  target_compile_options(trifix_flags INTERFACE -Wno-error=restrict -Wno-error=stringop-overflow)
endif()

# trifix_precompile_headers(TARGET [REUSE_FROM OTHER]), where both must be optimised alike.
function(trifix_precompile_headers target)
  if(TRIFIX_PRECOMPILE_HEADERS AND ARGN)
    target_precompile_headers(${target} ${ARGN})
  elseif(TRIFIX_PRECOMPILE_HEADERS)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <atomic> <chrono> <cmath> <filesystem> <functional> <map> <memory>
      <numeric> <optional> <span> <string> <variant> <vector> <fmt/format.h>)
  endif()
endfunction()
