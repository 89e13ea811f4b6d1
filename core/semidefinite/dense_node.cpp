#include "core/semidefinite/dense_node.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>

#include "core/semidefinite/decompositions.hpp"
#include "core/semidefinite/dense_branching.hpp"
#include "core/semidefinite/dense_proof.hpp"
#include "core/semidefinite/dense_separation.hpp"
#include "core/semidefinite/dense_start.hpp"
#include "core/semidefinite/positive_part.hpp"

namespace trifix {
namespace {

// A round looks for rows, and then takes this many steps. Only the last projects carefully.
constexpr int kStepsPerRound = 6;
// The later sweeps of a step pass over the rows that have no multiplier.
constexpr int kSweepsPerStep = 2;
// More than this would speed up exact steps, but lets the errors of these grow.
constexpr float kOverrelaxation = 1.35F;
// The penalty, as a multiple of the root mean square of the weights.
constexpr double kPenalty = 0.37;

// What a round adds, for each class. Triangles have room of their own, as the bound suffers if
// longer rows crowd them out.
constexpr std::size_t kNewTriangles = 10;
constexpr std::size_t kRowSearches = 4;
// Rows on more classes cut deeper, but their multipliers converge so slowly that the trees grow.
// Fixed pairs have no entries, so where most are fixed, a row may be a few times as long.
constexpr double kMostMembers = 7;
constexpr double kMostGrowthOfRows = 4;

// Before a proof, a basis that is not whole takes this many more steps.
constexpr int kStepsBeforeProof = 8;
// Each class is scaled by the root of its weighted degree, but by no less than this share of the
// mean.
constexpr double kLeastDegree = 0.01;
// Holds a fixed pair at the bottom of its box.
constexpr float kPullOfFixed = -1e6;

constexpr double kStepsPerCell = 0.25;
constexpr double kStepsPerRowEntry = 0.12;

class DenseNode final : public NodeRelaxation {
 public:
  DenseNode(const Model& model, const DenseCosts& whole, const NodeSetup& setup)
      : terms_(model, whole.total_size),
        costs_(whole, setup.domain, model),
        size_(costs_.size()),
        trivial_(trivial_proof(costs_)),
        random_(setup.seed),
        steps_(static_cast<double>(2 * whole.weights.size())),
        rows_(costs_, mobility_) {
    scale_problem(terms_.least_of(setup.cutoff) - trivial_.least);
    take_start(setup.start == nullptr ? cold_start(size_)
                                      : read_dense_start(*setup.start, costs_, unit_));
  }

  bool advance(ProgressMonitor& monitor) override {
    if (has_point_) separate();
    centre_.reset(size_, size_);
    for (int step = 0; step < kStepsPerRound; ++step) {
      project_onto_rows();
      project_onto_cone(step + 1 == kStepsPerRound);
      if (!monitor.proceed(static_cast<double>(step) / kStepsPerRound)) return false;
    }
    has_point_ = true;
    estimate_bound();
    return true;
  }

  [[nodiscard]] double estimate() override {
    return terms_.bound_of(std::fmax(trivial_.least, estimate_));
  }

  // Fixing a pair gains about half of what the semidefinite multiplier has on its diagonal.
  [[nodiscard]] double gain_of_branching() const override {
    double trace = 0;
    for (std::size_t row = 0; row < size_; ++row) trace += dual_at(row, row);
    return terms_.slope() * unit_ * std::max(trace / static_cast<double>(2 * size_), 1e-3);
  }

  ProvenBound prove(double loss) override {
    DenseProof best = trivial_;
    if (FloatMatrix factor; estimate_ > trivial_.least && factor_dual(factor)) {
      DenseProof own = dense_proof(costs_, rows_.held(), factor, unit_, loss / terms_.slope());
      if (own.least > best.least) best = std::move(own);
    }
    return {terms_.bound_of(best.least), std::move(best.words)};
  }

  [[nodiscard]] std::optional<NodePair> branching_pair() const override {
    return choose_dense_pair(costs_, point_, weights_, scales_);
  }

  [[nodiscard]] double distance(Node u, Node v) const override {
    const auto [low, high] = std::minmax(costs_.places[u], costs_.places[v]);
    const double z = low / 2 == high / 2 ? 1 : point_[high / 2][low / 2];
    return (1 - ((low ^ high) % 2 == 0 ? z : -z)) / (1 - costs_.lowest());
  }

  [[nodiscard]] double steps() const override { return steps_ + cone_->steps(); }

  void save_start(StateWriter& writer) override {
    const std::size_t count =
        cone_->is_whole() ? std::max<std::size_t>(cone_->rank(), 1) : cone_->basis().rows();
    DenseStart start{FloatMatrix(count, size_), cone_->values(), FloatMatrix(size_, size_),
                     rows_.held()};
    start.values.resize(count);
    for (std::size_t vector = 0; vector < start.vectors.rows(); ++vector) {
      for (std::size_t row = 0; row < size_; ++row)
        start.vectors[vector][row] = cone_->basis()[vector][row] / scales_[row];
    }
    for_lower([&](std::size_t row, std::size_t column) {
      start.dual[row][column] = static_cast<float>(dual_at(row, column));
    });
    write_dense_start(start, costs_, unit_, writer);
  }

