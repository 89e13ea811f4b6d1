#include "core/semidefinite/dense_separation.hpp"

#include <array>
#include <cmath>

#include "parallel/loops.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/semidefinite/dense_separation.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace trifix::HWY_NAMESPACE {
namespace set_search {

namespace hn = hwy::HWY_NAMESPACE;

// A key holds a sum of entries of the point in its high bits, and a class in its low ones. So the
// greatest of some keys names its class.
using Key = std::int32_t;
using Keys = PaddedMatrix<Key>;
using Tag = hn::CappedTag<Key, Keys::kBlock>;
constexpr Key kClassBits = static_cast<Key>(kMostDenseClasses) - 1;
constexpr Key kOne = 1 << 23;
constexpr Key kBeyond = 1 << 30;

constexpr Key kLeastTriangle = kOne / 1000;
constexpr Key kLeastLongRow = kOne / 100;
constexpr double kShareOfHeldStarts = 0.5;
// A search for a 2-partition makes this many more moves than its row may have members.
constexpr int kSpareMoves = 4;
// A search for a clique has 5 classes, or in this share of the cases 7.
constexpr int kMovesOfClique = 10;
constexpr double kShareOfSevens = 0.25;

std::uint32_t class_of(Key key) {
  return static_cast<std::uint32_t>(key & kClassBits);
}
Key sum_of(Key key) {
  return key & ~kClassBits;
}

struct Extremes {
  Key greatest;
  Key least;
};

// The violation over the length to the power 3/4, which is between the depth of the cut and what it
// gains for the cost of its sweeps.
float worth(std::int64_t violation, std::size_t members) {
  const float pairs = static_cast<float>(members * (members - 1)) / 2;
  return static_cast<float>(violation) / kOne / std::sqrt(pairs * std::sqrt(pairs));
}

// The triangles on `later` and each earlier class. With 1 on the diagonal and 0 in the padding,
// neither of those can be a third class of a violated one.
void find_triangles(const Keys& point, bool with_perimeters, std::uint32_t later, SetRows& found) {
  const Tag tag;
  for (std::uint32_t earlier = 0; earlier < later; ++earlier) {
    auto greatest = hn::Set(tag, -kBeyond);
    auto least = hn::Set(tag, kBeyond);
    auto classes = hn::Iota(tag, 0);
    for (std::size_t column = 0; column < point.columns(); column += hn::Lanes(tag)) {
      const auto keys = hn::Add(hn::Add(hn::Load(tag, point[later] + column), classes),
                                hn::Load(tag, point[earlier] + column));
      greatest = hn::Max(greatest, keys);
      least = hn::Min(least, keys);
      classes = hn::Add(classes, hn::Set(tag, static_cast<Key>(hn::Lanes(tag))));
    }
    const Key limit = kOne + point[later][earlier];
    const Key apex = hn::GetLane(hn::MaxOfLanes(tag, greatest));
    const Key third = with_perimeters ? hn::GetLane(hn::MinOfLanes(tag, least)) : kBeyond;
    const Key violation = std::max(sum_of(apex), -sum_of(third)) - limit;
    if (violation <= kLeastTriangle) continue;
    const SetMember last =
        violation == sum_of(apex) - limit ? 2 * class_of(apex) + 1 : 2 * class_of(third);
    found.add(std::array{2 * later, 2 * earlier, last}, worth(violation, 3));
  }
}

// The two sets of one search. A class that joins T adds its *gain* z(S) - z(T) to the left side,
// and one that joins S takes that away.
class Search {
 public:
  Search(const Keys& point, Random random)
      : point_(point), random_(random), lanes_(2, point.columns()) {}

  void start() {
    members_.clear();
    waiting_.clear();
    best_.clear();
    best_worth_ = 0;
    left_side_ = 0;
    in_s_ = 0;
    // A little noise breaks the many ties. It starts in the gains, and is taken out of each sum.
    noise_ = static_cast<std::uint32_t>(random_.next()) | 1U;
    const std::size_t size = point_.columns();
    for (std::uint32_t own = 0; own < size; ++own) gains()[own] = noise_of(own) + own;
    std::fill_n(barriers(), size, 0);
    std::fill(barriers() + size, barriers() + Keys::padded(size), kBeyond);
  }

  [[nodiscard]] bool is_free(std::uint32_t own) { return barriers()[own] == 0; }

  void add(SetMember member) {
    left_side_ += gain_of(member);
    in_s_ += member % 2;
    members_.push_back({member, move_});
    barriers()[member / 2] = kBeyond;
    update(member / 2, member % 2 == 1);
  }

