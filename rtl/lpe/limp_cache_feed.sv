// Chooses what the cache learns or forgets in this cycle. The module is combinational.
module limp_cache_feed
  import limp_pkg::*;
(
    // The PMU's own news must reach the cache, so a response's is heard only when there is none.
    input  cache_fill_t issued_i,
    input  logic        hears_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  message_t    heard_i,
    /* verilator lint_on UNUSEDSIGNAL */
    // A spark that moves is no longer a suspension of this LPE.
    input  logic        takes_spark_i,
    input  logic        moves_i,
    input  context_t    spark_i,
    output cache_fill_t fill_o
);

  always_comb begin
    fill_o = issued_i;
    if (hears_i) begin
      fill_o.place = heard_i.place;
      fill_o.head  = '{valid: heard_i.a.tag != TagUnset, exists: 1'b1, content: heard_i.a};
      fill_o.tail  = '{valid: heard_i.b.tag != TagUnset, exists: 1'b1, content: heard_i.b};
    end
    if (takes_spark_i) begin
      fill_o.forgets = 1'b1;
      fill_o.place = spark_i;
      fill_o.head.valid = moves_i && spark_i.side == SideHead;
      fill_o.tail.valid = moves_i && spark_i.side == SideTail;
    end
  end

endmodule
