// What a set of Verilated elements share. Make one before them, and keep it until they are gone.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace limp {

class ElementFactory;
class RtlContext;

class Models {
 public:
  // Checked models are slower. They have the RTL's assertions on, and can write waveforms.
  enum class Flavour { kFast, kChecked };

  explicit Models(Flavour flavour = Flavour::kFast);
  Models(const Models&) = delete;
  Models& operator=(const Models&) = delete;
  ~Models();

  [[nodiscard]] bool are_checked() const { return flavour_ == Flavour::kChecked; }
  // The first of the RTL's assertions that failed, with its file, line and instance.
  [[nodiscard]] std::optional<std::string> failure() const;

  // The rest is for the kernels.
  ElementFactory& factory() { return *factory_; }
  // A thread calls this before it evaluates one of the models.
  void enter();
  // The counts live in the elements, so call this while they exist.
  void save_coverage();

 private:
  Flavour flavour_;
  std::unique_ptr<RtlContext> context_;
  std::unique_ptr<ElementFactory> factory_;
};

}  // namespace limp
