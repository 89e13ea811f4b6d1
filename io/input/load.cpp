#include "io/input/load.hpp"

#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "io/input/limits.hpp"
#include "trifix/error.hpp"

namespace trifix::io {
namespace {

constexpr std::string_view kGzipSignature = "\x1F\x8B";
constexpr std::size_t kBlockBytes = std::size_t{1} << 16;

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

std::string last_error() {
  return std::generic_category().message(errno);
}

void check_size(const Source& source, std::uint64_t bytes) {
  if (bytes <= kMaxInputBytes) return;
  source.fail(kNoLine, "the input is past the limit of {} MiB; use a part of the data",
              kMaxInputBytes / kMebibyte);
}

bool read_block(Source& source, std::FILE* file) {
  const std::size_t before = source.bytes.size();
  source.bytes.resize(before + kBlockBytes);
  const std::size_t got = std::fread(&source.bytes[before], 1, kBlockBytes, file);
  if (std::ferror(file) != 0) source.fail(kNoLine, "cannot read it: {}", last_error());
  source.bytes.resize(before + got);
  check_size(source, source.bytes.size());
  return got == kBlockBytes;
}

void read_all(Source& source, std::FILE* file) {
  struct stat status {};
  const bool regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
  source.on_disk = regular && file != stdin;
  bool more = read_block(source, file);
  if (source.on_disk && source.bytes.starts_with(kHdf5Signature)) return;
  if (regular) {
    const auto size = static_cast<std::uint64_t>(status.st_size);
    check_size(source, size);
    source.bytes.reserve(size + kBlockBytes);
  }
  while (more) more = read_block(source, file);
}

}  // namespace

std::string file_part(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return path;
  for (auto colon = path.find(':'); colon != std::string::npos; colon = path.find(':', colon + 1)) {
    std::string file = path.substr(0, colon);
    if (file == "-" || std::filesystem::is_regular_file(file, ignored)) return file;
  }
  return path.substr(0, path.rfind(":/"));
}

Source load(const std::string& path, const InputOptions& options, Wanted wanted) {
  Source source;
  source.options = options;
  source.wanted = wanted;
  source.name = file_part(path);
  source.selector = path.substr(std::min(path.size(), source.name.size() + 1));
  if (source.name == "-") {
    source.name = "standard input";
    read_all(source, stdin);
  } else {
    const File file(std::fopen(source.name.c_str(), "rb"));
    if (!file) source.fail(kNoLine, "cannot open it: {}; check the path", last_error());
    read_all(source, file.get());
  }
  if (source.bytes.starts_with(kGzipSignature)) {
    source.bytes = expand(source, source.bytes);
    source.on_disk = false;
  }
  return source;
}

std::string expand(const Source& source, std::string_view compressed) {
  constexpr int kGzipOrZlib = MAX_WBITS + 32;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipOrZlib) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, &inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(compressed.data());
  stream.avail_in = static_cast<uInt>(compressed.size());

  std::string bytes;
  std::string block(kBlockBytes, '\0');
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = kBlockBytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    bytes.append(block, 0, kBlockBytes - stream.avail_out);
    if (status != Z_OK && status != Z_STREAM_END) {
      source.fail(kNoLine, "the compressed (gzip) stream is {}; copy or download the file again",
                  status == Z_BUF_ERROR ? "truncated" : "damaged");
    }
    const std::size_t used = compressed.size() - stream.avail_in;
    check_size(source, bytes.size());
    if (bytes.size() > std::max(kFreeExpansionBytes, kMaxExpansion * used)) {
      source.fail(kNoLine, "it expands more than {} times, past the limit; store it uncompressed",
                  kMaxExpansion);
    }
    if (status != Z_STREAM_END) continue;
    if (compressed.find_first_not_of('\0', used) == std::string_view::npos) return bytes;
    inflateReset(&stream);
  }
}

FileOnDisk::FileOnDisk(const Source& source) : path_(source.name), temporary_(!source.on_disk) {
  if (!temporary_) return;
  path_ = std::filesystem::temp_directory_path() / "trifix-input-XXXXXX";
  const File file(fdopen(mkstemp(path_.data()), "wb"));
  const std::string& bytes = source.bytes;
  if (file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
      std::fflush(file.get()) == 0) {
    return;
  }
  const std::string cause = last_error();
  if (file) unlink(path());
  throw Error(fmt::format("cannot copy {} to {}: {}", source.name, path_, cause));
}

FileOnDisk::~FileOnDisk() {
  if (temporary_) unlink(path());
}

}  // namespace trifix::io
