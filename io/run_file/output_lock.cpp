#include "io/run_file/output_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <fstream>
#include <mutex>
#include <sstream>

namespace trifix::io {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto kHeartbeat = 1s;
constexpr auto kLongestSilence = 8s;

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.front() == '\0' ? "unnamed" : name.data();
}

std::string first_line(const fs::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  return line;
}

struct Owner {
  std::string host;
  pid_t process = 0;

  explicit Owner(const fs::path& lock) { std::istringstream(first_line(lock)) >> host >> process; }
};

// Opening the file makes NFS fetch its times anew.
fs::file_time_type last_touched(const fs::path& path) {
  const std::ifstream opened(path);
  std::error_code missing;
  return fs::last_write_time(path, missing);
}

// Only a change counts, so the hosts' clocks need not agree.
bool is_being_touched(const fs::path& path) {
  const fs::file_time_type before = last_touched(path);
  const auto end = std::chrono::steady_clock::now() + kLongestSilence;
  while (last_touched(path) == before && std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(100ms);
  }
  return last_touched(path) != before && fs::exists(path);
}

bool owner_is_alive(const fs::path& path, bool flock_granted) {
  const Owner owner(path);
  const bool here = owner.host == host_name();
  if (flock_granted && (here || owner.host.empty())) return false;
  if (here && kill(owner.process, 0) != 0 && errno == ESRCH) return false;
  return is_being_touched(path);
}

bool still_has_name(const Descriptor& file, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.number(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

void keep_touching(const std::stop_token& stop, int descriptor) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  while (!sleeper.wait_for(lock, stop, kHeartbeat, [&] { return stop.stop_requested(); })) {
    futimens(descriptor, nullptr);
  }
}

std::jthread start_heartbeat(const Descriptor& file) {
  try {
    return std::jthread(keep_touching, file.number());
  } catch (const std::system_error&) {
    throw Error("cannot start a thread: the limit on memory or on processes is reached");
  }
}

// After a short write, the next one tells the cause.
void sign(const Descriptor& file, std::string_view line, const fs::path& output) {
  while (!line.empty()) {
    const ssize_t written = write(file.number(), line.data(), line.size());
    if (written < 0) throw_system_error("write", output);
    line.remove_prefix(static_cast<std::size_t>(written));
  }
}

}  // namespace

OutputLock::OutputLock(const fs::path& output)
    : output_(output),
      path_(output.string() + ".trifix-lock"),
      owner_(fmt::format("{} {} {}", host_name(), getpid(),
                         std::chrono::system_clock::now().time_since_epoch().count())) {
  while (!try_acquire()) {
  }
  try {
    sign(file_, owner_ + '\n', output_);
    heartbeat_ = start_heartbeat(file_);
  } catch (...) {
    unlink(path_.c_str());
    throw;
  }
}

OutputLock::~OutputLock() {
  if (first_line(path_) == owner_) unlink(path_.c_str());
}

void OutputLock::confirm() const {
  if (first_line(path_) != owner_) {
    throw Error(
        fmt::format("the lock {} was removed or taken over by another job", path_.string()));
  }
}

// False if the last owner removed the file meanwhile.
bool OutputLock::try_acquire() {
  constexpr int kFlags = O_RDWR | O_CLOEXEC | O_NOFOLLOW;
  file_ = Descriptor(open(path_.c_str(), kFlags | O_CREAT | O_EXCL, 0666));
  const bool created = file_.is_open();
  if (!created) {
    if (errno != EEXIST) throw_system_error("write", output_);
    file_ = Descriptor(open(path_.c_str(), kFlags));
    if (!file_.is_open() && errno == ENOENT) return false;
    if (!file_.is_open()) throw_system_error("open the lock", path_);
  }
  const bool granted = flock(file_.number(), LOCK_EX | LOCK_NB) == 0;
  if (!granted && errno == EWOULDBLOCK) refuse();
  if (!created && owner_is_alive(path_, granted)) refuse();
  return still_has_name(file_, path_);
}

void OutputLock::refuse() const {
  const Owner owner(path_);
  const std::string who =
      owner.host.empty() ? "" : fmt::format(" (process {} on {})", owner.process, owner.host);
  throw Error(
      fmt::format("{} is locked: it is in use by another running job{}", output_.string(), who));
}

}  // namespace trifix::io
