#include "io/run_file/run_output.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdio>

namespace trifix::io {
namespace {

namespace fs = std::filesystem;

void flush_to_disk(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  // EINVAL: the file system has nothing to flush.
  if (file.is_open() && (fsync(file.number()) == 0 || errno == EINVAL)) return;
  throw_system_error("write", path);
}

// Renaming over a symbolic link would replace the link and leave its target stale.
fs::path link_target(const fs::path& path) {
  if (!fs::is_symlink(path)) return path;
  return fs::weakly_canonical(path.parent_path() / fs::read_symlink(path));
}

}  // namespace

RunOutput::RunOutput(const fs::path& path)
    : path_(link_target(path)), temporary_(path_.string() + ".trifix-tmp"), lock_(path_) {
  unlink(temporary_.c_str());
}

RunOutput::~RunOutput() {
  if (commit_.valid()) commit_.wait();
  if (half_written_) unlink(temporary_.c_str());
}

void RunOutput::write(const RunRecord& record, const SaveState& save_state) {
  wait();
  lock_.confirm();
  half_written_ = true;
  try {
    write_run_file(temporary_, record, save_state);
  } catch (const Error& failure) {
    throw Error("cannot write " + path_.string() + ": " + failure.what());
  }
  try {
    commit_ = std::async(std::launch::async, &RunOutput::commit, this);
  } catch (const std::system_error&) {  // There is no room for another thread.
    commit_ = std::async(std::launch::deferred, &RunOutput::commit, this);
    wait();
  }
}

void RunOutput::wait() {
  if (!commit_.valid()) return;
  commit_.get();
  half_written_ = false;
}

void RunOutput::commit() const {
  flush_to_disk(temporary_);
  struct stat replaced {};
  if (stat(path_.c_str(), &replaced) == 0) chmod(temporary_.c_str(), replaced.st_mode & 0777);
  lock_.confirm();
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) throw_system_error("replace", path_);
  const fs::path folder = fs::absolute(path_).parent_path();
  if (access(folder.c_str(), R_OK) == 0) flush_to_disk(folder);
}

}  // namespace trifix::io
