# Reals: a sign, 32 bits of mantissa, and 8 bits of exponent plus 128.
#
# The mantissa is from 1/2 up to 1, and zero has no bit but perhaps its sign. So each number but
# zero has one word. A real result is left in two parts, `left` and `exponent`: the caller joins
# them with the instruction that puts the result in its place.

constant mantissa_mask      37777777777400
constant magnitude_mask     17777777777400
constant exponent_mask      00000000000377
constant rank_mask          20000000000377  # the sign and the exponent
constant rounds_to_one      17777777777600
constant half_digit         00000000000200
constant bias               00000000000200
constant bias_and_1         00000000000201
constant bias_and_40        00000000000250
constant bias_and_41        00000000000251
constant exponent_limit     00000000000400
constant minus_one          20000000000001

# Adds the halves of the mantissas, which cannot overflow.
routine subtract_reals
        sub 0 right right
add_reals: and left exponent_mask exponent
        and right exponent_mask scale
        and left mantissa_mask left
        and right mantissa_mask right
        jumple exponent scale right_leads
        sub scale exponent scale
        add exponent one exponent
        shift scale half scale              # 2^-(distance + 1)
        mul scale right right
        mul half left left
        add left right left
        jumpabs one left pack
        jump give_zero
right_leads: sub exponent scale exponent
        shift exponent half exponent
        mul exponent left left
        mul half right right
        add scale one exponent
        add left right left
        jumpabs one left pack
        jump give_zero

routine multiply_reals
        and left exponent_mask exponent
        and right exponent_mask scale
        add exponent scale exponent
        sub exponent bias exponent
        and left mantissa_mask left
        and right mantissa_mask right
        mul left right left
        jumpabs one left pack
        jump give_zero

# Divides half of the left mantissa, to keep the quotient below 1.
routine divide_reals
        and left exponent_mask exponent
        and right exponent_mask scale
        sub exponent scale exponent
        add exponent bias_and_1 exponent
        and left mantissa_mask left
        and right mantissa_mask right
        mul half left left
        div left right left
        jumpabs one left pack
        jump give_zero

# The real nearest to a whole number.
routine float
        move bias_and_40 exponent
        jumpabs one left pack
        jump give_zero

# `left` is a fraction other than zero. Gives the nearest real, a half rounding away from zero; or
# zero, if that is too small.
routine pack
        norm left scale left
        add exponent scale exponent
        jumpabs rounds_to_one left carry
        addmag half_digit left left
rounded: and left mantissa_mask left
        div exponent exponent_limit scale   # overflows if the exponent is too large
        jumple exponent 0 give_zero
        return
carry:  mul half left left
        addmag half_digit left left
        add exponent one exponent
        jump rounded
give_zero: move 0 left
        move 0 exponent
        return

# Gives zero if the operands are equal, and otherwise a word with the sign of left - right.
routine compare_reals
        and left rank_mask exponent
        and right rank_mask scale
        jumpeq exponent scale by_mantissas
        sub exponent scale left
        return
by_mantissas: sub left right left
        return

# A real rounded down to a whole number. Below zero that is -1 - floor(|x| - a little).
routine floor
        and left exponent_mask exponent
        div exponent bias_and_41 scale      # overflows from 2^40 on
        sub exponent bias_and_40 exponent
        and left magnitude_mask right
        jumple left minus_one below_zero
        shift exponent right left
        return
below_zero: sub right one right
        shift exponent right right
        sub minus_one right left
        return
