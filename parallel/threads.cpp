#include "parallel/threads.hpp"

namespace trifix::parallel {

int default_thread_count() {
  return omp_get_max_threads();
}

}  // namespace trifix::parallel