 private:
  template <typename Visit>
  void for_pairs(const Visit& visit) const {
    for (std::size_t row = 0; row < size_; ++row) {
      for (std::size_t column = 0; column < row; ++column) visit(row, column);
    }
  }
  /// With the diagonal.
  template <typename Visit>
  void for_lower(const Visit& visit) const {
    for (std::size_t row = 0; row < size_; ++row) {
#pragma omp simd
      for (std::size_t column = 0; column <= row; ++column) visit(row, column);
    }
  }

  [[nodiscard]] float stiffness(std::size_t row, std::size_t column) const {
    const float scale = scales_[row] * scales_[column];
    return penalty_ * scale * scale;
  }
  [[nodiscard]] double dual_at(std::size_t row, std::size_t column) const {
    return stiffness(row, column) * shifts_[row][column];
  }

  // Labels that go against a weight above the gap are no better than the best, so it is cut down to
  // about that. The scale then follows the weights that matter.
  void scale_problem(double gap) {
    const double width = 1 - costs_.lowest();
    const double most = gap > 0 ? 2 * gap : kInfinity;
    const auto weight_of = [&](std::size_t row, std::size_t column) {
      const auto [apart, together] = costs_(row, column);
      return std::isinf(together) ? 0 : std::clamp(apart - together, -most, most) / width;
    };
    double squares = 0;
    std::vector<double> degrees(size_);
    for_pairs([&](std::size_t row, std::size_t column) {
      const double weight = weight_of(row, column);
      squares += weight * weight;
      degrees[row] += std::abs(weight);
      degrees[column] += std::abs(weight);
    });
    const double typical = squares > 0 ? std::sqrt(2 * squares) / static_cast<double>(size_) : 1;
    unit_ = std::ldexp(1, std::ilogb(typical) / 2 * 2);
    penalty_ = static_cast<float>(kPenalty * typical / unit_);
    const double mean = std::accumulate(degrees.begin(), degrees.end(), 0.0) / size_;
    for (const double degree : degrees) {
      const double share = mean > 0 ? std::max(degree / mean, kLeastDegree) : 1;
      scales_.push_back(static_cast<float>(std::sqrt(share)));
    }
    for (FloatMatrix* matrix : {&weights_, &mobility_, &pulls_, &shifts_, &centre_, &values_,
                                &point_, &target_, &scaled_}) {
      matrix->reset(size_, size_);
    }
    for_pairs([&](std::size_t row, std::size_t column) {
      const bool is_fixed = std::isinf(costs_(row, column).together);
      free_pairs_ += is_fixed ? 0 : 1;
      weights_[row][column] = static_cast<float>(weight_of(row, column) / unit_);
      mobility_[row][column] = is_fixed ? 0 : 1 / stiffness(row, column);
      pulls_[row][column] =
          is_fixed ? kPullOfFixed : weights_[row][column] * mobility_[row][column];
    });
  }

  void take_start(DenseStart start) {
    FloatMatrix scratch;
    expand_positive(start.vectors, start.values, scratch, inside_);
    for (std::size_t vector = 0; vector < start.vectors.rows(); ++vector) {
      for (std::size_t row = 0; row < size_; ++row) start.vectors[vector][row] *= scales_[row];
    }
    cone_.emplace(std::move(start.vectors), random_.fork(0));
    for_lower([&](std::size_t row, std::size_t column) {
      shifts_[row][column] = start.dual[row][column] / stiffness(row, column);
    });
    rows_.set(start.rows);
    rows_.add_up(values_);
  }

  void separate() {
    const double growth =
        std::sqrt(static_cast<double>(costs_.pairs.size() + 1) / (free_pairs_ + 1));
    const auto most_members =
        static_cast<std::size_t>(kMostMembers * std::min(growth, kMostGrowthOfRows));
    const DenseSeparation found =
        separate_dense(point_, {costs_.polytope, rows_.held(), kRowSearches * size_, most_members,
                                Random(random_.next())});
    rows_.renew(found.candidates, kNewTriangles * size_);
    steps_ += found.steps + 4 * kStepsPerRowEntry * static_cast<double>(rows_.entries());
  }

  void project_onto_rows() {
    for_lower([&](std::size_t row, std::size_t column) {
      const float centre = inside_[row][column] + pulls_[row][column] + shifts_[row][column];
      values_[row][column] += centre - centre_[row][column];
      centre_[row][column] = centre;
    });
    for (int sweep = 0; sweep < kSweepsPerStep; ++sweep) rows_.sweep(values_, sweep > 0);
    const float lowest = costs_.lowest();
    for (std::size_t row = 0; row < size_; ++row) values_[row][row] = 1;
    for_lower([&](std::size_t row, std::size_t column) {
      const float z = std::min(1.0F, std::max(lowest, values_[row][column]));
      point_[row][column] = z;
      target_[row][column] =
          kOverrelaxation * z + (1 - kOverrelaxation) * inside_[row][column] - shifts_[row][column];
      scaled_[row][column] = target_[row][column] * (scales_[row] * scales_[column]);
    });
    scaled_.mirror();
    steps_ += kStepsPerCell * static_cast<double>(costs_.pairs.size()) +
              kStepsPerRowEntry * kSweepsPerStep * static_cast<double>(rows_.entries());
  }

