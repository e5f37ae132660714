#include "systemc/models.h"

#include "systemc/verilator/element.h"
#include "systemc/verilator/rtl_context.h"

namespace limp {

Models::Models(Flavour flavour) : flavour_(flavour), context_(std::make_unique<RtlContext>()) {
  context_->traceEverOn(are_checked());
  context_->assertOn(true);
  factory_ = are_checked() ? checked_models(*context_) : fast_models(*context_);
}

Models::~Models() = default;

std::optional<std::string> Models::failure() const {
  if (!context_->gotError()) return std::nullopt;
  return context_->failure();
}

void Models::enter() { context_->enter(); }

void Models::save_coverage() {
  enter();
  context_->save_coverage();
}

}  // namespace limp
