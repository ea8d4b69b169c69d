# What the Kiev's routines share. Numbers are octal, and the address 0 reads as +0.
#
# A routine takes its operands in `left` and `right`, and leaves its result in `left`. There is
# one return register, so routines jump to one another but never call. They keep the modifier,
# and stop the machine by a true overflow or division by zero.

cell left
cell right
cell exponent
cell scale

constant one            00000000000001      # 2^-40
constant half           10000000000000

