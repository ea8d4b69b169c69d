# The product and the quotient of whole numbers, by sums, shifts and products that fit a word.

constant low_half 000000777777
constant high_half 777777000000

routine multiply_wholes
        or left right
        s.and high_half
        ifnonzero long_factor
        mullow left right
give_sign: store spare
        sign left spare
        sign right spare
        s.add 0                     # turns -0 into 0
        jump link
long_factor: subabs left right
        ifminus in_order
        move left spare
        move right left
        move spare right
in_order: and high_half right       # the smaller factor must fit half a word
        ifnonzero overflow
        shift down18 left
        store spare
        mullow spare right
        store spare
        s.and high_half
        ifnonzero overflow
        shift.y up18 spare
        and low_half left
        store count
        mullow count right
        s.add spare
        jump give_sign

# Long division, for left ≥ 0 and right > 0.
routine divide_wholes
        move 0 spare                # the quotient
        move one power              # its next bit
        shift down1 left
        store count
widen:  sub right count
        ifminus try_bit
        add.y right right
        add.y power power
        jump widen
try_bit: sub right left
        ifminus narrow
        store left
        add.y power spare
narrow: shift.y down1 right
        shift.y down1 power
        ifnonzero try_bit
        load spare
        jump link
