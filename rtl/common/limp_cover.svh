// Names a situation that the tests must reach, in a module with clk_i and rst_ni.
// testbench/rtl/coverage/report.py counts each by its name, and fails if one never arises.
`ifndef LIMP_COVER
`ifdef SYNTHESIS
`define LIMP_COVER(name, condition)
`else
`define LIMP_COVER(name, condition) name: cover property (@(posedge clk_i) rst_ni && (condition));
`endif
`endif
