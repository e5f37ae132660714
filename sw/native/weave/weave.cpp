#include "sw/native/weave/weave.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/Local.h>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "sw/native/core.h"
#include "sw/native/weave/analysis.h"
#include "sw/native/weave/prepare.h"

namespace limp::weave {
namespace {

using llvm::AllocaInst;
using llvm::BasicBlock;
using llvm::CallInst;
using llvm::Function;
using llvm::Instruction;
using llvm::Value;

struct Routine {
  BasicBlock* entry = nullptr;
  std::vector<AllocaInst*> parameters;
};

// A call after which a process may go on from a record: a firmware call, or an operation that
// needs the runtime.
struct Site {
  CallInst* call;
  BasicBlock* resume;
  std::vector<AllocaInst*> saved;  // citations first
  std::uint32_t citations = 0;
};

// Values that outlive a site are moved into variables, so that control can enter at any site
// without breaking SSA form. The optimizer puts them back in registers.
class Weaver {
 public:
  Weaver(llvm::Module& module, const std::string& name)
      : module_(module), ir_(module.getContext()) {
    llvm::Type* core = helper("limp_converge")->getArg(0)->getType();
    woven_ = Function::Create(llvm::FunctionType::get(ir_.getVoidTy(), {core}, false),
                              Function::ExternalLinkage, name, module);
    woven_->setDoesNotThrow();
    BasicBlock* entry = start_block();
    BasicBlock* nowhere = start_block();
    ir_.CreateUnreachable();

    ir_.SetInsertPoint(entry);
    result_ = ir_.CreateAlloca(ir_.getInt64Ty());
    on_resume_ = ir_.CreateSwitch(call_helper("limp_parked_site"), nowhere);
    start_block();
    on_return_ = ir_.CreateSwitch(call_helper("limp_frame_site"), nowhere);

    on_return_->addCase(ir_.getInt32(native::kSiteConverge), start_block());
    call_helper("limp_converge", {load(result_)});
    ir_.CreateRetVoid();
  }

  // Returns the most values that a record saves.
  std::uint32_t weave(const std::vector<Function*>& functions) {
    for (Function* function : functions) absorb(*function);
    for (Function* function : functions) {
      if (function == functions.front() || function->hasAddressTaken())
        add_process_entry(*function);
    }
    std::vector<Site> sites = split_at_sites();
    find_saved_values(sites);
    for (const Site& site : sites) lower(site);
    for (CallInst* call : plain_calls_) lower_plain(*call);
    if (next_site_ > 1U << native::kSiteBits) throw std::runtime_error("the firmware is too large");
    return saved_words_;
  }

 private:
  // Moves a function's body into the woven one.
  void absorb(Function& function) {
    Routine& routine = routines_[&function];
    routine.entry = &function.getEntryBlock();
    for (llvm::Argument& argument : function.args()) {
      routine.parameters.push_back(new AllocaInst(argument.getType(), 0, "", result_));
      ir_.SetInsertPoint(&routine.entry->front());
      argument.replaceAllUsesWith(load(routine.parameters.back()));
    }
    for (BasicBlock& block : function) {
      auto* exit = llvm::dyn_cast<llvm::ReturnInst>(block.getTerminator());
      if (exit == nullptr) continue;
      ir_.SetInsertPoint(exit);
      if (exit->getReturnValue() != nullptr) store(exit->getReturnValue(), result_);
      ir_.CreateBr(on_return_->getParent());
      exit->eraseFromParent();
    }
    woven_->splice(woven_->end(), &function);
  }

  // A function that starts a process is known by the site that unpacks its arguments.
  void add_process_entry(Function& function) {
    const std::uint32_t number = next_site_++;
    const Routine& routine = routines_[&function];
    on_resume_->addCase(ir_.getInt32(number), start_block());
    restore(call_helper("limp_unpark"), routine.parameters, routine.entry);
    function.replaceUsesWithIf(
        llvm::ConstantExpr::getIntToPtr(ir_.getInt64(number), function.getType()),
        [](llvm::Use& use) {
          const auto* call = llvm::dyn_cast<CallInst>(use.getUser());
          return call == nullptr || !call->isCallee(&use);
        });
  }

