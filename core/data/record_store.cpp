#include "core/data/record_store.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "core/data/state_arrays.hpp"

namespace trifix {

void RecordStore::grow(std::size_t records) {
  const std::size_t before = size();
  extents_.resize(records);
  std::ranges::fill(extents_.span().subspan(before), Extent{});
}

void RecordStore::put(std::size_t record, WordSpan words) {
  Extent& own = extents_[record];
  used_ = used_ - own.length + words.size();
  if (words.size() > own.length) {
    own.start = words_.size();
    words_.resize(own.start + words.size());
  }
  own.length = words.size();
  std::ranges::copy(words, words_.data() + own.start);
  is_compact_ = false;
  // Closing the gaps also walks over all records, so it waits for at least as many idle words.
  if (words_.size() > used_ + used_ / 2 + extents_.size()) close_gaps();
}

void RecordStore::close_gaps() {
  std::vector<Extent*> order;
  for (Extent& own : extents_.span()) {
    if (own.length == 0) own.start = 0;
    if (own.length > 0) order.push_back(&own);
  }
  std::ranges::sort(order, {}, &Extent::start);
  std::size_t next = 0;
  for (Extent* const own : order) {
    std::memmove(words_.data() + next, words_.data() + own->start, own->length * sizeof(words_[0]));
    own->start = std::exchange(next, next + own->length);
  }
  words_.resize(next);
}

void RecordStore::compact() {
  if (is_compact_) return;
  Buffer<std::uint32_t> packed(storage_);
  packed.resize(used_);
  std::size_t next = 0;
  for (Extent& own : extents_.span()) {
    std::copy_n(words_.data() + own.start, own.length, packed.data() + next);
    own.start = std::exchange(next, next + own.length);
  }
  words_.replace(std::move(packed));
  is_compact_ = true;
}

void RecordStore::save(StateWriter& writer, const std::string& name) {
  compact();
  writer.write(name, std::as_const(words_).span());
  write_array<double>(writer, name + "_lengths", size(), [&](std::size_t record) {
    return static_cast<double>(extents_[record].length);
  });
}

void RecordStore::restore(const StateReader& reader, const std::string& name) {
  const Words words = reader.integers(name);
  const std::vector<double> lengths = read_duals(reader, name + "_lengths", size());
  used_ = 0;
  for (std::size_t record = 0; record < size(); ++record) {
    require_state(lengths[record] <= static_cast<double>(words.size() - used_), name);
    extents_[record] = {used_, static_cast<std::size_t>(lengths[record])};
    used_ += extents_[record].length;
  }
  words_.resize(used_);
  std::copy_n(words.begin(), used_, words_.data());
  is_compact_ = true;
}

}  // namespace trifix
