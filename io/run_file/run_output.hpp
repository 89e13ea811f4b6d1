// The run file of a job in progress, which is at every instant a whole checkpoint.
#pragma once

#include <filesystem>
#include <future>

#include "io/run_file/output_lock.hpp"
#include "io/run_file/run_file.hpp"

namespace trifix::io {

/// Each version is written beside the file, flushed to disk and renamed over it. After a failure,
/// which throws `Error`, the last good version is still there.
class RunOutput {
 public:
  /// Takes the lock, and removes what a killed job left half written.
  explicit RunOutput(const std::filesystem::path& path);
  RunOutput(const RunOutput&) = delete;
  RunOutput& operator=(const RunOutput&) = delete;
  ~RunOutput();

  /// Returns once the data is handed to the system; flush and rename go on in the background.
  void write(const RunRecord& record, const SaveState& save_state);
  /// Returns once the last version written is safe on disk.
  void wait();

 private:
  void commit() const;

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  OutputLock lock_;
  bool half_written_ = false;
  std::future<void> commit_;
};

}  // namespace trifix::io
