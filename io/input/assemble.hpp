// Reads a source that is already loaded, and turns what it says into a graph or a matrix.
#pragma once

#include "io/input/input.hpp"
#include "io/input/source.hpp"

namespace trifix::io {

GraphInput assemble_graph(Source source);
MatrixInput assemble_matrix(Source source);

}  // namespace trifix::io