  /// Adds and removes single classes, with S kept smaller than T.
  void improve_partition(std::size_t most_members, int moves) {
    for (const int end = move_ + moves; move_ < end;) {
      next_move();
      const std::size_t in_t = members_.size() - in_s_;
      Key best = -kBeyond / 2;
      SetMember joining = 0;
      std::size_t leaving = members_.size();
      if (members_.size() < most_members) {
        const Key to_s = in_s_ + 1 < in_t ? -free_.least - kOne : -kBeyond;
        joining =
            to_s > free_.greatest ? 2 * class_of(free_.least) + 1 : 2 * class_of(free_.greatest);
        best = std::max(best, std::max(to_s, free_.greatest) - kLeastTriangle);
      }
      for (std::size_t place = 0; place < members_.size(); ++place) {
        const auto [member, joined] = members_[place];
        const bool may_leave =
            (member % 2 == 1 ? in_s_ > 1 : in_t > in_s_ + 1) && joined + 3 < move_;
        const Key gain = (member % 2 == 1 ? kOne : 0) - gain_of(member);
        if (may_leave && gain > best) {
          best = gain;
          leaving = place;
        }
      }
      if (leaving < members_.size()) {
        remove(leaving);
      } else if (best > -kBeyond / 2) {
        add(joining);
      }
      note(static_cast<Key>(in_s_));
    }
  }

  /// Swaps one class for another, in a row of `size` classes on either side.
  void improve_clique(std::size_t size, int moves) {
    for (const int end = move_ + moves; move_ < end;) {
      next_move();
      if (members_.size() >= size) {
        std::size_t weakest = 0;
        for (std::size_t place = 1; place + 1 < members_.size(); ++place) {
          if (gain_of(members_[place].member) < gain_of(members_[weakest].member)) weakest = place;
        }
        remove(weakest);
      }
      if (free_.greatest < -kBeyond / 2) continue;
      add(free_.greatest > -free_.least ? 2 * class_of(free_.greatest)
                                        : 2 * class_of(free_.least) + 1);
      if (members_.size() == size) note(static_cast<Key>(size / 2));
    }
  }

  void keep_best(SetRows& found) const {
    if (!best_.empty()) found.add(best_, best_worth_);
  }

  Random& random() { return random_; }

 private:
  struct Stay {
    SetMember member;
    int move;  // At which it joined, or from which it may join again.
  };

  Key* gains() { return lanes_[0]; }
  Key* barriers() { return lanes_[1]; }  // 0 for a class that may join.

  [[nodiscard]] Key noise_of(std::uint32_t own) const {
    return static_cast<Key>(((own + 1) * noise_) >> 29) * (kClassBits + 1);
  }

  [[nodiscard]] Key gain_of(SetMember member) {
    const Key gain = sum_of(gains()[member / 2]) - noise_of(member / 2);
    return member % 2 == 1 ? -gain : gain;
  }

  void update(std::uint32_t own, bool raises) {
    const Tag tag;
    const Key* const row = point_[own];
    auto greatest = hn::Set(tag, -kBeyond);
    auto least = hn::Set(tag, kBeyond);
    const auto flip = hn::Set(tag, raises ? 0 : -1);
    const Key own_gain = gains()[own];
    for (std::size_t column = 0; column < point_.columns(); column += hn::Lanes(tag)) {
      const auto change = hn::Sub(hn::Xor(hn::Load(tag, row + column), flip), flip);
      const auto keys = hn::Add(hn::Load(tag, gains() + column), change);
      hn::Store(keys, tag, gains() + column);
      const auto barrier = hn::Load(tag, barriers() + column);
      greatest = hn::Max(greatest, hn::Sub(keys, barrier));
      least = hn::Min(least, hn::Add(keys, barrier));
    }
    gains()[own] = own_gain;
    free_ = {hn::GetLane(hn::MaxOfLanes(tag, greatest)), hn::GetLane(hn::MinOfLanes(tag, least))};
  }

  void remove(std::size_t place) {
    const SetMember member = members_[place].member;
    members_[place] = members_.back();
    members_.pop_back();
    left_side_ -= gain_of(member);
    in_s_ -= member % 2;
    waiting_.push_back({member, move_ + 2 + static_cast<int>(random_.below(3))});
    update(member / 2, member % 2 == 0);
  }

  void next_move() {
    ++move_;
    std::erase_if(waiting_, [&](const Stay& stay) {
      if (stay.move <= move_) barriers()[stay.member / 2] = 0;
      return stay.move <= move_;
    });
  }

