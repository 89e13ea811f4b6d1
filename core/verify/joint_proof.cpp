#include "core/verify/joint_proof.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <string_view>

#include "core/verify/blocks.hpp"
#include "parallel/loops.hpp"

namespace trifix::verification {
namespace {

constexpr std::size_t kUnlisted = SIZE_MAX;

bool names_nodes(const std::string& name) {
  return name.ends_with("triangles") || name.ends_with("perimeters") || name.ends_with("nodes") ||
         name == "flow/edges" || name == "flow/sources";
}

/// The arrays of a certificate, with the place in each where every listed block begins.
struct JointArrays {
  struct Array {
    std::vector<std::uint32_t> integers;
    std::vector<double> reals;
    std::vector<std::size_t> starts;
  };

  JointArrays(const StateReader& certificate, const std::vector<Block>& blocks, Node nodes)
      : whole(certificate), place_of_block(blocks.size(), kUnlisted) {
    const std::size_t listed = match_blocks(certificate.integers("blocks/nodes"), blocks);
    for (const std::string group : {"", "tightened/"}) {
      if (!certificate.has(group + "dual_scale")) continue;
      scales[group + "dual_scale"] = certificate.reals(group + "dual_scale");
      if (certificate.has(group + "twins")) {
        twins[group + "twins"] = certificate.integers(group + "twins");
        if (twins[group + "twins"].size() != nodes) ++faults;
      }
      for (const char* name :
           {"triangles", "triangle_duals", "twin_triangles", "twin_triangle_duals", "perimeters",
            "perimeter_duals", "cycle_nodes", "cycle_signs", "cycle_sizes", "cycle_duals",
            "partition_nodes", "partition_sizes", "partition_duals"}) {
        read(certificate, group + name, std::string_view(name).ends_with("_duals"), listed);
      }
    }
    for (const std::string name :
         {"nodes", "masses", "edges", "sources", "batch_sizes", "batches"}) {
      read(certificate, "flow/" + name, false, listed);
    }
    for (const std::string name :
         {"gains", "floors", "levels", "batch_shares", "steps", "constants"}) {
      read(certificate, "flow/" + name, true, listed);
    }
  }

  const StateReader& whole;  ///< Trees are read from here, a volume at a time.
  std::uint64_t faults = 0;
  std::vector<std::size_t> place_of_block;  ///< Among the listed ones.
  std::map<std::string, Array> arrays;
  std::map<std::string, std::vector<double>> scales;
  std::map<std::string, std::vector<Node>> twins;

 private:
  // A listed block is named by its first two nodes.
  std::size_t match_blocks(const std::vector<Node>& names, const std::vector<Block>& blocks) {
    const auto name_of = [](const Block& block) {
      return std::pair(block.nodes[0], block.nodes[block.nodes.size() > 1 ? 1 : 0]);
    };
    for (std::size_t place = 0; place < names.size() / 2; ++place) {
      const std::pair name(names[2 * place], names[2 * place + 1]);
      const auto found = std::ranges::lower_bound(blocks, name, {}, name_of);
      const auto block = static_cast<std::size_t>(found - blocks.begin());
      if (found == blocks.end() || name_of(*found) != name || place_of_block[block] != kUnlisted) {
        ++faults;
      } else {
        place_of_block[block] = place;
      }
    }
    return names.size() / 2;
  }

  void read(const StateReader& certificate, const std::string& name, bool is_real,
            std::size_t listed) {
    Array& array = arrays[name];
    if (certificate.has(name) && is_real) {
      array.reals = certificate.reals(name);
    } else if (certificate.has(name)) {
      array.integers = certificate.integers(name);
    }
    std::vector<std::uint32_t> lengths(listed);
    if (certificate.has("blocks/" + name)) lengths = certificate.integers("blocks/" + name);
    array.starts.push_back(0);
    for (const std::uint32_t length : lengths) array.starts.push_back(array.starts.back() + length);
    const std::size_t size = array.reals.size() + array.integers.size();
    if (lengths.size() != listed || array.starts.back() != size) ++faults;
  }
};

/// One block's entries, as the certificate of a problem of its own. A node of another block comes
/// out as one that is out of range.
class BlockCertificate final : public StateReader {
 public:
  BlockCertificate(const JointArrays& joint, std::size_t place, std::span<const Node> nodes)
      : joint_(joint), place_(place), nodes_(nodes) {}

