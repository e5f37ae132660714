#include "sw/microcode/front/read_program.h"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/DiagnosticPrinter.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/IRReader/IRReader.h>
#include <llvm/Linker/Linker.h>
#include <llvm/Support/SourceMgr.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include <memory>
#include <set>

#include "sw/llvm/passes.h"
#include "sw/microcode/back/interference.h"
#include "sw/microcode/compile_error.h"
#include "sw/microcode/front/function_names.h"
#include "sw/microcode/front/lowering.h"

namespace limp::microcode {
namespace {

using Calls = std::vector<llvm::CallInst*>;

// A function this small is hardly larger than a call of it, and saves the call and the return.
constexpr int kTinyWords = 3;
constexpr std::size_t kTinyBlocks = 8;
// Bounds the inlining of functions that pass a local's address round a cycle.
constexpr int kForcedRounds = 12;
constexpr llvm::StringLiteral kExport = "dsi_export_";

class Recorder : public llvm::DiagnosticHandler {
 public:
  explicit Recorder(std::string& text) : text_(text) {}

  bool handleDiagnostics(const llvm::DiagnosticInfo& info) override {
    llvm::raw_string_ostream stream(text_);
    llvm::DiagnosticPrinterRawOStream printer(stream);
    info.print(printer);
    return true;
  }

 private:
  std::string& text_;
};

std::unique_ptr<llvm::Module> link(const std::vector<std::string>& files,
                                   llvm::LLVMContext& context) {
  auto linked = std::make_unique<llvm::Module>("firmware", context);
  std::string complaint;
  context.setDiagnosticHandler(std::make_unique<Recorder>(complaint));
  for (const std::string& file : files) {
    llvm::SMDiagnostic problem;
    std::unique_ptr<llvm::Module> part = llvm::parseIRFile(file, problem, context);
    if (!part) throw CompileError("cannot read " + file + ": " + problem.getMessage().str());
    const std::string source = part->getSourceFileName();
    if (llvm::Linker::linkModules(*linked, std::move(part))) {
      throw CompileError("cannot link " + source + ": " + std::move(complaint));
    }
  }
  context.setDiagnosticHandler(std::make_unique<llvm::DiagnosticHandler>());
  return linked;
}

// Only passes that remove work. InstCombine, GVN and the loop passes trade registers for speed or
// invent operations that the PMU lacks.
void clean_up(llvm::Function& function) {
  // This stops SimplifyCFG from speculating and reordering tests: here a branch is cheap.
  function.addFnAttr(llvm::Attribute::OptForFuzzing);
  run_passes(function,
             "sroa<preserve-cfg>,early-cse,simplifycfg,sroa<preserve-cfg>,sccp,instsimplify,"
             "jump-threading,simplifycfg,early-cse");
}

void apply_expectations(llvm::Function& function) {
  run_passes(function, "lower-expect");
  clean_up(function);
}

bool is_recursive(const llvm::Function& function) {
  return llvm::any_of(function.users(), [&](const llvm::User* user) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(user);
    return call != nullptr && call->getCalledFunction() == &function &&
           call->getFunction() == &function;
  });
}

Calls inlinable_calls(llvm::Function& function) {
  Calls calls;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    const llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
    if (callee != nullptr && !callee->isDeclaration() &&
        !callee->hasFnAttribute(llvm::Attribute::NoInline) && !is_recursive(*callee)) {
      calls.push_back(call);
    }
  }
  return calls;
}

void inline_calls(llvm::Function& function, const Calls& calls) {
  if (calls.empty()) return;
  for (llvm::CallInst* call : calls) {
    llvm::InlineFunctionInfo info;
    llvm::InlineFunction(*call, info, /*MergeAttributes=*/false, nullptr, /*InsertLifetime=*/false);
  }
  clean_up(function);
}

// It conses under a tag that it is given, or wraps __builtin_expect.
bool needs_its_caller(const llvm::Function& function) {
  return llvm::any_of(llvm::instructions(function), [&](const llvm::Instruction& instruction) {
    if (const auto* cons = as_call_of(&instruction, "dsi_cons")) {
      return !llvm::isa<llvm::Constant>(cons->getArgOperand(0));
    }
    const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
    return intrinsic != nullptr && intrinsic->getIntrinsicID() == llvm::Intrinsic::expect &&
           function.size() == 1;
  });
}

bool must_inline(const llvm::CallInst& call) {
  const llvm::Function& callee = *call.getCalledFunction();
  const auto has_no_address = [](const llvm::Use& argument) {
    return llvm::isa<llvm::AllocaInst, llvm::Function>(llvm::getUnderlyingObject(argument));
  };
  return callee.hasFnAttribute(llvm::Attribute::AlwaysInline) ||
         is_dsi_header(callee.getSubprogram()) || llvm::any_of(call.args(), has_no_address) ||
         needs_its_caller(callee);
}

// A jump costs nothing, so there is nothing to gain by inlining one.
bool precedes_return(const llvm::CallInst& call) {
  const llvm::Instruction* after = call.getNextNode();
  if (const auto* branch = llvm::dyn_cast<llvm::BranchInst>(after)) {
    if (branch->isUnconditional()) after = branch->getSuccessor(0)->getFirstNonPHI();
  }
  return llvm::isa<llvm::ReturnInst, llvm::UnreachableInst>(after);
}

