// Small files for the tests of the readers, and compact ways to state what they should give.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/input/input.hpp"

namespace trifix::test {

/// A path in a folder that lasts as long as the test program.
std::string scratch_path(const std::string& name);
std::string write_file(const std::string& name, std::string_view bytes);
std::string file_bytes(const std::string& path);

/// Such as "a b c: a-b=1 b-c=-2".
std::string text_of(const io::GraphInput& input);
/// Such as "0 1 2: 1.5 nan 3".
std::string text_of(const io::MatrixInput& input);

/// `text_of` a file with these bytes, or "error: " and the message without the file's folder.
std::string as_graph(std::string_view bytes, const io::InputOptions& options = {},
                     const std::string& name = "in.txt");
std::string as_matrix(std::string_view bytes, const io::InputOptions& options = {},
                      const std::string& name = "in.txt");
std::string graph_at(const std::string& path, const io::InputOptions& options = {});
std::string matrix_at(const std::string& path, const io::InputOptions& options = {});

/// The notes and warnings of reading these bytes as a graph, one on each line.
std::string log_of(std::string_view bytes, const io::InputOptions& options = {});

/// Checks that `text` has each of `parts`.
void check_has(const std::string& text, std::initializer_list<std::string_view> parts);

std::string gzip(std::string_view bytes);

}  // namespace trifix::test
