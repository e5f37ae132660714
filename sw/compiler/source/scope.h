// The formals that are in force, and what each stands for.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

class Scope {
 public:
  // What is bound during its life ends with it.
  class Level {
   public:
    explicit Level(Scope& scope) : scope_(scope), outer_(scope.order_.size()) {}
    ~Level() {
      for (; scope_.order_.size() > outer_; scope_.order_.pop_back()) {
        scope_.meanings_[scope_.order_.back()].pop_back();
      }
    }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    Scope& scope_;
    std::size_t outer_;
  };

  void bind(const std::string& name, const Term& meaning) {
    meanings_[name].push_back(meaning);
    order_.push_back(name);
  }

  [[nodiscard]] const Term* find(const std::string& name) const {
    const auto found = meanings_.find(name);
    return found == meanings_.end() || found->second.empty() ? nullptr : &found->second.back();
  }

 private:
  std::unordered_map<std::string, Terms> meanings_;
  std::vector<std::string> order_;
};

}  // namespace limp::compiler