  // Starts a block wherever a process may resume.
  std::vector<Site> split_at_sites() {
    std::vector<CallInst*> calls;
    for (Instruction& instruction : llvm::instructions(*woven_)) {
      if (auto* call = llvm::dyn_cast<CallInst>(&instruction)) calls.push_back(call);
    }
    std::vector<Site> sites;
    for (CallInst* call : calls) {
      const bool is_routine = routines_.count(call->getCalledFunction()) != 0;
      const bool is_last = llvm::isa<llvm::UnreachableInst>(call->getNextNode());
      if (operation("try", *call) != nullptr) {
        sites.push_back({call, call->getParent()->splitBasicBlock(call), {}});
      } else if (operation("ask", *call) != nullptr || (is_routine && !is_last)) {
        BasicBlock* rest = call->getParent()->splitBasicBlock(call->getNextNode());
        ir_.SetInsertPoint(&rest->front());
        if (!call->use_empty()) {
          Value* result = is_routine ? load(result_) : call_helper("limp_reply");
          call->replaceAllUsesWith(convert(result, call->getType()));
        }
        sites.push_back({call, rest, {}});
      } else if (is_routine || operation("do", *call) != nullptr) {
        plain_calls_.push_back(call);
      }
    }
    return sites;
  }

  void find_saved_values(std::vector<Site>& sites) {
    const auto citations = find_citations(*woven_);
    LiveValues live = find_live_values(*woven_);
    llvm::DenseMap<Instruction*, AllocaInst*> variables;
    for (Site& site : sites) {
      for (Instruction* value : live[site.resume]) {
        AllocaInst*& variable = variables[value];
        if (variable == nullptr)
          variable = llvm::DemoteRegToStack(*value, false, result_->getIterator());
        const bool is_root = citations.contains(value);
        site.saved.insert(is_root ? site.saved.begin() : site.saved.end(), variable);
        if (is_root) ++site.citations;
      }
      saved_words_ = std::max<std::uint32_t>(saved_words_, site.saved.size());
    }
  }

  void lower(const Site& site) {
    CallInst& call = *site.call;
    const std::uint32_t number = next_site_++;
    Value* resume = ir_.getInt32(native::make_resume(number, site.citations));
    const bool is_routine = routines_.count(call.getCalledFunction()) != 0;
    (is_routine ? on_return_ : on_resume_)->addCase(ir_.getInt32(number), start_block());
    restore(call_helper(is_routine ? "limp_pop_frame" : "limp_unpark"), site.saved, site.resume);

    BasicBlock* leave = start_block();
    save(call_helper(is_routine ? "limp_push_frame" : "limp_park", {resume}), site.saved);
    if (is_routine) {
      jump_to_callee(call);
    } else {
      ir_.CreateRetVoid();
    }

    if (Function* attempt = operation("try", call)) {
      lower_attempt(call, attempt, leave);
    } else {
      ir_.SetInsertPoint(&call);
      if (!is_routine) call_with_core(operation("ask", call), arguments_of(call));
      call.getParent()->getTerminator()->setSuccessor(0, leave);
    }
    call.eraseFromParent();
  }

  void lower_attempt(CallInst& call, Function* attempt, BasicBlock* on_refusal) {
    std::vector<Value*> arguments = arguments_of(call);
    if (!call.getType()->isVoidTy()) arguments.push_back(result_);
    BasicBlock* block = call.getParent();
    BasicBlock* rest = block->splitBasicBlock(&call);
    block->getTerminator()->eraseFromParent();
    ir_.SetInsertPoint(block);
    ir_.CreateCondBr(call_with_core(attempt, arguments), rest, on_refusal);
    ir_.SetInsertPoint(&call);
    if (!call.use_empty()) call.replaceAllUsesWith(convert(load(result_), call.getType()));
  }

  // A tail call, or an operation that always completes.
  void lower_plain(CallInst& call) {
    ir_.SetInsertPoint(&call);
    if (Function* definition = operation("do", call)) {
      Value* result = call_with_core(definition, arguments_of(call));
      if (!call.use_empty()) call.replaceAllUsesWith(convert(result, call.getType()));
    } else {
      call.getNextNode()->eraseFromParent();
      jump_to_callee(call);
    }
    call.eraseFromParent();
  }

  void jump_to_callee(CallInst& call) {
    const Routine& callee = routines_[call.getCalledFunction()];
    for (unsigned i = 0; i < call.arg_size(); ++i)
      store(call.getArgOperand(i), callee.parameters[i]);
    ir_.CreateBr(callee.entry);
  }

