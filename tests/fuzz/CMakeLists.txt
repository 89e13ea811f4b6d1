# fuzz_input is built by run.sh, with Clang. Other builds only compile the harness, to keep it current.
option(TRIFIX_FUZZ "Build the libFuzzer harness of the readers" OFF)
if(TRIFIX_FUZZ)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/io/input/*.cpp
    ${PROJECT_SOURCE_DIR}/io/output/csv.cpp
    ${PROJECT_SOURCE_DIR}/io/run_file/h5/handle.cpp
    ${PROJECT_SOURCE_DIR}/io/run_file/h5/library.cpp)
  add_executable(fuzz_input fuzz_input.cpp ${sources})
  set_target_properties(fuzz_input PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(fuzz_input PRIVATE ${sanitizers} -O1 -gline-tables-only)
  target_compile_definitions(fuzz_input PRIVATE
    _GLIBCXX_ASSERTIONS FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  target_link_options(fuzz_input PRIVATE ${sanitizers})
else()
  add_library(fuzz_input OBJECT fuzz_input.cpp)
endif()
target_link_libraries(fuzz_input PRIVATE trifix_flags trifix_file_formats)