  void note(Key limit) {
    const std::int64_t violation = left_side_ - std::int64_t{limit} * kOne;
    if (violation <= kLeastLongRow || members_.size() <= 3) return;
    const float own = worth(violation, members_.size());
    if (own <= best_worth_) return;
    best_worth_ = own;
    best_.resize(members_.size());
    std::ranges::transform(members_, best_.begin(), &Stay::member);
  }

  const Keys& point_;
  Random random_;
  Keys lanes_;
  std::uint32_t noise_ = 0;
  std::vector<Stay> members_;
  std::vector<Stay> waiting_;  // The classes that have just left.
  std::size_t in_s_ = 0;
  std::int64_t left_side_ = 0;
  Extremes free_{};  // Of the gains of the classes that may join.
  int move_ = 0;
  std::vector<SetMember> best_;
  float best_worth_ = 0;
};

void start_from_row(std::span<const SetMember> members, Search& search) {
  std::size_t in_s = 0;
  for (const SetMember member : members) in_s += member % 2;
  const SetMember flip = 2 * in_s > members.size() ? 1 : 0;
  for (const SetMember member : members) search.add(member ^ flip);
}

void find_long_rows(const Keys& point, const RowSearch& settings, std::size_t searches,
                    Random seeds, SetRows& found) {
  const SetRows& held = settings.held;
  Search search(point, seeds);
  Random& random = search.random();
  for (std::size_t number = 0; number < searches; ++number) {
    search.start();
    std::span<const SetMember> row;
    if (!held.rows.empty() && random.between(0, 1) < kShareOfHeldStarts) {
      row = held.members_of(held.rows[random.below(held.rows.size())]);
      start_from_row(row, search);
    }
    for (std::size_t left = row.empty() ? 1 + number % 3 : 0; left > 0; --left) {
      const std::uint32_t own = random.below(point.columns());
      if (search.is_free(own)) search.add(2 * own + 1);
    }
    if (settings.polytope == Polytope::cuts) {
      const std::size_t drawn = random.between(0, 1) < kShareOfSevens ? 7 : 5;
      search.improve_clique(std::max(row.size(), drawn), kMovesOfClique);
    } else {
      search.improve_partition(settings.most_members,
                               static_cast<int>(settings.most_members) + kSpareMoves);
    }
    search.keep_best(found);
  }
}

}  // namespace set_search

// One of the `tasks` that share the pairs and the searches.
void separate_share(const PaddedMatrix<std::int32_t>& point, const RowSearch& search,
                    std::size_t task, std::size_t tasks, SetRows& found) {
  for (std::size_t later = task; later < point.rows(); later += tasks) {
    set_search::find_triangles(point, search.polytope == Polytope::cuts,
                               static_cast<std::uint32_t>(later), found);
  }
  set_search::find_long_rows(point, search, search.searches / tasks, search.random.fork(task),
                             found);
}

}  // namespace trifix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trifix {

HWY_EXPORT(separate_share);

DenseSeparation separate_dense(const FloatMatrix& point, const RowSearch& search) {
  constexpr std::size_t kClassesPerTask = 16;
  using HWY_NAMESPACE::set_search::kOne;
  constexpr auto kQuantum = static_cast<std::int32_t>(kMostDenseClasses);
  constexpr std::int32_t kLevels = kOne / kQuantum;
  const std::size_t size = point.rows();
  PaddedMatrix<std::int32_t> keys(size, size);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      // This number is not negative, so adding a half rounds it.
      const float raised = (point[row][column] + 1) * kLevels + 0.5F;
      const auto level = static_cast<std::int32_t>(raised);
      keys[row][column] = (level - kLevels) * kQuantum;
    }
    keys[row][row] = kOne;
  }
  keys.mirror();

  std::vector<SetRows> shares(size / kClassesPerTask + 1);
  parallel::for_each(shares.size(), [&](std::size_t task) {
    SetRows found;
    HWY_DYNAMIC_DISPATCH(separate_share)
    (keys, search, task, shares.size(), found);
    shares[task] = std::move(found);
  });
  DenseSeparation all;
  for (const SetRows& share : shares) {
    for (SetRows::Row row : share.rows) {
      row.first += static_cast<std::uint32_t>(all.candidates.members.size());
      all.candidates.rows.push_back(row);
    }
    all.candidates.members.insert(all.candidates.members.end(), share.members.begin(),
                                  share.members.end());
  }
  const auto n = static_cast<double>(size);
  all.steps = n * n * (0.5 + 0.002 * n) +
              static_cast<double>(search.searches) * static_cast<double>(search.most_members + 8) *
                  (4 + 0.01 * n) +
              10 * static_cast<double>(all.candidates.rows.size());
  return all;
}

}  // namespace trifix
#endif