bool takes_a_word(const llvm::Instruction& instruction) {
  if (const auto* branch = llvm::dyn_cast<llvm::BranchInst>(&instruction)) {
    return branch->isConditional();
  }
  if (const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction)) {
    const llvm::Function* callee = call->getCalledFunction();
    if (callee != nullptr && !callee->isDeclaration()) return !precedes_return(*call);
    return as_call_of(call, "dsi_payload") == nullptr && as_call_of(call, "dsi_tag") == nullptr &&
           as_call_of(call, "dsi_immediate") == nullptr;
  }
  return !llvm::isa<llvm::ReturnInst, llvm::PHINode, llvm::CastInst, llvm::ICmpInst>(instruction);
}

bool is_tiny(const llvm::Function& function) {
  return function.size() <= kTinyBlocks &&
         llvm::count_if(llvm::instructions(function), takes_a_word) <= kTinyWords;
}

// Inlining a cold function would also forget that the way to it is unlikely.
bool is_cold(const llvm::CallInst* call) { return call->hasFnAttr(llvm::Attribute::Cold); }

// Tries the inlining on a copy.
bool registers_allow(llvm::Function& function, const Calls& calls) {
  llvm::ValueToValueMapTy copies;
  llvm::Function* trial = llvm::CloneFunction(&function, copies);
  Calls copied;
  for (llvm::CallInst* call : calls) copied.push_back(llvm::cast<llvm::CallInst>(copies[call]));
  inline_calls(*trial, copied);
  bool allowed = false;
  try {
    Symbols symbols(*function.getParent());
    allowed = !find_interference(Lowering(*trial, symbols).run()).overflow;
  } catch (const CompileError&) {
    allowed = false;  // the real lowering reports it, in the function that it belongs to
  }
  copies.clear();
  trial->eraseFromParent();
  return allowed;
}

void inline_where_registers_allow(llvm::Function& function, const Calls& calls) {
  if (calls.empty()) return;
  if (registers_allow(function, calls)) {
    inline_calls(function, calls);
    return;
  }
  Calls accepted;
  for (llvm::CallInst* call : calls) {
    accepted.push_back(call);
    if (!registers_allow(function, accepted)) accepted.pop_back();
  }
  inline_calls(function, accepted);
}

bool is_export(const llvm::Function& function) { return function.getName().starts_with(kExport); }

bool is_root(const llvm::Function& function) {
  return function.getName() == "dsi_main" || is_export(function);
}

std::vector<llvm::Function*> used_functions(llvm::Module& module) {
  for (bool erased = true; erased;) {
    erased = false;
    for (llvm::Function& function : llvm::make_early_inc_range(module)) {
      if (!function.use_empty() || is_root(function)) continue;
      function.eraseFromParent();
      erased = true;
    }
  }
  std::vector<llvm::Function*> functions;
  for (llvm::Function& function : module) {
    if (!function.isDeclaration()) functions.push_back(&function);
  }
  return functions;
}

void inline_forced(llvm::Module& module) {
  bool changed = true;
  for (int round = 0; changed && round < kForcedRounds; ++round) {
    changed = false;
    for (llvm::Function* function : used_functions(module)) {
      Calls calls = inlinable_calls(*function);
      llvm::erase_if(calls, [](const llvm::CallInst* call) { return !must_inline(*call); });
      inline_calls(*function, calls);
      changed |= !calls.empty();
    }
  }
}

// Callees first, so that each is copied in its final form.
void inline_hinted(llvm::Function& function, std::set<const llvm::Function*>& visited) {
  if (!visited.insert(&function).second) return;
  Calls calls = inlinable_calls(function);
  llvm::erase_if(calls, [](const llvm::CallInst* call) {
    const llvm::Function& callee = *call->getCalledFunction();
    return is_cold(call) ||
           (!callee.hasFnAttribute(llvm::Attribute::InlineHint) && !is_tiny(callee));
  });
  for (llvm::CallInst* call : calls) inline_hinted(*call->getCalledFunction(), visited);
  inline_where_registers_allow(function, calls);
}

void inline_single_uses(llvm::Module& module) {
  for (llvm::Function* function : used_functions(module)) {
    if (function->use_empty() && !is_root(*function)) continue;
    Calls calls = inlinable_calls(*function);
    llvm::erase_if(calls, [](const llvm::CallInst* call) {
      return !call->getCalledFunction()->hasOneUse() || is_cold(call) || precedes_return(*call);
    });
    inline_where_registers_allow(*function, calls);
  }
}

void optimize(llvm::Module& module) {
  for (llvm::Function* function : used_functions(module)) clean_up(*function);
  inline_forced(module);
  for (llvm::Function* function : used_functions(module)) apply_expectations(*function);
  std::set<const llvm::Function*> visited;
  for (llvm::Function* function : used_functions(module)) inline_hinted(*function, visited);
  inline_single_uses(module);
  used_functions(module);
}

}  // namespace

Program read_program(const std::vector<std::string>& bitcode_files) {
  llvm::LLVMContext context;
  const std::unique_ptr<llvm::Module> module = link(bitcode_files, context);
  llvm::Function* root = module->getFunction("dsi_main");
  if (root == nullptr || root->isDeclaration()) {
    throw CompileError("no source file defines dsi_main, where the root process starts");
  }
  name_functions(*module);
  optimize(*module);

  Symbols symbols(*module);
  symbols.function_index(*root);
  for (llvm::Function& function : *module) {
    if (is_export(function)) symbols.function_index(function);
  }
  Program program;
  while (program.functions.size() < symbols.functions().size()) {
    llvm::Function& function = *symbols.functions()[program.functions.size()];
    program.functions.push_back(function.isDeclaration()
                                    ? indirect_call({"dsi_enter", "firmware/dsi.h", 0})
                                    : Lowering(function, symbols).run());
    if (is_export(function)) {
      program.functions.back().exported = function.getName().drop_front(kExport.size());
    }
  }
  program.text = symbols.text();
  return program;
}

}  // namespace limp::microcode
