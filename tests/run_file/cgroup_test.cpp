// Control-group limits, read from imitations of /proc and /sys.
#include "parallel/cgroup.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/temporary_folder.hpp"

namespace trifix::test {

TEST_CASE("without control groups there is no limit") {
  const TemporaryFolder root;
  CHECK(std::isinf(parallel::cgroup_processors(root.path())));
  CHECK(std::isinf(parallel::cgroup_memory_bytes(root.path())));
}

TEST_CASE("the tightest limit on the way to a version 2 group applies") {
  TemporaryFolder root;
  root.write("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  root.write("sys/fs/cgroup/slurm/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000\n");
  root.write("sys/fs/cgroup/slurm/job_7/memory.max", "4000000000\n");
  root.write("sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  root.write("sys/fs/cgroup/slurm/job_8/cpu.max", "100000 100000\n");
  CHECK(parallel::cgroup_processors(root.path()) == 2.5);
  CHECK(parallel::cgroup_memory_bytes(root.path()) == 4e9);
}

TEST_CASE("version 1 groups count, also where a container mounts only its own") {
  TemporaryFolder root;
  root.write("proc/self/cgroup", "5:cpuset:/other\n4:memory:/job\n3:cpu,cpuacct:/docker/1f\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "150000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000000\n");
  CHECK(parallel::cgroup_processors(root.path()) == 3);
  CHECK(parallel::cgroup_memory_bytes(root.path()) == 1e6);

  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK(std::isinf(parallel::cgroup_processors(root.path())));
}

}  // namespace trifix::test
