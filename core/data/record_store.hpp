// Numbered records of any length, side by side in one array of the storage. So any number of them
// take one mapped file.
#pragma once

#include <string>

#include "core/data/packed_state.hpp"
#include "core/data/storage.hpp"

namespace trifix {

class RecordStore {
 public:
  /// All records are empty at first.
  RecordStore(std::size_t records, Storage& storage)
      : storage_(storage), words_(storage), extents_(storage) {
    grow(records);
  }
  void grow(std::size_t records);

  [[nodiscard]] std::size_t size() const { return extents_.size(); }
  /// The length of all records together.
  [[nodiscard]] std::size_t words() const { return used_; }
  /// Valid until the next change. Any thread may read, while none changes the store.
  [[nodiscard]] WordSpan operator[](std::size_t record) const {
    return words_.span().subspan(extents_[record].start, extents_[record].length);
  }
  void put(std::size_t record, WordSpan words);

  /// As the arrays NAME and NAME_lengths, which do not depend on the order of the changes.
  void save(StateWriter& writer, const std::string& name);
  void restore(const StateReader& reader, const std::string& name);

 private:
  struct Extent {
    std::size_t start = 0;
    std::size_t length = 0;
  };

  /// Puts the records in order, without the gaps that replaced ones have left.
  void compact();
  /// Only closes those gaps, which needs no second array.
  void close_gaps();

  Storage& storage_;
  Buffer<std::uint32_t> words_;
  Buffer<Extent> extents_;
  std::size_t used_ = 0;
  bool is_compact_ = true;
};

}  // namespace trifix
