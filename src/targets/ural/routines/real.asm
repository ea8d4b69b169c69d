# Reals: a sign, 28 bits of mantissa, the exponent's sign and 6 bits of exponent.
#
# The mantissa of a real is from 1/2 up to 1, an exponent of zero is written -0, and zero has
# no bit but perhaps its sign. So each number but zero has one word.
#
# Exponents are worked on in short units, 2^-17, as operation 15 gives them. To get one, shift
# the word left by 29 (octal 35), which makes its sign the sign of S, and scale it.

cell left_mantissa
cell right_mantissa
cell right_exponent

constant mantissa_mask      777777777600
constant to_short_units     000100000000    # 2^-11
constant rounding           002000000000    # 2^-7
constant to_exponent        000000000100    # 2^-29
constant to_minus_exponent  400000400000    # -2^-18
constant short_1            000001000000
constant short_8            000010000000
constant short_33           000041000000
constant short_34           000042000000
constant short_64           000100000000
constant short_128          000200000000

# S is a mantissa and `exponent` its exponent, less one. Gives the nearest real, a half rounding
# away from zero; or zero, if that is too small.
routine pack
        norm mantissa
        jumpif give_zero
        add exponent
round:  store exponent              # enter here with a normal `mantissa`, and S as its exponent - 1
        load mantissa
        mul rounding                # the machine rounds off the low 7 bits
        norm mantissa               # S = -7, or -6 after a carry
        add exponent
        add short_8
        jumpif below_one
        div to_short_units          # overflows from 64 on
        mul to_exponent
        or mantissa
        return
below_one: add short_64
        jumpif give_zero
        sub short_128               # -(64 + |exponent|): the exponent's sign is worth 64
        mul to_minus_exponent
        or mantissa
        return

# Adds the halves of the mantissas, which cannot overflow. Zero has the exponent 0, so it may
# seem to be the larger operand.
routine add_reals
        store right
        and mantissa_mask
        store right_mantissa
        load left
        and mantissa_mask
        store left_mantissa
        number 35
        loadr left
        shift
        mul to_short_units
        store exponent
        number 35
        loadr right
        shift
        mul to_short_units
        store right_exponent
        sub exponent
        jumpif left_leads
        sign minus_zero
        add short_34                # 34 - the distance between the exponents
        jumpif give_right           # the right exponent is the larger, and left is too small
        loadr lowest_bit
        shift                       # 2^-(distance + 1)
        mul left_mantissa
        loadr right_mantissa
        jumpif give_left
        addmul half
        norm mantissa
        jumpif give_zero
        add right_exponent
        jump round
left_leads: add short_34
        jumpif give_left
        loadr lowest_bit
        shift
        mul right_mantissa
        loadr left_mantissa
        jumpif give_right
        addmul half
        jump pack
give_right: loadr right
        jumpif only_left
only_right: load right
        return
give_left: loadr left
        jumpif only_right
only_left: load left
        return

routine multiply_reals
        store right
        and mantissa_mask
        store right_mantissa
        number 35
        loadr left
        shift
        mul to_short_units
        store exponent
        number 35
        loadr right
        shift
        mul to_short_units
        add exponent
        sub short_1
        store exponent
        load left
        and mantissa_mask
        mul right_mantissa
        jump pack

# Divides half of the left mantissa, to keep the quotient below 1.
routine divide_reals
        store right
        and mantissa_mask
        norm right_mantissa
        jumpif by_zero
        number 35
        loadr right
        shift
        mul to_short_units
        store exponent
        number 35
        loadr left
        shift
        mul to_short_units
        sub exponent
        store exponent
        load left
        and mantissa_mask
        mul half
        div right_mantissa
        jump pack
by_zero: load half                  # the machine does not always stop for 0 : 0
        div plus_zero

# Gives zero if the operands are equal, and otherwise a word with the sign of left - right.
routine compare_reals
        store right
        mul left
        sub plus_zero
        jumpif by_words             # the signs differ, or one operand is zero
        number 35
        loadr right
        shift
        mul to_short_units
        store exponent
        number 35
        loadr left
        shift
        mul to_short_units
        sub exponent
        norm exponent
        jumpif by_words
        load exponent
        mul left
        return
by_words: load right
        xor minus_zero
        addcyc left
        norm mantissa
        load mantissa
        return

# The real nearest to a whole number.
routine float
        norm mantissa
        jumpif give_zero
        add short_33
        jump round

# A real rounded down to a whole number. Below zero that is -1 - floor(|x| - a little).
routine floor
        store right
        and mantissa_mask
        norm mantissa
        jumpif give_zero
        number 35
        loadr right
        shift
        mul to_short_units
        jumpif fraction
        sub short_34
        jumpif in_range
        load half
        add half                    # overflows
fraction: number 4043               # -35: every bit is shifted out
in_range: store exponent
        load mantissa
        jumpif below_zero
        load exponent
        loadr mantissa
        shift
        and whole_mask
        return
below_zero: subabs lowest_bit
        store mantissa
        load exponent
        loadr mantissa
        shift
        and whole_mask
        add whole_one
        sign minus_zero
        return
