// Twelve of the 6809's instructions, with the chip's bus cycles. A cycle ends at each rising edge.
module tiny6809 #(
    parameter FAULT = 0  // 1 forgets a branch's dead cycle, to show how a difference is reported
) (
    input clock,
    input reset,
    input [7:0] data_in,
    output reg [15:0] address,
    output write,
    output [7:0] data_out
);
    localparam [7:0] BRA = 8'h20, BCC = 8'h24, BNE = 8'h26, ABX = 8'h3A, DECB = 8'h5A,
        LDA_IMMEDIATE = 8'h86, LDX_IMMEDIATE = 8'h8E, LDA_DIRECT = 8'h96, STA_DIRECT = 8'h97,
        ADDA_DIRECT = 8'h9B, STA_INDEXED = 8'hA7, LDB_IMMEDIATE = 8'hC6;

    typedef enum {VECTOR_HIGH, VECTOR_LOW, FETCH, OPERAND, OPERAND_LOW, LOOK_AHEAD, IDLE, ACCESS}
        state_t;

    state_t state;
    reg accesses;  // after its idle cycle, the instruction reads or writes `effective`
    reg [7:0] opcode, a, b;
    reg [15:0] pc, x, effective;
    reg zero, carry;

    wire [8:0] sum = a + data_in;
    wire taken = opcode == BRA || (opcode == BCC && !carry) || (opcode == BNE && !zero);

    assign write = state == ACCESS && (opcode == STA_DIRECT || opcode == STA_INDEXED);
    assign data_out = a;

    always_comb
        case (state)
            VECTOR_HIGH: address = 16'hFFFE;
            VECTOR_LOW, IDLE: address = 16'hFFFF;
            ACCESS: address = effective;
            default: address = pc;
        endcase

    task automatic load_a(input [7:0] value);
        {a, zero} <= {value, value == 0};
    endtask

    task automatic load_b(input [7:0] value);
        {b, zero} <= {value, value == 0};
    endtask

    // The byte after the opcode is read even by an instruction that has no use for it.
    task automatic take_operand;
        if (opcode != ABX && opcode != DECB) pc <= pc + 1;
        state <= FETCH;
        case (opcode)
            BRA, BCC, BNE: begin
                if (taken) pc <= pc + 1 + 16'($signed(data_in));
                if (FAULT == 0) state <= IDLE;
            end
            ABX: begin
                x <= x + 16'(b);
                state <= IDLE;
            end
            DECB: load_b(b - 1);
            LDA_IMMEDIATE: load_a(data_in);
            LDB_IMMEDIATE: load_b(data_in);
            LDX_IMMEDIATE: begin
                x[15:8] <= data_in;
                state <= OPERAND_LOW;
            end
            LDA_DIRECT, STA_DIRECT, ADDA_DIRECT: begin
                {accesses, effective} <= {1'b1, 8'h00, data_in};
                state <= IDLE;
            end
            STA_INDEXED: begin  // only ,X
                effective <= x;
                state <= LOOK_AHEAD;
            end
            default: ;
        endcase
    endtask

    always_ff @(posedge clock)
        if (reset) state <= VECTOR_HIGH;
        else
            case (state)
                VECTOR_HIGH: begin
                    pc[15:8] <= data_in;
                    state <= VECTOR_LOW;
                end
                VECTOR_LOW: begin
                    {accesses, pc[7:0]} <= {1'b0, data_in};
                    state <= IDLE;
                end
                FETCH: begin
                    {accesses, opcode, pc} <= {1'b0, data_in, pc + 16'd1};
                    state <= OPERAND;
                end
                OPERAND: take_operand();
                OPERAND_LOW: begin
                    {x[7:0], zero, pc} <= {data_in, {x[15:8], data_in} == 0, pc + 16'd1};
                    state <= FETCH;
                end
                LOOK_AHEAD: state <= ACCESS;
                IDLE: state <= accesses ? ACCESS : FETCH;
                ACCESS: begin
                    load_a(write ? a : opcode == LDA_DIRECT ? data_in : sum[7:0]);
                    if (opcode == ADDA_DIRECT) carry <= sum[8];
                    state <= FETCH;
                end
            endcase
endmodule
