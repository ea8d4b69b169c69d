# A routine finds its operands in `left` and `right`, and leaves its result in the accumulator.
# The call puts a jump back in `link`, so a jump to that cell returns.
#
# Cell 0 reads as zero. `norm` needs two cells in a row, and has 2 and 3; index cell 4 counts loops.

cell left
cell right
cell link
cell count
cell power
cell spare

constant one 1
constant ten 12
constant largest 777777777777

# A shift takes its count from an exponent, in which 100 is the minus.
constant up1 1
constant up2 2
constant up6 6
constant up18 22
constant up24 30
constant up30 36
constant up32 40
constant down1 101
constant down3 103
constant down4 104
constant down6 106
constant down8 110
constant down16 120
constant down18 122
constant down32 140
constant down36 144
constant exponent_field 177
constant exponent_sign 100

routine overflow
        add largest largest