  [[nodiscard]] bool has(const std::string& name) const override {
    if (place_ == kUnlisted) return false;
    if (name.starts_with("tree/")) return joint_.whole.has(name_in_whole(name));
    if (const auto twins = joint_.twins.find(name); twins != joint_.twins.end()) {
      return std::ranges::any_of(nodes_, [&](Node u) { return twins->second[u] != u; });
    }
    if (name.starts_with("flow/")) return !integers("flow/batches").empty();
    return joint_.arrays.contains(name) || joint_.scales.contains(name);
  }

  [[nodiscard]] std::vector<double> reals(const std::string& name) const override {
    if (name.ends_with("dual_scale")) return joint_.scales.at(name);
    return slice(name, &JointArrays::Array::reals);
  }

  [[nodiscard]] std::vector<std::uint32_t> integers(const std::string& name) const override {
    if (name.starts_with("tree/")) return joint_.whole.integers(name_in_whole(name));
    std::vector<std::uint32_t> own;
    if (name.ends_with("twins")) {
      for (const Node u : nodes_) own.push_back(place_among(nodes_, joint_.twins.at(name)[u]));
      return own;
    }
    own = slice(name, &JointArrays::Array::integers);
    if (names_nodes(name)) {
      for (Node& u : own) u = place_among(nodes_, u);
    }
    return own;
  }

 private:
  [[nodiscard]] std::string name_in_whole(const std::string& name) const {
    return "blocks/" + std::to_string(place_) + "/" + name;
  }

  template <typename T>
  [[nodiscard]] std::vector<T> slice(const std::string& name,
                                     std::vector<T> JointArrays::Array::*values) const {
    if (place_ == kUnlisted) return {};
    const JointArrays::Array& array = joint_.arrays.at(name);
    const T* const all = (array.*values).data();
    return {all + array.starts[place_], all + array.starts[place_ + 1]};
  }

  const JointArrays& joint_;
  std::size_t place_;
  std::span<const Node> nodes_;
};

Labels labels_on(const Block& block, const Labels& labels) {
  std::map<Node, Node> numbers;
  Labels own;
  for (const Node u : block.nodes)
    own.push_back(numbers.emplace(labels[u], numbers.size()).first->second);
  return own;
}

struct BlockProof {
  Proof proof;
  PartProof labels;
};

BlockProof prove_block(const Formulation& problem, const StateReader& certificate,
                       const Labels& labels) {
  BlockProof found{prove(problem, certificate), {}};
  const Recomputed& bound = found.labels.bound = found.proof.for_labels;
  if (labels.empty()) return found;
  Properties properties = problem.properties();
  const Figure score = found.labels.score = problem.objective(labels);
  if (properties.unit > 0 && is_optimal(score, bound.safe, properties)) {
    const Real strongest =
        stronger_by(score.value, bound.strongest, properties) > 0 ? score.value : bound.strongest;
    const Real safe = properties.maximised ? score.value + score.lost : score.value - score.lost;
    found.labels.bound = {safe, strongest, std::max(score.size, bound.size), properties.sum_error};
    return found;
  }
  // Labels that go against no pair differ from their bound by rounding alone.
  const bool is_met = stronger_by(score.value, bound.safe, properties) <= kAgreement * score.size;
  if (properties.unit < kUselessUnit) properties.unit = 0;
  found.labels.proven =
      properties.unit == 0 && (is_met || is_optimal(score, bound.safe, properties));
  return found;
}

/// Combines bounds into the p-norm of theirs, which for p = 1 is their sum.
class Combination {
 public:
  Combination(double norm, bool maximised) : norm_(norm), maximised_(maximised) {}

  void add(const Recomputed& bound) {
    safe_.push_back(bound.safe);
    strongest_.push_back(bound.strongest);
    size_ += bound.size;
    doubt_ += bound.doubt;
  }

