// `limp run --trace`: a run in the Chrome trace format, with a cycle for each microsecond.
//
// A slice is written when it ends, and an arrow when its suspension converges. So the file is
// streamed, and whenever it is closed nothing in it is left hanging.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "sw/observe/recorder.h"

namespace limp::observe {

class Trace final : public Recorder {
 public:
  Trace(const Image& image, std::size_t compiled_words, int nodes, Selection selection, Sink sink);

  // Completes the JSON, whether or not the run came to an orderly end.
  void close();

 private:
  enum class Group { kSupervisor = 1, kLpes, kLses };

  struct Lane {
    Group group;
    int node = 0;
  };

  // Where an arrow starts or ends. Its time is inside a slice, not on an edge that two may share.
  struct Anchor {
    Lane lane;
    double time = 0;
  };

  struct Coercion {
    std::optional<Anchor> first_coax;
    unsigned coaxes = 0;
  };

  // Cycles in which a PMU holds one process, and that works for one function.
  struct Stint {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    std::uint64_t words = 0;
    // The first word tells these.
    pkg::Context place;
    profile::Owner function = 0;
    std::optional<unsigned> converged_after;  // this many coaxes
  };

  struct Lpe {
    std::optional<Stint> stint;
    std::uint64_t last_busy = 0;
    std::optional<Anchor> caller;  // of the process that is about to run
  };

  struct Collection {
    std::uint64_t begin = 0;
    std::uint64_t marks = 0;
  };

  // A phase in which the machine does not run.
  struct Stop {
    std::uint64_t begin = 0;
    pkg::Phase phase = pkg::kPhaseDrain;
  };

  void observe(const Transfer& transfer) override;
  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t cycle, pkg::Phase phase) override;
  void marking_changes(std::uint64_t cycle, Marking marking) override;
  void evaluation_begins() override { attribution_.evaluation_begins(); }
  void run_ends(std::uint64_t cycles) override { cycles_ = cycles; }

  void follow_word(std::uint64_t cycle, int node, const pkg::LpeEvents& events);
  void note_coax(const pkg::Context& place, const Anchor& from);
  unsigned end_coercion(const pkg::Context& place, const Anchor& to);
  void end_stint(int node);
  void end_collection(std::uint64_t cycle);
  void end_stop(std::uint64_t cycle);

  [[nodiscard]] bool shows(const Lane& lane) const;
  [[nodiscard]] bool shows(const Anchor& anchor) const;
  void name_lane(const Lane& lane, const std::string& name);
  void write_slice(const Lane& lane, double begin, double end, const char* category,
                   const std::string& name, const std::string& arguments);
  void write_event(const Lane& lane, const std::string& members);

  std::vector<Lpe> lpes_;
  std::unordered_map<profile::ProcessId, Coercion> coercions_;
  std::optional<Collection> collection_;
  std::optional<Stop> stop_;
  std::uint64_t collections_ = 0;
  std::uint64_t arrows_ = 0;
  std::uint64_t cycles_ = 0;
};

}  // namespace limp::observe
