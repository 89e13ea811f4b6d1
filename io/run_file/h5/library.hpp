// The HDF5 library as a whole.
#pragma once

#include <string>

namespace trifix::io::h5 {

/// Turns off HDF5's printing, file locks and exit handler. Call it before any other use of HDF5.
void initialise();

/// The version in use, such as "1.10.8".
std::string version();

}  // namespace trifix::io::h5