  void project_onto_cone(bool careful) {
    cone_->project(scaled_, careful, inside_);
    for_lower([&](std::size_t row, std::size_t column) {
      inside_[row][column] /= scales_[row] * scales_[column];
      shifts_[row][column] = inside_[row][column] - target_[row][column];
    });
  }

  // The bound, if the dual matrix were semidefinite and no rounding mattered. It leaves in
  // `values_` just what the multipliers add, which rids them of the sweeps' rounding errors.
  void estimate_bound() {
    const float lowest = costs_.lowest();
    double gained = -rows_.add_up(values_);
    for (std::size_t row = 0; row < size_; ++row) gained -= dual_at(row, row) / 2;
    for_pairs([&](std::size_t row, std::size_t column) {
      if (mobility_[row][column] == 0) return;
      const double weight = weights_[row][column];
      const double reduced =
          weight + stiffness(row, column) * (shifts_[row][column] + values_[row][column]);
      gained += std::max(weight, lowest * weight) - std::max(reduced, lowest * reduced);
    });
    estimate_ = trivial_.least + unit_ * gained;
  }

  // Finds a factor of the dual matrix, whose diagonal is raised as far as that needs.
  bool factor_dual(FloatMatrix& factor) {
    constexpr float kLeastShift = 1e-5F;
    constexpr float kUsualShiftOfPart = 0.05F;
    constexpr float kMostShift = 1e3F;
    for (int step = 0; step < kStepsBeforeProof && !cone_->is_whole(); ++step)
      project_onto_cone(true);
    FloatMatrix dual(size_, size_);
    for_lower([&](std::size_t row, std::size_t column) {
      dual[row][column] = shifts_[row][column] * (scales_[row] * scales_[column]);
    });
    if (shift_ == 0 && !cone_->is_whole()) shift_ = kUsualShiftOfPart;
    const auto cubed = static_cast<double>(size_ * size_ * size_);
    for (shift_ = std::max(shift_ / 8, kLeastShift); !factor_shifted(dual, shift_, factor);) {
      steps_ += 0.003 * cubed;
      if ((shift_ *= 2) > kMostShift) return false;
    }
    steps_ += 0.012 * cubed + 5 * static_cast<double>(costs_.pairs.size());
    const float root = std::sqrt(penalty_);
    for_lower(
        [&](std::size_t row, std::size_t column) { factor[row][column] *= root * scales_[row]; });
    return true;
  }

  TreeTerms terms_;
  ClassCosts costs_;
  std::size_t size_;
  DenseProof trivial_;
  Random random_;
  double steps_;

  // The problem is to maximise the sum of weight times z, with weights that count in `unit_`.
  double unit_ = 1;
  float penalty_ = 1;
  double free_pairs_ = 0;
  std::vector<float> scales_;
  FloatMatrix weights_;
  FloatMatrix mobility_;  // One over the stiffness, or 0 for a fixed pair.
  FloatMatrix pulls_;     // The weights over the stiffness.

  // Of these, only `scaled_` has more than its lower triangle.
  FloatMatrix inside_;  // The point in the cone.
  FloatMatrix shifts_;  // The dual matrix S over the stiffness.
  FloatMatrix centre_;  // What the sweeps project.
  FloatMatrix values_;  // The centre, as the multipliers of the rows have moved it.
  FloatMatrix point_;   // Those values within the box.
  FloatMatrix target_;  // What is projected onto the cone,
  FloatMatrix scaled_;  // and the same with each class scaled.

  DenseRows rows_;
  std::optional<PositivePart> cone_;
  bool has_point_ = false;
  double estimate_ = -kInfinity;
  float shift_ = 0;  // What the last proof added to the scaled diagonal.
};

}  // namespace

std::optional<double> steps_to_try_dense(const Model& model) {
  const std::size_t size = dense_nodes(*model.support).size();
  if (size > kMostDenseClasses) return {};
  const auto n = static_cast<double>(size);
  return n * (2e4 + n * (100 + 0.1 * n));
}

NodeFactory dense_node_factory(const Model& model) {
  struct Shared {
    std::once_flag is_built;
    std::optional<DenseCosts> costs;
  };
  return [&model, shared = std::make_shared<Shared>()](const NodeSetup& setup) {
    std::call_once(shared->is_built, [&] { shared->costs.emplace(model); });
    return std::make_unique<DenseNode>(model, *shared->costs, setup);
  };
}

}  // namespace trifix
