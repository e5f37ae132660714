// One waveform for the machine: the chosen elements, in the chosen cycles.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "systemc/host/hardware.h"
#include "systemc/selection.h"
#include "systemc/waves/wave_file.h"

namespace limp {

class Waveform {
 public:
  Waveform(const std::string& path, const Selection& selection, Hardware& hardware)
      : selection_(selection),
        hardware_(hardware),
        elements_(chosen(selection, hardware)),
        file_(path) {
    for (Element* element : elements_) {
      // Newer Verilators trace every model of a context once any is asked for.
      if (!selection.elements.empty()) file_.tracer().dumpvars(/*level=*/99, element->name());
      element->trace_into(file_.tracer());
    }
  }

  // Takes the cycle that follows a rising edge, once every input has arrived.
  void record(std::uint64_t cycle) {
    if (selection_.has_cycle(cycle)) dump(cycle);
  }

  // A viewer refuses a file with no times, so a window that never opened gets the last cycle.
  void finish(std::uint64_t last_cycle) {
    if (last_cycle <= selection_.last_cycle) dump(last_cycle);
    file_.finish();
  }

  [[nodiscard]] const WaveFile& file() const { return file_; }

 private:
  static std::vector<Element*> chosen(const Selection& selection, const Hardware& hardware) {
    std::vector<Element*> elements;
    for (Element* element : hardware.elements()) {
      if (selection.has_element(element->name())) elements.push_back(element);
    }
    if (elements.size() < selection.elements.size()) {
      throw std::invalid_argument("the waveform is to hold an element that the machine lacks");
    }
    return elements;
  }

  void dump(std::uint64_t cycle) {
    for (const bool clock_level : {true, false}) {
      for (Element* element : elements_) element->settle(clock_level);
      file_.dump(cycle * kCycleNanoseconds + (clock_level ? 0 : kCycleNanoseconds / 2));
    }
    // Their clocks are low now, so even the idle ones must see the next edge.
    for (Element* element : elements_) hardware_.wake(*element);
  }

  const Selection& selection_;
  Hardware& hardware_;
  std::vector<Element*> elements_;
  WaveFile file_;
};

}  // namespace limp
