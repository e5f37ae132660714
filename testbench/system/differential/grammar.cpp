#include "testbench/system/differential/grammar.h"

namespace limp::test {
namespace {

// clang-format off
Productions numbers() {
  return {
      {"0", "1", "2", "-1", "@", "@", "@", "-@", "46341"},
      {"inc:$n", "dcr:$n", "inc:[$n]", "neg:$n", "not:$n",
       "add:[$n $n]", "add:[$n $n]", "sub:[$n $n]", "mpy:[$n $n]", "div:[$n $n]", "rem:[$n 7]",
       "xor:[$n $n]", "lsh:[$n $n]", "rsh:[$n $n]", "arsh:[$n @]", "and:[$n $n]", "or:[$n $n]",
       "add:$s", "sub:[$n ! $s]", "dcr:$s", "head:$s", "head:tail:$s", "head:$l", "2:$s",
       "($f):$n", "($f):$n", "(if:[$t add sub]):[$n $n]", "if:[$t 1 0]",
       "rec:[[#n Later] [Later 3] `$n~]", "let:[Try $n if:[isERR?:Try 0 Try]]",
       "add:par:[$n $n]", "sub:[Id:$n Id:$n]", "Mix:{$n $n $n}", "Mix:frons:[$n {$n ! [$n]}]",
       "head:{Spin:0 Safe:[$n]}", "let:[Race {Id:@ Id:@} sub:par:[head:Race 0:Race]]"},
      {"Sum:[$l 0]", "Sum:[Take:[@ $s] $n]", "@:$s", "Fold:[\\[#n #n]. `$n~ $n $l]",
       "rec:[Go \\[Count #n]. if:[zero?:Count `$n~ Go:[dcr:Count $n]] Go:[@ $n]]",
       "(fix:[Tree ! \\Depth. if:[zero?:Depth $n xor:[Tree:dcr:Depth Tree:dcr:Depth]]]):3",
       "Mix:set:[$n $n ! Take:[@ Up:@]]", "Churn:[mpy:[@ 25] $n]"}};
}

Productions tests() {
  return {
      {"T", "[]", "^yes", "\"no way\""},
      {"lt?:[$n $n]", "le?:[$n $n]", "eq?:[$n $n]", "ne?:[$n $n]", "ge?:[$n $n]", "gt?:[$n $n]",
       "zero?:$n", "one?:$n", "neg?:$n", "pos?:[$n]", "nil?:$l", "list?:$l", "not:$t",
       "and:[$t $t]", "or:[$t $t]", "same?:[$n $n]", "same?:[$t $t]", "isERR?:$n", "isIDE?:$t",
       "isNML?:$f", "same?:[Id:$t Id:$t]", "lt?:[Id:$n Id:$n]", "list?:set:$l"},
      {}};
}

Productions lists() {
  return {
      {"[]", "[@]", "[@ -@ @]", "^[3 1 2]"},
      {"[$n $n]", "<$n $n $n>", "[$n ! $l]", "[$n $n ! $l]", "cons:[$n $l]", "tail:[$n ! $l]",
       "tail:$l", "[add sub mpy]:[$s $s]", "[add *]:[$l $s]", "[inc *]:[$l]",
       "[val *]:[^[$n $n]]", "fix:[[Start] $n inc:Start]", "par:$l",
       "let:[Twin $n {Twin Id:Twin}]", "{Nowhere Safe:[$n]}"},
      {"Take:[@ $s]", "Take:[@ $s]", "Map:[$f $l]", "par:Map:[$f $l]", "Keep:[\\#n. `$t~ $l]"}};
}

Productions streams() {
  return {
      {"[@ *]", "[@ 0 *]", "Up:@", "fix:[Ring 1 @ ! Ring]"},
      {"[$n ! $s]", "[$n $n *]", "Up:$n", "tail:$s", "[sub *]:[$s $s]", "[dcr *]:[$s]",
       "let:[Step $n rec:[Ramp [0 ! [add *]:[Ramp [Step *]]] Ramp]]", "par:$s"},
      {"Map:[$f $s]", "[\\[#n #n]. `$n~ *]:[$s $s]",
       "rec:[[Odd Even] [[$n ! Even] [$n ! [xor *]:[Odd Even]]] Odd]",
       "rec:[From \\#n. `[$n ! From:$n]~ From:$n]"}};
}

Productions functions() {
  return {
      {"inc", "dcr", "neg", "\\#n. `$n~"},
      {"\\#n. `$n~", "\\#n. `$n~", "(\\#n. `$f~):$n", "(\\Once. \\Seed. Once:Once:Seed):$f"},
      {}};
}

std::vector<std::string> productions_of_any_type() {
  return {
      "if:[$t $_ $_]", "if:[$t $_ $t $_ $_]", "(\\Clauses. if:Clauses):[$t $_ $_]", "seq:[$n $_]",
      "let:[#n $n `$_~]", "let:[#s $s `$_~]", "let:^[#f $f `$_~]", "let:[#l $l `$_~]",
      "(0:[let]):[#n $n `$_~]", "(\\#n. `$_~):$n", "(\\[#n #l #f]. `$_~):[$n $l $f]",
      "(\\[[#n ! #s] #t]. `$_~):[$s $t]", "let:[[#n #n ! #l] [$n ! $l] `$_~]",
      "val:^$_", "head:val:[^$_ ^Nowhere]", "1:[Nowhere $_]", "if:[$t $_ head:$n]",
      "1:par:[Spin:0 $_]", "head:{Nowhere ! [$_]}"};
}

std::vector<std::string> printed_forms() {
  return {
      "$n", "$n", "$l", "$l", "[$t $n ! $n]", "[$l [$f]]", "Take:[4 $s]", "[^$t $n]"};
}

std::vector<Definition> prelude() {
  return {
      {"Mix", "\\C. if:[nil?:C 0 add:[and:[Safe:[head:C] 4095] Mix:tail:C]]"},
      {"Safe", "\\[V]. if:[isERR?:V 0 isNML?:V V 0]"},
      {"Id", "\\V. V"},
      {"Spin", "\\V. Spin:V"},
      {"Churn", "\\[I V]. if:[zero?:I V seq:[3:Up:I Churn:[dcr:I V]]]"},
      {"Sum", "\\[C V]. if:[nil?:C V Sum:[tail:C add:[V head:C]]]"},
      {"Fold", "\\[P V C]. if:[nil?:C V P:[head:C Fold:[P V tail:C]]]"},
      {"Take", "\\[I [V ! C]]. if:[zero?:I [] [V ! Take:[dcr:I C]]]"},
      {"Map", "\\[P C]. if:[nil?:C [] [P:head:C ! Map:[P tail:C]]]"},
      {"Keep", "\\[P C]. if:[nil?:C [] P:head:C [head:C ! Keep:[P tail:C]] Keep:[P tail:C]]"},
      {"Up", "\\V. [V ! Up:inc:V]"}};
}
// clang-format on

}  // namespace

Grammar looping_grammar() {
  return {{{kNumber, numbers()},
           {kTest, tests()},
           {kList, lists()},
           {kStream, streams()},
           {kFunction, functions()}},
          productions_of_any_type(),
          printed_forms(),
          prelude()};
}

}  // namespace limp::test
