// What the trace and the log of messages have in common.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "sw/microcode/image.h"
#include "sw/observe/notation.h"
#include "sw/observe/profile/attribution.h"
#include "systemc/rtl_engine.h"
#include "systemc/selection.h"
#include "systemc/watcher.h"

namespace limp::observe {

// Takes a record's text, a line at a time, as it is made.
using Sink = std::function<void(const std::string&)>;

inline bool has_window(const Selection& selection) {
  return !selection.has_cycle(0) || !selection.has_cycle(Selection{}.last_cycle);
}

class Recorder : public Watcher {
 public:
  Recorder(const Image& image, std::size_t compiled_words, int nodes, Selection selection,
           Sink sink)
      : selection_(std::move(selection)),
        sink_(std::move(sink)),
        attribution_(image, compiled_words),
        notation_(image, attribution_) {
    for (int node = 0; node < nodes; ++node) {
      chosen_lpes_.push_back(selection_.has_element(lpe_name(node)));
      chosen_lses_.push_back(selection_.has_element(lse_name(node)));
    }
  }

  // Give these to one run_rtl of the same image and nodes.
  RtlOptions rtl_options() {
    RtlOptions options;
    options.watcher = this;
    options.observer = [this](const Transfer& transfer) {
      attribution_.observe(transfer);
      observe(transfer);
    };
    return options;
  }

 protected:
  virtual void observe(const Transfer& transfer) = 0;

  const Selection selection_;
  const Sink sink_;
  profile::Attribution attribution_;
  const Notation notation_;
  std::vector<bool> chosen_lpes_;
  std::vector<bool> chosen_lses_;
};

}  // namespace limp::observe
