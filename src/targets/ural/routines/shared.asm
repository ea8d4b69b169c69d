# What the Ural's routines share. Numbers are octal.
#
# A routine takes its right or only operand in S and its left one in `left`, and leaves its
# result in S. The loop register holds the way back, so routines jump to one another but never
# call. They stop the machine by a true overflow or division by zero.

cell left
cell right
cell mantissa
cell exponent

constant plus_zero      000000000000
constant minus_zero     400000000000
constant lowest_bit     000000000001    # 2^-35
constant whole_one      000000000002    # 2^-34
constant whole_mask     377777777776
constant half           200000000000

routine give_zero
        number 0
        return