  void save(Value* words, const std::vector<AllocaInst*>& variables) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      ir_.CreateStore(convert(load(variables[i]), ir_.getInt64Ty()), word_at(words, i));
    }
  }

  void restore(Value* words, const std::vector<AllocaInst*>& variables, BasicBlock* next) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      store(ir_.CreateLoad(ir_.getInt64Ty(), word_at(words, i)), variables[i]);
    }
    ir_.CreateBr(next);
  }

  // Small things.

  BasicBlock* start_block() {
    ir_.SetInsertPoint(BasicBlock::Create(module_.getContext(), "", woven_));
    return ir_.GetInsertBlock();
  }

  Value* word_at(Value* words, std::size_t index) {
    return ir_.CreateConstGEP1_64(ir_.getInt64Ty(), words, index);
  }
  Value* load(AllocaInst* variable) {
    return ir_.CreateLoad(variable->getAllocatedType(), variable);
  }
  void store(Value* value, AllocaInst* variable) {
    ir_.CreateStore(convert(value, variable->getAllocatedType()), variable);
  }

  Value* convert(Value* value, llvm::Type* type) {
    if (value->getType() == type) return value;
    if (!value->getType()->isIntOrPtrTy() || !type->isIntOrPtrTy()) {
      throw std::runtime_error("a value that is no citation, integer or text crosses a call");
    }
    if (value->getType()->isPointerTy()) value = ir_.CreatePtrToInt(value, ir_.getInt64Ty());
    return type->isPointerTy() ? ir_.CreateIntToPtr(value, type)
                               : ir_.CreateZExtOrTrunc(value, type);
  }

  static std::vector<Value*> arguments_of(CallInst& call) {
    return {call.arg_begin(), call.arg_end()};
  }

  // The definition, of the given kind, of the DSI operation that is called; see operations.cpp.
  Function* operation(const std::string& kind, const CallInst& call) const {
    llvm::StringRef name = call.getCalledFunction()->getName();
    if (!name.consume_front("dsi_")) return nullptr;
    return module_.getFunction("limp_" + kind + "_" + name.str());
  }

  Function* helper(const std::string& name) const {
    Function* function = module_.getFunction(name);
    if (function == nullptr) throw std::runtime_error("the operations lack " + name);
    return function;
  }

  Value* call_helper(const std::string& name, std::vector<Value*> arguments = {}) {
    return call_with_core(helper(name), std::move(arguments));
  }

  Value* call_with_core(Function* function, std::vector<Value*> arguments) {
    arguments.insert(arguments.begin(), woven_->getArg(0));
    for (unsigned i = 0; i < arguments.size(); ++i) {
      arguments[i] = convert(arguments[i], function->getArg(i)->getType());
    }
    function->addFnAttr(llvm::Attribute::AlwaysInline);
    return ir_.CreateCall(function, arguments);
  }

  llvm::Module& module_;
  llvm::IRBuilder<> ir_;
  Function* woven_;
  AllocaInst* result_;  // of the last call or attempt
  llvm::SwitchInst* on_resume_;
  llvm::SwitchInst* on_return_;

  llvm::DenseMap<Function*, Routine> routines_;
  std::vector<CallInst*> plain_calls_;
  std::uint32_t next_site_ = native::kSiteMain;
  std::uint32_t saved_words_ = 2;  // a fresh suspension's arguments
};

}  // namespace

void weave(llvm::Module& module, const std::string& prefix) {
  const std::vector<Function*> functions = firmware_functions(module);
  for (Function* function : functions) prepare(*function);
  for (Function& function : module) {
    function.setComdat(nullptr);
    if (function.isDeclaration()) continue;
    function.setLinkage(Function::InternalLinkage);
  }

  const std::uint32_t saved_words = Weaver(module, prefix + "_resume").weave(functions);
  for (Function* function : functions) {
    // What still names it was inlined everywhere, and is dead.
    function->replaceAllUsesWith(llvm::UndefValue::get(function->getType()));
    function->eraseFromParent();
  }

  llvm::IntegerType* type = llvm::Type::getInt32Ty(module.getContext());
  auto* count =
      llvm::cast<llvm::GlobalVariable>(module.getOrInsertGlobal(prefix + "_saved_words", type));
  count->setInitializer(llvm::ConstantInt::get(type, saved_words));
  count->setConstant(true);
}

}  // namespace limp::weave
