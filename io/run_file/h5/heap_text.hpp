// Reads a variable-length text attribute without trusting the file.
//
// Such text lives in the global heap, the one structure that HDF5 does not checksum. A flipped bit
// there makes the library hang or crash, so the heap is read here, with every size checked. The
// layout is that of the HDF5 File Format Specification, "Global Heap".
#pragma once

#include <hdf5.h>

#include <string>

namespace trifix::io::h5 {

std::string read_heap_text(hid_t attribute);

}  // namespace trifix::io::h5
