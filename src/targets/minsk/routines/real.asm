# Conversions between whole numbers and the machine's reals.

constant thirty_six 44
constant thirty_seven 45
constant mantissa_field 777777777400
constant half_digit 100

# The nearest real; a half goes away from zero.
routine float
        norm left 2
        ifzero link
        sub 3 thirty_seven
        store power
        abs 2 2
        s.shift down1               # makes room for a carry out of the rounding
        s.add.y half_digit 2
        norm 2 2
        s.and.y mantissa_field 2
        sub 3 power
        s.or.y 2 2
        sign left 2
        jump link

routine floor
        and exponent_field left
        store power
        xor.y power left
        and exponent_sign power
        ifzero align
        move 0 power                # below 1 every digit is shifted out
align:  sub power thirty_six
        ifminus overflow
        s.add.y exponent_sign count
        load left
        ifminus floor_negative
        s.shift count
        jump link
floor_negative: s.add one           # for m > 0, floor(-m : n) = -((m - 1) div n) - 1
        s.shift count
        s.sub one
        jump link