  [[nodiscard]] Recomputed total() const {
    return {combined(safe_, maximised_ ? Lean::up : Lean::down),
            combined(strongest_, maximised_ ? Lean::down : Lean::up), size_, doubt_};
  }

 private:
  [[nodiscard]] Real combined(const std::vector<Real>& values, Lean lean) const {
    Figure sum;
    if (norm_ == 1) {
      for (const Real value : values) sum.add(value);
      return leaned(sum.value, lean, sum.lost);
    }
    const Real largest = std::ranges::max(values);
    if (!(largest > 0) || std::isinf(norm_)) return largest;
    for (const Real value : values) sum.add(std::pow(value / largest, norm_));
    const Real norm = largest * std::pow(sum.value, 1 / norm_);
    return leaned(norm, lean, (static_cast<Real>(values.size()) + 256) * kRealEpsilon * norm);
  }

  Real norm_;
  bool maximised_;
  std::vector<Real> safe_;
  std::vector<Real> strongest_;
  Real size_ = 0;
  Real doubt_ = 0;
};

void add_up(const Parts& parts, const std::vector<BlockProof>& proofs, const Properties& whole,
            JointProof& joint) {
  const Combination none(whole.norm, whole.maximised);
  Combination lp = none;
  Combination for_labels = none;
  Combination rounded = none;
  std::vector<Combination> by_part(parts.count, none);
  for (std::size_t index = 0; index < proofs.size(); ++index) {
    const auto& [proof, labels] = proofs[index];
    joint.sum.faults += proof.faults;
    joint.sum.positive += proof.positive;
    if (proof.tightened_faults) {
      joint.sum.tightened_faults = joint.sum.tightened_faults.value_or(0) + *proof.tightened_faults;
    }
    if (proof.tree_faults)
      joint.sum.tree_faults = joint.sum.tree_faults.value_or(0) + *proof.tree_faults;
    lp.add(proof.lp);
    for_labels.add(proof.for_labels);
    rounded.add(labels.bound);
    const Node part = parts.blocks[index].part;
    by_part[part].add(labels.bound);
    joint.parts[part].score += labels.score;
    joint.parts[part].proven = joint.parts[part].proven && labels.proven;
  }
  joint.sum.lp = lp.total();
  joint.sum.for_labels = for_labels.total();
  joint.rounded = rounded.total();
  for (Node part = 0; part < parts.count; ++part) joint.parts[part].bound = by_part[part].total();
}

}  // namespace

JointProof prove_by_blocks(const Problem& problem, const Formulation& whole,
                           const StateReader& certificate, const Labels& labels) {
  const Parts parts = derive_parts(problem, whole);
  const JointArrays arrays(certificate, parts.blocks, whole.properties().nodes);
  JointProof joint{
      {.faults = arrays.faults}, {}, parts.part_of, std::vector<PartProof>(parts.count)};
  if (arrays.faults > 0) return joint;

  std::vector<BlockProof> proofs(parts.blocks.size());
  const auto certificate_of = [&](std::size_t index) {
    return BlockCertificate(arrays, arrays.place_of_block[index], parts.blocks[index].nodes);
  };
  const auto check_block = [&](std::size_t index) {
    const Block& block = parts.blocks[index];
    const std::optional<Problem> own = problem_on(block, problem);
    const std::unique_ptr<Formulation> formulation =
        own ? formulate_any(*own) : whole.restricted(block.nodes);
    proofs[index] = prove_block(*formulation, certificate_of(index),
                                labels.empty() ? labels : labels_on(block, labels));
  };
  // A block that is large or has a tree has all threads for its own loops, and a small one has one.
  constexpr std::size_t kLargeBlock = 1000;
  std::vector<std::size_t> small;
  for (std::size_t index = 0; index < proofs.size(); ++index) {
    if (parts.blocks[index].nodes.size() >= kLargeBlock ||
        certificate_of(index).has("tree/0/pairs")) {
      check_block(index);
    } else {
      small.push_back(index);
    }
  }
  parallel::for_indices(small.size(), 16, [&](std::size_t place) { check_block(small[place]); });
  add_up(parts, proofs, whole.properties(), joint);
  return joint;
}

}  // namespace trifix::verification
